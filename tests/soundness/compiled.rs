//! What only code generation or rustc refuses. Each file is compiled once, a module for each case.

use crate::cases::{Error, assert_outcomes, cases};
use crate::rustc::Crate;

/// The code in `error: [WL001] ...` or `error[E0308]: ...`; some of rustc's errors have none.
fn code(report: &str) -> &str {
    let rest = report.strip_prefix("error: [").or(report.strip_prefix("error["));
    rest.and_then(|rest| rest.split(']').next()).unwrap_or("error")
}

fn run(file: &str, [open, close]: [&str; 2]) {
    let cases = cases(file);
    // For each line of the crate, its case and its number in the file.
    let (mut source, mut origins) = (String::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        source += &format!("mod case{index} {{ {open}\n");
        source.extend(case.lines.iter().map(|(_, text)| format!("{text}\n")));
        source += &format!("{close} }}\n");
        let numbers = [0].into_iter().chain(case.lines.iter().map(|line| line.0)).chain([0]);
        origins.extend(numbers.map(|number| (index, number)));
    }
    let reports = Crate::new(&file.replace('.', "_"), &source).check();
    let mut errors = vec![Vec::new(); cases.len()];
    for report in reports.iter().filter(|it| it.text.starts_with("error") && !it.text.starts_with("error: note:")) {
        let (index, line) = origins[report.line - 1];
        errors[index].push(Error { line, code: code(&report.text).to_owned(), message: report.text.clone() });
    }
    assert_outcomes(file, cases.iter().zip(errors));
}

const BLOCK: [&str; 2] = ["wlt::wl! {", "}"];

#[test]
fn every_allocation_breaks_the_in_place_promise() {
    run("in_place.wl", BLOCK);
}

#[test]
fn what_rust_cannot_be_lent() {
    run("lending.wl", BLOCK);
}

#[test]
fn rustc_holds_each_declaration_to_its_rust_item() {
    run("declarations.txt", ["", ""]);
}

#[test]
fn a_promise_that_changes_a_layout_warns_unless_the_type_asks_for_it() {
    let block = |attribute: &str| {
        let arms = "Tree::Leaf => (Tree::Leaf, new), Tree::Node(l, r) => (Tree::Node(l, new), r)";
        let swap = format!("#[in_place] pub fn swap(t: Tree, new: Tree) -> (Tree, Tree) {{ match t {{ {arms} }} }}");
        format!("wlt::wl! {{ {attribute} pub enum Tree {{ Leaf, Node(Tree, Tree) }} {swap} }}")
    };
    let source = format!("#![deny(warnings)] {}\npub mod asked {{ {} }}", block(""), block("#[boxed_leaves]"));
    let reports = Crate::new("leaves", &source).check();
    let [warning] = reports.as_slice() else { panic!("{reports:#?}") };
    let names_the_cause = ["warning", "[WL031]", "`Tree`", "`swap`"].iter().all(|part| warning.text.contains(part));
    assert!(warning.line == 1 && names_the_cause, "{warning:?}");
}

#[test]
fn a_hidden_value_that_is_copied_gets_a_warning_that_denied_warnings_let_through() {
    let for_an_operator = "extern { fn count(xs: hi list<int>) -> int = |xs| xs.len() as i64; } \
        pub fn rest(xs: hi list<int>) -> int { match xs { [] => 0, [_, ..tail] => count(tail) } }";
    let for_a_closure = "pub fn give(a: hi array, k: fn(fn(int) -> int) -> int) -> int { k(|i| a[i]) }";
    let source = format!("#![deny(warnings)] wlt::wl! {{ {for_an_operator} }}\nwlt::wl! {{ {for_a_closure} }}");
    let reports = Crate::new("copies", &source).check();
    let lines: Vec<_> = reports.iter().map(|report| report.line).collect();
    let are_warnings = reports.iter().all(|it| it.text.starts_with("warning") && it.text.contains("[WL047]"));
    assert!(lines == [1, 2] && are_warnings, "{reports:#?}");
}

#[test]
fn allow_deprecated_silences_the_warnings_of_its_own_function_only() {
    let functions = [
        "pub fn update(a: array) -> (array, array) { (a[0 <- 0], a) }",
        "pub fn give(a: hi array, k: fn(fn(int) -> int) -> int) -> int { k(|i| a[i]) }",
        "#[in_place] pub fn swap(t: Tree, new: Tree) -> (Tree, Tree) \
         { match t { Tree::Leaf => (Tree::Leaf, new), Tree::Node(l, r) => (Tree::Node(l, new), r) } }",
    ];
    // Each block is one line, with the function between two others.
    let warned_lines = |name: &str, own: &str, others: &str| {
        let mut source = "#![deny(warnings)]".to_owned();
        for (index, function) in functions.iter().enumerate() {
            let items = format!("{others} pub fn before() {{}} {own} {function} {others} pub fn after() {{}}");
            source +=
                &format!("pub mod m{index} {{ wlt::wl! {{ pub enum Tree {{ Leaf, Node(Tree, Tree) }} {items} }} }}\n");
        }
        let reports = Crate::new(name, &source).check();
        assert!(reports.iter().all(|report| report.text.starts_with("warning")), "{reports:#?}");
        reports.iter().map(|report| report.line).collect::<Vec<_>>()
    };
    assert_eq!(warned_lines("allowed", "#[allow(unused, deprecated, reason = \"it is meant\")]", ""), [0; 0]);
    assert_eq!(
        warned_lines("allowed_beside", "#[allow(unused)] #[warn(deprecated)]", "#[allow(deprecated)]"),
        [1, 2, 3]
    );
}
