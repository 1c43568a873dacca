//! The destinations of one cycle: for each type, a choice of the ways in which a value of it is
//! awaited, and the two functions that put one there.

use crate::form::{
    Arm, Block, Callee, Choice, ChoiceId, End, FnId, Form, Function, Inline, Module, Op, Operand, Prim, Repr, Stmt,
    Tag, Var,
};
use crate::layout::is_list;
use std::collections::HashMap;
use wlt_core::token::Span;
use wlt_core::types::{Qual, Type};

#[derive(PartialEq)]
pub enum Way {
    /// As the whole result.
    Root,
    Box,
    /// As a field of a value that is yet to be built. The destination of that takes its place
    /// among the other fields.
    Field {
        outer: Type,
        tag: Tag,
        position: usize,
    },
    /// As an element of a list that is yet to be appended.
    Item,
}

struct Awaited {
    choice: ChoiceId,
    ways: Vec<Way>,
    /// Gives a `&mut` to the value in its place.
    fill: FnId,
    /// For the last value, which may be a leaf and take no box.
    close: FnId,
}

pub struct Fills {
    /// An empty function of the cycle.
    blank: Function,
    awaited: HashMap<Type, Awaited>,
}

impl Fills {
    pub fn new(blank: Function) -> Fills {
        Fills { blank: Function { inline: Inline::Always, ..blank }, awaited: HashMap::new() }
    }

    fn awaited(&mut self, module: &mut Module, ty: &Type) -> &mut Awaited {
        // `id` passes a number on as it is, under either qualifier.
        let ty = &if ty.scalar().is_some() { Type { qual: Qual::Un, ..ty.clone() } } else { ty.clone() };
        self.awaited.entry(ty.clone()).or_insert_with(|| Awaited {
            choice: module.add_choice(Choice { generics: self.blank.generics.clone(), variants: Vec::new() }),
            ways: Vec::new(),
            fill: module.add(Function { output: Form::Mut.of(ty), ..self.blank.clone() }),
            close: module.add(self.blank.clone()),
        })
    }

    /// The destination of a list is the end of another.
    pub fn destination(&mut self, module: &mut Module, ty: &Type) -> Repr {
        if is_list(ty) { Form::Mut.of(ty) } else { Form::Choice(self.awaited(module, ty).choice).of(ty) }
    }

    pub fn variant(&mut self, module: &mut Module, ty: &Type, way: Way, payload: Vec<Repr>) -> usize {
        let Awaited { choice, ways, .. } = self.awaited(module, ty);
        let variants = &mut module.choices[choice.0].variants;
        let known = ways.iter().zip(variants.iter()).position(|(other, held)| *other == way && *held == payload);
        known.unwrap_or_else(|| {
            ways.push(way);
            variants.push(payload);
            ways.len() - 1
        })
    }

    pub fn fill(&mut self, module: &mut Module, ty: &Type) -> Callee {
        Callee::with_own_types(self.awaited(module, ty).fill, &self.blank.generics)
    }

    pub fn close(&mut self, module: &mut Module, ty: &Type) -> Callee {
        Callee::with_own_types(self.awaited(module, ty).close, &self.blank.generics)
    }

    /// Writes the functions, now that all the ways are known.
    pub fn define(&self, module: &mut Module) {
        for (ty, awaited) in &self.awaited {
            for id in [awaited.fill, awaited.close] {
                let mut function = module[id].clone();
                let destination = function.add_param(Form::Choice(awaited.choice).of(ty));
                let value = function.add_param(Repr::value(ty));
                let mut arms = Vec::new();
                for (variant, way) in awaited.ways.iter().enumerate() {
                    let payload = module.choices[awaited.choice.0].variants[variant].iter();
                    let payload: Vec<_> = payload.map(|repr| function.vars.add(repr.clone())).collect();
                    let tag = Tag::Variant(variant);
                    let unpack =
                        Stmt::new(payload.clone(), Op::Unpack(tag.clone()), [Operand::Take(destination)], SPAN);
                    let mut body = self.put(&mut function, way, &payload, value, id == awaited.close);
                    body.stmts.insert(0, unpack);
                    arms.push(Arm { tag, body });
                }
                function.body = End::Case(Operand::Lend(destination, Form::Ref), arms).into();
                module[id] = function;
            }
        }
    }

    fn put(&self, function: &mut Function, way: &Way, payload: &[Var], value: Var, is_last: bool) -> Block {
        let vars = &mut function.vars;
        let mut operands: Vec<_> = payload.iter().map(|var| vars.pass(*var)).collect();
        let place = vars.add(Form::Mut.of(&vars[value].ty));
        let stmts = match way {
            Way::Field { outer, tag, position } => {
                let destination = std::mem::replace(&mut operands[*position], Operand::Take(value));
                let (node, placed) = (vars.add(Repr::value(outer)), vars.add(Form::Mut.of(outer)));
                let build = Stmt::new([node], Op::Build(tag.clone()), operands, SPAN);
                let call = |result, id| {
                    let op = Op::Call(Callee::with_own_types(id, &self.blank.generics));
                    Stmt::new([result], op, [destination.clone(), Operand::Take(node)], SPAN)
                };
                if is_last {
                    vec![build, call(vars.add(Repr::unit()), self.awaited[outer].close)]
                } else {
                    let project = Stmt::new([place], Op::Project(tag.clone(), *position), [vars.pass(placed)], SPAN);
                    vec![build, call(placed, self.awaited[outer].fill), project]
                }
            }
            _ => {
                operands.push(Operand::Take(value));
                vec![match way {
                    Way::Box if is_last => Stmt::new([], Prim::CloseHole, operands, SPAN),
                    Way::Box => Stmt::new([place], Prim::FillHole, operands, SPAN),
                    Way::Root => Stmt::new([place], Prim::FillRoot, operands, SPAN),
                    _ => Stmt::new([place], Prim::FillGap, operands, SPAN),
                }]
            }
        };
        Block { stmts, end: End::Return(if is_last { Operand::Unit } else { vars.pass(place) }) }
    }
}

/// Nothing here can panic, or is blamed for an allocation.
const SPAN: Span = Span { first: 0, last: 0 };
