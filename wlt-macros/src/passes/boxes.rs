//! Makes a recursive call inside the box that its argument comes from and its result goes to.
//!
//! A node that crosses a call by value is copied through the stack in wide pieces, and a processor
//! stalls when it loads those from fields that it has just stored. This way a pointer crosses it.

use crate::form::calls::Calls;
use crate::form::{FnId, Let, Module, Op, Prim, Stmt};
use std::collections::HashMap;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    // The call would be in a closure, which cannot await.
    let waiting = super::futures::waiting(module, &calls);
    for id in module.ids().filter(|id| calls.is_recursive(*id) && !waiting[id.0]) {
        let function = &mut module[id];
        let uses = function.body.uses(&function.vars);
        function
            .body
            .each_block_mut(&mut |block| fuse(&mut block.stmts, &uses, |callee| calls.in_one_group(id, callee)));
    }
}

fn fuse(stmts: &mut Vec<Stmt>, uses: &[usize], is_recursive: impl Fn(FnId) -> bool) {
    let mut defined = HashMap::new();
    let mut is_gone = vec![false; stmts.len()];
    for position in 0..stmts.len() {
        defined.extend(stmts[position].results().iter().map(|result| (*result, position)));
        let Some(refill) = stmts[position].as_let().filter(|each| each.is(Prim::Refill)) else { continue };
        let source = |at: usize| {
            let var = refill.operands[at].var().filter(|var| uses[var.0] == 1)?;
            Some((*defined.get(&var)?, stmts[defined[&var]].as_let()?))
        };
        let (Some((opened_at, open)), Some((called_at, call))) = (source(0), source(1)) else { continue };
        let value = open.results[0];
        let argument = call.operands.iter().position(|operand| operand.taken() == Some(value));
        let (Op::Call(callee), Some(argument)) = (&call.op, argument) else { continue };
        if open.is(Prim::Open) && uses[value.0] == 1 && is_recursive(callee.id) {
            let op = Op::CallInBox(callee.clone(), argument);
            let mut fused = Let { results: refill.results.clone(), op, ..call.clone() };
            fused.operands[argument] = open.operands[0].clone();
            stmts[called_at] = Stmt::Let(fused);
            is_gone[opened_at] = true;
            is_gone[position] = true;
        }
    }
    let mut is_gone = is_gone.into_iter();
    stmts.retain(|_| is_gone.next() == Some(false));
}
