//! The rules `→β` of Figures 8 and 9.
//!
//! Each rule makes every look-up that can fail before it changes anything, so an error leaves the
//! configuration as it was.

use super::Checked;
use super::constant::Constant;
use super::context::{unit, variable};
use super::store::{Store, Value};
use super::substitute::{Substitution, instantiate, instantiate_pattern, substitute};
use super::{MachineError, operator};
use std::{fmt, mem};
use wlt_core::program::VarId;
use wlt_core::term::{Arm, Let, Operator, Param, Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

/// A rule of the paper's Figures 8 and 9. It displays as its name there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A value moves to the store, under a new name.
    Eva,
    /// An operator frees its `li` operands and stores its result. `drop` is one.
    Eop,
    /// An `if` takes a branch.
    Eif,
    /// A `let` takes a value apart.
    Esp,
    /// A function is applied.
    Efu,
    /// A `let` or a statement names a value.
    Ele,
    /// A `match` takes an arm.
    Eca,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

type Attempt<T> = Result<T, MachineError>;

/// What a pattern that fits binds, and the `li` values that it takes apart.
#[derive(Default)]
struct Fit {
    substitution: Substitution,
    opened: Vec<VarId>,
}

pub(super) struct Rules<'m> {
    pub(super) program: &'m Checked,
    pub(super) store: &'m mut Store,
}

