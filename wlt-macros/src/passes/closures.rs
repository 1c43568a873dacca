//! Takes closures off the heap.
//!
//! A closure, or a function's parameter, stays *inline* as long as it is only called, captured by
//! another that does, or passed to a parameter that does. Any other use makes it escape, and with it
//! whatever was passed to it and whatever it captures.

use super::instances::{self, Holder};
use crate::form::calls::Calls;
use crate::form::{End, FnId, Form, Function, Let, Module, Op, Operand, Role, Stmt, Var, origin};
use std::collections::{HashMap, HashSet};
use wlt_core::program::Program;

/// Closures that hold each other any deeper would exhaust rustc's recursion limit.
const DEEPEST: usize = 24;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let mut flow = Flow::default();
    module.ids().for_each(|id| flow.function(module, &calls, id));
    while let Some(holder) = flow.escaping.pop() {
        flow.inline.remove(&holder);
        flow.escaping.extend(flow.follows.remove(&holder).unwrap_or_default());
    }
    let erased = instances::too_many(module, &calls, &flow.inline);
    for id in module.ids() {
        let function = &mut module[id];
        for &param in function.params.iter().filter(|param| flow.inline.contains(&(id, **param))) {
            function.vars[param].form = match function.role {
                _ if erased.contains(&id) => Form::Dyn,
                Role::Worker if !function.vars[param].ty.is_linear() => Form::InlineRef,
                _ => Form::Inline,
            };
        }
    }
    let params: Vec<_> =
        module.functions.iter().map(|it| it.params.iter().map(|at| it.vars[*at].form).collect()).collect();
    for id in module.ids() {
        rewrite(module.program, &mut module[id], id, &flow, &params);
    }
}

#[derive(Default)]
struct Flow {
    inline: HashSet<Holder>,
    /// If the key escapes, so do these.
    follows: HashMap<Holder, Vec<Holder>>,
    escaping: Vec<Holder>,
    /// The closures that outlive their function, and so must own the functions that they capture.
    owning: HashSet<Holder>,
}

fn is_function(function: &Function, var: Var) -> bool {
    function.vars[var].form == Form::Value && function.vars[var].ty.is_function()
}

/// The closure that an entry ends in, which Rust gets as an `impl Fn`.
fn returned_closure(function: &Function) -> Option<Var> {
    let End::Return(Operand::Take(result)) = function.body.end else { return None };
    let is_it = |each: &Let| matches!(each.op, Op::Closure(_)) && each.results == [result];
    let mut returns = 0;
    function.body.each_exit(&mut |exit| returns += usize::from(matches!(exit.end, End::Return(_))));
    let is_made_here = function.body.stmts.iter().filter_map(Stmt::as_let).any(is_it);
    (function.role == Role::Entry && returns == 1 && is_made_here).then_some(result)
}

impl Flow {
    fn function(&mut self, module: &Module, calls: &Calls, id: FnId) {
        let function = &module[id];
        if !function.vars.all.iter().any(|variable| variable.repr.ty.is_function()) {
            return;
        }
        if function.role != Role::Main {
            self.inline.extend(function.params.iter().filter(|it| is_function(function, **it)).map(|it| (id, *it)));
        }
        let captured = function.body.captured();
        let holder = |operand: &Operand| {
            operand.var().filter(|var| function.vars[*var].ty.is_function()).map(|var| (id, origin(&captured, var)))
        };
        let mut depths = HashMap::new();
        for each in function.body.lets() {
            let held = each.operands.iter().enumerate().filter_map(|(at, operand)| Some((at, holder(operand)?)));
            match &each.op {
                Op::Closure(_) => {
                    let own = (id, each.results[0]);
                    let held: Vec<_> = held.map(|(_, held)| held).collect();
                    let depth = 1 + held.iter().filter_map(|held| depths.get(held)).max().unwrap_or(&0);
                    depths.insert(own, depth);
                    self.inline.insert(own);
                    self.follows.entry(own).or_default().extend(held);
                    if depth > DEEPEST {
                        self.escaping.push(own);
                    }
                }
                Op::Call(callee) => held.for_each(|(at, arg)| self.argument(module, calls, arg, callee.id, at)),
                Op::Apply => {
                    self.escaping.extend(held.filter(|(at, _)| at + 1 < each.operands.len()).map(|(_, it)| it))
                }
                // Rust gets a function input for the length of the call, but may keep a `T`.
                Op::Extern(op) => {
                    let is_kept = |at: usize| !module.program[*op].inputs[at].1.ty.is_function();
                    self.escaping.extend(held.filter(|(at, _)| is_kept(*at)).map(|(_, it)| it));
                }
                Op::CountCells(..) => {}
                _ => self.escaping.extend(held.map(|(_, held)| held)),
            }
        }
        let returned = returned_closure(function);
        function.body.each_block(&mut |block| {
            let is_kept = std::ptr::eq(block, &function.body) && returned.is_some();
            self.escaping.extend(block.end.operands().iter().filter(|_| !is_kept).filter_map(holder));
        });
        if let Some(returned) = returned {
            self.own_captures(function, id, returned);
        }
    }

