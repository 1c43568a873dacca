//! Has rustc warn of unused functions and variables, at the user's own names.
//!
//! A function may be used through either wrapper or only inside the block. So it is an empty
//! function of the same name, which all of its code mentions, that rustc finds unused or not.

use super::linkage::Exposed;
use super::{Context, ident};
use crate::form::{Function, Module};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{BTreeSet, HashSet};
use wlt_core::program::FunctionId;
use wlt_core::term::{Param, Pattern, Term, TermKind};

impl Context<'_> {
    fn markers_name(&self) -> Ident {
        format_ident!("__wl_functions_{:08x}", self.hash)
    }

    fn marker_name(&self, id: FunctionId) -> Ident {
        self.private(&format!("uses{}", id.0), &self.program[id].name)
    }

    pub fn marker_path(&self, id: FunctionId) -> TokenStream {
        let (markers, name) = (self.markers_name(), self.marker_name(id));
        quote!(#markers::#name)
    }

    /// An importer runs its own copies, so in an exporting block a function's marker uses those of its callees.
    fn mention_callees(&self, body: &Term) -> TokenStream {
        let mut callees = BTreeSet::new();
        body.walk(&mut |term| {
            if let (TermKind::Function(id, _), Some(_)) = (&term.kind, self.exposure) {
                callees.insert(self.sources[id.0]);
            }
        });
        let own = callees.into_iter().filter(|id| self.is_own(&self.program[*id].name)).map(|id| self.marker_name(id));
        quote!(#(let _ = #own;)*)
    }

    pub fn markers(&self, module: &Module) -> TokenStream {
        let first = self.program.linkage.first.functions;
        let markers = self.program.functions[..module.written].iter().enumerate().skip(first).map(|(id, function)| {
            let visibility = self.exposing(Exposed::Marker(FunctionId(id))).unwrap_or(quote!(pub(super)));
            let (levels, name) = (self.lint_levels(&function.header), self.user(&function.name));
            let mention = self.marker_name(FunctionId(id));
            let mut unused = self.unused_variables(&function.params, &function.body);
            unused.extend(self.mention_callees(&function.body));
            // Without the tests, such a function is not there to be used.
            if function.header.attributes.iter().any(|span| self.attribute_name(*span) == "test") {
                return quote!(#levels #visibility fn #mention() { #unused });
            }
            // rustc reports dead code only where the whole item is the user's.
            let item = quote_spanned!(name.span()=> fn #name() {});
            let own = ident(&function.name.text, proc_macro2::Span::call_site());
            if function.owner.is_none() {
                return quote!(#levels #item #levels #visibility fn #mention() { let _ = #own; #unused });
            }
            // Methods of different types may share a name.
            quote!(#levels #visibility fn #mention() { #item let _ = #own; #unused })
        });
        let name = self.markers_name();
        if module.written == first { TokenStream::new() } else { quote!(mod #name { #(#markers)* }) }
    }

    pub fn mention_markers(&self, function: &Function) -> TokenStream {
        let own = function.sources.iter().filter(|id| self.is_own(&self.program[**id].name));
        let mentions = own.map(|id| self.marker_path(*id));
        quote!(#(let _ = #mentions;)*)
    }

    pub fn unused_variables(&self, params: &[Param], body: &Term) -> TokenStream {
        let mut bound: Vec<_> = params.iter().flat_map(|param| param.pattern.variables()).collect();
        let mut mentioned = HashSet::new();
        body.walk(&mut |term| {
            bound.extend(term.patterns().into_iter().flat_map(Pattern::variables));
            mentioned.extend(term.as_use().map(|mention| mention.var));
        });
        let unused = bound
            .into_iter()
            .filter(|var| !mentioned.contains(var) && !self.program[*var].is_temporary)
            .map(|var| &self.program[var].name);
        // A capital could make the name a Rust constant, and the `let` a mismatch.
        let unused = unused.filter(|name| name.text.starts_with(|first: char| !first.is_uppercase() && first != '_'));
        let names = unused.filter(|name| name.text != "self").map(|name| self.user(name));
        quote!(#({ let #names = (); })*)
    }
}
