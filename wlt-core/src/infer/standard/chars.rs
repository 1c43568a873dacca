//! The methods of `char` and `u8` that are no operators.

use super::{Call, block, discard};
use crate::format::{Piece, Sink};
use crate::infer::branch::Cases;
use crate::infer::{Arg, Arm, Body, Let, Node, Pattern, Place, Term, TermKind, Why};
use crate::operator::Op;
use crate::program::DataId;
use crate::term::{IfForm, Ignored, Literal, MatchForm, PatternKind};
use crate::token::Span;
use crate::types::Scalar;

const LEAST_RADIX: u32 = 2;
const GREATEST_RADIX: u32 = 36;
const BAD_RADIX: &str = "to_digit: invalid radix -- radix must be in the range 2 to 36 inclusive";
/// Each run of digits, with the value of its first.
const DIGITS: [(char, char, u32); 3] = [('0', '9', 0), ('a', 'z', 10), ('A', 'Z', 10)];

impl<'a> Body<'a> {
    /// `(byte as char).op()`, and `as u8` again if that gives a `char`.
    pub(super) fn on_byte(&mut self, op: Op, byte: Place, call: Call, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let byte = self.read_place(byte, lets);
        let span = byte.span;
        let char = Term { kind: TermKind::builtin(Op::Cast, at, vec![byte]), ty: self.scalar(Scalar::Char), span };
        let result = self.applied(op, at, [char], call.span, lets);
        if !matches!(self.table.node(result.ty.pre), Node::Scalar(Scalar::Char)) {
            return result;
        }
        let operands = vec![Term { span: at, ..result }];
        Term { kind: TermKind::builtin(Op::Cast, at, operands), ty: self.scalar(Scalar::U8), span: call.span }
    }

    /// `{ let digit = match char { ... }; if digit < radix { Some(digit) } else { None } }`
    pub(super) fn digit_value(&mut self, char: Place, call: Call<'a, '_>, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let char = self.read_place(char, lets);
        let span = char.span;
        let code = Term { kind: TermKind::builtin(Op::Cast, at, vec![char]), ty: self.scalar(Scalar::U32), span };
        let code = self.name_value("code", code, lets);
        let radix = self.radix(call, lets);
        let digit = self.digit_of_code(code, at, lets);
        let digit = self.name_value("digit", digit, lets);

        let condition = Box::new(self.applied(Op::Lt, at, [digit.clone(), radix], at, lets));
        let (ty, payload) = self.variant_type(DataId::OPTION.variant(1), at);
        let fields = vec![(0, self.pass(digit.clone(), payload[0], Why::Context))];
        let then = Box::new(Term { kind: TermKind::Construct { variant: 1, fields }, ty, span: at });
        let none = Term { kind: TermKind::Construct { variant: 0, fields: Vec::new() }, ty, span: at };
        let otherwise = Box::new(block(vec![discard(digit, at)], none));
        Term { kind: TermKind::If { condition, then, otherwise, written: IfForm::IfElse }, ty, span: call.span }
    }

    /// `match code { 48..=57 => code - 48, ..., _ => code + 36 }`: what is no digit is too large for any radix.
    fn digit_of_code(&mut self, code: Term, at: Span, lets: &mut Vec<Let>) -> Term {
        let mut scrutinee = code.clone();
        self.mark_read(&mut scrutinee);
        let mut cases = Cases { origin: self.origin_of_parts(&scrutinee), ty: code.ty, scrutinee, arms: Vec::new() };
        let ty = self.scalar(Scalar::U32);
        let runs = DIGITS.map(|(first, last, value)| {
            let [start, end] = [first, last].map(|char| Some(unsigned(char.into())));
            (PatternKind::Range { start, end, inclusive: true }, Op::Sub, u32::from(first) - value)
        });
        let others = (PatternKind::Ignore(Ignored::Underscore), Op::Add, GREATEST_RADIX);
        for (kind, op, offset) in runs.into_iter().chain([others]) {
            let offset = self.number(offset, at);
            let body = Term { ty, ..self.applied(op, at, [code.clone(), offset], at, lets) };
            cases.arms.push(Arm { pattern: Pattern { kind, ty: code.ty, span: at }, guard: None, body });
        }
        cases.finish(MatchForm::Method, ty, at)
    }

    /// The argument, after the test that it is a radix. A good literal needs none.
    fn radix(&mut self, call: Call<'a, '_>, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let ty = self.scalar(Scalar::U32);
        let mut radix = self.readable(Arg::Written(&call.args[0]), ty, Why::Context, lets);
        if let TermKind::Literal(literal) = &radix.kind
            && (LEAST_RADIX..=GREATEST_RADIX).any(|good| *literal == unsigned(good))
        {
            return radix;
        }
        self.name_copy("radix", &mut radix, lets);
        let unit = self.unit_type();
        for (op, bound) in [(Op::Lt, LEAST_RADIX), (Op::Gt, GREATEST_RADIX)] {
            let bound = self.number(bound, at);
            let pieces = vec![Piece::Text(BAD_RADIX.to_owned())];
            let kind = TermKind::If {
                condition: Box::new(self.applied(op, at, [radix.clone(), bound], at, lets)),
                then: Box::new(self.never(TermKind::Format { sink: Sink::Panic, pieces, args: Vec::new() }, unit, at)),
                otherwise: Box::new(self.unit(at)),
                written: IfForm::NoElse,
            };
            lets.push(Let::statement(Term { kind, ty: unit, span: at }));
        }
        radix
    }

    fn number(&mut self, value: u32, span: Span) -> Term {
        Term { kind: TermKind::Literal(unsigned(value)), ty: self.scalar(Scalar::U32), span }
    }
}

fn unsigned(value: u32) -> Literal {
    Literal::Integer { negative: false, magnitude: value.into() }
}
