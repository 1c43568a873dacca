//! Has a recursion pass its nodes in their boxes.
//!
//! A node that crosses a call by value is copied through the stack in wide pieces, and a processor
//! stalls when it loads those from fields that it has just stored. So where a recursive call's
//! argument comes out of a box and its result goes back in, the callee gets a copy that takes the
//! box and gives it back. That allocates exactly what the original does.
//!
//! A recursion over several trees, such as a merge, passes them all in boxes. Its outermost call may
//! have to allocate one for that, so a function that a promise covers does not do it.

use super::in_place::promises;
use super::{futures, helpers, reuse, sink};
use crate::form::calls::Calls;
use crate::form::{End, FnId, Form, Function, Let, Module, Op, Operand, Prim, Stmt, Var, Vars};
use std::collections::HashMap;
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let waiting = futures::waiting(module, &calls);
    // An importer may make a promise about a function that stays at home.
    let staying = module.prepared.staying.iter().map(|id| FnId(id.0));
    let covered = calls.reached_from(promises(module).into_iter().chain(staying));
    for cycle in calls.cycles().into_iter().filter(|cycle| !waiting[cycle[0].0]) {
        let mut plan = Plan::new(module, &cycle, covered[cycle[0].0].is_none());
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
        let mut members: HashMap<_, _> = cycle.iter().map(|id| (*id, module[*id].clone())).collect();
        for id in cycle {
            members.entry(*id).and_modify(|member| sites.function(member));
        }
        let conventions = sites.conventions;
        let mut copies: Vec<_> = conventions.iter().map(|it| boxed_copy(&members[&it.original], &it.boxed)).collect();
        let mut members: Vec<_> = cycle.iter().filter_map(|id| members.remove(id)).collect();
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

    /// Whether a copy has not found all the boxes that it needs among those that it is given.
    fn allocates_more(&self, module: &Module) -> bool {
        let allocations = |function: &Function| function.body.lets().iter().filter(|it| it.is(Prim::Box)).count();
        let mut copies = self.conventions.iter().zip(&self.copies);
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

/// The positions of three statements: a box is opened, its value is an argument, and the result goes back in.
struct Site {
    open: usize,
    call: usize,
    refill: usize,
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
                let taken = [site.open, site.call, site.refill].map(|at| replacements[at].pop());
                let [Some(Stmt::Let(open)), Some(Stmt::Let(mut call)), Some(Stmt::Let(refill))] = taken else {
                    unreachable!("no statement is part of two sites")
                };
                call.operands[site.argument] = open.operands[0].clone();
                call.results = refill.results;
                replacements[site.call] = self.redirect(call, site.argument, &mut function.vars);
            }
            block.stmts = replacements.into_iter().flatten().collect();
        });
    }

    fn find(&self, stmts: &[Stmt], uses: &[usize]) -> Vec<Site> {
        let mut defined = HashMap::<Var, usize>::new();
        let mut sites = Vec::new();
        for (position, stmt) in stmts.iter().enumerate() {
            defined.extend(stmt.results().iter().map(|result| (*result, position)));
            let Some(refill) = stmt.as_let().filter(|each| each.is(Prim::Refill)) else { continue };
            let source = |at: usize| {
                let var = refill.operands[at].var().filter(|var| uses[var.0] == 1)?;
                Some((*defined.get(&var)?, stmts[defined[&var]].as_let()?))
            };
            let (Some((opened_at, open)), Some((called_at, call))) = (source(0), source(1)) else { continue };
            let value = open.results[0];
            let argument = call.operands.iter().position(|operand| operand.taken() == Some(value));
            let (Op::Call(callee), Some(argument)) = (&call.op, argument) else { continue };
            if open.is(Prim::Open) && uses[value.0] == 1 && self.cycle.contains(&callee.id) {
                sites.push(Site { open: opened_at, call: called_at, refill: position, argument });
            }
        }
        sites
    }

    /// The argument at `position` is in its box already.
    fn redirect(&mut self, mut call: Let, position: usize, vars: &mut Vars) -> Vec<Stmt> {
        let Op::Call(callee) = &mut call.op else { unreachable!("a site has a call") };
        let original = &self.module[callee.id];
        let is_tree = self.module.layout.free_leaf(&original.output.ty).is_some();
        let mut boxed = Vec::new();
        let mut stmts = Vec::new();
        for (at, param) in original.param_reprs().iter().enumerate() {
            if at == position {
                boxed.push(at);
            } else if self.boxes_all_trees && is_tree && *param == original.output {
                boxed.push(at);
                let in_box = vars.copy(call.results[0]);
                let value = std::mem::replace(&mut call.operands[at], Operand::Take(in_box));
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
