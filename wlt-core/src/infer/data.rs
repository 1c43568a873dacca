//! Constructors, and the fields of data types.

use super::{Arg, Body, Held, Holding, Input, Let, Node, Pattern, Term, TermKind, Ty, Why};
use crate::ast::{Expr, Path};
use crate::diagnostic::Code;
use crate::program::{Name, Shape, Variant, VariantId};
use crate::resolve::{UnIf, distinct};
use crate::suggest::{nearest, placeholders};
use crate::term::{Ignored, PatternKind};
use crate::token::Span;
use crate::types::Mode;

impl<'a> Body<'a> {
    /// A data type with unknown arguments, and the types of one variant's fields.
    pub(super) fn variant_type(&mut self, variant: VariantId, span: Span) -> (Ty, Vec<Ty>) {
        let id = variant.data;
        let data = &self.program()[id];
        let args = self.instance(&data.generics);
        let holder = self.new_type(Node::Data(id, args.clone()));
        match &self.items.un_if[id.0] {
            UnIf::Never(field) => self.holdings.push(Holding { holder, held: Held::Field(id, *field), span }),
            UnIf::Arguments(held) => {
                self.holdings.extend(held.iter().map(|&index| Holding { holder, held: Held::Part(args[index]), span }));
            }
        }
        (holder, self.field_types(holder, variant.index))
    }

