//! Rule 3, and whatever else depends on the uses that the text has.
//!
//! Walking backwards, this marks `hi` each variable that is taken apart and used later, and marks `li`
//! the root of each field that is taken from a variable at its last use. It also finds the parts
//! to copy before their owner goes, and the closures that must be `un`.

use super::Writer;
use super::build::free_variables;
use super::live::{Flow, Live};
use crate::format::Sink;
use crate::program::{Origin, VarId};
use crate::split::position::Position;
use crate::term::{Exit, Ignored, Label, Let, Pattern, PatternKind, Place, Term, TermKind, Use};
use crate::types::Pseudo;
use std::collections::{HashMap, HashSet};

struct Reads<'a, 'b> {
    writer: &'a mut Writer<'b>,
    flow: Flow,
    /// For each owner, its hidden parts with `copy` that are in scope and mentioned later.
    copy_parts: HashMap<VarId, HashSet<VarId>>,
    /// The variables bound to closures that could be `un`.
    shareable: HashSet<VarId>,
    /// The variables that some path does not use exactly once.
    miscounted: HashSet<VarId>,
}

impl Writer<'_> {
    /// Of the closures bound to `shareable`, makes those `un` that must be.
    pub(super) fn mark_reads(&mut self, body: &mut Term, shareable: HashSet<VarId>) {
        let flow = Flow::new(body);
        let mut reads = Reads { writer: self, flow, copy_parts: HashMap::new(), shareable, miscounted: HashSet::new() };
        reads.term(body, Position::Value);
    }

    /// Whether a pattern could take the place out of its root.
    pub(super) fn is_movable(&self, place: &Place) -> bool {
        !place.has_index() && !self.program.is_inside_sealed(place)
    }

    /// Whether `term` is a field that is moved out of its variable.
    pub(super) fn is_moved(&self, term: &Term) -> bool {
        let is_marked = |root: Use| root.mark == Some(Pseudo::Li);
        term.as_use().is_none()
            && term.root().is_some_and(|it| is_marked(it) && self.program[it.var].origin == Origin::Owned)
    }
}

impl Reads<'_, '_> {
    fn term(&mut self, term: &mut Term, position: Position) {
        if let Some(positions) = self.writer.operand_positions(term) {
            if matches!(term.kind, TermKind::Format { sink: Sink::Panic, .. }) {
                self.flow.panic();
            }
            return self.operands(term.children_mut(), &positions);
        }
        let positions = self.writer.child_positions(term);
        match &mut term.kind {
            TermKind::Var(_) | TermKind::Place(_) => {
                self.root(term, position);
                self.indices(term);
            }
            TermKind::Assign { place, value, .. } => {
                self.assign(place);
                for index in place.terms_mut().drain(1..).rev() {
                    self.term(index, Position::Operand);
                }
                self.term(value, Position::Passed);
            }
            TermKind::Closure { .. } => self.closure(term),
            TermKind::Block { lets, result } => {
                self.term(result, Position::Value);
                for (each, position) in lets.iter_mut().zip(positions).rev() {
                    self.statement(each, position);
                }
            }
            TermKind::If { condition, then, otherwise, .. } => {
                self.branches([then, otherwise], |reads, branch| reads.term(branch, Position::Value));
                self.term(condition, Position::Value);
            }
            TermKind::Match { scrutinee, arms, .. } => {
                self.branches(arms, |reads, arm| {
                    reads.term(&mut arm.body, Position::Value);
                    if let Some(guard) = &mut arm.guard {
                        for var in free_variables(guard) {
                            reads.keep(var);
                        }
                        reads.term(guard, Position::Value);
                    }
                    reads.bind(&arm.pattern);
                });
                self.term(scrutinee, Position::Scrutinee);
            }
            TermKind::Loop { label, body } => self.round(*label, body),
            TermKind::For { label, pattern, source, body } => {
                self.branches([Some(body), None], |reads, body| {
                    if let Some(body) = body {
                        reads.round(*label, body);
                        reads.bind(pattern);
                    }
                });
                for (it, position) in source.terms_mut().into_iter().zip(positions).rev() {
                    self.term(it, position);
                }
            }
            TermKind::Labelled { label, body } => {
                self.flow.aim(Exit::Break(*label));
                self.term(body, Position::Value);
            }
            TermKind::Jump { exit, value, .. } => {
                self.flow.jump(*exit);
                self.term(value, Position::Value);
            }
            _ => term.children_mut().into_iter().rev().for_each(|child| self.term(child, Position::Value)),
        }
    }

    /// By rule 4, a variable is taken after the other operands are evaluated.
    fn operands(&mut self, mut operands: Vec<&mut Term>, positions: &[Position]) {
        let is_last = |term: &Term, position: Position| {
            let is_whole = term.as_use().is_some() || position == Position::Mut || self.writer.is_unique(&term.ty);
            term.root().is_some() && is_whole
        };
        let last: Vec<_> = operands.iter().zip(positions).map(|(term, position)| is_last(term, *position)).collect();
        // What is only read lasts until the term runs, and so outlasts what is given away or changed.
        for gives in [false, true] {
            for (index, operand) in operands.iter_mut().enumerate().rev() {
                let position = positions[index];
                if last[index] && gives == (position == Position::Mut || self.writer.is_taken(operand, position)) {
                    self.root(operand, position);
                }
            }
        }
        for (index, operand) in operands.into_iter().enumerate().rev() {
            match operand.root().filter(|_| last[index]) {
                // A later operand may have assigned it, and then it is taken in its turn.
                Some(root) => {
                    self.keep(root.var);
                    self.indices(operand);
                }
                None => self.term(operand, positions[index]),
            }
        }
    }

