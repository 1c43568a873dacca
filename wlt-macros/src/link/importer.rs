//! A block with `use`: the calls that fetch its libraries, and what it makes of them when they have come.

use super::exporter::{EXPORT, this_call};
use crate::source::Source;
use crate::{Macro, editor};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::hash::Hasher;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::import::Module;
use wlt_core::program::{DataId, Program};
use wlt_core::token::Token;
use wlt_core::{Options, Rejected};

/// `None` when every interface has come.
pub fn fetch(source: &Source, which: Macro) -> Option<TokenStream> {
    if source.received.has_come() {
        return None;
    }
    let modules = wlt_core::modules(&source.tokens);
    if modules.is_empty() {
        return None;
    }
    let mut imports = TokenStream::new();
    let mut macros = Vec::new();
    if editor::is_asking() {
        // Placed at the module's name, it would be taken for that name.
        let export = Ident::new(EXPORT, proc_macro2::Span::call_site());
        let paths = modules.iter().map(|module| path(source, module));
        macros.extend(paths.map(|path| quote!(#path::#export)));
    } else if which.is_expression(&source.tokens) {
        let exports = modules.iter().map(|module| export_module(source, module));
        macros.extend(exports.map(|export| quote!(#export::fetch)));
    } else {
        let call = this_call(source).finish();
        for (index, module) in modules.iter().enumerate() {
            let export = export_module(source, module);
            let alias = format_ident!("__wl_fetch{index}_{call:016x}");
            // If the module exports nothing, the block's items never come. rustc shows these two failures as
            // one, and after that of a glob it does not report the names that are missing.
            imports.extend(quote!(use #export::fetch as #alias; const _: () = { use #export::*; };));
            macros.push(quote!(#alias));
        }
    }
    let (first, rest) = macros.split_first()?;
    let Source { krate, stream: block, conditions, .. } = source;
    let (name, answers) = (which.name(), conditions.answers());
    Some(quote!(#imports #first! { [] #({ #rest })* { #krate::__wl_resume } #name #answers #krate #block }))
}

/// The hidden module of a library's `fetch`. If it is missing, rustc points at the user's `use`.
fn export_module(source: &Source, module: &Module) -> TokenStream {
    let path = path(source, module);
    let export = Ident::new(EXPORT, proc_macro2::Span::call_site().located_at(source.first(module.span())));
    quote!(#path::#export)
}

/// Checks `tokens`, which are the block's, with the libraries that have come.
pub fn check(source: &Source, tokens: Vec<Token>) -> Result<Program, Rejected> {
    let checked = wlt_core::check_with(tokens, &source.imports, &Options::default());
    let Some(module) = source.received.foreign.map(|at| wlt_core::modules(&source.tokens).swap_remove(at)) else {
        return checked;
    };
    let message = format!("`{}` was compiled by another version of `wlt`", module.text());
    let error = Diagnostic::new(Code::BadImport, module.span(), message, "have both crates depend on the same version");
    Err(Rejected::new(vec![error], checked.unwrap_or_else(|rejected| *rejected.program)))
}

/// The libraries' data types that have a box for every leaf.
pub fn dense_imports(source: &Source, program: &Program) -> Vec<DataId> {
    let libraries = source.received.libraries.iter().zip(&program.linkage.parts);
    libraries.flat_map(|(library, part)| library.dense.iter().map(|at| DataId(part.first.data + at))).collect()
}

/// A library's error as the library gave it, without the marks of the macros that it has come through.
pub fn as_users(source: &Source, error: &TokenStream) -> TokenStream {
    let respan = |tree: TokenTree| {
        let span = source.as_users(tree.span());
        let mut tree = match tree {
            TokenTree::Group(group) => Group::new(group.delimiter(), as_users(source, &group.stream())).into(),
            tree => tree,
        };
        tree.set_span(span);
        tree
    };
    error.clone().into_iter().map(respan).collect()
}

/// Where errors show the user's tokens, and lints see the macro.
pub fn path(source: &Source, module: &Module) -> TokenStream {
    let mut path = TokenStream::new();
    for (index, segment) in module.segments.iter().enumerate() {
        let at = proc_macro2::Span::call_site().located_at(source.first(segment.span));
        if index > 0 || module.is_global {
            path.extend(quote_spanned!(at=> ::));
        }
        for mut tree in source.rust(segment.span) {
            if segment.text != "$crate" && !editor::is_asking() {
                tree.set_span(at);
            }
            path.extend([tree]);
        }
    }
    path
}

/// The path of a library's module, if the block imports from it directly.
pub fn direct_path(source: &Source, library: usize) -> Option<TokenStream> {
    let route = source.received.uses.iter().position(|used| *used == library)?;
    Some(editor::disowned(path(source, wlt_core::modules(&source.tokens).get(route)?)))
}
