//! `x.f(a)`: a method of the type of `x`, or else `f(x, a)`, or else one of the `standard` methods.

use super::meaning::{Meaning, named_operator};
use super::standard::Call;
use super::{Arg, Body, Let, Node, Place, Term, Ty, Why};
use crate::ast::{Expr, Path};
use crate::diagnostic::Code;
use crate::operator::Op;
use crate::program::{DataId, Name, VarId};
use crate::resolve::{Nominal, ValueName};
use crate::suggest::nearest;
use crate::token::Span;
use crate::types::Pretype;

impl<'a> Body<'a> {
    pub(super) fn method_call(
        &mut self,
        receiver: &'a Expr,
        name: &Name,
        args: &'a [Expr],
        expected: Ty,
        span: Span,
    ) -> Term {
        let call = Call { name, args, span };
        self.range_contains(receiver, call).unwrap_or_else(|| {
            self.with_lets(|this, lets| {
                let receiver = this.place(receiver, lets);
                this.method_on(receiver, call, expected, lets)
            })
        })
    }

    pub(super) fn method_on(&mut self, receiver: Place, call: Call<'a, '_>, expected: Ty, lets: &mut Vec<Let>) -> Term {
        let Call { name, args, span } = call;
        if let Some(method) = self.standard_method(*receiver.ty(), name.plain())
            && !self.has_own_method(&receiver, name)
        {
            return self.standard_call(method, receiver, call, expected, lets);
        }
        let meaning = self.method(&receiver, name).unwrap_or_else(|| {
            self.no_method(&receiver, name, span);
            Meaning::Unknown(None)
        });
        let mut args = Arg::all(args);
        args.insert(0, Arg::Typed(receiver));
        self.call_named(meaning, name, args, expected, Why::Context, span)
    }

    /// Whether the block has something of that name for this receiver, which then hides the standard method.
    pub(super) fn has_own_method(&self, receiver: &Place, name: &Name) -> bool {
        let ty = *receiver.ty();
        // `x.f()` also builds a tuple struct `f`.
        let takes_it = |item: &ValueName| matches!(item, ValueName::Variant(..)) || self.may_take(*item, ty);
        self.declared_method(ty, name).is_some_and(|item| self.has_receiver(item))
            || self.function_variable(name).is_some()
            || self.items.values.get(name.plain()).is_some_and(takes_it)
            || self.items.broken.contains(name.plain())
            || self.items.imported.ambiguous.contains_key(name.plain())
            || self.nominal(ty).is_some_and(|owner| self.items.private_method(owner, name).is_some())
    }

    /// `let len = a.len();` must not hide the next `b.len()`.
    fn function_variable(&self, name: &Name) -> Option<VarId> {
        self.variable(name).filter(|var| matches!(self.table.node(self.local(*var).ty.pre), Node::Function(..)))
    }

    fn method(&self, receiver: &Place, name: &Name) -> Option<Meaning> {
        let ty = *receiver.ty();
        let by_type = match (self.table.node(ty.pre), name.plain()) {
            (Node::Error, _) => return Some(Meaning::Unknown(None)),
            (Node::Array(_), "push") => Some(Meaning::Builtin(Op::Push)),
            (Node::Array(_), "pop") => Some(Meaning::Builtin(Op::Pop)),
            (Node::Array(_), "swap") => Some(Meaning::Builtin(Op::Swap)),
            (Node::Str, "push") => Some(Meaning::Builtin(Op::PushChar)),
            (Node::Str, "push_str") => Some(Meaning::Builtin(Op::PushStr)),
            _ => self.declared_method(ty, name).filter(|item| self.has_receiver(*item)).map(|item| self.item(item)),
        };
        let variable = self.function_variable(name).map(Meaning::Variable);
        let builtin = named_operator(name.plain())
            .filter(|op| *op != Op::Replace || !matches!(self.table.node(ty.pre), Node::Str));
        let builtin = builtin.map(Meaning::Builtin).or((name.plain() == "drop").then_some(Meaning::Drop));
        let own = self.items.values.get(name.plain()).filter(|item| builtin.is_none() || self.may_take(**item, ty));
        let guessed = self.only_method(name).filter(|item| self.table.is_unknown(ty) && self.has_receiver(*item));
        by_type.or(variable).or(own.map(|item| self.item(*item))).or(builtin).or(guessed.map(|item| self.item(item)))
    }

    fn nominal(&self, ty: Ty) -> Option<Nominal> {
        match *self.table.node(ty.pre) {
            Node::Data(id, _) => Some(Nominal::Data(id)),
            Node::Extern(id, _) => Some(Nominal::Extern(id)),
            _ => None,
        }
    }

    fn declared_method(&self, ty: Ty, name: &Name) -> Option<ValueName> {
        self.items.methods.get(name.plain())?.get(&self.nominal(ty)?).copied()
    }

    /// The method of that name, if only one type has one.
    pub(super) fn only_method(&self, name: &Name) -> Option<ValueName> {
        let owners = self.items.methods.get(name.plain()).filter(|owners| owners.len() == 1)?;
        owners.values().next().copied()
    }

    /// Whether `path(x)` is to be read as `x.path()`: an extern method is an operator like any other.
    pub(super) fn is_extern_method(&self, path: &Path) -> bool {
        let name = path.name.plain();
        let is_taken =
            path.parent.is_some() || self.variable(&path.name).is_some() || self.items.values.contains_key(name);
        let mut methods = self.items.methods.get(name).into_iter().flat_map(|owners| owners.values());
        !is_taken && methods.any(|item| matches!(item, ValueName::Extern(_)))
    }

