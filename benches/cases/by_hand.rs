//! The baselines.

pub fn fib(x: i64) -> (i64, i64, i64) {
    if x == 0 {
        (x, 1, 1)
    } else {
        let (x, w, y) = fib(x - 1);
        (x, y, w.wrapping_add(y))
    }
}

pub fn increment(mut a: Vec<i64>) -> Vec<i64> {
    for x in a.iter_mut() {
        *x += 1;
    }
    a
}

/// Like the paper's, it goes on to the front even after the element has found its place.
pub fn insertion_sort(mut a: Vec<i64>) -> Vec<i64> {
    for end in 0..a.len() {
        let mut i = end;
        while i > 0 {
            if a[i] < a[i - 1] {
                a.swap(i, i - 1);
            }
            i -= 1;
        }
    }
    a
}

pub fn quicksort(mut a: Vec<i64>) -> Vec<i64> {
    fn sort(mut a: &mut [i64]) {
        while a.len() >= 2 {
            let (pivot, mut left, mut right) = (a[(a.len() - 1) / 2], 0, a.len() - 1);
            loop {
                while a[left] < pivot {
                    left += 1;
                }
                while a[right] > pivot {
                    right -= 1;
                }
                if left >= right {
                    break;
                }
                a.swap(left, right);
                (left, right) = (left + 1, right - 1);
            }
            let (front, back) = a.split_at_mut(right + 1);
            sort(front);
            a = back;
        }
    }
    sort(&mut a);
    a
}

pub type List = Option<Box<Cons>>;

pub struct Cons {
    head: i64,
    tail: List,
}

pub fn link(items: Vec<i64>) -> List {
    items.into_iter().rfold(None, |tail, head| Some(Box::new(Cons { head, tail })))
}

pub fn unlink(mut list: List) -> Vec<i64> {
    let mut items = Vec::new();
    while let Some(cons) = list {
        items.push(cons.head);
        list = cons.tail;
    }
    items
}

pub fn increment_list(mut list: List) -> List {
    let mut rest = &mut list;
    while let Some(cons) = rest {
        cons.head += 1;
        rest = &mut cons.tail;
    }
    list
}

pub fn merge_sort(list: List) -> List {
    let count = std::iter::successors(list.as_deref(), |cons| cons.tail.as_deref()).count();
    sort_first(list, count).0
}

fn sort_first(mut list: List, count: usize) -> (List, List) {
    if count < 2 {
        let rest = list.as_mut().and_then(|cons| cons.tail.take());
        return (list, rest);
    }
    let (left, rest) = sort_first(list, count / 2);
    let (right, rest) = sort_first(rest, count - count / 2);
    (merge(left, right), rest)
}

fn merge(mut left: List, mut right: List) -> List {
    let mut merged = None;
    let mut end = &mut merged;
    loop {
        let next = match (left, right) {
            (Some(mut x), Some(mut y)) => {
                if y.head < x.head {
                    (left, right) = (Some(x), y.tail.take());
                    y
                } else {
                    (left, right) = (x.tail.take(), Some(y));
                    x
                }
            }
            (None, rest) | (rest, None) => {
                *end = rest;
                return merged;
            }
        };
        end = &mut end.insert(next).tail;
    }
}

pub type Tree = Option<Box<Node>>;

pub struct Node {
    is_red: bool,
    left: Tree,
    key: i64,
    right: Tree,
}

pub fn insert_all(keys: Vec<i64>) -> Tree {
    keys.into_iter().fold(None, |tree, key| {
        let mut root = insert(tree, key);
        root.is_red = false;
        Some(root)
    })
}

fn insert(tree: Tree, key: i64) -> Box<Node> {
    let Some(mut node) = tree else { return Box::new(Node { is_red: true, left: None, key, right: None }) };
    if key < node.key {
        let child = insert(node.left.take(), key);
        balance_left(node, child)
    } else if key > node.key {
        let child = insert(node.right.take(), key);
        balance_right(node, child)
    } else {
        node
    }
}

/// Writes one of the two mirror images. `child` belongs on the `$near` side of `node`.
macro_rules! balance {
    ($name:ident, $near:ident, $far:ident) => {
        fn $name(mut node: Box<Node>, mut child: Box<Node>) -> Box<Node> {
            if !node.is_red && child.is_red {
                if let Some(outer) = child.$near.as_mut().filter(|outer| outer.is_red) {
                    outer.is_red = false;
                    node.$near = child.$far.take();
                    child.$far = Some(node);
                    return child;
                }
                if let Some(mut inner) = child.$far.take_if(|inner| inner.is_red) {
                    child.is_red = false;
                    (child.$far, node.$near) = (inner.$near.take(), inner.$far.take());
                    (inner.$near, inner.$far) = (Some(child), Some(node));
                    return inner;
                }
            }
            node.$near = Some(child);
            node
        }
    };
}

balance!(balance_left, left, right);
balance!(balance_right, right, left);

pub fn keys(tree: Tree) -> Vec<i64> {
    tree.map_or(Vec::new(), |node| [keys(node.left), vec![node.key], keys(node.right)].concat())
}
