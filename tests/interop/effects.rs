//! Effects happen once each and in the language's order, whatever the compiler turns the code into.

use crate::log::{logged, wl_logged};
use std::fmt::Debug;
use wlt::{Boxed, List, Meter};

/// The metered code is a second instance, so it is checked as well.
macro_rules! assert_effects {
    ($plain:ident / $metered:ident ($($arg:expr),*), $value:expr, $events:expr) => {
        compare(logged(|| $plain($($arg),*)), logged(|| $metered($($arg,)* &mut Meter::new())), $value, $events)
    };
}

#[track_caller]
fn compare<T: PartialEq + Debug>(plain: (T, String), metered: (T, String), value: T, events: &str) {
    assert_eq!((&plain.0, &*plain.1), (&value, events));
    assert_eq!(plain, metered);
}

wl_logged! {
    struct Point { x: int, y: int }
    #[derive(PartialEq)]
    enum Chain { End, Link(int, Chain, int) }
    #[derive(PartialEq)]
    enum Tree { Leaf, Node(Tree, int, Tree) }

    fn parts() -> (int, list<int>, array) {
        (say(1) - say(2) * say(3), [say(4), say(5), ..[say(6)]], array![say(7); say(2)][say(0) <- say(8)])
    }

    fn fields() -> (int, int) {
        let Point { x, y } = Point { y: say(1), x: say(2) };
        (x, y)
    }

    fn unused() -> un int {
        let _: un int = say(1);
        drop(say(2));
        let (kept, _): un (int, int) = (say(3), say(4));
        drop(array![say(5); 0]);
        kept + kept + 0 * say(6)
    }

    fn conditions(c: un bool) -> int {
        if (c && say(1) > 0) || say(2) > 5 { say(3) } else { match un say(4) { 0 => say(5), 1 => say(6), n => say(n + n) } }
    }

    fn read_before_close() -> int {
        let res = open(7);
        let (a, b, c) = (peek(res), say(1), close(res));
        a + b + c
    }

    fn callee_last() -> int { ({ drop(say(3)); |a: int, b: int| say(a * 10 + b) })(say(1), say(2)) }

    fn swap_down(n: un int, a: int, b: int) -> (int, int) {
        if n == 0 { (a, b) } else { swap_down(say(n - 1), say(b + 1), say(a)) }
    }

    fn ping(n: un int, res: Res) -> int { if n == 0 { close(res) } else { pong(open(close(res) + 1), say(n - 1)) } }
    fn pong(res: Res, n: un int) -> int { if peek(res) > 99 { close(res) } else { ping(say(n), res) } }

    fn count_down(n: un int) -> list<int> { if n == 0 { [say(0)] } else { [say(n), say(-n), ..count_down(say(n - 1))] } }
    fn shared_down(n: un int) -> un list<int> { if n == 0 { [] } else { [say(n), ..shared_down(n - 1)] } }

    fn map(xs: list<int>, f: un fn(int) -> int) -> list<int> {
        match xs { [] => { drop(say(0)); [] } [x, ..rest] => [f(x), ..map(rest, f)] }
    }
    fn tens(xs: list<int>) -> list<int> { map(xs, |x| say(x) * 10) }

    fn map_backwards(xs: list<int>) -> list<int> {
        match xs { [] => [], [x, ..rest] => { let rest = map_backwards(rest); [say(x), ..rest] } }
    }

    fn odd(xs: list<int>) -> list<int> {
        match xs {
            [] => [],
            [x, ..rest] => if say(x) % 2 == 1 { [say(-x), ..odd(rest)] } else { drop(x); odd(rest) },
        }
    }

    fn merge(xs: list<int>, ys: list<int>) -> list<int> {
        match (xs, ys) {
            ([], rest) | (rest, []) => rest,
            ([x, ..xs], [y, ..ys]) => {
                if x <= y { [say(x), ..merge(xs, [y, ..ys])] } else { [say(y), ..merge([x, ..xs], ys)] }
            }
        }
    }

    // The field after the call has an effect, so it must wait for the call.
    fn nest(n: un int) -> Chain { if n == 0 { Chain::End } else { Chain::Link(say(n), nest(n - 1), say(-n)) } }

    fn walk(t: Tree) -> Tree {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(walk(l), say(x), walk(r)) }
    }

    fn digits(a: int) -> fn(int) -> fn(int) -> int { |b| |c| say(a * 100 + b * 10 + c) }
    fn saturated() -> int { digits(say(1))(say(2))(say(3)) }
    fn stepwise() -> int {
        let f = digits(say(1));
        drop(say(0));
        let g = f(say(2));
        g(say(3))
    }

    // Work between the parameters is done once for each partial application.
    fn staged(a: un int) -> un fn(un int) -> int { let a: un int = say(a); |b| say(a + b) }
    fn staged_twice() -> int { let f = staged(10); f(1) + f(2) }
    fn staged_at_once() -> int { staged(say(10))(say(1)) }
    fn staged_for_nothing() { let _ = staged(10); }

    fn adder(a: un int) -> un fn(un int) -> int { |b| a + b }
    fn partial_twice() -> int { let f = adder(say(10)); f(say(1)) + f(say(2)) }

    fn delayed() -> int {
        let later = || say(2);
        say(1) + later()
    }

    fn fault_between(d: un int) -> list<int> { [say(1), 1 / d, say(2)] }
}

