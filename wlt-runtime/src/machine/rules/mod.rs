//! The rules `→β` of Figures 8 and 9, and those that docs/theory.md adds for variables that change and jumps.
//!
//! Each rule finds any fault before it changes anything, so an error leaves the configuration as it was.

mod call;
mod control;
mod mutate;
mod operator;
mod pattern;
mod place;
mod structure;

use super::checked::Checked;
use super::constant::Constant;
use super::context::{Frame, role_in};
use super::error::MachineError;
use super::names::{is_name, mention, unit, variable};
use super::rule::Rule;
use super::store::{Element, Store, Value};
use super::substitute::substitute;
use std::mem;
use wlt_core::program::VarId;
use wlt_core::term::{Let, Literal, PatternKind, Term, TermKind};
use wlt_core::types::{Pseudo, Qual, Type};

type Attempt<T> = Result<T, MachineError>;

pub(super) struct Rules<'m> {
    pub(super) program: &'m Checked,
    pub(super) store: &'m mut Store,
    /// The context of the β-node.
    pub(super) frames: &'m mut Vec<Frame>,
}

impl Rules<'_> {
    /// Rewrites a β-node.
    pub(super) fn reduce(&mut self, node: &mut Term) -> Attempt<Rule> {
        let (ty, read) = (node.ty.clone(), node.read());
        let is_lent_literal = role_in(self.frames).lends_literal(node);
        let is_name = is_name(node);
        let (rule, next) = match &mut node.kind {
            _ if is_name && matches!(self.frames.last(), Some(Frame::Loop(_))) => (Rule::Elo, self.next_round()?),
            _ if is_name => (Rule::Ere, self.end_call(node)?),
            TermKind::Literal(literal) if is_lent_literal => (Rule::Eva, self.lend(&ty, |ty| value_of(literal, ty))?),
            TermKind::Literal(literal) => (Rule::Eva, self.name(value_of(literal, &ty)?)),
            TermKind::List { items, tail } if items.len() > usize::from(tail.is_some()) => {
                // The innermost value of `[a, b]` is its `[]`, and that of `[a, b, ..t]` its last cons.
                let items = if tail.is_some() { items.split_off(items.len() - 1) } else { Vec::new() };
                let kind = TermKind::List { items, tail: tail.take() };
                *tail = Some(Box::new(self.name(Value::Term(Term { kind, ty, span: node.span }))));
                return Ok(Rule::Eva);
            }
            TermKind::Construct { fields, .. } => {
                fields.sort_by_key(|(position, _)| *position);
                (Rule::Eva, self.name(Value::Term(take(node))))
            }
            TermKind::Closure { body, .. } => {
                self.capture(body)?;
                (Rule::Eva, self.name(Value::Term(take(node))))
            }
            TermKind::Tuple(_) | TermKind::List { .. } => (Rule::Eva, self.name(Value::Term(take(node)))),
            TermKind::Operator { operator, operands, .. } => (Rule::Eop, self.eop(*operator, operands, &ty)?),
            TermKind::Format { sink, pieces, args } => (Rule::Eop, self.format(*sink, pieces, args, &ty)?),
            TermKind::Drop(name) => {
                self.consume([&**name])?;
                (Rule::Eop, unit())
            }
            TermKind::If { condition, then, otherwise, .. } => {
                (Rule::Eif, take(if self.eif(condition)? { then } else { otherwise }))
            }
            TermKind::Call { callee, args } => (Rule::Efu, self.efu(callee, args)?),
            TermKind::Match { scrutinee, arms, .. } => (Rule::Eca, self.eca(scrutinee, arms, &ty)?),
            TermKind::Block { lets, result } => {
                let Let { pattern, value } = &lets[0];
                let substitution = self.open(pattern, value)?;
                let is_plain = matches!(pattern.kind, PatternKind::Bind(_) | PatternKind::Ignore(_));
                lets.remove(0);
                let mut rest = take(if lets.is_empty() { result } else { node });
                substitute(&mut rest, &substitution);
                (if is_plain { Rule::Ele } else { Rule::Esp }, rest)
            }
            TermKind::Var(slot) => (Rule::Epl, self.read_slot(slot.var, &ty, read)?),
            TermKind::Place(place) => (Rule::Epl, self.epl(place, &ty, read)?),
            TermKind::Assign { place, value, .. } => (Rule::Eas, self.eas(place, value)?),
            TermKind::Loop { label, body } => (Rule::Elo, self.start_loop(*label, None, body, ty)?),
            TermKind::For { label, pattern, source, body } => {
                let each = (pattern.clone(), self.start_for(source)?);
                (Rule::Elo, self.start_loop(*label, Some(each), body, ty)?)
            }
            TermKind::Labelled { body, .. } => (Rule::Ere, take(body)),
            TermKind::Jump { exit, value, .. } => {
                self.unwind(*exit)?;
                (Rule::Eju, take(value))
            }
            TermKind::Function(..) | TermKind::Splice(_) | TermKind::Error(_) => {
                return Err(stuck("the term is no β-node"));
            }
        };
        *node = next;
        Ok(rule)
    }

    fn eif(&mut self, condition: &Term) -> Attempt<bool> {
        let Constant::Bool(holds) = self.constant(condition)? else { return Err(stuck("a condition is no bool")) };
        self.consume([condition])?;
        Ok(holds)
    }

    /// Stores a new value, and counts its cells.
    fn name(&mut self, value: Value) -> Term {
        let ty = value.ty().clone();
        variable(self.store.extend(value), &ty)
    }

    /// Names a value without counting its cells.
    fn rename(&mut self, value: Value) -> Term {
        let ty = value.ty().clone();
        variable(self.store.insert(value), &ty)
    }

    /// A name through which to read what has no cells of its own: a literal, or a scalar in an array.
    fn lend(&mut self, ty: &Type, value: impl FnOnce(&Type) -> Attempt<Value>) -> Attempt<Term> {
        let name = self.store.insert(value(&Type { qual: Qual::Un, ..ty.clone() })?);
        Ok(mention(name, ty, if ty.is_linear() { Pseudo::Hi } else { Pseudo::Un }))
    }

    /// The paper's `S x`.
    fn look_up(&self, name: &Term) -> Attempt<(VarId, &Value)> {
        let var = name.as_use().ok_or_else(|| stuck("a stored value is needed"))?.var;
        Ok((var, self.store.get(var).ok_or_else(|| self.missing(var))?))
    }

    fn constant(&self, name: &Term) -> Attempt<Constant> {
        self.look_up(name)?.1.constant().ok_or_else(|| stuck("a number, a bool or a char is needed"))
    }

    /// Frees the names that are read as `li`, with their parts as far as those are `li`. So what an
    /// operator frees is read from its type, and not from the store.
    fn consume<'t>(&mut self, names: impl IntoIterator<Item = &'t Term>) -> Attempt<()> {
        let mut pending: Vec<&Term> = names.into_iter().map(|name| name as &Term).collect();
        let mut owned = Vec::new();
        while let Some(name) = pending.pop() {
            if name.read() == Pseudo::Li {
                let (var, value) = self.look_up(name)?;
                owned.push(var);
                pending.extend(value.parts());
            }
        }
        self.free(owned)
    }

    fn free(&mut self, names: Vec<VarId>) -> Attempt<()> {
        self.store.free(names).map_err(|var| self.missing(var))
    }

    fn missing(&self, var: VarId) -> MachineError {
        stuck(&format!("`{}` is used after it was freed", self.program.names().of(var)))
    }
}

fn value_of(literal: &Literal, ty: &Type) -> Attempt<Value> {
    Ok(match literal {
        Literal::Str(text) => Value::Text(ty.clone(), text.clone()),
        Literal::Bytes(bytes) => {
            Value::Array(ty.clone(), bytes.iter().map(|&byte| Element::Constant(Constant::U8(byte))).collect())
        }
        _ => {
            let constant = ty.scalar().and_then(|scalar| Constant::of(literal, scalar));
            Value::Constant(ty.clone(), constant.ok_or_else(|| stuck("a literal is not of its type"))?)
        }
    })
}

fn take(term: &mut Term) -> Term {
    mem::replace(term, unit())
}

fn stuck(why: &str) -> MachineError {
    MachineError::Stuck(why.to_owned())
}
