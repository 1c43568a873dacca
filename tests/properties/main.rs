//! The paper's theorems, and the agreement of the three ways to run a program, on generated programs.
//!
//! `WLT_SCALE=20` makes each test take 20 times as many programs, and `WLT_SEED=1000000` starts them
//! at another seed. A failure shows its seed and its program. `native::long` is the long mode.

mod contexts;
mod coverage;
#[path = "../support/front.rs"]
mod front;
mod generate;
mod native;
mod printing;
mod reduced;
#[path = "../support/rustc.rs"]
mod rustc;
#[path = "../support/seeds.rs"]
mod seeds;
mod theorems;

use generate::{Discipline, Generated, generate};
use seeds::seeds;
use wlt::{Cost, MachineError, Program};
use wlt_core::Options;

/// A longer run is given up, which `most_programs_run_to_a_value` keeps rare.
const BUDGET: u64 = 2_000;

struct Case {
    seed: u64,
    source: Generated,
}

fn cases(series: u64, count: u64, discipline: Discipline) -> impl Iterator<Item = Case> {
    seeds(series, count).map(move |seed| Case { seed, source: generate(seed, discipline) })
}

impl Case {
    fn try_load(&self, options: &Options) -> Result<Program, String> {
        wlt_runtime::inspect::try_load(&self.source.text(), options)
    }

    fn load(&self) -> Program {
        self.try_load(&Options::default()).unwrap_or_else(|why| panic!("refused {why}\n{self}"))
    }

    fn unrestricted(&self) -> Program {
        let text = format!("#![unrestricted]\n{}", self.source.text());
        wlt_runtime::inspect::try_load(&text, &Options::default()).unwrap_or_else(|why| panic!("refused {why}\n{self}"))
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "seed {}:\n{}", self.seed, self.source.text())
    }
}

fn outcome(program: &Program) -> (Result<String, MachineError>, Cost) {
    let mut machine = program.machine();
    (machine.run(BUDGET), machine.cost())
}
