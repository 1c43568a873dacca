//! Resolves the names in each body and infers its types and qualifiers, by unification.
//!
//! Each expression is checked against the type that its surroundings expect, which may still be
//! unknown, so that a mismatch is reported on the smallest expression at fault. Inference knows
//! nothing of how often a variable is used: that is for the splits.

mod alternatives;
mod assign;
mod associated;
mod awaits;
mod block;
mod bounds;
mod branch;
mod builtin;
mod call;
mod constant;
mod control;
mod convert;
mod data;
mod expr;
mod externs;
mod fold;
mod loops;
mod meaning;
mod method;
mod mismatch;
mod pattern;
mod place;
mod question;
mod read;
mod require;
mod scope;
mod show;
mod solve;
mod standard;
mod table;
mod text;
mod unmatched;

use crate::ast;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, Function, Generic, Name, Origin, Program, VarId};
use crate::resolve::{Items, Types};
use crate::term::{self, Label, PatternKind};
use crate::token::Span;
use crate::types::{Class, Qual, Scalar, Type};
use awaits::Awaits;
use control::Context;
use convert::Deferred;
use mismatch::Why;
use place::Arg;
use scope::Scope;
use std::collections::{HashMap, HashSet};
use table::{Input, Node, PreId, QualId, Table, Ty};

type Term = term::Term<Ty>;
type TermKind = term::TermKind<Ty>;
type Pattern = term::Pattern<Ty>;
type Place = term::Place<Ty>;
type Let = term::Let<Ty>;
type Arm = term::Arm<Ty>;

/// Completes the program of `items`.
pub fn infer(items: &mut Items, errors: &mut Vec<Diagnostic>) {
    let values = constant::values(items, errors);
    let mut variables = std::mem::take(&mut items.program.variables);
    let mut functions = Vec::new();
    let mut splices = Vec::new();
    let first = items.program.functions.len();
    for (function, signature) in items.block.functions.iter().zip(&items.signatures).skip(first) {
        let mut body = Body::new(items, &values, &signature.generics, variables.len(), errors);
        body.awaits = Awaits::in_function(function);
        let inputs: Vec<_> = signature.inputs.iter().map(|input| body.table.import_input(input, &[])).collect();
        let params = body.params(function.params.iter().map(|(pattern, _)| pattern), &inputs);
        let output = body.table.import(&signature.output, &[]);
        let written = function.output.as_ref().map(|ty| ty.span);
        let term = body.function_body(&function.body, output, Why::Result(&function.name, written), 0);
        let (params, body) = body.solve(params, term, &mut variables, &mut splices);
        functions.push(Function {
            header: function.header.clone(),
            is_async: function.is_async,
            in_place: function.in_place,
            name: function.name.clone(),
            generics: signature.generics.clone(),
            params,
            output: signature.output.clone(),
            body,
            owner: signature.owner.clone(),
        });
    }
    let main = items.block.main.as_ref().map(|main| {
        let mut body = Body { is_main: true, ..Body::new(items, &values, &[], variables.len(), errors) };
        let output = body.fresh();
        let term = body.function_body(main, output, Why::Context, 0);
        body.solve(Vec::new(), term, &mut variables, &mut splices).1
    });
    let consts = constant::declarations(items, values);
    items.program.functions.append(&mut functions);
    items.program = Program { variables, splices, consts, main, ..std::mem::take(&mut items.program) };
}

/// The state of inference for one function, or for the block's result.
struct Body<'a> {
    items: &'a Items<'a>,
    /// The value of each `const`, unless it has a mistake.
    consts: &'a [Option<term::Term>],
    generics: &'a [Generic],
    is_main: bool,
    errors: &'a mut Vec<Diagnostic>,
    /// After a mistake, a type left unknown is no further one.
    spoiled: bool,
    table: Table,
    scope: Scope,
    context: Context<'a>,
    awaits: Awaits<'a>,
    labels: usize,
    /// Those that some `break` leaves.
    left_labels: HashSet<Label>,
    deferred: Deferred,
    /// The names that the closures around this expression are being bound to.
    defining: Vec<&'a Name>,
    /// Each is reported at its first mention only.
    unknown_names: HashSet<String>,
    /// The binders of the variables that have been reported as not mutable.
    unchangeable: HashSet<Span>,
    /// The mentions that a standard method has marked `hi`. One of an `un` variable loses its mark.
    unwritten_marks: HashSet<(VarId, Span)>,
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
    mutable: bool,
    is_temporary: bool,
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
    /// Of an array, which holds a scalar under no qualifier.
    Element(Ty),
    /// A field that is declared `li`.
    Field(DataId, Span),
}

