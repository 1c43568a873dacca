//! What an exporting block must let its importers' code name.
//!
//! A function *travels* if importers compile their own copy of it. That is what lets them specialise
//! it, and reuse boxes and inline closures across the call. But a copy has to name all that the function
//! does. So one that touches something private *stays at home* and is called there, unless it is generic
//! or deals in functions, where the call would then cost more than it does inside the block.

pub use super::mentions::Mentions;

use std::collections::BTreeSet;
use wlt_core::program::{DataId, ExternOpId, ExternTypeId, Function, FunctionId, Program};
use wlt_core::types::Type;

/// Home and importer both ask, and get one answer.
pub fn staying_home(program: &Program) -> BTreeSet<FunctionId> {
    if program.linkage.export.is_none() && program.linkage.parts.is_empty() {
        return BTreeSet::new();
    }
    let groups = program.function_groups();
    let mut ids: Vec<_> = (0..program.functions.len()).map(FunctionId).collect();
    ids.sort_by_key(|id| groups[id.0]);
    let mut staying = BTreeSet::new();
    // The passes make one loop of functions that call each other, so those go or stay together.
    for group in ids.chunk_by(|a, b| groups[a.0] == groups[b.0]) {
        let mut functions = group.iter().map(|id| &program[*id]);
        if functions.clone().all(|it| is_plain(program, it)) && functions.any(|it| touches_private(program, it)) {
            staying.extend(group);
        }
    }
    staying
}

/// Whether its worker has the same signature, whoever calls it.
fn is_plain(program: &Program, function: &Function) -> bool {
    function.generics.is_empty() && !signature(function).any(|ty| program.holds_function(ty))
}

fn signature(function: &Function) -> impl Iterator<Item = &Type> {
    function.params.iter().map(|param| &param.pattern.ty).chain([&function.output])
}

fn touches_private(program: &Program, function: &Function) -> bool {
    let mut found = Mentions::default();
    found.function(program, function);
    !found.opened.is_empty()
        || found.data.iter().any(|id| !id.is_builtin() && !program[*id].header.is_public())
        || found.extern_types.iter().any(|id| !program[*id].header.is_public())
        || found.extern_ops.iter().any(|id| !program[*id].header.is_public())
}

/// The block's public items, and what its public aliases and constants mention.
fn public_items(program: &Program) -> Mentions {
    let first = program.linkage.first;
    let mut found = Mentions::default();
    let functions = (first.functions..program.functions.len()).map(FunctionId);
    found.functions.extend(functions.filter(|id| program[*id].header.is_public()));
    let data = (first.data..program.data.len()).map(DataId);
    found.data.extend(data.filter(|id| program[*id].header.is_public()));
    let types = (first.extern_types..program.extern_types.len()).map(ExternTypeId);
    found.extern_types.extend(types.filter(|id| program[*id].header.is_public()));
    let ops = (first.extern_ops..program.extern_ops.len()).map(ExternOpId);
    found.extern_ops.extend(ops.filter(|id| program[*id].header.is_public()));
    for alias in program.aliases[first.aliases..].iter().filter(|alias| alias.header.is_public()) {
        found.ty(&alias.ty);
    }
    for constant in program.consts[first.consts..].iter().filter(|constant| constant.header.is_public()) {
        found.term(program, &constant.value);
    }
    found
}

/// The block's own items that an importer's code can come to name.
pub fn exposure(program: &Program, staying: &BTreeSet<FunctionId>) -> Mentions {
    let first = program.linkage.first;
    let own = first.functions..program.functions.len();
    let mut found = public_items(program);
    let mut followed = BTreeSet::new();
    let mut pending = Vec::from_iter(std::mem::take(&mut found.functions));
    while let Some(id) = pending.pop() {
        if !own.contains(&id.0) || !followed.insert(id) {
            continue;
        }
        signature(&program[id]).for_each(|ty| found.ty(ty));
        if !staying.contains(&id) {
            found.function(program, &program[id]);
            pending.extend(std::mem::take(&mut found.functions));
        }
    }
    found.staying = followed.intersection(staying).copied().collect();
    found.functions = followed;
    for id in found.extern_ops.clone() {
        program[id].types().for_each(|ty| found.ty(ty));
    }
    found.add_fields(program);

    found.data.retain(|id| id.0 >= first.data);
    found.opened.retain(|id| id.0 >= first.data);
    found.extern_types.retain(|id| id.0 >= first.extern_types);
    found.extern_ops.retain(|id| id.0 >= first.extern_ops);
    found
}
