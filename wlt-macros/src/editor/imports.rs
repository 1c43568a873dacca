//! `use` in a sketch. It is Rust's own, and finds the declarations of the exporting block.
//!
//! Rust has no name for an extern operator. So in an editor an exporting block declares its operators
//! in two hidden modules, and an importer also looks there.

use super::items::Sketch;
use super::rewrite::disowned;
use crate::link;
use crate::source::Source;
use proc_macro2::TokenStream;
use quote::quote;
use wlt_core::import::Leaf;
use wlt_core::program::{Name, Program};
use wlt_core::token::Span;

pub fn hidden_modules(source: &Source, sketch: &Sketch) -> TokenStream {
    let Sketch { operators, methods, .. } = sketch;
    let krate = &source.krate;
    let scope = quote!(use super::*; use #krate::__private as __wl;);
    quote! {
        #[unstable] pub mod wl_operators { #scope #operators }
        #[unstable] pub mod wl_methods { #scope #methods }
    }
}

/// What the user's own `use` items leave out or get wrong.
pub fn further(source: &Source, program: &Program, lone_cursor: Option<usize>) -> TokenStream {
    let token = |name: &Name| source.rust(Span::at(super::facts::index(name.span.first, lone_cursor)));
    let operators = &program.extern_ops[..program.linkage.first.extern_ops];
    let is_operator = |name: &Name| operators.iter().any(|op| op.name.text == name.text && op.rust.is_some());
    let mut items = TokenStream::new();
    if program.linkage.export.is_some() {
        items.extend(quote!(
            use self::wl_methods::*;
        ));
    }
    for each in program.linkage.uses.iter().filter(|each| each.of_enum.is_none()) {
        let root = each.module.is_global.then(|| quote!(::));
        let segments = each.module.segments.iter().map(token);
        let module = disowned(quote!(#root #(#segments::)*));
        items.extend(quote!(use #module wl_methods::*;));
        match &each.leaf {
            Leaf::Glob(_) => items.extend(quote!(use #module wl_operators::*;)),
            Leaf::Named { name, local } if is_operator(name) => {
                let rename = (name.span != local.span).then(|| token(local)).into_iter();
                let name = token(name);
                items.extend(quote!(use #module wl_operators::#name #(as #rename)*;));
            }
            Leaf::Named { .. } => {}
        }
    }
    // The block's own items are declared further out than a `*`, and yet hide what it brings.
    let names = (program.functions.iter().filter(|it| it.owner.is_none()).map(|it| &it.name))
        .chain(program.data.iter().map(|it| &it.name))
        .chain(program.aliases.iter().map(|it| &it.name))
        .chain(program.consts.iter().map(|it| &it.name))
        .chain(operators.iter().map(|it| &it.name));
    let (imported, own): (Vec<_>, Vec<_>) = names.partition(|name| program.is_imported(name.span));
    for name in own.into_iter().filter(|own| imported.iter().any(|it| it.text == own.text)) {
        let name = disowned(token(name));
        items.extend(quote!(use self::#name;));
    }
    items
}

/// Lets other blocks import this one.
pub fn export(source: &Source, export: Span, is_sound: bool) -> TokenStream {
    let outcome =
        if is_sound { link::Outcome::Compiled { dense: Vec::new() } } else { link::Outcome::Rejected(quote!()) };
    let export = link::export(source, export, &outcome);
    quote!(#[unstable] #export)
}
