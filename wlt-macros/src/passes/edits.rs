//! Has a recursion that rebuilds a value around one change make that change where the value is, as for
//! an insertion into a sorted list, or into a tree whose nodes have lists of children.
//!
//! Each function of the cycle gets a copy that takes the value's place: a `&mut`, and for a list also the
//! index at which its tail starts. The copy only reads the parts that the original took out. At its end it
//! writes what is different, and jumps to the next place.
//!
//! It applies if every part that is not copied stays where it was. And a list must be passed over unchanged
//! until the last round in it, so that its elements shift once at most.

use super::context::{Context, Jumps};
use super::difference::Comparer;
use super::editor::{Editor, Place};
use super::futures::waiting;
use super::in_place::covered;
use super::parts::{Field, HEAD, Parts, TAIL};
use crate::form::calls::Calls;
use crate::form::{
    Block, Callee, End, FnId, Form, Function, Let, Module, Op, Operand, Prim, Repr, Stmt, Tag, Tally, Var,
};
use crate::layout::is_list;
use std::collections::{HashMap, HashSet};
use wlt_core::token::Span;
use wlt_core::types::{Scalar, Type};

pub fn run(module: &mut Module) {
    let jumps = Jumps::of(module);
    let cycles = jumps.calls.cycles();
    if cycles.is_empty() {
        return;
    }
    let calls = Calls::of(module);
    let (covered, waiting) = (covered(module, &calls), waiting(module, &calls));
    for ids in cycles {
        // A promise is checked on what `ring` makes. And a loan would ask more of a future that is to be `Send`.
        if covered[ids[0].0] || waiting[ids[0].0] {
            continue;
        }
        let Some(cycle) = Cycle::find(module, &jumps, &ids) else { continue };
        let Some(copies) = ids.iter().map(|id| cycle.copy(*id)).collect::<Option<Vec<_>>>() else { continue };
        let stubs: Vec<_> = ids.iter().map(|id| stub(&module[*id], &cycle.members[id])).collect();
        module.functions.extend(copies);
        ids.into_iter().zip(stubs).for_each(|(id, stub)| module[id] = stub);
    }
}

struct Cycle<'a> {
    module: &'a Module<'a>,
    jumps: &'a Jumps,
    members: HashMap<FnId, Member>,
}

struct Member {
    /// Of the parameter that the result is made from.
    position: usize,
    copy: FnId,
}

/// A jump at the end of a path.
struct Next {
    call: Let,
    callee: Callee,
    /// From the function's result to that of the call.
    path: Vec<Field>,
    tally: Tally,
}

/// A parameter of the result's type, and of several the first that is taken apart.
fn subject(module: &Module, function: &Function) -> Option<usize> {
    let ty = &function.output.ty;
    // Behind a `&mut`, Rust could not shorten the lifetime of its closures.
    if !function.output.is_moved() || !ty.is_linear() || module.program.holds_function(ty) {
        return None;
    }
    let lets = function.body.lets();
    let is_unpacked = |param: Var| lets.iter().any(|each| matches!(each.op, Op::Unpack(_)) && each.takes(param));
    let candidates = (0..function.params.len()).filter(|at| function.vars[function.params[*at]] == Repr::value(ty));
    candidates.min_by_key(|at| !is_unpacked(function.params[*at]))
}

/// The way from a result to the call in it.
fn path_to_call(context: &Context) -> Vec<Field> {
    let mut path = Vec::new();
    for wrapping in context.around.iter().rev() {
        match &wrapping.by.op {
            Op::Build(Tag::Cons) => {
                path.extend(vec![TAIL; wrapping.position]);
                path.extend((wrapping.position + 1 < wrapping.by.operands.len()).then_some(HEAD));
            }
            Op::Build(tag) => path.push((tag.clone(), wrapping.position)),
            _ => unreachable!("only constructors wrap the call"),
        }
    }
    path
}

/// What is left of the original: it lends the value to its copy.
fn stub(original: &Function, member: &Member) -> Function {
    original.lending_stub(member.position, member.copy, |stub| {
        let deferred = stub.vars.add(Form::Deferred.of(&Type::unit()));
        stub.body.stmts.push(Stmt::new([deferred], Prim::NothingDeferred, [], Span::default()));
        let start = is_list(&original.output.ty).then(|| Operand::index(0));
        start.into_iter().chain([Operand::Take(deferred)]).collect()
    })
}

