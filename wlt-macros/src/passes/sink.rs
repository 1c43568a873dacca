//! Opens each box as late as it can, and not at all if its value only goes back in.
//!
//! Until then the value is read where it is. That is what lets a subtree go from one node to
//! another as a pointer.

use crate::form::{Block, End, Function, Label, Let, Module, Op, Operand, Prim, Stmt, Var, Vars};
use std::collections::{BTreeSet, HashMap};

pub fn run(module: &mut Module) {
    module.functions.iter_mut().for_each(sink);
}

pub fn sink(function: &mut Function) {
    Sink { vars: &mut function.vars, renamed: HashMap::new() }.block(&mut function.body, Vec::new());
}

/// An `Open` that has been held back.
#[derive(Clone)]
struct Pending {
    open: Let,
}

/// Some of the pending boxes, each by the variable for its value.
type Boxes = BTreeSet<Var>;

impl Pending {
    fn value(&self) -> Var {
        self.open.results[0]
    }

    fn is_in(&self, operand: &Operand) -> bool {
        operand.var().is_some_and(|var| self.open.results.contains(&var))
    }
}

struct Sink<'a> {
    vars: &'a mut Vars,
    /// Each path that opens a box has variables of its own for it. These are the latest.
    renamed: HashMap<Var, Var>,
}

impl Sink<'_> {
    /// A loan that outlasts the statement would keep the box from being opened later.
    fn needs(&self, each: &Let, pending: &Pending) -> bool {
        let keeps_loans = matches!(each.op, Op::Closure(_)) || each.results.iter().any(|it| self.vars[*it].is_loan());
        each.operands.iter().any(|operand| pending.is_in(operand) && (keeps_loans || operand.taken().is_some()))
    }

    fn block(&mut self, block: &mut Block, mut pending: Vec<Pending>) {
        let mut rest = std::mem::take(&mut block.stmts).into_iter();
        while let Some(mut stmt) = rest.next() {
            match &mut stmt {
                Stmt::Let(each) if each.is(Prim::Open) => {
                    pending.push(Pending { open: each.clone() });
                    continue;
                }
                Stmt::Let(each) => self.statement(each, &mut pending, &mut block.stmts),
                Stmt::Join { label, body, .. } => {
                    let opened = self.opened_at_jumps(body, &pending, Boxes::new()).remove(label).unwrap_or_default();
                    let is_used_later = |it: &Pending| is_mentioned(it, rest.as_slice(), &block.end);
                    self.open(&mut pending, &mut block.stmts, |_, it| {
                        opened.contains(&it.value()) && is_used_later(it)
                    });
                    self.block(body, pending.clone());
                    pending.retain(|it| !opened.contains(&it.value()));
                }
            }
            block.stmts.push(stmt);
        }
        self.open(&mut pending, &mut block.stmts, |_, it| needed_by_end(it, &block.end));
        self.redirect(block.end.operands_mut(), &pending);
        block.end.blocks_mut().into_iter().for_each(|inner| self.block(inner, pending.clone()));
    }

    fn statement(&mut self, each: &mut Let, pending: &mut Vec<Pending>, before: &mut Vec<Stmt>) {
        let is_put_back = |it: &Pending| each.is(Prim::Refill) && each.operands.iter().all(|operand| it.is_in(operand));
        if let Some(position) = pending.iter().position(is_put_back) {
            (each.op, each.operands) = (Op::Alias, pending.remove(position).open.operands);
        }
        self.open(pending, before, |this, it| this.needs(each, it));
        self.redirect(&mut each.operands, pending);
        if let Op::Closure(closure) = &mut each.op {
            self.block(&mut closure.body, Vec::new());
        }
    }

    fn open(&mut self, pending: &mut Vec<Pending>, stmts: &mut Vec<Stmt>, is_needed: impl Fn(&Self, &Pending) -> bool) {
        let needed: Vec<_> = pending.extract_if(.., |it| is_needed(self, it)).collect();
        for Pending { mut open } in needed {
            for result in &mut open.results {
                let own = self.vars.copy(*result);
                self.renamed.insert(std::mem::replace(result, own), own);
            }
            stmts.push(Stmt::Let(open));
        }
    }

    /// A value whose box is not yet open is read in the box.
    fn redirect(&self, operands: &mut [Operand], pending: &[Pending]) {
        for var in operands.iter_mut().filter_map(Operand::var_mut) {
            let boxed = pending.iter().find(|it| it.value() == *var).and_then(|it| it.open.operands[0].var());
            *var = boxed.or(self.renamed.get(var).copied()).unwrap_or(*var);
        }
    }

    /// For each label that the block jumps out to, the boxes that some path has opened by then.
    fn opened_at_jumps(&self, block: &Block, pending: &[Pending], mut opened: Boxes) -> HashMap<Label, Boxes> {
        let mut jumps = HashMap::<Label, Boxes>::new();
        if pending.is_empty() {
            return jumps;
        }
        let mut add = |inner: HashMap<Label, Boxes>, also: &Boxes| {
            inner.into_iter().for_each(|(label, boxes)| jumps.entry(label).or_default().extend(boxes.union(also)));
        };
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => opened.extend(pending.iter().filter(|it| self.needs(each, it)).map(Pending::value)),
                Stmt::Join { label, body, .. } => {
                    // What is open at this label may be opened before the join, and so on all its paths.
                    let mut inner = self.opened_at_jumps(body, pending, opened.clone());
                    opened.extend(inner.remove(label).unwrap_or_default());
                    add(inner, &opened);
                }
            }
        }
        opened.extend(pending.iter().filter(|it| needed_by_end(it, &block.end)).map(Pending::value));
        if let End::Jump(label, _) = block.end {
            add(HashMap::from([(label, Boxes::new())]), &opened);
        }
        for inner in block.end.blocks() {
            add(self.opened_at_jumps(inner, pending, opened.clone()), &opened);
        }
        jumps
    }
}

fn needed_by_end(pending: &Pending, end: &End) -> bool {
    match end {
        End::Case(..) => false,
        _ => is_mentioned(pending, &[], end),
    }
}

fn is_mentioned(pending: &Pending, stmts: &[Stmt], end: &End) -> bool {
    let mut found = end.operands().iter().any(|operand| pending.is_in(operand));
    let mut look = |operand: &Operand| found |= pending.is_in(operand);
    stmts.iter().for_each(|stmt| stmt.each_operand(&mut look));
    end.blocks().into_iter().for_each(|inner| inner.each_operand(&mut look));
    found
}
