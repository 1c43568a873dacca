//! Leaves each node where it is while a loop goes down a tree or a chain, as an insertion does.
//!
//! Such a loop takes a child out of its box, and the next round builds a node in that same box. If
//! the round itself takes the node out of its destination, the optimiser sees both steps at one
//! address, and writes only the fields that change.

use crate::form::{Arm, Block, End, FnId, Form, Function, Let, Module, Op, Operand, Prim, Repr, Role, Stmt, Tag, Var};
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let descents: Vec<_> = module.ids().filter_map(|id| Descent::find(module, id)).collect();
    if descents.is_empty() {
        return;
    }
    let mut calls = vec![0; module.functions.len()];
    for function in &module.functions {
        function.body.lets().iter().filter_map(|each| each.callee()).for_each(|callee| calls[callee.id.0] += 1);
    }
    for descent in descents {
        // Any other caller than its stub and its own rounds has an empty destination.
        if calls[descent.id.0] == 1 + descent.rounds {
            descent.rewrite(module);
        }
    }
}

struct Descent {
    id: FnId,
    stub: FnId,
    /// Of the node, among the parameters.
    position: usize,
    /// The calls of itself.
    rounds: usize,
    /// What each variant of the destination holds: a `Hole` or a `RootHole`.
    holes: Vec<Repr>,
}

/// The end of a round, by the positions of its statements.
struct Step {
    open: usize,
    spare_hole: usize,
    /// The box that is opened.
    boxed: Operand,
}

fn definition(block: &Block, var: Var) -> Option<(usize, &Let)> {
    let position = block.stmts.iter().position(|stmt| stmt.results().contains(&var))?;
    Some((position, block.stmts[position].as_let()?))
}

impl Step {
    /// If the call's argument at `position` comes out of the box that is its destination. This follows
    /// what `destinations` writes, from the call backwards.
    fn of(exit: &Block, call: &Let, position: usize, uses: &[usize]) -> Option<Step> {
        let source = |operand: &Operand| definition(exit, operand.var()?);
        let (_, destination) = source(&call.operands[call.operands.len() - 2])?;
        let (_, project) = source(destination.operands.first()?)?;
        let Op::Project(_, field) = project.op else { return None };
        let (_, fill) = source(&project.operands[0])?;
        let (_, node) = source(fill.operands.get(1)?)?;
        let (spare_hole, hole) = source(node.operands.get(field)?).filter(|(_, it)| it.is(Prim::SpareHole))?;
        let (open, opening) = source(&hole.operands[0]).filter(|(_, it)| it.is(Prim::Open))?;
        let value = opening.results[0];
        let is_only_passed = call.operands[position] == Operand::Take(value) && uses[value.0] == 1;
        is_only_passed.then(|| Step { open, spare_hole, boxed: opening.operands[0].clone() })
    }
}

impl Descent {
    fn find(module: &Module, id: FnId) -> Option<Descent> {
        let function = &module[id];
        let Role::Into(stub) = function.role else { return None };
        let destination = &function.vars[function.params[function.params.len() - 2]];
        let Form::Choice(choice) = destination.form else { return None };
        let only_hole = |fields: &Vec<Repr>| match &fields[..] {
            [hole] if matches!(hole.form, Form::Hole | Form::RootHole) => Some(hole.clone()),
            _ => None,
        };
        let holes = module.choices[choice.0].variants.iter().map(only_hole).collect::<Option<_>>()?;
        let mut rounds = Vec::new();
        function.body.each_exit(&mut |exit| rounds.extend(exit.last_call(id).map(|call| (exit, call))));
        let uses = function.body.uses(&function.vars);
        let always_descends = |position: &usize| {
            function.vars[function.params[*position]] == Repr::value(&destination.ty)
                && rounds.iter().all(|(exit, call)| Step::of(exit, call, *position, &uses).is_some())
        };
        let position = (0..function.params.len()).find(always_descends).filter(|_| !rounds.is_empty())?;
        Some(Descent { id, stub, position, rounds: rounds.len(), holes })
    }

    fn rewrite(&self, module: &mut Module) {
        let root = Operand::Take(module[self.stub].params[self.position]);
        module[self.stub].body.rewrite_lets(&mut |each, _| {
            if each.is(Prim::NoRoot) {
                (each.op, each.operands) = (Prim::OldRoot.into(), vec![root.clone()]);
            } else if each.callee().is_some() {
                each.operands.remove(self.position);
            }
        });

        let function = &mut module[self.id];
        let uses = function.body.uses(&function.vars);
        function.body.each_exit_mut(&mut |exit| {
            let step = exit.last_call(self.id).and_then(|call| Step::of(exit, call, self.position, &uses));
            let Some(Step { open, spare_hole, boxed }) = step else { return };
            if let Some(Stmt::Let(call)) = exit.stmts.last_mut() {
                call.operands.remove(self.position);
            }
            exit.stmts[spare_hole] = Stmt::new(exit.stmts[spare_hole].results(), Op::Alias, [boxed], Span::default());
            exit.stmts.remove(open);
        });
        self.take_node_first(function);
    }

    /// The node and the destination were parameters, and are now what a join at the start gives.
    fn take_node_first(&self, function: &mut Function) {
        let node = function.params.remove(self.position);
        let at = function.params.len() - 2;
        let (vars, destination) = (&mut function.vars, function.params[at]);
        function.params[at] = vars.copy(destination);
        let (label, full) = (vars.label(), function.params[at]);
        let mut arms = Vec::new();
        for (variant, hole) in self.holes.iter().enumerate() {
            let prim = if hole.form == Form::Hole { Prim::EmptyHole } else { Prim::EmptyRoot };
            let (hole, taken, emptied) = (vars.add(hole.clone()), vars.copy(node), vars.copy(destination));
            let tag = Tag::Variant(variant);
            let stmts = vec![
                Stmt::new([hole], Op::Unpack(tag.clone()), [Operand::Take(full)], Span::default()),
                Stmt::new([taken], prim, [vars.pass(hole)], Span::default()),
                Stmt::new([emptied], Op::Build(tag.clone()), [vars.pass(hole)], Span::default()),
            ];
            let end = End::Jump(label, vec![Operand::Take(taken), Operand::Take(emptied)]);
            arms.push(Arm { tag, body: Block { stmts, end } });
        }
        let body = End::Case(Operand::Lend(full, Form::Ref), arms).into();
        function.body.stmts.insert(0, Stmt::Join { label, params: vec![node, destination], body });
    }
}
