//! Tells the store of the cells that the paper's machine creates and frees.
//!
//! Steps whose cells are known are added up, and told in one statement before anything else can
//! tell the store of its own.

use super::Normaliser;
use super::operator::is_sequence;
use super::sequence::literal_cells;
use crate::form::{Event, Form, Measure, Op, Operand, Stmt, Tally, Var};
use crate::layout::{Cells, fixed_cells};
use wlt_core::term::{Pattern, PatternKind};
use wlt_core::token::Span;
use wlt_core::types::Type;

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

    /// For an event that does not depend on the steps before it.
    pub(super) fn count_cells(&mut self, event: Event, measure: Measure, vars: &[Var], span: Span) {
        let lend = |var: &Var| match measure {
            Measure::Own | Measure::LinearAs(_) if is_sequence(&self.vars[*var].ty) => Operand::Lend(*var, Form::Slice),
            _ => self.vars.read(*var),
        };
        let operands: Vec<_> = vars.iter().map(lend).collect();
        self.stmts.push(Stmt::new([], Op::CountCells(event, measure), operands, span));
    }

    pub(super) fn count_now(&mut self, event: Event, measure: Measure, vars: &[Var], span: Span) {
        self.flush();
        self.count_cells(event, measure, vars, span);
    }

    /// Counts a whole value as new.
    pub(super) fn create_all(&mut self, value: Var, span: Span) {
        match fixed_cells(&self.vars[value].ty, Cells::All) {
            Some(cells) => self.create(cells),
            None => self.count_now(Event::Create, Measure::All, &[value], span),
        }
    }

    /// Counts as new the parts of a value that are `li` in `ty`.
    pub(super) fn create_as(&mut self, value: Var, ty: Type, span: Span) {
        match fixed_cells(&ty, Cells::Linear) {
            Some(cells) => self.create(cells),
            None => self.count_now(Event::Create, Measure::LinearAs(ty), &[value], span),
        }
    }

    /// Counts a value as new, but not its parts.
    pub(super) fn create_own(&mut self, value: Var, span: Span) {
        let ty = &self.vars[value].ty;
        if is_sequence(ty) {
            self.count_now(Event::Create, Measure::Own, &[value], span);
        } else {
            self.create(u64::from(!ty.is_unit() && !ty.is_function()));
        }
    }

    /// Counts a value of this type as freed, unless that needs a look at the value.
    pub(super) fn free_if_fixed(&mut self, ty: &Type) -> bool {
        fixed_cells(ty, Cells::Linear).map(|cells| self.free(cells)).is_some()
    }

    /// Counts a value and its linear parts as freed.
    pub(super) fn free_all(&mut self, value: Var, span: Span) {
        if !self.free_if_fixed(&self.vars[value].ty.clone()) {
            self.count_now(Event::Free, Measure::Linear, &[value], span);
        }
    }
}

/// The cells that a pattern frees when it takes an owned value apart.
pub fn freed_by(pattern: &Pattern) -> u64 {
    let own = match &pattern.kind {
        PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::At(..) => 0,
        _ if !pattern.ty.is_linear() => 0,
        PatternKind::List { items, tail } => items.len() as u64 + u64::from(tail.is_none()),
        PatternKind::Literal(literal) => literal_cells(literal),
        _ => 1,
    };
    own + pattern.children().into_iter().map(freed_by).sum::<u64>()
}
