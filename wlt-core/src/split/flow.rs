//! Functions, branches, loops and jumps.
//!
//! A jump takes over the future of its target, so the code that it skips is no later use. At the end
//! of a round, each variable that the next one needs has a mention still to come.

use super::future::{Branch, End, Exit, ExitKind, Fate, Fork, Future, Later, Mention, Part, Role};
use super::position::{Position, is_lent_literal};
use super::{Kind, Pass};
use crate::program::{Origin, VarId};
use crate::term::{self, Arm, JumpForm, Label, Param, Pattern, Source, Term, TermKind};
use crate::token::Span;
use crate::types::{Mode, Pseudo, Type};

/// Where a jump leads.
pub struct Target {
    future: Future,
    /// How many frames stay around it.
    kept: usize,
}

impl Pass<'_> {
    pub(super) fn function(&mut self, params: &[Param], body: &mut Term, kind: Kind, span: Span) {
        let outside = std::mem::take(&mut self.future);
        self.future.fates = outside.fates.clone();
        let kept = self.frames.len();
        self.framed(kind, span, |pass| {
            for param in params {
                pass.declare(&param.pattern, kept);
                pass.give_back(&param.pattern);
            }
            let floor = std::mem::replace(&mut pass.floor, pass.future.fates.clone());
            let outer_return = pass.aim(term::Exit::Return, kept);
            pass.part(body, Position::Value);
            if let Some(target) = outer_return {
                pass.targets.insert(term::Exit::Return, target);
            }
            pass.floor = floor;
            for param in params.iter() {
                pass.binders(&param.pattern);
            }
            for param in params.iter().filter(|param| param.mode == Mode::Owned) {
                pass.discards(&param.pattern);
            }
        });
        // Making a closure does not run it, so how its body ends says nothing of what it only reads.
        for var in self.future.fates.differences(&outside.fates) {
            match self.future.later(var) {
                Some(later) if later.end != End::Consumed => {
                    self.record(var, Later { end: self.end(&outside, var), ..later })
                }
                Some(_) => {}
                None => self.future.fates.set(var, outside.fates.get(var)),
            }
        }
        self.future.diverges = outside.diverges;
        self.future.exit = outside.exit;
    }

    /// A `mut` parameter is a part of the result.
    fn give_back(&mut self, pattern: &Pattern) {
        for var in pattern.variables() {
            if self.program[var].origin == Origin::Mut && self.program[var].ty.is_linear() {
                let result = self.here(var, self.program[var].name.span, Role::Other);
                self.record(var, Later::only(result, End::Consumed));
            }
        }
    }

    /// Makes `exit` lead to the present point, and gives where it led before.
    fn aim(&mut self, exit: term::Exit, kept: usize) -> Option<Target> {
        self.targets.insert(exit, Target { future: self.future.clone(), kept })
    }

    /// Walks one of several paths that lead to `after`.
    pub(super) fn branch(&mut self, after: &Future, body: &mut Term) -> Branch {
        self.future = after.clone();
        self.part(body, Position::Value);
        Branch { future: std::mem::take(&mut self.future), span: body.result().span }
    }

    pub(super) fn arm(&mut self, after: &Future, arm: &mut Arm) -> Branch {
        self.future = after.clone();
        self.part(&mut arm.body, Position::Value);
        if let Some(guard) = &mut arm.guard {
            self.set_part(&guard.ty);
            self.framed(Kind::Guard, guard.span, |pass| pass.part(guard, Position::Value));
            self.end_part();
        }
        self.binders(&arm.pattern);
        Branch { future: std::mem::take(&mut self.future), span: arm.pattern.span }
    }

    pub(super) fn jump(&mut self, exit: term::Exit, written: JumpForm, value: &mut Term, span: Span) {
        let Some(target) = self.targets.get(&exit) else { return self.excuse(value) };
        let exit = Exit { kind: ExitKind::of(exit, written), span, kept: target.kept, time: self.clock };
        self.future = Future { exit: Some(exit), ..target.future.clone() };
        self.clock += 1;
        if let Some(frame) = self.frames.last_mut() {
            frame.leave_by(exit);
        }
        // The other variants of the value's type do not travel.
        let carried = match &value.kind {
            TermKind::Construct { fields, .. } => fields.iter().map(|(_, field)| &field.ty).collect(),
            _ => vec![&value.ty],
        };
        for ty in carried {
            self.leak(ty, exit.kept + 1, span);
        }
        self.term(value, Position::Value);
    }

    pub(super) fn panic(&mut self) {
        self.clock += 1;
        self.future = Future { fates: self.floor.clone(), diverges: self.clock, exit: None };
    }

    pub(super) fn labelled(&mut self, label: Label, body: &mut Term) {
        let exit = self.future.exit;
        self.aim(term::Exit::Break(label), self.frames.len());
        self.framed(Kind::Sequence, body.span, |pass| pass.part(body, Position::Value));
        self.future.exit = exit;
    }

    pub(super) fn endless(&mut self, label: Label, body: &mut Term) {
        let exit = self.future.exit;
        self.aim(term::Exit::Break(label), self.frames.len());
        self.framed(Kind::Loop, body.span, |pass| {
            pass.end_of_round(label, body.span, None);
            pass.part(body, Position::Value);
        });
        self.future.diverges = self.divergence(label);
        self.future.exit = exit;
    }

    pub(super) fn for_each(&mut self, label: Label, pattern: &Pattern, source: &mut Source, body: &mut Term, at: Span) {
        let after = self.future.clone();
        let whole = match &*source {
            Source::Elements(whole) => Some(&**whole),
            Source::Range(_) => None,
        };
        let lender = whole.map_or(0, |whole| self.lender_of(whole));
        let reader = whole.and_then(|whole| self.reader_of(whole));

        self.aim(term::Exit::Break(label), self.frames.len());
        let left_by = self.framed(Kind::Loop, body.span, |pass| {
            pass.end_of_round(label, body.span, reader);
            pass.set_part(&Type::unit());
            pass.framed(Kind::Sequence, body.span, |pass| {
                pass.declare(pattern, lender);
                pass.part(body, Position::Value);
                pass.binders(pattern);
            });
            pass.end_part();
            pass.frames.last().and_then(|frame| frame.left_by)
        });
        self.end_part();
        let round = Branch { future: std::mem::take(&mut self.future), span: body.span };
        let done = Branch { future: after.clone(), span: Span { last: at.first, ..at } };
        self.join(after, &[round, done], Fork::For);
        self.future.diverges = self.divergence(label);
        if let Some((owner, part)) = reader {
            self.release(owner, part.since);
        }

        match source {
            Source::Range(_) => {
                let bounds = source.terms_mut().into_iter().map(|bound| (bound, Position::Operand)).collect();
                self.operands(Kind::Call, at, bounds);
                self.end_part();
            }
            Source::Elements(whole) if is_lent_literal(whole, Position::Read) => {}
            Source::Elements(whole) => {
                self.take_apart(whole, &[pattern]);
                if let Some(exit) = left_by.filter(|_| whole.read() == Pseudo::Li && !self.has_drop(&whole.ty)) {
                    self.left_elements(whole, exit);
                }
            }
        }
    }

    /// The owner of a hidden collection, which a `for` reads in every round.
    fn reader_of(&mut self, whole: &Term) -> Option<(VarId, Part)> {
        let root = self.program.hidden_root(whole)?;
        let owner = self.program.owner(root)?;
        let read = self.here(owner, whole.span, Role::NextRound);
        Some((owner, Part { since: read.time, read }))
    }

    /// Sets the future to that at the end of a round of the innermost frame, which is that at its start.
    fn end_of_round(&mut self, label: Label, body: Span, reader: Option<(VarId, Part)>) {
        let mut start = None;
        for way_out in &self.rounds[&label].ways_out {
            let Some(target) = self.targets.get(&way_out.exit) else { continue };
            let mut fates = target.future.fates.clone();
            for &var in way_out.assigned.iter() {
                fates.set(var, self.floor.get(var));
            }
            let start = start.get_or_insert_with(|| fates.clone());
            for var in start.differences(&fates) {
                match (start.get(var), fates.get(var)) {
                    (Some(Fate::Used(a)), Some(Fate::Used(b))) => start.insert(var, Fate::Used(self.either(a, b))),
                    (Some(Fate::Used(_)), _) | (_, None) => {}
                    (_, fate) => start.set(var, fate),
                }
            }
        }
        let kept = self.frames.len();
        let span = Span { first: body.last, ..body };
        let exit = Some(Exit { kind: ExitKind::EndOfRound, span, kept, time: self.clock });
        self.future = Future { fates: start.unwrap_or_else(|| self.floor.clone()), diverges: 0, exit };

        for (var, span) in self.rounds[&label].exposed.clone() {
            if let Some(owner) = self.program.owner(var) {
                let next = self.here(var, span, Role::NextRound);
                self.needed_next_round(owner, next, self.as_part(owner, next));
            }
        }
        if let Some((owner, part)) = reader {
            self.needed_next_round(owner, part.read, Some(part));
        }
        self.aim(term::Exit::Continue(label), kept);
    }

    fn needed_next_round(&mut self, owner: VarId, next: Mention, part: Option<Part>) {
        let later = self.future.later(owner).unwrap_or(Later::only(next, End::Never));
        self.record(owner, Later { next, ..later.with_part(part) });
    }

    /// Before a loop, every path stays in it or goes on as one of its exits does.
    fn divergence(&self, label: Label) -> usize {
        let targets = self.rounds[&label].ways_out.iter().filter_map(|way_out| self.targets.get(&way_out.exit));
        targets.map(|target| target.future.diverges).fold(self.clock, usize::min)
    }
}
