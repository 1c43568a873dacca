//! The Rust types of the normal form's representations, and the generics of what has them.

use super::Context;
use super::ty::{Outlives, Types};
use crate::form::{Choice, ChoiceId, Form, Function, Module, Repr};
use crate::layout::Lifetime;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use wlt_core::types::{Pretype, Type};

/// These representations, and the fields of the choices among them.
pub fn with_choice_fields<'a>(module: &'a Module, reprs: impl IntoIterator<Item = &'a Repr>) -> Vec<&'a Repr> {
    let (mut all, mut pending, mut seen) = (Vec::new(), Vec::from_iter(reprs), BTreeSet::new());
    while let Some(repr) = pending.pop() {
        all.push(repr);
        if let Form::Choice(id) = repr.form
            && seen.insert(id)
        {
            pending.extend(module.choices[id.0].variants.iter().flatten());
        }
    }
    all
}

pub fn lifetimes<'a>(module: &'a Module, reprs: impl IntoIterator<Item = &'a Repr>) -> BTreeSet<Lifetime> {
    module.layout.lifetimes(module.program, with_choice_fields(module, reprs).into_iter().map(|repr| &repr.ty))
}

impl Context<'_> {
    /// All loans share one lifetime, so that a jump can pass any of them for any other.
    pub fn loan_lifetime(&self) -> TokenStream {
        self.own_lifetime("hi")
    }

    pub fn dyn_lifetime(&self) -> TokenStream {
        self.own_lifetime("function")
    }

    /// A type such as `Tx<'c, 'e>` may need `'e: 'c`. Rust takes that for granted of the types in a
    /// signature, but not of those inside a function type. These are the ones that are only there.
    pub fn unimplied<'t>(&self, signature: impl IntoIterator<Item = &'t Type>) -> Vec<&'t Type> {
        let (mut inside, mut outside) = (Vec::<&Type>::new(), Vec::new());
        let mut pending: Vec<_> = signature.into_iter().map(|ty| (ty, false)).collect();
        while let Some((ty, is_inside)) = pending.pop() {
            let named = match *ty.pre {
                Pretype::Extern(id, _) => self.program[id].lifetimes.len(),
                Pretype::Data(id, _) => {
                    self.layout.data_lifetimes(id).iter().filter(|it| **it != Lifetime::Closures).count()
                }
                _ => 0,
            };
            if named > 1 {
                if is_inside { inside.push(ty) } else { outside.push(&ty.pre) }
            }
            pending.extend(ty.parts().into_iter().map(|part| (part, is_inside || ty.is_function())));
        }
        inside.retain(|ty| !outside.contains(&&ty.pre));
        inside
    }

    /// A worker mentions them in a marker, which it takes as a last parameter.
    pub fn unimplied_of<'t>(&self, worker: &'t Function) -> Vec<&'t Type> {
        self.unimplied(worker.params.iter().map(|param| &worker.vars[*param].ty).chain([&worker.output.ty]))
    }

    fn choice_name(&self, id: ChoiceId) -> Ident {
        format_ident!("__WlChoice{}X{:08x}", id.0, self.hash)
    }

    pub fn choice_variant(&self, id: ChoiceId, variant: usize) -> TokenStream {
        let (name, variant) = (self.choice_name(id), format_ident!("V{variant}"));
        quote!(#name::#variant)
    }

    pub fn choice(&self, module: &Module, id: ChoiceId) -> TokenStream {
        let Choice { generics, variants } = &module.choices[id.0];
        let types = self.signature(generics);
        let variants = variants.iter().enumerate().map(|(index, fields)| {
            let (name, fields) = (format_ident!("V{index}"), fields.iter().map(|field| types.parameter(module, field)));
            quote!(#name(#(#fields),*))
        });
        let (own, params) = (types.choice(module, id), types.params());
        let lifetimes = types.choice_lifetimes(module, id);
        let marker = quote!(::core::marker::PhantomData<(#(&#lifetimes (),)* #(#params,)*)>);
        let (allow_deprecated, bounds) = (self.allow_deprecated(), types.own_traits());
        quote!(#allow_deprecated enum #own where #bounds { #(#variants,)* Never(::core::convert::Infallible, #marker) })
    }
}

impl Types<'_> {
    fn choice_lifetimes(&self, module: &Module, id: ChoiceId) -> Vec<TokenStream> {
        let named = lifetimes(module, module.choices[id.0].variants.iter().flatten());
        [vec![self.cx.loan_lifetime(), self.cx.dyn_lifetime()], self.lifetimes(&named)].concat()
    }

    fn choice(&self, module: &Module, id: ChoiceId) -> TokenStream {
        let (name, lifetimes, params) = (self.cx.choice_name(id), self.choice_lifetimes(module, id), self.params());
        quote!(#name<#(#lifetimes,)* #(#params),*>)
    }

    /// Of a value, in its box if it has one.
    pub fn repr(&self, repr: &Repr) -> TokenStream {
        let (rt, ty) = (&self.cx.rt, self.ty(&repr.ty));
        match repr.form {
            Form::Value | Form::Mut => ty,
            _ if repr.ty.is_linear() => self.cx.boxed_type(&repr.ty, &ty),
            _ => quote!(#rt::Shared<#ty>),
        }
    }

    /// Of a worker's parameter or result, or of a field of a choice.
    pub fn parameter(&self, module: &Module, repr: &Repr) -> TokenStream {
        let (rt, loan, function) = (&self.cx.rt, self.cx.loan_lifetime(), self.cx.dyn_lifetime());
        let element = || repr.ty.parts().into_iter().map(|element| self.ty(element));
        match repr.form {
            Form::Value | Form::Ref | Form::Slice | Form::View => self.value_or_loan(repr, &loan),
            Form::Boxed => self.repr(repr),
            Form::Mut | Form::Hole => {
                let place = self.repr(repr);
                quote!(&#loan mut #place)
            }
            Form::RootHole => {
                let ty = self.ty(&repr.ty);
                quote!(&#loan mut ::core::option::Option<#ty>)
            }
            Form::Inline | Form::InlineRef | Form::Dyn => {
                let callable = self.callable(&repr.ty);
                match repr.form {
                    Form::Inline => quote!(impl #callable),
                    Form::InlineRef => quote!(&(impl #callable + ?::core::marker::Sized)),
                    _ if !repr.ty.is_linear() => quote!(&#function (dyn #callable + #function)),
                    _ => {
                        let callable = self.callable_as(&quote!(FnMut), &repr.ty);
                        quote!(&#function mut (dyn #callable + #function))
                    }
                }
            }
            Form::Ring | Form::Cursor => {
                let (name, element) = (if repr.form == Form::Ring { quote!(Ring) } else { quote!(Cursor) }, element());
                quote!(#rt::#name<#(#element)*>)
            }
            Form::Either => {
                let ty = self.ty(&repr.ty);
                quote!(#rt::Either<#loan, #ty>)
            }
            Form::Deferred => quote!(#rt::Deferred),
            Form::Choice(id) => self.choice(module, id),
            Form::Halves
            | Form::Sum
            | Form::Slot
            | Form::Iter
            | Form::Drain
            | Form::Next
            | Form::Spare
            | Form::Erased
            | Form::Kept
            | Form::Weak
            | Form::Chained
            | Form::Root => {
                unreachable!("these stay inside a function")
            }
        }
    }

    /// Rust's own function can have no marker parameter, so to it those lifetimes are all one:
    /// each outlives the next, in a ring.
    pub fn equated_lifetimes<'t>(&self, signature: impl IntoIterator<Item = &'t Type>) -> Outlives {
        let mut outlives = Outlives::new();
        for ty in self.cx.unimplied(signature) {
            let mut named = self.cx.layout.lifetimes(self.cx.program, [ty]);
            named.remove(&Lifetime::Closures);
            for (one, next) in named.iter().zip(named.iter().cycle().skip(1)) {
                outlives.entry(one.clone()).or_default().insert(next.clone());
            }
        }
        outlives
    }
}
