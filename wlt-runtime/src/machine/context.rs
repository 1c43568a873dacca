//! Evaluation contexts: Figures 7 and 9.
//!
//! The term `e[e0]` is kept already decomposed, as the β-node `e0` and a list of frames, each a term
//! with one hole. A deep recursion then makes a long list and no deep term.

use std::mem;
use wlt_core::print::HOLE;
use wlt_core::program::VarId;
use wlt_core::term::{Term, TermKind, Use};
use wlt_core::token::Span;
use wlt_core::types::Type;

#[derive(Clone, Debug)]
pub(super) struct Decomposed {
    /// Outermost first.
    pub(super) frames: Vec<Term>,
    /// A β-node, or the name that the whole term has come to.
    pub(super) focus: Term,
}

impl Decomposed {
    pub(super) fn new(term: Term) -> Decomposed {
        let mut decomposed = Decomposed { frames: Vec::new(), focus: term };
        decomposed.refocus();
        decomposed
    }

    /// Moves to the next β-node, after the focus has been rewritten.
    pub(super) fn refocus(&mut self) {
        loop {
            if is_name(&self.focus) {
                let Some(frame) = self.frames.pop() else { return };
                let name = mem::replace(&mut self.focus, frame);
                let is_hole = |part: &&mut Term| part.as_use().is_some_and(|mention| mention.var == HOLE);
                *strict_parts(&mut self.focus).into_iter().find(is_hole).expect("a frame has a hole") = name;
            }
            let Some(part) = strict_parts(&mut self.focus).into_iter().find(|part| !is_name(part)) else { return };
            let inner = mem::replace(part, variable(HOLE, &part.ty));
            self.frames.push(mem::replace(&mut self.focus, inner));
        }
    }
}

/// The paper's `x`. A `fn` item names itself, and `()` needs no store.
pub(super) fn is_name(term: &Term) -> bool {
    match &term.kind {
        TermKind::Var(_) | TermKind::Function(..) => true,
        TermKind::Tuple(parts) => parts.is_empty(),
        _ => false,
    }
}

pub(super) fn variable(var: VarId, ty: &Type) -> Term {
    Term { kind: TermKind::Var(Use { var, mark: None, read: ty.qual.into() }), ty: ty.clone(), span: Span::default() }
}

pub(super) fn unit() -> Term {
    Term { kind: TermKind::Tuple(Vec::new()), ty: Type::unit(), span: Span::default() }
}

/// The places where a hole can be, in the order that they run.
fn strict_parts(term: &mut Term) -> Vec<&mut Term> {
    match &mut term.kind {
        TermKind::Operator { operands: parts, .. } | TermKind::Tuple(parts) => parts.iter_mut().collect(),
        TermKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).collect(),
        TermKind::Construct { fields, .. } => fields.iter_mut().map(|(_, field)| field).collect(),
        TermKind::Call { callee, args } => args.iter_mut().chain([&mut **callee]).collect(),
        TermKind::Block { lets, .. } => vec![&mut lets[0].value],
        TermKind::If { condition: first, .. } | TermKind::Match { scrutinee: first, .. } | TermKind::Drop(first) => {
            vec![first]
        }
        _ => Vec::new(),
    }
}
