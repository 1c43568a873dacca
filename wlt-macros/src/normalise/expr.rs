//! Each form of term, but for calls, closures, operators and patterns.

use super::sequence::literal_cells;
use super::{Exit, Normaliser, Source};
use crate::form::{Arm, End, Form, Op, Operand, Prim, Repr, Stmt, Tag, Var};
use wlt_core::format::Sink;
use wlt_core::term::{Literal, Operator, Term, TermKind};
use wlt_core::token::Span;

impl Normaliser<'_> {
    /// Evaluates a term at the end of a block.
    pub(super) fn finish(&mut self, term: &Term, exit: Exit) -> End {
        match &term.kind {
            TermKind::Block { lets, result } => {
                lets.iter().for_each(|each| self.binding(&each.pattern, &each.value));
                self.finish(result, exit)
            }
            TermKind::If { condition, then, otherwise, .. } => {
                let test = self.value(condition);
                self.free(u64::from(condition.ty.is_linear()));
                let then = Arm { tag: Tag::Literal(Literal::Bool(true)), body: self.block(|it| it.finish(then, exit)) };
                let otherwise = Arm { tag: Tag::Any, body: self.block(|it| it.finish(otherwise, exit)) };
                End::Case(test, vec![then, otherwise])
            }
            TermKind::Match { scrutinee, arms, .. } => self.case(scrutinee, arms, exit),
            TermKind::Jump { exit, value, .. } => self.jump(*exit, value),
            TermKind::Format { sink: Sink::Panic, pieces, args } => {
                self.format(term, Sink::Panic, pieces, args);
                End::Unreachable
            }
            _ => {
                let value = self.value(term);
                self.leave(value, exit)
            }
        }
    }

    pub(super) fn value(&mut self, term: &Term) -> Operand {
        let (repr, span) = (Repr::value(&term.ty), term.span);
        let result = match &term.kind {
            TermKind::Var(mention) => self.owned(self.place(mention.var), span),
            TermKind::Literal(literal) => {
                self.create(literal_cells(literal));
                match term.ty.scalar() {
                    Some(scalar) => return Operand::Literal(literal.clone(), scalar),
                    None => self.new_text(literal, &term.ty, span),
                }
            }
            TermKind::Splice(id) => {
                self.create(1);
                self.places[&Source::Splice(*id)]
            }
            TermKind::Operator { operator: Operator::Builtin(op), at, operands } => {
                self.builtin(term, *op, *at, operands)
            }
            TermKind::Operator { operator: Operator::Extern(id), at, operands } => {
                self.external(term, *id, *at, operands)
            }
            TermKind::Tuple(parts) if parts.is_empty() => return Operand::Unit,
            TermKind::Tuple(parts) => {
                let parts = self.values(parts);
                self.create(1);
                self.define(repr, Op::Build(Tag::Tuple), parts, span)
            }
            TermKind::List { items, tail } => return self.list(term, items, tail.as_deref()),
            TermKind::Construct { variant, fields } => self.construct(term, *variant, fields),
            TermKind::Closure { params, body } => self.closure(term, params, body),
            TermKind::Call { callee, args } => self.call(term, callee, args),
            TermKind::Block { lets, result } => {
                lets.iter().for_each(|each| self.binding(&each.pattern, &each.value));
                return self.value(result);
            }
            TermKind::If { .. }
            | TermKind::Match { .. }
            | TermKind::Jump { .. }
            | TermKind::Format { sink: Sink::Panic, .. } => {
                self.joined(&term.ty, |this, after| this.finish(term, Exit::Jump(after)))
            }
            TermKind::Loop { label, body } => self.joined(&term.ty, |this, after| this.endless(*label, body, after)),
            TermKind::Labelled { label, body } => {
                self.joined(&term.ty, |this, after| this.labelled(*label, body, after))
            }
            TermKind::For { .. } => self.joined(&term.ty, |this, after| this.for_each(term, after)),
            TermKind::Format { sink, pieces, args } => self.format(term, *sink, pieces, args),
            TermKind::Place(_) => {
                let part = self.readable(term, Form::Ref);
                self.owned(part, span)
            }
            TermKind::Assign { place, value, .. } => {
                self.assign(place, value);
                return Operand::Unit;
            }
            TermKind::Drop(inner) => {
                let value = self.named_value(inner);
                self.discard(value, span);
                return Operand::Unit;
            }
            TermKind::Function(..) | TermKind::Error(_) => unreachable!("the program is checked and uncurried"),
        };
        Operand::Take(result)
    }

    pub(super) fn values(&mut self, terms: &[Term]) -> Vec<Operand> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    pub(super) fn named_value(&mut self, term: &Term) -> Var {
        let value = self.value(term);
        self.name(value, &term.ty, term.span)
    }

    pub(super) fn discard(&mut self, value: Var, span: Span) {
        self.free_all(value, span);
        self.drop(value, span);
    }

    /// What may be left unused is dropped by a pass.
    pub(super) fn drop(&mut self, value: Var, span: Span) {
        if self.vars[value].is_moved() && !self.vars[value].is_disposable() {
            self.stmts.push(Stmt::new([], Op::Drop, [Operand::Take(value)], span));
        }
    }

    fn list(&mut self, term: &Term, items: &[Term], tail: Option<&Term>) -> Operand {
        let mut parts = self.values(items);
        let tail = match tail {
            Some(tail) => self.value(tail),
            None => {
                self.create(1);
                Operand::Take(self.define(Repr::value(&term.ty), Op::Build(Tag::Nil), [], term.span))
            }
        };
        if items.is_empty() {
            return tail;
        }
        self.create(items.len() as u64);
        parts.push(tail);
        Operand::Take(self.define(Repr::value(&term.ty), Op::Build(Tag::Cons), parts, term.span))
    }

    fn construct(&mut self, term: &Term, variant: usize, fields: &[(usize, Term)]) -> Var {
        let tag = Tag::Variant(variant);
        let stored = self.layout.fields(self.program, &term.ty, &tag);
        let mut operands = vec![Operand::Unit; fields.len()];
        for (position, field) in fields {
            // An `un` field goes from one node to another in the box that they then share.
            let place = field.as_use().map(|mention| self.place(mention.var));
            operands[*position] = match place {
                Some(var) if self.vars[var].form == stored[*position].form => Operand::Take(var),
                _ => self.value(field),
            };
        }
        for (operand, field) in operands.iter_mut().zip(stored) {
            if field.form != self.vars.repr_of(operand).form {
                let prim = if field.ty.is_linear() { Prim::Box } else { Prim::Share };
                *operand = Operand::Take(self.define(field, prim, [operand.clone()], term.span));
            }
        }
        self.create(1);
        self.define(Repr::value(&term.ty), Op::Build(tag), operands, term.span)
    }
}
