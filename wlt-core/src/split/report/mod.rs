//! What the splits say to someone who has not read the paper.
//!
//! A variable has at most one `Fault`, which `counting`, `hiding` or `changing` puts into words.
//! `values` has the messages that are about no variable, and `advice` the repairs that they share.

mod advice;
mod changing;
mod counting;
mod hiding;
mod values;

use super::escape::Capture;
use super::future::{Exit, Fork, Later, Mention};
use super::{Pass, State};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{VarId, Variable};
use crate::term::Operator;
use crate::token::{self, Span};
use crate::types::Type;

pub use advice::{Taker, takers};

pub enum Fault {
    UsedAfterConsumed {
        consumed: Span,
        later: Later,
        taken_apart: bool,
    },
    /// `assigned` is where it got the value, if not at its binder.
    NeverConsumed {
        read: Option<Mention>,
        assigned: Option<Span>,
    },
    OneBranch {
        consumed: Mention,
        lacking: Span,
        fork: Fork,
    },
    AliveAtExit(Exit),
    ConsumedInLoop {
        at: Span,
        next: Mention,
    },
    TwoOperands {
        operator: Operator,
        first: Span,
        second: Span,
        /// The operand to name first.
        read: Option<Span>,
    },
    InUnrestrictedClosure {
        at: Span,
        closure: Span,
        needs_value: bool,
    },

    HiddenAsValue {
        at: Span,
        later: Later,
    },
    /// A `hi` parameter or a hidden part, used as a value.
    AlwaysHidden(Span),
    MarkedHidden(Span),
    MarkedLinear(Span),
    MarkedTooEarly {
        at: Span,
        next: Span,
    },
    UnrestrictedMarkedHidden(Span),
    HiddenFunction(Span),
    Escapes {
        capture: Capture,
        through: Type,
        in_call: bool,
    },
    Leaks {
        capture: Capture,
        by: Span,
    },
    LentAndPassed {
        lent: Mention,
        passed: Span,
    },
    OwnerGone {
        consumed: Span,
        part: Mention,
    },
    OwnerInClosure {
        consumed: Span,
        part: Mention,
    },

    Overwritten(Span),
    ChangesHidden(Span),
    ChangedUnderPart {
        at: Span,
        part: Mention,
    },
    ChangedWhileLent {
        lent: Mention,
        changed: Span,
    },
    Overlap {
        changed: Span,
        other: Span,
    },
    ConsumesMut(Span),
    InGuard {
        at: Span,
        changes: bool,
    },
}

impl Pass<'_> {
    pub(super) fn fault(&mut self, var: VarId, fault: Fault) {
        // What a guard may not do stays the mistake, whatever it leads to earlier in the text.
        if self.variables[var.0].fault.as_ref().is_none_or(|fault| fault.code != Code::InGuard) {
            self.variables[var.0].fault = Some(self.explain(var, fault));
        }
    }

    /// One for each variable. Only now is it known whether being `un` would suit all its mentions.
    pub(super) fn faults(self) -> Vec<Diagnostic> {
        let fault = |(state, variable): (State, &Variable)| {
            let mut fault = state.fault.or(state.spare_fault).filter(|_| !state.excused)?;
            let is_about_counting = (Code::NeverConsumed..=Code::TwoOperands).contains(&fault.code)
                || matches!(fault.code, Code::AliveAtExit | Code::ConsumedInLoop);
            if !is_about_counting || variable.is_temporary {
                return Some(fault);
            }
            if let Some(scalar) = variable.ty.scalar().filter(|_| !state.is_value) {
                fault.help += &format!("; or declare it `un {scalar}`, which is free to use or leave");
            } else if variable.ty.is_function() {
                fault.help += "; or make it an `un fn`, which may be called any number of times";
            }
            Some(fault)
        };
        self.variables.into_iter().zip(&self.program.variables).filter_map(fault).collect()
    }

    pub(super) fn explain(&self, var: VarId, fault: Fault) -> Diagnostic {
        let mut diagnostic = match fault {
            Fault::UsedAfterConsumed { consumed, later, taken_apart } => {
                self.used_after_consumed(var, consumed, later, taken_apart)
            }
            Fault::NeverConsumed { read, assigned } => self.never_consumed(var, read, assigned),
            Fault::OneBranch { consumed, lacking, fork } => self.one_branch(var, consumed, lacking, fork),
            Fault::AliveAtExit(exit) => self.alive_at_exit(var, exit),
            Fault::ConsumedInLoop { at, next } => self.consumed_in_loop(var, at, next),
            Fault::TwoOperands { operator, first, second, read } => {
                self.two_operands(var, operator, first, second, read)
            }
            Fault::InUnrestrictedClosure { at, closure, needs_value } => {
                self.in_unrestricted_closure(var, at, closure, needs_value)
            }
            Fault::HiddenAsValue { at, later } => self.hidden_as_value(var, at, later),
            Fault::AlwaysHidden(at) => self.always_hidden(var, at),
            Fault::MarkedHidden(at) => self.marked_hidden(var, at),
            Fault::MarkedLinear(at) => self.marked_linear(var, at),
            Fault::MarkedTooEarly { at, next } => self.marked_too_early(var, at, next),
            Fault::UnrestrictedMarkedHidden(at) => self.unrestricted_marked_hidden(var, at),
            Fault::HiddenFunction(at) => self.hidden_function(var, at),
            Fault::Escapes { capture, through, in_call } => self.escapes(capture, &through, in_call),
            Fault::Leaks { capture, by } => self.leaks(capture, by),
            Fault::LentAndPassed { lent, passed } => self.lent_and_passed(var, lent, passed),
            Fault::OwnerGone { consumed, part } => self.owner_gone(var, consumed, part),
            Fault::OwnerInClosure { consumed, part } => self.owner_in_closure(var, consumed, part),
            Fault::Overwritten(at) => self.overwritten(var, at),
            Fault::ChangesHidden(at) => self.changes_hidden(var, at),
            Fault::ChangedUnderPart { at, part } => self.changed_under_part(var, at, part),
            Fault::ChangedWhileLent { lent, changed } => self.changed_while_lent(var, lent, changed),
            Fault::Overlap { changed, other } => self.overlap(var, changed, other),
            Fault::ConsumesMut(at) => self.consumes_mut(var, at),
            Fault::InGuard { at, changes } => self.in_guard(var, at, changes),
        };
        diagnostic.note.take_if(|(span, _)| *span == diagnostic.span);
        diagnostic
    }

    fn quote(&self, span: Span) -> Option<String> {
        token::quote(&self.program.tokens, span)
    }

    /// What the user wrote for the variable, which for a temporary is an expression.
    fn name(&self, var: VarId) -> String {
        let variable = &self.program[var];
        if variable.is_temporary {
            self.quote(variable.name.span).unwrap_or("...".to_owned())
        } else {
            variable.name.text.clone()
        }
    }

    fn show(&self, ty: &Type) -> String {
        self.program.show(ty, &self.generics)
    }

    /// Adds the note that says where the variable comes from.
    fn with_binder(&self, var: VarId, diagnostic: Diagnostic) -> Diagnostic {
        let variable = &self.program[var];
        let verb = if variable.is_temporary { "made" } else { "bound" };
        diagnostic.with_note(variable.name.span, format!("`{}` is {verb} here", self.name(var)))
    }

    fn with_consumer(&self, var: VarId, at: Span, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.with_note(at, format!("`{}` is consumed here", self.name(var)))
    }
}
