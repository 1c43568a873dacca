//! A format string and its arguments, with the grammar of `std::fmt`.

use super::{Parse, Parser, literal};
use crate::ast::{Expr, ExprKind, Format, Path};
use crate::diagnostic::Code;
use crate::format::{Count, Piece, Spec};
use crate::program::Name;
use crate::token::{Span, Token};

const STYLES: &[&str] = &["x?", "X?", "?", "x", "X", "o", "b", "e", "E", ""];

impl Parser<'_> {
    /// The rest of a macro's group, which may be empty.
    pub(super) fn format(&mut self) -> Parse<Format> {
        let (Some(token), span) = (self.ahead(0), self.here()) else { return Ok(Format::default()) };
        let Some(string) = literal::string(token) else {
            let help = "put a string literal first, as in `\"{}\", value`";
            return self.fail(Code::BadFormat, span, "this is not a format string", help);
        };
        self.at += 1;
        let written = if self.eat(",") { self.separated(Self::format_argument)? } else { Vec::new() };
        let (names, mut args): (Vec<_>, Vec<_>) = written.into_iter().unzip();

        let mut reader = Reader::new(&string, names);
        let pieces = match reader.pieces() {
            Ok(pieces) => pieces,
            Err(message) => {
                let help = "write `{}`, `{name}` or `{:?}` for each argument, and `{{` or `}}` for a brace";
                return self.fail(Code::BadFormat, span, message, help);
            }
        };
        if let Some(unused) = (0..args.len()).find(|position| !reader.used.contains(position)) {
            let message = "the format string has no place for this argument";
            return self.fail(Code::BadFormat, args[unused].span, message, "remove it, or add `{}` to the string");
        }
        for text in reader.captured() {
            args.push(Expr::new(ExprKind::Path(Path { parent: None, name: Name { text, span } }), span));
        }
        Ok(Format { pieces, args })
    }

    fn format_argument(&mut self) -> Parse<(Option<String>, Expr)> {
        let word = self.word();
        let is_named = self.is_name_ahead(0)
            && self.peeking(|parser| {
                parser.skip();
                parser.symbol() == "="
            });
        self.take_if(is_named, 2);
        Ok((is_named.then(|| word.to_owned()), self.expr()?))
    }
}

/// The variables that the token at `index` would read if it were a format string.
pub(super) fn captured(token: &Token, index: usize) -> Vec<Name> {
    let Some(string) = literal::string(token) else { return Vec::new() };
    let name = |after_brace: &str| Name {
        text: after_brace.chars().take_while(|char| is_word(*char)).collect(),
        span: Span::at(index),
    };
    string.split('{').skip(1).map(name).filter(|name| !name.text.is_empty()).collect()
}

struct Reader<'a> {
    rest: &'a str,
    /// The name of each argument, if it has one. Captured names follow the written arguments.
    names: Vec<Option<String>>,
    written: usize,
    /// The argument that the next `{}` takes.
    next: usize,
    used: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn new(string: &'a str, names: Vec<Option<String>>) -> Reader<'a> {
        Reader { rest: string, written: names.len(), names, next: 0, used: Vec::new() }
    }

    fn captured(self) -> impl Iterator<Item = String> {
        self.names.into_iter().skip(self.written).flatten()
    }

    fn pieces(&mut self) -> Result<Vec<Piece>, String> {
        let mut pieces = Vec::new();
        let mut text = String::new();
        while let Some(char) = self.rest.chars().next() {
            self.rest = &self.rest[char.len_utf8()..];
            if !matches!(char, '{' | '}') || self.eat(char) {
                text.push(char);
                continue;
            }
            if char == '}' {
                return Err("this format string has a `}` that closes nothing".to_owned());
            }
            if !text.is_empty() {
                pieces.push(Piece::Text(std::mem::take(&mut text)));
            }
            pieces.push(self.placeholder()?);
        }
        if !text.is_empty() {
            pieces.push(Piece::Text(text));
        }
        Ok(pieces)
    }

    /// After its `{`.
    fn placeholder(&mut self) -> Result<Piece, String> {
        let inside = self.rest.split('}').next().unwrap_or_default();
        let word = self.take_while(is_word);
        let spec = if self.eat(':') { self.spec()? } else { Spec::default() };
        self.rest = self.rest.trim_start();
        if !self.eat('}') {
            return Err(if self.rest.contains('}') {
                format!("`{{{inside}}}` is not a placeholder that Rust knows")
            } else {
                "this format string has a `{` that is not closed".to_owned()
            });
        }
        Ok(Piece::Argument(self.argument(word)?, spec))
    }

    fn spec(&mut self) -> Result<Spec, String> {
        let mut spec = Spec::default();
        let is_align = |char: &char| "<^>".contains(*char);
        let mut chars = self.rest.chars();
        let first = chars.next();
        (spec.fill, spec.align) = match chars.next().filter(is_align) {
            Some(align) => (first, Some(align)),
            None => (None, first.filter(is_align)),
        };
        for char in [spec.fill, spec.align].into_iter().flatten() {
            self.eat(char);
        }
        spec.plus = !self.eat('-') && self.eat('+');
        spec.alternate = self.eat('#');
        spec.zero = !self.rest.starts_with("0$") && self.eat('0');
        spec.width = self.count()?;
        if self.eat('.') {
            spec.precision = if self.eat('*') { Some(Count::Argument(self.argument("")?)) } else { self.count()? };
        }
        spec.style = STYLES.iter().find(|style| self.rest.starts_with(**style)).unwrap_or(&"");
        self.rest = &self.rest[spec.style.len()..];
        Ok(spec)
    }

    fn count(&mut self) -> Result<Option<Count>, String> {
        let before = self.rest;
        let word = self.take_while(is_word);
        if !word.is_empty() && self.eat('$') {
            return Ok(Some(Count::Argument(self.argument(word)?)));
        }
        self.rest = before;
        match self.take_while(|char| char.is_ascii_digit()) {
            "" => Ok(None),
            digits => match digits.parse() {
                Ok(count) => Ok(Some(Count::Fixed(count))),
                Err(_) => Err(format!("the width or precision {digits} is more than {}", u16::MAX)),
            },
        }
    }

    /// The position of the argument that a number, a name or nothing stands for.
    fn argument(&mut self, word: &str) -> Result<usize, String> {
        let position = if word.is_empty() {
            self.next += 1;
            self.next - 1
        } else if word.starts_with(|first: char| first.is_ascii_digit()) {
            word.parse().map_err(|_| format!("`{word}` is neither a position nor a name"))?
        } else if let Some(position) = self.names.iter().position(|name| name.as_deref() == Some(word)) {
            self.used.push(position);
            return Ok(position);
        } else {
            self.names.push(Some(word.to_owned()));
            return Ok(self.names.len() - 1);
        };
        if position >= self.written {
            let wanted = position as u128 + 1;
            return Err(format!("this format string asks for argument number {wanted}, but is given {}", self.written));
        }
        self.used.push(position);
        Ok(position)
    }

    fn eat(&mut self, char: char) -> bool {
        let after = self.rest.strip_prefix(char);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|char| !test(char)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }
}

fn is_word(char: char) -> bool {
    char == '_' || char.is_alphanumeric()
}
