//! What an expression is asked to be, and how that is shared among its parts.

use super::Generator;
use super::function::Recursion;
use wlt_core::types::Type;

#[derive(Clone)]
pub struct Var {
    pub id: usize,
    pub name: String,
    pub ty: Type,
    /// In place of a variable, a recursive call that has to be made once on every path.
    pub recursion: Option<Recursion>,
}

#[derive(Clone)]
pub struct Goal {
    pub ty: Type,
    /// Whether inference learns `ty` from around the expression, which can then leave it unsaid.
    pub known: bool,
    /// At 0 the expression does no more than it must.
    pub depth: usize,
    /// To be consumed exactly once.
    pub owned: Vec<Var>,
    pub shared: Vec<Var>,
    /// With whether the escape rule lets a closure capture it.
    pub hidden: Vec<(Var, bool)>,
    /// With the `id` of its owner. It can be read wherever that is hidden.
    pub parts: Vec<(Var, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Plain,
    Pseudo,
}

impl Goal {
    pub fn closed(ty: Type, depth: usize) -> Goal {
        Goal { ty, known: true, depth, owned: Vec::new(), shared: Vec::new(), hidden: Vec::new(), parts: Vec::new() }
    }

    /// The hidden variables, each with the `id` of its owner.
    pub fn readable(&self) -> Vec<(Var, usize)> {
        let parts = self.parts.iter().filter(|(_, owner)| self.hidden.iter().any(|(var, _)| var.id == *owner));
        self.hidden.iter().map(|(var, _)| (var.clone(), var.id)).chain(parts.cloned()).collect()
    }

    /// Brings `vars` into scope, as parts of `owner` if there is one.
    pub fn with(mut self, vars: Vec<Var>, owner: Option<usize>) -> Goal {
        for var in vars {
            match owner {
                _ if !var.ty.is_linear() => self.shared.push(var),
                Some(owner) => self.parts.push((var, owner)),
                None => self.owned.push(var),
            }
        }
        self
    }

    pub fn without(&self, var: &Var) -> Goal {
        let mut goal = self.clone();
        goal.owned.retain(|other| other.id != var.id);
        goal
    }

    pub fn known(self, known: bool) -> Goal {
        Goal { known, ..self }
    }
}

impl Generator {
    pub fn var(&mut self, ty: &Type) -> Var {
        self.names += 1;
        Var { id: self.names, name: format!("x{}", self.names), ty: ty.clone(), recursion: None }
    }

    /// Shares the owned variables among parts of these types, mostly where they fit as they are.
    pub fn split(&mut self, goal: &Goal, types: &[Type], split: Split) -> Vec<Goal> {
        let mut shares = vec![Vec::new(); types.len()];
        for var in &goal.owned {
            let fitting = (0..types.len()).filter(|&index| types[index].pre == var.ty.pre && shares[index].is_empty());
            let index = self.rng.pick(fitting).filter(|_| goal.depth == 0 || self.rng.percent(80));
            shares[index.unwrap_or_else(|| self.rng.below(types.len()))].push(var.clone());
        }
        self.share(goal, types, shares, split)
    }

    pub fn share(&mut self, goal: &Goal, types: &[Type], shares: Vec<Vec<Var>>, split: Split) -> Vec<Goal> {
        let mut parts = Vec::new();
        for (index, ty) in types.iter().enumerate() {
            let depth = goal.depth.saturating_sub(1);
            let mut part = Goal { ty: ty.clone(), owned: shares[index].clone(), depth, ..goal.clone() };
            for (other, var) in shares.iter().enumerate().flat_map(|(at, all)| all.iter().map(move |it| (at, it))) {
                if other == index || var.recursion.is_some() {
                    continue;
                }
                if other > index && split == Split::Pseudo && !var.ty.is_function() || self.slips() {
                    part.hidden.push((var.clone(), !self.may_hold_function(ty) || self.ignores_escapes()));
                }
                if self.slips() {
                    part.owned.push(var.clone());
                }
            }
            part.owned.retain(|_| !self.slips());
            parts.push(part);
        }
        parts
    }

    /// The goals of `e1` and `e2` in `let x: ty = e1; e2`, where `e1` consumes `first`.
    pub fn sequence(&mut self, goal: &Goal, ty: &Type, first: Vec<Var>) -> (Goal, Goal) {
        let rest = first.iter().fold(goal.clone(), |rest, var| rest.without(var)).owned;
        let mut parts = self.share(goal, &[ty.clone(), goal.ty.clone()], vec![first, rest], Split::Pseudo);
        (parts.remove(0).known(false), parts.remove(0))
    }

    pub fn some_owned(&mut self, goal: &Goal) -> Vec<Var> {
        goal.owned.iter().filter(|_| self.rng.percent(30)).cloned().collect()
    }
}
