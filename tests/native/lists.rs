//! Folds and walks become loops over a list's buffer, and an `un` list is lent: none of it may show.

use crate::thread::in_constant_stack;
use std::cell::RefCell;
use wlt::{List, Meter, wl, wl_program};

/// Each function gives the machine's value and counts, on lists whose buffers wrap at every place.
macro_rules! shapes {
    ($($name:ident { $($items:tt)* })*) => {$(
        #[test]
        #[allow(dead_code)]
        fn $name() {
            shapes!(@compare { $($items)* } 0 0);
            shapes!(@compare { $($items)* } 1 0);
            shapes!(@compare { $($items)* } 3 4);
        }
    )*};
    (@compare { $($items:tt)* } $kept:literal $added:literal) => {
        shapes!(@run {
            $($items)*
            fn up(from: un int, to: un int) -> list<un int> { if from == to { [] } else { [from, ..up(from + 1, to)] } }
            fn onto(n: un int, xs: list<un int>) -> list<un int> { if n == 0 { xs } else { onto(n - 1, [n * 10, ..xs]) } }
            test(onto($added, up(0, $kept)))
        })
    };
    (@run { $($program:tt)* }) => {{
        let (mut meter, mut machine) = (Meter::new(), wl_program! { $($program)* }.machine());
        assert_eq!(format!("{:?}", wl! { in &mut meter; $($program)* }), machine.run(10_000).unwrap());
        assert_eq!(meter.cost(), machine.cost());
    }};
}

shapes! {
    a_fold_combines_from_the_right {
        fn fold(xs: hi list<un int>) -> int { match xs { [] => 7, [x, ..rest] => { let y = x * 2; y - 3 * fold(rest) } } }
        fn test(xs: list<un int>) -> (int, list<un int>) { (fold(xs), xs) }
    }

    a_hidden_walk_goes_from_the_left {
        fn walk(xs: hi list<un int>, sum: int) -> int { match xs { [] => sum, [x, ..rest] => walk(rest, sum * 3 + x) } }
        fn test(xs: list<un int>) -> (int, list<un int>) { (walk(xs, 1), xs) }
    }

    an_owned_walk_goes_from_the_left {
        fn walk(xs: list<un int>, sum: int) -> int { match xs { [] => sum, [x, ..rest] => walk(rest, sum * 3 + x) } }
        fn test(xs: list<un int>) -> int { walk(xs, 1) }
    }

    a_walk_that_stops_early_keeps_the_rest {
        fn skip(xs: list<un int>) -> list<un int> { match xs { [] => [], [x, ..rest] => if x == 30 { rest } else { skip(rest) } } }
        fn test(xs: list<un int>) -> list<un int> { skip(xs) }
    }

    a_shared_list_is_whole_after_it_is_read {
        fn share(xs: list<un int>) -> un list<un int> { match xs { [] => [], [x, ..rest] => [x, ..share(rest)] } }
        fn has(xs: un list<un int>, n: un int) -> bool { match xs { [] => false, [x, ..rest] => if x == n { true } else { has(rest, n) } } }
        fn test(xs: list<un int>) -> (bool, bool, un list<un int>) { let all = share(xs); (has(all, 2), has(all, 5), all) }
    }
}

#[test]
fn a_fold_over_a_hidden_list_takes_constant_stack() {
    wl! { fn total(xs: hi list<un int>) -> int { match xs { [] => 0, [x, ..rest] => x + total(rest) } } }
    assert_eq!(in_constant_stack(|| total(&(1..=100_000).collect())), 5_000_050_000);
}

#[test]
fn effects_before_and_after_the_call_happen_once_and_in_order() {
    thread_local!(static SEEN: RefCell<Vec<i64>> = const { RefCell::new(Vec::new()) });
    fn see(n: i64) -> i64 {
        SEEN.with_borrow_mut(|seen| seen.push(n));
        n
    }
    wl! {
        extern { fn see(n: int) -> int; }
        fn down(xs: hi list<un int>) -> int { match xs { [] => 0, [x, ..rest] => see(x) + down(rest) } }
        fn up(xs: hi list<un int>) -> int { match xs { [] => 0, [x, ..rest] => up(rest) + see(x) } }
    }
    let xs: List<i64> = (1..=3).collect();
    assert_eq!((down(&xs), up(&xs)), (6, 6));
    assert_eq!(SEEN.take(), [1, 2, 3, 3, 2, 1]);
}
