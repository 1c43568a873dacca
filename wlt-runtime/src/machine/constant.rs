//! Numbers, bools and chars, and what the built-in operators make of them.
//!
//! Every operation is the checked one, so that an overflow is a fault whatever the build profile.

use std::fmt;
use wlt_core::operator::Op;
use wlt_core::term::Literal;
use wlt_core::types::{Class, Scalar};

/// The codes that no `char` has.
const SURROGATES: std::ops::Range<u128> = 0xd800..0xe000;
const SURROGATE_COUNT: u128 = SURROGATES.end - SURROGATES.start;

/// Why an operator has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Undefined {
    Overflow,
    DivisionByZero,
    /// The operands are not of the operator's types.
    IllTyped,
}

type Outcome = Result<Constant, Undefined>;

/// Every constant fits one of these exactly, so a cast through it rounds or truncates only once.
#[derive(Clone, Copy)]
pub(super) enum Wide {
    Signed(i128),
    Unsigned(u128),
    Float(f64),
}

macro_rules! constants {
    ($($variant:ident $rust:ident $wide:ident $arithmetic:ident,)*) => {
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        pub(super) enum Constant {
            Bool(bool),
            Char(char),
            $($variant($rust),)*
        }

        impl fmt::Debug for Constant {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Constant::Bool(value) => write!(f, "{value}"),
                    Constant::Char(value) => write!(f, "{value:?}"),
                    $(Constant::$variant(value) => write!(f, "{value:?}"),)*
                }
            }
        }

        impl Constant {
            pub(super) fn scalar(self) -> Scalar {
                match self {
                    Constant::Bool(_) => Scalar::Bool,
                    Constant::Char(_) => Scalar::Char,
                    $(Constant::$variant(_) => Scalar::$variant,)*
                }
            }

            pub(super) fn widen(self) -> Wide {
                match self {
                    Constant::Bool(value) => Wide::Unsigned(value.into()),
                    Constant::Char(value) => Wide::Unsigned(value.into()),
                    $(Constant::$variant(value) => Wide::$wide(value as _),)*
                }
            }

            /// Rust's `as`.
            fn cast(self, target: Scalar) -> Outcome {
                Ok(match (target, self.widen()) {
                    (Scalar::Char, Wide::Unsigned(byte)) => Constant::Char(byte as u8 as char),
                    (Scalar::Bool | Scalar::Char, _) => return Err(Undefined::IllTyped),
                    $(
                        (Scalar::$variant, Wide::Signed(value)) => Constant::$variant(value as _),
                        (Scalar::$variant, Wide::Unsigned(value)) => Constant::$variant(value as _),
                        (Scalar::$variant, Wide::Float(value)) => Constant::$variant(value as _),
                    )*
                })
            }

            fn parse(text: &str, scalar: Scalar) -> Option<Constant> {
                match scalar {
                    Scalar::Bool => text.parse().ok().map(Constant::Bool),
                    Scalar::Char => None,
                    $(Scalar::$variant => text.parse().ok().map(Constant::$variant),)*
                }
            }
        }

        fn arithmetic(op: Op, operands: &[Constant], output: Scalar) -> Outcome {
            match operands.first() {
                $(Some(&Constant::$variant(a)) => {
                    let same = |index: usize| match operands.get(index) {
                        Some(&Constant::$variant(value)) => Ok(value),
                        _ => Err(Undefined::IllTyped),
                    };
                    $arithmetic!(op, a, same, operands, output).map(Constant::$variant)
                })*
                _ => Err(Undefined::IllTyped),
            }
        }
    };
}

