//! Variables that change, places, and the arguments that are lent from them.
//!
//! An assigned variable is a *slot*. Its value is loaded in its turn, so every other variable of the
//! normal form keeps one value, and no pass has to think of time.

use super::Normaliser;
use crate::form::{Form, Op, Operand, Prim, Repr, Step, Stmt, Var};
use crate::layout::is_copy;
use wlt_core::program::VarId;
use wlt_core::term::{Literal, Place, StepKind, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo, Type};

/// A place whose indices have been evaluated.
pub struct Located {
    root: Var,
    steps: Vec<Step>,
    indices: Vec<Operand>,
    /// Of the root, and then of the part that each step leads to.
    types: Vec<Type>,
    span: Span,
}

impl Located {
    fn ty(&self) -> &Type {
        &self.types[self.steps.len()]
    }

    /// The root, with the field of it that the place goes on through.
    fn passage(&self) -> Option<(Var, usize)> {
        match self.steps[..] {
            [Step::Field(position), _, ..] => Some((self.root, position)),
            _ => None,
        }
    }
}

/// An argument that has been evaluated, but may not be borrowed until the later ones have been.
enum Argument {
    Ready(Operand),
    Lent(Located, Form),
}

/// The text of a literal, which can be lent without being made.
pub fn text_of(term: &Term) -> Option<&Literal> {
    match &term.kind {
        TermKind::Literal(text @ (Literal::Str(_) | Literal::Bytes(_))) => Some(text),
        _ => None,
    }
}

/// Whether the term may assign the variable or lend it `mut`.
fn may_change(term: &Term, var: VarId) -> bool {
    let mut found = false;
    term.walk(&mut |inner| {
        if let TermKind::Place(place) | TermKind::Assign { place, .. } = &inner.kind {
            found |= place.var() == Some(var);
        }
    });
    found
}

