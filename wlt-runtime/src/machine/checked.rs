//! What the machine runs: the typed terms, their names in print, and the stack that a walk over them needs.

use wlt_core::print::Names;
use wlt_core::program::Program;
use wlt_core::term::Term;
use wlt_core::token::Token;

/// What a printer or a step of the machine needs at most: once, and for each level of nesting.
const BASE_STACK: usize = 128 << 10;
const LEVEL_STACK: usize = 24 << 10;

pub(crate) struct Checked {
    core: Program,
    names: Names,
    /// The stack that one recursion over any of its terms needs.
    stack: usize,
}

impl Checked {
    pub(crate) fn new(core: Program) -> Checked {
        let levels = core.bodies().map(height).max().unwrap_or(0) + bracket_depth(&core.tokens);
        Checked { names: Names::new(&core), core, stack: BASE_STACK + levels * LEVEL_STACK }
    }

    pub(crate) fn core(&self) -> &Program {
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
