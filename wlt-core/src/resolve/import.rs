//! The names that `use` brings in. As in Rust, a block's own name or a named import shadows a glob,
//! and two globs may disagree on a name until it is used.

use super::offer::Offer;
use super::{Items, TypeName, ValueName};
use crate::diagnostic::{Code, Diagnostic};
use crate::import::{self, Leaf, Module, Reexport, Use};
use crate::program::{DataId, Name};
use crate::suggest::nearest;
use crate::token::Span;
use crate::types::Pretype;
use std::collections::{BTreeMap, HashMap};

pub const NOT_IMPORTED: &str = "is not imported";

/// What a block's imports have come to, besides the names in its scope.
#[derive(Default)]
pub struct Imported {
    /// Every library checked so far, of which the block may reach only some.
    pub offers: Vec<Offer>,
    /// The modules that the block names, each with its library.
    pub modules: Vec<(Module, usize)>,
    pub types: Vec<Binding<TypeName>>,
    pub values: Vec<Binding<ValueName>>,
    /// The names that two globs disagree on, with those globs' paths.
    pub ambiguous: HashMap<String, [String; 2]>,
}

pub struct Binding<T> {
    /// Which of the block's `uses` made it.
    pub by: usize,
    /// As the library offers it.
    pub name: Name,
    pub local: Name,
    pub meaning: T,
}

impl Imported {
    pub fn new(offers: Vec<Offer>, uses: &[Use], libraries: &[usize]) -> Imported {
        let modules = import::modules(uses).into_iter().zip(libraries.iter().copied()).collect();
        Imported { offers, modules, ..Imported::default() }
    }

    fn offer(&self, module: &Module) -> Option<&Offer> {
        let (_, library) = self.modules.iter().find(|(known, _)| known.text() == module.text())?;
        self.offers.get(*library)
    }
}

