//! The checker on a block's text, without rustc.

#![allow(dead_code, reason = "each test binary uses a part of it")]

use wlt_core::Options;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::Program;

/// Enough for the deepest block that the limits allow, unoptimised.
const STACK: usize = 256 << 20;

fn check(text: &str) -> Result<Program, Vec<Diagnostic>> {
    let tokens = wlt_core::lex::lex(text).expect("the text is made of Rust tokens");
    stacker::grow(STACK, || wlt_core::check(tokens, &Options::default()).map_err(|rejected| rejected.diagnostics))
}

/// The typed terms of a block that must be accepted.
pub fn accept(text: &str) -> Program {
    check(text).unwrap_or_else(|errors| panic!("refused {}\n{text}", errors[0]))
}

/// The errors of a block, of which an accepted one has none.
pub fn diagnose(text: &str) -> Vec<Diagnostic> {
    // A deep program is dropped on a large stack too.
    stacker::grow(STACK, || check(text).err().unwrap_or_default())
}
