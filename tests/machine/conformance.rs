//! Every accepted conformance case has the reference value and counts on the machine too.

use crate::cases::{GENERATED, NAMED, having, text};
use crate::{load, run_checked};

fn run_accepted(file: &str) -> usize {
    let accepted = having(&[file], "verdict", "accept");
    for case in &accepted {
        let text = |key| text(case, key);
        let count = |key| case[key].as_u64().expect("a count");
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
    assert!(run_accepted(NAMED) >= 25);
}

#[test]
fn generated_cases() {
    assert!(run_accepted(GENERATED) >= 200);
}

/// Store typing is a second opinion, and would be none if it accepted everything.
#[test]
fn store_typing_refuses_what_no_split_allows() {
    let refused = having(&[NAMED, GENERATED], "why", "split");
    assert!(refused.len() > 100);
    for case in refused {
        let text = text(&case, "program");
        let checked = wlt_core::check(wlt_core::lex::lex(text).expect(text), &wlt_core::Options::default());
        let program = wlt_runtime::inspect::wrap(*checked.expect_err(text).program);
        assert!(program.machine().check().is_err(), "{}: {text}", case["name"]);
    }
}
