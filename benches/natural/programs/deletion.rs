//! A search tree as a set: each key is deleted if it is there, and inserted if it is not.

use super::{Side, Suite, random};
use std::cmp::Ordering;

mod wl {
    wlt::wl! {
        #![implicit]

        enum Tree { Leaf, Node(Tree, int, Tree) }

        fn contains(tree: hi Tree, key: int) -> bool {
            match tree {
                Tree::Leaf => false,
                Tree::Node(left, x, right) => {
                    if key < x { contains(left, key) } else if key > x { contains(right, key) } else { true }
                }
            }
        }

        fn insert(tree: Tree, key: int) -> Tree {
            match tree {
                Tree::Leaf => Tree::Node(Tree::Leaf, key, Tree::Leaf),
                Tree::Node(left, x, right) if key < x => Tree::Node(insert(left, key), x, right),
                Tree::Node(left, x, right) => Tree::Node(left, x, insert(right, key)),
            }
        }

        fn take_least(tree: Tree) -> Option<(int, Tree)> {
            match tree {
                Tree::Leaf => None,
                Tree::Node(left, x, right) => match take_least(left) {
                    None => Some((x, right)),
                    Some((least, left)) => Some((least, Tree::Node(left, x, right))),
                },
            }
        }

        fn delete(tree: Tree, key: int) -> Tree {
            match tree {
                Tree::Leaf => Tree::Leaf,
                Tree::Node(left, x, right) if key < x => Tree::Node(delete(left, key), x, right),
                Tree::Node(left, x, right) if key > x => Tree::Node(left, x, delete(right, key)),
                Tree::Node(left, _, right) => match take_least(right) {
                    None => left,
                    Some((next, right)) => Tree::Node(left, next, right),
                },
            }
        }

        fn in_order(tree: Tree, later: list<int>) -> list<int> {
            match tree {
                Tree::Leaf => later,
                Tree::Node(left, x, right) => in_order(left, [x, ..in_order(right, later)]),
            }
        }

        pub fn toggle_all(keys: hi array) -> list<int> {
            let mut tree = Tree::Leaf;
            for key in keys {
                tree = if contains(tree, key) { delete(tree, key) } else { insert(tree, key) };
            }
            in_order(tree, [])
        }
    }
}

type Tree = Option<Box<Node>>;

struct Node {
    left: Tree,
    key: i64,
    right: Tree,
}

fn contains(tree: &Tree, key: i64) -> bool {
    let Some(node) = tree else { return false };
    match key.cmp(&node.key) {
        Ordering::Less => contains(&node.left, key),
        Ordering::Greater => contains(&node.right, key),
        Ordering::Equal => true,
    }
}

fn insert(tree: &mut Tree, key: i64) {
    match tree {
        None => *tree = Some(Box::new(Node { left: None, key, right: None })),
        Some(node) if key < node.key => insert(&mut node.left, key),
        Some(node) => insert(&mut node.right, key),
    }
}

fn take_least(tree: &mut Tree) -> Option<i64> {
    let node = tree.as_mut()?;
    if node.left.is_some() {
        return take_least(&mut node.left);
    }
    let least = node.key;
    *tree = node.right.take();
    Some(least)
}

fn delete(tree: &mut Tree, key: i64) {
    let Some(node) = tree else { return };
    match key.cmp(&node.key) {
        Ordering::Less => delete(&mut node.left, key),
        Ordering::Greater => delete(&mut node.right, key),
        Ordering::Equal => match take_least(&mut node.right) {
            None => *tree = node.left.take(),
            Some(next) => node.key = next,
        },
    }
}

fn in_order(tree: Tree, keys: &mut Vec<i64>) {
    if let Some(node) = tree {
        in_order(node.left, keys);
        keys.push(node.key);
        in_order(node.right, keys);
    }
}

fn toggle_all(keys: &[i64]) -> Vec<i64> {
    let mut tree = None;
    for &key in keys {
        if contains(&tree, key) { delete(&mut tree, key) } else { insert(&mut tree, key) }
    }
    let mut left = Vec::new();
    in_order(tree, &mut left);
    left
}

pub fn run(suite: &mut impl Suite) {
    let keys = || random(8_000, 2_000);
    suite.compare(
        "search tree: delete",
        Side { input: &keys, run: |keys| (wl::toggle_all(&keys), keys), numbers: |(left, _)| left.into() },
        Side { input: &keys, run: |keys| (toggle_all(&keys), keys), numbers: |(left, _)| left },
    );
}
