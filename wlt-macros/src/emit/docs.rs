//! Keeps what only generated code uses out of the user's documentation, which for a binary also
//! lists the private items.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

pub fn hide_generated(items: TokenStream) -> TokenStream {
    mark_generated(items, &quote!(#[doc(hidden)]))
}

/// Puts the attribute on each of the items that has a generated name.
pub fn mark_generated(items: TokenStream, attribute: &TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = Vec::new();
    for tree in items {
        let is_declared = trees.last().is_some_and(|last| is_word(last, &["fn", "struct", "enum", "type", "mod"]));
        if is_declared && tree.to_string().to_lowercase().starts_with("__wl") {
            let keyword = trees.len() - 1;
            let start = keyword - trees[..keyword].iter().rev().take_while(|tree| is_modifier(tree)).count();
            trees.splice(start..start, attribute.clone());
        }
        trees.push(tree);
    }
    trees.into_iter().collect()
}

/// No item or attribute ends in parentheses, so those are of a visibility.
fn is_modifier(tree: &TokenTree) -> bool {
    is_word(tree, &["pub", "async", "const"])
        || matches!(tree, TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None))
}

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(name) if words.iter().any(|word| name == word))
}
