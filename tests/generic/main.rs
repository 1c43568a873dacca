//! The rest of Rust: generic externs, traits as bounds, Rust's own enums and structs, and `async`.

mod bounds;
mod containers;
mod executor;
mod futures;
mod imported;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../interop/log.rs"]
mod log;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
mod sending;
mod shapes;
