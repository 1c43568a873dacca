//! The splits of Figure 3 and the pseudosplit, run from the premises to the conclusion.
//!
//! In place of searching for a way to split a context, each term reports the least context that it
//! needs and what each way out of it makes of that. The reports of its parts are joined if some split
//! allows it. `un` entries go everywhere, and need no account.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use wlt_core::program::VarId;
use wlt_core::term::Exit;
use wlt_core::types::Type;

type Vars = BTreeSet<VarId>;

/// The default is that of a term that never ends, such as a panic.
#[derive(Clone, Debug, Default)]
pub(super) struct Usage {
    /// What must be `li` or `hi` at the start. A hidden part is entered under its owner.
    pub(super) alive: Vars,
    /// What must already be consumed at the start, since it is assigned.
    pub(super) consumed: Vars,
    /// Each hidden part that is read of a variable that changes, with that variable.
    pub(super) viewed: BTreeMap<VarId, VarId>,
    /// The paths that reach the end of the term, if there are any.
    pub(super) end: Option<Paths>,
    pub(super) jumps: Vec<Jump>,
    /// Some path in it jumps or never ends, though that jump may stay inside the term.
    pub(super) forks: bool,
    /// Those of `alive` that a function in the term's value may still read.
    pub(super) captured: Vars,
    /// If the term is hidden or a place, the owner of what it stands for.
    pub(super) lent: Option<VarId>,
}

/// What the paths to one point do.
#[derive(Clone, Debug, Default)]
pub(super) struct Paths {
    /// Alive at the start and consumed at that point, or the other way round, on all of them alike.
    pub(super) flipped: Vars,
    /// Flipped on only some of them, which is no fault if they all go on to a panic.
    pub(super) disputed: Vars,
    /// The variables that change, and that one of them consumes, assigns or lends `mut`.
    pub(super) changed: Vars,
}

#[derive(Clone, Debug)]
pub(super) struct Jump {
    pub(super) exit: Exit,
    pub(super) ty: Type,
    pub(super) paths: Paths,
}

