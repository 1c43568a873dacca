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
    let mut sections = Vec::new();
    if program.unrestricted {
        sections.push("#![unrestricted]".to_owned());
    }
    sections.extend(program.linkage.export.map(|_| "#![export]".to_owned()));
    let uses: Vec<_> = program.linkage.uses.iter().map(|each| printer.use_item(each)).collect();
    if !uses.is_empty() {
        sections.push(uses.join("\n"));
    }
    let first = program.linkage.first;
    sections.extend(program.store.map(|store| format!("in {};", rust(program, store))));
    let (shapes, own_data): (Vec<_>, Vec<_>) = program.data[first.data..].iter().partition(|data| data.is_extern);
    let mut externs: Vec<_> = program.extern_types[first.extern_types..]
        .iter()
        .map(|ty| printer.within(&ty.generics).extern_type(ty))
        .collect();
    externs.extend(shapes.into_iter().map(|data| printer.within(&data.generics).data(data)));
    externs.extend(program.extern_ops[first.extern_ops..].iter().map(|op| printer.within(&op.generics).extern_op(op)));
    if !externs.is_empty() {
        sections.push(nested("extern {", &externs, "}"));
    }
    sections.extend(program.aliases[first.aliases..].iter().map(|alias| printer.within(&alias.generics).alias(alias)));
    sections.extend(program.consts[first.consts..].iter().map(|constant| printer.constant(constant)));
    sections.extend(own_data.into_iter().map(|data| printer.within(&data.generics).data(data)));
    sections
        .extend(program.own_functions().iter().map(|function| printer.within(&function.generics).function(function)));
    sections.extend(program.main.as_ref().map(|main| printer.statements(main).join("\n")));
    sections.join("\n\n")
}

impl<'a> Printer<'a> {
    pub fn within(self, generics: &'a [Generic]) -> Printer<'a> {
        Printer { generics, ..self }
    }

    /// From `fn` to the result type.
    pub fn prototype(&self, function: &Function) -> String {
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

    fn use_item(&self, Use { header, module, of_enum, leaf }: &Use) -> String {
        let mut path = module.clone();
        path.segments.extend(of_enum.clone());
        let leaf = match leaf {
            Leaf::Glob(_) => "*".to_owned(),
            Leaf::Named { name, local } if name.text == local.text => name.text.clone(),
            Leaf::Named { name, local } => format!("{} as {}", name.text, local.text),
        };
        format!("{}use {}::{leaf};", self.header(header), path.text())
    }

    fn constant(&self, Const { header, name, value }: &Const) -> String {
        format!("{}const {}: {} = {};", self.header(header), name.text, self.ty(&value.ty), self.term(value))
    }

    fn header(&self, header: &Header) -> String {
        let attributes = header.attributes.iter().map(|&attribute| rust(self.program, attribute) + "\n");
        attributes.chain(header.visibility.map(|visibility| rust(self.program, visibility) + " ")).collect()
    }

    /// The item's name with its type parameters.
    fn generic(&self, name: &Name) -> String {
        name.text.clone() + &self.parameters(self.generics)
    }

    fn alias(&self, alias: &Alias) -> String {
        format!("{}type {} = {};", self.header(&alias.header), self.generic(&alias.name), self.ty(&alias.ty))
    }

    fn data(&self, data: &Data) -> String {
        let start =
            self.header(&data.header) + if data.field_default == Qual::Un && !data.is_extern { "un " } else { "" };
        let mut name = self.generic(&data.name);
        if let Some(abilities) = data.declared.or(Some(data.offers).filter(|offers| offers.drop)) {
            name += &self.bounds(&Generic { abilities, ..Generic::unbounded(Name::default()) });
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
        let bounds = self.bounds(&Generic { abilities: ty.abilities, ..Generic::unbounded(Name::default()) });
        format!("{}type {}{parameters}{bounds}{}", self.header(&ty.header), ty.name.text, self.definition(ty.rust))
    }

    fn extern_op(&self, op: &ExternOp) -> String {
        let input = |(name, input): &(Name, Input)| format!("{}: {}", name.text, self.input(input.mode, &input.ty));
        let inputs = flat("(", &op.inputs.iter().map(input).collect::<Vec<_>>(), ")");
        let (header, output) = (self.header(&op.header), self.ty(&op.output));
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
