//! The rest of Rust: generic externs, traits as bounds, Rust's own enums and structs, and `async`.

mod bounds;
mod containers;
mod executor;
mod futures;
mod imported;
#[path = "../support/log.rs"]
mod log;
#[path = "../support/rustc.rs"]
mod rustc;
mod sending;
mod shapes;
