//! Jumps, and what they can leave.
//!
//! There is no type for what never returns: such a term takes the type that is expected of it.

use super::{Arg, Body, Term, TermKind, Ty, Why};
use crate::ast::Expr;
use crate::diagnostic::Code;
use crate::format::Sink;
use crate::program::Name;
use crate::term::{Exit, JumpForm, Label};
use crate::token::Span;

/// The function, closure or guard around an expression. No jump leaves it.
#[derive(Default)]
pub struct Context<'a> {
    /// Where `return` goes, unless this is a guard or a `const`.
    result: Option<Target<'a>>,
    /// Innermost last.
    targets: Vec<Target<'a>>,
    /// A variable before this one is captured.
    pub first_local: usize,
}

/// What a jump can leave, and the type that it must bring there.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub kind: TargetKind,
    name: Option<&'a Name>,
    pub exit: Exit,
    pub ty: Ty,
    pub why: Why<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TargetKind {
    Function,
    Loop,
    /// A `while` or a `for`, which has no value.
    EndingLoop,
    Block,
    Try,
}

impl<'a> Context<'a> {
    /// Where a `?` goes.
    pub fn failure_target(&self) -> Option<Target<'a>> {
        self.targets.iter().rfind(|target| target.kind == TargetKind::Try).copied().or(self.result)
    }
}

impl<'a> Body<'a> {
    /// Of a function or a closure whose own variables start at `first_local`.
    pub(super) fn function_body(&mut self, body: &'a Expr, ty: Ty, why: Why<'a>, first_local: usize) -> Term {
        let result = Some(Target { kind: TargetKind::Function, name: None, exit: Exit::Return, ty, why });
        self.within(Context { result, targets: Vec::new(), first_local }, |this| this.check(body, ty, why))
    }

