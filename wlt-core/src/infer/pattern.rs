//! The typing of patterns.

use super::meaning::Meaning;
use super::{Body, Input, Node, Pattern, Ty};
use crate::ast::{self, Path, PatternKind as Written};
use crate::diagnostic::Code;
use crate::program::{Name, Origin, Shape, VarId, VariantId};
use crate::resolve::{ValueName, distinct};
use crate::term::{Ignored, Literal, Param, PatternKind, TermKind};
use crate::token::Span;
use crate::types::{Class, Mode};
use std::cmp::Ordering;

impl Body<'_> {
    pub(super) fn params<'p>(
        &mut self,
        patterns: impl Iterator<Item = &'p ast::Pattern>,
        inputs: &[Input],
    ) -> Vec<Param<Ty>> {
        self.binding_distinct_names(|this| {
            let param = |(pattern, &Input { mode, mut ty }): (&ast::Pattern, &Input)| {
                let is_whole = this.binder_name(pattern).is_some()
                    || matches!(pattern.kind, Written::Ignore(_) | Written::Error(_));
                if mode == Mode::Mut && !is_whole {
                    let help = "give the parameter a name, and reach its parts as `name.0` or `name.field`";
                    this.error(
                        Code::BadDeclaration,
                        pattern.span,
                        "a `mut` parameter is given back whole, so no pattern takes it apart",
                        help,
                    );
                    ty = this.new_type(Node::Error);
                }
                Param { mode, pattern: this.pattern(pattern, ty, Origin::from(mode)) }
            };
            patterns.zip(inputs).map(param).collect()
        })
    }

    pub(super) fn whole_pattern(&mut self, pattern: &ast::Pattern, ty: Ty, origin: Origin) -> Pattern {
        self.binding_distinct_names(|this| this.pattern(pattern, ty, origin))
    }

    pub(super) fn binding_distinct_names<T>(&mut self, bind: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.locals.len();
        let before = self.errors.len();
        let bound = bind(self);
        let mut names: Vec<_> = self.locals[first..].iter().filter(|it| !self.table.is_error(it.ty)).collect();
        names.sort_by_key(|local| self.hygiene(&local.name));
        let mut errors = Vec::new();
        for same in names.chunk_by(|a, b| self.hygiene(&a.name) == self.hygiene(&b.name)) {
            distinct(same.iter().map(|local| &local.name), "variable", &mut errors);
        }
        self.errors.append(&mut errors);
        if self.errors.len() > before {
            for index in first..self.locals.len() {
                self.locals[index].ty = self.new_type(Node::Error);
            }
            self.spoiled = true;
        }
        bound
    }

    /// Whether a name in a pattern is a new variable, and no variant or constant.
    pub(super) fn is_binder(&self, path: &Path) -> bool {
        let name = &path.name;
        let is_item = matches!(self.items.values.get(name.plain()), Some(ValueName::Variant(..) | ValueName::Const(_)));
        let looks_like_variant = name.text.starts_with(char::is_uppercase)
            && (self.qualified(name).is_some() || self.items.imported.ambiguous.contains_key(name.plain()));
        path.parent.is_none() && !is_item && !looks_like_variant
    }

    /// The name, if the pattern only names its value.
    pub(super) fn binder_name<'p>(&self, pattern: &'p ast::Pattern) -> Option<&'p Name> {
        match &pattern.kind {
            Written::Path(path) if self.is_binder(path) => Some(&path.name),
            Written::Mutable(name) => Some(name),
            _ => None,
        }
    }

    fn bind_as_written(&mut self, binder: &ast::Pattern, name: &Name, ty: Ty, origin: Origin) -> VarId {
        let var = self.bind(name, ty, origin);
        self.local_mut(var).mutable |= matches!(binder.kind, Written::Mutable(_));
        var
    }

    /// Whether the path is that of a `const`, or starts with a type that has no variants.
    fn is_constant(&self, path: &Path) -> bool {
        match &path.parent {
            Some(parent) => self.data_named(parent).is_none(),
            None => matches!(self.items.values.get(path.name.plain()), Some(ValueName::Const(_))),
        }
    }

    /// The value of a literal or a constant that stands as a pattern for `ty`.
    fn literal_pattern(&mut self, pattern: &ast::Pattern, ty: Ty) -> Option<Literal> {
        let written = match &pattern.kind {
            Written::Constant(constant) => Some((constant.literal.clone(), self.constant(constant))),
            Written::Path(path) => match self.meaning(path) {
                Meaning::Unknown(_) => return None,
                Meaning::Constant(value) => match self.constant_value(&value, pattern.span) {
                    super::Term { kind: TermKind::Literal(literal), ty, .. } => Some((literal, ty)),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        };
        let Some((literal, found)) = written.filter(|(literal, _)| !matches!(literal, Literal::Bytes(_))) else {
            let message = "only a constant number, bool, char or `str` can stand here in a pattern";
            let help = "name the value, and compare it in a guard: `x if x == ...`";
            self.error(Code::NotConstant, pattern.span, message, help);
            return None;
        };
        self.expect_pattern(found, ty, pattern.span)?;
        Some(literal)
    }

    fn range_pattern(
        &mut self,
        ends: [Option<&ast::Pattern>; 2],
        inclusive: bool,
        ty: Ty,
        span: Span,
    ) -> Option<PatternKind<Ty>> {
        let mut value =
            |end: Option<&ast::Pattern>| end.map_or(Some(None), |end| self.literal_pattern(end, ty).map(Some));
        let [start, end] = ends;
        let start = value(start)?;
        let end = value(end)?;
        let ordered = self.of_class(Class::NUMBER.or(Class::CHAR));
        self.expect_pattern(ordered, ty, span)?;
        if let (Some(start), Some(end)) = (&start, &end)
            && !super::fold::compare(start, end)
                .is_some_and(|order| order == Ordering::Less || inclusive && order == Ordering::Equal)
        {
            self.empty_range(span, "put the lower end first; `..=` includes the upper end");
            return None;
        }
        Some(PatternKind::Range { start, end, inclusive })
    }

    pub(super) fn empty_range(&mut self, span: Span, help: &str) {
        self.error(Code::BadLiteral, span, "this range holds no value", help);
    }

    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, ty: Ty, origin: Origin) -> Pattern {
        let kind = self.pattern_kind(pattern, ty, origin).unwrap_or_else(|| {
            self.spoiled = true;
            let mut names = Vec::new();
            self.names_in(pattern, &mut names);
            let bind = |name: &Name| {
                let ty = self.new_type(Node::Error);
                Pattern { kind: PatternKind::Bind(self.bind(name, ty, origin)), ty, span: name.span }
            };
            PatternKind::Error(names.into_iter().map(bind).collect())
        });
        Pattern { kind, ty, span: pattern.span }
    }

    /// Binds nothing when it fails.
    fn pattern_kind(&mut self, pattern: &ast::Pattern, ty: Ty, origin: Origin) -> Option<PatternKind<Ty>> {
        let span = pattern.span;
        let each = |this: &mut Self, parts: &[ast::Pattern], types: Vec<Ty>| -> Vec<Pattern> {
            parts.iter().zip(types).map(|(part, ty)| this.pattern(part, ty, origin)).collect()
        };
        if let Some(name) = self.binder_name(pattern) {
            return Some(PatternKind::Bind(self.bind_as_written(pattern, name, ty, origin)));
        }
        Some(match &pattern.kind {
            Written::At(binder, inner) => {
                let Some(name) = self.binder_name(binder) else {
                    let message = "only a new name can stand before `@`";
                    let help = "choose another name";
                    self.error(Code::Syntax, binder.span, message, help);
                    return None;
                };
                let var = self.bind_as_written(binder, name, ty, Origin::Owned);
                PatternKind::At(var, Box::new(self.pattern(inner, ty, origin)))
            }
            Written::Range { start, end, inclusive } => {
                self.range_pattern([start.as_deref(), end.as_deref()], *inclusive, ty, span)?
            }
            Written::Path(path) if self.is_constant(path) => PatternKind::Literal(self.literal_pattern(pattern, ty)?),
            Written::Ignore(how) => PatternKind::Ignore(*how),
            Written::Constant(_) => PatternKind::Literal(self.literal_pattern(pattern, ty)?),
            Written::Tuple(None, parts) => {
                let arity = match self.table.node(ty.pre) {
                    Node::Tuple(types) => Some(types.len()),
                    _ => None,
                };
                let parts = self.spread(parts, arity, span)?;
                let (found, types) = self.tuple(parts.iter().map(|part| part.span));
                self.expect_pattern(found, ty, span)?;
                PatternKind::Tuple(each(self, &parts, types))
            }
            Written::List { items, tail } => {
                let (found, element) = self.list(span);
                self.expect_pattern(found, ty, span)?;
                let items = each(self, items, vec![element; items.len()]);
                PatternKind::List { items, tail: tail.as_ref().map(|tail| Box::new(self.pattern(tail, ty, origin))) }
            }
            Written::Path(path) | Written::Tuple(Some(path), _) | Written::Struct { path, .. } => {
                let at = self.variant(path)?;
                if self.program().is_sealed(at.data) {
                    self.report(self.program().cannot_open(at.data, span));
                    return None;
                }
                let parts = self.fields_in_order(at, pattern)?;
                let (found, types) = self.variant_type(at, span);
                self.expect_pattern(found, ty, span)?;
                PatternKind::Construct { variant: at.index, fields: each(self, &parts, types) }
            }
            Written::Or(_) => {
                let message = "`|` in a pattern stands only where the pattern may fail";
                let help = "write a `match`";
                self.error(Code::UnsupportedRust, span, message, help);
                return None;
            }
            Written::Mutable(_) | Written::Error(_) => return None,
        })
    }

    fn fields_in_order(&mut self, at: VariantId, pattern: &ast::Pattern) -> Option<Vec<ast::Pattern>> {
        let count = self.program()[at].fields.len();
        let span = pattern.span;
        match &pattern.kind {
            Written::Tuple(_, parts) => {
                let parts = self.spread(parts, Some(count), span)?;
                self.fits(at, Shape::Tuple, Some(parts.len()), span).then_some(parts)
            }
            Written::Struct { fields, rest, .. } => {
                let only_rest = fields.is_empty() && rest.is_some();
                if !only_rest && !self.fits(at, Shape::Named, None, span) {
                    return None;
                }
                let names: Vec<_> = fields.iter().map(|(name, _)| name).collect();
                let mut parts =
                    vec![ast::Pattern { kind: Written::Ignore(Ignored::Rest), span: rest.unwrap_or(span) }; count];
                for (position, (_, part)) in self.positions(at, &names, rest.is_none(), span)?.into_iter().zip(fields) {
                    parts[position] = part.clone();
                }
                Some(parts)
            }
            _ => self.fits(at, Shape::Unit, None, span).then(Vec::new),
        }
    }

    /// Repeats the `..` among `parts` until there are `arity` of them.
    fn spread(&mut self, parts: &[ast::Pattern], arity: Option<usize>, span: Span) -> Option<Vec<ast::Pattern>> {
        let is_rest = |part: &ast::Pattern| matches!(part.kind, Written::Ignore(Ignored::Rest));
        let Some(at) = parts.iter().position(is_rest) else { return Some(parts.to_vec()) };
        if parts[at + 1..].iter().any(is_rest) {
            self.error(Code::Syntax, span, "this pattern has `..` twice", "write `_` for each part instead");
        } else if let Some(arity) = arity {
            let covered = vec![parts[at].clone(); (arity + 1).saturating_sub(parts.len())];
            return Some([&parts[..at], &covered, &parts[at + 1..]].concat());
        } else if !self.spoiled {
            let message = "`..` needs a value that is known to be a tuple";
            let help = "write its type, or `_` for each part";
            self.error(Code::Undetermined, span, message, help);
        }
        None
    }
}
