//! `extern` declarations. Each becomes one Rust item that holds the user's tokens, so that a
//! mismatch is an error there and nowhere else.

use super::linkage::Exposed;
use super::ty::lifetime;
use super::{Context, hygienic, variable};
use crate::rust;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::HashSet;
use wlt_core::import::Linkage;
use wlt_core::program::{ExternOp, ExternOpId, ExternTypeId, Name};
use wlt_core::token::Span;
use wlt_core::types::{Input, Mode, Pretype, Type};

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
    /// Whether a block of items gives Rust any name.
    pub fn declares_rust_names(&self) -> bool {
        let program = self.program;
        let Linkage { first, export, reexports, .. } = &program.linkage;
        export.is_some()
            || !reexports.is_empty()
            || self.sources.iter().any(|source| source.0 >= first.functions)
            || program.consts.len() > first.consts
            || program.aliases.len() > first.aliases
            || program.data.len() > first.data
            || program.extern_types[first.extern_types..]
                .iter()
                .any(|ty| ty.header.visibility.is_some() && ty.rust.is_some())
    }

    pub fn extern_alias(&self, id: ExternTypeId) -> TokenStream {
        let own = || self.private(&format!("type{}", id.0), &self.program[id].name).into_token_stream();
        self.imported(Exposed::ExternType(id)).unwrap_or_else(own)
    }

    pub fn extern_types(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (id, ty) in (0..).map(ExternTypeId).zip(&self.program.extern_types).filter(|(_, ty)| self.is_own(&ty.name))
        {
            let (alias, name) = (self.extern_alias(id), self.user(&ty.name));
            let lifetimes: Vec<_> = ty.lifetimes.iter().map(|name| lifetime(name.plain())).collect();
            let rust = match ty.rust {
                Some(span) => self.rust_type(span, &lifetimes),
                None if lifetimes.is_empty() => quote!(#name),
                None => quote!(#name<#(#lifetimes),*>),
            };
            let levels = self.lint_levels(&ty.header);
            let visibility = self.exposing(Exposed::ExternType(id));
            items.extend(quote!(#levels #visibility type #alias<#(#lifetimes),*> = #rust;));
            if ty.header.visibility.is_some() && ty.rust.is_some() {
                let header = self.header(&ty.header);
                items.extend(quote!(#header type #name<#(#lifetimes),*> = #alias<#(#lifetimes),*>;));
            }
            if self.layout.cloned_externs.contains(&id) {
                let (rt, value) = (&self.rt, hygienic("__value"));
                let clone = self.user_parens(ty.name.span, quote!(#rt::un_needs_clone::<#rust>));
                let check = self.private("un", &ty.name);
                items.extend(quote!(#levels fn #check<#(#lifetimes),*>(#value: &#rust) { #clone(#value) }));
            }
        }
        items
    }

    /// A malformed type has been reported, and gives way to one that fits anywhere.
    fn rust_type(&self, span: Span, lifetimes: &[TokenStream]) -> TokenStream {
        let written = self.source.rust(span);
        let is_malformed = self.error.is_some() && matches!(rust::parse::<syn::Type>(&written), Some(Err(_)));
        if is_malformed { self.error_type_over(lifetimes, &[]) } else { written }
    }

    /// If an extern type in `ty` is not `Clone`, the error belongs on its declaration.
    pub fn clone_of(&self, ty: &Type, reference: TokenStream) -> TokenStream {
        let (rt, mut declaration) = (&self.rt, None);
        self.program.holds(ty, |part| {
            declaration = if let Pretype::Extern(id, _) = *part.pre { Some(self.program[id].name.span) } else { None };
            declaration.is_some()
        });
        let Some(at) = declaration else { return quote!(#rt::clone(#reference)) };
        let reference = self.user_parens(at, reference);
        self.call_at(at, quote!(#rt::clone), &[quote_spanned!(self.source.first(at)=> &*#reference)])
    }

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
        quote! {
            let mut #function = #rust;
            #(let #numbers = #rt::number_input(#numbers);)*
            if false {
                return #probe;
            }
            #call
        }
    }

    fn extern_op(&self, id: ExternOpId) -> TokenStream {
        let op = &self.program[id];
        let (types, at) = (self.signature(&[]), self.source.first(op.name.span));
        let lifetimes = types
            .lifetimes(&self.layout.lifetimes(self.program, op.inputs.iter().map(|it| &it.1.ty).chain([&op.output])));
        let input = |input: &Input| {
            if is_hidden_number(input) { types.ty(&input.ty) } else { types.rust_input(input) }
        };
        let inputs: Vec<_> = op.inputs.iter().map(|(_, it)| input(it)).collect();
        let args = self.extern_args(op);
        let (name, user, output) = (self.operator_name(id, op.name.span), self.user(&op.name), types.ty(&op.output));
        let rust = op.rust.map_or(quote!(#user), |span| self.source.rust(span));
        let tokens = op.rust.map_or(&[][..], |span| self.source.flat(span));
        let parsed = rust::parse::<syn::Expr>(&rust).and_then(Result::ok);
        let is_plain_path = parsed.as_ref().is_some_and(is_plain_path);
        let body = if op.rust.is_none() && op.is_method() {
            // Rust finds the method, through `Deref` and in traits too.
            let (receiver, others) = (&args[0], &args[1..]);
            let own = (op.inputs[0].1.mode == Mode::Owned).then(|| quote!(let mut #receiver = #receiver;));
            let call = quote_spanned!(at=> #receiver.#user(#(#others),*));
            quote!(#own #call)
        } else if tokens.iter().any(|token| token.is_char('|')) {
            // The bound is what tells a closure the types of its parameters.
            let function = hygienic("__function");
            let call = quote_spanned!(at=> __wl_apply(#rust, #(#args),*));
            let (mut taken, mut passed) = (Vec::new(), Vec::new());
            for (index, (_, input)) in op.inputs.iter().enumerate() {
                let is_lent =
                    is_hidden_number(input) && parsed.as_ref().is_some_and(|it| asks_for_reference(it, index));
                let (borrow, ty, arg) = (is_lent.then(|| quote!(&)), &inputs[index], &args[index]);
                taken.push(quote!(#borrow #ty));
                passed.push(quote!(#borrow #arg));
            }
            quote! {
                #[inline(always)]
                fn __wl_apply<#(#lifetimes),*>(#function: impl ::core::ops::FnOnce(#(#taken),*) -> #output, #(#args: #inputs),*) -> #output {
                    #function(#(#passed),*)
                }
                #call
            }
        } else if op.inputs.iter().any(|(_, input)| is_hidden_number(input)) {
            let function = if is_plain_path { quote!(&#rust) } else { rust };
            self.call_with_hidden_numbers(op, &function, &args)
        } else if is_plain_path {
            quote_spanned!(at=> #rust(#(#args),*))
        } else {
            quote_spanned!(at=> (#rust)(#(#args),*))
        };
        let levels = self.lint_levels(&op.header);
        let visibility = self.exposing(Exposed::Operator(id));
        // A closure's helper takes the closure too.
        let allow_many = self.allow_many_parameters(args.len() + 1);
        quote! {
            #[inline(always)]
            #allow_many
            #levels
            #visibility fn #name<#(#lifetimes),*>(#(#args: #inputs),*) -> #output { #body }
        }
    }
}
