//! Turns tail calls into jumps. Functions that call each other last become one loop, over a choice
//! of which of them runs next.
//!
//! That choice is in memory, so a pair of functions does without: one of them gets a copy of the other.

use super::context::Jumps;
use super::futures::waiting;
use super::in_place::covered;
use crate::form::calls::Calls;
use crate::form::{
    Arm, Block, Callee, Choice, End, FnId, Form, Function, Label, Module, Op, Operand, Repr, Stmt, Tag, Var,
};
use std::collections::HashMap;
use wlt_core::token::Span;
use wlt_core::types::Type;

pub fn run(module: &mut Module) {
    let jumps = Jumps::of(module);
    let cycles = jumps.calls.cycles();
    if cycles.is_empty() {
        return;
    }
    let calls = Calls::of(module);
    let (covered, waiting) = (covered(module, &calls), waiting(module, &calls));
    for cycle in cycles {
        match cycle[..] {
            [id] => replace_calls(&jumps, id, &mut module[id], |_, _, _| None),
            // A copy would have an allocation reported twice, and a future hold its variables twice.
            [first, second] if !covered[first.0] && !waiting[first.0] => pair(module, &jumps, [first, second]),
            _ => several_functions(module, &jumps, &cycle),
        }
    }
}

/// Makes a loop of the tail calls by which the function `id` calls itself. Each of its others is replaced
/// by what `leave` makes of the callee and the arguments, if anything.
fn replace_calls(
    jumps: &Jumps,
    id: FnId,
    function: &mut Function,
    mut leave: impl FnMut(&mut Function, FnId, Vec<Operand>) -> Option<Block>,
) {
    let (mut body, mut own_loop) = (function.body.take(), None);
    body.each_exit_mut(&mut |exit| {
        let Some(context) = jumps.at_end(id, function, exit).filter(|context| context.is_plain()) else { return };
        let args = context.call.operands.clone();
        let block = if context.callee.id == id {
            Some(End::Jump(*own_loop.get_or_insert_with(|| function.vars.label()), args).into())
        } else {
            leave(function, context.callee.id, args)
        };
        let Some(block) = block else { return };
        let beside: Vec<_> = context.beside.iter().map(|each| Stmt::Let((*each).clone())).collect();
        exit.stmts.truncate(context.position);
        exit.stmts.extend(beside.into_iter().chain(block.stmts));
        exit.end = block.end;
    });
    function.body = body;
    own_loop.into_iter().for_each(|label| function.wrap_in_loop(label));
}

/// Renumbers the guest's parameters and body for use in `host`, where its jumps to `from` go to `to`.
fn adopt(host: &mut Function, mut guest: Function, from: Label, to: Label) -> (Vec<Var>, Block) {
    let (vars, labels) = (host.vars.all.len(), host.vars.labels);
    guest.body.shift(vars, labels);
    guest.body.each_exit_mut(&mut |exit| match &mut exit.end {
        End::Jump(label, _) if label.0 == from.0 + labels => *label = to,
        _ => {}
    });
    host.vars.all.append(&mut guest.vars.all);
    host.vars.labels += guest.vars.labels;
    host.sources.push(guest.sources[0]);
    host.instances.append(&mut guest.instances);
    (guest.params.iter().map(|param| Var(param.0 + vars)).collect(), guest.body)
}

/// The smaller one keeps its calls of the larger, which then never comes back to it.
fn pair(module: &mut Module, jumps: &Jumps, mut ids: [FnId; 2]) {
    ids.sort_by_key(|id| module[*id].body.lets().len());
    let [small, large] = ids;
    let mut guest = module[small].clone();
    replace_calls(jumps, small, &mut module[small], |_, _, _| None);
    let back = guest.vars.label();
    replace_calls(jumps, small, &mut guest, |_, _, args| Some(End::Jump(back, args).into()));

    let host = &mut module[large];
    let (round, onward) = (host.vars.label(), host.vars.label());
    replace_calls(jumps, large, host, |_, _, args| Some(End::Jump(onward, args).into()));
    let (params, mut body) = adopt(host, guest, back, round);
    body.stmts.insert(0, Stmt::Join { label: onward, params, body: host.body.take() });
    host.body = body;
    host.wrap_in_loop(round);
}

fn several_functions(module: &mut Module, jumps: &Jumps, members: &[FnId]) {
    let variants = members.iter().map(|id| module[*id].param_reprs()).collect();
    let choice = module.add_choice(Choice { generics: module[members[0]].generics.clone(), variants });
    let state = Form::Choice(choice).of(&Type::unit());
    let tags: HashMap<_, _> = members.iter().enumerate().map(|(variant, id)| (*id, Tag::Variant(variant))).collect();
    let enter = |function: &mut Function, member: FnId, args: Vec<Operand>| {
        let next = function.vars.add(state.clone());
        (Stmt::new([next], Op::Build(tags[&member].clone()), args, Span::default()), Operand::Take(next))
    };

    let first = &module[members[0]];
    let mut cycle = Function { sources: Vec::new(), instances: Vec::new(), ..first.sibling(first.output.clone()) };
    let callee = Callee::with_own_types(FnId(module.functions.len()), &cycle.generics);
    let (round, current) = (cycle.vars.label(), cycle.add_param(state.clone()));
    let mut arms = Vec::new();
    for &id in members {
        let (stub, args) = module[id].stub();
        let mut member = std::mem::replace(&mut module[id], stub);
        let back = member.vars.label();
        replace_calls(jumps, id, &mut member, |function, callee, args| {
            let (build, next) = enter(function, callee, args);
            Some(Block { stmts: vec![build], end: End::Jump(back, vec![next]) })
        });
        let stub = &mut module[id];
        let (build, first) = enter(stub, id, args);
        let result = stub.vars.add(Repr::clone(&stub.output));
        let call = Stmt::new([result], Op::Call(callee.clone()), [first], Span::default());
        stub.body = Block { stmts: vec![build, call], end: End::Return(Operand::Take(result)) };

        let (params, mut body) = adopt(&mut cycle, member, back, round);
        let unpack = Stmt::new(params, Op::Unpack(tags[&id].clone()), [Operand::Take(current)], Span::default());
        body.stmts.insert(0, unpack);
        arms.push(Arm { tag: tags[&id].clone(), body });
    }
    cycle.body = End::Case(Operand::Lend(current, Form::Ref), arms).into();
    cycle.wrap_in_loop(round);
    module.add(cycle);
}