    fn indices(&mut self, term: &mut Term) {
        let skipped = usize::from(term.root().is_some());
        for index in term.children_mut().into_iter().skip(skipped).rev() {
            self.term(index, Position::Operand);
        }
    }

    /// The mention of a variable, or of the root of a place.
    fn root(&mut self, term: &mut Term, position: Position) {
        let Some(root) = term.root() else { return };
        let is_later = self.flow.live.has(root.var);
        let is_owned = self.writer.program[root.var].origin == Origin::Owned && root.mark != Some(Pseudo::Hi);
        let wants_value = position == Position::Scrutinee && self.writer.is_unique(&term.ty);
        let mut is_gone = is_owned && (wants_value || self.writer.is_taken(term, position));
        match &mut term.kind {
            TermKind::Var(mention)
                if position == Position::Scrutinee && is_later && is_owned && term.ty.is_linear() =>
            {
                mention.mark.get_or_insert(Pseudo::Hi);
                is_gone = false;
            }
            TermKind::Place(place) if root.mark != Some(Pseudo::Hi) => {
                is_gone &= !is_later && self.writer.is_movable(place);
                if let TermKind::Var(root) = &mut place.root.kind {
                    root.mark = is_gone.then_some(Pseudo::Li);
                }
            }
            _ => {}
        }
        if is_gone || position == Position::Mut {
            self.detach_parts(root.var);
        }
        if is_later {
            self.miscounted.insert(root.var);
        }
        self.keep(root.var);
    }

    /// Notes that `var` is used after this point.
    fn keep(&mut self, var: VarId) {
        let variable = &self.writer.program[var];
        if !variable.ty.is_linear() {
            return;
        }
        self.flow.live.add(var);
        match variable.origin {
            Origin::PartOf(owner) if self.writer.has_copy(&variable.ty) => {
                self.copy_parts.entry(owner).or_default().insert(var);
            }
            Origin::PartOf(owner) => self.flow.live.add(owner),
            _ => {}
        }
    }

    /// The value of `owner` goes or changes here.
    fn detach_parts(&mut self, owner: VarId) {
        if let Some(parts) = self.copy_parts.get_mut(&owner) {
            self.writer.detached.extend(parts.extract_if(|part| self.flow.live.has(*part)));
        }
    }

    fn assign(&mut self, place: &Place) {
        let Some(var) = place.var() else { return };
        self.detach_parts(var);
        if place.steps.is_empty() {
            self.flow.assign(var);
        } else {
            self.keep(var);
        }
    }

    fn bind(&mut self, pattern: &Pattern) {
        for var in pattern.variables() {
            if !self.flow.live.remove(var) {
                self.miscounted.insert(var);
            }
            if let Origin::PartOf(owner) = self.writer.program[var].origin {
                self.copy_parts.entry(owner).or_default().remove(&var);
            }
        }
    }

    fn statement(&mut self, each: &mut Let, position: Position) {
        self.bind(&each.pattern);
        if let PatternKind::Bind(var) = &each.pattern.kind
            && each.value.ty.is_function()
        {
            let is_read = |it: &VarId| {
                let ty = &self.writer.program[*it].ty;
                self.flow.live.has(*it) && self.writer.is_unique(ty) && !ty.is_function()
            };
            let read = free_variables(&each.value).into_iter().filter(is_read);
            let owners = read.filter_map(|it| self.writer.program.owner(it)).collect();
            self.writer.borrows.insert(*var, owners);
        }
        match each.pattern.kind {
            PatternKind::Bind(var) if self.shareable.contains(&var) && self.miscounted.contains(&var) => {
                self.writer.share(each);
                self.term(&mut each.value, position);
            }
            PatternKind::Ignore(Ignored::Statement) => self.term(&mut each.value, Position::Value),
            _ => self.term(&mut each.value, position),
        }
    }

    fn branches<T>(&mut self, branches: impl IntoIterator<Item = T>, mut walk: impl FnMut(&mut Self, T)) {
        self.flow.enter_scope();
        let after = self.flow.live.clone();
        let mut starts: Vec<Live> = Vec::new();
        for branch in branches {
            self.flow.live = after.clone();
            walk(self, branch);
            starts.push(self.flow.live.clone());
        }
        for start in starts.iter() {
            self.flow.live.join(start);
        }
        if !self.shareable.is_empty() {
            self.miscounted.extend(starts.iter().flat_map(|start| self.flow.live.left_over(start)));
        }
    }

    fn round(&mut self, label: Label, body: &mut Term) {
        for var in self.flow.enter_loop(label) {
            self.keep(var);
        }
        self.flow.aim(Exit::Continue(label));
        self.term(body, Position::Value);
    }

    fn closure(&mut self, closure: &mut Term) {
        if !closure.ty.is_linear() {
            for var in free_variables(closure) {
                self.keep(var);
            }
        }
        let TermKind::Closure { params, body } = &mut closure.kind else { return };
        let outside = self.flow.enter_closure();
        self.term(body, Position::Value);
        for param in params.iter() {
            self.bind(&param.pattern);
        }
        self.flow.leave_closure(outside);
    }
}
