//! One scalar or text under a format's flags. Rust cannot be given those at run time, so signs and
//! padding are made here.

use super::constant::{Constant, Wide};
use std::fmt::{Debug, Display, LowerExp};
use wlt_core::format::Spec;

/// A [`Spec`] with its counts looked up. It applies to each scalar inside a value.
pub(super) struct Style<'a> {
    pub(super) spec: &'a Spec,
    pub(super) width: Option<usize>,
    pub(super) precision: Option<usize>,
}

impl Style<'_> {
    pub(super) fn is_debug(&self) -> bool {
        self.spec.style.ends_with('?')
    }

    pub(super) fn constant(&self, constant: Constant) -> String {
        match (constant, constant.widen()) {
            (Constant::Bool(value), _) => self.words(&value.to_string()),
            (Constant::Char(value), _) if self.is_debug() => format!("{value:?}"),
            (Constant::Char(value), _) => self.words(&value.to_string()),
            (Constant::F32(value), _) => self.number("", &self.float(value)),
            (_, Wide::Float(value)) => self.number("", &self.float(value)),
            (_, Wide::Signed(value)) => {
                let mask = u128::MAX >> (128 - constant.scalar().bits());
                self.integer(value, value as u128 & mask)
            }
            (_, Wide::Unsigned(value)) => self.integer(value, value),
        }
    }

    fn integer(&self, value: impl Display + LowerExp, bits: u128) -> String {
        let (prefix, digits) = match self.spec.style.trim_end_matches('?') {
            "x" => ("0x", format!("{bits:x}")),
            "X" => ("0x", format!("{bits:X}")),
            "o" => ("0o", format!("{bits:o}")),
            "b" => ("0b", format!("{bits:b}")),
            "e" | "E" => ("", self.exponential(value)),
            _ => ("", value.to_string()),
        };
        self.number(if self.spec.alternate { prefix } else { "" }, &digits)
    }

    fn float(&self, value: impl Debug + Display + LowerExp) -> String {
        match (self.spec.style, self.precision) {
            ("e" | "E", _) => self.exponential(value),
            (_, Some(precision)) => format!("{value:.precision$}"),
            ("", None) => value.to_string(),
            _ => format!("{value:?}"),
        }
    }

    fn exponential(&self, value: impl LowerExp) -> String {
        let text = self.precision.map_or_else(|| format!("{value:e}"), |precision| format!("{value:.precision$e}"));
        text.replace('e', self.spec.style)
    }

    fn number(&self, prefix: &str, text: &str) -> String {
        let (sign, digits) = match text.strip_prefix('-') {
            Some(digits) => ("-", digits),
            None if self.spec.plus && text != "NaN" => ("+", text),
            None => ("", text),
        };
        if self.spec.zero {
            let width = self.width.unwrap_or(0).saturating_sub(sign.len() + prefix.len());
            return format!("{sign}{prefix}{digits:0>width$}");
        }
        self.padded(&format!("{sign}{prefix}{digits}"), '>')
    }

    pub(super) fn words(&self, text: &str) -> String {
        let kept: String = text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
        self.padded(&kept, '<')
    }

    fn padded(&self, text: &str, default_align: char) -> String {
        let room = self.width.unwrap_or(0).saturating_sub(text.chars().count());
        let before = match self.spec.align.unwrap_or(default_align) {
            '<' => 0,
            '^' => room / 2,
            _ => room,
        };
        let fill = self.spec.fill.unwrap_or(' ').to_string();
        format!("{}{text}{}", fill.repeat(before), fill.repeat(room - before))
    }
}