impl Normaliser<'_> {
    pub(super) fn locate(&mut self, place: &Place) -> Located {
        let root = match place.var() {
            Some(var) => self.place(var),
            None => self.readable(&place.root, Form::Slice),
        };
        let types = [&place.root.ty].into_iter().chain(place.steps.iter().map(|step| &step.ty)).cloned().collect();
        let mut located = Located { root, steps: Vec::new(), indices: Vec::new(), types, span: place.span() };
        let mut freed = 0;
        for step in &place.steps {
            located.steps.push(match &step.kind {
                StepKind::Field(position) => Step::Field(*position),
                StepKind::Index(index) => {
                    located.indices.push(self.value(index));
                    freed += u64::from(index.read() == Pseudo::Li);
                    Step::Index(Span { first: step.span.last, ..step.span })
                }
            });
        }
        self.free(freed);
        located
    }

    /// The part that so many of the steps lead to: a copy of it, a `Ref` or a `Mut`.
    fn follow(&mut self, place: &Located, count: usize, form: Form) -> Var {
        let steps = place.steps[..count].to_vec();
        let indices = &place.indices[..steps.iter().filter(|step| matches!(step, Step::Index(_))).count()];
        let root = Operand::Lend(place.root, if form == Form::Mut { Form::Mut } else { Form::Ref });
        self.define(form.of(&place.types[count]), Op::Place(steps), [&[root], indices].concat(), place.span)
    }

    /// A variable through which the place can be read.
    pub(super) fn read_place(&mut self, place: &Located) -> Var {
        self.follow(place, place.steps.len(), if is_copy(place.ty()) { Form::Value } else { Form::Ref })
    }

    fn lend_place(&mut self, place: &Located) -> Operand {
        Operand::Lend(self.follow(place, place.steps.len(), Form::Mut), Form::Mut)
    }

    /// An element of an array that is only read.
    pub(super) fn element(&mut self, array: Var, index: Operand, at: Span) -> Var {
        let whole = self.vars[array].ty.clone();
        let types = vec![whole.clone(), whole.element().cloned().unwrap_or_else(Type::error)];
        self.read_place(&Located { root: array, steps: vec![Step::Index(at)], indices: vec![index], types, span: at })
    }

    /// Changing a part of an `un` value means making a new one.
    fn count_copies(&mut self, place: &Located) {
        for count in (0..place.steps.len()).filter(|count| !place.types[*count].is_linear()) {
            if matches!(*place.types[count].pre, Pretype::Array(_)) {
                let array = self.follow(place, count, Form::Ref);
                self.create_own(array, place.span);
            } else {
                self.create(1);
            }
        }
    }

    pub(super) fn assign(&mut self, place: &Place, value: &Term) {
        let operand = self.value(value);
        let place = self.locate(place);
        if place.steps.is_empty() && self.vars[place.root].form == Form::Slot {
            let slot = Operand::Lend(place.root, Form::Slot);
            return self.stmts.push(Stmt::new([], Op::Assign, [slot, operand], place.span));
        }
        if matches!(place.steps.last(), Some(Step::Index(_))) && place.ty().scalar().is_some() {
            self.free(u64::from(value.read() == Pseudo::Li));
        } else if !self.free_if_fixed(place.ty()) {
            let old = self.read_place(&place);
            self.free_all(old, place.span);
        }
        self.count_copies(&place);
        let target = self.lend_place(&place);
        self.stmts.push(Stmt::new([], Prim::Write, [target, operand], place.span));
    }

    /// Evaluates the terms from left to right, to be given in these forms to one call or operator.
    /// `last` is one more value. A place that is changed is lent only after them all.
    pub(super) fn arguments(&mut self, terms: &[Term], forms: &[Form], last: Option<&Term>) -> Vec<Operand> {
        let mut arguments = Vec::new();
        for (position, (term, &form)) in terms.iter().zip(forms).enumerate() {
            let root = match &term.kind {
                TermKind::Place(place) => place.var(),
                _ => term.as_use().map(|mention| mention.var),
            };
            let lent_before = terms[..position].iter().zip(forms).filter(|(_, form)| **form == Form::Mut);
            let mut later = terms[position + 1..].iter().chain(last).chain(lent_before.map(|(term, _)| term));
            let is_changed_later = form != Form::Value
                && root.is_some_and(|var| self.program[var].mutable && later.any(|other| may_change(other, var)));
            arguments.push(match (&term.kind, form) {
                (_, Form::Value) => Argument::Ready(self.value(term)),
                (TermKind::Place(place), Form::Mut) => Argument::Lent(self.locate(place), form),
                _ if is_changed_later && (!term.ty.is_linear() || is_copy(&term.ty)) => {
                    Argument::Ready(Operand::Lend(self.named_value(term), form))
                }
                (TermKind::Place(place), _) if is_changed_later => Argument::Lent(self.locate(place), form),
                _ => Argument::Ready(Operand::Lend(self.readable(term, form), form)),
            });
        }
        arguments.extend(last.map(|term| Argument::Ready(self.value(term))));
        for argument in &arguments {
            if let Argument::Lent(place, Form::Mut) = argument {
                self.count_copies(place);
            }
        }
        self.enter_shared_fields(&mut arguments);
        let lend = |argument| match argument {
            Argument::Ready(operand) => operand,
            Argument::Lent(place, Form::Mut) => self.lend_place(&place),
            Argument::Lent(place, form) => Operand::Lend(self.read_place(&place), form),
        };
        arguments.into_iter().map(lend).collect()
    }

    /// Borrows only once each field that a changed place and another go through. It may be in a box of
    /// the runtime's, and Rust would not see that two loans through that are disjoint.
    fn enter_shared_fields(&mut self, arguments: &mut [Argument]) {
        let passage = |argument: &Argument| match argument {
            Argument::Lent(place, _) => place.passage(),
            Argument::Ready(_) => None,
        };
        for position in 0..arguments.len() {
            while let Argument::Lent(changed, Form::Mut) = &arguments[position]
                && let shared @ Some(_) = changed.passage()
                && arguments.iter().filter(|other| passage(other) == shared).count() > 1
            {
                let field = self.follow(changed, 1, Form::Mut);
                for argument in arguments.iter_mut() {
                    if let Argument::Lent(place, _) = argument
                        && place.passage() == shared
                    {
                        place.root = field;
                        place.steps.remove(0);
                        place.types.remove(0);
                    }
                }
            }
        }
    }

    /// A variable from which the term's value can be lent in this form. It owns the value only if
    /// the term gives that away.
    pub(super) fn readable(&mut self, term: &Term, form: Form) -> Var {
        match (&term.kind, text_of(term)) {
            (TermKind::Var(mention), _) if mention.read != Pseudo::Li && !is_copy(&term.ty) => self.place(mention.var),
            (TermKind::Place(place), _) => {
                let place = self.locate(place);
                self.read_place(&place)
            }
            (_, Some(text)) if form == Form::Slice => {
                self.define(Form::Slice.of(&term.ty), Op::Text(text.clone()), [], term.span)
            }
            (_, Some(text)) => self.new_text(text, &term.ty, term.span),
            (TermKind::Var(mention), _) if self.vars[self.place(mention.var)].form == Form::Ref => {
                self.place(mention.var)
            }
            _ => self.named_value(term),
        }
    }

    /// The value that a variable holds or refers to.
    pub(super) fn owned(&mut self, var: Var, span: Span) -> Var {
        let Repr { form, ty } = self.vars[var].clone();
        let value = Repr::value(&ty);
        match form {
            Form::Value => var,
            Form::Boxed => self.define(value, Prim::Unshare, [Operand::Take(var)], span),
            Form::Slot if !self.vars[var].is_disposable() => self.define(value, Op::Alias, [Operand::Take(var)], span),
            // A call may change it, so this is a statement that no pass moves.
            Form::Mut => {
                let whole = Located { root: var, steps: Vec::new(), indices: Vec::new(), types: vec![ty], span };
                let read = self.read_place(&whole);
                self.owned(read, span)
            }
            _ => self.define(value, Op::Clone, [Operand::Lend(var, Form::Ref)], span),
        }
    }
}
