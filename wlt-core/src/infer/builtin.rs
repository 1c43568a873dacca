//! Built-in operators. Each fixes the pretypes of its operands, and leaves their qualifiers free.

use super::{Arg, Body, Let, Node, Term, TermKind, Ty, Why};
use crate::ast::{self, Expr};
use crate::diagnostic::Code;
use crate::operator::{Op, Slot};
use crate::program::DataId;
use crate::token::Span;
use crate::types::{Class, Mode, Scalar};

impl<'a> Body<'a> {
    pub(super) fn cast(&mut self, at: Span, operand: &'a Expr, target: &ast::Type, expected: Ty, span: Span) -> Term {
        let ty = self.annotation(target);
        let source = match *self.table.node(ty.pre) {
            Node::Scalar(Scalar::Char) => self.scalar(Scalar::U8),
            Node::Scalar(Scalar::F32 | Scalar::F64) => self.of_class(Class::NUMBER),
            Node::Scalar(scalar) if scalar != Scalar::Bool => self.of_class(Class::SCALAR),
            ref other => {
                if !matches!(other, Node::Error) {
                    let message = format!("`as` gives a number, not {}", self.describe(ty));
                    let help = "cast to a number type; for a bool, compare: `x != 0`";
                    self.error(Code::TypeMismatch, target.span, message, help);
                }
                return self.abandon(None, [Arg::Written(operand)], expected, span);
            }
        };
        let ty = if target.mark.is_some() { ty } else { self.any_qualified(ty.pre) };
        self.with_lets(|this, lets| {
            let operands = vec![this.readable(Arg::Written(operand), source, Why::Operand(Op::Cast), lets)];
            if operands[0].is_error() {
                return this.broken(operands, expected, span);
            }
            Term { kind: TermKind::builtin(Op::Cast, at, operands), ty, span }
        })
    }

    pub(super) fn builtin(
        &mut self,
        op: Op,
        at: Span,
        args: Vec<Arg<'a>>,
        expected: Ty,
        span: Span,
        lets: &mut Vec<Let>,
    ) -> Term {
        let definition = op.definition();
        let chosen = self.new_type(Node::Unknown(Some(definition.class).filter(|class| *class != Class::ANY)));
        // Other operands say better what is wrong, but an array's elements may have nothing else to go by.
        if matches!(op, Op::ArrayOf | Op::Repeat) {
            let array = self.new_type(Node::Array(chosen));
            self.anticipate(array, expected, Why::Context);
        }
        let mut operands = Vec::new();
        let mut has_failed = false;
        for (index, (arg, slot)) in args.into_iter().zip(definition.inputs.iter().cycle()).enumerate() {
            // Once the operator does not apply, that it does not suit the other operands is no news.
            let is_undecided = has_failed && matches!(self.table.node(chosen.pre), Node::Unknown(_) | Node::Error);
            let ty = match (op, index) {
                _ if is_undecided => self.fresh(),
                (Op::Replace, 0) => chosen,
                _ => self.slot(op, *slot, chosen, span),
            };
            let operand = match op.mode(index) {
                Mode::Mut => self.lent_mut(arg, ty, Why::Operand(op), lets),
                _ => self.readable(arg, ty, Why::Operand(op), lets),
            };
            has_failed |= operand.is_error();
            operands.push(operand);
        }
        if has_failed {
            return self.broken(operands, expected, span);
        }
        if definition.class.includes(Class::SEQUENCE) {
            self.deferred.measured.push(chosen);
        }
        let ty = if op == Op::Id {
            self.copy_of(operands[0].ty, span)
        } else {
            self.slot(op, definition.output, chosen, span)
        };
        Term { kind: TermKind::builtin(op, at, operands), ty, span }
    }

    fn slot(&mut self, op: Op, slot: Slot, chosen: Ty, span: Span) -> Ty {
        let definition = op.definition();
        let is_of_array = definition.output == Slot::Array || definition.inputs.contains(&Slot::Array);
        match slot {
            Slot::A if is_of_array || op == Op::Replace => self.element_value(chosen, span),
            Slot::A => self.any_qualified(chosen.pre),
            Slot::Array => self.array(chosen, span),
            Slot::Option => {
                let element = self.element_value(chosen, span);
                let (option, fields) = self.variant_type(DataId::OPTION.variant(1), span);
                let _ = self.table.unify(fields[0], element);
                option
            }
            Slot::Unit => self.unit_type(),
            Slot::Bool => self.scalar(Scalar::Bool),
            Slot::Char => self.scalar(Scalar::Char),
            Slot::Str => self.new_type(Node::Str),
            Slot::Int => self.scalar(Scalar::I64),
            Slot::IntArray => {
                let int = self.scalar(Scalar::I64);
                self.new_type(Node::Array(int))
            }
            Slot::Count => self.of_class(Class::INTEGER),
            Slot::Target => self.fresh(),
        }
    }
}
