//! Removes what follows a join that nothing jumps to. Later passes count on every statement having
//! a path to it.

use crate::form::{Block, End, Label, Module, Stmt};
use std::collections::HashSet;

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        tidy(&mut function.body, &mut HashSet::new());
    }
}

fn tidy(block: &mut Block, reached: &mut HashSet<Label>) {
    for mut stmt in std::mem::take(&mut block.stmts) {
        if let Some(inner) = stmt.block_mut() {
            tidy(inner, reached);
        }
        match stmt {
            Stmt::Join { label, body, .. } if !reached.contains(&label) => {
                block.stmts.extend(body.stmts);
                block.end = body.end;
                return;
            }
            _ => block.stmts.push(stmt),
        }
    }
    if let End::Jump(label, _) = block.end {
        reached.insert(label);
    }
    block.end.blocks_mut().into_iter().for_each(|inner| tidy(inner, reached));
}
