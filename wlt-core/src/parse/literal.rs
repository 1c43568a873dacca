//! Number and bool literals, spelled as in Rust.

use super::{Parse, Parser};
use crate::ast::Constant;
use crate::diagnostic::Code;
use crate::term::Literal;
use crate::token::Token;
use crate::types::{Class, Scalar};

impl Parser<'_> {
    pub(super) fn at_constant(&self) -> bool {
        let digits = self.ahead(usize::from(self.is_char('-')));
        matches!(digits, Some(Token::Literal(_))) || matches!(self.word(), "true" | "false")
    }

    /// `-3` is one literal.
    pub(super) fn constant(&mut self) -> Parse<Constant> {
        let negative = self.eat_char('-');
        let (token, span) = (&self.tokens[self.at], self.here());
        self.at += 1;
        let Token::Literal(text) = token else {
            return Ok(Constant { literal: Literal::Bool(token.is_word("true")), suffix: None });
        };
        if !text.starts_with(|first: char| first.is_ascii_digit()) {
            let help =
                "use a number, or declare the Rust type in an `extern` block and bring the value in with `#(...)`";
            return self.fail(Code::UnsupportedRust, span, "`wl!` has no string or character literals", help);
        }
        number(text, negative).map_or_else(
            || {
                let help = "write a number of at most 128 bits, with no suffix or one like `u8` or `f32`";
                self.fail(Code::BadLiteral, span, format!("`{text}` is not a number of any type"), help)
            },
            Ok,
        )
    }
}

fn number(text: &str, negative: bool) -> Option<Constant> {
    let text = text.replace('_', "");
    let (radix, digits) = match text.get(..2) {
        Some("0x") => (16, &text[2..]),
        Some("0o") => (8, &text[2..]),
        Some("0b") => (2, &text[2..]),
        _ => (10, &*text),
    };
    let suffixes = if radix == 10 { Class::NUMBER } else { Class::INTEGER };
    let suffix =
        Scalar::ALL.iter().copied().find(|ty| suffixes.includes(ty.class()) && digits.ends_with(ty.rust_name()));
    let digits = &digits[..digits.len() - suffix.map_or(0, |ty| ty.rust_name().len())];
    let is_float = suffix.map_or(radix == 10 && digits.contains(['.', 'e', 'E']), |ty| ty.class() == Class::FLOAT);
    let literal = if is_float {
        digits.parse::<f64>().ok()?;
        let point = match digits {
            _ if digits.ends_with('.') => "0",
            _ if digits.contains(['.', 'e', 'E']) => "",
            _ => ".0",
        };
        Literal::Float(format!("{}{digits}{point}", if negative { "-" } else { "" }))
    } else {
        let magnitude = u128::from_str_radix(digits, radix).ok()?;
        Literal::Integer { negative: negative && magnitude != 0, magnitude }
    };
    Some(Constant { literal, suffix })
}
