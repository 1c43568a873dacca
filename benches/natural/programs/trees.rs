//! Building a tree, reading it and freeing it, all within the time.

use super::{Side, Suite, one};

mod wl {
    wlt::wl! {
        enum Tree { Leaf, Node(Tree, un int, Tree) }

        fn build(from: un int, to: un int) -> Tree {
            if from >= to {
                Tree::Leaf
            } else {
                let middle = (from + to) / 2;
                Tree::Node(build(from, middle), middle, build(middle + 1, to))
            }
        }

        fn sum(tree: hi Tree) -> int {
            match tree {
                Tree::Leaf => 0,
                Tree::Node(left, n, right) => sum(left) + n + sum(right),
            }
        }

        pub fn build_and_free(size: un int) -> int {
            let tree = build(0, size);
            let total = sum(tree);
            drop(tree);
            total
        }
    }
}

type Tree = Option<Box<Node>>;

struct Node {
    left: Tree,
    n: i64,
    right: Tree,
}

fn build(from: i64, to: i64) -> Tree {
    if from >= to {
        return None;
    }
    let middle = (from + to) / 2;
    Some(Box::new(Node { left: build(from, middle), n: middle, right: build(middle + 1, to) }))
}

fn sum(tree: &Tree) -> i64 {
    tree.as_ref().map_or(0, |node| sum(&node.left) + node.n + sum(&node.right))
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "tree: build and free",
        Side { input: &|| 40_000, run: wl::build_and_free, numbers: one },
        Side { input: &|| 40_000, run: |size| sum(&build(0, size)), numbers: one },
    );
}
