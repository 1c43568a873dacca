//! `#![export]` and `use`, within this crate and across others.

mod across;
mod costs;
mod items;
mod names;
mod refused;
#[path = "../support/rustc.rs"]
mod rustc;
mod shelf;
