//! A fault panics with the values involved, at the user's own file and line.

use crate::rustc::Crate;
use std::cell::RefCell;
use std::hint::black_box;
use std::panic::{self, UnwindSafe};
use std::sync::Once;
use wlt::{Meter, wl};

thread_local!(static LAST: RefCell<(String, u32)> = const { RefCell::new((String::new(), 0)) });

/// Checks the message of a panic, and that it points to a line of this file that has `code` in it.
#[track_caller]
fn assert_panics<T>(run: impl FnOnce() -> T + UnwindSafe, values: &[&str], code: &str) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let outer = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            LAST.set(info.location().map(|at| (at.file().to_owned(), at.line())).unwrap_or_default());
            outer(info);
        }));
    });
    let payload = panic::catch_unwind(run).err().expect("it panics");
    let (file, line) = LAST.take();
    let message = payload.downcast::<String>().map_or_else(|it| it.downcast::<&str>().unwrap().to_string(), |it| *it);
    assert!(values.iter().all(|value| message.contains(value)), "{message}");
    assert_eq!(file, file!());
    let text = include_str!("panics.rs").lines().nth(line as usize - 1).unwrap();
    assert!(text.contains(code), "line {line} is {text}");
}

wl! {
    fn get(a: hi array, i: int) -> int {
        a[i]
    }
    fn get_shared(a: un array<f64>, k: int) -> f64 {
        a[k]
    }
    fn set(a: array, i: int) -> array {
        a[i <- 0]
    }
    fn zeros(n: int) -> array {
        array![0; n]
    }
    fn count(n: int) -> array {
        range(n)
    }
    fn divide(x: int, y: int) -> int {
        x / y
    }
    fn remainder(x: u8, y: u8) -> u8 {
        x % y
    }
    fn euclid(x: int, y: int) -> int {
        rem_euclid(x, y)
    }
    fn power(x: int, y: int) -> int {
        pow(x, y)
    }
    fn inverses(xs: list<int>) -> list<int> {
        match xs {
            [] => [],
            [x, ..rest] => [100 / x, ..inverses(rest)],
        }
    }
    fn add(x: int, y: int) -> int {
        x + y
    }
    fn forever(n: un int) -> int { 1 + forever(n) }
}

#[test]
fn a_bad_index() {
    assert_panics(|| get(&[0; 3], 7), &["3", "7"], "a[i]");
    assert_panics(|| get(&[0; 3], -1), &["3", "-1"], "a[i]");
    assert_panics(|| get_in(&[], i64::MIN, &mut Meter::new()), &["-9223372036854775808"], "a[i]");
    assert_panics(|| get_shared([0.0; 2].into(), 5), &["2", "5"], "a[k]");
    assert_panics(|| set(vec![0; 4], 9), &["4", "9"], "a[i <- 0]");
}

#[test]
fn a_bad_length() {
    assert_panics(|| zeros(-2), &["-2"], "array![0; n]");
    assert_panics(|| zeros(i64::MAX), &["9223372036854775807"], "array![0; n]");
    assert_panics(|| count(-3), &["-3"], "range(n)");
}

#[test]
fn a_division_by_zero() {
    assert_panics(|| divide(42, 0), &["zero", "42"], "x / y");
    assert_panics(|| remainder(200, 0), &["zero", "200"], "x % y");
    assert_panics(|| euclid(42, 0), &["zero", "42"], "rem_euclid(x, y)");
    assert_panics(|| inverses([1, 0].into()), &["zero", "100"], "100 / x");
}

#[test]
fn a_negative_exponent() {
    assert_panics(|| power(2, -1), &["-1"], "pow(x, y)");
}

#[test]
fn overflow_follows_the_crates_profile() {
    assert_panics(|| divide(i64::MIN, -1), &["overflow"], "x / y");
    match panic::catch_unwind(|| black_box(i64::MAX) + 1) {
        Ok(wrapped) => assert_eq!(add(i64::MAX, 1), wrapped),
        Err(_) => assert_panics(|| add(i64::MAX, 1), &["overflow"], "x + y"),
    }
}

#[test]
fn without_overflow_checks_it_wraps() {
    let source = r#"fn main() { let x = std::hint::black_box(250u8); print!("{}", wlt::wl! { #x + 10u8 }); }"#;
    assert_eq!(Crate::new("wrapping", source).run(&["-Coverflow-checks=off"]), "4");
}

#[test]
fn endless_recursion_is_a_panic_and_not_an_abort() {
    assert_panics(|| wlt::with_stack_limit(1 << 20, || forever(0)), &["1048576"], "1 + forever(n)");
}
