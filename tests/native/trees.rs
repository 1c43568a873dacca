//! A recursion passes a tree's nodes in their boxes, which costs no allocation and no room.

use allocation_counter::measure;
use wlt::{Boxed, wl};

wl! {
    #![implicit]
    #[derive(Clone, PartialEq)]
    enum Heap<T> { Empty, Node(int, T, Heap<T>, Heap<T>) }

    fn rank<T>(heap: hi Heap<T>) -> int { match heap { Heap::Empty => 0, Heap::Node(rank, _, _, _) => rank } }
    fn make<T>(key: T, a: Heap<T>, b: Heap<T>) -> Heap<T> {
        if rank(a) >= rank(b) { Heap::Node(rank(b) + 1, key, a, b) } else { Heap::Node(rank(a) + 1, key, b, a) }
    }
    fn merge<T: Ord>(a: Heap<T>, b: Heap<T>) -> Heap<T> {
        match (a, b) {
            (Heap::Empty, heap) | (heap, Heap::Empty) => heap,
            (Heap::Node(m, x, l, r), Heap::Node(n, y, s, t)) => {
                if x <= y { make(x, l, merge(r, Heap::Node(n, y, s, t))) } else { make(y, s, merge(t, Heap::Node(m, x, l, r))) }
            }
        }
    }
    fn drain<T: Ord>(heap: Heap<T>) -> list<T> {
        match heap { Heap::Empty => [], Heap::Node(_, key, l, r) => [key, ..drain(merge(l, r))] }
    }

    fn full(depth: int) -> Heap<int> {
        if depth == 0 { Heap::Empty } else { Heap::Node(depth, 0, full(depth - 1), full(depth - 1)) }
    }
    fn made(depth: int) -> Heap<int> { if depth == 0 { Heap::Empty } else { make(0, made(depth - 1), made(depth - 1)) } }
    fn planted(heap: Heap<int>, key: int) -> Heap<int> {
        match heap {
            Heap::Empty => Heap::Node(1, key, Heap::Empty, Heap::Empty),
            Heap::Node(n, x, l, r) if key < x => Heap::Node(n + 1, x, planted(l, key), r),
            Heap::Node(n, x, l, r) if key > x => Heap::Node(n + 1, x, l, planted(r, key)),
            Heap::Node(n, x, l, r) => Heap::Node(n, -x, l, r),
        }
    }
    fn leftmost<T: drop>(heap: Heap<T>, steps: int) -> Heap<T> {
        assert!(steps > 0);
        match heap { Heap::Empty => Heap::Empty, Heap::Node(n, x, l, r) => Heap::Node(n, x, leftmost(l, steps - 1), r) }
    }
    fn raised(heap: Heap<int>) -> Heap<int> {
        match heap { Heap::Empty => Heap::Empty, Heap::Node(_, x, l, r) => make(x + 1, raised(l), raised(r)) }
    }
}

fn single<T>(key: T) -> Heap<T> {
    Heap::Node(1, key, Boxed::new(Heap::Empty), Boxed::new(Heap::Empty))
}

#[test]
fn a_node_has_no_word_for_its_tag() {
    assert_eq!(size_of::<Heap<i64>>(), 2 * size_of::<i64>() + 2 * size_of::<usize>());
}

#[test]
fn a_merge_allocates_one_box_and_loses_none() {
    let mut words: Vec<_> = (0..200).map(|n| (n * 7919 % 200).to_string()).collect();
    let all = measure(|| {
        let mut heap = single(String::new());
        for word in words.clone() {
            let mut merged = Heap::Empty;
            assert_eq!(measure(|| merged = merge(heap, single(word))).count_total, 1);
            heap = merged;
        }
        words.sort_unstable();
        assert!(drain(heap).iter().skip(1).eq(&words));
    });
    assert_eq!(all.bytes_current, 0);
}

#[test]
fn a_tree_is_built_with_a_box_for_each_node_below_its_root() {
    let (mut direct, mut by_helper) = (Heap::Empty, Heap::Empty);
    assert_eq!(measure(|| direct = full(5)).count_total, 30);
    assert_eq!(measure(|| by_helper = made(5)).count_total, 30);
    assert!(direct == by_helper);
    assert_eq!(measure(|| direct = raised(by_helper)).count_total, 0);
    assert_eq!(drain(direct), [1; 31]);
}

#[test]
fn a_tree_has_the_auto_traits_and_the_variance_of_its_elements() {
    fn shorten<'a>(heap: Heap<&'static str>) -> Heap<&'a str> {
        heap
    }
    fn has_auto_traits(_: &(impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe)) {}

    let heap = shorten(merge(single("b"), single("a")));
    has_auto_traits(&heap);
    assert_eq!(std::thread::spawn(|| drain(heap)).join().unwrap(), ["a", "b"]);
}

#[test]
fn a_descent_changes_each_node_on_its_way() {
    let tree = [2, 0, 3, 1, 3].into_iter().fold(Heap::Empty, planted);
    let expected = "Node(5, 2, Node(2, 0, Empty, Node(1, 1, Empty, Empty)), Node(1, -3, Empty, Empty))";
    assert_eq!(format!("{tree:?}"), expected);
}

#[test]
fn a_panic_during_a_descent_drops_each_element_once() {
    let shared = std::rc::Rc::new(0);
    for steps in 0..5 {
        let heap = (0..3)
            .fold(Heap::Empty, |below, _| Heap::Node(1, shared.clone(), below.into(), single(shared.clone()).into()));
        assert_eq!(std::panic::catch_unwind(|| drop(leftmost(heap, steps))).is_ok(), steps == 4);
        assert_eq!(std::rc::Rc::strong_count(&shared), 1);
    }
}