    /// Of a closure that is called where it is written, and so is never made. A `return` leaves only the body.
    pub(super) fn body_in_place(&mut self, body: &'a Expr, ty: Ty, why: Why<'a>, first_local: usize) -> Term {
        let label = self.new_label();
        let result = Some(Target { kind: TargetKind::Function, name: None, exit: Exit::Break(label), ty, why });
        let body = self.within(Context { result, targets: Vec::new(), first_local }, |this| this.check(body, ty, why));
        if !self.left_labels.contains(&label) {
            return body;
        }
        Term { span: body.span, kind: TermKind::Labelled { label, body: Box::new(body) }, ty }
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub(super) fn guard(&mut self, guard: &'a Expr) -> Term {
        self.within(Context { first_local: self.context.first_local, ..Context::default() }, |this| {
            this.condition(guard)
        })
    }

    fn within(&mut self, context: Context<'a>, inside: impl FnOnce(&mut Self) -> Term) -> Term {
        let outer = std::mem::replace(&mut self.context, context);
        let term = inside(self);
        self.context = outer;
        term
    }

    pub(super) fn with_target(
        &mut self,
        kind: TargetKind,
        name: Option<&'a Name>,
        (ty, why): (Ty, Why<'a>),
        inside: impl FnOnce(&mut Self, Label) -> Term,
    ) -> (Label, Box<Term>) {
        let label = self.new_label();
        self.context.targets.push(Target { kind, name, exit: Exit::Break(label), ty, why });
        let body = Box::new(inside(self, label));
        self.context.targets.pop();
        (label, body)
    }

    /// A term that never gives a value. Its type is `()` unless something says otherwise.
    pub(super) fn never(&mut self, kind: TermKind, expected: Ty, span: Span) -> Term {
        self.deferred.rather_unit.push(expected);
        Term { kind, ty: expected, span }
    }

    /// Whether no run gets past the term.
    pub(super) fn diverges(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Jump { .. } | TermKind::Format { sink: Sink::Panic, .. } => true,
            TermKind::Closure { .. } | TermKind::For { .. } => false,
            TermKind::Loop { label, .. } => !self.left_labels.contains(label),
            TermKind::Labelled { label, body } => !self.left_labels.contains(label) && self.diverges(body),
            TermKind::If { condition, then, otherwise, .. } => {
                self.diverges(condition) || self.diverges(then) && self.diverges(otherwise)
            }
            TermKind::Match { scrutinee, arms, .. } => {
                self.diverges(scrutinee) || arms.iter().all(|arm| self.diverges(&arm.body))
            }
            _ => term.children().into_iter().any(|part| self.diverges(part)),
        }
    }

    pub(super) fn labelled(&mut self, name: &'a Name, body: &'a Expr, ty: Ty, why: Why<'a>, span: Span) -> Term {
        let (label, body) =
            self.with_target(TargetKind::Block, Some(name), (ty, why), |this, _| this.check(body, ty, why));
        Term { kind: TermKind::Labelled { label, body }, ty, span }
    }

    pub(super) fn jump(&mut self, exit: Exit, value: Term, written: JumpForm, expected: Ty, span: Span) -> Term {
        if let Exit::Break(label) = exit {
            self.left_labels.insert(label);
        }
        self.never(TermKind::Jump { exit, value: Box::new(value), written }, expected, span)
    }

    fn jump_to(&mut self, target: Option<Target<'a>>, value: Option<&'a Expr>, expected: Ty, span: Span) -> Term {
        let Some(target) = target else { return self.abandon(None, value.map(Arg::Written), expected, span) };
        let value = match value {
            Some(value) => self.check(value, target.ty, target.why),
            None => {
                let unit = self.unit(span);
                self.expect(unit, target.ty, target.why)
            }
        };
        let written = if target.kind == TargetKind::Function { JumpForm::Return } else { JumpForm::Keyword };
        self.jump(target.exit, value, written, expected, span)
    }

    pub(super) fn return_from(&mut self, value: Option<&'a Expr>, expected: Ty, span: Span) -> Term {
        if self.context.result.is_none() {
            self.no_way_out("`return`", span);
        }
        self.jump_to(self.context.result, value, expected, span)
    }

    pub(super) fn no_way_out(&mut self, exit: &str, span: Span) {
        let help = "compute this before the `match`, or in the body of the arm";
        self.error(Code::MisplacedExit, span, format!("{exit} cannot leave a guard or a `const`"), help);
    }

    pub(super) fn break_from(
        &mut self,
        name: Option<&Name>,
        value: Option<&'a Expr>,
        expected: Ty,
        span: Span,
    ) -> Term {
        let mut target = self.loop_target("break", name, span);
        if value.is_some() && target.take_if(|target| target.kind == TargetKind::EndingLoop).is_some() {
            let help = "assign the value to a variable before `break`, or write a `loop`";
            self.error(Code::MisplacedExit, span, "a `while` or a `for` has no value for `break` to give", help);
        }
        self.jump_to(target, value, expected, span)
    }

    pub(super) fn continue_with(&mut self, name: Option<&Name>, expected: Ty, span: Span) -> Term {
        match self.loop_target("continue", name, span) {
            Some(Target { kind: TargetKind::Loop | TargetKind::EndingLoop, exit: Exit::Break(label), .. }) => {
                let unit = self.unit(span);
                return self.jump(Exit::Continue(label), unit, JumpForm::Keyword, expected, span);
            }
            Some(_) => {
                self.error(Code::MisplacedExit, span, "a block has no next round", "write `break`, or name a loop")
            }
            None => {}
        }
        self.broken(Vec::new(), expected, span)
    }

    /// What has the label, or else the innermost loop. Reports it if there is none.
    fn loop_target(&mut self, keyword: &str, name: Option<&Name>, span: Span) -> Option<Target<'a>> {
        let is_meant = |target: &&Target| match name {
            Some(name) => target.name.is_some_and(|own| own.text == name.text),
            None => matches!(target.kind, TargetKind::Loop | TargetKind::EndingLoop),
        };
        let mut meant = self.context.targets.iter().rev().filter(is_meant).peekable();
        let innermost = meant.peek().copied();
        let hygiene = |name: Option<&Name>| name.map(|name| self.hygiene(name));
        let same_macro = meant.find(|target| name.is_some() && hygiene(target.name) == hygiene(name));
        let found = same_macro.or(innermost).copied();
        if found.is_none() {
            let (message, repair) = match name {
                Some(Name { text, .. }) => (
                    format!("nothing around this `{keyword}` has the label `{text}`"),
                    format!("write `{text}:` before the loop"),
                ),
                None => (
                    format!("this `{keyword}` is in no loop"),
                    "to leave a function or a closure, write `return`".to_owned(),
                ),
            };
            self.error(Code::MisplacedExit, span, message, format!("{repair}; no jump leaves a closure or a guard"));
        }
        found
    }
}
