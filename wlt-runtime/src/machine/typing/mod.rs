//! Store typing: Figure 6, with the rules that docs/theory.md adds to it.
//!
//! This is a second checker, written apart from the one that `wl!` runs. It trusts nothing that the
//! first one worked out: it verifies each type annotation and each `li`, `un` or `hi` reading.
//!
//! The store is typed from its oldest value to its newest. A value takes ownership of the `li` names
//! that it holds, and it borrows the hidden names that the closures in it capture. Mentioning a name
//! then captures all that it borrows, just as writing those closures out in its place would.

mod pattern;
mod signature;
mod term;
mod usage;

use super::IllTyped;
use super::context::Decomposed;
use super::store::{Store, Value};
use crate::machine::Checked;
use std::collections::{BTreeSet, HashMap};
use usage::{Misuse, Usage};
use wlt_core::program::VarId;
use wlt_core::term::Term;
use wlt_core::types::{Pretype, Type};

type Judgement<T = Usage> = Result<T, IllTyped>;

/// What is known of a variable in scope, or of a name of the store.
struct Entry<'a> {
    ty: &'a Type,
    /// The value that this one is a part of, or a `hi` parameter itself. It is then only read.
    owner: Option<VarId>,
    borrows: BTreeSet<VarId>,
}

struct Typing<'a> {
    program: &'a Checked,
    entries: HashMap<VarId, Entry<'a>>,
    /// The usage of the term in the hole of the frame that is being typed.
    hole: Usage,
}

/// The rule for recursive functions: each is closed, given the types of all.
pub(super) fn items(program: &Checked) -> Judgement<()> {
    let mut typing = Typing::new(program);
    for function in &program.core().functions {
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
    for (name, value) in live(store, term) {
        typing.store(name, value)?;
    }

    let (mut usage, mut ty) = (typing.term(&term.focus)?, &term.focus.ty);
    for frame in term.frames.iter().rev() {
        typing
            .entries
            .insert(wlt_core::print::HOLE, Entry { ty, owner: Some(wlt_core::print::HOLE), borrows: BTreeSet::new() });
        typing.hole = usage;
        (usage, ty) = (typing.term(frame)?, &frame.ty);
    }
    program.core().main.iter().try_for_each(|main| typing.same(ty, &main.ty))?;

    let is_lost = |(name, entry): &(&VarId, &Entry<'_>)| {
        entry.ty.is_linear() && entry.owner.is_none() && !usage.owned.contains(name)
    };
    match typing.entries.iter().filter(is_lost).map(|(&name, _)| name).min() {
        Some(name) => Err(typing.misuse((name, "is never consumed"))),
        None => Ok(()),
    }
}

/// Every `li` value, and the `un` values within reach, oldest first. The others are garbage, and an
/// `un` closure among them may well mention what has since been freed.
fn live<'a>(store: &'a Store, term: &'a Decomposed) -> impl Iterator<Item = (VarId, &'a Value)> {
    let mut pending: Vec<VarId> = store.iter().filter(|(_, it)| it.ty().is_linear()).map(|(name, _)| name).collect();
    let mention =
        |term: &Term, pending: &mut Vec<VarId>| term.walk(&mut |it| pending.extend(it.as_use().map(|it| it.var)));
    term.frames.iter().chain([&term.focus]).for_each(|term| mention(term, &mut pending));
    let mut reached = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if let (true, Some(Value::Term(term))) = (reached.insert(name), store.get(name)) {
            mention(term, &mut pending);
        }
    }
    reached.into_iter().filter_map(|name| Some((name, store.get(name)?)))
}

impl<'a> Entry<'a> {
    fn owned(ty: &'a Type) -> Entry<'a> {
        Entry { ty, owner: None, borrows: BTreeSet::new() }
    }
}

impl<'a> Typing<'a> {
    fn new(program: &'a Checked) -> Typing<'a> {
        Typing { program, entries: HashMap::new(), hole: Usage::default() }
    }

    /// Rule `sva`.
    fn store(&mut self, name: VarId, value: &'a Value) -> Judgement<()> {
        let usage = match (value, &*value.ty().pre) {
            (Value::Term(term), _) => self.term(term)?,
            (Value::Constant(_, constant), Pretype::Scalar(scalar)) if constant.scalar() == *scalar => Usage::default(),
            (Value::Array(_, all), Pretype::Array(of)) if all.iter().all(|it| Some(it.scalar()) == of.scalar()) => {
                Usage::default()
            }
            _ => return Err(self.misuse((name, "is not a constant of its type"))),
        };
        for part in usage.owned {
            self.entries.entry(part).and_modify(|entry| entry.owner = Some(name));
        }
        self.entries.insert(name, Entry { borrows: usage.hidden, ..Entry::owned(value.ty()) });
        Ok(())
    }

    /// What a hidden read of `var` is a hidden read of.
    fn root(&self, mut var: VarId) -> VarId {
        while let Some(owner) = self.entries.get(&var).and_then(|entry| entry.owner).filter(|&owner| owner != var) {
            var = owner;
        }
        var
    }

    fn same(&self, found: &Type, wanted: &Type) -> Judgement<()> {
        if found == wanted {
            return Ok(());
        }
        let show = |ty| self.program.core().show(ty, &[]);
        Err(IllTyped(format!("`{}` stands where `{}` is needed", show(found), show(wanted))))
    }

    fn misuse(&self, (var, why): Misuse) -> IllTyped {
        IllTyped(format!("`{}` {why}", self.program.names().of(var)))
    }
}

fn require(holds: bool, otherwise: &str) -> Judgement<()> {
    if holds { Ok(()) } else { Err(IllTyped(otherwise.to_owned())) }
}
