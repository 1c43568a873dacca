//! A variable that is consumed too often, or not often enough.

use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{Notation, Op};
use crate::program::VarId;
use crate::split::Pass;
use crate::split::future::{Exit, ExitKind, Fork, Later, Mention, Role};
use crate::term::{IfForm, MatchForm, Operator};
use crate::token::Span;

impl Pass<'_> {
    pub(super) fn used_after_consumed(&self, var: VarId, at: Span, later: Later, taken_apart: bool) -> Diagnostic {
        let x = self.name(var);
        let help = if taken_apart {
            format!("write `hi {x}` where it is taken apart, to only read it there; or use its parts in its place")
        } else {
            self.how_to_keep(&x, &self.program[var].ty, later)
        };
        let message = format!("`{x}` is used after it was consumed");
        self.with_consumer(var, at, Diagnostic::new(Code::UsedAfterConsumed, later.next.span, message, help))
    }

    pub(super) fn never_consumed(&self, var: VarId, read: Option<Mention>, assigned: Option<Span>) -> Diagnostic {
        let variable = &self.program[var];
        let x = self.name(var);
        let value = if assigned.is_some() { format!("the new value of `{x}`") } else { format!("`{x}`") };
        let (message, when, note) = match (read, variable.shadowed_at) {
            (Some(read), _) => (
                format!("{value} is read, but never consumed"),
                "after the last read, ",
                Some((read.span, format!("this last use only reads `{x}`"))),
            ),
            (None, Some(at)) => (
                format!("{value} is shadowed before it is consumed"),
                "before the name is bound again, ",
                Some((at, format!("this `{x}` takes its name"))),
            ),
            (None, None) => (format!("{value} is never consumed"), "", None),
        };
        let repair = if variable.is_temporary {
            format!("name it `x` with `let`, and {when}{}", self.how_to_finish("x", &variable.ty))
        } else {
            format!("{when}{}", self.how_to_finish(&x, &variable.ty))
        };
        let help = format!("a linear value is consumed exactly once: {repair}");
        Diagnostic {
            note,
            ..Diagnostic::new(Code::NeverConsumed, assigned.unwrap_or(variable.name.span), message, help)
        }
    }

    pub(super) fn one_branch(&self, var: VarId, consumed: Mention, lacking: Span, fork: Fork) -> Diagnostic {
        let x = self.name(var);
        let (what, place) = match fork {
            Fork::If(IfForm::And) => return self.on_the_right(var, consumed, lacking, "&&"),
            Fork::If(IfForm::Or) => return self.on_the_right(var, consumed, lacking, "||"),
            Fork::Match(MatchForm::Method) => return self.in_one_case(var, consumed, lacking),
            Fork::If(IfForm::NoElse) => ("only when this `if` is true", "in an `else` branch"),
            Fork::If(IfForm::Assert) => ("only when this assertion fails", "after the assertion"),
            Fork::If(IfForm::While) | Fork::Match(MatchForm::WhileLet) | Fork::For => {
                ("on a path out of this loop, but not when the loop ends", "after the loop")
            }
            Fork::Match(MatchForm::IfLet) => ("in one branch of this `if let`, but not in the other", "in that branch"),
            Fork::Match(MatchForm::LetElse) => ("in the `else`, but not when the pattern fits", "after the `let`"),
            Fork::Match(_) => ("in another arm, but not in this one", "in this arm"),
            Fork::If(_) => ("in the other branch, but not in this one", "in this branch"),
        };
        let message = format!("`{x}` is consumed {what}");
        let help = format!("every path must consume it: {place}, {}", self.how_to_finish(&x, &self.program[var].ty));
        self.with_consumer(var, consumed.span, Diagnostic::new(Code::ConsumedInOneBranch, lacking, message, help))
    }

    /// For the function that is given to `map` or its kin.
    fn in_one_case(&self, var: VarId, consumed: Mention, lacking: Span) -> Diagnostic {
        let x = self.name(var);
        let message = format!("`{x}` is consumed in an argument that this method does not always call");
        let finish = self.how_to_finish(&x, &self.program[var].ty);
        let help = format!("every path must consume it: write a `match`, and in the other arm, {finish}");
        let note = format!("in the other case, `{x}` is left over");
        Diagnostic::new(Code::ConsumedInOneBranch, consumed.span, message, help).with_note(lacking, note)
    }

    /// `&` is no repair: its operands could share a variable, and the left one may guard the right.
    fn on_the_right(&self, var: VarId, consumed: Mention, lacking: Span, symbol: &str) -> Diagnostic {
        let x = self.name(var);
        let message = format!("`{x}` is consumed on the right of `{symbol}`, which does not always run");
        let help = match consumed.role {
            Role::Operand => {
                format!("name the whole condition, which then only reads `{x}`: `let test = ...; drop({x});`")
            }
            _ => format!("write an `if` that consumes `{x}` in both branches"),
        };
        let note = format!("when `{symbol}` skips its right side, `{x}` is left over");
        Diagnostic::new(Code::ConsumedOnTheRight, consumed.span, message, help).with_note(lacking, note)
    }

    pub(super) fn alive_at_exit(&self, var: VarId, exit: Exit) -> Diagnostic {
        let variable = &self.program[var];
        let x = self.name(var);
        let message = format!("`{x}` is still alive at {}, and would be lost", exit.kind.describe());
        let help = match (variable.is_temporary, exit.kind) {
            (true, _) => self.exit_first(exit),
            // The loop's other ways out consume it, and go on where this one does.
            (false, ExitKind::EndOfLoop) if self.variables[var.0].depth > exit.kept => {
                format!("make it inside the body of the loop, and {}", self.how_to_consume(&x, &variable.ty))
            }
            (false, _) => self.before_exit(exit, &self.how_to_consume(&x, &variable.ty)),
        };
        self.with_binder(var, Diagnostic::new(Code::AliveAtExit, exit.span, message, help))
    }

    /// For a temporary that waits while a later operand takes `exit`.
    pub(super) fn exit_first(&self, exit: Exit) -> String {
        format!("evaluate the operand with {} first, in a `let` of its own", exit.kind.describe())
    }

    pub(super) fn consumed_in_loop(&self, var: VarId, at: Span, next: Mention) -> Diagnostic {
        let x = self.name(var);
        let ty = &self.program[var].ty;
        let message = format!("`{x}` is consumed inside a loop, but the next round needs it again");
        let help = if self.is_cheap(ty) {
            format!("use a copy, `id({x})`, and consume `{x}` after the loop")
        } else if ty.is_function() {
            format!("a `li` function is called once: call `{x}` outside the loop")
        } else {
            format!(
                "only read it here, through `hi` or `mut`, and consume it after the loop; \
                 or assign `{x}` a new value, or leave the loop, before the round ends"
            )
        };
        let diagnostic = Diagnostic::new(Code::ConsumedInLoop, at, message, help);
        if next.span == at {
            self.with_binder(var, diagnostic)
        } else {
            diagnostic.with_note(next.span, format!("the next round uses `{x}` here"))
        }
    }

    pub(super) fn two_operands(
        &self,
        var: VarId,
        operator: Operator,
        first: Span,
        second: Span,
        read: Option<Span>,
    ) -> Diagnostic {
        let x = self.name(var);
        let name = match operator {
            Operator::Extern(id) => format!("`{}`", self.program[id].name.text),
            Operator::Builtin(op) if op.definition().notation != Notation::Special => {
                format!("`{}`", op.definition().name)
            }
            Operator::Builtin(Op::Index) => "`[]`".to_owned(),
            Operator::Builtin(Op::Update) => "an update".to_owned(),
            Operator::Builtin(_) => "`array!`".to_owned(),
        };
        let help = match read.and_then(|read| self.quote(read)) {
            Some(read) => format!("name the read first: `let value = {read};`, and use `value` in its place"),
            None if read.is_none() && self.program[var].ty.scalar().is_some() => {
                format!("name the read first: `let copy = id({x});`, and use `copy` in one operand")
            }
            _ => format!("name the read first: move the operand that only reads `{x}` into a `let` before this"),
        };
        let message = format!("`{x}` is used by two operands of {name}, but at its last use only one can have it");
        let note = format!("the other operand uses `{x}` here");
        Diagnostic::new(Code::TwoOperands, second, message, help).with_note(first, note)
    }

    pub(super) fn in_unrestricted_closure(&self, var: VarId, at: Span, closure: Span, needs_value: bool) -> Diagnostic {
        let x = self.name(var);
        let ty = &self.program[var].ty;
        let message = format!("an `un` closure can be called any number of times, so it cannot consume `{x}`");
        let help = if ty.scalar().is_some() {
            format!("make it `un` before the closure: `let {x} = un id({x});`")
        } else if needs_value {
            format!("pass `{x}` to the closure as an argument, or let the closure be `li` and call it once")
        } else {
            format!(
                "let the closure only read `{x}`, by consuming `{x}` once the closure is gone; \
                 for a closure that must outlive it, give `{x}` an `un` type"
            )
        };
        Diagnostic::new(Code::LinearInUnrestricted, at, message, help).with_note(closure, "this closure is `un`")
    }
}
