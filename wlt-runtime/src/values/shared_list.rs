//! Unrestricted lists, which are linked so that many can share a tail.

use super::Arc;
use super::hole::End;
use super::sequence::Sequence;
use crate::stack::unlimited;
use alloc::vec::Vec;

/// An `un list<T>`: immutable, shared, and cheap to clone.
pub struct SharedList<T>(pub(super) Option<Arc<Cons<T>>>);

pub(super) struct Cons<T> {
    pub head: T,
    pub tail: SharedList<T>,
}

super::like_a_slice!(SharedList);

impl<T> SharedList<T> {
    /// The empty list, which allocates nothing.
    #[must_use]
    pub const fn new() -> Self {
        SharedList(None)
    }

    /// The number of elements, which it walks the list to count.
    #[must_use]
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether this is `[]`.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The elements, head first.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self)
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

/// In a loop, so that a long list needs no stack.
#[inline(never)]
fn drop_conses<T>(first: Arc<Cons<T>>) {
    let mut next = Some(first);
    while let Some(Cons { head, mut tail }) = next.and_then(Arc::into_inner) {
        drop(head);
        next = tail.0.take();
    }
}

impl<T> Drop for SharedList<T> {
    #[inline]
    fn drop(&mut self) {
        let Some(first) = self.0.take() else { return };
        // If another owner lets go just after this test, one cons is dropped without a check.
        if core::mem::needs_drop::<T>() && Arc::strong_count(&first) == 1 {
            unlimited(size_of::<T>(), || drop_conses(first));
        } else {
            drop_conses(first);
        }
    }
}

impl<T> Clone for SharedList<T> {
    fn clone(&self) -> Self {
        SharedList(self.0.clone())
    }
}

impl<T> Default for SharedList<T> {
    fn default() -> Self {
        SharedList::new()
    }
}

impl<T> From<Vec<T>> for SharedList<T> {
    fn from(items: Vec<T>) -> Self {
        ops::prepend_shared(items, SharedList::new())
    }
}

impl<T, const N: usize> From<[T; N]> for SharedList<T> {
    fn from(items: [T; N]) -> Self {
        ops::prepend_shared(items, SharedList::new())
    }
}

impl<T: Clone> From<SharedList<T>> for Vec<T> {
    fn from(list: SharedList<T>) -> Self {
        list.to_vec()
    }
}

impl<T> FromIterator<T> for SharedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Clone> IntoIterator for SharedList<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.to_vec().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a SharedList<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// The elements of a shared list, head first.
#[derive(Clone, Debug)]
pub struct Iter<'a, T>(&'a SharedList<T>);

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let cons = self.0.0.as_deref()?;
        self.0 = &cons.tail;
        Some(&cons.head)
    }
}

impl<'a, T> Sequence<'a> for &'a SharedList<T> {
    type Item = T;

    #[inline]
    fn split(self) -> Option<(&'a T, Self)> {
        self.0.as_deref().map(|cons| (&cons.head, &cons.tail))
    }
}

impl<T> SharedList<T> {
    fn new_cons(&mut self) -> &mut Cons<T> {
        self.0.as_mut().and_then(Arc::get_mut).expect("a new cons is not shared")
    }
}

impl<T> End<T> for SharedList<T> {
    #[inline]
    fn push_end(&mut self, item: T) -> &mut Self {
        *self = ops::prepend_shared([item], SharedList::new());
        &mut self.new_cons().tail
    }

    #[inline]
    fn append(&mut self, rest: Self) {
        *self = rest;
    }

    fn prepend_with_gap<const N: usize>(items: [T; N], tail: Self) -> Self {
        ops::prepend_shared(items, tail)
    }

    fn fill_gap(&mut self, rest: Self, index: usize, item: T) -> &mut T {
        *self = rest;
        let gap = (0..index).fold(self, |list, _| &mut list.new_cons().tail);
        *gap = ops::prepend_shared([item], core::mem::take(gap));
        &mut gap.new_cons().head
    }
}

pub mod ops {
    use super::{Arc, Cons, SharedList};

    #[inline]
    pub fn uncons_shared<T: Clone>(list: SharedList<T>) -> (T, SharedList<T>) {
        let cons = list.0.as_deref().expect("the pattern has been matched");
        (cons.head.clone(), cons.tail.clone())
    }

    #[inline]
    pub fn prepend_shared<T>(
        items: impl IntoIterator<Item = T, IntoIter: DoubleEndedIterator>,
        tail: SharedList<T>,
    ) -> SharedList<T> {
        items.into_iter().rfold(tail, |tail, head| SharedList(Some(Arc::new(Cons { head, tail }))))
    }
}
