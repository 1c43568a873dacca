//! Checked terms to the IR. The terms are first rewritten (`statement`, `uncurry`, `specialise`), then analysed
//! (`plan`), then lowered one body at a time (`body`). What each body allocates is noted on the way,
//! and `in_place` holds it against the user's promises.

mod body;
mod in_place;
mod inline;
mod instance;
mod plan;
mod specialise;
mod statement;
mod uncurry;

use crate::ir::Lowered;
use crate::layout::Layout;
use plan::Plan;
use wlt_core::Rejected;
use wlt_core::program::Program;

pub fn lower(mut program: Program) -> Result<Lowered, Rejected> {
    // The stubs of a rejected block need the signatures as they were written.
    let written = program.clone();
    let mut errors = Vec::new();
    let mut layout = Layout::new(&program);
    statement::end_in_last_statement(&mut program);
    let currying = uncurry::uncurry(&mut program);
    specialise::specialise(&mut program, &mut errors);
    while errors.is_empty() {
        let plan = Plan::new(&program, &layout);
        let mut lowered = body::lower_all(&program, &layout, &plan);
        let to_box = in_place::types_to_make_dense(&program, &lowered.effects);
        if !to_box.is_empty() {
            to_box.into_iter().for_each(|id| layout.make_dense(id));
            continue;
        }
        errors = lowered.errors;
        in_place::check(&program, &lowered.effects, &mut errors);
        if errors.is_empty() {
            inline::choose(&program, &mut lowered.workers, &lowered.effects);
            return Ok(Lowered {
                program,
                layout,
                currying,
                workers: lowered.workers,
                cycles: lowered.cycles,
                main: lowered.main,
            });
        }
    }
    Err(Rejected::new(errors, written))
}
