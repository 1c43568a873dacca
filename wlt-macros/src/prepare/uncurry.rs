//! Makes every mention of a `fn` item a direct call with all of its arguments.
//!
//! A function whose body is just a closure takes that closure's parameters too. They go first,
//! because in `f(a)(b)` it is `b` that runs first. A mention with too few arguments is wrapped in
//! closures that supply the rest. Neither changes any count, since closures take no cells.
//!
//! A function that does some work before its closure must do it when it is applied in part. So it
//! stays as it is, and a copy of it takes the calls that have all the arguments.

use super::Prepared;
use super::instance::instance;
use std::collections::HashMap;
use wlt_core::program::{Function, FunctionId, Name, Origin, VarId, Variable};
use wlt_core::term::{Let, Param, Pattern, PatternKind, Term, TermKind, Use};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo, Qual, Type};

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
    let can_wait = |param: &Param| !param.hidden && is_name(param);
    while function.params.iter().all(can_wait)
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
            let (pattern, mention) = self.variable(&param.pattern.ty, param.hidden, param.pattern.span);
            if let (PatternKind::Bind(written), PatternKind::Bind(own)) = (&param.pattern.kind, &pattern.kind) {
                self.variables[own.0].name = self.variables[written.0].name.clone();
            }
            params.push(Param { hidden: param.hidden, pattern });
            args.push(mention);
        }
        let (output, span) = (groups[0].output.clone(), function.body.span);
        let types = function.generics.iter().enumerate().map(|(at, it)| Type::new(it.qual, Pretype::Param(at)));
        let ty = Type::new(Qual::Un, Pretype::Function(params.iter().map(Param::input).collect(), output.clone()));
        let callee = Box::new(Term { kind: TermKind::Function(id, types.collect()), ty, span });
        let body = Term { kind: TermKind::Call { callee, args }, ty: output.clone(), span };
        let (header, name, generics) = (function.header.clone(), function.name.clone(), function.generics.clone());
        Function { header, in_place: function.in_place, name, generics, params, output, body }
    }

    /// Also gives how many more groups of parameters the copy takes.
    fn flattened_copy(&mut self, original: &Function) -> Option<(Function, usize)> {
        let mut copy = ends_in_closure(&original.body).then(|| instance(original, &[], self.variables))?;
        let (mut rest, mut before, mut groups) = (take(&mut copy.body), Vec::new(), 0);
        while ends_in_closure(&rest) {
            match take(&mut rest).kind {
                TermKind::Block { lets, result } => {
                    before.extend(lets);
                    rest = *result;
                }
                TermKind::Closure { mut params, body } => {
                    for param in params.iter_mut().filter(|param| !param.hidden && !is_name(param)) {
                        let (pattern, value) = self.variable(&param.pattern.ty, false, param.pattern.span);
                        before.push(Let { pattern: std::mem::replace(&mut param.pattern, pattern), value });
                    }
                    copy.params.splice(..0, params);
                    (rest, groups) = (*body, groups + 1);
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
        let mut lets = Vec::new();
        for arg in args.iter_mut().filter(|arg| missing > 0 && arg.as_use().is_none()) {
            let (pattern, mention) = self.variable(&arg.ty, false, arg.span);
            lets.push(Let { pattern, value: std::mem::replace(arg, mention) });
        }
        *term = after(lets, self.saturate(callee, args, missing, &ty, span));
    }

    /// A term of type `ty` that calls `callee` once it has `missing` more groups of arguments.
    fn saturate(&mut self, callee: Term, mut args: Vec<Term>, missing: usize, ty: &Type, span: Span) -> Term {
        let kind = match &*ty.pre {
            Pretype::Function(inputs, output) if missing > 0 => {
                let param = |input: &wlt_core::types::Input| {
                    let (pattern, mention) = self.variable(&input.ty, input.hidden, span);
                    (Param { hidden: input.hidden, pattern }, mention)
                };
                let (params, mentions): (_, Vec<_>) = inputs.iter().map(param).unzip();
                args.splice(..0, mentions);
                TermKind::Closure { params, body: Box::new(self.saturate(callee, args, missing - 1, output, span)) }
            }
            _ => TermKind::Call { callee: Box::new(callee), args },
        };
        Term { kind, ty: ty.clone(), span }
    }

    /// A new variable's binder and its mention.
    fn variable(&mut self, ty: &Type, hidden: bool, span: Span) -> (Pattern, Term) {
        let var = VarId(self.variables.len());
        let origin = if hidden { Origin::Lent } else { Origin::Owned };
        self.variables.push(Variable {
            name: Name { text: String::new(), span },
            ty: ty.clone(),
            origin,
            shadowed_at: None,
        });
        let read = if hidden && ty.is_linear() { Pseudo::Hi } else { ty.qual.into() };
        let mention = Term { kind: TermKind::Var(Use { var, mark: None, read }), ty: ty.clone(), span };
        (Pattern { kind: PatternKind::Bind(var), ty: ty.clone(), span }, mention)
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
