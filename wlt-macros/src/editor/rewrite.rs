//! Changes to the user's tokens that keep an editor from taking them for what they are not.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

/// A copy that is not the user's: no editor finds, renames or explains the names in it.
pub fn disowned(tokens: TokenStream) -> TokenStream {
    replace_names(tokens, &mut |mut name| {
        // `$crate` means something only with its own span.
        if name != "$crate" {
            name.set_span(proc_macro2::Span::call_site());
        }
        TokenTree::from(name).into()
    })
}

pub fn replace_names(tokens: TokenStream, replace: &mut impl FnMut(Ident) -> TokenStream) -> TokenStream {
    let mut replaced = TokenStream::new();
    for tree in tokens {
        match tree {
            TokenTree::Ident(name) => replaced.extend(replace(name)),
            TokenTree::Group(group) => {
                let inside = replace_names(group.stream(), replace);
                replaced.extend([TokenTree::from(Group::new(group.delimiter(), inside))]);
            }
            other => replaced.extend([other]),
        }
    }
    replaced
}

/// Rust without the `mut` or `ref` before a variable, which a rename would replace along with the name.
pub fn without_binding_modes(rust: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for tree in rust {
        let is_of_reference = match kept.as_slice() {
            [.., TokenTree::Punct(sign)] => matches!(sign.as_char(), '&' | '*'),
            [.., TokenTree::Punct(tick), TokenTree::Ident(_)] => matches!(tick.as_char(), '\'' | '&'),
            _ => false,
        };
        match tree {
            TokenTree::Ident(word) if (word == "mut" || word == "ref") && !is_of_reference => {}
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_binding_modes(group.stream())).into())
            }
            tree => kept.push(tree),
        }
    }
    kept.into_iter().collect()
}
