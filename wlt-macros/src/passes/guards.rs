//! Places the stack checks, one on every cycle of calls, and says what the optimiser should inline.
//!
//! In a small recursive function the check is a fifth of the time, so it is made only at every
//! second level. A function that recurses only inside boxes is inlined into each such call, and so
//! are the helpers that it hands its node to: see `boxes`.

use crate::form::calls::Calls;
use crate::form::{FnId, Function, Inline, Let, Module, Op, Role};

/// Each call inside a box is one more copy of the function.
const MOST_COPIES: usize = 4;
/// The statements of a function that is small enough to write twice.
const FEW_STATEMENTS: usize = 40;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    for id in closing_cycles(module, &calls) {
        if module[id].is_async {
            continue;
        }
        module[id].is_guarded = true;
        module[id].inline = Inline::Nothing;
    }
    let direct = Calls::new(module.functions.iter().map(direct_callees).collect());
    for group in calls.cycles() {
        if module[group[0]].is_async {
            continue;
        }
        let lets: Vec<_> = group.iter().flat_map(|id| module[*id].body.lets()).collect();
        let in_boxes = lets.iter().filter(|each| matches!(each.op, Op::CallInBox(..))).count();
        let own_calls = lets.iter().filter(|each| each.callee().is_some_and(|it| it.id == group[0])).count();
        let is_small = group.len() == 1 && lets.len() <= FEW_STATEMENTS && own_calls <= 2;
        if in_boxes <= MOST_COPIES && !group.iter().any(|id| direct.is_recursive(*id)) {
            group.iter().for_each(|id| inline_with_helpers(module, &calls, *id));
        } else if in_boxes == 0 && is_small {
            unroll(module, group[0]);
        }
    }
}

fn direct_callees(function: &Function) -> Vec<usize> {
    let direct = |each: &Let| each.callee().filter(|_| !matches!(each.op, Op::CallInBox(..))).map(|callee| callee.id.0);
    function.body.lets().into_iter().filter_map(direct).collect()
}

/// The functions that a depth-first walk meets again while it is inside them. Every cycle has one.
pub fn closing_cycles(module: &Module, calls: &Calls) -> Vec<FnId> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Inside,
        Done,
    }
    let mut states = vec![State::New; module.functions.len()];
    let mut found = Vec::new();
    for root in module.ids() {
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            match next.map(|id| (id, states[id.0])) {
                Some((id, State::New)) => {
                    states[id.0] = State::Inside;
                    path.push((id, calls.callees(id)));
                }
                Some((id, State::Inside)) => found.push(id),
                Some((_, State::Done)) => {}
                None => path.pop().into_iter().for_each(|(id, _)| states[id.0] = State::Done),
            }
            let Some((_, callees)) = path.last_mut() else { break };
            next = callees.next();
        }
    }
    found
}

fn inline_with_helpers(module: &mut Module, calls: &Calls, id: FnId) {
    module[id].inline = Inline::Always;
    let gives_node = |callee: &FnId| module[*callee].output.ty.pre == module[id].output.ty.pre;
    let helpers: Vec<_> = calls.callees(id).filter(|callee| !calls.is_recursive(*callee)).filter(gives_node).collect();
    if helpers.len() <= 2 * MOST_COPIES {
        helpers.into_iter().for_each(|helper| module[helper].inline = Inline::Always);
    }
}

/// The function calls itself through a copy that has no check, and that can be inlined.
fn unroll(module: &mut Module, id: FnId) {
    let twin =
        module.add(Function { role: Role::Worker, is_guarded: false, inline: Inline::Hint, ..module[id].clone() });
    module[id].body.rewrite_lets(&mut |each, _| match &mut each.op {
        Op::Call(callee) if callee.id == id => callee.id = twin,
        _ => {}
    });
}
