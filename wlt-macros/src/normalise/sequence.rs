//! The operators that make or change an array or a `str`.

use super::operator::{Site, operand_form};
use super::place::text_of;
use super::{Exit, Normaliser};
use crate::form::{self, Arm, End, Event, Form, Measure, Operand, Prim, Tag, Var};
use wlt_core::operator::Op;
use wlt_core::term::{Literal, Term};
use wlt_core::token::Span;
use wlt_core::types::{Mode, Pretype, Pseudo, Qual, Type};

fn linear(ty: &Type) -> Type {
    Type { qual: Qual::Li, ..ty.clone() }
}

/// The cells of a literal's value.
pub fn literal_cells(literal: &Literal) -> u64 {
    match literal {
        Literal::Str(text) => text.len() as u64,
        Literal::Bytes(bytes) => bytes.len() as u64,
        _ => 1,
    }
}

/// An operand that goes into the array is a value, and any other is only looked at.
fn forms(op: Op, operands: &[Term]) -> Vec<Form> {
    let form = |(index, operand): (usize, &Term)| match op {
        _ if op.mode(index) == Mode::Mut => Form::Mut,
        _ if op.stores(index) => Form::Value,
        Op::Update | Op::Repeat if text_of(operand).is_some() => Form::Value,
        _ => operand_form(operand),
    };
    operands.iter().enumerate().map(form).collect()
}

impl Normaliser<'_> {
    /// A new `li` array or `str`, as a value of type `ty`.
    pub(super) fn shared_as(&mut self, ty: &Type, own: Var, site: Site) -> Var {
        let prim = if *ty.pre == Pretype::Str { Prim::ShareText } else { Prim::ShareArray };
        if ty.is_linear() { own } else { self.operate(ty, prim, vec![Operand::Take(own)], site) }
    }

    /// Makes the value of a literal, without counting it.
    pub(super) fn new_text(&mut self, text: &Literal, ty: &Type, span: Span) -> Var {
        let site = Site { span, at: span };
        if literal_cells(text) == 0 {
            let empty = self.operate(&linear(ty), form::Op::Build(Tag::Nil), Vec::new(), site);
            return self.shared_as(ty, empty, site);
        }
        let lent = self.define(Form::Slice.of(ty), form::Op::Text(text.clone()), [], span);
        self.clone_as(ty, lent, site)
    }

    pub(super) fn new_array(&mut self, term: &Term, op: Op, operands: &[Term], site: Site) -> Var {
        let ty = linear(&term.ty);
        let mut args = self.arguments(operands, &forms(op, operands), None);
        let array = match op {
            Op::Update => self.update(&ty, operands, args, site),
            Op::ArrayOf => {
                self.free_operands(operands, &args);
                self.create(args.len() as u64);
                self.operate(&ty, Prim::Array, args, site)
            }
            _ => {
                // The element that is repeated is copied, unless this is its last use.
                if let Some(element) = args[0].var().filter(|_| operands[0].ty.scalar().is_none()) {
                    let is_last = operands[0].read() == Pseudo::Li;
                    args[0] =
                        Operand::Take(if is_last { element } else { self.clone_as(&operands[0].ty, element, site) });
                    if is_last {
                        self.free_all(element, site.span);
                    }
                }
                self.free_operands(operands, &args);
                let array = self.operate(&ty, if op == Op::Range { Prim::Range } else { Prim::Repeat }, args, site);
                self.create_as(array, ty, site.span);
                array
            }
        };
        self.shared_as(&term.ty, array, site)
    }

    /// An array that is only lent is copied first.
    fn update(&mut self, ty: &Type, operands: &[Term], mut args: Vec<Operand>, site: Site) -> Var {
        let Some(mut array) = args[0].var() else { unreachable!("an array is in a variable") };
        self.free_operands(&operands[1..], &args[1..]);
        let has_parts = ty.element().is_some_and(Type::is_linear);
        let old = has_parts.then(|| self.element(array, args[1].clone(), site.at));
        if operands[0].read() == Pseudo::Li {
            old.into_iter().for_each(|old| self.free_all(old, site.span));
            self.count_cells(Event::Recycle, Measure::Own, &[array], site.span);
        } else {
            match old {
                Some(old) => self.count_now(Event::Create, Measure::Without, &[array, old], site.span),
                None => self.create_own(array, site.span),
            }
            array = self.clone_as(ty, array, site);
        }
        args[0] = Operand::Take(array);
        self.operate(ty, Prim::Update, args, site)
    }

    /// An operator whose first operand is `mut`. An `un` array or `str` is first made the only one.
    pub(super) fn change(&mut self, term: &Term, op: Op, operands: &[Term], site: Site) -> Var {
        let mut args = self.arguments(operands, &forms(op, operands), None);
        let spent = self.free_operands(&operands[1..], &args[1..]);
        let Some(mut place) = args[0].var() else { unreachable!("a place is lent from a variable") };
        let is_shared = op != Op::Replace && !operands[0].ty.is_linear();
        if is_shared {
            place = self.define(Form::Mut.of(&linear(&operands[0].ty)), Prim::Unique, [args[0].clone()], site.span);
            args[0] = self.vars.pass(place);
        }
        let added = args.get(1).cloned();
        let prim = match op {
            Op::Replace => Prim::Replace,
            Op::Push => Prim::PushElement,
            Op::Pop => Prim::Pop,
            Op::Swap => Prim::Swap,
            Op::Reverse => Prim::Reverse,
            Op::PushChar => Prim::PushChar,
            _ => Prim::PushText,
        };
        let result = self.operate(&term.ty, prim, args, site);
        match (op, added) {
            _ if is_shared => self.create_own(place, site.span),
            (Op::Replace, _) => self.create(u64::from(term.ty.scalar().is_some())),
            (Op::Push, _) => self.create(1),
            (Op::PushChar | Op::PushStr, Some(added)) => {
                let added = added.var().unwrap_or_else(|| self.name(added, &operands[1].ty, site.span));
                self.count_now(Event::Create, Measure::Own, &[added], site.span);
            }
            _ => {}
        }
        if op == Op::Pop {
            self.count_popped(result, is_shared);
        }
        spent.into_iter().for_each(|var| self.drop(var, site.span));
        result
    }

    fn count_popped(&mut self, popped: Var, is_shared: bool) {
        let is_number = self.vars[popped].ty.parts().iter().all(|element| element.scalar().is_some());
        self.joined(&Type::unit(), |this, label| {
            let mut arm = |tag, freed, created| {
                let body = this.block(|this| {
                    this.free(freed);
                    this.create(created);
                    this.leave(Operand::Unit, Exit::Jump(label))
                });
                Arm { tag, body }
            };
            let arms = vec![arm(Tag::Variant(0), 0, 1), arm(Tag::Any, u64::from(!is_shared), 1 + u64::from(is_number))];
            End::Case(this.vars.read(popped), arms)
        });
    }
}