#[test]
fn parts_run_left_to_right() {
    assert_effects!(parts / parts_in(), (-5, List::from([4, 5, 6]), vec![8, 7]), "1 2 3 4 5 6 7 2 0 8");
    assert_effects!(read_before_close / read_before_close_in(), 15, "+7 ?7 1 -7");
}

#[test]
fn fields_run_in_the_order_written() {
    assert_effects!(fields / fields_in(), (2, 1), "1 2");
}

#[test]
fn an_effect_runs_once_however_often_its_result_is_used() {
    assert_effects!(unused / unused_in(), 6, "1 2 3 4 5 6");
}

#[test]
fn only_the_branch_taken_runs() {
    assert_effects!(conditions / conditions_in(true), 3, "1 3");
    assert_effects!(conditions / conditions_in(false), 8, "2 4 8");
    assert_effects!(delayed / delayed_in(), 3, "1 2");
}

#[test]
fn arguments_run_before_the_callee() {
    assert_effects!(callee_last / callee_last_in(), 12, "1 2 3 12");
}

#[test]
fn tail_calls() {
    assert_effects!(swap_down / swap_down_in(2, 10, 20), (11, 21), "1 21 10 0 11 21");
    assert_effects!(ping / ping_in(2, crate::log::open(5)), 7, "+5 -5 +6 1 ?6 1 -6 +7 0 ?7 0 -7");
}

#[test]
fn calls_under_a_cons() {
    assert_effects!(count_down / count_down_in(2), List::from([2, -2, 1, -1, 0]), "2 -2 1 1 -1 0 0");
    assert_effects!(shared_down / shared_down_in(3), [3, 2, 1].into(), "3 2 1");
}

#[test]
fn calls_under_a_constructor() {
    let link = |n, rest| Chain::Link(n, Boxed::new(rest), -n);
    assert_effects!(nest / nest_in(2), link(2, link(1, Chain::End)), "2 1 -1 -2");
    let node = |l, x, r| Tree::Node(Boxed::new(l), x, Boxed::new(r));
    let single = |x| node(Tree::Leaf, x, Tree::Leaf);
    let tree = || node(node(single(1), 2, single(3)), 4, node(single(5), 6, single(7)));
    assert_effects!(walk / walk_in(tree()), tree(), "1 2 3 4 5 6 7");
}

#[test]
fn list_loops_in_place() {
    assert_effects!(tens / tens_in([1, 2, 3].into()), [10, 20, 30].into(), "1 2 3 0");
    assert_effects!(map_backwards / map_backwards_in([1, 2, 3].into()), [1, 2, 3].into(), "3 2 1");
    assert_effects!(odd / odd_in([1, 2, 3].into()), [-1, -3].into(), "1 -1 2 3 -3");
    assert_effects!(merge / merge_in([1, 4, 5].into(), [2, 3].into()), [1, 2, 3, 4, 5].into(), "1 2 3");
}

#[test]
fn uncurrying_keeps_the_last_arguments_first() {
    assert_effects!(saturated / saturated_in(), 123, "3 2 1 123");
    assert_effects!(staged_at_once / staged_at_once_in(), 11, "1 10 10 11");
}

#[test]
fn partial_application_neither_delays_nor_repeats() {
    assert_effects!(stepwise / stepwise_in(), 123, "1 0 2 3 123");
    assert_effects!(staged_twice / staged_twice_in(), 23, "10 11 12");
    assert_effects!(staged_for_nothing / staged_for_nothing_in(), (), "10");
    assert_effects!(partial_twice / partial_twice_in(), 23, "10 1 2");
    let (f, before) = logged(|| staged(10));
    assert_eq!((&*before, logged(|| f(1) + f(2))), ("10", (23, "11 12".to_owned())));
}

#[test]
fn a_fault_comes_between_the_effects_around_it() {
    let (outcome, events) = logged(|| std::panic::catch_unwind(|| fault_between(0)));
    assert!(outcome.is_err());
    assert_eq!(events, "1");
}
