//! Whole functions, and the loops that their tail calls become.
//!
//! A loop builds its result from the outside in: each round adds the conses or the node that stood
//! around its jump. The paper's machine makes those only on the way back, so their cells are counted
//! when the loop ends.

use super::pattern::Mode;
use super::place::Kind;
use super::{Allocation, Effects, Lowerer};
use crate::ir::{Arm, Block, Cells, Cycle, Expr, Inline, Local, Main, Passing, Pat, Stmt, Worker};
use crate::layout::{Layout, Loan, is_copy};
use crate::lower::plan::{Exit, Plan, direct_call};
use wlt_core::diagnostic::Diagnostic;
use wlt_core::operator::Op;
use wlt_core::program::{FunctionId, Program, SpliceId, VarId};
use wlt_core::term::{self, Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Qual, Scalar, Type};

pub struct Bodies {
    pub workers: Vec<Worker>,
    pub cycles: Vec<Cycle>,
    pub main: Option<Main>,
    pub effects: Vec<Effects>,
    pub errors: Vec<Diagnostic>,
}

pub struct Loop {
    target: Target,
    sink: Sink,
    /// The cells to create at the end.
    deferred: Local,
}

enum Target {
    Params(Vec<Local>),
    /// The same, but for the list at this position, which the variable stands for the rest of.
    Ring(Vec<Local>, usize, VarId),
    State(Local, usize, Vec<FunctionId>),
}

/// Where a round puts what it adds to the result.
#[derive(Clone, Copy)]
pub enum Sink {
    Nothing,
    List(Local),
    /// The back of the list that the rounds take their elements from.
    Ring(Local),
    /// The very element that the round took.
    Slot(Local),
    Hole(Local),
}

/// A function that makes a list from a list of the same type, one element at a time.
struct Ring<'a> {
    param: usize,
    nil: &'a term::Arm,
    cons: &'a term::Arm,
    head: &'a Pattern,
    tail: VarId,
    /// The fewest and the most conses that a round adds.
    conses: (usize, usize),
}

pub fn lower_all(program: &Program, layout: &Layout, plan: &Plan) -> Bodies {
    let (mut workers, mut cycles, mut errors) = (Vec::new(), Vec::<Cycle>::new(), Vec::new());
    let mut effects = vec![Effects::default(); program.functions.len()];
    for id in (0..program.functions.len()).map(FunctionId) {
        let mut cycle = None;
        if plan.tails.is_mutual(id) {
            cycle = cycles.iter().position(|cycle| cycle.members.contains(&id)).or(Some(cycles.len()));
            if cycle == Some(cycles.len()) {
                let lowerer = Lowerer::new(program, layout, plan, &mut errors);
                cycles.push(lowerer.cycle(cycles.len(), plan.tails.members(id), &mut effects));
            }
        }
        let mut lowerer = Lowerer { function: Some(id), ..Lowerer::new(program, layout, plan, &mut errors) };
        let params: Vec<_> = program[id].params.iter().map(|_| lowerer.temporary()).collect();
        let body = match cycle {
            Some(cycle) => {
                let member = cycles[cycle].members.partition_point(|other| *other < id);
                Expr::Enter(cycle, Box::new(Expr::State(cycle, member, params.iter().map(|&it| it.into()).collect())))
                    .into()
            }
            None => {
                let body = lowerer.alone(id, &params);
                effects[id.0] = std::mem::take(&mut lowerer.effects);
                body
            }
        };
        let params = params.into_iter().zip(plan.escapes.passing(id).iter().copied()).collect();
        workers.push(Worker { params, inline: Inline::Nothing, code: lowerer.finish(body) });
    }
    let main = program.main.as_ref().map(|main| Lowerer::new(program, layout, plan, &mut errors).main(main));
    Bodies { workers, cycles, main, effects, errors }
}

