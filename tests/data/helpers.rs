//! Reuse across helpers that are written as in a textbook, and the layout of leaves.

use crate::reuse::allocating;
use wlt::wl;

/// 0 to 100, shuffled.
fn keys() -> impl Iterator<Item = i64> {
    (0..101).map(|key| key * 37 % 101)
}

#[test]
fn an_avl_tree_allocates_once_for_each_key() {
    wl! {
        enum Avl { Tip, Bin(un int, Avl, un int, Avl) }
        fn height(t: hi Avl) -> un int { match t { Avl::Tip => 0, Avl::Bin(h, _, _, _) => h } }
        fn lean(t: hi Avl) -> int { match t { Avl::Tip => 0, Avl::Bin(_, l, _, r) => height(r) - height(l) } }
        fn node(l: Avl, x: un int, r: Avl) -> Avl { Avl::Bin(1 + max(height(l), height(r)), l, x, r) }
        fn left(t: Avl) -> Avl { match t { Avl::Bin(_, a, x, Avl::Bin(_, b, y, c)) => node(node(a, x, b), y, c), t => t } }
        fn right(t: Avl) -> Avl { match t { Avl::Bin(_, Avl::Bin(_, a, x, b), y, c) => node(a, x, node(b, y, c)), t => t } }
        fn balance(l: Avl, x: un int, r: Avl) -> Avl {
            if height(l) > height(r) + 1 { right(node(if lean(l) > 0 { left(l) } else { l }, x, r)) }
            else if height(r) > height(l) + 1 { left(node(l, x, if lean(r) < 0 { right(r) } else { r })) }
            else { node(l, x, r) }
        }
        fn add(t: Avl, key: un int) -> Avl {
            match t {
                Avl::Tip => node(Avl::Tip, key, Avl::Tip),
                Avl::Bin(_, l, x, r) => if key < x { balance(add(l, key), x, r) } else { balance(l, x, add(r, key)) },
            }
        }
    }
    // The root has no box.
    assert!(height(&allocating(100, || keys().fold(Avl::Tip, add))) <= 9);
    assert_eq!(height(&allocating(126, || (0..127).fold(Avl::Tip, add))), 7);
}

#[test]
fn a_red_black_tree_allocates_once_for_each_key() {
    wl! {
        un enum Color { Red, Black }
        enum Set { E, T(un Color, Set, un int, Set) }
        fn balance(color: un Color, l: Set, key: un int, r: Set) -> Set {
            match (color, l, key, r) {
                (Color::Black, Set::T(Color::Red, Set::T(Color::Red, a, x, b), y, c), z, d)
                | (Color::Black, Set::T(Color::Red, a, x, Set::T(Color::Red, b, y, c)), z, d)
                | (Color::Black, a, x, Set::T(Color::Red, Set::T(Color::Red, b, y, c), z, d))
                | (Color::Black, a, x, Set::T(Color::Red, b, y, Set::T(Color::Red, c, z, d))) => {
                    Set::T(Color::Red, Set::T(Color::Black, a, x, b), y, Set::T(Color::Black, c, z, d))
                }
                (color, a, x, b) => Set::T(color, a, x, b),
            }
        }
        fn down(set: Set, key: un int) -> Set {
            match set {
                Set::E => Set::T(Color::Red, Set::E, key, Set::E),
                Set::T(c, l, x, r) => if key < x { balance(c, down(l, key), x, r) } else { balance(c, l, x, down(r, key)) },
            }
        }
        fn insert(set: Set, key: un int) -> Set {
            match down(set, key) { Set::T(_, l, x, r) => Set::T(Color::Black, l, x, r), Set::E => Set::E }
        }
        fn items(set: hi Set, after: list<un int>) -> list<un int> {
            match set { Set::E => after, Set::T(_, l, x, r) => items(l, [x, ..items(r, after)]) }
        }
    }
    let set = allocating(100, || keys().fold(Set::E, insert));
    assert!(items(&set, wlt::List::new()).into_iter().eq(0..101));
}

#[test]
fn leftist_heaps_with_boxed_leaves_merge_in_place() {
    wl! {
        #[boxed_leaves]
        enum Heap { Empty, Node(un int, un int, Heap, Heap) }
        fn rank(h: hi Heap) -> un int { match h { Heap::Empty => 0, Heap::Node(rank, _, _, _) => rank } }
        fn make(x: un int, a: Heap, b: Heap) -> Heap {
            if rank(a) >= rank(b) { Heap::Node(rank(b) + 1, x, a, b) } else { Heap::Node(rank(a) + 1, x, b, a) }
        }
        fn single(x: un int) -> Heap { make(x, Heap::Empty, Heap::Empty) }
        #[in_place]
        fn merge(one: Heap, other: Heap) -> Heap {
            match (one, other) {
                (Heap::Empty, h) | (h, Heap::Empty) => h,
                (Heap::Node(m, x, a, b), Heap::Node(n, y, c, d)) => {
                    if x <= y { make(x, a, merge(b, Heap::Node(n, y, c, d))) } else { make(y, c, merge(Heap::Node(m, x, a, b), d)) }
                }
            }
        }
        fn sorted(h: Heap) -> list<un int> { match h { Heap::Empty => [], Heap::Node(_, x, a, b) => [x, ..sorted(merge(a, b))] } }
    }
    allocating(2, || single(0));
    let singles: Vec<_> = keys().map(single).collect();
    assert!(sorted(allocating(0, || singles.into_iter().fold(Heap::Empty, merge))).into_iter().eq(0..101));
}

#[test]
fn a_helper_that_may_build_no_node_gets_the_boxes_that_are_left_over() {
    wl! {
        enum Chain { End, Link(un int, Chain) }
        fn down(n: un int) -> Chain { if n == 0 { Chain::End } else { Chain::Link(n, down(n - 1)) } }
        fn listed(c: Chain) -> list<un int> { match c { Chain::End => [], Chain::Link(x, rest) => [x, ..listed(rest)] } }
        fn cons_if(keep: bool, x: un int, rest: Chain) -> Chain { if keep { Chain::Link(x, rest) } else { rest } }
        #[in_place]
        fn thin(c: Chain) -> Chain {
            match c { Chain::Link(x, Chain::Link(y, rest)) => cons_if(x > 2, x, cons_if(y > 3, y, thin(rest))), short => short }
        }
    }
    let chain = down(6);
    assert_eq!(listed(allocating(0, || thin(chain))), [6, 5, 4]);
}

#[test]
fn boxed_leaves_does_nothing_to_what_is_no_tree() {
    wl! {
        #[boxed_leaves]
        struct Pair(int, int);
        #[boxed_leaves]
        fn sum(Pair(a, b): Pair) -> int { a + b }
    }
    assert_eq!(allocating(0, || sum(Pair(1, 2))), 3);
}
