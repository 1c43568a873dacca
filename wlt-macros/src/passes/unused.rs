//! Leaves out the functions that Rust cannot reach. A block with a result has no way in but that.
//! An imported function that stays at home has been here only for the other passes to look at.

use crate::form::calls::Calls;
use crate::form::{FnId, Module, Role};

pub fn run(module: &mut Module) {
    let way_in = if module.program.main.is_some() { Role::Main } else { Role::Entry };
    let prepared = module.prepared;
    for id in prepared.staying.iter().filter(|id| prepared.is_imported(**id)) {
        module[FnId(id.0)].role = Role::Elsewhere;
        module[FnId(id.0)].body.take();
    }
    let exposed = prepared.exposure.iter().flat_map(|exposure| &exposure.staying).map(|id| FnId(id.0));
    let reached = Calls::of(module).reached_from(module.ids().filter(|id| module[*id].role == way_in).chain(exposed));
    for (function, _) in module.functions.iter_mut().zip(reached).filter(|(_, root)| root.is_none()) {
        function.role = Role::Unused;
        function.body.take();
    }
}
