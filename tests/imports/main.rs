//! `#![export]` and `use`, within this crate and across others.

mod across;
mod costs;
mod items;
mod names;
mod refused;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
mod shelf;