impl<'a> Cycle<'a> {
    fn find(module: &'a Module<'a>, jumps: &'a Jumps, ids: &[FnId]) -> Option<Cycle<'a>> {
        let mut members = HashMap::new();
        let mut contexts = Vec::new();
        for (at, &id) in ids.iter().enumerate() {
            let function = &module[id];
            members
                .insert(id, Member { position: subject(module, function)?, copy: FnId(module.functions.len() + at) });
            function.body.each_exit(&mut |exit| contexts.extend(jumps.at_end(id, function, exit)));
        }
        let mut wrappings = contexts.iter().flat_map(|context| &context.around).peekable();
        let rebuilds = wrappings.peek().is_some();
        let passes_no_box = wrappings.all(|wrapping| matches!(wrapping.by.op, Op::Build(_)));
        (rebuilds && passes_no_box).then_some(Cycle { module, jumps, members })
    }

    /// Has each jump give its argument back, so that the function returns the value as the next round finds it.
    /// Gives an entry for each path that returns.
    fn without_jumps(&self, id: FnId, body: &mut Block) -> Vec<Option<Next>> {
        let mut nexts = Vec::new();
        body.each_exit_mut(&mut |exit| {
            let Some(context) = self.jumps.at_end(id, &self.module[id], exit) else {
                return nexts.extend(matches!(exit.end, End::Return(_)).then_some(None));
            };
            let path = path_to_call(&context);
            let Context { position, call, callee, tally, .. } = context;
            let arg = call.operands[self.members[&callee.id].position].clone();
            let alias = Stmt::new(call.results.clone(), Op::Alias, [arg], call.span);
            nexts.push(Some(Next { call: call.clone(), callee: callee.clone(), path, tally }));
            let mut later = exit.stmts.split_off(position);
            later[0] = alias;
            later.retain(|stmt| !stmt.is_count());
            exit.stmts.append(&mut later);
        });
        nexts
    }

    fn copy(&self, id: FnId) -> Option<Function> {
        let mut pure = self.module[id].clone();
        let mut nexts = self.without_jumps(id, &mut pure.body).into_iter();
        let (position, ty) = (self.members[&id].position, &pure.output.ty);
        let parts = Parts::of(&pure, pure.params[position]);
        let comparer = Comparer::new(&pure, &parts);

        let mut copy = Function { output: Repr::unit(), ..pure.clone() };
        let start = is_list(ty).then(|| copy.add_param(Repr::scalar(Scalar::Usize)));
        let root = Place { holder: copy.vars.add(Form::Mut.of(ty)), start, skipped: 0 };
        let deferred = copy.add_param(Form::Deferred.of(&Type::unit()));
        let (mut unbuilt, mut shifts_twice, mut round) = (HashSet::new(), false, None);
        copy.body.each_exit_mut(&mut |exit| {
            let End::Return(result) = &exit.end else { return };
            let difference = comparer.difference(&[], result);
            let is_changed = !difference.edits.is_empty();
            unbuilt.extend(difference.unbuilt.into_iter().filter(|var| pure.vars[*var].is_moved()));
            let mut editor = Editor { module: self.module, vars: &mut copy.vars, stmts: &mut exit.stmts, root };
            difference.edits.into_iter().for_each(|(path, edit)| editor.edit(&path, edit));
            let Some(Next { call, callee, path, tally }) = nexts.next().flatten() else {
                exit.stmts.push(Stmt::new([], Prim::Settle, [Operand::Take(deferred)], Span::default()));
                exit.end = End::Return(Operand::Unit);
                return;
            };
            let stays_in_list = is_list(ty) && path.iter().all(|field| *field == TAIL);
            shifts_twice |= stays_in_list && is_changed;
            let member = &self.members[&callee.id];
            let mut args = editor.arguments(&call, member.position, &path);
            args.push(editor.defer(tally, deferred));
            // A loop of its own steps through the tails, and need not find each again from the index.
            let tail = &call.operands[member.position];
            exit.end = match tail.var().filter(|_| callee.id == id && stays_in_list && parts.path(tail).is_some()) {
                Some(tail) => {
                    args[position] = Operand::Lend(tail, Form::View);
                    End::Jump(*round.get_or_insert_with(|| copy.vars.label()), args)
                }
                None => {
                    let (result, op) = (copy.vars.add(Repr::unit()), Op::Call(Callee { id: member.copy, ..callee }));
                    exit.stmts.push(Stmt::Let(Let { results: vec![result], op, operands: args, ..call }));
                    End::Return(Operand::Take(result))
                }
            };
        });
        if shifts_twice {
            return None;
        }
        leave_out(&mut copy.body, &unbuilt)?;
        parts.hide(self.module.program, &mut copy, round)?;
        round.into_iter().for_each(|label| copy.wrap_in_loop(label));
        take_place(&mut copy, position, root.holder);
        Some(copy)
    }
}

/// Puts `holder` among the parameters, and has the function start by reading the old one from it.
fn take_place(function: &mut Function, position: usize, holder: Var) {
    let whole = std::mem::replace(&mut function.params[position], holder);
    let read = Operand::Lend(holder, Form::Ref);
    let first = if is_list(&function.vars[whole].ty) {
        let start = function.params[function.params.len() - 2];
        Stmt::new([whole], Prim::RestAt, [read, Operand::Take(start)], Span::default())
    } else {
        Stmt::new([whole], Op::Alias, [read], Span::default())
    };
    function.body.stmts.insert(0, first);
}

/// Removes the statements that define the variables. Gives `None` if anything else needs one.
fn leave_out(body: &mut Block, vars: &HashSet<Var>) -> Option<()> {
    body.each_block_mut(&mut |block| block.stmts.retain(|stmt| !stmt.results().iter().any(|it| vars.contains(it))));
    let mut is_needed = false;
    body.each_operand(&mut |operand| is_needed |= operand.var().is_some_and(|var| vars.contains(&var)));
    (!is_needed).then_some(())
}
