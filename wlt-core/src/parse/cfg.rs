//! Parts that `#[cfg]` turns off. The macro has had rustc decide each condition, and has left only
//! `#[cfg(false)]`. As in Rust, such a part must parse, and is then dropped.

use super::{Parse, Parser};
use crate::token::Span;

impl Parser<'_> {
    pub(super) fn turns_off(&self, attribute: Span) -> bool {
        let word =
            |offset: usize, word| self.tokens.get(attribute.first as usize + offset).is_some_and(|it| it.is_word(word));
        word(2, "cfg") && word(4, "false")
    }

    /// Takes the attributes here if one of them turns off what follows.
    pub(super) fn eat_disabling_attributes(&mut self) -> bool {
        let start = self.at;
        let mut is_off = false;
        while let Some((_, span)) = self.attribute() {
            is_off |= self.turns_off(span);
        }
        if !is_off {
            self.at = start;
        }
        is_off
    }

    /// Reads one part, and gives it unless it is turned off.
    pub(super) fn if_enabled<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<Option<T>> {
        let is_off = self.eat_disabling_attributes();
        let part = read(self)?;
        Ok(if is_off { None } else { Some(part) })
    }
}
