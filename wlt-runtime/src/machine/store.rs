//! Values and the store: Figure 5, with the cell counts of the paper's cost model.
//!
//! Beside its values the store has slots, one for each binding of a variable that changes. A slot holds a
//! name, takes no cell, and is empty while its variable is consumed.

use super::constant::Constant;
use crate::Cost;
use std::collections::BTreeMap;
use wlt_core::print::FIRST_SLOT;
use wlt_core::program::VarId;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Type;

/// The paper's `v = q w`, where `q` is the qualifier of the type.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Constant(Type, Constant),
    Array(Type, Vec<Element>),
    Text(Type, String),
    /// A closure, or a tuple, an empty list, a cons or a variant whose parts are all names.
    Term(Term),
}

/// What a place holds. Only an array holds constants, which then have no cells of their own.
#[derive(Clone, Debug)]
pub(super) enum Element {
    Constant(Constant),
    Name(Box<Term>),
}

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) name: Term,
    /// A `mut` parameter is never empty, and an assignment drops what it held.
    pub(super) is_parameter: bool,
}

impl Element {
    pub(super) fn of(name: Term) -> Element {
        Element::Name(Box::new(name))
    }

    pub(super) fn name(&self) -> Option<&Term> {
        match self {
            Element::Constant(_) => None,
            Element::Name(name) => Some(name),
        }
    }
}

impl Value {
    pub(super) fn ty(&self) -> &Type {
        match self {
            Value::Constant(ty, _) | Value::Array(ty, _) | Value::Text(ty, _) | Value::Term(Term { ty, .. }) => ty,
        }
    }

    pub(super) fn constant(&self) -> Option<Constant> {
        match self {
            Value::Constant(_, constant) => Some(*constant),
            _ => None,
        }
    }

    pub(super) fn variant(&self) -> Option<usize> {
        match self {
            Value::Term(Term { kind: TermKind::Construct { variant, .. }, .. }) => Some(*variant),
            _ => None,
        }
    }

    /// The names of its parts. Those of a variant are in the order declared.
    pub(super) fn parts(&self) -> Vec<&Term> {
        match self {
            Value::Term(Term { kind: TermKind::Closure { .. }, .. }) => Vec::new(),
            Value::Term(term) => term.children(),
            Value::Array(_, elements) => elements.iter().map_while(Element::name).collect(),
            _ => Vec::new(),
        }
    }

    /// A field or an element.
    pub(super) fn at(&self, position: usize) -> Option<Element> {
        match self {
            Value::Array(_, elements) => elements.get(position).cloned(),
            _ => self.parts().get(position).map(|&part| Element::of(part.clone())),
        }
    }

    /// At a position that [`Value::at`] has found.
    pub(super) fn set(&mut self, position: usize, new: Element) {
        match (self, new) {
            (Value::Array(_, elements), new) => elements[position] = new,
            (Value::Term(term), Element::Name(name)) => *term.children_mut().swap_remove(position) = *name,
            _ => unreachable!("only an array holds a constant, and only it and a term have parts"),
        }
    }

    pub(super) fn cells(&self) -> u64 {
        match self {
            Value::Array(_, elements) => elements.len() as u64,
            Value::Text(_, text) => text.len() as u64,
            Value::Term(Term { kind: TermKind::Closure { .. }, .. }) => 0,
            _ => 1,
        }
    }
}

/// The paper's `S`. Names are never reused, and a value that changes gets a new one, so a value
/// mentions only names older than its own.
#[derive(Clone, Debug)]
pub(super) struct Store {
    values: BTreeMap<VarId, Value>,
    next: usize,
    /// Those that are not empty.
    pub(super) slots: BTreeMap<VarId, Slot>,
    next_slot: usize,
    cost: Cost,
}

impl Store {
    /// Its names follow on from the program's `variables`, so that substitution captures nothing.
    pub(super) fn new(variables: usize) -> Store {
        Store {
            values: BTreeMap::new(),
            next: variables,
            slots: BTreeMap::new(),
            next_slot: FIRST_SLOT.0,
            cost: Cost::default(),
        }
    }

    pub(super) fn get(&self, name: VarId) -> Option<&Value> {
        self.values.get(&name)
    }

    /// Oldest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = (VarId, &Value)> {
        self.values.iter().map(|(&name, value)| (name, value))
    }

    pub(super) fn cost(&self) -> Cost {
        self.cost
    }

    /// `S, x = v`, where `x = new S`.
    pub(super) fn extend(&mut self, value: Value) -> VarId {
        self.count_created(value.cells());
        self.insert(value)
    }

    /// `S ~li x` for all of the names, or else for none: the error is one that is not there to free.
    pub(super) fn free(&mut self, mut names: Vec<VarId>) -> Result<(), VarId> {
        names.sort_unstable();
        let twice = names.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| &pair[0]);
        if let Some(&missing) = twice.or_else(|| names.iter().find(|name| !self.values.contains_key(name))) {
            return Err(missing);
        }
        for name in names {
            self.cost.freed += self.values.remove(&name).map_or(0, |value| value.cells());
        }
        Ok(())
    }

    /// Names a value whose cells are already counted, or that takes none.
    pub(super) fn insert(&mut self, value: Value) -> VarId {
        let name = VarId(self.next);
        self.next += 1;
        self.values.insert(name, value);
        name
    }

    /// Takes out a value whose cells live on elsewhere.
    pub(super) fn remove(&mut self, name: VarId) {
        self.values.remove(&name);
    }

    pub(super) fn count_created(&mut self, cells: u64) {
        self.cost.created += cells;
    }

    pub(super) fn count_freed(&mut self, cells: u64) {
        self.cost.freed += cells;
    }

    /// A step frees before it creates, so only its end can be a peak.
    pub(super) fn end_step(&mut self) {
        self.cost.peak = self.cost.peak.max(self.cost.created - self.cost.freed);
    }

    pub(super) fn new_slot(&mut self, slot: Slot) -> VarId {
        let name = VarId(self.next_slot);
        self.next_slot += 1;
        self.slots.insert(name, slot);
        name
    }
}
