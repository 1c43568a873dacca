//! Whatever stops the machine is an error value, and leaves the configuration as it was.

use crate::load;
use wlt::MachineError;

pub fn error_of(text: &str) -> MachineError {
    let program = load(text);
    let mut machine = program.machine();
    let error = machine.run(1_000).expect_err(text);
    let (before, cost) = (machine.to_string(), machine.cost());
    assert_eq!(machine.step(), Err(error.clone()));
    assert_eq!((machine.to_string(), machine.cost(), machine.check(), machine.value()), (before, cost, Ok(()), None));
    assert!(program.trace().to_string().ends_with(&error.to_string()));
    error
}

#[test]
fn faults_give_their_values() {
    for (text, message) in [
        ("9223372036854775807 + 1", "`+` overflows on 9223372036854775807 and 1"),
        ("0u8 - 1", "`-` overflows on 0 and 1"),
        ("abs(-128i8)", "`abs` overflows on -128"),
        ("-128i8 / -1", "`/` overflows on -128 and -1"),
        ("1 << 64", "`<<` overflows on 1 and 64"),
        ("pow(2, -1)", "`pow` overflows on 2 and -1"),
        ("7 % 0", "`%` divides 7 by zero"),
        ("range(3)[3]", "index 3 is out of bounds for an array of length 3"),
        ("range(3)[-1 <- 0]", "index -1 is out of bounds for an array of length 3"),
        ("array![0; -2]", "an array cannot have length -2"),
        ("range(9223372036854775807)", "an array cannot have length 9223372036854775807"),
    ] {
        assert_eq!(error_of(text), MachineError::Fault(message.to_owned()));
    }
}

#[test]
fn rust_is_not_stepped() {
    let error = error_of("extern { type Tx; fn begin(id: int) -> Tx; fn commit(tx: Tx); } commit(begin(1 + 2))");
    assert_eq!(error, MachineError::Extern("begin".to_owned()));
    assert!(error.to_string().contains("cannot step extern operators"));
    assert_eq!(error_of("let a: array = #data; len(a)"), MachineError::Extern("#data".to_owned()));
    assert_eq!(error_of("let n: int = #n; n"), MachineError::Extern("#n".to_owned()));
}

#[test]
fn items_alone_do_not_run() {
    assert_eq!(error_of("fn one() -> int { 1 }"), MachineError::NothingToRun);
}

#[test]
fn a_budget_ends_a_run_that_can_be_resumed() {
    let program = load("fn spin(n: int) -> int { spin(n + 1) } spin(0)");
    let mut machine = program.machine();
    assert_eq!(machine.run(50), Err(MachineError::OutOfSteps(50)));
    assert_eq!(machine.steps(), 50);
    assert!(program.trace().budget(3).to_string().ends_with("no value after 3 steps"));

    let program = load("1 + 2");
    let mut machine = program.machine();
    assert_eq!(machine.run(2), Err(MachineError::OutOfSteps(2)));
    assert_eq!(machine.run(1).as_deref(), Ok("3"));
    assert_eq!(machine.step(), Ok(None));
}
