//! Calls and closures.

use super::{Exit, Normaliser, Source, worker_form};
use crate::form::{Callee, Closure, Event, FnId, Form, Let, Measure, Op, Operand, Prim, Repr, Stmt, Tally, Var};
use crate::layout::is_copy;
use std::collections::{BTreeMap, HashSet};
use wlt_core::term::{Param, Pattern, Term, TermKind};
use wlt_core::types::{Pretype, Pseudo};

impl Normaliser<'_> {
    pub(super) fn call(&mut self, term: &Term, callee: &Term, args: &[Term]) -> Var {
        let (output, span) = (Repr::value(&term.ty), term.span);
        if let TermKind::Function(id, types) = &callee.kind {
            let forms: Vec<_> = self.program[*id].inputs().iter().map(worker_form).collect();
            let args = self.arguments(args, &forms, None);
            self.flush();
            let result = self.vars.add(output);
            let call = Let::new([result], Op::Call(Callee { id: FnId(id.0), types: types.clone() }), args, span);
            self.stmts.push(Stmt::Let(Let { at: callee.span, ..call }));
            return result;
        }
        let Pretype::Function(inputs, _) = &*callee.ty.pre else { unreachable!("the program is checked") };
        let forms: Vec<_> = inputs.iter().map(Form::of_input).collect();
        let operands = self.arguments(args, &forms, Some(callee));
        self.flush();
        if !self.shares_closures {
            return self.define(output, Op::Apply, operands, span);
        }
        self.stmts.push(Stmt::new([], Prim::Calling, [], span));
        let result = self.define(output, Op::Apply, operands, span);
        self.count_cells(Event::Answer, Measure::All, &[result], span);
        result
    }

    pub(super) fn closure(&mut self, term: &Term, params: &[Param], body: &Term) -> Var {
        let (mut operands, mut captures, mut outside) = (Vec::new(), Vec::new(), Vec::new());
        for (source, is_consumed) in captured_by(term) {
            let place = self.places[&source];
            let repr = &self.vars[place];
            let is_copied = is_copy(&repr.ty);
            let operand = if is_consumed || is_copied || !repr.ty.is_linear() {
                Operand::Take(self.owned(place, term.span))
            } else if matches!(repr.form, Form::Slice | Form::View) {
                self.vars.pass(place)
            } else {
                Operand::Lend(place, Form::Ref)
            };
            let inner = self.vars.add(self.vars.repr_of(&operand));
            self.vars.all[inner.0].name = self.vars.all[place.0].name.clone();
            self.places.insert(source, inner);
            outside.push((source, place));
            operands.push(operand);
            captures.push(inner);
        }
        let own: Vec<_> =
            params.iter().map(|it| self.vars.add(Form::of_input(&it.input()).of(&it.pattern.ty))).collect();
        let scopes = std::mem::take(&mut self.scopes);
        let body = self.block(|this| {
            this.tally = Tally::default();
            if this.shares_closures {
                this.count_cells(Event::Arguments, Measure::All, &own, term.span);
            }
            this.bind_params(params, &own);
            this.finish(body, Exit::Return)
        });
        self.scopes = scopes;
        self.places.extend(outside);
        let closure = Op::Closure(Box::new(Closure { captures, params: own, body }));
        self.define(Repr::value(&term.ty), closure, operands, term.span)
    }
}

/// The variables that a closure captures, each with whether it consumes it.
fn captured_by(closure: &Term) -> BTreeMap<Source, bool> {
    let (mut bound, mut found) = (HashSet::new(), BTreeMap::<Source, bool>::new());
    closure.walk(&mut |term| {
        bound.extend(term.patterns().into_iter().flat_map(Pattern::variables));
        if let Some(mention) = term.as_use().filter(|mention| !bound.contains(&mention.var)) {
            *found.entry(Source::Var(mention.var)).or_default() |= mention.read == Pseudo::Li;
        }
        if let TermKind::Splice(id) = term.kind {
            found.insert(Source::Splice(id), false);
        }
    });
    found
}
