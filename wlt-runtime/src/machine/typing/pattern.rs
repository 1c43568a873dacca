//! Patterns: what they add to a context, and what must have become of it at the end of their scope.

use super::usage::Usage;
use super::{Entry, IllTyped, Judgement, Typing, require};
use crate::machine::constant::Constant;
use wlt_core::program::VarId;
use wlt_core::term::{Param, Pattern, PatternKind, Term};
use wlt_core::types::{Pretype, Pseudo, Type};

/// Who owns the value that a pattern meets.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Pattern,
    Caller,
    Variable(VarId),
}

impl<'a> Typing<'a> {
    pub(super) fn bind_param(&mut self, param: &'a Param) -> Judgement<()> {
        self.bind(&param.pattern, &param.pattern.ty, if param.is_hidden() { Owner::Caller } else { Owner::Pattern })
    }

    pub(super) fn bind_to(&mut self, pattern: &'a Pattern, value: &Term) -> Judgement<()> {
        let owner = match value.as_use().filter(|mention| mention.read == Pseudo::Hi) {
            Some(mention) => Owner::Variable(self.root(mention.var)),
            None => Owner::Pattern,
        };
        self.bind(pattern, &value.ty, owner)
    }

    fn bind(&mut self, pattern: &'a Pattern, ty: &Type, owner: Owner) -> Judgement<()> {
        self.same(&pattern.ty, ty)?;
        let types: Vec<Type> = match (&pattern.kind, &*ty.pre) {
            (&PatternKind::Bind(var), _) => {
                let owner = match owner {
                    Owner::Variable(root) if ty.is_linear() => Some(root),
                    Owner::Caller if ty.is_linear() => Some(var),
                    _ => None,
                };
                self.entries.insert(var, Entry { owner, ..Entry::owned(&pattern.ty) });
                return Ok(());
            }
            (PatternKind::Ignore(_), _) => {
                return require(owner != Owner::Pattern || !ty.is_linear(), "a pattern discards a `li` value");
            }
            (PatternKind::Literal(literal), &Pretype::Scalar(of)) if Constant::of(literal, of).is_some() => Vec::new(),
            (PatternKind::Tuple(_), Pretype::Tuple(types)) => types.clone(),
            (PatternKind::List { items, tail }, Pretype::List(element)) => {
                items.iter().map(|_| element).chain(tail.iter().map(|_| ty)).cloned().collect()
            }
            (PatternKind::Construct { variant, .. }, Pretype::Data(data, args)) => {
                self.program.core()[*data].variants[*variant].fields.iter().map(|it| it.ty.instantiate(args)).collect()
            }
            _ => return Err(IllTyped("a pattern is not of the form of its type".to_owned())),
        };
        let parts = pattern.children();
        require(parts.len() == types.len(), "a pattern has the wrong number of parts")?;
        parts.into_iter().zip(&types).try_for_each(|(part, ty)| self.bind(part, ty, owner))
    }

    /// `usage` is that of the pattern's scope.
    pub(super) fn unbind(&mut self, pattern: &Pattern, mut usage: Usage) -> Judgement {
        for var in pattern.variables() {
            let entry = self.entries.remove(&var);
            if entry.is_some_and(|entry| entry.ty.is_linear() && entry.owner.is_none()) && !usage.owned.remove(&var) {
                return Err(self.misuse((var, "is never consumed")));
            }
            if usage.captured.contains(&var) {
                return Err(self.misuse((var, "is lent, and a closure that reads it escapes")));
            }
            usage.hidden.remove(&var);
        }
        Ok(usage)
    }
}
