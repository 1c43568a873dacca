//! The items that Rust code sees. They are the stubs that rustc gets for a rejected block, so their
//! signatures are the real ones, made fit to be shown.

use super::aliases;
use crate::emit;
use crate::source::Source;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;
use wlt_core::Rejected;
use wlt_core::token::{self, Token};

pub fn of(source: &Source, block: &Rejected) -> TokenStream {
    let stubs = emit::stubs(source, block, &quote!(loop {}));
    let shown = Names::new(source).respan(aliases::written_out(stubs));
    emit::mark_generated(shown, &quote!(#[unstable]))
}

/// The user's names, by their place in the file.
struct Names {
    by_place: HashMap<String, (String, Span)>,
}

/// Stable Rust can compare places only as text.
fn place(span: Span) -> String {
    format!("{:?}", span.resolved_at(Span::call_site()))
}

impl Names {
    fn new(source: &Source) -> Names {
        let mut by_place = HashMap::new();
        for (at, token) in source.tokens.iter().enumerate() {
            if let Token::Ident { text, .. } = token {
                let span = source.first(token::Span::at(at));
                by_place.insert(place(span), (text.clone(), span));
            }
        }
        Names { by_place }
    }

    /// Generated names are placed at the user's tokens, for rustc's messages. An editor would take
    /// each for that token. So a declared name becomes the user's own, and any other the macro's.
    fn respan(&self, tokens: TokenStream) -> TokenStream {
        let mut respanned = Vec::new();
        for mut tree in tokens {
            let is_declared = matches!(respanned.last(), Some(TokenTree::Ident(keyword))
                if ["fn", "enum", "struct", "type", "const"].iter().any(|it| keyword == it));
            match &mut tree {
                TokenTree::Group(group) => *group = Group::new(group.delimiter(), self.respan(group.stream())),
                TokenTree::Ident(name) if name == "$crate" => {}
                TokenTree::Ident(name) => {
                    name.set_span(self.own_span(name, is_declared).unwrap_or_else(Span::call_site))
                }
                other => other.set_span(Span::call_site()),
            }
            if let TokenTree::Ident(name) = &tree {
                shorten_path(&mut respanned, name);
            }
            respanned.push(tree);
        }
        respanned.into_iter().collect()
    }

    fn own_span(&self, name: &Ident, is_declared: bool) -> Option<Span> {
        let (text, span) = self.by_place.get(&place(name.span()))?;
        let is_own = format!("{span:?}") == format!("{:?}", name.span());
        (name == text && (is_declared || is_own)).then_some(*span)
    }
}

/// Takes from the end of `before` what a user would not write in front of `name`.
fn shorten_path(before: &mut Vec<TokenTree>, name: &Ident) {
    const PUBLIC: &[&str] = &["Boxed", "List", "ListRef", "Meter", "Shared", "SharedArray", "SharedList", "SharedStr"];
    // Counted in trees, of which `::` is two: `::core::primitive::`, or `__private::`.
    let needless = match before.as_slice() {
        [.., TokenTree::Ident(core), _, _, TokenTree::Ident(module), _, _]
            if core == "core" && module == "primitive" =>
        {
            8
        }
        [.., TokenTree::Ident(module), _, _] if module == "__private" && PUBLIC.iter().any(|it| name == it) => 3,
        _ => 0,
    };
    before.truncate(before.len().saturating_sub(needless));
}
