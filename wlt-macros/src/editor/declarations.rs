//! The items that Rust code sees. They are the stubs that rustc gets for a rejected block, so their
//! signatures are the real ones, made fit to be shown.

use super::tokens::replace_names;
use crate::emit;
use crate::source::Source;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;
use wlt_core::Rejected;
use wlt_core::token::{self, Token};

pub fn of(source: &Source, block: &Rejected) -> TokenStream {
    let stubs = emit::stubs(source, block, &quote!(loop {}));
    let (aliases, stubs) = take_private_aliases(stubs);
    emit::mark_generated(Names::new(source).respan(inline(stubs, &aliases)), &quote!(#[unstable]))
}

/// The user's names, by their place in the file.
struct Names(HashMap<String, (String, Span)>);

/// Stable Rust can compare places only as text.
fn place(span: Span) -> String {
    format!("{:?}", span.resolved_at(Span::call_site()))
}

impl Names {
    fn new(source: &Source) -> Names {
        let mut names = HashMap::new();
        for (at, token) in source.tokens.iter().enumerate() {
            if let Token::Ident { text, .. } = token {
                let span = source.first(token::Span::at(at));
                names.insert(place(span), (text.clone(), span));
            }
        }
        Names(names)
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
        let (text, span) = self.0.get(&place(name.span()))?;
        let is_own = format!("{span:?}") == format!("{:?}", name.span());
        (name == text && (is_declared || is_own)).then_some(*span)
    }
}

/// Takes from the end of `before` what a user would not write in front of `name`.
fn shorten_path(before: &mut Vec<TokenTree>, name: &Ident) {
    const PUBLIC: &[&str] = &["Boxed", "List", "ListRef", "Meter", "Shared", "SharedArray", "SharedList", "SharedStr"];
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

/// `type name<params> = ty;`
struct Alias {
    params: Vec<String>,
    ty: TokenStream,
}

/// An extern type has an alias of a generated name, which an editor would show and offer.
fn take_private_aliases(stubs: TokenStream) -> (HashMap<String, Alias>, TokenStream) {
    let (mut aliases, mut kept) = (HashMap::new(), Vec::new());
    let mut trees = stubs.into_iter().peekable();
    while let Some(tree) = trees.next() {
        let is_type = matches!(&tree, TokenTree::Ident(keyword) if keyword == "type");
        let Some(name) = trees.next_if(|name| is_type && name.to_string().starts_with("__wl_")) else {
            kept.push(tree);
            continue;
        };
        // Its attributes go with it.
        while matches!(kept.as_slice(), [.., hash, TokenTree::Group(_)] if is_char(hash, '#')) {
            kept.truncate(kept.len() - 2);
        }
        let params = arguments(&mut trees).iter().map(TokenStream::to_string).collect();
        let ty = trees.by_ref().skip(1).take_while(|tree| !is_char(tree, ';')).collect();
        aliases.insert(name.to_string(), Alias { params, ty });
    }
    (aliases, kept.into_iter().collect())
}

fn inline(tokens: TokenStream, aliases: &HashMap<String, Alias>) -> TokenStream {
    let mut inlined = TokenStream::new();
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        if let TokenTree::Group(group) = &tree {
            inlined.extend([TokenTree::from(Group::new(group.delimiter(), inline(group.stream(), aliases)))]);
        } else if let Some(alias) = aliases.get(&tree.to_string()) {
            while trees.next_if(|tree| is_char(tree, ':')).is_some() {}
            let args = arguments(&mut trees);
            inlined.extend(replace_names(alias.ty.clone(), &mut |name| {
                // A lifetime has one name in all of the block, and so stays.
                match alias.params.iter().zip(&args).find(|(param, _)| name == param) {
                    Some((_, arg)) => inline(arg.clone(), aliases),
                    None => super::tokens::disowned(quote!(#name)),
                }
            }));
        } else {
            inlined.extend([tree]);
        }
    }
    inlined
}

/// Takes `<a, b>`, if it comes next.
fn arguments(trees: &mut std::iter::Peekable<impl Iterator<Item = TokenTree>>) -> Vec<TokenStream> {
    if trees.next_if(|tree| is_char(tree, '<')).is_none() {
        return Vec::new();
    }
    let (mut found, mut current, mut depth) = (Vec::new(), Vec::new(), 1);
    for tree in trees {
        let is_arrow = current.last().is_some_and(|last| is_char(last, '-'));
        depth += i32::from(is_char(&tree, '<')) - i32::from(is_char(&tree, '>') && !is_arrow);
        if depth == 0 || depth == 1 && is_char(&tree, ',') {
            found.push(current.drain(..).collect());
        } else {
            current.push(tree);
        }
        if depth == 0 {
            break;
        }
    }
    found
}

fn is_char(tree: &TokenTree, char: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == char)
}
