//! Qualifiers and types: Figures 1 and 2 of the paper, with lists, data types and parameters.

use crate::id::{DataId, ExternTypeId};
use std::sync::Arc;

/// The paper's `q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Qual {
    Li,
    Un,
}

/// The paper's `ϱ`: how a variable or an operand is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pseudo {
    Li,
    Un,
    Hi,
}

impl From<Qual> for Pseudo {
    fn from(qual: Qual) -> Pseudo {
        match qual {
            Qual::Li => Pseudo::Li,
            Qual::Un => Pseudo::Un,
        }
    }
}

macro_rules! scalars {
    ($($variant:ident $name:literal $class:ident $bits:expr,)*) => {
        /// A number type, `bool` or `char`. `int` is `I64`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Scalar { $($variant,)* }

        impl Scalar {
            pub const ALL: &[Scalar] = &[$(Scalar::$variant,)*];

            pub fn rust_name(self) -> &'static str {
                match self { $(Scalar::$variant => $name,)* }
            }

            pub fn class(self) -> Class {
                match self { $(Scalar::$variant => Class::$class,)* }
            }

            pub fn bits(self) -> u32 {
                match self { $(Scalar::$variant => $bits,)* }
            }
        }
    };
}

scalars! {
    Bool "bool" BOOL 1,
    I8 "i8" SIGNED 8,
    I16 "i16" SIGNED 16,
    I32 "i32" SIGNED 32,
    I64 "i64" SIGNED 64,
    I128 "i128" SIGNED 128,
    Isize "isize" SIGNED isize::BITS,
    U8 "u8" UNSIGNED 8,
    U16 "u16" UNSIGNED 16,
    U32 "u32" UNSIGNED 32,
    U64 "u64" UNSIGNED 64,
    U128 "u128" UNSIGNED 128,
    Usize "usize" UNSIGNED usize::BITS,
    F32 "f32" FLOAT 32,
    F64 "f64" FLOAT 64,
    Char "char" CHAR 32,
}

impl Scalar {
    /// The largest unsigned number of this width.
    pub(crate) fn all_ones(self) -> u128 {
        u128::MAX >> (128 - self.bits())
    }
}

/// A set of pretypes, over which an operator is overloaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    pub const BOOL: Class = Class(1);
    pub const SIGNED: Class = Class(2);
    pub const UNSIGNED: Class = Class(4);
    pub const FLOAT: Class = Class(8);
    pub const ARRAY: Class = Class(16);
    pub const CHAR: Class = Class(32);
    pub const STR: Class = Class(64);
    /// Every pretype that is not named above.
    pub const OTHER: Class = Class(128);
    pub const INTEGER: Class = Class::SIGNED.or(Class::UNSIGNED);
    pub const NUMBER: Class = Class::INTEGER.or(Class::FLOAT);
    pub const NEGATABLE: Class = Class::SIGNED.or(Class::FLOAT);
    pub const BITS: Class = Class::INTEGER.or(Class::BOOL);
    pub const SCALAR: Class = Class::NUMBER.or(Class::BOOL).or(Class::CHAR);
    pub const SEQUENCE: Class = Class::ARRAY.or(Class::STR);
    pub const TEXT: Class = Class::STR.or(Class::CHAR);
    pub const ORDERED: Class = Class::NUMBER.or(Class::CHAR).or(Class::SEQUENCE).or(Class::OTHER);
    pub const ANY: Class = Class::ORDERED.or(Class::BOOL);

    pub const fn or(self, other: Class) -> Class {
        Class(self.0 | other.0)
    }

    /// The types in both sets, unless there are none.
    pub fn and(self, other: Class) -> Option<Class> {
        Some(Class(self.0 & other.0)).filter(|both| both.0 != 0)
    }

    pub fn includes(self, other: Class) -> bool {
        self.0 & other.0 == other.0
    }
}

/// What a type parameter or an extern type declares. `copy` comes with the other two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Abilities {
    pub copy: bool,
    pub drop: bool,
    /// Rust's `Clone`.
    pub clone: bool,
}

impl Abilities {
    pub const ALL: Abilities = Abilities { copy: true, drop: true, clone: true };
}

/// The paper's `T = q P`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub qual: Qual,
    pub pre: Arc<Pretype>,
}

/// The paper's `P`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pretype {
    Scalar(Scalar),
    /// Made by [`Pretype::array`]. A scalar element is no cell and has no qualifier of its own, so it
    /// is always kept as `un`, and goes in and out under any qualifier.
    Array(Type),
    Str,
    Extern(ExternTypeId, Vec<Type>),
    /// `()` is the empty tuple, and always `un`.
    Tuple(Vec<Type>),
    List(Type),
    Function(Vec<Input>, Type),
    Data(DataId, Vec<Type>),
    /// The enclosing item's type parameter at this position. It stands for a whole qualified type;
    /// the qualifier beside it is `un` when the parameter is bounded so, and `li` otherwise.
    Param(usize),
    /// Stands for a mistake that has been reported. No accepted program holds one.
    Error,
}

