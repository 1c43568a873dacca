//! Rule `eop`: a built-in operator applied to names.

use super::{Attempt, Rules, stuck};
use crate::machine::constant::{self, Constant, Undefined};
use crate::machine::error::MachineError;
use crate::machine::format;
use crate::machine::names::unit;
use crate::machine::store::{Element, Value};
use std::cmp::Ordering;
use wlt_core::format::{Piece, Sink};
use wlt_core::operator::Op;
use wlt_core::term::{Literal, Operator, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

impl Rules<'_> {
    pub(super) fn eop(&mut self, operator: Operator, operands: &[Term], output: &Type) -> Attempt<Term> {
        let op = match operator {
            Operator::Builtin(op @ Op::From) => return Err(MachineError::Extern(op.definition().name.to_owned())),
            Operator::Builtin(op) => op,
            Operator::Extern(op) => return Err(MachineError::Extern(self.program.core()[op].name.text.clone())),
        };
        let result = match (op, operands) {
            // These move some of their operands, and free the others themselves.
            (_, [Term { kind: TermKind::Place(place), .. }, others @ ..]) => {
                return self.mutate(op, place, others, output);
            }
            (Op::Update, [array, index, new]) => return self.update(array, index, new, output),
            (Op::ArrayOf, _) => {
                let elements = operands.iter().map(|operand| self.element(operand)).collect::<Attempt<_>>()?;
                return Ok(self.name(Value::Array(output.clone(), elements)));
            }

            (Op::Id, [original]) => {
                self.require_derived("Clone", &original.ty)?;
                self.copy(original, output)?
            }
            (Op::Index, [array, index]) => self.index(array, index, output)?,
            (Op::Repeat, [element, length]) => self.repeat(element, length, output)?,
            (Op::Range, [length]) => {
                let mut elements = self.room_for(length)?;
                elements.extend((0..self.length(length)? as i64).map(|at| Element::Constant(Constant::I64(at))));
                self.name(Value::Array(output.clone(), elements))
            }
            _ => self.name(Value::Constant(output.clone(), self.scalar_result(op, operands, output)?)),
        };
        self.consume(operands)?;
        Ok(result)
    }

    /// Nothing is printed: the machine shows what a program does, and does not do it.
    pub(super) fn format(&mut self, sink: Sink, pieces: &[Piece], args: &[Term], output: &Type) -> Attempt<Term> {
        for arg in args.iter().filter(|arg| arg.as_use().is_some()) {
            self.look_up(arg)?;
        }
        let text = format::text(self.program, self.store, pieces, args)?;
        if sink == Sink::Panic {
            return Err(MachineError::Fault(text));
        }
        self.consume(args)?;
        Ok(if sink == Sink::Str { self.name(Value::Text(output.clone(), text)) } else { unit() })
    }

    fn scalar_result(&self, op: Op, operands: &[Term], output: &Type) -> Attempt<Constant> {
        match operands {
            [sequence] if op == Op::Len => return Ok(Constant::I64(self.look_up(sequence)?.1.cells() as i64)),
            [left, right] if op.is_comparison() => return self.comparison(op, left, right).map(Constant::Bool),
            [text, part] if op.is_search() => return self.search(op, text, part).map(Constant::Bool),
            _ => {}
        }
        let name = op.definition().name;
        let undefined = || stuck(&format!("`{name}` is not defined on these operands"));
        let constants = operands.iter().map(|operand| self.constant(operand)).collect::<Attempt<Vec<_>>>()?;
        constant::apply(op, &constants, output.scalar().ok_or_else(undefined)?).map_err(|why| match why {
            Undefined::Overflow => MachineError::Fault(format!("`{name}` overflows on {}", listed(&constants))),
            Undefined::DivisionByZero => MachineError::Fault(format!("`{name}` divides {:?} by zero", constants[0])),
            Undefined::IllTyped => undefined(),
        })
    }

    fn comparison(&self, op: Op, left: &Term, right: &Term) -> Attempt<bool> {
        self.require_derived(if matches!(op, Op::Eq | Op::Ne) { "PartialEq" } else { "PartialOrd" }, &left.ty)?;
        let order = self.compare(left, right)?;
        Ok(match op {
            Op::Eq => order == Some(Ordering::Equal),
            Op::Ne => order != Some(Ordering::Equal),
            Op::Lt => order.is_some_and(Ordering::is_lt),
            Op::Le => order.is_some_and(Ordering::is_le),
            Op::Gt => order.is_some_and(Ordering::is_gt),
            _ => order.is_some_and(Ordering::is_ge),
        })
    }

    fn search(&self, op: Op, text: &Term, part: &Term) -> Attempt<bool> {
        let text_of = |term: &Term| match &term.kind {
            TermKind::Literal(Literal::Str(text)) => Ok(text.clone()),
            _ => match self.look_up(term)?.1 {
                Value::Text(_, text) => Ok(text.clone()),
                Value::Constant(_, Constant::Char(char)) => Ok(char.to_string()),
                _ => Err(stuck("text is needed")),
            },
        };
        let text = text_of(text)?;
        let part = text_of(part)?;
        Ok(match op {
            Op::StartsWith => text.starts_with(&part),
            Op::EndsWith => text.ends_with(&part),
            _ => text.contains(&part),
        })
    }

    fn elements(&self, array: &Term) -> Attempt<&[Element]> {
        match self.look_up(array)?.1 {
            Value::Array(_, elements) => Ok(elements),
            _ => Err(stuck("an array is needed")),
        }
    }

    fn index(&mut self, array: &Term, index: &Term, output: &Type) -> Attempt<Term> {
        let elements = self.elements(array)?;
        match elements[self.position(index, elements.len())?].clone() {
            Element::Constant(constant) => Ok(self.name(Value::Constant(output.clone(), constant))),
            Element::Name(name) => self.copy_or_share(&name, output),
        }
    }

    /// An array that is not consumed is copied, but for the element that is replaced.
    fn update(&mut self, array: &Term, index: &Term, new: &Term, output: &Type) -> Attempt<Term> {
        let mut elements = self.elements(array)?.to_vec();
        let position = self.position(index, elements.len())?;
        let old = std::mem::replace(&mut elements[position], self.element(new)?);
        if array.read() == Pseudo::Li {
            self.free(vec![self.look_up(array)?.0])?;
            self.consume(old.name())?;
        } else {
            for (_, element) in elements.iter_mut().enumerate().filter(|(at, _)| *at != position) {
                *element = self.copy_element(element)?;
            }
        }
        self.consume([index])?;
        Ok(self.name(Value::Array(output.clone(), elements)))
    }

    fn repeat(&mut self, element: &Term, length: &Term, output: &Type) -> Attempt<Term> {
        self.require_derived("Clone", &element.ty)?;
        let mut elements = self.room_for(length)?;
        let original = match element.ty.scalar() {
            Some(_) => Element::Constant(self.constant(element)?),
            None => Element::of(element.clone()),
        };
        for _ in 0..self.length(length)? {
            elements.push(self.copy_element(&original)?);
        }
        Ok(self.name(Value::Array(output.clone(), elements)))
    }

    fn length(&self, length: &Term) -> Attempt<usize> {
        let length = self.constant(length)?;
        length.count().ok_or_else(|| impossible_length(length))
    }

    fn room_for(&self, length: &Term) -> Attempt<Vec<Element>> {
        let mut elements = Vec::new();
        match elements.try_reserve_exact(self.length(length)?) {
            Ok(()) => Ok(elements),
            Err(_) => Err(impossible_length(self.constant(length)?)),
        }
    }
}

fn impossible_length(length: Constant) -> MachineError {
    MachineError::Fault(format!("an array cannot have length {length:?}"))
}

fn listed(constants: &[Constant]) -> String {
    constants.iter().map(|constant| format!("{constant:?}")).collect::<Vec<_>>().join(" and ")
}
