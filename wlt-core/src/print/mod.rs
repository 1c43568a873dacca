//! Programs and types as text.

mod ty;
