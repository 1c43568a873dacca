//! What the place of a term does with it.

use crate::operator::Op;
use crate::program::{Generic, Program};
use crate::term::{Literal, Operator, Term, TermKind};
use crate::types::{Input, Mode, Pretype};

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// Handed over: to a call, to a `let`, into an array.
    Passed,
    /// Stored, returned or tested.
    Value,
    /// Given to `drop`.
    Dropped,
    /// Read or consumed, as the splits have it.
    Operand,
    /// The array of an update: an operand that is copied unless it is consumed.
    Updated,
    /// For a `hi` input, which may itself be of `un` type.
    Lent { un: bool },
    /// A variable is only read, and a temporary is dropped: in a format, or as an operand without `drop`.
    Read,
    /// For a `mut` input.
    Mut,
    /// Taken apart by a pattern or a `for`.
    Scrutinee,
}

impl Position {
    pub fn is_operand(self) -> bool {
        matches!(self, Position::Operand | Position::Updated)
    }

    pub fn may_read(self) -> bool {
        !matches!(self, Position::Passed | Position::Value | Position::Dropped)
    }

    pub fn must_read(self) -> bool {
        matches!(self, Position::Lent { .. } | Position::Read | Position::Mut)
    }

    fn of_input(input: &Input) -> Position {
        match input.mode {
            Mode::Owned => Position::Passed,
            Mode::Hi => Position::Lent { un: !input.ty.is_linear() },
            Mode::Mut => Position::Mut,
        }
    }
}

/// One for each child of a term that evaluates them all, and holds them until it runs. `None` for
/// every other term.
pub fn positions(term: &Term, program: &Program, generics: &[Generic]) -> Option<Vec<Position>> {
    Some(match &term.kind {
        TermKind::Tuple(_) | TermKind::List { .. } | TermKind::Construct { .. } => {
            vec![Position::Value; term.children().len()]
        }
        TermKind::Format { args, .. } => vec![Position::Read; args.len()],
        TermKind::Call { callee, .. } => {
            let Pretype::Function(inputs, _) = &*callee.ty.pre else { return None };
            inputs.iter().map(Position::of_input).chain([Position::Passed]).collect()
        }
        TermKind::Operator { operator: Operator::Extern(id), operands, .. } => {
            let args = program.extern_arguments(*id, operands, &term.ty);
            let position = |(_, input): &(_, Input)| match input.mode {
                Mode::Owned if input.ty.scalar().is_some() => Position::Operand,
                mode => Position::of_input(&Input { mode, ty: input.ty.instantiate(&args) }),
            };
            program[*id].inputs.iter().map(position).collect()
        }
        TermKind::Operator { operator: Operator::Builtin(op), operands, .. } => {
            let position = |(index, operand): (usize, &Term)| match (*op, index) {
                _ if op.mode(index) == Mode::Mut => Position::Mut,
                _ if operand.ty.scalar().is_some() => Position::Operand,
                _ if op.stores(index) => Position::Passed,
                (Op::Update, 0) => Position::Updated,
                _ if program.has_drop(&operand.ty, generics) => Position::Operand,
                _ => Position::Read,
            };
            operands.iter().enumerate().map(position).collect()
        }
        _ => return None,
    })
}

/// Text that is lent where it stands in the program, so that no value is made.
pub fn is_lent_literal(term: &Term, position: Position) -> bool {
    matches!(term.kind, TermKind::Literal(Literal::Str(_) | Literal::Bytes(_))) && position.must_read()
}
