//! A type parameter stands for a qualified type.

use wlt::{List, SharedArray, wl};

wl! {
    fn same<T>(x: T) -> T { x }
    fn twice<T: un>(x: T) -> (T, T) { (x, x) }
    fn first<A, B: un>(pair: (A, B)) -> A { pair.0 }
    fn repeat<T: un>(x: T, n: un int) -> un list<T> { if n == 0 { [] } else { [x, ..repeat(x, n - 1)] } }
    fn map<A, B>(xs: list<A>, f: un fn(A) -> B) -> list<B> { match xs { [] => [], [x, ..rest] => [f(x), ..map(rest, f)] } }
    fn fold<T, S>(xs: list<T>, state: S, f: un fn(S, T) -> S) -> S {
        match xs { [] => state, [x, ..rest] => fold(rest, f(state, x), f) }
    }
    fn evens<T>(xs: list<T>, skip: un fn(T)) -> list<T> { match xs { [] => [], [x, ..rest] => [x, ..odds(rest, skip)] } }
    fn odds<U>(xs: list<U>, skip: un fn(U)) -> list<U> { match xs { [] => [], [x, ..rest] => { skip(x); evens(rest, skip) } } }

    struct Lazy<T>(fn() -> T);
    fn delay<T>(x: T) -> Lazy<T> { Lazy(|| x) }
    fn then<A, B>(lazy: Lazy<A>, f: fn(A) -> B) -> Lazy<B> { Lazy(|| f((lazy.0)())) }
    fn force<T>(Lazy(run): Lazy<T>) -> T { run() }

    fn qualifiers(a: array, b: un array) -> (array, un array, un array) { let b = same(b); (same(a), b, b) }
    fn functions(a: array) -> (array, int) {
        let (f, g) = twice(un |x: int| x + 1);
        (same(|| a)(), f(g(first((1, f)))))
    }
    fn as_values(xs: list<un int>) -> list<(un int, un int)> { map(map(xs, same), twice) }
    fn pipeline(steps: list<int>) -> int {
        let steps: list<fn(int) -> int> = map(steps, |n| |x| x * 10 + n);
        fold(steps, 0, |x, step| step(x))
    }
    fn lazily(a: array) -> int { force(then(then(delay(a), |a| a[0 <- 7]), |a| a[0])) }
}

#[test]
fn one_function_serves_both_qualifiers() {
    let shared = SharedArray::from([2]);
    assert_eq!(qualifiers(vec![1], shared.clone()), (vec![1], shared.clone(), shared));
}

#[test]
fn a_type_argument_may_be_a_function() {
    assert_eq!(functions(vec![1]), (vec![1], 3));
    assert_eq!(pipeline([1, 2, 3].into()), 123);
}

#[test]
fn a_generic_function_is_a_value() {
    assert_eq!(as_values([1, 2].into()), [(1, 1), (2, 2)]);
}

#[test]
fn a_generic_type_may_hold_a_function() {
    assert_eq!(lazily(vec![0]), 7);
    let text = String::from("borrowed");
    assert_eq!(force(then(delay(text.as_str()), str::len)), 8);
}

#[test]
fn rust_may_choose_any_type_and_for_un_any_that_is_clone() {
    struct Token(u8);
    let tokens: List<_> = (1..=5).map(Token).collect();
    assert_eq!(map(evens(tokens, drop), |token| token.0), [1, 3, 5]);
    assert_eq!(repeat(String::from("a"), 2).to_vec(), ["a", "a"]);
}
