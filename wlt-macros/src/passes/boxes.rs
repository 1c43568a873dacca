//! Has a recursion pass its nodes in their boxes.
//!
//! A node that crosses a call by value is copied through the stack in wide pieces, and a processor
//! stalls when it loads those from fields that it has just stored. So where a recursive call's
//! result goes into a box, the callee gets a copy that returns the box. If an argument has come out
//! of that box, the copy takes it too. That allocates exactly what the original does.
//!
//! A recursion over several trees, such as a merge, passes them all in boxes. Its outermost call may
//! have to allocate one for that, so a function that a promise covers does not do it.

use super::in_place::covered;
use super::{helpers, reuse, sink};
use crate::form::calls::Calls;
use crate::form::{End, FnId, Form, Function, Let, Module, Op, Operand, Prim, Stmt, Var, Vars};
use std::collections::HashMap;
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let covered = covered(module, &calls);
    for cycle in calls.cycles() {
        // Which of its futures go in a box has been decided for the cycle as it is.
        if module[cycle[0]].is_async {
            continue;
        }
        let mut plan = Plan::new(module, &cycle, !covered[cycle[0].0]);
        if plan.allocates_more(module) {
            plan = Plan::new(module, &cycle, false);
        }
        for (id, function) in cycle.into_iter().zip(plan.members) {
            module[id] = function;
        }
        module.functions.extend(plan.copies);
    }
}

/// A function, and the positions of the parameters that a copy of it takes in boxes.
#[derive(Clone, PartialEq)]
struct Convention {
    original: FnId,
    boxed: Vec<usize>,
}

/// What a cycle would become.
struct Plan {
    members: Vec<Function>,
    conventions: Vec<Convention>,
    /// One for each convention.
    copies: Vec<Function>,
}

impl Plan {
    fn new(module: &Module, cycle: &[FnId], boxes_all_trees: bool) -> Plan {
        let mut sites = Sites { module, cycle, boxes_all_trees, conventions: Vec::new() };
        let mut members: Vec<_> = cycle.iter().map(|id| module[*id].clone()).collect();
        members.iter_mut().for_each(|member| sites.function(member));
        let member: HashMap<_, _> = cycle.iter().zip(&members).collect();
        let conventions = sites.conventions;
        let mut copies: Vec<_> = conventions.iter().map(|it| boxed_copy(member[&it.original], &it.boxed)).collect();
        if conventions.iter().any(|convention| convention.boxed.len() > 1) {
            for function in members.iter_mut().chain(&mut copies) {
                reuse::pair(&module.layout, &HashMap::new(), function);
                sink::sink(function);
            }
        } else {
            copies.iter_mut().for_each(sink::sink);
        }
        Plan { members, conventions, copies }
    }

    /// Whether a copy of several trees has not found all the boxes that it needs among those that it is given.
    fn allocates_more(&self, module: &Module) -> bool {
        let allocations = |function: &Function| function.body.lets().iter().filter(|it| it.is(Prim::Box)).count();
        let mut copies = self.conventions.iter().zip(&self.copies).filter(|(it, _)| it.boxed.len() > 1);
        copies.any(|(convention, copy)| allocations(copy) > allocations(&module[convention.original]))
    }
}

/// One box is refilled with the result. Among several, `reuse` is left to choose.
fn boxed_copy(original: &Function, boxed: &[usize]) -> Function {
    let mut copy = original.clone();
    let spares = helpers::take_boxes(&mut copy, boxed);
    copy.output.form = Form::Boxed;
    copy.body.each_exit_mut(&mut |exit| {
        let End::Return(value) = exit.end.clone() else { return };
        let result = copy.vars.add(copy.output.clone());
        exit.stmts.push(match spares[..] {
            [spare] => Stmt::new([result], Prim::Refill, [Operand::Take(spare), value], Span::default()),
            _ => Stmt::new([result], Prim::Box, [value], Span::default()),
        });
        exit.end = End::Return(Operand::Take(result));
    });
    copy
}

/// A call whose result only goes into a box. Statements are given by their positions in a block.
struct Site {
    call: usize,
    boxing: usize,
    /// If that box is the one that an argument has come from.
    origin: Option<Origin>,
}

