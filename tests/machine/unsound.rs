//! Take a rule away, and the machine and its store typing both notice.

use crate::load_with;
use wlt::MachineError;
use wlt_core::Options;

const NO_ESCAPE_RULE: Options = Options { no_escape_rule: true, pseudosplit_operators: false };
const PSEUDOSPLIT_OPERATORS: Options = Options { no_escape_rule: false, pseudosplit_operators: true };

fn assert_goes_wrong(text: &str, options: Options, premise: &str) {
    assert!(wlt_runtime::inspect::try_load(text, &Options::default()).is_err(), "{text}");
    let program = load_with(text, options);
    let mut machine = program.machine();
    let refusal = machine.check().expect_err(text).to_string();
    assert!(refusal.contains(premise), "{refusal}");
    let error = machine.run(1_000).expect_err(text);
    assert!(matches!(&error, MachineError::Stuck(why) if why.contains("after it was freed")), "{error}");
    assert!(machine.check().is_err(), "{machine}");
}

#[test]
fn without_the_escape_rule_a_closure_reads_a_freed_cell() {
    for text in [
        "let x = 3; let f = un |y: int| id(x) + y; let z = x + 1; f(z)",
        "let a = array![1, 2]; let (f, k) = (un |i: int| a[i], 0); let b = a[0 <- 7]; (f(k), b)",
        "fn apply(f: fn(int) -> int, n: int) -> int { f(n) } let x = 3; apply(|y| x + y, x + 1)",
        "let x = 3; let f = Some(|y: int| x + y); drop(x); match f { Some(f) => f(1), None => 0 }",
        "let t = (1, 2); let (a, _) = hi t; let f = || id(a); drop(t); f()",
    ] {
        assert_goes_wrong(text, NO_ESCAPE_RULE, "while a closure may still read it");
    }
}

#[test]
fn without_the_escape_rule_a_closure_outlives_a_hidden_parameter() {
    let text = "fn later(x: hi int) -> fn() -> int { || id(x) } let x = 3; let f = later(x); drop(x); f()";
    assert_goes_wrong(text, NO_ESCAPE_RULE, "a closure that reads it escapes");
}

/// The counter-example that opens the paper's section on preservation.
#[test]
fn with_the_pseudosplit_an_operator_reads_a_freed_operand() {
    assert_goes_wrong("let x = 3; let y = 1; x + x * y", PSEUDOSPLIT_OPERATORS, "is consumed while it is lent");
}