impl Pretype {
    pub fn array(element: Type) -> Pretype {
        let qual = if element.scalar().is_some() { Qual::Un } else { element.qual };
        Pretype::Array(Type { qual, ..element })
    }

    pub fn array_of(element: Scalar) -> Pretype {
        Pretype::Array(Type::new(Qual::Un, Pretype::Scalar(element)))
    }

    pub fn class(&self) -> Class {
        match self {
            Pretype::Scalar(scalar) => scalar.class(),
            Pretype::Array(_) => Class::ARRAY,
            Pretype::Str => Class::STR,
            _ => Class::OTHER,
        }
    }
}

/// How an input takes its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Owned,
    /// `hi T`: it is only read.
    Hi,
    /// `mut T`: a place, which is given back changed.
    Mut,
}

/// What a function or an extern operator takes. For `hi T` and `mut T`, `ty` is as `T` alone reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub mode: Mode,
    pub ty: Type,
}

impl Input {
    pub fn is_hidden(&self) -> bool {
        self.mode == Mode::Hi
    }
}

impl Type {
    pub fn new(qual: Qual, pre: Pretype) -> Type {
        Type { qual, pre: Arc::new(pre) }
    }

    pub fn unit() -> Type {
        Type::new(Qual::Un, Pretype::Tuple(Vec::new()))
    }

    pub fn error() -> Type {
        Type::new(Qual::Un, Pretype::Error)
    }

    pub fn is_error(&self) -> bool {
        matches!(*self.pre, Pretype::Error)
    }

    pub fn is_unit(&self) -> bool {
        matches!(&*self.pre, Pretype::Tuple(parts) if parts.is_empty())
    }

    pub fn is_linear(&self) -> bool {
        self.qual == Qual::Li
    }

    /// The paper's `B`.
    pub fn is_base(&self) -> bool {
        matches!(*self.pre, Pretype::Scalar(_) | Pretype::Array(_) | Pretype::Str | Pretype::Extern(..))
    }

    pub fn is_function(&self) -> bool {
        matches!(*self.pre, Pretype::Function(..))
    }

    pub fn scalar(&self) -> Option<Scalar> {
        match *self.pre {
            Pretype::Scalar(scalar) => Some(scalar),
            _ => None,
        }
    }

    /// Of an array or a list.
    pub fn element(&self) -> Option<&Type> {
        match &*self.pre {
            Pretype::Array(element) | Pretype::List(element) => Some(element),
            _ => None,
        }
    }

    /// A type that has `copy`, with `qual` on it and on every part that has a choice.
    pub fn requalified(&self, qual: Qual) -> Type {
        let each = |types: &[Type]| types.iter().map(|ty| ty.requalified(qual)).collect();
        match &*self.pre {
            Pretype::Param(_) | Pretype::Error => self.clone(),
            Pretype::Tuple(parts) if parts.is_empty() => self.clone(),
            Pretype::Tuple(parts) => Type::new(qual, Pretype::Tuple(each(parts))),
            Pretype::Data(id, args) => Type::new(qual, Pretype::Data(*id, each(args))),
            Pretype::Extern(id, args) => Type::new(qual, Pretype::Extern(*id, each(args))),
            _ => Type { qual, pre: self.pre.clone() },
        }
    }

    /// The types written directly inside this one.
    pub fn parts(&self) -> Vec<&Type> {
        match &*self.pre {
            Pretype::Tuple(parts) | Pretype::Data(_, parts) | Pretype::Extern(_, parts) => parts.iter().collect(),
            Pretype::Array(element) | Pretype::List(element) => vec![element],
            Pretype::Function(inputs, output) => inputs.iter().map(|input| &input.ty).chain([output]).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether `test` is true of this type or of one written inside it.
    pub fn mentions(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.mentions(test))
    }

    /// Replaces each type parameter by its argument.
    pub fn instantiate(&self, args: &[Type]) -> Type {
        if args.is_empty() {
            return self.clone();
        }
        let each = |types: &[Type]| types.iter().map(|ty| ty.instantiate(args)).collect();
        let pre = match &*self.pre {
            Pretype::Param(index) => return args[*index].clone(),
            Pretype::Tuple(parts) => Pretype::Tuple(each(parts)),
            Pretype::Data(data, parts) => Pretype::Data(*data, each(parts)),
            Pretype::Extern(id, parts) => Pretype::Extern(*id, each(parts)),
            Pretype::Array(element) => Pretype::array(element.instantiate(args)),
            Pretype::List(element) => Pretype::List(element.instantiate(args)),
            Pretype::Function(inputs, output) => {
                let input = |input: &Input| Input { mode: input.mode, ty: input.ty.instantiate(args) };
                Pretype::Function(inputs.iter().map(input).collect(), output.instantiate(args))
            }
            _ => return self.clone(),
        };
        Type::new(self.qual, pre)
    }
}
