//! Decides which functions are `async` to Rust, and which of their futures go in a box.
//!
//! Only code that reaches an `async` operator has to wait, so all other code stays as fast as it is.
//! Tail calls are jumps by now. Each cycle of calls that is left has one function with a boxed future.

use super::guards::closing_cycles;
use crate::form::calls::Calls;
use crate::form::{Let, Module, Op};

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let waiting = waiting(module, &calls);
    for id in module.ids() {
        module[id].is_async = waiting[id.0];
    }
    for id in closing_cycles(module, &calls) {
        module[id].is_guarded = waiting[id.0];
    }
}

/// For each function, whether it can reach an `async` operator.
pub fn waiting(module: &Module, calls: &Calls) -> Vec<bool> {
    let is_async = |each: &&Let| matches!(each.op, Op::Extern(op) if module.program[op].is_async);
    let mut waiting = vec![false; module.functions.len()];
    if !module.program.extern_ops.iter().any(|op| op.is_async) {
        return waiting;
    }
    for group in calls.groups() {
        let waits = group.iter().any(|id| {
            module[*id].body.lets().iter().any(is_async) || calls.callees(*id).any(|callee| waiting[callee.0])
        });
        for id in group {
            waiting[id.0] = waits;
        }
    }
    waiting
}
