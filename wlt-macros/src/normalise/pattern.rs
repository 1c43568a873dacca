//! Patterns and `match`.
//!
//! An arm first tests its pattern by reference, one constructor at a time, and jumps on to the next
//! arm if it does not fit. Only then does it take the value apart.

use super::count::freed_by;
use super::operator::is_sequence;
use super::{Exit, Normaliser, Source};
use crate::form::{Arm, End, Form, Label, Op, Operand, Prim, Repr, Stmt, Tag, Var};
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{self, Literal, Param, Pattern, PatternKind, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Mode, Pretype, Pseudo};

/// What patterns are matched against.
struct Subject {
    /// Several are the parts of a tuple that is written in place, and so need not be built, or of a cons.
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
        PatternKind::Range { start, end, inclusive } => {
            Tag::Range { start: start.clone(), end: end.clone(), inclusive: *inclusive }
        }
        PatternKind::At(_, inner) => tag_of(inner),
        PatternKind::Tuple(_) => Tag::Tuple,
        PatternKind::List { items, .. } if items.is_empty() => Tag::Nil,
        PatternKind::List { .. } => Tag::Cons,
        PatternKind::Construct { variant, .. } => Tag::Variant(*variant),
        PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Error(_) => Tag::Any,
    }
}

/// The arm for `[]`, if each of the others is for a head and a tail. The list is then taken apart once
/// for all of those, so that a guard or a pattern on the head comes out as an `if` inside one arm does.
fn only_nil(arms: &[term::Arm]) -> Option<&term::Arm> {
    let is_cons =
        |arm: &&term::Arm| matches!(&arm.pattern.kind, PatternKind::List { items, tail: Some(_) } if items.len() == 1);
    let others: Vec<_> = arms.iter().filter(|arm| !is_cons(arm)).collect();
    let [nil] = others[..] else { return None };
    let is_nil = matches!(&nil.pattern.kind, PatternKind::List { items, tail: None } if items.is_empty());
    (is_nil && nil.guard.is_none() && arms.len() > 1).then_some(nil)
}

