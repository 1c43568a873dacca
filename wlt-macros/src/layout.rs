//! How `wl!` types are laid out in Rust: which fields are boxed and how, which lifetimes a type has,
//! and how many cells it takes.

use crate::form::{Form, Repr, Tag};
use std::collections::{BTreeSet, HashSet};
use wlt_core::program::{DataId, ExternTypeId, Program, Shape};
use wlt_core::types::{Pretype, Qual, Type};

/// The attribute by which a type asks for a box for every leaf.
pub const BOXED_LEAVES: &str = "boxed_leaves";

#[derive(Clone)]
pub struct Layout {
    groups: Vec<usize>,
    slots: Vec<Slot>,
    lifetimes: Vec<BTreeSet<Lifetime>>,
    /// The types that some `un` value has, and that so need `Clone`.
    pub cloned_data: HashSet<DataId>,
    pub cloned_externs: HashSet<ExternTypeId>,
}

/// What is around a recursive field.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Boxed,
    Shared,
}

/// The runtime's layouts of a `Boxed`, two of them with the variant that stands for no value.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Dense(usize),
    Sparse(usize),
    Optional,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lifetime {
    /// Declared by an extern type.
    Named(String),
    /// Of whatever closures borrow: one for a whole signature.
    Closures,
}

/// Which of a value's cells to count.
#[derive(Clone, Copy, PartialEq)]
pub enum Cells {
    All,
    /// Those that consuming it frees.
    Linear,
}

pub fn is_copy(ty: &Type) -> bool {
    match &*ty.pre {
        Pretype::Tuple(parts) => parts.iter().all(is_copy),
        _ => ty.scalar().is_some(),
    }
}

pub fn is_list(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::List(_))
}

pub fn is_linear_list(ty: &Type) -> bool {
    is_list(ty) && ty.is_linear()
}

/// The cells of every value of the type, if they all have the same number.
pub fn fixed_cells(ty: &Type, which: Cells) -> Option<u64> {
    match &*ty.pre {
        _ if ty.is_unit() || which == Cells::Linear && !ty.is_linear() => Some(0),
        Pretype::Function(..) | Pretype::Error => Some(0),
        Pretype::Scalar(_) | Pretype::Extern(..) | Pretype::Param(_) => Some(1),
        Pretype::Tuple(parts) => parts.iter().try_fold(1, |sum, part| Some(sum + fixed_cells(part, which)?)),
        Pretype::Array(_) | Pretype::Str | Pretype::List(_) | Pretype::Data(..) => None,
    }
}

impl Layout {
    pub fn new(program: &Program) -> Layout {
        let mut layout = Layout {
            groups: program.data_groups(),
            slots: Vec::new(),
            lifetimes: vec![BTreeSet::new(); program.data.len()],
            cloned_data: HashSet::new(),
            cloned_externs: HashSet::new(),
        };
        layout.slots = (0..program.data.len()).map(|id| layout.choose_slot(program, DataId(id))).collect();
        // Types that hold each other have the same lifetimes, and hold only earlier groups besides.
        let mut order: Vec<_> = (0..program.data.len()).collect();
        order.sort_by_key(|id| layout.groups[*id]);
        let groups = layout.groups.clone();
        for group in order.chunk_by(|a, b| groups[*a] == groups[*b]) {
            let fields = group.iter().flat_map(|id| program.data[*id].fields());
            let found = layout.lifetimes(program, fields.map(|field| &field.ty));
            group.iter().for_each(|id| layout.lifetimes[*id].clone_from(&found));
        }
        layout.find_cloned(program);
        layout
    }

    fn choose_slot(&self, program: &Program, id: DataId) -> Slot {
        let data = &program[id];
        // No trait of the runtime's can be implemented for a type of another crate.
        if data.is_extern {
            return Slot::Optional;
        }
        let is_child = |ty: &Type| ty.is_linear() && matches!(*ty.pre, Pretype::Data(child, _) if child == id);
        let branches =
            data.variants.iter().any(|variant| variant.fields.iter().filter(|field| is_child(&field.ty)).count() > 1);
        let has_boxed_leaves =
            data.header.attributes.iter().any(|span| program.tokens[span.first as usize + 2].is_word(BOXED_LEAVES));
        match data.variants.iter().position(|variant| variant.shape == Shape::Unit) {
            Some(leaf) if branches && !has_boxed_leaves => Slot::Sparse(leaf),
            Some(leaf) => Slot::Dense(leaf),
            None => Slot::Optional,
        }
    }

