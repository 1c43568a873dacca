//! Loops, and the jumps that leave them.

use super::place::text_of;
use super::{Exit, Normaliser};
use crate::form::{Arm, End, Event, Form, Label, Measure, Op, Operand, Prim, Repr, Stmt, Tag, Tally, Var};
use wlt_core::program::Origin;
use wlt_core::term::{self, Literal, Pattern, PatternKind, Range, Source, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo, Type};

/// A loop or a labelled body around the current term.
pub struct Scope {
    written: term::Label,
    after: Label,
    /// The jump that starts its next round.
    next: End,
    rest: Rest,
}

/// What a `for` still owns during a round, and so must free if a jump leaves it.
#[derive(Clone, Copy)]
enum Rest {
    Nothing,
    List(Var),
    Array { drain: Var },
    Text { chars: Var, text: Var },
}

/// A `for`, but for its source.
struct Rounds<'t> {
    written: term::Label,
    after: Label,
    pattern: &'t Pattern,
    body: &'t Term,
    span: Span,
}

impl Normaliser<'_> {
    /// A body after which there is a value, from the jumps to the label that it is given.
    pub(super) fn joined(&mut self, ty: &Type, body: impl FnOnce(&mut Self, Label) -> End) -> Var {
        let (label, result) = (self.vars.label(), self.vars.add(Repr::value(ty)));
        let body = self.block(|this| body(this, label));
        self.tally = Tally::default();
        self.stmts.push(Stmt::Join { label, params: vec![result], body });
        result
    }

    fn scoped(&mut self, scope: Scope, body: &Term, exit: Exit) -> End {
        self.scopes.push(scope);
        let end = self.finish(body, exit);
        self.scopes.pop();
        end
    }

    pub(super) fn labelled(&mut self, written: term::Label, body: &Term, after: Label) -> End {
        self.scoped(Scope { written, after, next: End::Unreachable, rest: Rest::Nothing }, body, Exit::Jump(after))
    }

    fn repeat(&mut self, params: Vec<Var>, args: Vec<Operand>, round: impl FnOnce(&mut Self, Label) -> End) -> End {
        self.flush();
        let label = self.vars.label();
        End::Loop { label, params, args, body: Box::new(self.block(|this| round(this, label))) }
    }

    fn round(&mut self, scope: Scope, body: &Term) -> End {
        self.scoped(scope, body, Exit::Round(self.scopes.len()))
    }

    pub(super) fn endless(&mut self, written: term::Label, body: &Term, after: Label) -> End {
        self.repeat(Vec::new(), Vec::new(), |this, label| {
            this.round(Scope { written, after, next: End::Jump(label, Vec::new()), rest: Rest::Nothing }, body)
        })
    }

    /// Ends a block with a value.
    pub(super) fn leave(&mut self, value: Operand, exit: Exit) -> End {
        self.flush();
        match exit {
            Exit::Return => End::Return(value),
            Exit::Jump(label) => End::Jump(label, vec![value]),
            Exit::Round(scope) => self.scopes[scope].next.clone(),
        }
    }

    pub(super) fn jump(&mut self, exit: term::Exit, value: &Term) -> End {
        let position = |label| self.scopes.iter().rposition(|scope| scope.written == label).unwrap_or_default();
        let (first_left, exit) = match exit {
            term::Exit::Return => (0, Exit::Return),
            term::Exit::Break(label) => (position(label), Exit::Jump(self.scopes[position(label)].after)),
            term::Exit::Continue(label) => (position(label) + 1, Exit::Round(position(label))),
        };
        let rests: Vec<_> = self.scopes[first_left..].iter().rev().map(|scope| scope.rest).collect();
        if rests.iter().all(|rest| matches!(rest, Rest::Nothing)) {
            return self.finish(value, exit);
        }
        let result = self.value(value);
        rests.into_iter().for_each(|rest| self.free_rest(rest, value.span));
        self.leave(result, exit)
    }

    fn free_rest(&mut self, rest: Rest, span: Span) {
        let (iterator, owner) = match rest {
            Rest::Nothing => return,
            Rest::List(list) => return self.discard(list, span),
            Rest::Array { drain } => (drain, drain),
            Rest::Text { chars, text } => (chars, text),
        };
        let Repr { form, ty } = self.vars[iterator].clone();
        let prim = if form == Form::Drain { Prim::RestOfArray } else { Prim::RestOfText };
        let left = self.define(Form::Slice.of(&ty), prim, [Operand::Lend(iterator, form)], span);
        self.free_all(left, span);
        self.drop(owner, span);
    }

    pub(super) fn for_each(&mut self, term: &Term, after: Label) -> End {
        let TermKind::For { label: written, pattern, source, body } = &term.kind else { unreachable!("it is a `for`") };
        let rounds = Rounds { written: *written, after, pattern, body, span: term.span };
        match source {
            Source::Range(range) => self.over_range(&rounds, range),
            Source::Elements(whole) if Form::of_loan(&whole.ty) == Form::View => self.over_list(&rounds, whole),
            Source::Elements(whole) if whole.read() != Pseudo::Li || text_of(whole).is_some() => {
                self.over_lent(&rounds, whole)
            }
            Source::Elements(whole) => self.over_owned(&rounds, whole),
        }
    }

    /// `bind` is given each item that the iterator yields.
    fn iterate(
        &mut self,
        rounds: &Rounds,
        iterator: Var,
        item: Repr,
        rest: Rest,
        bind: impl FnOnce(&mut Self, Var),
    ) -> End {
        let Rounds { written, after, span, .. } = *rounds;
        self.repeat(Vec::new(), Vec::new(), |this, label| {
            let next = this.define(Form::Next.of(&item.ty), Op::Next, [Operand::Lend(iterator, Form::Mut)], span);
            let round = this.block(|this| {
                let item = this.define(item, Op::Item, [Operand::Take(next)], span);
                bind(this, item);
                this.round(Scope { written, after, next: End::Jump(label, Vec::new()), rest }, rounds.body)
            });
            let end = this.block(|this| {
                if let Rest::Array { drain: owner } | Rest::Text { text: owner, .. } = rest {
                    this.drop(owner, span);
                }
                End::Jump(after, vec![Operand::Unit])
            });
            let arms =
                vec![Arm { tag: Tag::Literal(Literal::Bool(true)), body: round }, Arm { tag: Tag::Any, body: end }];
            End::Case(Operand::Lend(next, Form::Next), arms)
        })
    }

    /// A number that was no cell becomes one, if the pattern is to own it.
    fn bind_number(&mut self, pattern: &Pattern, number: Var) {
        let is_cell = match pattern.kind {
            PatternKind::Bind(var) => self.program[var].origin == Origin::Owned || !pattern.ty.is_linear(),
            PatternKind::Ignore(_) => false,
            _ => true,
        };
        self.create(u64::from(is_cell));
        self.bind_one(pattern, number, false);
    }

    fn over_range(&mut self, rounds: &Rounds, range: &Range) -> End {
        let terms: Vec<_> = [&range.start, &range.end].into_iter().chain(&range.step).collect();
        let operands: Vec<_> = terms.iter().map(|term| self.value(term)).collect();
        self.free(terms.iter().filter(|term| term.read() == Pseudo::Li).count() as u64);
        let op = Op::Range { inclusive: range.inclusive, direction: range.direction };
        let at = range.step.as_ref().map_or(rounds.span, |step| step.span);
        let numbers = self.define(Form::Iter.of(&range.start.ty), op, operands, at);
        let item = Repr::value(&rounds.pattern.ty);
        self.iterate(rounds, numbers, item, Rest::Nothing, |this, number| this.bind_number(rounds.pattern, number))
    }

    /// The loop has its own copy of an `un` collection, since the body may assign the variable.
    fn over_lent(&mut self, rounds: &Rounds, whole: &Term) -> End {
        let is_list = matches!(*whole.ty.pre, Pretype::List(_));
        let form = if is_list { Form::Ref } else { Form::Slice };
        let is_lent = whole.ty.is_linear() || text_of(whole).is_some();
        let source = if is_lent { self.readable(whole, form) } else { self.named_value(whole) };
        let elements = self.define(Form::Iter.of(&whole.ty), Op::Elements, [Operand::Lend(source, form)], rounds.span);
        let (pattern, is_text) = (rounds.pattern, *whole.ty.pre == Pretype::Str);
        let item = if is_text { Form::Value } else { Form::Ref }.of(&pattern.ty);
        self.iterate(rounds, elements, item, Rest::Nothing, |this, item| {
            if is_list || pattern.ty.scalar().is_none() {
                return this.bind_one(pattern, item, true);
            }
            let number = this.owned(item, rounds.span);
            this.bind_number(pattern, number);
        })
    }

    fn over_owned(&mut self, rounds: &Rounds, whole: &Term) -> End {
        let (owner, pattern, span) = (self.named_value(whole), rounds.pattern, rounds.span);
        let item = Repr::value(&pattern.ty);
        if *whole.ty.pre == Pretype::Str {
            let chars = self.define(Form::Iter.of(&whole.ty), Op::Elements, [Operand::Lend(owner, Form::Slice)], span);
            return self.iterate(rounds, chars, item, Rest::Text { chars, text: owner }, |this, char| {
                this.count_now(Event::Free, Measure::Own, &[char], span);
                this.bind_number(pattern, char);
            });
        }
        let drain = self.define(Form::Drain.of(&whole.ty), Op::Elements, [Operand::Take(owner)], span);
        self.iterate(rounds, drain, item, Rest::Array { drain }, |this, element| {
            this.free(1);
            match pattern.ty.scalar() {
                Some(_) => this.bind_number(pattern, element),
                None => this.bind_one(pattern, element, false),
            }
        })
    }

    fn over_list(&mut self, rounds: &Rounds, whole: &Term) -> End {
        let Rounds { written, after, pattern, span, .. } = *rounds;
        let is_hidden = whole.read() == Pseudo::Hi;
        let first =
            if is_hidden { Operand::Lend(self.readable(whole, Form::View), Form::View) } else { self.value(whole) };
        let list = self.vars.add(self.vars.repr_of(&first));
        self.repeat(vec![list], vec![first], |this, label| {
            this.free(u64::from(!is_hidden));
            let round = this.block(|this| {
                let parts = this.unpack(list, Tag::Cons, is_hidden, span);
                this.bind_one(pattern, parts[0], is_hidden);
                let next = End::Jump(label, vec![this.vars.pass(parts[1])]);
                let rest = if is_hidden { Rest::Nothing } else { Rest::List(parts[1]) };
                this.round(Scope { written, after, next, rest }, rounds.body)
            });
            let end = this.block(|this| {
                if !is_hidden {
                    this.unpack(list, Tag::Nil, false, span);
                }
                this.leave(Operand::Unit, Exit::Jump(after))
            });
            End::Case(this.vars.read(list), vec![Arm { tag: Tag::Cons, body: round }, Arm { tag: Tag::Nil, body: end }])
        })
    }
}
