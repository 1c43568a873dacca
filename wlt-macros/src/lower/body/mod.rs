//! Lowers one body. This file has the state and the ways to sequence code.
//!
//! Lowering a term appends statements and gives an expression. That expression makes no call, but it
//! may panic or read a variable, so it is named with a `let` before any later statement.

mod call;
mod closure;
mod construct;
mod expr;
mod function;
mod operator;
mod pattern;
mod place;
mod reuse;
mod ring;
mod tally;

use super::in_place::{Allocation, Effects};
use super::plan::{Plan, TermId};
use crate::ir::{Block, Code, Expr, Local, LocalName, Recursion, Stmt};
use crate::layout::Layout;
use function::Loop;
use place::Place;
use reuse::Spares;
use std::collections::{HashMap, HashSet};
use tally::Tally;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::{FunctionId, Name, Program, SpliceId, VarId};
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::Type;

pub use function::lower_all;

struct Lowerer<'a> {
    program: &'a Program,
    layout: &'a Layout,
    plan: &'a Plan<'a>,
    errors: &'a mut Vec<Diagnostic>,
    /// `None` in the block's result.
    function: Option<FunctionId>,
    effects: Effects,
    recursion: Recursion,
    boxes_loans: bool,
    /// Whether some variable of this body has a type that pins closures, once that has been asked.
    pins_closures: Option<bool>,
    locals: Vec<LocalName>,
    taken: HashSet<String>,
    unused: Vec<Name>,
    splices: HashMap<SpliceId, Local>,
    places: HashMap<VarId, Place>,
    /// What each change to `places` replaced, so that the next branch can start afresh.
    trail: Vec<(VarId, Option<Place>)>,
    stmts: Vec<Stmt>,
    /// Counts statements that declare something which later terms may need.
    exposed: usize,
    tally: Tally,
    spares: Spares,
    /// The innermost branch, or body, that is being lowered.
    region: Option<&'a Term>,
    /// The hidden reads that have been lowered.
    reads: HashSet<TermId>,
    looping: Option<Loop>,
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a Program, layout: &'a Layout, plan: &'a Plan, errors: &'a mut Vec<Diagnostic>) -> Self {
        Lowerer {
            program,
            layout,
            plan,
            errors,
            function: None,
            effects: Effects::default(),
            recursion: Recursion::default(),
            boxes_loans: false,
            pins_closures: None,
            locals: Vec::new(),
            taken: HashSet::new(),
            unused: Vec::new(),
            splices: HashMap::new(),
            places: HashMap::new(),
            trail: Vec::new(),
            stmts: Vec::new(),
            exposed: 0,
            tally: Tally::default(),
            spares: Spares::default(),
            region: None,
            reads: HashSet::new(),
            looping: None,
        }
    }

    fn finish(self, body: Block) -> Code {
        Code {
            locals: self.locals,
            unused: self.unused,
            recursion: self.recursion,
            boxes_loans: self.boxes_loans,
            body,
        }
    }

    fn allocates(&mut self, span: Span, allocation: Allocation) {
        self.effects.allocations.push((span, allocation));
    }

    fn new_local(&mut self, name: &str, span: Option<Span>) -> Local {
        let mut text = name.to_owned();
        while !self.taken.insert(text.clone()) {
            text = format!("{text}_{}", self.locals.len());
        }
        self.locals.push(LocalName { text, span, mutable: false });
        Local(self.locals.len() - 1)
    }

    fn temporary(&mut self) -> Local {
        self.new_local("__t", None)
    }

    /// A local that an editor shows under the variable's name.
    fn local_for(&mut self, var: VarId) -> Local {
        let name = &self.program[var].name;
        match name.plain() {
            made_up if made_up.is_empty() || made_up.contains(['#', '.']) => self.temporary(),
            // In a pattern, this could be taken for a constant of the user's.
            upper if upper.starts_with(char::is_uppercase) => self.new_local(&format!("_{upper}"), Some(name.span)),
            plain => self.new_local(plain, Some(name.span)),
        }
    }

    fn mutable(&mut self, local: Local) -> Local {
        self.locals[local.0].mutable = true;
        local
    }

    fn declare(&mut self, ty: Option<&Type>, value: Expr) -> Local {
        let local = self.temporary();
        self.stmts.push(Stmt::Let(local, ty.cloned(), value));
        local
    }

    /// Evaluates `value` now.
    fn settle(&mut self, value: Expr) -> Expr {
        if value.is_atom() { value } else { self.declare(None, value).into() }
    }

    /// Makes `value` something that can be read more than once.
    fn name(&mut self, value: Expr) -> Local {
        match value {
            Expr::Local(local, _) => local,
            value => self.declare(None, value),
        }
    }

    /// Lowers parts that run from left to right.
    fn sequence<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Expr,
    ) -> Vec<Expr> {
        let (mut done, mut settled) = (Vec::new(), 0);
        for part in parts {
            let before = self.stmts.len();
            let value = lower(self, part);
            if self.stmts.len() > before {
                let later = self.stmts.split_off(before);
                for earlier in done.split_off(settled) {
                    done.push(self.settle(earlier));
                }
                settled = done.len();
                self.stmts.extend(later);
            }
            done.push(value);
        }
        done
    }

    /// The statements that `lower` appends, with its expression.
    fn collect(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Block {
        let outer = std::mem::take(&mut self.stmts);
        let mut result = lower(self);
        let mut stmts = std::mem::replace(&mut self.stmts, outer);
        if let (Expr::Local(local, None), Some(Stmt::Let(last, ..))) = (&result, stmts.last())
            && local == last
            && let Some(Stmt::Let(_, _, value)) = stmts.pop()
        {
            result = value;
        }
        Block { stmts, result }
    }

    /// A Rust block for `term`, which ends whatever is declared in it.
    fn region(&mut self, term: &'a Term, lower: impl FnOnce(&mut Self) -> Expr) -> Block {
        let (outer, start) = (self.region.replace(term), self.trail.len());
        let block = self.collect(|this| {
            let result = lower(this);
            this.flush();
            result
        });
        self.region = outer;
        for (var, old) in self.trail.split_off(start).into_iter().rev() {
            match old {
                Some(place) => self.places.insert(var, place),
                None => self.places.remove(&var),
            };
        }
        block
    }

    /// Lowers alternatives, each from the same state. Afterwards only what all of them left is there.
    fn fork<T>(&mut self, count: usize, mut lower: impl FnMut(&mut Self, usize) -> T) -> Vec<T> {
        let (tally, before) = (self.tally, self.spares.clone());
        let mut ends = Vec::new();
        let branch = |index| {
            (self.tally, self.spares) = (tally, before.clone());
            let lowered = lower(self, index);
            ends.push(std::mem::take(&mut self.spares));
            lowered
        };
        let branches = (0..count).map(branch).collect();
        (self.tally, self.spares) = (Tally::default(), before.left_by(&ends));
        branches
    }
}
