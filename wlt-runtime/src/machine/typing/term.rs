//! The rules of Figure 4, on terms that may mention the store.
//!
//! What follows a part that never ends is dead code, and is not looked at.

use super::pattern::is_of_type;
use super::place::overlap;
use super::usage::{Misuse, ONE_BRANCH, Paths, Usage};
use super::{IllTyped, Judgement, Typing, require, signature};
use crate::machine::names::is_hole;
use crate::machine::role::Role;
use std::collections::BTreeSet;
use wlt_core::format::Sink;
use wlt_core::term::{Exit, Let, Operator, Param, Place, Term, TermKind, Use};
use wlt_core::types::{Pretype, Pseudo, Qual, Type};

type Split = fn(Usage, Usage) -> Result<Usage, Misuse>;

impl<'a> Typing<'a> {
    /// `Π ⊢ e : T`.
    pub(super) fn term(&mut self, term: &'a Term) -> Judgement {
        match term.as_use() {
            Some(Use { var, read: Pseudo::Hi, .. }) => Err(self.misuse((var, "is hidden, and used as a value"))),
            _ if term.read() == Pseudo::Hi => Err(IllTyped("a hidden place is used as a value".to_owned())),
            _ => self.pseudo(term),
        }
    }

    pub(super) fn part(&mut self, term: &'a Term, role: Role) -> Judgement {
        if role == Role::Value { self.term(term) } else { self.pseudo(term) }
    }

    pub(super) fn typed(&mut self, term: &'a Term, wanted: &Type) -> Judgement {
        self.same(&term.ty, wanted)?;
        self.term(term)
    }

    /// `Π ⊩ e : Υ`.
    pub(super) fn pseudo(&mut self, term: &'a Term) -> Judgement {
        let (core, ty) = (self.program.core(), &term.ty);
        let mut usage = match (&term.kind, &*ty.pre) {
            (TermKind::Var(mention), _) => self.variable(*mention, ty)?,
            (TermKind::Literal(literal), _) if is_of_type(literal, ty) => Usage::none(),
            (TermKind::Splice(_), Pretype::Scalar(_)) => Usage::none(),
            (TermKind::Function(id, types), _) => {
                let function = &core[*id];
                for (bound, ty) in function.generics.iter().zip(types) {
                    require(bound.qual == Qual::Li || !ty.is_linear(), "a bound `un` is not met")?;
                    require(!bound.abilities.drop || self.has_drop(ty), "a bound `drop` is not met")?;
                    require(!bound.abilities.copy || core.has_copy(ty, self.generics), "a bound `copy` is not met")?;
                }
                let declared = Type::new(Qual::Un, Pretype::Function(function.inputs(), function.output.clone()));
                self.same(ty, &declared.instantiate(types))?;
                Usage::none()
            }
            (TermKind::Operator { operator, operands, .. }, _) => self.operator(*operator, operands, ty)?,
            (TermKind::Tuple(parts), Pretype::Tuple(types)) if parts.len() == types.len() => {
                self.container(ty, parts.iter().zip(types.iter().cloned()))?
            }
            (TermKind::List { items, tail }, Pretype::List(element)) => {
                let items = items.iter().map(|item| (item, element.clone()));
                self.container(ty, items.chain(tail.as_deref().map(|tail| (tail, ty.clone()))))?
            }
            (TermKind::Construct { variant, fields }, Pretype::Data(..)) => {
                let declared = core.field_types(ty, *variant);
                require(fields.len() == declared.len(), "a variant lacks a field")?;
                self.container(ty, fields.iter().map(|(at, field)| (field, declared[*at].clone())))?
            }
            (TermKind::Closure { params, body }, _) => self.closure(params, body, ty)?,
            (TermKind::Call { callee, args }, _) => self.call(callee, args, ty)?,
            (TermKind::Block { lets, result }, _) => self.block(lets, result, ty)?,
            (TermKind::If { condition, then, otherwise, .. }, _) => {
                self.conditional(condition, [then, otherwise], ty)?
            }
            (TermKind::Match { scrutinee, arms, .. }, _) => self.case(scrutinee, arms, ty)?,
            (TermKind::Drop(value), _) if ty.is_unit() => {
                require(self.has_drop(&value.ty), "`drop` is given a function or a resource")?;
                self.term(value)?
            }
            (TermKind::Place(place), _) => self.place(place, ty)?,
            (TermKind::Assign { place, value, .. }, _) if ty.is_unit() => self.assignment(place, value)?,
            (TermKind::Loop { label, body }, _) => self.plain_loop(*label, body, ty)?,
            (TermKind::For { label, pattern, source, body }, _) if ty.is_unit() => {
                self.for_loop(*label, pattern, source, body)?
            }
            (TermKind::Labelled { label, body }, _) => {
                let inside = self.typed(body, ty)?;
                inside.catch(Exit::Break(*label), ty)
            }
            (TermKind::Jump { exit, value, .. }, _) => self.jump(*exit, value)?,
            (TermKind::Format { sink: Sink::Str, args, .. }, Pretype::Str) => self.format(args)?,
            (TermKind::Format { sink: Sink::Stdout | Sink::Stderr, args, .. }, _) if ty.is_unit() => {
                self.format(args)?
            }
            (TermKind::Format { sink: Sink::Panic, args, .. }, _) => Usage { end: None, ..self.format(args)? },
            _ => return Err(IllTyped(format!("a term is not of the form of its type `{}`", core.show(ty, &[])))),
        };
        // A value that holds no function holds no capture, whatever closures helped to make it.
        if !usage.captured.is_empty() && !core.may_hold_function(ty) {
            usage.captured.clear();
        }
        if !matches!(term.kind, TermKind::Var(_) | TermKind::Place(_)) {
            usage.lent = None;
        }
        usage.forks |= usage.end.is_none();
        Ok(usage)
    }

