//! A typed block: its items, its variables and its result.
//!
//! Rust that the language only carries along (attributes, visibility, the right side of an extern
//! declaration, a splice) is kept as a span of `Program::tokens`.

use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::term::{Param, Term, TermKind};
use crate::token::{Span, Token};
use crate::types::{Input, Pretype, Qual, Type};
use std::collections::HashSet;

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub tokens: Vec<Token>,
    pub unrestricted: bool,
    /// The Rust expression in `in &mut meter;`.
    pub store: Option<Span>,
    pub functions: Vec<Function>,
    /// Starts with `Option` and `Result`.
    pub data: Vec<Data>,
    /// Already expanded wherever they are used.
    pub aliases: Vec<Alias>,
    pub extern_types: Vec<ExternType>,
    pub extern_ops: Vec<ExternOp>,
    /// Evaluated in the order of their spans.
    pub splices: Vec<Splice>,
    pub variables: Vec<Variable>,
    /// `None` when the block has only items.
    pub main: Option<Term>,
    /// What the user is told of a program that is accepted.
    pub warnings: Vec<Diagnostic>,
}

macro_rules! ids {
    ($($id:ident: $field:ident[$item:ident],)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    )*};
}

ids! {
    FunctionId: functions[Function],
    DataId: data[Data],
    ExternTypeId: extern_types[ExternType],
    ExternOpId: extern_ops[ExternOp],
    SpliceId: splices[Splice],
    VarId: variables[Variable],
}

impl DataId {
    /// `None`, then `Some`.
    pub const OPTION: DataId = DataId(0);
    /// `Ok`, then `Err`.
    pub const RESULT: DataId = DataId(1);

    pub fn is_builtin(self) -> bool {
        self <= DataId::RESULT
    }
}

/// An identifier as written, with its `r#`.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Without the `r#`.
    pub fn plain(&self) -> &str {
        self.text.strip_prefix("r#").unwrap_or(&self.text)
    }
}

/// What precedes an item, a variant or a field.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Each from its `#` to its `]`. `cfg` and `in_place` are not among them.
    pub attributes: Vec<Span>,
    pub visibility: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Generic {
    pub name: Name,
    pub qual: Qual,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub header: Header,
    /// The `#[in_place]` attribute.
    pub in_place: Option<Span>,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub params: Vec<Param>,
    pub output: Type,
    pub body: Term,
}

/// An `enum`, or a `struct`, which has one variant of its own name.
#[derive(Clone, Debug)]
pub struct Data {
    pub header: Header,
    pub name: Name,
    pub is_struct: bool,
    /// What an unwritten qualifier means in its fields.
    pub field_default: Qual,
    pub generics: Vec<Generic>,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub header: Header,
    pub name: Name,
    pub shape: Shape,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Unit,
    Tuple,
    Named,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub header: Header,
    pub name: Option<Name>,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub header: Header,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct ExternType {
    pub header: Header,
    pub name: Name,
    /// Without their `'`. Within a block, one name is one lifetime.
    pub lifetimes: Vec<Name>,
    /// `None` stands for the Rust type of the same name.
    pub rust: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct ExternOp {
    pub header: Header,
    pub name: Name,
    /// A number or bool, here or as the output, takes any qualifier whatever this one says.
    pub inputs: Vec<(Name, Input)>,
    pub output: Type,
    /// `None` stands for the Rust function of the same name.
    pub rust: Option<Span>,
}

/// A Rust value. Every `#name` with one name is one splice.
#[derive(Clone, Debug)]
pub struct Splice {
    /// What follows the `#`.
    pub rust: Span,
    pub ty: Type,
    /// The variable that it acts as, bound around `main`, unless it is a number or a bool.
    pub var: Option<VarId>,
}

/// Each binding is a variable of its own, whatever its name.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
    pub origin: Origin,
    /// The first binding that took its name over.
    pub shadowed_at: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Owned,
    /// A `hi` parameter, or a part of one. A part of `un` type is still read as `un`.
    Lent,
    /// A part of this owned variable, taken apart with `hi`. A part of `un` type is read as `un`,
    /// and may outlive its owner.
    PartOf(VarId),
}

impl Function {
    pub fn inputs(&self) -> Vec<Input> {
        self.params.iter().map(Param::input).collect()
    }
}

impl Data {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

impl Program {
    /// For each data type, a number that it shares with those that it holds and that hold it.
    pub fn data_groups(&self) -> Vec<usize> {
        let held = |data: &Data| {
            let (mut found, mut pending) = (Vec::new(), data.fields().map(|field| &field.ty).collect::<Vec<_>>());
            while let Some(ty) = pending.pop() {
                if let Pretype::Data(id, _) = *ty.pre {
                    found.push(id.0);
                }
                pending.extend(ty.parts());
            }
            found
        };
        graph::components(&self.data.iter().map(held).collect::<Vec<_>>())
    }

    /// For each function, a number that it shares with those that it mentions and that mention it.
    /// A function mentions none with a higher number.
    pub fn function_groups(&self) -> Vec<usize> {
        let mentioned = |function: &Function| {
            let mut found = Vec::new();
            function.body.walk(&mut |term| {
                if let TermKind::Function(id, _) = term.kind {
                    found.push(id.0);
                }
            });
            found
        };
        graph::components(&self.functions.iter().map(mentioned).collect::<Vec<_>>())
    }

    /// Every function's body, then the result.
    pub fn bodies(&self) -> impl Iterator<Item = &Term> {
        self.functions.iter().map(|function| &function.body).chain(&self.main)
    }

    /// Whether `test` is true of `ty`, of a type written inside it, or of one in the fields of a
    /// data type among those. Only `ty`'s own type parameters are put to the test.
    pub fn holds(&self, ty: &Type, mut test: impl FnMut(&Type) -> bool) -> bool {
        let mut entered = HashSet::new();
        let mut pending = vec![(ty, false)];
        while let Some((ty, in_field)) = pending.pop() {
            if !(in_field && matches!(*ty.pre, Pretype::Param(_))) && test(ty) {
                return true;
            }
            pending.extend(ty.parts().into_iter().map(|part| (part, in_field)));
            if let Pretype::Data(data, _) = *ty.pre
                && entered.insert(data)
            {
                pending.extend(self[data].fields().map(|field| (&field.ty, true)));
            }
        }
        false
    }

    /// Whether `drop` takes a `li` value of this type. An `un` type parameter owns nothing to consume.
    pub fn is_plain_data(&self, ty: &Type) -> bool {
        !self.may_hold_resource(ty) && !self.holds(ty, Type::is_function)
    }

    /// The test of the escape rule. A type parameter might be a function.
    pub fn may_hold_function(&self, ty: &Type) -> bool {
        self.holds(ty, |ty| matches!(*ty.pre, Pretype::Function(..) | Pretype::Param(_)))
    }

    /// Whether discarding a `ty` could lose a linear value of an extern type.
    pub fn may_hold_resource(&self, ty: &Type) -> bool {
        self.holds(ty, |ty| ty.is_linear() && matches!(*ty.pre, Pretype::Extern(_) | Pretype::Param(_)))
    }
}
