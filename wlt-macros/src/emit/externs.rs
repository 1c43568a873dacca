//! Extern operators. Each becomes one Rust item that holds the user's tokens, so that a
//! mismatch is an error there and nowhere else.

use super::linkage::Exposed;
use super::ty::{Declared, Outlives, Types};
use super::{Context, hygienic, variable};
use crate::rust;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::HashSet;
use wlt_core::program::{ExternOp, ExternOpId, Name};
use wlt_core::token::Span;
use wlt_core::types::{Input, Mode};

fn is_hidden_number(input: &Input) -> bool {
    input.is_hidden() && input.ty.scalar().is_some()
}

fn is_plain_path(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Group(fragment) => is_plain_path(&fragment.expr),
        syn::Expr::Path(_) => true,
        _ => false,
    }
}

/// Whether `expr` is a closure whose parameter at `index` is written as a reference.
fn asks_for_reference(expr: &syn::Expr, index: usize) -> bool {
    match expr {
        syn::Expr::Group(fragment) => asks_for_reference(&fragment.expr, index),
        syn::Expr::Paren(parens) => asks_for_reference(&parens.expr, index),
        syn::Expr::Closure(closure) => match closure.inputs.get(index) {
            Some(syn::Pat::Type(typed)) => matches!(*typed.ty, syn::Type::Reference(_)),
            pattern => matches!(pattern, Some(syn::Pat::Reference(_))),
        },
        _ => false,
    }
}

