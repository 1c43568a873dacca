//! Store typing: Figure 6, with the rules that docs/theory.md adds to it.
//!
//! This is a second checker, written apart from the one that `wl!` runs. It trusts nothing that the
//! first one worked out: it verifies each type annotation and each `li`, `un` or `hi` reading.
//!
//! The store is typed from its oldest value to its newest, and then its slots. Each takes ownership of
//! the `li` names that it holds, and it borrows the hidden names that the closures in it capture.
//! Mentioning a name then captures all that it borrows, just as writing those closures out would.

mod control;
mod live;
mod pattern;
mod place;
mod signature;
mod term;
mod usage;

use super::checked::Checked;
use super::context::Decomposed;
use super::error::IllTyped;
use super::store::{Element, Store, Value};
use live::live;
use std::collections::{BTreeSet, HashMap};
use usage::{Misuse, Usage};
use wlt_core::print::is_slot;
use wlt_core::program::{Generic, VarId};
use wlt_core::term::Exit;
use wlt_core::types::{Pretype, Type};

type Judgement<T = Usage> = Result<T, IllTyped>;

/// What is known of a variable in scope, or of a name or a slot of the store.
struct Entry<'a> {
    ty: &'a Type,
    /// The value that this one is a part of, or a `hi` parameter itself. It is then only read.
    owner: Option<VarId>,
    borrows: BTreeSet<VarId>,
    access: Access,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Fixed,
    /// Declared `mut x`. It is assigned once it has been consumed.
    Local,
    /// A `mut` parameter, which is never consumed. An assignment drops its value.
    Parameter,
}

struct Typing<'a> {
    program: &'a Checked,
    /// Those of the function that is being typed.
    generics: &'a [Generic],
    entries: HashMap<VarId, Entry<'a>>,
    /// The usage of the term in the hole of the frame that is being typed.
    hole: Usage,
}

/// The rule for recursive functions: each is closed, given the types of all.
pub(super) fn items(program: &Checked) -> Judgement<()> {
    let mut typing = Typing::new(program);
    for function in &program.core().functions {
        typing.generics = &function.generics;
        typing.same(&function.body.ty, &function.output)?;
        typing.abstraction(&function.params, &function.body)?;
    }
    Ok(())
}

/// `⊢ (S, e)`.
pub(super) fn configuration(program: &Checked, store: &Store, term: &Decomposed) -> Judgement<()> {
    let mut typing = Typing::new(program);
    for splice in &program.core().splices {
        typing.entries.extend(splice.var.map(|var| (var, Entry::owned(&splice.ty))));
    }
    for name in live(store, term) {
        if let Some(value) = store.get(name) {
            typing.value(name, value)?;
        } else if let Some(slot) = store.slots.get(&name) {
            let usage = typing.term(&slot.name)?;
            typing.hold(name, &slot.name.ty, usage, if slot.is_parameter { Access::Parameter } else { Access::Local });
        }
    }

    let (usage, ty) = typing.context(term)?;
    program.core().main.iter().try_for_each(|main| typing.same(ty, &main.ty))?;
    let usage = typing.body(usage, ty)?;

    let is_there = |name: &VarId| !is_slot(*name) || store.slots.contains_key(name);
    if let Some(&slot) = usage.alive.iter().find(|name| !is_there(name)) {
        return Err(typing.misuse((slot, "is used after it is consumed")));
    }
    if let Some(&slot) = usage.consumed.iter().find(|name| is_there(name)) {
        return Err(typing.misuse((slot, "is assigned while it is alive")));
    }
    let Some(end) = usage.end else { return Ok(()) };
    let is_lost = |(name, entry): &(&VarId, &Entry<'_>)| {
        entry.ty.is_linear() && entry.owner.is_none() && is_there(name) != end.flipped.contains(name)
    };
    match typing.entries.iter().filter(is_lost).map(|(&name, _)| name).min() {
        Some(name) => Err(typing.misuse((name, "is never consumed"))),
        None => Ok(()),
    }
}

impl<'a> Entry<'a> {
    fn owned(ty: &'a Type) -> Entry<'a> {
        Entry { ty, owner: None, borrows: BTreeSet::new(), access: Access::Fixed }
    }
}

impl<'a> Typing<'a> {
    fn new(program: &'a Checked) -> Typing<'a> {
        Typing { program, generics: &[], entries: HashMap::new(), hole: Usage::default() }
    }

    /// Rule `sva`.
    fn value(&mut self, name: VarId, value: &'a Value) -> Judgement<()> {
        let ty = value.ty();
        let usage = match (value, &*ty.pre) {
            (Value::Term(term), _) => self.term(term)?,
            (Value::Constant(_, constant), Pretype::Scalar(scalar)) if constant.scalar() == *scalar => Usage::none(),
            (Value::Text(..), Pretype::Str) => Usage::none(),
            (Value::Array(_, all), Pretype::Array(of)) if all.iter().all(|element| is_element(element, of)) => {
                self.container(ty, value.parts().into_iter().map(|part| (part, of.clone())))?
            }
            _ => return Err(self.misuse((name, "is not a value of its type"))),
        };
        self.hold(name, ty, usage, Access::Fixed);
        Ok(())
    }

    /// Enters a value or a slot, whose content has this usage.
    fn hold(&mut self, name: VarId, ty: &'a Type, usage: Usage, access: Access) {
        for part in usage.end.into_iter().flat_map(|end| end.flipped) {
            self.entries.entry(part).and_modify(|entry| entry.owner = Some(name));
        }
        self.entries.insert(name, Entry { ty, owner: None, borrows: usage.captured, access });
    }

    /// The body of a function or of the whole block, which only a `return` may leave.
    fn body(&self, usage: Usage, ty: &Type) -> Judgement {
        let usage = usage.catch(Exit::Return, ty);
        usage.end.iter().try_for_each(|end| end.agreed()).map_err(|misuse| self.misuse(misuse))?;
        require(usage.jumps.is_empty(), "a jump has no target of its value's type")?;
        Ok(usage)
    }

    /// What a hidden read of `var` is a hidden read of.
    fn root(&self, mut var: VarId) -> VarId {
        while let Some(owner) = self.entries.get(&var).and_then(|entry| entry.owner).filter(|&owner| owner != var) {
            var = owner;
        }
        var
    }

    fn has_drop(&self, ty: &Type) -> bool {
        self.program.core().has_drop(ty, self.generics)
    }

    fn same(&self, found: &Type, wanted: &Type) -> Judgement<()> {
        if found == wanted {
            return Ok(());
        }
        let show = |ty| self.program.core().show(ty, self.generics);
        Err(IllTyped(format!("`{}` stands where `{}` is needed", show(found), show(wanted))))
    }

    fn same_but_for_qualifier(&self, found: &Type, wanted: &Type) -> Judgement<()> {
        self.same(&Type { qual: wanted.qual, pre: found.pre.clone() }, wanted)
    }

    fn allowed(&self, usage: Result<Usage, Misuse>) -> Judgement {
        usage.map_err(|misuse| self.misuse(misuse))
    }

    fn misuse(&self, (var, why): Misuse) -> IllTyped {
        IllTyped(format!("`{}` {why}", self.program.names().of(var)))
    }
}

fn is_element(element: &Element, ty: &Type) -> bool {
    match element {
        Element::Constant(constant) => Some(constant.scalar()) == ty.scalar(),
        Element::Name(_) => ty.scalar().is_none(),
    }
}

fn require(holds: bool, otherwise: &str) -> Judgement<()> {
    if holds { Ok(()) } else { Err(IllTyped(otherwise.to_owned())) }
}
