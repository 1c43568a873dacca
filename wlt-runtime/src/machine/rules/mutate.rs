//! The built-in operators with a `mut` receiver: `replace`, `push`, `pop` and their kin.

use super::place::{Found, Shared, root_slot};
use super::{Attempt, Rules, stuck};
use crate::machine::constant::Constant;
use crate::machine::names::{term, unit};
use crate::machine::store::{Element, Value};
use wlt_core::operator::Op;
use wlt_core::term::{Place, Term, TermKind};
use wlt_core::types::Type;

impl Rules<'_> {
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
            (Op::Reverse, Value::Array(_, elements), []) => elements.reverse(),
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
}
