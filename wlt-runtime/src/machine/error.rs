//! Why the machine stops short of a value, and why a configuration is not well typed.

use std::{error, fmt};

/// Why a [`Machine`](super::Machine) cannot go on. Its configuration is left as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MachineError {
    /// No rule applies. The paper's progress theorem says that no accepted program gets here.
    Stuck(String),
    /// What panics in native code: an overflow, a division by zero, a bad index or length, or a `panic!`.
    Fault(String),
    /// This many steps did not reach a value.
    OutOfSteps(u64),
    /// The extern operator, splice or `impl` of this name is Rust, which the machine does not run.
    Extern(String),
    /// The program has only items.
    NothingToRun,
}

impl fmt::Display for MachineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MachineError::Stuck(why) => write!(f, "the machine is stuck: {why}"),
            MachineError::Fault(what) => write!(f, "fault: {what}"),
            MachineError::OutOfSteps(budget) => write!(f, "no value after {budget} steps"),
            MachineError::Extern(name) => {
                write!(f, "the machine cannot step extern operators or splices: `{name}` is Rust, so run it with `wl!`")
            }
            MachineError::NothingToRun => f.write_str("the program has only items: end it with an expression to run"),
        }
    }
}

impl error::Error for MachineError {}

/// The premise that fails in a configuration that [`Machine::check`](super::Machine::check) refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IllTyped(pub(super) String);

impl fmt::Display for IllTyped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the configuration is not well typed: {}", self.0)
    }
}

impl error::Error for IllTyped {}
