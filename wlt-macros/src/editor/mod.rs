//! What a block expands to inside rust-analyzer. rustc never sees any of it.
//!
//! An editor does not run the code. It follows each of the user's tokens into the expansion and asks
//! what the token means there. So in place of the compiled block it gets three things:
//!
//! - A *sketch*: the user's own tokens, changed just enough to read as Rust. It is made from tokens
//!   and not from syntax, so half-typed text has one too. The checker adds `facts`, such as types.
//! - The `declarations` that Rust code outside the block sees, without bodies.
//! - The checker's errors.
//!
//! Each name that the user wrote keeps its span in one place, where it means what it means in the
//! block. All else has the macro's span, which a rename never edits. Our own helpers are marked
//! `#[unstable]`, which keeps them out of completion.

mod aliases;
mod code;
mod declarations;
mod externs;
mod facts;
mod imports;
mod items;
mod prelude;
mod rewrite;
mod tokens;
mod types;

pub use rewrite::disowned;

use crate::source::Source;
use crate::{Macro, link, report, rust};
use facts::Facts;
use items::Sketch;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use types::Types;
use wlt_core::Rejected;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::Program;
use wlt_core::token::Token;

/// To complete a name, rust-analyzer expands the block again with one of these words at the cursor.
const CURSORS: [&str; 2] = ["raCompletionMarker", "intellijRulezz"];

/// Nothing but the `Debug` text of a span tells rust-analyzer from rustc.
pub fn is_asking() -> bool {
    format!("{:?}", proc_macro2::Span::call_site()).contains("ctx: ")
}

pub fn expand(source: &Source, which: Macro) -> TokenStream {
    let typed = Typed::new(&source.tokens);
    let mut checked = link::check(source, typed.tokens);
    if which == Macro::Wl && !typed.has_cursor {
        checked = rust::check(source, checked).and_then(|program| check_promises(source, program));
    }
    // A sound block is treated as one that is rejected for no reason: both get stubs.
    let block = match checked {
        Ok(program) => Rejected::new(Vec::new(), program),
        Err(rejected) => rejected,
    };
    let prefixes = types::library_prefixes(source);
    let types = Types::new(&block.program, &prefixes);
    let facts = Facts::new(types, typed.lone_cursor);
    let sketch = Sketch::new(source, types, &facts);

    // rust-analyzer looks for the cursor at one offset in both expansions. So the sketch comes first.
    let Sketch { splices, rust, imports, own, .. } = &sketch;
    let prelude = prelude::of(&block.program);
    let further = imports::further(source, &block.program, typed.lone_cursor);
    let own_scope = quote!(#prelude #(__apart! { #imports })* #(__apart! { #own })* __apart! { #further });
    let hidden = unreported(source, &quote!(#(__apart! { #rust })* { #own_scope }));
    let mut rest = TokenStream::new();
    if !typed.has_cursor {
        rest.extend(declarations::of(source, &block));
        if source.received.error.is_none() {
            rest.extend(errors(source, &block.diagnostics));
        }
        if let Some(export) = block.program.linkage.export {
            rest.extend(imports::hidden_modules(source, &sketch));
            rest.extend(imports::export(source, export, block.diagnostics.is_empty()));
        }
    }
    let krate = &source.krate;
    let result = match (which, &block.program.main) {
        (Macro::Wl, None) => return quote!(#hidden #rest),
        (Macro::Wl, Some(main)) => types.written(&main.ty),
        (Macro::Program, _) => quote!(&'static #krate::Program),
    };
    quote!({
        #(let _ = &(#splices);)*
        { use #krate::__private as __wl; #hidden #rest __wl::any_value::<#result>() }
    })
}

/// Only the passes can tell whether `#[in_place]` holds. Any other block is spared them.
fn check_promises(source: &Source, program: Program) -> Result<Program, Rejected> {
    if program.own_functions().iter().all(|function| function.in_place.is_none()) {
        return Ok(program);
    }
    match crate::run_passes(source, &program, |_| ()) {
        Ok(()) => Ok(program),
        Err(errors) => Err(Rejected::new(errors, program)),
    }
}

/// `fetch` expands only once every `use` names an exporting module. Until then those can still be completed.
pub fn before_imports(source: &Source, which: Macro, fetch: &TokenStream) -> TokenStream {
    let nothing = Program::default();
    let Sketch { imports, .. } = Sketch::new(source, Types::new(&nothing, &[]), &Facts::default());
    let hidden = unreported(source, &quote!(#(__apart! { #imports })*));
    if which.is_expression(&Typed::new(&source.tokens).tokens) {
        quote!({ #hidden #fetch })
    } else {
        quote!(#hidden #fetch)
    }
}

/// The sketch is not valid Rust, and the checker has already said what is wrong with the block.
/// rust-analyzer understands the code of a discriminant, but reports nothing in it.
fn unreported(source: &Source, sketch: &TokenStream) -> TokenStream {
    let krate = &source.krate;
    let scopes = quote! {
        // A syntax error stays inside the call that holds it.
        #[unstable]
        macro_rules! __apart { ($($code:tt)*) => { $($code)* } }
        use #krate::__private as __wl;
        #sketch
    };
    // A rename follows no macro call inside an enum, but it does follow an attribute, and goes on from there.
    let item = quote!(#[#krate::__private::unchanged] const _: () = { #scopes };);
    // Without the `-`, the braces would touch the `=`, and rust-analyzer would not look in them for the attribute.
    quote!(const _: () = { #[unstable] enum __Sketch { Of = -{ #item 0 } } };)
}

/// rust-analyzer underlines one token or one group, where rustc goes from the first token to the last.
fn errors(source: &Source, diagnostics: &[Diagnostic]) -> TokenStream {
    let mut errors = TokenStream::new();
    for (span, message) in diagnostics.iter().flat_map(report::messages) {
        let at = source.rust(span).into_iter().next().map_or(source.first(span), |tree| tree.span());
        let name = Ident::new("compile_error", at);
        errors.extend(quote!(::core::#name! { #message }));
    }
    errors
}

/// The block as the user has typed it. Both expansions check this, and so find the same facts.
struct Typed {
    tokens: Vec<Token>,
    has_cursor: bool,
    /// Where the cursor's word was a token of its own.
    lone_cursor: Option<usize>,
}

impl Typed {
    fn new(tokens: &[Token]) -> Typed {
        let mut typed = Typed { tokens: tokens.to_vec(), has_cursor: false, lone_cursor: None };
        for (at, token) in typed.tokens.iter_mut().enumerate() {
            if let Token::Ident { text, .. } = token
                && let Some(cursor) = CURSORS.iter().find(|cursor| text.contains(**cursor))
            {
                *text = text.replace(cursor, "");
                typed.has_cursor = true;
                typed.lone_cursor = text.is_empty().then_some(at);
                break;
            }
        }
        if let Some(at) = typed.lone_cursor {
            typed.tokens.remove(at);
        }
        typed
    }
}
