//! Slots and places: reading, assigning, lending, and the operators with a `mut` receiver.
//!
//! To change a place is to store each container on the way to it again, under a new name. A `li` one keeps its
//! cells, and an `un` one is copied. So a hidden read that outlives the change is stuck, as after a `drop`.

use super::{Attempt, Rules, stuck};
use crate::machine::MachineError;
use crate::machine::constant::Constant;
use crate::machine::context::{Role, read_as, role_in, term, unit, variable};
use crate::machine::store::{Element, Slot, Value};
use wlt_core::operator::Op;
use wlt_core::print::{VACANT, is_slot};
use wlt_core::program::VarId;
use wlt_core::term::{Place, StepKind, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// A place as it is now.
struct Found {
    /// Each container from the root on, with the position of the next one in it.
    path: Vec<(VarId, usize)>,
    content: Element,
}

/// What becomes of an `un` container on the way to a place that changes.
#[derive(Clone, Copy, PartialEq)]
enum Shared {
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

    /// An operator whose first operand is `place`.
    pub(super) fn mutate(&mut self, op: Op, place: &Place, operands: &[Term], output: &Type) -> Attempt<Term> {
        let Found { path, content } = self.find(place)?;
        let (new, result) = match (op, content, operands) {
            (Op::Replace, old, [new]) => self.replace(old, new, output)?,
            (_, Element::Name(receiver), _) => {
                let mut value = self.look_up(&receiver)?.1.clone();
                let before = value.cells();
                let result = self.edit(op, &mut value, operands, output)?;
                if receiver.ty.is_linear() {
                    self.forget(&receiver);
                    self.store.count_freed(before.saturating_sub(value.cells()));
                    self.store.count_created(value.cells().saturating_sub(before));
                } else {
                    self.store.count_created(value.cells());
                }
                (Element::of(self.rename(value)), result)
            }
            _ => return Err(stuck("a receiver is no array or `str`")),
        };
        self.change(root_slot(place)?, path, new, Shared::Copy)?;
        Ok(result)
    }

    /// The new content of the place, and the result. A scalar's cell stays, and the result is a copy.
    fn replace(&mut self, old: Element, new: &Term, output: &Type) -> Attempt<(Element, Term)> {
        let (old, cell) = match old {
            Element::Name(name) if name.ty.scalar().is_none() => return Ok((Element::of(new.clone()), *name)),
            Element::Name(name) => (self.constant(&name)?, Some(name)),
            Element::Constant(constant) => (constant, None),
        };
        let constant = self.constant(new)?;
        self.consume([new])?;
        let mut content = Element::Constant(constant);
        if let Some(cell) = cell {
            self.forget(&cell);
            content = Element::of(self.rename(Value::Constant(cell.ty, constant)));
        }
        Ok((content, self.name(Value::Constant(output.clone(), old))))
    }

    fn edit(&mut self, op: Op, receiver: &mut Value, operands: &[Term], output: &Type) -> Attempt<Term> {
        match (op, receiver, operands) {
            (Op::Push, Value::Array(_, elements), [new]) => {
                elements.push(self.element(new)?);
                return Ok(unit());
            }
            (Op::Pop, Value::Array(_, elements), []) => return Ok(self.option(elements.pop(), output)),
            (Op::Swap, Value::Array(_, elements), [one, other]) => {
                let length = elements.len();
                elements.swap(self.position(one, length)?, self.position(other, length)?);
            }
            (Op::PushChar | Op::PushStr, Value::Text(_, text), [more]) => match self.look_up(more)?.1 {
                Value::Constant(_, Constant::Char(more)) => text.push(*more),
                Value::Text(_, more) => text.push_str(more),
                _ => return Err(stuck("only text is added to a `str`")),
            },
            _ => return Err(stuck("an operator is not defined on its receiver")),
        }
        self.consume(operands)?;
        Ok(unit())
    }

    fn option(&mut self, content: Option<Element>, ty: &Type) -> Term {
        let field = content.map(|content| match content {
            Element::Name(name) => *name,
            Element::Constant(constant) => self.name(Value::Constant(ty.parts()[0].clone(), constant)),
        });
        let variant = usize::from(field.is_some());
        let fields = field.into_iter().enumerate().collect();
        self.name(Value::Term(term(TermKind::Construct { variant, fields }, ty)))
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
    fn forget(&mut self, name: &Term) {
        if let Some(mention) = name.as_use().filter(|mention| mention.read == Pseudo::Li) {
            self.store.remove(mention.var);
        }
    }

    fn find(&self, place: &Place) -> Attempt<Found> {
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

    fn change(&mut self, root: VarId, path: Vec<(VarId, usize)>, mut new: Element, shared: Shared) -> Attempt<()> {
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

fn root_slot(place: &Place) -> Attempt<VarId> {
    place.var().filter(|root| is_slot(*root)).ok_or_else(|| stuck("a place that changes is not in a `mut` variable"))
}

fn indices(place: &Place) -> impl Iterator<Item = &Term> {
    place.terms().into_iter().skip(1)
}
