//! Malformed Rust inside a block is one error of ours, and the block's items can still be used.

use crate::rustc::{Crate, Report};

#[test]
fn each_mistake_is_reported_once_and_the_rest_stands() {
    let declarations = [
        "type Text<'a> = &'a str str; fn size(text: hi Text) -> int = |_| 0;",
        "type Text<'a> = Vec<&'a u8; fn size(text: hi Text) -> int = |_| 0;",
        "pub type Text = 1 + 2; fn size(text: hi Text) -> int = |_| 0;",
        "type Text = String; fn size(text: hi Text) -> int = |text| text.len() as;",
        "type Text = String; fn size(text: hi Text) -> int = |text| { let = 1; 2 };",
        "type Text = String; fn size(text: hi Text) -> int = std::;",
    ];
    let items = "pub struct Page(pub Text); pub fn count(page: hi Page) -> int { size(page.0) }
        pub fn copies(text: un Text) -> (un Text, un Text) { (text, text) }"
        .replace('\n', " ");
    let user = "pub fn user(page: &Page) -> i64 { count(page) + count_in(page, &mut wlt::Meter::new()) }";
    let module = |(at, it)| format!("pub mod m{at} {{ wlt::wl! {{ extern {{ {it} }} {items} }} {user} }}\n");
    let mut source: String = declarations.iter().enumerate().map(module).collect();
    source += "pub fn splice() -> i64 { wlt::wl! { let x: int = #(1 +); x } }\n";
    source += "pub fn store() -> i64 { wlt::wl! { in &mut; 1 } }\n";

    let reports = Crate::new("malformed", &source).check();
    let is_ours = |report: &Report| report.text.starts_with("error: [WL016] this is not a Rust");
    assert!(reports.iter().all(is_ours), "{reports:#?}");
    assert!(reports.iter().map(|report| report.line).eq(1..=declarations.len() + 2), "{reports:#?}");
}

#[test]
fn the_error_is_on_the_token_and_hides_no_other() {
    let source = "wlt::wl! { extern { type T = Vec<u8> u8; }\nfn forget(_x: int) {} }";
    let reports = Crate::new("malformed_and_more", source).check();
    let column = source.find("u8;").expect("it is there") + 1;
    assert_eq!((reports.len(), reports[0].column), (2, column), "{reports:#?}");
    assert!(reports[1].text.contains("[WL002]"), "{reports:#?}");
}

#[test]
fn deep_rust_does_not_overflow_the_macros_stack() {
    let nested = |before: &str, after: &str| format!("{}1 +{}", before.repeat(990), after.repeat(990));
    let bodies = [nested("(", ")"), nested("!", ""), nested("{", "}"), nested("[", "]")];
    let block = |body| format!("wlt::wl! {{ extern {{ fn one() -> int = || {body}; }} }}\n");
    let reports = Crate::new("deep_rust", &bodies.map(block).concat()).check();
    let found: Vec<_> = reports.iter().map(|report| (report.line, report.text.contains("[WL016]"))).collect();
    assert_eq!(found, [(1, true), (2, true), (3, true), (4, true)], "{reports:#?}");
}

#[test]
fn what_is_too_long_to_check_is_left_to_rustc() {
    let table = "1, ".repeat(3_000);
    let source =
        format!("wlt::wl! {{ extern {{ fn one() -> int = || [{table}][0]; }} pub fn f() -> int {{ one() }} }}");
    Crate::new("long_rust", &source).assert_clean();
}

#[test]
fn a_later_editions_keyword_is_a_name() {
    let source = "wlt::wl! { extern { fn next(n: int) -> int = |gen| gen + 1; } pub fn two() -> int { next(1) } }";
    Crate { edition: "2021", ..Crate::new("old_rust", source) }.assert_clean();
}
