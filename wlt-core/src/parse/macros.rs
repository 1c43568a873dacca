//! The macros that a block knows: `array!`, `matches!`, those that format, and those that panic.

use super::{Parse, Parser, Reported};
use crate::ast::{Expr, ExprKind, Format, Path};
use crate::format::{Piece, Sink};
use crate::operator::Op;
use crate::term::IfForm;
use crate::token::{self, Span};

impl Parser<'_> {
    /// With the cursor on the group after the `!`. A mistake inside costs only the macro.
    pub(super) fn macro_call(&mut self, path: &Path) -> Parse<ExprKind> {
        let at = path.span();
        let read = match &*path.text() {
            "array" | "vec" => {
                return self.group("write `array![a, b]` or `array![value; length]`", |parser| parser.array(at));
            }
            name => self.group("put a comma between the arguments", |parser| parser.macro_arguments(name, at)),
        };
        match read {
            Err(Reported) if !self.too_deep => Ok(self.skipped(at).kind),
            read => read,
        }
    }

    fn macro_arguments(&mut self, name: &str, at: Span) -> Parse<ExprKind> {
        match name {
            "format" => Ok(ExprKind::Format(Sink::Str, self.format()?)),
            "print" => Ok(ExprKind::Format(Sink::Stdout, self.format()?)),
            "eprint" => Ok(ExprKind::Format(Sink::Stderr, self.format()?)),
            "println" => self.line(Sink::Stdout),
            "eprintln" => self.line(Sink::Stderr),
            "panic" => self.panic_or("explicit panic"),
            "unreachable" => self.panic_after("internal error: entered unreachable code"),
            "todo" => self.panic_after("not yet implemented"),
            "unimplemented" => self.panic_after("not implemented"),
            "matches" => self.matches(),
            "assert" => self.assertion(at),
            "assert_eq" => self.comparison(Op::Eq),
            "assert_ne" => self.comparison(Op::Ne),
            _ => self.foreign_macro(name, at),
        }
    }

    fn array(&mut self, at: Span) -> Parse<ExprKind> {
        let mut operands = self.separated(Self::expr)?;
        let repeats = operands.len() == 1 && self.eat(";");
        if repeats {
            operands.push(self.expr()?);
        }
        Ok(ExprKind::Operator { op: if repeats { Op::Repeat } else { Op::ArrayOf }, at, operands })
    }

    fn matches(&mut self) -> Parse<ExprKind> {
        let value = Box::new(self.expr()?);
        self.expect(",", "write `matches!(value, pattern)`")?;
        let pattern = self.pattern()?;
        let guard = if self.eat_word("if") { Some(Box::new(self.expr()?)) } else { None };
        self.eat(",");
        Ok(ExprKind::Matches { value, pattern, guard })
    }

    fn line(&mut self, sink: Sink) -> Parse<ExprKind> {
        let mut format = self.format()?;
        format.pieces.push(Piece::Text("\n".to_owned()));
        Ok(ExprKind::Format(sink, format))
    }

    /// A panic with the message that is written, or else with `default`.
    fn panic_or(&mut self, default: &str) -> Parse<ExprKind> {
        let has_message = !self.is_done();
        let mut format = self.format()?;
        if !has_message {
            format.pieces.push(Piece::Text(default.to_owned()));
        }
        Ok(ExprKind::Format(Sink::Panic, format))
    }

    fn panic_after(&mut self, opening: &str) -> Parse<ExprKind> {
        Ok(ExprKind::Format(Sink::Panic, self.message_after(opening)?))
    }

    /// `opening`, then the message that is written, if there is one.
    fn message_after(&mut self, opening: &str) -> Parse<Format> {
        let colon = if self.is_done() { "" } else { ": " };
        let mut format = self.format()?;
        format.pieces.insert(0, Piece::Text(format!("{opening}{colon}")));
        Ok(format)
    }

    fn assertion(&mut self, at: Span) -> Parse<ExprKind> {
        let start = self.at;
        let condition = Box::new(self.expr()?);
        let default = format!("assertion failed: {}", token::render(&self.tokens[start..self.at]));
        self.comma_or_end()?;
        let otherwise = Box::new(Expr::new(self.panic_or(&default)?, at));
        Ok(ExprKind::If { condition, then: Box::new(Expr::unit(at)), otherwise, written: IfForm::Assert })
    }

    fn comparison(&mut self, op: Op) -> Parse<ExprKind> {
        let left = Box::new(self.expr()?);
        self.expect(",", "give two values to compare")?;
        let right = Box::new(self.expr()?);
        self.comma_or_end()?;
        let message = self.message_after(&format!("assertion `left {} right` failed", op.definition().name))?;
        Ok(ExprKind::AssertComparison { op, left, right, message })
    }

    fn comma_or_end(&mut self) -> Parse<()> {
        if self.is_done() { Ok(()) } else { self.expect(",", "put a comma before the message") }
    }
}
