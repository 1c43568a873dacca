//! Variables and places: reading, consuming, assigning and lending.

use super::usage::{Paths, Usage};
use super::{Access, Entry, IllTyped, Judgement, Typing, require};
use crate::machine::names::is_hole;
use crate::machine::role::Role;
use wlt_core::print::{HOLE, VACANT, is_slot};
use wlt_core::program::VarId;
use wlt_core::term::{Place, StepKind, Term, Use};
use wlt_core::types::{Pretype, Pseudo, Scalar, Type};

impl<'a> Typing<'a> {
    pub(super) fn variable(&mut self, Use { var, read, .. }: Use, ty: &'a Type) -> Judgement {
        match var {
            HOLE => return Ok(std::mem::take(&mut self.hole)),
            // What was here belongs to the call that it is lent to.
            VACANT => return Ok(Usage::none()),
            _ => {}
        }
        let entry = self.entry(var, ty)?;
        let (declared, owner, access) = (entry.ty, entry.owner, entry.access);
        let borrows = entry.borrows.clone();
        if read == Pseudo::Hi {
            // An `un` value may have been passed for a `hi` parameter.
            self.same_but_for_qualifier(declared, ty)?;
        } else {
            self.same(declared, ty)?;
            require(read == ty.qual.into(), "a variable is read with another qualifier than it has")?;
        }

        let mut usage = Usage::none();
        for borrowed in borrows {
            let root = self.view(borrowed, &mut usage)?;
            usage.captured.insert(root);
        }
        match read {
            Pseudo::Li if owner.is_some() || access == Access::Parameter => {
                return Err(self.misuse((var, "is consumed, but is not owned here")));
            }
            Pseudo::Li => {
                usage.alive.insert(var);
                usage.end = Some(self.flip(var));
            }
            Pseudo::Hi => usage.lent = Some(self.view(var, &mut usage)?),
            Pseudo::Un => {}
        }
        Ok(usage)
    }

    /// Enters a hidden read of `var`, and gives the owner that it is a read of.
    pub(super) fn view(&self, var: VarId, usage: &mut Usage) -> Judgement<VarId> {
        let root = self.root(var);
        let owner = self.entries.get(&root).ok_or_else(|| self.misuse((root, "is not in the store")))?;
        // Nothing frees an `un` value, so reading it or a part of it asks nothing of the context.
        if owner.ty.is_linear() {
            usage.alive.insert(root);
            if root != var && owner.access != Access::Fixed {
                usage.viewed.insert(var, root);
            }
        }
        Ok(root)
    }

    /// The paths of a term that consumes `var`, or assigns it.
    pub(super) fn flip(&self, var: VarId) -> Paths {
        let mut paths = Paths::default();
        paths.flipped.insert(var);
        if self.entries[&var].access != Access::Fixed {
            paths.changed.insert(var);
        }
        paths
    }

    /// An empty slot is not in the store, and has the type that it is mentioned with.
    fn entry(&mut self, var: VarId, ty: &'a Type) -> Judgement<&Entry<'a>> {
        if is_slot(var) {
            self.entries.entry(var).or_insert(Entry { access: Access::Local, ..Entry::owned(ty) });
        }
        self.entries.get(&var).ok_or_else(|| self.misuse((var, "is not in the store")))
    }

    /// The indices, and then a hidden read of the root.
    pub(super) fn place(&mut self, place: &'a Place, ty: &Type) -> Judgement {
        self.steps(place, ty)?;
        let mut parts: Vec<_> = place.terms().into_iter().map(|part| (part, Role::Operand)).collect();
        let Some(root) = place.root.as_use().filter(|_| !is_hole(&place.root)) else {
            parts[0].1 = Role::Read;
            require(Role::Read.read(&place.root) != Pseudo::Li, "a place is a part of a `li` temporary")?;
            return self.sequence(parts, Usage::during);
        };
        let indices = self.sequence(parts.split_off(1), Usage::during)?;
        if indices.end.is_none() {
            return Ok(indices);
        }
        let read = self.variable(Use { read: Pseudo::Hi, ..root }, &place.root.ty)?;
        Ok(Usage { lent: read.lent, ..self.allowed(indices.then(read))? })
    }

    /// A position in an array is a `Field` once its index has been looked up.
    fn steps(&self, place: &Place, ty: &Type) -> Judgement<()> {
        let mut whole = &place.root.ty;
        for step in &place.steps {
            match (&step.kind, &*whole.pre) {
                (StepKind::Index(index), _) if index.ty.scalar() != Some(Scalar::I64) => {
                    return Err(IllTyped("an index is no `int`".to_owned()));
                }
                (_, Pretype::Array(of)) if of.scalar().is_some() => self.same_but_for_qualifier(&step.ty, of)?,
                (_, Pretype::Array(of)) => self.same(&step.ty, of)?,
                (&StepKind::Field(position), _) => match self.program.core().field_types(whole, 0).get(position) {
                    Some(field) => self.same(&step.ty, field)?,
                    None => return Err(IllTyped("a place has a field that its type lacks".to_owned())),
                },
                _ => return Err(IllTyped("what is indexed is no array".to_owned())),
            }
            whole = &step.ty;
        }
        self.same(whole, ty)
    }

    pub(super) fn assignment(&mut self, place: &'a Place, value: &'a Term) -> Judgement {
        let is_element = matches!(place.steps.last(), Some(step) if matches!(step.kind, StepKind::Index(_)));
        let role = if is_element && value.ty.scalar().is_some() { Role::Operand } else { Role::Value };
        self.steps(place, place.ty())?;
        match role {
            Role::Value => self.same(&value.ty, place.ty())?,
            _ => self.same_but_for_qualifier(&value.ty, place.ty())?,
        }
        let indices = place.terms().into_iter().skip(1).map(|index| (index, Role::Operand));
        let parts = self.sequence([(value, role)].into_iter().chain(indices).collect(), Usage::during)?;
        if parts.end.is_none() {
            return Ok(parts);
        }

        let root = place.var().ok_or_else(|| IllTyped("what is assigned is no place".to_owned()))?;
        let entry = self.entry(root, &place.root.ty)?;
        let (declared, access) = (entry.ty, entry.access);
        self.same(declared, &place.root.ty)?;
        let store = if place.steps.is_empty() && access == Access::Local && declared.is_linear() {
            Usage { consumed: [root].into(), end: Some(self.flip(root)), ..Usage::default() }
        } else {
            require(self.has_drop(place.ty()), "an assignment drops a resource")?;
            self.change(root)?
        };
        self.allowed(parts.then(store))
    }

    /// `root` is alive before and after, and its hidden parts are lost.
    pub(super) fn change(&self, root: VarId) -> Judgement {
        match self.entries.get(&root).filter(|entry| entry.access != Access::Fixed) {
            None => Err(self.misuse((root, "is changed, and is no `mut` variable"))),
            Some(entry) if !entry.ty.is_linear() => Ok(Usage::none()),
            Some(_) => {
                let paths = Paths { changed: [root].into(), ..Paths::default() };
                Ok(Usage { alive: [root].into(), end: Some(paths), ..Usage::default() })
            }
        }
    }
}

/// Any two elements of one array overlap.
pub(super) fn overlap(one: &Place, other: &Place) -> bool {
    let mut whole = &one.root.ty;
    for (step, other) in one.steps.iter().zip(&other.steps) {
        if let (StepKind::Field(left), StepKind::Field(right), None) = (&step.kind, &other.kind, whole.element())
            && left != right
        {
            return false;
        }
        whole = &step.ty;
    }
    one.var() == other.var()
}
