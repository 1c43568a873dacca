//! What a checked library leaves behind for the blocks that are checked after it.

use super::{Items, Nominal, Signature, TypeName, UnIf, ValueName};
use crate::diagnostic::{Code, Diagnostic};
use crate::import::Part;
use crate::program::{DataId, Header, Name, Program};
use crate::token::{Span, Token};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

/// The libraries that have been checked.
pub struct Earlier {
    pub program: Program,
    pub(super) signatures: Vec<Signature>,
    pub(super) variants: HashMap<String, BTreeMap<DataId, usize>>,
    pub(super) un_if: Vec<UnIf>,
    pub(super) offers: Vec<Offer>,
}

/// The scope of one library.
pub struct Offer {
    pub types: Namespace<TypeName>,
    pub values: Namespace<ValueName>,
    /// Those that it declares itself.
    pub methods: Vec<Method>,
    /// The libraries that it imports, directly or not.
    reaches: BTreeSet<usize>,
}

pub struct Namespace<T> {
    pub all: HashMap<String, T>,
    /// What the library declares or imports, each with whether it is `pub`.
    declared: BTreeMap<String, bool>,
}

pub struct Method {
    pub name: String,
    pub owner: Nominal,
    pub item: ValueName,
    pub is_public: bool,
}

impl Earlier {
    /// Before the first library. `tokens` are those of the importing block.
    pub fn new(tokens: Vec<Token>) -> Earlier {
        Earlier {
            program: Program { tokens, data: super::data::builtin(false), ..Program::default() },
            signatures: Vec::new(),
            variants: HashMap::new(),
            un_if: vec![UnIf::Arguments(vec![0]), UnIf::Arguments(vec![0, 1])],
            offers: Vec::new(),
        }
    }
}

impl<T: Copy> Namespace<T> {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().filter(|(_, is_public)| **is_public).map(|(name, _)| name.as_str())
    }

    pub fn public(&self) -> impl Iterator<Item = (&str, T)> {
        self.names().map(|name| (name, self.all[name]))
    }

    pub fn has_public(&self, name: &str) -> bool {
        self.declared.get(name) == Some(&true)
    }
}

impl Offer {
    /// The `pub` ones, which can be called by their names alone.
    pub fn extern_methods(&self) -> impl Iterator<Item = (&str, ValueName)> {
        let is_offered = |method: &&Method| method.is_public && matches!(method.item, ValueName::Extern(_));
        self.methods.iter().filter(is_offered).map(|method| (method.name.as_str(), method.item))
    }

    pub fn has_public(&self, name: &str) -> bool {
        self.types.has_public(name) || self.values.has_public(name) || self.extern_methods().any(|(it, _)| it == name)
    }

    pub fn has(&self, name: &str) -> bool {
        let is_extern_method = |method: &Method| method.name == name && matches!(method.item, ValueName::Extern(_));
        self.types.declared.contains_key(name)
            || self.values.declared.contains_key(name)
            || self.methods.iter().any(is_extern_method)
    }
}

impl Items<'_> {
    /// An imported alias is expanded as text, whose names mean what they meant at home.
    pub(super) fn type_named(&self, name: &Name) -> Option<TypeName> {
        let scope = match self.program.library_of(name.span) {
            Some(library) => &self.imported.offers[library].types.all,
            None => &self.types,
        };
        scope.get(name.plain()).copied()
    }

    /// Whether the text is that of an `#![unrestricted]` block.
    pub(super) fn is_unrestricted(&self, span: Span) -> bool {
        let program = &self.program;
        program.library_of(span).map_or(program.unrestricted, |library| program.linkage.parts[library].unrestricted)
    }

    /// The declaration, if it is the block's own.
    pub(super) fn own_type(&self, ty: TypeName) -> Option<(&Header, &Name)> {
        let block = self.block;
        let first = self.program.linkage.first;
        match ty {
            TypeName::Data(id) if id.0 >= first.data => {
                let data = &block.data[id.0 - DataId::BUILTINS];
                Some((&data.header, &data.name))
            }
            TypeName::Alias(at) if at >= first.aliases => Some((&block.aliases[at].header, &block.aliases[at].name)),
            TypeName::Extern(id) if id.0 >= first.extern_types => {
                Some((&self.program[id].header, &self.program[id].name))
            }
            _ => None,
        }
    }

    pub(super) fn own_value(&self, value: ValueName) -> Option<(&Header, &Name)> {
        let block = self.block;
        let first = self.program.linkage.first;
        match value {
            ValueName::Function(id) if id.0 >= first.functions => {
                Some((&block.functions[id.0].header, &block.functions[id.0].name))
            }
            ValueName::Extern(id) if id.0 >= first.extern_ops => {
                Some((&self.program[id].header, &self.program[id].name))
            }
            ValueName::Const(at) if at >= first.consts => Some((&block.consts[at].header, &block.consts[at].name)),
            ValueName::Variant(id, _) if self.program[id].is_struct => self.own_type(TypeName::Data(id)),
            _ => None,
        }
    }

    pub(super) fn reached_libraries(&self) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        for (_, library) in &self.imported.modules {
            reached.insert(*library);
            reached.extend(&self.imported.offers[*library].reaches);
        }
        reached
    }

    /// The error for a method that is there, but not for this block.
    pub fn private_method(&self, owner: Nominal, name: &Name) -> Option<Diagnostic> {
        let is_meant = |method: &Method| !method.is_public && method.owner == owner && method.name == name.plain();
        self.reached_libraries().into_iter().find(|at| self.imported.offers[*at].methods.iter().any(is_meant))?;
        let message = format!("`{}` is private to the block that declares it", name.text);
        Some(Diagnostic::new(Code::Private, name.span, message, "a block exports only what it marks with plain `pub`"))
    }

    /// Closes a library, whose text is `tokens`.
    pub fn into_earlier(mut self, tokens: Range<usize>) -> Earlier {
        let is_public = |by: usize| self.block.uses[by].header.is_public();
        let own_types =
            self.types.iter().filter_map(|(text, ty)| Some((text.clone(), self.own_type(*ty)?.0.is_public())));
        let used_types = self.imported.types.iter().map(|it| (it.local.plain().to_owned(), is_public(it.by)));
        let types = Namespace { declared: own_types.chain(used_types).collect(), all: self.types.clone() };
        let own_values =
            self.values.iter().filter_map(|(text, it)| Some((text.clone(), self.own_value(*it)?.0.is_public())));
        let used_values = self.imported.values.iter().map(|it| (it.local.plain().to_owned(), is_public(it.by)));
        let values = Namespace { declared: own_values.chain(used_values).collect(), all: self.values.clone() };

        let mut methods = Vec::new();
        for (name, owners) in &self.methods {
            for (&owner, &item) in owners {
                if let Some((header, _)) = self.own_value(item) {
                    methods.push(Method { name: name.clone(), owner, item, is_public: header.is_public() });
                }
            }
        }
        let offer = Offer { types, values, methods, reaches: self.reached_libraries() };
        self.imported.offers.push(offer);

        let Items { mut program, signatures, variants, un_if, imported, .. } = self;
        let part = Part { tokens, first: program.linkage.first, unrestricted: program.unrestricted };
        program.linkage.parts.push(part);
        // Its own compilation has given them.
        program.warnings.clear();
        Earlier { program, signatures, variants, un_if, offers: imported.offers }
    }
}
