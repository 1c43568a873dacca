//! The terms that elaboration writes. Each has the span of the text that it is written for.

use super::Writer;
use crate::eta;
use crate::operator::Op;
use crate::program::{Origin, VarId};
use crate::term::{Let, Pattern, PatternKind, Term, TermKind, Use};
use crate::token::Span;
use crate::types::{Mode, Pseudo, Type};
use std::collections::{BTreeSet, HashMap, HashSet};

pub fn unit(span: Span) -> Term {
    Term { kind: TermKind::Tuple(Vec::new()), ty: Type::unit(), span }
}

pub fn take(term: &mut Term) -> Term {
    std::mem::replace(term, unit(term.span))
}

pub fn is_constant(term: &Term) -> bool {
    matches!(term.kind, TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..))
}

/// `id(operand)`, as a `ty`.
pub fn copy(operand: Term, ty: Type) -> Term {
    let span = operand.span;
    Term { kind: TermKind::builtin(Op::Id, span, vec![operand]), ty, span }
}

/// Puts `first` before `term`.
pub fn prepend(first: Vec<Let>, term: &mut Term) {
    match &mut term.kind {
        _ if first.is_empty() => {}
        TermKind::Block { lets, .. } => {
            lets.splice(..0, first);
        }
        _ => {
            let result = Box::new(take(term));
            *term = Term { ty: result.ty.clone(), span: result.span, kind: TermKind::Block { lets: first, result } };
        }
    }
}

/// Puts the statements that `edit` gives in place of those of a block, even if there are none.
pub fn edit_block(block: &mut Term, edit: impl FnOnce(Vec<Let>, &mut Term) -> Vec<Let>) {
    if let TermKind::Block { lets, result } = &mut block.kind {
        *lets = edit(std::mem::take(lets), result);
        if lets.is_empty() {
            *block = take(result);
        }
    }
}

/// Visits everything inside `term`, then `term`.
pub fn rewrite(term: &mut Term, visit: &mut impl FnMut(&mut Term)) {
    for child in term.children_mut() {
        rewrite(child, visit);
    }
    visit(term);
}

pub fn rename(term: &mut Term, names: &HashMap<VarId, VarId>) {
    if !names.is_empty() {
        rewrite(term, &mut |term| {
            if let TermKind::Var(mention) = &mut term.kind {
                mention.var = names.get(&mention.var).copied().unwrap_or(mention.var);
            }
        });
    }
}

/// The `li` variables that `term` mentions and does not bind.
pub fn free_variables(term: &Term) -> BTreeSet<VarId> {
    let mut bound = HashSet::new();
    let mut free = BTreeSet::new();
    term.walk(&mut |inner| {
        bound.extend(inner.patterns().into_iter().flat_map(Pattern::variables));
        if let Some(mention) = inner.as_use().filter(|it| inner.ty.is_linear() && !bound.contains(&it.var)) {
            free.insert(mention.var);
        }
    });
    free
}

impl Writer<'_> {
    pub(super) fn mention(&self, var: VarId, span: Span) -> Term {
        let ty = self.program[var].ty.clone();
        Term { kind: TermKind::Var(Use { var, mark: None, read: Pseudo::from(ty.qual) }), ty, span }
    }

    pub(super) fn binder(&self, var: VarId) -> Pattern {
        let variable = &self.program[var];
        Pattern { kind: PatternKind::Bind(var), ty: variable.ty.clone(), span: variable.name.span }
    }

    /// A variable for the value of the text at `span`.
    pub(super) fn temporary(&mut self, ty: &Type, span: Span) -> VarId {
        eta::temporary("t", ty, Mode::Owned, span, &mut self.program.variables);
        VarId(self.program.variables.len() - 1)
    }

    /// Another variable that messages call by the name of `var`.
    pub(super) fn twin(&mut self, var: VarId, ty: Type) -> VarId {
        let mut twin = self.program[var].clone();
        twin.ty = ty;
        twin.origin = Origin::Owned;
        twin.shadowed_at = None;
        self.program.variables.push(twin);
        VarId(self.program.variables.len() - 1)
    }

    /// Puts a new variable in place of `term`, and gives the `let` that binds it.
    pub(super) fn name(&mut self, term: &mut Term) -> Let {
        let var = self.temporary(&term.ty, term.span);
        let mention = self.mention(var, term.span);
        Let { pattern: self.binder(var), value: std::mem::replace(term, mention) }
    }

    /// For those of `variables` that may be dropped, the newest first.
    pub(super) fn drops(&self, variables: impl IntoIterator<Item = VarId>, span: Span) -> Vec<Let> {
        let is_droppable = |var: &VarId| {
            let variable = &self.program[*var];
            variable.origin == Origin::Owned && variable.ty.is_linear() && self.has_drop(&variable.ty)
        };
        let droppable: BTreeSet<_> = variables.into_iter().filter(is_droppable).collect();
        let drop = |var| Term { kind: TermKind::Drop(Box::new(self.mention(var, span))), ty: Type::unit(), span };
        droppable.into_iter().rev().map(drop).map(Let::statement).collect()
    }

    /// Runs `after` between `term` and whatever takes its value.
    pub(super) fn append(&mut self, term: &mut Term, after: Vec<Let>) {
        if !after.is_empty() {
            let first = if term.ty.is_unit() { Let::statement(take(term)) } else { self.name(term) };
            prepend([first].into_iter().chain(after).collect(), term);
        }
    }
}
