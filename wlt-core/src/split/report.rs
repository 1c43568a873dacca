//! What the splits say to someone who has not read the paper.

use super::{Mention, Pass, State};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{Notation, Op};
use crate::program::{DataId, Origin, VarId, Variable};
use crate::term::{IfForm, Ignored, Operator, Pattern, Term};
use crate::token::{self, Span};
use crate::types::{Pretype, Type};

pub enum Fault {
    UsedAfterConsumed {
        consumed: Span,
        next: Span,
        taken_apart: bool,
    },
    NeverConsumed {
        read: Option<Mention>,
    },
    /// `written` is `None` for a `match`.
    OneBranch {
        consumed: Span,
        lacking: Span,
        written: Option<IfForm>,
    },
    TwoOperands {
        operator: Operator,
        first: Span,
        second: Span,
        /// The operand to name first.
        read: Option<Span>,
    },
    HiddenAsValue {
        at: Span,
        next: Span,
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
    /// `consumed` is `None` for a `hi` parameter.
    Escapes {
        captured: Mention,
        consumed: Option<Span>,
        through: Type,
        in_call: bool,
    },
    InUnrestrictedClosure {
        at: Span,
        closure: Span,
    },
    LentAndPassed {
        lent: Span,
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
}

fn is_copyable(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::Scalar(_) | Pretype::Array(_))
}

impl Pass<'_> {
    pub(super) fn fault(&mut self, var: VarId, fault: Fault) {
        let diagnostic = self.explain(var, fault);
        self.variables[var.0].fault = Some(diagnostic);
    }

    /// One for each variable. Only now is it known whether being `un` would suit all its mentions.
    pub(super) fn faults(self) -> Vec<Diagnostic> {
        let fault = |(state, variable): (State, &Variable)| {
            let mut fault = state.fault.filter(|_| !state.excused)?;
            let is_about_counting = (Code::NeverConsumed..=Code::TwoOperands).contains(&fault.code);
            if let Some(scalar) = variable.ty.scalar().filter(|_| is_about_counting && !state.is_value) {
                fault.help += &format!("; or declare it `un {scalar}`, which is free to use or leave");
            } else if is_about_counting && variable.ty.is_function() {
                fault.help += "; or make it an `un fn`, which may be called any number of times";
            }
            Some(fault)
        };
        self.variables.into_iter().zip(&self.program.variables).filter_map(fault).collect()
    }

    fn quote(&self, span: Span) -> Option<String> {
        token::quote(&self.program.tokens, span)
    }

    fn name(&self, var: VarId) -> &str {
        &self.program[var].name.text
    }

    fn show(&self, ty: &Type) -> String {
        self.program.show(ty, &self.generics)
    }

    /// How to be done with the value called `x`.
    fn finish(&self, x: &str, ty: &Type) -> String {
        let takes = |op: &&crate::program::ExternOp| {
            op.inputs.iter().any(|(_, input)| !input.hidden && input.ty == *ty)
                && !self.program.holds(&op.output, |held| held == ty)
        };
        let finishers: Vec<_> =
            self.program.extern_ops.iter().filter(takes).map(|op| format!("`{}`", op.name.text)).collect();
        match &*ty.pre {
            Pretype::Function(..) => format!("call `{x}`, or return it"),
            Pretype::Extern(_) if !finishers.is_empty() => {
                format!("pass `{x}` to {}, or return it", finishers.join(" or "))
            }
            Pretype::Extern(_) => format!("pass `{x}` to an operator that takes it, or return it"),
            Pretype::Param(_) => format!("return `{x}` or pass it on, or bound its type: `<{}: un>`", self.show(ty)),
            _ if self.program.may_hold_function(ty) || self.program.may_hold_resource(ty) => {
                format!("return `{x}`, or take it apart and consume each part")
            }
            Pretype::Data(DataId::RESULT, _) => {
                format!("`match` on `{x}` to handle its `Err`, or ignore it with `drop({x});`")
            }
            _ => format!("free it with `drop({x});`"),
        }
    }

    /// How to use `x` here and still have it afterwards.
    fn keep(&self, x: &str, ty: &Type) -> String {
        match &*ty.pre {
            _ if is_copyable(ty) => format!("write `id({x})`, a copy, for every use but the last"),
            Pretype::Function(..) => format!(
                "a function that is used more than once must be `un`: give `{x}` an `un fn` type, or mark its closure `un`"
            ),
            Pretype::Param(_) => format!("use `{x}` once, or bound its type: `<{}: un>`", self.show(ty)),
            Pretype::Extern(_) => format!(
                "read `{x}` before it is consumed, in a `let` if need be; an operator that only reads it declares its input `hi`"
            ),
            _ => format!(
                "to read `{x}` first, write `match hi {x}` or pass it to a `hi` parameter; to share it, give it an `un` type"
            ),
        }
    }

