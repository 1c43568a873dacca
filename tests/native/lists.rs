//! Folds, sums, maps and walks become loops over a list's buffer, and an `un` list is lent: none of it may show.

use crate::shapes::shapes;
use crate::thread::in_constant_stack;
use std::cell::RefCell;
use std::task::{Context, Poll, Waker};
use wlt::{List, wl};

shapes! {
    a_fold_combines_from_the_right {
        fn fold(xs: hi list<un int>) -> int { match xs { [] => 7, [x, ..rest] => { let y = x * 2; y - 3 * fold(rest) } } }
        fn test(xs: list<un int>) -> (int, list<un int>) { (fold(xs), xs) }
    }

    a_fold_takes_its_own_list_apart_from_the_right {
        struct Run { value: un int, length: int }
        fn runs(xs: list<un int>) -> list<Run> { match xs { [] => [], [x, ..rest] => [Run { value: x, length: x % 3 }, ..runs(rest)] } }
        fn repeat(value: un int, n: int, later: list<un int>) -> list<un int> {
            if n == 0 { drop(n); later } else { [value, ..repeat(value, n - 1, later)] }
        }
        fn decode(runs: list<Run>, last: un int) -> list<un int> {
            match runs {
                [] => [last],
                [Run { value, length }, ..rest] => if value == 2 { repeat(7, length, decode(rest, last)) } else { repeat(value, length, decode(rest, last)) },
            }
        }
        fn test(xs: list<un int>) -> list<un int> { decode(runs(xs), 99) }
    }

    a_fold_has_lists_for_elements {
        fn pairs(xs: list<un int>) -> list<list<un int>> { match xs { [] => [], [x, ..rest] => [[x, -x], ..pairs(rest)] } }
        fn shared(xs: hi list<un int>) -> list<un list<un int>> { match xs { [] => [], [x, ..rest] => [[x], ..shared(rest)] } }
        fn append(xs: list<un int>, ys: list<un int>) -> list<un int> { match xs { [] => ys, [x, ..rest] => [x, ..append(rest, ys)] } }
        fn concat(all: list<list<un int>>) -> list<un int> { match all { [] => [], [xs, ..rest] => append(xs, concat(rest)) } }
        fn mix(xs: un list<un int>, n: int) -> int { match xs { [] => n, [x, .._] => x - 2 * n } }
        fn mixed(all: list<un list<un int>>) -> int { match all { [] => 1, [xs, ..rest] => mix(xs, mixed(rest)) } }
        fn test(xs: list<un int>) -> (int, list<un int>) { (mixed(shared(xs)), concat(pairs(xs))) }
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

    a_sum_has_terms_on_some_paths {
        fn sum(xs: list<un int>) -> int {
            match xs { [] => 5, [x, ..rest] if x == 1 => sum(rest), [20, ..rest] => sum(rest) + 7, [x, ..rest] => x + sum(rest) }
        }
        fn test(xs: list<un int>) -> int { sum(xs) }
    }

    a_sum_leaves_another_operator_to_the_stack {
        fn mixed(xs: hi list<un int>) -> int {
            match xs { [] => 2, [x, ..rest] => if x % 20 == 0 { x + mixed(rest) } else { max(3 * x, mixed(rest)) } }
        }
        fn owned(xs: list<un int>) -> int {
            match xs { [] => 2, [x, ..rest] => if x % 20 == 0 { x + owned(rest) } else { max(3 * x, owned(rest)) } }
        }
        fn least(xs: hi list<un int>) -> int { match xs { [] => 25, [x, ..rest] => min(x + 11, least(rest)) } }
        fn most(xs: hi list<un int>) -> int { match xs { [] => -99, [x, ..rest] => max(x - 50, most(rest)) } }
        fn test(xs: list<un int>) -> (int, int, int, int) { (mixed(xs), least(xs), most(xs), owned(xs)) }
    }

    a_map_changes_the_type_and_carries_a_number {
        fn numbered(xs: list<un int>, at: un int) -> list<(int, int)> {
            match xs { [] => [(id(at), -1)], [x, ..rest] => [(id(at), id(x)), ..numbered(rest, at + 1)] }
        }
        fn test(xs: list<un int>) -> list<(int, int)> { numbered(xs, 1) }
    }

    a_filter_reads_a_hidden_list {
        fn odd(xs: hi list<un int>, skipped: un int) -> list<int> {
            match xs { [] => [id(skipped)], [x, ..rest] if x % 4 == 0 => odd(rest, skipped + 1), [x, ..rest] => [x + 1, ..odd(rest, skipped)] }
        }
        fn test(xs: list<un int>) -> (list<int>, list<un int>) { (odd(xs, 0), xs) }
    }

    two_lists_are_walked_until_one_ends {
        fn zip(xs: list<un int>, ys: list<un int>) -> list<un int> {
            match (xs, ys) { ([x, ..xs], [y, ..ys]) => [x * 100 + y, ..zip(xs, ys)], both => { drop(both); [] } }
        }
        fn test(xs: list<un int>) -> list<un int> { zip(xs, onto(2, up(5, 7))) }
    }

    a_hidden_walk_looks_ahead {
        fn rises(xs: hi list<un int>, n: int) -> int {
            match xs { [] => n, [a, ..rest] => match rest { [] => n, [b, .._] => rises(rest, if a < b { n + 1 } else { n }) } }
        }
        fn test(xs: list<un int>) -> (int, list<un int>) { (rises(xs, 0), xs) }
    }

    a_list_is_threaded_through_a_recursion {
        fn fill(n: un int, xs: list<un int>) -> list<un int> {
            if n == 0 { match xs { [] => [], [x, ..rest] => [x + 1, ..rest] } } else { fill(n - 1, [n, ..fill(n - 1, xs)]) }
        }
        fn grow(n: un int, xs: list<un int>) -> list<un int> { if n == 0 { xs } else { grow(n - 1, [n, ..grow(n - 1, xs)]) } }
        fn test(xs: list<un int>) -> list<un int> { grow(2, fill(2, xs)) }
    }

    a_variable_keeps_its_list_while_another_has_the_old_one {
        fn test(mut xs: list<un int>) -> (list<un int>, list<un int>, list<un int>) {
            let old = [7, ..xs];
            xs = [8];
            let mut ys = [];
            for i in 0..3 { let i: un int = id(i); ys = [i, ..ys]; }
            ([9, ..old], xs, ys)
        }
    }

    a_list_is_changed_in_the_place_that_it_is_taken_from {
        struct Stacks { low: list<un int>, high: list<un int> }
        fn push(s: mut Stacks, x: un int) { s.low = [x, ..replace(s.low, [])]; }
        fn pop(s: mut Stacks) -> Option<un int> { match replace(s.low, []) { [] => None, [x, ..rest] => { s.low = rest; Some(x) } } }
        fn shift(s: mut Stacks) { s.high = [5, ..replace(s.low, [])]; }
        fn test(xs: list<un int>) -> (Option<un int>, Option<un int>, Option<un int>, Stacks) {
            let mut s = Stacks { low: xs, high: [] };
            let first = pop(s);
            push(s, 8);
            push(s, 9);
            let second = pop(s);
            shift(s);
            (first, second, pop(s), s)
        }
    }

    elements_are_put_in_front_of_a_list_that_is_passed_on {
        fn count(from: un int, later: list<un int>) -> list<un int> { if from == 0 { later } else { [from, ..count(from - 1, later)] } }
        fn test(xs: list<un int>) -> list<un int> { count(0, count(3, xs)) }
    }

    two_functions_each_loop_and_call_the_other {
        fn skip(xs: list<un int>, n: int) -> int { match xs { [] => n, [x, ..rest] => if x > 25 { skip(rest, n) } else { add(rest, n + x) } } }
        fn add(xs: list<un int>, n: int) -> int { match xs { [] => -n, [x, ..rest] => if x == 1 { skip(rest, n) } else { add(rest, 2 * n + x) } } }
        fn test(xs: list<un int>) -> int { skip(xs, 1) }
    }

    a_shared_argument_is_kept_on_some_paths_only {
        fn share(xs: list<un int>) -> un list<un int> { match xs { [] => [], [x, ..rest] => [x, ..share(rest)] } }
        fn pick(n: un int, xs: un list<un int>, ys: un list<un int>) -> un list<un int> {
            if n == 0 { ys } else if n == 2 { pick(1, [n, ..xs], xs) } else { pick(n - 1, pick(n - 1, ys, xs), pick(0, xs, xs)) }
        }
        fn test(xs: list<un int>) -> (un list<un int>, un list<un int>) { let all = share(xs); (pick(4, all, [1, ..all]), all) }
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
fn a_fold_over_an_owned_list_takes_constant_stack() {
    wl! { fn swing(xs: list<int>) -> int { match xs { [] => 0, [x, ..rest] => x - swing(rest) } } }
    assert_eq!(in_constant_stack(|| swing((1..=100_000).collect())), -50_000);
}

#[test]
fn a_fold_that_starts_from_its_emptied_list_keeps_the_buffer() {
    wl! {
        fn evens(xs: list<un int>) -> list<un int> {
            match xs {
                [x, ..rest] => { let later = evens(rest); if x % 2 == 0 { [x, ..later] } else { later } }
                empty => empty,
            }
        }
    }
    let (xs, mut result) = ((0..20).collect(), List::new());
    assert_eq!(allocation_counter::measure(|| result = evens(xs)).count_total, 0);
    assert_eq!(result, [0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
}

#[deny(warnings)]
mod library {
    wlt::wl! {
        #![export]
        pub fn owned(xs: list<un int>) -> int { match xs { [] => 0, [x, ..rest] => { let n = 12 / x; n - owned(rest) } } }
        pub fn lent(xs: hi list<un int>) -> int { match xs { [] => 0, [x, ..rest] => { let n = 12 / x; n - lent(rest) } } }
    }
}

#[test]
#[deny(warnings)]
fn a_fold_draws_no_warning() {
    wl! {
        use crate::lists::library::{lent, owned};
        fn both(xs: list<un int>) -> (int, int) { (lent(xs), owned(xs)) }
        fn endless(xs: list<un int>) -> int { match xs { [] => panic!("no end"), [x, ..rest] => x - endless(rest) } }
    }
    assert_eq!(both(List::from([1, 2, 3])), (10, 10));
    assert!(std::panic::catch_unwind(|| endless(List::from([1]))).is_err());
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

#[test]
fn a_map_and_a_filter_of_records_keep_the_buffer() {
    wl! {
        #![implicit]
        struct Order { price: int, count: int }
        fn bulk(orders: list<Order>) -> list<Order> {
            match orders { [] => [], [o, ..rest] if o.count > 1 => [o, ..bulk(rest)], [_, ..rest] => bulk(rest) }
        }
        fn amounts(orders: list<Order>) -> list<int> {
            match orders { [] => [], [o, ..rest] => [o.price * o.count, ..amounts(rest)] }
        }
    }
    let orders: List<Order> = (0..4).map(|count| Order { price: 10, count }).collect();
    let mut result = List::new();
    assert_eq!(allocation_counter::measure(|| result = amounts(bulk(orders))).count_total, 0);
    assert_eq!(result, [20, 30]);
}

#[test]
fn a_merge_allocates_once() {
    wl! {
        fn merge(xs: list<un int>, ys: list<un int>) -> list<un int> {
            match (xs, ys) {
                ([], rest) | (rest, []) => rest,
                ([x, ..xs], [y, ..ys]) => if x <= y { [x, ..merge(xs, [y, ..ys])] } else { [y, ..merge([x, ..xs], ys)] },
            }
        }
    }
    let (xs, ys) = (List::from([0, 99]), List::from_iter(1..99));
    let mut result = List::new();
    assert_eq!(allocation_counter::measure(|| result = merge(xs, ys)).count_total, 1);
    assert_eq!(result, Vec::from_iter(0..100));
}

#[test]
fn a_fold_that_is_a_sum_on_one_path_takes_constant_stack() {
    wl! {
        fn mixed(xs: hi list<un int>) -> int {
            match xs { [] => 0, [x, ..rest] => if x == 0 { 1 + mixed(rest) } else { max(x, mixed(rest)) } }
        }
    }
    assert_eq!(in_constant_stack(|| mixed(&(0..100_000).collect())), 100_000);
}

#[test]
fn a_map_and_a_fold_can_lend_rust_the_tail_of_another_loop() {
    wl! {
        extern { fn count(xs: hi list<un int>) -> int = |xs| xs.len() as i64; }
        fn counts(flags: list<bool>, xs: hi list<un int>) -> list<int> {
            match flags { [] => [], [flag, ..rest] => [flag as int + count(xs), ..counts(rest, xs)] }
        }
        fn total(xs: list<int>) -> int { match xs { [] => 0, [x, ..rest] => x + total(rest) } }
        fn mapped(xs: list<un int>) -> list<un int> {
            match xs { [] => [], [x, ..rest] => [x + total(counts([true], rest)), ..mapped(rest)] }
        }

        fn product(ys: hi list<un int>, xs: hi list<un int>) -> int {
            match ys { [] => 1, [_, ..rest] => product(rest, xs) * count(xs) }
        }
        fn folded(xs: list<un int>) -> list<un int> {
            match xs { [] => [], [x, ..rest] => [x + product(rest, rest), ..folded(rest)] }
        }
    }
    assert_eq!(mapped([10, 20, 30].into()), [13, 22, 31]);
    assert_eq!(folded([10, 20, 30].into()), [14, 21, 31]);
}

#[test]
fn a_part_that_is_bound_in_a_branch_leaves_a_future_send() {
    wl! {
        #![implicit]
        extern {
            type Local: drop = std::rc::Rc<i64>;
            fn local(n: int) -> Local = std::rc::Rc::new;
            fn read(local: hi Local) -> int = |local| **local;
            async fn pause() = async || {};
        }
        async fn first(is_read: bool) -> int {
            let pair = (local(7), [1]);
            if is_read {
                let (own, _) = pair;
                let n = read(own);
                drop(own);
                pause().await;
                n
            } else {
                let (_, _) = pair;
                0
            }
        }
    }
    let mut future: std::pin::Pin<Box<dyn Future<Output = i64> + Send>> = Box::pin(first(true));
    assert_eq!(future.as_mut().poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(7));
}
