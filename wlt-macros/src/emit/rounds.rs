//! The loops over a list that the runtime runs, with a function of ours for each round.

use super::code::{Writer, values};
use super::hygienic;
use super::statement::numbered;
use crate::form::{Callee, Form};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Writer<'_> {
    fn call_on(&self, callee: &Callee, args: &[Ident]) -> TokenStream {
        self.call(callee, &args.iter().map(|arg| quote!(#arg)).collect::<Vec<_>>())
    }

    pub fn fold(&self, level: &Callee, list: usize, is_backward: bool, operands: &[TokenStream]) -> TokenStream {
        let args = numbered("arg", operands.len());
        let call = self.call_on(level, &args);
        let (list, so_far) = (&args[list], &args[args.len() - 1]);
        let name = if is_backward { "fold_backwards" } else { "fold_forwards" };
        let fold = self.cx.runtime(name, &[quote!(#list), quote!(#so_far), quote!(move |#so_far, #list| #call)]);
        quote!({ #(let #args = #operands;)* #fold })
    }

    pub fn map(&self, round: &Callee, list: usize, carried: &[usize], operands: &[TokenStream]) -> TokenStream {
        let Form::Choice(outcome) = self.module[round.id].output.form else { unreachable!("a round gives a choice") };
        let args = numbered("arg", operands.len());
        let binders = args
            .iter()
            .enumerate()
            .map(|(at, arg)| if carried.contains(&at) { quote!(mut #arg) } else { quote!(#arg) });
        let carried: Vec<_> = carried.iter().map(|at| &args[*at]).collect();
        let next = numbered("next", carried.len());
        let (element, mapped) = (hygienic("__element"), hygienic("__mapped"));

        let (keeping, skipping) = (self.cx.choice_variant(outcome, 0), self.cx.choice_variant(outcome, 1));
        let (name, arms) = if self.module.choices[outcome.0].variants.len() == 1 {
            ("map_list", quote!(#keeping(#(#next,)* #element) => { #(#carried = #next;)* #element }))
        } else {
            let arms = quote! {
                #keeping(#(#next,)* #element) => { #(#carried = #next;)* ::core::option::Option::Some(#element) }
                #skipping(#(#next),*) => { #(#carried = #next;)* ::core::option::Option::None }
            };
            ("filter_map_list", arms)
        };
        let (list, call) = (&args[list], self.call_on(round, &args));
        let map = self.cx.runtime(name, &[quote!(#list), quote!(|#list| match #call { #arms })]);
        let results: Vec<_> = [&mapped].into_iter().chain(carried).map(|result| quote!(#result)).collect();
        let results = values(&results);
        quote!({ #(let #binders = #operands;)* let #mapped = #map; #results })
    }
}
