//! The `op(w1, ..., wn)` of rule `eop`: a built-in operator applied to stored prevalues.

use super::MachineError;
use super::constant::{self, Constant, Undefined};
use super::store::Value;
use wlt_core::operator::Op;
use wlt_core::types::Type;

pub(super) fn apply(op: Op, operands: &[&Value], output: &Type) -> Result<Value, MachineError> {
    let name = op.definition().name;
    let stuck = || MachineError::Stuck(format!("`{name}` is not defined on these operands"));
    let array = |elements| Ok(Value::Array(output.clone(), elements));
    let scalar = |constant| Ok(Value::Constant(output.clone(), constant));
    let (subject, rest) = match operands {
        [Value::Array(_, elements), rest @ ..] => (Some(elements), rest),
        _ => (None, operands),
    };
    let rest: Vec<Constant> = rest.iter().map(|operand| operand.constant()).collect::<Option<_>>().ok_or_else(stuck)?;
    match (op, subject, &rest[..]) {
        (Op::Id, Some(elements), []) => array(elements.clone()),
        (Op::Len, Some(elements), []) => scalar(Constant::I64(elements.len() as i64)),
        (Op::Index, Some(elements), &[Constant::I64(index)]) => scalar(elements[position(index, elements)?]),
        (Op::Update, Some(elements), &[Constant::I64(index), element]) => {
            let mut updated = elements.clone();
            updated[position(index, elements)?] = element;
            array(updated)
        }
        (Op::ArrayOf, None, _) => array(rest),
        (Op::Repeat, None, &[element, Constant::I64(length)]) => array(tabulate(length, |_| element)?),
        (Op::Range, None, &[Constant::I64(length)]) => array(tabulate(length, Constant::I64)?),
        (_, None, _) => match constant::apply(op, &rest, output.scalar().ok_or_else(stuck)?) {
            Ok(result) => scalar(result),
            Err(Undefined::Overflow) => Err(MachineError::Fault(format!("`{name}` overflows on {}", listed(&rest)))),
            Err(Undefined::DivisionByZero) => {
                Err(MachineError::Fault(format!("`{name}` divides {:?} by zero", rest[0])))
            }
            Err(Undefined::IllTyped) => Err(stuck()),
        },
        _ => Err(stuck()),
    }
}

fn position(index: i64, elements: &[Constant]) -> Result<usize, MachineError> {
    let length = elements.len();
    let fault = || MachineError::Fault(format!("index {index} is out of bounds for an array of length {length}"));
    usize::try_from(index).ok().filter(|&index| index < length).ok_or_else(fault)
}

fn tabulate(length: i64, element: impl Fn(i64) -> Constant) -> Result<Vec<Constant>, MachineError> {
    let mut elements = Vec::new();
    if !usize::try_from(length).is_ok_and(|length| elements.try_reserve_exact(length).is_ok()) {
        return Err(MachineError::Fault(format!("an array cannot have length {length}")));
    }
    elements.extend((0..length).map(element));
    Ok(elements)
}

fn listed(constants: &[Constant]) -> String {
    constants.iter().map(|constant| format!("{constant:?}")).collect::<Vec<_>>().join(" and ")
}
