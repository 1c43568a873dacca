//! Rust's traits as bounds. rustc checks them, and must find each fault once, at the user's own token.
//!
//! A copy of a generic function keeps the bounds, said of its type arguments. So it is the call that
//! fails, and never the body. A data type's bounds are checked where it is built, and are otherwise
//! left off it, since rustc would repeat the error wherever generated code names the type.

use super::Context;
use super::ty::{Outlives, Types, lifetime};
use crate::form::{Instance, Module};
use crate::rust;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::{BTreeSet, HashSet};
use wlt_core::program::{DataId, Generic, TraitBound};
use wlt_core::term::{Operator, Term, TermKind};
use wlt_core::token::{self, Span, Token};
use wlt_core::types::{Pretype, Type};

fn has_traits(generics: &[Generic]) -> bool {
    generics.iter().any(|generic| !generic.traits.is_empty())
}

fn map_tokens(tokens: TokenStream, change: &mut impl FnMut(TokenTree) -> TokenStream) -> TokenStream {
    let mut changed = TokenStream::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            changed.extend(change(token));
            continue;
        };
        let mut inner = Group::new(group.delimiter(), map_tokens(group.stream(), change));
        inner.set_span(group.span());
        changed.extend(change(inner.into()));
    }
    changed
}

impl Context<'_> {
    /// One bound of an item with these `generics`, with `args` in their place.
    fn trait_bound(&self, bound: &TraitBound, generics: &[Generic], args: &[TokenStream]) -> Option<TokenStream> {
        if self.is_lifetime(bound) {
            return Some(lifetime(&bound.name));
        }
        if let Some(library) = self.program.library_of(bound.span) {
            let (module, name) = (self.library_alias(library), self.stand_in_name(bound));
            let others = self.others_in(bound, generics).into_iter().map(|index| &args[index]);
            return Some(quote!(#module::#name<#(#others),*>));
        }
        let written = self.source.rust(bound.span);
        if self.error.is_some() && matches!(rust::parse::<syn::TypeParamBound>(&written), Some(Err(_))) {
            return None;
        }
        let mut colons = 0;
        Some(map_tokens(written, &mut |token| {
            let is_in_path = colons >= 2;
            colons = if matches!(&token, TokenTree::Punct(it) if it.as_char() == ':') { colons + 1 } else { 0 };
            let is_it = |generic: &Generic| matches!(&token, TokenTree::Ident(name) if *name == generic.name.text);
            match generics.iter().position(is_it) {
                Some(index) if !is_in_path => args[index].clone(),
                _ => token.into(),
            }
        }))
    }

    fn tokens_of(&self, bound: &TraitBound) -> &[Token] {
        &self.program.tokens[bound.span.first as usize..=bound.span.last as usize]
    }

    /// Its path, if it is one of those that the body of a function can use without an operator.
    fn structural_trait(&self, bound: &TraitBound) -> Option<TokenStream> {
        let has_arguments = !self.tokens_of(bound).last()?.is_word(&bound.name);
        match &*bound.name {
            _ if has_arguments => None,
            "PartialEq" => Some(quote!(::core::cmp::PartialEq)),
            "Eq" => Some(quote!(::core::cmp::Eq)),
            "PartialOrd" => Some(quote!(::core::cmp::PartialOrd)),
            "Ord" => Some(quote!(::core::cmp::Ord)),
            "Debug" => Some(quote!(::core::fmt::Debug)),
            _ => None,
        }
    }

    fn is_lifetime(&self, bound: &TraitBound) -> bool {
        matches!(self.tokens_of(bound), [quote, Token::Ident { .. }] if quote.is_char('\''))
    }

    /// The positions of the type parameters that a bound names, but for the one that it is on.
    fn others_in(&self, bound: &TraitBound, generics: &[Generic]) -> Vec<usize> {
        let is_other = |generic: &Generic| {
            generic.traits.iter().all(|own| own.span != bound.span)
                && self.tokens_of(bound).iter().any(|token| token.is_word(&generic.name.text))
        };
        (0..generics.len()).filter(|index| is_other(&generics[*index])).collect()
    }

    /// By its position among the bounds of its block.
    fn stand_in_name(&self, bound: &TraitBound) -> Ident {
        let program = self.program;
        let all = program.generic_lists().flatten().flat_map(|generic| &generic.traits).map(|other| other.span);
        let earlier =
            all.filter(|span| *span < bound.span && program.library_of(*span) == program.library_of(bound.span));
        format_ident!("Bound{}", earlier.collect::<HashSet<_>>().len())
    }

    /// An importer cannot resolve the paths in a library's bounds. So for each, the library has a trait
    /// that stands in for it. Gives those traits, and the lines that offer them from its hidden module.
    pub fn stand_ins(&self) -> (TokenStream, TokenStream) {
        let (mut items, mut offers) = (TokenStream::new(), TokenStream::new());
        let mut seen = HashSet::new();
        for generics in self.program.generic_lists() {
            let params = self.signature(generics).params();
            for (index, generic) in generics.iter().enumerate().filter(|(_, it)| self.is_own(&it.name)) {
                for bound in generic.traits.iter().filter(|bound| !self.is_lifetime(bound) && seen.insert(bound.span)) {
                    let others: Vec<_> = self.others_in(bound, generics).into_iter().map(|at| &params[at]).collect();
                    let mut args: Vec<_> = params.iter().map(ToTokens::to_token_stream).collect();
                    let of_param = self.trait_bound(bound, generics, &args);
                    args[index] = quote!(Self);
                    let of_self = self.trait_bound(bound, generics, &args);
                    let (param, offered) = (&params[index], self.stand_in_name(bound));
                    let name = format_ident!("__Wl{offered}X{:08x}", self.hash);
                    let written = token::render(self.tokens_of(bound)).replace('{', "{{").replace('}', "}}");
                    let message = format!("the trait bound `{{Self}}: {written}` is not satisfied");
                    items.extend(quote! {
                        #[doc(hidden)]
                        #[diagnostic::on_unimplemented(message = #message)]
                        pub trait #name<#(#others),*>: ::core::marker::Sized + #of_self {}
                        impl<#param: #of_param, #(#others),*> #name<#(#others),*> for #param {}
                    });
                    offers.extend(quote!(pub use super::#name as #offered;));
                }
            }
        }
        (items, offers)
    }

    /// For a `where` clause: that each of `args` has the traits of its parameter.
    fn traits_of(&self, generics: &[Generic], args: &[TokenStream]) -> TokenStream {
        let mut clause = TokenStream::new();
        for (generic, arg) in generics.iter().zip(args) {
            let bounds = generic.traits.iter().filter_map(|bound| self.trait_bound(bound, generics, args));
            clause.extend(quote!(#(#arg: #bounds,)*));
        }
        clause
    }

    /// Whether the Rust type has the bounds, as it must where a type of Rust's in it may need them.
    fn keeps_bounds(&self, id: DataId) -> bool {
        let is_rusts = |ty: &Type| match &*ty.pre {
            Pretype::Extern(_, args) => !args.is_empty(),
            Pretype::Data(id, args) => self.program[*id].is_extern && !args.is_empty(),
            _ => false,
        };
        let data = &self.program[id];
        has_traits(&data.generics)
            && (data.is_extern || data.fields().any(|field| self.program.holds(&field.ty, is_rusts)))
    }

    /// The `where` clause of a data type, and of the items that are generic as it is.
    pub fn clause_of_data(&self, id: DataId) -> Option<TokenStream> {
        let traits = self.keeps_bounds(id).then(|| self.signature(&self.program[id].generics).own_traits())?;
        Some(quote!(where #traits))
    }

    /// The same call, at which rustc reports that a bound of the `generics` does not hold. It may blame
    /// any part, so every token is put `at` the callee's name.
    pub fn with_bounds(&self, generics: &[Generic], at: Span, call: TokenStream) -> TokenStream {
        if !has_traits(generics) && !generics.iter().any(|generic| generic.abilities.clone) {
            return call;
        }
        let place = self.source.first(Span::at(at.last as usize));
        map_tokens(call, &mut |mut token| {
            token.set_span(token.span().located_at(place));
            token.into()
        })
    }

    /// Code that never runs, and in which rustc checks the bounds of each type that is built.
    pub fn bounds_of_types(&self, module: &Module) -> TokenStream {
        let program = self.program;
        let generics =
            program.data.iter().map(|it| &it.generics).chain(program.extern_types.iter().map(|it| &it.generics));
        if !generics.into_iter().any(|generics| has_traits(generics)) {
            return TokenStream::new();
        }
        let functions = program.functions[program.linkage.first.functions..module.written]
            .iter()
            .map(|it| (&it.generics[..], &it.body));
        let bodies = functions.chain(program.main.iter().map(|main| (&[][..], main)));
        bodies.map(|(generics, body)| self.bounds_in(generics, body)).collect()
    }

    fn bounds_in(&self, generics: &[Generic], body: &Term) -> TokenStream {
        let types = self.body(generics);
        let mut checks = TokenStream::new();
        let mut seen = HashSet::new();
        body.walk(&mut |term| {
            let Some((bounded, args)) = self.bounds_to_check(term) else { return };
            let args: Vec<_> = args.iter().map(|arg| types.ty(arg)).collect();
            if !seen.insert((bounded[0].name.span, quote!(#(#args),*).to_string())) {
                return;
            }
            let own = self.signature(bounded);
            let (params, traits) = (own.params(), own.own_traits());
            let first = Span::at(term.span.first as usize);
            let call = self.with_bounds(bounded, first, quote!(__wl_built::<#(#args),*>()));
            checks.extend(quote!({ fn __wl_built<#(#params),*>() where #traits {} #call; }));
        });
        if checks.is_empty() {
            return checks;
        }
        let declared = self.signature(generics).declare(&BTreeSet::new(), &Outlives::new());
        let (params, bounds, aliases) = (declared.params, declared.bounds, types.aliases());
        quote!(const _: () = { fn __wl_bounds<#(#params),*>() where #bounds { #aliases #checks } };)
    }

    /// The parameters and arguments of a type that `term` makes, if nothing else has rustc check them.
    fn bounds_to_check<'t>(&self, term: &'t Term) -> Option<(&[Generic], &'t [Type])> {
        let (generics, args) = match (&term.kind, &*term.ty.pre) {
            (TermKind::Construct { .. }, Pretype::Data(id, args))
                if self.program[*id].is_extern || !self.keeps_bounds(*id) =>
            {
                (&self.program[*id].generics, args)
            }
            (TermKind::Operator { operator: Operator::Extern(op), .. }, Pretype::Extern(id, args))
                if !has_traits(&self.program[*op].generics) =>
            {
                (&self.program[*id].generics, args)
            }
            _ => return None,
        };
        has_traits(generics).then_some((generics, args))
    }
}

impl Types<'_> {
    /// For a `where` clause: the traits of the item's own type parameters.
    pub fn own_traits(&self) -> TokenStream {
        if !has_traits(self.generics) {
            return TokenStream::new();
        }
        let params: Vec<_> = self.params().into_iter().map(ToTokens::into_token_stream).collect();
        self.cx.traits_of(self.generics, &params)
    }

    /// For a `where` clause: what rustc asks before it lets the type be named.
    pub fn well_formed(&self, ty: &Type) -> TokenStream {
        match &*ty.pre {
            Pretype::Data(id, args) if self.cx.keeps_bounds(*id) => {
                let args: Vec<_> = args.iter().map(|arg| self.ty(arg)).collect();
                self.cx.traits_of(&self.cx.program[*id].generics, &args)
            }
            _ => TokenStream::new(),
        }
    }

    /// For the `where` clause of a copy, with the types that it names.
    pub fn bounds_of_instances<'t>(&self, instances: &'t [Instance]) -> (TokenStream, Vec<&'t Type>) {
        let cx = self.cx;
        let mut clause = TokenStream::new();
        let mut named = Vec::new();
        // Without it, a bound that names no parameter would be checked here, and not at the call.
        let unused = cx.own_lifetime("any");
        for Instance { source, args: types } in instances {
            let generics = &cx.program[*source].generics;
            let asks_for_clone = |generic: &Generic| generic.abilities.clone && !generic.abilities.copy;
            if !has_traits(generics) && !generics.iter().any(asks_for_clone) {
                continue;
            }
            named.extend(types);
            let args: Vec<_> = types.iter().map(|ty| self.ty(ty)).collect();
            for ((generic, arg), ty) in generics.iter().zip(&args).zip(types) {
                let mut structural = Vec::new();
                if asks_for_clone(generic) {
                    clause.extend(quote!(for<#unused> #arg: ::core::clone::Clone,));
                    structural.push(quote!(::core::clone::Clone));
                }
                for bound in &generic.traits {
                    let has_binder = cx.tokens_of(bound)[0].is_word("for") && cx.is_own(&generic.name);
                    let binder = (!has_binder).then(|| quote!(for<#unused>));
                    let path = cx.trait_bound(bound, generics, &args);
                    clause.extend(quote!(#binder #arg: #path,));
                    structural.extend(cx.structural_trait(bound));
                }
                // The body sees a slice or a view, which has such a trait if its elements do.
                if let Some(element) = ty.element().map(|element| self.ty(element)) {
                    clause.extend(structural.iter().map(|path| quote!(for<#unused> #element: #path,)));
                }
            }
        }
        (clause, named)
    }
}
