//! What generic code needs of numbers, and the checks whose panics name the values.

use core::fmt::Display;

pub trait Integer: Copy + Ord {
    const ZERO: Self;
    const ONE: Self;
    const MIN: Self;
    const MAX: Self;

    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    /// It is exact for every type but `u128`.
    fn widened(self) -> i128;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MIN: Self = <$integer>::MIN;
            const MAX: Self = <$integer>::MAX;

            #[inline]
            fn wrapping_add(self, other: Self) -> Self {
                <$integer>::wrapping_add(self, other)
            }

            #[inline]
            fn wrapping_sub(self, other: Self) -> Self {
                <$integer>::wrapping_sub(self, other)
            }

            #[inline]
            fn widened(self) -> i128 {
                self as i128
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[inline]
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
#[inline]
pub fn opaque<T>(operand: T) -> T {
    operand
}
