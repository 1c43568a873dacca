//! Lends a recursion the array, list or `str` that it would otherwise be given and give back.
//!
//! Such a value is several words, which would be copied through the stack on the way into each call
//! and on the way out. A copy of the function changes it through a `&mut`, and the function itself
//! only calls that. It applies if the value is only read, changed in place, and passed on.

use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Repr, Role, Stmt, Var, Vars};
use std::collections::{HashMap, HashSet};

pub fn run(module: &mut Module) {
    for id in module.ids() {
        let function = &module[id];
        if !function.output.is_wide() || function.role != Role::Worker || function.is_async {
            continue;
        }
        // Behind a `&mut`, Rust could not shorten the lifetime of its closures.
        if module.program.holds_function(&function.output.ty) {
            continue;
        }
        let mut candidates =
            (0..function.params.len()).filter(|at| function.vars[function.params[*at]] == function.output);
        if let Some(thread) = candidates.find_map(|position| Thread::find(id, function, position)) {
            thread.rewrite(module);
        }
    }
}

struct Thread {
    id: FnId,
    /// Among the parameters.
    position: usize,
    /// The variables that hold the value, one after another.
    holders: HashSet<Var>,
    /// The parameters of each join and loop.
    targets: HashMap<Label, Vec<Var>>,
    calls_itself: bool,
}

impl Thread {
    fn find(id: FnId, function: &Function, position: usize) -> Option<Thread> {
        let holders = HashSet::from([function.params[position]]);
        let mut thread = Thread { id, position, holders, targets: HashMap::new(), calls_itself: false };
        thread.follow(&function.body)?;
        // Every way to a join or a loop must bring the value in the same parameter, or none may.
        let mut is_whole = thread.calls_itself;
        function.body.each_block(&mut |block| {
            if let End::Loop { label, args, .. } | End::Jump(label, args) = &block.end {
                let mut pairs = thread.targets.get(label).into_iter().flatten().zip(args);
                is_whole &= pairs.all(|(param, arg)| thread.holders.contains(param) == thread.takes(arg));
            }
        });
        is_whole.then_some(thread)
    }

    fn takes(&self, operand: &Operand) -> bool {
        operand.taken().is_some_and(|var| self.holders.contains(&var))
    }

    fn mentions(&self, operand: &Operand) -> bool {
        operand.var().is_some_and(|var| self.holders.contains(&var))
    }

    fn is_own_call(&self, each: &Let) -> bool {
        matches!(&each.op, Op::Call(callee) if callee.id == self.id)
    }

    /// Gives `None` if the value goes anywhere but into the result.
    fn follow(&mut self, block: &Block) -> Option<()> {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => self.statement(each)?,
                Stmt::Join { label, params, body } => {
                    self.targets.insert(*label, params.clone());
                    self.follow(body)?;
                }
            }
        }
        if let End::Loop { label, params, .. } = &block.end {
            self.targets.insert(*label, params.clone());
        }
        match &block.end {
            End::Return(value) if !self.takes(value) => return None,
            End::Loop { label, args, .. } | End::Jump(label, args) => {
                let passed = self.targets[label].iter().zip(args).filter(|(_, arg)| self.takes(arg));
                let passed: Vec<_> = passed.map(|(param, _)| *param).collect();
                self.holders.extend(passed);
            }
            _ => {}
        }
        block.end.blocks().into_iter().try_for_each(|inner| self.follow(inner))
    }

    fn statement(&mut self, each: &Let) -> Option<()> {
        let taken = each.operands.iter().position(|operand| self.takes(operand));
        let is_mentioned = each.operands.iter().any(|operand| self.mentions(operand));
        let passes_on = match &each.op {
            Op::Closure(_) if is_mentioned => return None,
            Op::Assign if is_mentioned => return each.operands.iter().all(|it| self.mentions(it)).then_some(()),
            _ if taken.is_none() => return Some(()),
            Op::Alias => true,
            _ => self.is_own_call(each) && taken == Some(self.position),
        };
        self.calls_itself |= self.is_own_call(each);
        self.holders.insert(*each.results.first()?);
        passes_on.then_some(())
    }

    fn rewrite(&self, module: &mut Module) {
        let original = module[self.id].clone();
        let mut copy = Function { output: Repr::unit(), ..original.clone() };
        let place = copy.vars.add(Form::Mut.of(&original.output.ty));
        copy.params[self.position] = place;
        let copy_id = FnId(module.functions.len());
        copy.body.each_block_mut(&mut |block| {
            block.stmts.retain_mut(|stmt| match stmt {
                Stmt::Let(each) => self.lend(each, place, copy_id, &mut copy.vars),
                Stmt::Join { params, .. } => {
                    params.retain(|param| !self.holders.contains(param));
                    true
                }
            });
            match &mut block.end {
                End::Return(value) if self.takes(value) => *value = Operand::Unit,
                End::Jump(_, args) => args.retain(|arg| !self.takes(arg)),
                End::Loop { params, args, .. } => {
                    params.retain(|param| !self.holders.contains(param));
                    args.retain(|arg| !self.takes(arg));
                }
                _ => {}
            }
        });
        copy.body.rewrite_operands(&mut |operand, _| match operand {
            Operand::Lend(var, _) if self.holders.contains(var) => *var = place,
            _ => {}
        });
        module.add(copy);
        module[self.id] = original.lending_stub(self.position, copy_id, |_| Vec::new());
    }

    /// A call lends the value to the copy. Gives `false` for any other move of it, which is left out.
    fn lend(&self, each: &mut Let, place: Var, copy: FnId, vars: &mut Vars) -> bool {
        let Some(taken) = each.operands.iter().position(|operand| self.takes(operand)) else { return true };
        let Op::Call(callee) = &mut each.op else { return false };
        callee.id = copy;
        each.operands[taken] = Operand::Lend(place, Form::Mut);
        each.results = vec![vars.add(Repr::unit())];
        true
    }
}
