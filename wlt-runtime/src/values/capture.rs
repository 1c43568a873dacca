//! What closures that live on the heap hold on to.

use crate::stack::unlimited;
use alloc::rc::Rc;
use core::ops::Deref;

/// Shares a linear value with the closures that read it while it is hidden. A borrow would give
/// each of them a lifetime of its own, which one `wl!` function type cannot have.
#[inline]
pub fn lend<T>(value: T) -> Rc<T> {
    Rc::new(value)
}

#[inline]
pub fn reclaim<T>(lent: Rc<T>) -> T {
    Rc::into_inner(lent).expect("by the escape rule, no closure outlives the part that hides what it reads")
}

/// A captured value that may hold closures. A loop can chain a million, each holding the last.
pub struct Chained<T>(Option<T>);

#[inline(always)]
pub fn chain<T>(value: T) -> Chained<T> {
    Chained(Some(value))
}

#[inline(always)]
pub fn unchain<T>(mut chained: Chained<T>) -> T {
    chained.0.take().expect("it is emptied only at its end")
}

impl<T> Deref for Chained<T> {
    type Target = T;

    #[inline(always)]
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

#[inline(always)]
pub fn clone<T: Clone>(value: &T) -> T {
    value.clone()
}

/// rustc shows this name when an extern type is used as `un` and is not `Clone`.
pub fn un_needs_clone<T: Clone>(_: &T) {}

#[inline(always)]
pub fn discard<T>(_: T) {}

/// For the arm that Rust needs after patterns that `wl!` has found exhaustive.
#[cold]
#[track_caller]
pub fn unmatched() -> ! {
    unreachable!("the patterns are exhaustive")
}
