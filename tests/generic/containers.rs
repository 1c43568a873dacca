//! Generic extern types and operators.

use crate::log::{logged, wl_logged};
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use wlt::Meter;

wl_logged! {
    #![implicit]
    extern {
        pub type Map<K, V>: drop = HashMap<K, V>;
        fn map<K, V>() -> Map<K, V> = HashMap::<K, V>::new;
        fn insert<K: Hash + Eq + drop, V>(self: mut Map<K, V>, key: K, value: V) -> Option<V>;
        fn remove<K: Hash + Eq + drop, V>(self: mut Map<K, V>, key: hi K) -> Option<V>;
        fn contains_key<K: Hash + Eq, V>(self: hi Map<K, V>, key: hi K) -> bool;
        fn values<K: drop, V>(self: Map<K, V>) -> array<V> = |map| map.into_values().collect();

        type BTreeMap<K, V>: drop;
        fn sorted<K: Ord + drop, V: drop>(pairs: array<(K, V)>) -> BTreeMap<K, V> = BTreeMap::from_iter;
        fn fold<K, V, A>(self: hi BTreeMap<K, V>, start: A, step: un fn(A, hi K, hi V) -> A) -> A =
            |map, start, step| map.iter().fold(start, |so_far, (key, value)| step(so_far, key, value));
        fn retain<K: Ord + drop, V: drop>(self: mut BTreeMap<K, V>, keep: un fn(hi K, mut V) -> bool);
        fn map_each<T, U>(items: array<T>, f: un fn(T) -> U) -> array<U> = |items, f| items.into_iter().map(f).collect();
        fn around<T>(run: fn() -> T) -> T = |run| { crate::log::say(0); run() };
        fn sort_by_key<T, K: Ord + drop>(self: mut array<T>, key: un fn(hi T) -> K);

        type Shared<T>: drop = std::rc::Rc<T>;
        fn share<T: un>(value: T) -> un Shared<T> = std::rc::Rc::new;
        fn owners<T>(shared: hi Shared<T>) -> usize = std::rc::Rc::strong_count;
        type Lent<'a, T>: copy = &'a [T];
        fn first<T: copy>(self: Lent<T>) -> T = |lent| lent[0];
    }

    fn by_name() -> int {
        let mut open_ones = map();
        if let Some(old) = open_ones.insert("a", open(1)) { let _ = close(old); }
        if let Some(old) = open_ones.insert("a", open(2)) { let _ = close(old); }
        if let Some(old) = open_ones.insert("b", open(3)) { let _ = close(old); }
        let mut sum = match open_ones.remove("b") { Some(res) => close(res), None => 0 };
        for res in open_ones.values() { sum += close(res); }
        sum
    }

    fn has<K: Hash + Eq, V>(map: hi Map<K, V>, key: hi K) -> bool { map.contains_key(key) }

    fn has_either<K: Hash + Eq, V>(map: hi Map<K, V>, first: hi K, second: hi K) -> bool {
        let has_second = || has(map, second);
        has(map, first) || has_second()
    }

    struct Named { name: str }

    fn text_keys(map: hi Map<str, int>, owned: str, named: hi Named, all: hi array<str>) -> (bool, bool, bool, bool, bool) {
        (map.contains_key(owned), map.contains_key(named.name), has(map, all[0]), has(map, "a"), has_either(map, "z", owned))
    }

    fn lookups(map: hi Map<str, int>, key: str, count: int) -> int {
        let mut found = 0;
        for _ in 0..count { if has_either(map, key, key) { found += 1; } }
        found
    }

    fn other_keys(arrays: hi Map<array<u8>, int>, lists: hi Map<list<int>, int>, numbers: hi Map<int, int>) -> (bool, bool, bool, bool) {
        let list = [1, 2];
        (has(arrays, b"ab"), has(arrays, array![1]), has(lists, list), numbers.contains_key(3))
    }

    fn shared_key(map: hi Map<str, int>, key: un str) -> (bool, bool) { (map.contains_key(key), has(map, key)) }

    fn joined(known: hi Map<str, int>, least: int) -> str {
        let mut tree = sorted(array![("b", array![2]), ("a", array![1, 1]), ("c", array![0])]);
        tree.retain(|key, numbers| { numbers.push(len(key)); numbers[0] >= least });
        tree.fold("", |text, key, numbers| format!("{text}{key}{numbers:?}{} ", known.contains_key(key)))
    }

    fn closed(count: int) -> array { map_each(map_each(range(count), open), close) }

    fn closed_inside() -> int { let res = open(1); around(|| close(res)) }

    #[in_place]
    fn by_distance(points: mut array, from: int) { points.sort_by_key(|point| abs(point - from)) }

    fn sum_of_thunks() -> int {
        let (res, mut sum) = (open(4), 0);
        let mut thunks = map();
        if let Some(old) = thunks.insert(1, || close(res)) { sum += old(); }
        for thunk in thunks.values() { sum += thunk(); }
        sum
    }

    fn shared_twice() -> (usize, un Shared<int>) {
        let shared = share(1);
        let pair = un (shared, shared);
        (owners(pair.0), pair.1)
    }

    fn twice_first(numbers: Lent<int>) -> int { numbers.first() + numbers.first() }

    struct Folder { size: int, inside: Map<str, Folder> }

    fn size(folder: Folder) -> int {
        let Folder { size: mut total, inside } = folder;
        for each in inside.values() { total += size(each); }
        total
    }
}

