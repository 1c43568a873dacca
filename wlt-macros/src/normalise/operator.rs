//! Operators that only read or consume their operands. Each frees its `li` operands and then creates
//! its result, whatever the code does.

use super::Normaliser;
use super::place::text_of;
use crate::form::{self, Form, Let, Operand, Prim, Repr, Stmt, Var};
use crate::layout::{Cells, fixed_cells};
use wlt_core::format::{Piece, Sink};
use wlt_core::operator::Op;
use wlt_core::program::ExternOpId;
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::{Input, Mode, Pretype, Pseudo, Qual, Type};

/// The term that an operator's statements come from, and its token.
#[derive(Clone, Copy)]
pub struct Site {
    pub span: Span,
    pub at: Span,
}

pub fn is_sequence(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::Array(_) | Pretype::Str)
}

/// How a built-in operator looks at an operand.
pub fn operand_form(operand: &Term) -> Form {
    match operand.ty.scalar() {
        Some(_) => Form::Value,
        None if is_sequence(&operand.ty) => Form::Slice,
        None => Form::of_loan(&operand.ty),
    }
}

/// The type whose `li` parts are the cells of a copy: all but those that are `un` on both sides.
fn copied(original: &Type, copy: &Type) -> Type {
    let qual = if original.is_linear() || copy.is_linear() { Qual::Li } else { Qual::Un };
    let parts =
        || original.parts().into_iter().zip(copy.parts()).map(|(original, copy)| copied(original, copy)).collect();
    match &*copy.pre {
        Pretype::Tuple(_) => Type::new(qual, Pretype::Tuple(parts())),
        Pretype::Data(id, _) => Type::new(qual, Pretype::Data(*id, parts())),
        _ => Type { qual, ..copy.clone() },
    }
}

