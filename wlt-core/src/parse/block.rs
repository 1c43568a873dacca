//! Blocks and their statements.

use super::expr::Within;
use super::{Parse, Parser, Reported};
use crate::ast::{Expr, ExprKind, Let, Pattern, PatternKind};
use crate::diagnostic::Code;
use crate::term::Ignored;
use crate::token::{Delimiter, Span};

/// The statements of a block, as they are read.
#[derive(Default)]
pub(super) struct Body {
    lets: Vec<Let>,
    result: Option<Expr>,
    ends_without_semicolon: bool,
}

impl Body {
    /// When all that follows is turned off, a last statement in braces is the result.
    fn end_in_braces(&mut self) {
        if self.ends_without_semicolon {
            self.result = self.lets.pop().map(|last| last.value);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.lets.is_empty() && self.result.is_none()
    }

    pub(super) fn is_all_mistakes(&self) -> bool {
        self.result.is_none() && self.lets.iter().all(|each| matches!(each.value.kind, ExprKind::Error(_)))
    }

    /// `end` is where a missing result is reported.
    pub(super) fn finish(self, span: Span, end: Span) -> Expr {
        // A skipped `return x;` may have been meant as the result.
        let ends_badly = self.lets.last().is_some_and(|last| matches!(last.value.kind, ExprKind::Error(_)));
        let result = self.result.unwrap_or_else(|| {
            if ends_badly {
                Expr::new(ExprKind::Error(Vec::new()), end)
            } else {
                Expr::unit(if self.lets.is_empty() { span } else { end })
            }
        });
        Expr::new(ExprKind::Block { lets: self.lets, result: Box::new(result) }, span)
    }
}

impl Parser<'_> {
    pub(super) fn braces(&mut self) -> Parse<Expr> {
        if !self.is_open(Delimiter::Brace) {
            return self.unexpected("`{`", "put the body in braces");
        }
        let start = self.here();
        let mut body = Body::default();
        let depth = self.depth;
        let read = self.group("", |parser| {
            while !parser.is_done() {
                parser.statement(&mut body)?;
            }
            Ok(())
        });
        self.depth = depth;
        read?;
        Ok(body.finish(self.since(start), Span::at(self.at - 1)))
    }

    /// Fails only when the nesting is too deep: any other mistake is skipped.
    pub(super) fn statement(&mut self, body: &mut Body) -> Parse<()> {
        let at = self.at;
        let start = self.here();
        let is_labelled = self.is_char('\'');
        match self.try_statement(body) {
            Err(Reported) if !self.too_deep => self.at = at,
            other => return other,
        }
        let mut bound = Vec::new();
        if self.word() == "let" {
            self.skip_until(|parser| matches!(parser.symbol(), "=" | ":" | ";"));
            bound = self.names_since(start);
        } else if matches!(self.word(), "fn" | "enum" | "struct" | "type" | "const") && self.is_name_ahead(1) {
            self.at += 2;
            bound = self.names_since(start);
        }
        let ends_in_braces = ["while", "for", "loop", "match", "unsafe", "fn", "enum", "struct", "impl"];
        let ends_in_braces = is_labelled || ends_in_braces.iter().any(|word| self.tokens[at].is_word(word));
        let at_next_item =
            |parser: &Self| parser.end == parser.tokens.len() && parser.at > at && parser.at_named_item();
        self.skip_until(|parser| {
            parser.is_char(';') || ends_in_braces && parser.is_open(Delimiter::Brace) || at_next_item(parser)
        });
        if self.tokens[at].is_word("if") {
            self.skip_conditional(at);
        } else if !at_next_item(self) {
            self.skip();
        }
        let span = self.since(start);
        let value = self.skipped(start);
        body.lets.push(Let {
            pattern: Pattern { kind: PatternKind::Error(bound), span },
            ty: None,
            value,
            otherwise: None,
        });
        Ok(())
    }

    /// Goes past the last branch of the `if` at `start`, or to the end of the statement if it has none.
    fn skip_conditional(&mut self, start: usize) {
        self.at = start;
        loop {
            self.skip_until(|parser| parser.is_char(';') || parser.is_open(Delimiter::Brace));
            self.skip();
            if self.word() != "else" {
                return;
            }
        }
    }

    fn try_statement(&mut self, body: &mut Body) -> Parse<()> {
        if self.eat_disabling_attributes() {
            self.try_statement(&mut Body::default())?;
            if self.is_done() {
                body.end_in_braces();
            }
            return Ok(());
        }
        body.ends_without_semicolon = false;
        self.statement_attributes();
        if self.eat(";") || self.is_done() {
            return Ok(());
        }
        if self.eat_word("let") {
            body.lets.push(self.let_statement()?);
            return Ok(());
        }
        let (value, may_end) = self.statement_expr()?;
        if self.is_done() {
            body.result = Some(value);
        } else if self.is_char(';') || may_end {
            body.ends_without_semicolon = !self.eat(";");
            let pattern = Pattern { kind: PatternKind::Ignore(Ignored::Statement), span: value.span };
            body.lets.push(Let { pattern, ty: None, value, otherwise: None });
        } else {
            return self.unexpected("`;` or the end of the block", "end the statement before this with `;`");
        }
        Ok(())
    }

    /// Also tells whether it ended in braces, and so needs no `;` or `,`.
    pub(super) fn statement_expr(&mut self) -> Parse<(Expr, bool)> {
        if !self.at_block_like() {
            return Ok((self.expr()?, false));
        }
        let first = self.nested(Self::block_like)?;
        let starts_anew = matches!(self.symbol(), "" | "-" | "!" | "|" | "||" | "#" | ";" | "," | "'" | ".." | "..=")
            && self.word() != "as";
        if starts_anew || matches!(first.kind, ExprKind::Loop { .. }) {
            return Ok((first, true));
        }
        let first = self.postfix(first)?;
        Ok((self.finish_expr(first, Within::Anywhere)?, false))
    }

    fn let_statement(&mut self) -> Parse<Let> {
        const HELP: &str = "a variable gets its value where it is declared: `let x = value;`, \
            where the value may be an `if` or a `match`";
        let pattern = self.single_pattern()?;
        let ty = self.eat(":").then(|| self.ty_or_skip(|parser| matches!(parser.symbol(), "=" | ";")));
        self.expect("=", HELP)?;
        let value = self.expr()?;
        self.foreign_let_ending()?;
        let otherwise = if self.eat_word("else") { Some(self.nested(Self::braces)?) } else { None };
        // The rest of the block becomes the arm of a `match`.
        self.depth += usize::from(otherwise.is_some());
        if !self.eat(";") {
            let missing = self.unexpected("`;`", "end the `let` with `;`");
            // With the next statement or the end in sight, only the `;` is amiss.
            if self.word() != "let" {
                return missing;
            }
        }
        Ok(Let { pattern, ty, value, otherwise })
    }

    /// Doc comments are let through as comments.
    fn statement_attributes(&mut self) {
        while let Some((name, span)) = self.attribute() {
            if name != "doc" {
                let help = "put the attribute on the enclosing `fn`, or remove it";
                self.report(Code::UnsupportedRust, span, "a statement takes no attributes in `wl!`", help);
            }
        }
    }
}
