//! Finds the hidden lists that may be only a tail. Any other can be lent to Rust as a whole `List`.

use super::direct_call;
use std::collections::{HashMap, HashSet};
use wlt_core::program::{Origin, Program, VarId};
use wlt_core::term::{Pattern, PatternKind, Term, TermKind};

pub fn maybe_tails(program: &Program) -> HashSet<VarId> {
    let (mut pending, mut passed_to) = (Vec::new(), HashMap::<VarId, Vec<VarId>>::new());
    let mut flows = |value: &Term, pattern: &Pattern| {
        if let (Some(mention), PatternKind::Bind(var)) = (value.as_use(), &pattern.kind) {
            passed_to.entry(mention.var).or_default().push(*var);
        }
    };
    program
        .functions
        .iter()
        .flat_map(|function| &function.params)
        .for_each(|param| tails_in(&param.pattern, &mut pending));
    for body in program.bodies() {
        body.walk(&mut |term| {
            term.patterns().into_iter().for_each(|pattern| tails_in(pattern, &mut pending));
            match (&term.kind, direct_call(term)) {
                (_, Some((id, _, args))) => {
                    args.iter().zip(&program[id].params).for_each(|(arg, param)| flows(arg, &param.pattern))
                }
                (TermKind::Match { scrutinee, arms, .. }, _) => {
                    arms.iter().for_each(|arm| flows(scrutinee, &arm.pattern))
                }
                // Its callers are not known.
                (TermKind::Closure { params, .. }, _) => {
                    pending.extend(params.iter().flat_map(|it| it.pattern.variables()))
                }
                _ => {}
            }
        });
    }
    // What a function owns is a whole list, however it came by it.
    pending.retain(|var| program[*var].origin != Origin::Owned);
    let mut found = HashSet::new();
    while let Some(var) = pending.pop() {
        found.insert(var);
        pending.extend(passed_to.remove(&var).unwrap_or_default());
    }
    found
}

fn tails_in(pattern: &Pattern, found: &mut Vec<VarId>) {
    if let PatternKind::List { tail: Some(tail), .. } = &pattern.kind
        && let PatternKind::Bind(var) = tail.kind
    {
        found.push(var);
    }
    pattern.children().into_iter().for_each(|part| tails_in(part, found));
}
