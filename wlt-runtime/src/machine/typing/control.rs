//! Branches, loops and jumps, and the frames of a running term.

use super::usage::{Jump, Paths, Usage};
use super::{IllTyped, Judgement, Typing, require};
use crate::machine::context::{Decomposed, Frame, Loan, Running, role_in};
use crate::machine::names::is_hole;
use crate::machine::rest::Rest;
use crate::machine::role::Role;
use wlt_core::term::{Arm, Exit, Label, Pattern, Source, Term, TermKind};
use wlt_core::types::{Class, Pretype, Pseudo, Qual, Scalar, Type};

/// What a round of a `for` binds.
#[derive(Clone, Copy)]
struct Element<'a> {
    pattern: &'a Pattern,
    /// `None` for a range.
    whole: Option<&'a Term>,
}

impl<'a> Typing<'a> {
    /// Types the focus and then each frame around it, and gives the type of the whole.
    pub(super) fn context(&mut self, term: &'a Decomposed) -> Judgement<(Usage, &'a Type)> {
        let mut usage = self.part(&term.focus, role_in(&term.frames))?;
        let mut ty = &term.focus.ty;
        for frame in term.frames.iter().rev() {
            (usage, ty) = match frame {
                Frame::Term(frame, _) => (self.around(frame, usage, ty)?, &frame.ty),
                Frame::Call(loans) => (self.end_of_call(loans, usage, ty)?, ty),
                Frame::Loop(running) => (self.running(running, usage, ty)?, &running.ty),
            };
        }
        Ok((usage, ty))
    }

    /// Around a term that only jumps, the rest is dead code, which may mention what the jump has freed.
    fn around(&mut self, frame: &'a Term, inside: Usage, ty: &Type) -> Judgement {
        let parts = frame.children();
        let position = parts.iter().position(|part| is_hole(part)).expect("a frame has a hole");
        self.same(ty, &parts[position].ty)?;
        if inside.end.is_some() || matches!(frame.kind, TermKind::Labelled { .. }) {
            self.hole = inside;
            return self.pseudo(frame);
        }
        let holds_value = parts[..position].iter().any(|part| part.read() == Pseudo::Li);
        require(inside.jumps.is_empty() || !holds_value, "a jump loses a `li` temporary")?;
        Ok(inside)
    }

    fn end_of_call(&mut self, loans: &'a [Loan], body: Usage, ty: &Type) -> Judgement {
        let mut usage = self.body(body, ty)?;
        for Loan { slot, place } in loans {
            self.same(&slot.ty, place.ty())?;
            let lost = || IllTyped("a loan is not between two slots".to_owned());
            let (slot, root) = (slot.as_use().ok_or_else(lost)?.var, place.var().ok_or_else(lost)?);
            let mut back = self.change(root)?;
            if place.ty().is_linear() {
                let given_up = Usage { end: Some(self.flip(slot)), ..self.change(slot)? };
                back = self.allowed(given_up.then(back))?;
            }
            usage = self.allowed(usage.then(back))?;
        }
        Ok(usage)
    }

    /// What is left of a round, and then the later ones.
    fn running(&mut self, running: &'a Running, round: Usage, ty: &Type) -> Judgement {
        let Running { label, body, each, .. } = running;
        self.same(ty, &Type::unit())?;
        let element = each.as_ref().map(|(pattern, rest)| match rest {
            Rest::Range(_) => Element { pattern, whole: None },
            Rest::Elements { whole, .. } => Element { pattern, whole: Some(whole) },
        });
        let whole = element.as_ref().and_then(|element| element.whole);
        let mut usage = round.catch(Exit::Continue(*label), ty);
        self.may_leave(whole, &usage)?;
        let mut source = Usage::none();
        match whole {
            Some(owned) if owned.read() == Pseudo::Li => {
                let rest = self.term(owned)?;
                usage = self.allowed(rest.then(usage))?;
            }
            Some(read) if usage.end.is_some() => source = self.pseudo(read)?,
            _ => {}
        }
        if usage.end.is_some() {
            let later = self.rounds(*label, element, source, body)?;
            usage = self.allowed(usage.then(later))?;
        }
        Ok(usage.catch(Exit::Break(*label), &running.ty))
    }

    pub(super) fn plain_loop(&mut self, label: Label, body: &'a Term, ty: &Type) -> Judgement {
        let usage = self.rounds(label, None, Usage::none(), body)?;
        Ok(usage.catch(Exit::Break(label), ty))
    }

