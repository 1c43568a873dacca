//! What closures that live on the heap hold on to.

use crate::stack::unlimited;
use alloc::rc::{Rc, Weak};
use core::ops::Deref;

/// Holds a linear value for the closures that read it while it is hidden. A borrow would give each
/// of them a lifetime of its own, which one `wl!` function type cannot have.
#[inline]
pub fn keep<T>(value: T) -> Rc<T> {
    Rc::new(value)
}

/// A closure has only a weak pointer, so one that Rust code holds on to does not hold the value.
#[inline]
pub fn downgrade<T>(kept: &Rc<T>) -> Weak<T> {
    Rc::downgrade(kept)
}

#[inline]
pub fn upgrade<T>(weak: &Weak<T>) -> Rc<T> {
    weak.upgrade().expect("this `wl!` closure reads a hidden value, and was called after that was given back")
}

#[inline]
pub fn reclaim<T>(kept: Rc<T>) -> T {
    Rc::into_inner(kept).expect("only a closure that is running holds it too")
}

/// For a linear function that is called through `FnMut`.
#[inline]
pub fn take_once<F>(slot: &mut Option<F>) -> F {
    slot.take().expect("a linear function is called once")
}

/// A captured value that may hold closures. A loop can chain a million, each holding the last.
pub struct Chained<T>(Option<T>);

#[inline]
pub fn chain<T>(value: T) -> Chained<T> {
    Chained(Some(value))
}

#[inline]
pub fn unchain<T>(mut chained: Chained<T>) -> T {
    chained.0.take().expect("it is emptied only at its end")
}

impl<T> Deref for Chained<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("it is emptied only at its end")
    }
}

impl<T> Drop for Chained<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            unlimited(size_of::<T>(), || self.0 = None);
        }
    }
}

#[inline]
pub fn clone<T: Clone>(value: &T) -> T {
    value.clone()
}

/// rustc shows this name when an extern type is used as `un` and is not `Clone`.
pub fn un_needs_clone<T: Clone>(_: &T) {}

#[inline]
pub fn discard<T>(_: T) {}

/// For the arm that Rust needs after patterns that `wl!` has found exhaustive.
#[cold]
#[track_caller]
pub fn unmatched() -> ! {
    unreachable!("the patterns are exhaustive")
}

/// Gives a spliced value its type, with rustc's plainest message if it has another.
pub struct Splice<T> {
    pub value: T,
}
