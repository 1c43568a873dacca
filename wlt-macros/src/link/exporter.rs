//! What a block with `#![export]` offers, and the names that tell it from every other.

use super::interface::{self, Outcome};
use crate::editor;
use crate::source::Source;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use wlt_core::token::Span;

/// What the name says is all that rustc's error can, when a module has no exporting block.
pub const EXPORT: &str = "__wl_export";

/// No two calls in a crate have the same span.
pub fn this_call(source: &Source) -> DefaultHasher {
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

/// The macro by which importers fetch the block.
pub fn export(source: &Source, export: Span, outcome: &Outcome) -> TokenStream {
    let id = identity(source, export);
    let interface = interface::write(source, id, outcome);
    let unique = format_ident!("__wl_export_{id:016x}");
    let name = format_ident!("{EXPORT}");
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
