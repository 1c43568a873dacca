//! Where the compiled programs have recursive calls under constructors, measured on the checked terms.

use crate::front::accept;
use crate::native::draw;
use crate::seeds;
use std::collections::{BTreeMap, BTreeSet};
use wlt_core::program::{DataId, Program};
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Pretype;

/// Each must be in at least 1 program in 300.
const CONTEXTS: &[&str] =
    &["if", "match", "let", "Some", "Ok", "tuple", "list head", "list tail", "Tree", "Link", "before a variable"];

/// Notes what lies between each call of a pass and the outermost constructor around it, that one included.
fn survey(program: &Program, term: &Term, around: &[&str], found: &mut BTreeSet<String>) {
    let children = term.children();
    for (index, child) in children.iter().enumerate() {
        let mut around = around.to_vec();
        let is_last = index + 1 == children.len();
        match (&term.kind, &*term.ty.pre) {
            (TermKind::Construct { .. }, Pretype::Data(DataId::OPTION, _)) => around.push("Some"),
            (TermKind::Construct { .. }, Pretype::Data(id, _)) if id.is_builtin() => around.push("Ok"),
            (TermKind::Construct { .. }, Pretype::Data(id, _)) => around.push(&program[*id].name.text),
            (TermKind::Tuple(_), _) if !around.is_empty() => around.push("tuple"),
            (TermKind::List { .. }, _) => around.push(if is_last { "list tail" } else { "list head" }),
            (TermKind::If { .. }, _) if !around.is_empty() => around.push("if"),
            (TermKind::Match { .. }, _) if !around.is_empty() => around.push("match"),
            (TermKind::Block { .. }, _) if !around.is_empty() && !is_last => around.push("let"),
            (TermKind::Call { .. }, _) => around.clear(),
            _ => {}
        }
        if calls_a_pass(program, child) {
            found.extend(around.iter().map(|context| context.to_string()));
            let next = children.get(index + 1).filter(|_| matches!(term.kind, TermKind::Construct { .. }));
            if next.is_some_and(|next| next.as_use().is_some()) {
                found.insert("before a variable".to_owned());
            }
        }
        survey(program, child, &around, found);
    }
}

fn calls_a_pass(program: &Program, term: &Term) -> bool {
    let TermKind::Call { callee, .. } = &term.kind else { return false };
    matches!(callee.kind, TermKind::Function(id, _) if program[id].name.text.starts_with("pass"))
}

#[test]
fn calls_stand_under_constructors_in_every_context() {
    let (mut counts, mut programs) = (BTreeMap::<String, usize>::new(), 0);
    for seed in seeds(13, 600) {
        programs += 1;
        let text = draw(seed).0.source.text();
        if !text.contains("fn pass(") {
            continue;
        }
        let (program, mut found) = (accept(&text), BTreeSet::new());
        for function in &program.functions {
            survey(&program, &function.body, &[], &mut found);
        }
        found.into_iter().for_each(|context| *counts.entry(context).or_default() += 1);
    }
    let is_rare = |context: &&str| counts.get(*context).copied().unwrap_or(0) * 300 < programs;
    let rare: Vec<&str> = CONTEXTS.iter().copied().filter(is_rare).collect();
    assert!(rare.is_empty(), "{rare:?} are rare among {programs} programs: {counts:#?}");
}
