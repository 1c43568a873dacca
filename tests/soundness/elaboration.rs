//! What `#![implicit]` writes, and what a strict block is told of it.

use crate::front::{accept, diagnose};
use wlt_core::diagnostic::Code;
use wlt_core::term::{Term, TermKind};

fn count(term: &Term, test: impl Fn(&Term) -> bool) -> usize {
    let mut found = 0;
    term.walk(&mut |part| found += usize::from(test(part)));
    found
}

fn is_call(term: &Term) -> bool {
    matches!(term.kind, TermKind::Call { .. })
}

/// The calls after which nothing runs but constructors.
fn last_calls(term: &Term) -> usize {
    match &term.kind {
        TermKind::Call { .. } => 1,
        TermKind::Block { result, .. } => last_calls(result),
        TermKind::If { then, otherwise, .. } => last_calls(then) + last_calls(otherwise),
        TermKind::Match { arms, .. } => arms.iter().map(|arm| last_calls(&arm.body)).sum(),
        TermKind::List { .. } | TermKind::Construct { .. } => term.children().last().map_or(0, |it| last_calls(it)),
        _ => 0,
    }
}

#[test]
fn a_call_that_is_last_stays_last() {
    let functions = [
        "fn f(n: int, sum: int, unused: array) -> int { if n == 0 { sum } else { f(n - 1, sum + n * n, range(1)) } }",
        "fn f(a: array, i: int) -> array { if i == len(a) { a } else { f(a[i <- a[i - 1] + a[i]], i + 1) } }",
        "fn f(a: array, n: int) -> int { if n == 0 { 0 } else { f(a, a[n]) } }",
        "fn f(xs: list<array>, n: int) -> int { match xs { [] => n, [_, ..rest] => f(rest, n + 1) } }",
        "fn f(xs: list<int>) -> int { match xs { [x, .._] if x > 0 => f(xs), [x, .._] => f([x + 1]), [] => 0 } }",
        "fn f(pair: (array, int)) -> int { if pair.1 == 0 { 0 } else { f((pair.0, pair.1 - 1)) } }",
        "fn f(xs: list<int>, k: int) -> list<int> { match xs { [] => [], [x, ..rest] => [x * x + k, ..f(rest, k)] } }",
        "fn f(n: int) -> list<int> { [n, ..{ let mut m = n; while m > 9 { m -= 1; } f(m) }] }",
        "enum Rows { Row(array, int, Rows) } fn f(a: array) -> Rows { Rows::Row(a, len(a), f(range(1))) }",
        "fn f(text: hi str, n: int) -> int { if n == len(text) { n } else { f(\"again\", n + 1) } }",
    ];
    for function in functions {
        let body = &accept(&format!("#![implicit] {function}")).functions[0].body;
        assert!(count(body, is_call) > 0 && last_calls(body) == count(body, is_call), "{function}");
    }
}

#[test]
fn what_is_written_is_what_a_careful_person_would_write() {
    let pairs = [
        ("fn f(a: array, n: int) -> int { n }", "fn f(a: array, n: int) -> int { drop(a); n }"),
        ("fn f(n: int) -> (int, int) { (n, n) }", "fn f(n: int) -> (int, int) { (id(n), n) }"),
        ("fn f(a: array) -> array { a[0 <- a[1]] }", "fn f(a: array) -> array { let t = a[1]; a[0 <- t] }"),
        (
            "fn f(o: Option<int>) -> (int, Option<int>) { (match o { Some(n) => n + 1, _ => 0 }, o) }",
            "fn f(o: Option<int>) -> (int, Option<int>) { (match hi o { Some(n) => n + 1, _ => 0 }, o) }",
        ),
        (
            "fn g(a: hi array) {} fn f(a: array, n: int) -> int { g(a); n + 1 }",
            "fn g(a: hi array) {} fn f(a: array, n: int) -> int { { g(a); drop(a); }; n + 1 }",
        ),
    ];
    let print = |text: &str| {
        let program = accept(text);
        wlt_core::print::text(&program, &wlt_core::print::Names::new(&program))
    };
    for (implicit, strict) in pairs {
        assert_eq!(print(&format!("#![implicit] {implicit}")), print(strict));
    }
}