    fn find_cloned(&mut self, program: &Program) {
        let mut pending: Vec<&Type> = program.variables.iter().map(|variable| &variable.ty).collect();
        pending.extend(program.data.iter().flat_map(|data| data.fields()).map(|field| &field.ty));
        pending.extend(program.aliases.iter().map(|alias| &alias.ty));
        pending.extend(program.extern_ops.iter().flat_map(|op| op.types()));
        pending.extend(program.functions.iter().flat_map(|it| it.params.iter().map(|param| &param.pattern.ty)));
        program.bodies().for_each(|body| body.walk(&mut |term| pending.push(&term.ty)));
        let mut seen = HashSet::new();
        while let Some(ty) = pending.pop() {
            match *ty.pre {
                Pretype::Data(id, _) if !ty.is_linear() => self.cloned_data.extend([id]),
                Pretype::Extern(id, _) if !ty.is_linear() => self.cloned_externs.extend([id]),
                _ => {}
            }
            if seen.insert(std::sync::Arc::as_ptr(&ty.pre)) {
                pending.extend(ty.parts());
            }
        }
        // A written `li` field keeps even an `un enum` from being `un`.
        let is_un = |id: &DataId| {
            program[*id].field_default == Qual::Un && program[*id].fields().all(|field| !field.ty.is_linear())
        };
        self.cloned_data.extend((0..program.data.len()).map(DataId).filter(is_un));
        // An importer may make `un` whatever it can build so, and cannot implement `Clone` for it.
        let is_free = |ty: &Type| !ty.is_linear() || matches!(*ty.pre, Pretype::Param(_));
        for (id, data) in program.data.iter().enumerate().filter(|_| program.linkage.export.is_some()) {
            let is_open = data.header.is_public() && !data.has_private_field() && !data.is_extern;
            if is_open && data.fields().all(|field| is_free(&field.ty)) {
                self.cloned_data.insert(DataId(id));
            }
        }
    }

    /// The box around a field of `owner` with the declared type `field`. Lists and functions are on
    /// the heap already.
    pub fn link(&self, owner: DataId, field: &Type) -> Option<Link> {
        self.holds_inline(owner, field).then_some(if field.is_linear() { Link::Boxed } else { Link::Shared })
    }

    fn holds_inline(&self, owner: DataId, ty: &Type) -> bool {
        match &*ty.pre {
            Pretype::Data(id, _) if self.groups[id.0] == self.groups[owner.0] => true,
            Pretype::Data(_, parts) | Pretype::Tuple(parts) => parts.iter().any(|part| self.holds_inline(owner, part)),
            _ => false,
        }
    }

    /// How a value of type `ty` with this tag stores its fields.
    pub fn fields(&self, program: &Program, ty: &Type, tag: &Tag) -> Vec<Repr> {
        match (&*ty.pre, tag) {
            (Pretype::Tuple(parts), _) => parts.iter().map(Repr::value).collect(),
            (Pretype::List(element), Tag::Cons) => vec![Repr::value(element), Repr::value(ty)],
            (Pretype::Data(id, _), Tag::Variant(variant)) => {
                let form = |field: &Type| if self.holds_inline(*id, field) { Form::Boxed } else { Form::Value };
                let fields = &program[*id].variants[*variant].fields;
                fields
                    .iter()
                    .zip(program.field_types(ty, *variant))
                    .map(|(field, ty)| form(&field.ty).of(&ty))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn has_same_slots(&self, other: &Layout) -> bool {
        self.slots == other.slots
    }

    pub fn slot(&self, id: DataId) -> Slot {
        self.slots[id.0]
    }

    /// The variant of `ty` that takes no box.
    pub fn free_leaf(&self, ty: &Type) -> Option<usize> {
        match *ty.pre {
            Pretype::Data(id, _) => match self.slot(id) {
                Slot::Sparse(leaf) => Some(leaf),
                _ => None,
            },
            _ => None,
        }
    }

    /// Gives every leaf of the type a box, so that each box taken apart can be counted on.
    pub fn make_dense(&mut self, id: DataId) {
        if let Slot::Sparse(leaf) = self.slot(id) {
            self.slots[id.0] = Slot::Dense(leaf);
        }
    }

    /// Whether Rust cannot shorten the lifetime of the closures in `ty`: it is invariant in it.
    pub fn pins_closures(&self, program: &Program, ty: &Type) -> bool {
        let has_closures = |ty: &Type| self.lifetimes(program, [ty]).contains(&Lifetime::Closures);
        program.holds(ty, |ty| match &*ty.pre {
            Pretype::Function(..) | Pretype::Extern(..) => ty.parts().into_iter().any(has_closures),
            Pretype::Data(id, args) => {
                self.data_lifetimes(*id).contains(&Lifetime::Closures) && args.iter().any(has_closures)
            }
            _ => false,
        })
    }

    pub fn data_lifetimes(&self, id: DataId) -> &BTreeSet<Lifetime> {
        &self.lifetimes[id.0]
    }

    pub fn lifetimes<'a>(&self, program: &Program, types: impl IntoIterator<Item = &'a Type>) -> BTreeSet<Lifetime> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(types));
        while let Some(ty) = pending.pop() {
            match *ty.pre {
                Pretype::Function(..) => found.extend([Lifetime::Closures]),
                Pretype::Data(id, _) => found.extend(self.lifetimes[id.0].iter().cloned()),
                Pretype::Extern(id, _) => {
                    found.extend(program[id].lifetimes.iter().map(|name| Lifetime::Named(name.plain().to_owned())))
                }
                _ => {}
            }
            pending.extend(ty.parts());
        }
        found
    }
}
