//! A `String` or a `Vec` that is made only to be lent, where an operator takes `&T` and there is but a slice.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

/// Owns a value as a box would, but in place.
pub struct Held<T>(pub(crate) T);

impl<T> Deref for Held<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

#[inline]
pub fn whole_text(text: &str) -> Held<String> {
    Held(text.into())
}

#[inline]
pub fn whole_array<T: Clone>(elements: &[T]) -> Held<Vec<T>> {
    Held(elements.to_vec())
}
