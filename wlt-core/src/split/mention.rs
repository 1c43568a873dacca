//! The rules for one variable: at each mention, and at its binder.

use super::future::{End, ExitKind, Later, Loss, Mention, Part, Role};
use super::position::Position;
use super::{Fault, Frame, Kind, Pass};
use crate::program::{Origin, VarId};
use crate::term::Use;
use crate::token::Span;
use crate::types::{Pseudo, Type};

impl Frame {
    /// The computed operand that holds the first mention, or else the second.
    fn operand_with(&self, first: Span, second: Span) -> Option<Span> {
        let holds = |operand: &Span, at: Span| operand.first <= at.first && at.last <= operand.last;
        self.computed.iter().copied().find(|operand| holds(operand, first) || holds(operand, second))
    }
}

impl Pass<'_> {
    /// A mention at the point that the walk has reached.
    pub(super) fn here(&mut self, through: VarId, span: Span, role: Role) -> Mention {
        assert!(
            self.variables[through.0].in_scope || !self.errors.is_empty(),
            "a bug in `wl!`: `{}` is out of scope",
            self.program[through].name.text
        );
        let reads = |frame: &&Frame| matches!(frame.kind, Kind::Operator(_) | Kind::Call);
        let reader = self.frames.last().filter(reads).map(|frame| frame.span);
        self.clock += 1;
        Mention { through, span, reader, role, time: self.clock - 1 }
    }

    /// Gives how the variable is read here.
    pub(super) fn mention(&mut self, Use { var, mark, .. }: Use, position: Position, span: Span) -> Pseudo {
        let variable = &self.program[var];
        let here = self.here(var, span, if position == Position::Operand { Role::Operand } else { Role::Other });
        self.variables[var.0].is_value |= !position.is_operand() || mark.is_some();
        if !variable.ty.is_linear() {
            self.unrestricted(here, mark, position);
            return Pseudo::Un;
        }
        let may_read = position.may_read();
        let in_guard = self.is_outside_guard(var);
        let is_plain_operand = position.is_operand() && mark.is_none();
        let must_read = mark == Some(Pseudo::Hi) || position.must_read() || in_guard && is_plain_operand;
        match variable.origin {
            Origin::Owned if must_read && variable.ty.is_function() => self.fault(var, Fault::HiddenFunction(span)),
            Origin::Owned if must_read && !may_read => self.fault(var, Fault::MarkedHidden(span)),
            Origin::Owned if !must_read && in_guard => self.fault(var, Fault::InGuard { at: span, changes: false }),
            Origin::Owned if !must_read => return self.owned(var, here, mark, position),
            Origin::Mut if !may_read => self.fault(var, Fault::ConsumesMut(span)),
            _ if !may_read => self.fault(var, Fault::AlwaysHidden(span)),
            _ if mark == Some(Pseudo::Li) => self.fault(var, Fault::MarkedLinear(span)),
            _ => self.read(here, position),
        }
        Pseudo::Hi
    }

    pub(super) fn is_outside_guard(&self, var: VarId) -> bool {
        self.frames.last().and_then(|frame| frame.guard).is_some_and(|index| index >= self.variables[var.0].depth)
    }

    fn unrestricted(&mut self, here: Mention, mark: Option<Pseudo>, position: Position) {
        let var = here.through;
        let variable = &self.program[here.through];
        let is_part = variable.origin != Origin::Owned;
        match position {
            _ if mark == Some(Pseudo::Hi) && !is_part => self.fault(var, Fault::UnrestrictedMarkedHidden(here.span)),
            Position::Lent { un } if is_part => self.lend_part(&variable.ty, un, here.span),
            Position::Lent { un } => self.lend_value(&variable.ty, un, here.span),
            _ => {}
        }
    }

    /// An argument for a `hi` input that is no hidden variable.
    pub(super) fn lend_value(&mut self, ty: &Type, takes_any_un: bool, span: Span) {
        if (ty.is_linear() || !(ty.is_base() || takes_any_un)) && !ty.mentions(&Type::is_error) {
            self.bad_argument(ty, span);
        }
    }

    /// A mention that consumes the variable if it is the last.
    fn owned(&mut self, var: VarId, here: Mention, mark: Option<Pseudo>, position: Position) -> Pseudo {
        let needs_value = !matches!(position, Position::Operand | Position::Dropped);
        let Some(later) = self.future.later(var) else {
            let closure = self.frames.last().and_then(|frame| frame.un_closure);
            if let Some(index) = closure.filter(|index| *index >= self.variables[var.0].depth) {
                let closure = self.frames[index].span;
                self.fault(var, Fault::InUnrestrictedClosure { at: here.span, closure, needs_value });
            }
            self.record(var, Later { needs_value, ..Later::only(here, End::Consumed) });
            return Pseudo::Li;
        };
        if position.is_operand() && mark.is_none() {
            self.read(here, position);
            return Pseudo::Hi;
        }
        let at = here.span;
        let next = later.next;
        let consumed = later.end == End::Consumed;
        let frame = &self.frames[self.splitter(later.last)];
        let fault = match frame.kind {
            _ if next.role == Role::NextRound => Fault::ConsumedInLoop { at, next },
            _ if next.role == Role::Change => Fault::UsedAfterConsumed { consumed: at, later, taken_apart: false },
            Kind::Call if !consumed && next.through == var => Fault::LentAndPassed { lent: next, passed: at },
            _ if next.through != var => Fault::OwnerGone { consumed: at, part: next },
            Kind::Operator(operator) if position.is_operand() => {
                Fault::TwoOperands { operator, first: at, second: next.span, read: frame.operand_with(at, next.span) }
            }
            _ if position.is_operand() && mark == Some(Pseudo::Li) => Fault::MarkedTooEarly { at, next: next.span },
            _ if mark.is_none() && position == Position::Value && self.program[var].ty.is_base() && consumed => {
                Fault::HiddenAsValue { at, later }
            }
            _ => Fault::UsedAfterConsumed { consumed: at, later, taken_apart: position == Position::Scrutinee },
        };
        self.fault(var, fault);
        self.record(var, Later { next: here, needs_value: true, ..later });
        Pseudo::Li
    }

    /// A hidden read of a `li` variable, which for a part is one of its owner.
    pub(super) fn read(&mut self, here: Mention, position: Position) {
        let Some(var) = self.program.owner(here.through) else { return self.check_escape(here.through, here, None) };
        let later = self.later_than(here, var);
        match self.conflict(var, here, position, later) {
            Some(fault) => self.fault(var, fault),
            None => self.check_escape(var, here, Some(later)),
        }
        self.record(var, Later { next: here, ..later.with_part(self.as_part(var, here)) });
    }

    /// What is wrong with reading `var` here, given the terms that are around this read and a later use.
    fn conflict(&self, var: VarId, here: Mention, position: Position, later: Later) -> Option<Fault> {
        let innermost = self.frames.len() - 1;
        let is_held = position.may_read() && position != Position::Scrutinee;
        let is_by_later_operand = |change: &Mention| change.time >= self.frames[innermost].operands_from;
        if let Some(change) = later.change.filter(|change| is_held && is_by_later_operand(change)) {
            return Some(Fault::ChangedWhileLent { lent: here, changed: change.span });
        }
        if later.end != End::Consumed {
            return None;
        }
        let splitter = self.splitter(later.last);
        let consumed = later.last.span;
        let frame = &self.frames[splitter];
        match frame.kind {
            Kind::Operator(operator) if !self.options.pseudosplit_operators => {
                let read = frame.operand_with(here.span, consumed);
                Some(Fault::TwoOperands { operator, first: here.span, second: consumed, read })
            }
            Kind::Call if is_held && splitter == innermost => {
                Some(Fault::LentAndPassed { lent: here, passed: consumed })
            }
            // The closure takes the owner along, away from a part that was named outside it.
            _ if here.through != var && frame.closure.is_some_and(|it| it >= self.variables[here.through.0].depth) => {
                Some(Fault::OwnerInClosure { consumed, part: here })
            }
            _ => None,
        }
    }

    pub(super) fn as_part(&self, owner: VarId, read: Mention) -> Option<Part> {
        (read.through != owner).then(|| Part { since: self.variables[read.through.0].declared, read })
    }

    /// The frame of the smallest term around both the current one and `other`.
    pub(super) fn splitter(&self, other: Mention) -> usize {
        self.frames.partition_point(|frame| frame.entered <= other.time).saturating_sub(1)
    }

    pub(super) fn binder(&mut self, var: VarId) {
        match self.program[var].origin {
            Origin::Owned if self.program[var].ty.is_linear() => self.settle(var, None),
            Origin::PartOf(owner) => self.release(owner, self.variables[var.0].declared),
            _ => {}
        }
        self.future.fates.remove(var);
        self.variables[var.0].in_scope = false;
    }

    /// The part of `owner` that was declared at the time `since` does not exist before this point.
    pub(super) fn release(&mut self, owner: VarId, since: usize) {
        if let Some(later) = self.future.later(owner) {
            self.record(owner, Later { part: later.part.filter(|part| part.since < since), ..later });
        }
    }

    /// `var` gets a value here, from its binder or from an assignment, and that must be consumed.
    pub(super) fn settle(&mut self, var: VarId, assigned: Option<Span>) {
        let state = &self.variables[var.0];
        let (End::Lost(loss), None) = (self.end(&self.future, var), &state.fault) else { return };
        let entered = state.depth.checked_sub(1).map_or(0, |index| self.frames[index].entered);
        let exit = if let Loss::After(exit) = loss { Some(exit) } else { self.future.exit };
        let exit = exit.filter(|exit| match exit.kind {
            ExitKind::EndOfRound => state.depth > exit.kept || assigned.is_some(),
            _ => state.depth > exit.kept && exit.time >= entered,
        });
        let fault = match (loss, exit) {
            (Loss::Overwritten(at), _) => Fault::Overwritten(at),
            (_, Some(exit)) => Fault::AliveAtExit(exit),
            (_, None) => Fault::NeverConsumed { read: self.future.later(var).map(|later| later.last), assigned },
        };
        self.fault(var, fault);
    }
}
