//! The rewrites that depend on nothing else.

use super::Writer;
use super::build::{is_constant, prepend, rewrite, take};
use crate::term::{Let, Pattern, PatternKind, Source, Term, TermKind};
use crate::types::{Pseudo, Type};

impl Writer<'_> {
    pub(super) fn prepare(&mut self, body: &mut Term) {
        rewrite(body, &mut |term| {
            self.settle_places(term);
            self.assume_moved(term);
            end_empty_match(term);
        });
    }

    /// A field starts out as moved, just as a variable starts out as consumed, until `reads` finds a later
    /// use. Otherwise its own parts would count as such uses.
    fn assume_moved(&self, term: &mut Term) {
        let TermKind::Place(place) = &mut term.kind else { return };
        let may_move = self.is_unique(&term.ty) && self.is_movable(place);
        if let (TermKind::Var(root), true) = (&mut place.root.kind, may_move) {
            root.mark.get_or_insert(Pseudo::Li);
        }
    }

    /// Names the loose parts of the places among the children. `order` sees to those that are operands.
    fn settle_places(&mut self, term: &mut Term) {
        if self.operand_positions(term).is_some() {
            return;
        }
        let mut first = Vec::new();
        match &mut term.kind {
            TermKind::Match { scrutinee: whole, .. } | TermKind::For { source: Source::Elements(whole), .. } => {
                first.extend(self.name_loose_parts(whole));
            }
            TermKind::Block { lets, .. } => {
                for mut each in std::mem::take(lets) {
                    lets.extend(self.name_loose_parts(&mut each.value));
                    lets.push(each);
                }
            }
            _ => {}
        }
        for child in term.children_mut() {
            prepend(self.name_loose_parts(child), child);
        }
        prepend(first, term);
    }

    fn name_loose_parts(&mut self, term: &mut Term) -> Vec<Let> {
        if has_loose_parts(term) { self.name_parts(term) } else { Vec::new() }
    }

    /// Evaluates the indices of a place, and its root if that is a temporary.
    pub(super) fn name_parts(&mut self, term: &mut Term) -> Vec<Let> {
        let TermKind::Place(place) = &mut term.kind else { return Vec::new() };
        let skipped = usize::from(place.var().is_some());
        let parts = place.terms_mut().into_iter().skip(skipped);
        parts.filter(|part| part.ty.scalar().is_none() || !is_constant(part)).map(|part| self.name(part)).collect()
    }
}

/// Whether `term` is a place with a temporary that needs an owner: its root, or an index that waits
/// while a later one leaves.
pub fn has_loose_parts(term: &Term) -> bool {
    let TermKind::Place(place) = &term.kind else { return false };
    let mut leaves = false;
    for index in place.terms().into_iter().skip(2) {
        index.walk(&mut |inner| leaves |= matches!(inner.kind, TermKind::Jump { .. }));
    }
    leaves || place.var().is_none()
}

/// A `match` without arms never ends, which a panic after it says in a strict block.
fn end_empty_match(term: &mut Term) {
    if matches!(&term.kind, TermKind::Match { arms, .. } if arms.is_empty()) {
        let panic = Term { kind: TermKind::unreachable(), ty: term.ty.clone(), span: term.span };
        let empty = Term { ty: Type::unit(), ..take(term) };
        *term = panic;
        let pattern = Pattern { kind: PatternKind::Tuple(Vec::new()), ty: Type::unit(), span: term.span };
        prepend(vec![Let { pattern, value: empty }], term);
    }
}
