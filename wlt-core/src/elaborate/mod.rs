//! `#![implicit]`: writes out the drops, copies, reads and `let`s that a strict block would have.
//!
//! Nothing here is trusted. The splits judge the result, so what cannot be repaired is left as it
//! was written, for them to report. Each pass is one walk of a body, and `body` lists them in order.

mod build;
mod closures;
mod drops;
mod live;
mod offer;
mod order;
mod patterns;
mod prepare;
mod reads;

use crate::diagnostic::Diagnostic;
use crate::program::{Generic, Program, VarId};
use crate::split::position::{Position, positions};
use crate::term::{Param, PatternKind, Source, Term, TermKind};
use crate::types::Type;
use std::collections::{HashMap, HashSet};

pub use offer::offer;

pub fn elaborate(program: &mut Program, errors: &mut Vec<Diagnostic>) {
    let mut functions = std::mem::take(&mut program.functions);
    let mut main = program.main.take();
    let first = program.linkage.first.functions;
    let mut writer =
        Writer { program, errors, generics: Vec::new(), detached: HashSet::new(), borrows: HashMap::new() };
    for function in &mut functions[first..] {
        writer.generics.clone_from(&function.generics);
        writer.body(&mut function.params, &mut function.body);
    }
    if let Some(main) = &mut main {
        writer.generics.clear();
        writer.body(&mut [], main);
    }
    program.functions = functions;
    program.main = main;
    program.implicit = false;
}

struct Writer<'a> {
    program: &'a mut Program,
    errors: &'a mut Vec<Diagnostic>,
    generics: Vec<Generic>,
    /// Hidden parts with `copy` that outlive their owner's value, and so are copied where they are bound.
    detached: HashSet<VarId>,
    /// For a variable bound to a closure, the owners that it only reads because they are used later.
    borrows: HashMap<VarId, Vec<VarId>>,
}

impl Writer<'_> {
    fn body(&mut self, params: &mut [Param], body: &mut Term) {
        self.prepare(body);
        self.derive_origins(params, body);
        self.mark_reads(body, self.shareable_closures(body));
        self.pass_as_linear(body);
        self.capture_copies(body);
        // A hidden part that is used later is a use of its owner, and only now is it known which parts
        // are hidden. This walk can hide no more than the parts of an owner's last mention.
        self.derive_origins(params, body);
        self.mark_reads(body, HashSet::new());
        self.derive_origins(params, body);
        self.order(body);
        self.name_discards(params, body);
        self.confine_closures(body);
        self.derive_origins(params, body);
        self.drop_and_copy(params, body);
        self.derive_origins(params, body);
    }

    fn has_copy(&self, ty: &Type) -> bool {
        self.program.has_copy(ty, &self.generics)
    }

    fn has_drop(&self, ty: &Type) -> bool {
        self.program.has_drop(ty, &self.generics)
    }

    /// Whether a value of this type has one owner, who cannot give it away and keep it too.
    fn is_unique(&self, ty: &Type) -> bool {
        ty.is_linear() && !self.has_copy(ty)
    }

    /// Whether a variable or a place would have to be given away to stand here.
    fn is_taken(&self, term: &Term, position: Position) -> bool {
        (!position.may_read() || position == Position::Updated) && term.root().is_some() && self.is_unique(&term.ty)
    }

    fn operand_positions(&self, term: &Term) -> Option<Vec<Position>> {
        positions(term, self.program, &self.generics)
    }

    /// One for each child of any term.
    fn child_positions(&self, term: &Term) -> Vec<Position> {
        let mut found = match &term.kind {
            TermKind::Block { lets, .. } => {
                let only_names = |kind: &PatternKind| matches!(kind, PatternKind::Bind(_));
                let position = |kind| if only_names(kind) { Position::Passed } else { Position::Scrutinee };
                lets.iter().map(|each| position(&each.pattern.kind)).collect()
            }
            TermKind::Match { .. } | TermKind::For { source: Source::Elements(_), .. } => vec![Position::Scrutinee],
            TermKind::Place(_) => vec![Position::Read],
            TermKind::Assign { .. } => vec![Position::Passed, Position::Mut],
            _ => self.operand_positions(term).unwrap_or_default(),
        };
        found.resize(term.children().len(), Position::Value);
        found
    }
}