    pub(super) fn for_loop(
        &mut self,
        label: Label,
        pattern: &'a Pattern,
        source: &'a Source,
        body: &'a Term,
    ) -> Judgement {
        let (first, whole) = match source {
            Source::Elements(whole) => (self.part(whole, Role::Read)?, Some(&**whole)),
            Source::Range(range) => {
                self.same_but_for_qualifier(&range.start.ty, &pattern.ty)?;
                self.same_but_for_qualifier(&range.end.ty, &pattern.ty)?;
                let counts = Class::INTEGER.or(Class::CHAR).includes(pattern.ty.pre.class());
                let steps = range.step.iter().all(|step| Class::INTEGER.includes(step.ty.pre.class()));
                require(counts && steps, "a range is not of integers or chars")?;
                let parts = source.terms().into_iter().map(|part| (part, Role::Operand));
                (self.sequence(parts.collect(), Usage::during)?, None)
            }
        };
        if first.end.is_none() {
            return Ok(first);
        }
        let usage = self.rounds(label, Some(Element { pattern, whole }), first, body)?;
        Ok(usage.catch(Exit::Break(label), &Type::unit()))
    }

    /// The source, and then all rounds. A `break` is still a jump.
    fn rounds(&mut self, label: Label, element: Option<Element<'a>>, source: Usage, body: &'a Term) -> Judgement {
        let whole = element.as_ref().and_then(|element| element.whole);
        let owner = source.lent.filter(|_| whole.is_some_and(|whole| whole.read() == Pseudo::Hi));
        if let Some(Element { pattern, whole }) = element {
            match whole.map_or(&*pattern.ty.pre, |whole| &*whole.ty.pre) {
                Pretype::List(of) => self.bind(pattern, of, owner)?,
                Pretype::Array(of) if of.scalar().is_none() => self.bind(pattern, of, owner)?,
                Pretype::Array(of) => self.bind_scalar(pattern, of)?,
                Pretype::Str => self.bind_scalar(pattern, &Type::new(Qual::Un, Pretype::Scalar(Scalar::Char)))?,
                _ if whole.is_none() => self.bind_scalar(pattern, &pattern.ty)?,
                _ => return Err(IllTyped("a `for` runs over what has no elements".to_owned())),
            }
        }
        let mut round = self.typed(body, &Type::unit())?;
        if let Some(Element { pattern, .. }) = element {
            round = self.unbind(pattern, round)?;
        }
        round = round.catch(Exit::Continue(label), &Type::unit());
        self.may_leave(whole, &round)?;

        // Each round that goes on reads a hidden collection again.
        let spoiled = |owner: &_| round.end.as_ref().is_some_and(|end| end.changed.contains(owner));
        if let Some(owner) = owner.filter(spoiled) {
            return Err(self.misuse((owner, "changes while a `for` reads it")));
        }
        self.allowed(round.repeated(element.is_some()).and_then(|rounds| source.then(rounds)))
    }

    fn may_leave(&self, whole: Option<&Term>, round: &Usage) -> Judgement<()> {
        let is_resource = whole.is_some_and(|whole| whole.read() == Pseudo::Li && !self.has_drop(&whole.ty));
        require(round.jumps.is_empty() || !is_resource, "a jump loses the rest of a collection")
    }

    pub(super) fn jump(&mut self, exit: Exit, value: &'a Term) -> Judgement {
        let value_usage = self.term(value)?;
        let jump = Jump { exit, ty: value.ty.clone(), paths: Paths::default() };
        self.allowed(value_usage.then(Usage { jumps: vec![jump], ..Usage::default() }))
    }

    pub(super) fn conditional(&mut self, condition: &'a Term, branches: [&'a Term; 2], ty: &Type) -> Judgement {
        require(condition.ty.scalar() == Some(Scalar::Bool), "a condition is no bool")?;
        let first = self.term(condition)?;
        if first.end.is_none() {
            return Ok(first);
        }
        let then = self.typed(branches[0], ty)?;
        let otherwise = self.typed(branches[1], ty)?;
        self.allowed(then.or(otherwise).and_then(|either| first.then(either)))
    }

    pub(super) fn case(&mut self, scrutinee: &'a Term, arms: &'a [Arm], ty: &Type) -> Judgement {
        let first = self.pseudo(scrutinee)?;
        if first.end.is_none() {
            return Ok(first);
        }
        let mut any = Usage::default();
        for Arm { pattern, guard, body } in arms {
            self.bind_to(pattern, scrutinee, &first)?;
            let test = guard.as_ref().map_or(Ok(Usage::none()), |guard| self.guard(guard))?;
            let taken = self.typed(body, ty)?;
            let arm = self.unbind(pattern, self.allowed(test.then(taken))?)?;
            any = self.allowed(any.or(arm))?;
        }
        self.allowed(first.then(any))
    }

    fn guard(&mut self, guard: &'a Term) -> Judgement {
        require(guard.ty.scalar() == Some(Scalar::Bool), "a guard is no bool")?;
        let usage = self.term(guard)?;
        let only_reads = usage.end.iter().all(|end| end.flipped.is_empty() && end.changed.is_empty());
        require(only_reads && usage.jumps.is_empty(), "a guard does more than read")?;
        Ok(usage)
    }
}
