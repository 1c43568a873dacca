//! What a compiled program must print, according to the machine.

use wlt::{Cost, MachineError, Program};

/// A longer run is given up.
const BUDGET: u64 = 5_000;

pub struct Expected {
    /// The value, or else the fault.
    outcome: Result<String, String>,
    pub events: Vec<String>,
    cost: Cost,
}

impl Expected {
    /// `None` if the run is too long. A resource is a number, counted from 0 in the order that they are made.
    pub fn of(program: &Program) -> Result<Option<Expected>, MachineError> {
        let mut machine = program.machine();
        let (mut events, mut resources) = (Vec::new(), 0);
        let outcome = loop {
            match machine.run(BUDGET.saturating_sub(machine.steps())) {
                Ok(value) => break Ok(value),
                Err(MachineError::Fault(fault)) => break Err(fault),
                Err(MachineError::OutOfSteps(_)) => return Ok(None),
                Err(MachineError::Extern(name)) => machine.step_extern(|operands| {
                    events.push(format!("{name}{operands:?}"));
                    if !["open", "renew", "merge"].contains(&name.as_str()) {
                        return operands[0];
                    }
                    resources += 1;
                    resources - 1
                })?,
                Err(error) => return Err(error),
            }
        };
        Ok(Some(Expected { outcome, events, cost: machine.cost() }))
    }

    pub fn is_fault(&self) -> bool {
        self.outcome.is_err()
    }

    /// Whether it faults, or has an operator for the harness to make panic.
    pub fn unwinds(&self) -> bool {
        self.is_fault() || !self.events.is_empty()
    }

    /// The machine always faults there, where a release build wraps.
    pub fn overflows(&self) -> bool {
        self.outcome.as_ref().is_err_and(|fault| fault.contains("overflows"))
    }

    pub fn line(&self, is_metered: bool) -> String {
        let mut line = format!("{} after <{}>", self.outcome.as_deref().unwrap_or("fault"), self.events.join(" "));
        if is_metered && !self.is_fault() {
            line += &format!(" at {:?}", (self.cost.created, self.cost.freed, self.cost.peak));
        }
        line
    }
}
