//! Which workers the optimiser is asked to inline.
//!
//! A node that crosses a call by value is copied through the stack in wide pieces, and a processor
//! stalls when it loads those from fields that it has just stored. So a function that recurses only
//! through boxes is inlined into each such call, and so are the helpers that it hands its node to.
//!
//! In a small recursive function the stack check is a fifth of the time, so it is made only at every
//! second level.

use super::in_place::Effects;
use crate::ir::{Inline, Recursion, Worker};
use wlt_core::program::Program;

/// Each call through a box is one more copy of the function.
const MOST_COPIES: usize = 4;
/// The locals of a function that is small enough to write twice.
const FEW_LOCALS: usize = 32;

pub fn choose(program: &Program, workers: &mut [Worker], effects: &[Effects]) {
    let is_copied = |recursion: Recursion| recursion.direct == 0 && (1..=MOST_COPIES).contains(&recursion.within_boxes);
    for (id, worker) in workers.iter_mut().enumerate() {
        let is_small = worker.code.locals.len() <= FEW_LOCALS && effects[id].calls.iter().any(|call| call.1.0 == id);
        worker.inline = match worker.code.recursion {
            recursion if is_copied(recursion) => Inline::Always,
            Recursion { direct: 1..=2, within_boxes: 0 } if is_small => Inline::Twin,
            recursion if recursion.is_possible() => Inline::Nothing,
            // Without it, rustc inlines a generic function only within one codegen unit.
            _ => Inline::Hint,
        };
    }
    for (id, function) in program.functions.iter().enumerate() {
        let calls = effects[id].calls.iter().filter(|_| is_copied(workers[id].code.recursion));
        let helpers: Vec<_> =
            calls.map(|call| call.1).filter(|callee| program[*callee].output.pre == function.output.pre).collect();
        for helper in helpers.iter().filter(|_| helpers.len() <= 2 * MOST_COPIES) {
            if workers[helper.0].inline == Inline::Hint {
                workers[helper.0].inline = Inline::Always;
            }
        }
    }
}
