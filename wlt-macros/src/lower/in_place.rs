//! The `#[in_place]` check. It reads what lowering has actually decided, so it cannot promise more
//! than the generated code does.

use std::collections::{BTreeSet, VecDeque};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::{DataId, FunctionId, Program};
use wlt_core::token::Span;

/// What one function does that bears on the check.
#[derive(Clone, Default)]
pub struct Effects {
    pub allocations: Vec<(Span, Allocation)>,
    pub calls: Vec<(Span, FunctionId)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Allocation {
    Node,
    /// It reuses the box of what may have been a leaf, which has none.
    MaybeNode(DataId),
    SharedNode,
    Cons,
    SharedCons,
    Array,
    ArrayCopy,
    ListCopy,
    Closure,
}

impl Allocation {
    /// What allocates, and the repair.
    fn explain(self) -> (&'static str, &'static str) {
        match self {
            Allocation::Node | Allocation::MaybeNode(_) => (
                "this constructor has no node to reuse",
                "first take apart a `li` node of the same type, on this path and in this function",
            ),
            Allocation::SharedNode => {
                ("this constructor makes a shared node", "make the recursive fields `li`, so that a node can be reused")
            }
            Allocation::Cons => (
                "this cons may make the list grow",
                "a `list` stays in place only if elements go back on the tail that they came off, or in a map or a filter \
                 that keeps the element type and recurses on every path; otherwise declare a linked list as an `enum`",
            ),
            Allocation::SharedCons => ("this cons makes a node of an `un` list", "use a `li` list"),
            Allocation::Array => ("this makes a new array", "take a `li` array as a parameter, and update it"),
            Allocation::ArrayCopy => (
                "this copies an array",
                "update a `li` array at its last use, and keep the result `li`; a hidden or `un` array is copied",
            ),
            Allocation::ListCopy => (
                "this copies a hidden list for the extern operator",
                "give the operator a list that this function owns",
            ),
            Allocation::Closure => (
                "this function value is kept on the heap",
                "only call it, or pass it to a function that only calls it; do not store or return it",
            ),
        }
    }
}

/// The functions that some promise covers.
fn covered(program: &Program, effects: &[Effects]) -> Vec<FunctionId> {
    let mut found = Vec::from_iter(promised(program));
    let mut seen: BTreeSet<_> = found.iter().copied().collect();
    let mut next = 0;
    while let Some(id) = found.get(next) {
        let callees = effects[id.0].calls.iter().map(|call| call.1);
        found.extend(callees.filter(|callee| seen.insert(*callee)));
        next += 1;
    }
    found
}

fn promised(program: &Program) -> impl Iterator<Item = FunctionId> {
    (0..program.functions.len()).map(FunctionId).filter(|id| program[*id].in_place.is_some())
}

pub fn types_to_make_dense(program: &Program, effects: &[Effects]) -> BTreeSet<DataId> {
    let allocations = covered(program, effects).into_iter().flat_map(|id| &effects[id.0].allocations);
    let uncertain = |(_, allocation): &(Span, Allocation)| match allocation {
        Allocation::MaybeNode(id) => Some(*id),
        _ => None,
    };
    allocations.filter_map(uncertain).collect()
}

/// For each function without a promise, the nearest allocation that it reaches through others like it.
fn nearest_allocations(program: &Program, effects: &[Effects]) -> Vec<Option<(Span, Allocation)>> {
    let mut callers = vec![Vec::new(); effects.len()];
    let mut nearest = vec![None; effects.len()];
    for (id, own) in effects.iter().enumerate().filter(|(id, _)| program.functions[*id].in_place.is_none()) {
        own.calls.iter().for_each(|(_, callee)| callers[callee.0].push(id));
        nearest[id] = own.allocations.first().copied();
    }
    let mut pending: VecDeque<_> = (0..effects.len()).filter(|id| nearest[*id].is_some()).collect();
    while let Some(callee) = pending.pop_front() {
        for &caller in &callers[callee] {
            if nearest[caller].is_none() {
                nearest[caller] = nearest[callee];
                pending.push_back(caller);
            }
        }
    }
    nearest
}

pub fn check(program: &Program, effects: &[Effects], errors: &mut Vec<Diagnostic>) {
    let nearest = nearest_allocations(program, effects);
    for id in promised(program) {
        let (name, attribute) = (&program[id].name.text, program[id].in_place.unwrap_or_default());
        for (span, allocation) in &effects[id.0].allocations {
            let (what, help) = allocation.explain();
            let error =
                Diagnostic::new(Code::NotInPlace, *span, format!("`{name}` must not allocate, but {what}"), help);
            errors.push(error.with_note(attribute, "the promise is made here"));
        }
        for (span, callee) in &effects[id.0].calls {
            if let Some((at, allocation)) = nearest[callee.0] {
                let (callee, (what, help)) = (&program[*callee].name.text, allocation.explain());
                let message = format!("`{name}` must not allocate, but this call of `{callee}` may");
                errors.push(
                    Diagnostic::new(Code::NotInPlace, *span, message, format!("where it allocates, {help}"))
                        .with_note(at, what),
                );
            }
        }
    }
}
