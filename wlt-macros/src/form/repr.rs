//! How a variable holds a value of a `wl!` type.

use super::ChoiceId;
use crate::layout::is_copy;
use wlt_core::types::{Input, Mode, Pretype, Qual, Scalar, Type};

#[derive(Clone, Debug, PartialEq)]
pub struct Repr {
    pub form: Form,
    pub ty: Type,
}

/// For a type that Rust calls `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// `T`. A function is on the heap.
    Value,
    /// A variable that is assigned. Taking it gives a `T`.
    Slot,
    /// `&T`
    Ref,
    /// Of an array or a `str`.
    Slice,
    /// A `ListRef`, which can also stand for a tail.
    View,
    /// A recursive field: a `Boxed<T>`, or a `Shared<T>` if the type is `un`.
    Boxed,
    /// A `Boxed<T>` whose value has been taken out.
    Spare,
    /// A function of a Rust type of its own, so that it can be inlined.
    Inline,
    /// `&impl Fn`
    InlineRef,
    /// `&dyn Fn`, or `&mut dyn FnMut` for a `li` function.
    Dyn,
    /// A `li` function that can be lent as `Dyn`.
    Erased,
    /// An `un` value that may be lent or owned.
    Either,
    /// Behind a pointer that keeps it for as long as something reads it.
    Kept,
    /// A way to a `Kept` value that does not keep it.
    Weak,
    /// A capture that is dropped on a stack that can grow.
    Chained,
    /// `&mut T`
    Mut,
    /// `&mut` of a recursive field that is yet to be filled.
    Hole,
    /// `Option<T>`, for a result that is yet to come.
    Root,
    /// `&mut` of a `Root`.
    RootHole,
    /// The rest of a list, in one buffer with the list that is being made from it.
    Ring,
    /// The same, for elements that Rust can copy.
    Cursor,
    /// An iterator that owns nothing.
    Iter,
    /// One that owns what is left of an array or a list.
    Drain,
    /// A hidden list, as the two slices of its buffer.
    Halves,
    /// What an iterator has yielded, if anything.
    Next,
    /// The terms that a loop has added so far.
    Sum,
    /// The counts that wait for the end of a loop.
    Deferred,
    Choice(ChoiceId),
}

impl Form {
    pub fn of(self, ty: &Type) -> Repr {
        Repr { form: self, ty: ty.clone() }
    }

    /// How a value of this type is lent.
    pub fn of_loan(ty: &Type) -> Form {
        match *ty.pre {
            Pretype::Array(_) | Pretype::Str if ty.is_linear() => Form::Slice,
            Pretype::List(_) if ty.is_linear() => Form::View,
            _ => Form::Ref,
        }
    }

    /// How a function value takes this input.
    pub fn of_input(input: &Input) -> Form {
        match input.mode {
            Mode::Owned => Form::Value,
            Mode::Hi => Form::of_loan(&input.ty),
            Mode::Mut => Form::Mut,
        }
    }
}

impl Repr {
    pub fn value(ty: &Type) -> Repr {
        Form::Value.of(ty)
    }

    pub fn unit() -> Repr {
        Repr::value(&Type::unit())
    }

    pub fn scalar(scalar: Scalar) -> Repr {
        Repr::value(&Type::new(Qual::Un, Pretype::Scalar(scalar)))
    }

    /// Whether it is a reference of some kind.
    pub fn is_loan(&self) -> bool {
        use Form::{Dyn, Hole, InlineRef, Mut, Ref, RootHole, Slice, View};
        matches!(self.form, Ref | Slice | View | InlineRef | Dyn | Mut | Hole | RootHole)
    }

    /// Whether taking the variable leaves nothing in it.
    pub fn is_moved(&self) -> bool {
        match self.form {
            Form::Value | Form::Slot => !is_copy(&self.ty),
            Form::Deferred | Form::Sum | Form::Halves | Form::Iter | Form::Next => false,
            _ => !self.is_loan(),
        }
    }

    /// Whether it is the handle of a buffer that it owns.
    pub fn is_wide(&self) -> bool {
        self.ty.is_linear() && matches!(*self.ty.pre, Pretype::Array(_) | Pretype::List(_) | Pretype::Str)
    }

    /// Whether Rust copies it, so that a closure which runs many times can pass it on.
    pub fn is_copied(&self) -> bool {
        match self.form {
            Form::Mut | Form::Hole | Form::RootHole | Form::Iter => false,
            Form::Dyn => !self.ty.is_linear(),
            _ => !self.is_moved(),
        }
    }

    /// Whether it may be left unused, so that it is the back end that drops it.
    pub fn is_disposable(&self) -> bool {
        match self.form {
            Form::Spare | Form::Erased | Form::Kept | Form::Weak => true,
            Form::Value | Form::Slot | Form::Boxed | Form::Inline | Form::Chained => {
                self.is_moved() && !self.ty.is_linear()
            }
            _ => false,
        }
    }
}
