//! Repairs that several messages give.
//!
//! Copying an array or a `str` takes as long as it is. So a copy is advised only where two owners are
//! needed, and never inside `#[in_place]`.

use crate::program::{DataId, ExternOp};
use crate::split::Pass;
use crate::split::future::{Exit, ExitKind, Later};
use crate::types::{Mode, Pretype, Type};

impl Pass<'_> {
    /// Whether `id` is a repair to offer.
    pub(super) fn may_copy(&self, ty: &Type) -> bool {
        let is_sequence = matches!(*ty.pre, Pretype::Array(_) | Pretype::Str);
        self.is_cheap(ty) || is_sequence && !self.in_place && self.program.is_clonable(ty, &self.generics)
    }

    pub(super) fn is_cheap(&self, ty: &Type) -> bool {
        self.program.has_copy(ty, &self.generics)
    }

    /// How to be done with the value called `x`.
    pub(super) fn how_to_finish(&self, x: &str, ty: &Type) -> String {
        match &*ty.pre {
            _ if self.has_drop(ty) => self.how_to_consume(x, ty),
            Pretype::Param(_) => format!("return `{x}` or pass it on, or bound its type: `<{}: un>`", self.show(ty)),
            Pretype::Function(..) | Pretype::Extern(..) | Pretype::Array(_) => {
                format!("{}, or return it", self.how_to_consume(x, ty))
            }
            _ if self.program.sealed_struct(ty).is_some() => format!("{}, or return it", self.how_to_consume(x, ty)),
            _ => format!("return `{x}`, or take it apart and consume each part"),
        }
    }

    /// How to be done with `x` on the spot.
    pub(super) fn how_to_consume(&self, x: &str, ty: &Type) -> String {
        let is_alike = |declared: &Type| match (&*declared.pre, &*ty.pre) {
            (Pretype::Extern(first, _), Pretype::Extern(second, _)) => first == second && declared.qual == ty.qual,
            _ => false,
        };
        let takes = |op: &&ExternOp| {
            op.inputs.iter().any(|(_, input)| input.mode == Mode::Owned && is_alike(&input.ty))
                && (op.header.is_public() || !self.program.is_imported(op.name.span))
                && !self.program.holds(&op.output, is_alike)
        };
        let finishers: Vec<_> =
            self.program.extern_ops.iter().filter(takes).map(|op| format!("`{}`", op.name.text)).collect();
        match &*ty.pre {
            Pretype::Data(DataId::RESULT, _) if self.has_drop(ty) => {
                format!("`match` on `{x}` to handle its `Err`, or ignore it with `drop({x});`")
            }
            _ if self.has_drop(ty) => format!("free it with `drop({x});`"),
            Pretype::Function(..) => format!("call `{x}`"),
            Pretype::Extern(..) if !finishers.is_empty() => format!("pass `{x}` to {}", finishers.join(" or ")),
            Pretype::Extern(..) => format!("pass `{x}` to an operator that takes it"),
            Pretype::Param(_) => format!("pass `{x}` on, or bound its type, `<{}: drop>`, and drop it", self.show(ty)),
            Pretype::Array(_) => format!("consume each element in a `for` over `{x}`"),
            _ if self.program.sealed_struct(ty).is_some() => {
                format!("pass `{x}` to a function of its library that takes it")
            }
            _ => format!("take `{x}` apart and consume each part"),
        }
    }

    /// How to use `x` here, although there are `later` uses.
    pub(super) fn how_to_keep(&self, x: &str, ty: &Type, later: Later) -> String {
        let is_sequence = matches!(*ty.pre, Pretype::Array(_) | Pretype::Str);
        match &*ty.pre {
            _ if is_sequence && !later.needs_value => self.read_first(x, later),
            _ if self.may_copy(ty) => format!("write `id({x})`, a copy, for every use but the last"),
            _ if is_sequence => {
                format!(
                    "give `{x}` one owner: let a function that changes it take it `mut`, and one that reads it `hi`"
                )
            }
            Pretype::Function(..) => format!(
                "a function that is used more than once must be `un`: give `{x}` an `un fn` type, or mark its closure `un`"
            ),
            Pretype::Param(_) => format!("use `{x}` once, or bound its type: `<{}: un>`", self.show(ty)),
            Pretype::Extern(..) => format!(
                "read `{x}` before it is consumed, in a `let` if need be; an operator that only reads it declares its input `hi`"
            ),
            _ => format!(
                "to read `{x}` first, write `match hi {x}` or pass it to a `hi` parameter; to share it, give it an `un` type"
            ),
        }
    }

    /// For a value whose `later` uses only read or drop it.
    pub(super) fn read_first(&self, x: &str, later: Later) -> String {
        match later.next.reader.map(|reader| self.quote(reader)) {
            Some(Some(read)) => format!("read it first: `let value = {read};`, and use `value` in place of that"),
            Some(None) => format!("read it first: name what is read from `{x}` in a `let`, before it is given away"),
            None => format!("give `{x}` away only once, after every read of it, and do not `drop` it as well"),
        }
    }

    /// How to `consume` a value on the path that takes `exit`.
    pub(super) fn before_exit(&self, exit: Exit, consume: &str) -> String {
        match exit.kind {
            ExitKind::Question => format!(
                "put the steps that can fail in `let result = try {{ ... }};`, then {consume}, and only then write `result?`"
            ),
            ExitKind::EndOfRound => format!("before the round ends, {consume}"),
            ExitKind::EndOfLoop => format!("after the loop, {consume}"),
            _ => format!("before {}, {consume}", exit.kind.describe()),
        }
    }
}

impl ExitKind {
    pub(super) fn describe(self) -> &'static str {
        match self {
            ExitKind::Return => "this `return`",
            ExitKind::Question => "this `?`",
            ExitKind::Break => "this `break`",
            ExitKind::Continue => "this `continue`",
            ExitKind::EndOfRound => "the end of this round",
            ExitKind::EndOfLoop => "the end of this loop",
        }
    }
}
