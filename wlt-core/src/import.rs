//! Blocks that a block imports, and where each is in the program.
//!
//! A library comes as its tokens. Each is checked again, after those that it imports and into the same
//! program, so an imported item is an item like any other, and has one id however it was reached.
//! A library sees there only what it saw at home, so it means what it meant there.

use crate::name::{Header, Name};
use crate::token::{Span, Token};
use std::ops::Range;

/// All that a block imports, directly or not.
#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// Each comes after those that it imports.
    pub libraries: Vec<Library>,
    /// For each of the block's [`crate::modules`], the library that it holds.
    pub uses: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Library {
    pub tokens: Vec<Token>,
    /// As [`Imports::uses`].
    pub uses: Vec<usize>,
}

/// The path of a Rust module, as a `use` spells it.
#[derive(Clone, Debug, Default)]
pub struct Module {
    /// It starts with `::`.
    pub is_global: bool,
    pub segments: Vec<Name>,
}

/// One leaf of a `use` tree.
#[derive(Clone, Debug)]
pub struct Use {
    pub header: Header,
    /// Without segments, `of_enum` is in the block's own scope.
    pub module: Module,
    /// The enum whose variants it names.
    pub of_enum: Option<Name>,
    pub leaf: Leaf,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Glob(Span),
    /// `local` is `name` itself unless there is an `as`.
    Named {
        name: Name,
        local: Name,
    },
}

/// An item that a `pub use` passes on, and that Rust has a name for.
#[derive(Clone, Debug)]
pub struct Reexport {
    pub header: Header,
    pub module: Module,
    pub name: Name,
    pub local: Name,
    /// It comes with a `name_in`.
    pub is_function: bool,
}

/// How many items of each kind come before some point of a program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub functions: usize,
    /// With `Option` and `Result`.
    pub data: usize,
    pub aliases: usize,
    pub consts: usize,
    pub extern_types: usize,
    pub extern_ops: usize,
}

/// Where a library is in a program.
#[derive(Clone, Debug)]
pub struct Part {
    pub tokens: Range<usize>,
    pub first: Counts,
    pub unrestricted: bool,
}

/// What a program knows of the blocks that it is made of.
#[derive(Clone, Debug, Default)]
pub struct Linkage {
    /// The `#![export]` of the block itself.
    pub export: Option<Span>,
    /// In the order of [`Imports::libraries`]. Their tokens follow the block's own, and their items precede its own.
    pub parts: Vec<Part>,
    /// Where the block's own items start.
    pub first: Counts,
    /// The block's own, and those that its printed form needs besides.
    pub uses: Vec<Use>,
    pub reexports: Vec<Reexport>,
    /// Set once the block is accepted. The libraries' code is then as much the program's as its own.
    pub is_unsealed: bool,
}

impl Module {
    /// Of its last segment.
    pub fn span(&self) -> Span {
        self.segments.last().map(|last| last.span).unwrap_or_default()
    }

    pub fn text(&self) -> String {
        let segments: Vec<_> = self.segments.iter().map(|segment| segment.text.as_str()).collect();
        format!("{}{}", if self.is_global { "::" } else { "" }, segments.join("::"))
    }
}

impl Use {
    /// All that comes before the leaf.
    pub(crate) fn parent_path(&self) -> String {
        let mut path = self.module.clone();
        path.segments.extend(self.of_enum.clone());
        path.text()
    }

    pub fn span(&self) -> Span {
        match &self.leaf {
            Leaf::Glob(star) => *star,
            Leaf::Named { name, .. } => name.span,
        }
    }
}

/// The distinct modules that `uses` name, in order.
pub(crate) fn modules(uses: &[Use]) -> Vec<Module> {
    let mut found: Vec<Module> = Vec::new();
    for module in uses.iter().map(|each| &each.module).filter(|module| !module.segments.is_empty()) {
        if found.iter().all(|known| known.text() != module.text()) {
            found.push(module.clone());
        }
    }
    found
}
