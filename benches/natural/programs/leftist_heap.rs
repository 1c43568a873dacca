//! Heapsort with a leftist heap, whose helper takes a node's fields.

use super::{Side, Suite, random};
use std::convert::identity;
use std::mem::swap;

mod wl {
    wlt::wl! {
        /// A node holds its rank, its key and two heaps.
        enum Heap { Empty, Node(un int, un int, Heap, Heap) }

        fn rank(heap: hi Heap) -> un int {
            match heap { Heap::Empty => 0, Heap::Node(rank, _, _, _) => rank }
        }

        fn make(key: un int, a: Heap, b: Heap) -> Heap {
            let (rank_a, rank_b) = (rank(a), rank(b));
            if rank_a >= rank_b { Heap::Node(rank_b + 1, key, a, b) } else { Heap::Node(rank_a + 1, key, b, a) }
        }

        fn merge(a: Heap, b: Heap) -> Heap {
            match (a, b) {
                (Heap::Empty, b) => b,
                (a, Heap::Empty) => a,
                (Heap::Node(rank_a, x, left_a, right_a), Heap::Node(rank_b, y, left_b, right_b)) => {
                    if x <= y {
                        make(x, left_a, merge(right_a, Heap::Node(rank_b, y, left_b, right_b)))
                    } else {
                        make(y, left_b, merge(right_b, Heap::Node(rank_a, x, left_a, right_a)))
                    }
                }
            }
        }

        fn insert_all(heap: Heap, keys: list<un int>) -> Heap {
            match keys {
                [] => heap,
                [key, ..rest] => insert_all(merge(heap, Heap::Node(1, key, Heap::Empty, Heap::Empty)), rest),
            }
        }

        fn drain(heap: Heap) -> list<un int> {
            match heap {
                Heap::Empty => [],
                Heap::Node(_, key, left, right) => [key, ..drain(merge(left, right))],
            }
        }

        pub fn sort(keys: list<un int>) -> list<un int> { drain(insert_all(Heap::Empty, keys)) }
    }
}

type Heap = Option<Box<Node>>;

struct Node {
    rank: i64,
    key: i64,
    left: Heap,
    right: Heap,
}

fn rank(heap: &Heap) -> i64 {
    heap.as_ref().map_or(0, |node| node.rank)
}

fn merge(a: Heap, b: Heap) -> Heap {
    match (a, b) {
        (None, heap) | (heap, None) => heap,
        (Some(a), Some(b)) => {
            let (mut top, other) = if a.key <= b.key { (a, b) } else { (b, a) };
            top.right = merge(top.right.take(), Some(other));
            if rank(&top.left) < rank(&top.right) {
                swap(&mut top.left, &mut top.right);
            }
            top.rank = rank(&top.right) + 1;
            Some(top)
        }
    }
}

fn sort(keys: Vec<i64>) -> Vec<i64> {
    let mut heap = None;
    for key in keys {
        heap = merge(heap, Some(Box::new(Node { rank: 1, key, left: None, right: None })));
    }
    let mut sorted = Vec::new();
    while let Some(node) = heap {
        sorted.push(node.key);
        heap = merge(node.left, node.right);
    }
    sorted
}

pub fn run(suite: &mut impl Suite) {
    let keys = || random(6_000, 1 << 30);
    suite.compare(
        "leftist heap",
        Side { input: &|| keys().into(), run: wl::sort, numbers: Vec::from },
        Side { input: &keys, run: sort, numbers: identity },
    );
}
