//! Tells the store of the cells that the paper's machine creates and frees.
//!
//! Steps whose cells are known are added up, and told in one statement before anything else can
//! tell the store of its own.

use super::Normaliser;
use crate::form::{Event, Op, Stmt, Tally, Var};
use crate::layout::{Cells, fixed_cells};
use wlt_core::term::{Pattern, PatternKind};
use wlt_core::token::Span;

impl Normaliser<'_> {
    pub(super) fn create(&mut self, cells: u64) {
        self.tally = self.tally.then(Tally::create(cells));
    }

    pub(super) fn free(&mut self, cells: u64) {
        self.tally = self.tally.then(Tally::free(cells));
    }

    pub(super) fn flush(&mut self) {
        let tally = std::mem::take(&mut self.tally);
        if !tally.is_empty() {
            self.stmts.push(Stmt::new([], Op::Count(tally), [], Span::default()));
        }
    }

    pub(super) fn count_cells(&mut self, event: Event, vars: &[Var], span: Span) {
        let operands: Vec<_> = vars.iter().map(|var| self.vars.read(*var)).collect();
        self.stmts.push(Stmt::new([], Op::CountCells(event), operands, span));
    }

    /// Counts a whole value as new.
    pub(super) fn create_all(&mut self, value: Var, span: Span) {
        match fixed_cells(&self.vars[value].ty, Cells::All) {
            Some(cells) => self.create(cells),
            None => {
                self.flush();
                self.count_cells(Event::Create, &[value], span);
            }
        }
    }

    /// Counts a value and its linear parts as freed.
    pub(super) fn free_all(&mut self, value: Var, span: Span) {
        match fixed_cells(&self.vars[value].ty, Cells::Linear) {
            Some(cells) => self.free(cells),
            None => {
                self.flush();
                self.count_cells(Event::Free, &[value], span);
            }
        }
    }
}

/// The cells that a pattern frees when it takes an owned value apart.
pub fn freed_by(pattern: &Pattern) -> u64 {
    let own = match &pattern.kind {
        PatternKind::Bind(_) | PatternKind::Ignore(_) => 0,
        _ if !pattern.ty.is_linear() => 0,
        PatternKind::List { items, tail } => items.len() as u64 + u64::from(tail.is_none()),
        _ => 1,
    };
    own + pattern.children().into_iter().map(freed_by).sum::<u64>()
}
