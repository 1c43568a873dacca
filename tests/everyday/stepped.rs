//! Runs a program on the machine: as written, and again as `wl_program!` prints it.

use wlt::Program;
use wlt_core::Options;

/// No program of these tests takes this many steps.
const BUDGET: u64 = 1_000_000;

/// A value as `{:?}` prints it, and the cells created, freed and alive at most.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub value: String,
    pub counts: (u64, u64, u64),
}

/// `items` has a `fn run()`. Store typing is checked at every step whose number `stride` divides, and at the last.
pub fn run(items: &str, stride: u64) -> Result<Outcome, String> {
    let program = load(&format!("{items}\nrun()"))?;
    let outcome = step(&program, stride)?;

    let printed = program.to_string();
    if printed.contains("#![implicit]") {
        return Err("the printed program is not strict".to_owned());
    }
    let again = load(&printed).and_then(|strict| step(&strict, BUDGET));
    match again {
        Ok(again) if again == outcome => Ok(outcome),
        Ok(again) => Err(format!("the printed program gives {again:?} for {outcome:?}\n{printed}")),
        Err(why) => Err(format!("as printed, {why}\n{printed}")),
    }
}

fn load(text: &str) -> Result<Program, String> {
    wlt_runtime::inspect::try_load(text, &Options::default()).map_err(|why| format!("it is refused {why}"))
}

fn step(program: &Program, stride: u64) -> Result<Outcome, String> {
    let mut machine = program.machine();
    while machine.steps() < BUDGET {
        let value = machine.value();
        if value.is_some() || machine.steps() % stride == 0 {
            machine.check().map_err(|why| format!("{why}\n{machine}"))?;
        }
        if let Some(value) = value {
            let cost = machine.cost();
            return Ok(Outcome { value, counts: (cost.created, cost.freed, cost.peak) });
        }
        machine.step().map_err(|why| format!("{why}\n{machine}"))?;
    }
    Err(format!("it has no value after {BUDGET} steps"))
}
