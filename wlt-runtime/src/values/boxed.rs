//! The box around a linear recursive field. A plain `Box` would overflow the stack when a deep tree
//! is dropped, and a `Drop` on the tree itself would forbid matching it by move.

use super::hole::{Empty, Link, link_through_some};
use super::slot::{Dense, Leaf, Optional, Slot};
use crate::stack::unlimited;
use ops::Recursive;
use std::marker::PhantomData;
use std::ops::Deref;

/// A recursive field of a data type that `wl!` declares.
///
/// It drops, prints and compares values of any depth without overflowing the stack.
pub struct Boxed<T: Recursive> {
    slot: T::Slot,
    /// Last, so that whether a struct is `Sized` does not depend on itself through the slot.
    sized: PhantomData<()>,
}

super::like_a_box!(Boxed, Recursive);

impl<T: Recursive> Boxed<T> {
    /// Boxes a value.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Boxed { slot: Slot::new(value), sized: PhantomData }
    }

    /// Takes the value out.
    #[inline(always)]
    pub fn into_inner(mut self) -> T {
        self.slot.take()
    }

    /// Follows each node's last field in a loop, so a list needs no stack at all.
    #[inline(never)]
    fn drop_contents(&mut self) {
        unlimited(size_of::<T>(), || {
            let mut node = self.slot.take();
            while let Some(last) = node.last_field().filter(|last| !last.slot.is_empty()) {
                node = last.slot.take();
            }
        });
    }
}

impl<T: Recursive> Drop for Boxed<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.slot.is_empty() {
            self.drop_contents();
        }
    }
}

impl<T: Recursive> Deref for Boxed<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.slot.get()
    }
}

impl<T: Recursive + Clone> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        unlimited(size_of::<T>(), || Boxed::new(T::clone(self)))
    }
}

impl<T: Recursive> Empty for Boxed<T> {
    #[inline(always)]
    fn empty() -> Self {
        Boxed { slot: Slot::empty(), sized: PhantomData }
    }
}

link_through_some!(Boxed);

impl<T: Recursive> Link<T> for Boxed<T> {
    #[inline(always)]
    fn put(&mut self, value: T) {
        self.slot.put(value);
    }

    #[inline(always)]
    fn put_node(&mut self, node: T) -> &mut T {
        self.slot.put_node(node)
    }
}

impl<T> Leaf for Option<T> {
    #[inline(always)]
    fn leaf() -> Self {
        None
    }

    #[inline(always)]
    fn leaf_ref<'a>() -> &'a Self {
        &None
    }

    #[inline(always)]
    fn is_leaf(&self) -> bool {
        self.is_none()
    }
}

impl<T> Recursive for Option<T> {
    type Slot = Dense<Self>;
}

impl<T, E> Recursive for Result<T, E> {
    type Slot = Optional<Self>;
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first, $($rest),*> Recursive for ($first, $($rest),*) {
            type Slot = Optional<Self>;
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

pub mod ops {
    use super::{Boxed, Slot};

    /// A type that can be a recursive field. `wl!` implements it for the types that it declares.
    pub trait Recursive: Sized {
        type Slot: Slot<Self>;

        fn last_field(&mut self) -> Option<&mut Boxed<Self>> {
            None
        }
    }

    #[inline(always)]
    pub fn boxed<T: Recursive>(value: T) -> Boxed<T> {
        Boxed::new(value)
    }

    /// Takes the value out, and leaves the memory for `refill`.
    #[inline(always)]
    pub fn open<T: Recursive>(boxed: &mut Boxed<T>) -> T {
        boxed.slot.take()
    }

    /// A recursive call whose result goes back into the box that its argument came from. With the
    /// callee inlined here, what crosses the call is one pointer, and no copy of a node.
    #[inline(never)]
    pub fn within<T: Recursive>(mut boxed: Boxed<T>, call: impl FnOnce(T) -> T) -> Boxed<T> {
        let result = call(boxed.slot.take());
        refill(boxed, result)
    }

    #[inline(always)]
    pub fn refill<T: Recursive>(mut opened: Boxed<T>, value: T) -> Boxed<T> {
        opened.slot.put(value);
        opened
    }
}
