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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Delimiter {
    Paren,
    Bracket,
    Brace,
    /// Around a `macro_rules!` expression, type or pattern whose precedence must be kept.
    Invisible,
}

/// Every `Open` has its `Close`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

impl Token {
    pub fn is_word(&self, word: &str) -> bool {
        matches!(self, Token::Ident { text, .. } if text == word)
    }

    pub fn is_char(&self, wanted: char) -> bool {
        matches!(self, Token::Punct { char, .. } if *char == wanted)
    }

    /// An invisible group is written in parentheses.
    pub fn write(&self, out: &mut String) {
        match self {
            Token::Ident { text, .. } | Token::Literal(text) => out.push_str(text),
            Token::Punct { char, .. } => out.push(*char),
            Token::Open(Delimiter::Bracket) => out.push('['),
            Token::Open(Delimiter::Brace) => out.push('{'),
            Token::Open(_) => out.push('('),
            Token::Close(Delimiter::Bracket) => out.push(']'),
            Token::Close(Delimiter::Brace) => out.push('}'),
            Token::Close(_) => out.push(')'),
        }
    }
}

/// In Rust 2021.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn \
        for if impl in let loop macro match mod move mut override priv pub ref return self Self static \
        struct super trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The user's text if it is short, for a repair that can be pasted.
pub fn quote(tokens: &[Token], span: Span) -> Option<String> {
    tokens.get(span.first as usize..=span.last as usize).filter(|part| (1..=16).contains(&part.len())).map(render)
}

/// The tokens on one line, spaced roughly as a person would.
pub fn render(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        let in_path = matches!(before, [.., first, second] if first.is_char(':') && second.is_char(':'));
        let tight = match (before.last(), token) {
            (None | Some(Token::Punct { joint: true, .. }), _) => true,
            (Some(Token::Open(delimiter)), _) | (_, Token::Close(delimiter)) => *delimiter != Delimiter::Brace,
            (Some(Token::Punct { char: '.' | '#', .. }), Token::Ident { .. } | Token::Open(_) | Token::Literal(_)) => {
                true
            }
            (Some(Token::Ident { text, .. }), Token::Punct { char: '!', joint: false }) => !is_keyword(text),
            (Some(Token::Punct { char: '!', .. }), _) => true,
            (Some(Token::Punct { .. }), Token::Punct { char, .. }) => ",;".contains(*char),
            (Some(Token::Literal(_)), Token::Punct { char: '.', .. }) => false,
            (_, Token::Punct { char, .. }) => ",;:.".contains(*char),
            (Some(Token::Ident { .. } | Token::Close(_)), Token::Open(delimiter)) => *delimiter != Delimiter::Brace,
            _ => in_path,
        };
        if !tight {
            text.push(' ');
        }
        token.write(&mut text);
    }
    text
}