    fn has_receiver(&self, item: ValueName) -> bool {
        match item {
            ValueName::Function(id) => {
                self.items.signatures[id.0].owner.as_ref().is_some_and(|owner| owner.has_receiver)
            }
            _ => true,
        }
    }

    /// Whether the item's first input is of the receiver's kind.
    fn may_take(&self, item: ValueName, receiver: Ty) -> bool {
        let first = match item {
            ValueName::Function(id) => self.items.signatures[id.0].inputs.first(),
            ValueName::Extern(id) => self.program()[id].inputs.first().map(|(_, input)| input),
            _ => None,
        };
        let Some(first) = first else { return false };
        match (self.table.node(receiver.pre), &*first.ty.pre) {
            (Node::Unknown(None), _) | (_, Pretype::Param(_) | Pretype::Error) => true,
            (Node::Unknown(Some(class)), wanted) => class.includes(wanted.class()),
            (Node::Scalar(scalar), wanted) => *wanted == Pretype::Scalar(*scalar),
            (Node::Array(_), wanted) => matches!(wanted, Pretype::Array(_)),
            (Node::Str, wanted) => *wanted == Pretype::Str,
            (Node::List(_), wanted) => matches!(wanted, Pretype::List(_)),
            (Node::Data(id, _), wanted) => matches!(wanted, Pretype::Data(other, _) if other == id),
            (Node::Extern(id, _), wanted) => matches!(wanted, Pretype::Extern(other, _) if other == id),
            (Node::Tuple(_), wanted) => matches!(wanted, Pretype::Tuple(_)),
            (Node::Function(..), wanted) => matches!(wanted, Pretype::Function(..)),
            (Node::Param(_), _) => false,
            (Node::Error, _) => true,
        }
    }

    fn no_method(&mut self, receiver: &Place, name: &Name, call: Span) {
        let ty = *receiver.ty();
        if self.items.broken.contains(name.plain()) {
            return;
        }
        if receiver.root.as_use().is_some_and(|root| self.is_splice(root.var)) {
            let help = format!(
                "put the whole Rust expression in the splice: `#({})`",
                self.quote(call).trim_start_matches('#')
            );
            return self.error(
                Code::UnsupportedRust,
                name.span,
                format!("a splice has no method `{}`", name.text),
                help,
            );
        }
        if self.table.is_unknown(ty) {
            return self.must_be_known(receiver.span(), &format!("its method `{}` is found", name.text));
        }
        let private = self.nominal(ty).and_then(|owner| self.items.private_method(owner, name));
        if let Some(error) = private.or_else(|| self.items.not_imported(name)) {
            return self.report(error);
        }
        let (code, help) = match self.nominal(ty).and_then(|owner| self.nearest_method(owner, name)) {
            Some(near) if near == name.plain() => (
                Code::UnknownName,
                format!("it has no `self`, so call it on the type: `{}::{near}(...)`", self.type_name(ty)),
            ),
            Some(near) => (Code::UnknownName, format!("did you mean `{near}`?")),
            None => (Code::UnsupportedRust, self.instead_of_method(ty, &self.quote(receiver.span()), name.plain())),
        };
        self.error(code, name.span, format!("{} has no method `{}`", self.describe(ty), name.text), help);
    }

    pub(super) fn nearest_method(&self, owner: Nominal, name: &Name) -> Option<&'a str> {
        let own = self.items.methods.iter().filter(|(_, owners)| owners.contains_key(&owner));
        nearest(name.plain(), own.map(|(name, _)| name.as_str()))
    }

    fn type_name(&self, ty: Ty) -> &str {
        match self.nominal(ty) {
            Some(Nominal::Data(id)) => &self.program()[id].name.text,
            Some(Nominal::Extern(id)) => &self.program()[id].name.text,
            None => "Type",
        }
    }

    /// What to write for one of Rust's own methods.
    fn instead_of_method(&self, ty: Ty, value: &str, method: &str) -> String {
        let node = self.table.node(ty.pre);
        let success = match node {
            Node::Data(DataId::OPTION, _) => Some("Some"),
            Node::Data(DataId::RESULT, _) => Some("Ok"),
            _ => None,
        };
        match (method, node, success) {
            ("as_str" | "as_slice" | "as_ref" | "as_deref" | "copied" | "cloned", ..) => {
                format!("remove `.{method}()`: `{value}` is read where it is, and `id({value})` is a copy")
            }
            ("iter" | "into_iter" | "chars" | "enumerate" | "rev", Node::Array(_) | Node::List(_) | Node::Str, _) => {
                "there are no iterators: write a `for`, whose head may end in `.iter()`, `.into_iter()` or `.chars()`, \
                 and then `.enumerate()`; for an array, also `.rev()`"
                    .to_owned()
            }
            ("iter_mut", Node::Array(_), _) => {
                format!("run over the indices, as in `for i in 0..len({value})`")
            }
            ("push", Node::List(_), _) => {
                format!("put an element in front of a list with `[x, ..{value}]`, or use an `array`")
            }
            ("unwrap_or_default", _, Some(_)) => "write the default: `.unwrap_or(...)`".to_owned(),
            (_, _, Some(success)) => {
                let failure = if success == "Some" { "None" } else { "Err(e)" };
                format!(
                    "take it apart: `match {value} {{ {success}(x) => ..., {failure} => ... }}`; \
                     or write a `fn {method}` that takes it first"
                )
            }
            _ => format!("write a `fn {method}` that takes it first, or declare Rust's in an `extern` block"),
        }
    }
}
