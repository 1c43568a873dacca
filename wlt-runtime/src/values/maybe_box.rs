//! An `Option<Box<T>>` that leaves the null pointer unused. This is the only `unsafe` in the project.
//!
//! A tree's leaf has no box, so a child is an optional box. If `None` were the null pointer, an
//! `enum Tree { Leaf, Node(..) }` would have no bit pattern left for `Leaf`, and each node would need
//! a word for its tag. Hand-written Rust needs none, and safe Rust has no pointer with two spare values.
//!
//! # Safety
//!
//! The address is either `NONE`, or comes from `Box::<T>::leak` and is owned by this value alone.
//!
//! - Only `none` and `new` write the field, which is private to this module.
//! - No memory starts at `NONE`, the last address, since its end would wrap around.
//! - The references that are given out borrow `self` in the same way, and `drop` frees the box once.
//! - `PhantomData<Box<T>>` gives this type the variance, the drop check and the auto traits of a box.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::num::NonZeroUsize;
use core::ptr::NonNull;

const NONE: NonZeroUsize = NonZeroUsize::MAX;

pub struct MaybeBox<T> {
    address: Address,
    owns: PhantomData<Box<T>>,
}

/// It has no type, so that only `owns` decides the auto traits.
#[derive(Clone, Copy)]
struct Address(NonNull<u8>);

// SAFETY: only a `MaybeBox<T>` follows the pointer, and that is `Send` only if a `Box<T>` is.
unsafe impl Send for Address {}
// SAFETY: the same holds for `Sync`.
unsafe impl Sync for Address {}

impl<T> MaybeBox<T> {
    #[inline]
    pub fn none() -> Self {
        MaybeBox { address: Address(NonNull::dangling().with_addr(NONE)), owns: PhantomData }
    }

    #[inline]
    pub fn new(value: T) -> Self {
        MaybeBox { address: Address(NonNull::from(Box::leak(Box::new(value))).cast()), owns: PhantomData }
    }

    #[inline]
    fn pointer(&self) -> Option<NonNull<T>> {
        if self.address.0.addr() == NONE { None } else { Some(self.address.0.cast()) }
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: it points to a live `T` that `self` owns, and `self` is borrowed for as long.
        self.pointer().map(|pointer| unsafe { pointer.as_ref() })
    }

    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: as in `get`, and the borrow of `self` is exclusive.
        self.pointer().map(|mut pointer| unsafe { pointer.as_mut() })
    }
}

impl<T> Drop for MaybeBox<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(pointer) = self.pointer() {
            // SAFETY: it comes from a box, and nothing uses it after this.
            drop(unsafe { Box::from_raw(pointer.as_ptr()) });
        }
    }
}

/// A tree may cross threads only if its elements may.
///
/// ```compile_fail,E0277
/// fn send<T: Send>() {}
/// send::<wlt_runtime::generated::Sparse<std::rc::Rc<u8>>>();
/// ```
///
/// ```compile_fail,E0277
/// fn share<T: Sync>() {}
/// share::<wlt_runtime::generated::Sparse<std::cell::Cell<u8>>>();
/// ```
///
/// ```
/// fn send<T: Send>() {}
/// send::<wlt_runtime::generated::Sparse<std::cell::Cell<u8>>>();
/// ```
#[cfg(doctest)]
struct AutoTraits;
