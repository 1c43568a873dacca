//! Slots and places: reading, assigning and lending.
//!
//! To change a place is to store each container on the way to it again, under a new name. A `li` one keeps its
//! cells, and an `un` one is copied. So a hidden read that outlives the change is stuck, as after a `drop`.

use super::{Attempt, Rules, stuck};
use crate::machine::context::role_in;
use crate::machine::error::MachineError;
use crate::machine::names::{read_as, term, unit, variable};
use crate::machine::role::Role;
use crate::machine::store::{Element, Slot, Value};
use wlt_core::print::{VACANT, is_slot};
use wlt_core::program::VarId;
use wlt_core::term::{Place, StepKind, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// A place as it is now.
pub(super) struct Found {
    /// Each container from the root on, with the position of the next one in it.
    pub(super) path: Vec<(VarId, usize)>,
    pub(super) content: Element,
}

/// What becomes of an `un` container on the way to a place that changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shared {
    Copy,
    /// It is the copy that was made for a loan.
    Reuse,
}

impl Rules<'_> {
    pub(super) fn held(&self, slot: VarId) -> Attempt<&Term> {
        self.store.slots.get(&slot).map(|slot| &slot.name).ok_or_else(|| self.missing(slot))
    }

    pub(super) fn read_slot(&mut self, slot: VarId, ty: &Type, read: Pseudo) -> Attempt<Term> {
        let name = read_as(self.held(slot)?, ty, read);
        if read == Pseudo::Li {
            self.store.slots.remove(&slot);
        }
        Ok(name)
    }

    /// A place that is to be lent only has its indices turned into positions.
    pub(super) fn epl(&mut self, place: &Place, ty: &Type, read: Pseudo) -> Attempt<Term> {
        let Found { path, content } = self.find(place)?;
        self.consume(indices(place))?;
        if role_in(self.frames) == Role::Mut {
            let mut fixed = place.clone();
            for (step, (_, position)) in fixed.steps.iter_mut().zip(path) {
                step.kind = StepKind::Field(position);
            }
            return Ok(term(TermKind::Place(fixed), ty));
        }
        match content {
            Element::Name(name) => Ok(read_as(&name, ty, read)),
            Element::Constant(constant) => self.lend(ty, |ty| Ok(Value::Constant(ty.clone(), constant))),
        }
    }

    pub(super) fn eas(&mut self, place: &Place, value: &Term) -> Attempt<Term> {
        let root = root_slot(place)?;
        let is_parameter = self.store.slots.get(&root).is_some_and(|slot| slot.is_parameter);
        if place.steps.is_empty() && !is_parameter {
            self.store.slots.insert(root, Slot { name: value.clone(), is_parameter });
            return Ok(unit());
        }
        let Found { path, content } = self.find(place)?;
        let new = match &content {
            Element::Constant(_) => self.element(value)?,
            Element::Name(old) => {
                self.consume([&**old])?;
                Element::of(value.clone())
            }
        };
        self.consume(indices(place))?;
        self.change(root, path, new, Shared::Copy)?;
        Ok(unit())
    }

    /// What a `mut` parameter of type `ty` starts with.
    pub(super) fn take_out(&mut self, place: &Place, ty: &Type) -> Attempt<Term> {
        let Found { path, content } = self.find(place)?;
        let (name, left) = match content {
            Element::Constant(constant) => (self.rename(Value::Constant(ty.clone(), constant)), content),
            Element::Name(name) => (*name, Element::of(variable(VACANT, ty))),
        };
        self.change(root_slot(place)?, path, left, Shared::Copy)?;
        Ok(name)
    }

    pub(super) fn put_back(&mut self, place: &Place, name: Term) -> Attempt<()> {
        let Found { path, content } = self.find(place)?;
        let new = match content {
            Element::Constant(_) => {
                let constant = self.constant(&name)?;
                self.forget(&name);
                Element::Constant(constant)
            }
            Element::Name(_) => Element::of(name),
        };
        self.change(root_slot(place)?, path, new, Shared::Reuse)
    }

    /// What an array holds for `operand`: a scalar's constant, or else the name itself.
    pub(super) fn element(&mut self, operand: &Term) -> Attempt<Element> {
        if operand.ty.scalar().is_none() {
            return Ok(Element::of(read_as(operand, &operand.ty, operand.ty.qual.into())));
        }
        let constant = self.constant(operand)?;
        self.consume([operand])?;
        Ok(Element::Constant(constant))
    }

    pub(super) fn position(&self, index: &Term, length: usize) -> Attempt<usize> {
        let index = self.constant(index)?;
        let fault = || MachineError::Fault(format!("index {index:?} is out of bounds for an array of length {length}"));
        index.count::<usize>().filter(|position| *position < length).ok_or_else(fault)
    }

    /// Takes a `li` name out of the store, when its cells live on under another.
    pub(super) fn forget(&mut self, name: &Term) {
        if let Some(mention) = name.as_use().filter(|mention| mention.read == Pseudo::Li) {
            self.store.remove(mention.var);
        }
    }

    pub(super) fn find(&self, place: &Place) -> Attempt<Found> {
        let root = match place.var() {
            Some(slot) if is_slot(slot) => self.held(slot)?,
            _ => &place.root,
        };
        let mut found = Found { path: Vec::new(), content: Element::of(root.clone()) };
        for step in &place.steps {
            let (var, container) = self.look_up(found.content.name().ok_or_else(|| stuck("a scalar has no parts"))?)?;
            let position = match &step.kind {
                StepKind::Field(position) => *position,
                StepKind::Index(index) => self.position(index, container.cells() as usize)?,
            };
            found.path.push((var, position));
            found.content = container.at(position).ok_or_else(|| stuck("a value lacks a part"))?;
        }
        Ok(found)
    }

    pub(super) fn change(
        &mut self,
        root: VarId,
        path: Vec<(VarId, usize)>,
        mut new: Element,
        shared: Shared,
    ) -> Attempt<()> {
        for (var, position) in path.into_iter().rev() {
            let mut container = self.store.get(var).ok_or_else(|| self.missing(var))?.clone();
            container.set(position, new);
            if container.ty().is_linear() || shared == Shared::Reuse {
                self.store.remove(var);
            } else {
                self.store.count_created(container.cells());
            }
            new = Element::of(self.rename(container));
        }
        match (self.store.slots.get_mut(&root), new) {
            (Some(slot), Element::Name(name)) => slot.name = *name,
            _ => return Err(self.missing(root)),
        }
        Ok(())
    }
}

pub(super) fn root_slot(place: &Place) -> Attempt<VarId> {
    place.var().filter(|root| is_slot(*root)).ok_or_else(|| stuck("a place that changes is not in a `mut` variable"))
}

fn indices(place: &Place) -> impl Iterator<Item = &Term> {
    place.terms().into_iter().skip(1)
}
