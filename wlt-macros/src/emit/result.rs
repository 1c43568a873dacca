//! The expression that a block with a result becomes.

use super::code::{Writer, store};
use super::{Context, hygienic};
use crate::form::{Function, Module};
use proc_macro2::TokenStream;
use quote::quote;
use wlt_core::program::Splice;
use wlt_core::token::{Span, Token};

impl Context<'_> {
    pub fn main(&self, module: &Module, main: &Function) -> TokenStream {
        let (rt, store, writer) = (&self.rt, store(), Writer::new(self, module, main));
        let splices = Module::splices(self.program).into_iter().map(|id| self.splice(&writer, &self.program[id]));
        let splices: Vec<_> = splices.collect();
        let binders = main.params.iter().map(|param| writer.binder(*param));
        let mut chosen = quote!(let #store = #rt::Native;);
        if let Some(meter) = self.program.store.map(|span| self.source.rust(span)) {
            chosen = quote!(let #store = #rt::counts(#meter););
            for &param in main.params.iter().filter(|param| main.vars[**param].ty.is_function()) {
                let (name, ty) = (writer.var(param), &main.vars[param].ty);
                let counted = writer.on_heap(ty, &writer.counted(ty, &name));
                chosen.extend(quote!(let #name = #counted;));
            }
        }
        let (result, output) = (hygienic("__result"), writer.types.ty(&main.output.ty));
        let (body, outward) = (writer.inline_body(), writer.outward(&result));
        let unused = self.program.main.as_ref().map(|main| self.unused_variables(&[], main));
        let (aliases, allow_deprecated) = (writer.types.aliases(), self.allow_deprecated());
        // The temporaries of a `match`'s subject last to its end, so a splice may borrow one.
        quote! {
            #aliases
            #unused
            match (#(#splices,)*) {
                (#(#binders,)*) => {
                    #chosen
                    #allow_deprecated
                    let #result: #output = #body;
                    #outward
                }
            }
        }
    }

    fn splice(&self, writer: &Writer, splice: &Splice) -> TokenStream {
        // The parentheses of `#(...)` are ours, and rustc would call them needless.
        let inside = Span { first: splice.rust.first + 1, last: splice.rust.last.saturating_sub(1) };
        let is_group = matches!(self.source.flat(splice.rust), [Token::Open(_), _, _, ..]);
        let value = self.source.rust(if is_group { inside } else { splice.rust });
        if splice.ty.is_function() {
            return writer.on_heap(&splice.ty, &value);
        }
        let (rt, ty) = (&self.rt, writer.types.ty(&splice.ty));
        quote!(#rt::Splice::<#ty> { value: #value }.value)
    }
}
