//! Changes a list in its place, where the program takes it out with `replace(place, [])` and puts it back.
//!
//! That is how a list behind `&mut self` is consed or matched. Nothing in between may call other code
//! or reach the place, so that nothing can tell that the place was never empty.

use crate::form::{Block, End, Form, Let, Module, Op, Operand, Prim, Step, Stmt, Tag, Tally, Var};
use std::collections::HashMap;

pub fn run(module: &mut Module) {
    for function in module.functions.iter_mut().filter(|function| !function.is_async) {
        let mut renamed = HashMap::new();
        function.body.each_block_mut(&mut |block| {
            for position in (0..block.stmts.len()).rev() {
                let Some(outing) = Outing::at(&block.stmts[position..]) else { continue };
                // Behind a `&mut`, Rust could not shorten the lifetime of its closures.
                let ty = &function.vars[outing.list].ty;
                if !ty.is_linear() || module.program.holds_function(ty) {
                    continue;
                }
                if outing.comes_back(&block.stmts[position + 3..], &block.end) {
                    outing.stay(block, position + 3);
                    block.stmts.splice(position..position + 3, [Stmt::Let(outing.place.clone())]);
                    renamed.insert(outing.list, outing.place.results[0]);
                }
            }
        });
        if !renamed.is_empty() {
            function.body.rename(&renamed);
        }
    }
}

/// A list that is out of its place.
struct Outing {
    place: Let,
    list: Var,
}

fn fields(each: &Let) -> Option<Vec<usize>> {
    let Op::Place(steps) = &each.op else { return None };
    steps.iter().map(|step| if let Step::Field(position) = step { Some(*position) } else { None }).collect()
}

impl Outing {
    fn at(stmts: &[Stmt]) -> Option<Outing> {
        let [Stmt::Let(nil), Stmt::Let(place), Stmt::Let(replace), ..] = stmts else { return None };
        let fits = matches!(nil.op, Op::Build(Tag::Nil))
            && fields(place).is_some()
            && replace.is(Prim::Replace)
            && replace.operands == [Operand::Lend(place.results[0], Form::Mut), Operand::Take(nil.results[0])];
        fits.then(|| Outing { place: place.clone(), list: replace.results[0] })
    }

    fn is_same_place(&self, each: &Let) -> bool {
        fields(each) == fields(&self.place) && each.operands[0].var() == self.place.operands[0].var()
    }

    /// How many statements at the start end the outing: an assignment to the place, or the match of `[]`.
    fn ending(&self, stmts: &[Stmt]) -> Option<usize> {
        let first = stmts.first()?.as_let()?;
        if matches!(first.op, Op::Unpack(Tag::Nil)) && first.takes(self.list) {
            return Some(1);
        }
        // An assignment reads the old value, counts its cells as freed, lends the place and writes to it.
        let counts = stmts[1..].iter().take_while(|stmt| stmt.is_count()).count();
        let [Stmt::Let(free), Stmt::Let(place), Stmt::Let(write), ..] = &stmts[1 + counts..] else { return None };
        let fits = self.is_same_place(first)
            && matches!(free.op, Op::CountCells(..))
            && free.operands[0].var() == Some(first.results[0])
            && self.is_same_place(place)
            && write.is(Prim::Write)
            && write.takes(self.list);
        fits.then_some(counts + 4)
    }

    fn comes_back(&self, stmts: &[Stmt], end: &End) -> bool {
        for position in 0..stmts.len() {
            if self.ending(&stmts[position..]).is_some() {
                return true;
            }
            let Some(each) = stmts[position].as_let() else { return false };
            let is_quiet =
                matches!(each.op, Op::Change(Prim::Prepend | Prim::Uncons) | Op::Count(_) | Op::Build(_) | Op::Alias);
            let reaches_place = each.operands.iter().any(|it| it.var() == self.place.operands[0].var());
            if !is_quiet || reaches_place || each.takes(self.list) {
                return false;
            }
        }
        let End::Case(subject, arms) = end else { return false };
        subject.var() == Some(self.list) && arms.iter().all(|arm| self.comes_back(&arm.body.stmts, &arm.body.end))
    }

    /// Removes the endings. An assignment has freed the cell of the `[]`.
    fn stay(&self, block: &mut Block, from: usize) {
        for position in from..block.stmts.len() {
            if let Some(length) = self.ending(&block.stmts[position..]) {
                let mut counts: Vec<_> =
                    block.stmts.drain(position..position + length).filter(Stmt::is_count).collect();
                if length > 1 {
                    counts.push(Stmt::new([], Op::Count(Tally::free(1)), [], self.place.span));
                }
                block.stmts.splice(position..position, counts);
                return;
            }
        }
        block.end.blocks_mut().into_iter().for_each(|arm| self.stay(arm, 0));
    }
}
