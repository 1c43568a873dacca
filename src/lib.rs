//! Weak-linear types for Rust.

pub use wlt_runtime::inspect::{Program, Trace};
pub use wlt_runtime::machine::{IllTyped, Machine, MachineError, Rule};
