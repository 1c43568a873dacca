//! Every number type with every operator, against plain Rust on the values where types differ.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, catch_unwind};
use wlt::wl;

/// Compares as text, which tells -0.0 from 0.0 and equates NaNs. A panic must be a panic on both sides.
fn agree<T: Copy + Debug + RefUnwindSafe, R: Debug>(
    name: &str,
    values: &[T],
    ours: fn(T, T) -> R,
    rust: fn(T, T) -> R,
) {
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let [ours, rust] = [ours, rust].map(|f| format!("{:?}", catch_unwind(|| f(*a, *b)).ok()));
        assert_eq!(ours, rust, "{name} with a = {a:?}, b = {b:?}");
    }
}

/// Each entry is text that both languages accept, or `wl!` text, `=>`, and Rust text.
macro_rules! compare {
    ($t:ident, $values:expr, |$a:ident, $b:ident| $([$($ours:tt)*] $(=> [$($rust:tt)*])?)*) => {$(
        agree::<$t, _>(
            stringify!($t: $($ours)*),
            &$values,
            |x, y| wl! { let ($a, $b): un ($t, $t) = (#x, #y); let _ = $b; $($ours)* },
            |$a, $b| { let _ = $b; compare!(@first $([$($rust)*])? [$($ours)*]) },
        );
    )*};
    (@first [$($text:tt)*] $($other:tt)?) => { $($text)* };
}

macro_rules! methods {
    ($t:ident, $values:expr, ($($unary:ident)*), ($($binary:ident)*)) => {
        compare!($t, $values, |a, b| $([$unary(a)] => [a.$unary()])* $([$binary(a, b)] => [a.$binary(b)])*)
    };
}

macro_rules! any_number {
    ($t:ident, $values:expr) => {
        compare!($t, $values, |a, b| [a + b] [a - b] [a * b] [a / b] [a % b] [id(a)] => [a]
            [(a == b, a != b, a < b, a <= b, a > b, a >= b)]
            [(a as i8, a as i16, a as i32, a as i64, a as i128, a as isize, a as f32)]
            [(a as u8, a as u16, a as u32, a as u64, a as u128, a as usize, a as f64)]
            [array![a; 3][1 <- b]] => [vec![a, b, a]]
            [array![a, b][1]] => [[a, b][1]]);
        methods!($t, $values, (), (min max div_euclid rem_euclid));
    };
}

macro_rules! integers {
    ($($t:ident $($signed:ident)?),*) => {$(
        #[test]
        #[allow(clippy::unnecessary_cast)]
        fn $t() {
            let values = [0, 1, 5, !0, $t::MIN, $t::MAX];
            any_number!($t, values);
            compare!($t, values, |a, b| [(!a, a & b, a | b, a ^ b)] [a << b] [a >> b]
                [wrapping_shl(a, b)] => [a.wrapping_shl(b as u32)]
                [wrapping_shr(a, b)] => [a.wrapping_shr(b as u32)]
                [rotate_left(a, b)] => [a.rotate_left(b as u32)]
                [rotate_right(a, b)] => [a.rotate_right(b as u32)]
                [pow(a, b & 7)] => [a.pow(b as u32 & 7)]
                [wrapping_pow(a, b & 127)] => [a.wrapping_pow(b as u32 & 127)]
                [let n: (u32, u32, u32, u32) = (count_ones(a), count_zeros(a), leading_zeros(a), trailing_zeros(a)); n]
                    => [(a.count_ones(), a.count_zeros(), a.leading_zeros(), a.trailing_zeros())]);
            methods!($t, values, (wrapping_neg), (wrapping_add wrapping_sub wrapping_mul wrapping_div wrapping_rem
                saturating_add saturating_sub saturating_mul));
            $(
                compare!($t, values, |a, b| [-a]);
                methods!($t, values, ($signed signum wrapping_abs), ());
            )?
        }
    )*};
}

integers!(i8 abs, i16 abs, i32 abs, i64 abs, i128 abs, isize abs, u8, u16, u32, u64, u128, usize);

macro_rules! floats {
    ($($t:ident),*) => {$(
        #[test]
        #[allow(clippy::unnecessary_cast)]
        fn $t() {
            let values = [0.0, -0.0, 0.3, -2.5, 7.0, $t::MAX, $t::MIN_POSITIVE, $t::NEG_INFINITY, $t::NAN];
            any_number!($t, values);
            compare!($t, values, |a, b| [-a] [mul_add(a, b, a)] => [a.mul_add(b, a)]
                [powi(a, b as i8)] => [a.powi((b as i8).into())]);
            methods!($t, values, (abs signum sqrt cbrt exp ln log2 log10 sin cos tan asin acos atan tanh
                floor ceil round trunc is_nan is_finite), (powf atan2 hypot));
        }
    )*};
}

floats!(f32, f64);

#[test]
fn bools() {
    compare!(bool, [false, true], |a, b| [(!a, a & b, a | b, a ^ b, a && b, a || b, a == b, a != b)]
        [(a as u8, a as i64)] [array![a; 2][0 <- b]] => [vec![b, a]]);
}

#[test]
#[allow(clippy::precedence)]
fn precedence_is_rusts() {
    compare!(i32, [-3, 0, 1, 6], |a, b| [a + b * 2 << 1 & 13 ^ a | b >> 1][-a as u8 as i32 - b - 1]
        [a & 1 == b & 1 || a < b && !a > b][a * 7 / 2 % 3]);
}

#[test]
fn literals_are_rusts() {
    macro_rules! same {
        ($($text:tt)*) => { assert_eq!(wl! { ($($text)*) }, ($($text)*)) };
    }
    same!(0xff_u8, 0o17, 0b101, 1_000, -128i8, -9223372036854775808, 340282366920938463463374607431768211455u128);
    same!(1.5, 1e-3, 2f32, -0.25f32, 1_0.0e+1, 0.1f32 + 0.2);
}

#[test]
fn an_unannotated_number_is_int_or_f64_and_int_is_i64() {
    assert_eq!(std::any::type_name_of_val(&wl! { (1, 1.0, len(array![1u8])) }), "(i64, f64, i64)");
    assert_eq!(wl! { let a: array<i64> = range(3); let b: array = a; let n: i64 = len(b); n as int }, 3);
}

#[test]
fn a_constant_compares_floats_in_their_own_precision() {
    assert!(wlt::wl! { const SAME: bool = 16777217.0f32 == 16777216.0f32; SAME });
    assert!(!wlt::wl! { const SAME: bool = 16777217.0f64 == 16777216.0f64; SAME });
}
