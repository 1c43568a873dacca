//! A typed block: its items, its variables and its result.
//!
//! Rust that the language only carries along (attributes, visibility, the right side of an extern
//! declaration, a splice) is kept as a span of `Program::tokens`.

use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::import::{Counts, Linkage};
use crate::term::{Operator, Param, Term, TermKind};
use crate::token::{Span, Token};
use crate::types::{Abilities, Input, Mode, Pretype, Pseudo, Qual, Type};
use std::collections::HashSet;

pub(crate) use crate::id::VariantId;
pub use crate::id::{DataId, ExternOpId, ExternTypeId, FunctionId, SpliceId, VarId};
pub use crate::name::{Header, Name};

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub tokens: Vec<Token>,
    pub unrestricted: bool,
    /// `#![implicit]`, until elaboration has written the bookkeeping out.
    pub implicit: bool,
    /// The Rust expression in `in &mut meter;`.
    pub store: Option<Span>,
    pub functions: Vec<Function>,
    /// Starts with `Option` and `Result`.
    pub data: Vec<Data>,
    /// Already expanded wherever they are used.
    pub aliases: Vec<Alias>,
    /// Already replaced by their values wherever they are used.
    pub consts: Vec<Const>,
    pub extern_types: Vec<ExternType>,
    pub extern_ops: Vec<ExternOp>,
    /// Evaluated in the order of their spans.
    pub splices: Vec<Splice>,
    pub variables: Vec<Variable>,
    /// `None` when the block has only items.
    pub main: Option<Term>,
    /// What the user is told of a program that is accepted.
    pub warnings: Vec<Diagnostic>,
    pub linkage: Linkage,
}

macro_rules! index_by {
    ($($id:ident: $field:ident[$item:ident],)*) => {$(
        impl std::ops::Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    )*};
}

index_by! {
    FunctionId: functions[Function],
    DataId: data[Data],
    ExternTypeId: extern_types[ExternType],
    ExternOpId: extern_ops[ExternOp],
    SpliceId: splices[Splice],
    VarId: variables[Variable],
}

#[derive(Clone, Debug)]
pub struct Generic {
    pub name: Name,
    pub qual: Qual,
    /// As written, with what `copy` implies. What `un` gives is not among them.
    pub abilities: Abilities,
    pub traits: Vec<TraitBound>,
}

/// A bound that is Rust's: a trait or a lifetime. It gives no ability.
#[derive(Clone, Debug)]
pub struct TraitBound {
    pub span: Span,
    /// The last name of the trait's path.
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub header: Header,
    /// Every mention of it is then a call, which is awaited at once.
    pub is_async: bool,
    /// The `#[in_place]` attribute.
    pub in_place: Option<Span>,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub params: Vec<Param>,
    pub output: Type,
    pub body: Term,
    /// The `impl` that it is in.
    pub owner: Option<Owner>,
}

#[derive(Clone, Debug)]
pub struct Owner {
    /// `Self`: a data type of this block.
    pub ty: Type,
    /// How many of the function's type parameters are the `impl`'s. They come first.
    pub generics: usize,
    /// Whether the first parameter is `self`.
    pub has_receiver: bool,
}

#[derive(Clone, Debug)]
pub struct Const {
    pub header: Header,
    pub name: Name,
    /// Made of literals, tuples and constructors. Its type has `copy`, or it is a text or byte literal.
    pub value: Term,
}

