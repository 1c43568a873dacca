//! Finds the variables that a function gets by taking one value apart, and can have it read them in
//! that value instead. This is an analysis, for the passes that leave the value where it is.

use crate::form::{End, Form, Function, Label, Let, Op, Operand, Stmt, Tag, Var};
use crate::layout::is_linear_list;
use std::collections::{HashMap, HashSet};
use wlt_core::program::Program;
use wlt_core::types::{Pretype, Type};

/// A constructor, and the position of one of its fields.
pub type Field = (Tag, usize);

pub const HEAD: Field = (Tag::Cons, 0);
pub const TAIL: Field = (Tag::Cons, 1);

pub struct Parts {
    /// The way to each from the whole, which is among them.
    paths: HashMap<Var, Vec<Field>>,
}

impl Parts {
    pub fn of(function: &Function, whole: Var) -> Parts {
        let mut parts = Parts { paths: HashMap::from([(whole, Vec::new())]) };
        for each in function.body.lets() {
            let Some(path) = each.operands.first().and_then(|it| parts.path(it)).map(<[Field]>::to_vec) else {
                continue;
            };
            match &each.op {
                Op::Alias if function.vars[each.results[0]].form == Form::Value => {
                    parts.paths.insert(each.results[0], path);
                }
                Op::Unpack(tag) => {
                    for (position, result) in each.results.iter().enumerate() {
                        parts.paths.insert(*result, [path.as_slice(), &[(tag.clone(), position)]].concat());
                    }
                }
                _ => {}
            }
        }
        parts
    }

    /// If the operand takes a part.
    pub fn path(&self, operand: &Operand) -> Option<&[Field]> {
        self.paths.get(&operand.taken()?).map(Vec::as_slice)
    }

    /// Makes a loan of the whole, and of each part that Rust cannot copy. Gives `None` if one of those is
    /// not only read, and the function is then of no more use. A jump to `round` may lend a tail.
    pub fn hide(&self, program: &Program, function: &mut Function, round: Option<Label>) -> Option<()> {
        let vars = &mut function.vars;
        let loans: HashSet<Var> = self.paths.keys().copied().filter(|part| vars[*part].is_moved()).collect();
        for &part in &loans {
            if vars[part].form != Form::Value {
                return None;
            }
            let may_be_tail =
                is_linear_list(&vars[part].ty) && self.paths[&part].last().is_none_or(|field| *field == TAIL);
            vars[part].form = if may_be_tail { Form::View } else { Form::Ref };
        }
        let mut renamed = HashMap::new();
        let mut keeps = |each: &mut Let| match (&each.op, each.operands.first().and_then(Operand::taken)) {
            (Op::Alias, Some(part)) if loans.contains(&each.results[0]) => {
                renamed.insert(each.results[0], part);
                false
            }
            (Op::Unpack(_), Some(part)) if loans.contains(&part) && can_stay_whole(program, &vars[part].ty) => {
                each.operands[0] = vars.read(part);
                !each.results.is_empty()
            }
            _ => true,
        };
        function.body.each_block_mut(&mut |block| {
            block.stmts.retain_mut(|stmt| if let Stmt::Let(each) = stmt { keeps(each) } else { true });
        });
        function.body.rename(&renamed);
        only_reads(function, &loans, round).then_some(())
    }
}

/// One of Rust's own types may have a `Drop`, which runs when it is taken apart.
fn can_stay_whole(program: &Program, ty: &Type) -> bool {
    match *ty.pre {
        Pretype::Data(id, _) => !program[id].is_extern,
        Pretype::List(_) => ty.is_linear(),
        _ => true,
    }
}

/// A tail may only be matched, since other code has counted on a whole list.
fn only_reads(function: &Function, loans: &HashSet<Var>, round: Option<Label>) -> bool {
    let fits = |operand: &Operand, is_matched: bool| match *operand {
        Operand::Lend(var, Form::Ref | Form::Slice | Form::View) if loans.contains(&var) => {
            is_matched || function.vars[var].form != Form::View
        }
        _ => operand.var().is_none_or(|var| !loans.contains(&var)),
    };
    let mut all_fit = true;
    function.body.each_block(&mut |block| {
        for each in block.stmts.iter().filter_map(Stmt::as_let) {
            all_fit &= each.operands.iter().all(|operand| fits(operand, matches!(each.op, Op::Unpack(_))));
        }
        let is_matched = match block.end {
            End::Jump(label, _) => Some(label) == round,
            _ => matches!(block.end, End::Case(..)),
        };
        all_fit &= block.end.operands().iter().all(|operand| fits(operand, is_matched));
    });
    all_fit
}
