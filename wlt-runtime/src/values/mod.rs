//! The Rust types of `wl!` values. Each module's `ops` are what generated code does with its type;
//! they are free functions so that they stay out of the type's public interface.

pub mod array;
pub mod boxed;
pub mod capture;
pub mod cells;
pub mod hole;
pub mod list;
pub mod number;
pub mod sequence;
pub mod shared;
pub mod shared_list;
pub mod show;
pub mod slot;

/// Lets a type that has `len` and `iter` print, compare and hash as a slice does.
macro_rules! like_a_slice {
    ($name:ident $(, $lifetime:lifetime)?) => {
        impl<T: std::fmt::Debug> std::fmt::Debug for $name<$($lifetime,)? T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::stack::unlimited(size_of::<T>(), || f.debug_list().entries(self.iter()).finish())
            }
        }

        impl<T: Eq> Eq for $name<$($lifetime,)? T> {}

        impl<T: std::hash::Hash> std::hash::Hash for $name<$($lifetime,)? T> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                $crate::stack::unlimited(size_of::<T>(), || self.iter().for_each(|item| item.hash(state)));
            }
        }

        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, $name<$($lifetime,)? T>);
        $crate::values::like_a_slice!(@eq [] $name<$($lifetime,)? T>, Vec<T>);
        $crate::values::like_a_slice!(@eq [] Vec<T>, $name<$($lifetime,)? T>);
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

/// Lets a box that has `new` and `Deref` stand for what is in it.
macro_rules! like_a_box {
    ($name:ident $(, $bound:ident)?) => {
        impl<T: $($bound)?> From<T> for $name<T> {
            fn from(value: T) -> Self {
                Self::new(value)
            }
        }

        impl<T: $($bound)?> AsRef<T> for $name<T> {
            fn as_ref(&self) -> &T {
                self
            }
        }

        impl<T: Default $(+ $bound)?> Default for $name<T> {
            fn default() -> Self {
                Self::new(T::default())
            }
        }

        impl<T: std::fmt::Debug $(+ $bound)?> std::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::stack::unlimited(size_of::<T>(), || T::fmt(self, f))
            }
        }

        impl<T: PartialEq $(+ $bound)?> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                $crate::stack::unlimited(size_of::<T>(), || T::eq(self, other))
            }
        }

        impl<T: Eq $(+ $bound)?> Eq for $name<T> {}

        #[allow(clippy::non_canonical_partial_ord_impl, reason = "`T` may have no total order")]
        impl<T: PartialOrd $(+ $bound)?> PartialOrd for $name<T> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                $crate::stack::unlimited(size_of::<T>(), || T::partial_cmp(self, other))
            }
        }

        impl<T: Ord $(+ $bound)?> Ord for $name<T> {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                $crate::stack::unlimited(size_of::<T>(), || T::cmp(self, other))
            }
        }

        impl<T: std::hash::Hash $(+ $bound)?> std::hash::Hash for $name<T> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                $crate::stack::unlimited(size_of::<T>(), || T::hash(self, state));
            }
        }
    };
}

pub(crate) use {like_a_box, like_a_slice};
