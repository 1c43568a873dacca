//! Types with unknowns, as messages show them.

use super::{Body, Input, Node, PreId, Ty};
use crate::types::{Class, Mode, Qual};

/// A type is cut short in a message after this many nodes. It may even be cyclic.
const SHOWN: usize = 40;

impl Body<'_> {
    /// A type in a sentence.
    pub(super) fn describe(&self, ty: Ty) -> String {
        match self.table.node(ty.pre) {
            Node::Unknown(Some(class)) => match *class {
                Class::INTEGER => "an integer",
                Class::SIGNED => "a signed integer",
                Class::FLOAT => "a float",
                Class::NUMBER => "a number",
                Class::NEGATABLE => "a signed number",
                Class::BITS => "an integer or a bool",
                Class::SCALAR => "a number, a bool or a char",
                Class::SEQUENCE => "an array or a `str`",
                Class::TEXT => "a `str` or a char",
                Class::ORDERED => "a value that has an order",
                _ if !class.includes(Class::FLOAT) => "an integer or a char",
                _ => "a number or a char",
            }
            .to_owned(),
            _ => format!("`{}`", self.show(ty, false)),
        }
    }

    /// With every qualifier that is known, or with only the `un`s.
    pub(super) fn show(&self, ty: Ty, with_li: bool) -> String {
        Shower { body: self, with_li, room: SHOWN }.ty(ty)
    }
}

struct Shower<'a> {
    body: &'a Body<'a>,
    with_li: bool,
    room: usize,
}

impl Shower<'_> {
    fn ty(&mut self, ty: Ty) -> String {
        let table = &self.body.table;
        let pre = self.pre(ty.pre);
        match (table.qual(ty.qual), table.node(ty.pre)) {
            _ if pre == "()" || self.body.program().unrestricted => pre,
            (_, Node::Param(_)) | (None, _) => pre,
            (Some(Qual::Li), _) if !self.with_li => pre,
            (Some(qual), _) => format!("{qual} {pre}"),
        }
    }

    fn all(&mut self, types: &[Ty]) -> String {
        types.iter().map(|ty| self.ty(*ty)).collect::<Vec<_>>().join(", ")
    }

    fn pre(&mut self, pre: PreId) -> String {
        let Some(room) = self.room.checked_sub(1) else { return "...".to_owned() };
        self.room = room;
        let program = self.body.program();
        match self.body.table.node(pre) {
            Node::Unknown(Some(Class::FLOAT)) => "f64".to_owned(),
            Node::Unknown(Some(class)) if Class::NUMBER.includes(*class) => "int".to_owned(),
            Node::Unknown(_) | Node::Error => "_".to_owned(),
            Node::Scalar(scalar) => scalar.to_string(),
            Node::Str => "str".to_owned(),
            Node::Array(element) if !self.body.table.is_scalar(*element) && !self.body.table.is_unknown(*element) => {
                format!("array<{}>", self.ty(*element))
            }
            Node::Array(element) => match &*self.pre(element.pre) {
                "int" | "_" => "array".to_owned(),
                element => format!("array<{element}>"),
            },
            Node::Extern(id, args) if args.is_empty() => program[*id].name.text.clone(),
            Node::Extern(id, args) => format!("{}<{}>", program[*id].name.text, self.all(args)),
            Node::Tuple(parts) => format!("({}{})", self.all(parts), if parts.len() == 1 { "," } else { "" }),
            Node::List(element) => format!("list<{}>", self.ty(*element)),
            Node::Function(inputs, output) => {
                let input = |input: &Input| match (input.mode, self.ty(input.ty)) {
                    (Mode::Hi, shown) => format!("hi {}", shown.strip_prefix("li ").unwrap_or(&shown)),
                    (Mode::Mut, shown) => format!("mut {shown}"),
                    (Mode::Owned, shown) => shown,
                };
                format!("fn({}) -> {}", inputs.iter().map(input).collect::<Vec<_>>().join(", "), self.ty(*output))
            }
            Node::Data(id, args) if args.is_empty() => program[*id].name.text.clone(),
            Node::Data(id, args) => format!("{}<{}>", program[*id].name.text, self.all(args)),
            Node::Param(index) => self.body.generics[*index].name.text.clone(),
        }
    }
}
