//! Every accepted conformance case has the reference value and counts on the machine too.

use crate::{load, run_checked};
use serde_json::Value;

fn run_accepted(cases: &str) -> usize {
    let cases = cases.lines().map(|line| serde_json::from_str::<Value>(line).expect("a case is JSON"));
    let accepted: Vec<Value> = cases.filter(|case| case["verdict"] == "accept").collect();
    for case in &accepted {
        let (text, count) = (|key| case[key].as_str().expect("text"), |key| case[key].as_u64().expect("a count"));
        let expected = (text("value").to_owned(), (count("created"), count("freed"), count("peak")));
        let program = load(text("program"));
        assert_eq!(run_checked(&program), expected, "{}", text("name"));

        let marked = program.to_string();
        let again = load(&marked);
        assert_eq!(again.to_string(), marked, "{}", text("name"));
        assert_eq!(run_checked(&again), expected, "{}, fully marked", text("name"));
    }
    accepted.len()
}

#[test]
fn named_cases() {
    assert!(run_accepted(include_str!("../conformance/named.jsonl")) >= 25);
}

#[test]
fn generated_cases() {
    assert!(run_accepted(include_str!("../conformance/generated.jsonl")) >= 200);
}

/// Store typing is a second opinion, and would be none if it accepted everything.
#[test]
fn store_typing_refuses_what_no_split_allows() {
    let lines = include_str!("../conformance/named.jsonl")
        .lines()
        .chain(include_str!("../conformance/generated.jsonl").lines());
    let cases = lines.map(|line| serde_json::from_str::<Value>(line).expect("a case is JSON"));
    let refused: Vec<Value> = cases.filter(|case| case["why"] == "split").collect();
    assert!(refused.len() > 100);
    for case in refused {
        let text = case["program"].as_str().expect("text");
        let checked = wlt_core::check(wlt_core::lex::lex(text).expect(text), &wlt_core::Options::default());
        let program = wlt_runtime::inspect::wrap(*checked.expect_err(text).program);
        assert!(program.machine().check().is_err(), "{}: {text}", case["name"]);
    }
}
