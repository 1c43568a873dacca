//! Where two types agree but for their qualifiers: copies, array elements, and the conversions
//! that `#![implicit]` writes.
//!
//! A conversion is a cast that nobody wrote: its `at` is its whole span. Reading it out gives `id`,
//! a closure around a function, or nothing if the types have come to agree.

use super::table::Clash;
use super::{Body, Held, Holding, Node, QualId, Term, TermKind, Ty, Why};
use crate::limits;
use crate::operator::Op;
use crate::program::Origin;
use crate::term::Operator;
use crate::token::Span;
use crate::types::{Class, Qual, Scalar};
use std::collections::HashSet;

/// What waits until the whole body has had its say.
#[derive(Default)]
pub struct Deferred {
    /// The types of terms that never give a value.
    pub rather_unit: Vec<Ty>,
    /// Qualifiers that are `un` unless something says otherwise, or a closure would suffer by it.
    pub rather_un: Vec<QualId>,
    /// The operands of `len`, which are arrays unless they turn out to be text.
    pub measured: Vec<Ty>,
    /// Each value with the element that it is, whose qualifier it has unless it is a scalar.
    elements: Vec<Link>,
    /// Each result of `id` with its operand.
    copies: Vec<Link>,
    /// Each closure's qualifier, with the type of an owned variable that it captures.
    captures: Vec<(QualId, Ty)>,
}

struct Link {
    value: Ty,
    source: Ty,
    span: Span,
}

impl<'a> Body<'a> {
    /// Hands a value over to where `expected` is wanted.
    pub(super) fn pass(&mut self, term: Term, expected: Ty, why: Why) -> Term {
        // So that one `un` number or function does not decide the type of all that it joins.
        let can_wait = self.program().implicit
            && self.table.qual(term.ty.qual) == Some(Qual::Un)
            && self.table.qual(expected.qual).is_none()
            && (self.table.is_scalar(term.ty) || matches!(self.table.node(term.ty.pre), Node::Function(..)));
        if can_wait && self.table.unify(Ty { qual: expected.qual, ..term.ty }, expected).is_ok() {
            self.deferred.rather_un.push(expected.qual);
            return conversion(term, expected);
        }
        self.convert(term, expected, why)
    }

    /// Like `expect`, but for what `#![implicit]` converts.
    pub(super) fn convert(&mut self, term: Term, expected: Ty, why: Why) -> Term {
        let may_convert = self.program().implicit && !matches!(why, Why::Mark(_));
        if may_convert && self.unify_or_convert(&term, expected) {
            return conversion(term, expected);
        }
        self.expect(term, expected, why)
    }

    /// Tells whether the types need a conversion and have one. Otherwise unifies them, if it can.
    pub(super) fn unify_or_convert(&mut self, term: &Term, expected: Ty) -> bool {
        let found = term.ty;
        let is_un = |this: &Self, ty: Ty| this.table.qual(ty.qual) == Some(Qual::Un);
        let would_be_ill_formed = is_un(self, expected) && !is_un(self, found) && self.has_linear_part(found);
        if !would_be_ill_formed && self.table.unify(found, expected) != Err(Clash::Qualifiers) {
            return false;
        }
        let converted = match self.table.node(found.pre) {
            Node::Function(..) if is_un(self, found) => self.any_qualified(found.pre),
            _ if self.has_copy(found) => self.with_free_qualifiers(found, term.span),
            _ => return false,
        };
        self.table.unify(converted, expected).is_ok()
    }

    fn has_linear_part(&self, ty: Ty) -> bool {
        let (Node::Tuple(parts) | Node::Data(_, parts) | Node::Extern(_, parts)) = self.table.node(ty.pre) else {
            return false;
        };
        parts.iter().any(|part| self.table.qual(part.qual) == Some(Qual::Li))
    }

    /// Whether it has `copy`, by what is known so far.
    pub(super) fn has_copy(&self, ty: Ty) -> bool {
        let mut pending = vec![ty];
        // The type may be cyclic.
        for _ in 0..=limits::TYPE_SIZE {
            let Some(ty) = pending.pop() else { return true };
            match self.table.node(ty.pre) {
                _ if self.table.is_scalar(ty) => {}
                Node::Tuple(parts) => pending.extend(parts),
                Node::Data(id, args) if self.program().is_copy_data(*id) => pending.extend(args),
                Node::Extern(id, args) if self.program()[*id].abilities.copy => pending.extend(args),
                Node::Param(index) if self.generics[*index].abilities.copy => {}
                _ => return false,
            }
        }
        false
    }

