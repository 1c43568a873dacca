//! Terms and patterns as `wl!` text.
//!
//! Every operator is printed inside its own mark, as in `li (hi x + li 1)`, so the precedence of
//! infix operators never arises. Only three degrees of [`Binding`] are left to tell apart.

use super::layout::{commas, flat, nested};
use super::{HOLE, Names};
use crate::format::Sink;
use crate::program::{Generic, Origin, Program, Shape, VarId};
use crate::term::{Ignored, Let, Literal, Param, Pattern, PatternKind, Term, TermKind};
use crate::types::{Class, Input, Mode, Pretype, Pseudo, Scalar, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Indented, with every mark and every type: it checks again to the same program.
    Full,
    /// One line, with no types, and with `hi` as the only mark on a variable.
    Brief,
    /// Like `Brief`, with `…` for whatever runs under a binder or in a branch, and for long parts.
    Outline,
}

/// The longest part that an outline shows.
const OUTLINED_PART: usize = 32;

/// How tightly a printed term holds together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    /// Needs parentheses as an operand.
    Loose,
    /// Needs parentheses before `(` or `[`.
    Marked,
    Tight,
}

impl Binding {
    fn of(term: &Term) -> Binding {
        use TermKind::*;
        match term.kind {
            Closure { .. } | Block { .. } | If { .. } | Match { .. } => Binding::Loose,
            Assign { .. } | Loop { .. } | For { .. } | Labelled { .. } | Jump { .. } => Binding::Loose,
            Var(_) | Function(..) | Call { .. } | Drop(_) | Place(_) => Binding::Tight,
            _ => Binding::Marked,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub program: &'a Program,
    pub names: &'a Names,
    /// Those of the enclosing item.
    pub generics: &'a [Generic],
    pub style: Style,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, names: &'a Names, style: Style) -> Printer<'a> {
        Printer { program, names, generics: &[], style }
    }

    pub fn ty(&self, ty: &Type) -> String {
        self.program.show(ty, self.generics)
    }

    /// The paper's pseudotype `Υ`.
    pub(super) fn pseudotype(&self, hidden: bool, ty: &Type) -> String {
        self.input(if hidden { Mode::Hi } else { Mode::Owned }, ty)
    }

    pub(super) fn input(&self, mode: Mode, ty: &Type) -> String {
        self.program.show_input(&Input { mode, ty: ty.clone() }, self.generics)
    }

    pub fn term(&self, term: &Term) -> String {
        let has_no_choice = term.ty.is_unit() || matches!(*term.ty.pre, Pretype::Param(_));
        let mark = |text: String| if has_no_choice { text } else { format!("{} {text}", term.ty.qual) };
        match &term.kind {
            TermKind::Var(mention) if mention.read == Pseudo::Hi && mention.var != HOLE => {
                format!("hi {}", self.names.of(mention.var))
            }
            TermKind::Var(mention) => self.names.of(mention.var),
            TermKind::Literal(value) => mark(literal(value, &term.ty)),
            TermKind::Splice(splice) => mark(super::splice(self.program, &self.program[*splice])),
            TermKind::Function(function, _) => self.names.item(self.program.function_path(*function)),
            TermKind::Operator { operator, operands, .. } => mark(self.operator(*operator, operands, &term.ty)),
            TermKind::Tuple(parts) if parts.is_empty() => "()".to_owned(),
            TermKind::Tuple(parts) => mark(self.tuple(&self.terms(parts))),
            TermKind::List { items, tail } => {
                mark(self.list(self.terms(items), tail.as_deref().map(|tail| self.at_least(Binding::Marked, tail))))
            }
            TermKind::Construct { variant, fields } => {
                let fields = fields.iter().map(|(position, field)| (*position, self.part(field)));
                mark(self.construct(&term.ty, *variant, fields.collect()))
            }
            TermKind::Closure { params, body } => mark(self.closure(params, body)),
            TermKind::Call { callee, args } => self.call(callee, args),
            TermKind::Block { .. } => self.block(term),
            TermKind::If { .. } => self.conditional(term),
            TermKind::Match { scrutinee, arms, .. } => self.arms(scrutinee, arms),
            TermKind::Drop(value) => format!("drop({})", self.part(value)),
            TermKind::Place(place) if place.var().is_some() && place.root.ty.is_linear() => {
                format!("hi {}", self.place(place))
            }
            TermKind::Place(place) => self.place(place),
            TermKind::Assign { place, value, .. } => format!("{} = {}", self.place(place), self.part(value)),
            TermKind::Loop { label, body } => self.braced(&format!("{label}: loop"), body),
            TermKind::For { label, pattern, source, body } => {
                self.braced(&format!("{label}: for {} in {}", self.pattern(pattern), self.source(source)), body)
            }
            TermKind::Labelled { label, body } => self.braced(&format!("{label}:"), body),
            TermKind::Jump { exit, value, .. } => self.jump(*exit, value),
            TermKind::Format { sink: Sink::Str, pieces, args } => mark(self.format(Sink::Str, pieces, args)),
            TermKind::Format { sink, pieces, args } => self.format(*sink, pieces, args),
            TermKind::Error(_) => "<error>".to_owned(),
        }
    }

    /// The lines of `term` as the inside of a block.
    pub fn statements(&self, term: &Term) -> Vec<String> {
        match &term.kind {
            _ if self.style == Style::Outline => vec!["…".to_owned()],
            TermKind::Block { lets, result } => {
                let mut lines: Vec<String> = lets.iter().map(|each| self.statement(each)).collect();
                if !matches!(&result.kind, TermKind::Tuple(parts) if parts.is_empty()) {
                    lines.push(self.term(result));
                }
                lines
            }
            _ => vec![self.term(term)],
        }
    }

    pub fn params(&self, params: &[Param]) -> Vec<String> {
        params.iter().map(|param| self.binder(param.mode, &param.pattern)).collect()
    }

    pub fn pattern(&self, pattern: &Pattern) -> String {
        let each = |parts: &[Pattern]| parts.iter().map(|part| self.pattern(part)).collect::<Vec<_>>();
        match &pattern.kind {
            PatternKind::Bind(var) => self.bound(*var),
            PatternKind::At(var, inner) => format!("{} @ {}", self.bound(*var), self.pattern(inner)),
            PatternKind::Range { start, end, inclusive } => {
                let text = |end: &Option<Literal>| end.as_ref().map_or(String::new(), |end| literal(end, &pattern.ty));
                format!("{}{}{}", text(start), if *inclusive && end.is_some() { "..=" } else { ".." }, text(end))
            }
            PatternKind::Ignore(_) => "_".to_owned(),
            PatternKind::Literal(value) => literal(value, &pattern.ty),
            PatternKind::Tuple(parts) => self.tuple(&each(parts)),
            PatternKind::List { items, tail } => self.list(each(items), tail.as_deref().map(|tail| self.pattern(tail))),
            PatternKind::Construct { variant, fields } => {
                self.construct(&pattern.ty, *variant, each(fields).into_iter().enumerate().collect())
            }
            PatternKind::Error(_) => "<error>".to_owned(),
        }
    }

    fn bound(&self, var: VarId) -> String {
        let is_marked = self.program[var].mutable && self.program[var].origin != Origin::Mut;
        format!("{}{}", if is_marked { "mut " } else { "" }, self.names.of(var))
    }

    fn terms(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.part(term)).collect()
    }

    pub(super) fn part(&self, term: &Term) -> String {
        let text = self.term(term);
        if self.style == Style::Outline && text.chars().count() > OUTLINED_PART { "…".to_owned() } else { text }
    }

    pub(super) fn at_least(&self, needed: Binding, term: &Term) -> String {
        let text = self.part(term);
        if Binding::of(term) < needed && text != "…" { format!("({text})") } else { text }
    }

    pub(super) fn commas(&self, open: &str, parts: &[String], close: &str) -> String {
        match self.style {
            Style::Full => commas(open, parts, close),
            _ => flat(open, parts, close),
        }
    }

    fn tuple(&self, parts: &[String]) -> String {
        self.commas("(", parts, if parts.len() == 1 { ",)" } else { ")" })
    }

    fn list(&self, mut items: Vec<String>, tail: Option<String>) -> String {
        items.extend(tail.map(|tail| format!("..{tail}")));
        self.commas("[", &items, "]")
    }

    fn construct(&self, ty: &Type, variant: usize, fields: Vec<(usize, String)>) -> String {
        let Pretype::Data(id, _) = *ty.pre else { return "<error>".to_owned() };
        let path = self.program.variant_name(id, variant);
        let variant = &self.program[id].variants[variant];
        let label = |(position, text): (usize, String)| match &variant.fields[position].name {
            Some(name) => format!("{}: {text}", name.text),
            None => text,
        };
        let fields: Vec<String> = fields.into_iter().map(label).collect();
        match variant.shape {
            Shape::Unit => path,
            Shape::Tuple => self.commas(&format!("{path}("), &fields, ")"),
            Shape::Named => self.commas(&format!("{path} {{ "), &fields, " }"),
        }
    }

    fn binder(&self, mode: Mode, pattern: &Pattern) -> String {
        match self.style {
            Style::Full => format!("{}: {}", self.pattern(pattern), self.input(mode, &pattern.ty)),
            _ => self.pattern(pattern),
        }
    }

    fn statement(&self, Let { pattern, value }: &Let) -> String {
        match pattern.kind {
            PatternKind::Ignore(Ignored::Statement) => format!("{};", self.term(value)),
            _ => format!("let {} = {};", self.binder(Mode::Owned, pattern), self.term(value)),
        }
    }

    fn block(&self, term: &Term) -> String {
        match (self.style, &term.kind) {
            (Style::Full, _) => nested("{", &self.statements(term), "}"),
            (Style::Outline, TermKind::Block { lets, .. }) => match lets[0].pattern.kind {
                PatternKind::Ignore(Ignored::Statement) => format!("{{ {}; … }}", self.part(&lets[0].value)),
                _ => format!("{{ let {} = …; … }}", self.pattern(&lets[0].pattern)),
            },
            _ => format!("{{ {} }}", self.statements(term).join(" ")),
        }
    }

    /// In full it has its result type, which nothing else in the text may determine.
    fn closure(&self, params: &[Param], body: &Term) -> String {
        let params = self.params(params).join(", ");
        match self.style {
            Style::Full => self.braced(&format!("|{params}| -> {}", self.ty(&body.ty)), body),
            _ => format!("|{params}| {}", self.part(body)),
        }
    }
}

/// With the suffix that fixes its type, unless that is `int`.
pub(super) fn literal(value: &Literal, ty: &Type) -> String {
    let number = ty.scalar().filter(|scalar| Class::NUMBER.includes(scalar.class()) && *scalar != Scalar::I64);
    let suffix = number.map_or("", Scalar::rust_name);
    match value {
        Literal::Float(text) if text == "inf" => format!("{suffix}::INFINITY"),
        Literal::Float(text) if text == "-inf" => format!("{suffix}::NEG_INFINITY"),
        Literal::Float(text) if text == "NaN" => format!("{suffix}::NAN"),
        _ => format!("{value}{suffix}"),
    }
}
