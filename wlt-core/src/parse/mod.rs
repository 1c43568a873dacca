//! Tokens to syntax, by recursive descent. This file is the cursor.
//!
//! A mistake costs only the statement, parameter or item that it is in. What was skipped is kept as
//! an error node with the names in it, so that later phases stay quiet about those names.

mod attribute;
mod block;
mod cfg;
mod control;
mod data;
mod expr;
mod externs;
mod foreign;
mod format;
mod import;
mod item;
mod literal;
mod macros;
mod method;
mod pattern;
mod primary;
mod top;
mod ty;

use crate::ast;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::program::Name;
use crate::token::{self, Delimiter, Span, Token};

/// Reads the tokens from `start` on, and adds their items to those of `earlier`.
pub fn parse(tokens: &[Token], start: usize, earlier: ast::Block, errors: &mut Vec<Diagnostic>) -> ast::Block {
    let mut closers = vec![0; tokens.len()];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(start) {
        match token {
            Token::Open(_) => open.push(index),
            Token::Close(_) => closers[open.pop().expect("tokens are balanced")] = index,
            _ => {}
        }
    }
    let parser =
        Parser { tokens, closers, errors, at: start, end: tokens.len(), depth: 0, too_deep: false, owner: None };
    parser.top_level(earlier.into_items())
}

struct Parser<'a> {
    tokens: &'a [Token],
    /// For each opening bracket, where it closes.
    closers: Vec<usize>,
    errors: &'a mut Vec<Diagnostic>,
    at: usize,
    /// The closing bracket of the group being read.
    end: usize,
    depth: usize,
    /// Stops recovery until the next item, since each enclosing level would report it again.
    too_deep: bool,
    /// The `impl` being read.
    owner: Option<ast::Owner>,
}

/// The mistake is already among the errors.
struct Reported;

type Parse<T> = Result<T, Reported>;

const SYMBOLS: &[&str] = &[
    "<<=", ">>=", "...", "..=", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "..", "<-", "+=",
    "-=", "*=", "/=", "%=", "^=", "&=", "|=", "+", "-", "*", "/", "%", "^", "!", "&", "|", "=", "<", ">", "@", ".",
    ",", ";", ":", "#", "$", "?", "~", "'",
];

fn is_reserved(word: &str) -> bool {
    matches!(word, "_" | "li" | "un") || token::is_keyword(word)
}

