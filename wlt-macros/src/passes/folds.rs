//! Turns a recursion over a list, such as `x + 10 * value(rest)`, into loops over its buffer.
//!
//! The way down becomes a loop forwards, and the way back a loop backwards. Nothing is kept between
//! them: what a level has worked out before its call, it works out again. So that must be free of
//! effects. It may panic, and does so in the first loop, which the optimiser removes if it cannot.
//! A list that the function owns is only read on the way down, and taken apart on the way back.

use super::context::{Context, possible_jumps};
use super::futures::waiting;
use super::in_place::covered;
use super::list_match::ListMatch;
use super::parts::Parts;
use crate::form::calls::Calls;
use crate::form::{
    Block, Callee, End, FnId, Form, Function, Inline, Let, Module, Op, Operand, Prim, Repr, Stmt, Tag, Var,
};
use wlt_core::program::Program;
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let folds: Vec<_> = module.ids().filter_map(|id| Fold::find(id, &module[id])).collect();
    if folds.is_empty() {
        return;
    }
    let (jumps, calls) = (possible_jumps(module), Calls::of(module));
    let (covered, waiting) = (covered(module, &calls), waiting(module, &calls));
    for fold in folds {
        // A level runs in a closure, which can neither await nor jump to another function.
        let is_self_contained = !waiting[fold.id.0] && !jumps.is_mutually_recursive(fold.id);
        // A promise may count on the room that an element leaves in its list.
        if is_self_contained && !(fold.is_owned && covered[fold.id.0]) {
            fold.rewrite(module);
        }
    }
}

/// Leaves out a fold over an owned list, which `rewrite` may yet refuse.
pub fn has_shape(id: FnId, function: &Function) -> bool {
    Fold::find(id, function).is_some_and(|fold| !fold.is_owned)
}

