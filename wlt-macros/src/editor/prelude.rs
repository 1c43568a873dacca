//! The built-in names, as Rust items that an editor can offer and explain.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::HashSet;
use wlt_core::operator::{Notation, Op, Slot};
use wlt_core::program::Program;

/// Leaves out the names that the block declares, which hide the built-in ones.
pub fn of(program: &Program) -> TokenStream {
    let functions = program.functions.iter().filter(|it| it.owner.is_none()).map(|it| &it.name);
    let operators = program.extern_ops.iter().filter(|it| !it.is_method()).map(|it| &it.name);
    let values: HashSet<_> = functions.chain(operators).map(|name| name.plain()).collect();
    let types: HashSet<_> = (program.data.iter().map(|it| it.name.plain()))
        .chain(program.aliases.iter().map(|it| it.name.plain()))
        .chain(program.extern_types.iter().map(|it| it.name.plain()))
        .collect();

    let mut prelude = quote! {
        /// As a pattern it gives its variable the type `T`, whatever it is matched against.
        #[unstable]
        struct __Is<T>(T);
        /// Makes an array: `array![1, 2, 3]`, or `array![value; length]`.
        macro_rules! array { ($($elements:tt)*) => { __wl::Vec::from([$($elements)*]) } }
    };
    if !types.contains("int") {
        prelude.extend(quote! {
            /// An integer of 64 bits.
            type int = i64;
        });
    }
    if !types.contains("array") {
        prelude.extend(quote! {
            /// An array, of `int` unless it says otherwise.
            type array<T = i64> = __wl::Vec<T>;
        });
    }
    if !types.contains("list") {
        prelude.extend(quote! {
            /// A list: `[]`, or `[first, ..rest]`.
            type list<T> = __wl::List<T>;
        });
    }
    if !values.contains("drop") {
        prelude.extend(quote! {
            /// Consumes a value that has `drop`.
            fn drop<A>(a: A) {}
        });
    }
    for op in Op::ALL {
        let definition = op.definition();
        if matches!(definition.notation, Notation::Call | Notation::Method) && !values.contains(definition.name) {
            prelude.extend(function(*op));
        }
    }
    prelude
}

fn function(op: Op) -> TokenStream {
    let definition = op.definition();
    let doc = match op {
        Op::Id => "A copy, with any qualifier.".to_owned(),
        Op::Len => "The length of an array, or of a `str` in bytes.".to_owned(),
        Op::Range => "The array of 0 to `a - 1`.".to_owned(),
        Op::Replace => "Puts `b` in the place `a`, and gives its old value.".to_owned(),
        _ => format!("Rust's method `{}` of the number types.", definition.name),
    };
    let name = Ident::new(definition.name, Span::call_site());
    let params = ["a", "b", "c"].iter().zip(definition.inputs).map(|(name, input)| {
        let (name, ty) = (Ident::new(name, Span::call_site()), slot(*input));
        quote!(#name: #ty)
    });
    let generics = definition.inputs.contains(&Slot::A).then(|| quote!(<A>));
    let output = slot(definition.output);
    quote!(#[doc = #doc] fn #name #generics(#(#params),*) -> #output {})
}

fn slot(slot: Slot) -> TokenStream {
    match slot {
        Slot::A => quote!(A),
        Slot::Bool => quote!(bool),
        Slot::IntArray => quote!(array),
        _ => quote!(int),
    }
}
