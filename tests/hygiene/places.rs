//! Warnings, errors and panics land on the user's own text.

use crate::rustc::Crate;
use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use wlt::wl;

#[test]
fn rustc_warns_at_the_users_token() {
    let source = include_str!("crates/warnings.rs");
    let marked = |(line, text): (usize, &str)| {
        let (before, lint) = text.split_once("^ ")?;
        Some((line, before.len() + 1, format!("warning[{lint}]")))
    };
    let expected: Vec<_> = source.lines().enumerate().filter_map(marked).collect();
    let reports = Crate::new("warnings", source).check();
    let found = reports.iter().map(|it| (it.line, it.column, it.text.split(": ").next().unwrap().to_owned()));
    assert_eq!(found.collect::<Vec<_>>(), expected, "{reports:#?}");
}

/// An editor's hover and go-to-definition use the same spans as these notes.
#[test]
fn a_definition_is_the_users_token() {
    let source = "wlt::wl! {\n    fn double(x: int) -> int { x * 2 }\n    enum Shape { Dot(int) }\n}\n\
        fn main() { double(true); Shape::Dot(true); }";
    let output = Crate::new("definition", source).command(&["--emit=metadata"]).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    for place in ["definition.rs:2:8", "definition.rs:3:18"] {
        assert!(printed.contains(place), "{printed}");
    }
}

fn line_of_panic<T>(run: impl FnOnce() -> T + UnwindSafe) -> u32 {
    thread_local!(static LINE: Cell<Option<u32>> = const { Cell::new(None) });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            LINE.set(info.location().filter(|place| place.file() == file!()).map(|place| place.line()));
            usual(info);
        }));
    });
    assert!(panic::catch_unwind(run).is_err());
    LINE.take().expect("the panic is in this file")
}

const FIRST: u32 = line!() + 3;
wl! {
    fn fail(which: un int, zero: un int, most: un int) -> int { match which {
        0 => array![1][most],
        1 => len(array![1][zero - 1 <- 0]),
        2 => (un array![1])[most],
        3 => len(un (un array![1])[most <- 0]),
        4 => { let a = array![1]; let x = a[most]; drop(a); x }
        5 => len(array![0; zero - 1]),
        6 => len(range(zero - 1)),
        7 => 1 / zero,
        8 => 1 % zero,
        9 => rem_euclid(1, zero),
        10 => wrapping_div(1, zero),
        11 => (-most - 1) / (zero - 1),
        12 => pow(2, zero - 1),
        13 => (|x: int| x / zero)(1),
        14 => div_euclid(-most - 1, zero - 1),
        15 => most + 1,
        16 => -most - 2,
        17 => most * 2,
        18 => -(-most - 1),
        19 => 1 << most,
        20 => abs(-most - 1),
        _ => pow(most, 2),
    } }
}

#[test]
fn a_panic_has_the_line_of_the_operator() {
    // The later cases are overflows, which panic only where the profile checks for them.
    for which in 0..if cfg!(debug_assertions) { 22 } else { 15 } {
        assert_eq!(line_of_panic(|| fail(which.into(), 0, i64::MAX)), FIRST + which, "case {which}");
        let metered = || fail_in(which.into(), 0, i64::MAX, &mut wlt::Meter::new());
        assert_eq!(line_of_panic(metered), FIRST + which, "case {which}, metered");
    }
}

#[test]
fn a_panic_in_an_expression_block() {
    let run = || {
        wl! {
            let a = array![1, 2];
            a[2]
        }
    };
    assert_eq!(line_of_panic(run), line!() - 3);
}
