//! Blocks, variables and operands: a plain walk of the normal form.

use super::futures::{Scope, Stretch};
use super::operator::literal;
use super::sealed::Opened;
use super::ty::{Types, lifetime};
use super::{Context, hygienic, variable};
use crate::form::{Arm, Block, End, Form, Function, Label, Module, Operand, Repr, Stmt, Tag, Var};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use wlt_core::types::Pretype;

/// Each `let` opens a scope, and rustc overflows its stack on some 2,000 of them. Past this many,
/// one `let` declares the variables of several statements, which then assign them.
const MOST_SCOPES: usize = 200;

pub const MOST_PARAMETERS: usize = 7;

pub struct Writer<'a> {
    pub cx: &'a Context<'a>,
    pub module: &'a Module<'a>,
    pub function: &'a Function,
    pub types: Types<'a>,
    /// Names that are not made up from a variable's number.
    pub names: HashMap<Var, Ident>,
    pub frame: OnceCell<TokenStream>,
    /// For the places of the call that is being written.
    pub opened: RefCell<Vec<Opened>>,
    mutable: HashSet<Var>,
    loops: HashMap<Label, &'a [Var]>,
}

/// Where a block stands.
#[derive(Clone, Copy)]
pub struct Position {
    /// Around it in its function.
    pub scopes: usize,
    /// Whether its value is that of the function or closure.
    pub is_last: bool,
    /// Whether it is in a Rust expression and not a function, so that it cannot `return`.
    pub is_inline: bool,
}

impl Position {
    pub const BODY: Position = Position { scopes: 0, is_last: true, is_inline: false };
}

pub fn store() -> Ident {
    hygienic("__store")
}

fn label(label: Label) -> TokenStream {
    lifetime(&format!("__wl{}", label.0))
}

