//! Where `wl!` meets Rust: extern declarations, splices, numbers, and calls in both directions.

mod blocks;
mod effects;
mod externs;
mod functions;
mod hidden_numbers;
#[path = "../support/log.rs"]
mod log;
mod meter;
mod numbers;
mod panics;
#[path = "../support/rustc.rs"]
mod rustc;
mod splices;
mod unwinding;
mod values;
