//! What generated code tells its store. Values are plain Rust values on every store; a store only
//! hears which cells the paper's machine would create and free.

use crate::meter::Counts;
use core::ops::Deref;

pub trait Store: Copy {
    /// It may hold a lock, so it is let go before the next is asked for.
    fn counts(&self) -> Option<impl Deref<Target = Counts>>;
}

/// The default store, which the optimiser removes altogether.
#[derive(Clone, Copy)]
pub struct Native;

impl Store for Native {
    #[inline]
    fn counts(&self) -> Option<impl Deref<Target = Counts>> {
        None::<&Counts>
    }
}

impl Store for &Counts {
    #[inline]
    fn counts(&self) -> Option<impl Deref<Target = Counts>> {
        Some(*self)
    }
}

/// A run of steps whose cells are known at compile time. They change the live count by `change`,
/// and on the way raise it by at most `rise`.
#[inline]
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

#[inline]
pub fn create(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        let cells = cells();
        tally(store, cells, cells as i64, cells as i64);
    }
}

#[inline]
pub fn free(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        tally(store, 0, -(cells() as i64), 0);
    }
}

/// Frees cells and creates as many, as an update does.
#[inline]
pub fn recycle(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some() {
        tally(store, cells(), 0, 0);
    }
}

#[inline]
pub fn input(store: impl Store, cells: impl FnOnce() -> u64) {
    let Some(counts) = store.counts() else { return };
    let cells = cells();
    counts.input.set(counts.input.get() + cells);
    drop(counts);
    tally(store, 0, cells as i64, cells as i64);
}

/// Comes before the call of a closure, which can then tell that its caller is not Rust.
#[inline]
pub fn calling(store: impl Store) {
    if let Some(counts) = store.counts() {
        counts.is_calling.set(true);
    }
}

/// Starts a closure, whose arguments are input if Rust has called it.
#[inline]
pub fn arguments(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some_and(|counts| !counts.is_calling.replace(false)) {
        input(store, cells);
    }
}

/// Follows the call of a closure. If no body of ours has started, it was Rust's, and its result is input.
#[inline]
pub fn answer(store: impl Store, cells: impl FnOnce() -> u64) {
    if store.counts().is_some_and(|counts| counts.is_calling.replace(false)) {
        input(store, cells);
    }
}

/// The steps that the paper's machine takes on its way back from calls that are rounds of a loop here.
#[derive(Clone, Copy)]
pub struct Deferred {
    created: u64,
    change: i64,
    rise: i64,
}

#[inline]
pub fn nothing_deferred() -> Deferred {
    Deferred { created: 0, change: 0, rise: 0 }
}

/// A later round's steps come before those of the earlier ones.
#[inline]
pub fn defer(store: impl Store, earlier: Deferred, created: u64, change: i64, rise: i64) -> Deferred {
    if store.counts().is_none() {
        return earlier;
    }
    Deferred {
        created: created + earlier.created,
        change: change + earlier.change,
        rise: rise.max(change + earlier.rise),
    }
}

#[inline]
pub fn settle(store: impl Store, deferred: Deferred) {
    tally(store, deferred.created, deferred.change, deferred.rise);
}
