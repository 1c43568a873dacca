//! Has an operation that takes a `li` array or list and gives it back change the variable that holds it.
//!
//! Such a value is several words, and the optimiser leaves its moves in place once a call has had its
//! address. A loop would then copy it to and fro in each round, and stall on each copy.
//!
//! A value that holds closures is still moved. One that is put in may borrow for less long than the
//! variable lasts, and only a move lets Rust shorten the lifetime of the others to that.

use crate::form::{Block, Form, Function, Let, Module, Op, Operand, Prim, Stmt, Tag, Var, Vars};
use std::collections::{HashMap, HashSet};
use wlt_core::program::Program;

pub fn run(module: &mut Module) {
    let program = module.program;
    for function in &mut module.functions {
        let is_async = function.is_async;
        let mut updates = Updates { program, vars: &mut function.vars, is_async, renamed: HashMap::new() };
        function.body.rewrite_lets(&mut |each, before| updates.change(each, before));
        if updates.renamed.is_empty() {
            continue;
        }
        function.body.rename(&updates.renamed);
        if !is_async {
            keep_in_slots(program, function);
        }
    }
}

/// What the statement does, and to which operand. Its last result is the changed value.
fn update_of(each: &Let, vars: &Vars) -> Option<(Prim, usize)> {
    let last = each.operands.len().checked_sub(1)?;
    let (prim, position) = match each.op {
        Op::Build(Tag::Cons) => (Prim::Prepend, last),
        Op::Unpack(Tag::Cons) => (Prim::Uncons, 0),
        Op::Runtime(Prim::RingPrepend) => (Prim::RingPrepend, last),
        Op::Runtime(prim @ (Prim::Update | Prim::RingPop | Prim::RingPush | Prim::RingClear | Prim::DrainPop)) => {
            (prim, 0)
        }
        _ => return None,
    };
    vars[each.operands[position].taken()?].ty.is_linear().then_some((prim, position))
}

struct Updates<'a> {
    program: &'a Program,
    vars: &'a mut Vars,
    is_async: bool,
    /// For each result, the variable that holds it now.
    renamed: HashMap<Var, Var>,
}

impl Updates<'_> {
    fn change(&mut self, each: &mut Let, before: &mut Vec<Stmt>) {
        let Some((prim, position)) = update_of(each, self.vars) else { return };
        let (Some(given), Some(result)) = (each.operands[position].var(), each.results.pop()) else { return };
        let mut holder = self.renamed.get(&given).copied().unwrap_or(given);
        // A slot may be given another value while this one is still in use. And a future holds a variable
        // that has been lent until its scope ends, which only for a new one is before the next await.
        let held = &self.vars[holder];
        if held.form == Form::Slot || self.is_async || self.program.holds_function(&held.ty) {
            holder = self.vars.copy(result);
            before.push(Stmt::new([holder], Op::Alias, [Operand::Take(given)], each.span));
        }
        self.renamed.insert(result, holder);
        each.op = Op::Change(prim);
        each.operands[position] = Operand::Lend(holder, Form::Mut);
    }
}

/// `slots` has the slot that each value was taken from.
fn comes_from(slots: &HashMap<Var, Var>, value: &Operand, slot: &Operand) -> bool {
    value.var().and_then(|value| slots.get(&value)).copied() == slot.var()
}

/// A value stays in its slot if the slot is never given any but that value back.
fn keep_in_slots(program: &Program, function: &mut Function) {
    let vars = &function.vars;
    let mut slots = HashMap::new();
    let mut reassigned = HashSet::new();
    for each in function.body.lets() {
        match (&each.op, &each.operands[..]) {
            (Op::Alias, [Operand::Take(source)]) if vars[each.results[0]].form == Form::Value => {
                let is_slot = vars[*source].form == Form::Slot && vars[*source].is_wide();
                let slot = if is_slot { Some(*source) } else { slots.get(source).copied() };
                slots.extend(slot.map(|slot| (each.results[0], slot)));
            }
            (Op::Assign, [slot, value]) if !comes_from(&slots, value, slot) => reassigned.extend(slot.var()),
            _ => {}
        }
    }
    slots.retain(|_, slot| !reassigned.contains(slot) && !program.holds_function(&vars[*slot].ty));
    let is_move = |each: &Let| match (&each.op, &each.operands[..]) {
        (Op::Alias, _) => slots.contains_key(&each.results[0]),
        (Op::Assign, [slot, value]) => comes_from(&slots, value, slot),
        _ => false,
    };
    function.body.each_block_mut(&mut |block: &mut Block| block.stmts.retain(|it| !it.as_let().is_some_and(is_move)));
    function.body.rename(&slots);
}
