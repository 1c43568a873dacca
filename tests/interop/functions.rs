//! Functions that cross the boundary, either way.

use std::cell::Cell;
use wlt::{List, wl};

wl! {
    fn once(f: fn(array) -> array) -> array { f(range(2)) }
    fn twice(f: un fn(int) -> int, x: int) -> int { f(f(x)) }
    fn lend(f: un fn(hi array) -> int, a: array) -> (int, array) { (f(a), a) }
    fn compose<A, B, C>(f: un fn(A) -> B, g: un fn(B) -> C) -> un fn(A) -> C { |x| g(f(x)) }
    fn setter(a: array) -> fn(un int, int) -> array { |i, x| a[i <- x] }
    fn digits(a: un int) -> un fn(un int) -> un fn(un int) -> int { |b| |c| a * 100 + b * 10 + c }
    fn negate(x: int) -> int { -x }
    fn choose(c: bool, k: un int) -> un fn(int) -> int { if c { negate } else { |x| x + k } }
    fn reader(i: un int) -> un fn(hi array) -> int { |a: hi array| a[i] }
    fn counter() -> un fn(hi list<int>) -> int { |xs: hi list<int>| match xs { [] => 0, [x, .._] => id(x) } }
    fn with_double(user: fn(un fn(int) -> int) -> int) -> int { user(|x| x * 2) }
    fn both(a: array) -> (fn() -> array, list<un fn(int) -> int>) { (|| a, [negate, |x| x + 1]) }
    fn apply_to_one() -> un fn(fn(int) -> int) -> int { |f| f(1) }
}

#[test]
fn a_linear_parameter_takes_any_fn_once() {
    let mut owned = vec![9];
    let extend = move |more: Vec<i64>| {
        owned.extend(more);
        owned
    };
    assert_eq!(once(extend), [9, 0, 1]);
}

#[test]
fn an_unrestricted_parameter_takes_any_fn_without_boxing_it() {
    let calls = Cell::new(0);
    let allocated = allocation_counter::measure(|| assert_eq!(twice(|x| x + calls.replace(calls.get() + 1), 5), 6));
    assert_eq!((calls.get(), allocated.count_total), (2, 0));
    assert_eq!(twice(negate, 5), 5);
    assert_eq!(twice(&i64::abs as &dyn Fn(i64) -> i64, -5), 5);
    assert_eq!(lend(|a| a.iter().sum(), vec![1, 2]), (3, vec![1, 2]));
}

#[test]
fn a_returned_function_is_a_rust_closure() {
    assert_eq!(setter(vec![1, 2])(1, 9), [1, 9]);
    assert_eq!([1, 2].map(choose(true, 0)), [-1, -2]);
    assert_eq!(twice(choose(false, 10), 1), 21);
    assert_eq!(reader(1)(&[4, 5]), 5);
    assert_eq!(counter()((&List::from([7])).into()), 7);
    let hundreds = digits(1);
    let tens = hundreds(2);
    assert_eq!((tens(3), tens(4), hundreds(5)(6)), (123, 124, 156));
}

#[test]
fn a_returned_function_may_hold_rusts_borrows() {
    let names = [String::from("zero"), String::from("one")];
    let width = compose(|i: usize| names[i].as_str(), str::len);
    assert_eq!((width(0), width(1)), (4, 3));
}

#[test]
fn functions_inside_other_types() {
    assert_eq!(with_double(|double| double(double(3))), 12);
    let (take, steps) = both(vec![1]);
    assert_eq!((take(), steps.iter().fold(5, |x, step| step(x))), (vec![1], -4));
    assert_eq!(apply_to_one()(Box::new(|x| x + 1)), 2);
}

#[test]
fn an_expression_can_give_a_function() {
    let k = 3;
    let add = wl! { un |x: int| x + #k };
    let take = wl! { let a = range(2); || a };
    assert_eq!((add(1), add(2), take()), (4, 5, vec![0, 1]));
}
