//! A library written in `wl!`, for other `wl!` blocks and for Rust. `examples/lending` imports it.

pub mod list;
pub mod map;
pub mod stock;
