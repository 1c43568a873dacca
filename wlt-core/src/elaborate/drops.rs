//! Rules 1 and 2: a drop wherever a value stops being needed, and a copy wherever one is hidden.
//!
//! Walking backwards, a variable dies at its binder, at the start of a branch, or after a term that
//! only reads it. Only in the last case does a drop follow a call, which then borrows the variable
//! and could not have been a jump anyway.

use super::Writer;
use super::build::{copy, free_variables, prepend, take};
use super::live::{Flow, Live};
use crate::diagnostic::{Code, Diagnostic};
use crate::format::Sink;
use crate::program::{Origin, VarId};
use crate::split::position::Position;
use crate::term::{Arm, Exit, Label, Let, Param, Pattern, PatternKind, Source, Term, TermKind};
use crate::types::{Pseudo, Type};
use std::collections::{HashMap, HashSet};

struct Drops<'a, 'b> {
    writer: &'a mut Writer<'b>,
    flow: Flow,
    /// For a `for` that has drops at its normal end, the label that a `break` must take to skip them.
    past_drops: HashMap<Label, Label>,
    used_labels: HashSet<Label>,
    next_label: usize,
}

impl Writer<'_> {
    pub(super) fn drop_and_copy(&mut self, params: &[Param], body: &mut Term) {
        let mut next_label = 0;
        body.walk(&mut |term| {
            if let TermKind::Loop { label, .. } | TermKind::For { label, .. } | TermKind::Labelled { label, .. } =
                term.kind
            {
                next_label = next_label.max(label.0 + 1);
            }
        });
        let flow = Flow::new(body);
        Drops { writer: self, flow, past_drops: HashMap::new(), used_labels: HashSet::new(), next_label }
            .function(params, body);
    }
}

impl Drops<'_, '_> {
    fn function(&mut self, params: &[Param], body: &mut Term) {
        let outside = self.flow.enter_closure();
        self.term(body, Position::Value);
        let unused: Vec<_> = params.iter().flat_map(|param| self.bind(&param.pattern)).collect();
        self.drop_before(body, unused);
        self.flow.leave_closure(outside);
    }

    /// Gives the pattern's variables that nothing uses.
    fn bind(&mut self, pattern: &Pattern) -> Vec<VarId> {
        pattern.variables().into_iter().filter(|var| !self.flow.live.remove(*var)).collect()
    }

    fn drop_before(&mut self, term: &mut Term, variables: Vec<VarId>) {
        prepend(self.writer.drops(variables, term.span), term);
    }

    fn drop_after(&mut self, term: &mut Term, variables: Vec<VarId>) {
        let drops = self.writer.drops(variables, term.span);
        self.writer.append(term, drops);
    }

    fn owner(&self, term: &Term) -> Option<VarId> {
        self.writer.program.owner(term.root()?.var)
    }

    /// Keeps the owners alive up to the present point, and gives those for which that is the end.
    fn outlive(&mut self, owners: impl IntoIterator<Item = VarId>) -> Vec<VarId> {
        let mut dying = Vec::new();
        for owner in owners {
            if !self.flow.live.has(owner) {
                self.flow.live.add(owner);
                dying.push(owner);
            }
        }
        dying
    }

    /// Whether the splits will find this variable or place hidden.
    fn is_hidden(&self, term: &Term) -> bool {
        let is_later = self.owner(term).is_some_and(|owner| self.flow.live.has(owner));
        term.ty.is_linear() && is_later || self.writer.program.hidden_root(term).is_some()
    }