impl Items<'_> {
    /// Runs once the block's own types have their names.
    pub(super) fn import_types(&mut self, errors: &mut Vec<Diagnostic>) {
        let mut bindings = Vec::new();
        for (by, each) in self.block.uses.iter().enumerate().filter(|(_, each)| each.of_enum.is_none()) {
            let Some(offer) = self.imported.offer(&each.module) else {
                self.give_up_on(each);
                continue;
            };
            bindings.extend(chosen(by, &each.leaf, offer.types.public()));
            if let Leaf::Named { name, .. } = &each.leaf
                && !offer.has_public(name.plain())
            {
                errors.push(self.not_offered(offer, &each.module, name));
                self.give_up_on(each);
            }
        }
        self.check_restriction(errors);
        for module in import::modules(&self.block.uses).iter().skip(self.imported.modules.len()) {
            let message = format!("the block of `{}` is not at hand", module.text());
            errors.push(Diagnostic::new(Code::BadImport, module.span(), message, "check this block with `wl!`"));
        }
        let own = self.types.iter().filter_map(|(text, ty)| Some((text.clone(), self.own_type(*ty)?.1.span))).collect();
        self.imported.types = self.settle(bindings, &own, errors);
        for binding in &self.imported.types {
            super::name_type(&mut self.types, &binding.local, binding.meaning, errors);
        }
    }

    /// Runs once the block's own values and methods have theirs.
    pub(super) fn import_values(&mut self, errors: &mut Vec<Diagnostic>) {
        let mut bindings = Vec::new();
        for (by, each) in self.block.uses.iter().enumerate() {
            if let Some(parent) = &each.of_enum {
                match self.variants_used(by, each, parent) {
                    Ok(variants) => bindings.extend(variants),
                    Err(error) => {
                        errors.extend(error);
                        self.give_up_on(each);
                    }
                }
            } else if let Some(offer) = self.imported.offer(&each.module) {
                bindings.extend(chosen(by, &each.leaf, offer.values.public()));
                // An extern method comes with its type. Naming it matters only to rename it.
                if let Leaf::Named { name, local } = &each.leaf
                    && name.plain() != local.plain()
                    && !offer.values.has_public(name.plain())
                {
                    bindings.extend(chosen(by, &each.leaf, offer.extern_methods()));
                }
            }
        }
        let own =
            self.values.iter().filter_map(|(text, it)| Some((text.clone(), self.own_value(*it)?.1.span))).collect();
        self.imported.values = self.settle(bindings, &own, errors);
        for binding in &self.imported.values {
            self.values.insert(binding.local.plain().to_owned(), binding.meaning);
        }
        for library in self.reached_libraries() {
            for method in self.imported.offers[library].methods.iter().filter(|method| method.is_public) {
                self.methods.entry(method.name.clone()).or_default().entry(method.owner).or_insert(method.item);
            }
        }
        self.program.linkage.reexports = self.reexports();
    }

    /// So that the name's mentions are no further mistakes.
    fn give_up_on(&mut self, mistaken: &Use) {
        if let Leaf::Named { local, .. } = &mistaken.leaf {
            self.broken.insert(local.plain().to_owned());
        }
    }

    fn check_restriction(&self, errors: &mut Vec<Diagnostic>) {
        if !self.block.unrestricted {
            return;
        }
        for (module, library) in &self.imported.modules {
            if self.program.linkage.parts[*library].unrestricted {
                continue;
            }
            let message = format!(
                "an `#![unrestricted]` block cannot import from `{}`, whose values must be used exactly once",
                module.text()
            );
            errors.push(Diagnostic::new(Code::BadImport, module.span(), message, "remove `#![unrestricted]`"));
        }
    }

    /// The error is `None` if it has been reported.
    fn variants_used(
        &self,
        by: usize,
        each: &Use,
        parent: &Name,
    ) -> Result<Vec<Binding<ValueName>>, Option<Diagnostic>> {
        let ty = if each.module.segments.is_empty() {
            self.types.get(parent.plain()).copied()
        } else {
            let offer = self.imported.offer(&each.module).ok_or(None)?;
            if !offer.has_public(parent.plain()) {
                return Err(Some(self.not_offered(offer, &each.module, parent)));
            }
            offer.types.all.get(parent.plain()).copied()
        };
        let Some(id) = ty.and_then(|ty| self.enum_named(ty)) else {
            if self.broken.contains(parent.plain()) {
                return Err(None);
            }
            let message = format!("`{}` is not an enum, so `use` finds nothing in it", parent.text);
            let help = "import the type, which brings its methods; a module's name must not start with a capital";
            return Err(Some(Diagnostic::new(Code::NotExported, parent.span, message, help)));
        };
        let names = || self.program[id].variants.iter().map(|variant| variant.name.plain());
        let variants = names().enumerate().map(|(at, name)| (name, ValueName::Variant(id, at)));
        match (&each.leaf, chosen(by, &each.leaf, variants)) {
            (Leaf::Named { name, .. }, found) if found.is_empty() => {
                let message = format!("`{}` has no variant `{}`", parent.text, name.text);
                Err(Some(Diagnostic::new(Code::NotExported, name.span, message, one_of(name, names().collect()))))
            }
            (_, found) => Ok(found),
        }
    }

    fn enum_named(&self, ty: TypeName) -> Option<DataId> {
        let id = match ty {
            TypeName::Data(id) => id,
            TypeName::Alias(alias) => match *self.program.aliases[alias].ty.pre {
                Pretype::Data(id, _) => id,
                _ => return None,
            },
            TypeName::Extern(_) => return None,
        };
        (!self.program[id].is_struct).then_some(id)
    }

    /// The bindings that count. One item under one name is no clash, whatever the routes.
    fn settle<T: Copy + PartialEq>(
        &mut self,
        bindings: Vec<Binding<T>>,
        own: &HashMap<String, Span>,
        errors: &mut Vec<Diagnostic>,
    ) -> Vec<Binding<T>> {
        let uses = &self.block.uses;
        let is_glob = |binding: &Binding<T>| matches!(uses[binding.by].leaf, Leaf::Glob(_));
        let mut by_name = BTreeMap::<String, Vec<Binding<T>>>::new();
        for binding in bindings {
            by_name.entry(binding.local.plain().to_owned()).or_default().push(binding);
        }
        let mut settled = Vec::new();
        for (text, mut rivals) in by_name {
            if own.contains_key(&text) || !rivals.iter().all(is_glob) {
                rivals.retain(|binding| !is_glob(binding));
            }
            let Some(first) = rivals.first() else { continue };
            let other = rivals.iter().find(|binding| binding.meaning != first.meaning);
            match (own.get(&text), other) {
                (Some(own), _) => errors.push(clash(&first.local, *own)),
                (None, Some(other)) if is_glob(other) => {
                    let paths = [first, other].map(|binding| uses[binding.by].parent_path());
                    self.imported.ambiguous.insert(text, paths);
                }
                (None, other) => {
                    errors.extend(other.map(|other| clash(&other.local, first.local.span)));
                    let public = rivals.iter().position(|binding| uses[binding.by].header.is_public());
                    settled.push(rivals.swap_remove(public.unwrap_or(0)));
                }
            }
        }
        settled
    }

    fn reexports(&self) -> Vec<Reexport> {
        let has_rust_name = |binding: &&Binding<TypeName>| match binding.meaning {
            TypeName::Extern(id) => self.program[id].rust.is_some(),
            _ => true,
        };
        let types = self.imported.types.iter().filter(has_rust_name).map(|it| (it.by, &it.name, &it.local, false));
        let values = self.imported.values.iter().filter_map(|it| match it.meaning {
            ValueName::Function(_) => Some((it.by, &it.name, &it.local, true)),
            ValueName::Const(_) => Some((it.by, &it.name, &it.local, false)),
            ValueName::Extern(_) | ValueName::Variant(..) => None,
        });
        let mut found = Vec::new();
        for (by, name, local, is_function) in types.chain(values) {
            let Use { header, module, .. } = self.block.uses[by].clone();
            if header.visibility.is_some() {
                found.push(Reexport { header, module, name: name.clone(), local: local.clone(), is_function });
            }
        }
        found
    }

    fn not_offered(&self, offer: &Offer, module: &Module, name: &Name) -> Diagnostic {
        if offer.has(name.plain()) {
            return private(name, &module.text());
        }
        let message = format!("`{}` exports no `{}`", module.text(), name.text);
        let help = match offer.methods.iter().find(|method| method.name == name.plain()) {
            Some(_) => "it is a method, which comes with its type: remove it here".to_owned(),
            None => one_of(name, offer.types.names().chain(offer.values.names()).collect()),
        };
        Diagnostic::new(Code::NotExported, name.span, message, help)
    }

    /// Why a name is not in scope, if the imports have to do with it.
    pub fn not_imported(&self, name: &Name) -> Option<Diagnostic> {
        if let Some([one, other]) = self.imported.ambiguous.get(name.plain()) {
            let message = format!("`{}` could be the one of `{one}` or the one of `{other}`", name.text);
            let help = format!("import one by name: `use {one}::{};`", name.text);
            return Some(Diagnostic::new(Code::AmbiguousImport, name.span, message, help));
        }
        if self.types.contains_key(name.plain()) || self.values.contains_key(name.plain()) {
            return None;
        }
        let offers = || self.imported.modules.iter().map(|(module, at)| (module.text(), &self.imported.offers[*at]));
        let is_public = |offer: &Offer| offer.types.has_public(name.plain()) || offer.values.has_public(name.plain());
        if let Some((path, _)) = offers().find(|(_, offer)| is_public(offer)) {
            let message = format!("`{}` {NOT_IMPORTED}", name.text);
            return Some(Diagnostic::new(
                Code::UnknownName,
                name.span,
                message,
                format!("add `use {path}::{};`", name.text),
            ));
        }
        offers().find(|(_, offer)| offer.has(name.plain())).map(|(path, _)| private(name, &path))
    }
}

