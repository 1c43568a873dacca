//! Turns tail calls into jumps. Functions that call each other last become one loop, over a choice
//! of which of them runs next.

use super::context::Jumps;
use crate::form::{Arm, Block, Callee, Choice, End, FnId, Form, Function, Module, Op, Operand, Repr, Stmt, Tag};
use std::collections::HashMap;
use wlt_core::token::Span;
use wlt_core::types::Type;

pub fn run(module: &mut Module) {
    let jumps = Jumps::of(module);
    for cycle in jumps.calls.cycles() {
        match cycle[..] {
            [id] => one_function(module, &jumps, id),
            _ => several_functions(module, &jumps, &cycle),
        }
    }
}

/// Replaces each tail call in the function `id` by what `jump` makes of its callee and arguments.
fn replace_calls(
    jumps: &Jumps,
    id: FnId,
    function: &mut Function,
    mut jump: impl FnMut(&mut Function, FnId, Vec<Operand>) -> Block,
) {
    let mut body = function.body.take();
    body.each_exit_mut(&mut |exit| {
        let Some(context) = jumps.at_end(id, function, exit).filter(|context| context.is_plain()) else { return };
        let beside: Vec<_> = context.beside.iter().map(|each| Stmt::Let((*each).clone())).collect();
        let block = jump(function, context.callee.id, context.call.operands.clone());
        exit.stmts.truncate(context.position);
        exit.stmts.extend(beside.into_iter().chain(block.stmts));
        exit.end = block.end;
    });
    function.body = body;
}

fn one_function(module: &mut Module, jumps: &Jumps, id: FnId) {
    let function = &mut module[id];
    let label = function.vars.label();
    replace_calls(jumps, id, function, |_, _, args| End::Jump(label, args).into());
    function.wrap_in_loop(label);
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

    let mut cycle = module[members[0]].sibling(module[members[0]].output.clone());
    cycle.sources = members.iter().map(|id| module[*id].sources[0]).collect();
    cycle.instances = members.iter().flat_map(|id| module[*id].instances.clone()).collect();
    let callee = Callee::with_own_types(FnId(module.functions.len()), &cycle.generics);
    let (label, current) = (cycle.vars.label(), cycle.add_param(state.clone()));
    let mut arms = Vec::new();
    for &id in members {
        let (stub, args) = module[id].stub();
        let mut member = std::mem::replace(&mut module[id], stub);
        let (own_label, inner_label) = (member.vars.label(), member.vars.label());
        let mut calls_itself = false;
        replace_calls(jumps, id, &mut member, |function, callee, args| {
            // An inner loop keeps its variables in registers, where the choice is in memory.
            if callee == id {
                calls_itself = true;
                return End::Jump(inner_label, args).into();
            }
            let (build, next) = enter(function, callee, args);
            Block { stmts: vec![build], end: End::Jump(own_label, vec![next]) }
        });
        if calls_itself {
            member.wrap_in_loop(inner_label);
        }
        let stub = &mut module[id];
        let (build, first) = enter(stub, id, args);
        let result = stub.vars.add(Repr::clone(&stub.output));
        let call = Stmt::new([result], Op::Call(callee.clone()), [first], Span::default());
        stub.body = Block { stmts: vec![build, call], end: End::Return(Operand::Take(result)) };

        let (vars, labels) = (cycle.vars.all.len(), cycle.vars.labels);
        member.body.shift(vars, labels);
        member.body.each_exit_mut(&mut |exit| match &mut exit.end {
            End::Jump(to, _) if to.0 == own_label.0 + labels => *to = label,
            _ => {}
        });
        member.params.iter_mut().for_each(|param| param.0 += vars);
        cycle.vars.all.append(&mut member.vars.all);
        cycle.vars.labels += member.vars.labels;
        let unpack = Stmt::new(member.params, Op::Unpack(tags[&id].clone()), [Operand::Take(current)], Span::default());
        member.body.stmts.insert(0, unpack);
        arms.push(Arm { tag: tags[&id].clone(), body: member.body });
    }
    cycle.body = End::Case(Operand::Lend(current, Form::Ref), arms).into();
    cycle.wrap_in_loop(label);
    module.add(cycle);
}
