//! Whole functions, and the loops that their tail calls become.
//!
//! A loop builds its result from the outside in: each round adds the conses or the node that stood
//! around its jump. The paper's machine makes those only on the way back, so their cells are counted
//! when the loop ends.

use super::pattern::Mode;
use super::place::Kind;
use super::{Effects, Lowerer};
use crate::ir::{Arm, Block, Cells, Cycle, Expr, Inline, Local, Main, Passing, Pat, Stmt, Worker};
use crate::layout::{Layout, Loan};
use crate::lower::plan::{Exit, Plan};
use wlt_core::diagnostic::Diagnostic;
use wlt_core::operator::Op;
use wlt_core::program::{DataId, FunctionId, Program, SpliceId, VarId};
use wlt_core::term::{PatternKind, Term};
use wlt_core::types::{Pretype, Qual, Scalar, Type};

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
    /// The variable that carries the hole from round to round, unless the state does.
    home: Option<Local>,
    /// The cells to create at the end.
    deferred: Local,
}

pub enum Target {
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
                lowerer.collect(|this| this.enter(cycle, member, &params, cycles[cycle].holes.is_some()))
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

    pub(super) fn bind_params(&mut self, id: FunctionId, locals: &[Local], except: Option<usize>) {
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
                _ if input.is_hidden() && input.ty.scalar().is_some() => {
                    self.take_apart(pattern, Mode::Ref, local.borrow())
                }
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

    fn enter(&mut self, cycle: usize, member: usize, params: &[Local], takes_hole: bool) -> Expr {
        let root = takes_hole.then(|| self.variable(None, Expr::Runtime("no_root", Vec::new())));
        let args =
            params.iter().map(|&it| it.into()).chain(root.map(|root| Expr::BorrowMut(root).through("root_hole")));
        let call = Expr::Enter(cycle, Box::new(Expr::State(cycle, member, args.collect())));
        let Some(root) = root else { return call };
        self.stmts.push(Stmt::Do(call));
        Expr::Runtime("finish", vec![Expr::Runtime("no_root", Vec::new()), root.into()])
    }

    fn cycle(mut self, number: usize, members: Vec<FunctionId>, effects: &mut [Effects]) -> Cycle {
        let outputs: Vec<_> = members.iter().map(|id| &self.program[*id].output).collect();
        let is_mixed = outputs.iter().any(|output| *output != outputs[0]);
        let holes = is_mixed.then(|| outputs.iter().map(|output| self.plan.tails.boxed_as(output)).collect());
        let state = self.temporary();
        let target = Target::State(self.mutable(state), number, members.clone());
        let mut rounds = |this: &mut Self| {
            let arm = |(index, &id): (usize, &FunctionId)| {
                this.function = Some(id);
                let params: Vec<_> =
                    (0..this.program[id].params.len() + usize::from(is_mixed)).map(|_| this.temporary()).collect();
                let body = match params.last().filter(|_| is_mixed) {
                    Some(&hole) => this.collect(|this| this.round_into(hole, id, &params)),
                    None => this.round(id, &params),
                };
                effects[id.0] = std::mem::take(&mut this.effects);
                Arm { pat: Pat::State(number, index, params.into_iter().map(Pat::Local).collect()), guard: None, body }
            };
            Expr::Match(Box::new(state.into()), members.iter().enumerate().map(arm).collect()).into()
        };
        let body = self.collect(|this| {
            if !is_mixed {
                return this.looped(&members, target, rounds);
            }
            let deferred = this.start_loop(target, Sink::Nothing);
            let rounds = Expr::Loop(Box::new(rounds(this)));
            this.stmts.push(Stmt::Do(rounds));
            this.tell("create", deferred.into());
            Expr::unit()
        });
        Cycle { members, holes, state, code: self.finish(body) }
    }

    /// A round whose result goes into a hole of its own.
    fn round_into(&mut self, hole: Local, id: FunctionId, params: &[Local]) -> Expr {
        self.set_sink(Sink::Hole(hole));
        let round = Expr::Block(Box::new(self.round(id, params)));
        let last = self.declare(Some(&self.program[id].output), round);
        self.stmts.push(Stmt::Do(Expr::Runtime("put_last", vec![hole.into(), last.into()])));
        Expr::Construct(Type::new(Qual::Un, Pretype::Data(DataId::OPTION, vec![Type::unit()])), 0, Vec::new())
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
        let mut round = rounds(self);
        if let Sink::Hole(hole) = sink {
            round = self.collect(|this| {
                let last = this.declare(Some(output), Expr::Block(Box::new(round)));
                Expr::Runtime("close", vec![hole.into(), last.into()])
            });
        }
        let last = self.declare(root.is_none().then_some(output), Expr::Loop(Box::new(round))).into();
        self.tell("create", deferred.into());
        match (sink, root) {
            (Sink::List(front), _) => {
                Expr::Runtime(if output.is_linear() { "join" } else { "prepend_shared" }, vec![front.into(), last])
            }
            (_, Some(root)) => Expr::Runtime("finish", vec![last, root.into()]),
            _ => last,
        }
    }

    pub(super) fn start_loop(&mut self, target: Target, sink: Sink) -> Local {
        let deferred = self.variable(None, Expr::number(0, Scalar::U64));
        let home = if let Sink::Hole(hole) = sink { Some(hole) } else { None };
        self.looping = Some(Loop { target, sink, home, deferred });
        deferred
    }

    pub(super) fn reaches_jump(&self, term: &Term) -> bool {
        self.function.is_some_and(|from| self.plan.tails.reaches_jump(from, term))
    }

    pub(super) fn sink(&self) -> Sink {
        self.looping.as_ref().map_or(Sink::Nothing, |looping| looping.sink)
    }

    pub(super) fn set_sink(&mut self, sink: Sink) {
        self.looping.iter_mut().for_each(|looping| looping.sink = sink);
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
    pub(super) fn jump(&mut self, to: FunctionId, mut args: Vec<Expr>) -> Expr {
        match (self.sink(), self.looping.as_ref().and_then(|looping| looping.home)) {
            (Sink::Hole(hole), None) => args.push(hole.into()),
            (Sink::Hole(hole), Some(home)) if hole != home => self.stmts.push(Stmt::Assign(home.into(), hole.into())),
            _ => {}
        }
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
