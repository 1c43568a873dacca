//! `enum`, `struct` and `type` items, and the traits that they are given.

use super::linkage::Exposed;
use super::ty::Types;
use super::{Context, hygienic};
use crate::layout::{Link, Slot};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::{Data, DataId, Header, Name, Shape, Variant};
use wlt_core::types::{Pretype, Qual, Type};

/// One data type, with the pieces that each of its `impl`s repeats.
struct Declared<'a> {
    cx: &'a Context<'a>,
    types: Types<'a>,
    id: DataId,
    data: &'a Data,
    lifetimes: Vec<TokenStream>,
}

impl Context<'_> {
    pub fn data_types(&self, mistakes: &[Diagnostic]) -> TokenStream {
        let faulty: HashSet<_> = mistakes
            .iter()
            .filter(|it| matches!(it.code, Code::DuplicateName | Code::BadDeclaration | Code::RecursionChangesTypes))
            .map(|it| it.span)
            .collect();
        let is_faulty = |name: &Name| faulty.contains(&name.span);
        let boxed: HashSet<_> = (0..self.program.data.len()).flat_map(|id| self.boxed_in(DataId(id))).collect();
        let mut items = TokenStream::new();
        let own = (0..).map(DataId).zip(&self.program.data).skip(self.program.linkage.first.data);
        for (id, data) in own.filter(|(_, data)| !data.is_extern && !is_faulty(&data.name)) {
            let types = self.signature(&data.generics);
            let declared =
                Declared { cx: self, lifetimes: types.lifetimes(self.layout.data_lifetimes(id)), types, id, data };
            let mut names = (data.generics.iter().map(|it| &it.name))
                .chain(data.variants.iter().map(|it| &it.name))
                .chain(data.fields().filter_map(|it| it.name.as_ref()));
            if names.any(is_faulty) {
                items.extend(declared.stand_in());
                continue;
            }
            items.extend([declared.definition(), declared.debug(), declared.clone_impl()]);
            items.extend(declared.accessors());
            // An importer's type can hold itself through a generic type, which it then boxes.
            let may_be_boxed = !data.generics.is_empty() && self.is_exposed(Exposed::Data(id));
            items.extend((boxed.contains(&id) || may_be_boxed).then(|| declared.recursive()));
        }
        for alias in
            self.program.aliases[self.program.linkage.first.aliases..].iter().filter(|alias| !is_faulty(&alias.name))
        {
            let types = self.signature(&alias.generics);
            let (lifetimes, params) =
                (types.lifetimes(&self.layout.lifetimes(self.program, [&alias.ty])), types.params());
            let is_sound = !alias.generics.iter().any(|it| is_faulty(&it.name)) && !alias.ty.mentions(&Type::is_error);
            let (header, name) = (self.header(&alias.header), self.user(&alias.name));
            let ty = if is_sound { types.ty(&alias.ty) } else { types.faulty() };
            items.extend(quote!(#header type #name<#(#lifetimes,)* #(#params),*> = #ty;));
        }
        items
    }

    /// Generated code names every data type, variant and field. A crate may forbid any lint, so this
    /// is its only `#[allow]`, and only a block that deprecates one of those gets it.
    pub fn allow_deprecated(&self) -> Option<TokenStream> {
        let is_deprecated =
            |header: &Header| header.attributes.iter().any(|span| self.attribute_name(*span) == "deprecated");
        let has_deprecated_part = |data: &Data| {
            is_deprecated(&data.header)
                || data.variants.iter().any(|variant| is_deprecated(&variant.header))
                || data.fields().any(|field| is_deprecated(&field.header))
        };
        let is_needed = self.has_deprecated_data.get_or_init(|| self.program.data.iter().any(has_deprecated_part));
        is_needed.then(|| quote!(#[allow(deprecated)]))
    }

    /// The box around a linear recursive field of type `ty`, which is written as `written`.
    pub fn boxed_type(&self, ty: &Type, written: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let slot = match *ty.pre {
            Pretype::Data(id, _) if !self.program[id].is_extern => self.slot_type(id),
            _ => quote!(#rt::Tuple),
        };
        quote!(#rt::Boxed<#written, #slot<#written>>)
    }

    fn slot_type(&self, id: DataId) -> TokenStream {
        let rt = &self.rt;
        match (id, self.layout.slot(id)) {
            (DataId::OPTION, _) | (_, Slot::Dense(_)) => quote!(#rt::Dense),
            (_, Slot::Sparse(_)) => quote!(#rt::Sparse),
            (_, Slot::Optional) => quote!(#rt::Optional),
        }
    }

    /// The data types that the fields of `owner` keep in a `Boxed`.
    fn boxed_in(&self, owner: DataId) -> impl Iterator<Item = DataId> {
        self.program[owner].fields().filter_map(move |field| match *field.ty.pre {
            Pretype::Data(id, _) if self.layout.link(owner, &field.ty) == Some(Link::Boxed) => Some(id),
            _ => None,
        })
    }
}

impl Declared<'_> {
    /// The generic parameters, each type parameter with the bound that `bound` gives it.
    fn head(&self, bound: impl Fn(usize) -> Option<TokenStream>) -> TokenStream {
        let (lifetimes, params) = (&self.lifetimes, self.types.params());
        let bounds = (0..params.len()).map(|index| bound(index).map(|bound| quote!(: #bound)));
        quote!(<#(#lifetimes,)* #(#params #bounds),*>)
    }

    fn implement(&self, name: &TokenStream, bound: impl Fn(usize) -> bool, items: &TokenStream) -> TokenStream {
        let (bounded, path, args) =
            (self.head(|index| bound(index).then(|| name.clone())), self.cx.data_path(self.id), self.head(|_| None));
        let (allow_deprecated, clause) = (self.cx.allow_deprecated(), self.cx.clause_of_data(self.id));
        quote!(#[automatically_derived] #allow_deprecated impl #bounded #name for #path #args #clause { #items })
    }

    /// For a trait of the runtime's, which the user's documentation should not list.
    fn implement_hidden(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let implementation = self.implement(name, |_| false, items);
        quote!(#[doc(hidden)] #implementation)
    }

    fn derives(&self, name: &str) -> bool {
        let derived = |attribute: &syn::Attribute| {
            let paths = attribute.parse_args_with(Punctuated::<syn::Path, syn::Token![,]>::parse_terminated);
            paths.unwrap_or_default()
        };
        let written = self.cx.attributes(&self.data.header, |name| name == "derive");
        let attributes = syn::Attribute::parse_outer.parse2(written).unwrap_or_default();
        attributes.iter().flat_map(derived).any(|path| path.segments.last().is_some_and(|last| last.ident == name))
    }

    /// For a declaration that rustc would refuse too: the same names, of a type that fits anywhere.
    fn stand_in(&self) -> TokenStream {
        let (cx, data) = (self.cx, self.data);
        let (visibility, name, head, error) =
            (cx.visibility(&data.header), cx.user(&data.name), self.head(|_| None), cx.error);
        let (ty, is_value) = (self.types.faulty(), data.is_struct && data.variants[0].shape != Shape::Named);
        let any = cx.error_type();
        let value = is_value.then(|| quote!(#visibility const #name: #any = #error;));
        quote!(#visibility type #name #head = #ty; #value)
    }

    fn definition(&self) -> TokenStream {
        let cx = self.cx;
        let clone = (!self.derives("Clone")).then(|| quote!(::core::clone::Clone));
        let derive = self.needs_copy().then(|| quote!(#[derive(::core::marker::Copy, #clone)]));
        if !cx.is_tucked_away(self.id) {
            let header = cx.header(&self.data.header);
            return self.item(&quote!(#derive #header));
        }
        let attributes = cx.header(&Header { visibility: None, ..self.data.header.clone() });
        cx.tuck_away(self.id, &self.item(&quote!(#derive #attributes pub)))
    }

    /// Whether it declares `: copy`, which Rust has yet to be told.
    fn needs_copy(&self) -> bool {
        self.data.offers.copy && self.cx.program.is_copy_data(self.id) && !self.derives("Copy")
    }

    fn accessors(&self) -> Option<TokenStream> {
        let types: Vec<_> = self.data.fields().map(|field| self.types.field(self.id, &field.ty)).collect();
        let (items, allow_deprecated) = (self.cx.accessors(self.id, &types)?, self.cx.allow_deprecated());
        let (head, path) = (self.head(|_| None), self.cx.data_path(self.id));
        let clause = self.cx.clause_of_data(self.id);
        Some(quote!(#allow_deprecated impl #head #path #head #clause { #items }))
    }

    fn item(&self, header: &TokenStream) -> TokenStream {
        let cx = self.cx;
        let (name, head) = (cx.user(&self.data.name), self.head(|_| None));
        let clause = cx.clause_of_data(self.id);
        if self.data.is_struct {
            let fields = self.fields(&self.data.variants[0]);
            return match self.data.variants[0].shape {
                Shape::Named => quote!(#header struct #name #head #clause #fields),
                _ => quote!(#header struct #name #head #fields #clause;),
            };
        }
        let variants = self.data.variants.iter().map(|variant| {
            let (header, name, fields) = (cx.header(&variant.header), cx.user(&variant.name), self.fields(variant));
            quote!(#header #name #fields)
        });
        quote!(#header enum #name #head #clause { #(#variants),* })
    }

    fn fields(&self, variant: &Variant) -> TokenStream {
        let fields = variant.fields.iter().map(|field| {
            let (mut header, ty) = (self.cx.header(&field.header), self.types.field(self.id, &field.ty));
            if self.data.is_struct && self.cx.is_tucked_away(self.id) {
                header = self.cx.attributes(&field.header, |_| true);
                header.extend(self.cx.inner_visibility(&field.header));
            }
            let name = field.name.iter().map(|name| self.cx.user(name));
            quote!(#header #(#name:)* #ty)
        });
        match variant.shape {
            Shape::Unit => TokenStream::new(),
            Shape::Tuple => quote!((#(#fields),*)),
            Shape::Named => quote!({ #(#fields),* }),
        }
    }

    /// `match self`, with an arm for each variant that gets references to its fields.
    fn cases(&self, arm: impl Fn(usize, &Variant, Vec<proc_macro2::Ident>) -> TokenStream) -> TokenStream {
        let arms = self.data.variants.iter().enumerate().map(|(index, variant)| {
            let (pattern, fields) = self.cx.fields_pattern(self.id, index);
            let body = arm(index, variant, fields);
            quote!(#pattern => #body,)
        });
        if self.data.variants.is_empty() { quote!(match *self {}) } else { quote!(match self { #(#arms)* }) }
    }

    /// Unlike a derived one, this prints `_` for a field that cannot be printed.
    fn debug(&self) -> TokenStream {
        if self.derives("Debug") {
            return TokenStream::new();
        }
        let (rt, f) = (&self.cx.rt, hygienic("__formatter"));
        let built = hygienic("__builder");
        let body = self.cases(|_, variant, fields| {
            // Paths and not methods, which a trait of the user's could take over.
            let (builder, start) = match variant.shape {
                Shape::Named => (quote!(::core::fmt::DebugStruct), quote!(debug_struct)),
                _ => (quote!(::core::fmt::DebugTuple), quote!(debug_tuple)),
            };
            let steps = variant.fields.iter().zip(fields).map(|(field, value)| {
                let name = field.name.iter().map(Name::plain);
                quote!(#builder::field(#built, #(#name,)* #rt::Show(#value).__wl_show());)
            });
            let name = variant.name.plain();
            quote!({
                let #built = &mut ::core::fmt::Formatter::#start(#f, #name);
                #(#steps)*
                #builder::finish(#built)
            })
        });
        let fmt = quote!(fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body });
        self.implement(&quote!(::core::fmt::Debug), |_| true, &fmt)
    }

    fn clone_impl(&self) -> TokenStream {
        if self.derives("Clone") || self.needs_copy() || !self.cx.layout.cloned_data.contains(&self.id) {
            return TokenStream::new();
        }
        let (cx, rt) = (self.cx, &self.cx.rt);
        let body = match cx.error {
            Some(_) => quote!(#rt::unmatched()),
            None => self.cases(|index, variant, names| {
                let clones =
                    variant.fields.iter().zip(names).map(|(field, name)| cx.clone_of(&field.ty, quote!(#name)));
                cx.variant(self.id, index, [], clones.enumerate())
            }),
        };
        let is_cloned = |index: usize| {
            self.data.generics[index].qual == Qual::Un
                || self.data.fields().any(|it| *it.ty.pre == Pretype::Param(index))
        };
        self.implement(&quote!(::core::clone::Clone), is_cloned, &quote!(#[inline] fn clone(&self) -> Self { #body }))
    }

    fn recursive(&self) -> TokenStream {
        let (cx, rt) = (self.cx, &self.cx.rt);
        let params = self.data.generics.iter().enumerate().map(|(at, it)| Type::new(it.qual, Pretype::Param(at)));
        let own = Type::new(Qual::Li, Pretype::Data(self.id, params.collect()));
        let last_field = self.cases(|_, variant, fields| {
            match variant.fields.iter().rposition(|field| field.ty == own).map(|at| &fields[at]) {
                Some(last) => quote!(::core::option::Option::Some(#last)),
                None => quote!(::core::option::Option::None),
            }
        });
        let slot = cx.slot_type(self.id);
        let leaf = match cx.layout.slot(self.id) {
            Slot::Dense(leaf) | Slot::Sparse(leaf) => Some(leaf),
            Slot::Optional => None,
        };
        let items = quote! {
            type Slot = #slot<Self>;
            #[inline]
            fn last_field(&mut self) -> ::core::option::Option<&mut #rt::Boxed<Self>> { #last_field }
        };
        let leaf = leaf.map(|leaf| {
            let (leaf, lifetime) = (cx.fields_pattern(self.id, leaf).0, cx.own_lifetime("leaf"));
            let items = quote! {
                #[inline(always)]
                fn leaf() -> Self { #leaf }
                #[inline(always)]
                fn leaf_ref<#lifetime>() -> &#lifetime Self { &#leaf }
                #[inline(always)]
                fn is_leaf(&self) -> ::core::primitive::bool { match self { #leaf => true, _ => false } }
            };
            self.implement_hidden(&quote!(#rt::Leaf), &items)
        });
        [self.implement_hidden(&quote!(#rt::Recursive), &items)].into_iter().chain(leaf).collect()
    }
}
