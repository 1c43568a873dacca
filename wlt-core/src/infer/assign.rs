//! Assignments and `mut` arguments: the places that change.
//!
//! `p += e` becomes `p = p + e`. Rust evaluates `e` first and each index once, so whatever could
//! tell the difference is named by a `let` before.

use super::place::place_term;
use super::{Arg, Body, Let, Node, Pattern, Place, Term, TermKind, Ty, Why};
use crate::ast::{Expr, ExprKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::Op;
use crate::program::Origin;
use crate::term::PatternKind;
use crate::token::Span;

/// What is done to a place.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    Assigned,
    Lent,
}

impl<'a> Body<'a> {
    pub(super) fn assignment(&mut self, target: &'a Expr, value: &'a Expr, span: Span) -> Term {
        self.with_lets(|this, lets| match &target.kind {
            ExprKind::Tuple(targets) => this.assign_parts(targets, value, span, lets),
            _ => this.assign(target, Arg::Written(value), span, lets),
        })
    }

    fn assign(&mut self, target: &'a Expr, value: Arg<'a>, span: Span, lets: &mut Vec<Let>) -> Term {
        let place = self.place(target, lets);
        let ty = *place.ty();
        let is_scalar_element = self.table.is_scalar(ty) && place.ends_in_index();
        let value = match value {
            Arg::Written(value) if !is_scalar_element => self.check(value, ty, Why::Context),
            value => self.readable(value, ty, Why::Context, lets),
        };
        self.store(place, value, None, span)
    }

    /// `(a, b) = e` is `let (x, y) = e; a = x; b = y`.
    fn assign_parts(&mut self, targets: &'a [Expr], value: &'a Expr, span: Span, lets: &mut Vec<Let>) -> Term {
        let (ty, types) = self.tuple(targets.iter().map(|target| target.span));
        let value = self.check(value, ty, Why::Context);
        let parts =
            targets.iter().zip(types).map(|(target, ty)| self.temporary("part", ty, Origin::Owned, target.span));
        let (binders, mentions): (Vec<_>, Vec<_>) = parts.unzip();
        lets.push(Let { pattern: Pattern { kind: PatternKind::Tuple(binders), ty, span }, value });
        for (target, mention) in targets.iter().zip(mentions) {
            let value = self.assign(target, Arg::term(mention), span, lets);
            lets.push(Let::statement(value));
        }
        self.unit(span)
    }

    pub(super) fn compound_assignment(
        &mut self,
        op: Op,
        at: Span,
        target: &'a Expr,
        value: &'a Expr,
        span: Span,
    ) -> Term {
        self.with_lets(|this, lets| {
            let mut place = this.place(target, lets);
            let ty = *place.ty();
            if op == Op::Add && matches!(this.table.node(ty.pre), Node::Str) {
                let unit = this.unit_type();
                return this.builtin(Op::PushStr, at, vec![Arg::Typed(place), Arg::Written(value)], unit, span, lets);
            }
            let mut indices = Vec::new();
            this.name_indices(&mut place, &mut indices);
            let old = this.old_value(place.clone());
            let mut new = this.builtin(op, at, vec![Arg::term(old), Arg::Written(value)], ty, span, lets);
            if let TermKind::Operator { operands, .. } = &mut new.kind
                && !(is_plain(&operands[1]) && indices.is_empty())
            {
                this.name_copy("value", &mut operands[1], lets);
            }
            lets.append(&mut indices);
            let new = this.expect(new, ty, Why::Context);
            this.store(place, new, Some(op), span)
        })
    }

    /// Reads the place and takes nothing apart.
    fn old_value(&mut self, mut place: Place) -> Term {
        match self.pop_copied_element(&mut place) {
            Some((index, ty, span)) => {
                let ty = self.any_qualified(ty.pre);
                self.index_operator(place_term(place), index, ty, span)
            }
            None => place_term(place),
        }
    }

    /// Makes the place one that can be mentioned twice.
    pub(super) fn name_indices(&mut self, place: &mut Place, lets: &mut Vec<Let>) {
        let mut indices = place.terms_mut().split_off(1);
        if indices.iter().all(|index| matches!(index.kind, TermKind::Var(_) | TermKind::Literal(_))) {
            return;
        }
        indices.retain(|index| !matches!(index.kind, TermKind::Literal(_)));
        for index in indices {
            self.name_copy("index", index, lets);
        }
    }

