//! The fully marked text is the same program.

use crate::front::accept;
use crate::generate::Discipline;
use crate::{cases, outcome};
use std::collections::HashMap;
use std::mem::discriminant;
use wlt_core::Options;
use wlt_core::program::Program;
use wlt_core::term::{Term, TermKind};

/// Every node with its type, and with variables numbered as they first appear.
fn structure(program: &Program) -> Vec<String> {
    let (mut nodes, mut numbers) = (Vec::new(), HashMap::new());
    let mut visit = |term: &Term| {
        let detail = match &term.kind {
            TermKind::Var(mention) => {
                let next = numbers.len();
                format!("{} {}", mention.read, numbers.entry(mention.var).or_insert(next))
            }
            TermKind::Literal(literal) => format!("{literal:?}"),
            TermKind::Function(id, types) => format!("{id:?} {types:?}"),
            TermKind::Operator { operator, .. } => format!("{operator:?}"),
            TermKind::Construct { variant, .. } => variant.to_string(),
            other => format!("{:?}", discriminant(other)),
        };
        nodes.push(format!("{detail} with {} parts: {}", term.children().len(), program.show(&term.ty, &[])));
    };
    program.functions.iter().map(|function| &function.body).chain(&program.main).for_each(|body| body.walk(&mut visit));
    nodes
}

#[test]
fn the_marked_text_checks_again_to_the_same_program() {
    for case in cases(5, 100, Discipline::Strict) {
        let program = case.load();
        let marked = program.to_string();
        let again = wlt_runtime::inspect::try_load(&marked, &Options::default());
        let again = again.unwrap_or_else(|why| panic!("refused {why}\n{marked}\n{case}"));
        assert_eq!(again.to_string(), marked, "{case}");
        assert_eq!(outcome(&again), outcome(&program), "{case}");

        // An arm with alternatives is written out once for each, and its copies may share variables.
        let (before, after) = (structure(&accept(&case.source.text())), structure(&accept(&marked)));
        assert_eq!(before.len(), after.len(), "{case}");
        if let Some((before, after)) = before.iter().zip(&after).find(|(before, after)| before != after) {
            panic!("`{before}` became `{after}`\n{marked}\n{case}");
        }
    }
}