impl<'a> Body<'a> {
    fn new(
        items: &'a Items,
        consts: &'a [Option<term::Term>],
        generics: &'a [Generic],
        first_variable: usize,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Body {
            items,
            consts,
            generics,
            is_main: false,
            errors,
            spoiled: false,
            table: Table::default(),
            scope: Scope::default(),
            context: Context::default(),
            awaits: Awaits::default(),
            labels: 0,
            left_labels: HashSet::new(),
            deferred: Deferred::default(),
            defining: Vec::new(),
            unknown_names: HashSet::new(),
            unchangeable: HashSet::new(),
            unwritten_marks: HashSet::new(),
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

    fn local_mut(&mut self, var: VarId) -> &mut Local {
        &mut self.locals[var.0 - self.first_variable]
    }

    /// The binder of a variable that the user did not write, and a mention of it.
    fn temporary(&mut self, hint: &str, ty: Ty, origin: Origin, span: Span) -> (Pattern, Term) {
        let var = self.new_variable(Name { text: hint.to_owned(), span }, ty, origin);
        self.local_mut(var).is_temporary = true;
        (Pattern { kind: PatternKind::Bind(var), ty, span }, self.mention(var, span))
    }

    /// Evaluates `value` among `lets`, and gives a mention of the result.
    fn name_value(&mut self, hint: &str, value: Term, lets: &mut Vec<Let>) -> Term {
        let (pattern, mention) = self.temporary(hint, value.ty, Origin::Owned, value.span);
        lets.push(Let { pattern, value });
        mention
    }

    /// Puts around a term the `let`s that it needs.
    fn with_lets(&mut self, build: impl FnOnce(&mut Self, &mut Vec<Let>) -> Term) -> Term {
        let mut lets = Vec::new();
        let result = build(self, &mut lets);
        if lets.is_empty() {
            return result;
        }
        Term { ty: result.ty, span: result.span, kind: TermKind::Block { lets, result: Box::new(result) } }
    }

    fn new_variable(&mut self, name: Name, ty: Ty, origin: Origin) -> VarId {
        self.locals.push(Local {
            name,
            ty,
            origin,
            shadowed_at: None,
            mutable: origin == Origin::Mut,
            is_temporary: false,
        });
        VarId(self.first_variable + self.locals.len() - 1)
    }

    fn free_qual(&mut self) -> QualId {
        self.table.new_qual(self.program().unrestricted.then_some(Qual::Un))
    }

    /// `pre` under any qualifier.
    fn any_qualified(&mut self, pre: PreId) -> Ty {
        Ty { qual: self.free_qual(), pre }
    }

    fn new_type(&mut self, node: Node) -> Ty {
        let pre = self.table.new_pre(node);
        self.any_qualified(pre)
    }

    fn fresh(&mut self) -> Ty {
        self.new_type(Node::Unknown(None))
    }

    fn of_class(&mut self, class: Class) -> Ty {
        self.new_type(Node::Unknown(Some(class)))
    }

    fn scalar(&mut self, scalar: Scalar) -> Ty {
        self.new_type(Node::Scalar(scalar))
    }

    fn unit_type(&mut self) -> Ty {
        self.tuple(std::iter::empty()).0
    }

    fn unit(&mut self, span: Span) -> Term {
        Term { kind: TermKind::Tuple(Vec::new()), ty: self.unit_type(), span }
    }

    fn array(&mut self, element: Ty, span: Span) -> Ty {
        let holder = self.new_type(Node::Array(element));
        self.holdings.push(Holding { holder, held: Held::Element(element), span });
        holder
    }

    /// The user's text, or `...` if it is long.
    fn quote(&self, span: Span) -> String {
        crate::token::quote(&self.program().tokens, span).unwrap_or_else(|| "...".to_owned())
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

    fn resolve_written<T>(&mut self, read: impl FnOnce(&mut Types) -> T) -> T {
        let before = self.errors.len();
        let found = read(&mut Types::new(self.items, self.generics, self.errors));
        self.spoiled |= self.errors.len() > before;
        found
    }

    fn annotation(&mut self, ty: &ast::Type) -> Ty {
        let ty: Type = self.resolve_written(|types| types.ty(ty));
        self.table.import(&ty, &[])
    }

    /// Makes whatever is unknown in `ty` agree with everything from now on.
    fn spoil(&mut self, ty: Ty) {
        self.spoiled = true;
        let error = self.new_type(Node::Error);
        let _ = self.table.unify(ty, error);
    }

    /// Stands for an expression whose mistake has been reported.
    fn broken(&mut self, inside: Vec<Term>, expected: Ty, span: Span) -> Term {
        self.spoil(expected);
        Term { kind: TermKind::Error(inside), ty: expected, span }
    }
}
