//! `a + (b + (c + last))`, worked out from the left.

use super::number::Integer;

/// Where overflow is not checked, the optimiser leaves only `wrapped`.
#[derive(Clone, Copy)]
pub struct Sum<T> {
    wrapped: T,
    /// Of the terms so far. No loop has rounds enough to overflow it.
    exact: i128,
    /// The extremes of `exact` before each term.
    least: i128,
    greatest: i128,
}

#[inline(always)]
pub fn no_sum<T: Integer>() -> Sum<T> {
    Sum { wrapped: T::ZERO, exact: 0, least: 0, greatest: 0 }
}

#[inline(always)]
pub fn add_term<T: Integer>(sum: Sum<T>, term: T) -> Sum<T> {
    Sum {
        wrapped: sum.wrapped.wrapping_add(term),
        exact: sum.exact + term.widened(),
        least: sum.least.min(sum.exact),
        greatest: sum.greatest.max(sum.exact),
    }
}

/// The total, and two numbers whose sum overflows if one of the written additions would have.
#[inline(always)]
pub fn end_sum<T: Integer>(sum: Sum<T>, last: T) -> (T, T, T) {
    // Each of those gives the total, less the terms to its left.
    let total = sum.exact + last.widened();
    let fits = total - sum.greatest >= T::MIN.widened() && total - sum.least <= T::MAX.widened();
    (sum.wrapped.wrapping_add(last), T::MAX, if fits { T::ZERO } else { T::ONE })
}

#[inline(always)]
pub fn least<T: Integer>() -> T {
    T::MIN
}

#[inline(always)]
pub fn greatest<T: Integer>() -> T {
    T::MAX
}