impl Context<'_> {
    pub fn extern_ops(&self) -> TokenStream {
        (self.program.linkage.first.extern_ops..self.program.extern_ops.len())
            .map(|id| self.extern_op(ExternOpId(id)))
            .collect()
    }

    /// Methods of different types may share a name.
    pub fn operator_name(&self, id: ExternOpId, at: Span) -> TokenStream {
        let mut own = self.private(&format!("op{}", id.0), &self.program[id].name);
        own.set_span(self.located(at));
        self.imported(Exposed::Operator(id)).unwrap_or_else(|| own.into_token_stream())
    }

    /// The user's own names where Rust allows them, since rustc's errors repeat them.
    fn extern_args(&self, op: &ExternOp) -> Vec<Ident> {
        let mut taken = HashSet::new();
        let argument = |(index, name): (usize, &Name)| {
            let is_usable = name.plain().starts_with(char::is_lowercase)
                && name.text != "self"
                && taken.insert(name.plain().to_owned());
            let text = if is_usable { name.plain().to_owned() } else { format!("__arg{index}") };
            variable(&text, self.source.first(name.span))
        };
        op.inputs.iter().map(|(name, _)| name).enumerate().map(argument).collect()
    }

    /// Rust may take each of them by value or by reference. The runtime's `input` module says how.
    fn call_with_hidden_numbers(&self, op: &ExternOp, rust: &TokenStream, args: &[Ident]) -> TokenStream {
        let (rt, function) = (&self.rt, hygienic("__function"));
        let (mut numbers, mut probes, mut passed) = (Vec::new(), Vec::new(), Vec::new());
        for ((_, input), arg) in op.inputs.iter().zip(args) {
            if is_hidden_number(input) {
                numbers.push(arg);
                probes.push(quote!(#rt::parameter_of(&#arg)));
                passed.push(quote_spanned!(arg.span()=> #arg.__wl_pass()));
            } else {
                probes.push(quote!(#rt::any_value()));
                passed.push(quote!(#arg));
            }
        }
        let probe = self.call_at(op.name.span, quote!(#function), &probes);
        let call = self.call_at(op.name.span, quote!(#function), &passed);
        let wait = self.wait(op);
        quote! {
            let mut #function = #rust;
            #(let #numbers = #rt::number_input(#numbers);)*
            if false {
                return #probe #wait;
            }
            #call
        }
    }

    /// What follows the call of the operator's Rust.
    fn wait(&self, op: &ExternOp) -> Option<TokenStream> {
        op.is_async.then(|| quote_spanned!(self.source.first(op.name.span)=> .await))
    }

    /// A function input is a Rust closure of any type, which needs no lifetime of ours.
    fn generics_of(&self, op: &ExternOp, types: &Types) -> Declared {
        let named = op.types().flat_map(|ty| if ty.is_function() { ty.parts() } else { vec![ty] });
        types.declare(&self.layout.lifetimes(self.program, named), &Outlives::new())
    }

    fn extern_op(&self, id: ExternOpId) -> TokenStream {
        let op = &self.program[id];
        let types = self.signature(&op.generics);
        let Declared { lifetimes, params, bounds, .. } = self.generics_of(op, &types);
        let input = |(_, input): &(Name, Input)| {
            if input.ty.is_function() {
                let callable = types.callable(&input.ty);
                quote!(impl #callable)
            } else if is_hidden_number(input) {
                types.ty(&input.ty)
            } else {
                types.rust_input(input)
            }
        };
        let inputs = op.inputs.iter().map(input);
        let args = self.extern_args(op);
        let (name, output) = (self.operator_name(id, op.name.span), types.ty(&op.output));
        let (call, wait) = (self.call_of_rust(op, &args), self.wait(op));
        let asyncness = op.is_async.then(|| quote!(async));
        let levels = self.lint_levels(&op.header);
        let visibility = self.exposing(Exposed::Operator(id));
        // A closure's helper takes the closure too.
        let allow_many = self.allow_many_parameters(args.len() + 1);
        quote! {
            #[inline(always)]
            #allow_many
            #levels
            #visibility #asyncness fn #name<#(#lifetimes,)* #(#params),*>(#(#args: #inputs),*) -> #output where #bounds { #call #wait }
        }
    }

    /// Statements, and then the call.
    fn call_of_rust(&self, op: &ExternOp, args: &[Ident]) -> TokenStream {
        let (user, at) = (self.user(&op.name), self.source.first(op.name.span));
        let rust = op.rust.map_or(quote!(#user), |span| self.source.rust(span));
        let tokens = op.rust.map_or(&[][..], |span| self.source.flat(span));
        let parsed = rust::parse::<syn::Expr>(&rust).and_then(Result::ok);
        let is_plain_path = parsed.as_ref().is_some_and(is_plain_path);
        if op.rust.is_none() && op.is_method() {
            // Rust finds the method, through `Deref` and in traits too.
            let (receiver, others) = (&args[0], &args[1..]);
            let own = (op.inputs[0].1.mode == Mode::Owned).then(|| quote!(let mut #receiver = #receiver;));
            let call = quote_spanned!(at=> #receiver.#user(#(#others),*));
            quote!(#own #call)
        } else if tokens.iter().any(|token| token.is_char('|')) {
            self.call_of_closure(op, &rust, parsed.as_ref(), args)
        } else if op.inputs.iter().any(|(_, input)| is_hidden_number(input)) {
            let function = if is_plain_path { quote!(&#rust) } else { rust };
            self.call_with_hidden_numbers(op, &function, args)
        } else if is_plain_path {
            quote_spanned!(at=> #rust(#(#args),*))
        } else {
            quote_spanned!(at=> (#rust)(#(#args),*))
        }
    }

    /// Goes through a helper, whose bound is what tells the closure the types of its parameters.
    fn call_of_closure(
        &self,
        op: &ExternOp,
        rust: &TokenStream,
        parsed: Option<&syn::Expr>,
        args: &[Ident],
    ) -> TokenStream {
        let types = self.signature(&op.generics);
        let Declared { mut lifetimes, params, mut bounds, .. } = self.generics_of(op, &types);
        let mut output = types.ty(&op.output);
        let mut own_params = Vec::new();
        let mut loan = quote!('_);
        if op.is_async {
            // The future may borrow what the closure is lent, so that lifetime needs a name.
            loan = self.loan_lifetime();
            lifetimes.push(loan.clone());
            let future = format_ident!("__WlFuture");
            bounds.extend(quote!(#future: ::core::future::Future<Output = #output>,));
            output = quote!(#future);
            own_params.push(future);
        }
        let mut taken = Vec::new();
        let mut passed = Vec::new();
        for (index, ((_, input), arg)) in op.inputs.iter().zip(args).enumerate() {
            let is_lent = is_hidden_number(input) && parsed.is_some_and(|it| asks_for_reference(it, index));
            passed.push(if is_lent { quote!(&#arg) } else { quote!(#arg) });
            taken.push(if input.ty.is_function() {
                let (name, callable) = (format_ident!("__WlFunction{index}"), types.callable(&input.ty));
                bounds.extend(quote!(#name: #callable,));
                own_params.push(name.clone());
                quote!(#name)
            } else if is_hidden_number(input) && !is_lent {
                types.ty(&input.ty)
            } else {
                types.rust_input_for(input, &loan)
            });
        }
        let function = hygienic("__function");
        let inferred = own_params.iter().map(|_| quote!(_));
        let call = quote_spanned!(self.source.first(op.name.span)=> __wl_apply::<#(#params,)* #(#inferred),*>(#(#passed,)* #rust));
        quote! {
            #[inline(always)]
            fn __wl_apply<#(#lifetimes,)* #(#params,)* #(#own_params),*>(
                #(#args: #taken,)*
                #function: impl ::core::ops::FnOnce(#(#taken),*) -> #output
            ) -> #output where #bounds {
                #function(#(#args),*)
            }
            #call
        }
    }
}
