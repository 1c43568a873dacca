//! Which functions call which.

use super::{FnId, Module};
use wlt_core::graph;

/// A graph of functions, and its strongly connected components.
pub struct Calls {
    edges: Vec<Vec<usize>>,
    group: Vec<usize>,
}

impl Calls {
    /// Of all calls by name, those in closures included.
    pub fn of(module: &Module) -> Calls {
        let mut edges = vec![Vec::new(); module.functions.len()];
        for (function, callees) in module.functions.iter().zip(&mut edges) {
            function.body.each_let(&mut |each| callees.extend(each.callee().map(|callee| callee.id.0)));
        }
        Calls::new(edges)
    }

    pub fn new(edges: Vec<Vec<usize>>) -> Calls {
        Calls { group: graph::components(&edges), edges }
    }

    /// One for each call.
    pub fn callees(&self, id: FnId) -> impl Iterator<Item = FnId> + '_ {
        self.edges[id.0].iter().copied().map(FnId)
    }

    /// Whether each can reach the other. A function that was added later is in no group.
    pub fn in_one_group(&self, first: FnId, second: FnId) -> bool {
        self.group.get(first.0).is_some_and(|group| self.group.get(second.0) == Some(group))
    }

    pub fn is_recursive(&self, id: FnId) -> bool {
        self.callees(id).any(|callee| self.in_one_group(id, callee))
    }

    /// Whether it is on a cycle with another function.
    pub fn is_mutually_recursive(&self, id: FnId) -> bool {
        self.callees(id).any(|callee| callee != id && self.in_one_group(id, callee))
    }

    /// Every group, callees before their callers.
    pub fn groups(&self) -> Vec<Vec<FnId>> {
        let mut groups = vec![Vec::new(); self.group.iter().max().map_or(0, |last| last + 1)];
        for (id, group) in self.group.iter().enumerate() {
            groups[*group].push(FnId(id));
        }
        groups
    }

    /// The groups in which there is a call.
    pub fn cycles(&self) -> Vec<Vec<FnId>> {
        self.groups().into_iter().filter(|members| self.is_recursive(members[0])).collect()
    }

    /// For each function, the first of `roots` that leads to it.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = FnId>) -> Vec<Option<FnId>> {
        let mut reached = vec![None; self.edges.len()];
        for root in roots {
            let mut pending = vec![root];
            while let Some(id) = pending.pop() {
                if reached[id.0].is_none() {
                    reached[id.0] = Some(root);
                    pending.extend(self.callees(id));
                }
            }
        }
        reached
    }
}
