//! What only code generation or rustc refuses. Each file is compiled once, a module for each case.

use crate::cases::{assert_outcomes, cases};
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
    let reports = Crate::new(&file.replace('.', "_"), &source).reports(&["--crate-type=lib", "--emit=metadata"]);
    let mut errors = vec![Vec::new(); cases.len()];
    for report in reports.iter().filter(|it| it.text.starts_with("error") && !it.text.starts_with("error: note:")) {
        let (index, number) = origins[report.line - 1];
        errors[index].push((number, code(&report.text).to_owned(), report.text.clone()));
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
