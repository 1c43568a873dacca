//! The splits of Figure 3 and the pseudosplit, run from the premises to the conclusion.
//!
//! In place of searching for a way to split a context, each term reports the least context that it
//! needs, and the reports of its parts are joined if some split allows it.

use std::collections::BTreeSet;
use wlt_core::program::VarId;

/// The `li` and `hi` entries of a context. Its `un` entries go everywhere, and need no account.
#[derive(Clone, Debug, Default)]
pub(super) struct Usage {
    pub(super) owned: BTreeSet<VarId>,
    /// Read, and owned elsewhere. A hidden part is entered under its owner.
    pub(super) hidden: BTreeSet<VarId>,
    /// Those of `hidden` that a function in the term's value may still read.
    pub(super) captured: BTreeSet<VarId>,
}

/// A variable, and what is wrong with its use.
pub(super) type Misuse = (VarId, &'static str);

impl Usage {
    /// `self ⊔ later`, with the escape rule.
    pub(super) fn then(self, later: Usage) -> Result<Usage, Misuse> {
        forbid(&self.owned, &later.owned, "is consumed twice")?;
        forbid(&self.owned, &later.hidden, "is read after it is consumed")?;
        forbid(&self.captured, &later.owned, "is consumed while a closure may still read it")?;
        let mut both = self;
        both.hidden.retain(|var| !later.owned.contains(var));
        both.include(later);
        Ok(both)
    }

    /// `self ∘ other`.
    pub(super) fn beside(self, other: Usage) -> Result<Usage, Misuse> {
        forbid(&self.hidden, &other.owned, "is consumed while it is lent")?;
        self.then(other)
    }

    /// Two branches, which have one context.
    pub(super) fn or(mut self, other: Usage) -> Result<Usage, Misuse> {
        if let Some(&var) = self.owned.symmetric_difference(&other.owned).next() {
            return Err((var, "is consumed in only one branch"));
        }
        self.include(other);
        Ok(self)
    }

    fn include(&mut self, other: Usage) {
        union(&mut self.owned, other.owned);
        union(&mut self.hidden, other.hidden);
        union(&mut self.captured, other.captured);
    }
}

/// Moves the smaller set, so that a long context is checked in one pass.
fn union(into: &mut BTreeSet<VarId>, mut from: BTreeSet<VarId>) {
    if into.len() < from.len() {
        std::mem::swap(into, &mut from);
    }
    into.extend(from);
}

fn forbid(one: &BTreeSet<VarId>, other: &BTreeSet<VarId>, why: &'static str) -> Result<(), Misuse> {
    one.intersection(other).next().map_or(Ok(()), |&var| Err((var, why)))
}
