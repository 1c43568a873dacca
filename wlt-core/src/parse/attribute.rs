//! What precedes an item, a variant or a field: attributes, visibility and `async`.

use super::Parser;
use crate::program::Header;
use crate::token::{Delimiter, Span, Token};

/// A header, with the attributes that the language itself reads.
#[derive(Default)]
pub(super) struct Prelude {
    pub header: Header,
    pub in_place: Option<Span>,
    pub is_async: bool,
    pub disabled: bool,
}

impl<'a> Parser<'a> {
    /// Takes one `#[...]` and gives its first word.
    pub(super) fn attribute(&mut self) -> Option<(&'a str, Span)> {
        let start = self.here();
        self.take_if(self.is_char('#') && self.ahead(1) == Some(&Token::Open(Delimiter::Bracket)), 1).then(|| {
            let name = self.word_ahead(1);
            self.skip();
            (name, self.since(start))
        })
    }

    /// The first word of an attribute that has been taken.
    pub(super) fn attribute_name(&self, attribute: Span) -> &'a str {
        match &self.tokens[attribute.first as usize + 2] {
            Token::Ident { text, .. } => text,
            _ => "",
        }
    }

    pub(super) fn prelude(&mut self) -> Prelude {
        let mut prelude = Prelude::default();
        while let Some((name, span)) = self.attribute() {
            match name {
                "in_place" => prelude.in_place = Some(span),
                _ if self.turns_off(span) => prelude.disabled = true,
                _ => prelude.header.attributes.push(span),
            }
        }
        let start = self.here();
        if self.eat_word("pub") {
            if self.is_open(Delimiter::Paren) && matches!(self.word_ahead(1), "crate" | "super" | "self" | "in") {
                self.skip();
            }
            prelude.header.visibility = Some(self.since(start));
        }
        prelude.is_async = self.take_if(self.word() == "async" && self.word_ahead(1) == "fn", 1);
        prelude
    }
}
