//! The three layouts of a recursive field. Each can be *empty*: holding no value, but perhaps the
//! memory for one. That is how a value is moved out of a type with a `Drop` in safe Rust, and how
//! its memory is kept for the next one.

use super::maybe_box::MaybeBox;
use alloc::boxed::Box;
use core::mem;

pub trait Slot<T>: Sized {
    fn new(value: T) -> Self;
    fn empty() -> Self;
    /// Whether there is nothing to drop.
    fn is_empty(&self) -> bool;
    fn get(&self) -> &T;
    /// Gives a leaf a box, if it has none.
    fn get_mut(&mut self) -> &mut T;
    fn take(&mut self) -> T;
    /// The slot must be empty.
    fn put(&mut self, value: T);
    /// The same, for a value that has fields.
    fn put_node(&mut self, node: T) -> &mut T;
}

/// An enum whose first variant without fields can stand for no value at all.
pub trait Leaf: Sized {
    fn leaf() -> Self;
    fn leaf_ref<'a>() -> &'a Self;
    fn is_leaf(&self) -> bool;
}

/// Writes over a leaf without the call that dropping it would make.
#[inline]
fn overwrite<T>(leaf: &mut T, value: T) {
    mem::forget(mem::replace(leaf, value));
}

/// A plain box. Never null, so a list node is no larger than with `Box`.
pub struct Dense<T>(Box<T>);

/// A box, or none for a leaf. For trees, where leaves would be half of all boxes.
pub struct Sparse<T>(MaybeBox<T>);

/// For a type with no leaf.
pub struct Optional<T, const IS_TUPLE: bool = false>(Box<Option<T>>);

/// The same layout. It is a type apart because no trait can be implemented for all tuples.
pub type Tuple<T> = Optional<T, true>;

impl<T: Leaf> Slot<T> for Dense<T> {
    #[inline]
    fn new(value: T) -> Self {
        Dense(Box::new(value))
    }

    #[inline]
    fn empty() -> Self {
        Dense::new(T::leaf())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.is_leaf()
    }

    #[inline]
    fn get(&self) -> &T {
        &self.0
    }

    #[inline]
    fn get_mut(&mut self) -> &mut T {
        &mut self.0
    }

    #[inline]
    fn take(&mut self) -> T {
        mem::replace(&mut self.0, T::leaf())
    }

    #[inline]
    fn put(&mut self, value: T) {
        overwrite(&mut *self.0, value);
    }

    #[inline]
    fn put_node(&mut self, node: T) -> &mut T {
        // One reference for both, so that the optimiser knows what the caller will find there.
        let memory = &mut *self.0;
        overwrite(memory, node);
        memory
    }
}

impl<T> Sparse<T> {
    #[inline]
    pub fn in_box(&mut self) -> Option<&mut T> {
        self.0.get_mut()
    }
}

impl<T: Leaf> Slot<T> for Sparse<T> {
    #[inline]
    fn new(value: T) -> Self {
        let mut slot = Sparse(MaybeBox::none());
        slot.put(value);
        slot
    }

    #[inline]
    fn empty() -> Self {
        Sparse(MaybeBox::none())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.get().is_none_or(T::is_leaf)
    }

    #[inline]
    fn get(&self) -> &T {
        // As a branch, a leaf needs no load of its tag. The hint keeps the optimiser from choosing a pointer.
        #[cold]
        #[inline]
        fn unlikely() {}

        self.0.get().unwrap_or_else(|| {
            unlikely();
            T::leaf_ref()
        })
    }

    #[inline]
    fn get_mut(&mut self) -> &mut T {
        if self.0.get().is_none() {
            overwrite(&mut self.0, MaybeBox::new(T::leaf()));
        }
        self.0.get_mut().expect("it has a box by now")
    }

    #[inline]
    fn take(&mut self) -> T {
        match self.0.get_mut() {
            Some(node) => mem::replace(node, T::leaf()),
            None => T::leaf(),
        }
    }

    /// A leaf leaves any box in place, since it already holds one.
    #[inline]
    fn put(&mut self, value: T) {
        match self.0.get_mut() {
            Some(memory) => overwrite(memory, value),
            None if value.is_leaf() => mem::forget(value),
            None => overwrite(&mut self.0, MaybeBox::new(value)),
        }
    }

    #[inline]
    fn put_node(&mut self, node: T) -> &mut T {
        // Only the path that allocates then has to keep the node where a panic could drop it.
        match self.0.get_mut() {
            Some(memory) => overwrite(memory, node),
            None => overwrite(&mut self.0, MaybeBox::new(node)),
        }
        self.0.get_mut().expect("it has a box by now")
    }
}

impl<T, const IS_TUPLE: bool> Slot<T> for Optional<T, IS_TUPLE> {
    #[inline]
    fn new(value: T) -> Self {
        Optional(Box::new(Some(value)))
    }

    #[inline]
    fn empty() -> Self {
        Optional(Box::new(None))
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    fn get(&self) -> &T {
        Option::as_ref(&self.0).expect("an empty box is never read")
    }

    #[inline]
    fn get_mut(&mut self) -> &mut T {
        Option::as_mut(&mut self.0).expect("an empty box is never read")
    }

    #[inline]
    fn take(&mut self) -> T {
        self.0.take().expect("an empty box is never read")
    }

    #[inline]
    fn put(&mut self, value: T) {
        overwrite(&mut *self.0, Some(value));
    }

    #[inline]
    fn put_node(&mut self, node: T) -> &mut T {
        self.0.insert(node)
    }
}
