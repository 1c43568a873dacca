//! How one block gets at another: a macro can see only its own input, so it has rustc fetch the rest.
//!
//! A block with `#![export]` defines the macro `__wl_export::fetch` in its module. A block with `use` expands
//! to a chain of calls of those macros, each of which adds its `interface` and calls the next. The last
//! call is of this macro again. So each module costs one level of the crate's `recursion_limit`.
//!
//! The importer compiles its own copy of the functions that it reaches, so that the passes see through
//! an import. `exposure` says which functions stay at home, and what else the copies need from there.

pub mod exposure;
mod interface;

pub use interface::{Library, Received};

use crate::source::Source;
use crate::{Macro, editor};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::hash::{DefaultHasher, Hash, Hasher};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::import::Module;
use wlt_core::program::{DataId, Program};
use wlt_core::token::{Span, Token};
use wlt_core::{Options, Rejected};

/// What the name says is all that rustc's error can, when a module has no exporting block.
const EXPORT: &str = "__wl_export";

/// `None` when every interface has come.
pub fn fetch(source: &Source, which: Macro) -> Option<TokenStream> {
    let modules = wlt_core::modules(&source.tokens);
    if modules.is_empty() || source.received.has_come() {
        return None;
    }
    let is_expression = which == Macro::Program || wlt_core::has_result(&source.tokens);
    let mut imports = TokenStream::new();
    let mut macros = Vec::new();
    for module in &modules {
        // An editor would take the name for the module's.
        let call = proc_macro2::Span::call_site();
        let at = if editor::is_asking() { call } else { call.located_at(source.first(module.span())) };
        let (path, export) = (path(source, module), Ident::new(EXPORT, at));
        if editor::is_asking() {
            macros.push(quote!(#path::#export));
            continue;
        }
        if is_expression {
            macros.push(quote!(#path::#export::fetch));
            continue;
        }
        // If the module exports nothing, the block's items never come. rustc shows these two failures as
        // one, and after that of a glob it does not report the names that are missing.
        let alias = format_ident!("__wl_fetch{}_{:016x}", macros.len(), this_call(source).finish());
        imports.extend(quote!(use #path::#export::fetch as #alias; const _: () = { use #path::#export::*; };));
        macros.push(quote!(#alias));
    }
    let (first, rest) = macros.split_first()?;
    let (krate, answers, block, name) = (&source.krate, source.conditions.answers(), &source.stream, which.name());
    Some(quote!(#imports #first! { [] #({ #rest })* { #krate::__wl_resume } #name #answers #krate #block }))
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

/// No two calls in a crate have the same span.
fn this_call(source: &Source) -> DefaultHasher {
    let mut hasher = DefaultHasher::new();
    source.tokens.hash(&mut hasher);
    format!("{:?}", proc_macro2::Span::call_site()).hash(&mut hasher);
    hasher
}

/// Tells an exporting block from every other in a build, even from one with the same text.
pub fn identity(source: &Source, export: Span) -> u64 {
    let mut hasher = this_call(source);
    source.received.libraries.iter().for_each(|library| library.id.hash(&mut hasher));
    source.first(export).unwrap().file().hash(&mut hasher);
    for name in ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"] {
        std::env::var_os(name).hash(&mut hasher);
    }
    hasher.finish()
}

/// The hidden module through which importers name a library's Rust items.
pub fn home_module(id: u64) -> Ident {
    format_ident!("__wl_library_{id:016x}")
}

/// What an exporting block has come to.
pub enum Outcome {
    /// With the positions of its data types that have a box for every leaf.
    Compiled { dense: Vec<usize> },
    /// Its first error. Importers repeat it, and rustc shows it once.
    Rejected(TokenStream),
}

pub fn export(source: &Source, export: Span, outcome: &Outcome) -> TokenStream {
    let id = identity(source, export);
    let interface = interface::write(source, id, outcome);
    let (unique, name) = (format_ident!("__wl_export_{id:016x}"), format_ident!("{EXPORT}"));
    // An editor would list a module among the user's names, even a hidden one.
    let offered = if editor::is_asking() {
        quote!(pub use #unique as #name;)
    } else {
        quote!(pub mod #name { pub use #unique as fetch; })
    };
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #unique {
            ([$($received:tt)*] { $($next:tt)* } $($rest:tt)*) => {
                $($next)*! { [$($received)* #interface] $($rest)* }
            };
        }
        #[doc(hidden)]
        #offered
    }
}
