//! What `Type::name` stands for.

use super::meaning::{Meaning, associated_operator, named_operator};
use super::{Body, constant};
use crate::ast::Path;
use crate::diagnostic::Code;
use crate::operator::Op;
use crate::program::Name;
use crate::resolve::{self, Nominal, TypeName};
use crate::types::{Pretype, Scalar};

impl Body<'_> {
    /// `Parent::name`, unless it is a variant or a mistake in one.
    pub(super) fn associated(&mut self, parent: &Name, path: &Path) -> Option<Meaning> {
        let name = &path.name;
        let pre = match self.items.types.get(parent.plain()) {
            Some(TypeName::Data(id)) => Pretype::Data(*id, Vec::new()),
            Some(TypeName::Extern(id)) => Pretype::Extern(*id, Vec::new()),
            Some(TypeName::Alias(alias)) => (*self.program().aliases[*alias].ty.pre).clone(),
            None => match (associated_operator(parent.plain(), name.plain()), resolve::scalar(parent.plain())) {
                (Some(op), _) => return Some(Meaning::Builtin(op)),
                (None, Some(scalar)) => Pretype::Scalar(scalar),
                (None, None) => return self.of_rust_type(parent, path),
            },
        };
        let owner = match pre {
            Pretype::Scalar(scalar) => return Some(self.of_scalar(scalar, path)),
            Pretype::Data(id, _) => Nominal::Data(id),
            Pretype::Extern(id, _) => Nominal::Extern(id),
            _ => return None,
        };
        let is_enum = matches!(pre, Pretype::Data(id, _) if !self.program()[id].is_struct);
        let enums = self.items.variants.get(name.plain());
        let is_variant = matches!(pre, Pretype::Data(id, _) if enums.is_some_and(|enums| enums.contains_key(&id)));
        let function = self.items.methods.get(name.plain()).and_then(|owners| owners.get(&owner));
        if let Some(error) = self.items.private_method(owner, name).filter(|_| function.is_none() && !is_variant) {
            self.report(error);
            return Some(Meaning::Unknown(None));
        }
        match function {
            Some(item) if !is_variant => Some(self.item(*item)),
            _ if is_enum => None,
            _ => {
                let near = self.nearest_method(owner, name).map(str::to_owned);
                let help = match owner {
                    Nominal::Data(_) => format!("define it in `impl {} {{ ... }}`", parent.text),
                    Nominal::Extern(_) => format!(
                        "declare it as `extern {{ fn {}(...) = {}; }}`, and call it by that name",
                        name.text,
                        path.text()
                    ),
                };
                self.unknown(name, "the function", near, &help);
                Some(Meaning::Unknown(None))
            }
        }
    }

    fn of_scalar(&mut self, scalar: Scalar, path: &Path) -> Meaning {
        let name = path.name.plain();
        if let Some(value) = constant::associated(scalar, name) {
            return Meaning::Constant(value);
        }
        let help = match name {
            "from" | "try_from" => format!("convert with `as {scalar}`"),
            _ if named_operator(name).is_some() => format!("write `{name}` alone"),
            _ => format!("declare it as an operator: `extern {{ fn {name}(...) = {}::{name}; }}`", scalar.rust_name()),
        };
        self.error(Code::UnsupportedRust, path.span(), format!("`wl!` has no `{}`", path.text()), help);
        Meaning::Unknown(None)
    }

    fn of_rust_type(&mut self, parent: &Name, path: &Path) -> Option<Meaning> {
        let help = match parent.plain() {
            "From" if path.name.plain() == "from" => return Some(Meaning::Builtin(Op::From)),
            "Vec" | "array" => "write `array![]`, or `array![value; length]`",
            "String" | "str" => "write a literal such as `\"\"`, or `format!(...)`",
            "list" => "write `[]`, or `[first, ..rest]`",
            "Box" => "write the value itself: a recursive field is boxed for you",
            _ => return None,
        };
        self.error(Code::UnsupportedRust, path.span(), format!("`wl!` has no `{}`", path.text()), help);
        Some(Meaning::Unknown(None))
    }
}
