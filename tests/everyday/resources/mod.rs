//! Random programs over resources, their mutants, and an oracle that follows every path.
//!
//! No program has code that cannot be reached, so the typing rules, which join paths, must accept just what
//! the oracle does.

mod generate;
mod oracle;
mod text;

pub use generate::{generate, mutant};
pub use oracle::consumes_each_once;
pub use text::{AS_CLOSURES, AS_EXTERNS, LEDGER, text};

/// The number in a variable's name, or in a label.
pub type Id = usize;

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// A resource that a pattern hands to the block.
    pub receives: Option<Id>,
    pub statements: Vec<Statement>,
    pub exit: Option<Exit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Return,
    /// A `?` that fails.
    Fail,
    Break(Id),
    Continue(Id),
    Panic,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Open(Id),
    /// An assignment of a new resource.
    Reopen(Id),
    Close(Id),
    /// Needs the resource, and leaves it alive.
    Use(Id, Use),
    Move {
        from: Id,
        to: Id,
    },
    /// `?`, with a temporary resource that is made before it or after it.
    Question(Option<Temporary>),
    If(Block, Block),
    /// `if let` on an optional resource, which the first block receives.
    IfLet(Block, Block),
    /// A guarded arm and a plain one that each receive a resource, and an arm without.
    Match([Block; 3]),
    /// `let ... else`, which binds the variable or runs the block to its exit.
    LetElse(Id, Block),
    Try(Block),
    Loop(Id, Rounds, Block),
}

#[derive(Clone, Copy, Debug)]
pub enum Use {
    Peek,
    Bump,
    Method,
    Replace,
    /// Consumed and assigned in one statement.
    Renew,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Temporary {
    Before,
    After,
}

#[derive(Clone, Debug)]
pub enum Rounds {
    Range,
    While,
    /// `loop`, which runs this block to its `break` after a few rounds.
    Until(Block),
    /// `for` over an array of resources, which the body receives one by one.
    Resources,
}