    fn argument(&mut self, module: &Module, calls: &Calls, arg: Holder, callee: FnId, position: usize) {
        let (caller, var) = arg;
        let param = (callee, module[callee].params[position]);
        if !is_function(&module[callee], param.1) {
            return self.escaping.push(arg);
        }
        self.follows.entry(param).or_default().push(arg);
        if !calls.in_one_group(caller, callee) {
            return;
        }
        // A new closure at each level of a recursion would have to outlive a jump.
        if module[caller].params.contains(&var) {
            self.follows.entry(arg).or_default().push(param);
        } else {
            self.escaping.push(param);
        }
    }

    /// A function can be moved into the returned closure if nothing else needs it from then on.
    fn own_captures(&mut self, function: &Function, id: FnId, returned: Var) {
        let uses = function.body.uses(&function.vars);
        let closures: Vec<_> = function.body.lets().into_iter().filter(|it| matches!(it.op, Op::Closure(_))).collect();
        self.owning.insert((id, returned));
        for each in closures.iter().rev() {
            if !self.owning.contains(&(id, each.results[0])) {
                continue;
            }
            for var in each.operands.iter().filter_map(Operand::taken).filter(|var| is_function(function, *var)) {
                let captors = closures.iter().filter(|other| other.takes(var)).count();
                if captors == 1 && (each.results[0] == returned || uses[var.0] == 1) {
                    self.owning.insert((id, var));
                } else {
                    self.escaping.push((id, var));
                }
            }
        }
    }
}

fn rewrite(program: &Program, function: &mut Function, id: FnId, flow: &Flow, params: &[Vec<Form>]) {
    if returned_closure(function).is_some_and(|returned| flow.inline.contains(&(id, returned))) {
        function.output.form = Form::Inline;
    }
    let vars = &mut function.vars;
    function.body.rewrite_lets(&mut |each, before| match &each.op {
        Op::Closure(closure) => {
            let own = (id, each.results[0]);
            if flow.inline.contains(&own) {
                vars[own.1].form = Form::Inline;
            }
            for (operand, inner) in each.operands.iter_mut().zip(&closure.captures) {
                let Some(outer) = operand.taken().filter(|var| vars[*var].form != Form::Value) else { continue };
                let is_lent = !vars[outer].ty.is_linear() && !flow.owning.contains(&own);
                *operand = match vars[outer].form {
                    Form::Inline if is_lent => Operand::Lend(outer, Form::InlineRef),
                    _ => vars.pass(outer),
                };
                vars[*inner].form = vars.repr_of(operand).form;
            }
        }
        Op::Apply => {
            if let Some(callee) = each.operands.last_mut()
                && let Some(var) = callee.var().filter(|var| !vars[*var].ty.is_linear())
            {
                *callee = Operand::Lend(var, Form::InlineRef);
            }
        }
        Op::Extern(op) => {
            for (operand, (_, input)) in each.operands.iter_mut().zip(&program[*op].inputs) {
                if let Some(var) = operand.var().filter(|_| input.ty.is_function() && !input.ty.is_linear()) {
                    *operand = Operand::Lend(var, Form::InlineRef);
                }
            }
        }
        Op::Call(callee) => {
            for (operand, form) in each.operands.iter_mut().zip(&params[callee.id.0]) {
                let (Some(mut var), Form::InlineRef | Form::Dyn) = (operand.var(), form) else { continue };
                if vars[var].ty.is_linear() && vars[var].form != Form::Dyn {
                    let erased = vars.add(Form::Erased.of(&vars[var].ty));
                    before.push(Stmt::new([erased], Op::Erase, [Operand::Take(var)], each.span));
                    var = erased;
                }
                *operand = Operand::Lend(var, *form);
            }
        }
        _ => {}
    });
}
