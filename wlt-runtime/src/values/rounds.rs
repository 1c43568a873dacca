//! What a `for` needs beyond Rust's own iterators.

use super::number::Integer;
use core::cmp::Ordering;
use core::fmt::Display;
use core::ops::RangeInclusive;

#[inline]
pub fn has_item<T>(next: &Option<T>) -> bool {
    next.is_some()
}

#[inline]
pub fn item<T>(next: Option<T>) -> T {
    next.expect("it has been tested")
}

/// An inclusive range that steps in every round. Rust's stays at its last number, so each step waits
/// for a comparison, and the optimiser cannot count the rounds.
pub struct Inclusive<T, const IS_UP: bool> {
    next: T,
    last: T,
    is_done: bool,
}

impl<T: Integer, const IS_UP: bool> Iterator for Inclusive<T, IS_UP> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.is_done {
            return None;
        }
        let number = self.next;
        self.is_done = number == self.last;
        self.next = if IS_UP { number.wrapping_add(T::ONE) } else { number.wrapping_sub(T::ONE) };
        Some(number)
    }
}

/// `start..=end`
#[inline]
pub fn up_to<T: Integer>(start: T, end: T) -> Inclusive<T, true> {
    Inclusive { next: start, last: end, is_done: start > end }
}

/// `(start..=end).rev()`
#[inline]
pub fn down_from<T: Integer>(start: T, end: T) -> Inclusive<T, false> {
    Inclusive { next: end, last: start, is_done: start > end }
}

/// A step that is too large for a `usize` passes any end that a loop could reach.
#[inline]
#[track_caller]
pub fn step<T: Copy + Default + PartialOrd + Display + TryInto<usize>>(step: T) -> usize {
    assert!(step > T::default(), "a range cannot have the step {step}");
    step.try_into().unwrap_or(usize::MAX)
}

/// `numbers.step_by(step).rev()`, which Rust has only for the narrow types.
#[inline]
pub fn steps_reversed<T: Copy>(start: T, numbers: impl Iterator<Item = T>, step: usize) -> impl Iterator<Item = T>
where
    RangeInclusive<T>: DoubleEndedIterator<Item = T>,
{
    let mut forwards = numbers.step_by(step);
    let last = match forwards.size_hint() {
        (_, Some(count)) => forwards.nth(count.saturating_sub(1)),
        _ => forwards.last(),
    };
    last.into_iter().flat_map(move |last| (start..=last).rev().step_by(step))
}

/// The elements of a list of either kind, so that any two can be compared.
pub struct Items<L>(L);

#[inline]
pub fn items<L>(list: L) -> Items<L> {
    Items(list)
}

impl<L: Copy + IntoIterator<Item: PartialEq>, M: Copy + IntoIterator<Item = L::Item>> PartialEq<Items<M>> for Items<L> {
    fn eq(&self, other: &Items<M>) -> bool {
        self.0.into_iter().eq(other.0)
    }
}

impl<L: Copy + IntoIterator<Item: PartialOrd>, M: Copy + IntoIterator<Item = L::Item>> PartialOrd<Items<M>>
    for Items<L>
{
    fn partial_cmp(&self, other: &Items<M>) -> Option<Ordering> {
        self.0.into_iter().partial_cmp(other.0)
    }
}
