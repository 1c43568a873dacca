//! Computes the value of a `const`, as rustc would: an overflow is an error.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::operator::Op;
use crate::term::{Literal, Operator, Term, TermKind};
use crate::types::{Class, Scalar};
use std::cmp::Ordering;

/// A term of only literals, tuples and constructors.
pub fn fold(term: &Term) -> Result<Term, Diagnostic> {
    let value = evaluate(term)?;
    let mut size = 0;
    value.walk(&mut |_| size += 1);
    if size > limits::TYPE_SIZE { Err(limits::type_too_large(term.span)) } else { Ok(value) }
}

fn evaluate(term: &Term) -> Result<Term, Diagnostic> {
    let all = |parts: &[Term]| parts.iter().map(evaluate).collect::<Result<Vec<_>, _>>();
    let kind = match &term.kind {
        TermKind::Literal(_) => term.kind.clone(),
        TermKind::Tuple(parts) => TermKind::Tuple(all(parts)?),
        TermKind::Construct { variant, fields } => {
            let fields = fields.iter().map(|(position, field)| Ok((*position, evaluate(field)?)));
            TermKind::Construct { variant: *variant, fields: fields.collect::<Result<_, _>>()? }
        }
        TermKind::If { condition, then, otherwise, .. } => {
            let holds = matches!(evaluate(condition)?.kind, TermKind::Literal(Literal::Bool(true)));
            return evaluate(if holds { then } else { otherwise });
        }
        TermKind::Operator { operator: Operator::Builtin(op), operands, .. } => {
            match operate(*op, &all(operands)?, term) {
                Ok(literal) => TermKind::Literal(literal),
                Err(Failure::Unsupported) => return Err(not_constant(term)),
                Err(Failure::Overflow) => {
                    let message = "computing this constant overflows or divides by zero";
                    return Err(Diagnostic::new(
                        Code::NotConstant,
                        term.span,
                        message,
                        "use a wider type, or other operands",
                    ));
                }
            }
        }
        _ => return Err(not_constant(term)),
    };
    Ok(Term { kind, ty: term.ty.clone(), span: term.span })
}

fn not_constant(term: &Term) -> Diagnostic {
    let help =
        "build it from literals, constants, constructors, `as` and the operators written as symbols; or write a `fn`";
    Diagnostic::new(Code::NotConstant, term.span, "this cannot be computed in a `const`", help)
}

enum Failure {
    Unsupported,
    Overflow,
}

/// The order of two literals of one type.
pub fn compare(a: &Literal, b: &Literal) -> Option<Ordering> {
    match (a, b) {
        (Literal::Integer { negative: true, magnitude: a }, Literal::Integer { negative: true, magnitude: b }) => {
            Some(b.cmp(a))
        }
        (Literal::Integer { negative: a_sign, magnitude: a }, Literal::Integer { negative: b_sign, magnitude: b }) => {
            Some(b_sign.cmp(a_sign).then(a.cmp(b)))
        }
        (Literal::Float(a), Literal::Float(b)) => a.parse::<f64>().ok()?.partial_cmp(&b.parse().ok()?),
        (Literal::Bool(a), Literal::Bool(b)) => Some(a.cmp(b)),
        (Literal::Char(a), Literal::Char(b)) => Some(a.cmp(b)),
        (Literal::Str(a), Literal::Str(b)) => Some(a.cmp(b)),
        (Literal::Bytes(a), Literal::Bytes(b)) => Some(a.cmp(b)),
        _ => None,
    }
}

fn operate(op: Op, operands: &[Term], whole: &Term) -> Result<Literal, Failure> {
    let literal = |term: Option<&Term>| match term.map(|term| &term.kind) {
        Some(TermKind::Literal(literal)) => Ok(literal.clone()),
        _ => Err(Failure::Unsupported),
    };
    let a = literal(operands.first())?;
    let b = literal(operands.last())?;
    let output = whole.ty.scalar().ok_or(Failure::Unsupported)?;
    let input = operands[0].ty.scalar();
    if op.is_comparison() {
        let order = match a {
            // Two texts may round to one `f32`.
            Literal::Float(_) => real(&a, input).partial_cmp(&real(&b, input)),
            _ => compare(&a, &b),
        };
        let holds = match op {
            Op::Ne => order != Some(Ordering::Equal),
            Op::Lt => order.is_some_and(Ordering::is_lt),
            Op::Le => order.is_some_and(Ordering::is_le),
            Op::Gt => order.is_some_and(Ordering::is_gt),
            Op::Ge => order.is_some_and(Ordering::is_ge),
            _ => order == Some(Ordering::Equal),
        };
        return Ok(Literal::Bool(holds));
    }
    match (op, &a) {
        (Op::Len, Literal::Str(text)) => Ok(unsigned(text.len() as u128)),
        (Op::Len, Literal::Bytes(bytes)) => Ok(unsigned(bytes.len() as u128)),
        (Op::Cast, _) => Ok(cast(&a, input, output)),
        (_, Literal::Float(_)) => float_operator(op, real(&a, input), real(&b, input), output),
        _ => integer_operator(op, bits(&a), bits(&b), output),
    }
}

