//! The names of the rules, which `rules` applies.

use std::fmt;

/// A rule of the machine. It displays as its name, which for the first seven is that of the paper's
/// Figures 8 and 9.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A value moves to the store, under a new name.
    Eva,
    /// An operator frees its `li` operands and stores its result. `drop` and `format!` are among them.
    Eop,
    /// An `if` takes a branch.
    Eif,
    /// A `let` takes a value apart.
    Esp,
    /// A function is applied.
    Efu,
    /// A `let` or a statement names a value.
    Ele,
    /// A `match` takes an arm, or starts on its guard.
    Eca,
    /// A variable that changes, or a place, is looked up.
    Epl,
    /// An assignment stores its value.
    Eas,
    /// A loop starts a round, or a `for` ends.
    Elo,
    /// A `break`, `continue`, `return` or `?` jumps.
    Eju,
    /// A call or a labelled block gives its value, and `mut` parameters go back to their places.
    Ere,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
