//! Operators. Each frees its `li` operands and then creates its result, whatever the code does.

use super::Normaliser;
use crate::form::{self, Event, Form, Let, Operand, Prim, Repr, Stmt, Var};
use wlt_core::operator::Op;
use wlt_core::program::ExternOpId;
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Pseudo, Qual, Type};

/// The term that an operator's statements come from, and its token.
#[derive(Clone, Copy)]
struct Site {
    span: Span,
    at: Span,
}

impl Normaliser<'_> {
    fn operate(&mut self, ty: &Type, op: impl Into<form::Op>, operands: Vec<Operand>, site: Site) -> Var {
        let result = self.vars.add(Repr::value(ty));
        self.stmts.push(Stmt::Let(Let { at: site.at, ..Let::new([result], op, operands, site.span) }));
        result
    }

    pub(super) fn builtin(&mut self, term: &Term, op: Op, at: Span, operands: &[Term]) -> Var {
        let site = Site { span: term.span, at };
        let is_array = |operand: &Term| matches!(*operand.ty.pre, Pretype::Array(_));
        let form = |operand: &Term| if is_array(operand) { Form::Slice } else { Form::Value };
        let mut args: Vec<_> = operands.iter().map(|operand| self.argument(operand, form(operand))).collect();
        self.free(operands.iter().filter(|it| !is_array(it) && it.read() == Pseudo::Li).count() as u64);
        let is_consumed = operands.first().is_some_and(|first| is_array(first) && first.read() == Pseudo::Li);
        let consumed = if is_consumed { args[0].var() } else { None };
        if is_array(term) {
            if let Some(array) = consumed {
                args[0] = Operand::Take(array);
            }
            return self.new_array(term, op, args, site);
        }
        let op = match op {
            Op::Id => form::Op::Alias,
            Op::Len => Prim::Len.into(),
            Op::Index => Prim::Get.into(),
            _ => form::Op::Arithmetic(op),
        };
        let result = self.operate(&term.ty, op, args, site);
        if let Some(array) = consumed {
            self.discard(array, term.span);
        }
        self.create(1);
        result
    }

    /// An array that is only lent is copied first.
    fn new_array(&mut self, term: &Term, op: Op, mut args: Vec<Operand>, site: Site) -> Var {
        let ty = Type { qual: Qual::Li, ..term.ty.clone() };
        let is_recycled = matches!((op, args.first()), (Op::Id | Op::Update, Some(Operand::Take(_))));
        if matches!(op, Op::Id | Op::Update) && !is_recycled {
            args[0] = Operand::Take(self.operate(&ty, Prim::CopyArray, vec![args[0].clone()], site));
        }
        let count = args.len() as u64;
        let array = match op {
            Op::Id => self.name(args.remove(0), &ty, site.span),
            Op::Update => self.operate(&ty, Prim::Update, args, site),
            Op::Range => self.operate(&ty, Prim::Range, args, site),
            Op::Repeat => self.operate(&ty, Prim::Repeat, args, site),
            _ => self.operate(&ty, Prim::Array, args, site),
        };
        match op {
            Op::ArrayOf => self.create(count),
            _ if is_recycled => self.count_cells(Event::Recycle, &[array], site.span),
            _ => self.create_all(array, site.span),
        }
        if term.ty.is_linear() {
            return array;
        }
        self.operate(&term.ty, Prim::ShareArray, vec![Operand::Take(array)], site)
    }

    pub(super) fn external(&mut self, term: &Term, id: ExternOpId, at: Span, operands: &[Term]) -> Var {
        let mut args = Vec::new();
        for (operand, (_, input)) in operands.iter().zip(&self.program[id].inputs) {
            args.push(match Form::of_input(input) {
                _ if input.ty.scalar().is_some() => self.value(operand),
                Form::View => self.whole_list(operand),
                form => self.argument(operand, form),
            });
        }
        for (arg, operand) in args.iter().zip(operands).filter(|(_, operand)| operand.read() == Pseudo::Li) {
            match arg.taken().filter(|_| operand.ty.scalar().is_none()) {
                Some(var) => self.free_all(var, operand.span),
                None => self.free(1),
            }
        }
        // The operator may call a function of ours that it has been handed by other means.
        if self.shares_closures {
            self.flush();
        }
        let result = self.operate(&term.ty, form::Op::Extern(id), args, Site { span: term.span, at });
        self.create_all(result, term.span);
        result
    }

    /// Rust is lent a `&List`, which a view may not have behind it.
    fn whole_list(&mut self, list: &Term) -> Operand {
        let mut var = self.readable(list);
        if self.vars[var].form == Form::View {
            var = self.define(Form::Kept.of(&list.ty), Prim::WholeList, [self.vars.pass(var)], list.span);
        }
        Operand::Lend(var, Form::Ref)
    }
}
