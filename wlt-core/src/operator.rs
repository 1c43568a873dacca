//! The built-in signature `Σ` of Figure 1: every operator's name, notation, types and meaning.
//!
//! Each exists in every qualification. One that is written as a symbol means what Rust's symbol
//! means, and a `Method` means what the method of that name on Rust's number type means.

use crate::types::{Class, Mode};

/// How an operator is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Prefix,
    /// With its precedence: a higher one binds tighter. `||` is 1 and `&&` is 2.
    Infix(u8),
    /// Written like a call, and Rust's method of the same name.
    Method,
    /// Written like a call.
    Call,
    /// Written `receiver.name(...)`, and found by the type of the receiver.
    Receiver,
    /// Rust's method of that name on this type, whose full name is `type::name`. It is not in scope alone.
    Associated(&'static str),
    /// A syntax of its own, which the name sketches.
    Special,
}

/// One position in an operator's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The type chosen from the operator's class, the same at every `A`.
    A,
    /// An array of `A`.
    Array,
    /// An `Option` of `A`.
    Option,
    Unit,
    Bool,
    Char,
    Str,
    Int,
    IntArray,
    /// Any integer type, chosen apart from `A`.
    Count,
    /// The type written after `as`, or the one that `From` gives.
    Target,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub name: &'static str,
    pub notation: Notation,
    pub class: Class,
    /// `ArrayOf` repeats its one input any number of times.
    pub inputs: &'static [Slot],
    pub output: Slot,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $op:ident $name:literal $notation:expr, $class:ident ($($input:ident),*) -> $output:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op { $($(#[$doc])* $op,)* }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$op,)*];

            pub fn definition(self) -> Definition {
                use Notation::*;
                match self {
                    $(Op::$op => Definition {
                        name: $name,
                        notation: $notation,
                        class: Class::$class,
                        inputs: &[$(Slot::$input),*],
                        output: Slot::$output,
                    },)*
                }
            }
        }
    };
}

