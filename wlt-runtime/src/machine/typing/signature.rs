//! Whether an operator's type is in the qualified signature `Σ^q` of Figure 1.

use crate::machine::role::Role;
use wlt_core::operator::{Op, Slot};
use wlt_core::program::{DataId, ExternOpId, Generic, Program};
use wlt_core::term::Term;
use wlt_core::types::{Class, Mode, Pretype, Pseudo, Scalar, Type};

pub(super) fn has_builtin(program: &Program, generics: &[Generic], op: Op, operands: &[Term], output: &Type) -> bool {
    let definition = op.definition();
    let inputs = definition.inputs.iter().cycle().zip(operands.iter().map(|operand| &operand.ty));
    let mut chosen = Vec::new();
    for (slot, ty) in inputs.chain([(&definition.output, output)]) {
        match (slot, &*ty.pre) {
            (Slot::A, _) => chosen.push(ty),
            (Slot::Array, Pretype::Array(element)) if ty.is_linear() || !element.is_linear() => chosen.push(element),
            (Slot::Option, Pretype::Data(DataId::OPTION, args)) => chosen.extend(args),
            _ if is_fixed_slot(*slot, ty) => {}
            _ => return false,
        }
    }
    let agree =
        |ty: &&Type| definition.class.includes(ty.pre.class()) && is_alike(program, generics, op, chosen[0], ty);
    let is_read_rightly = |(index, operand): (usize, &Term)| match operand.read() {
        _ if op.mode(index) == Mode::Mut => true,
        Pseudo::Hi => !op.stores(index) || operand.ty.scalar().is_some(),
        _ => op.stores(index) || program.has_drop(&operand.ty, generics),
    };
    let copies = matches!(op, Op::Id | Op::Index | Op::Repeat);
    (op == Op::ArrayOf || operands.len() == definition.inputs.len())
        && chosen.iter().all(agree)
        && operands.iter().enumerate().all(is_read_rightly)
        && (!copies && op != Op::Update || program.has_drop(output, generics))
}

fn is_fixed_slot(slot: Slot, ty: &Type) -> bool {
    match slot {
        Slot::Unit => ty.is_unit(),
        Slot::Bool => ty.scalar() == Some(Scalar::Bool),
        Slot::Char => ty.scalar() == Some(Scalar::Char),
        Slot::Int => ty.scalar() == Some(Scalar::I64),
        Slot::Str => *ty.pre == Pretype::Str,
        Slot::IntArray => *ty.pre == Pretype::array_of(Scalar::I64),
        Slot::Count => Class::INTEGER.includes(ty.pre.class()),
        Slot::Target => true,
        Slot::A | Slot::Array | Slot::Option => false,
    }
}

/// A scalar, and whatever is only read, exists in every qualification. A copy may change its qualifiers.
fn is_alike(program: &Program, generics: &[Generic], op: Op, one: &Type, other: &Type) -> bool {
    match op {
        Op::Id | Op::Index if program.has_copy(one, generics) => {
            one.requalified(other.qual) == other.requalified(other.qual)
        }
        _ if one.scalar().is_some() || op.is_comparison() || op == Op::Id && one.is_base() => one.pre == other.pre,
        _ => one == other,
    }
}

/// Only the numbers and bools of an extern operator take any qualifier.
pub(super) fn has_extern(program: &Program, id: ExternOpId, operands: &[Term], output: &Type) -> bool {
    let op = &program[id];
    let args = program.extern_arguments(id, operands, output);
    let fits = |found: &Type, read: Pseudo, generic: &Type, mode: Mode| {
        let declared = generic.instantiate(&args);
        let is_read_so = match mode {
            Mode::Owned => read == declared.qual.into(),
            Mode::Hi => read != Pseudo::Li,
            Mode::Mut => found.qual == declared.qual,
        };
        found.pre == declared.pre && (is_read_so || generic.scalar().is_some())
    };
    operands.len() == op.inputs.len()
        && operands
            .iter()
            .zip(&op.inputs)
            .all(|(it, (_, input))| fits(&it.ty, Role::of_argument(input.mode).read(it), &input.ty, input.mode))
        && fits(output, output.qual.into(), &op.output, Mode::Owned)
}
