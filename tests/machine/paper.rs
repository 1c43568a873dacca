//! The signatures of the paper's four programs, against its tables.
//!
//! Each table is copied in the paper's order, with `n` as 7. A comment marks each place where ours
//! differs; docs/theory.md lists them.

use crate::{load, run_checked};

fn assert_signature(items: &str, main: &str, table: &[&str], value: &str) {
    let program = load(&format!("{items}\n{main}"));
    assert_eq!(program.signature().to_string().lines().collect::<Vec<_>>(), table);
    assert_eq!(run_checked(&program).0, value);
}

#[test]
fn fib() {
    let table = [
        "== : (hi int, li int) -> li bool",
        "0 : li int",
        "1 : li int",
        "1 : li int",
        "- : (li int, li int) -> li int",
        "1 : li int", // The paper leaves this one out.
        "id : (hi int) -> li int",
        "wrapping_add : (li int, li int) -> li int", // The paper's `+`, on unbounded integers.
        "7 : li int",
    ];
    assert_signature(crate::programs::fib::TEXT, "fib(7)", &table, "(0, 21, 34)");
}

#[test]
fn mapa() {
    let table = [
        "== : (hi int, hi int) -> li bool",
        "_[_] : (hi array, hi int) -> li int",
        "_[_ <- _] : (li array, hi int, li int) -> li array",
        "+ : (li int, li int) -> li int",
        "1 : li int",
        "+ : (li int, li int) -> li int",
        "1 : li int",
        "range : (li int) -> li array", // The paper starts with this array in the store.
        "7 : li int",
        "0 : li int",
        "7 : li int",
    ];
    let (items, main) = (crate::programs::mapa::TEXT, "mapa(|x| x + 1)((range(7), 0, 7))");
    assert_signature(items, main, &table, "([1, 2, 3, 4, 5, 6, 7], 7, 7)");
}

#[test]
fn map() {
    let table = [
        "== : (hi int, li int) -> li bool", // The paper has `== 0` as one operator, on a `hi int`.
        "0 : li int",
        "drop : (li int) -> ()", // The paper's `π1`, which passes the list through.
        "drop : (li int) -> ()",
        "id : (hi int) -> li int", // The paper has `un int`, which its list cannot hold.
        "- : (li int, li int) -> li int",
        "1 : li int",
        "+ : (li int, li int) -> li int",
        "1 : li int",
        "+ : (li int, li int) -> li int",
        "1 : li int",
        "7 : li int",
        "0 : li int",
    ];
    let (items, main) = (crate::programs::map::TEXT, "map(|x| x + 1)(count((7, 0)))");
    assert_signature(items, main, &table, "[1, 2, 3, 4, 5, 6, 7]");
}

#[test]
fn sort() {
    let table = [
        "_[_] : (hi array, un int) -> li int",
        "_[_] : (hi array, un int) -> li int",
        "_[_ <- _] : (li array, un int, li int) -> li array",
        "_[_ <- _] : (li array, un int, li int) -> li array",
        "== : (un int, li int) -> li bool",
        "0 : li int",
        "- : (un int, li int) -> un int",
        "1 : li int",
        "_[_] : (hi array, un int) -> li int",
        "< : (li int, li int) -> li bool",
        "_[_] : (hi array, un int) -> li int",
        "== : (un int, un int) -> li bool", // The paper has `li int` for the second, which is `un`.
        "+ : (un int, li int) -> un int",
        "1 : li int",
        "array![_] : (li int, li int) -> li array", // The paper starts with its array in the store.
        "1 : li int",
        "0 : li int",
        "0 : un int",
        "2 : un int",
    ];
    assert_signature(crate::programs::sort::TEXT, "sort((array![1, 0], 0, 2))", &table, "[0, 1]");
}
