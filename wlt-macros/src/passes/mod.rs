//! The passes, each from the normal form to the normal form, in their order.

mod appends;
mod borrow;
mod boxes;
mod chains;
mod closures;
mod context;
mod descents;
mod destinations;
mod difference;
mod editor;
mod edits;
mod fills;
mod folds;
mod futures;
mod guards;
mod helpers;
mod in_place;
mod instances;
mod leaves;
mod lend;
mod list_match;
mod loops;
mod maps;
mod ownership;
mod parts;
mod places;
mod reuse;
mod ring;
mod shares;
mod sink;
mod sums;
mod tails;
#[cfg(test)]
pub mod tests;
mod threads;
mod tidy;
mod tuples;
mod unused;
mod updates;
mod views;
mod walks;
mod wholes;

use crate::form::{Module, print, verify};
use crate::layout::Layout;
use crate::normalise::normalise;
use crate::prepare::Prepared;

pub struct Pass {
    pub name: &'static str,
    pub run: fn(&mut Module),
}

macro_rules! passes {
    ($($name:ident,)*) => { &[$(Pass { name: stringify!($name), run: $name::run },)*] };
}

pub const PASSES: &[Pass] = passes![
    tails,
    tidy,
    views,
    wholes,
    borrow,
    reuse,
    leaves,
    closures,
    lend,
    tuples,
    sums,
    folds,
    edits,
    destinations,
    maps,
    ring,
    sink,
    descents,
    loops,
    futures,
    in_place,
    boxes,
    appends,
    walks,
    updates,
    places,
    threads,
    unused,
    ownership,
    shares,
    chains,
    guards,
];

/// What to do between passes, for those who work on them.
#[derive(Clone, Copy)]
pub struct Checks {
    pub verifies: bool,
    pub prints: bool,
}

impl Checks {
    pub fn from_environment() -> Checks {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| value == "1");
        Checks { verifies: is_set("WLT_VERIFY"), prints: is_set("WLT_PRINT") }
    }
}

/// Starts again if a pass has to change the layout of a type, which it does once at most for each.
pub fn compile<'a>(prepared: &'a Prepared, passes: &[Pass], checks: Checks) -> Module<'a> {
    let mut layout = Layout::new(&prepared.program);
    prepared.dense.iter().for_each(|id| layout.make_dense(*id));
    let mut warnings = Vec::new();
    loop {
        let mut module = normalise(prepared, layout.clone());
        run(&mut module, passes, checks);
        warnings.append(&mut module.warnings);
        if module.layout.has_same_slots(&layout) {
            // A function may have been copied, and the passes may have run before.
            let mut seen = std::collections::HashSet::new();
            warnings.retain(|warning| seen.insert(warning.clone()));
            return Module { warnings, ..module };
        }
        layout = module.layout;
    }
}

fn run(module: &mut Module, passes: &[Pass], checks: Checks) {
    let mut drops_are_explicit = false;
    let start = Pass { name: "normalise", run: |_| {} };
    for pass in [&start].into_iter().chain(passes) {
        (pass.run)(module);
        drops_are_explicit |= pass.name == "ownership";
        if checks.prints {
            eprintln!("after {}:\n{}", pass.name, print::module(module));
        }
        if checks.verifies
            && let Err(fault) = verify::verify(module, drops_are_explicit)
        {
            panic!("after the pass `{}`: {fault}", pass.name);
        }
    }
}
