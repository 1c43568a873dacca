//! Operands, places, assignments and loans.
//!
//! `x = e` binds `x` anew, so the old value must be consumed. Any other assignment, and a `mut` loan,
//! *changes* a value that stays alive: it reads the root, and ends every loan of it.

use super::future::{Fate, Later, Role};
use super::position::{Position, is_lent_literal};
use super::{Fault, Kind, Pass};
use crate::program::Origin;
use crate::term::{Place, Step, StepKind, Term, TermKind};
use crate::token::Span;
use crate::types::{Pretype, Pseudo, Type};

impl Pass<'_> {
    /// Checks terms that are evaluated in turn, and held until the one at `span` runs.
    pub(super) fn operands(&mut self, kind: Kind, span: Span, operands: Vec<(&mut Term, Position)>) {
        self.framed(kind, span, |pass| {
            for (operand, position) in &operands {
                if let (TermKind::Place(place), Position::Mut) = (&operand.kind, position) {
                    pass.change(place);
                }
                if kind != Kind::Sequence {
                    pass.leak_into_rust(operand);
                }
            }
            let computed = operands.iter().filter(|(it, _)| it.ty.scalar().is_some() && it.as_use().is_none());
            if let Some(frame) = pass.frames.last_mut() {
                frame.computed = computed.map(|(operand, _)| operand.span).collect();
                frame.operands_from = pass.clock;
            }
            let mut loans = Vec::new();
            for (operand, position) in operands.into_iter().rev() {
                pass.held(operand, position);
                loans.push((&*operand, position));
            }
            pass.check_overlap(&loans);
        });
    }

    /// Checks a part of the innermost frame whose value waits for the later ones.
    fn held(&mut self, term: &mut Term, position: Position) {
        let exit = self.frames.last().and_then(|frame| frame.left_by);
        self.part(term, position);
        if let Some(exit) = exit.filter(|_| term.read() == Pseudo::Li && !is_lent_literal(term, position)) {
            self.left_temporary(term, exit);
        }
    }

    /// A place that is read or lent.
    pub(super) fn place(&mut self, place: &mut Place, position: Position) {
        let is_linear = place.ty().is_linear();
        if is_linear && !position.may_read() {
            self.place_as_value(place, position);
        } else if let Position::Lent { un } = position
            && !is_linear
        {
            self.lend_part(place.ty(), un, place.span());
        }
        // An `un` part is a value of its own, which holds on to nothing.
        let holds_root = position == Position::Mut || is_linear && position.may_read();
        self.reach(place, if holds_root { position } else { Position::Scrutinee });
    }

    /// Reads the root, after the indices.
    fn reach(&mut self, place: &mut Place, position: Position) {
        let span = place.span();
        if let TermKind::Var(root) = &mut place.root.kind
            && place.root.ty.is_linear()
        {
            let role = if position == Position::Mut { Role::Change } else { Role::Other };
            let here = self.here(root.var, place.root.span, role);
            self.variables[root.var.0].is_value = true;
            self.read(here, position);
            root.read = Pseudo::Hi;
        }
        self.framed(Kind::Sequence, span, |pass| {
            let mut terms = place.terms_mut();
            for index in terms.drain(1..).rev() {
                pass.held(index, Position::Operand);
            }
            if place.var().is_none() {
                pass.part(&mut place.root, Position::Lent { un: true });
            }
        });
    }

    pub(super) fn assign(&mut self, place: &mut Place, value: &mut Term, span: Span) {
        let Some(var) = place.var() else {
            return place.terms().into_iter().chain([&*value]).for_each(|term| self.excuse(term));
        };
        if place.steps.is_empty() && self.program[var].origin == Origin::Owned {
            self.rebind(place, span);
            return self.term(value, Position::Passed);
        }
        if !self.has_drop(place.ty()) {
            self.drops_old_value(place.ty(), place.span(), true);
        }
        let position =
            if place.ends_in_index() && value.ty.scalar().is_some() { Position::Operand } else { Position::Passed };
        self.framed(Kind::Call, span, |pass| {
            pass.set_part(&Type::unit());
            pass.change(place);
            if let Some(frame) = pass.frames.last_mut() {
                frame.operands_from = pass.clock;
            }
            pass.reach(place, Position::Scrutinee);
            pass.held(value, position);
        });
    }

    /// `x = e` for a variable that owns its value.
    fn rebind(&mut self, place: &mut Place, span: Span) {
        let is_linear = place.root.ty.is_linear();
        let TermKind::Var(root) = &mut place.root.kind else { return };
        let var = root.var;
        root.read = if is_linear { Pseudo::Hi } else { Pseudo::Un };
        self.may_change(place);
        if is_linear {
            self.variables[var.0].is_value = true;
            self.settle(var, Some(span));
            self.future.fates.insert(var, Fate::Overwritten(span));
        }
    }

    /// The place is changed when the innermost frame runs.
    fn change(&mut self, place: &Place) {
        let Some(var) = place.var() else { return };
        if self.may_change(place) && place.root.ty.is_linear() {
            let here = self.here(var, place.root.span, Role::Change);
            let later = self.later_than(here, var);
            self.record(var, Later { next: here, change: Some(here), needs_value: true, ..later });
        }
    }

    fn may_change(&mut self, place: &Place) -> bool {
        let Some(var) = place.var() else { return false };
        let at = place.root.span;
        self.leak(place.ty(), self.variables[var.0].depth, place.span());
        let fault = match self.future.later(var).and_then(|later| later.part) {
            _ if !matches!(self.program[var].origin, Origin::Owned | Origin::Mut) => Fault::ChangesHidden(at),
            _ if self.is_outside_guard(var) => Fault::InGuard { at, changes: true },
            Some(part) => Fault::ChangedUnderPart { at, part: part.read },
            None => return true,
        };
        self.fault(var, fault);
        false
    }

    /// Nothing else that a call borrows may overlap a place that it has `mut`.
    fn check_overlap(&mut self, operands: &[(&Term, Position)]) {
        for (index, (changed, position)) in operands.iter().enumerate() {
            let (TermKind::Place(place), Position::Mut) = (&changed.kind, position) else { continue };
            let is_borrowed = |term: &Term, position: Position| {
                position.must_read() || position.is_operand() && term.ty.scalar().is_none()
            };
            let mut others = operands.iter().enumerate().filter(|(other, _)| *other != index).map(|(_, it)| it);
            let other = others.find(|(term, position)| is_borrowed(term, *position) && self.overlaps(place, term));
            if let (Some(var), Some((other, _))) = (place.var(), other) {
                return self.fault(var, Fault::Overlap { changed: changed.span, other: other.span });
            }
        }
    }

    fn overlaps(&self, place: &Place, other: &Term) -> bool {
        let (root, steps) = match &other.kind {
            TermKind::Var(mention) => (Some(mention.var), &[][..]),
            TermKind::Place(other) => (other.var(), &other.steps[..]),
            _ => return false,
        };
        let Some(root) = root else { return false };
        if Some(root) != place.var() {
            // Which part of its owner a variable stands for is not tracked.
            return self.program.owner(root) == place.var();
        }
        let differs = |(a, b): (&Step, &Step)| match (&a.kind, &b.kind) {
            (StepKind::Field(a), StepKind::Field(b)) => Some(a != b),
            // Any two elements of one array overlap.
            _ => None,
        };
        !place.steps.iter().zip(steps).map_while(differs).any(|differs| differs)
    }

    /// An `un` part for a `hi` input. An `un` list is not laid out like the `li` one that the callee expects.
    pub(super) fn lend_part(&mut self, ty: &Type, takes_un: bool, span: Span) {
        self.lend_value(ty, takes_un || !matches!(*ty.pre, Pretype::List(_)), span);
    }
}
