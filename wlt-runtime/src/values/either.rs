//! An `un` argument that is lent if the caller keeps it, and else given.

use core::ops::Deref;

/// Unlike `Cow`, it needs no bound in a signature.
pub enum Either<'a, T> {
    Lent(&'a T),
    Given(T),
}

impl<T> Deref for Either<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Either::Lent(value) => value,
            Either::Given(value) => value,
        }
    }
}

#[inline]
pub fn lent<T>(value: &T) -> Either<'_, T> {
    Either::Lent(value)
}

#[inline]
pub fn given<'a, T>(value: T) -> Either<'a, T> {
    Either::Given(value)
}

#[inline]
pub fn own<T: Clone>(either: Either<'_, T>) -> T {
    match either {
        Either::Lent(value) => value.clone(),
        Either::Given(value) => value,
    }
}
