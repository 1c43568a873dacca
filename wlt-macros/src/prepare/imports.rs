//! A library may be large, and a block use little of it. The rest should cost the passes nothing.

use wlt_core::format::Sink;
use wlt_core::program::Program;
use wlt_core::term::{Term, TermKind};

/// Gives each imported function that the block does not reach a body that only panics.
pub fn empty_unreached(program: &mut Program) {
    let mut is_reached = vec![false; program.linkage.first.functions];
    let mut pending: Vec<&Term> = program.bodies().skip(is_reached.len()).collect();
    while let Some(body) = pending.pop() {
        body.walk(&mut |term| {
            if let TermKind::Function(id, _) = term.kind
                && is_reached.get(id.0) == Some(&false)
            {
                is_reached[id.0] = true;
                pending.push(&program[id].body);
            }
        });
    }
    for (function, _) in program.functions.iter_mut().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
        function.body.kind = TermKind::Format { sink: Sink::Panic, pieces: Vec::new(), args: Vec::new() };
    }
}