/// A variable, and what is wrong with its use.
pub(super) type Misuse = (VarId, &'static str);

pub(super) const ONE_BRANCH: &str = "is consumed in only one branch";

impl Usage {
    /// Of a term that needs nothing.
    pub(super) fn none() -> Usage {
        Usage { end: Some(Paths::default()), ..Usage::default() }
    }

    pub(super) fn all_paths(&mut self) -> impl Iterator<Item = &mut Paths> {
        self.end.iter_mut().chain(self.jumps.iter_mut().map(|jump| &mut jump.paths))
    }

    /// `self ⊔ later`, with the escape rule.
    pub(super) fn then(mut self, mut later: Usage) -> Result<Usage, Misuse> {
        let Some(first) = self.end.take() else { return Ok(self) };
        if let Some(end) = &later.end {
            forbid(&self.captured, &end.flipped, "is consumed while a closure may still read it")?;
        }
        if !first.changed.is_empty()
            && let Some(&owner) = later.viewed.values().find(|owner| first.changed.contains(owner))
        {
            return Err((owner, "changes while a hidden part of it is still to be read"));
        }

        forbid(&first.disputed, &later.alive, ONE_BRANCH)?;
        forbid(&first.disputed, &later.consumed, ONE_BRANCH)?;

        // What `later` needs of the variables that `self` flips is met here or nowhere.
        let given: Vec<VarId> = first.flipped.intersection(&later.alive).copied().collect();
        let taken: Vec<VarId> = first.flipped.intersection(&later.consumed).copied().collect();
        if let Some(&var) = given.iter().find(|var| self.alive.contains(var)) {
            return Err((var, "is used after it is consumed"));
        }
        if let Some(&var) = taken.iter().find(|var| self.consumed.contains(var)) {
            return Err((var, "is assigned while it is alive"));
        }
        for var in given.iter().chain(&taken) {
            later.alive.remove(var);
            later.consumed.remove(var);
        }

        for jump in &mut later.jumps {
            jump.paths.prefix(first.clone());
        }
        if let Some(end) = &mut later.end {
            end.prefix(first);
        }
        self.or(later)
    }

    /// `self`, and then `later` while what `self` stands for is still to be read.
    pub(super) fn during(self, later: Usage) -> Result<Usage, Misuse> {
        if let (Some(owner), Some(end)) = (self.lent, &later.end)
            && (end.flipped.contains(&owner) || end.changed.contains(&owner))
        {
            return Err((owner, "is consumed while it is lent"));
        }
        self.then(later)
    }

    /// `self ∘ other`: what `other` consumes is absent from `self`. If `self` forks or assigns, it means a
    /// `let` around `other`, and so is split as one.
    pub(super) fn beside(self, other: Usage) -> Result<Usage, Misuse> {
        if let (Some(first), Some(end), false) = (&self.end, &other.end, self.forks)
            && first.changed.is_empty()
            && let Some(&var) = self.alive.intersection(&end.flipped).find(|var| !first.flipped.contains(var))
        {
            return Err((var, "is consumed while it is lent"));
        }
        self.during(other)
    }

    /// Two branches, which have one context.
    pub(super) fn or(mut self, other: Usage) -> Result<Usage, Misuse> {
        forbid(&self.alive, &other.consumed, "is assigned while it is alive")?;
        forbid(&self.consumed, &other.alive, "is assigned while it is alive")?;
        union(&mut self.alive, other.alive);
        union(&mut self.consumed, other.consumed);
        union(&mut self.captured, other.captured);
        self.viewed.extend(other.viewed);
        self.forks |= other.forks;
        self.lent = None;
        if let Some(end) = other.end {
            self.reach_end(end);
        }
        for jump in other.jumps {
            match self.jumps.iter_mut().find(|known| known.exit == jump.exit && known.ty == jump.ty) {
                Some(known) => known.paths.join(jump.paths),
                None => self.jumps.push(jump),
            }
        }
        Ok(self)
    }

    /// Jumps to `exit` with a `ty` come to the end of the term.
    pub(super) fn catch(mut self, exit: Exit, ty: &Type) -> Usage {
        if let Some(position) = self.jumps.iter().position(|jump| jump.exit == exit && jump.ty == *ty) {
            let jump = self.jumps.remove(position);
            self.reach_end(jump.paths);
        }
        self
    }

    /// Any number of rounds of `self`. Only a loop that `runs_out` comes to its end without a jump.
    pub(super) fn repeated(mut self, runs_out: bool) -> Result<Usage, Misuse> {
        let round = self.end.take().unwrap_or_default();
        round.agreed()?;
        if let Some(&var) = round.flipped.first() {
            return Err((var, "is not after a round as it was before"));
        }
        if let Some(&owner) = self.viewed.values().find(|owner| round.changed.contains(owner)) {
            return Err((owner, "changes while a later round is still to read a hidden part of it"));
        }
        for jump in &mut self.jumps {
            jump.paths.prefix(round.clone());
        }
        self.end = runs_out.then_some(round);
        Ok(self)
    }

    fn reach_end(&mut self, paths: Paths) {
        match &mut self.end {
            Some(end) => end.join(paths),
            None => self.end = Some(paths),
        }
    }
}

impl Paths {
    /// For a point that must know what is alive: the end of a round, a function or the block.
    pub(super) fn agreed(&self) -> Result<(), Misuse> {
        self.disputed.first().map_or(Ok(()), |&var| Err((var, ONE_BRANCH)))
    }

    fn prefix(&mut self, mut earlier: Paths) {
        union(&mut self.changed, earlier.changed);
        union(&mut self.disputed, earlier.disputed);
        if self.flipped.len() < earlier.flipped.len() {
            mem::swap(&mut self.flipped, &mut earlier.flipped);
        }
        for var in earlier.flipped {
            if !self.flipped.remove(&var) {
                self.flipped.insert(var);
            }
        }
    }

    fn join(&mut self, other: Paths) {
        self.disputed.extend(self.flipped.symmetric_difference(&other.flipped));
        union(&mut self.flipped, other.flipped);
        union(&mut self.disputed, other.disputed);
        union(&mut self.changed, other.changed);
    }
}

/// Moves the smaller set, so that a long context is checked in one pass.
fn union(into: &mut Vars, mut from: Vars) {
    if into.len() < from.len() {
        mem::swap(into, &mut from);
    }
    into.extend(from);
}

fn forbid(one: &Vars, other: &Vars, why: &'static str) -> Result<(), Misuse> {
    one.intersection(other).next().map_or(Ok(()), |&var| Err((var, why)))
}
