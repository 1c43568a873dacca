//! The Rust types of `wl!` values. Each module's `ops` are what generated code does with its type;
//! they are free functions so that they stay out of the type's public interface.

pub mod array;
pub mod boxed;
pub mod capture;
pub mod cells;
pub mod edit;
pub mod either;
pub mod hole;
pub mod input;
pub mod list;
mod maybe_box;
pub mod number;
pub mod place;
pub mod ring;
pub mod rounds;
pub mod sequence;
pub mod shared;
pub mod shared_list;
pub mod show;
pub mod slot;
pub mod sum;
pub mod text;
pub mod walk;
pub mod whole;

// A target without atomics has no `Arc`, and no threads to share a value with.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Arc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

/// Lets a type that has `len` and `iter` print, compare and hash as a slice does.
macro_rules! like_a_slice {
    ($name:ident $(, $lifetime:lifetime)?) => {
        impl<T: core::fmt::Debug> core::fmt::Debug for $name<$($lifetime,)? T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::stack::unlimited(size_of::<T>(), || f.debug_list().entries(self.iter()).finish())
            }
        }

        impl<T: Eq> Eq for $name<$($lifetime,)? T> {}

        #[allow(clippy::non_canonical_partial_ord_impl, reason = "`T` may have no total order")]
        impl<T: PartialOrd> PartialOrd for $name<$($lifetime,)? T> {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                $crate::stack::unlimited(size_of::<T>(), || self.iter().partial_cmp(other.iter()))
            }
        }

        impl<T: Ord> Ord for $name<$($lifetime,)? T> {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                $crate::stack::unlimited(size_of::<T>(), || self.iter().cmp(other.iter()))
            }
        }

        impl<T: core::hash::Hash> core::hash::Hash for $name<$($lifetime,)? T> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                $crate::stack::unlimited(size_of::<T>(), || self.iter().for_each(|item| item.hash(state)));
            }
        }

        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, $name<$($lifetime,)? T>);
        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, alloc::vec::Vec<T>);
        $crate::values::like_a_slice!(@eq [] alloc::vec::Vec<T>, $name<$($lifetime,)? T>);
        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, [T]);
        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, &[T]);
        $crate::values::like_a_slice!(@eq [const N: usize] $name<$($lifetime,)? T>, [T; N]);
    };
    (@eq [$($generics:tt)*] $left:ty, $right:ty) => {
        impl<T: PartialEq, $($generics)*> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                $crate::stack::unlimited(size_of::<T>(), || self.iter().eq(other.iter()))
            }
        }
    };
}

/// Lets a box that has `Deref` print, compare and hash as what is in it.
macro_rules! like_a_box {
    ($name:ident $(, $slot:ident: $bound:path)?) => {
        impl<T $(, $slot: $bound)?> AsRef<T> for $name<T $(, $slot)?> {
            fn as_ref(&self) -> &T {
                self
            }
        }

        impl<T: core::fmt::Display $(, $slot: $bound)?> core::fmt::Display for $name<T $(, $slot)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::stack::unlimited(size_of::<T>(), || T::fmt(self, f))
            }
        }

        impl<T: core::fmt::Debug $(, $slot: $bound)?> core::fmt::Debug for $name<T $(, $slot)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::stack::unlimited(size_of::<T>(), || T::fmt(self, f))
            }
        }

        impl<T: PartialEq $(, $slot: $bound)?> PartialEq for $name<T $(, $slot)?> {
            fn eq(&self, other: &Self) -> bool {
                $crate::stack::unlimited(size_of::<T>(), || T::eq(self, other))
            }
        }

        impl<T: Eq $(, $slot: $bound)?> Eq for $name<T $(, $slot)?> {}

        #[allow(clippy::non_canonical_partial_ord_impl, reason = "`T` may have no total order")]
        impl<T: PartialOrd $(, $slot: $bound)?> PartialOrd for $name<T $(, $slot)?> {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                $crate::stack::unlimited(size_of::<T>(), || T::partial_cmp(self, other))
            }
        }

        impl<T: Ord $(, $slot: $bound)?> Ord for $name<T $(, $slot)?> {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                $crate::stack::unlimited(size_of::<T>(), || T::cmp(self, other))
            }
        }

        impl<T: core::hash::Hash $(, $slot: $bound)?> core::hash::Hash for $name<T $(, $slot)?> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                $crate::stack::unlimited(size_of::<T>(), || T::hash(self, state));
            }
        }
    };
}

pub(crate) use {like_a_box, like_a_slice};
