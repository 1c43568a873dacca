//! Copies and comparisons of whole values, as Rust's derived `Clone` and `PartialOrd` make them.

use super::{Attempt, Rules, stuck};
use crate::machine::error::MachineError;
use crate::machine::names::read_as;
use crate::machine::store::{Element, Value};
use std::cmp::Ordering;
use wlt_core::print::rust;
use wlt_core::program::{Data, Program};
use wlt_core::term::{Term, TermKind};
use wlt_core::types::{Pretype, Type};

impl Rules<'_> {
    /// A declared type that does not derive the trait has it from Rust, which the machine does not run.
    pub(super) fn require_derived(&self, name: &str, ty: &Type) -> Attempt<()> {
        let core = self.program.core();
        let mut by_hand = None;
        core.holds(ty, |ty| {
            if let Pretype::Data(id, _) = *ty.pre {
                let is_copied_anyway = name == "Clone" && (core[id].derives_copy || !ty.is_linear());
                if !id.is_builtin() && !is_copied_anyway && !derives(core, &core[id], name) {
                    by_hand = Some(format!("impl {name} for {}", core[id].name.text));
                }
            }
            by_hand.is_some()
        });
        by_hand.map_or(Ok(()), |what| Err(MachineError::Extern(what)))
    }

    /// A new value of type `ty` that is equal to the one named.
    pub(super) fn copy(&mut self, name: &Term, ty: &Type) -> Attempt<Term> {
        if name.as_use().is_none() || ty.is_function() {
            return Ok(read_as(name, ty, ty.qual.into()));
        }
        let copy = match self.look_up(name)?.1.clone() {
            Value::Constant(_, constant) => Value::Constant(ty.clone(), constant),
            Value::Text(_, text) => Value::Text(ty.clone(), text),
            Value::Array(_, elements) => {
                Value::Array(ty.clone(), elements.iter().map(|each| self.copy_element(each)).collect::<Attempt<_>>()?)
            }
            Value::Term(mut term) => {
                let types = match (&term.kind, ty.element()) {
                    (_, Some(element)) => vec![element.clone(), ty.clone()],
                    (TermKind::Construct { variant, .. }, _) => self.program.core().field_types(ty, *variant),
                    _ => self.program.core().field_types(ty, 0),
                };
                for (part, ty) in term.children_mut().into_iter().zip(&types) {
                    *part = self.copy_or_share(part, ty)?;
                }
                Value::Term(Term { ty: ty.clone(), ..term })
            }
        };
        Ok(self.name(copy))
    }

    pub(super) fn copy_or_share(&mut self, name: &Term, ty: &Type) -> Attempt<Term> {
        if !name.ty.is_linear() && !ty.is_linear() {
            return Ok(read_as(name, ty, ty.qual.into()));
        }
        self.program.with_stack(|| self.copy(name, ty))
    }

    pub(super) fn copy_element(&mut self, element: &Element) -> Attempt<Element> {
        match element {
            Element::Constant(_) => Ok(element.clone()),
            Element::Name(name) => self.copy_or_share(name, &name.ty).map(Element::of),
        }
    }

    /// By variant, then part by part, then by length. `None` when a NaN decides.
    pub(super) fn compare(&self, left: &Term, right: &Term) -> Attempt<Option<Ordering>> {
        if left.ty.is_unit() {
            return Ok(Some(Ordering::Equal));
        }
        let (left, right) = match (self.look_up(left)?.1, self.look_up(right)?.1) {
            (Value::Constant(_, left), Value::Constant(_, right)) => return Ok(left.partial_cmp(right)),
            (Value::Text(_, left), Value::Text(_, right)) => return Ok(left.partial_cmp(right)),
            (left, right) if left.variant() != right.variant() => {
                return Ok(Some(left.variant().cmp(&right.variant())));
            }
            both => both,
        };
        let mut position = 0;
        loop {
            let order = match (left.at(position), right.at(position)) {
                (Some(Element::Constant(left)), Some(Element::Constant(right))) => left.partial_cmp(&right),
                (Some(Element::Name(left)), Some(Element::Name(right))) => {
                    self.program.with_stack(|| self.compare(&left, &right))?
                }
                (Some(_), Some(_)) => return Err(stuck("values of two types are compared")),
                (left, right) => return Ok(Some(left.is_some().cmp(&right.is_some()))),
            };
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
            position += 1;
        }
    }
}

fn derives(program: &Program, data: &Data, name: &str) -> bool {
    data.header.attributes.iter().any(|&attribute| {
        let text = rust(program, attribute);
        let mut words = text.split(|each: char| !each.is_alphanumeric()).filter(|word| !word.is_empty());
        words.next() == Some("derive") && words.any(|word| word == name)
    })
}
