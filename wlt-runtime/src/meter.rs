//! The store that counts the paper's cells.

use core::cell::Cell;
use core::fmt;

/// A store that counts cells: pass it to `f_in`, or name it in `wl! { in &mut meter; ... }`.
///
/// A number, a bool, a tuple, a cons, an empty list, a variant or a value of an extern type is one
/// cell, and an array is as many as its length. Closures and `()` are none. Counts add up over all
/// the calls that are given the same meter.
#[derive(Clone, Default)]
pub struct Meter {
    counts: Counts,
}

/// What a [`Meter`] has counted, in cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cost {
    /// The cells that came from Rust.
    pub input: u64,
    /// The cells that the program made.
    pub created: u64,
    /// The cells that the program gave back.
    pub freed: u64,
    /// The most cells alive at once, `input` included.
    pub peak: u64,
}

impl Meter {
    /// A meter that has counted nothing.
    #[must_use]
    pub fn new() -> Meter {
        Meter::default()
    }

    pub(crate) fn counts_mut(&mut self) -> &mut Counts {
        &mut self.counts
    }

    /// The counts so far.
    #[must_use]
    pub fn cost(&self) -> Cost {
        let (input, created) = (self.counts.input.get(), self.counts.created.get());
        let freed = (input + created).wrapping_sub(self.counts.live.get() as u64);
        Cost { input, created, freed, peak: self.counts.peak.get() as u64 }
    }
}

impl Cost {
    /// `created - freed`: the paper's `C`.
    #[must_use]
    pub fn balance(&self) -> i64 {
        self.created as i64 - self.freed as i64
    }
}

impl fmt::Debug for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Meter").field(&self.cost()).finish()
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cost { input, created, freed, peak } = self;
        write!(f, "input {input}, created {created}, freed {freed}, peak {peak}, balance {}", self.balance())
    }
}

/// In `Cell`s, because every closure of a run holds on to them. The freed cells are not counted but
/// worked out, which saves a write on the hot path.
#[derive(Clone, Default)]
pub struct Counts {
    pub(crate) input: Cell<u64>,
    pub(crate) created: Cell<u64>,
    pub(crate) live: Cell<i64>,
    pub(crate) peak: Cell<i64>,
    /// Set between a call of a closure by `wl!` code and the start of its body.
    pub(crate) is_calling: Cell<bool>,
}

#[inline]
pub fn counts(meter: &mut Meter) -> &Counts {
    &meter.counts
}