macro_rules! integer {
    ($op:ident, $a:ident, $same:ident, $operands:ident, $output:ident) => {{
        let b = || $same(1);
        let divisor = || b().and_then(|b| if b == 0 { Err(Undefined::DivisionByZero) } else { Ok(b) });
        let exact = || count::<u32>($operands);
        let wrapped = || wrapped_count($operands);
        let is_negative = $a.cmp(&0).is_lt();
        let result = match $op {
            Op::Neg => $a.checked_neg(),
            Op::Not => Some(!$a),
            Op::Mul => $a.checked_mul(b()?),
            Op::Div => $a.checked_div(divisor()?),
            Op::Rem => $a.checked_rem(divisor()?),
            Op::Add => $a.checked_add(b()?),
            Op::Sub => $a.checked_sub(b()?),
            Op::Shl => $a.checked_shl(exact()?),
            Op::Shr => $a.checked_shr(exact()?),
            Op::BitAnd => Some($a & b()?),
            Op::BitXor => Some($a ^ b()?),
            Op::BitOr => Some($a | b()?),
            Op::WrappingAdd => Some($a.wrapping_add(b()?)),
            Op::WrappingSub => Some($a.wrapping_sub(b()?)),
            Op::WrappingMul => Some($a.wrapping_mul(b()?)),
            Op::WrappingDiv => Some($a.wrapping_div(divisor()?)),
            Op::WrappingRem => Some($a.wrapping_rem(divisor()?)),
            Op::WrappingNeg => Some($a.wrapping_neg()),
            Op::WrappingAbs if is_negative => Some($a.wrapping_neg()),
            Op::Abs if is_negative => $a.checked_neg(),
            Op::WrappingAbs | Op::Abs => Some($a),
            Op::WrappingShl => Some($a.wrapping_shl(wrapped()?)),
            Op::WrappingShr => Some($a.wrapping_shr(wrapped()?)),
            Op::RotateLeft => Some($a.rotate_left(wrapped()?)),
            Op::RotateRight => Some($a.rotate_right(wrapped()?)),
            Op::WrappingPow => Some($a.wrapping_pow(exact()?)),
            Op::Pow => $a.checked_pow(exact()?),
            Op::SaturatingAdd => Some($a.saturating_add(b()?)),
            Op::SaturatingSub => Some($a.saturating_sub(b()?)),
            Op::SaturatingMul => Some($a.saturating_mul(b()?)),
            Op::DivEuclid => $a.checked_div_euclid(divisor()?),
            Op::RemEuclid => $a.checked_rem_euclid(divisor()?),
            Op::Signum => Some($a.cmp(&0) as _),
            Op::Min => Some($a.min(b()?)),
            Op::Max => Some($a.max(b()?)),
            Op::CountOnes => return Constant::U32($a.count_ones()).cast($output),
            Op::CountZeros => return Constant::U32($a.count_zeros()).cast($output),
            Op::LeadingZeros => return Constant::U32($a.leading_zeros()).cast($output),
            Op::TrailingZeros => return Constant::U32($a.trailing_zeros()).cast($output),
            _ => return Err(Undefined::IllTyped),
        };
        result.ok_or(Undefined::Overflow)
    }};
}

macro_rules! float {
    ($op:ident, $a:ident, $same:ident, $operands:ident, $output:ident) => {
        Ok(match $op {
            Op::Neg => -$a,
            Op::Mul => $a * $same(1)?,
            Op::Div => $a / $same(1)?,
            Op::Rem => $a % $same(1)?,
            Op::Add => $a + $same(1)?,
            Op::Sub => $a - $same(1)?,
            Op::Powi => $a.powi(count($operands)?),
            Op::DivEuclid => $a.div_euclid($same(1)?),
            Op::RemEuclid => $a.rem_euclid($same(1)?),
            Op::Abs => $a.abs(),
            Op::Signum => $a.signum(),
            Op::Min => $a.min($same(1)?),
            Op::Max => $a.max($same(1)?),
            Op::Sqrt => $a.sqrt(),
            Op::Cbrt => $a.cbrt(),
            Op::Exp => $a.exp(),
            Op::Ln => $a.ln(),
            Op::Log2 => $a.log2(),
            Op::Log10 => $a.log10(),
            Op::Sin => $a.sin(),
            Op::Cos => $a.cos(),
            Op::Tan => $a.tan(),
            Op::Asin => $a.asin(),
            Op::Acos => $a.acos(),
            Op::Atan => $a.atan(),
            Op::Tanh => $a.tanh(),
            Op::Floor => $a.floor(),
            Op::Ceil => $a.ceil(),
            Op::Round => $a.round(),
            Op::Trunc => $a.trunc(),
            Op::Powf => $a.powf($same(1)?),
            Op::Atan2 => $a.atan2($same(1)?),
            Op::Hypot => $a.hypot($same(1)?),
            Op::MulAdd => $a.mul_add($same(1)?, $same(2)?),
            Op::IsNan => return Ok(Constant::Bool($a.is_nan())),
            Op::IsFinite => return Ok(Constant::Bool($a.is_finite())),
            _ => return Err(Undefined::IllTyped),
        })
    };
}

constants! {
    I8 i8 Signed integer,
    I16 i16 Signed integer,
    I32 i32 Signed integer,
    I64 i64 Signed integer,
    I128 i128 Signed integer,
    Isize isize Signed integer,
    U8 u8 Unsigned integer,
    U16 u16 Unsigned integer,
    U32 u32 Unsigned integer,
    U64 u64 Unsigned integer,
    U128 u128 Unsigned integer,
    Usize usize Unsigned integer,
    F32 f32 Float float,
    F64 f64 Float float,
}

impl Constant {
    /// `None` when the literal is not of that type.
    pub(super) fn of(literal: &Literal, scalar: Scalar) -> Option<Constant> {
        match literal {
            Literal::Bool(value) => Constant::parse(&value.to_string(), scalar),
            Literal::Integer { negative: true, magnitude } => Constant::parse(&format!("-{magnitude}"), scalar),
            Literal::Integer { negative: false, magnitude } => Constant::parse(&magnitude.to_string(), scalar),
            Literal::Float(text) => Constant::parse(text, scalar),
            Literal::Char(value) => (scalar == Scalar::Char).then_some(Constant::Char(*value)),
            Literal::Str(_) | Literal::Bytes(_) => None,
        }
    }

