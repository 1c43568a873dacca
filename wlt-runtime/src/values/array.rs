//! Arrays. A `li array` is a `Vec`, and a hidden one a slice.

use super::Arc;
use super::place::Unique;
use alloc::vec::Vec;
use core::ops::Deref;

/// An `un array<T>`: immutable, shared, and cheap to clone. It dereferences to a slice.
pub struct SharedArray<T = i64>(pub(super) Arc<Vec<T>>);

impl<T> Clone for SharedArray<T> {
    fn clone(&self) -> Self {
        SharedArray(self.0.clone())
    }
}

impl<T> Default for SharedArray<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

super::like_a_slice!(SharedArray);

impl<T> Deref for SharedArray<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> AsRef<[T]> for SharedArray<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> From<Vec<T>> for SharedArray<T> {
    fn from(items: Vec<T>) -> Self {
        SharedArray(Arc::new(items))
    }
}

impl<T, const N: usize> From<[T; N]> for SharedArray<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

/// Copies the elements only if the array is still shared.
impl<T: Clone> From<SharedArray<T>> for Vec<T> {
    fn from(array: SharedArray<T>) -> Self {
        Arc::unwrap_or_clone(array.0)
    }
}

impl<T> FromIterator<T> for SharedArray<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Clone> IntoIterator for SharedArray<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from(self).into_iter()
    }
}

impl<'a, T> IntoIterator for &'a SharedArray<T> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone> Unique<Vec<T>> for SharedArray<T> {
    #[inline]
    fn unique(&mut self) -> &mut Vec<T> {
        Arc::make_mut(&mut self.0)
    }
}

pub mod ops {
    use super::SharedArray;
    use alloc::vec::Vec;

    #[inline]
    pub fn slice<T>(array: &[T]) -> &[T] {
        array
    }

    #[inline]
    pub fn len<T>(array: &[T]) -> i64 {
        array.len() as i64
    }

    /// A negative index wraps to one that is too large, so one comparison checks both ends.
    #[inline]
    #[track_caller]
    fn position(index: i64, length: usize) -> usize {
        if (index as u64) < length as u64 { index as usize } else { out_of_bounds(index, length) }
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    fn out_of_bounds(index: i64, length: usize) -> ! {
        panic!("index out of bounds: the length is {length} but the index is {index}")
    }

    #[inline]
    #[track_caller]
    pub fn get<T: Copy>(array: &[T], index: i64) -> T {
        array[position(index, array.len())]
    }

    #[inline]
    #[track_caller]
    pub fn update<T>(array: &mut [T], index: i64, value: T) {
        array[position(index, array.len())] = value;
    }

    #[inline]
    #[track_caller]
    pub fn element<T>(array: &[T], index: i64) -> &T {
        &array[position(index, array.len())]
    }

    #[inline]
    #[track_caller]
    pub fn element_mut<T>(array: &mut [T], index: i64) -> &mut T {
        &mut array[position(index, array.len())]
    }

    #[inline]
    #[track_caller]
    pub fn swap<T>(array: &mut [T], first: i64, second: i64) {
        array.swap(position(first, array.len()), position(second, array.len()));
    }

    #[inline]
    pub fn reverse<T>(array: &mut [T]) {
        array.reverse();
    }

    #[inline]
    pub fn push_element<T>(array: &mut Vec<T>, element: T) {
        array.push(element);
    }

    #[inline]
    pub fn pop<T>(array: &mut Vec<T>) -> Option<T> {
        array.pop()
    }

    #[inline]
    pub fn rest_of_array<T>(elements: &alloc::vec::IntoIter<T>) -> &[T] {
        elements.as_slice()
    }

    #[track_caller]
    fn length<T>(length: i64) -> usize {
        assert!(length >= 0, "an array cannot have the negative length {length}");
        let fits = usize::try_from(length).ok().filter(|length| *length <= isize::MAX as usize / size_of::<T>().max(1));
        let Some(fits) = fits else { panic!("an array of length {length} does not fit in memory") };
        fits
    }

    #[inline]
    #[track_caller]
    pub fn range(end: i64) -> Vec<i64> {
        (0..length::<i64>(end) as i64).collect()
    }

    #[inline]
    #[track_caller]
    pub fn repeat<T: Clone>(value: T, count: i64) -> Vec<T> {
        alloc::vec![value; length::<T>(count)]
    }

    #[inline]
    pub fn array<T, const N: usize>(items: [T; N]) -> Vec<T> {
        items.into()
    }

    #[inline]
    pub fn copy<T: Clone>(array: &[T]) -> Vec<T> {
        array.to_vec()
    }

    #[inline]
    pub fn share_array<T>(array: Vec<T>) -> SharedArray<T> {
        array.into()
    }
}