/// One value as it is, and any other number as a tuple.
pub fn values(parts: &[TokenStream]) -> TokenStream {
    match parts {
        [one] => one.clone(),
        _ => quote!((#(#parts),*)),
    }
}

/// Clippy objects to a function with more than seven parameters, even in a macro. So a worker, whose
/// first is the store, takes the rest as a tuple if they are many.
pub fn bundled(parts: Vec<TokenStream>) -> Vec<TokenStream> {
    if parts.len() < MOST_PARAMETERS { parts } else { vec![values(&parts)] }
}

/// The variables of a loop that a jump gives another value, each with that value.
fn changed(params: &[Var], args: &[Operand]) -> Vec<(Var, Operand)> {
    params.iter().copied().zip(args.iter().cloned()).filter(|(param, arg)| arg.var() != Some(*param)).collect()
}

impl<'a> Writer<'a> {
    pub fn new(cx: &'a Context<'a>, module: &'a Module<'a>, function: &'a Function) -> Writer<'a> {
        let (mut mutable, mut loops) = (HashSet::new(), HashMap::new());
        function.body.each_operand(&mut |operand| {
            if let Operand::Lend(var, form) = *operand {
                let held = &function.vars[var];
                if held.form == Form::Erased
                    || form == Form::Slot
                    || matches!(form, Form::Mut | Form::Hole | Form::RootHole) && !held.is_loan()
                {
                    mutable.insert(var);
                }
            }
        });
        function.body.each_block(&mut |block| {
            if let End::Loop { label, params, .. } = &block.end {
                loops.insert(*label, params.as_slice());
            }
            if let End::Jump(label, args) = &block.end {
                let params = loops.get(label).copied().unwrap_or_default();
                mutable.extend(changed(params, args).into_iter().map(|(param, _)| param));
            }
        });
        let types = cx.body(&function.generics);
        Writer {
            cx,
            module,
            function,
            types,
            names: HashMap::new(),
            frame: OnceCell::new(),
            opened: RefCell::default(),
            mutable,
            loops,
        }
    }

    pub fn repr(&self, var: Var) -> &'a Repr {
        &self.function.vars[var]
    }

    pub fn var(&self, var: Var) -> Ident {
        if let Some(name) = self.names.get(&var) {
            return name.clone();
        }
        match self.function.vars.all[var.0].name.as_ref().filter(|name| !name.plain().contains(['#', '.'])) {
            Some(name) => variable(&format!("{}_{}", name.plain(), var.0), self.cx.source.first(name.span)),
            None => hygienic(&format!("__t{}", var.0)),
        }
    }

    pub fn is_mutable(&self, var: Var) -> bool {
        self.mutable.contains(&var)
    }

    pub fn binder(&self, var: Var) -> TokenStream {
        let name = self.var(var);
        if self.is_mutable(var) { quote!(mut #name) } else { quote!(#name) }
    }

    /// The function's body as an expression.
    pub fn inline_body(&self) -> TokenStream {
        let body = self.block(&self.function.body, Position { is_inline: true, ..Position::BODY });
        let exit = lifetime("__wl");
        quote!(#exit: { #body })
    }

    pub fn block(&self, block: &Block, mut position: Position) -> TokenStream {
        let mut code = TokenStream::new();
        for Stretch { stmts, scope } in self.stretches(block) {
            let Some(Scope { outside, inside, handed_on }) = scope else {
                code.extend(self.statements(stmts, &mut position));
                continue;
            };
            position.scopes += 2;
            let (outside, inside) = (self.declare(&outside), self.declare(&inside));
            let assignments = (0..stmts.len()).map(|at| self.assignment(stmts, at, position));
            let binders = handed_on.iter().map(|var| self.binder(*var));
            let names = handed_on.iter().map(|var| self.var(*var));
            code.extend(match handed_on[..] {
                [] => quote!(#outside { #inside #(#assignments)* };),
                _ => quote!(#outside let (#(#binders,)*) = { #inside #(#assignments)* (#(#names,)*) };),
            });
        }
        code.extend(self.end(&block.end, position));
        code
    }

    fn statements(&self, stmts: &[Stmt], position: &mut Position) -> TokenStream {
        let mut code = TokenStream::new();
        if position.scopes + stmts.len() > MOST_SCOPES {
            let length = (stmts.len() / MOST_SCOPES).max(32);
            for (start, run) in (0..).step_by(length).zip(stmts.chunks(length)) {
                position.scopes += 1;
                code.extend(self.declare(run.iter().flat_map(Stmt::results)));
                code.extend((start..start + run.len()).map(|at| self.assignment(stmts, at, *position)));
            }
            return code;
        }
        for (at, stmt) in stmts.iter().enumerate() {
            position.scopes += 1;
            code.extend(self.open_for_places(stmts, at));
            let value = self.value_of(stmt, *position);
            let binders: Vec<_> = stmt.results().iter().map(|var| self.binder(*var)).collect();
            let pattern = values(&binders);
            code.extend(if binders.is_empty() { quote!(#value;) } else { quote!(let #pattern = #value;) });
        }
        code
    }

    fn declare<'v>(&self, vars: impl IntoIterator<Item = &'v Var>) -> TokenStream {
        let binders = vars.into_iter().map(|var| self.binder(*var));
        quote!(let (#(#binders,)*);)
    }

    /// For the statement at `at`, whose results are declared already.
    fn assignment(&self, stmts: &[Stmt], at: usize, position: Position) -> TokenStream {
        let mut code = self.open_for_places(stmts, at);
        let (results, value) = (stmts[at].results(), self.value_of(&stmts[at], position));
        code.extend(if results.is_empty() { quote!(#value;) } else { self.assign(results, &value) });
        code
    }

    fn value_of(&self, stmt: &Stmt, position: Position) -> TokenStream {
        match stmt {
            Stmt::Let(each) => self.statement(each, position),
            Stmt::Join { label: own, body, .. } => {
                let (own, body) = (label(*own), self.block(body, Position { is_last: false, ..position }));
                quote!(#own: { #body })
            }
        }
    }

    fn assign(&self, vars: &[Var], value: &TokenStream) -> TokenStream {
        let names = vars.iter().map(|var| self.var(*var));
        let targets = values(&names.map(|name| quote!(#name)).collect::<Vec<_>>());
        quote!(#targets = #value;)
    }

    fn end(&self, end: &End, position: Position) -> TokenStream {
        let operands = self.operands(end.operands());
        // Clippy would have no `()` written out.
        let value = if matches!(end.operands(), [] | [Operand::Unit]) { TokenStream::new() } else { values(&operands) };
        match end {
            End::Return(_) if position.is_last => value,
            End::Return(_) if position.is_inline => {
                let exit = lifetime("__wl");
                quote!(break #exit #value)
            }
            End::Return(_) => quote!(return #value),
            End::Jump(to, _) => {
                let target = label(*to);
                let Some(params) = self.loops.get(to) else { return quote!(break #target #value) };
                let (params, args): (Vec<_>, Vec<_>) = changed(params, end.operands()).into_iter().unzip();
                let assignment = (!params.is_empty()).then(|| self.assign(&params, &values(&self.operands(&args))));
                quote!(#assignment break #target)
            }
            End::Loop { label: own, params, body, .. } => {
                let binders = params.iter().map(|param| self.binder(*param));
                let (own, body) = (label(*own), self.block(body, Position { is_last: false, ..position }));
                quote!(#(let #binders = #operands;)* loop { #own: { #body } })
            }
            End::Case(subject, arms) => self.case(subject, arms, position),
            End::Unreachable => self.cx.runtime("unmatched", &[]),
        }
    }

    fn case(&self, subject: &Operand, arms: &[Arm], position: Position) -> TokenStream {
        let repr = self.function.vars.repr_of(subject);
        let held = subject.var().map_or(&repr, |var| self.repr(var));
        let tested = match subject {
            Operand::Lend(var, _) if matches!(held.form, Form::Ring | Form::Cursor) => {
                self.cx.runtime("ring_has_rest", &[self.reference(*var)])
            }
            Operand::Lend(var, _) if held.form == Form::Drain => {
                self.cx.runtime("drain_has_rest", &[self.reference(*var)])
            }
            Operand::Lend(var, _) if held.form == Form::Halves => {
                self.cx.runtime("half_has_rest", &[self.reference(*var)])
            }
            _ if held.form == Form::Next => self.cx.runtime("has_item", &[self.operand(subject)]),
            _ if matches!(*held.ty.pre, Pretype::List(_)) => self.cx.runtime("is_cons", &[self.operand(subject)]),
            // A future would hold what has been borrowed, even once it is gone.
            Operand::Lend(var, Form::Ref)
                if self.function.is_async
                    && matches!(held.form, Form::Value | Form::Slot)
                    && matches!(*held.ty.pre, Pretype::Data(..)) =>
            {
                self.operand(&Operand::Take(*var))
            }
            _ => self.operand(subject),
        };
        let arms = arms.iter().enumerate().map(|(index, arm)| {
            let pattern = match &arm.tag {
                _ if index + 1 == arms.len() => quote!(_),
                Tag::Nil => quote!(false),
                Tag::Cons => quote!(true),
                Tag::Literal(value) => literal(value, repr.ty.scalar()),
                Tag::Range { start, end, inclusive } => {
                    let [start, end] = [start, end].map(|it| it.as_ref().map(|it| literal(it, repr.ty.scalar())));
                    if *inclusive && end.is_some() { quote!(#start ..= #end) } else { quote!(#start .. #end) }
                }
                Tag::Variant(_) => self.fields_pattern(held, &arm.tag, &[]),
                Tag::Tuple | Tag::Any => quote!(_),
            };
            let body = self.block(&arm.body, position);
            quote!(#pattern => { #body })
        });
        quote!(match #tested { #(#arms)* })
    }

    /// A pattern for a tuple or a variant, in which only the fields at these positions are written.
    pub fn fields_pattern(&self, whole: &Repr, tag: &Tag, fields: &[(usize, TokenStream)]) -> TokenStream {
        let count = self.module.fields(whole, tag).len();
        let mut all = vec![quote!(_); count];
        fields.iter().for_each(|(position, pattern)| all[*position] = pattern.clone());
        self.with_fields(whole, tag, Vec::new(), all)
    }

    /// A constructor or a pattern.
    pub fn with_fields(
        &self,
        whole: &Repr,
        tag: &Tag,
        args: Vec<TokenStream>,
        fields: Vec<TokenStream>,
    ) -> TokenStream {
        match (whole.form, &*whole.ty.pre, tag) {
            (Form::Choice(id), _, Tag::Variant(variant)) => {
                let path = self.cx.choice_variant(id, *variant);
                quote!(#path(#(#fields),*))
            }
            (_, Pretype::Data(id, _), Tag::Variant(variant)) if self.cx.sealed(&whole.ty).is_none() => {
                self.cx.variant(*id, *variant, args, fields.into_iter().enumerate())
            }
            _ => quote!((#(#fields,)*)),
        }
    }

    pub fn operands(&self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }

    pub fn operand(&self, operand: &Operand) -> TokenStream {
        match operand {
            Operand::Unit => quote!(()),
            Operand::Literal(value, ty) => literal(value, Some(*ty)),
            Operand::Take(var) => self.var(*var).into_token_stream(),
            Operand::Lend(var, form) => self.lend(*var, *form),
        }
    }

    /// `&T`, or the loan itself if that is what the variable is.
    fn reference(&self, var: Var) -> TokenStream {
        let name = self.var(var);
        match self.repr(var).form {
            Form::Boxed | Form::Either | Form::Kept | Form::Chained | Form::Mut => quote!(&*#name),
            _ if self.repr(var).is_loan() => quote!(#name),
            _ => quote!(&#name),
        }
    }

    fn lend(&self, var: Var, wanted: Form) -> TokenStream {
        let (name, held) = (self.var(var), self.repr(var));
        let reference = self.reference(var);
        match (held.form, wanted) {
            (Form::Mut, Form::Mut) => quote!(&mut *#name),
            (form, _) if form == wanted && held.is_loan() => quote!(#name),
            (form, _) if form == wanted => quote!(&#name),
            (_, Form::Slice) if *held.ty.pre == Pretype::Str => self.cx.runtime("text", &[reference]),
            (_, Form::Slice) => self.cx.runtime("slice", &[reference]),
            (_, Form::View) => self.cx.runtime("view", &[reference]),
            (_, Form::Mut | Form::Hole | Form::RootHole) | (Form::Erased, _) => quote!(&mut #name),
            // What it refers to may have no size, and then cannot be made into a `dyn`.
            (Form::InlineRef, Form::Dyn) => quote!(&#name),
            (Form::Value | Form::Chained, Form::InlineRef | Form::Dyn) => quote!(&**#reference),
            _ => reference,
        }
    }
}
