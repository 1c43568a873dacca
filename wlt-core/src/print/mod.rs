//! Programs, types, signatures and derivations as text.

mod control;
mod derivation;
mod items;
mod layout;
mod names;
mod operator;
mod signature;
mod term;
mod ty;

pub use derivation::derivation;
pub use items::text;
pub use names::{FIRST_SLOT, HOLE, HOLE_TEXT, Names, VACANT, is_slot};
pub use signature::signature;
pub use term::{Printer, Style};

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
