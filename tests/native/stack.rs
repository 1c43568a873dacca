use crate::programs::{fib, map, mapa};
use crate::thread::{in_constant_stack, on_small_stack};
use std::panic::catch_unwind;
use wlt::{List, Meter, SharedList, wl};

wl! {
    fn even(n: int) -> bool { if n == 0 { drop(n); true } else { odd(n - 1) } }
    fn odd(n: int) -> bool { if n == 0 { drop(n); false } else { even(n - 1) } }

    fn keep_even(xs: list<un int>) -> list<un int> {
        match xs {
            [] => [],
            [x, ..rest] => if x % 2 == 0 { [x, ..keep_even(rest)] } else { keep_even(rest) },
        }
    }

    fn zeros(n: un int) -> list<int> { if n == 0 { [] } else { [0, ..ones(n - 1)] } }
    fn ones(n: un int) -> list<int> { if n == 0 { [] } else { [1, ..zeros(n - 1)] } }

    fn idle(n: un int) { if n > 0 { idle(n - 1); }; }

    struct Link { next: Option<Link> }
    fn links(n: un int) -> Link { if n == 0 { Link { next: None } } else { Link { next: Some(links(n - 1)) } } }

    enum Even { Zero, Next(Odd) }
    enum Odd { Next(Even) }
    fn evens(n: un int) -> Even { if n == 0 { Even::Zero } else { Even::Next(odds(n - 1)) } }
    fn odds(n: un int) -> Odd { Odd::Next(evens(n - 1)) }
    fn pairs(n: un int) -> Even { if n == 0 { Even::Zero } else { Even::Next(Odd::Next(pairs(n - 2))) } }

    fn depth(n: un int) -> int { if n == 0 { 0 } else { 1 + depth(n - 1) } }

    fn nest(n: un int, f: un fn(int) -> int) -> un fn(int) -> int {
        if n == 0 { f } else { nest(n - 1, |x| f(x) + 1) }
    }

    fn then(n: un int, k: fn(int) -> int) -> int {
        if n == 0 { k(0) } else { then(n - 1, |x| k(x + 1)) }
    }
}

const MANY: i64 = 10_000_000;

#[test]
fn fib_grows_the_stack_a_million_deep() {
    let (w, y) = (0..1_000_000).fold((1i64, 1i64), |(w, y), _| (y, w.wrapping_add(y)));
    assert_eq!(on_small_stack(|| fib::li::fib(1_000_000)), (0, w, y));
}

#[test]
fn count_and_map_run_in_constant_stack() {
    let mapped = in_constant_stack(|| map::li::increment(map::li::count((MANY, 0))));
    assert!(mapped.into_iter().eq(1..=MANY));
    let shared = in_constant_stack(|| map::un::increment(map::un::count((1_000_000, 0))));
    assert!(shared.iter().copied().eq(1..=1_000_000));
}

#[test]
fn mapa_runs_in_constant_stack() {
    let (array, i, n) = in_constant_stack(|| mapa::li::increment(((0..MANY).collect(), 0, MANY)));
    assert!(array.into_iter().eq(1..=MANY));
    assert_eq!((i, n), (MANY, MANY));
}

#[test]
fn mutual_tail_calls_run_in_constant_stack() {
    assert!(in_constant_stack(|| even(100_000_000)));
    assert!(in_constant_stack(|| odd_in(1_000_001, &mut Meter::new())));
}

#[test]
fn a_last_statement_is_a_tail_call() {
    in_constant_stack(|| idle(1_000_000));
}

#[test]
fn a_filter_and_mutual_calls_under_a_cons_run_in_constant_stack() {
    assert!(in_constant_stack(|| keep_even((0..1_000_000).collect())).into_iter().eq((0..1_000_000).step_by(2)));
    assert!(in_constant_stack(|| zeros(1_000_000)).into_iter().eq((0..1_000_000).map(|at| at % 2)));
}

#[test]
fn a_call_under_a_boxed_option_runs_in_constant_stack() {
    let (length, created) = in_constant_stack(|| {
        let mut meter = Meter::new();
        let first = links_in(100_000, &mut meter);
        (std::iter::successors(Some(&first), |link| link.next.as_ref().as_ref()).count(), meter.cost().created)
    });
    // Each round makes 0, the comparison, 1, the difference, the `Some` and the link; the last makes four.
    assert_eq!((length, created), (100_001, 600_004));
}

#[test]
fn calls_under_the_constructors_of_two_types_run_in_constant_stack() {
    fn halve(mut even: &Even) -> usize {
        let mut half = 0;
        while let Even::Next(odd) = even {
            let Odd::Next(rest) = &**odd;
            (even, half) = (rest, half + 1);
        }
        half
    }
    assert_eq!(in_constant_stack(|| [evens(200_000), pairs(200_000)].each_ref().map(halve)), [100_000; 2]);
}

#[test]
fn a_long_chain_of_closures_is_called_and_dropped() {
    assert_eq!(on_small_stack(|| nest(300_000, |x| x)(0)), 300_000);
    assert_eq!(on_small_stack(|| then(300_000, |x| x)), 300_000);
}

#[test]
fn the_limit_is_a_panic_that_says_what_to_do() {
    on_small_stack(|| {
        let panic = catch_unwind(|| wlt::with_stack_limit(1 << 20, || depth(MANY))).expect_err("it is too deep");
        let message = panic.downcast_ref::<String>().expect("it has a message");
        assert!(message.contains("stack limit of 1048576 bytes") && message.contains("with_stack_limit"), "{message}");
        assert_eq!(depth(1_000_000), 1_000_000, "the limit and the stack are as before");
    });
}

#[test]
fn recursion_goes_on_after_other_code_has_switched_stacks() {
    on_small_stack(|| {
        assert_eq!(depth(10), 10);
        assert_eq!(stacker::grow(200 << 10, || depth(100_000)), 100_000);
        assert_eq!(depth(100_000), 100_000);
    });
}

#[test]
fn long_lists_are_compared_printed_and_dropped_without_deep_stack() {
    in_constant_stack(|| {
        let items: Vec<i64> = (0..1_000_000).collect();
        let (linear, shared) = (List::from(items.clone()), SharedList::from(items.clone()));
        let equal = (linear.clone(), SharedList::from(items.clone()));
        assert!(linear == equal.0 && shared == equal.1);
        let printed = format!("{items:?}");
        assert!([format!("{linear:?}"), format!("{shared:?}")].iter().all(|text| *text == printed));
    });
}

wl! {
    fn sum_then(xs: hi list<int>, again: hi list<int>, n: un int) -> int {
        match xs { [] => rounds(again, n), [x, ..rest] => x + sum_then(rest, again, n) }
    }

    fn rounds(xs: hi list<int>, n: un int) -> int { if n == 0 { 0 } else { sum_then(xs, xs, n - 1) } }
}

#[test]
fn a_tail_call_at_the_end_of_a_fold_is_a_jump() {
    assert_eq!(rounds(&List::from([1, 2]), 3), 9);
    assert_eq!(in_constant_stack(|| rounds(&List::new(), 1_000_000)), 0);
}
