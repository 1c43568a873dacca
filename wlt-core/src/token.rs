//! The parser's input: Rust tokens in one flat list, so that no depth of nesting needs recursion.

/// An inclusive range of indices into the token list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub first: u32,
    pub last: u32,
}

impl Span {
    pub fn at(index: usize) -> Span {
        let index = index as u32;
        Span { first: index, last: index }
    }

    pub fn to(self, end: Span) -> Span {
        Span { first: self.first, last: end.last }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Paren,
    Bracket,
    Brace,
    /// Around a `macro_rules!` expression, type or pattern whose precedence must be kept.
    Invisible,
}

/// Every `Open` has its `Close`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// `text` keeps its `r#`. Equal names that different `macro_rules!` expansions wrote differ in
    /// `hygiene`, which is 0 where it is unknown.
    Ident {
        text: String,
        hygiene: u32,
    },
    /// `joint` when another punctuation character follows at once. A lifetime is `'` and a name.
    Punct {
        char: char,
        joint: bool,
    },
    /// As written, and never negative.
    Literal(String),
    Open(Delimiter),
    Close(Delimiter),
}