    fn term(&mut self, term: &mut Term, position: Position) {
        let is_marked_linear = term.as_use().is_some_and(|mention| mention.mark == Some(Pseudo::Li));
        if !position.may_read() && !is_marked_linear && self.is_hidden(term) && self.writer.has_copy(&term.ty) {
            let ty = term.ty.clone();
            *term = copy(take(term), ty);
        }
        if position == Position::Updated {
            self.refuse_copy(term);
        }
        if let Some(positions) = self.writer.operand_positions(term) {
            return self.application(term, positions);
        }
        match &mut term.kind {
            // Giving a hidden part away is a mistake, and no read of its owner.
            TermKind::Var(mention)
                if !position.may_read() && self.writer.program[mention.var].origin != Origin::Owned => {}
            TermKind::Var(mention) => {
                self.outlive(self.writer.program.owner(mention.var));
            }
            TermKind::Place(_) => self.place(term),
            TermKind::Assign { .. } => self.assign(term),
            TermKind::Closure { params, body } => self.function(params, body),
            TermKind::Block { lets, result } => {
                self.flow.enter_scope();
                self.term(result, Position::Value);
                self.statements(lets);
            }
            TermKind::If { condition, then, otherwise, .. } => {
                self.flow.enter_scope();
                let after = self.flow.live.clone();
                self.term(then, Position::Value);
                let then_start = std::mem::replace(&mut self.flow.live, after);
                self.term(otherwise, Position::Value);
                let otherwise_start = self.flow.live.clone();
                self.flow.live.join(&then_start);
                self.drop_before(then, self.flow.live.left_over(&then_start));
                self.drop_before(otherwise, self.flow.live.left_over(&otherwise_start));
                self.term(condition, Position::Value);
            }
            TermKind::Match { scrutinee, arms, .. } => self.case(scrutinee, arms),
            TermKind::Loop { label, body } => {
                self.end_of_round(*label, None);
                self.term(body, Position::Value);
                self.flow.live.panics = false;
            }
            TermKind::For { .. } => self.for_each(term),
            TermKind::Labelled { label, body } => {
                self.flow.aim(Exit::Break(*label));
                self.term(body, Position::Value);
            }
            TermKind::Jump { exit, value, .. } => {
                self.flow.jump(*exit);
                if let Exit::Break(label) = exit {
                    *label = self.past_drops.get(label).copied().unwrap_or(*label);
                    self.used_labels.insert(*label);
                }
                self.term(value, Position::Value);
            }
            TermKind::Error(_) => {
                self.outlive(free_variables(term));
            }
            _ => term.children_mut().into_iter().rev().for_each(|child| self.term(child, Position::Value)),
        }
    }

    fn application(&mut self, term: &mut Term, positions: Vec<Position>) {
        let is_panic = matches!(term.kind, TermKind::Format { sink: Sink::Panic, .. });
        if is_panic {
            self.flow.panic();
        }
        let dying = self.outlive(self.only_read(term, &positions));
        term.children_mut()
            .into_iter()
            .zip(positions)
            .rev()
            .for_each(|(operand, position)| self.term(operand, position));
        if !is_panic {
            self.drop_after(term, dying);
        }
    }

    /// The owners that the term needs until it has run, and that no operand of it gives away.
    fn only_read(&self, term: &Term, positions: &[Position]) -> Vec<VarId> {
        let is_operator = matches!(term.kind, TermKind::Operator { .. });
        let mut read = Vec::new();
        let mut seen = HashSet::new();
        let mut taken = HashSet::new();
        for (operand, &position) in term.children().into_iter().zip(positions) {
            if operand.ty.is_function() && !self.writer.program.may_hold_function(&term.ty) {
                read.extend(self.writer.borrowed_by(operand));
            }
            let Some(owner) = self.owner(operand) else { continue };
            let is_hidden = operand.as_use().is_none() || self.writer.program.hidden_root(operand).is_some();
            let is_repeated = is_operator && !seen.insert(owner);
            if !is_hidden && self.writer.is_taken(operand, position) {
                taken.insert(owner);
            } else if position.must_read() || position.may_read() && is_hidden || is_repeated {
                read.push(owner);
            }
        }
        read.retain(|owner| !taken.contains(owner));
        read
    }

    /// The splits see to an array that is hidden because it is used later.
    fn refuse_copy(&mut self, array: &Term) {
        let Some(root) = array.root().filter(|root| array.ty.is_linear() && root.mark != Some(Pseudo::Hi)) else {
            return;
        };
        let variable = &self.writer.program[root.var];
        if matches!(variable.origin, Origin::Lent | Origin::PartOf(_)) {
            let a = &variable.name.text;
            let message = format!("this update copies a whole array, since `{a}` is hidden");
            let help = format!("own the array, or take it `mut` and assign to it; if a copy is meant, write `hi {a}`");
            self.writer.errors.push(Diagnostic::new(Code::SilentCopy, array.span, message, help));
        }
    }

    /// The term around a place that stays hidden has kept its root alive.
    fn place(&mut self, term: &mut Term) {
        let dying = self.outlive(self.owner(term));
        term.children_mut().into_iter().enumerate().rev().for_each(|(index, part)| match index {
            0 => self.term(part, Position::Read),
            _ => self.index(part),
        });
        self.drop_after(term, dying);
    }

    /// A place cannot be followed by the drop of what its index read, so such an index is copied first.
    fn index(&mut self, index: &mut Term) {
        let is_last = self.owner(index).is_some_and(|owner| !self.flow.live.has(owner));
        self.term(index, if is_last { Position::Value } else { Position::Operand });
    }

