//! Each form of term, but for calls, operators, closures and constructors.

use super::function::Sink;
use super::place::Kind;
use super::{Allocation, Lowerer};
use crate::ir::{Expr, Stmt};
use wlt_core::term::{Let, Operator, PatternKind, Term, TermKind};
use wlt_core::types::Scalar;

impl<'a> Lowerer<'a> {
    pub(super) fn value(&mut self, term: &'a Term) -> Expr {
        match self.plan.liveness.loans(term) {
            Some(lent) => self.with_loans(term, lent),
            None => self.term(term, false),
        }
    }

    /// `is_tail` where a call can be a jump.
    pub(super) fn result(&mut self, term: &'a Term, is_tail: bool) -> Expr {
        if is_tail { self.term(term, true) } else { self.value(term) }
    }

    pub(super) fn values(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<Expr> {
        self.sequence(terms, Self::value)
    }

    pub(super) fn term(&mut self, term: &'a Term, is_tail: bool) -> Expr {
        match &term.kind {
            TermKind::Var(mention) => self.owned(term, mention.var),
            TermKind::Literal(literal) => {
                self.create(1);
                Expr::Literal(literal.clone(), term.ty.scalar().unwrap_or(Scalar::I64))
            }
            TermKind::Splice(id) => {
                self.create(1);
                self.splices[id].into()
            }
            TermKind::Operator { operator: Operator::Builtin(op), at, operands } => {
                self.builtin(term, *op, *at, operands)
            }
            TermKind::Operator { operator: Operator::Extern(id), at, operands } => {
                self.external(term, *id, *at, operands)
            }
            TermKind::Tuple(parts) => {
                let parts = self.values(parts);
                self.create(u64::from(!parts.is_empty()));
                Expr::Tuple(parts)
            }
            TermKind::List { items, tail: Some(tail) } if is_tail && self.reaches_jump(tail) => {
                self.conses_ahead(term, items, tail)
            }
            TermKind::List { items, tail } => self.list(term, items, tail.as_deref()),
            TermKind::Construct { .. } => match is_tail.then(|| self.plan.tails.hole(term)).flatten() {
                Some((path, field)) if self.reaches_jump(field) => self.node_ahead(term, &path, field),
                _ => self.construct(term, &[]).0,
            },
            TermKind::Closure { params, body } => self.closure(term, params, body),
            TermKind::Call { callee, args } => self.call(term, callee, args, is_tail),
            TermKind::Block { lets, result } => {
                lets.iter().for_each(|each| self.binding(each));
                self.result(result, is_tail)
            }
            TermKind::If { condition, then, otherwise, .. } => {
                self.conditional(term, condition, [then, otherwise], is_tail)
            }
            TermKind::Match { scrutinee, arms, .. } => self.case(term, scrutinee, arms, is_tail),
            TermKind::Drop(inner) => {
                let value = self.value(inner);
                let discard = self.free_all(value, &inner.ty).through("discard");
                self.stmts.push(Stmt::Do(discard));
                Expr::unit()
            }
            TermKind::Function(..) | TermKind::Error(_) => unreachable!("the program is checked and uncurried"),
            _ => unreachable!("the parser gives no such form"),
        }
    }

    fn binding(&mut self, Let { pattern, value }: &'a Let) {
        let PatternKind::Bind(var) = pattern.kind else {
            let (mode, subject) = self.subject(value);
            return self.take_apart(pattern, mode, subject);
        };
        let exposed = self.exposed;
        let block = self.collect(|this| this.value(value));
        // In a block of their own, the temporaries do not add to the scopes that rustc must nest.
        let init = if block.stmts.is_empty() || self.exposed > exposed {
            self.stmts.extend(block.stmts);
            block.result
        } else {
            Expr::Block(Box::new(block))
        };
        let local = self.local_for(var);
        match self.plan.escapes.is_inline_variable(var) {
            true if !pattern.ty.is_linear() => {
                let closure = self.declare(None, init);
                self.stmts.push(Stmt::Let(local, None, Expr::from(closure).borrow()));
                self.bind(var, local, Kind::Ref);
            }
            is_inline => {
                self.stmts.push(Stmt::Let(local, (!is_inline).then(|| pattern.ty.clone()), init));
                self.bind(var, local, Kind::Value);
            }
        }
        self.follow_spares(value, var);
    }

    fn conditional(&mut self, term: &Term, condition: &'a Term, bodies: [&'a Term; 2], is_tail: bool) -> Expr {
        let test = self.value(condition);
        let test = Box::new(if self.has_unopened() { self.settle(test) } else { test });
        self.free(u64::from(condition.ty.is_linear()));
        self.open_ahead(&bodies);
        let branches =
            self.fork(2, |this, index| this.region(bodies[index], |this| this.result(bodies[index], is_tail)));
        let Ok(branches) = branches.try_into() else { unreachable!("there is a block for each body") };
        self.declare(Some(&term.ty), Expr::If(test, branches)).into()
    }

    fn list(&mut self, term: &Term, items: &'a [Term], tail: Option<&'a Term>) -> Expr {
        let mut parts = self.values(items.iter().chain(tail));
        let end = tail.and_then(|_| parts.pop()).unwrap_or(Expr::Empty(term.ty.clone()));
        self.create(items.len() as u64 + u64::from(tail.is_none()));
        if items.is_empty() {
            return end;
        }
        if !term.ty.is_linear() {
            self.allocates(term.span, Allocation::SharedCons);
        } else if tail.map_or(0, |tail| self.room_in(tail)) < items.len() {
            self.allocates(term.span, Allocation::Cons);
        }
        Expr::Runtime(if term.ty.is_linear() { "prepend" } else { "prepend_shared" }, vec![Expr::Array(parts), end])
    }

    /// `[items, ..tail]` where the tail jumps: the items go into the loop's result first.
    fn conses_ahead(&mut self, term: &Term, items: &'a [Term], tail: &'a Term) -> Expr {
        for item in items {
            let item = self.value(item);
            let stmt = match self.sink() {
                Sink::Slot(slot) => Stmt::Assign(Expr::from(slot).deref(), item),
                Sink::Ring(list) | Sink::List(list) => {
                    Stmt::Do(Expr::Runtime("push", vec![Expr::BorrowMut(list), item]))
                }
                Sink::Nothing | Sink::Hole(_) => unreachable!("a loop with a cons has a list to put it in"),
            };
            self.stmts.push(stmt);
        }
        if matches!(self.sink(), Sink::List(_)) {
            self.allocates(term.span, if term.ty.is_linear() { Allocation::Cons } else { Allocation::SharedCons });
        }
        self.defer(items.len() as u64);
        self.term(tail, true)
    }
}