/// An `enum`, or a `struct`, which has one variant of its own name.
#[derive(Clone, Debug)]
pub struct Data {
    pub header: Header,
    pub name: Name,
    pub is_struct: bool,
    /// `#[derive(Copy)]`, which stays among the attributes. `Option` and `Result` have it too.
    pub derives_copy: bool,
    /// What an unwritten qualifier means in its fields.
    pub field_default: Qual,
    pub generics: Vec<Generic>,
    pub variants: Vec<Variant>,
    /// Where its fields do not tell all, the only abilities that it may have.
    pub declared: Option<Abilities>,
    /// The `: drop` of a struct with a private field, which is all that it has outside its block.
    pub offers: Abilities,
    /// Whether it only states the shape of a Rust type.
    pub is_extern: bool,
    /// The path of that type. `None` stands for the same name.
    pub rust: Option<Span>,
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
    /// It holds whatever its arguments hold.
    pub generics: Vec<Generic>,
    pub abilities: Abilities,
    /// `None` stands for the Rust type of the same name.
    pub rust: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct ExternOp {
    pub header: Header,
    pub name: Name,
    pub is_async: bool,
    /// Each is in the type of an input or of the output.
    pub generics: Vec<Generic>,
    /// A number or bool, here or as the output, takes any qualifier whatever this one says.
    pub inputs: Vec<(Name, Input)>,
    pub output: Type,
    /// `None` stands for the Rust function of the same name, or for a method, the Rust method.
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
    /// Declared `mut x`, or a `mut` parameter.
    pub mutable: bool,
    /// The user wrote no binder for it. Its name's span is the expression whose value it holds, and
    /// its name's text is only a hint for printing.
    pub is_temporary: bool,
}

impl Variable {
    pub fn temporary(name: Name, ty: Type, origin: Origin) -> Variable {
        Variable { name, ty, origin, shadowed_at: None, mutable: origin == Origin::Mut, is_temporary: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Owned,
    /// A `hi` parameter, or a part of one. A part of `un` type is still read as `un`.
    Lent,
    /// A `mut` parameter. It is read as a hidden variable is, and can be assigned and lent on.
    Mut,
    /// A hidden part of this owned variable or `mut` parameter. A part of `un` type is read as `un`,
    /// and may outlive its owner.
    PartOf(VarId),
}

impl From<Mode> for Origin {
    fn from(mode: Mode) -> Origin {
        match mode {
            Mode::Owned => Origin::Owned,
            Mode::Hi => Origin::Lent,
            Mode::Mut => Origin::Mut,
        }
    }
}

impl std::ops::Index<VariantId> for Program {
    type Output = Variant;

    fn index(&self, id: VariantId) -> &Variant {
        &self[id.data].variants[id.index]
    }
}

impl Generic {
    pub fn unbounded(name: Name) -> Generic {
        Generic { name, qual: Qual::Li, abilities: Abilities::default(), traits: Vec::new() }
    }
}

impl ExternOp {
    pub fn is_method(&self) -> bool {
        self.inputs.first().is_some_and(|(name, _)| name.text == "self")
    }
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

    /// Whether it is a struct that no other block may build or take apart.
    pub fn has_private_field(&self) -> bool {
        self.is_struct && !self.is_extern && self.fields().any(|field| !field.header.is_public())
    }
}

impl Program {
    /// `Owned` for an operand of a built-in operator that the splits may either hide or consume.
    pub fn operand_mode(&self, operator: Operator, index: usize) -> Mode {
        match operator {
            Operator::Builtin(op) => op.mode(index),
            Operator::Extern(id) => self[id].inputs[index].1.mode,
        }
    }

    /// `name`, or `Type::name` for a function in an `impl`.
    pub fn function_path(&self, id: FunctionId) -> String {
        self.path(self[id].owner.as_ref().map(|owner| &owner.ty), &self[id].name)
    }

    /// `name`, or `Type::name` for a method of a declared type, whose name others may share.
    pub(crate) fn extern_path(&self, id: ExternOpId) -> String {
        let op = &self[id];
        self.path(op.is_method().then(|| &op.inputs[0].1.ty), &op.name)
    }

    fn path(&self, owner: Option<&Type>, name: &Name) -> String {
        match owner.map(|ty| &*ty.pre) {
            Some(Pretype::Data(id, _)) => format!("{}::{}", self[*id].name.text, name.text),
            Some(Pretype::Extern(id, _)) => format!("{}::{}", self[*id].name.text, name.text),
            _ => name.text.clone(),
        }
    }

    /// For each data type, a number that it shares with those that it holds and that hold it.
    pub fn data_groups(&self) -> Vec<usize> {
        let held = |data: &Data| {
            let mut found = Vec::new();
            let mut pending = data.fields().map(|field| &field.ty).collect::<Vec<_>>();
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

    /// The type parameters of each item.
    pub fn generic_lists(&self) -> impl Iterator<Item = &[Generic]> {
        let lists = (self.functions.iter().map(|it| &it.generics))
            .chain(self.data.iter().map(|it| &it.generics))
            .chain(self.aliases.iter().map(|it| &it.generics))
            .chain(self.extern_types.iter().map(|it| &it.generics))
            .chain(self.extern_ops.iter().map(|it| &it.generics));
        lists.map(Vec::as_slice)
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

    /// The test of the escape rule. A type parameter might be a function.
    pub fn may_hold_function(&self, ty: &Type) -> bool {
        self.holds(ty, |ty| matches!(*ty.pre, Pretype::Function(..) | Pretype::Param(_)))
    }

    /// Whatever the type arguments are.
    pub fn holds_function(&self, ty: &Type) -> bool {
        self.holds(ty, Type::is_function)
    }
}

/// Which items are whose.
impl Program {
    /// The library that the text is in, unless it is the block's own.
    pub fn library_of(&self, span: Span) -> Option<usize> {
        self.linkage.parts.iter().position(|part| part.tokens.contains(&(span.first as usize)))
    }

    pub fn is_imported(&self, span: Span) -> bool {
        self.library_of(span).is_some()
    }

    /// Whether the block being checked has only a library's word for what the struct can do.
    pub(crate) fn is_sealed(&self, id: DataId) -> bool {
        !self.linkage.is_unsealed && id.0 < self.linkage.first.data && self[id].has_private_field()
    }

    pub fn own_functions(&self) -> &[Function] {
        &self.functions[self.linkage.first.functions..]
    }

    pub fn counts(&self) -> Counts {
        Counts {
            functions: self.functions.len(),
            data: self.data.len(),
            aliases: self.aliases.len(),
            consts: self.consts.len(),
            extern_types: self.extern_types.len(),
            extern_ops: self.extern_ops.len(),
        }
    }
}

/// Who owns what a term reads.
impl Program {
    /// The `li` variable that must be alive while `var` is read, unless that is the caller's.
    pub(crate) fn owner(&self, var: VarId) -> Option<VarId> {
        match self[var].origin {
            _ if !self[var].ty.is_linear() => None,
            Origin::Owned | Origin::Mut => Some(var),
            Origin::PartOf(owner) => Some(owner),
            Origin::Lent => None,
        }
    }

    /// The root of a `li` term that a pattern would only read.
    pub(crate) fn hidden_root(&self, whole: &Term) -> Option<VarId> {
        let root = whole.root().filter(|_| whole.ty.is_linear())?;
        let is_owned = whole.as_use().is_some() && self[root.var].origin == Origin::Owned;
        (!is_owned || root.mark == Some(Pseudo::Hi)).then_some(root.var)
    }
}
