//! Bounds that turn what would crash or stall the compiler into an error.

use crate::diagnostic::{Code, Diagnostic};
use crate::token::Span;

/// Levels of nested expressions or patterns. Each operator of a chain, each `else if` and each
/// `let ... else` is one.
pub const NESTING: usize = 256;
/// Levels of a type. rustc's default `recursion_limit` gives way just past this.
pub const TYPE_NESTING: usize = 128;
/// Nodes of a type, written out.
pub const TYPE_SIZE: usize = 4096;
/// Copies of one `match` arm that or-patterns may ask for.
pub const ALTERNATIVES: usize = 256;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::TooLarge,
        span,
        format!(
            "this is nested more than {NESTING} levels deep; each operator of a chain, each `else if` and each `let ... else` is a level"
        ),
        "name some of the parts with `let`, or move them into a function",
    )
}

pub(crate) fn type_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::TooLarge,
        span,
        format!(
            "this type is too large: it is more than {TYPE_NESTING} levels deep, or has more than {TYPE_SIZE} parts"
        ),
        "keep the values in a list, or declare a `struct` for a part of the type",
    )
}
