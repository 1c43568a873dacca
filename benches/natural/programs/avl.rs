//! A map as an AVL tree, with helpers that take a node's fields: insertions, and searches of the hidden tree.

use super::{Side, Suite, first, random};
use std::cmp::Ordering;

mod wl {
    wlt::wl! {
        #![implicit]

        /// A node holds its left subtree, key, value, right subtree and height.
        pub enum Map { Empty, Node(Map, int, int, Map, int) }

        fn height(map: hi Map) -> int {
            match map { Map::Empty => 0, Map::Node(_, _, _, _, h) => h }
        }

        fn node(left: Map, key: int, value: int, right: Map) -> Map {
            let h = 1 + max(height(left), height(right));
            Map::Node(left, key, value, right, h)
        }

        fn rotate_right(left: Map, key: int, value: int, right: Map) -> Map {
            match left {
                Map::Node(a, k, v, b, _) => node(a, k, v, node(b, key, value, right)),
                Map::Empty => unreachable!(),
            }
        }

        fn rotate_left(left: Map, key: int, value: int, right: Map) -> Map {
            match right {
                Map::Node(a, k, v, b, _) => node(node(left, key, value, a), k, v, b),
                Map::Empty => unreachable!(),
            }
        }

        fn balance(left: Map, key: int, value: int, right: Map) -> Map {
            let lean = height(left) - height(right);
            if lean > 1 {
                let Map::Node(a, k, v, b, h) = left else { unreachable!() };
                let left = if height(a) < height(b) { rotate_left(a, k, v, b) } else { Map::Node(a, k, v, b, h) };
                rotate_right(left, key, value, right)
            } else if lean < -1 {
                let Map::Node(a, k, v, b, h) = right else { unreachable!() };
                let right = if height(b) < height(a) { rotate_right(a, k, v, b) } else { Map::Node(a, k, v, b, h) };
                rotate_left(left, key, value, right)
            } else {
                node(left, key, value, right)
            }
        }

        fn insert(map: Map, key: int, value: int) -> Map {
            match map {
                Map::Empty => node(Map::Empty, key, value, Map::Empty),
                Map::Node(left, k, v, right, h) => {
                    if key < k {
                        balance(insert(left, key, value), k, v, right)
                    } else if key > k {
                        balance(left, k, v, insert(right, key, value))
                    } else {
                        Map::Node(left, k, value, right, h)
                    }
                }
            }
        }

        /// Maps each key to its last position.
        pub fn index(keys: hi array) -> Map { index_from(Map::Empty, keys, 0) }

        fn index_from(map: Map, keys: hi array, at: int) -> Map {
            if at == len(keys) { map } else { index_from(insert(map, keys[at], at), keys, at + 1) }
        }

        fn get(map: hi Map, key: int) -> Option<int> {
            match map {
                Map::Empty => None,
                Map::Node(left, k, v, right, _) => {
                    if key < k { get(left, key) } else if key > k { get(right, key) } else { Some(v) }
                }
            }
        }

        pub fn sum_found(map: hi Map, keys: hi array, at: int, sum: int) -> int {
            if at == len(keys) { return sum; }
            match get(map, keys[at]) {
                Some(value) => sum_found(map, keys, at + 1, sum + value),
                None => sum_found(map, keys, at + 1, sum),
            }
        }

        /// Depends on every entry and on its depth.
        pub fn digest(map: hi Map) -> int {
            match map {
                Map::Empty => 0,
                Map::Node(left, k, v, right, h) => (3 * digest(left) + 5 * digest(right) + k + v * h) % 1_000_003,
            }
        }
    }
}

type Map = Option<Box<Node>>;

struct Node {
    left: Map,
    key: i64,
    value: i64,
    right: Map,
    height: i64,
}

fn height(map: &Map) -> i64 {
    map.as_ref().map_or(0, |node| node.height)
}

fn lean(node: &Node) -> i64 {
    height(&node.left) - height(&node.right)
}

fn measured(mut node: Box<Node>) -> Box<Node> {
    node.height = 1 + height(&node.left).max(height(&node.right));
    node
}

fn rotate_right(mut node: Box<Node>) -> Box<Node> {
    let mut top = node.left.take().expect("it leans left");
    node.left = top.right.take();
    top.right = Some(measured(node));
    measured(top)
}

fn rotate_left(mut node: Box<Node>) -> Box<Node> {
    let mut top = node.right.take().expect("it leans right");
    node.right = top.left.take();
    top.left = Some(measured(node));
    measured(top)
}

fn balance(mut node: Box<Node>) -> Box<Node> {
    match lean(&node) {
        2.. => {
            node.left = node.left.take().map(|left| if lean(&left) < 0 { rotate_left(left) } else { left });
            rotate_right(node)
        }
        ..-1 => {
            node.right = node.right.take().map(|right| if lean(&right) > 0 { rotate_right(right) } else { right });
            rotate_left(node)
        }
        _ => measured(node),
    }
}

fn insert(map: Map, key: i64, value: i64) -> Box<Node> {
    let Some(mut node) = map else { return Box::new(Node { left: None, key, value, right: None, height: 1 }) };
    match key.cmp(&node.key) {
        Ordering::Less => node.left = Some(insert(node.left.take(), key, value)),
        Ordering::Greater => node.right = Some(insert(node.right.take(), key, value)),
        Ordering::Equal => {
            node.value = value;
            return node;
        }
    }
    balance(node)
}

fn index(keys: &[i64]) -> Map {
    keys.iter().zip(0..).fold(None, |map, (&key, at)| Some(insert(map, key, at)))
}

fn get(mut map: &Map, key: i64) -> Option<i64> {
    while let Some(node) = map {
        match key.cmp(&node.key) {
            Ordering::Less => map = &node.left,
            Ordering::Greater => map = &node.right,
            Ordering::Equal => return Some(node.value),
        }
    }
    None
}

fn sum_found(map: &Map, keys: &[i64]) -> i64 {
    keys.iter().filter_map(|&key| get(map, key)).sum()
}

fn digest(map: &Map) -> i64 {
    let Some(node) = map else { return 0 };
    (3 * digest(&node.left) + 5 * digest(&node.right) + node.key + node.value * node.height) % 1_000_003
}

pub fn run(suite: &mut impl Suite) {
    let keys = || random(8_000, 20_000);
    suite.compare(
        "AVL tree: insert",
        Side { input: &keys, run: |keys| wl::index(&keys), numbers: |map| vec![wl::digest(&map)] },
        Side { input: &keys, run: |keys| index(&keys), numbers: |map| vec![digest(&map)] },
    );
    let wanted = || random(20_000, 20_000);
    suite.compare(
        "AVL tree: search",
        Side {
            input: &|| (wl::index(&keys()), wanted()),
            run: |(map, keys)| (wl::sum_found(&map, &keys, 0, 0), (map, keys)),
            numbers: first,
        },
        Side {
            input: &|| (index(&keys()), wanted()),
            run: |(map, keys)| (sum_found(&map, &keys), (map, keys)),
            numbers: first,
        },
    );
}
