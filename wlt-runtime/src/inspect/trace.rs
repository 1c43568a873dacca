//! A run of the machine, laid out for a terminal.

use crate::Cost;
use crate::machine::{Checked, Machine, MachineError};
use std::fmt;

const DEFAULT_BUDGET: u64 = 10_000;
/// Columns for a store or a term, after the step's number and rule.
const WIDTH: usize = 96;
const MARGIN: usize = 10;

/// Every configuration of a run, from [`Program::trace`](super::Program::trace). The machine runs as this is displayed.
///
/// Each step shows its number, its rule, the store `S` and the term `e`. The last line has the value
/// and its cost, or else the [`MachineError`] that ended the run.
#[derive(Clone, Copy)]
pub struct Trace<'p> {
    program: &'p Checked,
    budget: u64,
}

impl<'p> Trace<'p> {
    pub(super) fn new(program: &'p Checked) -> Trace<'p> {
        Trace { program, budget: DEFAULT_BUDGET }
    }

    /// Stops after this many steps, and not after 10,000.
    #[must_use]
    pub fn budget(self, steps: u64) -> Trace<'p> {
        Trace { budget: steps, ..self }
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("budget", &self.budget).finish_non_exhaustive()
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut machine = Machine::new(self.program);
        configuration(f, "", &machine)?;
        loop {
            if let Some(value) = machine.value() {
                let Cost { created, freed, peak, .. } = machine.cost();
                return write!(f, "value {value}; cells created {created}, freed {freed}, peak {peak}");
            }
            if machine.steps() >= self.budget {
                return write!(f, "{}", MachineError::OutOfSteps(self.budget));
            }
            match machine.step() {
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
        for (position, word) in words(&item).into_iter().enumerate() {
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
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (space, _) in text.match_indices(' ') {
        let last_name = text[..space].rsplit(|char: char| !char.is_alphanumeric() && char != '_').next();
        if !matches!(last_name, Some("li" | "un" | "hi")) {
            words.push(&text[start..=space]);
            start = space + 1;
        }
    }
    words.push(&text[start..]);
    words
}

#[cfg(test)]
mod tests {
    use super::words;

    #[test]
    fn a_line_can_break_after_a_name_that_ends_like_a_mark() {
        assert_eq!(words("run + (un 1, hi phi * 2)"), ["run ", "+ ", "(un 1, ", "hi phi ", "* ", "2)"]);
    }
}
