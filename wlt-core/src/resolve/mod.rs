//! Gives the block's items their names and their declared types. Bodies are left to inference.

mod adopt;
mod data;
mod externs;
mod import;
mod method;
mod offer;
mod ty;

use crate::ast;
use crate::diagnostic::{Code, Diagnostic};
use crate::import::Counts;
use crate::program::{
    Alias, Data, DataId, ExternOpId, ExternTypeId, Field, FunctionId, Generic, Name, Owner, Program, Shape, Variant,
};
use crate::token::Span;
use crate::types::{Input, Pretype, Qual, Type};
use import::Imported;
use std::collections::{BTreeMap, HashMap, HashSet};

pub use method::Nominal;
pub use offer::Earlier;
pub use ty::{Types, keep_first_of_each_unknown_type, scalar};

/// What inference needs to know about the items.
pub struct Items<'a> {
    pub block: &'a ast::Block,
    /// Complete but for the block's own functions, variables, splices and result.
    pub program: Program,
    pub signatures: Vec<Signature>,
    pub types: HashMap<String, TypeName>,
    pub values: HashMap<String, ValueName>,
    /// By name, the types that have such a function in an `impl` or such an extern method.
    pub methods: HashMap<String, BTreeMap<Nominal, ValueName>>,
    /// By name, the enums that have such a variant, each with the variant's position.
    pub variants: HashMap<String, BTreeMap<DataId, usize>>,
    /// Names of items that did not parse.
    pub broken: HashSet<String>,
    /// For each data type, what stands in the way of an `un` one.
    pub un_if: Vec<UnIf>,
    pub imported: Imported,
}

pub struct Signature {
    pub generics: Vec<Generic>,
    pub inputs: Vec<Input>,
    pub output: Type,
    pub owner: Option<Owner>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeName {
    Data(DataId),
    Alias(usize),
    Extern(ExternTypeId),
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueName {
    Function(FunctionId),
    Extern(ExternOpId),
    Variant(DataId, usize),
    Const(usize),
}

pub enum UnIf {
    /// These type arguments are `un`.
    Arguments(Vec<usize>),
    /// The field written here is `li`.
    Never(Span),
}

/// `uses` has the library of each module that the block names.
pub fn resolve<'a>(block: &'a ast::Block, earlier: Earlier, uses: &[usize], errors: &mut Vec<Diagnostic>) -> Items<'a> {
    let Earlier { mut program, signatures, variants, un_if, offers } = earlier;
    program.data.splice(..DataId::BUILTINS, data::builtin(block.unrestricted));
    let first = program.counts();
    program.linkage.first = first;
    program.linkage.export = block.export;
    let program = Program {
        unrestricted: block.unrestricted,
        implicit: block.implicit,
        store: block.store,
        extern_types: block.extern_types.clone(),
        ..program
    };
    let mut items = Items {
        block,
        program,
        signatures,
        types: HashMap::new(),
        values: HashMap::new(),
        methods: HashMap::new(),
        variants,
        broken: block.broken.iter().map(|name| name.plain().to_owned()).collect(),
        un_if,
        imported: Imported::new(offers, &block.uses, uses),
    };
    items.declare_types(errors);
    items.import_types(errors);
    items.declare_data(errors);
    items.declare_externs(errors);
    for function in &block.functions[first.functions..] {
        distinct_parameters(&function.generics, errors);
        let generics = items.generics(&function.generics, Qual::Li);
        let mut types = Types::new(&items, &generics, errors);
        let inputs = function.params.iter().map(|(_, ty)| types.input(ty)).collect();
        let output = types.output(function.output.as_ref());
        let mut signature = Signature { generics, inputs, output, owner: None };
        signature.owner = items.owner(function, &signature, errors);
        items.signatures.push(signature);
    }
    items.declare_values(errors);
    items.import_values(errors);
    items
}

/// Reports each name that repeats an earlier one.
pub fn distinct<'a>(names: impl IntoIterator<Item = &'a Name>, what: &str, errors: &mut Vec<Diagnostic>) {
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_by_key(|name| name.span);
    let mut seen = HashMap::new();
    for name in names {
        let first = *seen.entry(name.plain()).or_insert(name.span);
        if first != name.span {
            let message = format!("the {what} `{}` appears twice", name.text);
            let error = Diagnostic::new(Code::DuplicateName, name.span, message, "rename or remove one of them");
            errors.push(error.with_note(first, format!("the first `{}` is here", name.text)));
        }
    }
}

