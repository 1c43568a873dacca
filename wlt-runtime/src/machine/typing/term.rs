//! The rules of Figure 4, on terms that may mention the store.

use super::usage::{Misuse, Usage};
use super::{IllTyped, Judgement, Typing, require, signature};
use crate::machine::constant::Constant;
use wlt_core::print::HOLE;
use wlt_core::term::{Arm, Let, Operator, Param, Term, TermKind, Use};
use wlt_core::types::{Pretype, Pseudo, Qual, Scalar, Type};

type Join = fn(Usage, Usage) -> Result<Usage, Misuse>;

impl<'a> Typing<'a> {
    /// `Π ⊢ e : T`.
    pub(super) fn term(&mut self, term: &'a Term) -> Judgement {
        match term.as_use() {
            Some(Use { var, read: Pseudo::Hi, .. }) => Err(self.misuse((var, "is hidden, and used as a value"))),
            _ => self.pseudo(term),
        }
    }

    /// `Π ⊩ e : Υ`.
    fn pseudo(&mut self, term: &'a Term) -> Judgement {
        let (core, ty) = (self.program.core(), &term.ty);
        let mut usage = match (&term.kind, &*ty.pre) {
            (TermKind::Var(mention), _) => self.variable(*mention, ty)?,
            (TermKind::Literal(literal), &Pretype::Scalar(scalar)) if Constant::of(literal, scalar).is_some() => {
                Usage::default()
            }
            (TermKind::Splice(_), Pretype::Scalar(_)) => Usage::default(),
            (TermKind::Function(id, types), _) => {
                let function = &core[*id];
                let mut bounds = function.generics.iter().zip(types);
                require(
                    bounds.all(|(bound, ty)| bound.qual == Qual::Li || !ty.is_linear()),
                    "a bound `un` is not met",
                )?;
                let declared = Type::new(Qual::Un, Pretype::Function(function.inputs(), function.output.clone()));
                self.same(ty, &declared.instantiate(types))?;
                Usage::default()
            }
            (TermKind::Operator { operator, operands, .. }, _) => self.operator(*operator, operands, ty)?,
            (TermKind::Tuple(parts), Pretype::Tuple(types)) if parts.len() == types.len() => {
                self.container(ty, parts.iter().zip(types.iter().cloned()))?
            }
            (TermKind::List { items, tail }, Pretype::List(element)) => {
                let items = items.iter().map(|item| (item, element.clone()));
                self.container(ty, items.chain(tail.as_deref().map(|tail| (tail, ty.clone()))))?
            }
            (TermKind::Construct { variant, fields }, Pretype::Data(data, args)) => {
                let declared = &core[*data].variants[*variant].fields;
                require(fields.len() == declared.len(), "a variant lacks a field")?;
                self.container(ty, fields.iter().map(|(at, field)| (field, declared[*at].ty.instantiate(args))))?
            }
            (TermKind::Closure { params, body }, _) => self.closure(params, body, ty)?,
            (TermKind::Call { callee, args }, _) => self.call(callee, args, ty)?,
            (TermKind::Block { lets, result }, _) => self.block(lets, result, ty)?,
            (TermKind::If { condition, then, otherwise, .. }, _) => {
                require(condition.ty.scalar() == Some(Scalar::Bool), "a condition is no bool")?;
                let branches = [self.typed(then, ty)?, self.typed(otherwise, ty)?];
                let parts = [self.term(condition)?, self.join(branches, Usage::or)?];
                self.join(parts, Usage::then)?
            }
            (TermKind::Match { scrutinee, arms }, _) => self.case(scrutinee, arms, ty)?,
            (TermKind::Drop(value), _) => {
                self.same(ty, &Type::unit())?;
                let is_plain = core.is_plain_data(&value.ty);
                require(is_plain || !value.ty.is_linear(), "`drop` is given a function or a resource")?;
                self.term(value)?
            }
            _ => return Err(IllTyped(format!("a term is not of the form of its type `{}`", core.show(ty, &[])))),
        };
        // A value that holds no function holds no capture, whatever closures helped to make it.
        if !usage.captured.is_empty() && !core.may_hold_function(ty) {
            usage.captured.clear();
        }
        Ok(usage)
    }

    fn typed(&mut self, term: &'a Term, wanted: &Type) -> Judgement {
        self.same(&term.ty, wanted)?;
        self.term(term)
    }

    fn join(&self, parts: impl IntoIterator<Item = Usage>, join: Join) -> Judgement {
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or_default();
        parts.try_fold(first, join).map_err(|misuse| self.misuse(misuse))
    }

