//! When an operator panics, each live value is dropped exactly once. Every program here is run once
//! for each of its operator calls, with that call panicking.

use crate::log::{failing_at, logged, wl_logged};
use wlt::Meter;

wl_logged! {
    enum Tree { Leaf, Node(Tree, Res, Tree) }
    enum Stack { Bottom, On(Res, Stack) }

    fn reopen(res: Res) -> Res { open(close(res) + 100) }

    fn tuples() -> int {
        let (a, (b, c)) = (open(1), (open(2), Some(open(3))));
        let n = peek(a) + peek(b);
        match (reopen(b), c) {
            (b, Some(c)) => n + close(c) + close(a) + close(b),
            (b, None) => n + close(a) + close(b),
        }
    }

    fn rotate(n: un int, a: Res, b: Res) -> int { if n == 0 { close(a) + close(b) } else { turn(reopen(b), a, say(n - 1)) } }
    fn turn(a: Res, b: Res, n: un int) -> int { rotate(say(n), a, b) }
    fn loops() -> int { rotate(3, open(1), open(2)) }

    fn opened(n: un int) -> list<Res> { if n == 0 { [] } else { [open(n), ..opened(n - 1)] } }
    fn map<A, B>(xs: list<A>, f: un fn(A) -> B) -> list<B> {
        match xs { [] => [], [x, ..rest] => [f(x), ..map(rest, f)] }
    }
    fn reopened(xs: list<Res>) -> list<Res> { match xs { [] => [], [x, ..rest] => [reopen(x), ..reopened(rest)] } }
    fn odd(xs: list<Res>) -> list<Res> {
        match xs {
            [] => [],
            [x, ..rest] => if peek(x) % 2 == 1 { [x, ..odd(rest)] } else { drop(close(x)); odd(rest) },
        }
    }
    fn lists() -> list<int> { map(odd(reopened(map(opened(4), reopen))), |x| close(x)) }

    fn grow(n: un int, label: un int) -> Tree {
        if n == 0 { Tree::Leaf } else { Tree::Node(grow(n - 1, 2 * label), open(label), grow(n - 1, 2 * label + 1)) }
    }
    fn mirror(t: Tree) -> Tree {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(mirror(r), reopen(x), mirror(l)) }
    }
    fn stack(t: Tree, below: Stack) -> Stack {
        match t { Tree::Leaf => below, Tree::Node(l, x, r) => Stack::On(x, stack(l, stack(r, below))) }
    }
    fn unstack(s: Stack) -> int { match s { Stack::Bottom => 0, Stack::On(x, rest) => close(x) + unstack(rest) } }
    fn trees() -> int { unstack(stack(mirror(grow(3, 1)), Stack::Bottom)) }

    fn later(res: Res) -> fn(int) -> int { |n| n + close(res) }
    fn run_all(tasks: list<fn(int) -> int>) -> int { match tasks { [] => 0, [task, ..rest] => task(run_all(rest)) } }
    fn closures() -> int {
        let (a, b) = (open(1), open(2));
        let first = later(open(3));
        let read = run_all([|n| n + peek(a), |n| n + peek(b) + peek(a)]);
        run_all([|n| first(n) + close(a), later(b), |n| say(n + read)])
    }

    fn out_of_bounds(a: array) -> (int, array, Res) {
        let res = open(1);
        (a[9], a, res)
    }
}

/// The resources that the events with one of these signs name.
fn named<'a>(events: &'a str, signs: &[char]) -> Vec<&'a str> {
    let mut names: Vec<_> = events.split(' ').filter_map(|event| event.strip_prefix(signs)).collect();
    names.sort_unstable();
    names
}

#[track_caller]
fn assert_unwinds<T>(plain: fn() -> T, metered: fn(&mut Meter) -> T) {
    let runs: [&dyn Fn(); 2] = [&|| drop(plain()), &|| drop(metered(&mut Meter::new()))];
    for run in runs {
        let ((), whole) = logged(run);
        assert_eq!(named(&whole, &['+']), named(&whole, &['-']), "{whole}");
        for position in 0..whole.split(' ').count() {
            let events = failing_at(position, run).expect("the panic reaches the caller");
            assert_eq!(named(&events, &['+']), named(&events, &['-', '!']), "{events}");
            assert!(events.split_whitespace().skip(position).all(|event| event.starts_with('!')), "{events}");
        }
    }
}

#[test]
fn in_variables_and_unfinished_tuples() {
    assert_unwinds(tuples, tuples_in);
}

#[test]
fn in_tail_calls() {
    assert_unwinds(loops, loops_in);
}

#[test]
fn in_lists_that_are_half_rewritten() {
    assert_unwinds(lists, lists_in);
}

#[test]
fn in_trees_that_are_half_rebuilt() {
    assert_unwinds(trees, trees_in);
}

#[test]
fn in_closures_that_own_or_read() {
    assert_unwinds(closures, closures_in);
}

#[test]
fn a_built_in_fault_drops_and_does_not_consume() {
    let (outcome, events) = logged(|| std::panic::catch_unwind(|| out_of_bounds(vec![0])));
    assert!(outcome.is_err());
    assert_eq!(events, "+1 !1");
}