    /// Parts that run in order and are then taken together. The places among them that are lent `mut` change last.
    pub(super) fn sequence(&mut self, parts: Vec<(&'a Term, Role)>, split: Split) -> Judgement {
        let mut usages = Vec::new();
        let mut rest = Usage::none();
        let mut holds_value = false;
        for (part, role) in parts {
            let mut usage = self.part(part, role)?;
            require(usage.jumps.is_empty() || !holds_value, "a jump loses a `li` temporary")?;
            if usage.end.is_none() {
                usages.push(usage);
                break;
            }
            if role == Role::Mut {
                let root = usage.lent.ok_or_else(|| IllTyped("what is lent `mut` is no place".to_owned()))?;
                require(
                    is_hole(part) || place_of(part).is_some_and(|it| it.var() == Some(root)),
                    "a hidden part is lent `mut`",
                )?;
                rest = self.allowed(rest.then(self.change(root)?))?;
            } else if part.read() != Pseudo::Hi {
                usage.lent = None;
                holds_value |= role.read(part) == Pseudo::Li;
            }
            usages.push(usage);
        }
        let Some(last) = usages.pop() else { return Ok(rest) };
        let all = usages.into_iter().try_rfold(last, |later, usage| split(usage, later));
        self.allowed(all.and_then(|all| all.then(rest)))
    }

    fn operator(&mut self, operator: Operator, operands: &'a [Term], output: &Type) -> Judgement {
        let core = self.program.core();
        let fits = match operator {
            Operator::Builtin(op) => signature::has_builtin(core, self.generics, op, operands, output),
            Operator::Extern(op) => signature::has_extern(core, op, operands, output),
        };
        require(fits, "an operator has a type that is not in the signature")?;
        let roles = (0..operands.len()).map(|index| Role::of_operand(core, operator, index));
        let parts: Vec<_> = operands.iter().zip(roles).collect();
        require_apart(&parts)?;
        self.sequence(parts, Usage::beside)
    }

    fn format(&mut self, args: &'a [Term]) -> Judgement {
        require(
            args.iter().all(|arg| arg.read() != Pseudo::Li || self.has_drop(&arg.ty)),
            "a format drops a resource",
        )?;
        self.sequence(args.iter().map(|arg| (arg, Role::Read)).collect(), Usage::during)
    }

    /// A tuple, a list, a variant or an array.
    pub(super) fn container(&mut self, ty: &Type, parts: impl Iterator<Item = (&'a Term, Type)>) -> Judgement {
        let mut values = Vec::new();
        for (part, wanted) in parts {
            require(ty.is_linear() || !wanted.is_linear(), "an `un` value holds a `li` one")?;
            self.same(&part.ty, &wanted)?;
            values.push((part, Role::Value));
        }
        self.sequence(values, Usage::then)
    }

    /// It owns what any path of its body consumes, though that path may end in a panic.
    fn closure(&mut self, params: &'a [Param], body: &'a Term, ty: &Type) -> Judgement {
        let inputs = params.iter().map(Param::input);
        self.same(&Type::new(ty.qual, Pretype::Function(inputs.collect(), body.ty.clone())), ty)?;
        let usage = self.abstraction(params, body)?;
        let mut owned = BTreeSet::new();
        body.walk(&mut |term| match term.as_use() {
            Some(Use { var, read: Pseudo::Li, .. }) if usage.alive.contains(&var) => drop(owned.insert(var)),
            _ => {}
        });
        if let Some(&var) = owned.first().filter(|_| !ty.is_linear()) {
            return Err(self.misuse((var, "is owned by an `un` closure")));
        }
        let mut taken = Paths::default();
        for &var in &owned {
            taken.changed.extend(self.flip(var).changed);
        }
        if let Some(end) = &usage.end {
            if let Some(&var) = end.flipped.symmetric_difference(&owned).next() {
                return Err(self.misuse((var, ONE_BRANCH)));
            }
            require(usage.consumed.is_empty() && end.changed.is_subset(&owned), "a closure assigns what it captures")?;
        }
        let captured = &usage.alive - &owned;
        Ok(Usage { captured, end: Some(Paths { flipped: owned, ..taken }), ..usage })
    }

    pub(super) fn abstraction(&mut self, params: &'a [Param], body: &'a Term) -> Judgement {
        params.iter().try_for_each(|param| self.bind_param(param))?;
        let usage = self.term(body)?;
        let usage = self.body(usage, &body.ty)?;
        params.iter().try_fold(usage, |usage, param| self.unbind(&param.pattern, usage))
    }

    fn call(&mut self, callee: &'a Term, args: &'a [Term], ty: &Type) -> Judgement {
        let Pretype::Function(inputs, output) = &*callee.ty.pre else {
            return Err(IllTyped("a callee is no function".to_owned()));
        };
        self.same(output, ty)?;
        require(inputs.len() == args.len(), "a call has the wrong number of arguments")?;
        let mut parts = Vec::new();
        for (arg, input) in args.iter().zip(inputs) {
            let role = Role::of_argument(input.mode);
            if role == Role::Read {
                require(role.read(arg) != Pseudo::Li, "a `hi` parameter is given a value to own")?;
                self.same_but_for_qualifier(&arg.ty, &input.ty)?;
            } else {
                self.same(&arg.ty, &input.ty)?;
            }
            parts.push((arg, role));
        }
        parts.push((callee, Role::Value));
        require_apart(&parts)?;
        self.sequence(parts, Usage::during)
    }

    fn block(&mut self, lets: &'a [Let], result: &'a Term, ty: &Type) -> Judgement {
        let mut values = Vec::new();
        let mut last = None;
        for Let { pattern, value } in lets {
            let usage = self.pseudo(value)?;
            if usage.end.is_none() {
                last = Some(usage);
                break;
            }
            self.bind_to(pattern, value, &usage)?;
            values.push((pattern, usage));
        }
        let mut rest = last.map_or_else(|| self.typed(result, ty), Ok)?;
        for (pattern, value) in values.into_iter().rev() {
            rest = self.unbind(pattern, rest)?;
            rest = self.allowed(value.then(rest))?;
        }
        Ok(rest)
    }
}

fn place_of(term: &Term) -> Option<&Place> {
    match &term.kind {
        TermKind::Place(place) => Some(place),
        _ => None,
    }
}

/// A hidden argument that has come to a name is caught at the next step, as a view of what the callee changes.
fn require_apart(parts: &[(&Term, Role)]) -> Judgement<()> {
    for (index, (lent, _)) in parts.iter().enumerate().filter(|(_, (_, role))| *role == Role::Mut) {
        let Some(lent) = place_of(lent) else { continue };
        let is_lent_too = |(other, (part, role)): (usize, &(&Term, Role))| {
            let is_loan = *role == Role::Mut || *role == Role::Read && part.read() == Pseudo::Hi;
            other != index && is_loan && place_of(part).is_some_and(|place| overlap(lent, place))
        };
        require(!parts.iter().enumerate().any(is_lent_too), "two places that are lent overlap")?;
    }
    Ok(())
}
