//! The ways to place n queens, with the choices so far in an `un` list. Rust pushes them on a `Vec` and pops them.

use super::{Side, Suite, one};

mod wl {
    wlt::wl! {
        fn is_safe(column: un int, distance: un int, placed: un list<int>) -> bool {
            match placed {
                [] => true,
                [other, ..earlier] => {
                    other != column && abs(other - column) != distance && is_safe(column, distance + 1, earlier)
                }
            }
        }

        fn ways(n: un int, row: un int, column: un int, placed: un list<int>) -> int {
            if row == n {
                1
            } else if column == n {
                0
            } else {
                let here = if is_safe(column, 1, placed) { ways(n, row + 1, 0, [column, ..placed]) } else { 0 };
                here + ways(n, row, column + 1, placed)
            }
        }

        pub fn queens(n: un int) -> int { ways(n, 0, 0, []) }
    }
}

fn is_safe(column: i64, placed: &[i64]) -> bool {
    placed.iter().rev().zip(1..).all(|(&other, distance)| other != column && (other - column).abs() != distance)
}

fn ways(n: i64, placed: &mut Vec<i64>) -> i64 {
    if placed.len() as i64 == n {
        return 1;
    }
    let mut count = 0;
    for column in 0..n {
        if is_safe(column, placed) {
            placed.push(column);
            count += ways(n, placed);
            placed.pop();
        }
    }
    count
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "backtracking: queens",
        Side { input: &|| 9, run: wl::queens, numbers: one },
        Side { input: &|| 9, run: |n| ways(n, &mut Vec::new()), numbers: one },
    );
}
