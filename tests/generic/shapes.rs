//! Rust's own enums and structs.

use crate::log::{logged, wl_logged};
use crate::rustc::Crate;
use std::cmp::{Ordering, Reverse};
use std::ops::{Bound, ControlFlow};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Point {
    x: i64,
    y: i64,
}

enum Word<'a, T> {
    Known(&'a str),
    Other { value: T },
}

wl_logged! {
    #![implicit]
    extern {
        enum Ordering: copy { Less, Equal, Greater }
        pub enum Limit<T>: copy = Bound<T> { Included(T), Excluded(T), Unbounded }
        enum ControlFlow<B, C>: drop { Continue(C), Break(B) }
        struct Range<T>: drop = std::ops::Range<T> { start: T, end: T }
        struct Reverse<T>: copy(T);
        struct Point: copy { x: int, y: int }
        type Text<'a>: copy = &'a str;
        enum Word<'a, T>: drop { Known(Text), Other { value: T } }
        fn cmp<T: Ord>(self: hi T, other: hi T) -> Ordering = Ord::cmp;
        fn reverse(self: Ordering) -> Ordering;
    }

    fn sign(a: int, b: int) -> (int, Ordering, bool) {
        let order = a.cmp(b);
        let sign = match order { Ordering::Less => -1, Ordering::Equal => 0, Ordering::Greater => 1 };
        (sign, order.reverse(), order == Ordering::Equal)
    }

    fn limits<T>(range: Range<T>) -> (Limit<T>, Limit<T>) {
        let Range { start, end } = range;
        (Limit::Included(start), Limit::Excluded(end))
    }

    fn moved(mut p: Point, shared: un Point) -> (Point, un Point, Reverse<int>) {
        p.x += shared.y;
        (Point { y: 0, ..p }, shared, Reverse(shared.x))
    }

    fn step(res: Res) -> ControlFlow<Res, int> {
        if peek(res) > 1 { ControlFlow::Break(res) } else { ControlFlow::Continue(close(res)) }
    }

    fn first_large() -> int {
        for n in 1..9 { if let ControlFlow::Break(res) = step(open(n)) { return close(res); } }
        0
    }

    fn or_known<T>(value: Option<T>, text: Text) -> Word<T> {
        match value { Some(value) => Word::Other { value }, None => Word::Known(text) }
    }

    /// It holds itself through a type of Rust's.
    enum Chain { Link(int, Limit<Chain>) }

    fn chain(length: int) -> Chain {
        Chain::Link(length, if length == 1 { Limit::Unbounded } else { Limit::Included(chain(length - 1)) })
    }

    fn total(chain: hi Chain) -> int {
        match chain { Chain::Link(n, Limit::Included(rest) | Limit::Excluded(rest)) => n + total(rest), Chain::Link(n, _) => n }
    }
}

#[test]
fn they_are_built_and_matched_as_our_own_are() {
    assert_eq!([sign(1, 2), sign(2, 2)], [(-1, Ordering::Greater, false), (0, Ordering::Equal, true)]);
    let found: (Limit<char>, Bound<char>) = limits('a'..'q');
    assert_eq!(found, (Bound::Included('a'), Bound::Excluded('q')));
    let (p, shared) = (Point { x: 1, y: 2 }, Point { x: 3, y: 4 });
    assert_eq!(moved(p, shared), (Point { x: 5, y: 0 }, shared, Reverse(3)));
    assert!(matches!(or_known(None::<u8>, "a"), Word::Known("a")));
    assert!(matches!(or_known(Some(1), "a"), Word::Other { value: 1 }));
}

#[test]
fn they_hold_resources() {
    assert_eq!(logged(first_large), (2, "+1 ?1 -1 +2 ?2 -2".to_owned()));
}

#[test]
fn a_type_of_ours_may_hold_itself_through_one() {
    assert_eq!(total(&chain(100_000)), 5_000_050_000);
    let mut meter = wlt::Meter::new();
    chain_in(2, &mut meter);
    assert_eq!(meter.cost().input as i64 + meter.cost().balance(), 6, "two links, two numbers and two limits");
}

#[test]
fn rustc_checks_the_shape() {
    let wrong = [
        ("enum A = std::cmp::Ordering { Less, Greater }", "E0004"),
        ("enum A = std::cmp::Ordering { Less, Equal, Greater, Unknown }", "E0599"),
        ("struct A = std::ops::Range<u8> { start: u8, end: int }", "E0308"),
        ("struct A = std::ops::Range<u8> { start: u8 }", "requires `..`"),
        ("struct A = std::cmp::Reverse<Box<u8>>(u8);", "E0308"),
        ("enum A = std::sync::atomic::Ordering { Relaxed, Release, Acquire, AcqRel, SeqCst }", "E0004"),
    ];
    let source: String = wrong.iter().map(|(shape, _)| format!("wlt::wl! {{ extern {{ {shape} }} }}\n")).collect();
    let reports = Crate::new("shapes", &source).check();
    assert_eq!(reports.len(), wrong.len(), "{reports:#?}");
    for ((line, (_, words)), report) in (1..).zip(wrong).zip(&reports) {
        assert!(report.line == line && report.text.contains(words), "{report:?}");
    }
}
