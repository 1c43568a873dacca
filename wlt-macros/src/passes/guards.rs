//! Places the stack checks, one on every cycle of calls, and says what the optimiser should inline.
//!
//! In a small recursive function the check is a fifth of the time, so it is made only at every
//! second level. A recursion that passes boxes has the functions that make its nodes inlined: see
//! `boxes`.

use crate::form::calls::Calls;
use crate::form::{FnId, Form, Function, Inline, Module, Op, Role};

/// The calls in one cycle that are worth a copy of their callee each.
const MOST_INLINED: usize = 12;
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
    for cycle in calls.cycles() {
        if module[cycle[0]].is_async {
            continue;
        }
        if cycle.iter().any(|id| passes_boxes(module, *id)) {
            inline_into_checks(module, &calls, &cycle);
        } else if let [id] = cycle[..]
            && is_small(module, id)
        {
            unroll(module, id);
        }
    }
}

fn passes_boxes(module: &Module, id: FnId) -> bool {
    module[id].output.form == Form::Boxed
}

fn is_small(module: &Module, id: FnId) -> bool {
    let body = &module[id].body;
    body.lets().len() <= FEW_STATEMENTS && body.calls_of(id) <= 2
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
    // A check is cheapest where only pointers are passed.
    let mut roots: Vec<_> = module.ids().collect();
    roots.sort_by_key(|id| !passes_boxes(module, *id));
    for root in roots {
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

/// Or a node would cross a call by value after all.
fn inline_into_checks(module: &mut Module, calls: &Calls, cycle: &[FnId]) {
    let nodes: Vec<_> = cycle.iter().map(|id| module[*id].output.ty.clone()).collect();
    let is_helper = |id: FnId| !calls.is_recursive(id) && nodes.contains(&module[id].output.ty);
    let is_unchecked_member = |id: FnId| cycle.contains(&id) && !module[id].is_guarded;
    let callees = cycle.iter().flat_map(|id| calls.callees(*id));
    let inlined: Vec<_> = callees.filter(|id| is_helper(*id) || is_unchecked_member(*id)).collect();
    if inlined.len() <= MOST_INLINED {
        inlined.into_iter().for_each(|id| module[id].inline = Inline::Always);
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
