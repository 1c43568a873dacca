//! Values a million deep, on a thread with a small stack.

use crate::thread::{in_constant_stack, on_small_stack};
use wlt::{Boxed, List, with_stack_limit, wl};

const DEPTH: i64 = 1_000_000;

wl! {
    #[derive(Clone, PartialEq, PartialOrd)]
    enum Tree { Leaf, Node(Tree, int, Tree) }
    #[derive(PartialEq)]
    un enum Shared { End, More(Shared, int) }
    struct Rose(list<Rose>);
    struct Link { next: Option<Link> }
    enum Even { Zero, Next(Odd) }
    enum Odd { Next(Even) }
    enum Later { Now, After(fn() -> Later) }

    fn rightwards(n: un int) -> Tree { if n == 0 { Tree::Leaf } else { Tree::Node(Tree::Leaf, id(n), rightwards(n - 1)) } }
    fn zigzag(n: un int) -> Tree {
        if n == 0 {
            Tree::Leaf
        } else if n % 2 == 0 {
            Tree::Node(Tree::Leaf, 0, zigzag(n - 1))
        } else {
            Tree::Node(zigzag(n - 1), 0, Tree::Leaf)
        }
    }
    fn append(t: Tree, x: int) -> Tree {
        match t { Tree::Leaf => Tree::Node(Tree::Leaf, x, Tree::Leaf), Tree::Node(l, y, r) => Tree::Node(l, y, append(r, x)) }
    }
    fn rightmost(t: hi Tree, last: int) -> int {
        match t { Tree::Leaf => last, Tree::Node(_, x, r) => { drop(last); rightmost(r, id(x)) } }
    }
    fn size(t: hi Tree) -> int { match t { Tree::Leaf => 0, Tree::Node(l, _, r) => size(l) + 1 + size(r) } }
    fn free(t: Tree) { drop(t); }

    fn shared(n: un int) -> un Shared { if n == 0 { Shared::End } else { Shared::More(shared(n - 1), n) } }
    fn links(n: un int) -> Link { if n == 0 { Link { next: None } } else { Link { next: Some(links(n - 1)) } } }
    fn link_count(link: hi Link, n: int) -> int { match link.next { None => n, Some(next) => link_count(next, n + 1) } }
    fn even(n: un int) -> Even { if n == 0 { Even::Zero } else { Even::Next(odd(n - 1)) } }
    fn odd(n: un int) -> Odd { Odd::Next(even(n - 1)) }
    fn even_count(e: hi Even, n: int) -> int { match e { Even::Zero => n, Even::Next(Odd::Next(e)) => even_count(e, n + 2) } }
    fn postpone(n: un int, later: Later) -> Later { if n == 0 { later } else { postpone(n - 1, Later::After(|| later)) } }
}

fn leftwards(depth: i64) -> Tree {
    (0..depth).fold(Tree::Leaf, |below, _| Tree::Node(Boxed::new(below), 0, Boxed::new(Tree::Leaf)))
}

/// Everything that `run` allocates is freed again.
fn frees_all(run: impl FnOnce()) {
    let allocated = allocation_counter::measure(run);
    assert!(allocated.count_total >= DEPTH as u64 / 2);
    assert_eq!(allocated.bytes_current, 0);
}

#[test]
fn a_degenerate_tree_is_dropped_whichever_way_it_leans() {
    on_small_stack(|| {
        frees_all(|| drop(leftwards(DEPTH)));
        frees_all(|| free(rightwards(DEPTH)));
        frees_all(|| drop(zigzag(DEPTH)));
    });
}

#[test]
fn every_kind_of_recursive_type_is_dropped() {
    on_small_stack(|| {
        frees_all(|| drop(shared(DEPTH)));
        frees_all(|| drop((0..DEPTH).fold(Rose(List::new()), |below, _| Rose([below].into()))));
        frees_all(|| assert_eq!(link_count(&links(DEPTH), 0), DEPTH));
        frees_all(|| assert_eq!(even_count(&even(DEPTH), 0), DEPTH));
        frees_all(|| drop(postpone(DEPTH, Later::Now)));
    });
}

#[test]
fn a_deep_tree_is_cloned_compared_and_printed() {
    on_small_stack(|| {
        let tree = leftwards(DEPTH);
        assert!(tree == tree.clone());
        assert!(tree > leftwards(DEPTH - 1));
        assert_eq!(format!("{tree:?}").len(), "Node(, 0, Leaf)".len() * DEPTH as usize + "Leaf".len());
    });
}

#[test]
fn a_deep_shared_value_is_compared_and_printed() {
    on_small_stack(|| {
        let value = shared(DEPTH);
        assert!(value == shared(DEPTH));
        assert!(format!("{value:?}").ends_with(&format!("{DEPTH})")));
    });
}

#[test]
fn other_recursion_grows_the_stack() {
    on_small_stack(|| assert_eq!(size(&leftwards(DEPTH)), DEPTH));
}

#[test]
fn a_last_call_under_a_constructor_runs_in_constant_stack() {
    in_constant_stack(|| assert_eq!(rightmost(&append(rightwards(DEPTH), -1), 0), -1));
}

#[test]
fn so_does_one_that_only_constants_follow() {
    in_constant_stack(|| assert!(matches!(zigzag(DEPTH), Tree::Node(..))));
    in_constant_stack(|| assert!(matches!(shared(DEPTH), Shared::More(_, DEPTH))));
}

#[test]
fn so_does_one_under_an_option() {
    in_constant_stack(|| assert_eq!(link_count(&links(DEPTH), 0), DEPTH));
}

#[test]
#[should_panic = "recursion too deep"]
fn the_limit_of_those_tests_stops_other_recursion() {
    with_stack_limit(0, || size(&leftwards(DEPTH)));
}
