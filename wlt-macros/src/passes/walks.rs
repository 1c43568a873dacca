//! Has a loop that only steps through a list step through plain memory.
//!
//! A list is a ring buffer, so each step would ask where it wraps. A list that the loop owns is laid
//! out flat first, which its destruction pays for. A hidden one is walked as its two halves, in what
//! the optimiser then sees as a loop inside a loop.

use crate::form::{Arm, Block, End, Form, Label, Module, Op, Operand, Prim, Repr, Stmt, Tag, Var, Vars};
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Scalar};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        let uses = function.body.uses(&function.vars);
        function.body.each_block_mut(&mut |block| rewrite(block, &mut function.vars, &uses));
    }
}

fn rewrite(block: &mut Block, vars: &mut Vars, uses: &[usize]) {
    let End::Loop { label, params, args, body } = &mut block.end else { return };
    let Some((position, tail)) = stepped_list(*label, params, body, vars, uses) else { return };
    let list = params[position];
    let is_owned = vars[list].form == Form::Value;
    let (form, start) = if is_owned { (Form::Drain, Prim::Flatten) } else { (Form::Halves, Prim::Halves) };
    let first = vars.add(form.of(&vars[list].ty));
    block.stmts.push(Stmt::new([first], start, [args[position].clone()], Span::default()));
    args[position] = Operand::Take(first);
    vars[list].form = form;
    vars[tail].form = form;
    body.rewrite_operands(&mut |operand, _| {
        if operand.var() == Some(tail) {
            *operand = Operand::Take(tail);
        }
    });
    let End::Case(_, arms) = &mut body.end else { return };
    for arm in arms {
        match arm.body.stmts.first_mut() {
            Some(Stmt::Let(first)) if first.results.contains(&tail) && is_owned => first.op = Prim::DrainPop.into(),
            Some(Stmt::Let(first)) if first.results.contains(&tail) => {
                let (element, read) = vars.element_for(first.results[0]);
                arm.body.stmts[0] = Stmt::new([element, tail], Prim::HalfPop, [Operand::Take(list)], first.span);
                arm.body.stmts.insert(1, read);
            }
            _ if is_owned => {}
            _ => arm.body = second_half(*label, params, position, arm.body.take(), vars),
        }
    }
}

/// The parameter that the loop first tests, and of which it passes on the tail, if it does nothing
/// else with either. Also gives that tail.
fn stepped_list(label: Label, params: &[Var], body: &Block, vars: &Vars, uses: &[usize]) -> Option<(usize, Var)> {
    let End::Case(Operand::Lend(list, Form::View), arms) = &body.end else { return None };
    let position = params.iter().position(|param| param == list)?;
    let is_plain = matches!((vars[*list].form, &*vars[*list].ty.pre), (Form::Value | Form::View, Pretype::List(_)));
    let unpacking = |arm: &Arm, tag: Tag| {
        let first = arm.body.stmts.first()?.as_let()?;
        (matches!(&first.op, Op::Unpack(own) if *own == tag) && first.operands[0].var() == Some(*list))
            .then(|| first.results.clone())
    };
    let tail = arms.iter().find_map(|arm| unpacking(arm, Tag::Cons))?[1];
    let ends = arms.iter().filter_map(|arm| unpacking(arm, Tag::Nil)).count();
    let (mut rounds, mut steps) = (0, 0);
    body.each_exit(&mut |exit| match &exit.end {
        End::Jump(to, args) if *to == label => {
            rounds += 1;
            steps += usize::from(args[position].var() == Some(tail));
        }
        _ => {}
    });
    let only_steps = uses[list.0] == 2 + ends && uses[tail.0] == steps && steps == rounds;
    (is_plain && body.stmts.is_empty() && arms.len() == 2 && only_steps).then_some((position, tail))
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
