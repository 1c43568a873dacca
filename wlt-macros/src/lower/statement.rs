//! Turns `{ ...; f(x); }` into `{ ...; f(x) }` where `f` gives `()`, so that the call is a tail call.

use wlt_core::program::Program;
use wlt_core::term::{Let, PatternKind, Term, TermKind};

pub fn end_in_last_statement(program: &mut Program) {
    program.functions.iter_mut().for_each(|function| rewrite(&mut function.body));
}

fn rewrite(term: &mut Term) {
    term.children_mut().into_iter().for_each(rewrite);
    let TermKind::Block { lets, result } = &mut term.kind else { return };
    let gives_unit = matches!(&result.kind, TermKind::Tuple(parts) if parts.is_empty());
    let is_statement = |last: &mut Let| matches!(last.pattern.kind, PatternKind::Ignore(_)) && last.value.ty.is_unit();
    match lets.pop_if(|last| gives_unit && is_statement(last)) {
        Some(last) if lets.is_empty() => *term = last.value,
        Some(last) => **result = last.value,
        None => {}
    }
}
