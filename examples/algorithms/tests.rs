//! Each algorithm against a plain Rust model, on seeded random input.

use crate::queue::Queue;
use crate::red_black::{Color, Set};
use crate::tree::Tree;
use crate::{arrays, linked, red_black, tree};
use std::collections::{BTreeSet, VecDeque};

/// Many lengths, and ranges narrow enough to repeat keys.
fn samples() -> impl Iterator<Item = Vec<i64>> {
    (0..200).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let (length, spread) = (seed as usize * random.usize(1..5), random.i64(1..1000));
        (0..length).map(|_| random.i64(-spread..spread)).collect()
    })
}

/// The result of `run`, and how many allocations it made.
fn counted<T>(run: impl FnOnce() -> T) -> (T, u64) {
    let mut result = None;
    let allocations = allocation_counter::measure(|| result = Some(run())).count_total;
    (result.unwrap(), allocations)
}

#[test]
fn quicksort_sorts_without_allocating() {
    for keys in samples() {
        let mut model = keys.clone();
        model.sort_unstable();
        assert_eq!(counted(|| arrays::quicksort(keys)), (model, 0));
    }
}

#[test]
fn binary_search_finds_exactly_what_is_there() {
    for mut keys in samples() {
        keys.sort_unstable();
        for key in -20..20 {
            let found = arrays::binary_search(&keys, key).map(|index| keys[index as usize]);
            assert_eq!(found, keys.contains(&key).then_some(key));
        }
    }
}

#[test]
fn merge_sort_is_stable_and_does_not_allocate() {
    for keys in samples() {
        let mut model: Vec<_> = keys.into_iter().zip((0..).map(|place: u32| place.to_string())).collect();
        let chain = model.clone().into();
        let (sorted, allocations) = counted(|| linked::merge_sort(chain, |a: &(i64, String), b| a.0 < b.0));
        model.sort_by_key(|pair| pair.0);
        assert_eq!((Vec::from(sorted), allocations), (model, 0));
    }
}

/// Checks the colours on the way.
fn black_height(set: &Set, below_red: bool) -> usize {
    let Set::Node(color, left, _, right) = set else { return 0 };
    let is_red = matches!(color, Color::Red);
    assert!(!(is_red && below_red), "a red node has a red child");
    let height = black_height(left, is_red);
    assert_eq!(height, black_height(right, is_red));
    height + usize::from(!is_red)
}

#[test]
fn the_red_black_tree_is_a_balanced_set() {
    for keys in samples() {
        let (set, model) = (keys.iter().copied().fold(Set::Leaf, red_black::insert), BTreeSet::from_iter(keys));
        black_height(&set, true);
        let in_order = red_black::fold(&set, Vec::new(), |keys, key| [keys, vec![key]].concat());
        assert!(in_order.iter().eq(&model));
        assert!((-20..20).all(|key| red_black::contains(&set, key) == model.contains(&key)));
    }
}

#[test]
fn insertion_allocates_one_node_for_a_new_key_and_nothing_else() {
    for keys in samples() {
        // The root is held directly, so the first key needs no allocation at all.
        let (mut set, mut model) = (red_black::insert(Set::Leaf, 0), BTreeSet::from([0]));
        for key in keys {
            let allocations;
            (set, allocations) = counted(|| red_black::insert(set, key));
            assert_eq!(allocations, u64::from(model.insert(key)));
        }
    }
}

#[test]
fn the_queue_is_first_in_first_out() {
    for keys in samples() {
        let (mut queue, mut model) = (Queue::empty(), VecDeque::new());
        for key in keys {
            if key % 3 == 0 {
                let (oldest, rest) = queue.pop().unzip();
                assert_eq!(oldest, model.pop_front());
                queue = rest.unwrap_or_else(Queue::empty);
            } else {
                queue = queue.push(key);
                model.push_back(key);
            }
        }
    }
}

#[test]
fn tree_map_keeps_the_shape_and_does_not_allocate() {
    fn model(tree: &Tree<i64>) -> Tree<i64> {
        match tree {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(left, x, right) => Tree::Node(model(left).into(), 3 * x + 1, model(right).into()),
        }
    }
    for keys in samples() {
        let tree = tree::from_keys(&keys);
        let expected = model(&tree);
        assert_eq!(counted(|| tree::map(tree, |x| 3 * x + 1)), (expected, 0));
    }
}
