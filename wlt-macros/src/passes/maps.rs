//! Hands a map or a filter over a `li` list to Rust's own iterators, which work in the old buffer
//! even where the elements cannot be copied or change their type. From a hidden list, they know the length.
//!
//! It applies to a function that takes one element off in each round, puts at most one on its
//! result, and goes on to the end. Rust does not promise to keep the buffer, so what a promise covers
//! is left to `ring`. So are numbers that keep their type, for which that makes a faster loop.

use super::futures::waiting;
use super::in_place::covered;
use super::list_match::ListMatch;
use crate::form::calls::Calls;
use crate::form::{
    Block, Callee, Choice, End, FnId, Form, Function, Inline, Let, Module, Op, Operand, Prim, Repr, Role, Stmt, Tag,
    Var,
};
use crate::layout::is_copy;
use wlt_core::token::Span;
use wlt_core::types::Type;

pub fn run(module: &mut Module) {
    let maps: Vec<_> = module.ids().filter_map(|id| Map::find(id, &module[id])).collect();
    if maps.is_empty() {
        return;
    }
    let calls = Calls::of(module);
    let (covered, waiting) = (covered(module, &calls), waiting(module, &calls));
    for map in maps {
        // A round runs in a closure, which cannot await.
        if !covered[map.id.0] && !waiting[map.id.0] {
            map.rewrite(module);
        }
    }
}

struct Map {
    id: FnId,
    matched: ListMatch,
    /// Its position among the parameters.
    destination: usize,
    /// Those of the other parameters that change from round to round.
    carried: Vec<usize>,
    is_hidden: bool,
    may_skip: bool,
}

/// The position of the statement that puts one element on `destination` and gives `end`.
fn push_to(exit: &Block, destination: Var, end: Var) -> Option<usize> {
    let is_it =
        |each: &Let| each.is(Prim::Push) && each.operands[0].var() == Some(destination) && each.results == [end];
    exit.stmts.iter().position(|stmt| stmt.as_let().is_some_and(is_it))
}

impl Map {
    fn find(id: FnId, function: &Function) -> Option<Map> {
        let Role::Into(_) = function.role else { return None };
        let matched @ ListMatch { list, position, tail, .. } = ListMatch::of(function)?;
        let (params, vars) = (&function.params, &function.vars);
        let destination = params.len() - 2;
        let (input, output) = (&vars[list], &vars[params[destination]]);
        let others: Vec<_> = (0..params.len()).filter(|at| ![position, destination].contains(at)).collect();
        let is_hidden = input.form == Form::View;
        let keeps_numbers = !is_hidden && input.ty == output.ty && input.ty.parts().into_iter().all(is_copy);
        let has_lists = (is_hidden || input.form == Form::Value) && output.form == Form::Mut && output.ty.is_linear();
        let copies_others = others.iter().all(|at| vars[params[*at]].is_copied());
        if !has_lists || keeps_numbers || !copies_others || vars[tail] != *input {
            return None;
        }

        let mut map = Map { id, matched, destination, carried: Vec::new(), is_hidden, may_skip: false };
        let mut exits = Vec::new();
        map.matched.cons_arm(function).each_exit(&mut |exit| exits.push(exit));
        exits.retain(|exit| matches!(exit.end, End::Return(_)));
        for exit in &exits {
            let args = &exit.last_call(id)?.operands;
            let end = args[destination].var()?;
            if args[position] != vars.pass(tail) {
                return None;
            }
            if end == params[destination] {
                map.may_skip = true;
            } else {
                push_to(exit, params[destination], end)?;
            }
            map.carried.extend(others.iter().filter(|at| args[**at].var() != Some(params[**at])));
        }
        map.carried.sort_unstable();
        map.carried.dedup();
        let uses = function.body.uses(vars);
        let only_steps = uses[tail.0] == exits.len() && (!is_hidden || uses[list.0] == 2);
        let carries_loan = map.carried.iter().any(|at| vars[params[*at]].is_loan());
        (only_steps && function.body.calls_of(id) == exits.len() && !carries_loan).then_some(map)
    }

    /// The arm for a cons, as a function of the head. It gives what is carried on, and then the new element.
    fn round(&self, original: &Function, outcome: &Repr) -> Function {
        let mut round =
            Function { role: Role::Worker, inline: Inline::Always, output: outcome.clone(), ..original.clone() };
        let ListMatch { position, head, .. } = self.matched;
        round.body = self.matched.cons_arm(original).clone();
        if self.is_hidden {
            (round.params[position], round.body.stmts[0]) = round.vars.element_for(head);
        } else {
            round.body.stmts.remove(0);
            round.params[position] = head;
        }
        let destination = round.params.remove(self.destination);
        round.body.each_exit_mut(&mut |exit| {
            let (End::Return(_), Some(call)) = (&exit.end, exit.last_call(self.id).cloned()) else { return };
            exit.stmts.pop();
            let mut fields: Vec<_> = self.carried.iter().map(|at| call.operands[*at].clone()).collect();
            let push = call.operands[self.destination].var().and_then(|end| push_to(exit, destination, end));
            if let Some(Stmt::Let(mut push)) = push.map(|at| exit.stmts.remove(at)) {
                fields.push(push.operands.remove(1));
            }
            let result = round.vars.add(outcome.clone());
            let tag = Tag::Variant(usize::from(push.is_none()));
            exit.stmts.push(Stmt::new([result], Op::Build(tag), fields, call.span));
            exit.end = End::Return(Operand::Take(result));
        });
        round
    }

    fn rewrite(&self, module: &mut Module) {
        let original = module[self.id].clone();
        let reprs = original.param_reprs();
        let skipping: Vec<_> = self.carried.iter().map(|at| reprs[*at].clone()).collect();
        let element = Repr::value(reprs[self.destination].ty.parts()[0]);
        let mut variants = vec![[skipping.as_slice(), &[element]].concat()];
        if self.may_skip {
            variants.push(skipping);
        }
        let choice = module.add_choice(Choice { generics: original.generics.clone(), variants });
        let round = module.add(self.round(&original, &Form::Choice(choice).of(&Type::unit())));

        // What follows the last round is the arm for `[]`, which sees the old parameters as they end up.
        let function = &mut module[self.id];
        function.body = self.matched.nil_arm(&original).clone();
        let mapped = function.vars.add(Repr::value(&reprs[self.destination].ty));
        let mut results = vec![mapped];
        results.extend(self.carried.iter().map(|at| original.params[*at]));
        for at in self.carried.iter().chain([&self.matched.position]) {
            function.params[*at] = function.vars.copy(original.params[*at]);
        }
        let mut operands: Vec<_> = function.params.iter().map(|param| function.vars.pass(*param)).collect();
        let destination = operands.remove(self.destination);
        let among_operands = |at: &usize| at - usize::from(*at > self.destination);
        let op = Op::Map {
            round: Callee::with_own_types(round, &original.generics),
            list: self.matched.position,
            carried: self.carried.iter().map(among_operands).collect(),
        };
        let mut start = vec![
            Stmt::new(results, op, operands, Span::default()),
            Stmt::new([], Prim::Append, [destination, Operand::Take(mapped)], Span::default()),
        ];
        if !self.is_hidden {
            start.push(Stmt::new([self.matched.list], Op::Build(Tag::Nil), [], Span::default()));
        }
        function.body.stmts.splice(..0, start);
    }
}
