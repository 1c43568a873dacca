//! Typed terms: the expressions of Figures 2 and 9, with every name resolved and every type known.
//!
//! Parentheses, marks, or-patterns and the other sugar are gone; a `written` field keeps what a
//! message must call a form. Statements and list elements stay in flat lists, so a long program is
//! not a deep one. `T` is not `Type` only during inference.

use crate::format::{Piece, Sink};
use crate::id::{ExternOpId, FunctionId, SpliceId, VarId};
use crate::operator::Op;
use crate::token::Span;
use crate::types::{Input, Mode, Pseudo, Type};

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
        written: MatchForm,
    },
    Drop(Box<Term<T>>),
    /// The argument for a `mut` input. Anywhere else it has a step, and is a hidden part of its root.
    Place(Place<T>),
    /// Evaluates the value, then the place's indices, and gives `()`.
    Assign {
        place: Place<T>,
        value: Box<Term<T>>,
        /// The operator of `+=` or its kin, which is already applied in the value.
        written: Option<Op>,
    },
    /// Runs its body, of type `()`, until a jump leaves it.
    Loop {
        label: Label,
        body: Box<Term<T>>,
    },
    /// It and its body are of type `()`.
    For {
        label: Label,
        pattern: Pattern<T>,
        source: Source<T>,
        body: Box<Term<T>>,
    },
    /// A body that `Exit::Break` can leave: `'a: { ... }`, or a `try`.
    Labelled {
        label: Label,
        body: Box<Term<T>>,
    },
    /// Has any type. Where no value is written, `value` is `()`.
    Jump {
        exit: Exit,
        value: Box<Term<T>>,
        written: JumpForm,
    },
    /// Evaluates each argument once, in order, and only reads it.
    Format {
        sink: Sink,
        pieces: Vec<Piece>,
        args: Vec<Term<T>>,
    },
    /// A mistake that has been reported, around whatever could be typed inside it.
    Error(Vec<Term<T>>),
}

/// A variable followed by fields and indices.
#[derive(Clone, Debug)]
pub struct Place<T = Type> {
    /// A `Var`, unless the place is only read: then it may be a temporary, which is lent.
    pub root: Box<Term<T>>,
    pub steps: Vec<Step<T>>,
}

#[derive(Clone, Debug)]
pub struct Step<T = Type> {
    pub kind: StepKind<T>,
    /// Of the part that it leads to.
    pub ty: T,
    /// From the root to the end of this step.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StepKind<T = Type> {
    /// Of a tuple or a struct, by position.
    Field(usize),
    /// Of an array. The `int` is read or consumed as an operand is.
    Index(Term<T>),
}

/// What a `for` runs over. It is evaluated once, before the first round.
#[derive(Clone, Debug)]
pub enum Source<T = Type> {
    Range(Box<Range<T>>),
    /// An array, a list or a `str`, taken apart as the scrutinee of a `match` is.
    Elements(Box<Term<T>>),
}

/// Its terms are read or consumed as operands are.
#[derive(Clone, Debug)]
pub struct Range<T = Type> {
    /// An integer or a `char`, like `end`.
    pub start: Term<T>,
    pub end: Term<T>,
    pub inclusive: bool,
    /// An integer of any type. It panics unless it is positive.
    pub step: Option<Term<T>>,
    pub direction: Direction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    /// `.rev()`, before any `.step_by(n)`.
    Down,
    /// `.step_by(n).rev()`: the values of `Up`, last first.
    UpReversed,
}

/// Names a loop or a labelled body. No two in one function's body are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub usize);

/// Where a jump goes. None leaves a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Break(Label),
    Continue(Label),
    /// Out of the innermost closure, or else the function, or else the whole block.
    Return,
}

/// What the user wrote for a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpForm {
    /// `break` or `continue`.
    Keyword,
    /// Its exit is a label if the closure around it has been written out.
    Return,
    /// The span is that of the `?`.
    Question,
    /// The end of a `while` or a `while let`. The span is that of its keyword.
    While,
}

