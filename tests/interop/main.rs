//! Where `wl!` meets Rust: extern declarations, splices, numbers, and calls in both directions.

mod blocks;
mod effects;
mod externs;
mod functions;
mod log;
mod meter;
mod numbers;
mod panics;
mod splices;
mod unwinding;
mod values;
