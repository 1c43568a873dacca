//! What a `macro_rules!` passes on, such as `$value:expr`, comes in invisible brackets. The parser sees
//! them only where they keep a precedence.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// Whether a fragment is an expression, a type or a pattern with a precedence to keep.
pub fn needs_brackets(fragment: TokenStream) -> bool {
    // What is in braces does not change the kind of a fragment, and may be long.
    let hollow = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            Group::new(Delimiter::Brace, TokenStream::new()).into()
        }
        tree => tree,
    };
    let trees: Vec<TokenTree> = fragment.into_iter().map(hollow).collect();
    if trees.len() <= 1 {
        return false;
    }
    let outline = TokenStream::from_iter(trees);
    let starts_like_statement = |input: ParseStream| {
        let found = input.peek(syn::Token![#]) || input.peek(syn::Token![let]) || input.peek(syn::Token![pub]);
        input.parse::<TokenStream>().map(|_| found)
    };
    let is_complete = starts_like_statement.parse2(outline.clone()).unwrap_or(false)
        || syn::Path::parse_mod_style.parse2(outline.clone()).is_ok()
        || syn::parse2::<syn::Lifetime>(outline.clone()).is_ok()
        || syn::parse2::<syn::Item>(outline).is_ok();
    !is_complete
}