/// Walking a loop's body twice would never finish here.
#[test]
fn long_rows_and_deep_loops_grow_linearly() {
    let row = |count: usize| "let k = step(n)?; a[k] += n; if k > n { return Some(k); }".repeat(count);
    let nest = |count: usize| {
        let open = "for i in 0..n { while a[0] < i { a[0] += step(n)?; if n > 9 { continue; }".repeat(count);
        format!("{open} {}", "} }".repeat(count))
    };
    let size = |body: String| {
        let items = "#![implicit] fn step(n: int) -> Option<int> { Some(n) }";
        let program = accept(&format!("{items} fn f(mut a: array, n: int) -> Option<int> {{ {body} Some(a[n]) }}"));
        count(&program.functions[1].body, |_| true)
    };
    assert!(size(row(1000)) < 11 * size(row(100)));
    // Each `?` drops the counter of every loop around it.
    assert!(size(nest(30)) < 15 * size(nest(3)) + 2 * 30 * 30);
}

#[test]
fn an_update_that_copies_is_a_warning_in_a_strict_block() {
    let warnings = |call: &str| {
        let go = "fn go(a: array, n: int) -> array { drop(n); a }";
        accept(&format!("{go} fn f(a: array) -> array {{ {call} }}")).warnings
    };
    let [warning] = &warnings("go(a[0 <- 1], len(a))")[..] else { panic!("there is not one warning") };
    assert_eq!(warning.code, Code::SilentCopy);
    assert!(warning.help.contains("`let value = len(a);`") && warning.help.contains("`hi a[i <- v]`"), "{warning}");
    assert_eq!(warnings("let value = len(a); go(a[0 <- 1], value)"), []);
    assert_eq!(warnings("go(hi a[0 <- 1], len(a))"), []);
}

fn helps(text: &str) -> Vec<String> {
    diagnose(text).into_iter().map(|error| error.help).collect()
}

#[test]
fn only_the_errors_that_implicit_would_remove_say_so() {
    let offers = |text: &str| helps(text).iter().map(|help| help.contains("#![implicit]")).collect::<Vec<_>>();
    assert_eq!(offers("fn f<T>(n: int, t: T, a: array) -> int { a[0] + a[1] }"), [true, false, true]);
    assert_eq!(offers("fn f(a: array) -> (array, array) { (a, a) }"), [false]);
    assert_eq!(offers("fn f(a: array) { a[0 <- 1]; }"), [false]);
    assert_eq!(offers("fn f(o: Option<int>) -> Option<int> { Some(1 + o?) }"), [true]);
    assert_eq!(offers("#![implicit] fn f<T>(t: T) {}"), [false]);
}

#[test]
fn no_help_copies_an_array_that_could_be_read_first_or_must_stay_in_place() {
    let find = "fn find(p: array, x: int) -> array { drop(x); p }";
    let both = "fn both(a: hi array, b: array) -> array { b }";
    let mistakes = [
        "fn f(p: array) -> array { find(p, p[0]) }",
        "fn f(p: array) -> (array, int) { (p, len(p)) }",
        "fn f(p: array) -> int { let g = || p[0]; drop(p); g() }",
        "fn f(p: array) -> un fn() -> int { || p[0] }",
        "fn f(p: array) -> array { both(p, p) }",
        "#[in_place] fn f(p: array) -> (array, array) { (p, p) }",
        "#[in_place] fn f(p: array) -> (array, array) { (hi p, p) }",
        "#[in_place] fn f(p: hi array) -> array { p }",
        "#[in_place] fn f(rows: mut array<array>) -> array { rows[0] }",
        "#[in_place] fn f(p: array) -> (array, array) { (p[0 <- 1], p) }",
    ];
    for mistake in mistakes {
        let mode = if mistake.contains("<-") { "#![implicit]" } else { "" };
        let helps = helps(&format!("{mode} {find} {both} {mistake}"));
        assert!(helps.len() == 1 && !helps[0].contains("id(") && !helps[0].contains("hi p["), "{mistake}\n{helps:?}");
    }
}
