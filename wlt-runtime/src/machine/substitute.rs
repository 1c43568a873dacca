//! Substitution: of names for variables, and of types for type parameters.
//!
//! Only names of the store are substituted, and no binder has such a name, so nothing is captured.

use wlt_core::program::VarId;
use wlt_core::term::{Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// The paper's `x1 ↦ y1, ..., xn ↦ yn`.
pub(super) type Substitution = Vec<(VarId, Term)>;

/// A mention keeps the way it is read, which belongs to the `τ` of the operator around it.
pub(super) fn substitute(term: &mut Term, substitution: &Substitution) {
    let TermKind::Var(mention) = &mut term.kind else {
        return each_child(term, |child| substitute(child, substitution));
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
        _ => {}
    }
    each_child(term, |child| instantiate(child, args));
}

pub(super) fn instantiate_pattern(pattern: &mut Pattern, args: &[Type]) {
    pattern.ty = pattern.ty.instantiate(args);
    let (parts, tail) = match &mut pattern.kind {
        PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } => (parts, None),
        PatternKind::List { items, tail } => (items, tail.as_deref_mut()),
        _ => return,
    };
    parts.iter_mut().chain(tail).for_each(|part| instantiate_pattern(part, args));
}

fn each_child(term: &mut Term, mut visit: impl FnMut(&mut Term)) {
    match &mut term.kind {
        TermKind::Var(_) | TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => {}
        TermKind::Operator { operands: parts, .. } | TermKind::Tuple(parts) | TermKind::Error(parts) => {
            parts.iter_mut().for_each(visit)
        }
        TermKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).for_each(visit),
        TermKind::Construct { fields, .. } => fields.iter_mut().map(|(_, field)| field).for_each(visit),
        TermKind::Closure { body: inner, .. } | TermKind::Drop(inner) => visit(inner),
        TermKind::Call { callee, args } => args.iter_mut().chain([&mut **callee]).for_each(visit),
        TermKind::Block { lets, result } => {
            lets.iter_mut().map(|each| &mut each.value).chain([&mut **result]).for_each(visit)
        }
        TermKind::If { condition, then, otherwise, .. } => {
            [condition, then, otherwise].into_iter().for_each(|it| visit(it))
        }
        TermKind::Match { scrutinee, arms, .. } => {
            arms.iter_mut().map(|arm| &mut arm.body).chain([&mut **scrutinee]).for_each(visit)
        }
        _ => unreachable!("the parser gives no such form"),
    }
}
