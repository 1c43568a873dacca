//! Typed terms: the expressions of Figures 2 and 9, with every name resolved and every type known.
//!
//! Parentheses, marks, field accesses and or-patterns are gone. Statements and list elements stay
//! in flat lists, so a long program is not a deep one. `T` is not `Type` only during inference.

use crate::operator::Op;
use crate::program::{ExternOpId, FunctionId, SpliceId, VarId};
use crate::token::Span;
use crate::types::{Input, Pseudo, Type};

#[derive(Clone, Debug)]
pub struct Term<T = Type> {
    pub kind: TermKind<T>,
    pub ty: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind<T = Type> {
    Var(Use),
    Literal(Literal),
    /// A spliced number or bool, which acts as a literal. Any other splice is a `Var`.
    Splice(SpliceId),
    /// A `fn` item with its type arguments.
    Function(FunctionId, Vec<T>),
    /// `at` is the operator's own token: its symbol, its name or its `[`.
    Operator {
        operator: Operator,
        at: Span,
        operands: Vec<Term<T>>,
    },
    Tuple(Vec<Term<T>>),
    /// `[a, b, ..tail]`, which ends in `[]` when it has no tail. A tail follows at least one item.
    List {
        items: Vec<Term<T>>,
        tail: Option<Box<Term<T>>>,
    },
    /// A variant of the term's data type. Each field is given once, with its position in the
    /// declaration, in the order written, which is the order of evaluation.
    Construct {
        variant: usize,
        fields: Vec<(usize, Term<T>)>,
    },
    Closure {
        params: Vec<Param<T>>,
        body: Box<Term<T>>,
    },
    Call {
        callee: Box<Term<T>>,
        args: Vec<Term<T>>,
    },
    /// Has at least one statement.
    Block {
        lets: Vec<Let<T>>,
        result: Box<Term<T>>,
    },
    If {
        condition: Box<Term<T>>,
        then: Box<Term<T>>,
        otherwise: Box<Term<T>>,
        written: IfForm,
    },
    /// The first arm that fits is taken.
    Match {
        scrutinee: Box<Term<T>>,
        arms: Vec<Arm<T>>,
    },
    Drop(Box<Term<T>>),
    /// A mistake that has been reported, around whatever could be typed inside it.
    Error(Vec<Term<T>>),
}

/// One mention of a variable. Its term's span is the name alone.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub var: VarId,
    pub mark: Option<Pseudo>,
    /// Inference sets the variable's qualifier; the splits change it to `hi` where they hide it.
    pub read: Pseudo,
}

/// A constant of its term's or pattern's type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Bool(bool),
    Integer {
        negative: bool,
        magnitude: u128,
    },
    /// With its sign, and without `_` or a suffix. Text, so that an `f32` is rounded only once.
    Float(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Builtin(Op),
    Extern(ExternOpId),
}

/// What the user wrote for a conditional, which messages must speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfForm {
    IfElse,
    /// The `otherwise` is a `()` with the span of the `if` keyword.
    NoElse,
    /// The `otherwise` is a `false` with the span of `&&`.
    And,
    /// The `then` is a `true` with the span of `||`.
    Or,
}

#[derive(Clone, Debug)]
pub struct Param<T = Type> {
    pub hidden: bool,
    pub pattern: Pattern<T>,
}

#[derive(Clone, Debug)]
pub struct Let<T = Type> {
    pub pattern: Pattern<T>,
    pub value: Term<T>,
}

#[derive(Clone, Debug)]
pub struct Arm<T = Type> {
    pub pattern: Pattern<T>,
    pub body: Term<T>,
}

