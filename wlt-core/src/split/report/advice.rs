//! Repairs that several messages give.
//!
//! Copying an array or a `str` takes as long as it is. So a copy is advised only where two owners are
//! needed, and never inside `#[in_place]`.

use crate::program::{DataId, ExternOp, ExternTypeId, Function, Program};
use crate::split::Pass;
use crate::split::future::{Exit, ExitKind, Later};
use crate::token::Span;
use crate::types::{Mode, Pretype, Type};

/// A help names no more functions than this.
const TAKERS_NAMED: usize = 3;

/// A function that takes a value of an extern type and does not give one back, as a pool's `release` does.
pub struct Taker {
    name: String,
    takes: ExternTypeId,
    declared: Span,
}

/// The block's own. The splits have taken `functions` out of the program.
pub fn takers(program: &Program, functions: &[Function]) -> Vec<Taker> {
    let mut found = Vec::new();
    for function in &functions[program.linkage.first.functions..] {
        for param in function.params.iter().filter(|param| param.mode == Mode::Owned) {
            let Pretype::Extern(takes, _) = *param.pattern.ty.pre else { continue };
            let is_taken = |ty: &Type| matches!(*ty.pre, Pretype::Extern(id, _) if id == takes);
            if param.pattern.ty.is_linear() && !program.holds(&function.output, is_taken) {
                found.push(Taker { name: function.name.text.clone(), takes, declared: function.name.span });
            }
        }
    }
    found.dedup_by_key(|taker| (taker.declared, taker.takes));
    found
}

impl Pass<'_> {
    /// Whether the block says that a data type is meant to be copied.
    pub(super) fn derives_clone(&self, ty: &Type) -> bool {
        let Pretype::Data(id, _) = *ty.pre else { return false };
        let tokens = |span: &Span| &self.program.tokens[span.first as usize..=span.last as usize];
        self.program[id].header.attributes.iter().flat_map(tokens).any(|token| token.is_word("Clone"))
    }

    /// Whether `id` is a repair to offer.
    pub(super) fn may_copy(&self, ty: &Type) -> bool {
        let is_sequence = matches!(*ty.pre, Pretype::Array(_) | Pretype::Str);
        let is_meant = is_sequence || self.derives_clone(ty);
        self.is_cheap(ty) || is_meant && !self.in_place && self.program.is_clonable(ty, &self.generics)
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
        let current = self.frames.first().map(|frame| frame.span);
        let is_other_taker = |taker: &&Taker| {
            matches!(*ty.pre, Pretype::Extern(id, _) if id == taker.takes) && Some(taker.declared) != current
        };
        let operators = self.program.extern_ops.iter().filter(takes).map(|op| &op.name.text);
        let functions = self.takers.iter().filter(is_other_taker).map(|taker| &taker.name).take(TAKERS_NAMED);
        let finishers: Vec<_> = operators.chain(functions).map(|name| format!("`{name}`")).collect();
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
            Some(Some(read)) if is_statement_macro(&read) => {
                format!("read it first: move `{read}` up, to before `{x}` is given away")
            }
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

/// Whether the text is `println!(...)` or its kin, which gives no value to name.
fn is_statement_macro(text: &str) -> bool {
    let name = text.split_once("!(").map_or("", |(name, _)| name);
    ["print", "println", "eprint", "eprintln"].contains(&name)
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
