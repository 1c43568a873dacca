//! One small program for each kind of everyday code, with its value. Each runs on the machine, with store
//! typing checked at every step, and then as native code and on a `Meter`.

use crate::compiled::{self, Module};
use crate::{assert_none, stepped};

/// Each case starts with a line `// name | value`, and defines `run()`.
const CASES: &str =
    concat!(include_str!("cases.wl"), "\n", include_str!("elaborated.wl"), "\n", include_str!("methods.wl"));

#[test]
fn each_case_has_its_value_and_one_cost() {
    let mut failures = Vec::new();
    let mut modules = Vec::new();
    for case in CASES.split("\n\n") {
        let (heading, items) = case.split_once('\n').expect("a case has a heading");
        let (name, value) = heading.trim_start_matches("// ").split_once(" | ").expect("a heading has a value");
        match stepped::run(items, 1) {
            Ok(outcome) if outcome.value == value => {
                modules.push(Module::like_the_machine(name.to_owned(), items, &outcome));
            }
            Ok(outcome) => failures.push(format!("{name}: the machine gives {}", outcome.value)),
            Err(why) => failures.push(format!("{name}: {why}")),
        }
    }
    failures.extend(compiled::failures("cases", "", &modules));
    assert_none(failures);
}
