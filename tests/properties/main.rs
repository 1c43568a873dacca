//! The paper's theorems, and the agreement of the three ways to run a program, on generated programs.
//!
//! `WLT_SCALE=20` makes each test take 20 times as many programs, and `WLT_SEED=1000000` starts them
//! at another seed. A failure shows its seed and its program. `native::long` is the long mode.

mod contexts;
mod coverage;
mod generate;
mod native;
mod printing;
mod reduced;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
mod theorems;

use generate::{Discipline, Generated, generate};
use wlt::{Cost, MachineError, Program};
use wlt_core::Options;

/// A longer run is given up, which `most_programs_run_to_a_value` keeps rare.
const BUDGET: u64 = 2_000;

struct Case {
    seed: u64,
    source: Generated,
}

/// Each test has a `series` of its own, so that between them they see more programs.
fn cases(series: u64, count: u64, discipline: Discipline) -> impl Iterator<Item = Case> {
    seeds(series, count).map(move |seed| Case { seed, source: generate(seed, discipline) })
}

fn seeds(series: u64, count: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let first = setting("WLT_SEED", 0) + (series << 32);
    first..first + count * setting("WLT_SCALE", 1)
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

/// The typed terms of an accepted text.
fn terms(text: &str) -> wlt_core::program::Program {
    let tokens = wlt_core::lex::lex(text).expect("the text is made of tokens");
    let checked = stacker::grow(64 << 20, || wlt_core::check(tokens, &Options::default()));
    checked.unwrap_or_else(|rejected| panic!("refused {}\n{text}", rejected.diagnostics[0]))
}

fn outcome(program: &Program) -> (Result<String, MachineError>, Cost) {
    let mut machine = program.machine();
    (machine.run(BUDGET), machine.cost())
}
