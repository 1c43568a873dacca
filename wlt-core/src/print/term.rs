//! Terms and patterns as `wl!` text.
//!
//! Every operator is printed inside its own mark, as in `li (hi x + li 1)`, so the precedence of
//! infix operators never arises. Only three degrees of [`Binding`] are left to tell apart.

use super::Names;
use super::layout::{commas, fits, flat, nested, tall};
use crate::operator::{Notation, Op};
use crate::program::{Generic, Program, Shape, VarId};
use crate::term::{Arm, Ignored, Let, Literal, Operator, Param, Pattern, PatternKind, Term, TermKind};
use crate::types::{Input, Mode, Pretype, Pseudo, Scalar, Type};

/// The hole of an evaluation context, which prints as [`HOLE_TEXT`].
pub const HOLE: VarId = VarId(usize::MAX);
pub const HOLE_TEXT: char = '\0';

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
enum Binding {
    /// Needs parentheses as an operand.
    Loose,
    /// Needs parentheses before `(` or `[`.
    Marked,
    Tight,
}

impl Binding {
    fn of(term: &Term) -> Binding {
        match term.kind {
            TermKind::Closure { .. } | TermKind::Block { .. } | TermKind::If { .. } | TermKind::Match { .. } => {
                Binding::Loose
            }
            TermKind::Var(_) | TermKind::Function(..) | TermKind::Call { .. } | TermKind::Drop(_) => Binding::Tight,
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
    pub fn pseudotype(&self, hidden: bool, ty: &Type) -> String {
        self.program
            .show_input(&Input { mode: if hidden { Mode::Hi } else { Mode::Owned }, ty: ty.clone() }, self.generics)
    }

    pub fn term(&self, term: &Term) -> String {
        let mark = |text: String| format!("{} {text}", Pseudo::from(term.ty.qual));
        match &term.kind {
            TermKind::Var(mention) if mention.var == HOLE => HOLE_TEXT.to_string(),
            TermKind::Var(mention) if mention.read == Pseudo::Hi => format!("hi {}", self.names.of(mention.var)),
            TermKind::Var(mention) => self.names.of(mention.var),
            TermKind::Literal(value) => mark(literal(value, &term.ty)),
            TermKind::Splice(splice) => mark(super::splice(self.program, &self.program[*splice])),
            TermKind::Function(function, _) => self.program[*function].name.text.clone(),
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
            TermKind::Call { callee, args } => {
                self.at_least(Binding::Tight, callee) + &self.commas("(", &self.terms(args), ")")
            }
            TermKind::Block { .. } => self.block(term),
            TermKind::If { .. } => self.conditional(term),
            TermKind::Match { scrutinee, arms, .. } => self.arms(scrutinee, arms),
            TermKind::Drop(value) => format!("drop({})", self.part(value)),
            _ => "<error>".to_owned(),
        }
    }

    /// The lines of `term` as the inside of a block.
    pub fn statements(&self, term: &Term) -> Vec<String> {
        match &term.kind {
            _ if self.style == Style::Outline => vec!["…".to_owned()],
            TermKind::Block { lets, result } => {
                lets.iter().map(|each| self.statement(each)).chain([self.term(result)]).collect()
            }
            _ => vec![self.term(term)],
        }
    }

    pub fn params(&self, params: &[Param]) -> Vec<String> {
        params.iter().map(|param| self.binder(param.is_hidden(), &param.pattern)).collect()
    }

    pub fn pattern(&self, pattern: &Pattern) -> String {
        let each = |parts: &[Pattern]| parts.iter().map(|part| self.pattern(part)).collect::<Vec<_>>();
        match &pattern.kind {
            PatternKind::Bind(var) => self.names.of(*var),
            PatternKind::Ignore(_) => "_".to_owned(),
            PatternKind::Literal(value) => literal(value, &pattern.ty),
            PatternKind::Tuple(parts) => self.tuple(&each(parts)),
            PatternKind::List { items, tail } => self.list(each(items), tail.as_deref().map(|tail| self.pattern(tail))),
            PatternKind::Construct { variant, fields } => {
                self.construct(&pattern.ty, *variant, each(fields).into_iter().enumerate().collect())
            }
            _ => "<error>".to_owned(),
        }
    }

    fn terms(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.part(term)).collect()
    }

    fn part(&self, term: &Term) -> String {
        let text = self.term(term);
        if self.style == Style::Outline && text.chars().count() > OUTLINED_PART { "…".to_owned() } else { text }
    }

    fn at_least(&self, needed: Binding, term: &Term) -> String {
        let text = self.part(term);
        if Binding::of(term) < needed && text != "…" { format!("({text})") } else { text }
    }

    fn operand(&self, needed: Binding, term: &Term) -> String {
        match term.as_use() {
            Some(mention) if self.style == Style::Full && mention.read != Pseudo::Hi => {
                let marked = format!("{} {}", mention.read, self.term(term));
                if needed == Binding::Tight { format!("({marked})") } else { marked }
            }
            _ => self.at_least(needed, term),
        }
    }

    fn operator(&self, operator: Operator, operands: &[Term], output: &Type) -> String {
        let free = |index: usize| self.operand(Binding::Loose, &operands[index]);
        let bound = |index: usize| self.operand(Binding::Marked, &operands[index]);
        let array = || self.operand(Binding::Tight, &operands[0]);
        let all = |open: &str, close| self.commas(open, &(0..operands.len()).map(free).collect::<Vec<_>>(), close);
        let op = match operator {
            Operator::Builtin(op) => op,
            Operator::Extern(op) => return all(&format!("{}(", self.program[op].name.text), ")"),
        };
        let name = op.definition().name;
        match (op, op.definition().notation) {
            (Op::Cast, _) => format!("({} as {})", bound(0), self.program.show_pretype(&output.pre, &[])),
            (Op::Index, _) => format!("({}[{}])", array(), free(1)),
            (Op::Update, _) => format!("({}[{} <- {}])", array(), bound(1), free(2)),
            (Op::ArrayOf, _) => all("array![", "]"),
            (Op::Repeat, _) => format!("array![{}; {}]", free(0), free(1)),
            (_, Notation::Prefix) => format!("({name}{})", bound(0)),
            (_, Notation::Infix(_)) => format!("({} {name} {})", bound(0), bound(1)),
            _ => all(&format!("{name}("), ")"),
        }
    }

    fn commas(&self, open: &str, parts: &[String], close: &str) -> String {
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
        let (path, variant) = (self.program.variant_name(id, variant), &self.program[id].variants[variant]);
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

    fn binder(&self, hidden: bool, pattern: &Pattern) -> String {
        match self.style {
            Style::Full => format!("{}: {}", self.pattern(pattern), self.pseudotype(hidden, &pattern.ty)),
            _ => self.pattern(pattern),
        }
    }

    fn statement(&self, Let { pattern, value }: &Let) -> String {
        match pattern.kind {
            PatternKind::Ignore(Ignored::Statement) => format!("{};", self.term(value)),
            _ => format!("let {} = {};", self.binder(false, pattern), self.term(value)),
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
            Style::Full => {
                let (open, lines) = (format!("|{params}| -> {} {{", self.ty(&body.ty)), self.statements(body));
                let line = format!("{open} {} }}", lines.join(" "));
                if lines.len() == 1 && fits(&line) { line } else { nested(&open, &lines, "}") }
            }
            _ => format!("|{params}| {}", self.part(body)),
        }
    }

    /// A condition or a scrutinee, where the brace of a struct would end the expression.
    fn head(&self, term: &Term) -> String {
        let mut has_brace = false;
        term.walk(&mut |part| {
            if let (TermKind::Construct { variant, .. }, Pretype::Data(data, _)) = (&part.kind, &*part.ty.pre) {
                has_brace |= self.program[*data].variants[*variant].shape == Shape::Named;
            }
        });
        if has_brace { format!("({})", self.term(term)) } else { self.at_least(Binding::Marked, term) }
    }

    fn conditional(&self, mut term: &Term) -> String {
        let mut branches = Vec::new();
        while let TermKind::If { condition, then, otherwise, .. } = &term.kind {
            branches.push((format!("if {} ", self.head(condition)), self.statements(then)));
            term = otherwise;
        }
        branches.push((String::new(), self.statements(term)));
        let chain = |brace: &dyn Fn(&[String]) -> String| {
            branches.iter().map(|(head, lines)| head.clone() + &brace(lines)).collect::<Vec<_>>().join(" else ")
        };
        let line = chain(&|lines| format!("{{ {} }}", lines.join(" ")));
        let simple = fits(&line) && branches.iter().all(|(_, lines)| lines.len() == 1);
        if simple || self.style != Style::Full { line } else { chain(&|lines| nested("{", lines, "}")) }
    }

    fn arms(&self, scrutinee: &Term, arms: &[Arm]) -> String {
        let open = format!("match {} {{ ", self.head(scrutinee));
        let arm = |arm: &Arm| format!("{} => {}", self.pattern(&arm.pattern), self.term(&arm.body));
        let arms: Vec<String> = arms.iter().map(arm).collect();
        match self.style {
            Style::Full => tall(&open, &arms, " }"),
            Style::Brief => flat(&open, &arms, " }"),
            Style::Outline => open + "… }",
        }
    }
}

/// With the suffix that fixes its type, unless that is `int`.
pub(super) fn literal(value: &Literal, ty: &Type) -> String {
    let suffix = ty.scalar().filter(|scalar| !matches!(scalar, Scalar::I64 | Scalar::Bool));
    format!("{value}{}", suffix.map_or("", Scalar::rust_name))
}
