//! Makes every mention of a `fn` item a direct call with all of its arguments.
//!
//! A function whose body is just a closure takes that closure's parameters too. They go first,
//! because in `f(a)(b)` it is `b` that runs first. A mention with too few arguments is wrapped in
//! closures that supply the rest. Neither changes any count, since closures take no cells.
//!
//! A function that does some work before its closure must do it when it is applied in part. So it
//! stays as it is, and a copy of it takes the calls that have all the arguments.

use super::Prepared;
use super::instance::{instance, own_parameters};
use std::collections::HashMap;
use wlt_core::eta;
use wlt_core::program::{Function, FunctionId, Variable};
use wlt_core::term::{Exit, Let, Param, Pattern, PatternKind, Place, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Input, Mode, Pretype, Pseudo, Qual, Type};

/// The parameters of a function, or of a closure that is all of its body.
struct Group {
    count: usize,
    /// What is left once it has its arguments.
    output: Type,
}

pub fn uncurry(prepared: &mut Prepared) {
    let program = &mut prepared.program;
    let currying: Vec<_> = program.functions.iter_mut().map(flatten).collect();
    let mut calls = Calls { currying: &currying, whole: HashMap::new(), variables: &mut program.variables };
    let written = || (0..currying.len()).map(FunctionId);
    let mut added: Vec<_> = written().map(|id| (id, calls.entry(id, &program.functions[id.0]))).collect();
    for id in written() {
        if let Some((copy, more)) = calls.flattened_copy(&program.functions[id.0]) {
            calls.whole.insert((id, currying[id.0].len() + more), FunctionId(currying.len() + added.len()));
            added.push((id, copy));
        }
    }
    for function in program.functions.iter_mut().chain(added.iter_mut().map(|(_, function)| function)) {
        calls.rewrite(&mut function.body);
    }
    if let Some(main) = &mut program.main {
        calls.rewrite(main);
    }
    for (original, function) in added {
        prepared.add(original, function);
    }
}

fn flatten(function: &mut Function) -> Vec<Group> {
    let mut groups = vec![Group { count: function.params.len(), output: function.output.clone() }];
    // Taking a parameter apart frees cells, which must not wait for the later arguments.
    let can_wait = |param: &Param| param.mode == Mode::Owned && is_name(param);
    // A closure could not await the call that it would stand for.
    while !function.is_async
        && function.params.iter().all(can_wait)
        && let TermKind::Closure { params, body } = &mut function.body.kind
    {
        groups.push(Group { count: params.len(), output: body.ty.clone() });
        function.params.splice(..0, std::mem::take(params));
        function.body = take(body);
        function.output = function.body.ty.clone();
    }
    groups
}

fn ends_in_closure(body: &Term) -> bool {
    matches!(body.result().kind, TermKind::Closure { .. })
}

/// Whether the closure at the end is the body's only result, and can be given its arguments at once.
fn can_flatten(params: &[Param], body: &Term) -> bool {
    fn may_return(term: &Term) -> bool {
        match term.kind {
            TermKind::Closure { .. } => false,
            TermKind::Jump { exit: Exit::Return, .. } => true,
            _ => term.children().into_iter().any(may_return),
        }
    }
    let TermKind::Closure { params: more, .. } = &body.result().kind else { return false };
    !may_return(body) && params.iter().chain(more).all(|param| param.mode != Mode::Mut)
}

fn is_name(param: &Param) -> bool {
    matches!(param.pattern.kind, PatternKind::Bind(_) | PatternKind::Ignore(_))
}

fn after(lets: Vec<Let>, result: Term) -> Term {
    let (ty, span) = (result.ty.clone(), result.span);
    if lets.is_empty() { result } else { Term { kind: TermKind::Block { lets, result: Box::new(result) }, ty, span } }
}

fn take(term: &mut Term) -> Term {
    let nothing = Term { kind: TermKind::Tuple(Vec::new()), ty: Type::unit(), span: term.span };
    std::mem::replace(term, nothing)
}

struct Calls<'a> {
    currying: &'a [Vec<Group>],
    /// For a function and the number of groups of arguments that its copy takes, that copy.
    whole: HashMap<(FunctionId, usize), FunctionId>,
    variables: &'a mut Vec<Variable>,
}

