//! The normal form, on which every pass works.
//!
//! Every intermediate value is named, and a test looks one constructor deep. Code that several
//! paths share follows a *join*, which they jump to. Moves and loans are written on the operands,
//! and boxes, clones and drops are statements, so the final form says all that the Rust code does.

pub mod borrows;
mod build;
pub mod calls;
mod prim;
pub mod print;
mod repr;
mod tally;
#[cfg(test)]
mod tests;
pub mod verify;
mod walk;

pub use prim::Prim;
pub use repr::{Form, Repr};
pub use tally::Tally;
pub use walk::origin;

use crate::layout::Layout;
use crate::prepare::Prepared;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::format::{Piece, Sink};
use wlt_core::operator;
use wlt_core::program::{ExternOpId, FunctionId, Generic, Name, Program};
use wlt_core::term::{Direction, Literal};
use wlt_core::token::Span;
use wlt_core::types::{Scalar, Type};

pub struct Module<'a> {
    pub program: &'a Program,
    pub prepared: &'a Prepared,
    /// How many of the program's functions the user wrote.
    pub written: usize,
    pub layout: Layout,
    /// Starts with one for each function of the program, at the same position.
    pub functions: Vec<Function>,
    pub choices: Vec<Choice>,
    /// Whether Rust can get at a closure of ours, or hide one of its own in a value.
    pub shares_closures: bool,
    /// Errors, which reject the block.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FnId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ChoiceId(pub usize);

/// An enum of the back end's own: the next member of a cycle, or where a result goes.
pub struct Choice {
    pub generics: Vec<Generic>,
    pub variants: Vec<Vec<Repr>>,
}

#[derive(Clone)]
pub struct Function {
    pub role: Role,
    /// The written functions whose code this is. The block's result has none.
    pub sources: Vec<FunctionId>,
    pub generics: Vec<Generic>,
    /// The generic functions that it is a copy of, whose bounds it keeps.
    pub instances: Vec<Instance>,
    pub vars: Vars,
    pub params: Vec<Var>,
    pub output: Repr,
    pub body: Block,
    /// Whether its code awaits. The pass `futures` decides.
    pub is_async: bool,
    /// Whether it checks the stack. If it is `async`, its future does, in a box.
    pub is_guarded: bool,
    pub inline: Inline,
}

/// A written function at some type arguments.
#[derive(Clone)]
pub struct Instance {
    pub source: FunctionId,
    pub args: Vec<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// What Rust calls, as `f` and as `f_in`.
    Entry,
    /// The block's result. Its parameters are the splices.
    Main,
    /// A private function, generic in its store.
    Worker,
    /// A worker that puts its result in a destination, on behalf of this one.
    Into(FnId),
    /// A worker that the library which it comes from has emitted. It has no body here.
    Elsewhere,
    /// Nothing calls it, so it is not emitted.
    Unused,
}

/// What to ask of the optimiser, unless the user does.
#[derive(Clone, Copy, PartialEq)]
pub enum Inline {
    Nothing,
    Hint,
    Always,
}

/// The variables and labels of one function, those of its closures included.
#[derive(Clone, Default)]
pub struct Vars {
    pub all: Vec<Variable>,
    pub labels: usize,
}

#[derive(Clone)]
pub struct Variable {
    pub repr: Repr,
    pub name: Option<Name>,
}

#[derive(Clone)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub end: End,
}

#[derive(Clone)]
pub enum Stmt {
    Let(Let),
    /// Runs `body`. A jump to `label` from inside it binds `params`, and goes on after this statement.
    Join {
        label: Label,
        params: Vec<Var>,
        body: Block,
    },
}

#[derive(Clone)]
pub struct Let {
    pub results: Vec<Var>,
    pub op: Op,
    pub operands: Vec<Operand>,
    /// The term that it comes from.
    pub span: Span,
    /// The token that a panic points at.
    pub at: Span,
}

