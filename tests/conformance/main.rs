//! The conformance cases, whose verdicts, values and counts come from a separate reference
//! implementation. Each is compiled by rustc, as a user's program would be.

mod cases;
#[path = "../support/rustc.rs"]
mod rustc;

use cases::{GENERATED, NAMED, having, text};
use rustc::Crate;
use serde_json::Value;

fn cases(verdict: &str) -> Vec<Value> {
    let chosen = having(&[NAMED, GENERATED], "verdict", verdict);
    assert!(chosen.len() > 100);
    chosen
}

#[test]
fn accepted_cases_give_their_value_and_their_counts() {
    let cases = cases("accept");
    let mut source = "#![forbid(unsafe_code)]\n#![allow(unused_variables, dead_code)]\n".to_owned();
    for (number, program) in cases.iter().map(|case| text(case, "program")).enumerate() {
        source += &format!(
            r#"fn case_{number}() {{
                let mut meter = wlt::Meter::new();
                let native = wlt::wl! {{ {program} }};
                let metered = wlt::wl! {{ in &mut meter; {program} }};
                let cost = meter.cost();
                println!("{{native:?}} {{metered:?}} {{}} {{}} {{}}", cost.created, cost.freed, cost.peak);
            }}"#
        );
    }
    let calls: Vec<_> = (0..cases.len()).map(|number| format!("case_{number}();")).collect();
    let printed = Crate::new("accepted", &format!("{source}\nfn main() {{ {} }}", calls.concat())).run(&[]);
    assert_eq!(printed.lines().count(), cases.len());
    for (line, case) in printed.lines().zip(&cases) {
        let value = text(case, "value");
        assert_eq!(
            line,
            format!("{value} {value} {} {} {}", case["created"], case["freed"], case["peak"]),
            "{}",
            case["name"]
        );
    }
}

#[test]
fn rejected_cases_get_an_error_from_the_checker_and_none_from_rustc() {
    let cases = cases("reject");
    let mut source = String::new();
    let mut lines = Vec::new();
    for (number, case) in cases.iter().enumerate() {
        let first = source.lines().count() + 1;
        source += &format!("pub fn case_{number}() {{ let _ = wlt::wl! {{\n{}\n}}; }}\n", text(case, "program"));
        lines.push(first..=source.lines().count());
    }
    let reports = Crate::new("rejected", &source).check();
    for report in &reports {
        assert!(report.text.starts_with("error: [WL0") || report.text.starts_with("error: note: "), "{report:?}");
    }
    for (case, lines) in cases.iter().zip(lines) {
        let is_its_error =
            |report: &rustc::Report| lines.contains(&report.line) && report.text.starts_with("error: [WL0");
        assert!(reports.iter().any(is_its_error), "{} is accepted", case["name"]);
    }
}