    /// An integer as a `T`, if it fits.
    pub(super) fn count<T: TryFrom<i128> + TryFrom<u128>>(self) -> Option<T> {
        match self.widen() {
            Wide::Signed(count) => T::try_from(count).ok(),
            Wide::Unsigned(count) => T::try_from(count).ok(),
            Wide::Float(_) => None,
        }
    }

    /// Numbers the values of an integer type or of `char` in their order, without gaps.
    pub(super) fn ordinal(self) -> Option<u128> {
        match (self, self.widen()) {
            (Constant::Char(_), Wide::Unsigned(code)) if code >= SURROGATES.end => Some(code - SURROGATE_COUNT),
            (_, Wide::Unsigned(value)) => Some(value),
            (_, Wide::Signed(value)) => Some(value.abs_diff(i128::MIN)),
            (_, Wide::Float(_)) => None,
        }
    }

    pub(super) fn from_ordinal(ordinal: u128, scalar: Scalar) -> Option<Constant> {
        if scalar == Scalar::Char {
            let code = if ordinal < SURROGATES.start { ordinal } else { ordinal + SURROGATE_COUNT };
            return char::from_u32(code as u32).map(Constant::Char);
        }
        match scalar.class() {
            Class::SIGNED => Constant::I128(i128::MIN.wrapping_add_unsigned(ordinal)).cast(scalar).ok(),
            _ => Constant::U128(ordinal).cast(scalar).ok(),
        }
    }
}

/// The meaning of an operator that computes with scalars.
pub(super) fn apply(op: Op, operands: &[Constant], output: Scalar) -> Outcome {
    use Constant::Bool;
    Ok(match (op, operands) {
        (Op::Cast, &[a]) if a.scalar() == output => a,
        (Op::Cast, &[a]) => a.cast(output)?,
        (Op::Not, &[Bool(a)]) => Bool(!a),
        (Op::BitAnd, &[Bool(a), Bool(b)]) => Bool(a & b),
        (Op::BitXor, &[Bool(a), Bool(b)]) => Bool(a ^ b),
        (Op::BitOr, &[Bool(a), Bool(b)]) => Bool(a | b),
        (_, &[Constant::Char(a)]) => of_char(op, a)?,
        _ => arithmetic(op, operands, output)?,
    })
}

fn of_char(op: Op, a: char) -> Outcome {
    Ok(Constant::Bool(match op {
        Op::IsAlphabetic => a.is_alphabetic(),
        Op::IsAlphanumeric => a.is_alphanumeric(),
        Op::IsNumeric => a.is_numeric(),
        Op::IsLowercase => a.is_lowercase(),
        Op::IsUppercase => a.is_uppercase(),
        Op::IsWhitespace => a.is_whitespace(),
        Op::IsControl => a.is_control(),
        Op::IsAscii => a.is_ascii(),
        Op::IsAsciiAlphabetic => a.is_ascii_alphabetic(),
        Op::IsAsciiAlphanumeric => a.is_ascii_alphanumeric(),
        Op::IsAsciiDigit => a.is_ascii_digit(),
        Op::IsAsciiHexdigit => a.is_ascii_hexdigit(),
        Op::IsAsciiLowercase => a.is_ascii_lowercase(),
        Op::IsAsciiUppercase => a.is_ascii_uppercase(),
        Op::IsAsciiPunctuation => a.is_ascii_punctuation(),
        Op::IsAsciiGraphic => a.is_ascii_graphic(),
        Op::IsAsciiWhitespace => a.is_ascii_whitespace(),
        Op::IsAsciiControl => a.is_ascii_control(),
        Op::ToAsciiLowercase => return Ok(Constant::Char(a.to_ascii_lowercase())),
        Op::ToAsciiUppercase => return Ok(Constant::Char(a.to_ascii_uppercase())),
        _ => return Err(Undefined::IllTyped),
    }))
}

/// The second operand, as a shift count or an exponent that has to fit.
fn count<T: TryFrom<i128> + TryFrom<u128>>(operands: &[Constant]) -> Result<T, Undefined> {
    operands.get(1).ok_or(Undefined::IllTyped)?.count().ok_or(Undefined::Overflow)
}

fn wrapped_count(operands: &[Constant]) -> Result<u32, Undefined> {
    match operands.get(1).map(|count| count.cast(Scalar::U32)) {
        Some(Ok(Constant::U32(count))) => Ok(count),
        _ => Err(Undefined::IllTyped),
    }
}
