//! Awaiting, and the scopes that keep a future `Send`.
//!
//! rustc takes a variable that has been borrowed to be part of the future until its scope ends, even
//! after it is moved. So the statements from one await up to the next get a scope of their own, out
//! of which whatever is needed later is moved.

use super::code::Writer;
use crate::form::{Block, Form, Let, Operand, Stmt, Var};
use crate::layout::is_copy;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// Statements of which only the first may await.
pub struct Stretch<'a> {
    pub stmts: &'a [Stmt],
    /// `None` if no await follows, or nothing is borrowed.
    pub scope: Option<Scope>,
}

/// Where the results of a stretch are declared.
#[derive(Default)]
pub struct Scope {
    /// Those that cannot move, as a loan of them goes on or they are assigned later.
    pub outside: Vec<Var>,
    pub inside: Vec<Var>,
    /// Those of `inside` that later code needs.
    pub handed_on: Vec<Var>,
}

impl Writer<'_> {
    /// The value of the statement, given the Rust for its call.
    pub fn awaited(&self, each: &Let, call: TokenStream) -> TokenStream {
        if each.callee().is_some_and(|callee| self.module[callee.id].is_boxed_future()) {
            let nested = self.cx.runtime("nested", &[self.frame().clone(), call]);
            quote!(#nested.await)
        } else if self.module.awaits(each) {
            quote!(#call.await)
        } else {
            call
        }
    }

    pub fn stretches<'b>(&self, block: &'b Block) -> Vec<Stretch<'b>> {
        if !self.function.is_async {
            return vec![Stretch { stmts: &block.stmts, scope: None }];
        }
        let mut needed: HashSet<_> = block.end.operands().iter().filter_map(Operand::var).collect();
        let mut is_awaited_later = false;
        for inner in block.end.blocks() {
            inner.each_operand(&mut |operand| needed.extend(operand.var()));
            is_awaited_later |= self.block_awaits(inner);
        }
        let mut stretches = Vec::new();
        for stmts in block.stmts.chunk_by(|_, next| !self.stmt_awaits(next)).rev() {
            let scope = if is_awaited_later { self.scope_of(stmts, &needed) } else { None };
            for stmt in stmts {
                stmt.each_operand(&mut |operand| needed.extend(operand.var()));
            }
            stretches.push(Stretch { stmts, scope });
            is_awaited_later = true;
        }
        stretches.reverse();
        stretches
    }

    fn block_awaits(&self, block: &Block) -> bool {
        block.lets().into_iter().any(|each| self.module.awaits(each))
    }

    fn stmt_awaits(&self, stmt: &Stmt) -> bool {
        match stmt {
            Stmt::Let(each) => self.module.awaits(each),
            Stmt::Join { body, .. } => self.block_awaits(body),
        }
    }

    fn scope_of(&self, stmts: &[Stmt], needed: &HashSet<Var>) -> Option<Scope> {
        let mut borrowed = HashSet::new();
        let mut lenders = HashSet::new();
        for stmt in stmts.iter().rev() {
            let goes_on = |var: &Var| (needed.contains(var) || lenders.contains(var)) && self.may_hold_loan(*var);
            let mut keeps_loans = stmt.results().iter().any(goes_on);
            stmt.each_operand(&mut |operand| {
                if let Operand::Lend(var, form) = *operand {
                    borrowed.insert(var);
                    keeps_loans |= matches!(form, Form::Mut | Form::Slot) && self.holds_function(var);
                }
            });
            if keeps_loans {
                stmt.each_operand(&mut |operand| lenders.extend(operand.var()));
            }
        }
        let mut scope = Scope::default();
        for &var in stmts.iter().flat_map(Stmt::results) {
            let is_needed = needed.contains(&var);
            if lenders.contains(&var) || is_needed && self.repr(var).form == Form::Slot {
                scope.outside.push(var);
                continue;
            }
            scope.inside.push(var);
            if is_needed {
                scope.handed_on.push(var);
            }
        }
        scope.inside.iter().any(|var| borrowed.contains(var) && !is_copy(&self.repr(*var).ty)).then_some(scope)
    }

    fn may_hold_loan(&self, var: Var) -> bool {
        !matches!(self.repr(var).form, Form::Value | Form::Slot | Form::Boxed) || self.holds_function(var)
    }

    fn holds_function(&self, var: Var) -> bool {
        self.cx.program.holds_function(&self.repr(var).ty)
    }
}
