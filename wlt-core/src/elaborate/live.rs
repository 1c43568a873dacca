//! Which variables are used later, for the passes that walk a body backwards.

use crate::program::VarId;
use crate::split::rounds::{Round, rounds};
use crate::split::varmap::VarMap;
use crate::term::{Exit, Label, Term};
use std::collections::HashMap;

#[derive(Clone, Default)]
pub struct Live {
    variables: VarMap<()>,
    /// Every path from here panics before it assigns or loops, so it owes nothing.
    pub panics: bool,
}

impl Live {
    pub fn has(&self, var: VarId) -> bool {
        self.variables.get(var).is_some()
    }

    pub fn add(&mut self, var: VarId) {
        self.variables.insert(var, ());
    }

    /// Gives whether it was live.
    pub fn remove(&mut self, var: VarId) -> bool {
        self.variables.remove(var).is_some()
    }

    /// Adds what is live on another path.
    pub fn join(&mut self, other: &Live) {
        // Little is live before a panic, so that is the side to go through.
        let small = if self.panics { std::mem::replace(self, other.clone()) } else { other.clone() };
        for var in small.without(self) {
            self.add(var);
        }
        self.panics &= small.panics;
    }

    pub fn without(&self, other: &Live) -> Vec<VarId> {
        self.variables.changed_from(&other.variables)
    }

    /// What is live here, and would be left over on the path that starts with `branch`.
    pub fn left_over(&self, branch: &Live) -> Vec<VarId> {
        if branch.panics { Vec::new() } else { self.without(branch) }
    }
}

pub struct Flow {
    pub live: Live,
    /// What is live after the innermost closure, and so all through it.
    floor: Live,
    targets: HashMap<Exit, Live>,
    rounds: HashMap<Label, Round>,
}

/// What a closure's body does not see.
pub struct Outside {
    floor: Live,
    result: Option<Live>,
    panics: bool,
}

impl Flow {
    pub fn new(body: &Term) -> Flow {
        let targets = HashMap::from([(Exit::Return, Live::default())]);
        Flow { live: Live::default(), floor: Live::default(), targets, rounds: rounds(body) }
    }

    /// Makes `exit` lead to the present point.
    pub fn aim(&mut self, exit: Exit) {
        self.targets.insert(exit, self.live.clone());
    }

    pub fn jump(&mut self, exit: Exit) {
        if let Some(target) = self.targets.get(&exit) {
            self.live = target.clone();
        }
    }

    pub fn panic(&mut self) {
        self.live = Live { panics: true, ..self.floor.clone() };
    }

    /// A panic after a block or a branch excuses nothing in it.
    pub fn enter_scope(&mut self) {
        self.live.panics = false;
    }

    /// Gives whether the new value is used.
    pub fn assign(&mut self, var: VarId) -> bool {
        self.live.panics = false;
        self.live.remove(var)
    }

    /// Goes from after a loop to the end of its round. Gives the variables that the next round may
    /// mention, for the caller to add before it aims `continue`.
    pub fn enter_loop(&mut self, label: Label) -> Vec<VarId> {
        self.aim(Exit::Break(label));
        self.live = self.floor.clone();
        let round = &self.rounds[&label];
        for way_out in &round.ways_out {
            let mut there = self.targets.get(&way_out.exit).cloned().unwrap_or_default();
            for var in &way_out.assigned {
                there.remove(*var);
            }
            there.join(&self.live);
            self.live = there;
        }
        round.exposed.iter().map(|(var, _)| *var).collect()
    }

    pub fn enter_closure(&mut self) -> Outside {
        let panics = std::mem::take(&mut self.live.panics);
        let floor = std::mem::replace(&mut self.floor, self.live.clone());
        Outside { floor, result: self.targets.insert(Exit::Return, self.live.clone()), panics }
    }

    pub fn leave_closure(&mut self, outside: Outside) {
        self.floor = outside.floor;
        if let Some(live) = outside.result {
            self.targets.insert(Exit::Return, live);
        }
        self.live.panics = outside.panics;
    }
}
