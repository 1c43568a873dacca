//! What the checker knows and Rust would get wrong, by the index of the token that it is about.
//! Where the checker has found a mistake there is no fact, and the editor does its own inference.

use super::types::Types;
use proc_macro2::TokenStream;
use std::collections::{HashMap, HashSet};
use wlt_core::program::{ExternOpId, Name, Program};
use wlt_core::term::{MatchForm, Operator, Pattern, PatternKind, Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::Type;

#[derive(Default)]
pub struct Facts {
    /// The type of each variable, at the name that binds it.
    pub binders: HashMap<usize, TokenStream>,
    /// The binders that are a whole parameter of a closure.
    pub closure_params: HashSet<usize>,
    /// At the last token of a call or an operator.
    pub results: HashMap<usize, Call>,
    /// At the name in a call.
    pub callees: HashMap<usize, Callee>,
    /// At the name that declares each.
    pub extern_ops: HashMap<usize, ExternOpId>,
    /// The checker has not seen this token, so its indices after it are one too low.
    lone_cursor: Option<usize>,
}

pub struct Call {
    /// The index of its first token.
    pub first: usize,
    pub ty: TokenStream,
}

/// What `x.f(a)` calls.
#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    /// A function or an operator that is no method.
    Item,
    Variable,
    /// An extern method with a right side, which hides any Rust method of its name.
    ExternMethod(ExternOpId),
    /// What Rust would find too.
    Method,
}

impl Facts {
    pub fn new(types: Types, lone_cursor: Option<usize>) -> Facts {
        let program = types.program;
        let mut facts = Facts { lone_cursor, ..Facts::default() };
        for (id, op) in program.extern_ops.iter().enumerate() {
            facts.extern_ops.insert(facts.index(op.name.span.first), ExternOpId(id));
        }
        for function in program.own_functions() {
            let mut body = Body { facts: &mut facts, program, types: types.within(&function.generics) };
            for param in &function.params {
                body.pattern(&param.pattern);
            }
            function.body.walk(&mut |term| body.term(term));
        }
        if let Some(main) = &program.main {
            let mut body = Body { facts: &mut facts, program, types };
            main.walk(&mut |term| body.term(term));
        }
        facts
    }

    fn index(&self, checked: u32) -> usize {
        index(checked, self.lone_cursor)
    }
}

/// From the checker's index of a token to the block's.
pub fn index(checked: u32, lone_cursor: Option<usize>) -> usize {
    let at = checked as usize;
    at + usize::from(lone_cursor.is_some_and(|cursor| cursor <= at))
}

struct Body<'a> {
    facts: &'a mut Facts,
    program: &'a Program,
    types: Types<'a>,
}

impl Body<'_> {
    fn term(&mut self, term: &Term) {
        for pattern in term.patterns() {
            self.pattern(pattern);
        }
        match &term.kind {
            TermKind::Closure { params, .. } => {
                for param in params {
                    if let PatternKind::Bind(var) = param.pattern.kind {
                        self.facts.closure_params.insert(self.facts.index(self.program[var].name.span.first));
                    }
                }
            }
            TermKind::Match { written: MatchForm::Method, .. } => self.result(term),
            TermKind::Call { callee, .. } => {
                self.result(term);
                match callee.kind {
                    TermKind::Var(_) => self.callee(callee.span, Callee::Variable),
                    TermKind::Function(id, _) if self.program[id].owner.is_none() => {
                        self.callee(callee.span, Callee::Item)
                    }
                    _ => self.callee(callee.span, Callee::Method),
                }
            }
            TermKind::Operator { operator, at, .. } => {
                self.result(term);
                let callee = match *operator {
                    Operator::Extern(id) if !self.program[id].is_method() => Callee::Item,
                    Operator::Extern(id) if self.program[id].rust.is_some() => Callee::ExternMethod(id),
                    _ => Callee::Method,
                };
                self.callee(*at, callee);
            }
            _ => {}
        }
    }

    fn callee(&mut self, name: Span, callee: Callee) {
        self.facts.callees.insert(self.facts.index(name.last), callee);
    }

    /// Terms come outermost first, and of those that end at one token the innermost is the call.
    fn result(&mut self, term: &Term) {
        if let Some(ty) = self.known(&term.ty) {
            let first = self.facts.index(term.span.first);
            self.facts.results.insert(self.facts.index(term.span.last), Call { first, ty });
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        for var in pattern.variables() {
            let variable = &self.program[var];
            if !variable.is_temporary
                && self.is_written(&variable.name)
                && let Some(ty) = self.known(&variable.ty)
            {
                self.facts.binders.insert(self.facts.index(variable.name.span.first), ty);
            }
        }
    }

    fn is_written(&self, name: &Name) -> bool {
        self.program.tokens.get(name.span.first as usize).is_some_and(|token| token.is_word(&name.text))
    }

    fn known(&self, ty: &Type) -> Option<TokenStream> {
        (!ty.mentions(&Type::is_error)).then(|| self.types.written(ty))
    }
}
