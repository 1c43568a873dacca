//! Lets this project's tests take the step of an extern operator, so that the machine gives the order of effects.

use super::Machine;
use super::constant::Constant;
use super::error::MachineError;
use super::names::{unit, variable};
use super::store::Value;
use wlt_core::term::TermKind;
use wlt_core::types::Pseudo;

impl Machine<'_> {
    /// Takes the step that failed with [`MachineError::Extern`]. An `int` stands for each extern value,
    /// and `operator` gives the result from the operands.
    #[doc(hidden)]
    pub fn step_extern(&mut self, operator: impl FnOnce(&[i64]) -> i64) -> Result<(), MachineError> {
        let stuck = || MachineError::Stuck("the next step is no operator on stored `int`s".to_owned());
        let term = self.term.as_mut().ok_or(MachineError::NothingToRun)?;
        let TermKind::Operator { operands, .. } = &term.focus.kind else { return Err(stuck()) };
        let (mut numbers, mut consumed) = (Vec::new(), Vec::new());
        for operand in operands {
            let mention = operand.as_use().ok_or_else(stuck)?;
            let Some(Value::Constant(_, Constant::I64(number))) = self.store.get(mention.var) else {
                return Err(stuck());
            };
            numbers.push(*number);
            if mention.read == Pseudo::Li {
                consumed.push(mention.var);
            }
        }
        self.store.free(consumed).map_err(|_| stuck())?;
        let ty = term.focus.ty.clone();
        let result = Value::Constant(ty.clone(), Constant::I64(operator(&numbers)));
        term.focus = if ty.is_unit() { unit() } else { variable(self.store.extend(result), &ty) };
        self.end_step();
        Ok(())
    }
}
