//! Extern types, and Rust's own enums and structs. Each becomes one alias that holds the user's
//! tokens, so that a mistake in them is an error there and nowhere else.

use super::linkage::Exposed;
use super::ty::{Types, lifetime};
use super::{Context, hygienic, variable};
use crate::rust;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use wlt_core::import::Linkage;
use wlt_core::program::{Data, DataId, ExternTypeId, Header, Name};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Type};

/// What the two kinds of declaration share.
struct Declaration<'a> {
    header: &'a Header,
    name: &'a Name,
    alias: TokenStream,
    /// That of the alias.
    visibility: Option<TokenStream>,
    lifetimes: Vec<TokenStream>,
    types: Types<'a>,
    rust: Option<Span>,
    /// Whether some `un` value has the type.
    is_cloned: bool,
}

impl Context<'_> {
    /// Whether a block of items gives Rust any name.
    pub fn declares_rust_names(&self) -> bool {
        let program = self.program;
        let Linkage { first, export, reexports, .. } = &program.linkage;
        let is_named = |data: &Data| !data.is_extern || data.header.visibility.is_some() && data.rust.is_some();
        export.is_some()
            || !reexports.is_empty()
            || self.sources.iter().any(|source| source.0 >= first.functions)
            || program.consts.len() > first.consts
            || program.aliases.len() > first.aliases
            || program.data[first.data..].iter().any(is_named)
            || program.extern_types[first.extern_types..]
                .iter()
                .any(|ty| ty.header.visibility.is_some() && ty.rust.is_some())
    }

    pub fn extern_alias(&self, id: ExternTypeId) -> TokenStream {
        let own = || self.private(&format!("type{}", id.0), &self.program[id].name).into_token_stream();
        self.imported(Exposed::ExternType(id)).unwrap_or_else(own)
    }

    /// For one of Rust's own enums and structs.
    pub fn shape_alias(&self, id: DataId) -> Ident {
        self.private(&format!("data{}", id.0), &self.program[id].name)
    }

    pub fn extern_types(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (id, ty) in (0..).map(ExternTypeId).zip(&self.program.extern_types).filter(|(_, ty)| self.is_own(&ty.name))
        {
            items.extend(self.declaration(&Declaration {
                header: &ty.header,
                name: &ty.name,
                alias: self.extern_alias(id),
                visibility: self.exposing(Exposed::ExternType(id)),
                lifetimes: ty.lifetimes.iter().map(|name| lifetime(name.plain())).collect(),
                types: self.signature(&ty.generics),
                rust: ty.rust,
                is_cloned: self.layout.cloned_externs.contains(&id),
            }));
        }
        for (id, data) in
            (0..).map(DataId).zip(&self.program.data).filter(|(_, data)| data.is_extern && self.is_own(&data.name))
        {
            let types = self.signature(&data.generics);
            let declaration = Declaration {
                header: &data.header,
                name: &data.name,
                alias: self.data_path(id),
                visibility: self.exposing(Exposed::Data(id)),
                lifetimes: types.lifetimes(self.layout.data_lifetimes(id)),
                types,
                rust: data.rust,
                is_cloned: self.layout.cloned_data.contains(&id),
            };
            items.extend(self.declaration(&declaration));
            if self.error.is_none() {
                items.extend(self.check_shape(id, &declaration));
            }
        }
        items
    }

    fn declaration(&self, declaration: &Declaration) -> TokenStream {
        let Declaration { header, alias, visibility, lifetimes, types, .. } = declaration;
        let (name, params) = (self.user(declaration.name), types.params());
        let generics = quote!(<#(#lifetimes,)* #(#params),*>);
        let rust = match declaration.rust.map(|span| self.source.rust(span)) {
            // It has been reported, and gives way to a type that fits anywhere.
            Some(written) if self.error.is_some() && matches!(rust::parse::<syn::Type>(&written), Some(Err(_))) => {
                self.error_type_over(lifetimes, &params)
            }
            Some(written) => written,
            None if lifetimes.is_empty() && params.is_empty() => quote!(#name),
            None => quote!(#name #generics),
        };
        let levels = self.lint_levels(header);
        let mut items = quote!(#levels #visibility type #alias #generics = #rust;);
        if header.visibility.is_some() && declaration.rust.is_some() {
            let header = self.header(header);
            items.extend(quote!(#header type #name #generics = #alias #generics;));
        }
        // A generic type may need bounds that only its uses state, so it is checked where it is cloned.
        if declaration.is_cloned && params.is_empty() {
            let (rt, value) = (&self.rt, hygienic("__value"));
            let clone = self.user_parens(declaration.name.span, quote!(#rt::un_needs_clone::<#rust>));
            let check = self.private("un", declaration.name);
            items.extend(quote!(#levels fn #check #generics(#value: &#rust) { #clone(#value) }));
        }
        items
    }

    /// A `match` that rustc accepts only if it has every variant and field, each of exactly its type.
    fn check_shape(
        &self,
        id: DataId,
        Declaration { header, name, alias, lifetimes, types, .. }: &Declaration,
    ) -> TokenStream {
        let mut arms = TokenStream::new();
        for (index, variant) in self.program[id].variants.iter().enumerate() {
            let (pattern, names) = self.fields_pattern(id, index);
            let mut checks = TokenStream::new();
            for (field, value) in variant.fields.iter().zip(names) {
                // Inside a tuple that has a name, nothing coerces.
                let at = self.source.first(field.name.as_ref().unwrap_or(&variant.name).span);
                let (held, ty) = (variable("field", at), types.ty(&field.ty));
                checks.extend(quote!(let #held = (#value,); let _: (#ty,) = #held;));
            }
            arms.extend(quote!(#pattern => { #checks }));
        }
        let value = variable("value", self.source.first(name.span));
        let params = types.params();
        let generics = quote!(<#(#lifetimes,)* #(#params),*>);
        let (levels, check, clause) = (self.lint_levels(header), self.private("shape", name), self.clause_of_data(id));
        quote!(#levels fn #check #generics(#value: #alias #generics) #clause { match #value { #arms } })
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
}
