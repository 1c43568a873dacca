//! The macro in other people's crates. What needs crate-wide settings, or rustc's own reports, is
//! compiled on the side from `crates/`; the rest is part of this test binary.

mod attributes;
mod conditions;
mod forbidden;
mod fragments;
mod hosts;
mod names;
mod neighbours;
mod places;
#[path = "../support/rustc.rs"]
mod rustc;
mod tools;
