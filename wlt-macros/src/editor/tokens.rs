//! Questions about the flat token list, none of which can fail on half-typed text.

use crate::source::Source;
use proc_macro2::TokenStream;
use std::ops::Range;
use wlt_core::token::{Delimiter, Span, Token, is_keyword};

pub struct Tokens<'a> {
    source: &'a Source,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Source) -> Self {
        Tokens { source }
    }

    pub fn all(&self) -> Range<usize> {
        0..self.source.tokens.len()
    }

    pub fn get(&self, at: usize) -> Option<&'a Token> {
        self.source.tokens.get(at)
    }

    /// Past one token, or one whole group.
    pub fn after(&self, at: usize) -> usize {
        if self.all().contains(&at) { self.source.after(at) } else { at + 1 }
    }

    /// What the group that opens at `at` holds.
    pub fn inside(&self, at: usize) -> Range<usize> {
        at + 1..self.after(at) - 1
    }

    /// Where each token or group of the range starts.
    pub fn starts(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |at| Some(self.after(*at))).take_while(move |at| *at < range.end)
    }

    /// The first place outside brackets that `is_wanted`, or else the range's end.
    pub fn find(&self, range: Range<usize>, is_wanted: impl Fn(usize) -> bool) -> usize {
        self.starts(range.clone()).find(|at| is_wanted(*at)).unwrap_or(range.end)
    }

    /// Empty if the token is no word.
    pub fn word(&self, at: usize) -> &'a str {
        match self.get(at) {
            Some(Token::Ident { text, .. }) => text,
            _ => "",
        }
    }

    pub fn is_name(&self, at: usize) -> bool {
        let word = self.word(at);
        matches!(word, "self" | "Self") || !(matches!(word, "" | "li" | "un") || is_keyword(word))
    }

    pub fn is_char(&self, at: usize, char: char) -> bool {
        self.get(at).is_some_and(|token| token.is_char(char))
    }

    /// Whether a symbol of two characters starts here.
    pub fn is_pair(&self, at: usize, first: char, second: char) -> bool {
        self.get(at) == Some(&Token::Punct { char: first, joint: true }) && self.is_char(at + 1, second)
    }

    /// A `:` that is no part of a `::`.
    pub fn is_colon(&self, at: usize) -> bool {
        self.is_char(at, ':') && !self.is_pair(at, ':', ':') && !self.is_pair(before(at), ':', ':')
    }

    pub fn opens(&self, at: usize, delimiter: Delimiter) -> bool {
        self.get(at) == Some(&Token::Open(delimiter))
    }

    pub fn is_attribute(&self, at: usize) -> bool {
        self.is_char(at, '#') && self.opens(at + 1, Delimiter::Bracket)
    }

    pub fn is_block_attribute(&self, at: usize) -> bool {
        self.is_char(at, '#') && self.is_char(at + 1, '!')
    }

    /// Past the `<...>` that starts at `at`, if one does.
    pub fn after_generics(&self, at: usize, end: usize) -> usize {
        if !self.is_char(at, '<') {
            return at;
        }
        let mut depth = 0;
        for each in self.starts(at..end) {
            let closes = self.is_char(each, '>') && !self.is_pair(before(each), '-', '>');
            depth += i32::from(self.is_char(each, '<')) - i32::from(closes);
            if depth == 0 {
                return each + 1;
            }
        }
        at
    }

    /// The user's own tokens, unchanged.
    pub fn verbatim(&self, range: Range<usize>) -> TokenStream {
        if range.is_empty() {
            return TokenStream::new();
        }
        self.source.rust(Span::at(range.start).to(Span::at(range.end - 1)))
    }
}

/// Before the first token is an index at which there is none.
pub fn before(at: usize) -> usize {
    at.checked_sub(1).unwrap_or(usize::MAX / 2)
}
