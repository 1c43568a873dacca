//! Preservation and progress, the cost of the baseline, and proof that these tests can fail.

use crate::generate::Discipline;
use crate::generate::mutate::mutate;
use crate::{BUDGET, cases, outcome};
use wlt::{Machine, MachineError};
use wlt_core::Options;

/// Runs with `check()` after every step. A fault, or the end of the budget, breaks no theorem.
fn run_checked(machine: &mut Machine<'_>) -> Result<(), String> {
    loop {
        machine.check().map_err(|why| format!("after {} steps, {why}\n{machine}", machine.steps()))?;
        match machine.step() {
            Ok(Some(_)) if machine.steps() < BUDGET => {}
            Ok(_) | Err(MachineError::Fault(_)) => return Ok(()),
            Err(error) => return Err(format!("{error}\n{machine}")),
        }
    }
}

#[test]
fn preservation_and_progress() {
    for case in cases(0, 100, Discipline::Strict) {
        run_checked(&mut case.load().machine()).unwrap_or_else(|why| panic!("{why}\n{case}"));
    }
}

/// Counted apart from `check()`, which says the same of a final configuration.
#[test]
fn the_only_linear_cells_left_are_the_results() {
    let mut results_with_cells = 0;
    for case in cases(1, 100, Discipline::Strict) {
        let linear_values = |ending: &str| {
            let text = format!("{}\nlet result = {};\n{ending}", case.source.items, case.source.result);
            let program = wlt_runtime::inspect::try_load(&text, &Options::default());
            let program = program.unwrap_or_else(|why| panic!("refused {why}\n{case}"));
            let mut machine = program.machine();
            machine.run(BUDGET).ok()?;
            // A stored `un` closure may have `= li` in its text, but never after a name of the store.
            let store = machine.to_string();
            Some(store.split('@').filter(|it| it.trim_start_matches(char::is_numeric).starts_with(" = li ")).count())
        };
        assert_eq!(linear_values("drop(result)").unwrap_or(0), 0, "{case}");
        results_with_cells += usize::from(linear_values("result").is_some_and(|count| count > 0));
    }
    assert!(results_with_cells > 50);
}

#[test]
fn the_unrestricted_program_has_the_same_value_and_frees_nothing() {
    for case in cases(2, 100, Discipline::Strict) {
        let baseline = case.unrestricted();
        let ((value, linear), (same_value, unrestricted)) = (outcome(&case.load()), outcome(&baseline));
        assert_eq!(same_value, value, "{case}");
        assert_eq!((unrestricted.balance() as u64, unrestricted.freed), (linear.created, 0), "{case}");
        baseline.machine().check().unwrap_or_else(|why| panic!("{why}\n{case}"));
    }
}

/// The checker's soundness, on programs near the border of what it may accept.
#[test]
fn whatever_the_checker_accepts_is_safe() {
    let (mut accepted, mut refused) = (0, 0);
    for case in cases(3, 250, Discipline::Careless) {
        match case.try_load(&Options::default()) {
            Ok(program) => {
                accepted += 1;
                run_checked(&mut program.machine()).unwrap_or_else(|why| panic!("{why}\n{case}"));
            }
            Err(_) => refused += 1,
        }
    }
    assert!(accepted > 20 && refused > 20, "{accepted} accepted, {refused} refused");
}

#[test]
fn an_edited_program_is_refused_or_safe() {
    let (mut accepted, mut refused) = (0, 0);
    for case in cases(11, 60, Discipline::Strict) {
        let text = case.source.text();
        for edited in (0..4).map(|edit| mutate(&text, case.seed * 4 + edit)).filter(|edited| *edited != text) {
            let Ok(program) = wlt_runtime::inspect::try_load(&edited, &Options::default()) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            run_checked(&mut program.machine()).unwrap_or_else(|why| panic!("{why}\n{edited}"));
        }
    }
    assert!(accepted > 5 && refused > 50, "{accepted} accepted, {refused} refused");
}

#[test]
fn without_the_escape_rule_generated_programs_go_wrong() {
    let options = Options { no_escape_rule: true, ..Options::default() };
    let mut ill_typed = 0;
    for case in cases(4, 200, Discipline::NoEscapeRule) {
        let program = case.try_load(&options).unwrap_or_else(|why| panic!("refused {why}\n{case}"));
        let is_refused = case.try_load(&Options::default()).is_err();
        if program.machine().check().is_err() {
            ill_typed += 1;
            assert!(is_refused, "{case}");
        } else if is_refused {
            // Store typing admits more than the checker does, and has to be sound on that too.
            run_checked(&mut program.machine()).unwrap_or_else(|why| panic!("{why}\n{case}"));
        }
    }
    assert!(ill_typed > 2, "only {ill_typed} programs let a capture escape");
}
