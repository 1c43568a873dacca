//! Finds the functions whose `hi` parameters a closure on the heap may read.
//!
//! Such a loan has to last as long as the caller's closures. That is more than some callers can
//! promise, so no other function asks for it.

use super::{Escapes, Tails, any_term, captures, direct_call};
use wlt_core::program::{FunctionId, Origin, Program, VarId};
use wlt_core::term::{Term, TermKind};

pub fn boxed_loans(program: &Program, escapes: &Escapes, tails: &Tails) -> Vec<bool> {
    // A number or bool is copied, and a part of `un` type is cloned.
    let is_loan = |var: VarId| program[var].origin == Origin::Lent && program[var].ty.scalar().is_none();
    let boxes_loan = |term: &Term| {
        matches!(term.kind, TermKind::Closure { .. })
            && !escapes.is_inline_closure(term)
            && captures(term).iter().any(|(var, _)| is_loan(*var) && program[*var].ty.is_linear())
    };
    let (mut pending, mut lenders) = (Vec::new(), vec![Vec::new(); program.functions.len()]);
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        pending.extend(any_term(&function.body, boxes_loan).then_some(id));
        function.body.walk(&mut |term| {
            let Some((callee, _, args)) = direct_call(term) else { return };
            // The members of a cycle share one signature.
            if tails.is_jump(id, term) || args.iter().filter_map(Term::as_use).any(|mention| is_loan(mention.var)) {
                lenders[callee.0].push(id);
            }
        });
    }
    let mut found = vec![false; program.functions.len()];
    while let Some(id) = pending.pop() {
        found[id.0] = true;
        pending.append(&mut lenders[id.0]);
    }
    found
}
