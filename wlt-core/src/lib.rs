//! The calculus behind `wlt`: types, terms, inference, splits and printing.
//!
//! Nothing here is a public interface: users depend on the `wlt` crate. This crate knows neither
//! the compiler's token API nor how Rust is generated, so it runs in the macro, on a thread with a
//! large stack, and again at run time for `wl_program!`.

#![forbid(unsafe_code)]

pub mod ast;
pub mod diagnostic;
pub mod graph;
pub mod lex;
pub mod limits;
pub mod operator;
pub mod parse;
pub mod print;
pub mod program;
pub mod term;
pub mod token;
pub mod types;