    /// Of a tuple or a variant. In a data type with `copy`, a field's `li` follows the qualifier of the whole.
    pub(super) fn field_types(&mut self, whole: Ty, variant: usize) -> Vec<Ty> {
        match self.table.node(whole.pre).clone() {
            Node::Tuple(parts) => parts,
            Node::Data(id, args) => {
                let linear = self.program().is_copy_data(id).then_some(whole.qual);
                let fields = &self.program()[id].variants[variant].fields;
                fields.iter().map(|field| self.table.import_with(&field.ty, &args, linear)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Reports a variant that is written in the wrong shape, or with the wrong number of fields.
    pub(super) fn fits(&mut self, at: VariantId, shape: Shape, fields: Option<usize>, span: Span) -> bool {
        if self.program().is_sealed(at.data) {
            self.report(self.program().cannot_open(at.data, span));
            return false;
        }
        let variant = &self.program()[at];
        let name = self.program().variant_name(at.data, at.index);
        let count = variant.fields.len();
        if variant.shape == shape && fields.is_none_or(|fields| fields == count) {
            return true;
        }
        let form = match variant.shape {
            Shape::Unit => name.clone(),
            Shape::Tuple => format!("{name}({})", placeholders(count)),
            Shape::Named => format!("{name} {{ {} }}", field_names(variant).collect::<Vec<_>>().join(", ")),
        };
        let named = if variant.shape == Shape::Named { " named" } else { "" };
        let given =
            fields.filter(|_| variant.shape == shape).map_or(String::new(), |given| format!(", but is given {given}"));
        let message = format!("`{name}` has {count}{named} field{}{given}", if count == 1 { "" } else { "s" });
        self.error(Code::ArgumentCount, span, message, format!("write `{form}`"));
        false
    }

    /// The position of each name among the variant's fields.
    pub(super) fn positions(&mut self, at: VariantId, names: &[&Name], all: bool, span: Span) -> Option<Vec<usize>> {
        let variant = &self.program()[at];
        let before = self.errors.len();
        let owner = self.program().variant_name(at.data, at.index);
        distinct(names.iter().copied(), "field", self.errors);
        let positions: Vec<_> = names.iter().filter_map(|name| self.position(variant, &owner, name)).collect();
        let missing = field_names(variant).enumerate().find(|(index, _)| !positions.contains(index));
        if let Some((_, field)) = missing.filter(|_| all && self.errors.len() == before) {
            self.error(
                Code::ArgumentCount,
                span,
                format!("the field `{field}` of `{owner}` is missing"),
                format!("add `{field}`"),
            );
        }
        self.spoiled |= self.errors.len() > before;
        (self.errors.len() == before).then_some(positions)
    }

    pub(super) fn position(&mut self, variant: &Variant, owner: &str, name: &Name) -> Option<usize> {
        let found = match variant.shape {
            Shape::Named => field_names(variant).position(|field| field == name.plain()),
            _ => name.text.parse().ok().filter(|index| *index < variant.fields.len()),
        };
        if found.is_none() {
            let help = match nearest(name.plain(), field_names(variant)) {
                Some(near) => format!("did you mean `{near}`?"),
                None if variant.shape == Shape::Named => {
                    format!("its fields are `{}`", field_names(variant).collect::<Vec<_>>().join("`, `"))
                }
                None => format!("it has {} fields, numbered from 0", variant.fields.len()),
            };
            self.error(Code::UnknownName, name.span, format!("`{owner}` has no field `{}`", name.text), help);
        }
        found
    }

    /// A variant without fields, or else its constructor as a function.
    pub(super) fn bare_variant(&mut self, at: VariantId, expected: Ty, why: Why<'a>, span: Span) -> Term {
        if self.program()[at].shape == Shape::Tuple && !self.program().is_sealed(at.data) {
            let (ty, fields) = self.variant_type(at, span);
            let inputs = fields.into_iter().map(|ty| Input { mode: Mode::Owned, ty }).collect();
            let construct = |args: Vec<Term>| TermKind::Construct {
                variant: at.index,
                fields: args.into_iter().enumerate().collect(),
            };
            return self.closure_around(inputs, ty, span, construct);
        }
        if !self.fits(at, Shape::Unit, Some(0), span) {
            return self.broken(Vec::new(), expected, span);
        }
        self.construct(at, std::iter::empty(), expected, why, span)
    }

    /// `Variant(args)`.
    pub(super) fn positional(
        &mut self,
        at: VariantId,
        args: Vec<Arg<'a>>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        if !self.fits(at, Shape::Tuple, Some(args.len()), span) {
            return self.abandon(None, args, expected, span);
        }
        self.construct(at, args.into_iter().enumerate(), expected, why, span)
    }

    pub(super) fn struct_literal(
        &mut self,
        path: &Path,
        fields: &'a [(Name, Expr)],
        base: Option<&'a Expr>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let (names, values): (Vec<_>, Vec<_>) = fields.iter().map(|(name, value)| (name, Arg::Written(value))).unzip();
        if let Some(at) = self.variant(path)
            && self.fits(at, Shape::Named, None, span)
            && let Some(positions) = self.positions(at, &names, base.is_none(), span)
        {
            let given = self.construct(at, positions.into_iter().zip(values), expected, why, span);
            return match base {
                Some(base) if self.program()[at.data].is_struct => {
                    self.with_lets(|this, lets| this.update(given, base, lets))
                }
                Some(base) => {
                    let message = "`..` takes the other fields only from a struct";
                    let help = "give every field";
                    self.error(Code::TypeMismatch, base.span, message, help);
                    self.abandon(Some(given), [Arg::Written(base)], expected, span)
                }
                None => given,
            };
        }
        self.abandon(None, values.into_iter().chain(base.map(Arg::Written)), expected, span)
    }

    /// `S { a: e, ..s }` is `let x = e; let S { a: _, b } = s; S { a: x, b }`. `given` has only the written fields.
    fn update(&mut self, given: Term, base: &'a Expr, lets: &mut Vec<Let>) -> Term {
        let Term { kind: TermKind::Construct { variant, fields }, ty, span } = given else { return given };
        let mut fields: Vec<_> =
            fields.into_iter().map(|(position, value)| (position, self.name_value("field", value, lets))).collect();
        let base = self.cases(base, ty, Why::Context, lets);
        let mut parts = Vec::new();
        for (position, ty) in self.field_types(ty, variant).into_iter().enumerate() {
            let span = base.scrutinee.span;
            if fields.iter().any(|(given, _)| *given == position) {
                parts.push(Pattern { kind: PatternKind::Ignore(Ignored::Updated), ty, span });
            } else {
                let (binder, mention) = self.temporary("field", ty, base.origin, span);
                parts.push(binder);
                fields.push((position, mention));
            }
        }
        let pattern =
            Pattern { kind: PatternKind::Construct { variant, fields: parts }, ty, span: base.scrutinee.span };
        lets.push(Let { pattern, value: base.scrutinee });
        Term { kind: TermKind::Construct { variant, fields }, ty, span }
    }

    fn construct(
        &mut self,
        at: VariantId,
        fields: impl Iterator<Item = (usize, Arg<'a>)>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let (ty, types) = self.variant_type(at, span);
        let why = self.anticipate(ty, expected, why);
        let why = if at.data.is_builtin() { why } else { Why::Context };
        let fields = fields.map(|(index, field)| (index, self.value(field, types[index], why))).collect();
        Term { kind: TermKind::Construct { variant: at.index, fields }, ty, span }
    }
}

fn field_names(variant: &Variant) -> impl Iterator<Item = &str> {
    variant.fields.iter().filter_map(|field| Some(field.name.as_ref()?.plain()))
}
