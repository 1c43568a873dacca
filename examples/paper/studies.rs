//! Measures each of the paper's programs, linear and unrestricted, and checks every result.

use crate::programs::{fib, map, mapa, sort, sort_linear};
use std::fmt::Debug;
use wlt::{CostTable, Meter};

pub struct Study {
    pub name: &'static str,
    /// What the paper says of `C_li` and of `C_un`.
    #[allow(dead_code, reason = "the plot leaves them out")]
    pub claims: [&'static str; 2],
    pub li: CostTable,
    pub un: CostTable,
}

const SIZES: [usize; 6] = [10, 20, 40, 80, 160, 320];

/// Both versions of a program take and give different Rust types, so this is a macro.
macro_rules! study {
    ($program:ident::{$native:ident, $metered:ident}, $claims:expr, $input:expr, $expected:expr) => {
        Study {
            name: stringify!($program),
            claims: $claims,
            li: checked($input, $program::li::$native, $program::li::$metered, $expected),
            un: checked($input, $program::un::$native, $program::un::$metered, $expected),
        }
    };
}

pub fn all() -> [Study; 5] {
    let from = |first: i64, n: i64| (first..first + n).collect::<Vec<_>>();
    let fibonacci = |n| (0..n).fold((0, 1i64, 1i64), |(zero, w, y), _| (zero, y, w.wrapping_add(y)));
    // `sort_linear` takes its arguments one by one.
    let spread = Study {
        name: "sort_linear",
        claims: ["never O(1)", "-"],
        li: checked(
            |n| ((0..n).rev().collect(), n),
            |(a, n)| sort_linear::li::sort(a, 0, n),
            |(a, n), meter| sort_linear::li::sort_in(a, 0, n, meter),
            |n| from(0, n),
        ),
        un: checked(
            |n| ((0..n).rev().collect(), n),
            |(a, n)| sort_linear::un::sort(a, 0, n),
            |(a, n), meter| sort_linear::un::sort_in(a, 0, n, meter),
            |n| from(0, n),
        ),
    };
    let map = Study {
        name: "map",
        claims: ["O(1)", "O(n)"],
        li: checked(|n| map::li::count((n, 0)), map::li::increment, map::li::increment_in, |n| from(1, n)),
        un: checked(|n| map::un::count((n, 0)), map::un::increment, map::un::increment_in, |n| from(1, n)),
    };
    [
        study!(fib::{fib, fib_in}, ["O(1)", "O(n)"], |n| n, fibonacci),
        study!(mapa::{increment, increment_in}, ["O(1)", "O(n²)"], |n| ((0..n).collect(), 0, n), |n| (from(1, n), n, n)),
        map,
        study!(sort::{sort, sort_in}, ["O(calls)", "O(n³)"], |n| ((0..n).rev().collect(), 0, n), |n| from(0, n)),
        spread,
    ]
}

fn checked<I, O: Debug, E: Debug>(
    input: impl Fn(i64) -> I,
    native: impl Fn(I) -> O,
    metered: impl Fn(I, &mut Meter) -> O,
    expected: impl Fn(i64) -> E,
) -> CostTable {
    for n in SIZES.map(|n| n as i64) {
        for result in [native(input(n)), metered(input(n), &mut Meter::new())] {
            assert_eq!(format!("{result:?}"), format!("{:?}", expected(n)), "wrong result for n = {n}");
        }
    }
    wlt::measure(SIZES, |n| input(n as i64), native, metered)
}
