//! What has come of many programs: their failures, and counts of what the others did.

use super::compiler::Profile;
use std::collections::BTreeMap;
use std::fmt;

pub const AGREED: &str = "agree";
pub const WITH_EFFECTS: &str = "with effects";
pub const IN_RELEASE: &str = "in release";
pub const PROMISES_KEPT: &str = "promises kept";
pub const PROMISES_REFUSED: &str = "promises refused";

pub struct Failure {
    pub seed: u64,
    pub profile: Profile,
    pub why: String,
    pub source: String,
}

#[derive(Default)]
pub struct Verdicts {
    counts: BTreeMap<&'static str, usize>,
    pub failures: Vec<Failure>,
}

impl Verdicts {
    pub fn count(&self, what: &str) -> usize {
        self.counts.get(what).copied().unwrap_or(0)
    }

    pub fn note(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    pub fn add(&mut self, other: Verdicts) {
        for (what, count) in other.counts {
            *self.counts.entry(what).or_default() += count;
        }
        self.failures.extend(other.failures);
        self.failures.sort_by_key(|failure| failure.source.len());
    }

    /// Without this, a macro that refused every promise would pass.
    pub fn assert_that_promises_are_accepted(&self) {
        assert!(self.count(PROMISES_KEPT) * 3 >= self.count(PROMISES_REFUSED), "few promises are accepted: {self}");
    }
}

impl fmt::Display for Verdicts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} fail", self.failures.len())?;
        self.counts.iter().try_for_each(|(what, count)| write!(f, ", {count} {what}"))
    }
}
