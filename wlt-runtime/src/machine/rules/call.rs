//! Closures and calls.
//!
//! A `mut` argument moves out of its place into a slot of the callee, and back when the call ends: `fn f(x: mut T)
//! -> R` runs as `fn f(x: T) -> (T, R)`, without the pair.

use super::{Attempt, Rules, stuck, take};
use crate::machine::context::{Frame, Loan};
use crate::machine::names::{term, variable};
use crate::machine::store::{Slot, Value};
use crate::machine::substitute::{Substitution, instantiate, instantiate_pattern, substitute};
use wlt_core::print::is_slot;
use wlt_core::program::VarId;
use wlt_core::term::{Exit, Let, Param, PatternKind, Term, TermKind};
use wlt_core::types::{Mode, Pseudo};

/// A copy of a function, ready for substitution.
struct Callee {
    params: Vec<Param>,
    body: Term,
    /// The closure, if the call consumes it.
    consumed: Option<VarId>,
}

impl Rules<'_> {
    /// A closure captures what its variables hold now.
    pub(super) fn capture(&mut self, body: &mut Term) -> Attempt<()> {
        let mut slots = Vec::new();
        body.walk(&mut |term| slots.extend(term.as_use().filter(|mention| is_slot(mention.var))));
        let held = slots.iter().map(|slot| Ok((slot.var, self.held(slot.var)?.clone())));
        substitute(body, &held.collect::<Attempt<_>>()?);
        for slot in slots.iter().filter(|slot| slot.read == Pseudo::Li) {
            self.store.slots.remove(&slot.var);
        }
        Ok(())
    }

    /// A parameter that is a pattern leaves a `let` behind, as the paper's `λw. spl w as p in e` does.
    pub(super) fn efu(&mut self, callee: &Term, args: &[Term]) -> Attempt<Term> {
        let Callee { params, mut body, consumed } = self.callee(callee)?;
        if params.len() != args.len() {
            return Err(stuck("a call has the wrong number of arguments"));
        }
        self.free(consumed.into_iter().collect())?;
        let mut substitution = Substitution::new();
        let mut lets = Vec::new();
        let mut loans = Vec::new();
        for (Param { pattern, mode }, arg) in params.into_iter().zip(args) {
            let mut value = arg.clone();
            match (&pattern.kind, &mut value.kind) {
                (_, TermKind::Place(place)) => {
                    let name = self.take_out(place, &pattern.ty)?;
                    let slot = variable(self.store.new_slot(Slot { name, is_parameter: true }), &pattern.ty);
                    substitution.extend(pattern.variables().into_iter().map(|var| (var, slot.clone())));
                    loans.push(Loan { slot, place: place.clone() });
                }
                (PatternKind::Bind(var), _) => substitution.push((*var, self.bind(*var, &value, &pattern.ty))),
                (PatternKind::Ignore(_), _) => {}
                (_, TermKind::Var(mention)) if mode == Mode::Hi && pattern.ty.is_linear() => {
                    mention.read = Pseudo::Hi;
                    value.ty = pattern.ty.clone();
                    lets.push(Let { pattern, value });
                }
                _ => lets.push(Let { pattern, value }),
            }
        }
        substitute(&mut body, &substitution);
        if !loans.is_empty() || returns(&body) {
            self.frames.push(Frame::Call(loans));
        }
        if lets.is_empty() {
            return Ok(body);
        }
        let ty = body.ty.clone();
        Ok(term(TermKind::Block { lets, result: Box::new(body) }, &ty))
    }

    pub(super) fn end_call(&mut self, result: &mut Term) -> Attempt<Term> {
        let Some(Frame::Call(loans)) = self.frames.pop() else { return Err(stuck("a name is no β-node")) };
        for Loan { slot, place } in loans {
            let slot = slot.as_use().and_then(|slot| self.store.slots.remove(&slot.var));
            self.put_back(&place, slot.ok_or_else(|| stuck("a `mut` parameter was consumed"))?.name)?;
        }
        Ok(take(result))
    }

    fn callee(&self, callee: &Term) -> Attempt<Callee> {
        if let TermKind::Function(id, types) = &callee.kind {
            let function = &self.program.core()[*id];
            let (mut params, mut body) = (function.params.clone(), function.body.clone());
            if !types.is_empty() {
                params.iter_mut().for_each(|param| instantiate_pattern(&mut param.pattern, types));
                instantiate(&mut body, types);
            }
            return Ok(Callee { params, body, consumed: None });
        }
        match self.look_up(callee)? {
            (var, Value::Term(Term { kind: TermKind::Closure { params, body }, ty, .. })) => {
                Ok(Callee { params: params.clone(), body: (**body).clone(), consumed: ty.is_linear().then_some(var) })
            }
            _ => Err(stuck("a callee is no function")),
        }
    }
}

fn returns(body: &Term) -> bool {
    match body.kind {
        TermKind::Jump { exit: Exit::Return, .. } => true,
        TermKind::Closure { .. } => false,
        _ => body.children().into_iter().any(returns),
    }
}
