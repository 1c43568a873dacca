//! A hidden variable that is used as a value, or read for too long.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Origin, VarId};
use crate::split::Pass;
use crate::split::escape::Capture;
use crate::split::future::{Later, Mention, Role};
use crate::token::Span;
use crate::types::{Pretype, Type};

impl Pass<'_> {
    pub(super) fn hidden_as_value(&self, var: VarId, at: Span, later: Later) -> Diagnostic {
        let x = self.name(var);
        let message = format!(
            "`{x}` is needed later, so it is hidden here: an operator can read it, but it cannot be stored or tested"
        );
        let help = self.how_to_keep(&x, &self.program[var].ty, later);
        let note = format!("`{x}` is needed again here");
        Diagnostic::new(Code::HiddenAsValue, at, message, help).with_note(later.next.span, note)
    }

    pub(super) fn always_hidden(&self, var: VarId, at: Span) -> Diagnostic {
        let x = self.name(var);
        let ty = &self.program[var].ty;
        let (what, owned) = match self.program[var].origin {
            Origin::PartOf(owner) if self.program[owner].origin == Origin::Mut => {
                (format!("a part of `{}`", self.name(owner)), "take its value out with `replace`")
            }
            // What `?` or a standard method finds in a variable has that variable's name.
            Origin::PartOf(owner) if self.name(owner) == x && self.program[var].is_temporary => {
                ("used later".to_owned(), "make this its last use")
            }
            Origin::PartOf(owner) => {
                (format!("a part of `{}`", self.name(owner)), "take the whole apart at its last use, without `hi`")
            }
            _ => ("lent by the caller".to_owned(), "remove `hi` from the parameter"),
        };
        let message = format!("`{x}` is hidden, being {what}: it can be read, but not returned, stored or consumed");
        let help = match &*ty.pre {
            _ if self.is_cheap(ty) => format!("use a copy: `id({x})`"),
            Pretype::Array(_) if self.may_copy(ty) && !self.program[var].is_temporary => {
                format!("read it where it is, as in `{x}[i]`, or use a copy: `id({x})`")
            }
            _ if self.may_copy(ty) => format!("read it where it is, or use a copy: `id({x})`"),
            Pretype::Param(_) => format!("bound its type, `<{}: un>`, or {owned}", self.show(ty)),
            _ => format!("pass it only to `hi` parameters, or {owned}"),
        };
        self.with_binder(var, Diagnostic::new(Code::HiddenAsValue, at, message, help))
    }

    pub(super) fn marked_hidden(&self, var: VarId, at: Span) -> Diagnostic {
        let x = self.name(var);
        // Nobody can write a mark on a temporary: it is that of `filter`.
        if self.program[var].is_temporary {
            let message = format!("what `{x}` holds is only read here, so it cannot be given away");
            let help = "give the function a `hi` parameter";
            return Diagnostic::new(Code::HiddenAsValue, at, message, help);
        }
        let help = if self.may_copy(&self.program[var].ty) {
            format!("remove `hi`, or use a copy: `id({x})`")
        } else {
            "remove `hi`".to_owned()
        };
        let message = format!("`hi {x}` can be read, but is not a value");
        self.with_binder(var, Diagnostic::new(Code::HiddenAsValue, at, message, help))
    }

    pub(super) fn marked_linear(&self, var: VarId, at: Span) -> Diagnostic {
        let message = format!("`{}` is marked `li`, but here it is only read", self.name(var));
        self.with_binder(var, Diagnostic::new(Code::MarkDoesNotHold, at, message, "remove the mark"))
    }

    pub(super) fn marked_too_early(&self, var: VarId, at: Span, next: Span) -> Diagnostic {
        let x = self.name(var);
        let message = format!("`{x}` is marked `li`, which consumes it, but it is needed later");
        let help = "remove the mark, so that the operator only reads it";
        Diagnostic::new(Code::MarkDoesNotHold, at, message, help).with_note(next, format!("`{x}` is needed again here"))
    }

    pub(super) fn unrestricted_marked_hidden(&self, var: VarId, at: Span) -> Diagnostic {
        let message = format!("`{}` is `{}`, but is marked `hi`", self.name(var), self.show(&self.program[var].ty));
        let help = "remove the mark: an `un` value can be read freely";
        self.with_binder(var, Diagnostic::new(Code::MarkDoesNotHold, at, message, help))
    }

    pub(super) fn hidden_function(&self, var: VarId, at: Span) -> Diagnostic {
        let message = format!("`{}` is a linear function, which cannot be hidden", self.name(var));
        self.with_binder(var, Diagnostic::new(Code::HiddenAsValue, at, message, "remove `hi`"))
    }

    pub(super) fn escapes(&self, capture: Capture, through: &Type, in_call: bool) -> Diagnostic {
        let Capture { owner, read, until, .. } = capture;
        let x = self.name(owner);
        let y = self.name(read.through);
        let carried = if through.is_function() {
            String::new()
        } else {
            format!("carried out in the type `{}` and ", self.show(through))
        };
        let verb = if until.is_some_and(|until| until.role == Role::Change) { "changed" } else { "consumed" };
        let end = match (until, self.program[owner].origin) {
            (Some(_), _) => format!("`{x}` is {verb}"),
            (None, Origin::Owned) => format!("the scope of `{x}` has ended"),
            (None, _) => "the function has returned".to_owned(),
        };
        let message = format!("this closure reads `{y}` without owning it, but could be {carried}called after {end}");
        let ty = &self.program[read.through].ty;
        let help = match until {
            _ if ty.scalar().is_some() => format!(
                "let the closure have a copy: `let copy: un {} = id({y});` before it, and `copy` inside",
                self.program.show_pretype(&ty.pre, &self.generics)
            ),
            Some(_) if in_call => {
                format!("read what the closure needs in a `let` before the call, or consume `{x}` only after the call")
            }
            Some(_) => "make and call the closure inside one block, whose result holds no function; \
                 or read what it needs in a `let` before it"
                .to_owned(),
            None => "read what the closure needs before it, or take the parameter without `hi`".to_owned(),
        };
        let diagnostic = Diagnostic::new(Code::HiddenEscapes, read.span, message, help);
        match until {
            Some(until) => diagnostic.with_note(until.span, format!("`{x}` is {verb} here")),
            None => self.with_binder(owner, diagnostic),
        }
    }

    pub(super) fn leaks(&self, capture: Capture, by: Span) -> Diagnostic {
        let y = self.name(capture.read.through);
        let message = format!("this closure reads `{y}` without owning it, but could be kept until `{y}` is gone");
        let help = format!("read what the closure needs from `{y}` in a `let` before it, and let it capture that");
        Diagnostic::new(Code::HiddenEscapes, capture.read.span, message, help).with_note(by, "it could get out here")
    }

    pub(super) fn lent_and_passed(&self, var: VarId, lent: Mention, passed: Span) -> Diagnostic {
        let x = self.name(var);
        let ty = &self.program[var].ty;
        let mode = if lent.role == Role::Change { "mut" } else { "hi" };
        let message = format!("`{x}` is lent to this call as a `{mode}` argument, and also consumed in it");
        let help = if self.is_cheap(ty) {
            format!("pass a copy, `id({x})`, for the other use, and consume `{x}` after the call")
        } else {
            format!("a `{mode}` argument must outlive the call: consume `{x}` after it")
        };
        self.with_consumer(var, passed, Diagnostic::new(Code::HiddenArgument, lent.span, message, help))
    }

    pub(super) fn owner_gone(&self, var: VarId, consumed: Span, part: Mention) -> Diagnostic {
        let x = self.name(var);
        let y = self.name(part.through);
        let message = format!("`{y}` is a part of `{x}`, and is read after `{x}` was consumed");
        let help = format!("read `{y}` first, and consume `{x}` after it");
        self.with_consumer(var, consumed, Diagnostic::new(Code::OwnerGone, part.span, message, help))
    }

    pub(super) fn owner_in_closure(&self, var: VarId, consumed: Span, part: Mention) -> Diagnostic {
        let x = self.name(var);
        let y = self.name(part.through);
        let message = format!("this closure takes `{x}` along, so it cannot also capture `{y}`, a part of it");
        let help = format!("take `hi {x}` apart inside the closure");
        self.with_consumer(var, consumed, Diagnostic::new(Code::OwnerGone, part.span, message, help))
    }
}
