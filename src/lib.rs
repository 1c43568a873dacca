//! Weak-linear types for Rust.
