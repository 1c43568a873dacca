//! `if`, `if let` and `match`.
//!
//! `if let` becomes a `match` whose last arm is `Ignored::Unmatched`, which is spelled out once the
//! types are known.

use super::{Arg, Arm, Body, Let, Pattern, Term, TermKind, Ty, Why};
use crate::ast::{self, Expr, ExprKind};
use crate::format::Sink;
use crate::limits;
use crate::program::Origin;
use crate::term::{IfForm, Ignored, MatchForm, PatternKind};
use crate::token::Span;
use crate::types::Scalar;

/// A value that patterns take apart, with the arms so far.
pub struct Cases {
    pub scrutinee: Term,
    /// The type for the patterns.
    pub ty: Ty,
    /// Of the variables that they bind.
    pub origin: Origin,
    pub arms: Vec<Arm>,
}

impl Cases {
    /// Adds the arm for all that the pattern at `span` leaves unmatched.
    pub fn otherwise(&mut self, body: Term, span: Span) {
        let pattern = Pattern { kind: PatternKind::Ignore(Ignored::Unmatched), ty: self.ty, span };
        self.arms.push(Arm { pattern, guard: None, body });
    }

    pub fn finish(self, written: MatchForm, ty: Ty, span: Span) -> Term {
        Term { kind: TermKind::Match { scrutinee: Box::new(self.scrutinee), arms: self.arms, written }, ty, span }
    }
}

impl<'a> Body<'a> {
    pub(super) fn condition(&mut self, condition: &'a Expr) -> Term {
        let boolean = self.scalar(Scalar::Bool);
        self.check(condition, boolean, Why::Condition)
    }

    pub(super) fn conditional(
        &mut self,
        condition: &'a Expr,
        [then, otherwise]: [&'a Expr; 2],
        written: IfForm,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let condition = Box::new(self.condition(condition));
        let (ty, first, second) = match written {
            IfForm::IfElse => (expected, why, self.after_branch(expected, why, then)),
            IfForm::NoElse | IfForm::While | IfForm::Assert => (self.unit_type(), Why::NoElse, Why::NoElse),
            IfForm::And | IfForm::Or => {
                let ty = self.scalar(Scalar::Bool);
                self.anticipate(ty, expected, why);
                (ty, Why::Condition, Why::Condition)
            }
        };
        let then = Box::new(self.check(then, ty, first));
        let otherwise = Box::new(self.check(otherwise, ty, second));
        if written == IfForm::NoElse && then.result().is_error() {
            return self.broken(vec![*condition, *then], expected, span);
        }
        Term { kind: TermKind::If { condition, then, otherwise, written }, ty, span }
    }

    pub(super) fn if_let(
        &mut self,
        pattern: &ast::Pattern,
        scrutinee: &'a Expr,
        (then, otherwise): (&'a Expr, Option<&'a Expr>),
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let (ty, why) = if otherwise.is_some() { (expected, why) } else { (self.unit_type(), Why::NoElse) };
        let later = self.after_branch(ty, why, then);
        self.with_lets(|this, lets| {
            let mut cases = this.cases_of(scrutinee, lets);
            this.add_arms(&mut cases, pattern, None, |this| this.check(then, ty, why));
            let is_reported = otherwise.is_none() && cases.arms[0].body.result().is_error();
            let failure = match otherwise {
                Some(otherwise) => this.check(otherwise, ty, later),
                None => this.unit(Span::at(span.first as usize)),
            };
            cases.otherwise(failure, pattern.span);
            let term = cases.finish(MatchForm::IfLet, ty, span);
            if is_reported { this.broken(vec![term], expected, span) } else { term }
        })
    }

    /// Why the branches after `first` must have the type: if nothing else says, it does.
    fn after_branch(&self, expected: Ty, why: Why<'a>, mut first: &Expr) -> Why<'a> {
        while let ExprKind::Block { result, .. } = &first.kind {
            first = result;
        }
        let is_exit = matches!(
            first.kind,
            ExprKind::Return(_) | ExprKind::Break(..) | ExprKind::Continue(_) | ExprKind::Format(Sink::Panic, _)
        );
        if self.table.is_open(expected) && !is_exit { Why::Branch(first.span) } else { why }
    }

    pub(super) fn match_expr(
        &mut self,
        scrutinee: &'a Expr,
        written: &'a [ast::Arm],
        ty: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        self.with_lets(|this, lets| {
            let mut cases = this.cases_of(scrutinee, lets);
            let later = written.first().map_or(why, |first| this.after_branch(ty, why, &first.body));
            for (index, arm) in written.iter().enumerate() {
                let why = if index == 0 { why } else { later };
                this.add_arms(&mut cases, &arm.pattern, arm.guard.as_ref(), |this| this.check(&arm.body, ty, why));
            }
            cases.finish(MatchForm::Match, ty, span)
        })
    }

    pub(super) fn cases_of(&mut self, scrutinee: &'a Expr, lets: &mut Vec<Let>) -> Cases {
        let ty = self.fresh();
        self.cases(scrutinee, ty, Why::Context, lets)
    }

    pub(super) fn cases(&mut self, scrutinee: &'a Expr, ty: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Cases {
        let scrutinee = self.readable(Arg::Written(scrutinee), ty, why, lets);
        Cases { origin: self.origin_of_parts(&scrutinee), scrutinee, ty, arms: Vec::new() }
    }

    /// One arm for each alternative of the pattern.
    pub(super) fn add_arms(
        &mut self,
        cases: &mut Cases,
        pattern: &ast::Pattern,
        guard: Option<&'a Expr>,
        mut body: impl FnMut(&mut Self) -> Term,
    ) {
        let outer = self.copies;
        let alternatives = self.alternatives(pattern, limits::ALTERNATIVES / outer);
        self.copies *= alternatives.len();
        for pattern in alternatives {
            let arm = self.scoped(|this| {
                let pattern = this.whole_pattern(&pattern, cases.ty, cases.origin);
                let guard = guard.map(|guard| this.guard(guard));
                Arm { pattern, guard, body: body(this) }
            });
            cases.arms.push(arm);
        }
        self.copies = outer;
    }
}
