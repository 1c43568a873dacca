//! Types, and the generic parameters that they need.

use super::linkage::Exposed;
use super::{Context, ident};
use crate::form::{Form, Repr};
use crate::layout::{Lifetime, Link};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use wlt_core::program::{DataId, Generic};
use wlt_core::types::{Input, Pretype, Qual, Scalar, Type};

/// Writes the types of one item.
pub struct Types<'a> {
    pub cx: &'a Context<'a>,
    pub generics: &'a [Generic],
    /// In a body, rustc infers the lifetimes. But `'_` means something else inside `Fn(..)`, so a
    /// function type is written through an alias, one for each shape that is collected here.
    shapes: Option<RefCell<BTreeSet<Shape>>>,
}

pub struct Declared {
    pub lifetimes: Vec<TokenStream>,
    pub params: Vec<Ident>,
    /// For a `where` clause.
    pub bounds: TokenStream,
    /// What any further type parameter must outlive, since closures may capture it.
    pub closures: Option<TokenStream>,
}

/// Whether a function type is linear, and how it takes each of its inputs.
type Shape = (bool, Vec<Form>);

/// For some lifetimes, the others that each must outlive.
pub type Outlives = BTreeMap<Lifetime, BTreeSet<Lifetime>>;

impl Context<'_> {
    pub fn signature<'a>(&'a self, generics: &'a [Generic]) -> Types<'a> {
        Types { cx: self, generics, shapes: None }
    }

    pub fn body<'a>(&'a self, generics: &'a [Generic]) -> Types<'a> {
        Types { cx: self, generics, shapes: Some(RefCell::default()) }
    }

    /// In a rejected block, a type that fits anywhere.
    pub fn error_type(&self) -> TokenStream {
        self.error_type_over(&[], &[])
    }

    /// rustc takes an error in the place of a type for `()`. But it gives up on a type that has one in
    /// a constant, and on every projection from that type.
    pub fn error_type_over(&self, lifetimes: &[TokenStream], params: &[Ident]) -> TokenStream {
        let error = self.error;
        quote!(<[(#(&#lifetimes (),)* #(#params,)*); #error] as ::core::iter::IntoIterator>::IntoIter)
    }

    /// A type parameter of ours that shows in the user's documentation, and so has no hash.
    pub fn free_type_name(&self, wanted: &str) -> Ident {
        let mut text = wanted.to_owned();
        while self.type_names.contains_key(&*text) {
            text.push('_');
        }
        Ident::new(&text, Span::call_site())
    }

    /// A lifetime that no extern type of the block declares.
    pub fn own_lifetime(&self, wanted: &str) -> TokenStream {
        let is_declared =
            |text: &str| self.program.extern_types.iter().flat_map(|ty| &ty.lifetimes).any(|name| name.plain() == text);
        let mut text = wanted.to_owned();
        while is_declared(&text) {
            text.push('_');
        }
        lifetime(&text)
    }

    pub fn lifetime(&self, which: &Lifetime) -> TokenStream {
        match which {
            Lifetime::Named(name) => lifetime(name),
            Lifetime::Closures => self.own_lifetime("k"),
        }
    }

    pub fn data_path(&self, id: DataId) -> TokenStream {
        match id {
            DataId::OPTION => quote!(::core::option::Option),
            DataId::RESULT => quote!(::core::result::Result),
            _ => self.imported(Exposed::Data(id)).unwrap_or_else(|| {
                let data = &self.program[id];
                let own = if data.is_extern {
                    self.shape_alias(id)
                } else {
                    ident(&data.name.text, self.located(data.name.span))
                };
                own.into_token_stream()
            }),
        }
    }

    /// The generic `args` follow the variant's name, as rustc refuses lifetimes before it. But after an
    /// alias it takes none.
    fn variant_path(&self, id: DataId, variant: usize, args: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let (data, name) = (&self.program[id], &self.program[id].variants[variant].name);
        let name = ident(&name.text, if id.is_builtin() { Span::call_site() } else { self.located(name.span) });
        let path = self.data_path(id);
        if data.is_struct {
            generic(path, args)
        } else if data.is_extern {
            let ty = generic(path, args);
            quote!(#ty::#name)
        } else {
            generic(quote!(#path::#name), args)
        }
    }

    /// The name or the number of a field of a struct or a tuple.
    pub fn member(&self, whole: &Type, position: usize) -> TokenStream {
        match *whole.pre {
            Pretype::Data(id, _) => self.field_name(id, 0, position),
            _ => proc_macro2::Literal::usize_unsuffixed(position).into_token_stream(),
        }
    }

    fn field_name(&self, id: DataId, variant: usize, position: usize) -> TokenStream {
        match &self.program[id].variants[variant].fields[position].name {
            Some(name) => ident(&name.text, self.located(name.span)).into_token_stream(),
            None => proc_macro2::Literal::usize_unsuffixed(position).into_token_stream(),
        }
    }

    /// A constructor or a pattern. Braces serve every shape of variant, with numbers for unnamed
    /// fields.
    pub fn variant(
        &self,
        id: DataId,
        variant: usize,
        args: impl IntoIterator<Item = TokenStream>,
        fields: impl IntoIterator<Item = (usize, TokenStream)>,
    ) -> TokenStream {
        let field = |(position, value): (usize, TokenStream)| {
            let name = self.field_name(id, variant, position);
            quote!(#name: #value)
        };
        let (path, fields) = (self.variant_path(id, variant, args), fields.into_iter().map(field));
        quote!(#path { #(#fields),* })
    }

    /// A pattern that names the fields of a variant, and those names.
    pub fn fields_pattern(&self, id: DataId, variant: usize) -> (TokenStream, Vec<Ident>) {
        let names: Vec<_> = (0..self.program[id].variants[variant].fields.len())
            .map(|at| super::hygienic(&format!("__field{at}")))
            .collect();
        (self.variant(id, variant, [], names.iter().map(|name| quote!(#name)).enumerate()), names)
    }
}

pub fn lifetime(name: &str) -> TokenStream {
    let (quote, name) =
        (proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint), Ident::new(name, Span::call_site()));
    quote!(#quote #name)
}

pub fn scalar(scalar: Scalar) -> TokenStream {
    let name = Ident::new(scalar.rust_name(), Span::call_site());
    quote!(::core::primitive::#name)
}

impl Types<'_> {
    fn alias_name(&self, is_linear: bool, loans: &[Form]) -> Ident {
        let letter = |form: &Form| match form {
            Form::Value => 'V',
            Form::View => 'L',
            Form::Mut => 'M',
            _ => 'R',
        };
        let (once, letters) = (if is_linear { "Once" } else { "" }, loans.iter().map(letter).collect::<String>());
        format_ident!("__WlFn{once}{letters}{:08x}", self.cx.hash)
    }

    pub fn param(&self, index: usize) -> Ident {
        let name = &self.generics[index].name;
        // Only in a rejected block can two have one name.
        let is_repeated = self.generics[..index].iter().any(|earlier| earlier.name.plain() == name.plain());
        if is_repeated {
            format_ident!("__Repeated{index}")
        } else if self.cx.type_names.get(name.plain()) == Some(&true) {
            // It would hide a data type, which generated code names where the user does not.
            self.cx.free_type_name(name.plain())
        } else {
            ident(&name.text, self.cx.located(name.span))
        }
    }

    pub fn params(&self) -> Vec<Ident> {
        (0..self.generics.len()).map(|index| self.param(index)).collect()
    }

    pub fn lifetimes<'l>(&self, lifetimes: impl IntoIterator<Item = &'l Lifetime>) -> Vec<TokenStream> {
        lifetimes
            .into_iter()
            .map(|which| if self.shapes.is_some() { quote!('_) } else { self.cx.lifetime(which) })
            .collect()
    }

    /// The generics of a function whose signature has `lifetimes`.
    pub fn declare(&self, lifetimes: &BTreeSet<Lifetime>, outlives: &Outlives) -> Declared {
        let closures = lifetimes.contains(&Lifetime::Closures).then(|| self.cx.lifetime(&Lifetime::Closures));
        let mut bounds = TokenStream::new();
        for named in lifetimes.iter().filter(|which| **which != Lifetime::Closures) {
            let mut shorter = self.lifetimes(outlives.get(named).into_iter().flatten());
            shorter.extend(closures.clone());
            let name = self.cx.lifetime(named);
            if !shorter.is_empty() {
                bounds.extend(quote!(#name: #(#shorter)+*,));
            }
        }
        for (index, generic) in self.generics.iter().enumerate() {
            let mut own: Vec<_> = closures.iter().cloned().collect();
            if generic.abilities.copy {
                own.push(quote!(::core::marker::Copy));
            } else if generic.qual == Qual::Un || generic.abilities.clone {
                own.push(quote!(::core::clone::Clone));
            }
            let name = self.param(index);
            if !own.is_empty() {
                bounds.extend(quote!(#name: #(#own)+*,));
            }
        }
        bounds.extend(self.own_traits());
        Declared { lifetimes: self.lifetimes(lifetimes), params: self.params(), bounds, closures }
    }

    pub fn ty(&self, ty: &Type) -> TokenStream {
        let rt = &self.cx.rt;
        match (&*ty.pre, ty.qual) {
            (Pretype::Scalar(it), _) => scalar(*it),
            (Pretype::Array(element), Qual::Li) => generic(quote!(#rt::Vec), [self.ty(element)]),
            (Pretype::Array(element), Qual::Un) => generic(quote!(#rt::SharedArray), [self.ty(element)]),
            (Pretype::Str, Qual::Li) => quote!(#rt::String),
            (Pretype::Str, Qual::Un) => quote!(#rt::SharedStr),
            (Pretype::List(element), Qual::Li) => generic(quote!(#rt::List), [self.ty(element)]),
            (Pretype::List(element), Qual::Un) => generic(quote!(#rt::SharedList), [self.ty(element)]),
            (Pretype::Tuple(parts), _) => {
                let parts = parts.iter().map(|part| self.ty(part));
                quote!((#(#parts,)*))
            }
            (Pretype::Extern(id, args), _) => {
                let name = self.cx.extern_alias(*id);
                let lifetimes: Vec<_> =
                    self.cx.program[*id].lifetimes.iter().map(|it| Lifetime::Named(it.plain().to_owned())).collect();
                generic(
                    quote!(#name),
                    self.lifetimes(&lifetimes).into_iter().chain(args.iter().map(|arg| self.ty(arg))),
                )
            }
            (Pretype::Data(id, args), _) => generic(self.cx.data_path(*id), self.data_args(*id, args)),
            (Pretype::Param(index), _) => self.param(*index).into_token_stream(),
            (Pretype::Function(inputs, output), _) => match &self.shapes {
                None => self.on_heap(ty.is_linear(), &self.callable(ty), &self.cx.lifetime(&Lifetime::Closures)),
                Some(shapes) => {
                    let loan = |form| if form == Form::Slice { Form::Ref } else { form };
                    let loans: Vec<_> = inputs.iter().map(Form::of_input).map(loan).collect();
                    let name = self.alias_name(ty.is_linear(), &loans);
                    shapes.borrow_mut().insert((ty.is_linear(), loans));
                    let inputs = inputs.iter().map(|it| self.referent(&Form::of_input(it).of(&it.ty)));
                    let output = self.ty(output);
                    quote!(#name::<'_, #(#inputs,)* #output>)
                }
            },
            (Pretype::Error, _) => self.faulty(),
        }
    }

    /// The lifetimes of a data type, and then `args`.
    pub fn data_args(&self, id: DataId, args: &[Type]) -> Vec<TokenStream> {
        let lifetimes = self.lifetimes(self.cx.layout.data_lifetimes(id));
        lifetimes.into_iter().chain(args.iter().map(|arg| self.ty(arg))).collect()
    }

    /// The error type, written so that every type parameter is used.
    pub fn faulty(&self) -> TokenStream {
        self.cx.error_type_over(&[], &self.params())
    }

    pub fn field(&self, owner: DataId, ty: &Type) -> TokenStream {
        let (rt, inner) = (&self.cx.rt, self.ty(ty));
        match self.cx.layout.link(owner, ty) {
            _ if ty.mentions(&Type::is_error) => {
                self.cx.error_type_over(&self.lifetimes(self.cx.layout.data_lifetimes(owner)), &self.params())
            }
            None => inner,
            Some(Link::Boxed) => self.cx.boxed_type(ty, &inner),
            Some(Link::Shared) => quote!(#rt::Shared<#inner>),
        }
    }

    /// What a loan refers to, or the type of an input that is no loan.
    fn referent(&self, repr: &Repr) -> TokenStream {
        match (repr.form, &*repr.ty.pre) {
            (Form::Slice, Pretype::Array(element)) => {
                let element = self.ty(element);
                quote!([#element])
            }
            (Form::Slice, _) => quote!(::core::primitive::str),
            (Form::View, Pretype::List(element)) => self.ty(element),
            _ => self.ty(&repr.ty),
        }
    }

    fn lent(&self, form: Form, referent: TokenStream, lifetime: &TokenStream) -> TokenStream {
        let rt = &self.cx.rt;
        match form {
            Form::Value => referent,
            Form::View => quote!(#rt::ListRef<#lifetime, #referent>),
            Form::Mut => quote!(&#lifetime mut #referent),
            _ => quote!(&#lifetime #referent),
        }
    }

    /// A value, or a loan of one as `hi` inputs are lent.
    pub fn value_or_loan(&self, repr: &Repr, lifetime: &TokenStream) -> TokenStream {
        self.lent(repr.form, self.referent(repr), lifetime)
    }

    pub fn input(&self, input: &Input) -> TokenStream {
        self.value_or_loan(&Form::of_input(input).of(&input.ty), &quote!('_))
    }

    /// A closure's parameter, and the statement that gives its type. A lifetime left out of the
    /// parameter's own type would be a new one at each call, which is right only for a loan.
    pub fn closure_param(&self, name: &Ident, binder: &TokenStream, input: &Input) -> (TokenStream, TokenStream) {
        let (outline, ty) = (self.lent(Form::of_input(input), quote!(_), &quote!('_)), self.input(input));
        (quote!(#name: #outline), quote!(let #binder: #ty = #name;))
    }

    /// An input as Rust code sees it, where a hidden list is a whole one.
    pub fn rust_input(&self, input: &Input) -> TokenStream {
        self.rust_input_for(input, &quote!('_))
    }

    pub fn rust_input_for(&self, input: &Input, lifetime: &TokenStream) -> TokenStream {
        let form = Form::of_input(input);
        self.value_or_loan(&if form == Form::View { Form::Ref } else { form }.of(&input.ty), lifetime)
    }

    /// `FnOnce(..) -> _` or `Fn(..) -> _`, for a function type.
    pub fn callable(&self, ty: &Type) -> TokenStream {
        self.callable_as(&fn_trait(ty.is_linear()), ty)
    }

    pub fn callable_as(&self, name: &TokenStream, ty: &Type) -> TokenStream {
        let Pretype::Function(inputs, output) = &*ty.pre else { return TokenStream::new() };
        callable(name, inputs.iter().map(|input| self.input(input)), &self.ty(output))
    }

    fn on_heap(&self, is_linear: bool, callable: &TokenStream, lifetime: &TokenStream) -> TokenStream {
        let pointer = self.pointer(is_linear);
        quote!(#pointer<dyn #callable + #lifetime>)
    }

    pub fn pointer(&self, is_linear: bool) -> TokenStream {
        let rt = &self.cx.rt;
        if is_linear { quote!(#rt::Box) } else { quote!(#rt::Rc) }
    }

    /// The aliases that the types written so far need.
    pub fn aliases(&self) -> TokenStream {
        let alias = |(is_linear, loans): &Shape| {
            let inputs: Vec<_> = (0..loans.len()).map(|index| format_ident!("A{index}")).collect();
            let written = inputs.iter().zip(loans).map(|(input, loan)| self.lent(*loan, quote!(#input), &quote!('_)));
            let name = self.alias_name(*is_linear, loans);
            let ty = self.on_heap(*is_linear, &callable(&fn_trait(*is_linear), written, &quote!(R)), &quote!('k));
            quote!(type #name<'k, #(#inputs,)* R> = #ty;)
        };
        self.shapes.iter().map(|shapes| shapes.borrow().iter().map(alias).collect::<TokenStream>()).collect()
    }
}

fn fn_trait(is_linear: bool) -> TokenStream {
    if is_linear { quote!(FnOnce) } else { quote!(Fn) }
}

fn callable(name: &TokenStream, inputs: impl Iterator<Item = TokenStream>, output: &TokenStream) -> TokenStream {
    quote!(::core::ops::#name(#(#inputs),*) -> #output)
}

/// With `::<`, which is right in an expression too.
fn generic(path: TokenStream, args: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let args: Vec<_> = args.into_iter().collect();
    if args.is_empty() { path } else { quote!(#path::<#(#args),*>) }
}
