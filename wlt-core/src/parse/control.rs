//! The expressions that steer: conditionals, `match`, loops, `try` and jumps.

use super::expr::Within;
use super::{Parse, Parser};
use crate::ast::{Arm, Expr, ExprKind, LoopHead, Pattern};
use crate::program::Name;
use crate::term::IfForm;
use crate::token::{Delimiter, Span};

impl Parser<'_> {
    pub(super) fn at_block_like(&self) -> bool {
        self.is_open(Delimiter::Brace)
            || matches!(self.word(), "if" | "match" | "loop" | "while" | "for" | "try")
            || self.is_char('\'') && self.ahead(2).is_some_and(|token| token.is_char(':'))
    }

    pub(super) fn block_like(&mut self) -> Parse<Expr> {
        let start = self.here();
        let label = self.label();
        self.take_if(label.is_some(), 1);
        match (self.word(), label) {
            ("loop" | "while" | "for", label) => self.loop_expr(label, start),
            (_, Some(label)) => {
                let body = Box::new(self.braces()?);
                self.node(ExprKind::Labelled(label, body), start)
            }
            ("if", _) => self.conditional(),
            ("match", _) => self.match_expr(),
            ("try", _) => {
                self.at += 1;
                let body = Box::new(self.braces()?);
                self.node(ExprKind::Try(body), start)
            }
            _ => self.braces(),
        }
    }

    /// Takes `'name`, if it is there.
    fn label(&mut self) -> Option<Name> {
        let word = self.word_ahead(1);
        let start = self.here();
        let is_label = self.take_if(self.is_char('\'') && !word.is_empty(), 2);
        is_label.then(|| Name { text: format!("'{word}"), span: self.since(start) })
    }

    fn loop_expr(&mut self, label: Option<Name>, start: Span) -> Parse<Expr> {
        let word = self.word();
        let keyword = self.here();
        self.at += 1;
        let head = match word {
            "loop" => LoopHead::Always,
            "while" => match self.condition()? {
                (Some(pattern), scrutinee) => LoopHead::WhileLet(pattern, scrutinee),
                (None, condition) => LoopHead::While(condition),
            },
            _ => {
                let pattern = self.single_pattern()?;
                if !self.eat_word("in") {
                    return self.unexpected("`in`", "write `for x in 0..n { ... }` or `for x in collection { ... }`");
                }
                LoopHead::For(pattern, Box::new(self.expr_in(Within::Condition)?))
            }
        };
        let body = Box::new(self.braces()?);
        self.node(ExprKind::Loop { label, keyword, head, body }, start)
    }

    /// What follows `if` or `while`: an expression, or `let`, a pattern and an expression.
    fn condition(&mut self) -> Parse<(Option<Pattern>, Box<Expr>)> {
        if !self.eat_word("let") {
            return Ok((None, Box::new(self.expr_in(Within::Condition)?)));
        }
        let pattern = self.pattern()?;
        self.expect("=", "write `let Some(x) = value`")?;
        let scrutinee = self.scrutinee_of_let()?;
        if self.symbol() == "&&" {
            return self.foreign_let_chain();
        }
        Ok((Some(pattern), Box::new(scrutinee)))
    }

    fn conditional(&mut self) -> Parse<Expr> {
        let start = self.here();
        self.at += 1;
        let (pattern, condition) = self.condition()?;
        self.foreign_then()?;
        let then = Box::new(self.braces()?);
        let otherwise = match (self.eat_word("else"), self.word()) {
            (false, _) => None,
            (true, "if") => Some(Box::new(self.nested(Self::conditional)?)),
            (true, _) => Some(Box::new(self.braces()?)),
        };
        let kind = match (pattern, otherwise) {
            (Some(pattern), otherwise) => ExprKind::IfLet { pattern, scrutinee: condition, then, otherwise },
            (None, Some(otherwise)) => ExprKind::If { condition, then, otherwise, written: IfForm::IfElse },
            (None, None) => {
                ExprKind::If { condition, then, otherwise: Box::new(Expr::unit(start)), written: IfForm::NoElse }
            }
        };
        self.node(kind, start)
    }

    fn match_expr(&mut self) -> Parse<Expr> {
        const HELP: &str = "write `match value { pattern => result, pattern => result }`";
        let start = self.here();
        self.at += 1;
        let scrutinee = Box::new(self.expr_in(Within::Condition)?);
        if !self.is_open(Delimiter::Brace) {
            return self.unexpected("`{`", HELP);
        }
        let mut arms = Vec::new();
        self.group(HELP, |parser| {
            while !parser.is_done() {
                let is_off = parser.eat_disabling_attributes();
                let pattern = parser.pattern()?;
                let guard = if parser.eat_word("if") { Some(parser.expr()?) } else { None };
                parser.expect("=>", HELP)?;
                let (body, may_end) = parser.statement_expr()?;
                if !is_off {
                    arms.push(Arm { pattern, guard, body });
                }
                if !parser.eat(",") && !may_end {
                    break;
                }
            }
            Ok(())
        })?;
        self.node(ExprKind::Match { scrutinee, arms }, start)
    }

    /// `return`, `break` or `continue`.
    pub(super) fn jump(&mut self, within: Within) -> Parse<Expr> {
        let word = self.word();
        let start = self.here();
        self.at += 1;
        let kind = match word {
            "return" => ExprKind::Return(self.jump_value(within)?),
            "break" => {
                let label = if self.at_block_like() { None } else { self.label() };
                ExprKind::Break(label, self.jump_value(within)?)
            }
            _ => ExprKind::Continue(self.label()),
        };
        self.node(kind, start)
    }

    fn jump_value(&mut self, within: Within) -> Parse<Option<Box<Expr>>> {
        if self.at_end_of_expr(within) { Ok(None) } else { Ok(Some(Box::new(self.expr_in(within)?))) }
    }
}
