//! How a term takes each of its parts: as a value, hidden, or as a place.

use super::names::is_name;
use wlt_core::operator::Op;
use wlt_core::program::Program;
use wlt_core::term::{Literal, Operator, StepKind, Term, TermKind};
use wlt_core::types::{Mode, Pseudo};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Value,
    /// It may be hidden.
    Operand,
    /// It may be hidden, and a text literal here takes no cells.
    Read,
    /// A place that is lent `mut`.
    Mut,
}

impl Role {
    pub(super) fn of_argument(mode: Mode) -> Role {
        match mode {
            Mode::Owned => Role::Value,
            Mode::Hi => Role::Read,
            Mode::Mut => Role::Mut,
        }
    }

    pub(super) fn of_operand(program: &Program, operator: Operator, index: usize) -> Role {
        match (operator, program.operand_mode(operator, index)) {
            (Operator::Builtin(Op::Len | Op::Index | Op::PushStr), Mode::Owned) => Role::Read,
            (Operator::Builtin(op), Mode::Owned) if op.is_comparison() || op.is_search() => Role::Read,
            (_, Mode::Owned) => Role::Operand,
            (_, mode) => Role::of_argument(mode),
        }
    }

    /// How `part` is read in this role.
    pub(super) fn read(self, part: &Term) -> Pseudo {
        if self.lends_literal(part) && part.ty.is_linear() { Pseudo::Hi } else { part.read() }
    }

    pub(super) fn lends_literal(self, part: &Term) -> bool {
        self == Role::Read && matches!(part.kind, TermKind::Literal(Literal::Str(_) | Literal::Bytes(_)))
    }

    /// A lent place is ready once its indices are positions.
    pub(super) fn is_ready(self, part: &Term) -> bool {
        match &part.kind {
            TermKind::Place(place) if self == Role::Mut => {
                place.steps.iter().all(|step| matches!(step.kind, StepKind::Field(_)))
            }
            _ => is_name(part),
        }
    }
}