impl<'a> Lowerer<'a> {
    fn main(mut self, main: &'a Term) -> Main {
        let mut splices: Vec<_> = (0..self.program.splices.len()).map(|id| (SpliceId(id), self.temporary())).collect();
        splices.sort_by_key(|(id, _)| self.program[*id].rust);
        self.splices = splices.iter().copied().collect();
        let body = self.region(main, |this| {
            for &(id, local) in &splices {
                if let Some(var) = this.program[id].var {
                    this.tell_of("input", local, &this.program[id].ty, Cells::All);
                    this.bind(var, local, Kind::Value);
                }
            }
            this.value(main)
        });
        Main { splices, code: self.finish(body) }
    }

    fn bind_params(&mut self, id: FunctionId, locals: &[Local], except: Option<usize>) {
        let function = &self.program[id];
        for (index, (param, input)) in
            function.params.iter().zip(function.inputs()).enumerate().filter(|it| Some(it.0) != except)
        {
            let (pattern, local) = (&param.pattern, Expr::from(locals[index]));
            match (&pattern.kind, self.plan.escapes.passing(id)[index]) {
                (PatternKind::Bind(var), Passing::Inline | Passing::Borrowed) if !pattern.ty.is_linear() => {
                    let copy = self.local_for(*var);
                    self.stmts.push(Stmt::Let(copy, None, local));
                    self.bind(*var, copy, Kind::Ref);
                }
                _ if input.hidden && input.ty.scalar().is_some() => self.take_apart(pattern, Mode::Ref, local.borrow()),
                _ => self.take_apart(pattern, Mode::of(Loan::of(&input)), local),
            }
        }
    }

    fn round(&mut self, id: FunctionId, params: &[Local]) -> Block {
        let body = &self.program[id].body;
        self.spares = super::Spares::default();
        self.region(body, |this| {
            this.bind_params(id, params, None);
            this.term(body, this.looping.is_some())
        })
    }

    /// A function that jumps to no other.
    fn alone(&mut self, id: FunctionId, params: &[Local]) -> Block {
        let function = &self.program[id];
        if !self.reaches_jump(&function.body) {
            return self.round(id, params);
        }
        params.iter().for_each(|param| self.locals[param.0].mutable = true);
        self.collect(|this| match this.find_ring(id) {
            Some(ring) => this.ring(id, params, &ring),
            None => this.looped(&[id], Target::Params(params.to_vec()), |this| this.round(id, params)),
        })
    }

    fn cycle(mut self, number: usize, members: Vec<FunctionId>, effects: &mut [Effects]) -> Cycle {
        let state = self.temporary();
        let target = Target::State(self.mutable(state), number, members.clone());
        let rounds = |this: &mut Self| {
            let arm = |(index, &id): (usize, &FunctionId)| {
                this.function = Some(id);
                let params: Vec<_> = this.program[id].params.iter().map(|_| this.temporary()).collect();
                let body = this.round(id, &params);
                effects[id.0] = std::mem::take(&mut this.effects);
                Arm { pat: Pat::State(number, index, params.into_iter().map(Pat::Local).collect()), guard: None, body }
            };
            Expr::Match(Box::new(state.into()), members.iter().enumerate().map(arm).collect()).into()
        };
        let body = self.collect(|this| this.looped(&members, target, rounds));
        Cycle { members, state, code: self.finish(body) }
    }

    fn variable(&mut self, ty: Option<&Type>, value: Expr) -> Local {
        let local = self.declare(ty, value);
        self.mutable(local)
    }

    fn jumps(&self, id: FunctionId) -> impl Iterator<Item = Exit<'a>> + use<'a> {
        let tails = &self.plan.tails;
        tails.exits(&self.program[id].body).into_iter().filter(move |exit| tails.is_jump(id, exit.term))
    }

