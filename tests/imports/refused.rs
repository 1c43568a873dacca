//! What an importer is refused. Each case is a block on one line, which must get exactly one error.

use crate::across::SHELF;
use crate::rustc::{Crate, Report};

/// The code, the text at which the error points, and the block.
type Case = (&'static str, &'static str, &'static str);

const LOCAL: &str = "mod local { wlt::wl! { #![export] \
    pub struct Key { n: int } pub struct Ring: drop { key: Key } pub struct Wrapped(int); \
    struct Leaked { n: int } pub enum Open { Has(Leaked) } pub struct Half { pub items: array, n: int } \
    pub fn key() -> Key { Key { n: 1 } } pub fn ring() -> Ring { Ring { key: key() } } \
    pub fn leaked() -> Leaked { Leaked { n: 1 } } pub fn open() -> Open { Open::Has(leaked()) } \
    pub fn half() -> Half { Half { items: array![], n: 1 } } pub fn discard<T: drop>(x: T) { drop(x); } \
    pub fn free(key: Key) { drop(key); } pub(crate) fn near() {} impl Key { fn inner(&self) {} } \
    pub fn mirror() {} } } \
    mod third { wlt::wl! { #![export] use crate::local::*; pub struct Purse<T>: drop { it: T } \
    pub fn purse<T>(it: T) -> Purse<T> { Purse { it } } } }";

fn errors(name: &str, source: &str) -> Vec<Report> {
    let args = ["--crate-type=lib", "--emit=metadata", "-Awarnings", &SHELF.named("shelf")];
    let mut reports = Crate::new(name, source).reports(&args);
    reports.retain(|report| !report.text.starts_with("error: note: "));
    reports
}

fn refuses(name: &str, mode: &str, cases: &[Case]) {
    let line = |(index, (_, _, block)): (usize, &Case)| format!("mod m{index} {{ wlt::wl! {{ {mode} {block} }} }}");
    let lines: Vec<_> = cases.iter().enumerate().map(line).collect();
    let reports = errors(name, &format!("{}\n{LOCAL}", lines.join("\n")));
    for (number, (line, (code, at, _))) in (1..).zip(lines.iter().zip(cases)) {
        let own: Vec<_> = reports.iter().filter(|report| report.line == number).collect();
        let is_right = |it: &Report| it.text.contains(&format!("[{code}]")) && line[it.column - 1..].starts_with(at);
        assert!(matches!(own[..], [only] if is_right(only)), "{line}\n{own:#?}");
    }
    assert_eq!(reports.len(), cases.len(), "{reports:#?}");
}

const FORGED_OR_OPENED: &[Case] = &[
    ("WL051", "Key {", "use crate::local::*; fn f() -> Key { Key { n: 2 } }"),
    ("WL051", "Key {", "use crate::local::*; fn f(k: Key) -> Key { Key { ..k } }"),
    ("WL051", "Same {", "use crate::local::*; type Same = Key; fn f() -> Key { Same { n: 2 } }"),
    ("WL051", "Wrapped(", "use crate::local::*; fn f() -> Wrapped { Wrapped(2) }"),
    ("WL051", "Wrapped }", "use crate::local::*; fn f() -> un fn(int) -> Wrapped { Wrapped }"),
    ("WL051", "Ticket {", "use shelf::lock::*; const FORGED: Ticket = Ticket { serial: 9 };"),
    ("WL051", "Key {", "use crate::local::*; fn f(Key { n }: Key) -> int { n }"),
    ("WL051", "Key {", "use crate::local::*; fn f(k: Key) { let Key { .. } = k; }"),
    (
        "WL051",
        "Key {",
        "use crate::local::*; fn f(k: hi Option<Key>) -> int { match k { Some(Key { n }) => id(n), _ => 0 } }",
    ),
    ("WL051", "n }", "use crate::local::*; fn f(k: Key) -> int { k.n }"),
    ("WL051", "n = ", "use crate::local::*; fn f(k: mut Key) { k.n = 2; }"),
    ("WL051", "0 }", "use crate::local::*; fn f(w: Wrapped) -> int { w.0 }"),
    ("WL026", "Key {", "use crate::local::*; impl Key { fn f() {} }"),
];

const LOST_OR_DOUBLED: &[Case] = &[
    ("WL019", "key()", "use crate::local::*; fn f() { drop(key()); }"),
    ("WL002", "k:", "use crate::local::*; fn f(k: Key) {}"),
    ("WL002", "k:", "use crate::local::*; fn f(k: (int, array<Option<Key>>)) {}"),
    ("WL002", "k:", "use crate::local::*; struct Mine: drop { k: Key } fn f(k: Mine) {}"),
    ("WL019", "ring()", "use crate::local::*; fn f() { drop(ring()); }"),
    ("WL019", "leaked()", "use crate::local::*; fn f() { drop(leaked()); }"),
    ("WL019", "open()", "use crate::local::*; fn f() { drop(open()); }"),
    ("WL019", "purse(", "use crate::{local::*, third::*}; fn f() { drop(purse(leaked())); }"),
    ("WL019", "taken()", "use shelf::facade::taken; fn f() { drop(taken()); }"),
    ("WL002", "s:", "use shelf::{lock::Permit, stack::Stack}; fn f(s: Stack<Permit>) {}"),
    ("WL002", "p:", "use shelf::lock::Permit; fn f(p: Permit) -> int { p.number + 1 }"),
    ("WL002", "log:", "use shelf::lock::Log; fn f(log: Log) {}"),
    ("WL034", "discard(", "use crate::local::*; fn f() { discard(key()) }"),
    ("WL019", "k = ", "use crate::local::*; fn f(k: mut Key) { k = key(); }"),
    ("WL001", "k) }", "use crate::local::*; fn f(k: Key) { free(k); free(k) }"),
    ("WL011", "k) }", "use crate::local::*; fn f(k: hi Key) -> Key { id(k) }"),
    ("WL011", "key()", "use crate::local::*; fn f() -> array<Key> { array![key(); 2] }"),
    ("WL008", "Key)", "use crate::local::*; fn f(k: un Key) {}"),
    ("WL006", "h.items", "use crate::local::*; fn f(h: Half) -> (array, Half) { (h.items, h) }"),
];

#[test]
fn a_resource_is_never_forged_or_taken_apart() {
    refuses("forged", "", FORGED_OR_OPENED);
    refuses("forged_implicitly", "#![implicit]", FORGED_OR_OPENED);
}

#[test]
fn a_resource_is_never_lost_or_duplicated() {
    refuses("lost", "", LOST_OR_DOUBLED);
    refuses("lost_implicitly", "#![implicit]", LOST_OR_DOUBLED);
}

#[test]
fn a_mistake_in_a_name_is_one_error_on_that_name() {
    refuses(
        "names",
        "",
        &[
            ("WL050", "mirorr;", "use shelf::tree::mirorr; fn f() { mirorr(); mirorr() }"),
            ("WL050", "Tre as", "use shelf::tree::Tre as T; fn f(t: T) -> T { T::Leaf }"),
            ("WL050", "Lef;", "use shelf::tree::Tree::Lef;"),
            ("WL050", "Pair::", "use shelf::tree::Pair::*;"),
            ("WL050", "push;", "use shelf::stack::push;"),
            ("WL051", "link;", "use shelf::stack::link; fn f() { link() }"),
            ("WL051", "Chain;", "use shelf::stack::Chain; fn f(c: Chain<int>) {}"),
            ("WL051", "Chain::", "use shelf::stack::Chain::End;"),
            ("WL051", "take()", "use shelf::lock::*; fn f() { take() }"),
            ("WL051", "Permit;", "use shelf::facade::Permit;"),
            ("WL051", "near;", "use crate::local::near;"),
            ("WL051", "inner()", "use crate::local::*; fn f(k: hi Key) { k.inner() }"),
            ("WL051", "inner(k)", "use crate::local::*; fn f(k: hi Key) { Key::inner(k) }"),
            ("WL013", "Tree<", "use shelf::tree::node; fn f(t: Tree<int>) -> Tree<int> { t }"),
            ("WL020", "node;", "use shelf::tree::node; fn node() {}"),
            ("WL020", "mirror; fn", "use shelf::tree::mirror; use crate::local::mirror; fn f() {}"),
            ("WL054", "mirror()", "use shelf::tree::*; use crate::local::*; fn f() { mirror() }"),
            ("WL053", "shelf;", "use shelf;"),
            ("WL053", "self}", "use shelf::tree::{self};"),
            ("WL053", "local::", "#![unrestricted] use crate::local::*;"),
            ("WL014", "std::", "use std::cmp::Ordering;"),
        ],
    );
}

#[test]
fn a_promise_is_held_against_imported_code() {
    refuses(
        "promises",
        "#![implicit]",
        &[
            (
                "WL029",
                "node(",
                "use shelf::facade::*; #[in_place] fn f(t: Branches<int>) -> Branches<int> { node(t, 2, Branches::Leaf) }",
            ),
            (
                "WL029",
                "s.into_array",
                "use shelf::stack::*; #[in_place] fn f(s: Stack<int>) -> array { s.into_array() }",
            ),
        ],
    );
}

#[test]
fn a_bound_that_does_not_hold_is_one_error_at_the_call() {
    let source = "wlt::wl! { #![implicit] use shelf::generic::*; pub struct Odd; pub fn f(a: Odd, b: Odd) -> Odd {
larger(a, b) } }";
    let reports = errors("unordered", source);
    assert!(
        matches!(&reports[..], [only] if (only.line, only.column) == (2, 1) && only.text.contains("Ord")),
        "{reports:#?}"
    );
}

