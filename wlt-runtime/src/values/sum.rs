//! `a + (b + (c + last))`, worked out from the left.

use super::number::Integer;

/// Where overflow is not checked, the optimiser leaves only `wrapped`.
pub struct Sum<T> {
    wrapped: T,
    /// Of the terms so far. No loop has rounds enough to overflow it.
    exact: i128,
    /// The extremes of `exact` before each term.
    least: i128,
    greatest: i128,
}

#[inline]
pub fn no_sum<T: Integer>() -> Sum<T> {
    Sum { wrapped: T::ZERO, exact: 0, least: 0, greatest: 0 }
}

#[inline]
pub fn add_term<T: Integer>(sum: &mut Sum<T>, term: T) {
    sum.least = sum.least.min(sum.exact);
    sum.greatest = sum.greatest.max(sum.exact);
    sum.exact += term.widened();
    sum.wrapped = sum.wrapped.wrapping_add(term);
}

/// The total, and two numbers whose sum overflows if one of the written additions would have.
#[inline]
pub fn end_sum<T: Integer>(sum: &Sum<T>, last: T) -> (T, T, T) {
    // Each of those gives the total, less the terms to its left.
    let total = sum.exact + last.widened();
    let fits = total - sum.greatest >= T::MIN.widened() && total - sum.least <= T::MAX.widened();
    (sum.wrapped.wrapping_add(last), T::MAX, if fits { T::ZERO } else { T::ONE })
}

#[inline]
pub fn least<T: Integer>() -> T {
    T::MIN
}

#[inline]
pub fn greatest<T: Integer>() -> T {
    T::MAX
}