fn unsigned(magnitude: u128) -> Literal {
    Literal::Integer { negative: false, magnitude }
}

/// In two's complement.
fn bits(literal: &Literal) -> u128 {
    match *literal {
        Literal::Integer { negative: true, magnitude } => magnitude.wrapping_neg(),
        Literal::Integer { magnitude, .. } => magnitude,
        Literal::Bool(value) => value.into(),
        Literal::Char(char) => char.into(),
        _ => 0,
    }
}

/// The value of the low bits.
fn truncated(bits: u128, ty: Scalar) -> Literal {
    let unused = 128 - ty.bits();
    let low = bits << unused >> unused;
    match ty.class() {
        Class::BOOL => Literal::Bool(low == 1),
        Class::CHAR => Literal::Char(char::from(low as u8)),
        Class::SIGNED => {
            let value = (bits << unused) as i128 >> unused;
            Literal::Integer { negative: value < 0, magnitude: value.unsigned_abs() }
        }
        _ => unsigned(low),
    }
}

fn real(literal: &Literal, ty: Option<Scalar>) -> f64 {
    match *literal {
        Literal::Float(ref text) if ty == Some(Scalar::F32) => text.parse::<f32>().map_or(f64::NAN, f64::from),
        Literal::Float(ref text) => text.parse().unwrap_or(f64::NAN),
        Literal::Integer { negative, magnitude } => {
            let size = if ty == Some(Scalar::F32) { f64::from(magnitude as f32) } else { magnitude as f64 };
            if negative { -size } else { size }
        }
        _ => f64::NAN,
    }
}

fn float(value: f64, ty: Scalar) -> Literal {
    Literal::Float(if ty == Scalar::F32 { format!("{:?}", value as f32) } else { format!("{value:?}") })
}

fn cast(value: &Literal, from: Option<Scalar>, to: Scalar) -> Literal {
    let all_ones = to.all_ones();
    match (value, to.class()) {
        (Literal::Float(_), Class::FLOAT) => float(real(value, from), to),
        (_, Class::FLOAT) => float(real(value, Some(to)), to),
        (Literal::Float(_), Class::UNSIGNED) => unsigned((real(value, from) as u128).min(all_ones)),
        (Literal::Float(_), _) => {
            let most = (all_ones / 2) as i128;
            truncated((real(value, from) as i128).clamp(-most - 1, most) as u128, to)
        }
        _ => truncated(bits(value), to),
    }
}

fn float_operator(op: Op, a: f64, b: f64, ty: Scalar) -> Result<Literal, Failure> {
    let value = match op {
        Op::Neg => -a,
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Mul => a * b,
        Op::Div => a / b,
        Op::Rem => a % b,
        _ => return Err(Failure::Unsupported),
    };
    Ok(float(value, ty))
}

fn integer_operator(op: Op, a: u128, b: u128, ty: Scalar) -> Result<Literal, Failure> {
    let is_signed = ty.class() == Class::SIGNED;
    macro_rules! checked {
        ($method:ident($($operand:expr)?)) => {
            if is_signed { (a as i128).$method($($operand as _)?).map(|value| value as u128) } else { a.$method($($operand as _)?) }
        };
    }
    let exact = match op {
        Op::Shl | Op::Shr if b >= ty.bits().into() => None,
        Op::Pow if b > u32::MAX.into() => None,
        Op::Not => return Ok(truncated(!a, ty)),
        Op::Shl => return Ok(truncated(a << b, ty)),
        Op::BitAnd => Some(a & b),
        Op::BitOr => Some(a | b),
        Op::BitXor => Some(a ^ b),
        Op::Shr => checked!(checked_shr(b)),
        Op::Neg => checked!(checked_neg()),
        Op::Add => checked!(checked_add(b)),
        Op::Sub => checked!(checked_sub(b)),
        Op::Mul => checked!(checked_mul(b)),
        Op::Div => checked!(checked_div(b)),
        Op::Rem => checked!(checked_rem(b)),
        Op::Pow => checked!(checked_pow(b)),
        _ => return Err(Failure::Unsupported),
    };
    let exact = exact.ok_or(Failure::Overflow)?;
    let result = truncated(exact, ty);
    if bits(&result) == exact { Ok(result) } else { Err(Failure::Overflow) }
}
