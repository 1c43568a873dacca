//! What lowering needs to know ahead of time about the whole program.

mod escape;
mod liveness;
mod tail;
mod views;

use crate::layout::Layout;
use std::collections::HashSet;
use wlt_core::program::{FunctionId, Origin, Program, VarId};
use wlt_core::term::{Pattern, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

pub use escape::Escapes;
pub use liveness::Liveness;
pub use tail::{Exit, Tails};

pub struct Plan<'a> {
    /// Equal for functions that can reach each other.
    pub recursion: Vec<usize>,
    pub tails: Tails<'a>,
    pub escapes: Escapes,
    pub liveness: Liveness,
    pub maybe_tails: HashSet<VarId>,
}

impl<'a> Plan<'a> {
    pub fn new(program: &'a Program, layout: &'a Layout) -> Plan<'a> {
        let recursion = program.function_groups();
        let tails = Tails::new(program, layout);
        let escapes = Escapes::new(program, &recursion, &tails);
        let liveness = Liveness::new(program, &escapes);
        Plan { recursion, tails, escapes, liveness, maybe_tails: views::maybe_tails(program) }
    }
}

/// Tells one term from all others, however alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TermId(usize);

impl From<&Term> for TermId {
    fn from(term: &Term) -> TermId {
        TermId(std::ptr::from_ref(term).addr())
    }
}

/// The item that a term calls, with the type arguments and the arguments.
pub fn direct_call(term: &Term) -> Option<(FunctionId, &[Type], &[Term])> {
    let TermKind::Call { callee, args } = &term.kind else { return None };
    let TermKind::Function(id, types) = &callee.kind else { return None };
    Some((*id, types, args))
}

/// The variables that a closure captures, each with whether it consumes it.
pub fn captures(closure: &Term) -> Vec<(VarId, bool)> {
    let (mut bound, mut found) = (HashSet::new(), std::collections::BTreeMap::<VarId, bool>::new());
    closure.walk(&mut |term| {
        bound.extend(term.patterns().into_iter().flat_map(Pattern::variables));
        if let Some(mention) = term.as_use().filter(|mention| !bound.contains(&mention.var)) {
            *found.entry(mention.var).or_default() |= mention.read == Pseudo::Li;
        }
    });
    found.into_iter().collect()
}

/// The variable that `term` is a reference into. A hidden number or bool is a copy.
pub fn borrowed_owner(program: &Program, term: &Term) -> Option<VarId> {
    match program[term.as_use()?.var].origin {
        Origin::PartOf(owner) if term.read() == Pseudo::Hi && term.ty.scalar().is_none() => Some(owner),
        _ => None,
    }
}

pub fn any_term(whole: &Term, mut test: impl FnMut(&Term) -> bool) -> bool {
    let mut found = false;
    whole.walk(&mut |term| found = found || test(term));
    found
}

pub fn mentions(whole: &Term, var: VarId) -> bool {
    any_term(whole, |term| term.as_use().is_some_and(|mention| mention.var == var))
}
