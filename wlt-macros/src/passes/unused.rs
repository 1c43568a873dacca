//! Leaves out the functions that Rust cannot reach. A block with a result has no way in but that.

use crate::form::calls::Calls;
use crate::form::{Module, Role};

pub fn run(module: &mut Module) {
    let way_in = if module.program.main.is_some() { Role::Main } else { Role::Entry };
    let reached = Calls::of(module).reached_from(module.ids().filter(|id| module[*id].role == way_in));
    for (function, _) in module.functions.iter_mut().zip(reached).filter(|(_, root)| root.is_none()) {
        function.role = Role::Unused;
        function.body.take();
    }
}
