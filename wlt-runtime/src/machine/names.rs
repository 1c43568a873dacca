//! Names of the store as terms, and the other small terms that a step makes.

use wlt_core::print::{HOLE, is_slot};
use wlt_core::program::VarId;
use wlt_core::term::{Term, TermKind, Use};
use wlt_core::token::Span;
use wlt_core::types::{Pseudo, Type};

/// The paper's `x`. A `fn` item names itself, and `()` needs no store.
pub(super) fn is_name(term: &Term) -> bool {
    match &term.kind {
        TermKind::Var(mention) => !is_slot(mention.var),
        TermKind::Function(..) => true,
        TermKind::Tuple(parts) => parts.is_empty(),
        _ => false,
    }
}

pub(super) fn is_hole(term: &Term) -> bool {
    term.as_use().is_some_and(|mention| mention.var == HOLE)
}

pub(super) fn variable(var: VarId, ty: &Type) -> Term {
    mention(var, ty, ty.qual.into())
}

pub(super) fn mention(var: VarId, ty: &Type, read: Pseudo) -> Term {
    term(TermKind::Var(Use { var, mark: None, read }), ty)
}

/// `name` where a term of this type stood, which was read so.
pub(super) fn read_as(name: &Term, ty: &Type, read: Pseudo) -> Term {
    name.as_use().map_or_else(|| name.clone(), |stored| mention(stored.var, ty, read))
}

pub(super) fn unit() -> Term {
    term(TermKind::Tuple(Vec::new()), &Type::unit())
}

pub(super) fn term(kind: TermKind, ty: &Type) -> Term {
    Term { kind, ty: ty.clone(), span: Span::default() }
}
