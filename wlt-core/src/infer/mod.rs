//! Resolves the names in each body and infers its types and qualifiers, by unification.
//!
//! Each expression is checked against the type that its surroundings expect, which may still be
//! unknown, so that a mismatch is reported on the smallest expression at fault. Inference knows
//! nothing of how often a variable is used: that is for the splits.

mod call;
mod data;
mod expr;
mod mismatch;
mod pattern;
mod scope;
mod solve;
mod table;

use crate::ast;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, Function, Generic, Name, Origin, Program, VarId};
use crate::resolve::{Items, Types};
use crate::term::{self, Param};
use crate::token::Span;
use crate::types::{Class, Qual, Scalar, Type};
use mismatch::Why;
use scope::Scope;
use std::collections::{HashMap, HashSet};
use table::{Node, P, Q, Table, Ty};

type Term = term::Term<Ty>;
type TermKind = term::TermKind<Ty>;
type Pattern = term::Pattern<Ty>;

pub fn infer(items: Items, errors: &mut Vec<Diagnostic>) -> Program {
    let (mut functions, mut variables, mut splices) = (Vec::new(), Vec::new(), Vec::new());
    for (function, signature) in items.block.functions.iter().zip(&items.signatures) {
        let mut body = Body::new(&items, &signature.generics, variables.len(), errors);
        let inputs: Vec<_> =
            signature.inputs.iter().map(|it| (it.is_hidden(), body.table.import(&it.ty, &[]))).collect();
        let params = body.params(function.params.iter().map(|(pattern, _)| pattern), &inputs);
        let output = body.table.import(&signature.output, &[]);
        let written = function.output.as_ref().map(|ty| ty.span);
        let term = body.check(&function.body, output, Why::Result(&function.name, written));
        let (params, body) = body.solve(params, term, &mut variables, &mut splices);
        functions.push(Function {
            header: function.header.clone(),
            in_place: function.in_place,
            name: function.name.clone(),
            generics: signature.generics.clone(),
            params,
            output: signature.output.clone(),
            body,
            owner: None,
        });
    }
    let main = items.block.main.as_ref().map(|main| {
        let mut body = Body { is_main: true, ..Body::new(&items, &[], variables.len(), errors) };
        let term = body.infer(main);
        body.solve(Vec::<Param<Ty>>::new(), term, &mut variables, &mut splices).1
    });
    Program { functions, variables, splices, main, ..items.program }
}

/// The state of inference for one function, or for the block's result.
struct Body<'a> {
    items: &'a Items<'a>,
    generics: &'a [Generic],
    is_main: bool,
    errors: &'a mut Vec<Diagnostic>,
    /// After a mistake, a type left unknown is no further one.
    spoiled: bool,
    table: Table,
    scope: Scope,
    /// The names that the closures around this expression are being bound to.
    defining: Vec<&'a Name>,
    /// Each is reported at its first mention only.
    unknown_names: HashSet<String>,
    first_variable: usize,
    locals: Vec<Local>,
    splices: Vec<(Span, VarId)>,
    spliced: HashMap<SpliceKey, VarId>,
    /// Each mention of a splice, whose qualifier is the variable's only if it is no number or bool.
    splice_mentions: Vec<(VarId, Ty, Span)>,
    holdings: Vec<Holding>,
    /// Base types that are `un` unless something says otherwise.
    rather_un: Vec<Ty>,
    /// How many times or-patterns have copied the arm being checked.
    copies: usize,
    /// Reported once, as every arm inside that one has too many as well.
    has_too_many_copies: bool,
}

struct Local {
    name: Name,
    ty: Ty,
    origin: Origin,
    shadowed_at: Option<Span>,
}

#[derive(PartialEq, Eq, Hash)]
enum SpliceKey {
    Name(crate::token::Token),
    Expression(Span),
}

/// If `holder` turns out `un`, so must what it holds.
struct Holding {
    holder: Ty,
    held: Held,
    span: Span,
}

enum Held {
    Part(Ty),
    /// A field that is declared `li`.
    Field(DataId, Span),
}

impl<'a> Body<'a> {
    fn new(items: &'a Items, generics: &'a [Generic], first_variable: usize, errors: &'a mut Vec<Diagnostic>) -> Self {
        Body {
            items,
            generics,
            is_main: false,
            errors,
            spoiled: false,
            table: Table::default(),
            scope: Scope::default(),
            defining: Vec::new(),
            unknown_names: HashSet::new(),
            first_variable,
            locals: Vec::new(),
            splices: Vec::new(),
            spliced: HashMap::new(),
            splice_mentions: Vec::new(),
            holdings: Vec::new(),
            rather_un: Vec::new(),
            copies: 1,
            has_too_many_copies: false,
        }
    }

    fn program(&self) -> &'a Program {
        &self.items.program
    }

    fn report(&mut self, error: Diagnostic) {
        self.spoiled = true;
        self.errors.push(error);
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::new(code, span, message, help));
    }

    fn local(&self, var: VarId) -> &Local {
        &self.locals[var.0 - self.first_variable]
    }

    fn new_variable(&mut self, name: Name, ty: Ty, origin: Origin) -> VarId {
        self.locals.push(Local { name, ty, origin, shadowed_at: None });
        VarId(self.first_variable + self.locals.len() - 1)
    }

    fn free_qual(&mut self) -> Q {
        self.table.new_qual(self.program().unrestricted.then_some(Qual::Un))
    }

    /// `pre` under any qualifier.
    fn any(&mut self, pre: P) -> Ty {
        Ty { qual: self.free_qual(), pre }
    }

    fn shaped(&mut self, node: Node) -> Ty {
        let pre = self.table.new_pre(node);
        self.any(pre)
    }

    fn fresh(&mut self) -> Ty {
        self.shaped(Node::Unknown(None))
    }

    fn of_class(&mut self, class: Class) -> Ty {
        self.shaped(Node::Unknown(Some(class)))
    }

    fn scalar(&mut self, scalar: Scalar) -> Ty {
        self.shaped(Node::Scalar(scalar))
    }

    /// One unknown for each type parameter.
    fn instance(&mut self, generics: &[Generic]) -> Vec<Ty> {
        let argument = |generic: &Generic| {
            let ty = self.fresh();
            if generic.qual == Qual::Un {
                self.table.settle(ty.qual, Qual::Un);
            }
            ty
        };
        generics.iter().map(argument).collect()
    }

    fn written<T>(&mut self, read: impl FnOnce(&mut Types) -> T) -> T {
        let before = self.errors.len();
        let found = read(&mut Types::new(self.items, self.generics, self.errors));
        self.spoiled |= self.errors.len() > before;
        found
    }

    fn annotation(&mut self, ty: &ast::Type) -> Ty {
        let ty: Type = self.written(|types| types.ty(ty));
        self.table.import(&ty, &[])
    }

    /// Makes whatever is unknown in `ty` agree with everything from now on.
    fn spoil(&mut self, ty: Ty) {
        self.spoiled = true;
        let error = self.shaped(Node::Error);
        let _ = self.table.unify(ty, error);
    }

    /// Stands for an expression whose mistake has been reported.
    fn broken(&mut self, inside: Vec<Term>, expected: Ty, span: Span) -> Term {
        self.spoil(expected);
        Term { kind: TermKind::Error(inside), ty: expected, span }
    }
}
