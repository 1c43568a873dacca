//! Native code, `Meter` and the machine agree on every value, count, effect and fault.
//!
//! Programs are compiled in batches, as the modules of a crate that is written for the purpose, with the files of
//! `runner`. A program that rustc refuses or warns about is a failure too. So is one that loses a resource, or that
//! allocates where the macro has accepted `#[in_place]`.

mod batch;
mod compiler;
mod long;
mod module;
mod oracle;
mod sabotage;

pub use module::draw;

use crate::generate::{Generated, arithmetic, operators};
use crate::{Case, outcome, seeds};
use batch::{AGREED, Batch, IN_RELEASE, PROMISES_KEPT, PROMISES_REFUSED, Verdicts, WITH_EFFECTS};
use compiler::{Compiler, Profile};
use module::Form;

/// Every operator, in tuples of those applications that give a value, and alone for some that fault.
fn arithmetic_cases() -> Vec<Case> {
    let (mut values, mut faults, mut seeds) = (Vec::new(), Vec::new(), seeds(10, 2 * operators().len() as u64));
    let tuple = |seed, parts: &[(String, String)]| {
        let (results, types): (Vec<String>, Vec<String>) = parts.iter().cloned().unzip();
        let (result_type, results) = (format!("({},)", types.join(", ")), results.join(", "));
        let result = format!("{{ let all: {result_type} = ({results},); all }}");
        Case { seed, source: Generated { items: String::new(), result_type, result } }
    };
    for (&op, seed) in operators().iter().cycle().zip(seeds.clone()) {
        let attempts = (0..50).map(|attempt| arithmetic::application(op, seed * 50 + attempt));
        let mut attempts = attempts.map(|it| (outcome(&tuple(seed, std::slice::from_ref(&it)).load()).0.is_ok(), it));
        let found = attempts.find(|(gives_value, attempt)| {
            faults.extend((!gives_value).then(|| attempt.clone()));
            *gives_value
        });
        values.push(found.unwrap_or_else(|| panic!("{op:?} always faults")).1);
    }
    assert!(!faults.is_empty());
    let groups = values.chunks(12).chain(faults.chunks(1).take(values.len() / 20));
    groups.map(|parts| tuple(seeds.next().expect("there are fewer groups than seeds"), parts)).collect()
}

fn passed(batch: Batch<'_>) -> Verdicts {
    let verdicts = batch.judge();
    let show = |it: &batch::Failure| format!("seed {}: {}\n{}", it.seed, it.why, it.source);
    let failures: Vec<String> = verdicts.failures.iter().map(show).collect();
    assert!(failures.is_empty(), "{verdicts}:\n\n{}", failures.join("\n\n"));
    verdicts
}

#[test]
fn native_code_the_meter_and_the_machine_agree() {
    let compiler = Compiler::new();
    let mut batch = Batch::new(&compiler, Profile::Debug);
    batch.add_seeds(seeds(9, 96));
    let verdicts = passed(batch);
    assert!(verdicts.count(AGREED) >= 85 && verdicts.count(WITH_EFFECTS) >= 25, "{verdicts}");
    assert!(verdicts.count(PROMISES_KEPT) > 0 && verdicts.count(PROMISES_REFUSED) > 0, "{verdicts}");
    verdicts.assert_that_promises_are_accepted();
}

#[test]
fn a_release_build_agrees_too() {
    let compiler = Compiler::new();
    let mut batch = Batch::new(&compiler, Profile::Release);
    batch.add_seeds(seeds(12, 12));
    let verdicts = passed(batch);
    assert!(verdicts.count(IN_RELEASE) >= 9, "{verdicts}");
}

#[test]
fn every_operator_agrees_on_awkward_constants() {
    let compiler = Compiler::new();
    let mut batch = Batch::new(&compiler, Profile::Debug);
    let cases = arithmetic_cases();
    let count = cases.len();
    for case in cases {
        batch.add(case, Form::Items, true);
    }
    assert_eq!(passed(batch).count(AGREED), count);
}
