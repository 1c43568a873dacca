//! The paper's abstract machine: a store, a term, and one named rule for each step.
//!
//! It is the oracle for generated code, and so shares no evaluation logic with it. It follows the
//! figures even where that is slow: a call copies the function's body and substitutes into it.
//!
//! | figure | module |
//! |---|---|
//! | 5, values and the store | `store` |
//! | 6, store typing, on top of 3 and 4 | `typing` |
//! | 7, evaluation contexts | `context` |
//! | 8 and 9, evaluation rules | `rules` |

mod checked;
mod constant;
mod context;
mod error;
mod format;
mod names;
mod rest;
mod role;
mod rule;
mod rules;
mod show;
mod stand_in;
mod store;
mod style;
mod substitute;
mod typing;

pub(crate) use checked::Checked;
pub use error::{IllTyped, MachineError};
pub use rule::Rule;

use crate::Cost;
use context::Decomposed;
use rules::Rules;
use std::fmt;
use std::sync::OnceLock;
use store::Store;

/// A configuration `(S, e)` of the paper's small-step machine, from [`Program::machine`](crate::inspect::Program::machine).
///
/// It displays as its store on one line and its term on the next. Names of the store are `@1`,
/// `@2` and so on, and `$1`, `$2` hold those of variables that change. `«` and `»` mark what the next
/// step rewrites, unless that is the whole term.
pub struct Machine<'p> {
    program: &'p Checked,
    store: Store,
    /// `None` when the program has only items.
    term: Option<Decomposed>,
    steps: u64,
    /// No step changes the `fn` items, so they are typed once.
    items: OnceLock<Result<(), IllTyped>>,
}

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Checked) -> Machine<'p> {
        let term = program.with_stack(|| program.core().main.clone().map(|main| Decomposed::new(program.core(), main)));
        Machine { program, store: Store::new(program.core().variables.len()), term, steps: 0, items: OnceLock::new() }
    }

    /// Applies one rule and tells which, or gives `None` when the term is already a name.
    pub fn step(&mut self) -> Result<Option<Rule>, MachineError> {
        let program = self.program;
        let term = self.term.as_mut().ok_or(MachineError::NothingToRun)?;
        if let Some(splice) = program.core().splices.first() {
            return Err(MachineError::Extern(wlt_core::print::splice(program.core(), splice)));
        }
        if term.result().is_some() {
            return Ok(None);
        }
        let mut rules = Rules { program, store: &mut self.store, frames: &mut term.frames };
        let rule = program.with_stack(|| rules.reduce(&mut term.focus))?;
        self.end_step();
        Ok(Some(rule))
    }

    /// Follows each rewriting of the focus.
    fn end_step(&mut self) {
        self.store.end_step();
        if let Some(term) = &mut self.term {
            term.refocus(self.program.core());
        }
        self.steps += 1;
    }

    /// Takes at most `budget` more steps, and gives the [`value`](Machine::value) that they reach.
    pub fn run(&mut self, budget: u64) -> Result<String, MachineError> {
        self.program.with_stack(|| {
            for _ in 0..budget {
                if self.step()?.is_none() {
                    break;
                }
            }
            self.value().ok_or(MachineError::OutOfSteps(budget))
        })
    }

    /// The result as `{:?}` prints that of `wl!`, once there is one.
    pub fn value(&self) -> Option<String> {
        let result = self.term.as_ref()?.result()?;
        self.program.core().splices.is_empty().then(|| format::debug(self.program, &self.store, result))
    }

    /// The cells so far, counted as a [`Meter`](crate::Meter) counts them.
    pub fn cost(&self) -> Cost {
        self.store.cost()
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Decides the paper's `⊢ (S, e)`: whether the store and the term are well typed together.
    ///
    /// The preservation theorem says that this holds after every step. When the term is a name, it
    /// means that the only `li` values left in the store are those of the result.
    pub fn check(&self) -> Result<(), IllTyped> {
        self.program.with_stack(|| {
            self.items.get_or_init(|| typing::items(self.program)).clone()?;
            self.term.as_ref().map_or(Ok(()), |term| typing::configuration(self.program, &self.store, term))
        })
    }

    pub(crate) fn bindings(&self) -> Vec<String> {
        self.program.with_stack(|| show::bindings(self.program, &self.store))
    }

    pub(crate) fn term(&self) -> Option<String> {
        self.program.with_stack(|| Some(show::term(self.program, self.term.as_ref()?)))
    }
}

impl Clone for Machine<'_> {
    fn clone(&self) -> Self {
        let Machine { program, store, term, steps, items } = self;
        program.with_stack(|| Machine {
            program,
            store: store.clone(),
            term: term.clone(),
            steps: *steps,
            items: items.clone(),
        })
    }
}

impl fmt::Display for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings = self.bindings();
        let store = if bindings.is_empty() { "·".to_owned() } else { bindings.join(", ") };
        write!(f, "S: {store}\ne: {}", self.term().as_deref().unwrap_or("·"))
    }
}

impl fmt::Debug for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine").field("steps", &self.steps).field("cost", &self.cost()).finish_non_exhaustive()
    }
}
