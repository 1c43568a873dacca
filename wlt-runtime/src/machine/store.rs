//! Values and the store: Figure 5, with the cell counts of the paper's cost model.

use super::constant::Constant;
use crate::Cost;
use std::collections::BTreeMap;
use wlt_core::program::VarId;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Type;

/// The paper's `v = q w`, where `q` is the qualifier of the type.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Constant(Type, Constant),
    Array(Type, Vec<Constant>),
    /// A closure, or a tuple, an empty list, a cons or a variant whose parts are all names.
    Term(Term),
}

impl Value {
    pub(super) fn ty(&self) -> &Type {
        match self {
            Value::Constant(ty, _) | Value::Array(ty, _) | Value::Term(Term { ty, .. }) => ty,
        }
    }

    pub(super) fn constant(&self) -> Option<Constant> {
        match self {
            Value::Constant(_, constant) => Some(*constant),
            _ => None,
        }
    }

    /// The names of its parts. Those of a variant are in the order declared.
    pub(super) fn parts(&self) -> Vec<&Term> {
        match self {
            Value::Term(Term { kind: TermKind::Closure { .. }, .. }) => Vec::new(),
            Value::Term(term) => term.children(),
            _ => Vec::new(),
        }
    }

    fn cells(&self) -> u64 {
        match self {
            Value::Array(_, elements) => elements.len() as u64,
            Value::Term(Term { kind: TermKind::Closure { .. }, .. }) => 0,
            _ => 1,
        }
    }
}

/// The paper's `S`. Names are never reused, so a value mentions only names older than its own.
#[derive(Clone, Debug)]
pub(super) struct Store {
    values: BTreeMap<VarId, Value>,
    next: usize,
    cost: Cost,
}

impl Store {
    /// Its names follow on from the program's `variables`, so that substitution captures nothing.
    pub(super) fn new(variables: usize) -> Store {
        Store { values: BTreeMap::new(), next: variables, cost: Cost::default() }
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
        let name = VarId(self.next);
        self.next += 1;
        self.cost.created += value.cells();
        self.cost.peak = self.cost.peak.max(self.cost.created - self.cost.freed);
        self.values.insert(name, value);
        name
    }

    /// `S ~li x` for all of the names, or else for none: the error is one that is not there to free.
    pub(super) fn free(&mut self, mut names: Vec<VarId>) -> Result<(), VarId> {
        names.sort_unstable();
        let twice = names.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| &pair[0]);
        if let Some(&missing) = twice.or_else(|| names.iter().find(|name| !self.values.contains_key(name))) {
            return Err(missing);
        }
        self.cost.freed += names.iter().filter_map(|name| self.values.remove(name)).map(|v| v.cells()).sum::<u64>();
        Ok(())
    }
}
