//! Whether an operator's type is in the qualified signature `Σ^q` of Figure 1.

use wlt_core::operator::{Op, Slot};
use wlt_core::program::ExternOp;
use wlt_core::term::Term;
use wlt_core::types::{Class, Pretype, Pseudo, Scalar, Type};

/// A built-in operator exists in every qualification, so only pretypes matter.
pub(super) fn has_builtin(op: Op, operands: &[Term], output: &Type) -> bool {
    let definition = op.definition();
    let mut chosen = None;
    let mut choose = |pre: Pretype| {
        let class = if let Pretype::Scalar(scalar) = pre { scalar.class() } else { Class::ARRAY };
        definition.class.includes(class) && *chosen.get_or_insert_with(|| pre.clone()) == pre
    };
    let fits = |(slot, ty): (&Slot, &Type)| match (slot, &*ty.pre) {
        (Slot::A, pre @ (Pretype::Scalar(_) | Pretype::Array(_))) => choose(pre.clone()),
        (Slot::Array, Pretype::Array(element)) => choose((*element.pre).clone()),
        (Slot::Bool, Pretype::Scalar(Scalar::Bool)) | (Slot::Int, Pretype::Scalar(Scalar::I64)) => true,
        (Slot::IntArray, Pretype::Array(element)) => element.scalar() == Some(Scalar::I64),
        (Slot::Count, Pretype::Scalar(scalar)) => Class::INTEGER.includes(scalar.class()),
        (Slot::Target, Pretype::Scalar(_)) => true,
        _ => false,
    };
    let inputs = definition.inputs.iter().cycle().zip(operands.iter().map(|operand| &operand.ty));
    (op == Op::ArrayOf || operands.len() == definition.inputs.len())
        && inputs.chain([(&definition.output, output)]).all(fits)
}

/// Only the numbers and bools of an extern operator take any qualifier.
pub(super) fn has_extern(op: &ExternOp, operands: &[Term], output: &Type) -> bool {
    let fits = |found: &Type, read: Pseudo, declared: &Type, hidden: bool| {
        let is_read_so = if hidden { read != Pseudo::Li } else { read == declared.qual.into() };
        found.pre == declared.pre && (is_read_so || declared.scalar().is_some())
    };
    operands.len() == op.inputs.len()
        && operands.iter().zip(&op.inputs).all(|(it, (_, input))| fits(&it.ty, it.read(), &input.ty, input.is_hidden()))
        && fits(output, output.qual.into(), &op.output, false)
}
