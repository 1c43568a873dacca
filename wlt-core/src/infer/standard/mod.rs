//! Rust's everyday methods. A call is written out here as the `match`, loop or operator that it means.
//!
//! So the splits judge it like any other text, and it costs what that text costs. Where Rust's method
//! drops a value, the meaning has `let _ = value;` with `Ignored::ByMethod`, which needs `drop`.

mod chars;
mod fallible;
mod function;
mod iteration;
mod reading;
mod sequence;

use super::meaning::{Meaning, associated_operator};
use super::{Arg, Body, Let, Node, Pattern, Place, Term, TermKind, Ty, Why};
use crate::ast::Expr;
use crate::format::{Piece, Sink, Spec};
use crate::operator::Op;
use crate::program::{DataId, Name};
use crate::term::{Ignored, Literal, PatternKind};
use crate::token::Span;
use crate::types::Scalar;

#[derive(Clone, Copy)]
pub(super) enum Standard {
    /// One that takes an `Option` or a `Result` apart.
    Match(&'static fallible::Method),
    /// `is_some` or its kin, with the variant that it asks for.
    Is(usize),
    Take,
    Operator(Op),
    /// An ASCII operator of `char`, on a `u8`.
    OnByte(Op),
    ToDigit,
    ToString,
    IsEmpty,
    Contains,
    Clear,
}

/// The call of a standard method.
#[derive(Clone, Copy)]
pub(super) struct Call<'a, 'n> {
    pub name: &'n Name,
    pub args: &'a [Expr],
    pub span: Span,
}

impl Standard {
    /// Without the receiver.
    fn arity(self) -> usize {
        match self {
            Standard::Match(method) => method.arity(),
            Standard::Operator(op) => op.definition().inputs.len() - 1,
            Standard::Contains | Standard::ToDigit => 1,
            _ => 0,
        }
    }
}

impl<'a> Body<'a> {
    pub(super) fn standard_method(&self, ty: Ty, name: &str) -> Option<Standard> {
        let operator = |owner| associated_operator(owner, name);
        match (self.table.node(ty.pre), name) {
            (Node::Unknown(None) | Node::Error, _) => None,
            (_, "clone" | "to_owned") | (Node::Str, "to_string") | (Node::Array(_), "to_vec") => {
                Some(Standard::Operator(Op::Id))
            }
            (_, "to_string") => Some(Standard::ToString),
            (Node::Data(DataId::OPTION, _), "take") => Some(Standard::Take),
            (Node::Data(DataId::OPTION, _), "is_none") | (Node::Data(DataId::RESULT, _), "is_ok") => {
                Some(Standard::Is(0))
            }
            (Node::Data(DataId::OPTION, _), "is_some") | (Node::Data(DataId::RESULT, _), "is_err") => {
                Some(Standard::Is(1))
            }
            (Node::Data(id, _), _) => fallible::method(*id, name).map(Standard::Match),
            (Node::Array(_) | Node::List(_) | Node::Str, "is_empty") => Some(Standard::IsEmpty),
            (Node::Array(_) | Node::List(_) | Node::Str, "clear") => Some(Standard::Clear),
            (Node::Array(_) | Node::List(_), "contains") => Some(Standard::Contains),
            (Node::Array(_), _) => operator("array").map(Standard::Operator),
            (Node::Str, _) => operator("str").map(Standard::Operator),
            (Node::Scalar(Scalar::Char), "to_digit") => Some(Standard::ToDigit),
            (Node::Scalar(Scalar::Char), _) => operator("char").map(Standard::Operator),
            (Node::Scalar(Scalar::U8), _) if name.contains("ascii") => operator("char").map(Standard::OnByte),
            _ => None,
        }
    }

    pub(super) fn standard_call(
        &mut self,
        method: Standard,
        receiver: Place,
        call: Call<'a, '_>,
        expected: Ty,
        lets: &mut Vec<Let>,
    ) -> Term {
        let Call { name, span, .. } = call;
        let with_receiver =
            |receiver| [Arg::Typed(receiver)].into_iter().chain(Arg::all(call.args)).collect::<Vec<_>>();
        if call.args.len() != method.arity() {
            let args = with_receiver(receiver);
            self.wrong_count(&format!("`{}`", name.text), method.arity() + 1, &args, None, span);
            return self.abandon(None, args, expected, span);
        }
        match method {
            Standard::Match(method) => self.match_method(method, receiver, call, lets),
            Standard::Is(variant) => self.is_variant(receiver, variant, call, lets),
            Standard::Take => self.take(receiver, call, lets),
            Standard::Operator(op) => {
                self.call_named(Meaning::Builtin(op), name, with_receiver(receiver), expected, Why::Context, span)
            }
            Standard::OnByte(op) => self.on_byte(op, receiver, call, lets),
            Standard::ToDigit => self.digit_value(receiver, call, lets),
            Standard::ToString => self.displayed(receiver, span, lets),
            Standard::IsEmpty => self.is_empty(receiver, call, lets),
            Standard::Contains => self.contains(receiver, call, lets),
            Standard::Clear => self.clear(receiver, call, lets),
        }
    }

    /// `format!("{}", value)`
    fn displayed(&mut self, value: Place, span: Span, lets: &mut Vec<Let>) -> Term {
        let ty = *value.ty();
        let args = vec![self.only_read(Arg::Typed(value), ty, Why::Context, lets)];
        let pieces = vec![Piece::Argument(0, Spec::default())];
        Term { kind: TermKind::Format { sink: Sink::Str, pieces, args }, ty: self.new_type(Node::Str), span }
    }

    /// An operator on terms that are already typed.
    fn applied<const N: usize>(
        &mut self,
        op: Op,
        at: Span,
        operands: [Term; N],
        span: Span,
        lets: &mut Vec<Let>,
    ) -> Term {
        let ty = self.fresh();
        self.builtin(op, at, operands.into_iter().map(Arg::term).collect(), ty, span, lets)
    }

    /// `replace(place, new)`
    fn replaced(&mut self, place: Place, new: TermKind, call: Call, lets: &mut Vec<Let>) -> Term {
        let ty = *place.ty();
        let new = Term { kind: new, ty, span: call.name.span };
        self.builtin(Op::Replace, call.name.span, vec![Arg::Typed(place), Arg::term(new)], ty, call.span, lets)
    }

    /// `let mut name = value;`, and a mention of it.
    fn name_mutable(&mut self, hint: &str, value: Term, lets: &mut Vec<Let>) -> Term {
        let mention = self.name_value(hint, value, lets);
        if let Some(mention) = mention.as_use() {
            self.local_mut(mention.var).mutable = true;
        }
        mention
    }

    fn truth(&mut self, value: bool, span: Span) -> Term {
        Term { kind: TermKind::Literal(Literal::Bool(value)), ty: self.scalar(Scalar::Bool), span }
    }

    fn integer(&mut self, magnitude: u128, span: Span) -> Term {
        let literal = Literal::Integer { negative: false, magnitude };
        Term { kind: TermKind::Literal(literal), ty: self.scalar(Scalar::I64), span }
    }
}

/// `let _ = value;`, for the method whose name is at `at`.
fn discard(value: Term, at: Span) -> Let {
    Let { pattern: Pattern { kind: PatternKind::Ignore(Ignored::ByMethod), ty: value.ty, span: at }, value }
}

fn block(lets: Vec<Let>, result: Term) -> Term {
    if lets.is_empty() {
        return result;
    }
    Term { ty: result.ty, span: result.span, kind: TermKind::Block { lets, result: Box::new(result) } }
}
