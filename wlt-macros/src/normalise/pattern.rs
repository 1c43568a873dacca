//! Patterns and `match`.
//!
//! An arm first tests its pattern by reference, one constructor at a time, and jumps on to the next
//! arm if it does not fit. Only then does it take the value apart.

use super::count::freed_by;
use super::{Exit, Normaliser, Source};
use crate::form::{Arm, End, Form, Label, Op, Operand, Prim, Repr, Stmt, Tag, Var};
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{self, Param, Pattern, PatternKind, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo};

/// What patterns are matched against.
struct Subject {
    /// Several are the parts of a tuple that is written in place, and so need not be built.
    vars: Vec<Var>,
    is_spread: bool,
    is_hidden: bool,
}

impl Subject {
    fn pairs<'p>(&self, pattern: &'p Pattern) -> Vec<(&'p Pattern, Var)> {
        let patterns = if self.is_spread { pattern.children() } else { vec![pattern] };
        patterns.into_iter().zip(self.vars.iter().copied()).collect()
    }
}

fn tag_of(pattern: &Pattern) -> Tag {
    match &pattern.kind {
        PatternKind::Literal(literal) => Tag::Literal(literal.clone()),
        PatternKind::Range { .. } | PatternKind::At(..) => todo!(),
        PatternKind::Tuple(_) => Tag::Tuple,
        PatternKind::List { items, .. } if items.is_empty() => Tag::Nil,
        PatternKind::List { .. } => Tag::Cons,
        PatternKind::Construct { variant, .. } => Tag::Variant(*variant),
        PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Error(_) => Tag::Any,
    }
}

