//! Leaves a tuple of lists unbuilt if it is only matched or dropped, as in `match (xs, ys) { .., _ => [] }`.
//! The passes for lists can then see what becomes of each.

use super::futures::waiting;
use crate::form::calls::Calls;
use crate::form::{Event, Form, Function, Let, Measure, Module, Op, Operand, Stmt, Tag, Tally, Var, Vars};
use crate::layout::{is_copy, is_list};
use std::collections::HashMap;

pub fn run(module: &mut Module) {
    // A part that a branch reads would be a variable from outside it, which a future holds until that one's scope ends.
    let waiting = waiting(module, &Calls::of(module));
    for (function, _) in module.functions.iter_mut().zip(waiting).filter(|(_, waits)| !waits) {
        let tuples = unbuilt(function);
        if !tuples.is_empty() {
            rewrite(function, &tuples);
        }
    }
}

fn parts_of(build: &Let, vars: &Vars) -> Option<Vec<Var>> {
    let Op::Build(Tag::Tuple) = build.op else { return None };
    let parts: Vec<_> = build.operands.iter().map(Operand::taken).collect::<Option<_>>()?;
    // A shared part is dropped after its last use, which would come sooner.
    let is_plain = |it: &Var| vars[*it].form == Form::Value && (vars[*it].ty.is_linear() || is_copy(&vars[*it].ty));
    let has_list = parts.iter().any(|part| is_list(&vars[*part].ty));
    (vars[build.results[0]].ty.is_linear() && has_list && parts.iter().all(is_plain)).then_some(parts)
}

/// The tuple that the statement takes apart, drops or counts as freed.
fn subject(each: &Let) -> Option<Var> {
    match (&each.op, &each.operands[..]) {
        (Op::Unpack(Tag::Tuple) | Op::Drop | Op::CountCells(Event::Free, Measure::Linear), [tuple]) => tuple.var(),
        _ => None,
    }
}

/// The tuples of which nothing else is asked, with their parts.
fn unbuilt(function: &Function) -> HashMap<Var, Vec<Var>> {
    let lets = function.body.lets();
    let mut tuples = HashMap::new();
    for each in &lets {
        tuples.extend(parts_of(each, &function.vars).map(|parts| (each.results[0], parts)));
    }
    if !tuples.is_empty() {
        let mut other_uses = function.body.uses(&function.vars);
        lets.into_iter().filter_map(subject).for_each(|tuple| other_uses[tuple.0] -= 1);
        tuples.retain(|tuple, _| other_uses[tuple.0] == 0);
    }
    tuples
}

fn rewrite(function: &mut Function, tuples: &HashMap<Var, Vec<Var>>) {
    let vars = &function.vars;
    let mut renamed = HashMap::new();
    function.body.each_block_mut(&mut |block| {
        for stmt in std::mem::take(&mut block.stmts) {
            if stmt.results().iter().any(|result| tuples.contains_key(result)) {
                continue;
            }
            let Some((each, parts)) = stmt.as_let().and_then(|each| Some((each, tuples.get(&subject(each)?)?))) else {
                block.stmts.push(stmt);
                continue;
            };
            match &each.op {
                Op::Unpack(_) => renamed.extend(each.results.iter().copied().zip(parts.iter().copied())),
                Op::Drop => {
                    for part in parts.iter().filter(|part| vars[**part].is_moved()) {
                        block.stmts.push(Stmt::new([], Op::Drop, [Operand::Take(*part)], each.span));
                    }
                }
                count => {
                    let read: Vec<_> = parts.iter().map(|part| vars.read(*part)).collect();
                    block.stmts.push(Stmt::new([], count.clone(), read, each.span));
                    block.stmts.push(Stmt::new([], Op::Count(Tally::free(1)), [], each.span));
                }
            }
        }
    });
    function.body.rename(&renamed);
}
