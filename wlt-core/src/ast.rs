//! A block as it was written: the parser's output.

use crate::format::{Piece, Sink};
use crate::operator::Op;
use crate::program::{Generic, Header, Name, Shape};
use crate::term::{IfForm, Ignored, Literal};
use crate::token::Span;
use crate::types::{Abilities, Pseudo, Qual, Scalar};

/// Its lists of items start with those of the libraries that it imports.
#[derive(Default)]
pub struct Block {
    pub unrestricted: bool,
    pub implicit: bool,
    pub export: Option<Span>,
    pub uses: Vec<crate::import::Use>,
    pub store: Option<Span>,
    pub functions: Vec<Function>,
    pub data: Vec<Data>,
    pub aliases: Vec<Alias>,
    pub consts: Vec<Const>,
    pub extern_types: Vec<crate::program::ExternType>,
    pub extern_ops: Vec<ExternOp>,
    /// Items that did not parse. A mention of one is no further mistake.
    pub broken: Vec<Name>,
    pub unparsed: Vec<Unparsed>,
    pub main: Option<Expr>,
}

/// An item of which only the name could be read.
#[derive(Clone, Debug)]
pub struct Unparsed {
    pub name: Name,
    pub is_function: bool,
}

pub struct Function {
    pub header: Header,
    pub is_async: bool,
    pub in_place: Option<Span>,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub params: Vec<(Pattern, Type)>,
    pub output: Option<Type>,
    pub body: Expr,
    pub owner: Option<Owner>,
}

/// The `impl` around a function. The parser has already put its type wherever `Self` stood.
#[derive(Clone)]
pub struct Owner {
    pub ty: Type,
    /// They are also the first of the function's.
    pub generics: Vec<Generic>,
}

pub struct Const {
    pub header: Header,
    pub name: Name,
    pub ty: Type,
    pub value: Expr,
    /// The names in the value that may be those of other constants.
    pub mentions: Vec<Name>,
}

pub struct Data {
    pub header: Header,
    pub name: Name,
    pub is_struct: bool,
    pub derives_copy: bool,
    pub field_default: Qual,
    pub generics: Vec<Generic>,
    pub variants: Vec<Variant>,
    pub declared: Option<Abilities>,
    pub offers: Abilities,
    pub is_extern: bool,
    pub rust: Option<Span>,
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
    pub is_async: bool,
    pub generics: Vec<Generic>,
    pub inputs: Vec<(Name, Type)>,
    pub output: Option<Type>,
    pub rust: Option<Span>,
}

#[derive(Clone)]
pub struct Type {
    pub mark: Option<Pseudo>,
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum TypeKind {
    Named(Name, Vec<Type>),
    Tuple(Vec<Type>),
    Function(Vec<Type>, Option<Box<Type>>),
    /// The `un P` of `hi un P`, which is what `hi T` comes to when `T` is `un P`.
    Marked(Box<Type>),
    /// `mut T`
    Mut(Box<Type>),
    Error,
}

/// `name` or `Type::name`.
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
        /// The `s` of `..s`.
        base: Option<Box<Expr>>,
    },
    Field(Box<Expr>, Name),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    MethodCall {
        receiver: Box<Expr>,
        name: Name,
        args: Vec<Expr>,
    },
    Assign {
        /// That of `+=` or its kin.
        op: Option<Op>,
        at: Span,
        target: Box<Expr>,
        value: Box<Expr>,
    },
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
        arms: Vec<Arm>,
    },
    /// `matches!`
    Matches {
        value: Box<Expr>,
        pattern: Pattern,
        guard: Option<Box<Expr>>,
    },
    IfLet {
        pattern: Pattern,
        scrutinee: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    Loop {
        label: Option<Name>,
        keyword: Span,
        head: LoopHead,
        body: Box<Expr>,
    },
    Range {
        start: Box<Expr>,
        end: Box<Expr>,
        inclusive: bool,
    },
    Labelled(Name, Box<Expr>),
    Try(Box<Expr>),
    /// With the span of the `?`.
    Question(Box<Expr>, Span),
    /// With the span of the `await`.
    Await(Box<Expr>, Span),
    Return(Option<Box<Expr>>),
    Break(Option<Name>, Option<Box<Expr>>),
    Continue(Option<Name>),
    Format(Sink, Format),
    /// `assert_eq!` or `assert_ne!`.
    AssertComparison {
        op: Op,
        left: Box<Expr>,
        right: Box<Expr>,
        message: Format,
    },
    /// Text that did not parse, and the names in it.
    Error(Vec<Name>),
}

