//! Operators. Each frees its `li` operands and then creates its result, whatever the code does.

use super::{Allocation, Lowerer};
use crate::ir::{Cells, Expr, Stmt};
use crate::layout::Loan;
use wlt_core::operator::Op;
use wlt_core::program::ExternOpId;
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::{Input, Pretype, Pseudo, Qual, Scalar, Type};

impl<'a> Lowerer<'a> {
    pub(super) fn builtin(&mut self, term: &Term, op: Op, at: Span, operands: &'a [Term]) -> Expr {
        let array = operands.first().filter(|first| matches!(*first.ty.pre, Pretype::Array(_)));
        let in_place =
            array.filter(|array| array.read() != Pseudo::Li).and_then(|array| Some((array, array.as_use()?.var)));
        let mut args = self.sequence(operands, |this, operand| match in_place {
            Some((array, _)) if std::ptr::eq(array, operand) => Expr::unit(),
            _ if operand.ty.scalar().is_some() => this.value(operand),
            _ => {
                let array = this.value(operand);
                this.name(array).into()
            }
        });
        if let Some((array, var)) = in_place {
            args[0] = self.read(array, var);
        }
        self.free(operands.iter().filter(|it| it.ty.scalar().is_some() && it.read() == Pseudo::Li).count() as u64);
        let owned = match args.first() {
            Some(Expr::Local(local, _)) if array.is_some() && in_place.is_none() => Some(*local),
            _ => None,
        };
        let consumed = owned.zip(array).filter(|(_, array)| array.ty.is_linear());
        if let Some(local) = owned.filter(|_| consumed.is_none() || term.ty.scalar().is_some()) {
            args[0] = Expr::from(local).borrow();
        }
        let Some(result) = term.ty.scalar() else { return self.new_array(term, op, at, args, consumed.is_some()) };
        let mut value = match op {
            Op::Id => args.remove(0),
            Op::Len => Expr::Runtime("len", args),
            Op::Index => Expr::Fallible("get", at, args),
            _ => Expr::Operator(op, at, [operands[0].ty.scalar().unwrap_or(Scalar::I64), result], args),
        };
        if let Some((local, array)) = consumed {
            value = self.settle(value);
            let discard = self.free_all(local.into(), &array.ty).through("discard");
            self.stmts.push(Stmt::Do(discard));
        }
        self.create(1);
        value
    }

    /// The first argument is the array itself if it is `consumed`, and else a reference to it.
    fn new_array(&mut self, term: &Term, op: Op, at: Span, mut args: Vec<Expr>, consumed: bool) -> Expr {
        let copies = matches!(op, Op::Id | Op::Update);
        if !(consumed || op == Op::ArrayOf && args.is_empty()) || !term.ty.is_linear() {
            self.allocates(term.span, if copies { Allocation::ArrayCopy } else { Allocation::Array });
        }
        if copies && !consumed {
            let original = args.remove(0);
            args.insert(0, original.through("copy"));
        }
        let (ty, count) = (Type { qual: Qual::Li, ..term.ty.clone() }, args.len());
        let array = match op {
            Op::Id => args.remove(0),
            Op::Update => Expr::Fallible("update", at, args),
            Op::Range => Expr::Fallible("range", at, args),
            Op::Repeat => Expr::Fallible("repeat", at, args),
            _ if args.is_empty() => Expr::Empty(ty.clone()),
            _ => Expr::Array(args).through("array"),
        };
        let array = self.name(array);
        match op {
            Op::ArrayOf => self.create(count as u64),
            _ if consumed => self.tell_of("recycle", array, &ty, Cells::All),
            _ => self.create_all(array, &ty),
        }
        if term.ty.is_linear() { array.into() } else { Expr::from(array).through("share_array") }
    }

    pub(super) fn external(&mut self, term: &Term, id: ExternOpId, at: Span, operands: &'a [Term]) -> Expr {
        let loan = |(_, input): &(_, Input)| match Loan::of(input) {
            _ if input.ty.scalar().is_some() => None,
            Some(Loan::View) => Some(Loan::Reference),
            loan => loan,
        };
        let loans: Vec<_> = self.program[id].inputs.iter().map(loan).collect();
        let args = self.arguments(operands, &loans, |this, args| {
            let free = |(arg, operand): (Expr, &Term)| {
                let arg = this.settle(arg);
                if operand.read() == Pseudo::Li { this.free_all(arg, &operand.ty) } else { arg }
            };
            args.into_iter().zip(operands).map(free).collect()
        });
        let result = self.declare(Some(&term.ty), Expr::Extern(id, at, args));
        self.create_all(result, &term.ty);
        result.into()
    }
}
