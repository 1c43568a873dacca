//! One program that uses all of the language, in every kind of crate.

use crate::rustc::Crate;

const EVERYTHING: &str = include_str!("crates/everything.rs");
const MAIN: &str = "fn main() { check(); ::std::print!(\"checked\"); }";
const ALLOW: &str = "#![allow(dead_code)]";

const STRICT: &str = "//! A strict crate.
    #![forbid(unsafe_code)]
    #![deny(warnings, missing_docs, clippy::pedantic)]
    #![deny(rust_2018_idioms, unreachable_pub, unused_qualifications, unused_results, unused_lifetimes)]
    #![deny(trivial_casts, trivial_numeric_casts, missing_debug_implementations)]\n";

fn lint(name: &str, edition: &'static str, source: &str) -> Vec<String> {
    let host = Crate { compiler: "clippy-driver", edition, ..Crate::new(name, &format!("{STRICT}{source}")) };
    host.check().into_iter().map(|report| report.text).collect()
}

#[test]
fn generated_code_draws_no_lint() {
    for edition in ["2021", "2024"] {
        assert_eq!(lint(&format!("strict_{edition}"), edition, EVERYTHING), [""; 0]);
    }
}

#[test]
fn the_strict_crate_does_lint_what_the_user_wrote() {
    let source = "::wlt::wl! { pub struct Bare; }\n/// Doc.\npub fn id(x: u8) -> u8 { x }";
    let reports = lint("strict_control", "2024", source).join("\n");
    assert!(reports.contains("missing_docs") && reports.contains("clippy::must_use_candidate"), "{reports}");
}

#[test]
fn without_the_prelude_and_among_names_that_shadow_it() {
    let types = "Vec Box Option Result Rc String Some None Ok Err Clone Copy Debug Default Drop Fn FnOnce Sized \
        Iterator IntoIterator List Meter Store u64 usize bool u32 str";
    let mut source = format!("#![no_implicit_prelude] {ALLOW} #![allow(non_camel_case_types, unused_macros)]\n");
    source.extend(types.split(' ').map(|name| format!("struct {name};")));
    source.extend(["core", "std", "alloc", "wlt", "wlt_runtime"].map(|name| format!("mod {name} {{}}")));
    source.extend(["drop", "clone", "len"].map(|name| format!("fn {name}() {{}}")));
    let macros = ["vec", "panic", "unreachable", "matches", "write", "concat", "array", "wl"];
    source.extend(macros.map(|name| format!("macro_rules! {name} {{ () => {{}} }}")));
    // A trait for every type, whose methods would win over those of ours that take a reference.
    source += "trait Greedy: ::core::marker::Sized { fn clone(self) {} fn len(self) {} } impl<T> Greedy for T {}";
    assert_eq!(Crate::new("no_prelude", &format!("{source}\n{EVERYTHING}{MAIN}")).run(&[]), "checked");
}

#[test]
fn inside_a_function_body() {
    let source = format!("{ALLOW} fn main() {{ {EVERYTHING} check(); print!(\"checked\"); }}");
    assert_eq!(Crate { edition: "2021", ..Crate::new("in_function", &source) }.run(&[]), "checked");
}

/// `linear = { package = "wlt" }` in Cargo.toml reaches rustc as `--extern linear=...`.
#[test]
fn under_another_name_and_through_another_crate() {
    let facade = "pub use linear::{Meter, wl, wl_program};";
    let facade = Crate { wlt: Some("linear"), ..Crate::new("facade", facade) };
    facade.build(&["--crate-type=lib"]);

    let conditional = "::facade::wl! { #[cfg(any())] fn off() {} }";
    let source = format!("{ALLOW}{}{conditional}{MAIN}", EVERYTHING.replace("::wlt::", "::facade::"));
    let library = format!("facade={}", facade.directory.join("libfacade.rlib").display());
    assert_eq!(Crate { wlt: None, ..Crate::new("behind_facade", &source) }.run(&["--extern", &library]), "checked");
}

#[test]
fn a_keyword_of_2024_is_a_name_in_2021() {
    let source = "wlt::wl! { struct S { gen: int } fn gen(gen: int) -> S { S { gen } } }
        fn main() { print!(\"{}\", gen(3).gen); }";
    assert_eq!(Crate { edition: "2021", ..Crate::new("old_keyword", source) }.run(&[]), "3");
}
