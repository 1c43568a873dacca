//! The box around a linear recursive field. A plain `Box` would overflow the stack when a deep tree
//! is dropped, and a `Drop` on the tree itself would forbid matching it by move.

use super::hole::Link;
use super::place::Unique;
use super::slot::{Dense, Leaf, Optional, Slot, Sparse, Tuple};
use crate::stack::unlimited;
use core::marker::PhantomData;
use core::mem;
use core::ops::Deref;
use ops::Recursive;

/// A recursive field of a data type that `wl!` declares.
///
/// It drops, prints and compares values of any depth without overflowing the stack. Write it as
/// `Boxed<T>`: the second parameter is a layout that `wl!` chooses.
// Generated fields spell the layout out. Through the default, a projection, they would be invariant.
pub struct Boxed<T, S: Layout<T> = <T as Recursive>::Slot> {
    slot: S,
    /// Last, so that whether a struct is `Sized` does not depend on itself through the slot.
    value: PhantomData<fn() -> T>,
}

super::like_a_box!(Boxed, S: Layout<T>);

impl<T: Recursive> Boxed<T> {
    /// Boxes a value.
    #[inline]
    pub fn new(value: T) -> Self {
        ops::boxed(value)
    }
}

impl<T, S: Layout<T>> Boxed<T, S> {
    /// Takes the value out.
    #[inline]
    pub fn into_inner(mut self) -> T {
        self.slot.take()
    }

    #[inline(never)]
    fn drop_contents(&mut self) {
        unlimited(size_of::<T>(), || self.slot.clear());
    }
}

impl<T: Recursive> From<T> for Boxed<T> {
    fn from(value: T) -> Self {
        Boxed::new(value)
    }
}

impl<T: Default + Recursive> Default for Boxed<T> {
    fn default() -> Self {
        Boxed::new(T::default())
    }
}

impl<T, S: Layout<T>> Drop for Boxed<T, S> {
    #[inline]
    fn drop(&mut self) {
        if !self.slot.is_empty() {
            self.drop_contents();
        }
    }
}

impl<T, S: Layout<T>> Deref for Boxed<T, S> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.slot.get()
    }
}

impl<T: Clone, S: Layout<T>> Clone for Boxed<T, S> {
    fn clone(&self) -> Self {
        unlimited(size_of::<T>(), || ops::boxed(T::clone(self)))
    }
}

impl<T, S: Layout<T>> Link<T> for Boxed<T, S> {
    #[inline]
    fn empty() -> Self {
        Boxed { slot: Slot::empty(), value: PhantomData }
    }

    #[inline]
    fn put(&mut self, value: T) {
        self.slot.put(value);
    }

    #[inline]
    fn put_node(&mut self, node: T) -> &mut T {
        self.slot.put_node(node)
    }
}

impl<T, S: Layout<T>> Unique<T> for Boxed<T, S> {
    #[inline]
    fn unique(&mut self) -> &mut T {
        self.slot.get_mut()
    }
}

impl<T> Leaf for Option<T> {
    #[inline]
    fn leaf() -> Self {
        None
    }

    #[inline]
    fn leaf_ref<'a>() -> &'a Self {
        &None
    }

    #[inline]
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
            type Slot = Tuple<Self>;
        }
        tuples!($($rest)*);
    };
}

// Generated code boxes a tuple of any width. These are the ones that Rust can name as `Boxed<T>`.
tuples!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z A1 B1 C1 D1 E1 F1);

/// A slot, and the way from a node in it to the next.
pub trait Layout<T>: Slot<T> {
    /// Drops the value. It follows each node's last field in a loop, so a list needs no stack at all.
    fn clear(&mut self);
}

#[inline]
fn clear_by_moving_nodes<T: Recursive>(slot: &mut T::Slot) {
    let mut node = slot.take();
    while let Some(last) = node.last_field().filter(|last| !last.slot.is_empty()) {
        node = last.slot.take();
    }
}

impl<T: Recursive<Slot = Self> + Leaf> Layout<T> for Dense<T> {
    #[inline]
    fn clear(&mut self) {
        clear_by_moving_nodes::<T>(self);
    }
}

impl<T: Recursive<Slot = Self>> Layout<T> for Optional<T> {
    #[inline]
    fn clear(&mut self) {
        clear_by_moving_nodes::<T>(self);
    }
}

impl<T: Recursive<Slot = Self> + Leaf> Layout<T> for Sparse<T> {
    /// This slot can be left without a box, so only pointers move.
    #[inline]
    fn clear(&mut self) {
        let mut slot = mem::replace(self, Slot::empty());
        while let Some(last) = slot.in_box().and_then(T::last_field) {
            slot = mem::replace(&mut last.slot, Slot::empty());
        }
    }
}

impl<T> Layout<T> for Tuple<T> {
    #[inline]
    fn clear(&mut self) {
        drop(self.take());
    }
}

pub mod ops {
    use super::{Boxed, Layout, PhantomData};

    /// A type that can be a recursive field. `wl!` implements it for the types that it declares.
    pub trait Recursive: Sized {
        type Slot: Layout<Self>;

        fn last_field(&mut self) -> Option<&mut Boxed<Self>> {
            None
        }
    }

    #[inline]
    pub fn boxed<T, S: Layout<T>>(value: T) -> Boxed<T, S> {
        Boxed { slot: S::new(value), value: PhantomData }
    }

    #[inline]
    pub fn forget_leaf<T>(leaf: T) {
        core::mem::forget(leaf);
    }

    /// Takes the value out, and leaves the memory for `refill`.
    #[inline]
    pub fn unbox<T, S: Layout<T>>(mut boxed: Boxed<T, S>) -> (T, Boxed<T, S>) {
        (boxed.slot.take(), boxed)
    }

    #[inline]
    pub fn empty_hole<T, S: Layout<T>>(hole: &mut Boxed<T, S>) -> T {
        hole.slot.take()
    }

    #[inline]
    pub fn refill<T, S: Layout<T>>(mut opened: Boxed<T, S>, value: T) -> Boxed<T, S> {
        opened.slot.put(value);
        opened
    }
}
