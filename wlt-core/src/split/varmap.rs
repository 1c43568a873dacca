//! A map from variables that is copied at every branch and compared at every join.
//!
//! Copies share their nodes. So a copy takes constant time, and a comparison only as long as the
//! changes since, which keeps a long body with many variables linear.

use crate::program::VarId;
use std::rc::Rc;

/// A binary tree with key 0 at its root, the odd keys on the left and the other even ones on the right.
#[derive(Clone)]
pub struct VarMap<V>(Option<Rc<Node<V>>>);

#[derive(Clone)]
struct Node<V> {
    value: Option<V>,
    children: [VarMap<V>; 2],
}

impl<V> Default for VarMap<V> {
    fn default() -> Self {
        VarMap(None)
    }
}

impl<V: Copy + PartialEq> VarMap<V> {
    pub fn get(&self, VarId(key): VarId) -> Option<V> {
        let node = self.0.as_ref()?;
        match key.checked_sub(1) {
            None => node.value,
            Some(below) => node.children[below % 2].get(VarId(below / 2)),
        }
    }

    pub fn insert(&mut self, var: VarId, value: V) {
        self.set(var, Some(value));
    }

    pub fn remove(&mut self, var: VarId) -> Option<V> {
        let old = self.get(var);
        self.set(var, None);
        old
    }

    pub fn set(&mut self, var: VarId, value: Option<V>) {
        if self.get(var) != value {
            self.write(var.0, value);
        }
    }

    fn write(&mut self, key: usize, value: Option<V>) {
        let empty = || Rc::new(Node { value: None, children: Default::default() });
        let node = Rc::make_mut(self.0.get_or_insert_with(empty));
        match key.checked_sub(1) {
            None => node.value = value,
            Some(below) => node.children[below % 2].write(below / 2, value),
        }
        if node.value.is_none() && node.children.iter().all(|child| child.0.is_none()) {
            self.0 = None;
        }
    }

    /// The variables for which the two maps do not agree, in order.
    pub fn differences(&self, other: &Self) -> Vec<VarId> {
        let mut found = [self.changed_from(other), other.changed_from(self)].concat();
        found.sort();
        found.dedup();
        found
    }

    /// The variables that have a value here, and another or none in `other`.
    pub fn changed_from(&self, other: &Self) -> Vec<VarId> {
        let mut found = Vec::new();
        self.compare(other.0.as_ref(), 0, 1, &mut found);
        found
    }

    /// The nodes hold the keys `first`, `first + step`, and so on.
    fn compare(&self, other: Option<&Rc<Node<V>>>, first: usize, step: usize, found: &mut Vec<VarId>) {
        let Some(node) = self.0.as_ref().filter(|node| other.is_none_or(|other| !Rc::ptr_eq(node, other))) else {
            return;
        };
        if node.value.is_some() && node.value != other.and_then(|other| other.value) {
            found.push(VarId(first));
        }
        for (side, child) in node.children.iter().enumerate() {
            let other = other.and_then(|other| other.children[side].0.as_ref());
            child.compare(other, first + (side + 1) * step, step * 2, found);
        }
    }
}