impl Calls<'_> {
    /// What Rust calls: a function with the written signature. A closure at its end is its own, so
    /// that it can be returned without a box.
    fn entry(&mut self, id: FunctionId, function: &Function) -> Function {
        let groups = &self.currying[id.0];
        if groups.len() == 1 && ends_in_closure(&function.body) {
            return instance(function, &[], self.variables);
        }
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for param in &function.params[function.params.len() - groups[0].count..] {
            let (pattern, mention) = self.variable(&param.pattern.ty, param.mode, param.pattern.span);
            if let PatternKind::Bind(own) = pattern.kind {
                // The documentation shows it. A tuple pattern gets the names of its parts.
                let written = param.pattern.variables();
                let names: Vec<_> = written.iter().map(|var| self.variables[var.0].name.plain()).collect();
                self.variables[own.0].name.text = names.join("_");
            }
            params.push(Param { mode: param.mode, pattern });
            args.push(mention);
        }
        let (output, span) = (groups[0].output.clone(), function.body.span);
        let ty = Type::new(Qual::Un, Pretype::Function(params.iter().map(Param::input).collect(), output.clone()));
        let callee = Box::new(Term { kind: TermKind::Function(id, own_parameters(&function.generics)), ty, span });
        let body = Term { kind: TermKind::Call { callee, args }, ty: output.clone(), span };
        Function {
            header: function.header.clone(),
            is_async: function.is_async,
            in_place: function.in_place,
            owner: function.owner.clone(),
            name: function.name.clone(),
            generics: function.generics.clone(),
            params,
            output,
            body,
        }
    }

    /// Also gives how many more groups of parameters the copy takes.
    fn flattened_copy(&mut self, original: &Function) -> Option<(Function, usize)> {
        if original.is_async || !can_flatten(&original.params, &original.body) {
            return None;
        }
        let mut copy = instance(original, &[], self.variables);
        let mut rest = take(&mut copy.body);
        let mut before = Vec::new();
        let mut groups = 0;
        while can_flatten(&[], &rest) {
            match take(&mut rest).kind {
                TermKind::Block { lets, result } => {
                    before.extend(lets);
                    rest = *result;
                }
                TermKind::Closure { mut params, body } => {
                    for param in params.iter_mut().filter(|param| param.mode == Mode::Owned && !is_name(param)) {
                        let (pattern, value) = self.variable(&param.pattern.ty, Mode::Owned, param.pattern.span);
                        before.push(Let { pattern: std::mem::replace(&mut param.pattern, pattern), value });
                    }
                    copy.params.splice(..0, params);
                    rest = *body;
                    groups += 1;
                }
                _ => unreachable!("only these end in a closure"),
            }
        }
        let body = after(before, rest);
        Some((Function { output: body.ty.clone(), body, ..copy }, groups))
    }

    fn rewrite(&mut self, term: &mut Term) {
        let is_direct = |&(id, applied): &(FunctionId, usize)| {
            applied <= self.currying[id.0].len() || self.whole.contains_key(&(id, applied))
        };
        let Some((id, applied)) = head(term).filter(is_direct) else {
            return term.children_mut().into_iter().for_each(|child| self.rewrite(child));
        };
        let (ty, span) = (term.ty.clone(), term.span);
        let (mut callee, mut args) = (take(term), Vec::new());
        while let TermKind::Call { callee: inner, args: group } = callee.kind {
            args.extend(group);
            callee = *inner;
        }
        args.iter_mut().for_each(|arg| self.rewrite(arg));
        if let (Some(copy), TermKind::Function(called, _)) = (self.whole.get(&(id, applied)), &mut callee.kind) {
            *called = *copy;
        }
        let missing = self.currying[id.0].len().saturating_sub(applied);
        let lets = if missing > 0 { self.evaluate_early(&mut args) } else { Vec::new() };
        *term = after(lets, self.saturate(callee, args, missing, &ty, span));
    }

    /// Names the arguments that must not wait inside a closure: all but the variables that never change.
    fn evaluate_early(&mut self, args: &mut [Term]) -> Vec<Let> {
        let mut lets = Vec::new();
        for arg in args {
            if arg.as_use().is_some_and(|mention| !self.variables[mention.var.0].mutable) {
                continue;
            }
            let (pattern, mention) = self.variable(&arg.ty, Mode::Owned, arg.span);
            lets.push(Let { pattern, value: std::mem::replace(arg, mention) });
        }
        lets
    }

    /// A term of type `ty` that calls `callee` once it has `missing` more groups of arguments.
    fn saturate(&mut self, callee: Term, mut args: Vec<Term>, missing: usize, ty: &Type, span: Span) -> Term {
        let kind = match &*ty.pre {
            Pretype::Function(inputs, output) if missing > 0 => {
                let param = |input: &Input| {
                    let (pattern, mention) = self.variable(&input.ty, input.mode, span);
                    (Param { mode: input.mode, pattern }, mention)
                };
                let (params, mentions): (_, Vec<_>) = inputs.iter().map(param).unzip();
                args.splice(..0, mentions);
                TermKind::Closure { params, body: Box::new(self.saturate(callee, args, missing - 1, output, span)) }
            }
            _ => TermKind::Call { callee: Box::new(callee), args },
        };
        Term { kind, ty: ty.clone(), span }
    }

    /// A new variable's binder, and the argument that passes it on.
    fn variable(&mut self, ty: &Type, mode: Mode, span: Span) -> (Pattern, Term) {
        let (pattern, mut mention) = eta::temporary("", ty, mode, span, self.variables);
        if let TermKind::Var(it) = &mut mention.kind
            && mode != Mode::Owned
            && ty.is_linear()
        {
            it.read = Pseudo::Hi;
        }
        if mode == Mode::Mut {
            mention = Term { kind: TermKind::Place(Place::whole(mention)), ty: ty.clone(), span };
        }
        (pattern, mention)
    }
}

/// The item at the head of a chain of calls, and how many calls there are.
fn head(term: &Term) -> Option<(FunctionId, usize)> {
    match &term.kind {
        TermKind::Function(id, _) => Some((*id, 0)),
        TermKind::Call { callee, .. } => head(callee).map(|(id, applied)| (id, applied + 1)),
        _ => None,
    }
}