    fn assign(&mut self, term: &mut Term) {
        let TermKind::Assign { place, value, .. } = &mut term.kind else { return };
        let owner = place.var().and_then(|var| self.writer.program.owner(var));
        let dying = match owner {
            Some(var) if place.steps.is_empty() => {
                let is_used = self.flow.assign(var);
                if is_used { Vec::new() } else { vec![var] }
            }
            _ => self.outlive(owner),
        };
        for index in place.terms_mut().drain(1..).rev() {
            self.index(index);
        }
        self.term(value, Position::Passed);
        self.drop_after(term, dying);
    }

    fn statements(&mut self, lets: &mut Vec<Let>) {
        let mut reversed = Vec::new();
        for mut each in std::mem::take(lets).into_iter().rev() {
            let mut dying = self.bind(&each.pattern);
            if matches!(each.pattern.kind, PatternKind::Bind(_)) {
                self.term(&mut each.value, Position::Passed);
            } else {
                dying.extend(self.outlive(self.hidden_owner(&each.value)));
                self.scrutinee(&mut each.value);
            }
            reversed.extend(self.writer.drops(dying, each.value.span).into_iter().rev());
            reversed.push(each);
        }
        lets.extend(reversed.into_iter().rev());
    }

    /// The owner of a value that a pattern only reads.
    fn hidden_owner(&self, whole: &Term) -> Option<VarId> {
        self.writer.program.owner(self.writer.program.hidden_root(whole)?)
    }

    fn scrutinee(&mut self, whole: &mut Term) {
        let is_read = self.writer.program.hidden_root(whole).is_some();
        self.term(whole, if is_read { Position::Scrutinee } else { Position::Value });
    }

    fn case(&mut self, scrutinee: &mut Term, arms: &mut [Arm]) {
        self.flow.enter_scope();
        let after = self.flow.live.clone();
        let mut before: Option<Live> = None;
        let mut starts = Vec::new();
        for arm in arms.iter_mut() {
            self.flow.live = after.clone();
            self.term(&mut arm.body, Position::Value);
            starts.push(self.flow.live.clone());
            if let Some(guard) = &mut arm.guard {
                let read = free_variables(guard).into_iter().filter_map(|var| self.writer.program.owner(var));
                self.outlive(read.collect::<Vec<_>>());
                self.term(guard, Position::Value);
            }
            self.bind(&arm.pattern);
            if let Some(before) = &before {
                self.flow.live.join(before);
            }
            before = Some(self.flow.live.clone());
        }
        self.outlive(self.hidden_owner(scrutinee));
        for (arm, start) in arms.iter_mut().zip(starts) {
            let mut dying = self.flow.live.left_over(&start);
            dying.extend(arm.pattern.variables().into_iter().filter(|var| !start.has(*var)));
            self.drop_before(&mut arm.body, dying);
        }
        self.scrutinee(scrutinee);
    }

    /// Goes from after a loop to the end of its round, which needs `collection` if it runs over one.
    fn end_of_round(&mut self, label: Label, collection: Option<VarId>) {
        let mentioned = self.flow.enter_loop(label).into_iter().filter_map(|var| self.writer.program.owner(var));
        self.outlive(mentioned.chain(collection).collect::<Vec<_>>());
        self.flow.live.panics = false;
        self.flow.aim(Exit::Continue(label));
    }

    /// What the rounds need is dropped when they run out: `'done: { for ... { break 'done }; drop(x); }`.
    fn for_each(&mut self, term: &mut Term) {
        let TermKind::For { label, pattern, source, body } = &mut term.kind else { return };
        let after = self.flow.live.clone();
        let collection = if let Source::Elements(whole) = source { self.hidden_owner(whole) } else { None };
        self.end_of_round(*label, collection);
        let start = self.flow.live.clone();
        let drops = self.writer.drops(start.without(&after), term.span);
        let done = Label(self.next_label);
        let has_drops = !drops.is_empty();
        if has_drops {
            self.past_drops.insert(*label, done);
            self.next_label += 1;
        }

        self.term(body, Position::Value);
        let mut dying = self.bind(pattern);
        dying.extend(start.left_over(&self.flow.live));
        self.drop_before(body, dying);
        self.flow.live = start;
        match source {
            Source::Elements(whole) => self.scrutinee(whole),
            Source::Range(_) => source.terms_mut().into_iter().rev().for_each(|it| self.term(it, Position::Value)),
        }

        self.writer.append(term, drops);
        if has_drops && self.used_labels.contains(&done) {
            let body = Box::new(take(term));
            *term = Term { span: body.span, kind: TermKind::Labelled { label: done, body }, ty: Type::unit() };
        }
    }
}
