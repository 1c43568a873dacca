//! Turns a recursion over a hidden list, such as `x + total(rest)`, into loops over its buffer.
//!
//! The way down becomes a loop forwards, and the way back a loop backwards. Nothing is kept between
//! them: what a level has worked out before its call, it works out again. So that must be free of
//! effects. It may panic, and does so in the first loop, which the optimiser removes if it cannot.

use super::context::{Context, possible_jumps};
use super::futures::waiting;
use crate::form::calls::Calls;
use crate::form::{
    Block, Callee, End, FnId, Form, Function, Inline, Let, Module, Op, Operand, Prim, Repr, Stmt, Tag, Var,
};
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let folds: Vec<_> = module.ids().filter_map(|id| Fold::find(id, &module[id])).collect();
    if folds.is_empty() {
        return;
    }
    let jumps = possible_jumps(module);
    let waiting = waiting(module, &Calls::of(module));
    for fold in folds {
        // A level runs in a closure, which can neither await nor jump to another function.
        let id = fold.id;
        if !waiting[id.0] && !jumps.callees(id).any(|callee| callee != id && jumps.in_one_group(id, callee)) {
            fold.rewrite(module);
        }
    }
}

pub fn has_shape(id: FnId, function: &Function) -> bool {
    Fold::find(id, function).is_some()
}

struct Fold {
    id: FnId,
    /// Of the list, among the parameters.
    position: usize,
    /// Of the arm for a cons.
    cons: usize,
    head: Var,
    tail: Var,
}

fn is_pure(each: &Let) -> bool {
    match each.op {
        Op::Alias | Op::Arithmetic(_) | Op::Count(_) | Op::Place(_) | Op::Text(_) => true,
        Op::Runtime(prim) => matches!(prim, Prim::Len | Prim::Get | Prim::TextLen),
        Op::Unpack(_) | Op::Build(Tag::Tuple) => true,
        _ => false,
    }
}

impl Fold {
    fn find(id: FnId, function: &Function) -> Option<Fold> {
        let End::Case(Operand::Lend(list, Form::View), arms) = &function.body.end else { return None };
        let position = function.params.iter().position(|param| param == list)?;
        if !function.body.stmts.is_empty() || arms.len() != 2 || !function.param_reprs().iter().all(Repr::is_copied) {
            return None;
        }
        let cons = usize::from(arms[0].tag == Tag::Nil);
        let (first, base) = (arms[cons].body.stmts.first()?.as_let()?, &arms[1 - cons].body);
        let (Op::Unpack(Tag::Cons), &[head, tail]) = (&first.op, first.results.as_slice()) else { return None };
        let fold = Fold { id, position, cons, head, tail };
        let uses = function.body.uses(&function.vars);
        let calls = function.body.lets().into_iter().filter(|each| fold.is_own_call(each)).count();
        let mut leaves = Vec::new();
        let fits = first.operands[0].var() == Some(*list)
            && fold.always_recurs(function, &arms[cons].body, &mut leaves)
            && [uses[list.0], uses[tail.0], calls] == [2, leaves.len(), leaves.len()]
            && !base.lets().iter().any(|each| fold.is_own_call(each));
        // If every call is a jump, it is a loop already.
        (fits && leaves.iter().any(|leaf| Context::of(leaf).is_none_or(|it| it.callee.id != id))).then_some(fold)
    }

    fn is_own_call(&self, each: &Let) -> bool {
        each.callee().is_some_and(|callee| callee.id == self.id)
    }

    /// Whether each path comes, by pure steps, to a call on the tail with the other parameters as they are.
    fn always_recurs<'b>(&self, function: &Function, block: &'b Block, leaves: &mut Vec<&'b Block>) -> bool {
        let moves_nothing = |each: &Let| each.results.iter().all(|result| !function.vars[*result].is_moved());
        for stmt in &block.stmts {
            let Some(each) = stmt.as_let() else { return false };
            if self.is_own_call(each) {
                leaves.push(block);
                let expected = |at| if at == self.position { self.tail } else { function.params[at] };
                return each.operands.iter().enumerate().all(|(at, arg)| arg.var() == Some(expected(at)));
            }
            if !is_pure(each)
                || !moves_nothing(each)
                || matches!(each.op, Op::Alias) && function.vars[each.results[0]].form == Form::Slot
            {
                return false;
            }
        }
        let End::Case(_, arms) = &block.end else { return false };
        arms.iter().all(|arm| self.always_recurs(function, &arm.body, leaves))
    }

    /// The arm for a cons as a function of the head and of what the later levels have given.
    fn level(&self, original: &Function, given: Repr, change: impl Fn(&mut Block, usize, Var)) -> Function {
        let mut level = Function { inline: Inline::Always, output: given.clone(), ..original.clone() };
        let End::Case(_, arms) = &mut level.body.end else { unreachable!("a fold starts with its test") };
        level.body = arms[self.cons].body.take();
        let (element, read) = level.vars.element_for(self.head);
        level.body.stmts[0] = read;
        level.params[self.position] = element;
        let so_far = level.add_param(given);
        self.at_calls(&mut level.body, &|block, call| change(block, call, so_far));
        level
    }

    /// Visits the blocks on the way to the calls, each with the position of its call or of its end.
    fn at_calls(&self, block: &mut Block, visit: &impl Fn(&mut Block, usize)) {
        let call = block.stmts.iter().position(|stmt| stmt.as_let().is_some_and(|each| self.is_own_call(each)));
        if call.is_none() {
            block.end.blocks_mut().into_iter().for_each(|inner| self.at_calls(inner, visit));
        }
        visit(block, call.unwrap_or(block.stmts.len()));
    }

    fn rewrite(&self, module: &mut Module) {
        let original = module[self.id].clone();
        let down = self.level(&original, Repr::unit(), |block, call, _| {
            if call < block.stmts.len() {
                block.stmts.truncate(call);
                block.end = End::Return(Operand::Unit);
            }
        });
        let back = self.level(&original, original.output.clone(), |block, call, so_far| {
            if let Some(Stmt::Let(call)) = block.stmts.get_mut(call) {
                (call.op, call.operands) = (Op::Alias, vec![Operand::Take(so_far)]);
            }
            let later = block.stmts.split_off(call);
            block.stmts.retain(|stmt| !matches!(stmt, Stmt::Let(Let { op: Op::Count(_), .. })));
            block.stmts.extend(later);
        });
        let [down, back] = [down, back].map(|level| Callee::with_own_types(module.add(level), &original.generics));

        let function = &mut module[self.id];
        let End::Case(_, mut arms) = function.body.take().end else { unreachable!("a fold starts with its test") };
        let mut base = arms[1 - self.cons].body.take();
        let (label, last) = (function.vars.label(), function.vars.add(function.output.clone()));
        base.each_exit_mut(&mut |exit| {
            if let End::Return(value) = &exit.end {
                exit.end = End::Jump(label, vec![value.clone()]);
            }
        });
        let (nothing, result) = (function.vars.add(Repr::unit()), function.vars.add(function.output.clone()));
        let fold = |result, level, is_backward, start| {
            let operands: Vec<_> =
                function.params.iter().map(|param| function.vars.pass(*param)).chain([start]).collect();
            Stmt::new([result], Op::Fold { level, list: self.position, is_backward }, operands, Span::default())
        };
        let stmts = vec![
            fold(nothing, down, false, Operand::Unit),
            Stmt::Join { label, params: vec![last], body: base },
            fold(result, back, true, Operand::Take(last)),
        ];
        function.body = Block { stmts, end: End::Return(Operand::Take(result)) };
    }
}
