//! `hi` parameters, and hidden parts of owned values.

use wlt::{List, SharedArray, wl};

wl! {
    enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }

    fn ladder(n: un int) -> Tree<array> { if n == 0 { Tree::Leaf } else { Tree::Node(ladder(n - 1), range(n), Tree::Leaf) } }
    fn size<T>(t: hi Tree<T>) -> int { match t { Tree::Leaf => 0, Tree::Node(l, _, r) => size(l) + 1 + size(r) } }
    fn weigh<T>(t: hi Tree<T>, weight: un fn(hi T) -> int) -> int {
        match t { Tree::Leaf => 0, Tree::Node(l, x, r) => weigh(l, weight) + weight(x) + weigh(r, weight) }
    }
    fn length(a: hi array) -> int { len(a) }
    fn count<T>(xs: hi list<T>) -> int { match xs { [] => 0, [_, ..rest] => 1 + count(rest) } }
    fn dot(a: hi array, b: hi array, i: un int) -> int { if i < len(a) { a[i] * b[i] + dot(a, b, i + 1) } else { 0 } }
    fn apply<T, R>(x: hi T, f: un fn(hi T) -> R) -> R { f(x) }
    fn twice<T>(x: hi T, f: un fn(hi T) -> int) -> int { apply(x, f) + apply(x, |y: hi T| f(y) + f(x)) }
    fn sum_by<T>(xs: hi list<T>, f: un fn(hi T) -> int) -> int { match xs { [] => 0, [x, ..rest] => f(x) + sum_by(rest, f) } }
    fn run_all(tasks: list<fn() -> int>) -> int { match tasks { [] => 0, [task, ..rest] => task() + run_all(rest) } }
    fn total(f: un fn(un int) -> int, n: un int) -> int { if n == 0 { 0 } else { f(n - 1) + total(f, n - 1) } }

    fn norm(a: array) -> (int, array) { (dot(a, a, 0), a) }
    fn shared(a: un array) -> int { dot(a, a, 0) + length(array![1, 2]) + apply(un 3, |n: hi un int| n * n) }
    fn flags(x: hi int, on: hi bool) -> int { if id(on) { x + x } else { -x } }

    fn at_arrays(t: Tree<array>, a: array) -> (int, int, int) {
        let all = (weigh(t, length), weigh(t, |x: hi array| x[len(x) - 1] + a[0]), twice(a, length));
        drop((t, a));
        all
    }
    fn at_lists(xss: list<list<int>>) -> (int, int, int) {
        let of_tail = match hi xss { [] => 0, [_, ..rest] => twice(rest, count) };
        let all = (sum_by(xss, count), apply(xss, count), of_tail);
        drop(xss);
        all
    }
    fn at_numbers(xs: hi list<int>) -> int { sum_by(xs, |x: hi int| x * x) }
    fn at_shared(xs: hi list<un array>) -> int { sum_by(xs, |x: hi un array| len(x)) }

    fn grow(t: Tree<array>) -> Tree<array> {
        let n = match hi t { Tree::Node(Tree::Node(_, below, _), top, _) => len(below) + len(top), _ => 1 };
        Tree::Node(t, range(n), Tree::Leaf)
    }
    fn keep_longer(pair: (array, array)) -> array {
        let (a, b) = hi pair;
        let is_first = len(a) >= len(b);
        let (a, b) = pair;
        if is_first { drop(b); a } else { drop(a); b }
    }
    fn consume_in_arm(slot: Option<array>) -> (int, Option<array>) {
        match hi slot { None => (0, slot), Some(a) => (a[0], slot) }
    }
    // The loop reads a value that one of its own rounds owns.
    fn climb(a: hi array, n: un int) -> int {
        if n == 0 { a[0] } else { let next = array![a[0] * 2]; let top = climb(next, n - 1); drop(next); top }
    }

    struct Reader { read: un fn(un int) -> int }
    fn passed(a: hi array) -> int { total(|i| total(|j| a[i] * a[j], len(a)), len(a)) }
    fn stored(a: hi array, t: hi Tree<array>, xs: hi list<int>) -> int {
        let reader = Reader { read: |i| a[i] };
        let tail: Option<fn() -> int> = match xs { [] => None, [x, ..rest] => Some(|| x + count(rest)) };
        let tasks = [|| size(t), || total(reader.read, len(a))];
        match tail { None => run_all(tasks), Some(task) => run_all([task, ..tasks]) }
    }
    fn stored_then_consumed(t: Tree<array>) -> (int, Tree<array>) {
        let n = match hi t { Tree::Leaf => 0, Tree::Node(l, x, _) => run_all([|| size(l), || len(x), || size(t)]) };
        (n, grow(t))
    }
    fn stored_generically<T>(x: hi T, f: un fn(hi T) -> int) -> int { run_all([|| f(x), || f(x)]) }
    fn stored_array(a: hi array) -> int { stored_generically(a, length) }
}

