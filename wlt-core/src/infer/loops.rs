//! `loop`, `while` and `for`, and what a `for` runs over.

use super::control::TargetKind;
use super::{Arg, Body, Let, Node, Pattern, Term, TermKind, Ty, Why};
use crate::ast::{self, Expr, ExprKind, LoopHead};
use crate::diagnostic::Code;
use crate::program::{Name, Origin};
use crate::term::{Direction, Exit, IfForm, JumpForm, Label, MatchForm, Range, Source};
use crate::token::Span;
use crate::types::{Class, Scalar};

impl<'a> Body<'a> {
    pub(super) fn loop_expr(
        &mut self,
        (name, keyword): (Option<&'a Name>, Span),
        head: &'a LoopHead,
        body: &'a Expr,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let unit = self.unit_type();
        let round = |this: &mut Self| this.check(body, unit, Why::LoopBody);
        let ending = (unit, Why::Context);
        let (label, body) = match head {
            LoopHead::For(pattern, source) => return self.for_each(name, pattern, source, round, span),
            LoopHead::Always => {
                let (label, body) = self.with_target(TargetKind::Loop, name, (expected, why), |this, _| round(this));
                return self.never(TermKind::Loop { label, body }, expected, span);
            }
            LoopHead::While(condition) => self.with_target(TargetKind::EndingLoop, name, ending, |this, label| {
                let condition = Box::new(this.condition(condition));
                let then = Box::new(round(this));
                let otherwise = Box::new(this.end_of_while(label, keyword));
                Term { kind: TermKind::If { condition, then, otherwise, written: IfForm::While }, ty: unit, span }
            }),
            LoopHead::WhileLet(pattern, scrutinee) => {
                self.with_target(TargetKind::EndingLoop, name, ending, |this, label| {
                    this.with_lets(|this, lets| {
                        let mut cases = this.cases_of(scrutinee, lets);
                        this.add_arms(&mut cases, pattern, None, round);
                        cases.otherwise(this.end_of_while(label, keyword), pattern.span);
                        cases.finish(MatchForm::WhileLet, unit, span)
                    })
                })
            }
        };
        Term { kind: TermKind::Loop { label, body }, ty: unit, span }
    }

    fn end_of_while(&mut self, label: Label, keyword: Span) -> Term {
        let unit = self.unit(keyword);
        let ty = unit.ty;
        self.jump(Exit::Break(label), unit, JumpForm::While, ty, keyword)
    }

    fn for_each(
        &mut self,
        name: Option<&'a Name>,
        pattern: &ast::Pattern,
        source: &'a Expr,
        round: impl FnOnce(&mut Self) -> Term,
        span: Span,
    ) -> Term {
        self.with_lets(|this, lets| {
            let Some(range) = this.range(source, lets) else {
                let head = this.head(source, lets);
                return this.for_elements(name, pattern, head, round, span, lets);
            };
            let element = this.any_qualified(range.start.ty.pre);
            if matches!(pattern.kind, ast::PatternKind::Ignore(_)) {
                this.rather_un.push(element);
            }
            this.for_term(name, Source::Range(Box::new(range)), element, span, |this| {
                (this.whole_pattern(pattern, element, Origin::Owned), round(this))
            })
        })
    }

    /// `round` gives the pattern and the body.
    pub(super) fn for_term(
        &mut self,
        name: Option<&'a Name>,
        source: Source<Ty>,
        element: Ty,
        span: Span,
        round: impl FnOnce(&mut Self) -> (Pattern, Term),
    ) -> Term {
        let unit = self.unit_type();
        let is_broken = self.table.is_error(element);
        let term = self.scoped(|this| {
            let mut binder = None;
            let (label, body) = this.with_target(TargetKind::EndingLoop, name, (unit, Why::Context), |this, _| {
                let (pattern, body) = round(this);
                binder = Some(pattern);
                body
            });
            let pattern = binder.expect("the round has been typed");
            Term { kind: TermKind::For { label, pattern, source, body }, ty: unit, span }
        });
        if is_broken { self.broken(vec![term], unit, span) } else { term }
    }

    /// `None`, with nothing checked, unless `source` is a range with at most one `rev` and one `step_by`.
    fn range(&mut self, source: &'a Expr, lets: &mut Vec<Let>) -> Option<Range<Ty>> {
        let mut direction = Direction::Up;
        let mut step = None;
        let mut inner = source;
        // From the last method to the first.
        while let ExprKind::MethodCall { receiver, name, args } = &inner.kind {
            match (name.plain(), &args[..]) {
                ("rev", []) if direction == Direction::Up => direction = Direction::Down,
                ("step_by", [size]) if step.is_none() => {
                    step = Some(size);
                    if direction == Direction::Down {
                        direction = Direction::UpReversed;
                    }
                }
                _ => return None,
            }
            inner = receiver;
        }
        let ExprKind::Range { start, end, inclusive } = &inner.kind else { return None };
        let counter = self.of_class(Class::INTEGER.or(Class::CHAR)).pre;
        let count = self.of_class(Class::INTEGER).pre;
        let mut operand = |expr: &'a Expr, pre| {
            let ty = self.any_qualified(pre);
            self.readable(Arg::Written(expr), ty, Why::Context, lets)
        };
        let start = operand(start, counter);
        let end = operand(end, counter);
        let step = step.map(|step| operand(step, count));
        Some(Range { start, end, inclusive: *inclusive, step, direction })
    }

    pub(super) fn element_of(&mut self, whole: &Term) -> Ty {
        let qual = whole.ty.qual;
        match *self.table.node(whole.ty.pre) {
            Node::Array(element) if self.table.is_scalar(element) => return Ty { qual, pre: element.pre },
            Node::Array(element) => return self.element_value(element, whole.span),
            Node::List(element) => return element,
            Node::Str => return Ty { qual, pre: self.scalar(Scalar::Char).pre },
            Node::Error => {}
            Node::Unknown(None) => self.must_be_known(whole.span, "a `for` runs over it"),
            _ => {
                let message = format!("a `for` cannot run over {}", self.describe(whole.ty));
                let help = "give it a range such as `0..n`, an array, a list or a `str`";
                self.error(Code::TypeMismatch, whole.span, message, help);
            }
        }
        self.new_type(Node::Error)
    }

    pub(super) fn stray_range(&mut self, range: &'a Expr, expected: Ty) -> Term {
        let ExprKind::Range { start, end, .. } = &range.kind else { unreachable!("the caller saw a range") };
        let help = "write `for i in start..end`, with `.rev()` or `.step_by(n)` if need be; \
            `range(n)` is the array of 0 to n - 1";
        self.error(
            Code::UnsupportedRust,
            range.span,
            "a range stands only in a `for` or before `.contains`: it is no value and makes no slice",
            help,
        );
        self.abandon(None, [Arg::Written(start), Arg::Written(end)], expected, range.span)
    }
}
