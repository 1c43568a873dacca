//! Lends an `un` value to a function that only looks at it, so that no reference count changes.
//!
//! A parameter is lent if it, and each part of its own type, is only read, taken apart, or passed to
//! another such parameter. Its other parts are cloned where they are needed. A jump cannot lend what
//! its function owns, so a parameter that a jump passes such a value stays owned.

use super::context::Context;
use crate::form::calls::Calls;
use crate::form::{FnId, Form, Function, Let, Module, Op, Operand, Prim, Role, Stmt, Var};
use std::collections::{HashMap, HashSet};
use wlt_core::token::Span;
use wlt_core::types::Pretype;

type Parameter = (FnId, Var);

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let mut flow = Flow::default();
    let origins: Vec<_> = module.ids().map(|id| flow.function(module, &calls, id)).collect();
    while let Some(param) = flow.owned.pop() {
        flow.lent.remove(&param);
        flow.owned.extend(flow.follows.remove(&param).unwrap_or_default());
    }
    if flow.lent.is_empty() {
        return;
    }
    let is_lent = |id: FnId| module[id].params.iter().map(|param| flow.lent.contains(&(id, *param))).collect();
    let lent_inputs: Vec<Vec<bool>> = module.ids().map(is_lent).collect();
    for (id, origins) in module.ids().zip(origins) {
        let parts = origins.into_iter().filter(|(_, param)| flow.lent.contains(&(id, *param))).map(|(part, _)| part);
        rewrite(&mut module[id], &parts.collect(), &lent_inputs);
    }
}

#[derive(Default)]
struct Flow {
    lent: HashSet<Parameter>,
    /// If the key must be owned, so must these.
    follows: HashMap<Parameter, Vec<Parameter>>,
    owned: Vec<Parameter>,
}

fn takes_apart(each: &Let) -> bool {
    matches!(each.op, Op::Unpack(_) | Op::Runtime(Prim::Unshare))
}

impl Flow {
    /// Gives each candidate, and each part of one, with that parameter.
    fn function(&mut self, module: &Module, calls: &Calls, id: FnId) -> HashMap<Var, Var> {
        let function = &module[id];
        let vars = &function.vars;
        // A loan would ask more of a future that is to be `Send`.
        let is_async = function.sources.iter().any(|source| module.program[*source].is_async);
        let is_candidate = |param: &&Var| {
            let is_shared = matches!(*vars[**param].ty.pre, Pretype::List(_) | Pretype::Data(..));
            !matches!(function.role, Role::Entry | Role::Main)
                && !is_async
                && is_shared
                && vars[**param].form == Form::Value
                && vars[**param].is_disposable()
        };
        let mut origins: HashMap<_, _> = function.params.iter().filter(is_candidate).map(|it| (*it, *it)).collect();
        self.lent.extend(origins.keys().map(|param| (id, *param)));
        let whole_of = |origins: &HashMap<Var, Var>, operand: &Operand| {
            let var = operand.taken()?;
            origins
                .get(&var)
                .filter(|param| vars[**param].ty == vars[var].ty || vars[var].form == Form::Boxed)
                .map(|param| (id, *param))
        };
        for each in function.body.lets() {
            match (each.callee(), each.operands.first().and_then(Operand::taken).and_then(|it| origins.get(&it))) {
                (Some(callee), _) => {
                    for (arg, param) in each.operands.iter().zip(&module[callee.id].params) {
                        let Some(whole) = whole_of(&origins, arg) else { continue };
                        self.follows.entry((callee.id, *param)).or_default().push(whole);
                        if matches!(*module[callee.id].vars[*param].ty.pre, Pretype::Param(_)) {
                            self.owned.push(whole);
                        }
                    }
                }
                (None, Some(&param)) if takes_apart(each) => {
                    origins.extend(each.results.iter().filter(|it| vars[**it].is_moved()).map(|part| (*part, param)));
                }
                _ => self.owned.extend(each.operands.iter().filter_map(|operand| whole_of(&origins, operand))),
            }
        }
        function.body.each_block(&mut |block| {
            self.owned.extend(block.end.operands().iter().filter_map(|operand| whole_of(&origins, operand)));
            let Some(jump) = Context::of(block).filter(|it| calls.in_one_group(id, it.callee.id)) else { return };
            for (arg, param) in jump.call.operands.iter().zip(&module[jump.callee.id].params) {
                let param = (jump.callee.id, *param);
                match arg.var().and_then(|var| origins.get(&var)) {
                    Some(own) => self.follows.entry((id, *own)).or_default().push(param),
                    None => self.owned.push(param),
                }
            }
        });
        origins
    }
}

fn rewrite(function: &mut Function, parts: &HashSet<Var>, lent_inputs: &[Vec<bool>]) {
    let vars = &mut function.vars;
    parts.iter().for_each(|part| vars[*part].form = Form::Ref);
    function.body.rewrite_lets(&mut |each, _| {
        let is_lent = match each.callee() {
            Some(callee) => lent_inputs[callee.id.0].clone(),
            None => vec![takes_apart(each) && each.operands[0].var().is_some_and(|whole| parts.contains(&whole))],
        };
        for (operand, _) in each.operands.iter_mut().zip(&is_lent).filter(|(_, is_lent)| **is_lent) {
            *operand = operand.taken().map_or(operand.clone(), |var| Operand::Lend(var, Form::Ref));
        }
        if each.is(Prim::Unshare) && is_lent[0] {
            each.op = Op::Alias;
        }
    });
    function.body.rewrite_operands(&mut |operand, before| {
        let Some(part) = operand.taken().filter(|var| parts.contains(var)) else { return };
        let copy = vars.add(Form::Value.of(&vars[part].ty));
        before.push(Stmt::new([copy], Op::Clone, [Operand::Lend(part, Form::Ref)], Span::default()));
        *operand = Operand::Take(copy);
    });
}
