//! A block as it was written: the parser's output.

use crate::operator::Op;
use crate::program::{Generic, Header, Name, Shape};
use crate::term::{IfForm, Ignored, Literal};
use crate::token::Span;
use crate::types::{Pseudo, Qual, Scalar};

#[derive(Default)]
pub struct Block {
    pub unrestricted: bool,
    pub store: Option<Span>,
    pub functions: Vec<Function>,
    pub data: Vec<Data>,
    pub aliases: Vec<Alias>,
    pub extern_types: Vec<crate::program::ExternType>,
    pub extern_ops: Vec<ExternOp>,
    /// Items that did not parse. A mention of one is no further mistake.
    pub broken: Vec<Name>,
    pub unparsed: Vec<crate::Unparsed>,
    pub main: Option<Expr>,
}

pub struct Function {
    pub header: Header,
    pub in_place: Option<Span>,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub params: Vec<(Pattern, Type)>,
    pub output: Option<Type>,
    pub body: Expr,
}

pub struct Data {
    pub header: Header,
    pub name: Name,
    pub is_struct: bool,
    pub field_default: Qual,
    pub generics: Vec<Generic>,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub header: Header,
    pub name: Name,
    pub shape: Shape,
    pub fields: Vec<(Header, Option<Name>, Type)>,
}

pub struct Alias {
    pub header: Header,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub ty: Type,
}

pub struct ExternOp {
    pub header: Header,
    pub name: Name,
    pub inputs: Vec<(Name, Type)>,
    pub output: Option<Type>,
    pub rust: Option<Span>,
}

pub struct Type {
    pub mark: Option<Pseudo>,
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Named(Name, Vec<Type>),
    Tuple(Vec<Type>),
    Function(Vec<Type>, Option<Box<Type>>),
    /// The `un P` of `hi un P`, which is what `hi T` comes to when `T` is `un P`.
    Marked(Box<Type>),
    Error,
}

/// `name` or `Enum::name`.
#[derive(Clone)]
pub struct Path {
    pub parent: Option<Name>,
    pub name: Name,
}

#[derive(Clone)]
pub struct Constant {
    pub literal: Literal,
    pub suffix: Option<Scalar>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// Levels of expressions from here down. A chain of operators grows it without recursion.
    pub height: usize,
}

pub enum ExprKind {
    Path(Path),
    Constant(Constant),
    /// What follows the `#`.
    Splice(Span),
    Mark(Pseudo, Box<Expr>),
    Operator {
        op: Op,
        at: Span,
        operands: Vec<Expr>,
    },
    Cast {
        at: Span,
        operand: Box<Expr>,
        target: Type,
    },
    Tuple(Vec<Expr>),
    List {
        items: Vec<Expr>,
        tail: Option<Box<Expr>>,
    },
    Struct {
        path: Path,
        fields: Vec<(Name, Expr)>,
    },
    Field(Box<Expr>, Name),
    Closure {
        params: Vec<(Pattern, Option<Type>)>,
        output: Option<Type>,
        body: Box<Expr>,
    },
    Call {
        callee: Box<Expr>,
        args: Vec<Expr>,
    },
    Block {
        lets: Vec<Let>,
        result: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
        written: IfForm,
    },
    Match {
        scrutinee: Box<Expr>,
        arms: Vec<(Pattern, Expr)>,
    },
    /// Text that did not parse, and the names in it.
    Error(Vec<Name>),
}

pub struct Let {
    pub pattern: Pattern,
    pub ty: Option<Type>,
    pub value: Expr,
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    /// A variable, or a variant without fields.
    Path(Path),
    Ignore(Ignored),
    Constant(Constant),
    /// `..` among the parts is `Ignore(Rest)`.
    Tuple(Option<Path>, Vec<Pattern>),
    Struct {
        path: Path,
        fields: Vec<(Name, Pattern)>,
        rest: Option<Span>,
    },
    List {
        items: Vec<Pattern>,
        tail: Option<Box<Pattern>>,
    },
    Or(Vec<Pattern>),
    /// Text that did not parse, and the names in it.
    Error(Vec<Name>),
}

impl Path {
    pub fn span(&self) -> Span {
        self.parent.as_ref().unwrap_or(&self.name).span.to(self.name.span)
    }

    pub fn text(&self) -> String {
        match &self.parent {
            Some(parent) => format!("{}::{}", parent.text, self.name.text),
            None => self.name.text.clone(),
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        fn tallest<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> usize {
            parts.into_iter().map(|part| part.height).max().unwrap_or(0)
        }
        let height = match &kind {
            ExprKind::Path(_) | ExprKind::Constant(_) | ExprKind::Splice(_) | ExprKind::Error(_) => 0,
            ExprKind::Mark(_, inner) => inner.height,
            ExprKind::Block { lets, result } => tallest(lets.iter().map(|each| &each.value)).max(result.height),
            ExprKind::Operator { operands: parts, .. } | ExprKind::Tuple(parts) => 1 + tallest(parts),
            ExprKind::Cast { operand: inner, .. }
            | ExprKind::Field(inner, _)
            | ExprKind::Closure { body: inner, .. } => 1 + inner.height,
            ExprKind::List { items, tail } => 1 + tallest(items.iter().chain(tail.as_deref())),
            ExprKind::Struct { fields, .. } => 1 + tallest(fields.iter().map(|(_, field)| field)),
            ExprKind::Call { callee, args } => 1 + tallest(args).max(callee.height),
            ExprKind::If { condition, then, otherwise, .. } => 1 + tallest([&**condition, then, otherwise]),
            ExprKind::Match { scrutinee, arms } => 1 + tallest(arms.iter().map(|(_, body)| body)).max(scrutinee.height),
        };
        Expr { kind, span, height }
    }

    pub fn unit(span: Span) -> Expr {
        Expr::new(ExprKind::Tuple(Vec::new()), span)
    }
}