operators! {
    Neg "-" Prefix, NEGATABLE (A) -> A;
    Not "!" Prefix, BITS (A) -> A;
    Mul "*" Infix(9), NUMBER (A, A) -> A;
    Div "/" Infix(9), NUMBER (A, A) -> A;
    Rem "%" Infix(9), NUMBER (A, A) -> A;
    Add "+" Infix(8), NUMBER (A, A) -> A;
    Sub "-" Infix(8), NUMBER (A, A) -> A;
    Shl "<<" Infix(7), INTEGER (A, Count) -> A;
    Shr ">>" Infix(7), INTEGER (A, Count) -> A;
    BitAnd "&" Infix(6), BITS (A, A) -> A;
    BitXor "^" Infix(5), BITS (A, A) -> A;
    BitOr "|" Infix(4), BITS (A, A) -> A;
    Eq "==" Infix(3), ANY (A, A) -> Bool;
    Ne "!=" Infix(3), ANY (A, A) -> Bool;
    Lt "<" Infix(3), ORDERED (A, A) -> Bool;
    Le "<=" Infix(3), ORDERED (A, A) -> Bool;
    Gt ">" Infix(3), ORDERED (A, A) -> Bool;
    Ge ">=" Infix(3), ORDERED (A, A) -> Bool;
    /// Rust's cast, so a `bool` or a `char` goes to integers only, and only a `u8` to a `char`.
    Cast "as" Special, SCALAR (A) -> Target;

    /// A copy.
    Id "id" Call, ANY (A) -> A;
    /// Of a `str`, in bytes.
    Len "len" Call, SEQUENCE (A) -> Int;
    /// The array of 0 to n − 1.
    Range "range" Call, SIGNED (Int) -> IntArray;
    /// A copy of an element that has `copy` or is `un`. Any other is read as a place.
    Index "_[_]" Special, ANY (Array, Int) -> A;
    /// The array with one element replaced.
    Update "_[_ <- _]" Special, ANY (Array, Int, A) -> Array;
    ArrayOf "array![_]" Special, ANY (A) -> Array;
    /// An array of n copies.
    Repeat "array![_; _]" Special, ANY (A, Int) -> Array;
    /// Rust's conversion, with which `?` changes the type of an error.
    From "From::from" Special, ANY (A) -> Target;

    /// Gives the old value of a place. It and the next five take their first operand `mut`.
    Replace "replace" Call, ANY (A, A) -> A;
    Push "push" Receiver, ANY (Array, A) -> Unit;
    Pop "pop" Receiver, ANY (Array) -> Option;
    Swap "swap" Receiver, ANY (Array, Int, Int) -> Unit;
    PushChar "push" Receiver, STR (Str, Char) -> Unit;
    PushStr "push_str" Receiver, STR (Str, Str) -> Unit;
    /// Takes its operand `mut`.
    Reverse "reverse" Associated("array"), ANY (Array) -> Unit;

    StartsWith "starts_with" Associated("str"), TEXT (Str, A) -> Bool;
    EndsWith "ends_with" Associated("str"), TEXT (Str, A) -> Bool;
    Contains "contains" Associated("str"), TEXT (Str, A) -> Bool;

    IsAlphabetic "is_alphabetic" Associated("char"), CHAR (Char) -> Bool;
    IsAlphanumeric "is_alphanumeric" Associated("char"), CHAR (Char) -> Bool;
    IsNumeric "is_numeric" Associated("char"), CHAR (Char) -> Bool;
    IsLowercase "is_lowercase" Associated("char"), CHAR (Char) -> Bool;
    IsUppercase "is_uppercase" Associated("char"), CHAR (Char) -> Bool;
    IsWhitespace "is_whitespace" Associated("char"), CHAR (Char) -> Bool;
    IsControl "is_control" Associated("char"), CHAR (Char) -> Bool;
    IsAscii "is_ascii" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiAlphabetic "is_ascii_alphabetic" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiAlphanumeric "is_ascii_alphanumeric" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiDigit "is_ascii_digit" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiHexdigit "is_ascii_hexdigit" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiLowercase "is_ascii_lowercase" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiUppercase "is_ascii_uppercase" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiPunctuation "is_ascii_punctuation" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiGraphic "is_ascii_graphic" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiWhitespace "is_ascii_whitespace" Associated("char"), CHAR (Char) -> Bool;
    IsAsciiControl "is_ascii_control" Associated("char"), CHAR (Char) -> Bool;
    ToAsciiLowercase "to_ascii_lowercase" Associated("char"), CHAR (Char) -> Char;
    ToAsciiUppercase "to_ascii_uppercase" Associated("char"), CHAR (Char) -> Char;

    WrappingAdd "wrapping_add" Method, INTEGER (A, A) -> A;
    WrappingSub "wrapping_sub" Method, INTEGER (A, A) -> A;
    WrappingMul "wrapping_mul" Method, INTEGER (A, A) -> A;
    WrappingDiv "wrapping_div" Method, INTEGER (A, A) -> A;
    WrappingRem "wrapping_rem" Method, INTEGER (A, A) -> A;
    WrappingNeg "wrapping_neg" Method, INTEGER (A) -> A;
    WrappingAbs "wrapping_abs" Method, SIGNED (A) -> A;
    /// Like the next three, takes its count `as u32`.
    WrappingShl "wrapping_shl" Method, INTEGER (A, Count) -> A;
    WrappingShr "wrapping_shr" Method, INTEGER (A, Count) -> A;
    RotateLeft "rotate_left" Method, INTEGER (A, Count) -> A;
    RotateRight "rotate_right" Method, INTEGER (A, Count) -> A;
    /// Like the next two, panics unless the exponent fits Rust's type for it.
    WrappingPow "wrapping_pow" Method, INTEGER (A, Count) -> A;
    Pow "pow" Method, INTEGER (A, Count) -> A;
    Powi "powi" Method, FLOAT (A, Count) -> A;
    SaturatingAdd "saturating_add" Method, INTEGER (A, A) -> A;
    SaturatingSub "saturating_sub" Method, INTEGER (A, A) -> A;
    SaturatingMul "saturating_mul" Method, INTEGER (A, A) -> A;
    DivEuclid "div_euclid" Method, NUMBER (A, A) -> A;
    RemEuclid "rem_euclid" Method, NUMBER (A, A) -> A;
    CountOnes "count_ones" Method, INTEGER (A) -> Count;
    CountZeros "count_zeros" Method, INTEGER (A) -> Count;
    LeadingZeros "leading_zeros" Method, INTEGER (A) -> Count;
    TrailingZeros "trailing_zeros" Method, INTEGER (A) -> Count;
    Abs "abs" Method, NEGATABLE (A) -> A;
    Signum "signum" Method, NEGATABLE (A) -> A;
    Min "min" Method, NUMBER (A, A) -> A;
    Max "max" Method, NUMBER (A, A) -> A;
    Sqrt "sqrt" Method, FLOAT (A) -> A;
    Cbrt "cbrt" Method, FLOAT (A) -> A;
    Exp "exp" Method, FLOAT (A) -> A;
    Ln "ln" Method, FLOAT (A) -> A;
    Log2 "log2" Method, FLOAT (A) -> A;
    Log10 "log10" Method, FLOAT (A) -> A;
    Sin "sin" Method, FLOAT (A) -> A;
    Cos "cos" Method, FLOAT (A) -> A;
    Tan "tan" Method, FLOAT (A) -> A;
    Asin "asin" Method, FLOAT (A) -> A;
    Acos "acos" Method, FLOAT (A) -> A;
    Atan "atan" Method, FLOAT (A) -> A;
    Tanh "tanh" Method, FLOAT (A) -> A;
    Floor "floor" Method, FLOAT (A) -> A;
    Ceil "ceil" Method, FLOAT (A) -> A;
    Round "round" Method, FLOAT (A) -> A;
    Trunc "trunc" Method, FLOAT (A) -> A;
    Powf "powf" Method, FLOAT (A, A) -> A;
    Atan2 "atan2" Method, FLOAT (A, A) -> A;
    Hypot "hypot" Method, FLOAT (A, A) -> A;
    MulAdd "mul_add" Method, FLOAT (A, A, A) -> A;
    IsNan "is_nan" Method, FLOAT (A) -> Bool;
    IsFinite "is_finite" Method, FLOAT (A) -> Bool;
}

impl Op {
    /// `Owned` for an operand that the splits may either hide or consume.
    pub fn mode(self, index: usize) -> Mode {
        let changes_first =
            matches!(self, Op::Replace | Op::Reverse) || self.definition().notation == Notation::Receiver;
        if changes_first && index == 0 { Mode::Mut } else { Mode::Owned }
    }

    /// Whether the operand ends up inside the result or the place. Unless it is a scalar, it is then
    /// moved there, and cannot be hidden.
    pub fn stores(self, index: usize) -> bool {
        matches!((self, index), (Op::ArrayOf, _) | (Op::Update, 2) | (Op::Replace | Op::Push, 1) | (Op::From, 0))
    }

    /// Whether it looks for text in text.
    pub fn is_search(self) -> bool {
        matches!(self, Op::StartsWith | Op::EndsWith | Op::Contains)
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge)
    }
}
