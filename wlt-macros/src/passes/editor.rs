//! Writes the statements that reach a place in a lent value and change it, for the pass `edits`.

use super::difference::Edit;
use super::parts::{Field, HEAD, TAIL};
use crate::form::{Form, Let, Module, Op, Operand, Prim, Repr, Stmt, Tally, Var, Vars};
use crate::layout::is_linear_list;
use wlt_core::operator;
use wlt_core::token::Span;
use wlt_core::types::Scalar;

#[derive(Clone, Copy)]
pub struct Place {
    /// A `&mut`. If that is of a list, the place is the tail after `start` and `skipped` elements.
    pub holder: Var,
    pub start: Option<Var>,
    pub skipped: usize,
}

pub struct Editor<'a> {
    pub module: &'a Module<'a>,
    pub vars: &'a mut Vars,
    pub stmts: &'a mut Vec<Stmt>,
    pub root: Place,
}

impl Editor<'_> {
    fn define(&mut self, repr: Repr, op: impl Into<Op>, operands: impl Into<Vec<Operand>>) -> Var {
        let result = self.vars.add(repr);
        self.stmts.push(Stmt::new([result], op, operands, Span::default()));
        result
    }

    /// The loan, and then the index if the place is in a `li` list.
    fn operands(&mut self, Place { holder, start, skipped }: Place) -> Vec<Operand> {
        let ty = &self.vars[holder].ty;
        let index = match start {
            _ if !is_linear_list(ty) => None,
            None => Some(Operand::index(skipped)),
            Some(start) => {
                let (sum, terms) = (operator::Op::WrappingAdd, [Operand::Take(start), Operand::index(skipped)]);
                Some(Operand::Take(self.define(Repr::scalar(Scalar::Usize), Op::Arithmetic(sum), terms)))
            }
        };
        [self.vars.pass(holder)].into_iter().chain(index).collect()
    }

    fn reach(&mut self, path: &[Field]) -> Vec<Operand> {
        let mut place = self.root;
        for field @ (tag, position) in path {
            if *field == TAIL {
                place.skipped += 1;
                continue;
            }
            let fields = self.module.fields(&self.vars[place.holder], tag);
            let op = if *field == HEAD { Prim::ItemAt.into() } else { Op::Project(tag.clone(), *position) };
            let operands = self.operands(place);
            let holder = self.define(Form::Mut.of(&fields[*position].ty), op, operands);
            place = Place { holder, start: None, skipped: 0 };
        }
        self.operands(place)
    }

    pub fn edit(&mut self, path: &[Field], edit: Edit) {
        let place = self.reach(path);
        let (prim, operands) = match edit {
            Edit::Write(value) if place.len() == 1 => (Prim::Write, [place, vec![value]].concat()),
            Edit::Write(list) => (Prim::WriteAt, [place, vec![list]].concat()),
            Edit::Insert(items) => (Prim::InsertAt, [items, place].concat()),
            Edit::Remove => (Prim::RemoveAt, place),
        };
        self.stmts.push(Stmt::new([], prim, operands, Span::default()));
    }

    /// Those of the call, with the place at `path` for the one at `position`. An index goes at the end.
    pub fn arguments(&mut self, call: &Let, position: usize, path: &[Field]) -> Vec<Operand> {
        let (mut args, mut place) = (call.operands.clone(), self.reach(path));
        args[position] = place.remove(0);
        [args, place].concat()
    }

    /// The paper's machine builds on the way back, so those cells are counted when the last round ends.
    pub fn defer(&mut self, tally: Tally, deferred: Var) -> Operand {
        Operand::Take(self.define(self.vars[deferred].clone(), Op::Defer(tally), [Operand::Take(deferred)]))
    }
}
