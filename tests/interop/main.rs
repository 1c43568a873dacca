//! Where `wl!` meets Rust: extern declarations, splices, numbers, and calls in both directions.

mod blocks;
mod effects;
mod externs;
mod functions;
mod hidden_numbers;
mod log;
mod meter;
mod numbers;
mod panics;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
mod splices;
mod unwinding;
mod values;
