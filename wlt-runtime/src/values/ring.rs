//! A list that is made in the buffer of the list that it is made from.

use super::list::{List, ListRef, ops::prepend};
use alloc::vec::Vec;

/// What is left of the old list is at the front, and the new one follows it.
pub struct Ring<T> {
    list: List<T>,
    rest: usize,
}

/// The new list is before `write`, and what is left of the old one starts at `read`.
pub struct Cursor<T> {
    items: Vec<T>,
    read: usize,
    write: usize,
}

pub trait Rewrite<T>: Sized {
    fn has_rest(&self) -> bool;
    fn pop(&mut self) -> T;
    fn push(&mut self, item: T);
    /// Drops the rest of the old list.
    fn clear(&mut self);
    /// The new list, and then the rest of the old one.
    fn close(self) -> List<T>;
}

impl<T> Rewrite<T> for Ring<T> {
    #[inline]
    fn has_rest(&self) -> bool {
        self.rest > 0
    }

    #[inline]
    fn pop(&mut self) -> T {
        self.rest -= 1;
        self.list.0.pop_front().expect("the pattern has been matched")
    }

    #[inline]
    fn push(&mut self, item: T) {
        self.list.0.push_back(item);
    }

    #[inline]
    fn clear(&mut self) {
        self.list.0.drain(..core::mem::take(&mut self.rest));
    }

    #[inline]
    fn close(mut self) -> List<T> {
        self.list.0.rotate_left(self.rest);
        self.list
    }
}

/// It is never pushed more than was popped, and is closed only when there is no rest.
impl<T: Copy> Rewrite<T> for Cursor<T> {
    #[inline]
    fn has_rest(&self) -> bool {
        self.read < self.items.len()
    }

    #[inline]
    fn pop(&mut self) -> T {
        let item = self.items[self.read];
        self.read += 1;
        item
    }

    #[inline]
    fn push(&mut self, item: T) {
        self.items[self.write] = item;
        self.write += 1;
    }

    #[inline]
    fn clear(&mut self) {
        self.read = self.items.len();
    }

    #[inline]
    fn close(mut self) -> List<T> {
        self.items.truncate(self.write);
        self.items.into()
    }
}

impl<'a, T> From<&'a Ring<T>> for ListRef<'a, T> {
    #[inline]
    fn from(ring: &'a Ring<T>) -> Self {
        ListRef::front(&ring.list, ring.rest)
    }
}

impl<'a, T> From<&'a Cursor<T>> for ListRef<'a, T> {
    #[inline]
    fn from(cursor: &'a Cursor<T>) -> Self {
        ListRef::of_slices(&cursor.items[cursor.read..], &[], None)
    }
}

/// An empty list is soon done with, and the other one is then the result.
#[inline]
pub fn make_room<T>(list: &mut List<T>, more: ListRef<'_, T>) {
    if !list.is_empty() {
        list.0.reserve(more.len());
    }
}

#[inline]
pub fn ring<T>(list: List<T>) -> Ring<T> {
    Ring { rest: list.len(), list }
}

#[inline]
pub fn cursor<T>(list: List<T>) -> Cursor<T> {
    Cursor { items: list.into(), read: 0, write: 0 }
}

#[inline]
pub fn ring_has_rest<T>(ring: &impl Rewrite<T>) -> bool {
    ring.has_rest()
}

#[inline]
pub fn ring_pop<T>(ring: &mut impl Rewrite<T>) -> T {
    ring.pop()
}

#[inline]
pub fn ring_push<T>(ring: &mut impl Rewrite<T>, item: T) {
    ring.push(item);
}

#[inline]
pub fn ring_close<T>(ring: impl Rewrite<T>) -> List<T> {
    ring.close()
}

#[inline]
pub fn ring_prepend<T, const N: usize>(items: [T; N], ring: &mut Ring<T>) {
    prepend(items, &mut ring.list);
    ring.rest += N;
}

#[inline]
pub fn ring_clear<T>(ring: &mut impl Rewrite<T>) {
    ring.clear();
}
