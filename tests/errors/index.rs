//! docs/errors.md: each code has an entry, whose first program gives that code and whose second runs.
//! The first is fenced as `compile_fail` for an error, and as `no_run` for a warning.

use crate::long::repeat;
use crate::rustc::Crate;
use wlt_core::diagnostic::Code;

const INDEX: &str = include_str!("../../docs/errors.md");

/// Each entry's code, and the program in its fence of this kind.
fn programs(fence: &str) -> Vec<(&'static str, &'static str)> {
    let entries = INDEX.split("\n## ").filter(|section| section.starts_with("WL"));
    let program = |entry: &'static str| {
        let (_, rest) = entry.split_once(&format!("```{fence}\n"))?;
        Some((&entry[..5], rest.split_once("```").expect("the fence is closed").0))
    };
    entries.filter_map(program).collect()
}

#[test]
fn every_code_has_an_entry_and_a_pinned_message() {
    let codes: Vec<_> = Code::ALL.iter().map(Code::to_string).collect();
    assert_eq!(programs("rust").iter().map(|entry| entry.0).collect::<Vec<_>>(), codes);
    let pinned = crate::SUITE.iter().map(|(_, printed)| *printed).collect::<String>();
    let (errors, warnings) = (programs("compile_fail"), programs("no_run"));
    for code in codes {
        let is_error = errors.iter().any(|entry| entry.0 == code) && pinned.contains(&format!("[{code}]"));
        assert!(is_error || warnings.iter().any(|entry| entry.0 == code), "{code}");
        assert!(INDEX.contains(&format!("| [{code}](")), "{code}");
    }
}

#[test]
fn each_warning_is_given_once_and_stops_no_build() {
    let programs = programs("no_run");
    let lines = repeat(programs.len(), |at| format!("pub fn f{at}() {{ {} }}\n", programs[at].1.replace('\n', " ")));
    let source = format!("#![deny(warnings)] #![allow(dead_code)] {lines}");
    let reports = Crate::new("warning", &source).check();
    assert_eq!(reports.len(), programs.len(), "{reports:#?}");
    for ((line, (code, _)), report) in (1..).zip(&programs).zip(&reports) {
        assert!(report.line == line && report.text.starts_with("warning"), "{report:?}");
        assert!(report.text.contains(&format!("[{code}]")) && report.text.contains("help: "), "{report:?}");
    }
}

#[test]
fn each_failing_program_gives_its_code_and_no_other_error() {
    let programs = programs("compile_fail");
    let source = repeat(programs.len(), |at| format!("fn f{at}() {{ {} }}\n", programs[at].1.replace('\n', " ")));
    let reports = Crate::new("failing", &source).reports(&["--crate-type=lib", "--emit=metadata", "-Awarnings"]);
    let errors = reports.iter().filter(|report| !report.text.starts_with("error: note: "));
    let found: Vec<_> = errors.map(|it| (it.line, it.text.chars().take(14).collect::<String>())).collect();
    let expected: Vec<_> = (1..).zip(programs.iter().map(|(code, _)| format!("error: [{code}]"))).collect();
    assert_eq!(found, expected, "{reports:#?}");
}

#[test]
fn each_repair_builds_and_runs() {
    let programs = programs("rust");
    let body = repeat(programs.len(), |at| format!("{{ {} print!(\"{}\"); }}\n", programs[at].1, programs[at].0));
    let printed = Crate::new("repairs", &format!("fn main() {{ {body} }}")).run(&["-Adead_code"]);
    assert_eq!(printed, programs.iter().map(|entry| entry.0).collect::<String>());
}
