//! Patterns, for `let`, `match`, parameters and `for`.

use super::{Attempt, Rules, stuck, take};
use crate::machine::constant::Constant;
use crate::machine::names::{read_as, term, variable};
use crate::machine::store::{Element, Slot, Value};
use crate::machine::substitute::{Substitution, substitute};
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{Arm, IfForm, Literal, MatchForm, Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// What a pattern that fits binds, and the `li` values that it takes apart.
#[derive(Default)]
struct Fit {
    bound: Vec<Bound>,
    opened: Vec<VarId>,
}

struct Bound {
    var: VarId,
    name: Term,
    ty: Type,
    /// It is the `x` of `x @ p`.
    is_copy: bool,
}

impl Rules<'_> {
    /// A guarded arm becomes `if guard { that arm alone } else { the later arms }`, so the value stays whole.
    pub(super) fn eca(&mut self, scrutinee: &Term, arms: &mut Vec<Arm>, ty: &Type) -> Attempt<Term> {
        for (index, arm) in arms.iter_mut().enumerate() {
            let mut fit = Fit::default();
            if !self.fits(&arm.pattern, scrutinee, &mut fit)? {
                continue;
            }
            let Some(mut guard) = arm.guard.take() else {
                substitute(&mut arm.body, &self.accept(fit, scrutinee)?);
                return Ok(take(&mut arm.body));
            };
            substitute(&mut guard, &fit.bound.into_iter().map(|bound| (bound.var, bound.name)).collect());
            let choice = |arms| {
                let scrutinee = Box::new(scrutinee.clone());
                Box::new(term(TermKind::Match { scrutinee, arms, written: MatchForm::Match }, ty))
            };
            let otherwise = choice(arms.split_off(index + 1));
            let then = choice(arms.split_off(index));
            return Ok(term(TermKind::If { condition: Box::new(guard), then, otherwise, written: IfForm::IfElse }, ty));
        }
        Err(stuck("no arm fits"))
    }

    /// For a pattern that cannot fail.
    pub(super) fn open(&mut self, pattern: &Pattern, name: &Term) -> Attempt<Substitution> {
        let mut fit = Fit::default();
        if !self.fits(pattern, name, &mut fit)? {
            return Err(stuck("a pattern that must fit does not"));
        }
        self.accept(fit, name)
    }

    /// What stands for `var` from now on: the name itself, or a slot that holds it.
    pub(super) fn bind(&mut self, var: VarId, name: &Term, ty: &Type) -> Term {
        if !self.program.core()[var].mutable || self.is_hidden(var, ty) {
            return name.clone();
        }
        let name = read_as(name, ty, ty.qual.into());
        variable(self.store.new_slot(Slot { name, is_parameter: false }), ty)
    }

    pub(super) fn is_hidden(&self, var: VarId, ty: &Type) -> bool {
        ty.is_linear() && self.program.core()[var].origin != Origin::Owned
    }

    /// Frees what the pattern takes apart, unless that is hidden, and gives what it binds.
    fn accept(&mut self, fit: Fit, whole: &Term) -> Attempt<Substitution> {
        let mut substitution = Substitution::new();
        for Bound { var, mut name, ty, is_copy } in fit.bound {
            if is_copy && ty.is_linear() && !self.is_hidden(var, &ty) {
                name = self.copy(&name, &ty)?;
            }
            substitution.push((var, self.bind(var, &name, &ty)));
        }
        if whole.read() != Pseudo::Hi {
            self.free(fit.opened)?;
        }
        Ok(substitution)
    }

    fn fits<'s>(&'s self, pattern: &Pattern, mut name: &'s Term, fit: &mut Fit) -> Attempt<bool> {
        let bound = |var, is_copy| Bound { var, name: name.clone(), ty: pattern.ty.clone(), is_copy };
        let parts = match &pattern.kind {
            PatternKind::Bind(var) => {
                fit.bound.push(bound(*var, false));
                return Ok(true);
            }
            PatternKind::At(var, inner) => {
                fit.bound.push(bound(*var, true));
                return self.fits(inner, name, fit);
            }
            PatternKind::Ignore(_) => return Ok(true),
            PatternKind::Tuple(parts) if parts.is_empty() => return Ok(true),
            PatternKind::Literal(literal) => return is_equal(self.take_apart(name, fit)?, literal),
            PatternKind::Range { start, end, inclusive } => {
                let found = self.take_apart(name, fit)?.constant().ok_or_else(|| stuck("a range meets no constant"))?;
                let end_at = |end: &Option<Literal>| Constant::of(end.as_ref()?, found.scalar());
                let is_above = end_at(start).is_none_or(|start| start <= found);
                return Ok(is_above && end_at(end).is_none_or(|end| found < end || *inclusive && found == end));
            }
            PatternKind::List { items, tail } => {
                for item in items {
                    match self.take_apart(name, fit)?.parts()[..] {
                        [head, rest] if self.fits(item, head, fit)? => name = rest,
                        _ => return Ok(false),
                    }
                }
                return match tail {
                    Some(tail) => self.fits(tail, name, fit),
                    None => Ok(self.take_apart(name, fit)?.parts().is_empty()),
                };
            }
            PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } | PatternKind::Error(parts) => {
                parts
            }
        };
        let value = self.take_apart(name, fit)?;
        if let PatternKind::Construct { variant, .. } = pattern.kind
            && value.variant() != Some(variant)
        {
            return Ok(false);
        }
        for (part, name) in parts.iter().zip(value.parts()) {
            if !self.fits(part, name, fit)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn take_apart(&self, name: &Term, fit: &mut Fit) -> Attempt<&Value> {
        let (var, value) = self.look_up(name)?;
        if value.ty().is_linear() {
            fit.opened.push(var);
        }
        Ok(value)
    }
}

fn is_equal(value: &Value, literal: &Literal) -> Attempt<bool> {
    match (value, literal) {
        (Value::Constant(_, constant), _) => Ok(Constant::of(literal, constant.scalar()) == Some(*constant)),
        (Value::Text(_, text), Literal::Str(wanted)) => Ok(text == wanted),
        (Value::Array(_, elements), Literal::Bytes(bytes)) => {
            let is_byte =
                |at: usize| matches!(value.at(at), Some(Element::Constant(Constant::U8(it))) if it == bytes[at]);
            Ok(elements.len() == bytes.len() && (0..bytes.len()).all(is_byte))
        }
        _ => Err(stuck("a literal meets a value of another type")),
    }
}
