//! Items, and the way past one that has a mistake.

use super::attribute::Prelude;
use super::{Parse, Parser, Reported};
use crate::ast::{Alias, Block, Const, Expr, ExprKind, Function, Pattern, PatternKind, Type, TypeKind, Unparsed};
use crate::diagnostic::Code;
use crate::program::{Header, Name};
use crate::token::{Delimiter, Span};
use crate::types::Qual;

impl Parser<'_> {
    /// Rust text up to a `;`, which is taken too.
    pub(super) fn rust_text(&mut self, help: &str) -> Parse<Span> {
        let start = self.here();
        if self.is_done() || self.is_char(';') {
            return self.unexpected("Rust code", help);
        }
        self.skip();
        self.skip_until(|parser| parser.is_char(';') || parser.at_named_item());
        let span = self.since(start);
        // Only the `;` can be amiss, so the declaration stands.
        let _ = self.expect(";", help);
        Ok(span)
    }

    /// Whether an item starts here that cannot be the rest of an expression or a type.
    pub(super) fn at_named_item(&self) -> bool {
        self.word() == "pub" || matches!(self.word(), "fn" | "enum" | "struct" | "type") && self.is_name_ahead(1)
    }

    pub(super) fn item_or_skip(&mut self, block: &mut Block, read: fn(&mut Self, &mut Block, Prelude) -> Parse<()>) {
        let prelude = self.prelude();
        if let Some(span) = prelude.in_place.filter(|_| self.word() != "fn") {
            self.report(Code::BadDeclaration, span, "only a `fn` can be `#[in_place]`", "remove the attribute");
        }
        let at = self.at;
        let start = self.here();
        if !prelude.disabled && read(self, block, prelude).is_ok() {
            return;
        }
        let failed = self.at > at || self.errors.last().is_some_and(|last| last.span.first >= start.first);
        self.at = at;
        let keyword = self.word();
        let is_qualified = matches!(self.word(), "li" | "un");
        let keyword = if is_qualified { self.word_ahead(1) } else { keyword };
        let is_import = keyword == "use";
        // An item that stops short must not take the next one with it.
        let may_stop_short = matches!(keyword, "fn" | "enum" | "struct" | "type");
        let at_next_item = |parser: &Self| {
            let starts_item = parser.at_named_item() && !parser.word_ahead(1).is_empty();
            may_stop_short && parser.at > at + usize::from(is_qualified) && starts_item
        };
        self.skip_until(|parser| {
            let ends_head = !is_import && (parser.symbol() == "=" || parser.is_open(Delimiter::Brace));
            parser.is_char(';') || ends_head || at_next_item(parser)
        });
        if failed {
            let names = self.names_since(start);
            // Inside `extern`, a name is Rust's own.
            if self.end == self.tokens.len()
                && matches!(keyword, "fn" | "enum" | "struct" | "type" | "const" | "static")
            {
                let own = at + 1 + usize::from(is_qualified);
                let name = names.first().filter(|name| name.span == Span::at(own));
                block.unparsed.extend(name.map(|name| Unparsed { name: name.clone(), is_function: keyword == "fn" }));
            }
            block.broken.extend(names.into_iter().take(if is_import { usize::MAX } else { 2 }));
        }
        if self.is_char('=') {
            self.skip_until(|parser| parser.is_char(';'));
        }
        if !at_next_item(self) {
            self.skip();
        }
    }

    pub(super) fn item(&mut self, block: &mut Block, prelude: Prelude) -> Parse<()> {
        let is_data = matches!(self.word_ahead(1), "enum" | "struct");
        let field_default = if is_data && self.eat_word("un") { Qual::Un } else { Qual::Li };
        self.take_if(is_data && self.word() == "li", 1);
        let keyword = self.word();
        let is_const = keyword == "const" && self.word_ahead(1) != "fn";
        if !is_const && !matches!(keyword, "fn" | "enum" | "struct" | "type" | "extern" | "impl" | "use") {
            self.foreign_item()?;
        }
        self.at += 1;
        match keyword {
            "type" => block.aliases.push(self.alias(prelude.header)?),
            "const" if is_const => block.consts.push(self.constant_item(prelude.header)?),
            "use" => self.use_item(block, &prelude.header)?,
            "impl" => self.methods(block, prelude)?,
            "extern" => self.extern_block(block)?,
            "enum" | "struct" => block.data.push(self.data(prelude.header, keyword == "struct", field_default)?),
            _ => block.functions.push(self.function(prelude)?),
        }
        Ok(())
    }

    pub(super) fn function(&mut self, prelude: Prelude) -> Parse<Function> {
        const HELP: &str = "write a function as `fn name(x: int) -> int { body }`";
        let name = self.name(HELP)?;
        let owner = self.owner.clone();
        let mut generics = owner.as_ref().map_or(Vec::new(), |owner| owner.generics.clone());
        generics.extend(self.generics()?);
        if !self.is_open(Delimiter::Paren) {
            return self.unexpected("`(`", HELP);
        }
        let first = self.at + 1;
        let params = self.list(|parser| {
            let receiver = if parser.at == first { parser.receiver() } else { None };
            Ok(receiver.unwrap_or_else(|| parser.parameter()))
        })?;
        let output =
            self.eat("->").then(|| self.ty_or_skip(|parser| parser.is_open(Delimiter::Brace) || parser.is_char(';')));
        self.foreign_where(&mut generics);
        let start = self.here();
        let body = match self.braces() {
            Err(Reported) if self.too_deep => {
                Expr::new(ExprKind::Error(self.names_since(Span::at(name.span.last as usize))), start)
            }
            body => body?,
        };
        let Prelude { header, in_place, is_async, .. } = prelude;
        Ok(Function { header, is_async, in_place, name, generics, params, output, body, owner })
    }

    fn parameter(&mut self) -> (Pattern, Type) {
        let start = self.here();
        let pattern = self.single_pattern().unwrap_or_else(|Reported| {
            self.skip_until(|parser| matches!(parser.symbol(), ":" | ","));
            Pattern { kind: PatternKind::Error(self.names_since(start)), span: self.since(start) }
        });
        if self.eat(":") {
            return (pattern, self.ty_or_skip(|parser| parser.is_char(',')));
        }
        if !matches!(pattern.kind, PatternKind::Error(_)) {
            self.report(Code::Syntax, pattern.span, "this parameter has no type", "write its type, as in `x: int`");
        }
        self.skip_until(|parser| parser.is_char(','));
        (pattern, Type { mark: None, kind: TypeKind::Error, span: self.since(start) })
    }

    fn constant_item(&mut self, header: Header) -> Parse<Const> {
        const HELP: &str = "write `const LIMIT: int = 10;`";
        let name = self.name(HELP)?;
        self.expect(":", HELP)?;
        let ty = self.ty_or_skip(|parser| matches!(parser.symbol(), "=" | ";"));
        if matches!(ty.kind, TypeKind::Error) {
            return Err(Reported);
        }
        self.expect("=", HELP)?;
        let start = self.here();
        let value = self.expr()?;
        let mut mentions = self.names_since(start);
        mentions.retain(|name| self.stands_alone(name));
        self.expect(";", HELP)?;
        Ok(Const { header, name, ty, value, mentions })
    }

    /// Whether a name in an expression is no field, no part of a path, and not inside a string.
    fn stands_alone(&self, name: &Name) -> bool {
        let at = name.span.first as usize;
        let is_after_path = at >= 2 && self.tokens[at - 2].is_char(':') && self.tokens[at - 1].is_char(':');
        let is_before_colon = self.tokens.get(at + 1).is_some_and(|next| next.is_char(':'));
        self.tokens[at].is_word(&name.text) && !is_after_path && !is_before_colon
    }

    fn alias(&mut self, header: Header) -> Parse<Alias> {
        const HELP: &str = "write `type Name = (int, int);`, or put a Rust type in an `extern { ... }` block";
        let name = self.name(HELP)?;
        let generics = self.generics()?;
        self.expect("=", HELP)?;
        let ty = self.ty_or_skip(|parser| parser.is_char(';'));
        self.expect(";", HELP)?;
        Ok(Alias { header, name, generics, ty })
    }
}