impl Normaliser<'_> {
    pub(super) fn bind_params(&mut self, params: &[Param], vars: &[Var]) {
        for (param, var) in params.iter().zip(vars) {
            self.bind_one(&param.pattern, *var, param.mode != Mode::Owned);
        }
    }

    pub(super) fn bind_one(&mut self, pattern: &Pattern, var: Var, is_hidden: bool) {
        self.bind_subject(pattern, &Subject { vars: vec![var], is_spread: false, is_hidden });
    }

    pub(super) fn binding(&mut self, pattern: &Pattern, value: &Term) {
        let is_named = matches!(value.kind, TermKind::Var(_) | TermKind::Place(_));
        if matches!(pattern.kind, PatternKind::Ignore(_)) && !is_named {
            self.value(value);
            return;
        }
        let subject = self.subject(value, &[pattern]);
        self.bind_subject(pattern, &subject);
    }

    fn subject(&mut self, term: &Term, patterns: &[&Pattern]) -> Subject {
        let names_whole =
            patterns.iter().any(|pattern| matches!(pattern.kind, PatternKind::Bind(_) | PatternKind::At(..)));
        match &term.kind {
            TermKind::Var(it) if it.read == Pseudo::Hi || self.vars[self.place(it.var)].form == Form::Ref => {
                Subject { vars: vec![self.readable(term, Form::Ref)], is_spread: false, is_hidden: true }
            }
            TermKind::Place(_) => {
                Subject { vars: vec![self.readable(term, Form::Ref)], is_spread: false, is_hidden: true }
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
        let takes_all = |arm: &term::Arm| arm.guard.is_none() && !self.can_fail(&arm.pattern);
        let reached = arms.iter().position(takes_all).map_or(arms, |last| &arms[..=last]);
        let Some((_, earlier)) = reached.split_last() else { return End::Unreachable };
        if !earlier.is_empty() && earlier.iter().all(|arm| arm.guard.is_none() && self.is_shallow(&arm.pattern)) {
            let mut cases = Vec::new();
            for arm in reached {
                let body = self.block(|this| this.chosen(arm, &subject, exit));
                cases.push(Arm { tag: tag_of(&arm.pattern), body });
            }
            return End::Case(self.look_at(subject.vars[0]), cases);
        }
        if let Some(nil) = only_nil(reached).filter(|_| !subject.is_spread) {
            let conses: Vec<_> = reached.iter().filter(|arm| !std::ptr::eq(*arm, nil)).collect();
            let empty = Arm { tag: Tag::Nil, body: self.block(|this| this.chosen(nil, &subject, exit)) };
            let body = self.block(|this| {
                let vars = this.unpack(subject.vars[0], Tag::Cons, subject.is_hidden, conses[0].pattern.span);
                this.one_by_one(&conses, &Subject { vars, is_spread: true, ..subject }, exit)
            });
            return End::Case(self.look_at(subject.vars[0]), vec![empty, Arm { tag: Tag::Cons, body }]);
        }
        self.one_by_one(&Vec::from_iter(reached), &subject, exit)
    }

    fn chosen(&mut self, arm: &term::Arm, subject: &Subject, exit: Exit) -> End {
        self.bind_subject(&arm.pattern, subject);
        self.finish(&arm.body, exit)
    }

    fn one_by_one(&mut self, arms: &[&term::Arm], subject: &Subject, exit: Exit) -> End {
        let Some((last, earlier)) = arms.split_last() else { return End::Unreachable };
        // A guard that fails has had its own steps counted, and so must have those before it.
        if earlier.iter().any(|arm| arm.guard.is_some()) {
            self.flush();
        }
        for arm in earlier {
            let next = self.vars.label();
            let body = self.block(|this| {
                subject.pairs(&arm.pattern).into_iter().for_each(|(pattern, var)| this.test(pattern, var, next));
                if let Some(guard) = &arm.guard {
                    this.guard(&arm.pattern, guard, subject, next);
                }
                this.chosen(arm, subject, exit)
            });
            self.stmts.push(Stmt::Join { label: next, params: Vec::new(), body });
        }
        // The arms are exhaustive, so the last one fits whatever reaches it.
        self.chosen(last, subject, exit)
    }

    /// The guard reads the pattern's variables in the value, which is still whole.
    fn guard(&mut self, pattern: &Pattern, guard: &Term, subject: &Subject, fail: Label) {
        self.is_in_guard = true;
        subject.pairs(pattern).into_iter().for_each(|(pattern, var)| self.take_apart(pattern, var, true));
        self.is_in_guard = false;
        self.tally = Default::default();
        let holds = self.named_value(guard);
        self.free(u64::from(guard.ty.is_linear()));
        self.flush();
        self.expect(holds, Tag::Literal(Literal::Bool(true)), fail);
    }

    /// Whether the pattern's own constructor is one of several.
    fn chooses(&self, pattern: &Pattern) -> bool {
        match (&pattern.kind, &*pattern.ty.pre) {
            (PatternKind::At(..), _) => false,
            (PatternKind::Construct { .. }, Pretype::Data(id, _)) => self.program[*id].variants.len() > 1,
            _ => !matches!(tag_of(pattern), Tag::Any | Tag::Tuple),
        }
    }

    fn can_fail(&self, pattern: &Pattern) -> bool {
        self.chooses(pattern) || pattern.children().into_iter().any(|part| self.can_fail(part))
    }

    /// Whether its tag alone decides if it fits.
    fn is_shallow(&self, pattern: &Pattern) -> bool {
        if let PatternKind::At(_, inner) = &pattern.kind {
            return self.is_shallow(inner);
        }
        let has_length =
            matches!(&pattern.kind, PatternKind::List { items, tail } if items.len() != usize::from(tail.is_some()));
        !has_length && !pattern.children().into_iter().any(|part| self.can_fail(part))
    }

    fn look_at(&self, var: Var) -> Operand {
        let repr = &self.vars[var];
        match repr.form {
            Form::Value if repr.ty.scalar().is_some() => Operand::Take(var),
            _ if is_sequence(&repr.ty) => Operand::Lend(var, Form::Slice),
            _ => self.vars.read(var),
        }
    }

    /// Goes on if `var` has the tag, and else jumps to `fail`.
    fn expect(&mut self, var: Var, tag: Tag, fail: Label) {
        let label = self.vars.label();
        let arm = |tag, to| Arm { tag, body: End::Jump(to, Vec::new()).into() };
        let body = End::Case(self.look_at(var), vec![arm(tag, label), arm(Tag::Any, fail)]).into();
        self.stmts.push(Stmt::Join { label, params: Vec::new(), body });
    }

    fn test(&mut self, pattern: &Pattern, mut var: Var, fail: Label) {
        if let PatternKind::At(_, inner) = &pattern.kind {
            return self.test(inner, var, fail);
        }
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
    pub(super) fn take_apart(&mut self, pattern: &Pattern, mut var: Var, is_hidden: bool) {
        let must_consume = !is_hidden && pattern.ty.is_linear() && self.vars[var].is_moved();
        match &pattern.kind {
            PatternKind::Bind(source) => self.bind(*source, var, pattern.span),
            // A guard reads the value itself. The copy is made once the arm is taken.
            PatternKind::At(source, inner) if self.is_in_guard => {
                self.bind(*source, var, pattern.span);
                self.take_apart(inner, var, is_hidden);
            }
            PatternKind::At(source, inner) => {
                let ty = &self.program[*source].ty;
                let copy = self.define(Repr::value(ty), Op::Clone, [Operand::Lend(var, Form::Ref)], pattern.span);
                if self.program[*source].origin == Origin::Owned {
                    self.create_as(copy, ty.clone(), pattern.span);
                }
                self.bind(*source, copy, pattern.span);
                self.take_apart(inner, var, is_hidden);
            }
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
    pub(super) fn unpack(&mut self, whole: Var, tag: Tag, is_hidden: bool, span: Span) -> Vec<Var> {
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
        let is_own = !variable.ty.is_linear() && variable.origin != Origin::Lent || variable.ty.scalar().is_some();
        let is_lent = self.vars[var].is_loan() || self.vars[var].form == Form::Slot;
        if is_lent && is_own && variable.origin != Origin::Mut {
            var = self.owned(var, span);
        }
        let is_assigned = variable.mutable && (variable.origin == Origin::Owned || is_own);
        if is_assigned && matches!(self.vars[var].form, Form::Value | Form::Boxed) && !self.is_in_guard {
            let value = self.owned(var, span);
            var = self.define(Form::Slot.of(&variable.ty), Op::Alias, [Operand::Take(value)], span);
            self.vars.all[var.0].name = Some(variable.name.clone());
        }
        self.places.insert(Source::Var(source), var);
    }
}
