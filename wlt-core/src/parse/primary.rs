//! The operands of expressions: names, literals, groups and closures, and the calls, fields and indices after them.

use super::expr::Within;
use super::{Parse, Parser};
use crate::ast::{Expr, ExprKind, Path};
use crate::operator::Op;
use crate::program::Name;
use crate::token::{Delimiter, Span, Token};
use crate::types::Pseudo;

impl Parser<'_> {
    pub(super) fn postfix(&mut self, mut expr: Expr) -> Parse<Expr> {
        loop {
            let start = expr.span;
            let at = self.here();
            let kind = if self.is_open(Delimiter::Paren) {
                ExprKind::Call { callee: Box::new(expr), args: self.list(Self::expr)? }
            } else if self.is_open(Delimiter::Bracket) {
                self.group("write `a[i]` to read and `a[i <- v]` to update", |parser| parser.subscript(expr, at))?
            } else if self.eat("?") {
                ExprKind::Question(Box::new(expr), at)
            } else if self.eat(".") {
                self.member(expr)?
            } else {
                return Ok(expr);
            };
            expr = self.node(kind, start)?;
        }
    }

    /// Inside the brackets after `array`.
    fn subscript(&mut self, array: Expr, at: Span) -> Parse<ExprKind> {
        let index = self.expr_in(Within::Index)?;
        if !self.eat("<-") {
            return Ok(ExprKind::Index { array: Box::new(array), index: Box::new(index) });
        }
        Ok(ExprKind::Operator { op: Op::Update, at, operands: vec![array, index, self.expr()?] })
    }

    /// A field or a method call, after its `.`.
    fn member(&mut self, whole: Expr) -> Parse<ExprKind> {
        let start = whole.span;
        let at = self.here();
        if self.eat_word("await") {
            return Ok(ExprKind::Await(Box::new(whole), at));
        }
        let Some(Token::Literal(digits)) = self.ahead(0) else {
            let name = self.name("write a field as `value.field`")?;
            if self.symbol() == "::" {
                return self.turbofish(name.span);
            }
            if !self.is_open(Delimiter::Paren) {
                return Ok(ExprKind::Field(Box::new(whole), name));
            }
            // Rust's `contains` has to be given `&x`, which here is `x`.
            let takes_reference = name.text == "contains";
            let args = self.list(|parser| {
                parser.take_if(takes_reference && parser.symbol() == "&", 1);
                parser.expr()
            })?;
            return Ok(ExprKind::MethodCall { receiver: Box::new(whole), name, args });
        };
        let span = self.here();
        self.at += 1;
        let field = |whole: Expr, text: &str| ExprKind::Field(Box::new(whole), Name { text: text.to_owned(), span });
        // The `0.1` of `pair.0.1` is one token.
        Ok(match digits.split_once('.') {
            Some((outer, inner)) => field(self.node(field(whole, outer), start)?, inner),
            None => field(whole, digits),
        })
    }

    pub(super) fn primary(&mut self, within: Within) -> Parse<Expr> {
        self.foreign_expr()?;
        let start = self.here();
        let kind = if self.at_constant() {
            ExprKind::Constant(self.constant()?)
        } else if self.at_block_like() {
            return self.block_like();
        } else if self.is_open(Delimiter::Paren) || self.is_open(Delimiter::Invisible) {
            let mut parts = self.list(Self::expr)?;
            if self.only_grouped(&parts) {
                let inner = parts.remove(0);
                // A variable's span stays its name, which messages underline.
                let span = if matches!(inner.kind, ExprKind::Path(_)) { inner.span } else { self.since(start) };
                return Ok(Expr { span, ..inner });
            }
            ExprKind::Tuple(parts)
        } else if self.is_open(Delimiter::Bracket) {
            self.group("write a list as `[a, b]` or `[a, ..rest]`, and an array as `array![v; n]`", Self::list_literal)?
        } else if self.is_char('#') {
            self.splice()?
        } else if self.word() == "hi" && (self.is_path_ahead(1) || self.ahead(1).is_some_and(|next| next.is_char('#')))
        {
            self.at += 1;
            let at = self.here();
            let variable = if self.is_char('#') { self.splice()? } else { ExprKind::Path(self.path("")?) };
            ExprKind::Mark(Pseudo::Hi, Box::new(self.node(variable, at)?))
        } else if self.is_path_ahead(0) {
            self.named(within)?
        } else {
            return self.unexpected("an expression", "write a value here, such as a variable, a literal or a call");
        };
        self.node(kind, start)
    }

    fn splice(&mut self) -> Parse<ExprKind> {
        self.at += 1;
        let start = self.here();
        let is_group = self.is_open(Delimiter::Paren) || self.is_open(Delimiter::Invisible);
        if !(is_group || self.is_name_ahead(0) || self.word() == "self" || self.at_constant() && !self.is_char('-')) {
            return self.unexpected("a name or `(`", "bring in a Rust value as `#name` or `#(expression)`");
        }
        self.skip();
        Ok(ExprKind::Splice(self.since(start)))
    }

    fn named(&mut self, within: Within) -> Parse<ExprKind> {
        let path = self.path("")?;
        if self.symbol() == "!" && matches!(self.ahead(1), Some(Token::Open(_))) {
            self.at += 1;
            return self.macro_call(&path);
        }
        if within == Within::Condition || !self.is_open(Delimiter::Brace) {
            return Ok(ExprKind::Path(path));
        }
        self.group("put a comma between the fields, and `..base` last", |parser| parser.struct_literal(path))
    }

    fn struct_literal(&mut self, path: Path) -> Parse<ExprKind> {
        let mut fields = Vec::new();
        while !self.is_done() {
            if self.eat("..") {
                return Ok(ExprKind::Struct { path, fields, base: Some(Box::new(self.expr()?)) });
            }
            fields.extend(self.if_enabled(|parser| {
                let name = parser.name("write fields as `{ a, b: value }`")?;
                let short = Expr::new(ExprKind::Path(Path { parent: None, name: name.clone() }), name.span);
                Ok((name, if parser.eat(":") { parser.expr()? } else { short }))
            })?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(ExprKind::Struct { path, fields, base: None })
    }

    fn list_literal(&mut self) -> Parse<ExprKind> {
        let mut items = Vec::new();
        let mut tail = None;
        while !self.is_done() && tail.is_none() {
            if self.symbol() == ".." && items.is_empty() {
                return self
                    .unexpected("an element", "put an element first, as in `[x, ..rest]`, or write the list alone");
            } else if self.eat("..") {
                tail = Some(Box::new(self.expr()?));
            } else {
                items.extend(self.if_enabled(Self::expr)?);
            }
            if !self.eat(",") {
                break;
            }
        }
        Ok(ExprKind::List { items, tail })
    }

    pub(super) fn closure(&mut self, within: Within) -> Parse<Expr> {
        let start = self.here();
        self.at += 1;
        let mut params = Vec::new();
        while !self.eat_char('|') {
            params.extend(self.if_enabled(|parser| {
                let pattern = parser.single_pattern()?;
                Ok((pattern, if parser.eat(":") { Some(parser.ty()?) } else { None }))
            })?);
            if !self.eat(",") && !self.is_char('|') {
                return self.unexpected("`,` or `|`", "write a closure as `|x: int, y| body`");
            }
        }
        let output = if self.eat("->") { Some(self.ty()?) } else { None };
        let body = Box::new(if output.is_some() { self.braces()? } else { self.expr_in(within)? });
        self.node(ExprKind::Closure { params, output, body }, start)
    }
}
