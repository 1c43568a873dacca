//! Calls of extern operators. A number or bool in the declaration takes any qualifier, and a type
//! parameter stands for one qualified type, as that of a function does.

use super::call::closures_last;
use super::{Arg, Body, Input, Let, Term, TermKind, Ty, Why};
use crate::program::ExternOpId;
use crate::term::Operator;
use crate::token::Span;
use crate::types::{Mode, Pretype, Type};

impl<'a> Body<'a> {
    /// An input or the output.
    fn extern_slot(&mut self, ty: &Type, type_args: &[Ty]) -> Ty {
        let Some(scalar) = ty.scalar() else { return self.table.import(ty, type_args) };
        let any = self.scalar(scalar);
        if !ty.is_linear() {
            self.rather_un.push(any);
        }
        any
    }

    pub(super) fn extern_call(
        &mut self,
        id: ExternOpId,
        at: Span,
        args: Vec<Arg<'a>>,
        expected: Ty,
        span: Span,
        lets: &mut Vec<Let>,
    ) -> Term {
        let op = &self.program()[id];
        let written = &self.items.block.extern_ops[id.0];
        let type_args = self.instance(&op.generics);
        let output = self.extern_slot(&op.output, &type_args);
        let is_generic = |ty: &Type| ty.mentions(&|part| matches!(*part.pre, Pretype::Param(_)));
        if is_generic(&op.output) {
            self.anticipate(output, expected, Why::Context);
        }
        let operands = closures_last(args, |index, arg| {
            let (_, input) = &op.inputs[index];
            let why = Why::Parameter(written.inputs[index].1.span);
            let ty = self.extern_slot(&input.ty, &type_args);
            match input.mode {
                Mode::Owned if !is_generic(&input.ty) => self.readable(arg, ty, why, lets),
                mode => self.argument(arg, Input { mode, ty }, why, lets),
            }
        });
        Term { kind: TermKind::Operator { operator: Operator::Extern(id), at, operands }, ty: output, span }
    }

    pub(super) fn extern_as_value(&mut self, id: ExternOpId, span: Span) -> Term {
        let op = &self.program()[id];
        let type_args = self.instance(&op.generics);
        let mut inputs = Vec::new();
        for (_, input) in &op.inputs {
            inputs.push(Input { mode: input.mode, ty: self.extern_slot(&input.ty, &type_args) });
        }
        let output = self.extern_slot(&op.output, &type_args);
        self.closure_around(inputs, output, span, |operands| TermKind::Operator {
            operator: Operator::Extern(id),
            at: span,
            operands,
        })
    }
}
