//! Has a loop that only steps through a list step through plain memory.
//!
//! A list is a ring buffer, so each step would ask where it wraps. A list that the loop owns is laid
//! out flat first, which its destruction pays for. A hidden one is walked as its two halves, by a
//! loop inside a loop.

use crate::form::{Arm, Block, End, Form, Label, Let, Module, Op, Operand, Prim, Repr, Stmt, Tag, Var, Vars};
use std::collections::HashSet;
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Scalar};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        let uses = function.body.uses(&function.vars);
        function.body.each_block_mut(&mut |block| {
            let End::Loop { params, .. } = &block.end else { return };
            for (position, list) in params.clone().into_iter().enumerate() {
                let Repr { form, ty } = &function.vars[list];
                match (form, &*ty.pre) {
                    (Form::Value, Pretype::List(_)) if ty.is_linear() => owned(block, position, &mut function.vars),
                    (Form::View, _) => hidden(block, position, &mut function.vars, &uses),
                    _ => {}
                }
            }
        });
    }
}

/// Has the loop at the end of the block start from what `prim` makes of its argument at `position`.
fn start_with(block: &mut Block, position: usize, prim: Prim, repr: Repr, vars: &mut Vars) {
    let first = vars.add(repr);
    let list = std::mem::replace(&mut block.end.operands_mut()[position], Operand::Take(first));
    block.stmts.push(Stmt::new([first], prim, [list], Span::default()));
}

fn owned(block: &mut Block, position: usize, vars: &mut Vars) {
    let End::Loop { label, params, body, .. } = &mut block.end else { return };
    let list = params[position];
    let Some(rests) = only_shrinks(*label, position, list, body) else { return };
    body.rewrite_lets(&mut |each, _| {
        if matches!(each.op, Op::Unpack(Tag::Cons)) && each.operands[0].taken().is_some_and(|it| rests.contains(&it)) {
            each.op = Prim::DrainPop.into();
        }
    });
    rests.into_iter().for_each(|rest| vars[rest].form = Form::Drain);
    start_with(block, position, Prim::Flatten, vars[list].clone(), vars);
}

/// The list and its tails, if those are only matched, dropped, or what the next round starts with.
fn only_shrinks(label: Label, position: usize, list: Var, body: &Block) -> Option<HashSet<Var>> {
    let mut rests = HashSet::from([list]);
    let is_rest = |rests: &HashSet<Var>, operand: &Operand| operand.var().is_some_and(|var| rests.contains(&var));
    for each in body.lets() {
        if each.operands.iter().any(|operand| is_rest(&rests, operand)) {
            match each.op {
                Op::Unpack(Tag::Cons) if each.operands[0].taken().is_some() => rests.extend([each.results[1]]),
                Op::Unpack(_) | Op::Drop | Op::CountCells(..) => {}
                _ => return None,
            }
        }
    }
    let mut fits = rests.len() > 1;
    body.each_block(&mut |block| {
        let is_round = matches!(block.end, End::Jump(to, _) if to == label);
        let mut args = block.end.operands().iter().enumerate();
        fits &= matches!(block.end, End::Case(..))
            || args.all(|(at, arg)| is_rest(&rests, arg) == (is_round && at == position));
    });
    fits.then_some(rests)
}

fn hidden(block: &mut Block, position: usize, vars: &mut Vars, uses: &[usize]) {
    let End::Loop { label, params, body, .. } = &mut block.end else { return };
    let list = params[position];
    let Some(tail) = only_steps(*label, position, list, body, uses) else { return };
    vars[list].form = Form::Halves;
    vars[tail].form = Form::Halves;
    body.rewrite_operands(&mut |operand, _| {
        if operand.var() == Some(tail) {
            *operand = Operand::Take(tail);
        }
    });
    let End::Case(_, arms) = &mut body.end else { return };
    let outer = vars.label();
    for arm in arms {
        match arm.body.stmts.first() {
            Some(Stmt::Let(first)) if first.results.contains(&tail) => {
                let (element, read) = vars.element_for(first.results[0]);
                let pop = Stmt::new([element, tail], Prim::HalfPop, [Operand::Take(list)], first.span);
                arm.body.stmts.splice(..1, [pop, read]);
            }
            _ => arm.body = second_half(outer, params, position, arm.body.take(), vars),
        }
    }
    start_with(block, position, Prim::Halves, vars[list].clone(), vars);
    nest(block, outer, vars);
}

/// Puts the loop at the end of the block inside another, which has variables like its own.
fn nest(block: &mut Block, label: Label, vars: &mut Vars) {
    let End::Loop { params, args, .. } = &mut block.end else { return };
    let params: Vec<_> = params.iter().map(|param| vars.copy(*param)).collect();
    let args = std::mem::replace(args, params.iter().map(|param| vars.pass(*param)).collect());
    let inner = std::mem::replace(&mut block.end, End::Unreachable);
    block.end = End::Loop { label, params, args, body: Box::new(inner.into()) };
}

/// The list's tail, if the loop first tests the list, passes on that tail, and does nothing else with either.
fn only_steps(label: Label, position: usize, list: Var, body: &Block, uses: &[usize]) -> Option<Var> {
    let End::Case(subject, arms) = &body.end else { return None };
    let unpacks = |each: &&Let| matches!(each.op, Op::Unpack(Tag::Cons)) && each.operands[0].var() == Some(list);
    let tail = arms.iter().find_map(|arm| arm.body.stmts.first()?.as_let().filter(unpacks))?.results[1];
    let (mut rounds, mut steps) = (0, 0);
    body.each_exit(&mut |exit| match &exit.end {
        End::Jump(to, args) if *to == label => {
            rounds += 1;
            steps += usize::from(args[position].var() == Some(tail));
        }
        _ => {}
    });
    let starts_with_test = body.stmts.is_empty() && subject.var() == Some(list) && arms.len() == 2;
    (starts_with_test && uses[list.0] == 2 && uses[tail.0] == steps && steps == rounds).then_some(tail)
}

/// At the end of the first half the loop goes on with the second, and only then with `done`.
fn second_half(label: Label, params: &[Var], position: usize, done: Block, vars: &mut Vars) -> Block {
    let list = params[position];
    let (has_more, more) = (vars.add(Repr::scalar(Scalar::Bool)), vars.copy(list));
    let mut args: Vec<_> = params.iter().map(|param| vars.pass(*param)).collect();
    args[position] = Operand::Take(more);
    let go_on = Block {
        stmts: vec![Stmt::new([more], Prim::SecondHalf, [Operand::Take(list)], Span::default())],
        end: End::Jump(label, args),
    };
    let arms = vec![Arm { tag: Tag::Literal(Literal::Bool(true)), body: go_on }, Arm { tag: Tag::Any, body: done }];
    Block {
        stmts: vec![Stmt::new([has_more], Prim::HasSecondHalf, [Operand::Take(list)], Span::default())],
        end: End::Case(Operand::Take(has_more), arms),
    }
}
