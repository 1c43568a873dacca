//! Closures, and the loans that let one on the heap read a hidden variable.

use super::pattern::Mode;
use super::place::Kind;
use super::{Allocation, Lowerer};
use crate::ir::{Block, Closure, Expr, Stmt};
use crate::layout::{Loan, is_copy};
use crate::lower::plan::{any_term, captures};
use std::collections::BTreeSet;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{Param, Pattern, Term, TermKind};
use wlt_core::types::{Pretype, Type};

impl<'a> Lowerer<'a> {
    pub(super) fn closure(&mut self, term: &'a Term, params: &'a [Param], body: &'a Term) -> Expr {
        let is_boxed = !self.plan.escapes.is_inline_closure(term);
        if is_boxed {
            self.allocates(term.span, Allocation::Closure);
        }
        let captured = captures(term);
        for (var, _) in captured.iter().filter(|(_, consumed)| *consumed) {
            self.open(*var);
        }
        let outside =
            (std::mem::take(&mut self.tally), std::mem::take(&mut self.spares), self.looping.take(), self.exposed);
        let block = self.region(body, |this| {
            let chained: Vec<_> =
                captured.iter().filter_map(|(var, consumed)| this.capture(term, *var, *consumed, is_boxed)).collect();
            let inputs = params.iter().map(Param::input);
            let inputs: Vec<_> = inputs.map(|input| (this.temporary(), input)).collect();
            let body = this.region(body, |this| {
                for var in chained {
                    let value = this.declare(None, Expr::from(this.place(var).local).through("unchain"));
                    this.set_place(var, value, Kind::Value);
                }
                for (param, (local, input)) in params.iter().zip(&inputs) {
                    this.take_apart(&param.pattern, Mode::of(Loan::of(input)), (*local).into());
                }
                this.value(body)
            });
            // No item need be part of a recursion that goes through closures.
            let guarded = is_boxed && any_term(term, |inner| matches!(inner.kind, TermKind::Call { .. }));
            Expr::Closure(Box::new(Closure { params: inputs, body, boxed: is_boxed.then(|| term.ty.clone()), guarded }))
        });
        (self.tally, self.spares, self.looping, self.exposed) = outside;
        Expr::Block(Box::new(block))
    }

    /// Gives the variable a place that the closure can take along. Returns it if the body must
    /// begin by unwrapping it.
    fn capture(&mut self, closure: &Term, var: VarId, consumed: bool, is_boxed: bool) -> Option<VarId> {
        let (ty, place) = (&self.program[var].ty, self.place(var));
        let (value, kind) = match place.kind {
            Kind::Value if is_copy(ty) => return None,
            Kind::Ref if self.plan.escapes.is_inline_variable(var) => return None,
            _ if consumed || !ty.is_linear() => (self.owned(closure, var), Kind::Value),
            Kind::Lent => (Expr::from(place.local).borrow().through("clone"), Kind::Lent),
            _ if is_boxed && !self.may_borrow(var) => (self.private_copy(closure, var).through("lend"), Kind::Lent),
            Kind::Ref | Kind::View => return None,
            _ => (self.reference(var, None), Kind::Ref),
        };
        let is_chained = is_boxed && kind == Kind::Value && self.program.may_hold_function(ty);
        let local = self.local_for(var);
        self.stmts.push(Stmt::Let(local, None, if is_chained { value.through("chain") } else { value }));
        self.set_place(var, local, if is_chained { Kind::Chained } else { kind });
        (is_chained && closure.ty.is_linear()).then_some(var)
    }

    /// Whether a closure on the heap can hold a reference to `var`. All closures of one type have one
    /// Rust lifetime, which must then be shortened to that of the reference.
    fn may_borrow(&mut self, var: VarId) -> bool {
        let (program, layout) = (self.program, self.layout);
        let is_pinned = *self.pins_closures.get_or_insert_with(|| {
            let members = self.function.map(|id| self.plan.tails.members(id)).unwrap_or_default();
            let pins = |pattern: &Pattern| layout.pins_closures(program, &pattern.ty);
            let mut bodies =
                members.iter().map(|id| &program[*id].body).chain(program.main.iter().filter(|_| members.is_empty()));
            members.iter().flat_map(|id| &program[*id].params).any(|param| pins(&param.pattern))
                || bodies.any(|body| any_term(body, |term| term.patterns().into_iter().any(pins)))
        });
        self.boxes_loans |= !is_pinned && program[var].origin == Origin::Lent;
        !is_pinned
    }

    /// No program can tell a hidden value from a copy of it, and the copy is in no count.
    fn private_copy(&mut self, closure: &Term, var: VarId) -> Expr {
        let (variable, reference) = (&self.program[var], self.reference(var, None));
        let is_unique = |ty: &Type| match *ty.pre {
            Pretype::Data(id, _) => ty.is_linear() && !id.is_builtin(),
            Pretype::Extern(_) | Pretype::Function(..) | Pretype::Param(_) => ty.is_linear(),
            _ => false,
        };
        if variable.ty.mentions(&is_unique) {
            let name = &variable.name.text;
            let message = format!(
                "this closure cannot borrow `{name}`: it is stored or passed on, in a function with closures that take or give closures"
            );
            let help = format!(
                "read what the closure needs from `{name}` before it, or give the closure a variable that this function owns"
            );
            let error = Diagnostic::new(Code::CannotLend, closure.span, message, help);
            self.errors.push(error.with_note(variable.name.span, format!("`{name}` is bound here")));
        }
        reference.through(match *variable.ty.pre {
            Pretype::Array(_) => "copy",
            Pretype::List(_) => "copy_list",
            _ => "clone",
        })
    }

    /// Lowers a part in which closures on the heap read the hidden variables `lent`. The part gets a
    /// Rust block, so the closures are gone before the variables are used again.
    pub(super) fn with_loans(&mut self, part: &'a Term, lent: &BTreeSet<VarId>) -> Expr {
        // Moving a variable would end the references to its parts, so one with parts is borrowed.
        let moved: Vec<_> =
            lent.iter().copied().filter(|var| !self.plan.liveness.borrowed_from.contains(var)).collect();
        for &var in &moved {
            let value = Expr::from(self.open(var)).through("lend");
            let shared = self.declare(None, value);
            self.set_place(var, shared, Kind::Lent);
        }
        self.open_ahead(&[part]);
        let mut blocks: Vec<Block> = self.fork(1, |this, _| this.region(part, |this| this.term(part, false)));
        let result = self.declare(Some(&part.ty), Expr::Block(Box::new(blocks.remove(0))));
        for &var in &moved {
            let value = Expr::from(self.place(var).local).through("reclaim");
            let owned = self.declare(None, value);
            self.set_place(var, owned, Kind::Value);
            self.exposed += 1;
        }
        result.into()
    }
}
