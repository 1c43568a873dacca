//! `e?` is a `match` whose failing arm jumps, and `try { b }` is a labelled `Ok(b)` or `Some(b)`.

use super::branch::Cases;
use super::control::{Target, TargetKind};
use super::table::Clash;
use super::{Arm, Body, Node, Pattern, Term, TermKind, Ty, Why};
use crate::ast::Expr;
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::Op;
use crate::program::{DataId, VariantId};
use crate::term::{JumpForm, MatchForm, PatternKind};
use crate::token::Span;

/// `Option` or `Result`.
#[derive(Clone, Copy, PartialEq)]
struct Fallible(DataId);

impl Fallible {
    fn success(self) -> VariantId {
        self.0.variant(usize::from(self.0 == DataId::OPTION))
    }

    fn failure(self) -> VariantId {
        self.0.variant(usize::from(self.0 == DataId::RESULT))
    }
}

impl<'a> Body<'a> {
    fn fallible(&self, ty: Ty) -> Option<Fallible> {
        match self.table.node(ty.pre) {
            Node::Data(id, _) if id.is_builtin() => Some(Fallible(*id)),
            _ => None,
        }
    }

    /// The types of the variant's fields, if `ty` can be of its data type.
    fn fields_as(&mut self, variant: VariantId, ty: Ty, span: Span) -> Option<Vec<Ty>> {
        let (whole, fields) = self.variant_type(variant, span);
        self.table.unify(whole, ty).ok().map(|()| fields)
    }

    pub(super) fn try_block(&mut self, body: &'a Expr, expected: Ty, why: Why<'a>, span: Span) -> Term {
        // If something else is expected, the caller says so once.
        let (ty, why) = if self.fallible(expected).is_some() { (expected, why) } else { (self.fresh(), Why::Context) };
        let (label, body) = self.with_target(TargetKind::Try, None, (ty, why), |this, _| {
            let payload = match this.table.node(ty.pre) {
                Node::Data(_, args) => args[0],
                _ => this.fresh(),
            };
            let value = this.check(body, payload, why);
            let Some(fallible) = this.fallible(ty) else {
                if !this.spoiled {
                    let message = "nothing says whether this `try` gives a `Result` or an `Option`";
                    let help = "write its type: `let r: Result<int, Error> = try { ... };`";
                    this.error(Code::Undetermined, span, message, help);
                }
                return this.broken(vec![value], ty, span);
            };
            let fields = this.fields_as(fallible.success(), ty, span).unwrap_or_else(|| vec![payload]);
            let value = this.expect(value, fields[0], why);
            Term { kind: TermKind::Construct { variant: fallible.success().index, fields: vec![(0, value)] }, ty, span }
        });
        Term { kind: TermKind::Labelled { label, body }, ty, span }
    }

    pub(super) fn question(&mut self, operand: &'a Expr, at: Span, expected: Ty, span: Span) -> Term {
        self.with_lets(|this, lets| {
            let mut cases = this.cases_of(operand, lets);
            match this.add_question_arms(&mut cases, at) {
                Some(ty) => cases.finish(MatchForm::Question, ty, span),
                None => this.broken(vec![cases.scrutinee], expected, span),
            }
        })
    }

    /// Gives the type of the value that goes on, or reports why there is none.
    fn add_question_arms(&mut self, cases: &mut Cases, at: Span) -> Option<Ty> {
        let Some(target) = self.context.failure_target() else {
            self.no_way_out("`?`", at);
            return None;
        };
        let span = cases.scrutinee.span;
        if [cases.ty, target.ty].iter().any(|ty| self.table.is_error(*ty)) {
            self.spoil(target.ty);
            return None;
        }
        let fallible = self.fallible(cases.ty).or(self.fallible(target.ty));
        let payload = fallible.and_then(|fallible| self.fields_as(fallible.success(), cases.ty, span));
        let (Some(fallible), Some(payload)) = (fallible, payload) else {
            self.not_fallible(cases.ty, span);
            self.spoil(target.ty);
            return None;
        };
        let Some(wanted) = self.fields_as(fallible.failure(), target.ty, at) else {
            self.cannot_fail(target, cases.ty, at);
            return None;
        };
        let errors = self.fields_as(fallible.failure(), cases.ty, span)?;

        let arm = |variant: VariantId, fields: Vec<Pattern>, body: Term| {
            let pattern =
                Pattern { kind: PatternKind::Construct { variant: variant.index, fields }, ty: cases.ty, span: at };
            Arm { pattern, guard: None, body }
        };
        let (binder, value) = self.temporary("value", payload[0], cases.origin, span);
        let success = arm(fallible.success(), vec![binder], value);

        let mut binders = Vec::new();
        let mut fields = Vec::new();
        for (found, wanted) in errors.into_iter().zip(wanted) {
            let (binder, error) = self.temporary("error", found, cases.origin, span);
            binders.push(binder);
            fields.push((0, self.converted_error(error, wanted, target.why, at)));
        }
        let failed =
            Term { kind: TermKind::Construct { variant: fallible.failure().index, fields }, ty: target.ty, span: at };
        let jump = self.jump(target.exit, failed, JumpForm::Question, payload[0], at);
        cases.arms = vec![success, arm(fallible.failure(), binders, jump)];
        Some(payload[0])
    }

    fn converted_error(&mut self, error: Term, wanted: Ty, why: Why<'a>, at: Span) -> Term {
        if self.table.unify(error.ty, wanted) != Err(Clash::Pretypes) {
            return self.convert(error, wanted, why);
        }
        let kind = TermKind::builtin(Op::From, at, vec![error]);
        Term { kind, ty: wanted, span: at }
    }

    fn not_fallible(&mut self, ty: Ty, span: Span) {
        if self.table.is_unknown(ty) {
            return self.must_be_known(span, "`?` takes it apart");
        }
        let message = format!("`?` takes a `Result` or an `Option`, but this is {}", self.describe(ty));
        self.error(Code::TypeMismatch, span, message, "remove the `?`");
    }

    fn cannot_fail(&mut self, target: Target, found: Ty, at: Span) {
        let place = match (target.kind, target.why) {
            (TargetKind::Try, _) => "the `try`".to_owned(),
            (_, Why::Result(function, _)) => format!("`{}`", function.text),
            _ => "what it leaves".to_owned(),
        };
        let message = format!(
            "this `?` passes on the failure of {}, but {place} gives {}",
            self.describe(found),
            self.describe(target.ty)
        );
        let help = match (self.fallible(found), self.fallible(target.ty)) {
            (Some(Fallible(DataId::OPTION)), Some(_)) => {
                "say which error it is: `let Some(x) = value else { return Err(...) };`"
            }
            (_, Some(_)) => "say what becomes of the error: `match value { Ok(x) => x, Err(error) => ... }`",
            _ => "give a `Result` or an `Option` from there, or handle the failure here with `match`",
        };
        let mut error = Diagnostic::new(Code::MisplacedExit, at, message, help);
        if let Why::Result(_, Some(span)) | Why::Annotation(span) = target.why {
            error = error.with_note(span, "the type is written here");
        }
        self.report(error);
    }
}
