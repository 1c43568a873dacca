//! The box around an unrestricted recursive field.

use super::Arc;
use super::hole::Link;
use super::place::Unique;
use crate::stack::unlimited;
use core::ops::Deref;

/// A recursive `un` field of a data type that `wl!` declares: immutable, shared, and cheap to clone.
///
/// It drops, prints and compares values of any depth without overflowing the stack.
// It is `None` only while a loop has yet to fill it, and while it is dropped.
pub struct Shared<T>(pub(super) Option<Arc<T>>);

super::like_a_box!(Shared);

impl<T> Shared<T> {
    /// Boxes a value.
    pub fn new(value: T) -> Self {
        Shared(Some(Arc::new(value)))
    }

    /// Takes the value out, or clones its outermost node if it is still shared.
    pub fn into_inner(mut self) -> T
    where
        T: Clone,
    {
        Arc::unwrap_or_clone(self.0.take().expect("an empty box is never read"))
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Shared::new(value)
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Shared::new(T::default())
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        // If another owner lets go just after this test, one node is dropped without a check.
        if self.0.as_ref().is_some_and(|node| Arc::strong_count(node) == 1) {
            unlimited(size_of::<T>(), || self.0 = None);
        }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("an empty box is never read")
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Link<T> for Shared<T> {
    fn empty() -> Self {
        Shared(None)
    }

    fn put(&mut self, value: T) {
        self.0 = Some(Arc::new(value));
    }

    fn put_node(&mut self, node: T) -> &mut T {
        Arc::get_mut(self.0.insert(Arc::new(node))).expect("a new box is not shared")
    }
}

impl<T: Clone> Unique<T> for Shared<T> {
    fn unique(&mut self) -> &mut T {
        Arc::make_mut(self.0.as_mut().expect("an empty box is never read"))
    }
}

pub mod ops {
    use super::Shared;

    #[inline]
    pub fn share<T>(value: T) -> Shared<T> {
        Shared::new(value)
    }

    #[inline]
    pub fn unshare<T: Clone>(shared: Shared<T>) -> T {
        shared.into_inner()
    }
}
