//! Written types to types: fills in unwritten qualifiers and expands aliases.
//!
//! An alias is expanded as text would be, so `un Pair` for `type Pair = (int, int);` has `un` parts.

use super::import::NOT_IMPORTED;
use super::{Items, TypeName, UnIf};
use crate::ast::{self, TypeKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::program::{DataId, ExternTypeId, Generic, Name};
use crate::suggest::nearest;
use crate::token::Span;
use crate::types::{Input, Mode, Pretype, Pseudo, Qual, Scalar, Type};
use std::collections::HashSet;

pub struct Types<'a> {
    items: &'a Items<'a>,
    generics: &'a [Generic],
    errors: &'a mut Vec<Diagnostic>,
    size: usize,
    depth: usize,
}

/// An alias being expanded, with the arguments as written at its use.
struct Expansion<'a> {
    alias: usize,
    /// `None` at its declaration, where the parameters stand for themselves.
    args: Option<&'a [ast::Type]>,
    outer: Option<&'a Expansion<'a>>,
}

/// What the surroundings say of a type's qualifier.
#[derive(Clone, Copy)]
struct Want {
    qual: Qual,
    written: bool,
}

impl From<Qual> for Want {
    fn from(qual: Qual) -> Want {
        Want { qual, written: false }
    }
}

pub fn scalar(name: &str) -> Option<Scalar> {
    Scalar::ALL.iter().copied().find(|scalar| scalar.rust_name() == name).or((name == "int").then_some(Scalar::I64))
}

fn is_builtin(name: &str) -> bool {
    scalar(name).is_some() || matches!(name, "array" | "list" | "str")
}

/// Whether a block may not declare a type of this name.
pub fn is_reserved(name: &str) -> bool {
    is_builtin(name) && !matches!(name, "char" | "str")
}

const UNKNOWN: &str = "cannot find the type";

/// One declaration repairs them all.
pub fn keep_first_of_each_unknown_type(errors: &mut Vec<Diagnostic>) {
    errors.sort_by_key(|error| error.span.first);
    let mut seen = HashSet::new();
    let is_unknown = |error: &Diagnostic| error.message.starts_with(UNKNOWN) || error.message.ends_with(NOT_IMPORTED);
    errors.retain(|error| !is_unknown(error) || seen.insert(error.message.clone()));
}

