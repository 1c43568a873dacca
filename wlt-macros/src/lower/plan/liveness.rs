//! Walks each body backwards, to find when variables are needed: the last use of each `un` value,
//! which can move it instead of cloning it, and the parts in which a closure on the heap reads a
//! hidden variable.

use super::{Escapes, TermId, borrowed_owner, captures};
use crate::ir::Passing;
use crate::layout::is_copy;
use std::collections::{BTreeSet, HashMap, HashSet};
use wlt_core::program::{Origin, Program, VarId};
use wlt_core::term::{Operator, Term, TermKind};
use wlt_core::types::{Pretype, Pseudo};

#[derive(Default)]
pub struct Liveness {
    /// A mention, or a closure that captures the variable.
    last_uses: HashSet<(TermId, VarId)>,
    /// For a part that hides variables, those of them that a closure on the heap reads.
    loans: HashMap<TermId, BTreeSet<VarId>>,
    /// Owners that some closure reads, or reads a part of.
    pub captured_hidden: HashSet<VarId>,
    /// Owners of which some part is read through a reference.
    pub borrowed_from: HashSet<VarId>,
    pub mentioned: HashSet<VarId>,
}

impl Liveness {
    pub fn new(program: &Program, escapes: &Escapes) -> Liveness {
        let mut walk = Walk {
            program,
            escapes,
            found: Liveness::default(),
            live: Live::default(),
            consumed_at: HashMap::new(),
            around: Vec::new(),
            clock: 0,
        };
        program.bodies().for_each(|body| walk.term(body));
        walk.found
    }

    pub fn is_last_use(&self, term: &Term, var: VarId) -> bool {
        self.last_uses.contains(&(term.into(), var))
    }

    pub fn loans(&self, part: &Term) -> Option<&BTreeSet<VarId>> {
        self.loans.get(&part.into())
    }
}

/// The variables that are needed later on this path.
#[derive(Default)]
struct Live {
    set: HashSet<VarId>,
    in_order: Vec<VarId>,
}

impl Live {
    fn insert(&mut self, var: VarId) -> bool {
        let is_new = self.set.insert(var);
        self.in_order.extend(is_new.then_some(var));
        is_new
    }
}

struct Walk<'a> {
    program: &'a Program,
    escapes: &'a Escapes,
    found: Liveness,
    live: Live,
    consumed_at: HashMap<VarId, usize>,
    /// The terms around this one, each with the time at which it was entered.
    around: Vec<(TermId, usize)>,
    clock: usize,
}

impl Walk<'_> {
    fn term(&mut self, term: &Term) {
        self.clock += 1;
        self.around.push((term.into(), self.clock));
        match &term.kind {
            TermKind::Var(mention) => self.mention(term, mention.var, mention.read),
            TermKind::Closure { body, .. } => self.closure(term, body),
            TermKind::If { condition, then, otherwise, .. } => self.branches([&**then, otherwise], condition),
            TermKind::Match { scrutinee, arms, .. } => self.branches(arms.iter().map(|arm| &arm.body), scrutinee),
            _ => {
                let is_read = match &term.kind {
                    TermKind::Call { callee, .. } => self.lent_inputs(callee),
                    TermKind::Operator { operator: Operator::Extern(id), .. } => {
                        self.program[*id].inputs.iter().map(|it| it.1.is_hidden()).collect()
                    }
                    TermKind::Operator { .. } => vec![true],
                    _ => Vec::new(),
                };
                // A variable that is read in place is needed until the call itself.
                let children = term.children();
                for (child, _) in children.iter().zip(is_read).filter(|(_, is_read)| *is_read) {
                    child.as_use().map(|mention| self.live.insert(mention.var));
                }
                children.into_iter().rev().for_each(|child| self.term(child));
            }
        }
        self.around.pop();
    }

    /// Whether each argument of a call is passed by reference.
    fn lent_inputs(&self, callee: &Term) -> Vec<bool> {
        match (&callee.kind, &*callee.ty.pre) {
            (TermKind::Function(id, _), _) => {
                let params = self.program[*id].params.iter().zip(self.escapes.passing(*id));
                params.map(|(param, passing)| param.is_hidden() || *passing != Passing::Plain).collect()
            }
            (_, Pretype::Function(inputs, _)) => inputs.iter().map(|input| input.is_hidden()).collect(),
            _ => Vec::new(),
        }
    }

    fn mention(&mut self, term: &Term, var: VarId, read: Pseudo) {
        self.found.mentioned.insert(var);
        match read {
            Pseudo::Un => self.needed(term, var),
            Pseudo::Li => self.consumed_at.extend([(var, self.clock)]),
            Pseudo::Hi => self.found.borrowed_from.extend(borrowed_owner(self.program, term)),
        }
    }

    fn needed(&mut self, term: &Term, var: VarId) {
        if self.live.insert(var) {
            self.found.last_uses.insert((term.into(), var));
        }
    }

    fn branches<'t>(&mut self, branches: impl IntoIterator<Item = &'t Term>, before: &Term) {
        let (start, mut needed) = (self.live.in_order.len(), Vec::new());
        for branch in branches {
            self.term(branch);
            for var in self.live.in_order.split_off(start) {
                self.live.set.remove(&var);
                needed.push(var);
            }
        }
        for var in needed {
            self.live.insert(var);
        }
        self.term(before);
    }

    fn closure(&mut self, closure: &Term, body: &Term) {
        let captured = captures(closure);
        let outside = std::mem::take(&mut self.live);
        // An `un` closure may run again, and so needs its captures to the end.
        for (var, _) in captured.iter().filter(|_| !closure.ty.is_linear()) {
            self.live.insert(*var);
        }
        self.term(body);
        self.live = outside;
        for (var, consumed) in captured {
            let variable = &self.program[var];
            let owner = match variable.origin {
                _ if !variable.ty.is_linear() => {
                    self.needed(closure, var);
                    continue;
                }
                Origin::Owned if !consumed && !is_copy(&variable.ty) => var,
                Origin::PartOf(owner) if variable.ty.scalar().is_none() => owner,
                _ => continue,
            };
            self.found.captured_hidden.insert(owner);
            if let Some(time) = self.consumed_at.get(&owner).filter(|_| !self.escapes.is_inline_closure(closure)) {
                let part = self.around.get(self.around.partition_point(|(_, entered)| entered <= time));
                part.map(|(part, _)| self.found.loans.entry(*part).or_default().insert(owner));
            }
        }
    }
}
