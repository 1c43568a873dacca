//! The reuse of the boxes that patterns take apart.
//!
//! A value is held directly, and only its recursive fields are boxed. A pattern leaves such a field
//! in its box, so one that goes straight into a new node costs nothing. When its value is needed, the
//! box is *opened*, and the empty box is a *spare* for the next field of that type on the same path.
//!
//! In a tree a leaf has no box. A spare from it is then certain only if a pattern has shown that the
//! field was no leaf, or if what goes back in is sure to be a leaf whenever the field was one.

use super::place::Kind;
use super::{Allocation, Lowerer};
use crate::ir::{Expr, Local};
use crate::layout::Link;
use crate::lower::plan::{any_term, borrowed_owner, direct_call, mentions};
use wlt_core::program::VarId;
use wlt_core::term::{Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pretype, Pseudo, Type};

/// What can still be reused on the current path.
#[derive(Clone, Default)]
pub struct Spares {
    pub unopened: Vec<VarId>,
    boxes: Vec<Spare>,
    /// One for each recursive node that has been taken apart and not yet built again.
    nodes: Vec<Type>,
    /// Lists, with how many elements have been taken off them.
    room: Vec<(VarId, usize)>,
}

#[derive(Clone)]
struct Spare {
    local: Local,
    ty: Type,
    /// Known to have memory.
    is_full: bool,
    /// The variable that came out of it, or was made from that one.
    source: Option<VarId>,
    /// Whether `source` is a leaf whenever there is no memory.
    is_exact: bool,
}

impl Spares {
    pub fn left_by(mut self, ends: &[Spares]) -> Spares {
        self.unopened.retain(|var| ends.iter().all(|end| end.unopened.contains(var)));
        self.boxes.retain(|spare| ends.iter().all(|end| end.boxes.iter().any(|left| left.local == spare.local)));
        self.nodes = ends.first().map_or(self.nodes, |first| first.nodes.clone());
        for end in ends {
            let mut left = end.nodes.clone();
            self.nodes.retain(|ty| left.iter().position(|other| other == ty).map(|at| left.swap_remove(at)).is_some());
        }
        self
    }
}

/// Whether `whole` ends with a choice, of which `branch` is one.
fn ends_in(whole: &Term, branch: &Term) -> bool {
    let last = whole.result();
    matches!(last.kind, TermKind::If { .. } | TermKind::Match { .. })
        && last.children().into_iter().any(|it| std::ptr::eq(it, branch))
}

impl<'a> Lowerer<'a> {
    pub(super) fn bind_boxed(&mut self, var: VarId, local: Local) {
        self.bind(var, local, Kind::Boxed);
        self.spares.unopened.push(var);
        self.exposed += 1;
    }

    /// The local that holds the variable's value, taken out of its box if it is still in one.
    pub(super) fn open(&mut self, var: VarId) -> Local {
        let place = self.place(var);
        if place.kind != Kind::Boxed {
            return place.local;
        }
        self.spares.unopened.retain(|other| *other != var);
        let value = self.open_box(place.local, &self.program[var].ty, Some(var), false);
        self.set_place(var, value, Kind::Value);
        value
    }

    pub(super) fn open_box(&mut self, local: Local, ty: &Type, source: Option<VarId>, is_no_leaf: bool) -> Local {
        let is_full = is_no_leaf || self.layout.free_leaf(ty).is_none();
        self.spares.boxes.push(Spare { local, ty: ty.clone(), is_full, source, is_exact: true });
        self.exposed += 1;
        let opened = Expr::BorrowMut(self.mutable(local)).through("open");
        self.declare(None, opened)
    }

    pub(super) fn has_unopened(&self) -> bool {
        !self.spares.unopened.is_empty()
    }