    /// Evaluates a scalar operand among `lets`, and leaves a mention in its place. What was only read still is.
    pub(super) fn name_copy(&mut self, hint: &str, operand: &mut Term, lets: &mut Vec<Let>) {
        let span = operand.span;
        let mut value = std::mem::replace(operand, self.unit(span));
        if matches!(value.kind, TermKind::Var(_) | TermKind::Place(_)) {
            let ty = self.any_qualified(value.ty.pre);
            let kind = TermKind::builtin(Op::Id, span, vec![value]);
            value = Term { kind, ty, span };
        }
        *operand = self.name_value(hint, value, lets);
    }

    fn store(&mut self, place: Place, value: Term, written: Option<Op>, span: Span) -> Term {
        let ty = self.unit_type();
        if !self.may_change(&place, Change::Assigned) || value.is_error() {
            return self.broken(vec![value, place_term(place)], ty, span);
        }
        Term { kind: TermKind::Assign { place, value: Box::new(value), written }, ty, span }
    }

    /// The argument for a `mut` input.
    pub(super) fn lent_mut(&mut self, arg: Arg<'a>, input: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Term {
        let is_receiver = matches!(arg, Arg::Typed(_));
        let mut place = self.typed(arg, input, why, lets);
        let span = place.span();
        // A receiver is evaluated first, so naming it changes no order. It is dropped like any variable.
        if is_receiver && self.program().implicit && place.var().is_none() && !place.root.is_error() {
            let root = std::mem::replace(&mut *place.root, self.unit(span));
            *place.root = self.name_value("receiver", root, lets);
            if let Some(var) = place.var() {
                self.local_mut(var).mutable = true;
            }
        }
        if self.table.unify(*place.ty(), input).is_err() {
            return self.expect(place_term(place), input, why);
        }
        if !self.may_change(&place, Change::Lent) {
            return self.broken(vec![place_term(place)], input, span);
        }
        Term { ty: *place.ty(), kind: TermKind::Place(place), span }
    }

    /// Reports why not.
    fn may_change(&mut self, place: &Place, change: Change) -> bool {
        if place.root.is_error() || self.table.is_error(place.root.ty) {
            return false;
        }
        let verb = if change == Change::Assigned { "assigned" } else { "lent to a `mut` parameter" };
        let Some(var) = place.var().filter(|var| !self.is_splice(*var)) else {
            let message = format!("only a variable, or a field or an element of one, can be {verb}");
            let help = format!("name the value first: `let mut x = {};`", self.quote(place.root.span));
            self.error(Code::NotMutable, place.span(), message, help);
            return false;
        };
        let local = self.local(var);
        let name = local.name.text.clone();
        let declared = local.name.span;
        let subject = if place.steps.is_empty() { "it" } else { "its parts" };
        let (reason, help) = if var.0 < self.first_variable + self.context.first_local {
            let help = format!("give the closure a `mut` parameter for `{name}`, or have it return the new value");
            ("is captured by this closure", help)
        } else if local.mutable {
            return true;
        } else if local.origin == Origin::Lent && name == "self" {
            ("is only lent for reading", "write `&mut self`".to_owned())
        } else if local.origin == Origin::Lent {
            (
                "is only lent for reading",
                "declare the parameter `mut T` in place of `hi T`, and change it by its fields and indices".to_owned(),
            )
        } else if let Origin::PartOf(owner) = local.origin {
            let owner = &self.local(owner).name.text;
            let help =
                format!("change `{owner}` itself, by its fields and indices; `replace` takes a value out of a place");
            ("is a hidden part of another value", help)
        } else if change == Change::Lent || !place.steps.is_empty() {
            let help = format!("declare it `mut {name}`; or, for a parameter that the caller keeps, `{name}: mut T`");
            ("is not declared `mut`", if name == "self" { "write `mut self` or `&mut self`".to_owned() } else { help })
        } else {
            ("is not declared `mut`", format!("declare it `mut {name}`"))
        };
        // One `mut` repairs every change, so only the first is reported.
        if self.unchangeable.insert(declared) {
            let message = format!("`{name}` {reason}, so {subject} cannot be {verb}");
            let error = Diagnostic::new(Code::NotMutable, place.span(), message, help);
            self.report(error.with_note(declared, format!("`{name}` is bound here")));
        }
        false
    }
}

/// Whether reading it later gives what reading it now would, if nothing else runs between.
fn is_plain(operand: &Term) -> bool {
    match &operand.kind {
        TermKind::Place(place) => place.var().is_some() && place.terms().len() == 1,
        kind => matches!(kind, TermKind::Var(_) | TermKind::Literal(_)),
    }
}