#[derive(Clone)]
pub enum End {
    /// Leaves the function, or the innermost closure.
    Return(Operand),
    Jump(Label, Vec<Operand>),
    /// Only looks at its subject. The first arm that fits is taken, and one does.
    Case(Operand, Vec<Arm>),
    /// Binds `params` to `args` and runs `body`, and again at each jump to `label`.
    Loop {
        label: Label,
        params: Vec<Var>,
        args: Vec<Operand>,
        body: Box<Block>,
    },
    Unreachable,
}

#[derive(Clone)]
pub struct Arm {
    pub tag: Tag,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tag {
    Tuple,
    /// Of a data type or a choice.
    Variant(usize),
    Nil,
    /// Is built from any number of items and a tail, and unpacked to one item and a tail.
    Cons,
    Literal(Literal),
    Range {
        start: Option<Literal>,
        end: Option<Literal>,
        inclusive: bool,
    },
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Unit,
    Literal(Literal, Scalar),
    /// Moves the variable, or copies it if Rust can. Until `ownership` has run, an `un` one may be
    /// taken any number of times.
    Take(Var),
    /// Lends the variable in this form.
    Lend(Var, Form),
}

#[derive(Clone)]
pub enum Op {
    /// Names its operand.
    Alias,
    Clone,
    Drop,
    /// On numbers and bools.
    Arithmetic(operator::Op),
    /// Of anything else.
    Compare(operator::Op),
    Runtime(Prim),
    /// The same, but the operand that it would give back as its last result is lent, and changed where it is.
    Change(Prim),
    /// Lends a literal `str` or array.
    Text(Literal),
    Format(Sink, Vec<Piece>),
    /// Writes at the end of the last operand, and lends what it has written.
    FormatOnto(Vec<Piece>),
    /// Rust's conversion.
    From,
    /// Gives a slot a new value.
    Assign,
    /// Copies or lends a part of the first operand. The others are the indices.
    Place(Vec<Step>),
    /// An iterator from a start, an end and perhaps a step.
    Range {
        inclusive: bool,
        direction: Direction,
    },
    /// An iterator over an array, a list or a `str`.
    Elements,
    Next,
    /// What `Next` has found.
    Item,
    Extern(ExternOpId),
    Call(Callee),
    /// Calls `level` for each element of the list at this position, with the element in its place.
    /// The last operand is the first value of what each call gives the next.
    Fold {
        level: Callee,
        list: usize,
        is_backward: bool,
    },
    /// Calls `round` for each element of the list at this position, with the element in its place. That gives
    /// the next values of the `carried` operands and, in its first variant, an element of the new list.
    /// The results are that list, and the last of those values.
    Map {
        round: Callee,
        list: usize,
        carried: Vec<usize>,
    },
    /// Calls the last operand.
    Apply,
    /// Captures its operands.
    Closure(Box<Closure>),
    /// Wraps a `li` function so that it can be called through `&mut dyn FnMut`.
    Erase,
    Build(Tag),
    /// Gives every field of a value that has this tag: moved out of it, or lent if it is lent.
    Unpack(Tag),
    /// Narrows a `&mut` to the field at this position.
    Project(Tag, usize),
    Count(Tally),
    /// Puts a tally in front of those that wait for the end of a loop.
    Defer(Tally),
    /// Tells the store of its operands' cells, which only a meter works out.
    CountCells(Event, Measure),
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Field(usize),
    /// With the token that a panic points at.
    Index(Span),
}

/// Which cells of the operands.
#[derive(Clone)]
pub enum Measure {
    All,
    /// Those that consuming them frees.
    Linear,
    /// The same, if they had this type.
    LinearAs(Type),
    /// The length of an array, or the bytes of a `str` or a `char`.
    Own,
    /// The linear cells of the first, less those of the second, which is a part of it.
    Without,
}

#[derive(Clone)]
pub struct Callee {
    pub id: FnId,
    pub types: Vec<Type>,
}

#[derive(Clone)]
pub struct Closure {
    /// What the body calls the operands.
    pub captures: Vec<Var>,
    pub params: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Create,
    Free,
    /// Frees the cells and creates as many.
    Recycle,
    Input,
    /// Starts a closure. They are input if Rust has called it.
    Arguments,
    /// Follows the call of a closure. They are input if it was Rust's.
    Answer,
}
