//! A recursion that rebuilds a value around one change makes it in place: none of that may show.

use crate::log::{failing_at, logged, wl_logged};
use crate::shapes::shapes;
use crate::thread::in_constant_stack;
use wlt::{List, wl};

shapes! {
    an_element_is_inserted_or_removed {
        fn insert(xs: list<un int>, n: un int) -> list<un int> {
            match xs { [] => [n], [x, ..rest] => if n > x { [n, x, ..rest] } else { [x, ..insert(rest, n)] } }
        }
        fn remove(xs: list<un int>, n: un int) -> list<un int> {
            match xs { [] => [], [x, ..rest] if x == n => rest, [x, ..rest] => [x, ..remove(rest, n)] }
        }
        fn test(xs: list<un int>) -> list<un int> { remove(remove(insert(insert(insert(xs, 25), -1), 99), 30), 1) }
    }

    a_stretch_is_replaced_by_a_longer_or_a_shorter_one {
        fn edit(xs: list<un int>, n: un int) -> list<un int> {
            match xs {
                [] => [n, n + 1],
                [x] => if n == 0 { [x, 5, 6] } else { [7] },
                [x, y, z, ..rest] if x == n => [y + 1, z, ..rest],
                [x, y, ..rest] if y == n => [y, 8, x, y, ..rest],
                [x, y, ..rest] => [x, y, ..edit(rest, n)],
            }
        }
        fn test(xs: list<un int>) -> list<un int> { edit(edit(edit(edit(xs, 20), 0), 1), 3) }
    }

    a_list_is_appended {
        fn append(ys: list<un int>, xs: list<un int>) -> list<un int> { match xs { [] => ys, [x, ..rest] => [x, ..append(ys, rest)] } }
        fn test(xs: list<un int>) -> list<un int> { append([], append(up(0, 20), append([5], xs))) }
    }

    a_field_of_an_element_is_written {
        struct Entry { name: list<un int>, key: un int, count: int }
        fn count(entries: list<Entry>, wanted: un int) -> list<Entry> {
            match entries {
                [] => [Entry { name: [wanted], key: wanted, count: 1 }],
                [Entry { name, key, count: n }, ..rest] => {
                    if key == wanted { [Entry { name: [0, ..name], key, count: n + 1 }, ..rest] }
                    else { let same = Entry { name, key, count: n }; [same, ..count(rest, wanted)] }
                }
            }
        }
        fn test(xs: list<un int>) -> list<Entry> { let mut all = []; for x in xs { all = count(all, x % 3); } all }
    }

    a_variant_takes_the_place_of_another {
        enum Seat { Free, Held(un int), Sold(un int, list<un int>) }
        fn book(seats: list<Seat>, n: un int) -> list<Seat> {
            match seats {
                [] => [Seat::Free],
                [Seat::Free, ..rest] => [Seat::Held(n), ..rest],
                [Seat::Held(m), ..rest] if m > n => [Seat::Sold(m, [n]), ..rest],
                [seat, ..rest] => [seat, ..book(rest, n)],
            }
        }
        fn test(xs: list<un int>) -> list<Seat> { let mut seats = []; for x in xs { seats = book(seats, x); } seats }
    }

    a_tree_of_lists_is_changed_along_a_path {
        struct Trie { words: int, children: list<(un int, Trie)> }
        fn insert(trie: Trie, word: un int) -> Trie {
            let Trie { words, children } = trie;
            if word == 0 { Trie { words: words + 1, children } } else { Trie { words, children: under(children, word % 3, word / 3) } }
        }
        fn under(children: list<(un int, Trie)>, letter: un int, rest: un int) -> list<(un int, Trie)> {
            match children {
                [] => [(letter, insert(Trie { words: 0, children: [] }, rest))],
                [(label, child), ..others] => {
                    if label == letter { [(label, insert(child, rest)), ..others] }
                    else if label < letter { [(letter, insert(Trie { words: 0, children: [] }, rest)), (label, child), ..others] }
                    else { [(label, child), ..under(others, letter, rest)] }
                }
            }
        }
        fn test(xs: list<un int>) -> Trie {
            let mut trie = Trie { words: 0, children: [] };
            for x in xs { trie = insert(trie, x); }
            trie
        }
    }

    parts_that_change_places_are_moved {
        fn boxed(xs: list<un int>) -> list<list<un int>> { match xs { [] => [], [x, ..rest] => [[x], ..boxed(rest)] } }
        fn swap(xs: list<list<un int>>, at: un int) -> list<list<un int>> {
            match xs {
                [x, y, ..rest] if at == 0 => [y, x, ..rest],
                [x, ..rest] => [x, ..swap(rest, at - 1)],
                [] => [],
            }
        }
        fn test(xs: list<un int>) -> list<list<un int>> { swap(boxed(xs), 3) }
    }
}

wl! {
    fn insert(xs: list<un int>, n: un int) -> list<un int> {
        match xs { [] => [n], [x, ..rest] => if n < x { [n, x, ..rest] } else { [x, ..insert(rest, n)] } }
    }
}

#[test]
fn the_elements_that_are_passed_over_stay_where_they_are() {
    let mut items = Vec::with_capacity(100_001);
    items.extend((0..100_000).map(|n| 2 * n));
    let first = items.as_ptr().addr();
    let list = in_constant_stack(move || insert(items.into(), 199_997));
    assert_eq!(list.iter().next().map(|head| std::ptr::from_ref(head).addr()), Some(first));
    assert!(list.iter().skip(99_998).eq(&[199_996, 199_997, 199_998]));
}

#[test]
fn several_new_elements_allocate_once() {
    wl! {
        fn pad(xs: list<un int>) -> list<un int> {
            match xs { [] => [1, 2, 3, 4, 5, 6, 7, 8, 9], [x, ..rest] => [x, ..pad(rest)] }
        }
    }
    let (xs, mut result) = (List::from([0]), List::new());
    assert_eq!(allocation_counter::measure(|| result = pad(xs)).count_total, 1);
    assert!(result.into_iter().eq(0..10));
}

#[test]
fn an_operator_that_takes_a_whole_list_sees_only_the_tail() {
    wl! {
        extern { fn size(xs: hi list<un int>) -> int = |xs| xs.len() as i64; }
        fn mark(xs: list<un int>, left: un int) -> list<un int> {
            match xs { [] => [], [x, ..rest] => if size(rest) == left { [-x, ..rest] } else { [x, ..mark(rest, left)] } }
        }
    }
    assert_eq!(mark(List::from([1, 2, 3, 4]), 1), [1, 2, -3, 4]);
}

#[test]
fn a_panic_drops_each_resource_once() {
    wl_logged! {
        fn add(all: list<(un int, Res)>, n: un int) -> list<(un int, Res)> {
            match all {
                [] => [(n, open(id(n)))],
                [(key, res), ..rest] => {
                    if peek(res) > n { [(n, open(id(n))), (key, res), ..rest] } else { [(key, res), ..add(rest, n)] }
                }
            }
        }
        fn close_all(all: list<(un int, Res)>) -> int {
            match all { [] => 0, [(_, res), ..rest] => close(res) - close_all(rest) }
        }
        fn run() -> int { close_all(add(add(add([], 1), 3), 2)) }
    }
    assert_eq!(logged(run), (2, "+1 ?1 +3 ?1 ?3 +2 -1 -2 -3".to_owned()));
    assert_eq!(failing_at(4, || _ = run()).unwrap(), "+1 ?1 +3 ?1 !1 !3");
    assert_eq!(failing_at(5, || _ = run()).unwrap(), "+1 ?1 +3 ?1 ?3 !1 !3");
}
