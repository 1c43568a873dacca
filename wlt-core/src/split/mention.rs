//! The rules for one variable: at each mention, and at its binder.

use super::{Fault, Frame, Kind, Later, Mention, Pass, Position};
use crate::program::{Origin, VarId};
use crate::term::Use;
use crate::token::Span;
use crate::types::{Pretype, Pseudo, Type};

impl Frame {
    /// The computed operand that holds the first mention, or else the second.
    fn operand_with(&self, first: Span, second: Span) -> Option<Span> {
        let holds = |operand: &Span, at: Span| operand.first <= at.first && at.last <= operand.last;
        self.computed.iter().copied().find(|operand| holds(operand, first) || holds(operand, second))
    }
}

impl Pass<'_> {
    /// Gives how the variable is read here.
    pub(super) fn mention(&mut self, Use { var, mark, .. }: Use, position: Position, span: Span) -> Pseudo {
        let variable = &self.program[var];
        let here = Mention { through: var, span, time: self.clock };
        self.clock += 1;
        self.variables[var.0].is_value |= position != Position::Operand || mark.is_some();
        if !variable.ty.is_linear() {
            self.unrestricted(here, mark, position);
            return Pseudo::Un;
        }
        let may_read = !matches!(position, Position::Passed | Position::Value);
        let must_read = mark == Some(Pseudo::Hi) || matches!(position, Position::Lent { .. });
        match variable.origin {
            Origin::Owned if must_read && variable.ty.is_function() => self.fault(var, Fault::HiddenFunction(span)),
            Origin::Owned if must_read && !may_read => self.fault(var, Fault::MarkedHidden(span)),
            Origin::Owned if must_read && mark == Some(Pseudo::Li) => self.fault(var, Fault::MarkedLinear(span)),
            Origin::Owned if must_read => self.read(var, here, position),
            Origin::Owned => return self.owned(var, here, mark, position),
            _ if !may_read => self.fault(var, Fault::AlwaysHidden(span)),
            _ if mark == Some(Pseudo::Li) => self.fault(var, Fault::MarkedLinear(span)),
            Origin::Lent | Origin::Mut => self.check_escape(var, here, self.variables[var.0].lender, None),
            Origin::PartOf(owner) => self.read(owner, here, position),
        }
        Pseudo::Hi
    }

    fn unrestricted(&mut self, here: Mention, mark: Option<Pseudo>, position: Position) {
        let (var, variable) = (here.through, &self.program[here.through]);
        let is_part = variable.origin != Origin::Owned;
        match position {
            _ if mark == Some(Pseudo::Hi) && !is_part => self.fault(var, Fault::UnrestrictedMarkedHidden(here.span)),
            // An `un` list is not laid out like the `li` one that the callee expects.
            Position::Lent { un } => {
                self.lend_value(&variable.ty, un || is_part && !matches!(*variable.ty.pre, Pretype::List(_)), here.span)
            }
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
        let Some(later) = self.variables[var.0].later else {
            let closure = self.frames.last().and_then(|frame| frame.un_closure);
            if let Some(index) = closure.filter(|index| *index >= self.variables[var.0].depth) {
                self.fault(var, Fault::InUnrestrictedClosure { at: here.span, closure: self.closure_span(index) });
            }
            self.record(var, Later { last: here, consumed: true, next: here });
            return Pseudo::Li;
        };
        if position == Position::Operand && mark.is_none() {
            self.read(var, here, position);
            return Pseudo::Hi;
        }
        let (at, next) = (here.span, later.next);
        let frame = &self.frames[self.splitter(later.last)];
        let fault = match frame.kind {
            Kind::Call if !later.consumed && next.through == var => {
                Fault::LentAndPassed { lent: next.span, passed: at }
            }
            _ if next.through != var => Fault::OwnerGone { consumed: at, part: next },
            Kind::Operator(operator) if position == Position::Operand => {
                Fault::TwoOperands { operator, first: at, second: next.span, read: frame.operand_with(at, next.span) }
            }
            _ if position == Position::Operand && mark == Some(Pseudo::Li) => {
                Fault::MarkedTooEarly { at, next: next.span }
            }
            _ if mark.is_none() && position == Position::Value && self.program[var].ty.is_base() && later.consumed => {
                Fault::HiddenAsValue { at, next: next.span }
            }
            _ => {
                Fault::UsedAfterConsumed { consumed: at, next: next.span, taken_apart: position == Position::Scrutinee }
            }
        };
        self.fault(var, fault);
        self.record(var, Later { next: here, ..later });
        Pseudo::Li
    }

    /// A hidden read of `var`, or of a part of it.
    fn read(&mut self, var: VarId, here: Mention, position: Position) {
        let Some(later) = self.variables[var.0].later.filter(|later| later.consumed) else {
            let last = self.variables[var.0].later.map_or(here, |later| later.last);
            return self.record(var, Later { last, consumed: false, next: here });
        };
        let (splitter, consumed) = (self.splitter(later.last), later.last.span);
        let closure = self.frames[splitter].closure;
        match self.frames[splitter].kind {
            Kind::Operator(operator) if !self.options.pseudosplit_operators => {
                let read = self.frames[splitter].operand_with(here.span, consumed);
                self.fault(var, Fault::TwoOperands { operator, first: here.span, second: consumed, read });
            }
            Kind::Call if matches!(position, Position::Lent { .. }) && splitter + 1 == self.frames.len() => {
                self.fault(var, Fault::LentAndPassed { lent: here.span, passed: consumed });
            }
            // The closure takes the owner along, away from a part that was named outside it.
            _ if here.through != var && closure.is_some_and(|index| index >= self.variables[here.through.0].depth) => {
                self.fault(var, Fault::OwnerInClosure { consumed, part: here });
            }
            _ => self.check_escape(var, here, splitter, Some(consumed)),
        }
        self.record(var, Later { next: here, ..later });
    }

    /// The frame of the smallest term around both the current one and `other`.
    fn splitter(&self, other: Mention) -> usize {
        self.frames.partition_point(|frame| frame.entered <= other.time) - 1
    }

    /// The escape rule, for a variable that the frame at `hider` hides in its current part.
    fn check_escape(&mut self, var: VarId, here: Mention, hider: usize, consumed: Option<Span>) {
        let closure = self.frames.last().and_then(|frame| frame.closure).filter(|index| *index > hider);
        let part = &self.frames[hider].part;
        if closure.is_some() && !self.options.no_escape_rule && self.program.may_hold_function(part) {
            let in_call = self.frames[hider].kind == Kind::Call;
            self.fault(var, Fault::Escapes { captured: here, consumed, through: part.clone(), in_call });
        }
    }

    fn closure_span(&self, index: usize) -> Span {
        match self.frames[index].kind {
            Kind::Closure { span, .. } => span,
            _ => Span::default(),
        }
    }

    pub(super) fn binder(&mut self, var: VarId) {
        let (variable, state) = (&self.program[var], &self.variables[var.0]);
        let is_owed = variable.ty.is_linear() && variable.origin == Origin::Owned && state.fault.is_none();
        if is_owed && state.later.is_none_or(|later| !later.consumed) {
            self.fault(var, Fault::NeverConsumed { read: state.later.map(|later| later.last) });
        }
    }
}
