//! Proof that each check can fail: a sound program, whose `close` is Rust that misbehaves.

use super::batch::Batch;
use super::compiler::{Compiler, Profile};
use super::module::Form;
use super::verdicts::{AGREED, PROMISES_KEPT};
use crate::Case;
use crate::generate::Generated;

/// The Rust side of `close`, and what the failure must say.
const SABOTAGE: &[(&str, &str)] = &[
    ("|res| crate::ledger::peek(&res)", "are dropped, not consumed"),
    ("|res| { std::mem::forget(res); 0 }", "do not end exactly once"),
    ("|res| { let res = std::mem::ManuallyDrop::new(res); crate::ledger::peek(&res) }", "once if operator 1 panics"),
    ("|res| crate::ledger::say(crate::ledger::close(res))", "close[0] say[0]>"),
    ("|res| *std::hint::black_box(Box::new(crate::ledger::close(res)))", "there are 1 allocations"),
    ("|_| std::process::exit(3)", "the run stops"),
    ("crate::ledger::missing", "error[E0425]"),
];

fn case(seed: usize, close: &str) -> Case {
    let items = format!(
        "extern {{
            type Res = crate::ledger::Res;
            fn open(n: int) -> Res = crate::ledger::open;
            fn close(res: Res) -> int = {close};
        }}
        pub fn input() -> int {{ 1 }}
        pub fn work(n: int, k: un int) -> int {{ close(open(n + k)) }}"
    );
    let source = Generated { items, result_type: "int".to_owned(), result: "work(input(), 2)".to_owned() };
    Case { seed: seed as u64, source }
}

#[test]
fn each_kind_of_misbehaviour_is_reported_and_the_batch_goes_on() {
    let compiler = Compiler::new();
    let mut batch = Batch::new(&compiler, Profile::Debug);
    for (seed, (close, _)) in SABOTAGE.iter().enumerate() {
        batch.add(case(seed, close), Form::Promise, false);
    }
    batch.add(case(SABOTAGE.len(), "crate::ledger::close"), Form::Promise, true);
    let verdicts = batch.judge();
    assert_eq!((verdicts.count(AGREED), verdicts.count(PROMISES_KEPT)), (1, 1), "{verdicts}");
    assert_eq!(verdicts.failures.len(), SABOTAGE.len());
    for failure in &verdicts.failures {
        let (_, expected) = SABOTAGE[failure.seed as usize];
        assert!(failure.why.contains(expected), "no `{expected}` in: {}", failure.why);
    }
}
