//! Settles which functions there are, while their bodies are still terms: every mention of an item
//! becomes a full call, each written function gets an entry for Rust, and generic ones are copied
//! where one Rust function could not serve.

mod imports;
mod instance;
mod specialise;
mod uncurry;

use crate::link::exposure::{self, Mentions};
use std::collections::{BTreeSet, HashMap};
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::{DataId, Function, FunctionId, Program};
use wlt_core::types::Type;

pub struct Prepared {
    /// The written functions come first, then their entries in the same order, then copies.
    pub program: Program,
    /// For each function, the written one that it stands for.
    pub sources: Vec<FunctionId>,
    pub written: usize,
    /// The functions, of any block, that no importer copies.
    pub staying: BTreeSet<FunctionId>,
    /// What the block lets its importers name, if it is exported.
    pub exposure: Option<Mentions>,
    /// The imported data types that have a box for every leaf.
    pub dense: Vec<DataId>,
    /// For each copy of a generic function, the types that stand for its parameters.
    pub instances: HashMap<FunctionId, Vec<Type>>,
}

pub fn prepare(mut program: Program, errors: &mut Vec<Diagnostic>) -> Prepared {
    let written = program.functions.len();
    let staying = exposure::staying_home(&program);
    let exposure = program.linkage.export.map(|_| exposure::exposure(&program, &staying));
    imports::empty_unreached(&mut program);
    let sources = (0..written).map(FunctionId).collect();
    let mut prepared =
        Prepared { program, sources, written, staying, exposure, dense: Vec::new(), instances: HashMap::new() };
    uncurry::uncurry(&mut prepared);
    specialise::specialise(&mut prepared, errors);
    prepared
}

impl Prepared {
    pub fn is_entry(&self, id: FunctionId) -> bool {
        (self.written..2 * self.written).contains(&id.0)
    }

    pub fn is_imported(&self, id: FunctionId) -> bool {
        self.sources[id.0].0 < self.program.linkage.first.functions
    }

    fn add(&mut self, original: FunctionId, function: Function) -> FunctionId {
        self.sources.push(self.sources[original.0]);
        self.program.functions.push(function);
        FunctionId(self.program.functions.len() - 1)
    }
}