impl<'a> Parser<'a> {
    fn ahead(&self, distance: usize) -> Option<&'a Token> {
        self.tokens[..self.end].get(self.at + distance)
    }

    fn is_done(&self) -> bool {
        self.at >= self.end
    }

    /// The next token, or the last one of the block when there is none.
    fn here(&self) -> Span {
        Span::at(self.at.min(self.tokens.len().saturating_sub(1)))
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(Span::at(self.at.saturating_sub(1).max(start.first as usize)))
    }

    /// Takes one token, or one whole group.
    fn skip(&mut self) {
        match self.ahead(0) {
            Some(Token::Open(_)) => self.at = self.closers[self.at] + 1,
            Some(_) => self.at += 1,
            None => {}
        }
    }

    fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while !self.is_done() && !stop(self) {
            self.skip();
        }
    }

    /// Runs `look` and puts the cursor back.
    fn peeking<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let at = self.at;
        let seen = look(self);
        self.at = at;
        seen
    }

    fn word_ahead(&self, distance: usize) -> &'a str {
        match self.ahead(distance) {
            Some(Token::Ident { text, .. }) => text,
            _ => "",
        }
    }

    fn word(&self) -> &'a str {
        self.word_ahead(0)
    }

    fn is_name_ahead(&self, distance: usize) -> bool {
        let word = self.word_ahead(distance);
        !word.is_empty() && !is_reserved(word)
    }

    /// The longest of Rust's symbols that starts here.
    fn symbol(&self) -> &'static str {
        let mut run = String::new();
        while let Some(&Token::Punct { char, joint }) = self.ahead(run.len()) {
            run.push(char);
            if !joint || run.len() == 3 {
                break;
            }
        }
        if run.is_empty() { "" } else { SYMBOLS.iter().find(|symbol| run.starts_with(**symbol)).unwrap_or(&"") }
    }

    /// The whole of the symbol here, or else the next token.
    fn symbol_span(&self) -> Span {
        let here = self.here();
        here.to(Span::at(here.first as usize + self.symbol().len().saturating_sub(1)))
    }

    fn is_open(&self, delimiter: Delimiter) -> bool {
        self.ahead(0) == Some(&Token::Open(delimiter))
    }

    fn is_char(&self, char: char) -> bool {
        self.ahead(0).is_some_and(|token| token.is_char(char))
    }

    fn take_if(&mut self, found: bool, length: usize) -> bool {
        self.at += if found { length } else { 0 };
        found
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.take_if(self.symbol() == symbol, symbol.len())
    }

    /// Splits a longer symbol, as the `>` of `>>` does.
    fn eat_char(&mut self, char: char) -> bool {
        self.take_if(self.is_char(char), 1)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.take_if(self.word() == word, 1)
    }

    fn expect(&mut self, symbol: &str, help: &str) -> Parse<()> {
        if self.eat(symbol) { Ok(()) } else { self.unexpected(&format!("`{symbol}`"), help) }
    }

    fn name(&mut self, help: &str) -> Parse<Name> {
        let word = self.word();
        let span = self.here();
        if self.is_name_ahead(0) {
            self.at += 1;
            Ok(Name { text: word.to_owned(), span })
        } else if word.is_empty() || word == "_" {
            self.unexpected("a name", help)
        } else {
            self.fail(Code::Syntax, span, format!("expected a name, but `{word}` is reserved"), "choose another name")
        }
    }

    fn path(&mut self, help: &str) -> Parse<ast::Path> {
        let name = match self.own_name() {
            Some(name) => name,
            None => self.name(help)?,
        };
        let mut path = ast::Path { parent: None, name };
        while self.eat("::") {
            if path.parent.is_some() || self.is_char('<') {
                return self.long_path(path.span());
            }
            path = ast::Path { parent: Some(path.name), name: self.name("write a variant as `Enum::Variant`")? };
        }
        Ok(path)
    }

    /// The names from `start` up to the cursor.
    fn names_since(&self, start: Span) -> Vec<Name> {
        let name = |index: usize| match &self.tokens[index] {
            Token::Ident { text, .. } if !is_reserved(text) || text == "self" => {
                Some(Name { text: text.clone(), span: Span::at(index) })
            }
            _ => None,
        };
        let names_at = |index: usize| name(index).into_iter().chain(format::captured(&self.tokens[index], index));
        (start.first as usize..self.at).flat_map(names_at).collect()
    }

    /// Stands for the text from `start` up to the cursor, whose mistake has been reported.
    fn skipped(&self, start: Span) -> ast::Expr {
        ast::Expr::new(ast::ExprKind::Error(self.names_since(start)), self.since(start))
    }

    /// Reads all of the group that opens here, and ends up after it even on failure.
    fn group<T>(&mut self, help: &str, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer_end = std::mem::replace(&mut self.end, self.closers[self.at]);
        self.at += 1;
        let inside = read(self).and_then(|inside| {
            if self.is_done() { Ok(inside) } else { self.unexpected("`,` or a closing bracket", help) }
        });
        self.at = self.end + 1;
        self.end = outer_end;
        inside
    }

    /// The rest of the group, separated by commas.
    fn separated<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut parts = Vec::new();
        while !self.is_done() {
            parts.extend(self.if_enabled(&mut read)?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(parts)
    }

    /// The comma-separated group that opens here.
    fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        self.group("put a comma between the parts", |parser| parser.separated(read))
    }

    /// Whether the group just read, with one part, only groups it: `(x)` and not `(x,)`.
    fn only_grouped<T>(&self, parts: &[T]) -> bool {
        parts.len() == 1 && !self.tokens[self.at - 2].is_char(',')
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth > limits::NESTING {
            return self.give_up(self.here());
        }
        self.depth += 1;
        let inside = read(self);
        self.depth -= 1;
        inside
    }

    fn give_up<T>(&mut self, span: Span) -> Parse<T> {
        if !std::mem::replace(&mut self.too_deep, true) {
            self.errors.push(limits::too_deep(span));
        }
        Err(Reported)
    }

    fn report(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.errors.push(Diagnostic::new(code, span, message, help));
    }

    fn fail<T>(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) -> Parse<T> {
        self.report(code, span, message, help);
        Err(Reported)
    }

    fn unexpected<T>(&mut self, wanted: &str, help: &str) -> Parse<T> {
        let mut text = self.symbol().to_owned();
        let found = match self.tokens.get(self.at) {
            None => "the end of the block".to_owned(),
            Some(token) => {
                if text.is_empty() {
                    token.write(&mut text);
                }
                format!("`{text}`")
            }
        };
        self.fail(Code::Syntax, self.symbol_span(), format!("expected {wanted}, found {found}"), help)
    }
}