pub struct Let {
    pub pattern: Pattern,
    pub ty: Option<Type>,
    pub value: Expr,
    /// The block of `let ... else`.
    pub otherwise: Option<Expr>,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub enum LoopHead {
    Always,
    While(Box<Expr>),
    WhileLet(Pattern, Box<Expr>),
    For(Pattern, Box<Expr>),
}

/// A name that the string captures, as in `{x}`, is among the arguments.
#[derive(Default)]
pub struct Format {
    pub pieces: Vec<Piece>,
    pub args: Vec<Expr>,
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    /// A variable, a constant, or a variant without fields.
    Path(Path),
    /// `mut x`
    Mutable(Name),
    /// `x @ p`, where the first is a `Path` or a `Mutable`.
    At(Box<Pattern>, Box<Pattern>),
    /// Each end is a `Constant` or a `Path`.
    Range {
        start: Option<Box<Pattern>>,
        end: Option<Box<Pattern>>,
        inclusive: bool,
    },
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

impl Block {
    /// Only the items, for the next block to add its own to.
    pub fn into_items(self) -> Block {
        let Block { functions, data, aliases, consts, extern_types, extern_ops, .. } = self;
        Block { functions, data, aliases, consts, extern_types, extern_ops, ..Block::default() }
    }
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
            ExprKind::Path(_)
            | ExprKind::Constant(_)
            | ExprKind::Splice(_)
            | ExprKind::Continue(_)
            | ExprKind::Error(_) => 0,
            ExprKind::Mark(_, inner) => inner.height,
            ExprKind::Block { lets, result } => {
                tallest(lets.iter().flat_map(|each| each.otherwise.iter().chain([&each.value]))).max(result.height)
            }
            ExprKind::Operator { operands: parts, .. } | ExprKind::Tuple(parts) => 1 + tallest(parts),
            ExprKind::Cast { operand: inner, .. }
            | ExprKind::Field(inner, _)
            | ExprKind::Labelled(_, inner)
            | ExprKind::Try(inner)
            | ExprKind::Question(inner, _)
            | ExprKind::Await(inner, _)
            | ExprKind::Closure { body: inner, .. } => 1 + inner.height,
            ExprKind::List { items, tail } => 1 + tallest(items.iter().chain(tail.as_deref())),
            ExprKind::Struct { fields, base, .. } => {
                1 + tallest(fields.iter().map(|(_, field)| field).chain(base.as_deref()))
            }
            ExprKind::Call { callee: first, args } | ExprKind::MethodCall { receiver: first, args, .. } => {
                1 + tallest(args).max(first.height)
            }
            ExprKind::Index { array: first, index: second, .. }
            | ExprKind::Assign { target: first, value: second, .. }
            | ExprKind::Range { start: first, end: second, .. } => 1 + first.height.max(second.height),
            ExprKind::Return(value) | ExprKind::Break(_, value) => 1 + tallest(value.as_deref()),
            ExprKind::Format(_, format) => 1 + tallest(&format.args),
            ExprKind::AssertComparison { left, right, message, .. } => {
                1 + tallest(message.args.iter().chain([&**left, right]))
            }
            ExprKind::IfLet { scrutinee, then, otherwise, .. } => {
                1 + tallest([scrutinee, then].into_iter().chain(otherwise).map(|part| &**part))
            }
            ExprKind::Matches { value, guard, .. } => 1 + tallest(guard.as_deref()).max(value.height),
            ExprKind::Loop { head: LoopHead::Always, body, .. } => 1 + body.height,
            ExprKind::Loop {
                head: LoopHead::While(first) | LoopHead::WhileLet(_, first) | LoopHead::For(_, first),
                body,
                ..
            } => 1 + first.height.max(body.height),
            ExprKind::If { condition, then, otherwise, .. } => 1 + tallest([&**condition, then, otherwise]),
            ExprKind::Match { scrutinee, arms } => {
                1 + tallest(arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body]))).max(scrutinee.height)
            }
        };
        Expr { kind, span, height }
    }

    pub fn unit(span: Span) -> Expr {
        Expr::new(ExprKind::Tuple(Vec::new()), span)
    }
}
