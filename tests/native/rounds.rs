//! Sums, inclusive ranges and appended text are not run as they are written. They must give what Rust gives.

use crate::thread::in_constant_stack;
use std::panic::catch_unwind;
use wlt::{Meter, wl, wl_program};

wl! {
    #![implicit]
    fn signed(a: hi array<i8>, at: int) -> i8 { if at == len(a) - 1 { a[at] } else { a[at] + signed(a, at + 1) } }
    fn unsigned(a: hi array<u8>, at: int) -> u8 { if at == len(a) - 1 { a[at] } else { unsigned(a, at + 1) + a[0] } }
    fn total(xs: list<int>) -> int { match xs { [] => 0, [x, ..rest] => x + total(rest) } }
    fn widest(a: hi array<u64>, at: int) -> u64 { if at == len(a) { 0 } else { a[at] + widest(a, at + 1) } }

    fn up(from: u8, to: u8) -> array<u8> { let mut all = array![]; for n in from..=to { all.push(n); } all }
    fn down(from: i8, to: i8) -> array<i8> { let mut all = array![]; for n in (from..=to).rev() { all.push(n); } all }

    struct Page { title: str, body: str }
    fn twice(text: mut str) { text.push_str(format!("<{text}>")); }
    fn headed(page: mut Page) { page.body.push_str(format!("{}:{}", page.title, len(page.body))); }
    fn copied(lines: mut array<str>, at: int) { lines[at].push_str(format!("{at}{}", lines[0])); }
    fn table(out: mut str, name: hi str) { for n in 0..3 { out.push_str(format!("{name}{n:>3};")); } }
}

#[test]
fn a_sum_overflows_exactly_when_the_written_order_does() {
    let numbers = [i8::MIN, -100, -1, 0, 100, i8::MAX];
    for code in 0..numbers.len().pow(4) {
        let terms = [0, 1, 2, 3].map(|place| numbers[code / numbers.len().pow(place) % numbers.len()]);
        let [a, b, c, d] = terms;
        let checked = c.checked_add(d).and_then(|sum| b.checked_add(sum)).and_then(|sum| a.checked_add(sum));
        let wrapped = terms.into_iter().fold(0, i8::wrapping_add);
        // A panic is slow and loud, so only some are tried.
        if checked.is_some() || code % 61 == 0 {
            let expected = if cfg!(debug_assertions) { checked } else { Some(wrapped) };
            assert_eq!(catch_unwind(|| signed(&terms, 0)).ok(), expected, "{terms:?}");
        }
    }
    assert_eq!(unsigned(&[100, 0, 55], 0), 255);
    assert_eq!(widest(&[u64::MAX - 1, 1], 0), u64::MAX);
    assert_eq!(catch_unwind(|| widest(&[u64::MAX, 1], 0)).is_err(), cfg!(debug_assertions));
    // Only the inner addition overflows.
    assert_eq!(catch_unwind(|| signed(&[-100, 100, 100], 0)).is_err(), cfg!(debug_assertions));
}

#[test]
fn a_sum_over_a_list_takes_constant_stack() {
    assert_eq!(in_constant_stack(|| total((1..=100_000).collect())), 5_000_050_000);
}

#[test]
fn an_inclusive_range_reaches_the_ends_of_its_type() {
    for (from, to) in [(0, 255), (255, 255), (0, 0), (7, 6), (255, 0)] {
        assert_eq!(up(from, to), Vec::from_iter(from..=to));
    }
    for (from, to) in [(-128, 127), (-128, -128), (127, 127), (7, 6)] {
        assert_eq!(down(from, to), Vec::from_iter((from..=to).rev()));
    }
}

#[test]
fn formatted_text_is_written_onto_its_target() {
    let mut out = String::with_capacity(100);
    assert_eq!(allocation_counter::measure(|| table(&mut out, "é")).count_total, 0);
    assert_eq!(out, "é  0;é  1;é  2;");
}

#[test]
fn formatted_text_may_read_its_target() {
    let mut text = String::from("a");
    twice(&mut text);
    assert_eq!(text, "a<a>");
    let mut page = Page { title: "t".into(), body: "bb".into() };
    headed(&mut page);
    assert_eq!(page.body, "bbt:2");
    let mut lines = vec![String::from("x")];
    copied(&mut lines, 0);
    assert_eq!(lines, ["x0x"]);
}

#[test]
fn formatted_text_is_counted_as_if_it_were_made() {
    macro_rules! compare {
        ($($program:tt)*) => {
            let (mut meter, mut machine) = (Meter::new(), wl_program! { $($program)* }.machine());
            assert_eq!(format!("{:?}", wl! { in &mut meter; $($program)* }), machine.run(1000).unwrap());
            assert_eq!(meter.cost(), machine.cost());
        };
    }
    compare! { let mut out = "ab"; for n in 9..11 { out.push_str(format!("{n}{}", format!("-{}", 1))); drop(n); } out }
}
