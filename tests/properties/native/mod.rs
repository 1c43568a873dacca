//! Native code, `Meter` and the machine agree on every value, count, effect and fault.
//!
//! Programs are compiled in batches, as the modules of a crate that is written for the purpose, with the files of
//! `runner`. A program that rustc refuses or warns about is a failure too. So is one that loses a resource, or that
//! allocates where the macro has accepted `#[in_place]`.

mod batch;
mod compiler;
mod long;
mod module;
mod operators;
mod oracle;
mod sabotage;
mod verdicts;

pub use module::draw;

use crate::seeds;
use batch::Batch;
use compiler::{Compiler, Profile};
use module::Form;
use verdicts::{AGREED, Failure, IN_RELEASE, PROMISES_KEPT, PROMISES_REFUSED, Verdicts, WITH_EFFECTS};

fn passed(batch: Batch<'_>) -> Verdicts {
    let verdicts = batch.judge();
    let show = |it: &Failure| format!("seed {}: {}\n{}", it.seed, it.why, it.source);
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
    let cases = operators::cases();
    let count = cases.len();
    for case in cases {
        batch.add(case, Form::Items, true);
    }
    assert_eq!(passed(batch).count(AGREED), count);
}