    pub(super) fn rules_out_leaf(&self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, PatternKind::Construct { variant, .. } if self.layout.free_leaf(&pattern.ty) != Some(variant))
    }

    /// What an arm's pattern tells of the box that `whole` came from.
    pub(super) fn learn(&mut self, whole: Option<VarId>, pattern: &Pattern) {
        let is_no_leaf = self.rules_out_leaf(pattern);
        for spare in self.spares.boxes.iter_mut().filter(|spare| whole.is_some() && spare.source == whole) {
            spare.is_full |= is_no_leaf && spare.is_exact;
            if let PatternKind::Bind(var) = pattern.kind {
                spare.source = Some(var);
            }
        }
    }

    /// After `let var = value`, a spare belongs with `var` if `value` was made from its source.
    pub(super) fn follow_spares(&mut self, value: &Term, var: VarId) {
        let consumes =
            |source| any_term(value, |term| term.as_use().is_some_and(|it| it.var == source && it.read == Pseudo::Li));
        for index in 0..self.spares.boxes.len() {
            let spare = &self.spares.boxes[index];
            if let Some(source) = spare.source.filter(|source| spare.ty == value.ty && consumes(*source)) {
                let is_exact = spare.is_exact && self.keeps_leaf(value, source);
                (self.spares.boxes[index].source, self.spares.boxes[index].is_exact) = (Some(var), is_exact);
            }
        }
        self.gain_room(var, self.room_in(value));
    }

    pub(super) fn gain_nodes(&mut self, pattern: &Pattern) {
        if let PatternKind::Construct { variant, .. } = pattern.kind
            && self.layout.links(self.program, &pattern.ty, variant).contains(&Some(Link::Boxed))
        {
            self.spares.nodes.push(pattern.ty.clone());
        }
        pattern.children().into_iter().for_each(|part| self.gain_nodes(part));
    }

    pub(super) fn gain_room(&mut self, list: VarId, elements: usize) {
        self.spares.room.extend((elements > 0).then_some((list, elements)));
    }

    /// How many conses the list is sure to take without growing.
    pub(super) fn room_in(&self, list: &Term) -> usize {
        match &list.kind {
            TermKind::Var(mention) => {
                self.spares.room.iter().filter(|room| room.0 == mention.var).map(|room| room.1).sum()
            }
            TermKind::List { items, tail: Some(tail) } => self.room_in(tail).saturating_sub(items.len()),
            _ => 0,
        }
    }

    /// Whether `term` is a leaf whenever `source` is one. A callee is looked into, but not its callees.
    pub(super) fn keeps_leaf(&self, term: &Term, source: VarId) -> bool {
        let Some((id, _, args)) = direct_call(term) else { return self.is_leaf_with(term, source) };
        let function = &self.program[id];
        function.params.iter().zip(args).any(|(param, arg)| match param.pattern.kind {
            PatternKind::Bind(var) if arg.ty == term.ty => {
                self.keeps_leaf(arg, source) && self.is_leaf_with(&function.body, var)
            }
            _ => false,
        })
    }

    fn is_leaf_with(&self, term: &Term, source: VarId) -> bool {
        match &term.result().kind {
            TermKind::Var(mention) => mention.var == source,
            TermKind::Construct { variant, .. } => self.layout.free_leaf(&term.ty) == Some(*variant),
            TermKind::If { then, otherwise, .. } => {
                self.is_leaf_with(then, source) && self.is_leaf_with(otherwise, source)
            }
            TermKind::Match { scrutinee, arms, .. }
                if scrutinee.as_use().is_some_and(|it| it.var == source && it.read == Pseudo::Li) =>
            {
                arms.iter().find(|arm| !self.rules_out_leaf(&arm.pattern)).is_some_and(|arm| match arm.pattern.kind {
                    PatternKind::Bind(var) => self.is_leaf_with(&arm.body, var),
                    _ => self.is_leaf_with(&arm.body, source),
                })
            }
            _ => false,
        }
    }

    /// Whether `whole` needs the value of `var` out of its box.
    fn will_open(&self, whole: &Term, var: VarId) -> bool {
        let is_it = |term: &Term| term.as_use().is_some_and(|mention| mention.var == var && mention.read == Pseudo::Li);
        let opens = |term: &Term| match &term.kind {
            TermKind::Construct { variant, fields } => {
                let links = self.layout.links(self.program, &term.ty, *variant);
                fields.iter().any(|(position, field)| links[*position].is_none() && is_it(field))
            }
            _ => term.children().into_iter().any(is_it),
        };
        is_it(whole) || any_term(whole, opens)
    }

    /// Opening a box moves its value, which must wait for every reference into it.
    fn can_open_early(&self, var: VarId) -> bool {
        let is_to_come =
            |term: &Term| borrowed_owner(self.program, term) == Some(var) && !self.reads.contains(&term.into());
        !self.plan.liveness.captured_hidden.contains(&var) && self.region.is_some_and(|it| !any_term(it, is_to_come))
    }

    /// A spare that a branch declared would end with it, so if anything follows the branches, their
    /// spares are made before them.
    pub(super) fn open_ahead(&mut self, bodies: &[&Term]) {
        let is_last = |body: &&Term| self.region.is_some_and(|region| ends_in(region, body));
        if !self.has_unopened() || bodies.iter().all(is_last) {
            return;
        }
        for var in self.spares.unopened.clone() {
            if self.can_open_early(var) && bodies.iter().any(|body| self.will_open(body, var)) {
                self.open(var);
            }
        }
    }

    /// The box that suits `field` best, opening one ahead of its use if need be.
    pub(super) fn take_spare(&mut self, field: &Term) -> Option<Local> {
        let could_open = |var: &VarId| {
            self.program[*var].ty == field.ty
                && self.can_open_early(*var)
                && self.region.is_some_and(|it| self.will_open(it, *var))
        };
        let own = self.spares.unopened.iter().copied().filter(could_open).min_by_key(|var| !mentions(field, *var));
        if let Some(var) =
            own.filter(|var| mentions(field, *var) || !self.spares.boxes.iter().any(|spare| spare.ty == field.ty))
        {
            self.open(var);
        }
        let is_node = matches!(field.kind, TermKind::Construct { .. });
        let rank = |spare: &Spare| match spare.source.filter(|source| !is_node && mentions(field, *source)) {
            Some(source) if spare.is_full || spare.is_exact && self.keeps_leaf(field, source) => (0, true),
            Some(_) => (1, false),
            None if spare.is_full => (2, true),
            None => (3, false),
        };
        let fitting = self.spares.boxes.iter().enumerate().filter(|(_, spare)| spare.ty == field.ty);
        let (index, (_, is_certain)) =
            fitting.map(|(index, spare)| (index, rank(spare))).min_by_key(|(_, rank)| rank.0)?;
        if let (false, Pretype::Data(id, _)) = (is_certain, &*field.ty.pre) {
            self.allocates(field.span, Allocation::MaybeNode(*id));
        }
        Some(self.spares.boxes.remove(index).local)
    }

    pub(super) fn take_node(&mut self, ty: &Type) -> bool {
        self.spares.nodes.iter().position(|node| node == ty).map(|at| self.spares.nodes.swap_remove(at)).is_some()
    }
}
