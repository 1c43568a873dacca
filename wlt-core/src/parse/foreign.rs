//! Rust that the language lacks, and the paper's own spellings: each is told what to write instead.

use super::{Parse, Parser};
use crate::ast::{Expr, ExprKind, Path};
use crate::diagnostic::Code;
use crate::operator::Op;
use crate::program::{Generic, Name};
use crate::token::{self, Delimiter, Span, Token};
use crate::types::Qual;

const RECURSION: &str = "write a function that calls itself last, which runs as a loop: \
    `fn sum(n: un int, total: int) -> int { if n == 0 { total } else { sum(n - 1, total + n) } }`";
const EXTERN: &str = "declare the Rust item in an `extern { ... }` block, and use the name given there";

impl Parser<'_> {
    fn lacks<T>(&mut self, span: Span, what: &str, help: impl Into<String>) -> Parse<T> {
        self.fail(Code::UnsupportedRust, span, format!("`wl!` has no {what}"), help)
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
        let (span, word) = (self.here(), self.word());
        let before_name = self.is_name_ahead(1);
        match (word, self.symbol()) {
            ("while" | "for" | "loop", _) => self.lacks(span, &format!("`{word}` loops"), RECURSION),
            ("break" | "continue", _) => self.lacks(span, &format!("loops, and so no `{word}`"), RECURSION),
            ("return", _) => self.lacks(
                span,
                "`return`",
                "a function gives its last expression: write `if done { result } else { rest }`",
            ),
            ("move", _) => self.lacks(span, "`move`", "remove it: a closure takes over what it consumes"),
            ("unsafe" | "async" | "const", _) => {
                self.lacks(span, &format!("`{word}`"), "write this in Rust, outside the macro")
            }
            ("crate" | "super" | "self" | "Self", _) => self.lacks(span, &format!("`{word}`"), EXTERN),
            ("fn" | "enum" | "struct" | "type" | "extern" | "use" | "impl" | "static", _) => {
                self.lacks(span, "items inside an expression", "move the item to the top level of the block")
            }
            (_, "&" | "&&") => self.lacks(
                span,
                "references",
                "remove the `&`: operators and `hi` parameters read a variable without consuming it",
            ),
            (_, "*") => self.lacks(span, "references", "remove the `*`"),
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

    /// After a whole expression.
    pub(super) fn foreign_continuation(&mut self, left: &Expr) -> Parse<()> {
        let (symbol, span) = (self.symbol(), self.symbol_span());
        match symbol {
            "?" => self.lacks(
                span,
                "`?`, since an early exit would forget what is still to be consumed",
                "write `match result { Ok(value) => ..., Err(error) => ... }`",
            ),
            ".." | "..=" | "..." => self.lacks(span, "ranges", "`range(n)` is the array of 0 to n - 1"),
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => {
                let help = self.instead_of_assignment(left, symbol);
                self.lacks(span, "assignment", help)
            }
            _ => Ok(()),
        }
    }

    fn instead_of_assignment(&mut self, left: &Expr, symbol: &str) -> String {
        let right = self.peeking(|parser| {
            parser.at += symbol.len();
            let first = parser.at as u32;
            parser.skip_until(|parser| parser.is_char(';') || parser.is_char(','));
            Span { first, last: parser.at as u32 - 1 }
        });
        let (place, mut value) = (self.quote(left.span, "x"), self.quote(right, "..."));
        if let Some(operator) = symbol.strip_suffix('=').filter(|operator| !operator.is_empty()) {
            value = if right.first < right.last {
                format!("{place} {operator} ({value})")
            } else {
                format!("{place} {operator} {value}")
            };
        }
        match &left.kind {
            ExprKind::Operator { op: Op::Index, operands, .. } => {
                let (array, index) = (self.quote(operands[0].span, "a"), self.quote(operands[1].span, "i"));
                // The array may not be read inside the update that consumes it.
                let repair =
                    match value.split(|char: char| !char.is_alphanumeric() && char != '_').any(|word| word == array) {
                        true => format!("let value = {value}; let {array} = {array}[{index} <- value];"),
                        false => format!("let {array} = {array}[{index} <- {value}];"),
                    };
                format!("an update gives a new array, in the same memory: `{repair}`")
            }
            ExprKind::Field(..) => "take the value apart with `let`, and build a new one".to_owned(),
            _ => format!("bind the name again: `let {place} = {value};`"),
        }
    }

    pub(super) fn foreign_method(&mut self, receiver: &Expr, name: &Name) -> Parse<()> {
        if !self.is_open(Delimiter::Paren) && self.symbol() != "::" {
            return Ok(());
        }
        let receiver = self.quote(receiver.span, "value");
        let args = Span { first: self.at as u32 + 1, last: (self.closers[self.at] as u32).saturating_sub(1) };
        let has_args = !matches!(self.ahead(1), Some(Token::Close(_)));
        let args = self.quote(args, "...");
        let more = if has_args { format!(", {args}") } else { String::new() };
        let help = match &*name.text {
            name if receiver.starts_with('#') => {
                format!(
                    "put the whole Rust expression in the splice: `#({}.{name}({}))`",
                    &receiver[1..],
                    if has_args { &args } else { "" }
                )
            }
            "clone" => format!("copy a number, a bool or an array with `id({receiver})`"),
            "push" => format!("put an element in front of a list with `[{args}, ..{receiver}]`"),
            name if Op::ALL.iter().any(|op| op.definition().name == name) => {
                format!("write `{name}({receiver}{more})`")
            }
            name => {
                format!("write `{name}({receiver}{more})`, with `{name}` a `fn` of this block or of an `extern` block")
            }
        };
        self.lacks(name.span, "method calls", help)
    }

    pub(super) fn foreign_discriminant(&mut self) {
        if self.symbol() == "=" {
            let _: Parse<()> = self.lacks(
                self.here(),
                "discriminants",
                "remove it, and write a function that gives each variant's number",
            );
            self.skip_until(|parser| parser.is_char(','));
        }
    }

    pub(super) fn foreign_macro<T>(&mut self, path: &Path) -> Parse<T> {
        let help = match &*path.name.text {
            "vec" => "write `array![...]` for an array, or `[...]` for a list",
            _ => "call it from an operator: `extern { fn show(x: int) = |x| println!(\"{x}\"); }`",
        };
        self.lacks(path.span(), "macros but `array!`", help)
    }

    pub(super) fn long_path<T>(&mut self, start: Span) -> Parse<T> {
        match self.is_char('<') {
            true => {
                self.lacks(self.since(start), "`::<...>`", "remove it, and write the type on a `let` if one is needed")
            }
            false => self.lacks(self.since(start), "paths into Rust modules", EXTERN),
        }
    }

    pub(super) fn foreign_struct_update(&mut self) -> Parse<()> {
        if self.symbol() != ".." {
            return Ok(());
        }
        self.lacks(
            self.symbol_span(),
            "`..` in a struct literal",
            "take the old value apart with `let`, and give every field",
        )
    }

    pub(super) fn foreign_let_ending(&mut self) -> Parse<()> {
        match self.word() {
            "in" => self.paper("`let x = e in ...`", "write `;` for `in`: `let x = e; rest`"),
            "else" => self.lacks(self.here(), "`let ... else`", "write a `match` with an arm for each case"),
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_condition(&mut self) -> Parse<()> {
        match self.word() {
            "let" => self.lacks(self.here(), "`if let`", "write a `match` with an arm for each case"),
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_then(&mut self) -> Parse<()> {
        match self.word() {
            "then" => self.paper("`if c then a else b`", "write `if c { a } else { b }`"),
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_guard(&mut self) -> Parse<()> {
        match self.word() {
            "if" => self.lacks(self.here(), "guards on `match` arms", "put the `if` inside the arm"),
            _ => Ok(()),
        }
    }

    /// The pattern after it is read as usual.
    pub(super) fn foreign_binding_mode(&mut self) {
        let span = self.here();
        let _: Parse<()> = if self.eat_word("mut") {
            self.lacks(
                span,
                "mutable variables",
                "remove `mut`, and bind the name again for each new value: `let x = x + 1;`",
            )
        } else if self.eat_word("ref") || self.eat("&") {
            self.eat_word("mut");
            self.lacks(span, "references", "remove it: `match hi x` and `let (a, b) = hi x;` read without consuming")
        } else {
            Ok(())
        };
    }

    pub(super) fn foreign_pattern_suffix(&mut self) -> Parse<()> {
        match self.symbol() {
            "@" => self.lacks(
                self.here(),
                "`@` patterns",
                "write the rest of a list as `[x, ..rest]`, or name only the parts",
            ),
            ".." | "..=" | "..." => {
                self.lacks(self.symbol_span(), "range patterns", "name the value, and compare it in an `if`")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn foreign_type(&mut self) -> Parse<()> {
        let span = self.here();
        let in_path = self.peeking(|parser| {
            parser.symbol() == "::" || parser.take_if(!parser.word().is_empty(), 1) && parser.symbol() == "::"
        });
        match self.word() {
            _ if self.is_char('&') => self.lacks(span, "references", "write `hi T` for a parameter that is only read"),
            _ if self.is_open(Delimiter::Bracket) => self.lacks(span, "slices", "write `array` or `list<T>`"),
            _ if in_path => self.lacks(span, "paths into Rust modules", EXTERN),
            "impl" | "dyn" | "Fn" | "FnMut" | "FnOnce" => self.lacks(
                span,
                "traits",
                "write `fn(int) -> int` for a function that is called once, and `un fn(int) -> int` for any other",
            ),
            "Self" => self.lacks(span, "`Self`", "write the name of the type"),
            "_" => self.lacks(span, "`_` in types", "write the type, or leave out the whole annotation"),
            _ => Ok(()),
        }
    }

    /// A parameter that the clause names is taken to be `un`, as the repair will make it.
    pub(super) fn foreign_where(&mut self, generics: &mut [Generic]) {
        let start = self.here();
        if self.word() == "where" {
            let _: Parse<()> = self.lacks(self.here(), "`where` clauses", "write the bound in place: `<T: un>`");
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
            "use" | "mod" | "impl" | "trait" | "const" | "static" | "macro_rules" => true,
            "async" | "unsafe" => !self.word_ahead(1).is_empty(),
            "hi" | "spl" | "case" => false,
            _ => self.is_name_ahead(0) && self.is_name_ahead(1) && matches!(self.ahead(2), Some(Token::Open(_))),
        }
    }

    /// `Ok` for a function that only starts wrongly, with the cursor on its `fn` or what stands for it.
    pub(super) fn foreign_item(&mut self) -> Parse<()> {
        let (span, word) = (self.here(), self.word());
        match word {
            _ if self.word_ahead(1) == "fn" => {
                let _: Parse<()> = self.lacks(span, &format!("`{word} fn` items"), format!("remove `{word}`"));
                self.skip();
                Ok(())
            }
            "const" | "static" => {
                self.lacks(span, &format!("`{word}` items"), "write a function: `fn limit() -> un int { 10 }`")
            }
            "use" | "mod" => self.lacks(span, &format!("`{word}` items"), EXTERN),
            "impl" | "trait" | "macro_rules" => {
                self.lacks(span, &format!("`{word}` items"), "write plain functions here, or move it outside the macro")
            }
            _ => {
                let failed = self.unexpected("an item", "start it with `fn`, `enum`, `struct`, `type` or `extern`");
                if self.is_name_ahead(1) && self.ahead(2) == Some(&Token::Open(Delimiter::Paren)) {
                    Ok(())
                } else {
                    failed
                }
            }
        }
    }
}