#[derive(Clone, Debug)]
pub struct Pattern<T = Type> {
    pub kind: PatternKind<T>,
    pub ty: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind<T = Type> {
    Bind(VarId),
    Ignore(Ignored),
    Literal(Literal),
    Tuple(Vec<Pattern<T>>),
    /// `[a, b, ..tail]`, which ends in `[]` when it has no tail. A tail follows at least one item.
    List {
        items: Vec<Pattern<T>>,
        tail: Option<Box<Pattern<T>>>,
    },
    /// Every field of the variant, in the order declared.
    Construct {
        variant: usize,
        fields: Vec<Pattern<T>>,
    },
    /// A mistake that has been reported, with the variables that it binds.
    Error(Vec<Pattern<T>>),
}

/// What the user wrote to leave a value unnamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ignored {
    Underscore,
    /// Covered by `..`.
    Rest,
    /// `e;`
    Statement,
    /// One of the other fields in `e.field`.
    OtherField,
}

impl<T> Term<T> {
    pub fn as_use(&self) -> Option<Use> {
        match self.kind {
            TermKind::Var(mention) => Some(mention),
            _ => None,
        }
    }

    pub fn is_error(&self) -> bool {
        matches!(self.kind, TermKind::Error(_))
    }

    /// What is left after the statements of any blocks.
    pub fn result(&self) -> &Term<T> {
        match &self.kind {
            TermKind::Block { result, .. } => result.result(),
            _ => self,
        }
    }
}

impl Term {
    /// The direct subterms in the order that they are typed and run: the callee comes last.
    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Var(_) | TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => Vec::new(),
            TermKind::Operator { operands: parts, .. } | TermKind::Tuple(parts) | TermKind::Error(parts) => {
                parts.iter().collect()
            }
            TermKind::List { items, tail } => items.iter().chain(tail.as_deref()).collect(),
            TermKind::Construct { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
            TermKind::Closure { body: inner, .. } | TermKind::Drop(inner) => vec![inner],
            TermKind::Call { callee, args } => args.iter().chain([&**callee]).collect(),
            TermKind::Block { lets, result } => lets.iter().map(|each| &each.value).chain([&**result]).collect(),
            TermKind::If { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            TermKind::Match { scrutinee, arms } => {
                [&**scrutinee].into_iter().chain(arms.iter().map(|arm| &arm.body)).collect()
            }
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Var(_) | TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => Vec::new(),
            TermKind::Operator { operands: parts, .. } | TermKind::Tuple(parts) | TermKind::Error(parts) => {
                parts.iter_mut().collect()
            }
            TermKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).collect(),
            TermKind::Construct { fields, .. } => fields.iter_mut().map(|(_, field)| field).collect(),
            TermKind::Closure { body: inner, .. } | TermKind::Drop(inner) => vec![inner],
            TermKind::Call { callee, args } => args.iter_mut().chain([&mut **callee]).collect(),
            TermKind::Block { lets, result } => {
                lets.iter_mut().map(|each| &mut each.value).chain([&mut **result]).collect()
            }
            TermKind::If { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            TermKind::Match { scrutinee, arms } => {
                [&mut **scrutinee].into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
            }
        }
    }

    /// The patterns that this term itself binds with.
    pub fn patterns(&self) -> Vec<&Pattern> {
        match &self.kind {
            TermKind::Closure { params, .. } => params.iter().map(|param| &param.pattern).collect(),
            TermKind::Block { lets, .. } => lets.iter().map(|each| &each.pattern).collect(),
            TermKind::Match { arms, .. } => arms.iter().map(|arm| &arm.pattern).collect(),
            _ => Vec::new(),
        }
    }

    /// Visits this term, then everything inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// How an operator, a call or a pattern reads this term.
    pub fn read(&self) -> Pseudo {
        self.as_use().map_or(self.ty.qual.into(), |mention| mention.read)
    }
}

impl Param {
    pub fn input(&self) -> Input {
        Input { hidden: self.hidden, ty: self.pattern.ty.clone() }
    }
}

impl Pattern {
    pub fn children(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Literal(_) => Vec::new(),
            PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } | PatternKind::Error(parts) => {
                parts.iter().collect()
            }
            PatternKind::List { items, tail } => items.iter().chain(tail.as_deref()).collect(),
        }
    }

    /// The variables bound, from left to right.
    pub fn variables(&self) -> Vec<VarId> {
        match self.kind {
            PatternKind::Bind(var) => vec![var],
            _ => self.children().into_iter().flat_map(Pattern::variables).collect(),
        }
    }
}
