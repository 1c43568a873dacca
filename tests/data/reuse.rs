//! Reuse and `#[in_place]`, confirmed by counting allocations.

use wlt::{List, wl};

/// The result, once it is known to have taken this many allocations.
#[track_caller]
pub fn allocating<T>(count: u64, run: impl FnOnce() -> T) -> T {
    let mut result = None;
    assert_eq!(allocation_counter::measure(|| result = Some(run())).count_total, count, "allocations");
    result.unwrap()
}

wl! {
    enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }

    fn between(lo: un int, hi: un int) -> Tree<int> {
        let middle: un int = (lo + hi) / 2;
        if lo < hi { Tree::Node(between(lo, middle), id(middle), between(middle + 1, hi)) } else { Tree::Leaf }
    }
    fn items<T>(t: Tree<T>, after: list<T>) -> list<T> {
        match t { Tree::Leaf => after, Tree::Node(l, x, r) => items(l, [x, ..items(r, after)]) }
    }
    fn negate(t: Tree<int>) -> Tree<int> {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(negate(l), -x, negate(r)) }
    }

    #[in_place]
    fn mirror<T>(t: Tree<T>) -> Tree<T> {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(mirror(r), x, mirror(l)) }
    }
    #[in_place]
    fn map<T>(t: Tree<T>, f: un fn(T) -> T) -> Tree<T> {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(map(l, f), f(x), map(r, f)) }
    }
    #[in_place]
    fn shift(t: Tree<int>, by: hi array) -> Tree<int> { negate(map(t, |x| x + by[0])) }
    #[in_place]
    fn number(t: Tree<int>, next: un int) -> (Tree<int>, un int) {
        match t {
            Tree::Leaf => (Tree::Leaf, next),
            Tree::Node(l, x, r) => {
                drop(x);
                let (l, own) = number(l, next);
                let (r, next) = number(r, own + 1);
                (Tree::Node(l, id(own), r), next)
            }
        }
    }
}

fn listed(tree: Tree<i64>) -> Vec<i64> {
    items(tree, List::new()).into()
}

#[test]
fn a_node_taken_apart_is_reused_without_any_promise() {
    let tree = between(0, 100);
    assert!(listed(allocating(0, || negate(tree))).into_iter().eq((0..100).map(|x| -x)));
}

#[test]
fn an_insertion_allocates_only_the_new_node() {
    wl! {
        enum Set { Leaf, Node(Set, int, Set) }
        fn insert(set: Set, key: un int) -> Set {
            match set {
                Set::Leaf => Set::Node(Set::Leaf, id(key), Set::Leaf),
                Set::Node(l, x, r) => {
                    if key < x { Set::Node(insert(l, key), x, r) }
                    else if key > x { Set::Node(l, x, insert(r, key)) }
                    else { Set::Node(l, x, r) }
                }
            }
        }
        fn size(set: hi Set) -> int { match set { Set::Leaf => 0, Set::Node(l, _, r) => size(l) + 1 + size(r) } }
    }
    let keys = || (0..101).map(|key| key * 37 % 101);
    // The root is held directly, so it has no box.
    let set = allocating(100, || keys().fold(Set::Leaf, insert));
    assert_eq!(size(&allocating(0, || keys().fold(set, insert))), 101);
}

#[test]
fn trees_in_place() {
    let tree = between(0, 100);
    assert!(listed(allocating(0, || shift(mirror(tree), &[1]))).into_iter().eq(-100..0));
    let tree = between(0, 100);
    assert!(listed(allocating(0, || number(tree, 5).0)).into_iter().eq(5..105));
}

#[test]
fn rotations_in_place() {
    wl! {
        enum Tree { Leaf, Node(Tree, int, Tree) }
        fn comb(n: un int) -> Tree { if n == 0 { Tree::Leaf } else { Tree::Node(comb(n - 1), id(n), Tree::Leaf) } }
        fn spine(t: hi Tree) -> list<int> { match t { Tree::Leaf => [], Tree::Node(_, x, r) => [id(x), ..spine(r)] } }

        #[in_place]
        fn flatten(t: Tree) -> Tree {
            match t {
                Tree::Leaf => Tree::Leaf,
                Tree::Node(Tree::Leaf, x, r) => Tree::Node(Tree::Leaf, x, flatten(r)),
                Tree::Node(Tree::Node(a, x, b), y, c) => flatten(Tree::Node(a, x, Tree::Node(b, y, c))),
            }
        }
    }
    let tree = comb(50);
    assert!(spine(&allocating(0, || flatten(tree))).into_iter().eq(1..=50));
}

#[test]
fn linked_lists_in_place() {
    wl! {
        enum Chain { End, Link(int, Chain) }
        fn down(n: un int) -> Chain { if n == 0 { Chain::End } else { Chain::Link(id(n), down(n - 1)) } }
        fn listed(c: Chain) -> list<int> { match c { Chain::End => [], Chain::Link(x, rest) => [x, ..listed(rest)] } }

        #[in_place]
        fn reverse(c: Chain, onto: Chain) -> Chain {
            match c { Chain::End => onto, Chain::Link(x, rest) => reverse(rest, Chain::Link(x, onto)) }
        }
        #[in_place]
        fn swap_pairs(c: Chain) -> Chain {
            match c { Chain::Link(x, Chain::Link(y, rest)) => Chain::Link(y, Chain::Link(x, swap_pairs(rest))), short => short }
        }
        #[in_place]
        fn without(c: Chain, n: un int) -> Chain {
            match c {
                Chain::End => Chain::End,
                Chain::Link(x, rest) => if x == n { drop(x); without(rest, n) } else { Chain::Link(x, without(rest, n)) },
            }
        }
    }
    let chain = down(6);
    assert_eq!(listed(allocating(0, || swap_pairs(without(reverse(chain, Chain::End), 3)))), [2, 1, 5, 4, 6]);
}

