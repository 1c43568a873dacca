//! Finds the `String` or `Vec` behind a slice, for an operator whose `hi T` is a `&T`.
//!
//! A parameter or a capture that leads to such an input becomes a reference to the whole, and so in
//! turn does what is passed for it. A literal, an `un` value and a closure's parameter have no whole
//! behind them that we know of, and are copied. What Rust lends as a slice is refused.

use crate::form::{FnId, Form, Let, Module, Op, Operand, Prim, Role, Stmt, Var, Vars};
use crate::layout::is_copy;
use std::collections::{HashMap, HashSet};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::Program;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Qual, Type};

/// A parameter or a capture.
type Receiver = (FnId, Var);

pub fn run(module: &mut Module) {
    if module.program.extern_ops.iter().all(|op| op.generics.is_empty()) {
        return;
    }
    let wholes = find_wholes(module);
    let params: Vec<_> = module.functions.iter().map(|function| function.params.clone()).collect();
    for &(id, var) in &wholes {
        module[id].vars[var].form = Form::Ref;
    }
    for (id, function) in module.functions.iter_mut().enumerate() {
        function.body.rewrite_lets(&mut |each, before| {
            for position in 0..each.operands.len() {
                let wants_whole = takes_reference(module.program, each, position)
                    || receiver(&params, FnId(id), each, position).is_some_and(|it| wholes.contains(&it));
                if let (Operand::Lend(var, Form::Slice), true) = (each.operands[position].clone(), wants_whole) {
                    let whole = whole_of(var, &mut function.vars, each.span, before, &mut module.errors);
                    each.operands[position] = Operand::Lend(whole, Form::Ref);
                }
            }
        });
    }
}

fn takes_reference(program: &Program, each: &Let, position: usize) -> bool {
    matches!(each.op, Op::Extern(op) if matches!(*program[op].inputs[position].1.ty.pre, Pretype::Param(_)))
}

/// What an operand of a statement in the function `id` is called where it goes.
fn receiver(params: &[Vec<Var>], id: FnId, each: &Let, position: usize) -> Option<Receiver> {
    match &each.op {
        Op::Call(callee) => Some((callee.id, params[callee.id.0][position])),
        Op::Closure(closure) => Some((id, closure.captures[position])),
        _ => None,
    }
}

/// The parameters and captures that must be references to a whole.
fn find_wholes(module: &mut Module) -> HashSet<Receiver> {
    let params: Vec<_> = module.functions.iter().map(|function| function.params.clone()).collect();
    // Each with the operator that asks for it, or with the block's own call of a library's function that does.
    let mut pending = Vec::<(Receiver, Span)>::new();
    let mut passed_for = HashMap::<Receiver, Vec<(Receiver, Option<Span>)>>::new();
    for id in module.ids() {
        for param in &module[id].params {
            passed_for.entry((id, *param)).or_default();
        }
        module[id].body.each_let(&mut |each| {
            for (position, operand) in each.operands.iter().enumerate() {
                let Operand::Lend(var, Form::Slice) = *operand else { continue };
                if takes_reference(module.program, each, position) {
                    pending.push(((id, var), each.at));
                } else if let Some(receiver) = receiver(&params, id, each, position) {
                    let call = each.callee().map(|_| each.at);
                    passed_for.entry(receiver).or_default().push(((id, var), call));
                }
            }
        });
    }
    let mut wholes = HashSet::new();
    while let Some(((id, var), asker)) = pending.pop() {
        if module[id].vars[var].form != Form::Slice {
            continue;
        }
        let Some(passed) = passed_for.remove(&(id, var)) else { continue };
        if module[id].role == Role::Entry && params[id.0].contains(&var) {
            let error = lent_by_rust(module, id, var, asker);
            module.errors.push(error);
        }
        wholes.insert((id, var));
        let is_in_library = module.program.is_imported(asker);
        for (argument, call) in passed {
            pending.push((argument, call.filter(|_| is_in_library).unwrap_or(asker)));
        }
    }
    wholes
}

fn lent_by_rust(module: &Module, entry: FnId, param: Var, asker: Span) -> Diagnostic {
    let variable = &module[entry].vars.all[param.0];
    let name = variable.name.clone().unwrap_or_default();
    let (whole, slice) = if *variable.repr.ty.pre == Pretype::Str { ("&String", "&str") } else { ("&Vec", "slice") };
    let message = format!("this call's `hi` input is a `{whole}` here, but `{}` is only a `{slice}`", name.text);
    let help = format!(
        "take `{0}` as an owned value, lend a copy made by `id({0})`, or declare an operator whose input is not generic",
        name.text
    );
    Diagnostic::new(Code::CannotLend, asker, message, help)
        .with_note(name.span, format!("`{}` is bound here", name.text))
}

/// A variable that is or refers to the `String` or `Vec` of which `var` has the contents.
fn whole_of(var: Var, vars: &mut Vars, span: Span, before: &mut Vec<Stmt>, errors: &mut Vec<Diagnostic>) -> Var {
    let held = &vars[var];
    if held.form != Form::Slice && held.ty.is_linear() {
        return var;
    }
    let whole = Type { qual: Qual::Li, ..held.ty.clone() };
    if whole.element().is_some_and(|element| element.is_linear() && !is_copy(element)) {
        let message = "this needs a whole array, but a closure is lent only a slice, and its elements cannot be copied";
        let help = "wrap the array in a `struct`, or declare an operator whose input is not generic";
        errors.push(Diagnostic::new(Code::CannotLend, span, message, help));
    }
    let prim = if *whole.pre == Pretype::Str { Prim::WholeText } else { Prim::WholeArray };
    let copy = vars.add(Form::Kept.of(&whole));
    before.push(Stmt::new([copy], prim, [Operand::Lend(var, Form::Slice)], span));
    copy
}
