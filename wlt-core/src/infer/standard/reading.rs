//! Where Rust takes `&self`: a variable is only read, and a temporary is named, read, and then dropped.

use super::{Call, block, discard};
use crate::ast::{self, Expr};
use crate::infer::branch::Cases;
use crate::infer::{Arg, Arm, Body, Let, Pattern, Place, Term, TermKind, Ty, Why};
use crate::term::{Ignored, MatchForm, PatternKind};
use crate::token::Span;
use crate::types::{Pseudo, Scalar};

impl<'a> Body<'a> {
    /// Marks a variable `hi`, unless it turns out `un`.
    pub(super) fn mark_read(&mut self, term: &mut Term) {
        if let TermKind::Var(mention) = &mut term.kind
            && mention.mark.is_none()
            && !self.is_splice(mention.var)
        {
            mention.mark = Some(Pseudo::Hi);
            self.unwritten_marks.insert((mention.var, term.span));
        }
    }

    /// Evaluates all that the place needs, and gives a term that only reads it. What it had to name joins `named`.
    pub(super) fn read_later(&mut self, mut place: Place, lets: &mut Vec<Let>, named: &mut Vec<Term>) -> Term {
        if place.var().is_none_or(|var| self.is_splice(var)) {
            let root = std::mem::replace(&mut *place.root, self.unit(Span::default()));
            *place.root = self.name_value("whole", root, lets);
            named.push((*place.root).clone());
        }
        self.mark_read(&mut place.root);
        for index in place.terms_mut().into_iter().skip(1) {
            if !matches!(index.kind, TermKind::Literal(_)) {
                self.name_copy("index", index, lets);
                named.push(index.clone());
            }
        }
        let ty = *place.ty();
        let mut term = self.only_read(Arg::Typed(place), ty, Why::Context, lets);
        if !matches!(term.kind, TermKind::Var(_) | TermKind::Place(_)) {
            term = self.name_value("element", term, lets);
            named.push(term.clone());
            self.mark_read(&mut term);
        }
        term
    }

    /// `match hidden { name => inside }`, since no `let` of a strict block can name what is hidden.
    pub(super) fn holding(&mut self, hint: &str, hidden: Term, inside: impl FnOnce(&mut Self, Term) -> Term) -> Term {
        let origin = self.origin_of_parts(&hidden);
        let (pattern, mention) = self.temporary(hint, hidden.ty, origin, hidden.span);
        let body = inside(self, mention);
        let (ty, span) = (body.ty, body.span);
        let arms = vec![Arm { pattern, guard: None, body }];
        Cases { origin, ty: hidden.ty, scrutinee: hidden, arms }.finish(MatchForm::Method, ty, span)
    }

    /// `{ let value = result; let _ = named; value }`
    pub(super) fn then_discard(&mut self, result: Term, named: Vec<Term>, at: Span) -> Term {
        if named.is_empty() {
            return result;
        }
        let mut lets = Vec::new();
        let value = self.name_value("value", result, &mut lets);
        lets.extend(named.into_iter().map(|term| discard(term, at)));
        block(lets, value)
    }

    /// `match hi place { ... => true, _ => false }`, where `add_arms` writes the arms that give `true`.
    fn test(
        &mut self,
        place: Place,
        at: Span,
        span: Span,
        lets: &mut Vec<Let>,
        add_arms: impl FnOnce(&mut Self, &mut Cases, Term),
    ) -> Term {
        let mut named = Vec::new();
        let scrutinee = self.read_later(place, lets, &mut named);
        let origin = self.origin_of_parts(&scrutinee);
        let mut cases = Cases { origin, ty: scrutinee.ty, scrutinee, arms: Vec::new() };
        let ty = self.scalar(Scalar::Bool);
        let fits = Term { ty, ..self.truth(true, at) };
        add_arms(self, &mut cases, fits);
        let pattern = Pattern { kind: PatternKind::Ignore(Ignored::Underscore), ty: cases.ty, span: at };
        cases.arms.push(Arm { pattern, guard: None, body: Term { ty, ..self.truth(false, at) } });
        self.then_discard(cases.finish(MatchForm::Method, ty, span), named, at)
    }

    /// Whether the place fits a pattern that binds nothing.
    pub(super) fn fits_pattern(
        &mut self,
        place: Place,
        kind: PatternKind<Ty>,
        call: Call,
        lets: &mut Vec<Let>,
    ) -> Term {
        let at = call.name.span;
        self.test(place, at, call.span, lets, |_, cases, body| {
            cases.arms.push(Arm { pattern: Pattern { kind, ty: cases.ty, span: at }, guard: None, body });
        })
    }

    /// `matches!(value, pattern if guard)`
    pub(in crate::infer) fn matches(
        &mut self,
        value: &'a Expr,
        pattern: &ast::Pattern,
        guard: Option<&'a Expr>,
        span: Span,
    ) -> Term {
        self.with_lets(|this, lets| {
            let place = this.place(value, lets);
            this.test(place, Span::at(span.first as usize), span, lets, |this, cases, body| {
                this.add_arms(cases, pattern, guard, |_| body.clone());
            })
        })
    }
}
