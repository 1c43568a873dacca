//! Makes every mention of a `fn` item a direct call with all of its arguments.
//!
//! A function whose body is just a closure takes that closure's parameters too. They go first,
//! because in `f(a)(b)` it is `b` that runs first. A mention with too few arguments is wrapped in
//! closures that supply the rest. Neither changes any count, since closures take no cells.

use crate::ir::Group;
use wlt_core::program::{Function, FunctionId, Name, Origin, Program, VarId, Variable};
use wlt_core::term::{Let, Param, Pattern, PatternKind, Term, TermKind, Use};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo, Qual, Type};

pub fn uncurry(program: &mut Program) -> Vec<Vec<Group>> {
    let currying: Vec<_> = program.functions.iter_mut().map(flatten).collect();
    let mut calls = Calls { currying: &currying, variables: &mut program.variables };
    for function in &mut program.functions {
        calls.rewrite(&mut function.body);
        for param in &mut function.params {
            // Only a variable can be found never to escape.
            if matches!(param.pattern.kind, PatternKind::Ignore(_)) && param.pattern.ty.is_function() {
                param.pattern = calls.variable(&param.pattern.ty, false, param.pattern.span).0;
            }
        }
    }
    if let Some(main) = &mut program.main {
        calls.rewrite(main);
    }
    currying
}

fn flatten(function: &mut Function) -> Vec<Group> {
    let mut groups = vec![Group { qual: Qual::Un, count: function.params.len() }];
    // Taking a parameter apart frees cells, which must not wait for the later arguments.
    let can_wait =
        |param: &Param| !param.hidden && matches!(param.pattern.kind, PatternKind::Bind(_) | PatternKind::Ignore(_));
    while function.params.iter().all(can_wait)
        && let TermKind::Closure { params, body } = &mut function.body.kind
    {
        groups.push(Group { qual: function.body.ty.qual, count: params.len() });
        function.params.splice(..0, std::mem::take(params));
        function.body = take(body);
        function.output = function.body.ty.clone();
    }
    groups
}

fn take(term: &mut Term) -> Term {
    let nothing = Term { kind: TermKind::Tuple(Vec::new()), ty: Type::unit(), span: term.span };
    std::mem::replace(term, nothing)
}

struct Calls<'a> {
    currying: &'a [Vec<Group>],
    variables: &'a mut Vec<Variable>,
}

impl Calls<'_> {
    fn rewrite(&mut self, term: &mut Term) {
        let Some((id, applied)) = head(term).filter(|(id, applied)| *applied <= self.currying[id.0].len()) else {
            return term.children_mut().into_iter().for_each(|child| self.rewrite(child));
        };
        let (ty, span) = (term.ty.clone(), term.span);
        let (mut callee, mut args) = (take(term), Vec::new());
        while let TermKind::Call { callee: inner, args: group } = callee.kind {
            args.extend(group);
            callee = *inner;
        }
        args.iter_mut().for_each(|arg| self.rewrite(arg));
        let missing = self.currying[id.0].len() - applied;
        let mut lets = Vec::new();
        for arg in args.iter_mut().filter(|arg| missing > 0 && arg.as_use().is_none()) {
            let (pattern, mention) = self.variable(&arg.ty, false, arg.span);
            lets.push(Let { pattern, value: std::mem::replace(arg, mention) });
        }
        let result = self.saturate(callee, args, missing, &ty, span);
        *term = if lets.is_empty() {
            result
        } else {
            Term { kind: TermKind::Block { lets, result: Box::new(result) }, ty, span }
        };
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