#[test]
fn one_variant_reuses_the_node_of_another() {
    wl! {
        enum Term { Number(int), Add(Term, Term), Mul(Term, Term) }
        fn sample() -> Term { Term::Add(Term::Number(2), Term::Mul(Term::Number(3), Term::Number(4))) }
        fn value(t: hi Term) -> int {
            match t { Term::Number(n) => id(n), Term::Add(a, b) => value(a) + value(b), Term::Mul(a, b) => value(a) * value(b) }
        }
        #[in_place]
        fn dual(t: Term) -> Term {
            match t { Term::Add(a, b) => Term::Mul(dual(a), dual(b)), Term::Mul(a, b) => Term::Add(dual(a), dual(b)), n => n }
        }
    }
    let term = sample();
    assert_eq!(value(&allocating(0, || dual(term))), 14);
}

#[test]
fn lists_arrays_and_flat_types_in_place() {
    wl! {
        struct Counts { seen: array, largest: Option<int> }
        #[in_place]
        fn halve_even(xs: list<int>) -> list<int> {
            match xs { [] => [], [x, ..rest] => if x % 2 == 0 { [x / 2, ..halve_even(rest)] } else { drop(x); halve_even(rest) } }
        }
        #[in_place]
        fn swap_front(xs: list<int>) -> list<int> { match xs { [x, y, ..rest] => [y, x, ..rest], short => short } }
        #[in_place]
        fn tally(xs: hi list<int>, counts: Counts) -> Counts {
            match xs {
                [] => counts,
                [x, ..rest] => {
                    let Counts { seen, largest } = counts;
                    let before = seen[x];
                    let largest = match largest { None => id(x), Some(y) => max(x, y) };
                    tally(rest, Counts { seen: seen[x <- before + 1], largest: Some(largest) })
                }
            }
        }
    }
    let (xs, seen) = (List::from([4, 1, 0, 4, 3, 2]), vec![0; 3]);
    let xs = allocating(0, || swap_front(halve_even(xs)));
    let counts = allocating(0, || tally(&xs, Counts { seen, largest: None }));
    assert_eq!((xs, counts.seen, counts.largest), ([0, 2, 2, 1].into(), vec![1, 1, 2], Some(2)));
}

#[test]
fn the_promise_leaves_out_function_arguments_and_extern_operators() {
    wl! {
        extern { fn zeros(n: int) -> array = |n| vec![0; n as usize]; }
        #[in_place]
        fn both(make: fn() -> array) -> (array, array) { (make(), zeros(2)) }
    }
    assert_eq!(allocating(2, || both(|| vec![1])), (vec![1], vec![0, 0]));
}

#[test]
fn a_closure_goes_round_a_cycle_in_place() {
    wl! {
        #[in_place]
        fn ping(n: un int, done: fn(bool) -> int) -> int { if n == 0 { done(true) } else { pong(n - 1, done) } }
        fn pong(n: un int, done: fn(bool) -> int) -> int { if n == 0 { done(false) } else { ping(n - 1, done) } }
    }
    let answers = [10, 20];
    assert_eq!(allocating(0, || ping(5, move |is_even| answers[usize::from(is_even)])), 10);
}

#[test]
fn a_map_that_reads_its_rest_stays_in_place() {
    wl! {
        extern { fn length(xs: hi list<int>) -> usize = List::len; }
        fn size(xs: hi list<int>) -> usize { length(xs) }
        fn first(xs: hi list<int>) -> int { match xs { [] => 0, [x, .._] => id(x) } }
        #[in_place]
        fn gaps(xs: list<int>) -> list<int> { match xs { [] => [], [x, ..rest] => [first(rest) - x, ..gaps(rest)] } }
        fn sizes(xs: list<int>) -> list<int> { match xs { [] => [], [x, ..rest] => [size(rest) as int + x, ..sizes(rest)] } }
    }
    let xs = List::from([1, 4, 9]);
    assert_eq!(allocating(0, || gaps(xs)), [3, 5, -9]);
    assert_eq!(sizes(List::from([0, 0, 0])), [2, 1, 0]);
}

#[test]
fn a_node_is_reused_inside_a_branch_that_goes_on() {
    wl! {
        enum Pile { Empty, On(int, Pile) }
        #[in_place]
        fn deal(from: Pile, to: Pile) -> (Pile, Pile) {
            match from {
                Pile::Empty => (Pile::Empty, to),
                Pile::On(card, from) => { let to = if card > 0 { Pile::On(card, to) } else { drop(card); to }; (from, to) }
            }
        }
    }
    let from = Pile::On(1, Pile::Empty.into());
    assert!(matches!(allocating(0, || deal(from, Pile::Empty)), (Pile::Empty, Pile::On(1, _))));
}
