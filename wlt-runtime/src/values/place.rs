//! Changing a value where it is.

/// A holder that can give sole access to its contents, by copying them if they are shared.
pub trait Unique<T> {
    fn unique(&mut self) -> &mut T;
}

#[inline]
pub fn unique<T>(holder: &mut impl Unique<T>) -> &mut T {
    holder.unique()
}

#[inline]
pub fn write<T>(place: &mut T, value: T) {
    *place = value;
}

#[inline]
pub fn replace<T>(place: &mut T, value: T) -> T {
    core::mem::replace(place, value)
}
