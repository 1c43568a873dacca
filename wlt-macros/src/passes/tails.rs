//! Gives a recursive call its own copy of what follows it, if that only builds the result. So the
//! later passes see the same thing whether a constructor stands inside an `if` or around it.

use super::context::only_builds;
use crate::form::calls::Calls;
use crate::form::{Block, End, FnId, Label, Let, Module, Op, Operand, Stmt, Var, Vars};
use std::collections::HashMap;
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    for id in module.ids().filter(|id| calls.is_recursive(*id)) {
        let function = &mut module[id];
        Tails { calls: &calls, id, vars: &mut function.vars, rests: HashMap::new() }.block(&mut function.body);
    }
}

/// What follows a join, where that only builds the result.
struct Rest {
    params: Vec<Var>,
    block: Block,
}

struct Tails<'a> {
    calls: &'a Calls,
    id: FnId,
    vars: &'a mut Vars,
    rests: HashMap<Label, Rest>,
}

impl Tails<'_> {
    fn block(&mut self, block: &mut Block) {
        let returns = match &block.end {
            End::Jump(label, _) => self.rests.contains_key(label),
            end => matches!(end, End::Return(_)),
        };
        if returns {
            self.make_items_first(&mut block.stmts);
        }
        let last = block.stmts.iter().rposition(|stmt| !only_builds(stmt)).filter(|_| returns);
        match last.map(|position| (position, &block.stmts[position])) {
            Some((position, Stmt::Join { label, params, .. })) => {
                let rest = Block { stmts: block.stmts[position + 1..].to_vec(), end: block.end.clone() };
                self.rests.insert(*label, Rest { params: params.clone(), block: rest });
            }
            Some((_, Stmt::Let(call))) if call.callee().is_some_and(|it| self.calls.in_one_group(self.id, it.id)) => {
                let result = call.results[0];
                self.complete(block, result);
            }
            _ => {}
        }
        for stmt in &mut block.stmts {
            if let Stmt::Join { body, .. } = stmt {
                self.block(body);
            }
        }
        block.end.blocks_mut().into_iter().for_each(|inner| self.block(inner));
    }

    /// A `fn` item is mentioned like a variable, but is a closure here. It captures nothing, so it
    /// can be made before the call that it follows.
    fn make_items_first(&self, stmts: &mut [Stmt]) {
        let is_item = |stmt: &Stmt| {
            stmt.as_let().is_some_and(|each| {
                matches!(each.op, Op::Closure(_))
                    && each.operands.is_empty()
                    && !self.vars[each.results[0]].ty.is_linear()
            })
        };
        if let Some(call) = stmts.iter().rposition(|stmt| !only_builds(stmt) && !is_item(stmt)) {
            stmts[call..].sort_by_key(|stmt| !is_item(stmt));
        }
    }

    fn complete(&mut self, block: &mut Block, result: Var) {
        let mut renamed = HashMap::new();
        while let End::Jump(label, args) = block.end.clone() {
            let rest = &self.rests[&label];
            let bindings =
                rest.params.iter().zip(args).map(|(it, arg)| Let::new([*it], Op::Alias, [arg], Span::default()));
            for mut each in bindings.chain(rest.block.stmts.iter().filter_map(Stmt::as_let).cloned()) {
                rename(&mut each.operands, &renamed);
                for result in &mut each.results {
                    let copy = self.vars.copy(*result);
                    renamed.insert(*result, copy);
                    *result = copy;
                }
                block.stmts.push(Stmt::Let(each));
            }
            block.end = rest.block.end.clone();
            rename(block.end.operands_mut(), &renamed);
        }
        // After `f(x);`, one `()` is as good as another.
        if let End::Return(returned) = &mut block.end
            && self.vars[result].ty.is_unit()
            && self.vars.repr_of(returned).ty.is_unit()
        {
            *returned = Operand::Take(result);
        }
    }
}

fn rename(operands: &mut [Operand], renamed: &HashMap<Var, Var>) {
    for var in operands.iter_mut().filter_map(Operand::var_mut) {
        *var = renamed.get(var).copied().unwrap_or(*var);
    }
}
