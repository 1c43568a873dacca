//! Lets a caller that keeps an `un` value lend it, to a function that on some paths needs its own.
//!
//! `borrow` leaves such a parameter owned, so each of those calls would change a reference count twice.
//! Here it takes either a loan or a value, and the callee clones a loan only where it keeps it.

use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Prim, Stmt, Var, Vars};
use std::collections::{BTreeSet, HashMap};
use wlt_core::program::FunctionId;
use wlt_core::token::Span;
use wlt_core::types::Pretype;

/// A function, and the position of one of its parameters.
type Parameter = (FnId, usize);

pub fn run(module: &mut Module) {
    let mut chosen = BTreeSet::new();
    for function in &module.functions {
        function.body.each_block(&mut |block| {
            for (position, stmt) in block.stmts.iter().enumerate() {
                let Stmt::Let(call @ Let { op: Op::Call(callee), .. }) = stmt else { continue };
                let before = &block.stmts[..position];
                let cloned =
                    (0..call.operands.len()).filter(|at| clone_for(call, *at, before, &function.vars).is_some());
                chosen.extend(cloned.map(|at| (callee.id, at)));
            }
        });
    }
    chosen.retain(|parameter| may_be_lent(module, *parameter));
    if chosen.is_empty() {
        return;
    }
    for id in module.ids() {
        rewrite(id, &mut module[id], &chosen);
    }
}

fn may_be_lent(module: &Module, (id, position): Parameter) -> bool {
    let function = &module[id];
    let param = &function.vars[function.params[position]];
    let is_counted = matches!(*param.ty.pre, Pretype::List(_) | Pretype::Data(..) | Pretype::Array(_) | Pretype::Str);
    // An importer calls a function that stays at home by its plain signature, and a loan would ask more
    // of a future that is to be `Send`.
    let is_fixed = module.prepared.staying.contains(&FunctionId(id.0)) || function.is_async;
    is_counted && !is_fixed && param.form == Form::Value && !module.program.may_hold_function(&param.ty)
}

/// The position in `before` of the clone that is this argument, if its original outlasts the call.
fn clone_for(call: &Let, argument: usize, before: &[Stmt], vars: &Vars) -> Option<usize> {
    let clone = call.operands[argument].taken().filter(|var| vars[*var].is_disposable())?;
    let only_moves = |each: &&Let| matches!(each.op, Op::Clone | Op::Runtime(Prim::Lent | Prim::Given | Prim::Own));
    let mut nearest = before.iter().rev().map_while(|stmt| stmt.as_let().filter(only_moves));
    let distance = nearest.clone().position(|each| matches!(each.op, Op::Clone) && each.results == [clone])?;
    let original = before[before.len() - 1 - distance].as_let()?.operands[0].var()?;
    let is_own = matches!(vars[original].form, Form::Value | Form::Either);
    let is_moved = call.takes(original) || nearest.any(|each| each.takes(original));
    (is_own && !is_moved).then_some(before.len() - 1 - distance)
}

fn rewrite(id: FnId, function: &mut Function, chosen: &BTreeSet<Parameter>) {
    let vars = &mut function.vars;
    for (_, position) in chosen.range((id, 0)..=(id, usize::MAX)) {
        vars[function.params[*position]].form = Form::Either;
    }
    let mut loops = HashMap::<Label, Vec<Var>>::new();
    function.body.each_block(&mut |block| {
        let End::Loop { label, params, args, .. } = &block.end else { return };
        for (param, arg) in params.iter().zip(args) {
            if vars.repr_of(arg).form == Form::Either {
                vars[*param].form = Form::Either;
            }
        }
        loops.insert(*label, params.clone());
    });
    function.body.each_block_mut(&mut |block| rewrite_block(block, vars, chosen, &loops));
}

fn rewrite_block(block: &mut Block, vars: &mut Vars, chosen: &BTreeSet<Parameter>, loops: &HashMap<Label, Vec<Var>>) {
    for mut stmt in std::mem::take(&mut block.stmts) {
        match &mut stmt {
            Stmt::Let(Let { op: Op::Drop, .. }) | Stmt::Join { .. } => {}
            Stmt::Let(each) => {
                let callee = if let Op::Call(callee) = &each.op { Some(callee.id) } else { None };
                for at in 0..each.operands.len() {
                    let takes_either = callee.is_some_and(|callee| chosen.contains(&(callee, at)));
                    if takes_either && let Some(position) = clone_for(each, at, &block.stmts, vars) {
                        lend_instead(&mut block.stmts[position], vars);
                    }
                    convert(&mut each.operands[at], takes_either, &mut block.stmts, vars);
                }
            }
        }
        block.stmts.push(stmt);
    }
    let params = match &block.end {
        End::Loop { label, .. } | End::Jump(label, _) => loops.get(label),
        _ => None,
    };
    for (at, operand) in block.end.operands_mut().iter_mut().enumerate() {
        let takes_either = params.is_some_and(|params| vars[params[at]].form == Form::Either);
        convert(operand, takes_either, &mut block.stmts, vars);
    }
}

fn lend_instead(clone: &mut Stmt, vars: &mut Vars) {
    if let Stmt::Let(clone) = clone {
        clone.op = Prim::Lent.into();
        vars[clone.results[0]].form = Form::Either;
    }
}

fn convert(operand: &mut Operand, takes_either: bool, before: &mut Vec<Stmt>, vars: &mut Vars) {
    let Some(var) = operand.taken().filter(|var| (vars[*var].form == Form::Either) != takes_either) else { return };
    let (prim, form) = if takes_either { (Prim::Given, Form::Either) } else { (Prim::Own, Form::Value) };
    let converted = vars.add(form.of(&vars[var].ty));
    before.push(Stmt::new([converted], prim, [Operand::Take(var)], Span::default()));
    *operand = Operand::Take(converted);
}