#[test]
fn a_slice_for_a_librarys_key_is_refused_at_the_importers_call() {
    let source = "mod keys { wlt::wl! { #![export] extern { fn eq<K: Eq>(a: hi K, b: hi K) -> bool = PartialEq::eq; }
        fn inner<K: Eq>(a: hi K) -> bool { eq(a, a) } pub fn same<K: Eq>(a: hi K) -> bool { inner(a) } } }
wlt::wl! { use keys::same; pub fn text(name: hi str) -> bool { same(name) } }";
    let reports = errors("library_key", source);
    let [only] = &reports[..] else { panic!("{reports:#?}") };
    assert!((only.line, only.column) == (3, 64) && only.text.contains("[WL030]"), "{only:?}");
}

#[test]
fn a_librarys_mistake_is_not_repeated_by_its_importers() {
    let source = "mod broken { wlt::wl! { #![export] pub struct S; pub fn f(x: int) -> S { S } } }
        mod next { wlt::wl! { #![export] use crate::broken::*; pub fn g() -> S { f(1) } } }
        wlt::wl! { use next::g; pub fn h() { drop(g()) } }
        pub fn rust() { h(); let _ = (broken::f(1), wlt::wl! { use broken::f; f(2) }); }";
    let reports = errors("broken", source);
    assert!(matches!(&reports[..], [only] if only.line == 1 && only.text.contains("[WL002]")), "{reports:#?}");
}

#[test]
fn a_missing_export_is_one_error_on_the_modules_name() {
    let source = "mod plain { wlt::wl! { pub fn f() {} } }
wlt::wl! { use crate::plain::f; pub struct S; pub fn g() { f() } }
pub fn rust() -> S { g(); S }";
    let reports = errors("unexported", source);
    let [only] = &reports[..] else { panic!("{reports:#?}") };
    assert!((only.line, only.column) == (2, 23) && only.text.starts_with("error[E0432]"), "{only:?}");
}

#[test]
fn a_cycle_is_refused_at_its_uses() {
    let source = "mod a { wlt::wl! { #![export] use crate::b::g; pub fn f() {} } }
        mod b { wlt::wl! { #![export] use crate::a::f; pub fn g() {} } }";
    let reports = errors("cycle", source);
    assert!(reports.len() == 2 && reports.iter().all(|it| it.text.starts_with("error[E0432]")), "{reports:#?}");
}
