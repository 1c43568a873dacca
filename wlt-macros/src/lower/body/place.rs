//! Where each variable's value is, and how to move, clone or lend it from there.

use super::{Allocation, Lowerer};
use crate::ir::{Expr, Local};
use crate::layout::{Loan, is_copy};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::VarId;
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::Pretype;

#[derive(Clone, Copy)]
pub struct Place {
    pub local: Local,
    pub kind: Kind,
}

/// What the local is, for a variable of type `T`.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Value,
    /// `&T`, or a slice. An inline `un` function is always this.
    Ref,
    /// A `ListRef`.
    View,
    /// A recursive field that has not been opened.
    Boxed,
    Shared,
    /// An `Rc<T>`, while closures on the heap read it.
    Lent,
    /// A capture of an `un` closure.
    Chained,
}

impl Lowerer<'_> {
    pub(super) fn set_place(&mut self, var: VarId, local: Local, kind: Kind) {
        self.trail.push((var, self.places.insert(var, Place { local, kind })));
    }

    /// The first place of a variable.
    pub(super) fn bind(&mut self, var: VarId, local: Local, kind: Kind) {
        let name = &self.program[var].name;
        if !self.plan.liveness.mentioned.contains(&var) && !name.text.is_empty() {
            self.unused.push(name.clone());
        }
        self.set_place(var, local, kind);
    }

    pub(super) fn place(&self, var: VarId) -> Place {
        self.places[&var]
    }

    /// Whether this mention or capture may take the variable's value away.
    pub(super) fn may_move(&self, term: &Term, var: VarId) -> bool {
        self.program[var].ty.is_linear() || self.plan.liveness.is_last_use(term, var)
    }

    /// The variable as a value, for a mention of it or a closure that captures it.
    pub(super) fn owned(&mut self, term: &Term, var: VarId) -> Expr {
        let (Place { local, kind }, span) = (self.place(var), term.as_use().map(|_| term.span));
        let moves = self.may_move(term, var);
        match kind {
            Kind::Value if moves || is_copy(&self.program[var].ty) => Expr::Local(local, span),
            Kind::Boxed => Expr::Local(self.open(var), span),
            Kind::Shared if moves => Expr::Local(local, span).through("unshare"),
            _ => self.reference(var, span).cloned(&self.program[var].ty),
        }
    }

    /// `&T`, or the view if that is all there is.
    pub(super) fn reference(&self, var: VarId, span: Option<Span>) -> Expr {
        let Place { local, kind } = self.place(var);
        match kind {
            Kind::Value => Expr::Local(local, span).borrow(),
            Kind::Ref | Kind::View => Expr::Local(local, span),
            _ => Expr::Local(local, span).deref().borrow(),
        }
    }

    /// A reference for a mention that only reads.
    pub(super) fn read(&mut self, term: &Term, var: VarId) -> Expr {
        self.reads.insert(term.into());
        self.reference(var, Some(term.span))
    }

    /// The argument for a `hi` input: `arg` if it is a variable, and else `value`, which it gave.
    pub(super) fn lend(&mut self, arg: &Term, value: Expr, loan: Loan) -> Expr {
        let is_view = arg.as_use().is_some_and(|mention| self.place(mention.var).kind == Kind::View);
        let may_be_tail = arg.as_use().is_some_and(|mention| self.plan.maybe_tails.contains(&mention.var));
        let reference = match arg.as_use() {
            Some(mention) => self.read(arg, mention.var),
            None => value.borrow(),
        };
        match (loan, &*arg.ty.pre) {
            (Loan::Slice, _) => reference.through("slice"),
            (Loan::View, _) if !is_view => reference.through("view"),
            (Loan::Reference, _) if is_view && !may_be_tail => reference.through("viewed"),
            (Loan::Reference, Pretype::List(element)) if is_view => {
                self.allocates(arg.span, Allocation::ListCopy);
                if !is_copy(element) {
                    let message = "an extern operator can be lent a whole list, but this hidden one may be only a tail";
                    let help = "pass a list that this function owns, or wrap the list in a `struct` and lend that";
                    self.errors.push(Diagnostic::new(Code::CannotLend, arg.span, message, help));
                }
                reference.through("whole").deref().borrow()
            }
            _ => reference,
        }
    }
}
