//! What a name or a path in an expression stands for, and what is said of an unknown one.

use super::Body;
use crate::ast::Path;
use crate::diagnostic::Code;
use crate::operator::{Notation, Op};
use crate::program::{DataId, ExternOpId, FunctionId, Name, VarId, VariantId};
use crate::resolve::{TypeName, ValueName};
use crate::suggest::nearest;
use crate::types::Pretype;

pub enum Meaning {
    Variable(VarId),
    Function(FunctionId),
    Extern(ExternOpId),
    Variant(VariantId),
    /// The value of a `const`, or of `i64::MAX` or its kin.
    Constant(crate::term::Term),
    Builtin(Op),
    Drop,
    /// Reported already. The variable is the one that was probably meant.
    Unknown(Option<VarId>),
}

fn named_operators() -> impl Iterator<Item = Op> {
    Op::ALL.iter().copied().filter(|op| matches!(op.definition().notation, Notation::Method | Notation::Call))
}

pub fn named_operator(name: &str) -> Option<Op> {
    named_operators().find(|op| op.definition().name == name)
}

/// The operator that is written `owner::name`.
pub fn associated_operator(owner: &str, name: &str) -> Option<Op> {
    let is_it = |op: &Op| matches!(op.definition().notation, Notation::Associated(it) if it == owner);
    Op::ALL.iter().copied().filter(is_it).find(|op| op.definition().name == name)
}

