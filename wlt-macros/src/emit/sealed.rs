//! How an importer's copy of a function gets at what Rust keeps private, while Rust code still cannot.
//!
//! A private type is declared `pub` in a private module. A struct with a private field gets hidden
//! functions between it and the tuple of its fields. A library has either only if a function that
//! travels needs it.

use super::code::Writer;
use super::linkage::Exposed;
use super::{Context, hygienic};
use crate::form::{Form, Let, Op, Repr, Step, Stmt, Tag, Var};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use wlt_core::program::{DataId, Header};
use wlt_core::types::{Pretype, Type};

/// A struct that several loans of one call go through, which must be opened only once.
#[derive(Clone)]
pub struct Opened {
    root: Var,
    path: Vec<usize>,
    parts: Ident,
}

impl Context<'_> {
    /// Whether the type is private to Rust code, but not to the block's importers.
    pub fn is_tucked_away(&self, id: DataId) -> bool {
        self.is_exposed(Exposed::Data(id)) && !self.program[id].header.is_public() && !self.program[id].is_extern
    }

    fn private_module(&self, id: DataId) -> Ident {
        self.private("type", &self.program[id].name)
    }

    /// A path that is `pub` at its end.
    pub fn exposed_data_path(&self, id: DataId) -> TokenStream {
        let (module, path) = (self.private_module(id), self.data_path(id));
        if self.is_tucked_away(id) { quote!(#module::#path) } else { path }
    }

    /// `definition` is that of a type which is tucked away, with `pub`.
    pub fn tuck_away(&self, id: DataId, definition: &TokenStream) -> TokenStream {
        let (module, path) = (self.private_module(id), self.exposed_data_path(id));
        let (visibility, allow_deprecated) = (self.visibility(&self.program[id].header), self.allow_deprecated());
        quote! {
            #[doc(hidden)]
            mod #module { use super::*; #definition }
            #allow_deprecated #visibility use self::#path;
        }
    }

    /// For a field of a struct that is tucked away, one module further in than it was written.
    pub fn inner_visibility(&self, header: &Header) -> TokenStream {
        match header.visibility {
            None => quote!(pub(super)),
            Some(_) if header.is_public() => quote!(pub),
            Some(_) => quote!(pub(crate)),
        }
    }

    /// The items of the struct's `impl`, given the Rust types of its fields.
    pub fn accessors(&self, id: DataId, types: &[TokenStream]) -> Option<TokenStream> {
        self.exposure.filter(|exposure| exposure.opened.contains(&id))?;
        let (pattern, fields) = self.fields_pattern(id, 0);
        let whole = hygienic("__whole");
        let open = |name: Ident, borrow: TokenStream| {
            quote! {
                #[doc(hidden)]
                #[inline(always)]
                pub fn #name(#whole: #borrow Self) -> (#(#borrow #types,)*) { let #pattern = #whole; (#(#fields,)*) }
            }
        };
        let opens = [(Form::Value, quote!()), (Form::Ref, quote!(&)), (Form::Mut, quote!(&mut))]
            .map(|(form, borrow)| open(opener(form), borrow));
        let allow_many = self.allow_many_parameters(fields.len());
        Some(quote! {
            #[doc(hidden)]
            #[inline(always)]
            #allow_many
            pub const fn __wl_build(#(#fields: #types),*) -> Self { #pattern }
            #(#opens)*
        })
    }

    /// The type, if it is another block's struct with a private field. Generated code sees it as a tuple.
    pub fn sealed(&self, ty: &Type) -> Option<DataId> {
        match *ty.pre {
            Pretype::Data(id, _) if !self.is_own(&self.program[id].name) && self.program[id].has_private_field() => {
                Some(id)
            }
            _ => None,
        }
    }

    /// The same, for something of this form. A choice has the type that it awaits, but is an enum of our own.
    pub fn sealed_in(&self, ty: &Type, form: Form) -> Option<DataId> {
        self.sealed(ty).filter(|_| !matches!(form, Form::Choice(_)))
    }

    fn is_private_field(&self, ty: &Type, position: usize) -> bool {
        self.sealed(ty).is_some_and(|id| !self.program[id].variants[0].fields[position].header.is_public())
    }

    /// The tuple of the fields of `subject`, which has this form, if its type is sealed. Else `subject`.
    pub fn unsealed(&self, ty: &Type, form: Form, subject: &TokenStream) -> TokenStream {
        let Some(id) = self.sealed_in(ty, form) else { return subject.clone() };
        let (path, name) = (self.data_path(id), opener(form));
        quote!(#path::#name(#subject))
    }
}

fn opener(form: Form) -> Ident {
    match form {
        Form::Value => format_ident!("__wl_open"),
        Form::Ref => format_ident!("__wl_open_ref"),
        _ => format_ident!("__wl_open_mut"),
    }
}

/// The root of a place, and the fields before its first index.
fn leading_fields(each: &Let) -> Option<(Var, Vec<usize>)> {
    let Op::Place(steps) = &each.op else { return None };
    let field = |step: &Step| if let Step::Field(position) = step { Some(*position) } else { None };
    Some((each.operands[0].var()?, steps.iter().map_while(field).collect()))
}

fn place(stmt: &Stmt) -> Option<(&Let, (Var, Vec<usize>))> {
    stmt.as_let().and_then(|each| Some((each, leading_fields(each)?)))
}

impl Writer<'_> {
    /// The field at `position` of the struct that the first `depth` steps of a place lead to.
    pub fn field_of(&self, each: &Let, depth: usize, ty: &Type, path: &TokenStream, position: usize) -> TokenStream {
        let (cx, number) = (self.cx, Literal::usize_unsuffixed(position));
        if let Some((root, fields)) = leading_fields(each)
            && let Some(opened) =
                self.opened.borrow().iter().find(|it| it.root == root && fields.get(..depth) == Some(&it.path))
        {
            let parts = &opened.parts;
            return quote!((*#parts.#number));
        }
        if !cx.is_private_field(ty, position) {
            let member = cx.member(ty, position);
            return quote!(#path.#member);
        }
        let parts = match self.repr(each.results[0]).form {
            Form::Mut => cx.unsealed(ty, Form::Mut, &quote!(&mut #path)),
            _ => cx.unsealed(ty, Form::Ref, &quote!(&#path)),
        };
        quote!((*#parts.#number))
    }

    /// Comes before the statement at `at`. An accessor borrows the whole struct, so where the places of
    /// one call part ways inside one, and any is changed, they share one opening of it.
    pub fn open_for_places(&self, stmts: &[Stmt], at: usize) -> TokenStream {
        let mut code = TokenStream::new();
        let Some((each, (root, fields))) = place(&stmts[at]).filter(|_| !self.cx.program.linkage.parts.is_empty())
        else {
            return code;
        };
        if at == 0 || place(&stmts[at - 1]).is_none() {
            self.opened.borrow_mut().clear();
        }
        let same_root: Vec<_> = stmts[at..].iter().map_while(place).filter(|(_, (other, _))| *other == root).collect();
        let mut ty = self.repr(root).ty.clone();
        for depth in 0..fields.len() {
            let path = &fields[..depth];
            let inside = || same_root.iter().filter(|(_, (_, its))| its.len() > depth && its.starts_with(path));
            let is_changed = inside().any(|(other, _)| self.repr(other.results[0]).form == Form::Mut);
            let needs_accessor = inside().any(|(_, (_, its))| self.cx.is_private_field(&ty, its[depth]));
            let is_open = self.opened.borrow().iter().any(|it| it.root == root && it.path == path);
            if inside().count() > 1 && is_changed && needs_accessor && !is_open {
                let (parts, whole) =
                    (hygienic(&format!("__parts{}_{depth}", each.results[0].0)), self.path(each, depth));
                let value = self.cx.unsealed(&ty, Form::Mut, &quote!(&mut #whole));
                code.extend(quote!(let #parts = #value;));
                self.opened.borrow_mut().push(Opened { root, path: path.to_vec(), parts });
            }
            ty = self.module.fields(&Repr::value(&ty), &Tag::Variant(0)).swap_remove(fields[depth]).ty;
        }
        code
    }
}
