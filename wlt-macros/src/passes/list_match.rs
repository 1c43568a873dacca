//! Finds a function that does nothing before it matches a list parameter with `[]` and `[head, ..tail]`.
//! This is an analysis, for the passes that make a function of one round from the second arm.

use crate::form::{Block, End, Form, Function, Op, Operand, Tag, Var};

pub struct ListMatch {
    pub list: Var,
    /// Of the list, among the parameters.
    pub position: usize,
    pub head: Var,
    pub tail: Var,
    /// The position of the arm for a cons. Its first statement defines the head and the tail.
    cons: usize,
}

impl ListMatch {
    pub fn of(function: &Function) -> Option<ListMatch> {
        let End::Case(Operand::Lend(list, Form::View), arms) = &function.body.end else { return None };
        if !function.body.stmts.is_empty() || arms.len() != 2 {
            return None;
        }
        let position = function.params.iter().position(|param| param == list)?;
        let cons = usize::from(arms[0].tag == Tag::Nil);
        let first = arms[cons].body.stmts.first()?.as_let()?;
        let (Op::Unpack(Tag::Cons), &[head, tail]) = (&first.op, first.results.as_slice()) else { return None };
        (first.operands[0].var() == Some(*list)).then_some(ListMatch { list: *list, position, head, tail, cons })
    }

    pub fn nil_arm<'a>(&self, function: &'a Function) -> &'a Block {
        function.body.end.blocks()[1 - self.cons]
    }

    pub fn cons_arm<'a>(&self, function: &'a Function) -> &'a Block {
        function.body.end.blocks()[self.cons]
    }
}
