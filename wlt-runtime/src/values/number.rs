//! The checks on numbers whose panics name the values.

use core::fmt::Display;

#[inline(always)]
#[track_caller]
pub fn divisible<T: Copy + Default + PartialEq + Display>(dividend: T, divisor: T) -> (T, T) {
    if divisor == T::default() {
        by_zero(dividend);
    }
    (dividend, divisor)
}

#[cold]
#[inline(never)]
#[track_caller]
fn by_zero(dividend: impl Display) -> ! {
    panic!("attempt to divide by zero: the dividend is {dividend} and the divisor is 0")
}

#[inline]
#[track_caller]
pub fn exponent<T: Copy + Display, E: TryFrom<T>>(exponent: T) -> E {
    let Ok(fitting) = E::try_from(exponent) else { panic!("the exponent {exponent} is out of range") };
    fitting
}

/// Hides a constant from rustc's lints, but not from the optimiser. An overflow is the user's to
/// meet at run time, and a crate may forbid the `#[allow]` that would say so.
#[inline(always)]
pub fn opaque<T>(operand: T) -> T {
    operand
}