    fn looped(&mut self, members: &[FunctionId], target: Target, rounds: impl FnOnce(&mut Self) -> Block) -> Expr {
        let output = &self.program[members[0]].output;
        let jumps: Vec<_> = members.iter().flat_map(|id| self.jumps(*id)).collect();
        let mut root = None;
        let sink = if jumps.iter().any(|jump| jump.conses > 0) {
            Sink::List(self.variable(None, Expr::Empty(Type { qual: Qual::Li, ..output.clone() })))
        } else if jumps.iter().any(|jump| jump.nodes > 0) {
            let root = *root.insert(self.variable(None, Expr::Runtime("no_root", Vec::new())));
            Sink::Hole(self.variable(None, Expr::BorrowMut(root).through("root_hole")))
        } else {
            Sink::Nothing
        };
        let deferred = self.start_loop(target, sink);
        let rounds = Expr::Loop(Box::new(rounds(self)));
        let last = self.declare(Some(output), rounds).into();
        self.tell("create", deferred.into());
        match (sink, root) {
            (Sink::List(front), _) => {
                Expr::Runtime(if output.is_linear() { "join" } else { "prepend_shared" }, vec![front.into(), last])
            }
            (Sink::Hole(hole), Some(root)) => {
                Expr::Runtime("finish", vec![Expr::Runtime("close", vec![hole.into(), last]), root.into()])
            }
            _ => last,
        }
    }

    fn start_loop(&mut self, target: Target, sink: Sink) -> Local {
        let deferred = self.variable(None, Expr::number(0, Scalar::U64));
        self.looping = Some(Loop { target, sink, deferred });
        deferred
    }

    fn find_ring(&self, id: FunctionId) -> Option<Ring<'a>> {
        let function = &self.program[id];
        let TermKind::Match { scrutinee, arms } = &function.body.kind else { return None };
        let list = scrutinee.as_use().filter(|_| scrutinee.ty == function.output && scrutinee.ty.is_linear())?.var;
        let param = function
            .params
            .iter()
            .position(|it| !it.hidden && matches!(it.pattern.kind, PatternKind::Bind(var) if var == list))?;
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
    fn ring(&mut self, id: FunctionId, params: &[Local], ring: &Ring<'a>) -> Expr {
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

    pub(super) fn reaches_jump(&self, term: &Term) -> bool {
        self.function.is_some_and(|from| self.plan.tails.reaches_jump(from, term))
    }

    pub(super) fn sink(&self) -> Sink {
        self.looping.as_ref().map_or(Sink::Nothing, |looping| looping.sink)
    }

    pub(super) fn is_ring_tail(&self, term: &Term) -> bool {
        matches!(&self.looping, Some(Loop { target: Target::Ring(.., tail), .. }) if term.as_use().is_some_and(|it| it.var == *tail))
    }

    pub(super) fn defer(&mut self, cells: u64) {
        if let Some(Loop { deferred, .. }) = self.looping.as_ref().filter(|_| cells > 0) {
            let operands = vec![(*deferred).into(), Expr::number(cells, Scalar::U64)];
            let sum = Expr::Operator(
                Op::WrappingAdd,
                self.program[self.function.unwrap_or(FunctionId(0))].name.span,
                [Scalar::U64; 2],
                operands,
            );
            self.stmts.push(Stmt::Assign((*deferred).into(), sum));
        }
    }

    /// The arguments mention only copies of the parameters, so those can be assigned one by one.
    pub(super) fn jump(&mut self, to: FunctionId, args: Vec<Expr>) -> Expr {
        let (params, except) = match self.looping.as_ref().map(|looping| &looping.target) {
            Some(Target::Params(params)) => (params, None),
            Some(Target::Ring(params, list, _)) => (params, Some(*list)),
            Some(Target::State(state, cycle, members)) => {
                let next = Expr::State(*cycle, members.partition_point(|other| *other < to), args);
                self.stmts.push(Stmt::Assign((*state).into(), next));
                return Expr::Continue;
            }
            None => unreachable!("a function that jumps is a loop"),
        };
        let assigned = params.iter().zip(args).enumerate().filter(|(index, _)| Some(*index) != except);
        self.stmts.extend(assigned.map(|(_, (param, arg))| Stmt::Assign((*param).into(), arg)));
        Expr::Continue
    }
}
