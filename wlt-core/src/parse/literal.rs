//! Literals, which are Rust's own, and so are read by `syn`.

use super::{Parse, Parser};
use crate::ast::Constant;
use crate::diagnostic::Code;
use crate::term::Literal;
use crate::token::Token;
use crate::types::{Class, Scalar};
use syn::Lit;

impl Parser<'_> {
    pub(super) fn at_constant(&self) -> bool {
        let digits = self.ahead(usize::from(self.is_char('-')));
        matches!(digits, Some(Token::Literal(_))) || matches!(self.word(), "true" | "false")
    }

    /// `-3` is one literal.
    pub(super) fn constant(&mut self) -> Parse<Constant> {
        let negative = self.eat_char('-');
        let token = &self.tokens[self.at];
        let span = self.here();
        self.at += 1;
        let Token::Literal(text) = token else {
            return Ok(Constant { literal: Literal::Bool(token.is_word("true")), suffix: None });
        };
        let read = text.parse().ok().and_then(|token| constant(&Lit::new(token), negative));
        if let Some(constant) = read {
            return Ok(constant);
        }
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            let help = "write a number of at most 128 bits, with no suffix or one like `u8` or `f32`";
            return self.fail(Code::BadLiteral, span, format!("`{text}` is not a number of any type"), help);
        }
        let help = "write text as `\"abc\"` or `'a'`, and bytes as `b\"abc\"` or `b'a'`, with no sign or suffix";
        self.fail(Code::BadLiteral, span, "`wl!` has no type for this literal", help)
    }
}

/// The text of a string literal.
pub(super) fn string(token: &Token) -> Option<String> {
    let Token::Literal(text) = token else { return None };
    match Lit::new(text.parse().ok()?) {
        Lit::Str(string) => Some(string.value()),
        _ => None,
    }
}

fn constant(literal: &Lit, negative: bool) -> Option<Constant> {
    let is_number = |ty: &Scalar| Class::NUMBER.includes(ty.class());
    let suffix = match literal.suffix() {
        "" => None,
        written => Some(Scalar::ALL.iter().copied().filter(is_number).find(|ty| ty.rust_name() == written)?),
    };
    let is_float = suffix.is_some_and(|ty| ty.class() == Class::FLOAT);
    let literal = match literal {
        Lit::Int(number) if is_float => float(number.base10_digits(), negative),
        Lit::Int(number) => {
            let magnitude = number.base10_digits().parse().ok()?;
            Literal::Integer { negative: negative && magnitude != 0, magnitude }
        }
        Lit::Float(number) if is_float || suffix.is_none() => float(number.base10_digits(), negative),
        _ if negative || suffix.is_some() => return None,
        Lit::Byte(byte) => {
            let literal = Literal::Integer { negative: false, magnitude: byte.value().into() };
            return Some(Constant { literal, suffix: Some(Scalar::U8) });
        }
        Lit::Char(char) => Literal::Char(char.value()),
        Lit::Str(string) => Literal::Str(string.value()),
        Lit::ByteStr(bytes) => Literal::Bytes(bytes.value()),
        _ => return None,
    };
    Some(Constant { literal, suffix })
}

/// With a digit after its point, so that a suffix can follow.
fn float(digits: &str, negative: bool) -> Literal {
    let sign = if negative { "-" } else { "" };
    let point = match digits {
        _ if digits.ends_with('.') => "0",
        _ if digits.contains(['.', 'e', 'E']) => "",
        _ => ".0",
    };
    Literal::Float(format!("{sign}{digits}{point}"))
}
