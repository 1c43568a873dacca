//! A checked program as a value: its marked text, signature, derivation, trace and machine.
//!
//! `wl_program!` checks its block at compile time and keeps only the text, which [`load`] checks
//! again on first use. The typed terms then need no second form that a macro could emit.

mod trace;

pub use trace::Trace;

use crate::machine::{Checked, Machine};
use std::fmt;
use wlt_core::import::{Imports, Library};
use wlt_core::print::{self, Names};

/// Enough stack to check a block that is nested as deeply as the language allows, unoptimised.
const CHECKER_STACK: usize = 64 << 20;

/// A block that `wl_program!` has checked.
///
/// It displays as `wl!` text with every mark and every type written out, which checks again to the
/// same program.
pub struct Program {
    checked: Checked,
}

/// A block that imports nothing.
#[doc(hidden)]
pub fn load(text: &str) -> Program {
    load_with(text, &[], &[])
}

/// What `wl_program!` expands to. `text` is a block that the macro has accepted. It and each library's
/// text come with the libraries of the modules that they name.
#[doc(hidden)]
pub fn load_with(text: &str, uses: &[usize], libraries: &[(&str, &[usize])]) -> Program {
    let library =
        |(text, uses): &(&str, &[usize])| Ok(Library { tokens: wlt_core::lex::lex(text)?, uses: uses.to_vec() });
    let libraries: Result<_, String> = libraries.iter().map(library).collect();
    libraries
        .and_then(|libraries| check(text, &Imports { libraries, uses: uses.to_vec() }, &wlt_core::Options::default()))
        .unwrap_or_else(|why| panic!("`wl_program!` accepted a bad block: {why}"))
}

/// For this project's tests, which make programs at run time and turn rules off.
#[doc(hidden)]
pub fn try_load(text: &str, options: &wlt_core::Options) -> Result<Program, String> {
    check(text, &Imports::default(), options)
}

fn check(text: &str, imports: &Imports, options: &wlt_core::Options) -> Result<Program, String> {
    stacker::grow(CHECKER_STACK, || {
        let core = wlt_core::check_with(wlt_core::lex::lex(text)?, imports, options).map_err(|rejected| {
            let first = &rejected.diagnostics[0];
            format!("at `{}`: {first}", print::rust(&rejected.program, first.span))
        })?;
        Ok(wrap(core))
    })
}

/// For this project's tests, which also put to the machine what the checker has refused.
#[doc(hidden)]
pub fn wrap(core: wlt_core::program::Program) -> Program {
    Program { checked: Checked::new(core) }
}

impl Program {
    /// The paper's `Σ^q`: each operator and literal in order of appearance, one a line, like
    /// `== : (hi int, li int) -> li bool`.
    pub fn signature(&self) -> impl fmt::Display + use<> {
        self.print(print::signature).join("\n")
    }

    /// The typing tree of each function and of the result. Each line has a rule, a context that
    /// shows which variables are `li`, `hi` or absent, a term and its type.
    pub fn derivation(&self) -> impl fmt::Display + use<> {
        self.print(print::derivation).join("\n")
    }

    /// Every configuration of the machine, with the rule that led to it.
    pub fn trace(&self) -> Trace<'_> {
        Trace::new(&self.checked)
    }

    /// The machine, before its first step.
    pub fn machine(&self) -> Machine<'_> {
        Machine::new(&self.checked)
    }

    fn print<R>(&self, printer: fn(&wlt_core::program::Program, &Names) -> R) -> R {
        self.checked.with_stack(|| printer(self.checked.core(), self.checked.names()))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(print::text))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "wl_program! {{\n{self}\n}}")
    }
}
