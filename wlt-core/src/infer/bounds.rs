//! What the checker knows of Rust's traits.
//!
//! A bound is rustc's to check. Only the four comparison traits mean something here: they let a type
//! parameter be compared, and where one of them or `Display` is sure to fail, the report is ours.

use crate::operator::Op;
use crate::program::Generic;
use crate::types::{Class, Pretype, Type};

/// Traits of the standard library that imply none of the comparison traits but their own.
const FAMILIAR: &[&str] = &[
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Hash",
    "Send",
    "Sync",
    "static",
];

/// The comparison traits that imply this one. There are none for any other trait.
fn givers(wanted: &str) -> &'static [&'static str] {
    match wanted {
        "PartialEq" => &["PartialEq", "Eq", "PartialOrd", "Ord"],
        "PartialOrd" => &["PartialOrd", "Ord"],
        "Eq" => &["Eq", "Ord"],
        "Ord" => &["Ord"],
        _ => &[],
    }
}

pub fn trait_of_comparison(op: Op) -> &'static str {
    if matches!(op, Op::Eq | Op::Ne) { "PartialEq" } else { "PartialOrd" }
}

pub fn has_comparison(generic: &Generic, wanted: &str) -> bool {
    generic.traits.iter().any(|bound| givers(wanted).contains(&&*bound.name))
}

pub fn may_have_display(ty: &Type) -> bool {
    match *ty.pre {
        Pretype::Tuple(_) | Pretype::Array(_) | Pretype::List(_) | Pretype::Function(..) => false,
        Pretype::Data(id, _) => !id.is_builtin(),
        _ => true,
    }
}

/// The part of `ty` that is sure not to have the trait. A declared type may implement anything.
pub fn part_without<'t>(ty: &'t Type, wanted: &str, generics: &[Generic]) -> Option<&'t Type> {
    if wanted == "Display" {
        return (!may_have_display(ty)).then_some(ty);
    }
    if givers(wanted).is_empty() {
        return None;
    }
    let lacks = match &*ty.pre {
        Pretype::Scalar(scalar) => scalar.class() == Class::FLOAT && matches!(wanted, "Eq" | "Ord"),
        Pretype::Function(..) => true,
        Pretype::Param(index) => {
            let generic = &generics[*index];
            !has_comparison(generic, wanted) && generic.traits.iter().all(|bound| FAMILIAR.contains(&&*bound.name))
        }
        Pretype::Extern(..) => false,
        Pretype::Data(id, _) if !id.is_builtin() => false,
        _ => return ty.parts().into_iter().find_map(|part| part_without(part, wanted, generics)),
    };
    lacks.then_some(ty)
}
