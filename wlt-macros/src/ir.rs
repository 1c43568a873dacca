//! What lowering hands to emission: a small part of Rust, with every decision already made.
//!
//! Moves, clones, borrows, loops and reuse are all explicit here. Types are still `wl!` types.

use crate::layout::Layout;
use wlt_core::operator::Op;
use wlt_core::program::{DataId, ExternOpId, FunctionId, Name, Program, SpliceId};
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Input, Qual, Scalar, Type};

pub struct Lowered {
    /// With its functions uncurried, and their specialised copies after them.
    pub program: Program,
    pub layout: Layout,
    /// For each function that the user wrote, the groups in which it takes its parameters.
    pub currying: Vec<Vec<Group>>,
    pub workers: Vec<Worker>,
    pub cycles: Vec<Cycle>,
    pub main: Option<Main>,
}

/// The parameters of a function, or of a closure that is all of its body.
#[derive(Clone, Copy)]
pub struct Group {
    pub qual: Qual,
    pub count: usize,
}

/// The Rust function that does a `wl!` function's work, on any store.
pub struct Worker {
    pub params: Vec<(Local, Passing)>,
    pub inline: Inline,
    pub code: Code,
}

/// What to ask of the optimiser, unless the user does.
#[derive(Clone, Copy, PartialEq)]
pub enum Inline {
    Nothing,
    Hint,
    Always,
    /// It calls itself through a copy that does not check the stack, and that can be inlined.
    Twin,
}

/// Functions that call each other last, as one loop over which of them runs next.
pub struct Cycle {
    pub members: Vec<FunctionId>,
    /// If their results differ in type, each takes the hole for its result as a last parameter, and
    /// the cycle gives nothing. These are what the holes' boxes hold.
    pub holes: Option<Vec<Type>>,
    pub state: Local,
    pub code: Code,
}

pub struct Main {
    pub splices: Vec<(SpliceId, Local)>,
    pub code: Code,
}

pub struct Code {
    pub locals: Vec<LocalName>,
    /// Variables that nothing mentions, which rustc should warn of.
    pub unused: Vec<Name>,
    pub recursion: Recursion,
    /// Whether a closure on the heap borrows from a `hi` parameter.
    pub boxes_loans: bool,
    pub body: Block,
}

/// How many calls in a body can lead back to it, jumps aside.
#[derive(Clone, Copy, Default)]
pub struct Recursion {
    pub direct: usize,
    /// Those that go through the runtime's `within`.
    pub within_boxes: usize,
}

/// How a parameter reaches a worker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// As its type says. A function is on the heap.
    Plain,
    /// A function as `impl FnOnce` or `&impl Fn`, so that it can be inlined.
    Inline,
    /// An `un` function as `&dyn Fn`.
    Borrowed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Local(pub usize);

pub struct LocalName {
    /// Unique in its `Code`.
    pub text: String,
    pub span: Option<Span>,
    pub mutable: bool,
}

pub struct Block {
    pub stmts: Vec<Stmt>,
    pub result: Expr,
}

pub enum Stmt {
    Let(Local, Option<Type>, Expr),
    /// The pattern is known to fit.
    Destructure(Pat, Expr),
    Assign(Expr, Expr),
    Do(Expr),
    For(Pat, Expr, Block),
}

pub enum Pat {
    Local(Local),
    Wild,
    Literal(Literal, Scalar),
    Tuple(Vec<Pat>),
    Variant(DataId, usize, Vec<Pat>),
    /// A member of a cycle, by its position, with its arguments.
    State(usize, usize, Vec<Pat>),
}

pub struct Arm {
    pub pat: Pat,
    pub guard: Option<Expr>,
    pub body: Block,
}

pub enum Expr {
    /// With the span of the mention, if the user wrote one.
    Local(Local, Option<Span>),
    Store,
    Literal(Literal, Scalar),
    Borrow(Box<Expr>),
    BorrowMut(Local),
    Deref(Box<Expr>),
    /// A clone of the `un` value behind a reference.
    Clone(Type, Box<Expr>),
    /// A function of the runtime's `generated` module.
    Runtime(&'static str, Vec<Expr>),
    /// The same, for one whose panic must point at the user's token.
    Fallible(&'static str, Span, Vec<Expr>),
    /// On numbers and bools: the operator, its token, its first operand's type and its result's.
    Operator(Op, Span, [Scalar; 2], Vec<Expr>),
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    /// The empty list or array of this type.
    Empty(Type),
    Construct(Type, usize, Vec<(usize, Expr)>),
    State(usize, usize, Vec<Expr>),
    Call(FunctionId, Span, Vec<Type>, Vec<Expr>),
    /// Starts a cycle in the given state.
    Enter(usize, Box<Expr>),
    Extern(ExternOpId, Span, Vec<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Closure(Box<Closure>),
    /// `|| expr`
    Thunk(Box<Expr>),
    /// `move |local| expr`
    Function(Local, Box<Expr>),
    /// The cells of the value behind a reference.
    Cells(Type, Cells, Box<Expr>),
    Block(Box<Block>),
    If(Box<Expr>, Box<[Block; 2]>),
    Match(Box<Expr>, Vec<Arm>),
    /// `a && b && ...`
    All(Vec<Expr>),
    /// Runs the block again at each `Continue`, until it gives a value.
    Loop(Box<Block>),
    Continue,
    Break(Box<Expr>),
}

pub struct Closure {
    pub params: Vec<(Local, Input)>,
    pub body: Block,
    /// Its type, if it goes on the heap.
    pub boxed: Option<Type>,
    pub guarded: bool,
}

/// Which of a value's cells to count.
#[derive(Clone, Copy, PartialEq)]
pub enum Cells {
    All,
    /// Those that consuming it frees.
    Linear,
}

impl From<Local> for Expr {
    fn from(local: Local) -> Expr {
        Expr::Local(local, None)
    }
}

impl From<Expr> for Block {
    fn from(result: Expr) -> Block {
        Block { stmts: Vec::new(), result }
    }
}

impl Recursion {
    pub fn is_possible(self) -> bool {
        self.direct + self.within_boxes > 0
    }
}

impl Pat {
    pub fn is_irrefutable(&self) -> bool {
        match self {
            Pat::Local(_) | Pat::Wild => true,
            Pat::Tuple(parts) => parts.iter().all(Pat::is_irrefutable),
            Pat::Literal(..) | Pat::Variant(..) | Pat::State(..) => false,
        }
    }
}

impl Expr {
    pub fn unit() -> Expr {
        Expr::Tuple(Vec::new())
    }

    pub fn number(value: impl Into<i128>, ty: Scalar) -> Expr {
        let value = value.into();
        Expr::Literal(Literal::Integer { negative: value < 0, magnitude: value.unsigned_abs() }, ty)
    }

    pub fn index(value: usize) -> Expr {
        Expr::number(value as u64, Scalar::Usize)
    }

    pub fn borrow(self) -> Expr {
        Expr::Borrow(Box::new(self))
    }

    pub fn deref(self) -> Expr {
        Expr::Deref(Box::new(self))
    }

    pub fn cloned(self, ty: &Type) -> Expr {
        Expr::Clone(ty.clone(), Box::new(self))
    }

    /// `function(self)`
    pub fn through(self, function: &'static str) -> Expr {
        Expr::Runtime(function, vec![self])
    }

    /// Whether it does not matter when this is evaluated.
    pub fn is_atom(&self) -> bool {
        matches!(self, Expr::Local(..) | Expr::Literal(..) | Expr::Empty(_))
            || matches!(self, Expr::Tuple(parts) if parts.is_empty())
    }
}
