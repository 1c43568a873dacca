//! Writes the clones and drops of `un` values, and the drops of spare boxes and the like. After it,
//! every owned value is used exactly once on each path that returns.
//!
//! It walks backwards: a value that is taken while it is still needed is cloned, and one is dropped
//! as soon as it is not. So a closure is gone before what it borrows is moved.

use crate::form::borrows::Borrows;
use crate::form::{Block, End, Form, Label, Let, Module, Op, Operand, Stmt, Var, Vars};
use std::collections::{BTreeSet, HashMap};
use wlt_core::token::Span;

/// The disposable variables that are needed from some point on.
type Live = BTreeSet<Var>;

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        if function.vars.all.iter().any(|variable| variable.repr.is_disposable()) {
            let borrows = Borrows::of(module.program, function);
            let mut walk = Walk { vars: &mut function.vars, borrows, labels: HashMap::new(), kept: Live::new() };
            walk.body(&function.params, &mut function.body);
        }
    }
}

struct Walk<'a> {
    vars: &'a mut Vars,
    borrows: Borrows,
    labels: HashMap<Label, Live>,
    /// The captures of the `un` closure that is being walked, which may run again.
    kept: Live,
}

/// A closure is newer than what it borrows, so it goes first.
fn drops(dead: impl IntoIterator<Item = Var>) -> Vec<Stmt> {
    let dead: Live = dead.into_iter().collect();
    dead.into_iter().rev().map(|var| Stmt::new([], Op::Drop, [Operand::Take(var)], Span::default())).collect()
}

impl Walk<'_> {
    fn disposable(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().copied().filter(|var| self.vars[*var].is_disposable()).collect()
    }

    /// What must be there for as long as the operand is in use.
    fn owners(&self, operand: &Operand) -> Vec<Var> {
        self.disposable(&self.borrows.owners(self.vars, operand))
    }

    /// Walks a block that starts with `bound`, and gives what else it needs.
    fn body(&mut self, bound: &[Var], block: &mut Block) -> Live {
        let mut live = self.block(block);
        let dead: Vec<_> = self.disposable(bound).into_iter().filter(|var| !live.remove(var)).collect();
        block.stmts.splice(..0, drops(dead));
        live
    }

    fn block(&mut self, block: &mut Block) -> Live {
        let mut reversed = Vec::new();
        let mut live = self.end(&mut block.end, &mut reversed);
        for mut stmt in std::mem::take(&mut block.stmts).into_iter().rev() {
            let mut dead: Vec<_> =
                self.disposable(stmt.results()).into_iter().filter(|var| !live.remove(var)).collect();
            let mut clones = Vec::new();
            match &mut stmt {
                Stmt::Let(each) => {
                    self.closure(each);
                    dead.extend(self.operands(&mut each.operands, &mut live, &mut clones));
                }
                Stmt::Join { label, body, .. } => {
                    self.labels.insert(*label, live);
                    live = self.block(body);
                }
            }
            reversed.extend(drops(dead).into_iter().rev());
            reversed.push(stmt);
            reversed.append(&mut clones);
        }
        reversed.reverse();
        block.stmts = reversed;
        live
    }

    /// Gives the variables that are lent here for the last time.
    fn operands(&mut self, operands: &mut [Operand], live: &mut Live, clones: &mut Vec<Stmt>) -> Vec<Var> {
        let owners: Vec<_> = operands.iter().flat_map(|operand| self.owners(operand)).collect();
        let last_lent = owners.into_iter().filter(|owner| live.insert(*owner)).collect();
        for operand in operands.iter_mut().rev() {
            let Some(var) = operand.taken().filter(|var| self.vars[*var].is_disposable()) else { continue };
            if !live.insert(var) {
                let clone = self.vars.add(self.vars[var].clone());
                let form = if self.vars[var].form == Form::Value { Form::Ref } else { self.vars[var].form };
                clones.push(Stmt::new([clone], Op::Clone, [Operand::Lend(var, form)], Span::default()));
                *operand = Operand::Take(clone);
            }
        }
        last_lent
    }

    fn closure(&mut self, each: &mut Let) {
        let Op::Closure(closure) = &mut each.op else { return };
        let is_linear = self.vars[each.results[0]].ty.is_linear();
        let kept = if is_linear { Live::new() } else { self.disposable(&closure.captures).into_iter().collect() };
        let outer = std::mem::replace(&mut self.kept, kept);
        let bound = [if is_linear { closure.captures.as_slice() } else { &[] }, &closure.params].concat();
        self.body(&bound, &mut closure.body);
        self.kept = outer;
    }

    fn end(&mut self, end: &mut End, clones: &mut Vec<Stmt>) -> Live {
        let mut live = match end {
            End::Return(_) | End::Unreachable => self.kept.clone(),
            End::Jump(label, _) => self.labels[label].clone(),
            End::Case(subject, arms) => {
                let needs: Vec<_> = arms.iter_mut().map(|arm| self.block(&mut arm.body)).collect();
                let live: Live = needs.iter().flatten().copied().chain(self.owners(subject)).collect();
                for (arm, needed) in arms.iter_mut().zip(needs) {
                    arm.body.stmts.splice(..0, drops(live.difference(&needed).copied()));
                }
                live
            }
            End::Loop { label, params, body, .. } => {
                let live = self.needed_by_loop(params, body);
                self.labels.insert(*label, live.clone());
                let needed = self.body(params, body);
                body.stmts.splice(..0, drops(live.difference(&needed).copied()));
                live
            }
        };
        self.operands(end.operands_mut(), &mut live, clones);
        live
    }

    /// What a round needs from outside, the next one needs too.
    fn needed_by_loop(&self, params: &[Var], body: &Block) -> Live {
        let mut live = self.kept.clone();
        let mut inside: Live = params.iter().copied().collect();
        body.each_operand(&mut |operand| {
            live.extend(self.owners(operand));
            live.extend(operand.var().filter(|var| self.vars[*var].is_disposable()));
        });
        body.each_block(&mut |block| {
            for stmt in &block.stmts {
                inside.extend(stmt.results());
                if let Stmt::Let(Let { op: Op::Closure(closure), .. }) = stmt {
                    inside.extend(closure.captures.iter().chain(&closure.params));
                }
            }
            match &block.end {
                End::Jump(label, _) => live.extend(self.labels.get(label).into_iter().flatten()),
                End::Loop { params, .. } => inside.extend(params),
                _ => {}
            }
        });
        &live - &inside
    }
}
