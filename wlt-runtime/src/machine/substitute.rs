//! Substitution: of names for variables, and of types for type parameters.
//!
//! Only names and slots of the store are substituted, and no binder is one, so nothing is captured.

use wlt_core::program::VarId;
use wlt_core::term::{Pattern, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// The paper's `x1 ↦ y1, ..., xn ↦ yn`.
pub(super) type Substitution = Vec<(VarId, Term)>;

/// A mention keeps the way it is read, which belongs to the `τ` of the operator around it.
pub(super) fn substitute(term: &mut Term, substitution: &Substitution) {
    if substitution.is_empty() {
        return;
    }
    let TermKind::Var(mention) = &mut term.kind else {
        return term.children_mut().into_iter().for_each(|child| substitute(child, substitution));
    };
    if let Some((_, name)) = substitution.iter().find(|(var, _)| *var == mention.var) {
        match name.as_use() {
            Some(stored) => mention.var = stored.var,
            None => *term = name.clone(),
        }
    }
}

/// Where a linear parameter stands for an `un` type, what consumed it now only reads it.
pub(super) fn instantiate(term: &mut Term, args: &[Type]) {
    term.ty = term.ty.instantiate(args);
    match &mut term.kind {
        TermKind::Var(mention) if mention.read == Pseudo::Li => mention.read = term.ty.qual.into(),
        TermKind::Function(_, types) => types.iter_mut().for_each(|ty| *ty = ty.instantiate(args)),
        TermKind::Closure { params, .. } => params.iter_mut().for_each(|it| instantiate_pattern(&mut it.pattern, args)),
        TermKind::Block { lets, .. } => lets.iter_mut().for_each(|it| instantiate_pattern(&mut it.pattern, args)),
        TermKind::Match { arms, .. } => arms.iter_mut().for_each(|it| instantiate_pattern(&mut it.pattern, args)),
        TermKind::For { pattern, .. } => instantiate_pattern(pattern, args),
        TermKind::Place(place) | TermKind::Assign { place, .. } => {
            place.steps.iter_mut().for_each(|step| step.ty = step.ty.instantiate(args));
        }
        _ => {}
    }
    term.children_mut().into_iter().for_each(|child| instantiate(child, args));
}

pub(super) fn instantiate_pattern(pattern: &mut Pattern, args: &[Type]) {
    pattern.ty = pattern.ty.instantiate(args);
    pattern.children_mut().into_iter().for_each(|part| instantiate_pattern(part, args));
}
