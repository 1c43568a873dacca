//! `#[cfg]` inside a block. A macro cannot evaluate a condition, and must not check an item that is
//! turned off. So it calls itself twice, under the condition and under its negation, with the
//! answer written in.

use crate::Macro;
use crate::source::Source;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use wlt_core::limits;
use wlt_core::token::{self, Span, Token};

pub fn decide_next(source: &Source, which: Macro) -> Option<TokenStream> {
    let undecided = |window: &[Token]| {
        matches!(window, [hash, Token::Open(token::Delimiter::Bracket), name, Token::Open(_), first]
            if hash.is_char('#') && name.is_word("cfg") && !first.is_word("true") && !first.is_word("false"))
    };
    let at = source.tokens.windows(5).position(undecided)?;
    let condition = source.rust(Span::at(at + 3));
    let (krate, text) = (&source.krate, condition.to_string());
    let name = if which == Macro::Wl { quote!(wl) } else { quote!(wl_program) };
    let [on, off] = [true, false].map(|answer| {
        let block = rewrite(source.stream.clone(), &text, answer, 0)?;
        Some(quote!(#krate::__private::#name! { #krate #block }))
    });
    let (on, off) = (on?, off?);
    Some(match which == Macro::Program || wlt_core::has_result(&source.tokens) {
        true => quote!(match () { #[cfg #condition] () => #on, #[cfg(not #condition)] () => #off, }),
        false => quote!(#[cfg #condition] #on #[cfg(not #condition)] #off),
    })
}

/// `None` if the nesting is too deep, which the parser then reports.
fn rewrite(stream: TokenStream, condition: &str, answer: bool, depth: usize) -> Option<TokenStream> {
    let mut after_cfg = false;
    let each = |tree: TokenTree| {
        let follows_cfg = std::mem::replace(&mut after_cfg, matches!(&tree, TokenTree::Ident(name) if name == "cfg"));
        let TokenTree::Group(group) = &tree else { return Some(tree) };
        let is_condition = follows_cfg && group.delimiter() == Delimiter::Parenthesis && group.to_string() == condition;
        let inside =
            if is_condition { quote!(#answer) } else { rewrite(group.stream(), condition, answer, depth + 1)? };
        let mut rewritten = Group::new(group.delimiter(), inside);
        rewritten.set_span(group.span());
        Some(rewritten.into())
    };
    (depth < 4 * limits::NESTING).then(|| stream.into_iter().map(each).collect())?
}
