//! Constructors and field accesses.
//!
//! `e.x` is sugar for `{ let S { x, .. } = e; x }`, so the rules for patterns decide what becomes of
//! the other fields. Where `e` is hidden, so is `x`, which cannot leave a block: the `let` then goes
//! around the operator, call or `match` that reads the field.

use super::{Body, Held, Holding, Node, Pattern, Term, TermKind, Ty, Why};
use crate::ast::{Expr, ExprKind, Path};
use crate::diagnostic::Code;
use crate::program::{DataId, Name, Origin, Shape, Variant};
use crate::resolve::{UnIf, distinct};
use crate::suggest::{nearest, placeholders};
use crate::term::{Ignored, Let, PatternKind};
use crate::token::Span;
use crate::types::Pseudo;

impl<'a> Body<'a> {
    /// A data type with unknown arguments, and the types of one variant's fields.
    pub(super) fn variant_type(&mut self, (id, variant): (DataId, usize), span: Span) -> (Ty, Vec<Ty>) {
        let data = &self.program()[id];
        let args = self.instance(&data.generics);
        let holder = self.shaped(Node::Data(id, args.clone()));
        match &self.items.un_if[id.0] {
            UnIf::Never(field) => self.holdings.push(Holding { holder, held: Held::Field(id, *field), span }),
            UnIf::Arguments(held) => {
                self.holdings.extend(held.iter().map(|&index| Holding { holder, held: Held::Part(args[index]), span }));
            }
        }
        (holder, data.variants[variant].fields.iter().map(|field| self.table.import(&field.ty, &args)).collect())
    }

