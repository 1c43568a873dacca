//! A call across blocks costs what it costs inside one: in cells, in allocations, and to `#[in_place]`.

use wlt::{List, Meter};

/// Gives the two modules the same code, as one block and as two.
macro_rules! together_and_apart {
    ({ $($library:tt)* } { $($user:tt)* }) => {
        mod together {
            wlt::wl! { #![implicit] $($library)* $($user)* }
        }
        mod library {
            wlt::wl! { #![export] #![implicit] $($library)* }
        }
        mod apart {
            wlt::wl! { #![implicit] use super::library::*; $($user)* }
        }
    };
}

together_and_apart!({
    pub enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    pub struct Tally { sum: int }

    pub fn node<T>(l: Tree<T>, x: T, r: Tree<T>) -> Tree<T> { Tree::Node(l, x, r) }
    pub fn last<T: drop>(_first: T, second: T) -> T { second }
    pub fn map<T>(items: list<T>, change: un fn(T) -> T) -> list<T> {
        match items { [] => [], [x, ..rest] => [change(x), ..map(rest, change)] }
    }
    pub fn compose(f: un fn(int) -> int, g: un fn(int) -> int) -> un fn(int) -> int { |x| g(f(x)) }

    pub fn tally() -> Tally { Tally { sum: 0 } }
    pub fn add(tally: mut Tally, items: hi list<int>) { for n in items { tally.sum += n; } }
    pub fn total(tally: Tally) -> int { tally.sum }
} {
    pub fn grow(depth: int) -> Tree<int> {
        if depth == 0 { Tree::Leaf } else { node(grow(depth - 1), depth, grow(depth - 1)) }
    }

    #[in_place]
    pub fn flip(tree: Tree<int>) -> Tree<int> {
        match tree { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => node(flip(r), x + 1, flip(l)) }
    }

    #[in_place]
    pub fn work(items: list<int>, by: un int) -> (list<int>, int) {
        let items = map(items, |x| compose(|y| y + by, |y| y * by)(x));
        let mut sum = tally();
        if let [_, ..rest] = items { add(sum, rest); }
        (items, total(sum))
    }

    pub fn discard() -> int { len(last(array![0; 10], array![0; 3])) }
});

fn allocations(run: impl FnOnce()) -> u64 {
    allocation_counter::measure(run).count_total
}

#[test]
fn closures_and_hidden_tails_cross_without_allocating() {
    let items = || List::from(vec![1, 2, 3]);
    let (input, mut sum) = (items(), 0);
    assert_eq!(allocations(|| sum = apart::work(input, 2).1), 0);
    assert_eq!((sum, together::work(items(), 2).1), (18, 18));
}

#[test]
fn boxes_are_reused_across_the_call() {
    let (ours, theirs) = (apart::grow(6), together::grow(6));
    let mut flipped = None;
    assert_eq!(allocations(|| flipped = Some(apart::flip(ours))), 0);
    assert_eq!(format!("{:?}", flipped.unwrap()), format!("{:?}", together::flip(theirs)));
    assert_eq!(allocations(|| drop(apart::grow(6))), allocations(|| drop(together::grow(6))));
}

#[test]
fn a_meter_counts_the_same_cells() {
    macro_rules! cost {
        ($module:ident) => {{
            let mut meter = Meter::new();
            let tree = $module::grow_in(3, &mut meter);
            $module::flip_in(tree, &mut meter);
            $module::work_in(List::from(vec![1, 2, 3]), 2, &mut meter);
            $module::discard_in(&mut meter);
            meter.cost()
        }};
    }
    assert_eq!(cost!(apart), cost!(together));
    assert!(cost!(apart).freed > 13);
}
