//! Prefix and infix operators, ranges and assignments, with Rust's precedence.

use super::{Parse, Parser};
use crate::ast::{Constant, Expr, ExprKind, Type, TypeKind};
use crate::diagnostic::Code;
use crate::limits;
use crate::operator::{Notation, Op};
use crate::term::{IfForm, Literal};
use crate::token::{Delimiter, Span};
use crate::types::Pseudo;

/// What ends an expression early.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Anywhere,
    /// Before the braces of an `if` or a `match`, which are no struct literal.
    Condition,
    /// Inside `a[...]`, where `<-` is no comparison.
    Index,
}

struct Infix {
    kind: InfixKind,
    /// In tokens.
    length: usize,
    precedence: u8,
}

enum InfixKind {
    Op(Op),
    Lazy(IfForm),
    Cast,
}

const COMPARISON: u8 = 3;

/// With its precedence.
fn infix_operator(symbol: &str) -> Option<(Op, u8)> {
    Op::ALL.iter().find_map(|&op| match op.definition().notation {
        Notation::Infix(precedence) if op.definition().name == symbol => Some((op, precedence)),
        _ => None,
    })
}

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parse<Expr> {
        self.expr_in(Within::Anywhere)
    }

    pub(super) fn expr_in(&mut self, within: Within) -> Parse<Expr> {
        let first = self.unary(within)?;
        self.finish_expr(first, within)
    }

    /// Goes on from an operand that has been read.
    pub(super) fn finish_expr(&mut self, first: Expr, within: Within) -> Parse<Expr> {
        let expr = self.binary(first, 0, within)?;
        match self.symbol() {
            ".." | "..=" => self.range(expr, within),
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => {
                self.assignment(expr, within)
            }
            _ => Ok(expr),
        }
    }

    /// It stops before `&&` and `||`.
    pub(super) fn scrutinee_of_let(&mut self) -> Parse<Expr> {
        let first = self.unary(Within::Condition)?;
        self.binary(first, COMPARISON, Within::Condition)
    }

    pub(super) fn at_end_of_expr(&self, within: Within) -> bool {
        self.is_done()
            || matches!(self.symbol(), ";" | ",")
            || within == Within::Condition && self.is_open(Delimiter::Brace)
    }

    fn range(&mut self, start: Expr, within: Within) -> Parse<Expr> {
        let symbol = self.symbol();
        let at = self.symbol_span();
        let first = start.span;
        self.at += symbol.len();
        if self.at_end_of_expr(within) {
            return self.foreign_open_range(at, within);
        }
        let end = self.unary(within)?;
        let end = Box::new(self.binary(end, 0, within)?);
        self.node(ExprKind::Range { start: Box::new(start), end, inclusive: symbol == "..=" }, first)
    }

    fn assignment(&mut self, target: Expr, within: Within) -> Parse<Expr> {
        let symbol = self.symbol();
        let at = self.symbol_span();
        let start = target.span;
        self.at += symbol.len();
        let op = infix_operator(&symbol[..symbol.len() - 1]).map(|(op, _)| op);
        let value = Box::new(self.nested(|parser| parser.expr_in(within))?);
        self.node(ExprKind::Assign { op, at, target: Box::new(target), value }, start)
    }

    pub(super) fn node(&mut self, kind: ExprKind, start: Span) -> Parse<Expr> {
        let expr = Expr::new(kind, self.since(start));
        if expr.height > limits::NESTING { self.give_up(Span::at(expr.span.last as usize)) } else { Ok(expr) }
    }

    fn infix(&self, within: Within) -> Option<Infix> {
        let symbol = match self.symbol() {
            "" => return (self.word() == "as").then_some(Infix { kind: InfixKind::Cast, length: 1, precedence: 10 }),
            "||" => return Some(Infix { kind: InfixKind::Lazy(IfForm::Or), length: 2, precedence: 1 }),
            "&&" => return Some(Infix { kind: InfixKind::Lazy(IfForm::And), length: 2, precedence: 2 }),
            "<-" if within != Within::Index => "<",
            "," | ";" => return None,
            symbol => symbol,
        };
        infix_operator(symbol).map(|(op, precedence)| Infix {
            kind: InfixKind::Op(op),
            length: symbol.len(),
            precedence,
        })
    }

    fn binary(&mut self, mut left: Expr, weakest: u8, within: Within) -> Parse<Expr> {
        let mut last = 0;
        while let Some(Infix { kind, length, precedence }) = self.infix(within)
            && precedence >= weakest
        {
            let start = left.span;
            let at = self.here().to(Span::at(self.at + length - 1));
            if precedence == COMPARISON && last == COMPARISON {
                return self.fail(Code::Syntax, at, "comparisons cannot be chained", "join them with `&&`");
            }
            last = precedence;
            self.at += length;
            let right = |parser: &mut Self| {
                let first = parser.unary(within)?;
                parser.binary(first, precedence + 1, within)
            };
            let kind = match kind {
                InfixKind::Op(op) => ExprKind::Operator { op, at, operands: vec![left, right(self)?] },
                InfixKind::Cast => ExprKind::Cast { at, operand: Box::new(left), target: self.cast_target()? },
                InfixKind::Lazy(written) => {
                    let short = Constant { literal: Literal::Bool(written == IfForm::Or), suffix: None };
                    let right = Box::new(right(self)?);
                    let short = Box::new(Expr::new(ExprKind::Constant(short), at));
                    let (then, otherwise) = if written == IfForm::And { (right, short) } else { (short, right) };
                    ExprKind::If { condition: Box::new(left), then, otherwise, written }
                }
            };
            left = self.node(kind, start)?;
        }
        Ok(left)
    }

    /// A bare name, so that `x as int < y` is a comparison.
    fn cast_target(&mut self) -> Parse<Type> {
        if !self.is_name_ahead(0) {
            return self.ty();
        }
        let name = self.name("")?;
        Ok(Type { mark: None, span: name.span, kind: TypeKind::Named(name, Vec::new()) })
    }

    pub(super) fn unary(&mut self, within: Within) -> Parse<Expr> {
        let start = self.here();
        let mark = match self.word() {
            "li" => Pseudo::Li,
            "un" => Pseudo::Un,
            _ => return self.nested(|parser| parser.unmarked(within)),
        };
        self.at += 1;
        if matches!(self.word(), "li" | "un") {
            return self.fail(Code::Syntax, self.here(), "this expression has two marks", "remove one of them");
        }
        let inner = self.unary(within)?;
        self.node(ExprKind::Mark(mark, Box::new(inner)), start)
    }

    fn unmarked(&mut self, within: Within) -> Parse<Expr> {
        let start = self.here();
        let op = match self.symbol() {
            "-" if !self.at_constant() || self.at_method_of_negative() => Op::Neg,
            "!" => Op::Not,
            "|" | "||" => return self.closure(within),
            "&" | "&&" | "*" => return self.foreign_reference(within),
            _ if matches!(self.word(), "return" | "break" | "continue") => return self.jump(within),
            _ => {
                let primary = self.primary(within)?;
                return self.postfix(primary);
            }
        };
        self.at += 1;
        let operands = vec![self.unary(within)?];
        self.node(ExprKind::Operator { op, at: start, operands }, start)
    }

    /// As in Rust, `-2.pow(2)` is `-(2.pow(2))`.
    fn at_method_of_negative(&self) -> bool {
        self.ahead(2).is_some_and(|token| token.is_char('.')) && self.is_name_ahead(3)
    }
}