impl Normaliser<'_> {
    pub(super) fn operate(&mut self, ty: &Type, op: impl Into<form::Op>, operands: Vec<Operand>, site: Site) -> Var {
        let result = self.vars.add(Repr::value(ty));
        self.stmts.push(Stmt::Let(Let { at: site.at, ..Let::new([result], op, operands, site.span) }));
        result
    }

    /// Counts as freed the numbers that an operator consumes, and the values that it is lent for the
    /// last time. Gives those, which are to be dropped once it has run.
    pub(super) fn free_operands(&mut self, terms: &[Term], args: &[Operand]) -> Vec<Var> {
        let mut spent = Vec::new();
        for (term, arg) in terms.iter().zip(args).filter(|(term, _)| term.read() == Pseudo::Li) {
            match *arg {
                _ if term.ty.scalar().is_some() => self.free(1),
                Operand::Lend(var, _) if text_of(term).is_none() => {
                    self.free_all(var, term.span);
                    spent.push(var);
                }
                _ => {}
            }
        }
        spent
    }

    pub(super) fn builtin(&mut self, term: &Term, op: Op, at: Span, operands: &[Term]) -> Var {
        let site = Site { span: term.span, at };
        match op {
            _ if op.mode(0) == Mode::Mut => return self.change(term, op, operands, site),
            Op::Update | Op::Range | Op::Repeat | Op::ArrayOf => return self.new_array(term, op, operands, site),
            Op::Id if term.ty.scalar().is_none() => return self.copy(term, &operands[0], site),
            Op::From => return self.foreign(term, form::Op::From, operands, &[Form::Value], site),
            _ => {}
        }
        let forms: Vec<_> = operands.iter().map(operand_form).collect();
        let args = self.arguments(operands, &forms, None);
        let spent = self.free_operands(operands, &args);
        let result = if op == Op::Index && term.ty.scalar().is_none() {
            self.copy_element(term, &args, site)
        } else {
            let op = match op {
                Op::Id => form::Op::Alias,
                Op::Len if *operands[0].ty.pre == Pretype::Str => Prim::TextLen.into(),
                Op::Len => Prim::Len.into(),
                Op::Index => Prim::Get.into(),
                _ if forms[0] == Form::Value => form::Op::Arithmetic(op),
                _ => form::Op::Compare(op),
            };
            self.create(1);
            self.operate(&term.ty, op, args, site)
        };
        spent.into_iter().for_each(|var| self.drop(var, term.span));
        result
    }

    fn copy_element(&mut self, term: &Term, args: &[Operand], site: Site) -> Var {
        let Some(array) = args[0].var() else { unreachable!("an array is lent from a variable") };
        let element = self.element(array, args[1].clone(), site.at);
        let original = self.vars[element].ty.clone();
        let result = self.clone_as(&term.ty, element, site);
        if original.is_linear() || term.ty.is_linear() {
            self.create_as(result, copied(&original, &term.ty), site.span);
        }
        result
    }

    /// A copy of what a variable holds or refers to.
    pub(super) fn clone_as(&mut self, ty: &Type, original: Var, site: Site) -> Var {
        let held = &self.vars[original];
        let is_shared = !ty.is_linear() && !held.ty.is_linear() && held.form != Form::Slice;
        let (op, form) = match *ty.pre {
            _ if is_shared => (form::Op::Clone, Form::Ref),
            Pretype::Str => (Prim::CopyText.into(), Form::Slice),
            Pretype::Array(_) => (Prim::CopyArray.into(), Form::Slice),
            Pretype::List(_) => (Prim::CopyList.into(), Form::View),
            _ => (form::Op::Clone, Form::Ref),
        };
        let lent = vec![Operand::Lend(original, form)];
        if form != Form::Slice {
            return self.operate(ty, op, lent, site);
        }
        let own = self.operate(&Type { qual: Qual::Li, ..ty.clone() }, op, lent, site);
        self.shared_as(ty, own, site)
    }

    /// `id` of anything but a number. What it consumes or can share, it only moves.
    fn copy(&mut self, term: &Term, operand: &Term, site: Site) -> Var {
        if !operand.ty.is_linear() && !term.ty.is_linear() {
            let value = self.named_value(operand);
            self.create_own(value, site.span);
            return value;
        }
        let result = if operand.read() == Pseudo::Li {
            let value = self.named_value(operand);
            self.free_all(value, site.span);
            match is_sequence(&term.ty) {
                true => self.shared_as(&term.ty, value, site),
                false => self.operate(&term.ty, form::Op::Alias, vec![Operand::Take(value)], site),
            }
        } else {
            // A literal is made here as any value is.
            let original = match text_of(operand) {
                Some(_) => self.named_value(operand),
                None => self.readable(operand, Form::Ref),
            };
            self.clone_as(&term.ty, original, site)
        };
        self.create_as(result, copied(&operand.ty, &term.ty), site.span);
        result
    }

    pub(super) fn external(&mut self, term: &Term, id: ExternOpId, at: Span, operands: &[Term]) -> Var {
        let args = self.program.extern_arguments(id, operands, &term.ty);
        // Where this gives a slice for a `&T`, the pass `wholes` finds what is behind it.
        let form = |input: &Input| match Form::of_input(&Input { mode: input.mode, ty: input.ty.instantiate(&args) }) {
            Form::Ref if input.ty.scalar().is_some() => Form::Value,
            Form::View => Form::Ref,
            form => form,
        };
        let forms: Vec<_> = self.program[id].inputs.iter().map(|(_, input)| form(input)).collect();
        self.foreign(term, form::Op::Extern(id), operands, &forms, Site { span: term.span, at })
    }

    /// An operator of Rust's. What it has `mut` it frees and creates anew, if that may differ in size.
    fn foreign(&mut self, term: &Term, op: form::Op, operands: &[Term], forms: &[Form], site: Site) -> Var {
        let mut args = self.arguments(operands, forms, None);
        let mut changed = Vec::new();
        for (arg, operand) in args.iter_mut().zip(operands) {
            match *arg {
                Operand::Lend(var, Form::Mut) if fixed_cells(&operand.ty, Cells::Linear).is_none() => {
                    self.free_all(var, operand.span);
                    changed.push(var);
                }
                // Rust is lent a `&List`, which a view may not have behind it.
                Operand::Lend(var, Form::Ref) if self.vars[var].form == Form::View => {
                    let whole =
                        self.define(Form::Kept.of(&operand.ty), Prim::WholeList, [self.vars.pass(var)], operand.span);
                    *arg = Operand::Lend(whole, Form::Ref);
                }
                Operand::Lend(..) => {}
                _ if operand.read() != Pseudo::Li => {}
                Operand::Take(var) if operand.ty.scalar().is_none() => self.free_all(var, operand.span),
                _ => self.free(1),
            }
        }
        // The operator may call a function of ours that it has been handed by other means.
        if self.shares_closures {
            self.flush();
        }
        let result = self.operate(&term.ty, op, args, site);
        changed.into_iter().for_each(|var| self.create_as(var, self.vars[var].ty.clone(), site.span));
        self.create_all(result, term.span);
        result
    }

    /// A panic gives `()` here, and its caller goes no further.
    pub(super) fn format(&mut self, term: &Term, sink: Sink, pieces: &[Piece], terms: &[Term]) -> Var {
        let forms: Vec<_> = terms.iter().map(operand_form).collect();
        let args = self.arguments(terms, &forms, None);
        let spent = if sink == Sink::Panic { Vec::new() } else { self.free_operands(terms, &args) };
        let ty = if sink == Sink::Str { Type::new(Qual::Li, Pretype::Str) } else { Type::unit() };
        let site = Site { span: term.span, at: term.span };
        let result = self.operate(&ty, form::Op::Format(sink, pieces.to_vec()), args, site);
        spent.into_iter().for_each(|var| self.drop(var, term.span));
        if sink != Sink::Str {
            return result;
        }
        self.create_own(result, term.span);
        self.shared_as(&term.ty, result, site)
    }
}
