//! Has `s.push_str(format!(..))` write at the end of `s`, with no `str` in between.
//!
//! The arguments must be numbers and text, which print without a panic or an effect, and must not be
//! read through whatever `s` is changed through.

use crate::form::{Block, End, Form, Function, Label, Let, Module, Op, Operand, Prim, Stmt, Var, Vars};
use std::collections::HashMap;
use wlt_core::format::{Count, Piece, Sink};
use wlt_core::types::Pretype;

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        if function.body.lets().iter().any(|each| each.is(Prim::PushText)) {
            let families = families(function);
            function.body.each_block_mut(&mut |block| rewrite(block, &mut function.vars, &families));
        }
    }
}

/// A number for each variable. A loan has the same as all that it may lead to.
fn families(function: &Function) -> Vec<usize> {
    let mut edges = vec![Vec::new(); function.vars.all.len()];
    let mut relate = |result: Var, operand: &Operand| {
        let is_own = matches!(function.vars[result].form, Form::Value | Form::Slot);
        if let Some(source) = operand.var().filter(|_| !is_own) {
            edges[result.0].push(source.0);
            edges[source.0].push(result.0);
        }
    };
    let mut targets = HashMap::<Label, &[Var]>::new();
    function.body.each_block(&mut |block| {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Join { label, params, .. } => drop(targets.insert(*label, params)),
                Stmt::Let(each) => {
                    for result in &each.results {
                        each.operands.iter().for_each(|operand| relate(*result, operand));
                    }
                }
            }
        }
        if let End::Loop { label, params, .. } = &block.end {
            targets.insert(*label, params);
        }
        if let End::Loop { label, args, .. } | End::Jump(label, args) = &block.end {
            targets[label].iter().zip(args).for_each(|(param, arg)| relate(*param, arg));
        }
    });
    wlt_core::graph::components(&edges)
}

fn rewrite(block: &mut Block, vars: &mut Vars, families: &[usize]) {
    for position in 0..block.stmts.len() {
        if let Some(site) = Site::at(&block.stmts, position, vars, families) {
            site.fuse(&mut block.stmts, vars);
        }
    }
}

/// The positions of three statements about one text, between which it is only counted.
struct Site {
    format: usize,
    push: usize,
    drop: usize,
}

/// A drop is part of it only if no Rust code can tell when it runs.
fn is_bookkeeping(each: &Let, vars: &Vars) -> bool {
    match each.op {
        Op::Count(_) | Op::CountCells(..) => true,
        Op::Drop => *vars.repr_of(&each.operands[0]).ty.pre == Pretype::Str,
        _ => false,
    }
}

fn prints_plainly(format: &Let, vars: &Vars) -> bool {
    let Op::Format(Sink::Str, pieces) = &format.op else { return false };
    let is_computed = |count: Option<Count>| matches!(count, Some(Count::Argument(_)));
    let may_panic = |piece: &Piece| match piece {
        Piece::Argument(_, spec) => is_computed(spec.width) || is_computed(spec.precision),
        Piece::Text(_) => false,
    };
    let is_plain = |arg: &Operand| matches!(*vars.repr_of(arg).ty.pre, Pretype::Scalar(_) | Pretype::Str);
    !pieces.iter().any(may_panic) && format.operands.iter().all(is_plain)
}

impl Site {
    fn at(stmts: &[Stmt], position: usize, vars: &Vars, families: &[usize]) -> Option<Site> {
        let format = stmts.get(position)?.as_let().filter(|each| prints_plainly(each, vars))?;
        let text = format.results[0];
        let mut later = (position + 1..).zip(stmts[position + 1..].iter().map_while(Stmt::as_let));
        let is_on_the_way = |each: &Let| matches!(each.op, Op::Place(_)) && vars[each.results[0]].form == Form::Mut;
        let (push, pushing) = later.find(|(_, each)| !is_bookkeeping(each, vars) && !is_on_the_way(each))?;
        let (drop, dropping) = later.find(|(_, each)| each.takes(text) || !is_bookkeeping(each, vars))?;
        if !pushing.is(Prim::PushText) || pushing.operands[1].var() != Some(text) || !is_bookkeeping(dropping, vars) {
            return None;
        }
        let target = families[pushing.operands[0].var()?.0];
        let is_apart = |arg: &Operand| {
            let repr = vars.repr_of(arg);
            let is_copy = !repr.is_loan() && !repr.is_moved();
            is_copy || arg.var().is_some_and(|var| families[var.0] != target)
        };
        let fits = |each: &Let| match each.op {
            Op::Place(_) => families[each.results[0].0] == target,
            _ => each.is(Prim::PushText) || each.operands.iter().all(is_apart),
        };
        let site = Site { format: position, push, drop };
        stmts[position..drop].iter().filter_map(Stmt::as_let).all(fits).then_some(site)
    }

    /// The text is from then on a loan of the end of its target. The number of statements stays the same.
    fn fuse(&self, stmts: &mut [Stmt], vars: &mut Vars) {
        let [Stmt::Let(format), .., Stmt::Let(push)] = &mut stmts[self.format..=self.push] else { return };
        let Op::Format(_, pieces) = &format.op else { return };
        format.op = Op::FormatOnto(pieces.clone());
        format.operands.push(push.operands[0].clone());
        vars[format.results[0]].form = Form::Slice;
        *push = Let::new(push.results.clone(), Op::Alias, [Operand::Unit], push.span);
        stmts[self.drop] = Stmt::new([vars.copy(push.results[0])], Op::Alias, [Operand::Unit], push.span);
        stmts[self.format..self.push].sort_by_key(|stmt| !matches!(stmt, Stmt::Let(Let { op: Op::Place(_), .. })));
    }
}
