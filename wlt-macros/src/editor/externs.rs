//! The declarations of an `extern` block, as pieces of the sketch.
//!
//! One with a right side declares a name of the block's own. One without names Rust's item, and so
//! does each use of it in the block: renaming any of them renames them all.

use super::code::extern_trait;
use super::items::{Item, Sketcher, unlisted};
use super::rewrite::{disowned, without_binding_modes};
use super::tokens::before;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::ops::Range;
use wlt_core::program::ExternOpId;
use wlt_core::token::Delimiter;

impl Sketcher<'_> {
    pub fn extern_item(&mut self, item: &Item) {
        let tokens = self.tokens;
        let after_generics = tokens.after_generics(item.after_name(), item.end);
        let equals = tokens.find(after_generics..item.end, |at| tokens.is_char(at, '='));
        let generics = item.after_name()..after_generics;
        match tokens.word(item.keyword) {
            "fn" => self.extern_op(item, generics, equals),
            _ => self.extern_type(item, generics, equals),
        }
    }

    fn extern_type(&mut self, item: &Item, generics: Range<usize>, equals: usize) {
        let tokens = self.tokens;
        let name = tokens.verbatim(item.name());
        let generics = self.as_rust(generics);
        let has_shape = tokens.word(item.keyword) != "type";
        let is_shape = |at| has_shape && (tokens.opens(at, Delimiter::Brace) || tokens.opens(at, Delimiter::Paren));
        let shape = tokens.find(item.keyword..item.end, is_shape);
        let rust = if equals < item.end { tokens.verbatim(equals + 1..shape) } else { name.clone() };
        let alias = format_ident!("Extern{}", self.sketch.rust.len());
        self.sketch.rust.push(quote!(#[unstable] type #alias #generics = #rust;));
        // A public one has its declaration outside.
        if equals < item.end && !item.is_public {
            let (docs, generics) = (tokens.verbatim(item.attributes.clone()), disowned(generics));
            let is_circular = tokens.word(equals + 1) == tokens.word(item.keyword + 1);
            let rust = if is_circular { quote!(#alias #generics) } else { disowned(rust) };
            self.sketch.own.push(quote!(#docs type #name #generics = #rust;));
        }
        if shape < item.end {
            let patterns = self.shape(item, shape, &quote!(#alias));
            let field_types = self.data(item);
            self.sketch.own.extend([unlisted(&name, quote!(() { #(let #patterns;)* })), field_types]);
        }
    }

    /// Patterns in which the stated variants and fields are uses of Rust's.
    fn shape(&self, item: &Item, shape: usize, ty: &TokenStream) -> Vec<TokenStream> {
        let tokens = self.tokens;
        let pattern = |path: TokenStream, group: usize| {
            let inside = if tokens.opens(group, Delimiter::Brace) { tokens.inside(group) } else { 0..0 };
            let fields = tokens.starts(inside).filter(|at| tokens.is_colon(at + 1));
            let fields = fields.map(|at| tokens.verbatim(at..at + 1));
            quote!(#path { #(#fields: _,)* .. })
        };
        if tokens.word(item.keyword) == "struct" {
            return vec![pattern(ty.clone(), shape)];
        }
        let starts =
            tokens.starts(tokens.inside(shape)).filter(|at| *at == shape + 1 || tokens.is_char(before(*at), ','));
        let variants = starts.map(|at| self.after_attributes(at)).filter(|at| tokens.is_name(*at));
        let variant = |at: usize| {
            let name = tokens.verbatim(at..at + 1);
            pattern(quote!(#ty::#name), at + 1)
        };
        variants.map(variant).collect()
    }

    fn extern_op(&mut self, item: &Item, generics: Range<usize>, equals: usize) {
        let (tokens, types) = (self.tokens, self.types);
        let program = types.program;
        let name = tokens.verbatim(item.name());
        let signature = self.as_rust(item.after_name()..equals);
        let id = self.code.facts.extern_ops.get(&(item.keyword + 1)).copied();
        let method = id.filter(|id| program[*id].is_method());
        let generics = disowned(self.as_rust(generics));
        if equals == item.end {
            let receiver = method.map(|id| types.receiver(&program[id]));
            let used = receiver.map_or(name.clone(), |ty| quote!(__wl::any_value::<#ty>().#name()));
            self.sketch.rust.push(unlisted(&name, quote!(#generics() { #used; })));
            self.sketch.own.push(unlisted(&name, quote!(#signature {})));
            return;
        }
        // The expected type tells a closure the types of its parameters.
        let expected = id.map_or(quote!(_), |id| types.rust_side(&program[id]));
        let rust = tokens.verbatim(equals + 1 + usize::from(tokens.word(equals + 1) == "async")..item.end);
        let rust = without_binding_modes(rust);
        self.sketch.rust.push(unlisted(&name, quote!(#generics() { let _: #expected = &(#rust); })));

        let docs = tokens.verbatim(item.attributes.clone());
        let keywords = tokens.verbatim(item.start..item.keyword + 1);
        match id {
            Some(id) if item.is_public && program.linkage.export.is_some() => {
                self.export(id, &docs, &quote!(#keywords #name));
                self.sketch.own.push(unlisted(&name, quote!(#signature {})));
            }
            _ => {
                let declaration = quote!(#docs #keywords #name #signature {});
                self.sketch.own.push(method.map_or(declaration.clone(), |id| self.method(id, &quote!(), &declaration)));
            }
        }
    }

    fn method(&self, id: ExternOpId, trait_generics: &TokenStream, declaration: &TokenStream) -> TokenStream {
        let program = self.types.program;
        let (owner, ty) = (extern_trait(program, id), self.types.receiver(&program[id]));
        let generics = self.types.within(&program[id].generics).declared();
        quote!(pub trait #owner #trait_generics { #declaration } impl #generics #owner #trait_generics for #ty {})
    }

    /// Importers have to reach it, so it is declared outside the sketch, where only correct Rust will do.
    fn export(&mut self, id: ExternOpId, docs: &TokenStream, head: &TokenStream) {
        let op = &self.types.program[id];
        let signature = self.types.signature(op);
        if op.is_method() {
            let generics = self.types.within(&op.generics).declared();
            let method = self.method(id, &generics, &quote!(#docs #head #signature { loop {} }));
            self.sketch.methods.extend(method);
        } else {
            self.sketch.operators.extend(quote!(#docs pub #head #signature { loop {} }));
            let name = disowned(head.clone().into_iter().last().into_iter().collect());
            self.sketch.own.push(quote!(use self::wl_operators::#name;));
        }
    }
}
