//! Which of a function's own variables each variable may borrow from.

use super::{Block, End, Form, Function, Label, Let, Operand, Stmt, Var, Vars};
use std::collections::{BTreeSet, HashMap};
use wlt_core::program::Program;

pub struct Borrows {
    owners: Vec<BTreeSet<Var>>,
}

impl Borrows {
    pub fn of(program: &Program, function: &Function) -> Borrows {
        let borrows = Borrows { owners: vec![BTreeSet::new(); function.vars.all.len()] };
        let mut walk = Walk { program, vars: &function.vars, joins: HashMap::new(), borrows };
        walk.block(&function.body);
        walk.borrows
    }

    /// The variables that must stay as they are for as long as the operand is in use.
    pub fn owners(&self, vars: &Vars, operand: &Operand) -> Vec<Var> {
        let Some(var) = operand.var() else { return Vec::new() };
        let mut owners: Vec<Var> = self.owners.get(var.0).into_iter().flatten().copied().collect();
        if matches!(operand, Operand::Lend(..))
            && !vars[var].is_loan()
            && !matches!(vars[var].form, Form::Halves | Form::Iter | Form::Next)
        {
            owners.push(var);
        }
        owners
    }
}

struct Walk<'a> {
    program: &'a Program,
    vars: &'a Vars,
    joins: HashMap<Label, &'a [Var]>,
    borrows: Borrows,
}

impl<'a> Walk<'a> {
    fn block(&mut self, block: &'a Block) {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => self.statement(each),
                Stmt::Join { label, params, .. } => {
                    self.joins.insert(*label, params);
                }
            }
            if let Some(inner) = stmt.block() {
                self.block(inner);
            }
        }
        if let End::Jump(label, args) = &block.end {
            for (param, arg) in self.joins.get(label).copied().unwrap_or_default().iter().zip(args) {
                self.inherit(*param, arg, false);
            }
        }
        if let End::Loop { params, args, .. } = &block.end {
            params.iter().zip(args).for_each(|(param, arg)| self.inherit(*param, arg, false));
        }
        block.end.blocks().into_iter().for_each(|inner| self.block(inner));
    }

    fn statement(&mut self, each: &Let) {
        let is_closure = matches!(each.op, super::Op::Closure(_));
        for result in &each.results {
            for operand in &each.operands {
                self.inherit(*result, operand, is_closure);
            }
        }
    }

    /// A reference or a closure borrows what it is made from. Any other value borrows only through
    /// the closures in it, which borrow only hidden `li` values.
    fn inherit(&mut self, result: Var, operand: &Operand, is_closure: bool) {
        let repr = &self.vars[result];
        let mut owners = self.borrows.owners(self.vars, operand);
        if !repr.is_loan() && !matches!(repr.form, Form::Inline | Form::Erased | Form::Halves | Form::Iter | Form::Next)
        {
            if !is_closure && matches!(operand, Operand::Lend(..)) {
                owners = owners.iter().flat_map(|owner| &self.borrows.owners[owner.0]).copied().collect();
            }
            owners.retain(|owner| !self.vars[*owner].is_disposable());
            if owners.is_empty() || !self.program.may_hold_function(&repr.ty) {
                return;
            }
        }
        self.borrows.owners[result.0].extend(owners);
    }
}

impl Function {
    /// The captures by which closures on the heap borrow.
    pub fn heap_loans(&self) -> Vec<Var> {
        let mut loans = Vec::new();
        self.body.each_let(&mut |each| match &each.op {
            super::Op::Closure(closure) if self.vars[each.results[0]].form == Form::Value => {
                loans.extend(closure.captures.iter().filter(|inner| self.vars[**inner].is_loan()));
            }
            _ => {}
        });
        loans
    }
}
