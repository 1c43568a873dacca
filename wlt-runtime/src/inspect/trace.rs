//! A run of the machine, laid out for a terminal.

use super::Program;
use crate::machine::{Machine, MachineError};
use std::fmt;

const DEFAULT_BUDGET: u64 = 10_000;
/// Columns for a store or a term, after the step's number and rule.
const WIDTH: usize = 96;
const MARGIN: usize = 10;

/// Every configuration of a run, from [`Program::trace`]. The machine runs as this is displayed.
///
/// Each step shows its number, its rule, the store `S` and the term `e`. The last line has the value
/// and its cost, or else the [`MachineError`] that ended the run.
#[derive(Clone, Copy, Debug)]
pub struct Trace<'p> {
    program: &'p Program,
    budget: u64,
}

impl<'p> Trace<'p> {
    pub(super) fn new(program: &'p Program) -> Trace<'p> {
        Trace { program, budget: DEFAULT_BUDGET }
    }

    /// Stops after this many steps, and not after 10,000.
    #[must_use]
    pub fn budget(self, steps: u64) -> Trace<'p> {
        Trace { budget: steps, ..self }
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut machine = self.program.machine();
        configuration(f, "", &machine)?;
        loop {
            if let Some(value) = machine.value() {
                let cost = machine.cost();
                return write!(
                    f,
                    "value {value}; cells created {}, freed {}, peak {}",
                    cost.created, cost.freed, cost.peak
                );
            }
            let step =
                if machine.steps() < self.budget { machine.step() } else { Err(MachineError::OutOfSteps(self.budget)) };
            match step {
                Ok(rule) => configuration(f, &rule.map_or(String::new(), |rule| rule.to_string()), &machine)?,
                Err(error) => return write!(f, "{error}"),
            }
        }
    }
}

fn configuration(f: &mut fmt::Formatter<'_>, rule: &str, machine: &Machine<'_>) -> fmt::Result {
    let Some(term) = machine.term() else { return Ok(()) };
    let bindings = machine.bindings();
    let store = if bindings.is_empty() { "·".to_owned() } else { fill(&bindings, ",") };
    writeln!(f, "{:>4} {rule:<4} S: {store}", machine.steps())?;
    writeln!(f, "{:MARGIN$}e: {}", "", fill(&[term], ""))
}

/// Breaks lines between `items`, and also between the words of one that is too long for a line.
fn fill(items: &[String], separator: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for (index, item) in items.iter().enumerate() {
        let item = format!("{item}{}", if index + 1 < items.len() { separator } else { "" });
        for (position, word) in words(&item).enumerate() {
            let needed = if position == 0 { &item } else { word.trim_end() }.chars().count();
            if column > 0 && column + needed > WIDTH {
                text.truncate(text.trim_end().len());
                text += &format!("\n{:MARGIN$}   ", "");
                column = 0;
            }
            text += word;
            column += word.chars().count();
        }
        text.push(' ');
        column += 1;
    }
    text.trim_end().to_owned()
}

/// Each with the space after it. A mark stays with what it marks.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let ends_in_mark = |before: &str| ["li", "un", "hi"].iter().any(|mark| before.ends_with(mark));
    let ends = text.match_indices(' ').filter(move |(at, _)| !ends_in_mark(&text[..*at])).map(|(at, _)| at + 1);
    ends.chain([text.len()]).scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]))
}
