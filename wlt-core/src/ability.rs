//! Abilities: which values may be discarded, and which may be copied.
//!
//! Each question is asked of a type together with the type parameters of the item that it is in.

use crate::program::{DataId, Generic, Program};
use crate::types::{Pretype, Qual, Type};
use std::collections::HashSet;

/// What one level of a type says to a question.
enum Answer {
    Yes,
    No,
    /// Yes, if all its parts and fields say so.
    AskParts,
}

impl Answer {
    fn from(holds: bool) -> Answer {
        if holds { Answer::Yes } else { Answer::No }
    }
}

impl Program {
    pub fn has_copy(&self, ty: &Type, generics: &[Generic]) -> bool {
        self.holds_throughout(ty, |ty| match &*ty.pre {
            Pretype::Scalar(_) | Pretype::Error => Answer::Yes,
            Pretype::Tuple(_) => Answer::AskParts,
            Pretype::Data(id, _) if self[*id].derives_copy => Answer::AskParts,
            Pretype::Extern(id, _) if self[*id].abilities.copy => Answer::AskParts,
            Pretype::Param(index) => Answer::from(generics[*index].abilities.copy),
            _ => Answer::No,
        })
    }

    /// A `li` value without it is a resource.
    pub fn has_drop(&self, ty: &Type, generics: &[Generic]) -> bool {
        if self.sealed_resource(ty).is_some() {
            return false;
        }
        self.holds_throughout(ty, |ty| match &*ty.pre {
            _ if !ty.is_linear() => Answer::Yes,
            Pretype::Function(..) => Answer::No,
            Pretype::Extern(id, _) if !self[*id].abilities.drop => Answer::No,
            Pretype::Data(id, _) if self[*id].declared.is_some_and(|declared| !declared.drop) => Answer::No,
            Pretype::Param(index) => Answer::from(generics[*index].abilities.drop),
            _ => Answer::AskParts,
        })
    }

    /// A sealed struct in `ty` that does not declare `drop`, and that dropping `ty` would lose. A private
    /// type behind a private field is its library's own business, and what holds it speaks for it.
    pub(crate) fn sealed_resource(&self, ty: &Type) -> Option<DataId> {
        if self.linkage.parts.is_empty() {
            return None;
        }
        let mut entered = HashSet::new();
        let mut pending = vec![(ty, None)];
        // `behind` is the library whose private field the type is in.
        while let Some((ty, behind)) = pending.pop() {
            if !ty.is_linear() || ty.is_function() {
                continue;
            }
            pending.extend(ty.parts().into_iter().map(|part| (part, behind)));
            let Pretype::Data(id, _) = *ty.pre else { continue };
            let data = &self[id];
            let home = self.library_of(self[id].name.span);
            let is_spoken_for = behind == home && !data.header.is_public();
            if self.is_sealed(id) && !data.offers.drop && !data.derives_copy && !is_spoken_for {
                return Some(id);
            }
            if entered.insert((id, behind)) {
                for field in data.fields() {
                    let is_private = self.is_sealed(id) && !field.header.is_public();
                    pending.push((&field.ty, if is_private { home } else { behind }));
                }
            }
        }
        None
    }

    /// Whether Rust's `Clone` may hold. A data type or an extern type can implement it out of the
    /// block's sight, so of those rustc has the last word.
    pub(crate) fn may_be_clone(&self, ty: &Type, generics: &[Generic]) -> bool {
        self.holds_throughout(ty, |ty| match &*ty.pre {
            _ if !ty.is_linear() => Answer::Yes,
            Pretype::Function(..) => Answer::No,
            Pretype::Param(index) => Answer::from(generics[*index].abilities.clone),
            _ => Answer::AskParts,
        })
    }

    /// Whether `id` and `array![e; n]` take it.
    pub(crate) fn is_clonable(&self, ty: &Type, generics: &[Generic]) -> bool {
        self.has_drop(ty, generics) && self.may_be_clone(ty, generics)
    }

    /// Whether the data type has `copy` whenever its arguments do. Such a type can be `un` whatever
    /// its fields say: they follow its qualifier.
    pub fn is_copy_data(&self, id: DataId) -> bool {
        self.has_copy(&Type::new(Qual::Li, Pretype::Data(id, Vec::new())), &[])
    }

    /// The types of the parts of a tuple, or of the fields of one variant of a data type.
    pub fn field_types(&self, ty: &Type, variant: usize) -> Vec<Type> {
        match &*ty.pre {
            Pretype::Tuple(parts) => parts.clone(),
            Pretype::Data(id, args) => {
                let field_type = |declared: &Type| match ty.qual {
                    Qual::Un if declared.is_linear() => declared.requalified(Qual::Un).instantiate(args),
                    _ => declared.instantiate(args),
                };
                self[*id].variants[variant].fields.iter().map(|field| field_type(&field.ty)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A type parameter in a field is passed over, since the argument for it is asked.
    fn holds_throughout(&self, ty: &Type, ask: impl Fn(&Type) -> Answer) -> bool {
        let mut entered = HashSet::new();
        let mut pending = vec![(ty, false)];
        while let Some((ty, in_field)) = pending.pop() {
            if in_field && matches!(*ty.pre, Pretype::Param(_)) {
                continue;
            }
            match ask(ty) {
                Answer::Yes => continue,
                Answer::No => return false,
                Answer::AskParts => pending.extend(ty.parts().into_iter().map(|part| (part, in_field))),
            }
            if let Pretype::Data(id, _) = *ty.pre
                && entered.insert(id)
            {
                pending.extend(self[id].fields().map(|field| (&field.ty, true)));
            }
        }
        true
    }
}
