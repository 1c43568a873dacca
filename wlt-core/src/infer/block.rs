//! Blocks and their statements. `let ... else` becomes a `match`, as `if let` does.

use super::{Body, Let, Node, Term, TermKind, Ty, Why};
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::Code;
use crate::format::Sink;
use crate::program::Origin;
use crate::term::{MatchForm, PatternKind};
use crate::token::Span;

impl<'a> Body<'a> {
    pub(super) fn block(
        &mut self,
        written: &'a [ast::Let],
        result: &'a Expr,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let mut lets = Vec::new();
        let result = self.statements(written, result, expected, why, &mut lets);
        if lets.is_empty() {
            return result;
        }
        Term { kind: TermKind::Block { lets, result: Box::new(result) }, ty: expected, span }
    }

    /// Adds the statements to `lets`, and gives the result.
    fn statements(
        &mut self,
        written: &'a [ast::Let],
        result: &'a Expr,
        expected: Ty,
        why: Why<'a>,
        lets: &mut Vec<Let>,
    ) -> Term {
        for (index, each) in written.iter().enumerate() {
            let Some(otherwise) = &each.otherwise else {
                self.binding(each, lets);
                continue;
            };
            let span = otherwise.span.to(result.span);
            let rest = |this: &mut Self| this.block(&written[index + 1..], result, expected, why, span);
            return self.let_else(each, otherwise, rest, expected, lets);
        }
        let is_missing = matches!(result.kind, ExprKind::Tuple(_)) && result.span.first == result.span.last;
        let implied = if is_missing { self.implied_result(lets, expected, result.span) } else { None };
        implied.unwrap_or_else(|| self.check(result, expected, why))
    }

    fn declared_type(&mut self, written: &ast::Let) -> (Ty, Why<'a>) {
        match &written.ty {
            Some(ty) => (self.annotation(ty), Why::Annotation(ty.span)),
            None => (self.fresh(), Why::Context),
        }
    }

    fn binding(&mut self, written: &'a ast::Let, lets: &mut Vec<Let>) {
        let (ty, why) = self.declared_type(written);
        let Some(name) = self.binder_name(&written.pattern) else {
            let cases = self.cases(&written.value, ty, why, lets);
            let pattern = self.whole_pattern(&written.pattern, cases.ty, cases.origin);
            return lets.push(Let { pattern, value: cases.scrutinee });
        };
        let outer = self.defining.len();
        let unmarked = if let ExprKind::Mark(_, inner) = &written.value.kind { inner } else { &written.value };
        if matches!(unmarked.kind, ExprKind::Closure { .. }) {
            self.defining.push(name);
        }
        let value = self.check(&written.value, ty, why);
        self.defining.truncate(outer);
        let pattern = self.whole_pattern(&written.pattern, ty, Origin::Owned);
        if let (TermKind::Error(_), None, PatternKind::Bind(var)) = (&value.kind, &written.ty, &pattern.kind) {
            self.local_mut(*var).ty = self.new_type(Node::Error);
        }
        lets.push(Let { pattern, value });
    }

    fn let_else(
        &mut self,
        written: &'a ast::Let,
        otherwise: &'a Expr,
        rest: impl FnMut(&mut Self) -> Term,
        expected: Ty,
        lets: &mut Vec<Let>,
    ) -> Term {
        let (ty, why) = self.declared_type(written);
        let mut cases = self.cases(&written.value, ty, why, lets);
        let mut failure = self.infer(otherwise);
        let is_reported = failure.result().is_error();
        if !is_reported && !self.diverges(&failure) {
            let message = "the `else` of a `let` must not go on, since the pattern's variables would have no values";
            let help = "end it with `return`, `break`, `continue` or `panic!`; or write `if let ... else`";
            self.error(Code::MisplacedExit, otherwise.span, message, help);
        }
        self.add_arms(&mut cases, &written.pattern, None, rest);
        failure = if is_reported || !self.diverges(&failure) {
            Term { ty: expected, span: failure.span, kind: TermKind::Error(vec![failure]) }
        } else {
            self.expect(failure, expected, Why::Context)
        };
        cases.otherwise(failure, written.pattern.span);
        cases.finish(MatchForm::LetElse, expected, written.pattern.span.to(otherwise.span))
    }

    /// The result of a block that ends in `;`, unless it is simply `()`.
    fn implied_result(&mut self, lets: &mut Vec<Let>, expected: Ty, end: Span) -> Option<Term> {
        let is_exit = |last: &mut Let| {
            let has_any_type = matches!(
                last.value.kind,
                TermKind::Jump { .. } | TermKind::Loop { .. } | TermKind::Format { sink: Sink::Panic, .. }
            );
            last.is_statement() && has_any_type && self.table.is_unknown(last.value.ty) && self.diverges(&last.value)
        };
        if let Some(Let { value, .. }) = lets.pop_if(is_exit) {
            let _ = self.table.unify(value.ty, expected);
            return Some(value);
        }
        if matches!(self.table.node(expected.pre), Node::Tuple(parts) if parts.is_empty()) {
            return None;
        }
        if lets.iter().any(|each| self.diverges(&each.value)) {
            return Some(self.never(TermKind::unreachable(), expected, end));
        }
        self.stray_semicolon(lets, expected)
    }

    /// Reports a last statement that would be the missing result but for its `;`, and gives it as that.
    fn stray_semicolon(&mut self, lets: &mut Vec<Let>, expected: Ty) -> Option<Term> {
        if matches!(self.table.node(expected.pre), Node::Unknown(None) | Node::Error) {
            return None;
        }
        let is_result = |last: &mut Let| {
            last.is_statement() && !last.value.is_error() && self.table.unify(last.value.ty, expected).is_ok()
        };
        let Let { value, .. } = lets.pop_if(is_result)?;
        let message = format!("expected {}, but the `;` after this makes the block give `()`", self.describe(expected));
        self.error(Code::TypeMismatch, value.span, message, "remove the `;`");
        Some(value)
    }
}