impl<'a> Types<'a> {
    pub fn new(items: &'a Items<'a>, generics: &'a [Generic], errors: &'a mut Vec<Diagnostic>) -> Types<'a> {
        Types { items, generics, errors, size: 0, depth: 0 }
    }

    pub fn ty(&mut self, ty: &ast::Type) -> Type {
        self.field(ty, Qual::Li)
    }

    pub fn field(&mut self, ty: &ast::Type, default: Qual) -> Type {
        self.bounded(ty.span, |types| types.marked(ty, default.into(), None))
    }

    pub fn output(&mut self, ty: Option<&ast::Type>) -> Type {
        ty.map_or_else(Type::unit, |ty| self.ty(ty))
    }

    pub fn input(&mut self, ty: &ast::Type) -> Input {
        let mut mode = Mode::Owned;
        let ty = self.bounded(ty.span, |types| {
            let input = types.parameter(ty, None);
            mode = input.mode;
            input.ty
        });
        Input { mode, ty }
    }

    pub fn alias(&mut self, alias: usize) -> Type {
        let ty = &self.items.block.aliases[alias].ty;
        self.bounded(ty.span, |types| {
            types.marked(ty, Qual::Li.into(), Some(&Expansion { alias, args: None, outer: None }))
        })
    }

    fn bounded(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Type) -> Type {
        self.size = 0;
        let ty = read(self);
        if self.size <= limits::TYPE_SIZE { ty } else { self.fail(limits::type_too_large(span)) }
    }

    fn fail(&mut self, error: Diagnostic) -> Type {
        self.errors.push(error);
        Type::error()
    }

    fn parameter(&mut self, ty: &ast::Type, within: Option<&Expansion>) -> Input {
        if let (TypeKind::Mut(inner), None) = (&ty.kind, ty.mark) {
            return Input { mode: Mode::Mut, ty: self.marked(inner, Qual::Li.into(), within) };
        }
        if ty.mark != Some(Pseudo::Hi) {
            return Input { mode: Mode::Owned, ty: self.marked(ty, Qual::Li.into(), within) };
        }
        let inner = self.unmarked(ty, Qual::Li.into(), within);
        let hidden = !self.items.is_unrestricted(ty.span);
        if hidden && inner.is_function() && !matches!(ty.kind, TypeKind::Marked(_)) {
            let help = "write `un fn(...)` for a function that may be called any number of times";
            let error = Diagnostic::new(Code::BadDeclaration, ty.span, "a function cannot be a `hi` parameter", help);
            return Input { mode: Mode::Owned, ty: self.fail(error) };
        }
        Input { mode: if hidden { Mode::Hi } else { Mode::Owned }, ty: inner }
    }

    fn marked(&mut self, ty: &ast::Type, want: Want, within: Option<&Expansion>) -> Type {
        let qual = match ty.mark {
            _ if self.items.is_unrestricted(ty.span) => return self.unmarked(ty, want, within),
            None => return self.unmarked(ty, want, within),
            Some(Pseudo::Li) => Qual::Li,
            Some(Pseudo::Un) => Qual::Un,
            Some(Pseudo::Hi) => {
                let message = "only a parameter can be `hi`: nothing hidden can be returned, stored or named by `let`";
                return self.fail(Diagnostic::new(Code::BadDeclaration, ty.span, message, "remove `hi`"));
            }
        };
        // An alias may have a qualifier of its own, which the use site's check then meets.
        self.unmarked(ty, Want { qual, written: true }, within)
    }

    fn unmarked(&mut self, ty: &ast::Type, want: Want, within: Option<&Expansion>) -> Type {
        self.size += if self.depth < limits::TYPE_NESTING { 1 } else { limits::TYPE_SIZE };
        if self.size > limits::TYPE_SIZE {
            return Type::error();
        }
        let want = if self.items.is_unrestricted(ty.span) { Qual::Un.into() } else { want };
        self.depth += 1;
        let found = match &ty.kind {
            TypeKind::Error => Type::error(),
            TypeKind::Tuple(parts) if parts.is_empty() => Type::unit(),
            TypeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.part(part, want.qual, "an `un` tuple", within));
                Type::new(want.qual, Pretype::Tuple(parts.collect()))
            }
            TypeKind::Function(inputs, output) => {
                let inputs = inputs.iter().map(|input| self.parameter(input, within)).collect();
                let output = output.as_ref().map_or_else(Type::unit, |ty| self.marked(ty, Qual::Li.into(), within));
                Type::new(want.qual, Pretype::Function(inputs, output))
            }
            TypeKind::Named(name, args) => self.named(name, args, want, within),
            TypeKind::Marked(inner) => self.marked(inner, want, within),
            TypeKind::Mut(_) => {
                let help = "remove `mut`; a variable that changes is declared `let mut x`";
                self.fail(Diagnostic::new(Code::BadDeclaration, ty.span, "only a parameter's type can be `mut`", help))
            }
        };
        self.depth -= 1;
        if ty.mark.is_some() && want.written && found.qual != want.qual && !found.is_error() {
            let shown = self.items.program.show_pretype(&found.pre, self.generics);
            let help = match *found.pre {
                Pretype::Param(_) if found.is_linear() => format!("bound the parameter instead: `<{shown}: un>`"),
                _ => format!("remove `{}`", want.qual),
            };
            let message = format!("this type is `{}`, and cannot be marked `{}`", found.qual, want.qual);
            return self.fail(Diagnostic::new(Code::QualifierMismatch, ty.span, message, help));
        }
        found
    }

    /// A type that must be `un` if `qual` is.
    fn part(&mut self, ty: &ast::Type, qual: Qual, holder: &str, within: Option<&Expansion>) -> Type {
        let part = self.marked(ty, qual.into(), within);
        self.held(part, ty.span, qual, holder)
    }

    fn held(&mut self, part: Type, span: Span, qual: Qual, holder: &str) -> Type {
        if qual == Qual::Li || !part.is_linear() {
            return part;
        }
        let shown = self.items.program.show(&part, self.generics);
        let help = match *part.pre {
            Pretype::Param(_) => format!("bound the parameter: `<{shown}: un>`"),
            _ => "make this part `un`, or the whole `li`".to_owned(),
        };
        let message = format!("{holder} can be used many times, so it cannot hold the linear `{shown}`");
        self.fail(Diagnostic::new(Code::LinearInUnrestricted, span, message, help))
    }

    fn named(&mut self, name: &Name, args: &[ast::Type], want: Want, within: Option<&Expansion>) -> Type {
        let items = self.items;
        let in_scope = within.map_or(self.generics, |expansion| &items.block.aliases[expansion.alias].generics);
        let param = in_scope.iter().position(|generic| generic.name.plain() == name.plain());
        let declared = items.type_named(name);
        let arity = match (name.plain(), declared) {
            _ if param.is_some() => 0,
            (_, Some(TypeName::Data(id))) => items.program[id].generics.len(),
            (_, Some(TypeName::Extern(id))) => items.program[id].generics.len(),
            (_, Some(TypeName::Alias(alias))) => items.block.aliases[alias].generics.len(),
            ("array", _) => args.len().min(1),
            ("list", _) => 1,
            (text, None) if !is_builtin(text) => return self.unknown(name, in_scope),
            _ => 0,
        };
        if args.len() != arity {
            let plural = if arity == 1 { "" } else { "s" };
            let message = format!("`{}` takes {arity} type argument{plural}, but has {}", name.text, args.len());
            let example = if arity == 0 { String::new() } else { format!("<{}>", vec!["int"; arity].join(", ")) };
            let help = format!("write it like `{}{example}`", name.text);
            return self.fail(Diagnostic::new(Code::ArgumentCount, name.span, message, help));
        }
        if let Some(index) = param {
            return match within {
                Some(Expansion { args: Some(args), outer, .. }) if in_scope[index].qual == Qual::Un => {
                    self.part(&args[index], Qual::Un, "a type parameter bounded by `un`", *outer)
                }
                Some(Expansion { args: Some(args), outer, .. }) => self.marked(&args[index], want, *outer),
                _ => Type::new(self.generics[index].qual, Pretype::Param(index)),
            };
        }
        let pre = match (declared, args) {
            (Some(TypeName::Extern(id)), _) => self.external(id, name, args, want.qual, within),
            (Some(TypeName::Data(id)), _) => return self.data(id, name, args, want.qual, within),
            (Some(TypeName::Alias(alias)), _) => return self.expand(alias, args, want, within),
            (None, []) if name.plain() == "str" => Pretype::Str,
            (None, []) => scalar(name.plain()).map_or(Pretype::array_of(Scalar::I64), Pretype::Scalar),
            (None, [element, ..]) if name.plain() == "list" => {
                Pretype::List(self.part(element, want.qual, "an `un` list", within))
            }
            (None, [element, ..]) => {
                let element_type = self.marked(element, want.qual.into(), within);
                if element_type.is_error() {
                    return element_type;
                }
                match element_type.scalar() {
                    Some(scalar) => Pretype::array_of(scalar),
                    None => Pretype::array(self.held(element_type, element.span, want.qual, "an `un` array")),
                }
            }
        };
        Type::new(want.qual, pre)
    }

    fn data(&mut self, id: DataId, name: &Name, args: &[ast::Type], qual: Qual, within: Option<&Expansion>) -> Type {
        let items = self.items;
        let held: &[usize] = match &items.un_if[id.0] {
            _ if qual == Qual::Li => &[],
            UnIf::Arguments(held) => held,
            UnIf::Never(field) => return self.fail(items.cannot_be_un(id, name.span, *field)),
        };
        let arg = |(index, (arg, generic)): (usize, (&ast::Type, &Generic))| match generic.qual {
            _ if held.contains(&index) => self.part(arg, Qual::Un, &format!("an `un {}`", name.text), within),
            Qual::Un => self.part(arg, Qual::Un, "a type parameter bounded by `un`", within),
            Qual::Li => self.marked(arg, qual.into(), within),
        };
        let args = args.iter().zip(&items.program[id].generics).enumerate().map(arg).collect();
        Type::new(qual, Pretype::Data(id, args))
    }

    fn external(
        &mut self,
        id: ExternTypeId,
        name: &Name,
        args: &[ast::Type],
        qual: Qual,
        within: Option<&Expansion>,
    ) -> Pretype {
        let generics = &self.items.program[id].generics;
        let arg = |(arg, generic): (&ast::Type, &Generic)| match generic.qual {
            Qual::Un => self.part(arg, Qual::Un, "a type parameter bounded by `un`", within),
            Qual::Li => self.part(arg, qual, &format!("an `un {}`", name.text), within),
        };
        Pretype::Extern(id, args.iter().zip(generics).map(arg).collect())
    }

    fn expand(&mut self, alias: usize, args: &[ast::Type], want: Want, within: Option<&Expansion>) -> Type {
        // Its declaration has the report.
        if self.items.program.aliases.get(alias).is_some_and(|declared| declared.ty.mentions(&Type::is_error)) {
            return Type::error();
        }
        let aliases = &self.items.block.aliases;
        let chain: Vec<_> = std::iter::successors(within, |it| it.outer).map(|it| it.alias).collect();
        if let Some(length) = chain.iter().position(|&open| open == alias) {
            // One report for the whole cycle, wherever it was entered.
            let name = &aliases[chain[..length].iter().copied().fold(alias, usize::min)].name;
            let message = format!("the alias `{}` is defined by itself", name.text);
            let help = "declare a recursive type as an `enum` or a `struct`";
            return self.fail(Diagnostic::new(Code::BadDeclaration, name.span, message, help));
        }
        self.marked(&aliases[alias].ty, want, Some(&Expansion { alias, args: Some(args), outer: within }))
    }

    fn unknown(&mut self, name: &Name, in_scope: &[Generic]) -> Type {
        if self.items.broken.contains(name.plain()) {
            return Type::error();
        }
        if let Some(error) = self.items.not_imported(name) {
            return self.fail(error);
        }
        let declared = self.items.types.keys().map(String::as_str).chain(in_scope.iter().map(|it| it.name.plain()));
        let builtin = Scalar::ALL.iter().map(|scalar| scalar.rust_name()).chain(["int", "array", "list", "str"]);
        let help = match (name.plain(), nearest(name.plain(), declared.chain(builtin))) {
            ("Vec", _) => "write `array` for `Vec`: an `array<T>` is a `Vec<T>` to Rust".to_owned(),
            ("String", _) => "write `str`, which is a `String` to Rust".to_owned(),
            ("Box", _) => "write the type itself: a recursive field is boxed for you".to_owned(),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            (text, None) => format!("declare it in this block, or name a Rust type with `extern {{ type {text}; }}`"),
        };
        self.fail(Diagnostic::new(Code::UnknownName, name.span, format!("{UNKNOWN} `{}`", name.text), help))
    }
}

impl Items<'_> {
    pub fn cannot_be_un(&self, id: DataId, span: Span, field: Span) -> Diagnostic {
        let data = &self.program[id];
        let name = &data.name.text;
        let keyword = if data.is_struct { "struct" } else { "enum" };
        let message = format!("an `un {name}` could be used many times, but `{name}` has a linear field");
        let help = format!("make every field `un`, as `un {keyword} {name}` does, or keep this value `li`");
        Diagnostic::new(Code::LinearInUnrestricted, span, message, help).with_note(field, "this field is linear")
    }
}