    fn variable(&mut self, Use { var, read, .. }: Use, ty: &Type) -> Judgement {
        let entry = self.entries.get(&var).ok_or_else(|| self.misuse((var, "is not in the store")))?;
        if read == Pseudo::Hi {
            // An `un` value may have been passed for a `hi` parameter.
            self.same(&Type { qual: ty.qual, pre: entry.ty.pre.clone() }, ty)?;
        } else {
            self.same(entry.ty, ty)?;
            require(read == ty.qual.into(), "a variable is read with another qualifier than it has")?;
        }
        if var == HOLE {
            return Ok(std::mem::take(&mut self.hole));
        }
        let mut usage =
            Usage { captured: entry.borrows.iter().map(|&lent| self.root(lent)).collect(), ..Usage::default() };
        if let Some(&gone) = usage.captured.iter().find(|lent| !self.entries.contains_key(lent)) {
            return Err(self.misuse((gone, "is not in the store")));
        }
        usage.hidden = usage.captured.clone();
        match read {
            Pseudo::Li if entry.owner.is_some() => return Err(self.misuse((var, "is consumed, but is not owned here"))),
            Pseudo::Li => usage.owned.extend([var]),
            // Nothing frees an `un` value, so reading it or a part of it asks nothing of the context.
            Pseudo::Hi => usage.hidden.extend(Some(self.root(var)).filter(|root| self.entries[root].ty.is_linear())),
            Pseudo::Un => {}
        }
        Ok(usage)
    }

    fn operator(&mut self, operator: Operator, operands: &'a [Term], output: &Type) -> Judgement {
        let fits = match operator {
            Operator::Builtin(op) => signature::has_builtin(op, operands, output),
            Operator::Extern(op) => signature::has_extern(&self.program.core()[op], operands, output),
        };
        require(fits, "an operator has a type that is not in the signature")?;
        let parts = operands.iter().map(|operand| self.pseudo(operand)).collect::<Judgement<Vec<_>>>()?;
        self.join(parts, Usage::beside)
    }

    /// A tuple, a list or a variant.
    fn container(&mut self, ty: &Type, parts: impl Iterator<Item = (&'a Term, Type)>) -> Judgement {
        let mut usages = Vec::new();
        for (part, wanted) in parts {
            require(ty.is_linear() || !wanted.is_linear(), "an `un` value holds a `li` one")?;
            usages.push(self.typed(part, &wanted)?);
        }
        self.join(usages, Usage::then)
    }

    fn closure(&mut self, params: &'a [Param], body: &'a Term, ty: &Type) -> Judgement {
        let inputs = params.iter().map(Param::input);
        self.same(&Type::new(ty.qual, Pretype::Function(inputs.collect(), body.ty.clone())), ty)?;
        let usage = self.abstraction(params, body)?;
        match usage.owned.first() {
            Some(&var) if !ty.is_linear() => Err(self.misuse((var, "is owned by an `un` closure"))),
            _ => Ok(Usage { captured: usage.hidden.clone(), ..usage }),
        }
    }

    pub(super) fn abstraction(&mut self, params: &'a [Param], body: &'a Term) -> Judgement {
        params.iter().try_for_each(|param| self.bind_param(param))?;
        let usage = self.term(body)?;
        params.iter().try_fold(usage, |usage, param| self.unbind(&param.pattern, usage))
    }

    fn call(&mut self, callee: &'a Term, args: &'a [Term], ty: &Type) -> Judgement {
        let Pretype::Function(inputs, output) = &*callee.ty.pre else {
            return Err(IllTyped("a callee is no function".to_owned()));
        };
        self.same(output, ty)?;
        require(inputs.len() == args.len(), "a call has the wrong number of arguments")?;
        let (mut parts, mut lent) = (Vec::new(), Usage::default());
        for (arg, input) in args.iter().zip(inputs) {
            if !input.hidden {
                parts.push(self.typed(arg, &input.ty)?);
                continue;
            }
            require(arg.read() != Pseudo::Li, "a `hi` parameter is given a value to own")?;
            self.same(&Type { qual: input.ty.qual, pre: arg.ty.pre.clone() }, &input.ty)?;
            let usage = self.pseudo(arg)?;
            if arg.read() == Pseudo::Hi {
                lent.hidden.extend(&usage.hidden);
            }
            parts.push(usage);
        }
        parts.push(self.term(callee)?);
        // What is lent stays hidden for the whole call.
        self.join([lent, self.join(parts, Usage::then)?], Usage::beside)
    }

    fn block(&mut self, lets: &'a [Let], result: &'a Term, ty: &Type) -> Judgement {
        let mut values = Vec::new();
        for Let { pattern, value } in lets {
            values.push(self.pseudo(value)?);
            self.bind_to(pattern, value)?;
        }
        let mut rest = self.typed(result, ty)?;
        for (Let { pattern, .. }, value) in lets.iter().zip(values).rev() {
            rest = self.unbind(pattern, rest)?;
            rest = self.join([value, rest], Usage::then)?;
        }
        Ok(rest)
    }

    fn case(&mut self, scrutinee: &'a Term, arms: &'a [Arm], ty: &Type) -> Judgement {
        let first = self.pseudo(scrutinee)?;
        let mut branches = Vec::new();
        for Arm { pattern, body } in arms {
            self.bind_to(pattern, scrutinee)?;
            let usage = self.typed(body, ty)?;
            branches.push(self.unbind(pattern, usage)?);
        }
        self.join([first, self.join(branches, Usage::or)?], Usage::then)
    }
}
