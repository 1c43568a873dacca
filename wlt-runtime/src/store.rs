//! What generated code tells its store. Values are plain Rust values on every store; a store only
//! hears which cells the paper's machine would create and free.

use crate::meter::Counts;

pub trait Store: Copy {
    fn counts(&self) -> Option<&Counts>;
}

/// The default store, which the optimiser removes altogether.
#[derive(Clone, Copy)]
pub struct Native;

impl Store for Native {
    #[inline(always)]
    fn counts(&self) -> Option<&Counts> {
        None
    }
}

impl Store for &Counts {
    #[inline(always)]
    fn counts(&self) -> Option<&Counts> {
        Some(self)
    }
}

/// A run of steps whose cells are known at compile time. They change the live count by `change`,
/// and on the way raise it by at most `rise`.
#[inline(always)]
pub fn tally(store: impl Store, created: u64, change: i64, rise: i64) {
    if let Some(counts) = store.counts() {
        let live = counts.live.get();
        if rise > 0 && live + rise > counts.peak.get() {
            counts.peak.set(live + rise);
        }
        counts.live.set(live + change);
        counts.created.set(counts.created.get() + created);
    }
}

#[inline(always)]
pub fn create(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        let cells = cells();
        tally(store, cells, cells as i64, cells as i64);
    }
}

#[inline(always)]
pub fn free(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        tally(store, 0, -(cells() as i64), 0);
    }
}

/// Frees cells and creates as many, as an update does.
#[inline(always)]
pub fn recycle(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        tally(store, cells(), 0, 0);
    }
}

#[inline(always)]
pub fn input(store: impl Store, cells: impl FnOnce() -> u64) {
    if let Some(counts) = store.counts() {
        let cells = cells();
        counts.input.set(counts.input.get() + cells);
        tally(store, 0, cells as i64, cells as i64);
    }
}
