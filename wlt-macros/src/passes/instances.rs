//! Which functions take their inline closures through `dyn`, and not as type parameters.
//!
//! rustc makes a copy of a generic function for each closure that reaches it. Where closures wrap
//! each other on their way down, the copies multiply with each level, so they get a budget.

use super::context::possible_jumps;
use crate::form::calls::Calls;
use crate::form::{FnId, Module, Op, Var, origin};
use std::collections::HashSet;

/// A closure or a parameter. A capture is the same holder as what it has captured.
pub type Holder = (FnId, Var);

/// Beyond one copy for each place that calls the function.
const MOST_COPIES: usize = 32;
/// Of closures inside each other's types.
const DEEPEST: usize = 24;

#[derive(Clone, Copy, Default)]
struct Copies {
    count: usize,
    callers: usize,
    depth: usize,
}

pub fn too_many(module: &Module, calls: &Calls, inline: &HashSet<Holder>) -> HashSet<FnId> {
    let jumps = possible_jumps(module);
    let is_generic = |id: FnId| module[id].params.iter().any(|param| inline.contains(&(id, *param)));
    let mut copies = vec![Copies::default(); module.functions.len()];
    let mut erased = HashSet::new();
    for group in calls.groups().into_iter().rev() {
        let mut total = Copies::default();
        for member in group.iter().map(|id| copies[id.0]) {
            total.count += member.count;
            total.callers += member.callers;
            total.depth = total.depth.max(member.depth);
        }
        // The members of a cycle share one state, whose type cannot name each one's closures.
        let is_cycle = group.iter().any(|id| jumps.is_mutually_recursive(*id));
        let is_shuffled = group.iter().any(|id| shuffles(module, calls, inline, *id));
        if is_cycle || is_shuffled || total.count > total.callers + MOST_COPIES || total.depth > DEEPEST {
            erased.extend(&group);
            total = Copies::default();
        }
        for id in group {
            let own = if is_generic(id) { total } else { Copies::default() };
            let has_closures = module[id].body.lets().iter().any(|each| matches!(each.op, Op::Closure(_)));
            let mut callees: Vec<_> = calls.callees(id).filter(|it| !calls.in_one_group(id, *it)).collect();
            if !has_closures {
                callees.sort_unstable();
                callees.dedup();
            }
            for callee in callees.into_iter().filter(|callee| is_generic(*callee)) {
                let theirs = &mut copies[callee.0];
                theirs.count += own.count.max(1);
                theirs.callers += 1;
                theirs.depth = theirs.depth.max(own.depth + usize::from(has_closures));
            }
        }
    }
    erased
}

/// Whether a function passes one of its closures to itself in the place of another, which a loop
/// could not do with two types.
fn shuffles(module: &Module, calls: &Calls, inline: &HashSet<Holder>, id: FnId) -> bool {
    let function = &module[id];
    if !calls.is_recursive(id) || !function.params.iter().any(|param| inline.contains(&(id, *param))) {
        return false;
    }
    let captured = function.body.captured();
    let mut own_calls = function.body.lets().into_iter().filter(|each| each.calls(id));
    own_calls.any(|call| {
        let mut passed =
            function.params.iter().zip(&call.operands).filter(|(param, _)| inline.contains(&(id, **param)));
        passed.any(|(param, arg)| arg.var().map(|var| origin(&captured, var)) != Some(*param))
    })
}