struct Fold {
    id: FnId,
    matched: ListMatch,
    is_owned: bool,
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
        let matched = ListMatch::of(function)?;
        let is_owned = function.vars[matched.list].form == Form::Value;
        let fold = Fold { id, matched, is_owned };
        let mut leaves = Vec::new();
        if !function.params.iter().all(|param| *param == fold.matched.list || function.vars[*param].is_copied())
            || !fold.can_turn_back(function)
            || !fold.always_recurs(function, fold.matched.cons_arm(function), &mut leaves)
        {
            return None;
        }
        let uses = function.body.uses(&function.vars);
        let only_steps = (is_owned || uses[fold.matched.list.0] == 2) && uses[fold.matched.tail.0] == leaves.len();
        let has_other_calls = function.body.calls_of(id) > leaves.len();
        // If every call is a jump, it is a loop already.
        let is_loop = leaves.iter().all(|leaf| Context::of(leaf).is_some_and(|it| it.callee.id == id));
        (only_steps && !has_other_calls && !is_loop).then_some(fold)
    }

    /// Whether the arm for `[]` returns at all, and without the list: the way back could fill that buffer again.
    fn can_turn_back(&self, function: &Function) -> bool {
        let (arm, list) = (self.matched.nil_arm(function), self.matched.list);
        let (mut returns, mut keeps_list) = (false, false);
        arm.each_exit(&mut |exit| {
            returns |= matches!(exit.end, End::Return(_));
            keeps_list |= exit.end.operands().contains(&Operand::Take(list));
        });
        arm.each_let(&mut |each| keeps_list |= each.takes(list) && !matches!(each.op, Op::Unpack(_) | Op::Drop));
        returns && !keeps_list
    }

    /// Whether each path comes, by pure steps, to a call on the tail with the other parameters as they are.
    fn always_recurs<'b>(&self, function: &Function, block: &'b Block, leaves: &mut Vec<&'b Block>) -> bool {
        let moves_nothing = |each: &Let| each.results.iter().all(|result| !function.vars[*result].is_moved());
        let opens_element = |each: &Let| self.is_owned && matches!(each.op, Op::Unpack(_) | Op::Alias);
        for stmt in &block.stmts {
            let Some(each) = stmt.as_let() else { return false };
            if each.calls(self.id) {
                leaves.push(block);
                let expected = |at| if at == self.matched.position { self.matched.tail } else { function.params[at] };
                return each.operands.iter().enumerate().all(|(at, arg)| arg.var() == Some(expected(at)));
            }
            let starts_slot = matches!(each.op, Op::Alias) && function.vars[each.results[0]].form == Form::Slot;
            if !is_pure(each) || !(moves_nothing(each) || opens_element(each)) || starts_slot {
                return false;
            }
        }
        let End::Case(_, arms) = &block.end else { return false };
        arms.iter().all(|arm| self.always_recurs(function, &arm.body, leaves))
    }

    /// The arm for a cons as a function of the head and of what the later levels have given.
    fn level(&self, original: &Function, given: Repr, change: impl Fn(&mut Block, usize, Var)) -> Function {
        let mut level = Function { inline: Inline::Always, output: given.clone(), ..original.clone() };
        level.body = self.matched.cons_arm(original).clone();
        level.body.stmts.remove(0);
        level.params[self.matched.position] = self.matched.head;
        let so_far = level.add_param(given);
        self.at_calls(&mut level.body, &|block, call| change(block, call, so_far));
        level
    }

    /// Has the level take a loan of its element. Gives `None` if it needs to own that.
    fn lend_element(&self, program: &Program, mut level: Function) -> Option<Function> {
        let ListMatch { head, position, .. } = self.matched;
        if self.is_owned {
            Parts::of(&level, head).hide(program, &mut level, None)?;
        }
        let (element, read) = level.vars.element_for(head);
        level.body.stmts.insert(0, read);
        level.params[position] = element;
        Some(level)
    }

    /// Visits the blocks on the way to the calls, each with the position of its call or of its end.
    fn at_calls(&self, block: &mut Block, visit: &impl Fn(&mut Block, usize)) {
        let call = block.stmts.iter().position(|stmt| stmt.as_let().is_some_and(|each| each.calls(self.id)));
        if call.is_none() {
            block.end.blocks_mut().into_iter().for_each(|inner| self.at_calls(inner, visit));
        }
        visit(block, call.unwrap_or(block.stmts.len()));
    }

    fn rewrite(&self, module: &mut Module) -> Option<()> {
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
            block.stmts.retain(|stmt| !stmt.is_count());
            block.stmts.extend(later);
        });
        let mut down = self.lend_element(module.program, down)?;
        // Only the way back reads some of them, and rustc would warn of one that has the user's name.
        down.vars.all.iter_mut().for_each(|variable| variable.name = None);
        let back = if self.is_owned { back } else { self.lend_element(module.program, back)? };
        let [down, back] = [down, back].map(|level| Callee::with_own_types(module.add(level), &original.generics));

        let function = &mut module[self.id];
        let mut base = self.matched.nil_arm(&original).clone();
        let ListMatch { list, position, .. } = self.matched;
        if self.is_owned {
            function.params[position] = function.vars.copy(list);
            base.stmts.insert(0, Stmt::new([list], Op::Build(Tag::Nil), [], Span::default()));
        }
        let (label, last) = (function.vars.label(), function.vars.add(function.output.clone()));
        base.each_exit_mut(&mut |exit| {
            if let End::Return(value) = &exit.end {
                exit.end = End::Jump(label, vec![value.clone()]);
            }
        });
        let (nothing, result) = (function.vars.add(Repr::unit()), function.vars.add(function.output.clone()));
        let fold = |result, level, is_backward: bool, start| {
            let mut operands: Vec<_> =
                function.params.iter().map(|param| function.vars.pass(*param)).chain([start]).collect();
            if !is_backward {
                operands[position] = Operand::Lend(function.params[position], Form::View);
            }
            Stmt::new([result], Op::Fold { level, list: position, is_backward }, operands, Span::default())
        };
        let stmts = vec![
            fold(nothing, down, false, Operand::Unit),
            Stmt::Join { label, params: vec![last], body: base },
            fold(result, back, true, Operand::Take(last)),
        ];
        function.body = Block { stmts, end: End::Return(Operand::Take(result)) };
        Some(())
    }
}
