//! The type that an `impl` is for, and what Rust asks of its methods.

use super::{Items, Signature, Types};
use crate::ast::{self, PatternKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, ExternTypeId, Owner};
use crate::types::{Pretype, Type};

/// A type that has a name of its own, and so can have methods.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nominal {
    Data(DataId),
    Extern(ExternTypeId),
}

impl Nominal {
    pub fn of(ty: &Type) -> Option<Nominal> {
        match *ty.pre {
            Pretype::Data(id, _) => Some(Nominal::Data(id)),
            Pretype::Extern(id, _) => Some(Nominal::Extern(id)),
            _ => None,
        }
    }
}

impl Items<'_> {
    /// `None` for a function outside any `impl`, or in one with a mistake.
    pub(super) fn owner(
        &self,
        function: &ast::Function,
        signature: &Signature,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Owner> {
        let written = function.owner.as_ref()?;
        let generics = &signature.generics[..written.generics.len()];
        let ty = Types::new(self, generics, errors).ty(&written.ty);
        if ty.mentions(&Type::is_error) {
            return None;
        }
        let mut refuse = |span, message: &str, help: &str| {
            errors.push(Diagnostic::new(Code::BadDeclaration, span, message, help));
            None
        };
        if !matches!(*ty.pre, Pretype::Data(id, _) if id.0 >= self.program.linkage.first.data && !self.program[id].is_extern)
        {
            let help = "write plain functions: `x.f(a)` calls `f(x, a)`";
            return refuse(written.ty.span, "an `impl` is for a `struct` or an `enum` of this block", help);
        }
        for (index, generic) in generics.iter().enumerate() {
            if !ty.mentions(&|part| *part.pre == Pretype::Param(index)) {
                let message = format!("the type parameter `{}` is not in the type of this `impl`", generic.name.text);
                return refuse(generic.name.span, &message, "declare it on the functions that need it");
            }
        }
        let receiver = function.params.first().filter(|(pattern, _)| is_self(pattern));
        if let Some((_, syntax)) = receiver {
            let found = &signature.inputs[0].ty;
            if found.requalified(ty.qual).pre != ty.requalified(ty.qual).pre && !found.mentions(&Type::is_error) {
                let help = "write `self`, `self: hi Self` or `self: mut Self`";
                return refuse(syntax.span, "the type of `self` is not that of its `impl`", help);
            }
        }
        Some(Owner { ty, generics: generics.len(), has_receiver: receiver.is_some() })
    }
}

fn is_self(pattern: &ast::Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Path(ast::Path { name, .. }) | PatternKind::Mutable(name) => name.text == "self",
        _ => false,
    }
}
