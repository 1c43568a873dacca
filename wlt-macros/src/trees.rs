//! Small questions about the compiler's token trees.

use proc_macro2::{Delimiter, Group, TokenTree};

pub type Trees = std::iter::Peekable<proc_macro2::token_stream::IntoIter>;

/// Takes the next tree, if it is a group in these brackets.
pub fn next_group(trees: &mut Trees, delimiter: Delimiter) -> Option<Group> {
    match trees.next_if(|tree| matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)) {
        Some(TokenTree::Group(group)) => Some(group),
        _ => None,
    }
}

pub fn is_char(tree: &TokenTree, char: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == char)
}