fn keys<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Map<K, i64> {
    keys.into_iter().map(|key| (key, 0)).collect()
}

#[test]
fn a_container_gives_each_resource_back() {
    assert_eq!(logged(by_name), (5, "+1 +2 -1 +3 -3 -2".to_owned()));
    assert_eq!(logged(sum_of_thunks), (4, "+4 -4".to_owned()));
}

#[test]
fn a_hidden_key_may_be_text_an_array_or_a_list() {
    let map = keys(["a".to_owned(), "b".to_owned()]);
    let found = text_keys(&map, "b".to_owned(), &Named { name: "c".to_owned() }, &["a".to_owned()]);
    assert_eq!(found, (true, false, true, true, true));
    assert_eq!(shared_key(&map, "a".into()), (true, true));
    let found = other_keys(&keys([b"ab".to_vec()]), &keys([vec![1, 2].into()]), &keys([3]));
    assert_eq!(found, (true, false, true, true));
}

#[test]
fn an_owned_key_is_not_copied_on_its_way_through_generic_functions() {
    let (map, key) = (keys(["a".to_owned()]), "b".to_owned());
    assert_eq!(allocation_counter::measure(|| assert_eq!(lookups(&map, key, 10), 0)).count_total, 0);
}

#[test]
fn an_operator_calls_the_functions_that_it_is_given() {
    assert_eq!(joined(&keys(["b".to_owned()]), 1), "a[1, 1, 1]false b[2, 1]true ");
    assert_eq!(logged(|| closed(2)), (vec![0, 1], "+0 +1 -0 -1".to_owned()));
    assert_eq!(logged(closed_inside), (1, "+1 0 -1".to_owned()));
    let mut points = vec![1, 9, 4];
    assert_eq!(allocation_counter::measure(|| by_distance(&mut points, 7)).count_total, 0);
    assert_eq!(points, [9, 4, 1]);
}

#[test]
fn a_meter_is_left_with_the_cells_of_the_result() {
    fn live<T>(run: impl FnOnce(&mut Meter) -> T) -> i64 {
        let mut meter = Meter::new();
        run(&mut meter);
        meter.cost().input as i64 + meter.cost().balance()
    }
    assert_eq!(live(by_name_in), 1);
    assert_eq!(live(closed_inside_in), 1);
    assert_eq!(live(|meter| closed_in(5, meter)), 5);
    assert_eq!(live(|meter| by_distance_in(&mut vec![1, 9, 4], 7, meter)), 4, "the closure leaves an `un` copy");
    // So does this one, beside the map that is only lent.
    let known = keys([]);
    assert_eq!(live(|meter| joined_in(&known, 1, meter)), 2 + joined(&known, 1).len() as i64);
}

#[test]
fn a_generic_type_may_be_shared_borrow_or_hold_its_holder() {
    let (owners, shared) = shared_twice();
    assert!(owners >= 2 && *shared == 1 && std::rc::Rc::strong_count(&shared) == 1);
    assert_eq!(twice_first(&[4]), 8);
    let leaf = Folder { size: 2, inside: HashMap::new() };
    assert_eq!(size(Folder { size: 1, inside: HashMap::from([("leaf".to_owned(), leaf)]) }), 3);
}

#[test]
fn what_rust_lends_as_a_slice_is_no_key() {
    let source = "wlt::wl! { extern { fn same<K: Eq>(a: hi K, b: hi K) -> bool = PartialEq::eq; }
        fn generic<K: Eq>(a: hi K) -> bool {\n same(a, a) }\n pub fn text(name: hi str) -> bool { generic(name) } }";
    let reports = crate::rustc::Crate::new("slice", source).check();
    assert!(reports.len() == 2 && reports[0].line == 3 && reports[1].line == 4, "{reports:#?}");
    assert!(reports[0].text.contains("[WL030]") && reports[0].text.contains("`name` is only a `&str`"), "{reports:#?}");
}