/// Those of `offered` that the leaf asks for.
fn chosen<'a, T>(by: usize, leaf: &Leaf, offered: impl Iterator<Item = (&'a str, T)>) -> Vec<Binding<T>> {
    let bind = |(text, meaning): (&str, T)| match leaf {
        Leaf::Glob(star) => {
            let name = Name { text: text.to_owned(), span: *star };
            Some(Binding { by, local: name.clone(), name, meaning })
        }
        Leaf::Named { name, local } if name.plain() == text => {
            Some(Binding { by, name: name.clone(), local: local.clone(), meaning })
        }
        Leaf::Named { .. } => None,
    };
    offered.filter_map(bind).collect()
}

fn clash(imported: &Name, other: Span) -> Diagnostic {
    let message = format!("the name `{}` appears twice", imported.text);
    Diagnostic::new(Code::DuplicateName, imported.span, message, "import it under another name, with `as`")
        .with_note(other, format!("the other `{}` is here", imported.text))
}

fn private(name: &Name, path: &str) -> Diagnostic {
    let message = format!("`{}` is private to the block of `{path}`", name.text);
    Diagnostic::new(Code::Private, name.span, message, "a block exports only what it marks with plain `pub`")
}

fn one_of(name: &Name, mut known: Vec<&str>) -> String {
    const MOST_LISTED: usize = 12;
    known.sort_unstable();
    known.dedup();
    match nearest(name.plain(), known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if (1..=MOST_LISTED).contains(&known.len()) => format!("it has `{}`", known.join("`, `")),
        None => "only the `pub` items of the module's `#![export]` block can be imported".to_owned(),
    }
}
