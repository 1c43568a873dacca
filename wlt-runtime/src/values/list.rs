//! Linear lists. One has a single owner, so it need not be linked: it is a ring buffer, in which a
//! cons goes on the front, and a list that is built head first grows at the back.

use super::hole::End;
use super::sequence::Sequence;
use crate::stack::unlimited;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::iter::Chain;
use core::slice;

/// A `li list<T>`. It converts from and to a `Vec` without allocating.
pub struct List<T>(pub(super) VecDeque<T>);

/// A hidden list, or a tail of one: what a Rust closure gets for a `hi list<T>` input.
pub struct ListRef<'a, T> {
    /// The elements up to where the buffer wraps. It is empty only if `second` is.
    first: &'a [T],
    second: &'a [T],
    /// The list, if these are all its elements.
    whole: Option<&'a List<T>>,
}

super::like_a_slice!(List);
super::like_a_slice!(ListRef, '_);

impl<T> List<T> {
    /// The empty list, which allocates nothing.
    #[must_use]
    pub const fn new() -> Self {
        List(VecDeque::new())
    }

    /// The number of elements.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this is `[]`.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The elements, head first.
    pub fn iter(&self) -> Iter<'_, T> {
        ListRef::from(self).iter()
    }

    /// A copy of the elements, head first.
    #[must_use]
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.iter().cloned().collect()
    }
}

impl<'a, T> ListRef<'a, T> {
    #[inline]
    pub(super) fn front(list: &'a List<T>, count: usize) -> Self {
        let (first, second) = list.0.as_slices();
        let in_first = count.min(first.len());
        ListRef::of_slices(&first[..in_first], &second[..count - in_first], None)
    }

    #[inline]
    pub(super) fn of_slices(first: &'a [T], second: &'a [T], whole: Option<&'a List<T>>) -> Self {
        if first.is_empty() { ListRef { first: second, second: &[], whole } } else { ListRef { first, second, whole } }
    }

    #[inline]
    pub(super) fn as_slices(self) -> (&'a [T], &'a [T]) {
        (self.first, self.second)
    }

    /// The number of elements.
    #[must_use]
    pub fn len(&self) -> usize {
        self.first.len() + self.second.len()
    }

    /// Whether this is `[]`.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.first.is_empty()
    }

    /// The elements, head first.
    pub fn iter(&self) -> Iter<'a, T> {
        Iter(self.first.iter().chain(self.second))
    }
}

impl<T> Clone for ListRef<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ListRef<'_, T> {}

impl<'a, T> From<&'a List<T>> for ListRef<'a, T> {
    #[inline]
    fn from(list: &'a List<T>) -> Self {
        let (first, second) = list.0.as_slices();
        ListRef::of_slices(first, second, Some(list))
    }
}

/// Lists can nest without end through a data type, as a tree's children do.
impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        if core::mem::needs_drop::<T>() && !self.is_empty() {
            unlimited(size_of::<T>(), || self.0.clear());
        }
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        unlimited(size_of::<T>(), || List(self.0.clone()))
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List::new()
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        List(items.into())
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        List(items.into())
    }
}

impl<T> From<List<T>> for Vec<T> {
    fn from(mut list: List<T>) -> Self {
        core::mem::take(&mut list.0).into()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from(self).into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<'a, T> IntoIterator for ListRef<'a, T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// The elements of a list, head first.
#[derive(Clone, Debug)]
pub struct Iter<'a, T>(Chain<slice::Iter<'a, T>, slice::Iter<'a, T>>);

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

impl<'a, T> Sequence<'a> for ListRef<'a, T> {
    type Item = T;

    #[inline]
    fn split(self) -> Option<(&'a T, Self)> {
        let (head, first) = self.first.split_first()?;
        Some((head, ListRef::of_slices(first, self.second, None)))
    }
}

impl<T> End<T> for List<T> {
    #[inline]
    fn push_end(&mut self, item: T) -> &mut Self {
        self.0.push_back(item);
        self
    }

    #[inline]
    fn append(&mut self, rest: Self) {
        // A result that was made in another buffer. This is short enough to be inlined.
        if self.0.capacity() == 0 {
            *self = rest;
        } else {
            *self = ops::join(core::mem::take(self), rest);
        }
    }

    #[inline]
    fn prepend_with_gap<const N: usize>(items: [T; N], mut tail: Self) -> Self {
        tail.0.reserve(N + 1);
        ops::prepend(items, &mut tail);
        tail
    }

    #[inline]
    fn fill_gap(&mut self, mut rest: Self, index: usize, item: T) -> &mut T {
        let position = self.len() + index;
        rest.0.insert(index, item);
        End::append(self, rest);
        &mut self.0[position]
    }
}

pub mod ops {
    use super::{List, ListRef};
    use alloc::borrow::Cow;

    #[inline]
    pub fn view<'a, T>(list: impl Into<ListRef<'a, T>>) -> ListRef<'a, T> {
        list.into()
    }

    pub fn copy_list<'a, T: Clone + 'a>(list: impl Into<ListRef<'a, T>>) -> List<T> {
        list.into().iter().cloned().collect()
    }

    /// For a view that is known to be of a whole list.
    #[inline]
    pub fn viewed<T>(view: ListRef<'_, T>) -> &List<T> {
        view.whole.expect("only a whole list is lent as one")
    }

    /// For Rust code that takes `&List<T>`. A tail is no `List` of its own, and is copied.
    #[inline]
    pub fn whole<T: Copy>(view: ListRef<'_, T>) -> Cow<'_, List<T>> {
        view.whole.map_or_else(|| Cow::Owned(view.iter().copied().collect()), Cow::Borrowed)
    }

    #[inline]
    pub fn prepend<T, const N: usize>(items: [T; N], list: &mut List<T>) {
        if N > 1 {
            list.0.reserve(N);
        }
        items.into_iter().rev().for_each(|item| list.0.push_front(item));
    }

    #[inline]
    pub fn uncons<T>(list: &mut List<T>) -> T {
        list.0.pop_front().expect("the pattern has been matched")
    }

    /// Moves the shorter list, so joining either with `[]` is free.
    #[inline]
    pub fn join<T>(mut front: List<T>, mut back: List<T>) -> List<T> {
        if front.len() > back.len() || back.is_empty() && front.0.capacity() > 0 {
            front.0.append(&mut back.0);
            return front;
        }
        back.0.reserve(front.len());
        while let Some(item) = front.0.pop_back() {
            back.0.push_front(item);
        }
        back
    }
}