impl Body<'_> {
    pub(super) fn meaning(&mut self, path: &Path) -> Meaning {
        let name = &path.name;
        if let Some(parent) = &path.parent {
            if let Some(meaning) = self.associated(parent, path) {
                return meaning;
            }
            return self.variant(path).map_or(Meaning::Unknown(None), Meaning::Variant);
        }
        if let Some(var) = self.variable(name) {
            Meaning::Variable(var)
        } else if let Some(item) = self.items.values.get(name.plain()) {
            self.item(*item)
        } else if self.items.broken.contains(name.plain()) {
            Meaning::Unknown(None)
        } else if self.items.imported.ambiguous.contains_key(name.plain()) {
            Meaning::Unknown(self.unknown_value(name))
        } else if let Some(ValueName::Extern(id)) = self.only_method(name) {
            Meaning::Extern(id)
        } else if name.plain() == "drop" {
            Meaning::Drop
        } else if let Some(op) = named_operator(name.plain()) {
            Meaning::Builtin(op)
        } else if let Some(id) = self.struct_named(name) {
            Meaning::Variant(id.variant(0))
        } else {
            Meaning::Unknown(self.unknown_value(name))
        }
    }

    pub(super) fn item(&self, item: ValueName) -> Meaning {
        match item {
            ValueName::Function(id) => Meaning::Function(id),
            ValueName::Extern(id) => Meaning::Extern(id),
            ValueName::Variant(id, variant) => Meaning::Variant(id.variant(variant)),
            ValueName::Const(index) => self.consts[index].clone().map_or(Meaning::Unknown(None), Meaning::Constant),
        }
    }

    pub(super) fn data_named(&self, name: &Name) -> Option<DataId> {
        match *self.items.types.get(name.plain())? {
            TypeName::Data(id) => Some(id),
            TypeName::Alias(alias) => match *self.program().aliases[alias].ty.pre {
                Pretype::Data(id, _) => Some(id),
                _ => None,
            },
            TypeName::Extern(_) => None,
        }
    }

    fn struct_named(&self, name: &Name) -> Option<DataId> {
        self.data_named(name).filter(|id| self.program()[*id].is_struct)
    }

    /// The variant or struct that `path` names. Reports it if there is none.
    pub(super) fn variant(&mut self, path: &Path) -> Option<VariantId> {
        let program = self.program();
        let name = &path.name;
        let Some(parent) = &path.parent else {
            let found = match self.items.values.get(name.plain()) {
                Some(ValueName::Variant(id, variant)) => Some(id.variant(*variant)),
                _ => self.struct_named(name).map(|id| id.variant(0)),
            };
            if found.is_none() {
                let structs = program.data.iter().filter(|data| data.is_struct).map(|data| data.name.plain());
                let near = self
                    .qualified(name)
                    .or(nearest(name.plain(), structs.chain(["Some", "Ok", "Err"])).map(str::to_owned));
                self.unknown(name, "the variant or struct", near, "declare it in this block");
            }
            return found;
        };
        let Some(id) = self.data_named(parent).filter(|id| !program[*id].is_struct) else {
            let enums = program.data.iter().filter(|data| !data.is_struct).map(|data| data.name.plain());
            let near = nearest(parent.plain(), enums).map(str::to_owned);
            self.unknown(
                parent,
                "the enum",
                near,
                "declare it in this block; reach Rust items through an `extern` block",
            );
            return None;
        };
        let names = || program[id].variants.iter().map(|variant| variant.name.plain());
        let found = self.items.variants.get(name.plain()).and_then(|enums| enums.get(&id).copied());
        if found.is_none() {
            let otherwise =
                format!("`{}` has the variants `{}`", parent.text, names().collect::<Vec<_>>().join("`, `"));
            self.unknown(name, "the variant", nearest(name.plain(), names()).map(str::to_owned), &otherwise);
        }
        found.map(|index| id.variant(index))
    }

    /// `Enum::name`, for a variant written without its enum.
    pub(super) fn qualified(&self, name: &Name) -> Option<String> {
        let mut enums = self.items.variants.get(name.plain())?.keys();
        let id = enums.find(|id| self.items.types.values().any(|ty| *ty == TypeName::Data(**id)))?;
        Some(format!("{}::{}", self.program()[*id].name.text, name.text))
    }

    fn unknown_value(&mut self, name: &Name) -> Option<VarId> {
        let variables = self.scope.names();
        let items = self.items.values.keys().map(String::as_str);
        let builtin = named_operators().map(|op| op.definition().name).chain(["drop"]).filter(|_| name.text.len() > 2);
        let near = nearest(name.plain(), variables.chain(items))
            .or_else(|| nearest(name.plain(), builtin.map(|it| it as &str)));
        let meant = near.and_then(|near| self.scope.innermost(near));
        let otherwise = match self.is_main {
            _ if self.defining.iter().any(|closure| closure.plain() == name.plain()) => {
                format!(
                    "a closure cannot call itself: make `{}` a `fn`, with what it captures as parameters",
                    name.text
                )
            }
            _ if name.text == "self" => "give the function a receiver: `self`, `&self` or `&mut self`".to_owned(),
            _ if self.items.methods.contains_key(name.plain())
                || matches!(name.plain(), "push" | "pop" | "swap" | "push_str") =>
            {
                format!("it belongs to a type: write `value.{0}(...)` or `Type::{0}(...)`", name.text)
            }
            true => format!(
                "bind it with `let`, bring in a Rust value as `#{}`, or declare a Rust function in an `extern` block",
                name.text
            ),
            false => {
                "bind it with `let`, make it a parameter, or declare a Rust function in an `extern` block".to_owned()
            }
        };
        let near = self.qualified(name).or(near.map(str::to_owned));
        self.unknown(name, "the name", near, &otherwise);
        meant
    }

    pub(super) fn unknown(&mut self, name: &Name, what: &str, near: Option<String>, otherwise: &str) {
        self.spoiled = true;
        if !self.items.broken.contains(name.plain()) && self.unknown_names.insert(name.text.clone()) {
            if let Some(error) = self.items.not_imported(name) {
                return self.report(error);
            }
            let help = near.map_or(otherwise.to_owned(), |near| format!("did you mean `{near}`?"));
            self.error(Code::UnknownName, name.span, format!("cannot find {what} `{}`", name.text), help);
        }
    }
}
