//! Settles which functions there are, while their bodies are still terms: every mention of an item
//! becomes a full call, each written function gets an entry for Rust, and generic ones are copied
//! where one Rust function could not serve.

mod instance;
mod specialise;
mod uncurry;

use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::{Function, FunctionId, Program};

pub struct Prepared {
    /// The written functions come first, then their entries in the same order, then copies.
    pub program: Program,
    /// For each function, the written one that it stands for.
    pub sources: Vec<FunctionId>,
    pub written: usize,
}

pub fn prepare(program: Program, errors: &mut Vec<Diagnostic>) -> Prepared {
    let written = program.functions.len();
    let mut prepared = Prepared { program, sources: (0..written).map(FunctionId).collect(), written };
    uncurry::uncurry(&mut prepared);
    specialise::specialise(&mut prepared, errors);
    prepared
}

impl Prepared {
    pub fn is_entry(&self, id: FunctionId) -> bool {
        (self.written..2 * self.written).contains(&id.0)
    }

    fn add(&mut self, original: FunctionId, function: Function) -> FunctionId {
        self.sources.push(self.sources[original.0]);
        self.program.functions.push(function);
        FunctionId(self.program.functions.len() - 1)
    }
}
