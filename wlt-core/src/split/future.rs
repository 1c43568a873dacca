//! What becomes of each variable after the point that the walk has reached, and how paths join.

use super::varmap::VarMap;
use super::{Fault, Pass};
use crate::diagnostic::Code;
use crate::program::VarId;
use crate::term::{self, IfForm, JumpForm, MatchForm};
use crate::token::Span;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Future {
    /// A variable without one is not mentioned again.
    pub fates: VarMap<Fate>,
    /// Every path from here panics or loops for ever in the scope of the variables that were declared
    /// before this time. So those of them that have no fate owe nothing. 0 if some path ends.
    pub diverges: usize,
    /// The exit that the straight path from here takes.
    pub exit: Option<Exit>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Used(Later),
    /// It is assigned here before any mention, so its value must be gone by now.
    Overwritten(Span),
}

/// The mentions of a value that are still to come.
#[derive(Clone, Copy, PartialEq)]
pub struct Later {
    /// The last of them. Where paths differ, that of the nearest one that consumes it.
    pub last: Mention,
    pub end: End,
    /// The first of them.
    pub next: Mention,
    /// The nearest that changes it in place.
    pub change: Option<Mention>,
    /// The oldest of its hidden parts that is bound already and still to be read.
    pub part: Option<Part>,
    /// Whether one of them needs the value itself, so that moving the reads up would not spare a copy.
    pub needs_value: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Consumed,
    /// Every path panics, or goes round a loop again.
    Never,
    /// Some path leaves it over.
    Lost(Loss),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Loss {
    /// The variable is assigned here.
    Overwritten(Span),
    /// It is not mentioned after this exit.
    After(Exit),
    Unused,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Mention {
    /// The variable itself, or a hidden part of it.
    pub through: VarId,
    pub span: Span,
    /// The operator or call that reads it.
    pub reader: Option<Span>,
    pub role: Role,
    pub time: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Operand,
    /// Assigned in place, or lent `mut`.
    Change,
    /// It stands for a mention in the next round of a loop.
    NextRound,
    Other,
}

/// A hidden part, or the `for` that gives them.
#[derive(Clone, Copy, PartialEq)]
pub struct Part {
    /// When it was declared.
    pub since: usize,
    pub read: Mention,
}

/// A jump, or the end of a round.
#[derive(Clone, Copy, PartialEq)]
pub struct Exit {
    pub kind: ExitKind,
    pub span: Span,
    /// How many frames it does not leave.
    pub kept: usize,
    pub time: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ExitKind {
    Return,
    Question,
    Break,
    Continue,
    EndOfRound,
    EndOfLoop,
}

impl ExitKind {
    pub fn of(exit: term::Exit, written: JumpForm) -> ExitKind {
        match (written, exit) {
            (JumpForm::Question, _) => ExitKind::Question,
            (JumpForm::While, _) => ExitKind::EndOfLoop,
            (JumpForm::Return, _) | (_, term::Exit::Return) => ExitKind::Return,
            (_, term::Exit::Break(_)) => ExitKind::Break,
            (_, term::Exit::Continue(_)) => ExitKind::Continue,
        }
    }
}

/// What the user wrote for a choice between paths.
#[derive(Clone, Copy, PartialEq)]
pub enum Fork {
    If(IfForm),
    Match(MatchForm),
    For,
}

pub struct Branch {
    pub future: Future,
    /// What a message about the branch points at.
    pub span: Span,
}

impl Future {
    pub fn later(&self, var: VarId) -> Option<Later> {
        match self.fates.get(var)? {
            Fate::Used(later) => Some(later),
            Fate::Overwritten(_) => None,
        }
    }
}

impl Later {
    pub fn only(mention: Mention, end: End) -> Later {
        Later { last: mention, end, next: mention, change: None, part: None, needs_value: false }
    }

    pub fn with_part(self, part: Option<Part>) -> Later {
        Later { part: self.part.into_iter().chain(part).min_by_key(|part| part.since), ..self }
    }
}

impl Pass<'_> {
    pub(super) fn record(&mut self, var: VarId, later: Later) {
        self.future.fates.insert(var, Fate::Used(later));
    }

    /// How the present value of `var` ends.
    pub(super) fn end(&self, future: &Future, var: VarId) -> End {
        match future.fates.get(var) {
            Some(Fate::Used(later)) => later.end,
            Some(Fate::Overwritten(at)) => End::Lost(Loss::Overwritten(at)),
            None if self.variables[var.0].declared < future.diverges => End::Never,
            None => End::Lost(Loss::Unused),
        }
    }

    /// The mentions of `var` after `here`, which is the last if there are none.
    pub(super) fn later_than(&self, here: Mention, var: VarId) -> Later {
        self.future.later(var).unwrap_or(Later::only(here, self.end(&self.future, var)))
    }

    /// Every branch gets the same context, so each must consume the same variables, unless it never ends.
    pub(super) fn join(&mut self, after: Future, branches: &[Branch], fork: Fork) {
        let Some(first) = branches.first() else { return self.future = after };
        // A branch that panics differs from `after` in all that is alive, but has a say only in what it mentions.
        let entered = self.frames.last().map_or(0, |frame| frame.entered);
        let panics = |branch: &Branch| branch.future.diverges > entered;
        let start = |panics: bool| if panics { &self.floor } else { &after.fates };
        let changed: BTreeSet<_> =
            branches.iter().flat_map(|branch| branch.future.fates.differences(start(panics(branch)))).collect();
        let mut fates = start(branches.iter().all(panics)).clone();
        for var in changed {
            fates.set(var, self.joined_fate(var, &after, branches, fork));
        }
        let goes_on = branches.iter().any(|branch| branch.future.exit == after.exit);
        let exit = if goes_on { after.exit } else { first.future.exit };
        let diverges = branches.iter().map(|branch| branch.future.diverges).fold(usize::MAX, usize::min);
        self.future = Future { fates, diverges, exit };
    }

    fn joined_fate(&mut self, var: VarId, after: &Future, branches: &[Branch], fork: Fork) -> Option<Fate> {
        let lacking = branches.iter().find_map(|branch| Some((self.loss(branch, var, after)?, branch.span)));
        let mut laters: Vec<_> = branches.iter().filter_map(|branch| branch.future.later(var)).collect();
        // A branch that mentions it says best where it is needed next.
        laters.sort_by_key(|later| (later.end != End::Consumed, Some(*later) == after.later(var)));
        let Some(mut later) = laters.into_iter().reduce(|a, b| self.either(a, b)) else {
            return branches.iter().find_map(|branch| branch.future.fates.get(var));
        };
        match lacking {
            Some((loss, lacking)) if later.end == End::Consumed => {
                self.lacks(var, loss, Fault::OneBranch { consumed: later.last, lacking, fork });
            }
            Some((loss, _)) => later.end = End::Lost(loss),
            None if later.end != End::Consumed => later.end = End::Never,
            None => {}
        }
        Some(Fate::Used(later))
    }

    /// How the branch leaves `var` over, on its way to `after` or to an exit of its own.
    fn loss(&self, Branch { future, .. }: &Branch, var: VarId, after: &Future) -> Option<Loss> {
        // A panic in a closure leaves the fates from outside it in place, but does not come to them.
        let is_inherited = future.fates.get(var).is_some_and(|fate| Some(fate) == self.floor.get(var));
        match (self.end(future, var), future.exit.filter(|exit| Some(*exit) != after.exit)) {
            _ if is_inherited && future.diverges > 0 => None,
            (End::Lost(Loss::Unused), Some(exit)) => Some(Loss::After(exit)),
            (End::Lost(loss), _) => Some(loss),
            _ => None,
        }
    }

    fn lacks(&mut self, var: VarId, loss: Loss, one_branch: Fault) {
        // After another fault, it is not known whether that branch consumes it.
        if self.variables[var.0].fault.as_ref().is_none_or(|fault| fault.code == Code::AliveAtExit) {
            let fault = match loss {
                Loss::Overwritten(at) => Fault::Overwritten(at),
                Loss::After(exit) => Fault::AliveAtExit(exit),
                Loss::Unused => one_branch,
            };
            self.fault(var, fault);
        }
    }

    /// The mentions to come on one path or on another. Whatever is nearest hides the least, and is kept.
    pub(super) fn either(&self, a: Later, b: Later) -> Later {
        let nearness = |later: &Later| (later.end == End::Consumed).then(|| self.splitter(later.last));
        let nearer = if nearness(&b) > nearness(&a) { b } else { a };
        let change = a.change.into_iter().chain(b.change).max_by_key(|change| change.time);
        let needs_value = a.needs_value || b.needs_value;
        Later { last: nearer.last, end: nearer.end, change, needs_value, ..a.with_part(b.part) }
    }
}
