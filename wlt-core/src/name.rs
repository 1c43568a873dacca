//! How a declaration starts: its attributes, its visibility and its name.

use crate::token::Span;

/// An identifier as written, with its `r#`.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Without the `r#`.
    pub fn plain(&self) -> &str {
        self.text.strip_prefix("r#").unwrap_or(&self.text)
    }
}

/// What precedes an item, a variant or a field.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Each from its `#` to its `]`. `cfg` and `in_place` are not among them.
    pub attributes: Vec<Span>,
    pub visibility: Option<Span>,
}

impl Header {
    /// Whether it is plain `pub`. No block can tell which module or crate imports it.
    pub fn is_public(&self) -> bool {
        self.visibility.is_some_and(|span| span.first == span.last)
    }
}
