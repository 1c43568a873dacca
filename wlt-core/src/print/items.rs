//! A whole block as `wl!` text, with every mark and every type written out.

use super::layout::{commas, flat, nested, tall};
use super::{Names, Printer, Style, rust};
use crate::import::{Leaf, Use};
use crate::program::{
    Alias, Const, Data, ExternOp, ExternType, Field, Function, Generic, Header, Name, Program, Shape, Variant,
};
use crate::token::Span;
use crate::types::{Abilities, Input, Qual};

pub fn text(program: &Program, names: &Names) -> String {
    let printer = Printer::new(program, names, Style::Full);
    let first = program.linkage.first;
    let mut sections = printer.opening();
    let externs = printer.externs();
    if !externs.is_empty() {
        sections.push(nested("extern {", &externs, "}"));
    }
    for alias in &program.aliases[first.aliases..] {
        sections.push(printer.within(&alias.generics).alias(alias));
    }
    for constant in &program.consts[first.consts..] {
        sections.push(printer.constant(constant));
    }
    for data in program.data[first.data..].iter().filter(|data| !data.is_extern) {
        sections.push(printer.within(&data.generics).data(data));
    }
    for function in program.own_functions() {
        sections.push(printer.within(&function.generics).function(function));
    }
    if let Some(main) = &program.main {
        sections.push(printer.statements(main).join("\n"));
    }
    sections.join("\n\n")
}

