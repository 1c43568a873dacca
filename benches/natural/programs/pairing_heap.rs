//! Sorting with a pairing heap, whose nodes have a list of children.

use super::{Side, Suite, random};
use std::convert::identity;
use wlt::List;

mod wl {
    wlt::wl! {
        #![implicit]

        enum Heap { Empty, Node(int, list<Heap>) }

        fn meld(a: Heap, b: Heap) -> Heap {
            match (a, b) {
                (Heap::Empty, heap) | (heap, Heap::Empty) => heap,
                (Heap::Node(x, xs), Heap::Node(y, ys)) => {
                    if x <= y {
                        Heap::Node(x, [Heap::Node(y, ys), ..xs])
                    } else {
                        Heap::Node(y, [Heap::Node(x, xs), ..ys])
                    }
                }
            }
        }

        fn meld_pairs(heaps: list<Heap>) -> Heap {
            match heaps {
                [] => Heap::Empty,
                [heap] => heap,
                [a, b, ..rest] => meld(meld(a, b), meld_pairs(rest)),
            }
        }

        fn insert_all(heap: Heap, keys: list<int>) -> Heap {
            match keys {
                [] => heap,
                [key, ..rest] => insert_all(meld(Heap::Node(key, []), heap), rest),
            }
        }

        fn drain(heap: Heap) -> list<int> {
            match heap {
                Heap::Empty => [],
                Heap::Node(least, children) => [least, ..drain(meld_pairs(children))],
            }
        }

        pub fn sort(keys: list<int>) -> list<int> {
            drain(insert_all(Heap::Empty, keys))
        }
    }
}

/// The newest child is last.
struct Node {
    key: i64,
    children: Vec<Node>,
}

fn meld(a: Option<Node>, b: Option<Node>) -> Option<Node> {
    match (a, b) {
        (None, heap) | (heap, None) => heap,
        (Some(a), Some(b)) => {
            let (mut parent, child) = if a.key <= b.key { (a, b) } else { (b, a) };
            parent.children.push(child);
            Some(parent)
        }
    }
}

fn meld_pairs(mut heaps: Vec<Node>) -> Option<Node> {
    match (heaps.pop(), heaps.pop()) {
        (heap, None) => heap,
        (a, b) => meld(meld(a, b), meld_pairs(heaps)),
    }
}

fn sort(keys: Vec<i64>) -> Vec<i64> {
    let mut sorted = Vec::with_capacity(keys.len());
    let mut heap = None;
    for key in keys {
        heap = meld(Some(Node { key, children: Vec::new() }), heap);
    }
    while let Some(Node { key, children }) = heap {
        sorted.push(key);
        heap = meld_pairs(children);
    }
    sorted
}

pub fn run(suite: &mut impl Suite) {
    let keys = || random(3_000, 1 << 30);
    suite.compare(
        "pairing heap",
        Side { input: &|| List::from(keys()), run: wl::sort, numbers: Vec::from },
        Side { input: &keys, run: sort, numbers: identity },
    );
}