impl Normaliser<'_> {
    pub(super) fn bind_params(&mut self, params: &[Param], vars: &[Var]) {
        for (param, var) in params.iter().zip(vars) {
            self.bind_subject(&param.pattern, &Subject { vars: vec![*var], is_spread: false, is_hidden: param.mode != wlt_core::types::Mode::Owned });
        }
    }

    pub(super) fn binding(&mut self, pattern: &Pattern, value: &Term) {
        if matches!(pattern.kind, PatternKind::Ignore(_)) && value.as_use().is_none() {
            self.value(value);
            return;
        }
        let subject = self.subject(value, &[pattern]);
        self.bind_subject(pattern, &subject);
    }

    fn subject(&mut self, term: &Term, patterns: &[&Pattern]) -> Subject {
        let names_whole = patterns.iter().any(|pattern| matches!(pattern.kind, PatternKind::Bind(_)));
        match &term.kind {
            TermKind::Var(it) if it.read == Pseudo::Hi || self.vars[self.place(it.var)].is_loan() => {
                Subject { vars: vec![self.place(it.var)], is_spread: false, is_hidden: true }
            }
            TermKind::Tuple(parts) if !parts.is_empty() && !names_whole => {
                let vars = parts.iter().map(|part| self.named_value(part)).collect();
                self.create(1);
                Subject { vars, is_spread: true, is_hidden: false }
            }
            _ => Subject { vars: vec![self.named_value(term)], is_spread: false, is_hidden: false },
        }
    }

    pub(super) fn case(&mut self, scrutinee: &Term, arms: &[term::Arm], exit: Exit) -> End {
        let patterns: Vec<_> = arms.iter().map(|arm| &arm.pattern).collect();
        let subject = self.subject(scrutinee, &patterns);
        let chosen = |this: &mut Self, arm: &term::Arm| {
            this.bind_subject(&arm.pattern, &subject);
            this.finish(&arm.body, exit)
        };
        let reached = patterns.iter().position(|it| !self.can_fail(it)).map_or(arms, |last| &arms[..=last]);
        let Some((last, earlier)) = reached.split_last() else { return End::Unreachable };
        if !earlier.is_empty() && earlier.iter().all(|arm| self.is_shallow(&arm.pattern)) {
            let mut cases = Vec::new();
            for arm in reached {
                cases.push(Arm { tag: tag_of(&arm.pattern), body: self.block(|this| chosen(this, arm)) });
            }
            return End::Case(self.look_at(subject.vars[0]), cases);
        }
        for arm in earlier {
            let next = self.vars.label();
            let body = self.block(|this| {
                subject.pairs(&arm.pattern).into_iter().for_each(|(pattern, var)| this.test(pattern, var, next));
                chosen(this, arm)
            });
            self.stmts.push(Stmt::Join { label: next, params: Vec::new(), body });
        }
        // The arms are exhaustive, so the last one fits whatever reaches it.
        chosen(self, last)
    }

    /// Whether the pattern's own constructor is one of several.
    fn chooses(&self, pattern: &Pattern) -> bool {
        match (&pattern.kind, &*pattern.ty.pre) {
            (PatternKind::Construct { .. }, Pretype::Data(id, _)) => self.program[*id].variants.len() > 1,
            _ => !matches!(tag_of(pattern), Tag::Any | Tag::Tuple),
        }
    }

    fn can_fail(&self, pattern: &Pattern) -> bool {
        self.chooses(pattern) || pattern.children().into_iter().any(|part| self.can_fail(part))
    }

    /// Whether its tag alone decides if it fits.
    fn is_shallow(&self, pattern: &Pattern) -> bool {
        let has_length =
            matches!(&pattern.kind, PatternKind::List { items, tail } if items.len() != usize::from(tail.is_some()));
        !has_length && !pattern.children().into_iter().any(|part| self.can_fail(part))
    }

    fn look_at(&self, var: Var) -> Operand {
        let repr = &self.vars[var];
        if repr.form == Form::Value && repr.ty.scalar().is_some() { Operand::Take(var) } else { self.vars.read(var) }
    }

    /// Goes on if `var` has the tag, and else jumps to `fail`.
    fn expect(&mut self, var: Var, tag: Tag, fail: Label) {
        let label = self.vars.label();
        let arm = |tag, to| Arm { tag, body: End::Jump(to, Vec::new()).into() };
        let body = End::Case(self.look_at(var), vec![arm(tag, label), arm(Tag::Any, fail)]).into();
        self.stmts.push(Stmt::Join { label, params: Vec::new(), body });
    }

    fn test(&mut self, pattern: &Pattern, mut var: Var, fail: Label) {
        if let PatternKind::List { items, tail } = &pattern.kind {
            for item in items {
                self.expect(var, Tag::Cons, fail);
                let parts = self.unpack(var, Tag::Cons, true, pattern.span);
                self.test(item, parts[0], fail);
                var = parts[1];
            }
            return match tail {
                Some(tail) => self.test(tail, var, fail),
                None => self.expect(var, Tag::Nil, fail),
            };
        }
        if self.chooses(pattern) {
            self.expect(var, tag_of(pattern), fail);
        }
        let children = pattern.children();
        if children.iter().any(|part| self.can_fail(part)) {
            let parts = self.unpack(var, tag_of(pattern), true, pattern.span);
            children.into_iter().zip(parts).for_each(|(child, part)| self.test(child, part, fail));
        }
    }

    fn bind_subject(&mut self, pattern: &Pattern, subject: &Subject) {
        if !subject.is_hidden {
            self.free(freed_by(pattern));
        }
        for (pattern, var) in subject.pairs(pattern) {
            self.take_apart(pattern, var, subject.is_hidden);
        }
    }

    /// Binds the variables of a pattern that is known to fit.
    fn take_apart(&mut self, pattern: &Pattern, mut var: Var, is_hidden: bool) {
        let must_consume = !is_hidden && pattern.ty.is_linear() && self.vars[var].is_moved();
        match &pattern.kind {
            PatternKind::Bind(source) => self.bind(*source, var, pattern.span),
            _ if !must_consume && pattern.variables().is_empty() => {}
            PatternKind::List { items, tail } => {
                for item in items {
                    let parts = self.unpack(var, Tag::Cons, is_hidden, pattern.span);
                    self.take_apart(item, parts[0], is_hidden);
                    var = parts[1];
                }
                match tail {
                    Some(tail) => self.take_apart(tail, var, is_hidden),
                    None if must_consume => drop(self.unpack(var, Tag::Nil, false, pattern.span)),
                    None => {}
                }
            }
            _ => {
                let parts = self.unpack(var, tag_of(pattern), is_hidden, pattern.span);
                for (child, part) in pattern.children().into_iter().zip(parts) {
                    self.take_apart(child, part, is_hidden);
                }
            }
        }
    }

    /// The fields of `whole`. Of a hidden one, numbers are copied and the others are lent. Of an
    /// owned one, `li` boxes are opened.
    fn unpack(&mut self, whole: Var, tag: Tag, is_hidden: bool, span: Span) -> Vec<Var> {
        let mut fields = self.layout.fields(self.program, &self.vars[whole].ty, &tag);
        let operand = if is_hidden { self.vars.read(whole) } else { Operand::Take(self.owned(whole, span)) };
        if is_hidden {
            for field in &mut fields {
                field.form = if field.ty.scalar().is_some() { Form::Value } else { Form::Ref };
            }
            if tag == Tag::Cons {
                fields[1].form = Form::of_loan(&fields[1].ty);
            }
        }
        let mut parts: Vec<_> = fields.into_iter().map(|field| self.vars.add(field)).collect();
        self.stmts.push(Stmt::new(parts.clone(), Op::Unpack(tag), [operand], span));
        for part in &mut parts {
            let Repr { form, ty } = self.vars[*part].clone();
            if form == Form::Boxed && ty.is_linear() {
                let (value, spare) = (self.vars.add(Repr::value(&ty)), self.vars.add(Form::Spare.of(&ty)));
                self.stmts.push(Stmt::new([value, spare], Prim::Open, [Operand::Take(*part)], span));
                *part = value;
            }
        }
        parts
    }

    /// An `un` part may outlive its owner, and so is cloned unless the caller is the owner.
    fn bind(&mut self, source: VarId, mut var: Var, span: Span) {
        let variable = &self.program[source];
        if self.vars.all[var.0].name.is_none() && !variable.name.text.is_empty() {
            self.vars.all[var.0].name = Some(variable.name.clone());
        }
        let may_outlive = !variable.ty.is_linear() && variable.origin != Origin::Lent;
        if self.vars[var].is_loan() && (may_outlive || variable.ty.scalar().is_some()) {
            var = self.owned(var, span);
        }
        self.places.insert(Source::Var(source), var);
    }
}
