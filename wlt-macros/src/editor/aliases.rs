//! In the stubs, an extern type has an alias of a generated name, which an editor would show and offer.

use super::rewrite::{disowned, replace_names};
use crate::trees::{Trees, is_char};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;

/// The stubs without those aliases, each replaced by its type wherever it is used.
pub fn written_out(stubs: TokenStream) -> TokenStream {
    let (aliases, stubs) = take_private_aliases(stubs);
    inline(stubs, &aliases)
}

/// `type name<params> = ty;`
struct Alias {
    params: Vec<String>,
    ty: TokenStream,
}

fn take_private_aliases(stubs: TokenStream) -> (HashMap<String, Alias>, TokenStream) {
    let mut aliases = HashMap::new();
    let mut kept = Vec::new();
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
                    None => disowned(quote!(#name)),
                }
            }));
        } else {
            inlined.extend([tree]);
        }
    }
    inlined
}

/// Takes `<a, b>`, if it comes next.
fn arguments(trees: &mut Trees) -> Vec<TokenStream> {
    if trees.next_if(|tree| is_char(tree, '<')).is_none() {
        return Vec::new();
    }
    let mut found = Vec::new();
    let mut current = Vec::new();
    let mut depth = 1;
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
