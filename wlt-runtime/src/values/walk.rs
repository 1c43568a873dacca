//! Stepping through a list as through plain memory.

use super::list::{List, ListRef};
use alloc::vec::IntoIter;

/// A hidden list: the part of its ring buffer up to where that wraps, and the part after.
pub struct Halves<'a, T> {
    current: &'a [T],
    second: &'a [T],
}

impl<T> Clone for Halves<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Halves<'_, T> {}

#[inline]
pub fn halves<T>(list: ListRef<'_, T>) -> Halves<'_, T> {
    let (current, second) = list.as_slices();
    Halves { current, second }
}

#[inline]
pub fn half_has_rest<T>(halves: &Halves<'_, T>) -> bool {
    !halves.current.is_empty()
}

#[inline]
pub fn half_pop<T>(halves: Halves<'_, T>) -> (&T, Halves<'_, T>) {
    let (head, current) = halves.current.split_first().expect("the pattern has been matched");
    (head, Halves { current, ..halves })
}

#[inline]
pub fn has_second_half<T>(halves: Halves<'_, T>) -> bool {
    !halves.second.is_empty()
}

#[inline]
pub fn second_half<T>(halves: Halves<'_, T>) -> Halves<'_, T> {
    Halves { current: halves.second, second: &[] }
}

#[inline]
pub fn flatten<T>(list: List<T>) -> IntoIter<T> {
    list.into_iter()
}

impl<'a, T> From<&'a IntoIter<T>> for ListRef<'a, T> {
    #[inline]
    fn from(rest: &'a IntoIter<T>) -> Self {
        ListRef::of_slices(rest.as_slice(), &[], None)
    }
}

#[inline]
pub fn drain_has_rest<T>(rest: &IntoIter<T>) -> bool {
    rest.len() > 0
}

#[inline]
pub fn drain_pop<T>(rest: &mut IntoIter<T>) -> T {
    rest.next().expect("the pattern has been matched")
}

#[inline]
pub fn fold_forwards<'a, T, R>(list: ListRef<'a, T>, start: R, step: impl FnMut(R, &'a T) -> R) -> R {
    list.elements().fold(start, step)
}

#[inline]
pub fn fold_backwards<T, R>(list: impl Source<T>, start: R, step: impl FnMut(R, T) -> R) -> R {
    list.elements().rfold(start, step)
}

/// A list whose elements come from one of Rust's own iterators, for which `collect` has its fast ways.
/// One of those keeps the buffer, if the new elements fit in it.
pub trait Source<T> {
    fn elements(self) -> impl DoubleEndedIterator<Item = T>;
}

impl<T> Source<T> for List<T> {
    #[inline]
    fn elements(self) -> impl DoubleEndedIterator<Item = T> {
        self.into_iter()
    }
}

impl<'a, T> Source<&'a T> for ListRef<'a, T> {
    #[inline]
    fn elements(self) -> impl DoubleEndedIterator<Item = &'a T> {
        let (first, second) = self.as_slices();
        first.iter().chain(second)
    }
}

#[inline]
pub fn map_list<T, U>(list: impl Source<T>, round: impl FnMut(T) -> U) -> List<U> {
    list.elements().map(round).collect()
}

#[inline]
pub fn filter_map_list<T, U>(list: impl Source<T>, round: impl FnMut(T) -> Option<U>) -> List<U> {
    list.elements().filter_map(round).collect()
}
