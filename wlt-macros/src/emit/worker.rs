//! The private functions that do the work, on any store.

use super::code::{Position, Writer, bundled, store};
use super::linkage::Exposed;
use super::signature::{lifetimes, with_choice_fields};
use super::ty::{Declared, Outlives};
use super::{Context, ident};
use crate::form::{Callee, ChoiceId, FnId, Form, Function, Inline, Module, Repr, Role};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeSet;
use wlt_core::program::FunctionId;
use wlt_core::token::Token;

/// Those of a function that is not emitted may hold types that the block cannot name.
fn used_choices(module: &Module) -> BTreeSet<ChoiceId> {
    let emitted = module.functions.iter().filter(|it| !matches!(it.role, Role::Unused | Role::Elsewhere));
    let reprs = emitted.flat_map(|function| &function.vars.all).map(|variable| &variable.repr);
    let choice = |repr: &Repr| if let Form::Choice(id) = repr.form { Some(id) } else { None };
    with_choice_fields(module, reprs).into_iter().filter_map(choice).collect()
}

impl Context<'_> {
    /// A worker has the user's own name, which backtraces and profiles show. So each needs a scope to
    /// itself, and that is a type: a module could not see the items of a block inside a function.
    pub fn worker_scope(&self, module: &Module, id: FnId) -> TokenStream {
        let own = || format_ident!("__Wl{}X{:08x}", id.0, self.hash).into_token_stream();
        let is_elsewhere = module[id].role == Role::Elsewhere;
        is_elsewhere.then(|| self.imported(Exposed::Worker(FunctionId(id.0)))).flatten().unwrap_or_else(own)
    }

    fn worker_name(&self, module: &Module, id: FnId) -> Ident {
        let source = if id.0 < module.written { FunctionId(id.0) } else { module[id].sources[0] };
        let name = &self.program[source].name;
        // An importer may know the function by another name than its library gave the worker.
        if !self.is_own(name)
            && let [Token::Ident { text, .. }] = self.source.flat(name.span)
        {
            return ident(text, self.located(name.span));
        }
        ident(&name.text, self.located(name.span))
    }

    pub fn worker_path(&self, module: &Module, id: FnId) -> TokenStream {
        let (scope, name) = (self.worker_scope(module, id), self.worker_name(module, id));
        quote!(#scope::#name)
    }

    pub fn workers(&self, module: &Module) -> TokenStream {
        let choices = used_choices(module).into_iter().map(|id| self.choice(module, id));
        let workers = module.ids().filter(|id| matches!(module[*id].role, Role::Worker | Role::Into(_)));
        choices.chain(workers.map(|id| self.worker(module, id))).collect()
    }

    fn worker(&self, module: &Module, id: FnId) -> TokenStream {
        let function = &module[id];
        let (types, writer) = (self.signature(&function.generics), Writer::new(self, module, function));
        let reprs = function.param_reprs();
        let mut needed = lifetimes(module, reprs.iter().chain([&function.output]));
        let (kept_bounds, bounded) = types.bounds_of_instances(&function.instances);
        needed.extend(self.layout.lifetimes(self.program, bounded));
        let Declared { lifetimes, params, bounds, closures } = types.declare(&needed, &Outlives::new());
        let tie = closures.as_ref().filter(|_| self.may_keep_loan(module, function));
        let (loan, dynamic, rt) = (self.loan_lifetime(), self.dyn_lifetime(), &self.rt);
        let store_type = format_ident!("__WlStore{:08x}", self.hash);
        let generics =
            quote!(<#loan: #tie, #dynamic, #(#lifetimes,)* #(#params,)* #store_type: #rt::Store + #closures>);

        let mut binders: Vec<_> = function.params.iter().map(|param| writer.binder(*param)).collect();
        let mut param_types: Vec<_> = reprs.iter().map(|repr| types.parameter(module, repr)).collect();
        let unimplied: Vec<_> = self.unimplied_of(function).into_iter().map(|ty| types.ty(ty)).collect();
        if !unimplied.is_empty() {
            binders.push(quote!(_));
            param_types.push(quote!(::core::marker::PhantomData<(#(#unimplied,)*)>));
        }
        let (binders, param_types) = (bundled(binders), bundled(param_types));
        let output = types.parameter(module, &function.output);

        let asyncness = function.is_async.then(|| quote!(async));
        let guard = (function.is_guarded && !function.is_async).then(|| self.guard(&writer, id));
        let body = writer.block(&function.body, Position::BODY);
        let (aliases, markers) = (writer.types.aliases(), self.mention_markers(function));
        let levels = function.sources.iter().map(|source| self.lint_levels(&self.program[*source].header));
        let (hints, allow_deprecated) = (self.hints(module, id), self.allow_deprecated());
        let (name, store) = (self.worker_name(module, id), store());
        let visibility = self.exposing(Exposed::Worker(FunctionId(id.0)));
        let scope = self.worker_scope(module, id);
        quote! {
            #visibility enum #scope {}
            impl #scope {
                #hints #allow_deprecated #(#levels)* #visibility #asyncness
                fn #name #generics(#store: #store_type, #(#binders: #param_types),*) -> #output where #bounds #kept_bounds {
                    #aliases #markers #guard #body
                }
            }
        }
    }

    /// A jump may put a closure that borrows in a parameter. The caller shortens its closures to fit,
    /// which it cannot do to those that it gets back: as the result, or through a `&mut`.
    fn may_keep_loan(&self, module: &Module, function: &Function) -> bool {
        let changes_closures = |repr: &Repr| {
            matches!(repr.form, Form::Mut | Form::Hole | Form::RootHole) && self.program.holds_function(&repr.ty)
        };
        !function.heap_loans().is_empty()
            && !self.program.may_hold_function(&function.output.ty)
            && !with_choice_fields(module, &function.param_reprs()).into_iter().any(changes_closures)
    }

    /// The user's own attributes go on the function that stands for theirs, and not on its parts.
    fn hints(&self, module: &Module, id: FnId) -> TokenStream {
        let written = self.program.functions.get(id.0);
        let own = written.map(|it| self.attributes(&it.header, |name| matches!(name, "inline" | "cold")));
        own.filter(|own| !own.is_empty()).unwrap_or_else(|| match module[id].inline {
            // Without the optimiser, it would only make frames larger.
            Inline::Always => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            // Without it, rustc inlines a generic function only within one codegen unit.
            Inline::Hint => quote!(#[inline]),
            Inline::Nothing => TokenStream::new(),
        })
    }

    /// Calls the function again on a new piece of stack when this one runs low.
    fn guard(&self, writer: &Writer, id: FnId) -> TokenStream {
        let function = writer.function;
        let args: Vec<_> = function.params.iter().map(|param| function.vars.pass(*param)).collect();
        let at = self.program[function.sources[0]].name.span;
        let again = writer.call(&Callee::with_own_types(id, &function.generics), &writer.operands(&args));
        let frame = writer.frame();
        let grow = self.fallible("grow", at, &[frame.clone(), quote!(move || #again)]);
        let is_low = self.runtime("stack_is_low", std::slice::from_ref(frame));
        quote!(if #is_low { return #grow; })
    }
}
