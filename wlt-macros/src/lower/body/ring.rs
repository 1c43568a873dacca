//! Maps and filters over a linear list, which run in the list's own buffer.

use super::function::{Sink, Target};
use super::pattern::Mode;
use super::{Allocation, Lowerer};
use crate::ir::{Expr, Local, Pat, Stmt};
use crate::layout::is_copy;
use crate::lower::plan::{Exit, direct_call};
use wlt_core::program::{FunctionId, VarId};
use wlt_core::term::{self, Pattern, PatternKind, Term, TermKind};

/// A function that makes a list from a list of the same type, one element at a time.
pub struct Ring<'a> {
    param: usize,
    nil: &'a term::Arm,
    cons: &'a term::Arm,
    head: &'a Pattern,
    tail: VarId,
    /// The fewest and the most conses that a round adds.
    conses: (usize, usize),
}

impl<'a> Lowerer<'a> {
    pub(super) fn find_ring(&self, id: FunctionId) -> Option<Ring<'a>> {
        let function = &self.program[id];
        let TermKind::Match { scrutinee, arms, .. } = &function.body.kind else { return None };
        let list = scrutinee.as_use().filter(|_| scrutinee.ty == function.output && scrutinee.ty.is_linear())?.var;
        let param = function
            .params
            .iter()
            .position(|it| !it.is_hidden() && matches!(it.pattern.kind, PatternKind::Bind(var) if var == list))?;
        let is_nil = |arm: &term::Arm| matches!(&arm.pattern.kind, PatternKind::List { items, .. } if items.is_empty());
        let [nil, cons] = &arms[..] else { return None };
        let (nil, cons) = if is_nil(nil) { (nil, cons) } else { (cons, nil) };
        let PatternKind::List { items, tail: Some(tail) } = &cons.pattern.kind else { return None };
        let ([head], &PatternKind::Bind(tail)) = (&items[..], &tail.kind) else { return None };

        let exits = self.plan.tails.exits(&cons.body);
        let is_tail = |term: &Term| term.as_use().is_some_and(|mention| mention.var == tail);
        let goes_on = |exit: &Exit| {
            self.plan.tails.is_jump(id, exit.term) && direct_call(exit.term).is_some_and(|call| is_tail(&call.2[param]))
        };
        let mut mentions = 0;
        cons.body.walk(&mut |term| mentions += usize::from(is_tail(term)));
        let counts = || exits.iter().map(|exit| exit.conses);
        let conses = (counts().min()?, counts().max()?);
        let fits = is_nil(nil) && !self.reaches_jump(&nil.body) && exits.iter().all(goes_on) && mentions == exits.len();
        (fits && conses.1 > 0).then_some(Ring { param, nil, cons, head, tail, conses })
    }

    /// The result grows in the buffer that the argument shrinks in.
    pub(super) fn ring(&mut self, id: FunctionId, params: &[Local], ring: &Ring<'a>) -> Expr {
        let (list, slot) = (params[ring.param], self.temporary());
        let (sink, pat, over, element) = match is_copy(&ring.head.ty) && ring.conses == (1, 1) {
            true => {
                (Sink::Slot(slot), Pat::Local(slot), Expr::BorrowMut(list).through("slots"), Expr::from(slot).deref())
            }
            false => (
                Sink::Ring(list),
                Pat::Wild,
                Expr::from(list).borrow().through("rounds"),
                Expr::BorrowMut(list).through("pop"),
            ),
        };
        let deferred = self.start_loop(Target::Ring(params.to_vec(), ring.param, ring.tail), sink);
        let round = self.region(&ring.cons.body, |this| {
            this.bind_params(id, params, Some(ring.param));
            this.count(&ring.cons.pattern, Mode::Owned);
            this.destructure(ring.head, Mode::Owned, element);
            this.term(&ring.cons.body, true)
        });
        self.stmts.push(Stmt::For(pat, over, round));
        (self.looping, self.spares) = (None, super::Spares::default());
        let end = self.region(&ring.nil.body, |this| {
            this.bind_params(id, params, Some(ring.param));
            this.count(&ring.nil.pattern, Mode::Owned);
            this.value(&ring.nil.body)
        });
        let end = self.declare(None, Expr::Block(Box::new(end)));
        self.tell("create", deferred.into());
        let is_nil = |exit: &Exit| {
            exit.conses == 0 && matches!(&exit.term.kind, TermKind::List { items, .. } if items.is_empty())
        };
        if ring.conses.1 > 1 || !self.plan.tails.exits(&ring.nil.body).iter().all(is_nil) {
            self.allocates(ring.cons.body.result().span, Allocation::Cons);
        }
        Expr::Runtime("join", vec![list.into(), end.into()])
    }
}