#[derive(Clone, Copy)]
struct Origin {
    open: usize,
    argument: usize,
}

/// Redirects the calls inside a cycle to the copies, which are numbered as they will be added.
struct Sites<'a> {
    module: &'a Module<'a>,
    cycle: &'a [FnId],
    boxes_all_trees: bool,
    conventions: Vec<Convention>,
}

impl Sites<'_> {
    fn function(&mut self, function: &mut Function) {
        let uses = function.body.uses(&function.vars);
        function.body.each_block_mut(&mut |block| {
            let sites = self.find(&block.stmts, &uses);
            let mut replacements: Vec<_> = std::mem::take(&mut block.stmts).into_iter().map(|it| vec![it]).collect();
            for site in sites {
                let mut remove = |position: usize| match replacements[position].pop() {
                    Some(Stmt::Let(each)) => each,
                    _ => unreachable!("no statement is part of two sites"),
                };
                let mut call = Let { results: remove(site.boxing).results, ..remove(site.call) };
                if let Some(Origin { open, argument }) = site.origin {
                    call.operands[argument] = remove(open).operands.remove(0);
                }
                replacements[site.call] = self.redirect(call, site.origin, &mut function.vars);
            }
            block.stmts = replacements.into_iter().flatten().collect();
        });
    }

    fn find(&self, stmts: &[Stmt], uses: &[usize]) -> Vec<Site> {
        let mut defined = HashMap::<Var, (usize, &Let)>::new();
        let mut sites = Vec::new();
        for (boxing, each) in stmts.iter().enumerate().filter_map(|(at, stmt)| Some((at, stmt.as_let()?))) {
            defined.extend(each.results.iter().filter(|it| uses[it.0] == 1).map(|result| (*result, (boxing, each))));
            let source = |operand: Option<&Operand>| defined.get(&operand?.var()?).copied();
            let Some((called_at, call)) = source(each.operands.last()) else { continue };
            if !matches!(&call.op, Op::Call(callee) if self.cycle.contains(&callee.id)) {
                continue;
            }
            if each.is(Prim::Box) || each.is(Prim::BoxArgument) {
                sites.push(Site { call: called_at, boxing, origin: None });
            } else if each.is(Prim::Refill)
                && let Some((opened_at, open)) = source(each.operands.first())
                && open.is(Prim::Open)
                && uses[open.results[0].0] == 1
                && let Some(argument) = call.operands.iter().position(|it| it.taken() == Some(open.results[0]))
            {
                sites.push(Site { call: called_at, boxing, origin: Some(Origin { open: opened_at, argument }) });
            }
        }
        sites
    }

    fn redirect(&mut self, mut call: Let, origin: Option<Origin>, vars: &mut Vars) -> Vec<Stmt> {
        let Op::Call(callee) = &mut call.op else { unreachable!("a site has a call") };
        let original = &self.module[callee.id];
        let is_tree = self.module.layout.free_leaf(&original.output.ty).is_some();
        let boxes_others = self.boxes_all_trees && is_tree && origin.is_some();
        let mut boxed = Vec::new();
        let mut stmts = Vec::new();
        for (position, param) in original.param_reprs().iter().enumerate() {
            if origin.is_some_and(|origin| origin.argument == position) {
                boxed.push(position);
            } else if boxes_others && *param == original.output {
                boxed.push(position);
                let in_box = vars.copy(call.results[0]);
                let value = std::mem::replace(&mut call.operands[position], Operand::Take(in_box));
                stmts.push(Stmt::new([in_box], Prim::Box, [value], call.span));
            }
        }
        callee.id = self.copy_for(Convention { original: callee.id, boxed });
        stmts.push(Stmt::Let(call));
        stmts
    }

    fn copy_for(&mut self, convention: Convention) -> FnId {
        let known = self.conventions.iter().position(|other| *other == convention);
        let position = known.unwrap_or_else(|| {
            self.conventions.push(convention);
            self.conventions.len() - 1
        });
        FnId(self.module.functions.len() + position)
    }
}
