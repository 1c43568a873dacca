//! `wl_program!`, its printers and the small-step machine.

#[path = "../conformance/cases.rs"]
mod cases;
mod conformance;
mod depth;
mod errors;
mod everyday;
mod paper;
mod printing;
#[allow(dead_code, reason = "only their text is used")]
#[path = "../../examples/paper/programs.rs"]
mod programs;
mod rules;
#[path = "../support/thread.rs"]
mod thread;
mod unsound;

use wlt::{Machine, Program};
use wlt_core::Options;

fn load(text: &str) -> Program {
    load_with(text, Options::default())
}

fn load_with(text: &str, options: Options) -> Program {
    wlt_runtime::inspect::try_load(text, &options).unwrap_or_else(|why| panic!("refused {why}\n{text}"))
}

fn counts(machine: &Machine<'_>) -> (u64, u64, u64) {
    let cost = machine.cost();
    (cost.created, cost.freed, cost.peak)
}

/// The value, and the cells created, freed and alive at most, with `check()` true at each step.
fn run_checked(program: &Program) -> (String, (u64, u64, u64)) {
    let mut machine = program.machine();
    loop {
        machine.check().unwrap_or_else(|why| panic!("{why}\n{machine}\n{program}"));
        if machine.step().unwrap_or_else(|why| panic!("{why}\n{machine}\n{program}")).is_none() {
            return (machine.value().expect("no step is left"), counts(&machine));
        }
    }
}
