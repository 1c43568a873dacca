//! The runtime's types as Rust code sees them.

use std::collections::HashSet;
use wlt::{List, SharedArray, SharedList, wl};

macro_rules! behaves_like_a_slice {
    ($($test:ident: $type:ident),*) => {$(
        #[test]
        fn $test() {
            let items = vec![3_i64, 1, 2];
            let value = $type::from(items.clone());
            assert_eq!(format!("{value:?} {value:#?} {value:02x?}"), format!("{items:?} {items:#?} {items:02x?}"));
            assert!(value == items && items == value && value == [3, 1, 2] && value == items[..]);
            assert!(value != [3, 1] && value != [3, 1, 2, 0] && value != [3, 1, 4]);
            assert_eq!(value, items.iter().copied().collect::<$type<_>>());
            assert_eq!((value.len(), value.is_empty(), value.to_vec()), (3, false, items.clone()));
            assert!(value.iter().eq(&items) && (&value).into_iter().eq(&items));
            assert!(value.clone().into_iter().eq(items.clone()));
            assert_eq!(HashSet::from([value.clone(), [3, 1, 2].into(), [3].into()]).len(), 2);
            assert_eq!(Vec::from(value), items);
            assert_eq!(format!("{:?}", $type::<i64>::from_iter([])), "[]");
        }
    )*};
}

behaves_like_a_slice!(a_list: List, a_shared_list: SharedList, a_shared_array: SharedArray);

wl! {
    fn set(a: array) -> array { a[0 <- 9] }
    fn set_shared(a: un array) -> (un array, un array) { (a[0 <- 9], a) }
    fn two_heads(tail: un list<int>) -> (un list<int>, un list<int>) { ([1, ..tail], [2, ..tail]) }
    fn push(xs: list<(int, list<bool>)>) -> list<(int, list<bool>)> { [(0, []), ..xs] }
}

#[test]
fn an_array_moves_in_and_out_without_a_copy() {
    let mut items = Vec::with_capacity(50);
    items.extend([1, 2]);
    let buffer = (items.as_ptr(), items.capacity());
    let items = set(items);
    assert_eq!(((items.as_ptr(), items.capacity()), items), (buffer, vec![9, 2]));
}

#[test]
fn an_update_of_a_shared_array_leaves_the_others_alone() {
    let kept = SharedArray::from([1, 2]);
    assert_eq!(set_shared(kept.clone()), ([9, 2].into(), [1, 2].into()));
    assert_eq!(kept, [1, 2]);
}

#[test]
fn shared_values_are_cloned_without_copying() {
    let (array, list): (SharedArray, SharedList<i64>) = ((0..1000).collect(), (0..1000).collect());
    assert_eq!(allocation_counter::measure(|| drop((array.clone(), list.clone()))).count_total, 0);
    assert_eq!(allocation_counter::measure(|| drop(two_heads(list.clone()))).count_total, 2);
}

#[test]
fn a_list_built_from_the_front_converts_in_order() {
    let xs = push(List::from([(1, List::from([true]))]));
    assert_eq!(format!("{xs:?}"), "[(0, []), (1, [true])]");
    assert_eq!(Vec::from(xs), [(0, List::new()), (1, List::from([true]))]);
}

#[test]
fn values_can_go_to_another_thread() {
    let values = (List::from([1]), SharedList::from([2]), SharedArray::from([3]));
    assert_eq!(std::thread::spawn(move || format!("{values:?}")).join().unwrap(), "([1], [2], [3])");
}