impl<'a> Printer<'a> {
    pub fn within(self, generics: &'a [Generic]) -> Printer<'a> {
        Printer { generics, ..self }
    }

    /// The block's attributes, its imports and its store.
    fn opening(&self) -> Vec<String> {
        let program = self.program;
        let mut sections = Vec::new();
        if program.unrestricted {
            sections.push("#![unrestricted]".to_owned());
        }
        if program.linkage.export.is_some() {
            sections.push("#![export]".to_owned());
        }
        let uses: Vec<_> = program.linkage.uses.iter().map(|each| self.use_item(each)).collect();
        if !uses.is_empty() {
            sections.push(uses.join("\n"));
        }
        if let Some(store) = program.store {
            sections.push(format!("in {};", rust(program, store)));
        }
        sections
    }

    /// What goes inside `extern { ... }`.
    fn externs(&self) -> Vec<String> {
        let program = self.program;
        let first = program.linkage.first;
        let mut externs = Vec::new();
        for ty in &program.extern_types[first.extern_types..] {
            externs.push(self.within(&ty.generics).extern_type(ty));
        }
        for data in program.data[first.data..].iter().filter(|data| data.is_extern) {
            externs.push(self.within(&data.generics).data(data));
        }
        for op in &program.extern_ops[first.extern_ops..] {
            externs.push(self.within(&op.generics).extern_op(op));
        }
        externs
    }

    /// From `fn` to the result type.
    pub(super) fn prototype(&self, function: &Function) -> String {
        let inherited = function.owner.as_ref().map_or(0, |owner| owner.generics);
        let name = function.name.text.clone();
        let name = if function.owner.is_some() { name } else { self.names.item(name) };
        let open = format!("{} {name}{}(", keyword(function.is_async), self.parameters(&self.generics[inherited..]));
        let close = format!(") -> {}", self.ty(&function.output));
        commas(&open, &self.params(&function.params), &close)
    }

    fn function(&self, function: &Function) -> String {
        let in_place = if function.in_place.is_some() { "#[in_place]\n" } else { "" };
        let open = format!("{in_place}{}{} {{", self.header(&function.header), self.prototype(function));
        let text = nested(&open, &self.statements(&function.body), "}");
        let Some(owner) = &function.owner else { return text };
        let ty = self.program.show_pretype(&owner.ty.pre, self.generics);
        nested(&format!("impl{} {ty} {{", self.parameters(&self.generics[..owner.generics])), &[text], "}")
    }

    fn use_item(&self, item: &Use) -> String {
        let leaf = match &item.leaf {
            Leaf::Glob(_) => "*".to_owned(),
            Leaf::Named { name, local } if name.text == local.text => name.text.clone(),
            Leaf::Named { name, local } => format!("{} as {}", name.text, local.text),
        };
        format!("{}use {}::{leaf};", self.header(&item.header), item.parent_path())
    }

    fn constant(&self, Const { header, name, value }: &Const) -> String {
        format!("{}const {}: {} = {};", self.header(header), name.text, self.ty(&value.ty), self.term(value))
    }

    fn header(&self, header: &Header) -> String {
        let attributes = header.attributes.iter().map(|&attribute| rust(self.program, attribute) + "\n");
        attributes.chain(header.visibility.map(|visibility| rust(self.program, visibility) + " ")).collect()
    }

    /// The item's name with its type parameters.
    fn with_parameters(&self, name: &Name) -> String {
        name.text.clone() + &self.parameters(self.generics)
    }

    fn alias(&self, alias: &Alias) -> String {
        format!("{}type {} = {};", self.header(&alias.header), self.with_parameters(&alias.name), self.ty(&alias.ty))
    }

    fn data(&self, data: &Data) -> String {
        let start =
            self.header(&data.header) + if data.field_default == Qual::Un && !data.is_extern { "un " } else { "" };
        let mut name = self.with_parameters(&data.name);
        if let Some(abilities) = data.declared.or(Some(data.offers).filter(|offers| offers.drop)) {
            name += &self.abilities(abilities);
        }
        if let Some(path) = data.rust {
            name += &format!(" = {}", rust(self.program, path));
        }
        match &data.variants[..] {
            [only] if data.is_struct => {
                let end = if only.shape == Shape::Named { "" } else { ";" };
                format!("{start}struct {name}{}{end}", self.fields(only))
            }
            variants => {
                let variant = |each: &Variant| self.header(&each.header) + &each.name.text + &self.fields(each);
                tall(&format!("{start}enum {name} {{"), &variants.iter().map(variant).collect::<Vec<_>>(), "}")
            }
        }
    }

    fn fields(&self, variant: &Variant) -> String {
        let field = |field: &Field| {
            let label = field.name.as_ref().map_or(String::new(), |name| format!("{}: ", name.text));
            self.header(&field.header) + &label + &self.ty(&field.ty)
        };
        let fields: Vec<String> = variant.fields.iter().map(field).collect();
        match variant.shape {
            Shape::Unit => String::new(),
            Shape::Tuple => commas("(", &fields, ")"),
            Shape::Named => commas(" { ", &fields, " }"),
        }
    }

    fn extern_type(&self, ty: &ExternType) -> String {
        let lifetimes = ty.lifetimes.iter().map(|lifetime| format!("'{}", lifetime.text));
        let parameters = angled(lifetimes.chain(ty.generics.iter().map(|generic| self.parameter(generic))).collect());
        let bounds = self.abilities(ty.abilities);
        format!("{}type {}{parameters}{bounds}{}", self.header(&ty.header), ty.name.text, self.definition(ty.rust))
    }

    fn extern_op(&self, op: &ExternOp) -> String {
        let input = |(name, input): &(Name, Input)| format!("{}: {}", name.text, self.input(input.mode, &input.ty));
        let inputs = flat("(", &op.inputs.iter().map(input).collect::<Vec<_>>(), ")");
        let header = self.header(&op.header);
        let output = self.ty(&op.output);
        let name = if op.is_method() { op.name.text.clone() } else { self.names.item(op.name.text.clone()) };
        let is_renamed = op.rust.is_none() && name != op.name.text;
        let definition = if is_renamed { format!(" = {};", op.name.text) } else { self.definition(op.rust) };
        format!(
            "{header}{} {name}{}{inputs} -> {output}{definition}",
            keyword(op.is_async),
            self.parameters(&op.generics)
        )
    }

    fn definition(&self, right: Option<Span>) -> String {
        right.map_or(";".to_owned(), |right| format!(" = {};", rust(self.program, right)))
    }

    fn parameters(&self, generics: &[Generic]) -> String {
        angled(generics.iter().map(|generic| self.parameter(generic)).collect())
    }

    fn parameter(&self, generic: &Generic) -> String {
        generic.name.text.clone() + &self.bounds(generic)
    }

    fn abilities(&self, abilities: Abilities) -> String {
        self.bounds(&Generic { abilities, ..Generic::unbounded(Name::default()) })
    }

    /// With their colon. `copy` implies the other abilities.
    fn bounds(&self, generic: &Generic) -> String {
        let Abilities { copy, drop, clone } = generic.abilities;
        let all =
            [("un", generic.qual == Qual::Un), ("copy", copy), ("drop", drop && !copy), ("Clone", clone && !copy)];
        let mut held: Vec<_> = all.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name.to_owned()).collect();
        held.extend(generic.traits.iter().map(|bound| rust(self.program, bound.span)));
        if held.is_empty() { String::new() } else { format!(": {}", held.join(" + ")) }
    }
}

fn keyword(is_async: bool) -> &'static str {
    if is_async { "async fn" } else { "fn" }
}

fn angled(parameters: Vec<String>) -> String {
    if parameters.is_empty() { String::new() } else { flat("<", &parameters, ">") }
}