    /// Reports a variant that is written in the wrong shape, or with the wrong number of fields.
    pub(super) fn fits(
        &mut self,
        (id, index): (DataId, usize),
        shape: Shape,
        fields: Option<usize>,
        span: Span,
    ) -> bool {
        let (variant, name) = (&self.program()[id].variants[index], self.program().variant_name(id, index));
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
    pub(super) fn positions(
        &mut self,
        at: (DataId, usize),
        names: &[&Name],
        all: bool,
        span: Span,
    ) -> Option<Vec<usize>> {
        let (variant, before) = (&self.program()[at.0].variants[at.1], self.errors.len());
        let owner = self.program().variant_name(at.0, at.1);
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

    fn position(&mut self, variant: &Variant, owner: &str, name: &Name) -> Option<usize> {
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

    /// `Variant` or `Variant(args)`.
    pub(super) fn positional(
        &mut self,
        at: (DataId, usize),
        args: Option<&'a [Expr]>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let variant = &self.program()[at.0].variants[at.1];
        let shape = if args.is_some() { Shape::Tuple } else { Shape::Unit };
        let args = args.unwrap_or_default();
        if (variant.shape, shape) == (Shape::Tuple, Shape::Unit) {
            self.not_a_value(&self.program().variant_name(at.0, at.1), "a constructor", variant.fields.len(), span);
        } else if self.fits(at, shape, Some(args.len()), span) {
            return self.construct(at, args.iter().enumerate(), expected, why, span);
        }
        self.abandon(None, args, expected, span)
    }

    pub(super) fn structure(
        &mut self,
        path: &Path,
        fields: &'a [(Name, Expr)],
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let (names, values): (Vec<_>, Vec<_>) = fields.iter().map(|(name, value)| (name, value)).unzip();
        if let Some(at) = self.variant(path)
            && self.fits(at, Shape::Named, None, span)
            && let Some(positions) = self.positions(at, &names, true, span)
        {
            return self.construct(at, positions.into_iter().zip(values), expected, why, span);
        }
        self.abandon(None, values, expected, span)
    }

    fn construct(
        &mut self,
        at: (DataId, usize),
        fields: impl Iterator<Item = (usize, &'a Expr)>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let (ty, types) = self.variant_type(at, span);
        let why = self.anticipate(ty, expected, why);
        let why = if at.0.is_builtin() { why } else { Why::Context };
        let fields = fields.map(|(index, field)| (index, self.check(field, types[index], why))).collect();
        Term { kind: TermKind::Construct { variant: at.1, fields }, ty, span }
    }

    /// Puts around a term the `let`s that its field accesses need.
    pub(super) fn with_fields(&mut self, build: impl FnOnce(&mut Self, &mut Vec<Let<Ty>>) -> Term) -> Term {
        let mut lets = Vec::new();
        let result = build(self, &mut lets);
        if lets.is_empty() {
            return result;
        }
        Term { ty: result.ty, span: result.span, kind: TermKind::Block { lets, result: Box::new(result) } }
    }

    /// Checks an expression in a position where it may be hidden.
    pub(super) fn readable(&mut self, expr: &'a Expr, expected: Ty, why: Why<'a>, lets: &mut Vec<Let<Ty>>) -> Term {
        if !matches!(expr.kind, ExprKind::Field(..)) {
            return self.check(expr, expected, why);
        }
        let term = self.place(expr, lets);
        self.expect(term, expected, why)
    }

    /// Whom the parts of `whole` belong to when it is taken apart.
    pub(super) fn origin_of_parts(&self, whole: &Term) -> Origin {
        let Some(mention) = whole.as_use() else { return Origin::Owned };
        match self.local(mention.var).origin {
            Origin::Owned if mention.mark == Some(Pseudo::Hi) => Origin::PartOf(mention.var),
            origin => origin,
        }
    }

    pub(super) fn place(&mut self, expr: &'a Expr, lets: &mut Vec<Let<Ty>>) -> Term {
        let ExprKind::Field(base, name) = &expr.kind else { return self.infer(expr) };
        let (value, span) = (self.place(base, lets), expr.span);
        let (whole, origin) = (value.ty, self.origin_of_parts(&value));
        let found = match self.table.node(whole.pre).clone() {
            Node::Tuple(parts) if name.text.parse().is_ok_and(|index: usize| index < parts.len()) => {
                name.text.parse().ok().map(|index| (index, parts))
            }
            Node::Data(id, args) if self.program()[id].is_struct => {
                let variant = &self.program()[id].variants[0];
                let types = variant.fields.iter().map(|field| self.table.import(&field.ty, &args)).collect();
                self.position(variant, &variant.name.text, name).map(|index| (index, types))
            }
            Node::Error => None,
            Node::Unknown(None) => {
                let message = format!("the type of this value must be known before its field `{}` is read", name.text);
                self.error(
                    Code::Undetermined,
                    base.span,
                    message,
                    "write the type where the value is bound, as in `|p: Point|`",
                );
                None
            }
            other => {
                let message = format!("{} has no field `{}`", self.describe(whole), name.text);
                let help = match other {
                    Node::Tuple(parts) => format!("it has {} fields, numbered from 0", parts.len()),
                    _ => "only tuples and structs have fields; use `match` for an enum or a list".to_owned(),
                };
                self.error(Code::UnknownName, name.span, message, help);
                None
            }
        };
        let Some((index, types)) = found else {
            let ty = self.fresh();
            return self.broken(vec![value], ty, span);
        };
        let owner = value.as_use().map_or(String::new(), |mention| self.local(mention.var).name.text.clone());
        let var = self.new_variable(Name { text: format!("{owner}.{}", name.text), span }, types[index], origin);
        let part = |(at, ty)| {
            let kind = if at == index { PatternKind::Bind(var) } else { PatternKind::Ignore(Ignored::OtherField) };
            Pattern { kind, ty, span }
        };
        let fields = types.into_iter().enumerate().map(part).collect();
        let kind = match self.table.node(whole.pre) {
            Node::Tuple(_) => PatternKind::Tuple(fields),
            _ => PatternKind::Construct { variant: 0, fields },
        };
        let (binding, field) = (Let { pattern: Pattern { kind, ty: whole, span }, value }, self.mention(var, span));
        if origin == Origin::Owned {
            return Term { ty: field.ty, span, kind: TermKind::Block { lets: vec![binding], result: Box::new(field) } };
        }
        lets.push(binding);
        field
    }
}

fn field_names(variant: &Variant) -> impl Iterator<Item = &str> {
    variant.fields.iter().filter_map(|field| Some(field.name.as_ref()?.plain()))
}
