//! How an `un` function passes for a `li` one: inside a closure that calls it.

use crate::program::{Name, Origin, VarId, Variable};
use crate::term::{Let, Param, Pattern, PatternKind, Place, Term, TermKind, Use};
use crate::token::Span;
use crate::types::{Mode, Pretype, Pseudo, Qual, Type};

/// `|a, b| function(a, b)`, of the function's own type but `li`. Its variables join `variables`.
pub fn as_linear(function: Term, variables: &mut Vec<Variable>) -> Term {
    let span = function.span;
    let ty = Type { qual: Qual::Li, pre: function.ty.pre.clone() };
    let Pretype::Function(inputs, output) = &*ty.pre else { return function };

    // Anything but an item is evaluated here and now: even a variable may be assigned before the call.
    let mut lets = Vec::new();
    let mut callee = function;
    if !matches!(callee.kind, TermKind::Function(..)) {
        let (pattern, mention) = temporary("f", &callee.ty, Mode::Owned, span, variables);
        lets.push(Let { pattern, value: std::mem::replace(&mut callee, mention) });
    }

    let mut params = Vec::new();
    let mut args = Vec::new();
    for input in inputs {
        let (pattern, mention) = temporary("x", &input.ty, input.mode, span, variables);
        params.push(Param { mode: input.mode, pattern });
        args.push(match input.mode {
            Mode::Mut => Term { kind: TermKind::Place(Place::whole(mention)), ty: input.ty.clone(), span },
            _ => mention,
        });
    }
    let call = Term { kind: TermKind::Call { callee: Box::new(callee), args }, ty: output.clone(), span };
    let closure = Term { kind: TermKind::Closure { params, body: Box::new(call) }, ty: ty.clone(), span };
    if lets.is_empty() { closure } else { Term { kind: TermKind::Block { lets, result: Box::new(closure) }, ty, span } }
}

/// A new variable's binder, and a mention of it.
pub fn temporary(text: &str, ty: &Type, mode: Mode, span: Span, variables: &mut Vec<Variable>) -> (Pattern, Term) {
    let var = VarId(variables.len());
    variables.push(Variable::temporary(Name { text: text.to_owned(), span }, ty.clone(), Origin::from(mode)));
    let mention = Use { var, mark: None, read: Pseudo::from(ty.qual) };
    let pattern = Pattern { kind: PatternKind::Bind(var), ty: ty.clone(), span };
    (pattern, Term { kind: TermKind::Var(mention), ty: ty.clone(), span })
}
