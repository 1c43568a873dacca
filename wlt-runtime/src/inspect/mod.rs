//! A checked program as a value: its marked text, signature, derivation, trace and machine.
//!
//! `wl_program!` checks its block at compile time and keeps only the text, which [`load`] checks
//! again on first use. The typed terms then need no second form that a macro could emit.

mod trace;

pub use trace::Trace;

use crate::machine::Machine;
use std::fmt;
use wlt_core::print::{self, Names};
use wlt_core::term::Term;
use wlt_core::token::Token;

/// Enough stack to check a block that is nested as deeply as the language allows, unoptimised.
const CHECKER_STACK: usize = 64 << 20;
/// What a printer or a step of the machine needs at most: once, and for each level of nesting.
const BASE_STACK: usize = 128 << 10;
const LEVEL_STACK: usize = 24 << 10;

/// A block that `wl_program!` has checked.
///
/// It displays as `wl!` text with every mark and every type written out, which checks again to the
/// same program.
pub struct Program {
    core: wlt_core::program::Program,
    names: Names,
    /// The stack that one recursion over any of its terms needs.
    stack: usize,
}

/// What `wl_program!` expands to. `text` is a block that the macro has accepted.
#[doc(hidden)]
pub fn load(text: &str) -> Program {
    try_load(text, &wlt_core::Options::default())
        .unwrap_or_else(|why| panic!("`wl_program!` accepted a bad block: {why}"))
}

/// For this project's tests, which make programs at run time and turn rules off.
#[doc(hidden)]
pub fn try_load(text: &str, options: &wlt_core::Options) -> Result<Program, String> {
    stacker::grow(CHECKER_STACK, || {
        let core = wlt_core::check(wlt_core::lex::lex(text)?, options).map_err(|rejected| {
            let first = &rejected.diagnostics[0];
            format!("at `{}`: {first}", print::rust(&rejected.program, first.span))
        })?;
        Ok(wrap(core))
    })
}

/// For this project's tests, which also put to the machine what the checker has refused.
#[doc(hidden)]
pub fn wrap(core: wlt_core::program::Program) -> Program {
    let bodies = core.functions.iter().map(|function| &function.body).chain(&core.main);
    let levels = bodies.map(height).max().unwrap_or(0) + bracket_depth(&core.tokens);
    Program { names: Names::new(&core), core, stack: BASE_STACK + levels * LEVEL_STACK }
}

impl Program {
    /// The paper's `Σ^q`: each operator and literal in order of appearance, one a line, like
    /// `== : (hi int, li int) -> li bool`.
    pub fn signature(&self) -> impl fmt::Display + use<> {
        self.with_stack(|| print::signature(&self.core, &self.names).join("\n"))
    }

    /// The typing tree of each function and of the result. Each line has a rule, a context that
    /// shows which variables are `li`, `hi` or absent, a term and its type.
    pub fn derivation(&self) -> impl fmt::Display + use<> {
        self.with_stack(|| print::derivation(&self.core, &self.names).join("\n"))
    }

    /// Every configuration of the machine, with the rule that led to it.
    pub fn trace(&self) -> Trace<'_> {
        Trace::new(self)
    }

    /// The machine, before its first step.
    pub fn machine(&self) -> Machine<'_> {
        Machine::new(self)
    }

    pub(crate) fn core(&self) -> &wlt_core::program::Program {
        &self.core
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// Runs `work`, which may recurse on the program's terms, whatever stack the caller has left.
    pub(crate) fn with_stack<R>(&self, work: impl FnOnce() -> R) -> R {
        stacker::maybe_grow(self.stack, 2 * self.stack, work)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_stack(|| print::text(&self.core, &self.names)))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "wl_program! {{\n{self}\n}}")
    }
}

fn height(term: &Term) -> usize {
    1 + term.children().into_iter().map(height).max().unwrap_or(0)
}

/// Bounds the nesting of patterns.
fn bracket_depth(tokens: &[Token]) -> usize {
    let depths = tokens.iter().scan(0, |depth, token| {
        match token {
            Token::Open(_) => *depth += 1,
            Token::Close(_) => *depth -= 1,
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