#[test]
fn rust_lends_a_reference_or_a_slice() {
    let tree = ladder(3);
    assert_eq!((size(&tree), weigh(&tree, |a: &Vec<i64>| a.len() as i64)), (3, 6));
    assert_eq!(length(&[1, 2, 3, 4][1..]) + length(&SharedArray::from([1])), 4);
    assert_eq!(count(&List::from(["a", "b"])), 2);
    assert_eq!((flags(&4, &true), flags(&4, &false)), (8, -4));
}

#[test]
fn an_argument_is_a_variable_hidden_for_the_call_or_an_un_base_value() {
    assert_eq!(norm(vec![3, 4]), (25, vec![3, 4]));
    assert_eq!(shared([3, 4].into()), 36);
    assert_eq!(climb(&[1], 5), 32);
}

#[test]
fn a_hidden_type_parameter_may_be_an_array_a_list_or_a_number() {
    assert_eq!(at_arrays(ladder(3), vec![10, 0]), (6, 33, 6));
    assert_eq!(at_lists([[1, 2].into(), [].into(), [3, 4, 5].into()].into()), (5, 3, 6));
    assert_eq!(at_numbers(&[3, 4].into()), 25);
    assert_eq!(at_shared(&[[1, 2].into(), [3].into()].into()), 3);
}

#[test]
fn an_owned_value_is_looked_into_and_then_consumed() {
    assert_eq!(weigh(&grow(grow(ladder(1))), |a: &Vec<i64>| a.len() as i64), 1 + 1 + 2);
    assert_eq!((keep_longer((vec![1], vec![2, 3])), keep_longer((vec![1], vec![]))), (vec![2, 3], vec![1]));
    assert_eq!([None, Some(vec![4])].map(consume_in_arm), [(0, None), (4, Some(vec![4]))]);
}

#[test]
fn an_un_part_of_a_hidden_value_stays_un() {
    wl! {
        fn or_else<T: un>(slot: hi Option<T>, other: T) -> T { match slot { Some(x) => x, None => other } }
        fn tail(xs: hi un list<int>) -> un list<int> { match xs { [] => [], [_, ..rest] => rest } }
    }
    assert_eq!((or_else(&Some("a"), "b"), or_else(&None, "b")), ("a", "b"));
    assert_eq!(tail(&[1, 2].into()), [2]);
}

#[test]
fn reading_allocates_nothing() {
    let (tree, list) = (ladder(50), (0..50).collect::<List<i64>>());
    let allocated = allocation_counter::measure(|| {
        assert_eq!((size(&tree), count(&list), at_numbers(&list), passed(&[1, 2, 3])), (50, 50, 40425, 36));
    });
    assert_eq!(allocated.count_total, 0);
}

#[test]
fn a_closure_that_reads_a_hidden_value_may_be_stored_while_it_stays_hidden() {
    assert_eq!(stored(&[10, 20], &ladder(3), &[100, 0, 0].into()), 135);
    assert_eq!(stored(&[], &ladder(1), &List::new()), 1);
    let (read, tree) = stored_then_consumed(ladder(3));
    assert_eq!((read, size(&tree)), (8, 4));
    assert_eq!((stored_array(&[1, 2]), stored_generically(&"abc", |text| text.len() as i64)), (4, 6));
}