    /// A type that has `copy`, with every qualifier open that has a choice.
    pub(super) fn with_free_qualifiers(&mut self, ty: Ty, span: Span) -> Ty {
        let mut node = self.table.node(ty.pre).clone();
        let parts = match &mut node {
            Node::Param(_) => return ty,
            Node::Tuple(parts) if parts.is_empty() => return ty,
            Node::Tuple(parts) | Node::Data(_, parts) | Node::Extern(_, parts) => parts,
            _ => return self.any_qualified(ty.pre),
        };
        for part in parts.iter_mut() {
            *part = self.with_free_qualifiers(*part, span);
        }
        let parts = parts.clone();
        let holder = self.new_type(node);
        self.holdings.extend(parts.into_iter().map(|part| Holding { holder, held: Held::Part(part), span }));
        holder
    }

    /// The type of `id(e)` for an `e` of type `source`.
    pub(super) fn copy_of(&mut self, source: Ty, span: Span) -> Ty {
        if self.has_copy(source) {
            return self.with_free_qualifiers(source, span);
        }
        if !matches!(self.table.node(source.pre), Node::Unknown(_) | Node::Array(_) | Node::Str) {
            return source;
        }
        let value = self.any_qualified(source.pre);
        self.deferred.copies.push(Link { value, source, span });
        value
    }

    /// The type of a value that goes into an array or comes out of one.
    pub(super) fn element_value(&mut self, element: Ty, span: Span) -> Ty {
        if self.table.is_scalar(element) {
            return self.any_qualified(element.pre);
        }
        if !self.table.is_open(element) {
            return element;
        }
        let value = self.any_qualified(element.pre);
        self.deferred.elements.push(Link { value, source: element, span });
        value
    }

    pub(super) fn note_captures(&mut self, closure: Ty, body: &Term, first_local: usize) {
        if !self.program().implicit {
            return;
        }
        let mut captured = Vec::new();
        body.walk(&mut |term| captured.extend(term.as_use().map(|mention| mention.var)));
        for var in captured {
            if var.0 < self.first_variable + first_local && self.local(var).origin == Origin::Owned {
                self.deferred.captures.push((closure.qual, self.local(var).ty));
            }
        }
    }

    pub(super) fn settle_types(&mut self) {
        for ty in std::mem::take(&mut self.deferred.measured) {
            if matches!(self.table.node(ty.pre), Node::Unknown(Some(class)) if Class::SEQUENCE.includes(*class)) {
                let int = self.scalar(Scalar::I64);
                let array = self.new_type(Node::Array(int));
                let _ = self.table.unify(array, ty);
            }
        }
        for ty in std::mem::take(&mut self.deferred.rather_unit) {
            if self.table.is_unknown(ty) {
                let unit = self.unit_type();
                let _ = self.table.unify(Ty { qual: ty.qual, ..unit }, ty);
            }
        }
    }

    pub(super) fn settle_qualifiers(&mut self) {
        let Deferred { rather_un, mut elements, copies, captures, .. } = std::mem::take(&mut self.deferred);
        for link in copies {
            match *self.table.node(link.source.pre) {
                Node::Str => {}
                Node::Array(element) => {
                    self.holdings.push(Holding { holder: link.value, held: Held::Element(element), span: link.span });
                }
                _ => elements.push(link),
            }
        }
        for Link { value, source, span } in elements {
            if !matches!(self.table.node(source.pre), Node::Scalar(_) | Node::Unknown(_)) {
                self.expect(Term { kind: TermKind::Error(Vec::new()), ty: value, span }, source, Why::Context);
            }
        }
        let may_be_consumed = |ty: Ty| self.table.qual(ty.qual) != Some(Qual::Un) && !self.has_copy(ty);
        let owners = captures.iter().filter(|(_, ty)| may_be_consumed(*ty));
        let owners: HashSet<_> = owners.map(|(closure, _)| self.table.qual_root(*closure)).collect();
        for qual in rather_un {
            if !owners.contains(&self.table.qual_root(qual)) {
                self.table.settle(qual, Qual::Un);
            }
        }
    }
}

fn conversion(term: Term, ty: Ty) -> Term {
    let span = term.span;
    Term { kind: TermKind::builtin(Op::Cast, span, vec![term]), ty, span }
}

/// Whether the term is one that `conversion` made.
pub fn is_conversion(term: &Term) -> bool {
    matches!(term.kind, TermKind::Operator { operator: Operator::Builtin(Op::Cast), at, .. } if at == term.span)
}