    fn explain(&self, var: VarId, fault: Fault) -> Diagnostic {
        let variable = &self.program[var];
        let (x, ty, bound) = (self.name(var), &variable.ty, variable.name.span);
        let consumed_here = format!("`{x}` is consumed here");
        let bound_here = format!("`{x}` is bound here");
        let (code, span, message, help, note) = match fault {
            Fault::UsedAfterConsumed { consumed, next, taken_apart } => {
                let help = match taken_apart {
                    true => format!(
                        "write `hi {x}` where it is taken apart, to only read it there; or use its parts in its place"
                    ),
                    false => self.keep(x, ty),
                };
                (
                    Code::UsedAfterConsumed,
                    next,
                    format!("`{x}` is used after it was consumed"),
                    help,
                    (consumed, consumed_here),
                )
            }
            Fault::NeverConsumed { read } => return self.never_consumed(var, read),
            Fault::OneBranch { consumed, lacking, written: Some(form @ (IfForm::And | IfForm::Or)) } => {
                let (symbol, strict) = if form == IfForm::And { ("&&", "&") } else { ("||", "|") };
                let message = format!("`{x}` is consumed on the right of `{symbol}`, which does not always run");
                let help = format!(
                    "write `(left) {strict} (right)`, which always runs both sides, or an `if` that consumes `{x}` in both branches"
                );
                (
                    Code::ConsumedOnTheRight,
                    consumed,
                    message,
                    help,
                    (lacking, format!("when `{symbol}` skips its right side, `{x}` is left over")),
                )
            }
            Fault::OneBranch { consumed, lacking, written } => {
                let (message, place) = match written {
                    None => (format!("`{x}` is consumed in another arm, but not in this one"), "in this arm"),
                    Some(IfForm::NoElse) => {
                        (format!("`{x}` is consumed only when this `if` is true"), "in an `else` branch")
                    }
                    Some(_) => {
                        (format!("`{x}` is consumed in the other branch, but not in this one"), "in this branch")
                    }
                };
                let help = format!("every path must consume it: {place}, {}", self.finish(x, ty));
                (Code::ConsumedInOneBranch, lacking, message, help, (consumed, consumed_here))
            }
            Fault::TwoOperands { operator, first, second, read } => {
                let (name, help) = self.two_operands(x, ty, operator, read);
                let message =
                    format!("`{x}` is used by two operands of {name}, but at its last use only one can have it");
                (Code::TwoOperands, second, message, help, (first, format!("the other operand uses `{x}` here")))
            }
            Fault::HiddenAsValue { at, next } => {
                let message = format!(
                    "`{x}` is needed later, so it is hidden here: an operator can read it, but it cannot be stored or tested"
                );
                (Code::HiddenAsValue, at, message, self.keep(x, ty), (next, format!("`{x}` is needed again here")))
            }
            Fault::AlwaysHidden(at) => {
                let (what, owned) = match variable.origin {
                    Origin::PartOf(owner) => {
                        (format!("a part of `{}`", self.name(owner)), "take the whole apart without `hi`")
                    }
                    _ => ("lent by the caller".to_owned(), "remove `hi` from the parameter"),
                };
                let message =
                    format!("`{x}` is hidden, being {what}: it can be read, but not returned, stored or consumed");
                let help = match &*ty.pre {
                    Pretype::Array(_) => format!("read it where it is, as in `{x}[i]`, or use a copy: `id({x})`"),
                    Pretype::Scalar(_) => format!("use a copy: `id({x})`"),
                    Pretype::Param(_) => format!("bound its type, `<{}: un>`, or {owned}", self.show(ty)),
                    _ => format!("pass it only to `hi` parameters, or {owned}"),
                };
                (Code::HiddenAsValue, at, message, help, (bound, bound_here))
            }
            Fault::MarkedHidden(at) => {
                let help = if is_copyable(ty) {
                    format!("remove `hi`, or use a copy: `id({x})`")
                } else {
                    "remove `hi`".to_owned()
                };
                (
                    Code::HiddenAsValue,
                    at,
                    format!("`hi {x}` can be read, but is not a value"),
                    help,
                    (bound, bound_here),
                )
            }
            Fault::MarkedLinear(at) => {
                let message = format!("`{x}` is marked `li`, but here it is only read");
                (Code::MarkDoesNotHold, at, message, "remove the mark".to_owned(), (bound, bound_here))
            }
            Fault::MarkedTooEarly { at, next } => {
                let message = format!("`{x}` is marked `li`, which consumes it, but it is needed later");
                let help = "remove the mark, so that the operator only reads it".to_owned();
                (Code::MarkDoesNotHold, at, message, help, (next, format!("`{x}` is needed again here")))
            }
            Fault::UnrestrictedMarkedHidden(at) => {
                let message = format!("`{x}` is `{}`, but is marked `hi`", self.show(ty));
                (
                    Code::MarkDoesNotHold,
                    at,
                    message,
                    "remove the mark: an `un` value can be read freely".to_owned(),
                    (bound, bound_here),
                )
            }
            Fault::HiddenFunction(at) => {
                let message = format!("`{x}` is a linear function, which cannot be hidden");
                (Code::HiddenAsValue, at, message, "remove `hi`".to_owned(), (bound, bound_here))
            }
            Fault::Escapes { captured, consumed, through, in_call } => {
                let y = self.name(captured.through);
                let carried = if through.is_function() {
                    String::new()
                } else {
                    format!("carried out in the type `{}` and ", self.show(&through))
                };
                let end = if consumed.is_some() {
                    format!("`{x}` is consumed")
                } else {
                    "the function has returned".to_owned()
                };
                let message =
                    format!("this closure reads `{y}` without owning it, but could be {carried}called after {end}");
                let help = match consumed {
                    _ if is_copyable(&self.program[captured.through].ty) => format!(
                        "let the closure have a copy: `let copy: un {} = id({y});` before it, and `copy` inside",
                        self.program.show_pretype(&self.program[captured.through].ty.pre, &self.generics)
                    ),
                    Some(_) if in_call => format!(
                        "read what the closure needs in a `let` before the call, or consume `{x}` only after the call"
                    ),
                    Some(_) => "make and call the closure inside one block, whose result holds no function".to_owned(),
                    None => "read what the closure needs before it, or take the parameter without `hi`".to_owned(),
                };
                (
                    Code::HiddenEscapes,
                    captured.span,
                    message,
                    help,
                    consumed.map_or((bound, bound_here), |at| (at, consumed_here)),
                )
            }
            Fault::InUnrestrictedClosure { at, closure } => {
                let message = format!("an `un` closure can be called any number of times, so it cannot consume `{x}`");
                let help = match is_copyable(ty) {
                    true => format!("make it `un` before the closure: `let {x} = un id({x});`"),
                    false => {
                        format!("pass `{x}` to the closure as an argument, or let the closure be `li` and call it once")
                    }
                };
                (Code::LinearInUnrestricted, at, message, help, (closure, "this closure is `un`".to_owned()))
            }
            Fault::LentAndPassed { lent, passed } => {
                let message = format!("`{x}` is lent to this call as a `hi` argument, and also consumed in it");
                let help = match is_copyable(ty) {
                    true => format!("pass a copy, `id({x})`, for the other use, and consume `{x}` after the call"),
                    false => format!("a `hi` argument must outlive the call: consume `{x}` after it"),
                };
                (Code::HiddenArgument, lent, message, help, (passed, consumed_here))
            }
            Fault::OwnerGone { consumed, part } => {
                let y = self.name(part.through);
                let message = format!("`{y}` is a part of `{x}`, and is read after `{x}` was consumed");
                (
                    Code::OwnerGone,
                    part.span,
                    message,
                    format!("read `{y}` first, and consume `{x}` after it"),
                    (consumed, consumed_here),
                )
            }
            Fault::OwnerInClosure { consumed, part } => {
                let y = self.name(part.through);
                let message = format!("this closure takes `{x}` along, so it cannot also capture `{y}`, a part of it");
                (
                    Code::OwnerGone,
                    part.span,
                    message,
                    format!("take `hi {x}` apart inside the closure"),
                    (consumed, consumed_here),
                )
            }
        };
        Diagnostic { note: Some(note).filter(|note| note.0 != span), ..Diagnostic::new(code, span, message, help) }
    }