impl Rules<'_> {
    /// Rewrites a β-node.
    pub(super) fn reduce(&mut self, node: &mut Term) -> Attempt<Rule> {
        let (rule, next) = match &mut node.kind {
            TermKind::Literal(literal) => {
                let constant = node.ty.scalar().and_then(|scalar| Constant::of(literal, scalar));
                let constant = constant.ok_or_else(|| stuck("a literal is not of its type"))?;
                (Rule::Eva, self.name(Value::Constant(node.ty.clone(), constant)))
            }
            TermKind::List { items, tail } if items.len() > usize::from(tail.is_some()) => {
                // The innermost value of `[a, b]` is its `[]`, and that of `[a, b, ..t]` its last cons.
                let items = if tail.is_some() { items.split_off(items.len() - 1) } else { Vec::new() };
                let kind = TermKind::List { items, tail: tail.take() };
                *tail = Some(Box::new(self.name(Value::Term(Term { kind, ty: node.ty.clone(), span: node.span }))));
                return Ok(Rule::Eva);
            }
            TermKind::Construct { fields, .. } => {
                fields.sort_by_key(|(position, _)| *position);
                (Rule::Eva, self.name(Value::Term(take(node))))
            }
            TermKind::Tuple(_) | TermKind::List { .. } | TermKind::Closure { .. } => {
                (Rule::Eva, self.name(Value::Term(take(node))))
            }
            TermKind::Operator { operator, operands, .. } => (Rule::Eop, self.eop(*operator, operands, &node.ty)?),
            TermKind::Drop(name) => (Rule::Eop, self.drop(name)?),
            TermKind::If { condition, then, otherwise, .. } => {
                (Rule::Eif, take(if self.eif(condition)? { then } else { otherwise }))
            }
            TermKind::Call { callee, args } => (Rule::Efu, self.efu(callee, args, &node.ty)?),
            TermKind::Match { scrutinee, arms, .. } => (Rule::Eca, self.eca(scrutinee, arms)?),
            TermKind::Block { lets, result } => {
                let Let { pattern, value } = &lets[0];
                let substitution = self.open(pattern, value)?.ok_or_else(|| stuck("a `let` pattern does not fit"))?;
                let rule = if is_plain(pattern) { Rule::Ele } else { Rule::Esp };
                lets.remove(0);
                let mut rest = take(if lets.is_empty() { result } else { node });
                substitute(&mut rest, &substitution);
                (rule, rest)
            }
            TermKind::Var(_) | TermKind::Function(..) | TermKind::Splice(_) | TermKind::Error(_) => {
                return Err(stuck("the term is no β-node"));
            }
            _ => unreachable!("the parser gives no such form"),
        };
        *node = next;
        Ok(rule)
    }

    /// What is freed is read from the operator's type, and not from the store.
    fn eop(&mut self, operator: Operator, operands: &[Term], output: &Type) -> Attempt<Term> {
        let op = match operator {
            Operator::Builtin(op) => op,
            Operator::Extern(op) => return Err(MachineError::Extern(self.program.core()[op].name.text.clone())),
        };
        let values = operands.iter().map(|operand| Ok(self.look_up(operand)?.1)).collect::<Attempt<Vec<_>>>()?;
        let result = operator::apply(op, &values, output)?;
        let consumed = operands.iter().filter_map(Term::as_use).filter(|mention| mention.read == Pseudo::Li);
        self.free(consumed.map(|mention| mention.var).collect())?;
        Ok(self.name(result))
    }

    fn drop(&mut self, name: &Term) -> Attempt<Term> {
        let (mut pending, mut owned) = (vec![name], Vec::new());
        while let Some(name) = pending.pop() {
            if name.read() == Pseudo::Li {
                let (var, value) = self.look_up(name)?;
                owned.push(var);
                pending.extend(value.parts());
            }
        }
        self.free(owned)?;
        Ok(unit())
    }

    fn eif(&mut self, condition: &Term) -> Attempt<bool> {
        let (var, Value::Constant(ty, Constant::Bool(holds))) = self.look_up(condition)? else {
            return Err(stuck("a condition is no bool"));
        };
        let holds = *holds;
        if ty.is_linear() && condition.read() != Pseudo::Hi {
            self.free(vec![var])?;
        }
        Ok(holds)
    }

    fn eca(&mut self, scrutinee: &Term, arms: &mut [Arm]) -> Attempt<Term> {
        for arm in arms {
            if let Some(substitution) = self.open(&arm.pattern, scrutinee)? {
                substitute(&mut arm.body, &substitution);
                return Ok(take(&mut arm.body));
            }
        }
        Err(stuck("no arm fits"))
    }

    /// A parameter that is a pattern leaves a `let` behind, as the paper's `λw. spl w as p in e` does.
    fn efu(&mut self, callee: &Term, args: &[Term], output: &Type) -> Attempt<Term> {
        let (params, mut body, consumed) = self.function(callee)?;
        if params.len() != args.len() {
            return Err(stuck("a call has the wrong number of arguments"));
        }
        self.free(consumed.into_iter().collect())?;
        let (mut substitution, mut lets) = (Substitution::new(), Vec::new());
        for (Param { pattern, mode }, arg) in params.into_iter().zip(args) {
            let hidden = mode == wlt_core::types::Mode::Hi;
            let mut value = arg.clone();
            match (&pattern.kind, &mut value.kind) {
                (PatternKind::Bind(var), _) => substitution.push((*var, value)),
                (PatternKind::Ignore(_), _) => {}
                (_, TermKind::Var(mention)) if hidden && pattern.ty.is_linear() => {
                    (mention.read, value.ty) = (Pseudo::Hi, pattern.ty.clone());
                    lets.push(Let { pattern, value });
                }
                _ => lets.push(Let { pattern, value }),
            }
        }
        substitute(&mut body, &substitution);
        if lets.is_empty() {
            return Ok(body);
        }
        Ok(Term { span: body.span, kind: TermKind::Block { lets, result: Box::new(body) }, ty: output.clone() })
    }

    /// A copy of the function that `callee` names, and that name if the call consumes it.
    fn function(&self, callee: &Term) -> Attempt<(Vec<Param>, Term, Option<VarId>)> {
        if let TermKind::Function(id, types) = &callee.kind {
            let function = &self.program.core()[*id];
            let (mut params, mut body) = (function.params.clone(), function.body.clone());
            if !types.is_empty() {
                params.iter_mut().for_each(|param| instantiate_pattern(&mut param.pattern, types));
                instantiate(&mut body, types);
            }
            return Ok((params, body, None));
        }
        match self.look_up(callee)? {
            (var, Value::Term(Term { kind: TermKind::Closure { params, body }, ty, .. })) => {
                Ok((params.clone(), (**body).clone(), ty.is_linear().then_some(var)))
            }
            _ => Err(stuck("a callee is no function")),
        }
    }

    /// If `pattern` fits, frees what it takes apart, unless that is hidden, and gives what it binds.
    fn open(&mut self, pattern: &Pattern, name: &Term) -> Attempt<Option<Substitution>> {
        let mut fit = Fit::default();
        if !self.fits(pattern, name, &mut fit)? {
            return Ok(None);
        }
        if name.read() != Pseudo::Hi {
            self.free(fit.opened)?;
        }
        Ok(Some(fit.substitution))
    }

    fn fits<'s>(&'s self, pattern: &Pattern, mut name: &'s Term, fit: &mut Fit) -> Attempt<bool> {
        let parts = match &pattern.kind {
            PatternKind::Bind(var) => {
                fit.substitution.push((*var, name.clone()));
                return Ok(true);
            }
            PatternKind::Ignore(_) => return Ok(true),
            PatternKind::Tuple(parts) if parts.is_empty() => return Ok(true),
            PatternKind::Literal(literal) => {
                let constant =
                    self.take_apart(name, fit)?.constant().ok_or_else(|| stuck("a literal meets no constant"))?;
                return Ok(Constant::of(literal, constant.scalar()) == Some(constant));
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
            _ => unreachable!("the parser gives no such form"),
        };
        let value = self.take_apart(name, fit)?;
        if let (PatternKind::Construct { variant: wanted, .. }, Value::Term(stored)) = (&pattern.kind, value)
            && !matches!(stored.kind, TermKind::Construct { variant, .. } if variant == *wanted)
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
        fit.opened.extend(value.ty().is_linear().then_some(var));
        Ok(value)
    }

    fn name(&mut self, value: Value) -> Term {
        let ty = value.ty().clone();
        variable(self.store.extend(value), &ty)
    }

    /// The paper's `S x`.
    fn look_up(&self, name: &Term) -> Attempt<(VarId, &Value)> {
        let var = name.as_use().ok_or_else(|| stuck("a stored value is needed"))?.var;
        Ok((var, self.store.get(var).ok_or_else(|| self.missing(var))?))
    }

    fn free(&mut self, names: Vec<VarId>) -> Attempt<()> {
        self.store.free(names).map_err(|var| self.missing(var))
    }

    fn missing(&self, var: VarId) -> MachineError {
        stuck(&format!("`{}` is used after it was freed", self.program.names().of(var)))
    }
}

fn is_plain(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Bind(_) | PatternKind::Ignore(_))
}

fn take(term: &mut Term) -> Term {
    mem::replace(term, unit())
}

fn stuck(why: &str) -> MachineError {
    MachineError::Stuck(why.to_owned())
}
