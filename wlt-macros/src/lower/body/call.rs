//! Calls: of items, of function values, and jumps.

use super::Lowerer;
use super::place::Kind;
use crate::ir::{Expr, Passing};
use crate::layout::Loan;
use crate::lower::plan::direct_call;
use wlt_core::program::FunctionId;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Pretype;

impl<'a> Lowerer<'a> {
    pub(super) fn call(&mut self, term: &Term, callee: &'a Term, args: &'a [Term], is_tail: bool) -> Expr {
        let call = match (&callee.kind, &*callee.ty.pre) {
            (TermKind::Function(id, types), _) => {
                self.effects.calls.push((term.span, *id));
                let args = self.worker_arguments(*id, args, None);
                self.flush();
                if is_tail && self.function.is_some_and(|from| self.plan.tails.is_jump(from, term)) {
                    return self.jump(*id, args);
                }
                self.recursion.direct += usize::from(self.is_recursive(*id));
                Expr::Call(*id, callee.span, types.clone(), args)
            }
            (_, Pretype::Function(inputs, _)) => {
                let loans: Vec<_> = inputs.iter().map(Loan::of).collect();
                let mut function = Expr::unit();
                let args = self.arguments(args, &loans, |this, args| {
                    let args = args.into_iter().map(|arg| this.settle(arg)).collect();
                    function = this.function_value(callee);
                    args
                });
                self.flush();
                Expr::Apply(Box::new(function), args)
            }
            _ => unreachable!("the program is checked"),
        };
        self.declare(Some(&term.ty), call).into()
    }

    pub(super) fn is_recursive(&self, callee: FunctionId) -> bool {
        self.function.is_some_and(|from| self.plan.recursion[from.0] == self.plan.recursion[callee.0])
    }

    /// A direct call whose argument at `index` is in `boxed`, where its result goes too.
    pub(super) fn call_within(&mut self, term: &'a Term, index: usize, boxed: Expr) -> Expr {
        let Some((id, types, args)) = direct_call(term) else { unreachable!("the caller has seen that it is one") };
        self.effects.calls.push((term.span, id));
        self.recursion.within_boxes += 1;
        let args = self.worker_arguments(id, args, Some(index));
        let (mut args, value): (Vec<_>, _) = (args.into_iter().map(|arg| self.settle(arg)).collect(), self.temporary());
        args[index] = value.into();
        self.flush();
        let call = Expr::Function(value, Box::new(Expr::Call(id, term.span, types.to_vec(), args)));
        self.declare(None, Expr::Runtime("within", vec![boxed, call])).into()
    }

    /// Evaluates the arguments, runs `between` on them, and then makes the loans. Those come last
    /// so that no borrow is alive while the other arguments run.
    pub(super) fn arguments(
        &mut self,
        args: &'a [Term],
        loans: &[Option<Loan>],
        between: impl FnOnce(&mut Self, Vec<Expr>) -> Vec<Expr>,
    ) -> Vec<Expr> {
        let values = self.sequence(args.iter().zip(loans), |this, (arg, loan)| {
            if loan.is_some() && arg.as_use().is_some() { Expr::unit() } else { this.value(arg) }
        });
        let values = between(self, values);
        let lend = |((value, arg), loan): ((Expr, &Term), &Option<Loan>)| match loan {
            Some(loan) => self.lend(arg, value, *loan),
            None => value,
        };
        values.into_iter().zip(args).zip(loans).map(lend).collect()
    }

    /// A worker takes a hidden number or bool by value.
    fn worker_arguments(&mut self, id: FunctionId, args: &'a [Term], except: Option<usize>) -> Vec<Expr> {
        let passing = self.plan.escapes.passing(id);
        let loans: Vec<_> =
            self.program[id].inputs().iter().map(|it| Loan::of(it).filter(|_| it.ty.scalar().is_none())).collect();
        let by_reference = |index: usize| passing[index] != Passing::Plain && !args[index].ty.is_linear();
        let values = self.sequence(0..args.len(), |this, index| match &args[index] {
            // The list that a loop works on in place is not passed anywhere.
            arg if this.is_ring_tail(arg) || except == Some(index) => Expr::unit(),
            arg if !by_reference(index) && loans[index].is_none() => this.value(arg),
            arg if arg.as_use().is_some() => Expr::unit(),
            // A reference to a temporary would end with its statement, which may come before the call.
            arg => {
                let value = this.value(arg);
                this.name(value).into()
            }
        });
        let pass = |(index, value): (usize, Expr)| match (&args[index], loans[index]) {
            (arg, Some(loan)) => self.lend(arg, value, loan),
            (arg, None) if by_reference(index) => self.callable(arg, value),
            _ => value,
        };
        values.into_iter().enumerate().map(pass).collect()
    }

    fn function_value(&mut self, callee: &'a Term) -> Expr {
        match callee.as_use() {
            Some(_) if !callee.ty.is_linear() => self.callable(callee, Expr::unit()),
            _ => {
                let function = self.value(callee);
                self.name(function).into()
            }
        }
    }

    /// `&impl Fn` for an `un` function: `term` if it is a variable, and else `value`, which it gave.
    fn callable(&mut self, term: &Term, value: Expr) -> Expr {
        match term.as_use().map(|mention| mention.var) {
            Some(var) if self.plan.escapes.is_inline_variable(var) && self.place(var).kind == Kind::Ref => {
                self.read(term, var)
            }
            Some(var) => self.read(term, var).deref().deref().borrow(),
            None if self.plan.escapes.is_inline_closure(term) => value.borrow(),
            None => value.deref().borrow(),
        }
    }
}
