//! Text to tokens and back. rustc lexes what users write; this carries a block that `wl_program!`
//! has accepted over to run time.

use crate::token::{Delimiter, Token};

/// Joins a name to its hygiene in encoded text. Rust has no use for the character.
const HYGIENE: char = '\u{1}';

/// Text from which `lex` gets the same program back.
pub fn encode(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        token.write(&mut text);
        match token {
            Token::Ident { hygiene: hygiene @ 1.., .. } => text += &format!("{HYGIENE}{hygiene} "),
            Token::Punct { joint: true, .. } => {}
            _ => text.push(' '),
        }
    }
    text
}

/// Comments are dropped, doc comments too.
pub fn lex(text: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    let mut open = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if rest.starts_with("/*") {
            comment_length(rest).ok_or("a comment is not closed")?
        } else if let Some(length) = literal_length(rest) {
            tokens.push(Token::Literal(rest[..length].to_owned()));
            length
        } else if let Some(delimiter) = delimiter(first, "([{") {
            open.push(delimiter);
            tokens.push(Token::Open(delimiter));
            1
        } else if let Some(delimiter) = delimiter(first, ")]}") {
            if open.pop() != Some(delimiter) {
                return Err(format!("`{first}` closes nothing"));
            }
            tokens.push(Token::Close(delimiter));
            1
        } else if is_punctuation(first) {
            tokens.push(Token::Punct { char: first, joint: first == '\'' || rest[1..].starts_with(is_punctuation) });
            1
        } else if is_word(first) {
            let name = rest.strip_prefix("r#").map_or(word_length(rest), |raw| 2 + word_length(raw));
            let digits = rest[name..].strip_prefix(HYGIENE).map_or("", |after| &after[..word_length(after)]);
            tokens.push(Token::Ident { text: rest[..name].to_owned(), hygiene: digits.parse().unwrap_or(0) });
            name + digits.len() + usize::from(!digits.is_empty())
        } else {
            return Err(format!("{first:?} starts no token"));
        };
        rest = rest[length..].trim_start();
    }
    if open.is_empty() { Ok(tokens) } else { Err("a bracket is not closed".to_owned()) }
}

fn delimiter(char: char, among: &str) -> Option<Delimiter> {
    among.find(char).map(|index| [Delimiter::Paren, Delimiter::Bracket, Delimiter::Brace][index])
}

fn is_punctuation(char: char) -> bool {
    "+-*/%^!&|=<>@.,;:#$?~'".contains(char)
}

fn is_word(char: char) -> bool {
    char == '_' || char.is_ascii_alphanumeric() || !(char.is_ascii() || char.is_whitespace())
}

fn word_length(text: &str) -> usize {
    text.find(|char| !is_word(char)).unwrap_or(text.len())
}

fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn literal_length(text: &str) -> Option<usize> {
    if text.starts_with(|char: char| char.is_ascii_digit()) {
        return Some(number_length(text));
    }
    let body = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let length = if let Some(raw) = body.strip_prefix('r') {
        let hashes = &raw[..raw.len() - raw.trim_start_matches('#').len()];
        let inside = raw[hashes.len()..].strip_prefix('"')?;
        inside.find(&format!("\"{hashes}"))? + 2 * hashes.len() + 3
    } else {
        let quote = body.chars().next().filter(|first| "\"'".contains(*first))?;
        let is_lifetime = quote == '\'' && !body.starts_with("'\\") && body.chars().nth(2) != Some('\'');
        if is_lifetime {
            return None;
        }
        let mut escaped = false;
        let closes = |char| {
            let closes = char == quote && !escaped;
            escaped = char == '\\' && !escaped;
            closes
        };
        body[1..].find(closes)? + 2
    };
    Some(text.len() - body.len() + length)
}

fn number_length(text: &str) -> usize {
    let mut at = word_length(text);
    if let Some(after) = text[at..].strip_prefix('.')
        && !after.starts_with(|char: char| char == '.' || is_word(char) && !char.is_ascii_digit())
    {
        at += 1 + word_length(after);
    }
    let in_exponent = text[..at].ends_with(['e', 'E']) && !text.starts_with("0x") && !text[..at].ends_with("size");
    if in_exponent && text[at..].starts_with(['+', '-']) {
        at += 1 + word_length(&text[at + 1..]);
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_single_tokens() {
        for text in ["1_000u8", "0xfe", "1.5e-3f32", "2.", "'\\''", "'}'", "b\"a\\\"b\"", "r#\"a\"b\"#"] {
            assert_eq!(lex(text), Ok(vec![Token::Literal(text.to_owned())]));
        }
        assert_eq!(lex("1usize-1 /* a /* b */ */ 0..n &'a T").map(|tokens| tokens.len()), Ok(11));
    }

    #[test]
    fn encoding_keeps_hygiene() {
        let mut tokens = lex("r#type <- (é, 1)").unwrap();
        tokens.push(Token::Ident { text: "x".to_owned(), hygiene: 7 });
        assert_eq!(lex(&encode(&tokens)), Ok(tokens));
    }
}
