//! A whole block as `wl!` text, with every mark and every type written out.

use super::layout::{commas, flat, nested, tall};
use super::{Names, Printer, Style, rust};
use crate::ability::Abilities;
use crate::program::{
    Alias, Const, Data, ExternOp, ExternType, Field, Function, Generic, Header, Name, Program, Shape, Variant,
};
use crate::token::Span;
use crate::types::{Input, Qual};

pub fn text(program: &Program, names: &Names) -> String {
    let printer = Printer::new(program, names, Style::Full);
    let mut sections = Vec::new();
    if program.unrestricted {
        sections.push("#![unrestricted]".to_owned());
    }
    sections.extend(program.store.map(|store| format!("in {};", rust(program, store))));
    let types = program.extern_types.iter().map(|ty| printer.extern_type(ty));
    let externs: Vec<String> = types.chain(program.extern_ops.iter().map(|op| printer.extern_op(op))).collect();
    if !externs.is_empty() {
        sections.push(nested("extern {", &externs, "}"));
    }
    sections.extend(program.aliases.iter().map(|alias| printer.within(&alias.generics).alias(alias)));
    sections.extend(program.consts.iter().map(|constant| printer.constant(constant)));
    // The first two are `Option` and `Result`.
    sections.extend(program.data.iter().skip(2).map(|data| printer.within(&data.generics).data(data)));
    sections.extend(program.functions.iter().map(|function| printer.within(&function.generics).function(function)));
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
        let open = format!("fn {name}{}(", parameters(&self.generics[inherited..]));
        let close = format!(") -> {}", self.ty(&function.output));
        commas(&open, &self.params(&function.params), &close)
    }

    fn function(&self, function: &Function) -> String {
        let in_place = if function.in_place.is_some() { "#[in_place]\n" } else { "" };
        let open = format!("{in_place}{}{} {{", self.header(&function.header), self.prototype(function));
        let text = nested(&open, &self.statements(&function.body), "}");
        let Some(owner) = &function.owner else { return text };
        let ty = self.program.show_pretype(&owner.ty.pre, self.generics);
        nested(&format!("impl{} {ty} {{", parameters(&self.generics[..owner.generics])), &[text], "}")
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
        name.text.clone() + &parameters(self.generics)
    }

    fn alias(&self, alias: &Alias) -> String {
        format!("{}type {} = {};", self.header(&alias.header), self.generic(&alias.name), self.ty(&alias.ty))
    }

    fn data(&self, data: &Data) -> String {
        let start = self.header(&data.header) + if data.field_default == Qual::Un { "un " } else { "" };
        let name = self.generic(&data.name);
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
        let lifetimes = angled(ty.lifetimes.iter().map(|lifetime| format!("'{}", lifetime.text)).collect());
        let bounds = bounds(Qual::Li, ty.abilities);
        format!("{}type {}{lifetimes}{bounds}{}", self.header(&ty.header), ty.name.text, self.definition(ty.rust))
    }

    fn extern_op(&self, op: &ExternOp) -> String {
        let input = |(name, input): &(Name, Input)| format!("{}: {}", name.text, self.input(input.mode, &input.ty));
        let inputs = flat("(", &op.inputs.iter().map(input).collect::<Vec<_>>(), ")");
        let (header, output) = (self.header(&op.header), self.ty(&op.output));
        let name = if op.is_method() { op.name.text.clone() } else { self.names.item(op.name.text.clone()) };
        let is_renamed = op.rust.is_none() && name != op.name.text;
        let definition = if is_renamed { format!(" = {};", op.name.text) } else { self.definition(op.rust) };
        format!("{header}fn {name}{inputs} -> {output}{definition}")
    }

    fn definition(&self, right: Option<Span>) -> String {
        right.map_or(";".to_owned(), |right| format!(" = {};", rust(self.program, right)))
    }
}

fn parameters(generics: &[Generic]) -> String {
    angled(
        generics.iter().map(|generic| generic.name.text.clone() + &bounds(generic.qual, generic.abilities)).collect(),
    )
}

/// With their colon. `copy` implies the other abilities.
fn bounds(qual: Qual, Abilities { copy, drop, clone }: Abilities) -> String {
    let all = [("un", qual == Qual::Un), ("copy", copy), ("drop", drop && !copy), ("Clone", clone && !copy)];
    let held: Vec<&str> = all.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name).collect();
    if held.is_empty() { String::new() } else { format!(": {}", held.join(" + ")) }
}

fn angled(parameters: Vec<String>) -> String {
    if parameters.is_empty() { String::new() } else { flat("<", &parameters, ">") }
}
