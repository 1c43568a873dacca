//! Rule 4: names operands with `let`, so that those that are variables are taken last.
//!
//! The same `let`s give an owner to a temporary that is lent, or that waits while a later operand
//! leaves. Operands after the last one that needs it stay where they are, so that a call under a
//! constructor stays under it.

use super::Writer;
use super::build::{is_constant, prepend};
use super::prepare::has_loose_parts;
use crate::operator::Op;
use crate::program::VarId;
use crate::split::position::{Position, is_lent_literal};
use crate::term::{Exit, Label, Let, Operator, Source, Term, TermKind};
use std::collections::HashMap;

struct Order<'a, 'b> {
    writer: &'a mut Writer<'b>,
    clock: usize,
    /// For each `li` variable, when it or a part of it was last mentioned.
    mentioned: HashMap<VarId, usize>,
    /// When each variable was last assigned or lent `mut`, and when any was.
    changed: HashMap<VarId, usize>,
    last_change: usize,
    entered: HashMap<Label, usize>,
    /// Of the jumps in the present operand, the time at which the outermost target was entered.
    furthest_exit: Option<usize>,
    /// The terms whose operands are being walked, outermost first.
    frames: Vec<Frame>,
}

struct Frame {
    entered: usize,
    /// When the present operand was entered.
    operand: usize,
    /// Whether two operands mention one variable.
    is_shared: bool,
}

struct Operand<'t> {
    term: &'t mut Term,
    position: Position,
    /// The time after it.
    end: usize,
    leaves: bool,
}

impl Writer<'_> {
    pub(super) fn order(&mut self, body: &mut Term) {
        let mut order = Order {
            writer: self,
            clock: 0,
            mentioned: HashMap::new(),
            changed: HashMap::new(),
            last_change: 0,
            entered: HashMap::new(),
            furthest_exit: None,
            frames: Vec::new(),
        };
        order.term(body);
    }
}

impl Order<'_, '_> {
    fn tick(&mut self) -> usize {
        self.clock += 1;
        self.clock
    }

    fn term(&mut self, term: &mut Term) {
        if let Some(positions) = self.writer.operand_positions(term) {
            let is_operator = matches!(term.kind, TermKind::Operator { .. });
            let lets = self.operands(term.children_mut(), positions, is_operator);
            return prepend(lets, term);
        }
        if let TermKind::Loop { label, .. } | TermKind::For { label, .. } | TermKind::Labelled { label, .. } = term.kind
        {
            let now = self.tick();
            self.entered.insert(label, now);
        }
        let mut lets = Vec::new();
        match &mut term.kind {
            TermKind::Var(mention) => self.mention(mention.var),
            TermKind::Assign { place, value, .. } => {
                let var = place.var();
                lets = self.values([&mut **value].into_iter().chain(place.terms_mut().drain(1..)).collect());
                if let Some(var) = var {
                    self.change(var);
                }
            }
            TermKind::For { source: source @ Source::Range(_), body, .. } => {
                lets = self.values(source.terms_mut());
                self.term(body);
            }
            TermKind::Jump { exit, value, .. } => {
                self.term(value);
                let target = match exit {
                    Exit::Break(label) | Exit::Continue(label) => self.entered.get(label).copied().unwrap_or(0),
                    Exit::Return => 0,
                };
                self.furthest_exit = self.furthest_exit.into_iter().chain([target]).min();
            }
            TermKind::Closure { body, .. } => {
                let outside = self.furthest_exit;
                self.term(body);
                self.furthest_exit = outside;
            }
            _ => term.children_mut().into_iter().for_each(|child| self.term(child)),
        }
        prepend(lets, term);
    }

    fn mention(&mut self, var: VarId) {
        let now = self.tick();
        let Some(before) = self.writer.program.owner(var).and_then(|owner| self.mentioned.insert(owner, now)) else {
            return;
        };
        let around_both = self.frames.partition_point(|frame| frame.entered < before);
        if let Some(frame) = self.frames[..around_both].last_mut() {
            frame.is_shared |= before < frame.operand;
        }
    }

    fn change(&mut self, var: VarId) {
        self.mention(var);
        self.last_change = self.clock;
        self.changed.insert(var, self.clock);
    }

    fn values(&mut self, terms: Vec<&mut Term>) -> Vec<Let> {
        let positions = vec![Position::Value; terms.len()];
        self.operands(terms, positions, false)
    }

