//! Rejected programs: what they are told, and that nothing else goes wrong.

#[path = "../support/front.rs"]
mod front;
mod index;
mod limits;
#[path = "../support/long.rs"]
mod long;
mod malformed;
mod mutation;
#[path = "../support/rustc.rs"]
mod rustc;

/// That this compiles shows that following each `help:` repairs its program.
#[allow(dead_code, unused_variables, clippy::duplicate_mod)]
#[rustfmt::skip]
#[path = "ui"]
mod repaired {
    mod flow;
    mod imports;
    mod limits;
    mod linearity;
    mod syntax;
    mod types;
}

/// Each file of wrong and repaired blocks, and what rustc prints for it.
const SUITE: &[(&str, &str)] = &[
    (include_str!("ui/flow.rs"), include_str!("ui/flow.stderr")),
    (include_str!("ui/imports.rs"), include_str!("ui/imports.stderr")),
    (include_str!("ui/limits.rs"), include_str!("ui/limits.stderr")),
    (include_str!("ui/linearity.rs"), include_str!("ui/linearity.stderr")),
    (include_str!("ui/syntax.rs"), include_str!("ui/syntax.stderr")),
    (include_str!("ui/types.rs"), include_str!("ui/types.stderr")),
];

/// After changing a message, run with `TRYBUILD=overwrite` and read the difference.
#[test]
fn every_message() {
    trybuild::TestCases::new().compile_fail("tests/errors/ui/*.rs");
}

#[test]
fn a_rejected_function_keeps_its_signature() {
    let source =
        "wlt::wl! { fn f(flag: bool) -> int { 1 } }\npub fn right() -> i64 { f(true) }\npub fn wrong() -> i64 { f(1) }";
    let reports = rustc::Crate::new("signature", source).check();
    let found: Vec<_> = reports.iter().map(|report| (report.line, &report.text[..13])).collect();
    assert_eq!(found, [(1, "error: [WL002"), (3, "error[E0308]:")]);
}

#[test]
fn an_un_extern_type_that_is_not_clone_is_an_error_on_its_declaration_alone() {
    let source = "pub struct File;\nwlt::wl! {\nextern { type File; }\npub un struct Both(File, File);\n\
        pub fn both(file: un File) -> un Both { Both(file, file) } }";
    let reports = rustc::Crate::new("not_clone", source).check();
    assert!(!reports.is_empty() && reports.iter().all(|it| it.line == 3 && it.text.contains("Clone")), "{reports:#?}");
}

#[test]
fn each_wrong_block_has_exactly_one_report() {
    for (source, printed) in SUITE {
        let reports = printed.lines().filter(|line| line.starts_with("error") && !line.starts_with("error: note:"));
        assert!(reports.clone().all(|line| line.starts_with("error: [WL")));
        assert_eq!(reports.count(), source.matches("wrong! {").count());
    }
}
