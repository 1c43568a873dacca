//! Has an operation that takes a `li` array or list and gives it back change the variable that holds it.
//!
//! Such a value is several words, and the optimiser leaves its moves in place once a call has had its
//! address. A loop would then copy it to and fro in each round, and stall on each copy.

use crate::form::{Block, Form, Function, Let, Module, Op, Operand, Prim, Stmt, Tag, Var, Vars};
use std::collections::{HashMap, HashSet};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        let mut renamed = HashMap::new();
        function.body.rewrite_lets(&mut |each, before| change(each, before, &mut function.vars, &mut renamed));
        if !renamed.is_empty() {
            function.body.rename(&renamed);
            keep_in_slots(function);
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

fn change(each: &mut Let, before: &mut Vec<Stmt>, vars: &mut Vars, renamed: &mut HashMap<Var, Var>) {
    let Some((prim, position)) = update_of(each, vars) else { return };
    let (Some(mut holder), Some(result)) = (each.operands[position].var(), each.results.pop()) else { return };
    // A slot may be given another value while this one is still in use.
    if vars[holder].form == Form::Slot {
        let slot = std::mem::replace(&mut holder, vars.copy(result));
        before.push(Stmt::new([holder], Op::Alias, [Operand::Take(slot)], each.span));
    }
    // So that a long run of updates makes no long chain of names.
    let holder = renamed.get(&holder).copied().unwrap_or(holder);
    renamed.insert(result, holder);
    each.op = Op::Change(prim);
    each.operands[position] = Operand::Lend(holder, Form::Mut);
}

/// A value stays in its slot if the slot is never given any but that value back.
fn keep_in_slots(function: &mut Function) {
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
            (Op::Assign, [slot, value]) if value.var().and_then(|it| slots.get(&it)).copied() != slot.var() => {
                reassigned.extend(slot.var());
            }
            _ => {}
        }
    }
    slots.retain(|_, slot| !reassigned.contains(slot));
    let is_move = |each: &Let| match (&each.op, &each.operands[..]) {
        (Op::Alias, _) => slots.contains_key(&each.results[0]),
        (Op::Assign, [slot, value]) => value.var().and_then(|it| slots.get(&it)).copied() == slot.var(),
        _ => false,
    };
    function.body.each_block_mut(&mut |block: &mut Block| block.stmts.retain(|it| !it.as_let().is_some_and(is_move)));
    function.body.rename(&slots);
}
