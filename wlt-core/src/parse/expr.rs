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
pub(super) enum Place {
    Anywhere,
    /// Before the braces of an `if` or a `match`, which are no struct literal.
    Condition,
    /// Inside `a[...]`, where `<-` is no comparison.
    Index,
}

enum Infix {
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
        self.expr_in(Place::Anywhere)
    }

    pub(super) fn expr_in(&mut self, place: Place) -> Parse<Expr> {
        let first = self.unary(place)?;
        self.finish_expr(first, place)
    }

    /// Goes on from an operand that has been read.
    pub(super) fn finish_expr(&mut self, first: Expr, place: Place) -> Parse<Expr> {
        let expr = self.binary(first, 0, place)?;
        match self.symbol() {
            ".." | "..=" => self.range(expr, place),
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => self.assignment(expr, place),
            _ => Ok(expr),
        }
    }

    /// It stops before `&&` and `||`.
    pub(super) fn scrutinee_of_let(&mut self) -> Parse<Expr> {
        let first = self.unary(Place::Condition)?;
        self.binary(first, COMPARISON, Place::Condition)
    }

    pub(super) fn at_end_of_expr(&self, place: Place) -> bool {
        self.is_done()
            || matches!(self.symbol(), ";" | ",")
            || place == Place::Condition && self.is_open(Delimiter::Brace)
    }

    fn range(&mut self, start: Expr, place: Place) -> Parse<Expr> {
        let (symbol, at, first) = (self.symbol(), self.symbol_span(), start.span);
        self.at += symbol.len();
        if self.at_end_of_expr(place) {
            return self.foreign_open_range(at, place);
        }
        let end = self.unary(place)?;
        let end = Box::new(self.binary(end, 0, place)?);
        self.node(ExprKind::Range { start: Box::new(start), end, inclusive: symbol == "..=" }, first)
    }

    fn assignment(&mut self, target: Expr, place: Place) -> Parse<Expr> {
        let (symbol, at, start) = (self.symbol(), self.symbol_span(), target.span);
        self.at += symbol.len();
        let op = infix_operator(&symbol[..symbol.len() - 1]).map(|(op, _)| op);
        let value = Box::new(self.nested(|parser| parser.expr_in(place))?);
        self.node(ExprKind::Assign { op, at, target: Box::new(target), value }, start)
    }

    pub(super) fn node(&mut self, kind: ExprKind, start: Span) -> Parse<Expr> {
        let expr = Expr::new(kind, self.since(start));
        if expr.height > limits::NESTING { self.give_up(Span::at(expr.span.last as usize)) } else { Ok(expr) }
    }

    /// The operator here, its length in tokens and its precedence.
    fn infix(&self, place: Place) -> Option<(Infix, usize, u8)> {
        let symbol = match self.symbol() {
            "" => return (self.word() == "as").then_some((Infix::Cast, 1, 10)),
            "||" => return Some((Infix::Lazy(IfForm::Or), 2, 1)),
            "&&" => return Some((Infix::Lazy(IfForm::And), 2, 2)),
            "<-" if place != Place::Index => "<",
            "," | ";" => return None,
            symbol => symbol,
        };
        infix_operator(symbol).map(|(op, precedence)| (Infix::Op(op), symbol.len(), precedence))
    }

    fn binary(&mut self, mut left: Expr, weakest: u8, place: Place) -> Parse<Expr> {
        let mut last = 0;
        while let Some((infix, length, precedence)) = self.infix(place).filter(|found| found.2 >= weakest) {
            let (start, at) = (left.span, self.here().to(Span::at(self.at + length - 1)));
            if precedence == COMPARISON && last == COMPARISON {
                return self.fail(Code::Syntax, at, "comparisons cannot be chained", "join them with `&&`");
            }
            last = precedence;
            self.at += length;
            let right = |parser: &mut Self| {
                let first = parser.unary(place)?;
                parser.binary(first, precedence + 1, place)
            };
            let kind = match infix {
                Infix::Op(op) => ExprKind::Operator { op, at, operands: vec![left, right(self)?] },
                Infix::Cast => ExprKind::Cast { at, operand: Box::new(left), target: self.cast_target()? },
                Infix::Lazy(written) => {
                    let short = Constant { literal: Literal::Bool(written == IfForm::Or), suffix: None };
                    let (right, short) = (Box::new(right(self)?), Box::new(Expr::new(ExprKind::Constant(short), at)));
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

    pub(super) fn unary(&mut self, place: Place) -> Parse<Expr> {
        let start = self.here();
        let mark = match self.word() {
            "li" => Pseudo::Li,
            "un" => Pseudo::Un,
            _ => return self.nested(|parser| parser.unmarked(place)),
        };
        self.at += 1;
        if matches!(self.word(), "li" | "un") {
            return self.fail(Code::Syntax, self.here(), "this expression has two marks", "remove one of them");
        }
        let inner = self.unary(place)?;
        self.node(ExprKind::Mark(mark, Box::new(inner)), start)
    }

    fn unmarked(&mut self, place: Place) -> Parse<Expr> {
        let start = self.here();
        let op = match self.symbol() {
            "-" if !self.at_constant() || self.at_method_of_negative() => Op::Neg,
            "!" => Op::Not,
            "|" | "||" => return self.closure(place),
            "&" | "&&" | "*" => return self.foreign_reference(place),
            _ if matches!(self.word(), "return" | "break" | "continue") => return self.jump(place),
            _ => {
                let primary = self.primary(place)?;
                return self.postfix(primary);
            }
        };
        self.at += 1;
        let operands = vec![self.unary(place)?];
        self.node(ExprKind::Operator { op, at: start, operands }, start)
    }

    /// As in Rust, `-2.pow(2)` is `-(2.pow(2))`.
    fn at_method_of_negative(&self) -> bool {
        self.ahead(2).is_some_and(|token| token.is_char('.')) && self.is_name_ahead(3)
    }
}
