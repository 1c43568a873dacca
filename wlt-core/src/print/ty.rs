//! Types and constants as text.

use crate::program::{DataId, Generic, Program};
use crate::term::{Label, Literal};
use crate::types::{Input, Mode, Pretype, Pseudo, Qual, Scalar, Type};
use std::fmt;

impl fmt::Display for Pseudo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Pseudo::Li => "li",
            Pseudo::Un => "un",
            Pseudo::Hi => "hi",
        })
    }
}

impl fmt::Display for Qual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Pseudo::from(*self).fmt(f)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Scalar::I64 { "int" } else { self.rust_name() })
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Bool(value) => value.fmt(f),
            Literal::Integer { negative, magnitude } => write!(f, "{}{magnitude}", if *negative { "-" } else { "" }),
            Literal::Float(text) => f.write_str(text),
            Literal::Char(char) => write!(f, "{char:?}"),
            Literal::Str(text) => write!(f, "{text:?}"),
            Literal::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'l{}", self.0)
    }
}

impl Program {
    /// As a constructor or a pattern names it.
    pub(crate) fn variant_name(&self, id: DataId, variant: usize) -> String {
        let data = &self[id];
        let name = &self[id].variants[variant].name.text;
        if data.is_struct || id.is_builtin() { name.clone() } else { format!("{}::{name}", data.name.text) }
    }

    /// With every qualifier written, but that of `()` or of a type parameter, which has no choice.
    pub fn show(&self, ty: &Type, generics: &[Generic]) -> String {
        match *ty.pre {
            _ if ty.is_unit() => "()".to_owned(),
            Pretype::Param(_) | Pretype::Error => self.show_pretype(&ty.pre, generics),
            _ => format!("{} {}", ty.qual, self.show_pretype(&ty.pre, generics)),
        }
    }

    pub fn show_input(&self, input: &Input, generics: &[Generic]) -> String {
        match input.mode {
            Mode::Hi if !input.ty.is_linear() => format!("hi {}", self.show(&input.ty, generics)),
            Mode::Hi => format!("hi {}", self.show_pretype(&input.ty.pre, generics)),
            Mode::Mut => format!("mut {}", self.show(&input.ty, generics)),
            Mode::Owned => self.show(&input.ty, generics),
        }
    }

    pub fn show_pretype(&self, pre: &Pretype, generics: &[Generic]) -> String {
        let all = |types: &[Type]| types.iter().map(|ty| self.show(ty, generics)).collect::<Vec<_>>().join(", ");
        match pre {
            Pretype::Scalar(scalar) => scalar.to_string(),
            Pretype::Array(element) => match element.scalar() {
                Some(Scalar::I64) => "array".to_owned(),
                Some(scalar) => format!("array<{scalar}>"),
                None => format!("array<{}>", self.show(element, generics)),
            },
            Pretype::Str => "str".to_owned(),
            Pretype::Extern(id, args) if args.is_empty() => self[*id].name.text.clone(),
            Pretype::Extern(id, args) => format!("{}<{}>", self[*id].name.text, all(args)),
            Pretype::Tuple(parts) => format!("({}{})", all(parts), if parts.len() == 1 { "," } else { "" }),
            Pretype::List(element) => format!("list<{}>", self.show(element, generics)),
            Pretype::Function(inputs, output) => {
                let inputs: Vec<_> = inputs.iter().map(|input| self.show_input(input, generics)).collect();
                format!("fn({}) -> {}", inputs.join(", "), self.show(output, generics))
            }
            Pretype::Data(id, args) if args.is_empty() => self[*id].name.text.clone(),
            Pretype::Data(id, args) => format!("{}<{}>", self[*id].name.text, all(args)),
            Pretype::Param(index) => generics.get(*index).map_or("_".to_owned(), |generic| generic.name.text.clone()),
            Pretype::Error => "_".to_owned(),
        }
    }
}