    fn never_consumed(&self, var: VarId, read: Option<Mention>) -> Diagnostic {
        let variable = &self.program[var];
        let (x, ty) = (self.name(var), &variable.ty);
        let (message, note) = match (read, variable.shadowed_at) {
            (Some(read), _) => (
                format!("`{x}` is read, but never consumed"),
                Some((read.span, format!("this last use only reads `{x}`"))),
            ),
            (None, Some(at)) => {
                (format!("`{x}` is shadowed before it is consumed"), Some((at, format!("this `{x}` takes its name"))))
            }
            (None, None) => (format!("`{x}` is never consumed"), None),
        };
        let when = match (read, variable.shadowed_at) {
            (Some(_), _) => "after the last read, ",
            (None, Some(_)) => "before the name is bound again, ",
            (None, None) => "",
        };
        let help = format!("a linear value is consumed exactly once: {when}{}", self.finish(x, ty));
        Diagnostic { note, ..Diagnostic::new(Code::NeverConsumed, variable.name.span, message, help) }
    }

    /// The operator in a sentence, and the repair.
    fn two_operands(&self, x: &str, ty: &Type, operator: Operator, read: Option<Span>) -> (String, String) {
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
            None if read.is_none() && ty.scalar().is_some() => {
                format!("name the read first: `let copy = id({x});`, and use `copy` in one operand")
            }
            _ => format!("name the read first: move the operand that only reads `{x}` into a `let` before this"),
        };
        (name, help)
    }

    pub(super) fn hidden_in_tuple(&mut self, part: &Term) {
        let x = part.as_use().map_or("this", |mention| self.name(mention.var));
        let message = format!("`{x}` is hidden, so it cannot be put in a tuple, even to be taken apart at once");
        let help = "take one value apart at a time, with one `match` inside another";
        self.errors.push(Diagnostic::new(Code::HiddenAsValue, part.span, message, help));
    }

    pub(super) fn bad_argument(&mut self, ty: &Type, span: Span) {
        let (message, help) = match ty.is_linear() {
            true => (
                "a `hi` parameter does not consume its argument, so this linear value would be lost".to_owned(),
                "name it with `let`, pass the name, and consume it after the call",
            ),
            false => (
                format!(
                    "a `hi` parameter takes a linear variable or an `un` value of base type, but this is `{}`",
                    self.show(ty)
                ),
                "write the parameter's type with `un` for `hi`, or make the value `li`",
            ),
        };
        self.errors.push(Diagnostic::new(Code::HiddenArgument, span, message, help));
    }

    pub(super) fn discarded(&mut self, pattern: &Pattern, how: Ignored) {
        if pattern.ty.mentions(&Type::is_error) {
            return;
        }
        let (ty, mut finish) = (self.show(&pattern.ty), self.finish("x", &pattern.ty));
        if matches!(&*pattern.ty.pre, Pretype::Tuple(parts) if !parts.iter().any(Type::is_linear)) {
            finish += "; or make the tuple `un`, as in `match un (a, b)`";
        }
        let (message, help) = match how {
            Ignored::Underscore => {
                (format!("`_` would discard a linear value of type `{ty}`"), format!("name it `x`, then {finish}"))
            }
            Ignored::Rest => {
                (format!("`..` would discard a linear value of type `{ty}`"), format!("name it `x`, then {finish}"))
            }
            Ignored::Statement => (
                format!("this statement would discard a linear value of type `{ty}`"),
                format!("name it with `let x = ...;`, then {finish}"),
            ),
            Ignored::OtherField => (
                "taking one field would discard the other linear ones".to_owned(),
                format!(
                    "take the whole apart with `let`; or only read the field, as in `hi {}`, and consume the whole later",
                    self.quote(pattern.span).unwrap_or("value.field".to_owned())
                ),
            ),
        };
        self.errors.push(Diagnostic::new(Code::Discarded, pattern.span, message, help));
    }

    pub(super) fn check_drop(&mut self, value: &Term) {
        let (program, ty) = (self.program, &value.ty);
        let x = value.as_use().map(|mention| self.name(mention.var));
        let reason = match &*ty.pre {
            _ if value.is_error() => return,
            Pretype::Extern(_) if ty.is_linear() => "only an operator can finish with a value of an extern type",
            _ if program.is_plain_data(ty) => return,
            Pretype::Param(_) => "a type parameter may stand for a function or a resource",
            Pretype::Function(..) => "a function may own values that must be consumed",
            _ if program.holds(ty, |it| it.is_linear() && matches!(*it.pre, Pretype::Extern(_))) => {
                "it holds a value of an extern type"
            }
            _ => "it may hold a function, which may own values that must be consumed",
        };
        let message = format!(
            "cannot drop {}, of type `{}`: {reason}",
            x.map_or("this".to_owned(), |x| format!("`{x}`")),
            self.show(ty)
        );
        let help = if ty.is_linear() && matches!(*ty.pre, Pretype::Param(_)) {
            format!("return it or pass it on; or bound its type, `<{}: un>`, and remove the `drop`", self.show(ty))
        } else if ty.is_linear() {
            self.finish(x.unwrap_or("it"), ty)
        } else {
            "remove the `drop`: an `un` value can be left unused".to_owned()
        };
        self.errors.push(Diagnostic::new(Code::CannotDrop, value.span, message, help));
    }
}
