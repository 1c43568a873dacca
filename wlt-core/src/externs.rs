//! The type arguments of a generic extern operator.
//!
//! A term does not store them. Each type parameter is in the operator's signature, so they can be
//! read off the types of the operands and of the result.

use crate::program::{ExternOp, ExternOpId, Program};
use crate::term::Term;
use crate::types::{Pretype, Type};

impl ExternOp {
    /// The types of its inputs, then that of its output.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.inputs.iter().map(|(_, input)| &input.ty).chain([&self.output])
    }

    /// For a call with these types. An argument is the error type where a mistake in the call hides it.
    pub fn arguments<'a>(&self, operands: impl IntoIterator<Item = &'a Type>, output: &'a Type) -> Vec<Type> {
        let mut arguments =
            Arguments { exact: vec![None; self.generics.len()], loose: vec![None; self.generics.len()] };
        for ((_, input), operand) in self.inputs.iter().zip(operands) {
            arguments.read(&input.ty, operand, !input.is_hidden());
        }
        arguments.read(&self.output, output, true);
        let best =
            |(exact, loose): (Option<&Type>, Option<&Type>)| exact.or(loose).cloned().unwrap_or_else(Type::error);
        arguments.exact.into_iter().zip(arguments.loose).map(best).collect()
    }
}

impl Program {
    pub fn extern_arguments(&self, id: ExternOpId, operands: &[Term], output: &Type) -> Vec<Type> {
        self[id].arguments(operands.iter().map(|operand| &operand.ty), output)
    }
}

struct Arguments<'a> {
    exact: Vec<Option<&'a Type>>,
    /// Found where the qualifier may differ: an `un` value passes for a hidden one, and a scalar in an
    /// array has none.
    loose: Vec<Option<&'a Type>>,
}

impl<'a> Arguments<'a> {
    fn read(&mut self, declared: &Type, found: &'a Type, is_exact: bool) {
        if let Pretype::Param(index) = *declared.pre {
            let slot = if is_exact { &mut self.exact[index] } else { &mut self.loose[index] };
            slot.get_or_insert(found);
            return;
        }
        let is_array = matches!(*declared.pre, Pretype::Array(_));
        for (declared, found) in declared.parts().into_iter().zip(found.parts()) {
            self.read(declared, found, !(is_array && found.scalar().is_some()));
        }
    }
}