    /// Gives the `let`s to put before the term that has these operands.
    fn operands(&mut self, terms: Vec<&mut Term>, positions: Vec<Position>, is_operator: bool) -> Vec<Let> {
        let entered = self.tick();
        let depth = self.frames.len();
        self.frames.push(Frame { entered, operand: entered, is_shared: false });
        let mut operands = Vec::new();
        for (term, position) in terms.into_iter().zip(positions) {
            self.frames[depth].operand = self.tick();
            let earlier_exit = self.furthest_exit.take();
            self.term(term);
            let leaves = self.furthest_exit.is_some_and(|target| target < entered);
            self.furthest_exit = self.furthest_exit.into_iter().chain(earlier_exit).min();
            operands.push(Operand { term, position, end: self.tick(), leaves });
        }
        let is_shared = self.frames.pop().is_some_and(|frame| frame.is_shared);

        let mut lets = Vec::new();
        let count = self.how_many_first(&operands, is_operator, is_shared);
        for operand in operands[..count].iter_mut() {
            self.evaluate_first(operand, &mut lets);
        }
        for operand in operands.iter().filter(|operand| operand.position == Position::Mut) {
            if let Some(root) = operand.term.root() {
                self.change(root.var);
            }
        }
        lets
    }

    /// How many operands to evaluate before the term.
    fn how_many_first(&self, operands: &[Operand], is_operator: bool, is_shared: bool) -> usize {
        let mut count = 0;
        for (index, operand) in operands.iter().enumerate() {
            let Operand { term, position, .. } = operand;
            let is_taken =
                self.writer.is_taken(term, *position) && (term.as_use().is_some() || self.writer.is_moved(term));
            let is_borrowed = *position == Position::Mut || self.writer.is_unique(&term.ty) && !is_taken;
            if self.is_changed_later(operand) {
                // As in Rust, the loan starts in its turn, which the splits will refuse.
                if is_borrowed {
                    return 0;
                }
                if position.may_read() && term.ty.is_linear() {
                    count = count.max(index + 1);
                }
            }
            if operand.leaves && index > 0 || is_lent_temporary(operand) {
                count = count.max(index + 1);
            }
            if let Some(time) = self.last_mention(term).filter(|time| is_taken && *time > operand.end) {
                count = count.max(operands.partition_point(|other| other.end < time) + 1);
            }
            if is_shared && (makes_closure(term) || is_operator && (is_taken || computes(term))) {
                count = operands.len();
            }
        }
        count
    }

    fn last_mention(&self, term: &Term) -> Option<usize> {
        self.mentioned.get(&self.writer.program.owner(term.root()?.var)?).copied()
    }

    fn is_changed_later(&self, operand: &Operand) -> bool {
        let Some(root) = operand.term.root() else { return false };
        let var = self.writer.program.owner(root.var).unwrap_or(root.var);
        self.changed.get(&var).is_some_and(|time| *time > operand.end)
    }

    fn evaluate_first(&mut self, operand: &mut Operand, lets: &mut Vec<Let>) {
        let is_changed = self.is_changed_later(operand);
        let is_lent_un = operand.position.must_read() && !operand.term.ty.is_linear();
        let is_named = match &operand.term.kind {
            _ if is_constant(operand.term) => is_lent_temporary(operand),
            _ if makes_closure(operand.term) => self.last_change > operand.end,
            TermKind::Var(_) => is_changed,
            TermKind::Place(_) if operand.position == Position::Mut => false,
            TermKind::Place(_) => is_changed || !self.writer.is_unique(&operand.term.ty) && !is_lent_un,
            _ => true,
        };
        lets.extend(self.writer.name_parts(operand.term));
        if is_named {
            lets.push(self.writer.name(operand.term));
        }
    }
}

/// A closure, with no more before it than the copies that it captures. Making it has no effect.
fn makes_closure(term: &Term) -> bool {
    let is_capture = |each: &Let| match &each.value.kind {
        TermKind::Operator { operator: Operator::Builtin(Op::Id), operands, .. } => operands[0].as_use().is_some(),
        _ => each.value.as_use().is_some(),
    };
    match &term.kind {
        TermKind::Block { lets, result } => lets.iter().all(is_capture) && makes_closure(result),
        other => matches!(other, TermKind::Closure { .. }),
    }
}

/// Whether evaluating it can read or consume a variable before the term around it runs.
fn computes(term: &Term) -> bool {
    match &term.kind {
        TermKind::Var(_) => false,
        TermKind::Place(place) => !term.ty.is_linear() || !place.terms()[1..].iter().all(|index| is_constant(index)),
        _ => !is_constant(term),
    }
}

fn is_lent_temporary(Operand { term, position, .. }: &Operand) -> bool {
    match &term.kind {
        TermKind::Var(_) | TermKind::Error(_) => false,
        TermKind::Place(_) => has_loose_parts(term),
        _ => matches!(position, Position::Lent { .. }) && term.ty.is_linear() && !is_lent_literal(term, *position),
    }
}
