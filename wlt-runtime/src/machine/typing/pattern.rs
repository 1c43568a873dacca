//! Patterns: what they add to a context, and what must have become of it at the end of their scope.

use super::usage::{ONE_BRANCH, Usage};
use super::{Access, Entry, IllTyped, Judgement, Typing, require};
use crate::machine::constant::Constant;
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{Literal, Param, Pattern, PatternKind, Term};
use wlt_core::types::{Mode, Pretype, Pseudo, Scalar, Type};

/// Who owns the value that a pattern meets.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Pattern,
    Caller,
    Variable(VarId),
}

impl<'a> Typing<'a> {
    pub(super) fn bind_param(&mut self, Param { mode, pattern }: &'a Param) -> Judgement<()> {
        self.bind_parts(pattern, &pattern.ty, if *mode == Mode::Owned { Owner::Pattern } else { Owner::Caller })?;
        if let (Mode::Mut, PatternKind::Bind(var)) = (mode, &pattern.kind) {
            self.entries.entry(*var).and_modify(|entry| entry.access = Access::Parameter);
        }
        Ok(())
    }

    /// `usage` is that of `value`.
    pub(super) fn bind_to(&mut self, pattern: &'a Pattern, value: &Term, usage: &Usage) -> Judgement<()> {
        match usage.lent {
            // A part of an `un` temporary, which nothing frees.
            None if value.read() == Pseudo::Hi => self.bind_parts(pattern, &value.ty, Owner::Caller),
            owner => self.bind(pattern, &value.ty, owner.filter(|_| value.read() == Pseudo::Hi)),
        }
    }

    /// The value is hidden if it has an `owner`.
    pub(super) fn bind(&mut self, pattern: &'a Pattern, ty: &Type, owner: Option<VarId>) -> Judgement<()> {
        self.bind_parts(pattern, ty, owner.map_or(Owner::Pattern, Owner::Variable))
    }

    /// A scalar out of an array, a `str` or a range is a copy, and so may be owned or hidden.
    pub(super) fn bind_scalar(&mut self, pattern: &'a Pattern, ty: &Type) -> Judgement<()> {
        self.same_but_for_qualifier(&pattern.ty, ty)?;
        let owner = match pattern.kind {
            PatternKind::Ignore(_) => Owner::Caller,
            PatternKind::Bind(var) if self.program.core()[var].origin != Origin::Owned => Owner::Caller,
            _ => Owner::Pattern,
        };
        self.bind_parts(pattern, &pattern.ty, owner)
    }

    fn bind_parts(&mut self, pattern: &'a Pattern, ty: &Type, owner: Owner) -> Judgement<()> {
        self.same(&pattern.ty, ty)?;
        let core = self.program.core();
        let types: Vec<Type> = match (&pattern.kind, &*ty.pre) {
            (&PatternKind::Bind(var), _) => {
                self.declare(var, &pattern.ty, owner);
                return Ok(());
            }
            (&PatternKind::At(var, _), _) => {
                require(core.has_copy(ty, self.generics), "`@` copies what has no `copy`")?;
                self.declare(var, &pattern.ty, if core[var].origin == Origin::Owned { Owner::Pattern } else { owner });
                vec![ty.clone()]
            }
            (PatternKind::Ignore(_), _) => {
                return require(owner != Owner::Pattern || !ty.is_linear(), "a pattern discards a `li` value");
            }
            (PatternKind::Literal(literal), _) if is_of_type(literal, ty) => Vec::new(),
            (PatternKind::Range { start, end, .. }, _) if start.iter().chain(end).all(|it| is_of_type(it, ty)) => {
                Vec::new()
            }
            (PatternKind::Tuple(_), Pretype::Tuple(types)) => types.clone(),
            (PatternKind::List { items, tail }, Pretype::List(element)) => {
                items.iter().map(|_| element).chain(tail.iter().map(|_| ty)).cloned().collect()
            }
            (PatternKind::Construct { variant, .. }, Pretype::Data(..)) => core.field_types(ty, *variant),
            _ => return Err(IllTyped("a pattern is not of the form of its type".to_owned())),
        };
        let parts = pattern.children();
        require(parts.len() == types.len(), "a pattern has the wrong number of parts")?;
        parts.into_iter().zip(&types).try_for_each(|(part, ty)| self.bind_parts(part, ty, owner))
    }

    fn declare(&mut self, var: VarId, ty: &'a Type, owner: Owner) {
        let owner = match owner {
            Owner::Variable(root) if ty.is_linear() => Some(root),
            Owner::Caller if ty.is_linear() => Some(var),
            _ => None,
        };
        let access = if owner.is_none() && self.program.core()[var].mutable { Access::Local } else { Access::Fixed };
        self.entries.insert(var, Entry { owner, access, ..Entry::owned(ty) });
    }

    /// `usage` is that of the pattern's scope.
    pub(super) fn unbind(&mut self, pattern: &Pattern, mut usage: Usage) -> Judgement {
        for var in pattern.variables() {
            let is_owned = self.entries.remove(&var).is_some_and(|entry| entry.ty.is_linear() && entry.owner.is_none());
            if usage.consumed.contains(&var) {
                return Err(self.misuse((var, "is assigned while it is alive")));
            }
            for paths in usage.all_paths() {
                paths.changed.remove(&var);
                if paths.disputed.contains(&var) {
                    return Err(self.misuse((var, ONE_BRANCH)));
                }
                if is_owned && !paths.flipped.remove(&var) {
                    return Err(self.misuse((var, "is never consumed")));
                }
            }
            if usage.captured.contains(&var) {
                return Err(self.misuse((var, "is lent, and a closure that reads it escapes")));
            }
            usage.alive.remove(&var);
            usage.viewed.remove(&var);
        }
        Ok(usage)
    }
}

pub(super) fn is_of_type(literal: &Literal, ty: &Type) -> bool {
    match (literal, &*ty.pre) {
        (Literal::Str(_), Pretype::Str) => true,
        (Literal::Bytes(_), Pretype::Array(element)) => element.scalar() == Some(Scalar::U8),
        (_, &Pretype::Scalar(scalar)) => Constant::of(literal, scalar).is_some(),
        _ => false,
    }
}
