//! Two rewrites that depend on nothing else.

use super::Writer;
use super::build::{prepend, rewrite, statement, take};
use crate::format::{Piece, Sink};
use crate::term::{Let, Source, Term, TermKind};
use crate::types::Type;

impl Writer<'_> {
    pub(super) fn prepare(&mut self, body: &mut Term) {
        rewrite(body, &mut |term| {
            self.name_roots(term);
            end_empty_match(term);
        });
    }

    /// A place that starts from a temporary needs an owner. `order` sees to those that are operands.
    fn name_roots(&mut self, term: &mut Term) {
        if self.operand_positions(term).is_some() {
            return;
        }
        let mut first = Vec::new();
        match &mut term.kind {
            TermKind::Match { scrutinee: whole, .. } | TermKind::For { source: Source::Elements(whole), .. } => {
                first.extend(self.name_root(whole));
            }
            TermKind::Block { lets, .. } => {
                for mut each in std::mem::take(lets) {
                    lets.extend(self.name_root(&mut each.value));
                    lets.push(each);
                }
            }
            _ => {}
        }
        for child in term.children_mut() {
            let root = self.name_root(child);
            prepend(Vec::from_iter(root), child);
        }
        prepend(first, term);
    }

    pub(super) fn name_root(&mut self, term: &mut Term) -> Option<Let> {
        match &mut term.kind {
            TermKind::Place(place) if place.var().is_none() => Some(self.name(&mut place.root)),
            _ => None,
        }
    }
}

/// A `match` without arms never ends, which a panic after it says in a strict block.
fn end_empty_match(term: &mut Term) {
    if matches!(&term.kind, TermKind::Match { arms, .. } if arms.is_empty()) {
        let pieces = vec![Piece::Text("internal error: entered unreachable code".to_owned())];
        let kind = TermKind::Format { sink: Sink::Panic, pieces, args: Vec::new() };
        let panic = Term { kind, ty: term.ty.clone(), span: term.span };
        let empty = Term { ty: Type::unit(), ..take(term) };
        *term = panic;
        prepend(vec![statement(empty)], term);
    }
}
