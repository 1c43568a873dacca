//! Diagnostics to compile errors and warnings.

use crate::link::{self, Outcome};
use crate::source::Source;
use crate::{Macro, emit};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use wlt_core::Rejected;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::{Function, Program};
use wlt_core::token::Span;

pub fn rejected(source: &Source, rejected: &Rejected, which: Macro) -> TokenStream {
    let errors: Vec<_> = match &source.received.error {
        // Without its libraries a block is full of mistakes, and the one to mend is theirs.
        Some(error) => vec![link::as_users(source, error)],
        None => rejected.diagnostics.iter().flat_map(messages).map(|(at, text)| error(source, at, &text)).collect(),
    };
    let mut stubs = TokenStream::new();
    if which == Macro::Wl && rejected.program.main.is_none() {
        stubs = emit::stubs(source, rejected, &errors[0]);
        if let Some(export) = rejected.program.linkage.export {
            stubs.extend(link::export(source, export, &Outcome::Rejected(errors[0].clone())));
        }
    }
    if !stubs.is_empty() {
        return quote!(#(#errors)* #stubs);
    }
    // Text too broken to say whether items or an expression are wanted gets this, which is both.
    // rustc gives it no type, so nothing that uses the value is reported as well.
    quote!(::core::compile_error! { ::core::concat!(#(#errors),*) })
}

/// On stable Rust, a macro can warn only by using something deprecated. The `warn` keeps a crate
/// that denies warnings building.
pub fn warning(source: &Source, warning: &Diagnostic) -> TokenStream {
    let note = warning.to_string();
    let declared = Ident::new("Warning", proc_macro2::Span::call_site());
    let used = Ident::new("Warning", source.first(warning.span));
    quote! {
        #[warn(warnings, deprecated)]
        const _: () = {
            #[deprecated(note = #note)]
            struct #declared;
            let _ = #used;
        };
    }
}

/// Whether a warning is in a function with `#[allow(deprecated)]`. rustc cannot decide that for us: a warning
/// is an item beside the function, and its `warn` overrides every level around it.
pub fn is_allowed(source: &Source, program: &Program, warning: &Diagnostic) -> bool {
    let holds_it =
        |function: &&Function| (function.name.span.first..=function.body.span.last).contains(&warning.span.first);
    let allows = |attribute: &Span| match source.flat(*attribute) {
        [_hash, _bracket, level, lints @ ..] => {
            level.is_word("allow") && lints.iter().any(|lint| lint.is_word("deprecated"))
        }
        _ => false,
    };
    program.functions.iter().filter(holds_it).flat_map(|function| &function.header.attributes).any(allows)
}

/// Stable Rust has no error with two places, so the note is an error of its own.
pub fn messages(diagnostic: &Diagnostic) -> impl Iterator<Item = (Span, String)> {
    let note = diagnostic.note.as_ref().map(|(span, note)| (*span, format!("note: {note}")));
    [(diagnostic.span, diagnostic.to_string())].into_iter().chain(note)
}

/// rustc underlines from the first token of the call to its last.
fn error(source: &Source, span: Span, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(source.last(span));
    let mut braces = Group::new(Delimiter::Brace, quote!(#message));
    braces.set_span(source.last(span));
    quote_spanned!(source.first(span)=> ::core::compile_error! #braces)
}
