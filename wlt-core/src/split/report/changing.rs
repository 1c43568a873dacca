//! A variable that is assigned or lent where it may not be.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Origin, VarId};
use crate::split::Pass;
use crate::split::future::Mention;
use crate::token::Span;

impl Pass<'_> {
    pub(super) fn overwritten(&self, var: VarId, at: Span) -> Diagnostic {
        let x = self.name(var);
        let message = format!("`{x}` is assigned while its old value is still alive, which would be lost");
        let help = format!("before the assignment, {}", self.how_to_consume(&x, &self.program[var].ty));
        self.with_binder(var, Diagnostic::new(Code::Overwritten, at, message, help))
    }

    pub(super) fn changes_hidden(&self, var: VarId, at: Span) -> Diagnostic {
        let variable = &self.program[var];
        let x = self.name(var);
        let message = format!("`{x}` is hidden: it can be read, but not changed");
        let help = match variable.origin {
            _ if !variable.ty.is_linear() => format!("change a variable of its own: `let mut {x} = {x};`"),
            _ if self.is_cheap(&variable.ty) => format!("change a copy: `let mut {x} = id({x});`"),
            Origin::PartOf(owner) => format!("change it through `{}`, as a field or an element", self.name(owner)),
            _ => "write the parameter's type with `mut` for `hi`".to_owned(),
        };
        self.with_binder(var, Diagnostic::new(Code::HiddenAsValue, at, message, help))
    }

    pub(super) fn changed_under_part(&self, var: VarId, at: Span, part: Mention) -> Diagnostic {
        let x = self.name(var);
        let y = self.name(part.through);
        if part.through == var || self.program[part.through].is_temporary && x == y {
            let message = format!("`{x}` is changed while a `for` runs over it");
            let help =
                format!("change `{x}` after the loop; for an array, run over its indices: `for i in 0..len(...)`");
            let note = "each round reads from here";
            return Diagnostic::new(Code::ChangedWhileRead, at, message, help).with_note(part.span, note);
        }
        let message = format!("`{x}` is changed while `{y}`, a hidden part of it, is still to be read");
        let help = format!("read `{y}` first, in a `let`, and change `{x}` after it");
        Diagnostic::new(Code::ChangedWhileRead, at, message, help).with_note(part.span, format!("`{y}` is read here"))
    }

    pub(super) fn changed_while_lent(&self, var: VarId, lent: Mention, changed: Span) -> Diagnostic {
        let x = self.name(var);
        let y = self.name(lent.through);
        let message = format!("`{x}` is changed while an earlier operand still has it on loan");
        let help = if self.is_cheap(&self.program[lent.through].ty) {
            format!("name the earlier operand first, as a copy: `let old = id({y});`")
        } else {
            format!("evaluate the operand that changes `{x}` first, in a `let` of its own")
        };
        Diagnostic::new(Code::ChangedWhileRead, changed, message, help)
            .with_note(lent.span, format!("`{y}` is lent here"))
    }

    pub(super) fn overlap(&self, var: VarId, changed: Span, other: Span) -> Diagnostic {
        let x = self.name(var);
        let message = format!("two arguments overlap in `{x}`, and one of them is lent `mut`");
        let help = format!(
            "read what is needed in a `let` before the call, or lend `{x}` once, with indices for the parts to work on"
        );
        Diagnostic::new(Code::OverlappingLoans, other, message, help).with_note(changed, "this is lent `mut`")
    }

    pub(super) fn consumes_mut(&self, var: VarId, at: Span) -> Diagnostic {
        let x = self.name(var);
        let message = format!("`{x}` is a `mut` parameter, which goes back to the caller, so it cannot be consumed");
        let help = if self.is_cheap(&self.program[var].ty) {
            format!("use a copy: `id({x})`")
        } else {
            format!("take its value with `replace({x}, new)`, or remove `mut` from the parameter's type")
        };
        self.with_binder(var, Diagnostic::new(Code::ConsumesMut, at, message, help))
    }

    pub(super) fn in_guard(&self, var: VarId, at: Span, changes: bool) -> Diagnostic {
        let x = self.name(var);
        let verb = if changes { "change" } else { "consume" };
        let message = format!("a guard only reads, since its arm may not be taken, so it cannot {verb} `{x}`");
        let help = if !changes && self.is_cheap(&self.program[var].ty) {
            format!("use a copy: `id({x})`")
        } else {
            "make the test an `if` inside the arm".to_owned()
        };
        self.with_binder(var, Diagnostic::new(Code::InGuard, at, message, help))
    }
}
