//! Programs, types, signatures and derivations as text.

mod derivation;
mod items;
mod layout;
mod names;
mod signature;
mod term;
mod ty;

pub use derivation::derivation;
pub use items::text;
pub use names::Names;
pub use signature::signature;
pub use term::{HOLE, HOLE_TEXT, Printer, Style};

use crate::program::{Program, Splice};
use crate::token::{Span, render};

/// Rust text that the program carries along.
pub fn rust(program: &Program, span: Span) -> String {
    render(&program.tokens[span.first as usize..=span.last as usize])
}

/// With its `#`.
pub fn splice(program: &Program, splice: &Splice) -> String {
    format!("#{}", rust(program, splice.rust))
}
