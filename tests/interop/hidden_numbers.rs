//! A `hi` number goes to Rust by value or by reference, as the function takes it.

use std::fmt::Display;
use std::sync::LazyLock;
use wlt::wl;

mod other {
    wlt::wl! {
        pub fn twice(x: hi int) -> int { x + x }
        pub fn pick(first: hi bool, a: hi array, i: hi int, otherwise: int) -> int {
            if id(first) { drop(otherwise); a[i] } else { otherwise }
        }
    }
}

fn mixed(a: i64, b: &i64) -> i64 {
    a - b
}

fn size_of_argument<T>(_: T) -> i64 {
    size_of::<T>() as i64
}

fn digits(number: &impl Display) -> i64 {
    number.to_string().len() as i64
}

static NEGATE: LazyLock<fn(i64) -> i64> = LazyLock::new(|| i64::wrapping_neg);

wl! {
    extern {
        fn twice(x: hi int) -> int = other::twice;
        fn pick(first: hi bool, a: hi array, i: hi int, otherwise: int) -> int = other::pick;
        fn mixed(a: hi int, b: hi int) -> int;
        fn size_of_argument(x: hi u8) -> int;
        fn widen(x: hi u8) -> int = i64::from;
        fn digits(x: hi int) -> int;
        fn negate(x: hi int) -> int = NEGATE;
        fn next(x: hi int) -> int = |x| x.wrapping_add(1);
        fn sum(a: hi int, b: hi int, c: hi int) -> int = |a: &i64, b, &c| *a + b + c;
    }

    fn across_blocks(x: int, a: array) -> (int, int, int, array) { (twice(x), pick(un true, a, x, 0), x, a) }
    fn both_ways(x: un int) -> (int, int, int, int) { (mixed(x, un 1), digits(x), negate(x), next(x)) }
    fn thrice(x: un int) -> int { sum(x, x, x) }
    fn generic(x: un u8) -> (int, int) { (size_of_argument(x), widen(x)) }
}

#[test]
fn a_function_of_another_block_is_declared_with_its_own_signature() {
    assert_eq!(across_blocks(1, vec![5, 6]), (2, 6, 1, vec![5, 6]));
}

#[test]
fn each_parameter_is_passed_in_its_own_way() {
    assert_eq!(both_ways(120), (119, 3, -120, 121));
    assert_eq!(thrice(2), 6);
}

#[test]
fn a_generic_parameter_gets_the_value() {
    assert_eq!(generic(7), (1, 7));
}