/// What the user wrote for a `match`. In all but the first and the last, the last arm is the one that fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchForm {
    Match,
    /// Also the `match` inside a failing arm that takes apart what the pattern left unmatched.
    IfLet,
    WhileLet,
    /// The rest of the block is in the arms that fit.
    LetElse,
    Question,
    /// A standard method, or `matches!`.
    Method,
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
    /// `inf`, `-inf` and `NaN` stand for the constants that have no digits.
    Float(String),
    Char(char),
    Str(String),
    /// An `array<u8>`.
    Bytes(Vec<u8>),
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
    /// The whole body of a `Loop`. The `otherwise` breaks out of it.
    While,
    /// The `then` is `()`, and the `otherwise` panics.
    Assert,
}

#[derive(Clone, Debug)]
pub struct Param<T = Type> {
    pub mode: Mode,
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
    /// A `bool` that only reads: every variable from outside it is hidden, the pattern's too.
    pub guard: Option<Term<T>>,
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
    /// Of numbers or chars, and never empty. It has at least one end.
    Range {
        start: Option<Literal>,
        end: Option<Literal>,
        inclusive: bool,
    },
    /// `x @ p`. The type has `copy`, and `x` owns a copy of the value that `p` then takes.
    At(VarId, Box<Pattern<T>>),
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
    /// What the pattern of an `if let`, a `while let` or a `let ... else` leaves unmatched.
    Unmatched,
    /// A field of `s` for which `S { field: e, ..s }` has a new value.
    Updated,
    /// What a standard method has no use for. The span is that of its name.
    ByMethod,
}

impl<T> TermKind<T> {
    pub(crate) fn builtin(op: Op, at: Span, operands: Vec<Term<T>>) -> TermKind<T> {
        TermKind::Operator { operator: Operator::Builtin(op), at, operands }
    }

    /// For a branch that no run can take.
    pub fn unreachable() -> TermKind<T> {
        let pieces = vec![Piece::Text("internal error: entered unreachable code".to_owned())];
        TermKind::Format { sink: Sink::Panic, pieces, args: Vec::new() }
    }
}

impl<T: Clone> Let<T> {
    /// `value;`
    pub(crate) fn statement(value: Term<T>) -> Let<T> {
        let pattern = Pattern { kind: PatternKind::Ignore(Ignored::Statement), ty: value.ty.clone(), span: value.span };
        Let { pattern, value }
    }

    pub(crate) fn is_statement(&self) -> bool {
        matches!(self.pattern.kind, PatternKind::Ignore(Ignored::Statement))
    }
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
    /// The variable that this is, or that this place starts from.
    pub(crate) fn root(&self) -> Option<Use> {
        match &self.kind {
            TermKind::Place(place) => place.root.as_use(),
            _ => self.as_use(),
        }
    }

    /// How an operator, a call or a pattern reads this term.
    pub fn read(&self) -> Pseudo {
        match &self.kind {
            TermKind::Var(mention) => mention.read,
            TermKind::Place(_) if self.ty.is_linear() => Pseudo::Hi,
            _ => self.ty.qual.into(),
        }
    }
}

impl<T> Place<T> {
    pub fn whole(root: Term<T>) -> Place<T> {
        Place { root: Box::new(root), steps: Vec::new() }
    }

    /// `None` when the root is a temporary.
    pub fn var(&self) -> Option<VarId> {
        self.root.as_use().map(|mention| mention.var)
    }

    pub fn ty(&self) -> &T {
        self.steps.last().map_or(&self.root.ty, |step| &step.ty)
    }

    /// The type of what each step starts from.
    pub(crate) fn wholes(&self) -> impl Iterator<Item = &T> {
        let parts = self.steps.iter().map(|step| &step.ty);
        [&self.root.ty].into_iter().chain(parts).take(self.steps.len())
    }

    pub(crate) fn ends_in_index(&self) -> bool {
        matches!(self.steps.last(), Some(Step { kind: StepKind::Index(_), .. }))
    }

    pub(crate) fn has_index(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.kind, StepKind::Index(_)))
    }

    pub fn span(&self) -> Span {
        self.steps.last().map_or(self.root.span, |step| step.span)
    }
}

impl Param {
    pub fn input(&self) -> Input {
        Input { mode: self.mode, ty: self.pattern.ty.clone() }
    }

    pub fn is_hidden(&self) -> bool {
        self.mode == Mode::Hi
    }
}
