//! What each loop needs at the start of a round.
//!
//! A backward walk meets the end of a round before its start, and walking each body twice would be
//! exponential in the depth. So one forward walk sums every loop up. A variable is needed at the
//! start if a round can mention it before assigning it, or if it is needed where an exit leads and
//! some way to that exit does not assign it.

use super::varmap::VarMap;
use crate::format::Sink;
use crate::program::VarId;
use crate::term::{Exit, Label, Pattern, Term, TermKind};
use crate::token::Span;
use std::collections::{BTreeMap, HashMap};

pub struct Round {
    /// The `li` variables whose value from before the round it can mention, and where.
    pub exposed: Vec<(VarId, Span)>,
    pub ways_out: Vec<WayOut>,
}

pub struct WayOut {
    pub exit: Exit,
    /// On every path from the start of a round.
    pub assigned: Vec<VarId>,
}

pub fn rounds(body: &Term) -> HashMap<Label, Round> {
    let mut walk = Walk { assigned: Some(Times::default()), ..Walk::default() };
    walk.term(body);
    walk.rounds
}

/// When each variable was last assigned, on the path where that is longest ago.
type Times = VarMap<usize>;

#[derive(Default)]
struct Walk {
    /// `None` in code that is never reached.
    assigned: Option<Times>,
    bound: HashMap<VarId, usize>,
    /// Since the innermost loop started: the variables mentioned, each with the time of its oldest value.
    mentioned: BTreeMap<VarId, (usize, Span)>,
    /// Since the innermost loop started: the exits taken.
    exits: Vec<(Exit, Times)>,
    clock: usize,
    rounds: HashMap<Label, Round>,
}

impl Walk {
    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Var(mention) if term.ty.is_linear() => self.mention(mention.var, term.span),
            TermKind::Assign { place, value, .. } if place.steps.is_empty() => {
                self.term(value);
                if let (Some(var), Some(assigned)) = (place.var(), &mut self.assigned) {
                    assigned.insert(var, self.clock);
                }
            }
            TermKind::Block { lets, result } => {
                for each in lets {
                    self.term(&each.value);
                    self.bind(&each.pattern);
                }
                self.term(result);
            }
            TermKind::If { condition, then, otherwise, .. } => {
                self.term(condition);
                self.branches([then, otherwise], |walk, branch| walk.term(branch));
            }
            TermKind::Match { scrutinee, arms, .. } if !arms.is_empty() => {
                self.term(scrutinee);
                self.branches(arms, |walk, arm| {
                    walk.bind(&arm.pattern);
                    for part in arm.guard.iter().chain([&arm.body]) {
                        walk.term(part);
                    }
                });
            }
            TermKind::Closure { params, body } => {
                let outside = (self.assigned.clone(), std::mem::take(&mut self.exits));
                for param in params.iter() {
                    self.bind(&param.pattern);
                }
                self.term(body);
                (self.assigned, self.exits) = outside;
            }
            TermKind::Loop { label, body } => self.repeat(*label, None, body),
            TermKind::For { label, pattern, source, body } => {
                for part in source.terms() {
                    self.term(part);
                }
                self.repeat(*label, Some(pattern), body);
            }
            TermKind::Labelled { label, body } => {
                self.term(body);
                self.leave(Exit::Break(*label));
                self.assigned = self.arrive(Exit::Break(*label));
            }
            TermKind::Jump { exit, value, .. } => {
                self.term(value);
                self.leave(*exit);
            }
            _ => {
                for child in term.children() {
                    self.term(child);
                }
                if matches!(term.kind, TermKind::Format { sink: Sink::Panic, .. }) {
                    self.assigned = None;
                }
            }
        }
    }

    fn bind(&mut self, pattern: &Pattern) {
        self.bound.extend(pattern.variables().into_iter().map(|var| (var, self.clock)));
    }

    fn mention(&mut self, var: VarId, span: Span) {
        if let Some(assigned) = &self.assigned {
            let since = assigned.get(var).or(self.bound.get(&var).copied()).unwrap_or(0);
            self.expose(var, (since, span));
        }
    }

    fn expose(&mut self, var: VarId, mention: (usize, Span)) {
        let oldest = self.mentioned.entry(var).or_insert(mention);
        *oldest = mention.min(*oldest);
    }

    fn branches<T>(&mut self, branches: impl IntoIterator<Item = T>, walk: impl Fn(&mut Self, T)) {
        let before = self.assigned.take();
        let mut after = None;
        for branch in branches {
            self.assigned.clone_from(&before);
            walk(self, branch);
            after = [after, self.assigned.take()].into_iter().flatten().reduce(earliest);
        }
        self.assigned = after;
    }

    fn leave(&mut self, exit: Exit) {
        if let Some(times) = self.assigned.take() {
            self.add_exit(exit, times);
        }
    }

    fn add_exit(&mut self, exit: Exit, times: Times) {
        let joined = self.arrive(exit).into_iter().fold(times, earliest);
        self.exits.push((exit, joined));
    }

    fn arrive(&mut self, exit: Exit) -> Option<Times> {
        let index = self.exits.iter().position(|(taken, _)| *taken == exit)?;
        Some(self.exits.remove(index).1)
    }

    /// `pattern` is that of a `for`, which can also end before any round.
    fn repeat(&mut self, label: Label, pattern: Option<&Pattern>, body: &Term) {
        self.clock += 1;
        let started = self.clock;
        // A loop that is never reached is checked like any other, but leads nowhere.
        let is_reached = self.assigned.is_some();
        let before = self.assigned.get_or_insert_default().clone();
        let outer_mentions = std::mem::take(&mut self.mentioned);
        let outer_exits = std::mem::take(&mut self.exits);
        if let Some(pattern) = pattern {
            self.bind(pattern);
            self.exits.push((Exit::Break(label), before.clone()));
        }
        self.term(body);
        self.arrive(Exit::Continue(label));

        let mut mentioned = std::mem::replace(&mut self.mentioned, outer_mentions);
        mentioned.retain(|_, (since, _)| *since < started);
        let exits = std::mem::replace(&mut self.exits, outer_exits);
        let way_out = |(exit, times): &(Exit, Times)| WayOut { exit: *exit, assigned: times.differences(&before) };
        let exposed = mentioned.iter().map(|(var, (_, span))| (*var, *span)).collect();
        self.rounds.insert(label, Round { exposed, ways_out: exits.iter().map(way_out).collect() });

        if is_reached {
            for (var, mention) in mentioned {
                self.expose(var, mention);
            }
            for (exit, times) in exits {
                self.add_exit(exit, times);
            }
        }
        self.assigned = self.arrive(Exit::Break(label));
    }
}

fn earliest(mut times: Times, other: Times) -> Times {
    for var in times.differences(&other) {
        times.set(var, times.get(var).min(other.get(var)));
    }
    times
}