/// Puts a type in scope, unless a built-in one has its name.
fn name_type(scope: &mut HashMap<String, TypeName>, name: &Name, meaning: TypeName, errors: &mut Vec<Diagnostic>) {
    if ty::is_reserved(name.plain()) {
        let message = format!("`{}` is a built-in type", name.text);
        errors.push(Diagnostic::new(Code::DuplicateName, name.span, message, "choose another name"));
    } else {
        scope.insert(name.plain().to_owned(), meaning);
    }
}

fn distinct_parameters(generics: &[Generic], errors: &mut Vec<Diagnostic>) {
    distinct(generics.iter().map(|generic| &generic.name), "type parameter", errors);
}

/// Reports the names that clash. Of two with one name, the first counts.
fn namespace(mut entries: Vec<(&Name, ValueName)>, errors: &mut Vec<Diagnostic>) -> HashMap<String, ValueName> {
    entries.sort_by_key(|(name, _)| name.span);
    distinct(entries.iter().map(|(name, _)| *name), "name", errors);
    let by_name: HashMap<_, _> =
        entries.iter().rev().map(|(name, meaning)| (name.plain(), (*name, *meaning))).collect();
    // An extern operator is no Rust item under its own name.
    for (name, _) in entries.iter().filter(|(_, meaning)| !matches!(meaning, ValueName::Extern(_))) {
        let plain = name.plain();
        if let Some((other, ValueName::Function(_))) = plain.strip_suffix("_in").and_then(|base| by_name.get(base)) {
            let message =
                format!("the name `{plain}` is taken: `fn {}` also gives `{plain}`, which runs on a meter", other.text);
            let error = Diagnostic::new(Code::DuplicateName, name.span, message, "rename one of the two");
            errors.push(error.with_note(other.span, format!("`{}` is defined here", other.text)));
        }
    }
    by_name.into_iter().map(|(text, (_, meaning))| (text.to_owned(), meaning)).collect()
}

