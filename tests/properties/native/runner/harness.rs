//! Runs the programs of a compiled batch, and prints a line for each.
//!
//! The line has what the machine must agree with. Whatever is wrong in itself, such as a lost resource or a broken
//! promise, is added in words that the machine's line never has.

use crate::ledger;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// At most so many operators of a program are made to panic, one in each run.
const INTERRUPTIONS: usize = 40;

pub type Value = Box<dyn Debug>;

pub struct Program {
    pub native: fn() -> Value,
    pub metered: Option<fn(&mut wlt::Meter) -> Value>,
    /// Gives the same value, and the allocations of the call that promises to make none.
    pub promised: Option<fn() -> (Value, u64)>,
}

pub fn count_allocations<T: Debug + 'static>(input: T, work: fn(T) -> T) -> (Value, u64) {
    let mut output = None;
    let allocations = allocation_counter::measure(|| output = Some(work(input))).count_total;
    (Box::new(output.expect("it has run")), allocations)
}

struct Run {
    /// `None` after a panic.
    value: Option<String>,
    events: Vec<String>,
}

fn observe(failing_at: Option<usize>, complaints: &mut Vec<String>, run: &mut dyn FnMut() -> Value) -> Run {
    ledger::start(failing_at);
    let value = catch_unwind(AssertUnwindSafe(run)).ok();
    if value.is_some() && !ledger::dropped().is_empty() {
        complaints.push(format!("resources {:?} are dropped, not consumed", ledger::dropped()));
    }
    // This drops the resources that the result holds.
    let value = value.map(|value| format!("{value:?}"));
    if !ledger::unbalanced().is_empty() {
        let when = failing_at.map_or(String::new(), |position| format!(" if operator {position} panics"));
        complaints.push(format!("resources {:?} do not end exactly once{when}", ledger::unbalanced()));
    }
    Run { value, events: ledger::events() }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} after <{}>", self.value.as_deref().unwrap_or("fault"), self.events.join(" "))
    }
}

fn report(program: &Program) -> String {
    let mut complaints = Vec::new();
    // First, so that an allocation that is made only once shows too.
    let mut allocations = 0;
    let promised = program.promised.map(|promised| {
        observe(None, &mut complaints, &mut || {
            let (value, count) = promised();
            allocations = count;
            value
        })
    });
    if allocations > 0 {
        complaints.push(format!("`#[in_place]` is accepted, but there are {allocations} allocations"));
    }

    let native = observe(None, &mut complaints, &mut || (program.native)());
    let mut line = native.to_string();
    if let Some(promised) = promised.filter(|promised| promised.to_string() != line) {
        complaints.push(format!("called from Rust, `work` gives {promised}"));
    }

    if let Some(metered) = program.metered {
        let mut meter = wlt::Meter::new();
        let run = observe(None, &mut complaints, &mut || metered(&mut meter));
        if run.to_string() != line {
            complaints.push(format!("on a meter it gives {run}"));
        }
        if run.value.is_some() {
            let cost = meter.cost();
            line += &format!(" at {:?}", (cost.created, cost.freed, cost.peak));
        }
    }

    let stride = native.events.len() / INTERRUPTIONS + 1;
    for position in (0..native.events.len()).step_by(stride) {
        let run = observe(Some(position), &mut complaints, &mut || (program.native)());
        if run.value.is_some() || run.events != native.events[..position] {
            complaints.push(format!("if operator {position} panics it gives {run}"));
        }
    }
    complaints.insert(0, line);
    complaints.join("; ")
}

/// The argument is how many programs to skip, so that a batch can go on after one has crashed.
pub fn main(programs: &[Program]) {
    // Where panics unwind they are expected, and too many to print.
    if cfg!(panic = "unwind") {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let skipped = std::env::args().nth(1).map_or(0, |text| text.parse().expect("a number"));
    for program in &programs[skipped..] {
        println!("{}", report(program));
    }
}
