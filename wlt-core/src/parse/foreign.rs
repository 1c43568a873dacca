//! Rust that the language lacks, and the paper's own spellings: each is told what to write instead.

use super::expr::Within;
use super::{Parse, Parser, Reported};
use crate::ast::{Expr, Pattern};
use crate::diagnostic::Code;
use crate::program::Generic;
use crate::token::{self, Delimiter, Span, Token};
use crate::types::Qual;

const SLICES: &str = "there are no slices: pass the array with a start and an end, and loop with `for i in start..end`";
const PATHS: &str = "declare a Rust item in an `extern { ... }` block, or import another block's with `use`";

impl Parser<'_> {
    fn lacks<T>(&mut self, span: Span, what: &str, help: impl Into<String>) -> Parse<T> {
        self.report_lack(span, what, help);
        Err(Reported)
    }

    fn report_lack(&mut self, span: Span, what: &str, help: impl Into<String>) {
        self.report(Code::UnsupportedRust, span, format!("`wl!` has no {what}"), help);
    }

    fn paper<T>(&mut self, what: &str, help: &str) -> Parse<T> {
        self.fail(Code::PaperSpelling, self.here(), format!("{what} is the paper's spelling"), help)
    }

    fn quote(&self, span: Span, otherwise: &str) -> String {
        token::quote(self.tokens, span).unwrap_or_else(|| otherwise.to_owned())
    }

    /// Whether `word` follows in this statement, outside brackets.
    fn leads_to(&mut self, word: &str) -> bool {
        self.peeking(|parser| {
            parser.skip_until(|parser| parser.word() == word || parser.is_char(';') || parser.is_char(','));
            parser.word() == word
        })
    }

    pub(super) fn foreign_expr(&mut self) -> Parse<()> {
        let span = self.here();
        let word = self.word();
        let before_name = self.is_name_ahead(1);
        match (word, self.symbol()) {
            ("move", _) => self.lacks(span, "`move`", "remove it: a closure takes over what it consumes"),
            ("async", _) if self.word_ahead(1) != "fn" => {
                self.lacks(span, "`async` blocks or closures", "write an `async fn`, and await its call")
            }
            ("unsafe", _) => self.lacks(span, "`unsafe`", "write this in Rust, outside the macro"),
            ("crate" | "super", _) => self.lacks(span, &format!("`{word}`"), PATHS),
            ("self" | "Self", _) if self.owner.is_none() => {
                self.lacks(span, &format!("`{word}` outside an `impl`"), "put the function in an `impl`, or use a name")
            }
            ("async" | "fn" | "enum" | "struct" | "type" | "extern" | "use" | "impl" | "static" | "const", _) => {
                self.lacks(span, "items inside an expression", "move the item to the top level of the block")
            }
            ("let", _) if self.at > 0 && self.tokens[self.at - 1].is_char('&') => self.foreign_let_chain(),
            (_, ".." | "..=") => self.lacks(self.symbol_span(), "ranges without a start", SLICES),
            ("spl", _) if before_name || self.leads_to("as") && self.leads_to("in") => {
                self.paper("`spl e as p in ...`", "write `let (x, y) = e;` and go on with the rest")
            }
            ("case", _) if before_name || self.leads_to("of") => {
                self.paper("`case e of ...`", "write `match e { [] => a, [x, ..xs] => b }`")
            }
            _ if word.starts_with('λ') && (before_name || self.ahead(1).is_some_and(|next| next.is_char(':'))) => {
                self.paper("`λx:T. e`", "write `|x: T| e`")
            }
            _ => Ok(()),
        }
    }

    /// `&e`, `&mut e` or `*e`, which costs only itself.
    pub(super) fn foreign_reference(&mut self, within: Within) -> Parse<Expr> {
        let symbol = self.symbol();
        let start = self.here();
        self.at += symbol.len();
        let is_mut = symbol != "*" && self.eat_word("mut");
        let sign = self.since(start);
        let help = match symbol {
            "*" => "remove the `*`: a `hi` or `mut` parameter is used as the value itself",
            _ if is_mut => {
                "remove `&mut`: a parameter declared `mut T` takes a variable, a field or an element as it is"
            }
            _ => "remove the `&`: operators and `hi` parameters read a variable without consuming it",
        };
        // What is wrong with the operand too, as in `&a[1..]`, has the better repair.
        self.unary(within)?;
        self.report_lack(sign, "references", help);
        Ok(self.skipped(start))
    }

    pub(super) fn foreign_open_range<T>(&mut self, span: Span, within: Within) -> Parse<T> {
        let help = if within == Within::Index { SLICES } else { "give it an end, or count in a `loop`" };
        self.lacks(span, "ranges without an end", help)
    }

    pub(super) fn foreign_let_chain<T>(&mut self) -> Parse<T> {
        let help = "put one `if` inside the other, or write a `match` with a guard";
        self.lacks(self.symbol_span(), "`let` among other conditions", help)
    }

    /// After the `@` of a pattern.
    pub(super) fn foreign_named_rest(&mut self, binder: &Pattern) -> Parse<()> {
        if self.symbol() != ".." {
            return Ok(());
        }
        let name = self.quote(binder.span, "rest");
        self.lacks(binder.span.to(self.symbol_span()), &format!("`{name} @ ..`"), format!("write `..{name}`"))
    }

    pub(super) fn foreign_trait_impl(&mut self) -> Parse<()> {
        match self.word() {
            "for" => self.lacks(self.here(), "traits", "move this `impl` outside the macro"),
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_discriminant(&mut self) {
        if self.symbol() == "=" {
            self.report_lack(
                self.here(),
                "discriminants",
                "remove it, and write a function that gives each variant's number",
            );
            self.skip_until(|parser| parser.is_char(','));
        }
    }

    pub(super) fn foreign_macro<T>(&mut self, name: &str, at: Span) -> Parse<T> {
        let help = match name {
            "write" | "writeln" => "build the text with `format!`, and give it to `push_str` or to an extern operator",
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => "remove `debug_`",
            "dbg" => "write `eprintln!(\"{:?}\", value)`",
            _ => "call it from an operator: `extern { fn line() -> u32 = || line!(); }`",
        };
        self.lacks(at, &format!("`{name}!`"), help)
    }

    pub(super) fn turbofish<T>(&mut self, span: Span) -> Parse<T> {
        self.lacks(span, "`::<...>`", "remove it, and write the type on a `let` if one is needed")
    }

    pub(super) fn long_path<T>(&mut self, start: Span) -> Parse<T> {
        if self.is_char('<') {
            self.turbofish(self.since(start))
        } else {
            self.lacks(self.since(start), "paths into Rust modules", PATHS)
        }
    }

    pub(super) fn foreign_let_ending(&mut self) -> Parse<()> {
        match self.word() {
            "in" => self.paper("`let x = e in ...`", "write `;` for `in`: `let x = e; rest`"),
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_then(&mut self) -> Parse<()> {
        match self.word() {
            "then" => self.paper("`if c then a else b`", "write `if c { a } else { b }`"),
            _ => Ok(()),
        }
    }

    /// The pattern after it is read as usual.
    pub(super) fn foreign_binding_mode(&mut self) {
        let span = self.here();
        if self.eat_word("ref") || self.eat("&") {
            self.eat_word("mut");
            let help = "remove it: `match hi x` and `let (a, b) = hi x;` read without consuming";
            self.report_lack(span, "references", help);
        }
    }

    /// The type that starts here, as `wl!` would spell it.
    fn respelt_type(&mut self) -> String {
        let start = self.at;
        let end = self.peeking(|parser| {
            let is_last = |char| matches!(char, ',' | '=' | ';' | '>' | '|');
            parser.skip_type(|parser| parser.is_open(Delimiter::Brace) || parser.symbol().starts_with(is_last));
            parser.at
        });
        let mut text = String::new();
        let mut at = start;
        while at < end {
            match &self.tokens[at] {
                token if token.is_char('&') => {}
                token if token.is_char('\'') => at += 1,
                token if token.is_char(',') => text += ", ",
                token if token.is_word("mut") => {}
                token if token.is_word("Vec") => text += "array",
                token if token.is_word("String") => text += "str",
                token if ["li", "un"].iter().any(|word| token.is_word(word)) => {
                    token.write(&mut text);
                    text.push(' ');
                }
                // The length of `[T; n]`.
                token if token.is_char(';') => {
                    while at + 1 < end && self.tokens[at + 1] != Token::Close(Delimiter::Bracket) {
                        at += 1;
                    }
                }
                Token::Open(Delimiter::Bracket) => text += "array<",
                Token::Close(Delimiter::Bracket) => text += ">",
                token => token.write(&mut text),
            }
            at += 1;
        }
        text
    }

    fn foreign_reference_type(&mut self) -> Parse<()> {
        let is_mut = self.word_ahead(1) == "mut"
            || self.word_ahead(3) == "mut" && self.ahead(1).is_some_and(|it| it.is_char('\''));
        let ty = self.respelt_type();
        let help = if is_mut {
            format!("write `mut {ty}` for a parameter that is changed in place")
        } else {
            format!("write `hi {ty}` for a parameter that is only read, and `{ty}` anywhere else")
        };
        self.lacks(self.here(), "references", help)
    }

    pub(super) fn foreign_type(&mut self) -> Parse<()> {
        let span = self.here();
        let in_path = self.peeking(|parser| {
            parser.symbol() == "::" || parser.take_if(!parser.word().is_empty(), 1) && parser.symbol() == "::"
        });
        match self.word() {
            _ if self.is_char('&') => self.foreign_reference_type(),
            _ if self.is_open(Delimiter::Bracket) => {
                let ty = self.respelt_type();
                let help = match &self.tokens[..self.at] {
                    [.., keyword, Token::Ident { text, .. }, _] if keyword.is_word("const") => format!(
                        "a constant cannot be an array, so write a function: `fn {}() -> {ty} {{ array![...] }}`",
                        text.to_lowercase()
                    ),
                    _ => format!("write `{ty}`"),
                };
                self.lacks(span, "slices or arrays of fixed length", help)
            }
            _ if in_path => self.lacks(span, "paths into Rust modules", PATHS),
            "impl" | "dyn" | "Fn" | "FnMut" | "FnOnce" => self.lacks(
                span,
                "traits",
                "write `fn(int) -> int` for a function that is called once, and `un fn(int) -> int` for any other",
            ),
            "Self" => self.lacks(span, "`Self` outside an `impl`", "write the name of the type"),
            "_" => self.lacks(span, "`_` in types", "write the type, or leave out the whole annotation"),
            _ => Ok(()),
        }
    }

    /// A parameter that the clause names is taken to be `un`, as the repair will make it.
    pub(super) fn foreign_where(&mut self, generics: &mut [Generic]) {
        let start = self.here();
        if self.word() == "where" {
            self.report_lack(self.here(), "`where` clauses", "write the bound in place: `<T: un>`");
            self.skip_until(|parser| parser.is_open(Delimiter::Brace) || parser.is_char(';'));
            let named = self.names_since(start);
            for generic in generics.iter_mut().filter(|it| named.iter().any(|name| name.text == it.name.text)) {
                generic.qual = Qual::Un;
            }
        }
    }

    /// Also a misspelt `fn`, which must not turn a block of items into an expression.
    pub(super) fn at_foreign_item(&self) -> bool {
        match self.word() {
            "mod" | "trait" | "static" | "macro_rules" => true,
            "async" | "unsafe" => !self.word_ahead(1).is_empty(),
            "hi" | "spl" | "case" => false,
            _ => self.is_name_ahead(0) && self.is_name_ahead(1) && matches!(self.ahead(2), Some(Token::Open(_))),
        }
    }

    /// `Ok` for a function that only starts wrongly, with the cursor on its `fn` or what stands for it.
    pub(super) fn foreign_item(&mut self) -> Parse<()> {
        let span = self.here();
        let word = self.word();
        match word {
            _ if self.word_ahead(1) == "fn" => {
                self.report_lack(span, &format!("`{word} fn` items"), format!("remove `{word}`"));
                self.skip();
                Ok(())
            }
            "static" => self.lacks(span, "`static` items", "write `const`, or pass the value as a parameter"),
            "mod" => {
                self.lacks(span, "`mod` items", "put a block with `#![export]` in a Rust module, and `use` its items")
            }
            "trait" | "macro_rules" => {
                self.lacks(span, &format!("`{word}` items"), "write plain functions here, or move it outside the macro")
            }
            _ => {
                let failed = self
                    .unexpected("an item", "start it with `fn`, `enum`, `struct`, `impl`, `const`, `type` or `extern`");
                if self.is_name_ahead(1) && self.ahead(2) == Some(&Token::Open(Delimiter::Paren)) {
                    Ok(())
                } else {
                    failed
                }
            }
        }
    }
}