impl Items<'_> {
    /// Where the block's own items start.
    fn first(&self) -> Counts {
        self.program.linkage.first
    }

    fn generics(&self, written: &[Generic], default: Qual) -> Vec<Generic> {
        let all_un = self.program.unrestricted || default == Qual::Un;
        written.iter().map(|each| Generic { qual: if all_un { Qual::Un } else { each.qual }, ..each.clone() }).collect()
    }

    fn declare_types(&mut self, errors: &mut Vec<Diagnostic>) {
        let block = self.block;
        let builtins = DataId::BUILTINS;
        let mut types = Vec::new();
        types.extend(
            block.data.iter().enumerate().map(|(at, data)| (&data.name, TypeName::Data(DataId(builtins + at)))),
        );
        types.extend(block.aliases.iter().enumerate().map(|(at, alias)| (&alias.name, TypeName::Alias(at))));
        let externs = block.extern_types.iter().enumerate();
        types.extend(externs.map(|(at, ty)| (&ty.name, TypeName::Extern(ExternTypeId(at)))));
        types.retain(|(name, _)| !self.program.is_imported(name.span));
        types.sort_by_key(|(name, _)| name.span);
        distinct(types.iter().map(|(name, _)| *name), "type name", errors);

        // The user's own come later, and so shadow these. Of two with one name, the first counts.
        for (index, data) in self.program.data[..builtins].iter().enumerate() {
            self.types.insert(data.name.text.clone(), TypeName::Data(DataId(index)));
        }
        for (name, meaning) in types.into_iter().rev() {
            name_type(&mut self.types, name, meaning, errors);
        }
    }

    /// Runs last, since a method is filed under the type of its receiver.
    fn declare_values(&mut self, errors: &mut Vec<Diagnostic>) {
        let block = self.block;
        let builtins = DataId::BUILTINS;
        for (id, data) in self.program.data[..builtins].iter().enumerate() {
            for (at, variant) in data.variants.iter().enumerate() {
                self.values.insert(variant.name.text.clone(), ValueName::Variant(DataId(id), at));
            }
        }

        let mut values = Vec::new();
        let mut methods = BTreeMap::<Nominal, Vec<_>>::new();
        for (id, data) in (builtins..).zip(&block.data) {
            if data.is_struct && data.variants[0].shape != Shape::Named {
                values.push((&data.name, ValueName::Variant(DataId(id), 0)));
            }
        }
        values.extend(block.consts.iter().enumerate().map(|(at, item)| (&item.name, ValueName::Const(at))));
        for (at, (function, signature)) in block.functions.iter().zip(&self.signatures).enumerate() {
            let entry = (&function.name, ValueName::Function(FunctionId(at)));
            match signature.owner.as_ref().and_then(|owner| Nominal::of(&owner.ty)) {
                Some(owner) => methods.entry(owner).or_default().push(entry),
                None if function.owner.is_some() => {
                    self.broken.insert(function.name.plain().to_owned());
                }
                None => values.push(entry),
            }
        }
        for (at, (written, op)) in block.extern_ops.iter().zip(&self.program.extern_ops).enumerate() {
            let entry = (&written.name, ValueName::Extern(ExternOpId(at)));
            match op.inputs.first().and_then(|(_, input)| Nominal::of(&input.ty)) {
                Some(owner) if op.is_method() => methods.entry(owner).or_default().push(entry),
                _ => values.push(entry),
            }
        }

        let is_own = |(name, _): &(&Name, ValueName)| !self.program.is_imported(name.span);
        values.retain(is_own);
        self.values.extend(namespace(values, errors));
        for (owner, mut entries) in methods {
            entries.retain(is_own);
            for (name, meaning) in namespace(entries, errors) {
                self.methods.entry(name).or_default().insert(owner, meaning);
            }
        }
    }

    fn declare_data(&mut self, errors: &mut Vec<Diagnostic>) {
        let block = self.block;
        // Fields mention other data types, so every head is known before any field is read.
        for data in &block.data[self.first().data - DataId::BUILTINS..] {
            distinct_parameters(&data.generics, errors);
            distinct(data.variants.iter().map(|variant| &variant.name), "variant", errors);
            let field_default = if block.unrestricted { Qual::Un } else { data.field_default };
            self.program.data.push(Data {
                header: data.header.clone(),
                name: data.name.clone(),
                is_struct: data.is_struct,
                derives_copy: data.derives_copy,
                field_default,
                generics: self.generics(&data.generics, field_default),
                variants: Vec::new(),
                declared: data.declared,
                offers: data.offers,
                is_extern: data.is_extern,
                rust: data.rust,
            });
            self.un_if.push(UnIf::Arguments(Vec::new()));
        }
        // A field's own qualifier does not depend on `un_if`, but whether the field is legal does.
        // Whether a type has `copy` depends on the fields of others, which takes one round more.
        self.declare_fields(&mut Vec::new());
        self.declare_fields(&mut Vec::new());
        self.declare_fields(errors);
        for (id, data) in self.program.data.iter().enumerate().filter(|(_, data)| !data.is_struct) {
            for (at, variant) in data.variants.iter().enumerate().rev() {
                self.variants.entry(variant.name.plain().to_owned()).or_default().insert(DataId(id), at);
            }
        }
        for (index, alias) in block.aliases.iter().enumerate().skip(self.first().aliases) {
            distinct_parameters(&alias.generics, errors);
            let generics = self.generics(&alias.generics, Qual::Li);
            let ty = Types::new(self, &generics, errors).alias(index);
            self.program.aliases.push(Alias { header: alias.header.clone(), name: alias.name.clone(), generics, ty });
        }
        data::check(&self.program, errors);
    }

    fn declare_fields(&mut self, errors: &mut Vec<Diagnostic>) {
        let first = self.first().data;
        for (id, written) in (first..).zip(&self.block.data[first - DataId::BUILTINS..]) {
            let head = &self.program.data[id];
            let mut variants = Vec::new();
            let mut arguments = Vec::new();
            let mut linear = None;
            for variant in &written.variants {
                distinct(variant.fields.iter().filter_map(|(_, name, _)| name.as_ref()), "field", errors);
                let mut fields = Vec::new();
                for (header, name, syntax) in &variant.fields {
                    let ty = Types::new(self, &head.generics, errors).field(syntax, head.field_default);
                    match *ty.pre {
                        Pretype::Param(index) => arguments.push(index),
                        _ if ty.is_linear() => linear = linear.or(Some(syntax.span)),
                        _ => {}
                    }
                    fields.push(Field { header: header.clone(), name: name.clone(), ty });
                }
                let header = variant.header.clone();
                let name = variant.name.clone();
                variants.push(Variant { header, name, shape: variant.shape, fields });
            }
            self.program.data[id].variants = variants;
            self.un_if[id] = match linear {
                None => UnIf::Arguments(arguments),
                Some(_) if self.program.is_copy_data(DataId(id)) => {
                    UnIf::Arguments((0..written.generics.len()).collect())
                }
                Some(field) => UnIf::Never(field),
            };
        }
    }
}
