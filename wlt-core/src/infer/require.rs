//! What a term asks of its types beyond their shapes: abilities, bounds, and what Rust can compare or print.

use super::bounds::{has_comparison, may_have_display, part_without, trait_of_comparison};
use crate::diagnostic::{Code, Diagnostic};
use crate::format::Piece;
use crate::operator::Op;
use crate::program::{Generic, Name, Program};
use crate::resolve::Items;
use crate::term::{Operator, Term, TermKind};
use crate::token::{Span, Token};
use crate::types::{Pretype, Type};

pub struct Requirements<'a> {
    pub items: &'a Items<'a>,
    /// Those of the enclosing item.
    pub generics: &'a [Generic],
}

impl Requirements<'_> {
    fn program(&self) -> &Program {
        &self.items.program
    }

    fn show(&self, ty: &Type) -> String {
        self.program().show_pretype(&ty.pre, self.generics).replace("li ", "")
    }

    pub fn of_term(&self, term: &Term) -> Option<Diagnostic> {
        if term.ty.mentions(&Type::is_error) {
            return None;
        }
        match (&term.kind, &*term.ty.pre) {
            (TermKind::Function(id, args), _) => {
                let name = &self.items.block.functions[id.0].name;
                self.bounds(name, &self.items.signatures[id.0].generics, args, term.span)
            }
            (TermKind::Construct { .. }, Pretype::Data(id, args)) => {
                let data = &self.program()[*id];
                self.bounds(&data.name, &data.generics, args, term.span)
            }
            (TermKind::Operator { operator: Operator::Extern(id), at, operands }, _) => {
                let op = &self.program()[*id];
                let args = self.program().extern_arguments(*id, operands, &term.ty);
                self.bounds(&op.name, &op.generics, &args, *at).or_else(|| self.extern_bounds(&term.ty, *at))
            }
            (TermKind::Operator { operator: Operator::Builtin(op), operands, .. }, _) => {
                self.operator(*op, operands.first()?, term)
            }
            (TermKind::Format { pieces, args, .. }, _) => pieces.iter().find_map(|piece| match piece {
                Piece::Argument(position, spec) => self.printable(&args[*position], spec.style.ends_with('?')),
                Piece::Text(_) => None,
            }),
            _ => None,
        }
    }

    fn bounds(&self, item: &Name, generics: &[Generic], args: &[Type], span: Span) -> Option<Diagnostic> {
        let program = self.program();
        generics.iter().zip(args).find_map(|(generic, arg)| {
            let mut lacking = arg;
            let bound = if generic.abilities.copy && !program.has_copy(arg, self.generics) {
                "copy"
            } else if generic.abilities.drop && !program.has_drop(arg, self.generics) {
                "drop"
            } else if generic.abilities.clone && !program.may_be_clone(arg, self.generics) {
                "Clone"
            } else {
                // With arguments, as in `PartialEq<U>`, it is another trait.
                let mut plain =
                    generic.traits.iter().filter(|it| program.tokens[it.span.last as usize].is_word(&it.name));
                let (name, part) =
                    plain.find_map(|it| Some((&*it.name, part_without(arg, &it.name, self.generics)?)))?;
                lacking = part;
                name
            };
            let param = &generic.name.text;
            let shown = self.show(arg);
            let message = format!("`{}` needs `{param}: {bound}`, which `{shown}` does not have", item.text);
            let help = self
                .add_bound(lacking, bound)
                .unwrap_or_else(|| format!("use a type that has `{bound}`, or do without that bound"));
            let error = Diagnostic::new(Code::UnmetBound, span, message, help);
            Some(error.with_note(generic.name.span, format!("`{param}` is declared here")))
        })
    }

    /// Those of the extern types in a result, which no constructor makes.
    fn extern_bounds(&self, ty: &Type, span: Span) -> Option<Diagnostic> {
        let own = match &*ty.pre {
            Pretype::Extern(id, args) => {
                self.bounds(&self.program()[*id].name, &self.program()[*id].generics, args, span)
            }
            _ => None,
        };
        own.or_else(|| ty.parts().into_iter().find_map(|part| self.extern_bounds(part, span)))
    }

    /// A type parameter in `ty` whose bounds do not give `wanted`.
    fn incomparable(&self, ty: &Type, wanted: &str) -> Option<&Name> {
        let lacks = |(index, generic): &(usize, &Generic)| {
            !has_comparison(generic, wanted) && ty.mentions(&|part| *part.pre == Pretype::Param(*index))
        };
        self.generics.iter().enumerate().find(lacks).map(|(_, generic)| &generic.name)
    }

    /// The repair, if all that the type lacks is a bound on a type parameter.
    fn add_bound(&self, ty: &Type, bound: &str) -> Option<String> {
        matches!(*ty.pre, Pretype::Param(_)).then(|| format!("bound the parameter: `<{}: {bound}>`", self.show(ty)))
    }

    fn operator(&self, op: Op, first: &Term, whole: &Term) -> Option<Diagnostic> {
        let program = self.program();
        let ty = &first.ty;
        if first.is_error() || ty.mentions(&Type::is_error) {
            return None;
        }
        let (code, span, message, help) = match op {
            Op::Id | Op::Repeat if !program.is_clonable(ty, self.generics) => {
                let name = if op == Op::Id { self.written_name(whole, op) } else { "array![value; length]" };
                let lacking = if program.has_drop(ty, self.generics) { "Clone" } else { "drop" };
                let message = format!(
                    "`{name}` copies only what has `drop` and `Clone`, but `{}` has no `{lacking}`",
                    self.show(ty)
                );
                let otherwise = match op {
                    Op::Id => "pass it on, or read it through a `hi` parameter",
                    _ => "start from `array![]`, and `push` each element in a loop",
                };
                (
                    Code::TypeMismatch,
                    first.span,
                    message,
                    self.add_bound(ty, "drop + Clone").unwrap_or(otherwise.to_owned()),
                )
            }
            Op::Index if whole.ty.is_linear() && !program.has_copy(&whole.ty, self.generics) => {
                let message = "the type of this array's elements must be known before one is read".to_owned();
                let help = format!("write the type where the array is bound: `{}`", self.show(ty));
                (Code::Undetermined, first.span, message, help)
            }
            Op::From => {
                let is_unfit = |ty: &&Type| !program.has_drop(ty, self.generics) || program.may_hold_function(ty);
                let unfit = [ty, &whole.ty].into_iter().find(is_unfit)?;
                let reason =
                    if program.has_drop(unfit, self.generics) { "may hold a function" } else { "has no `drop`" };
                let from = self.show(ty);
                let to = self.show(&whole.ty);
                let message =
                    format!("Rust's `From` would turn `{from}` into `{to}` here, but `{}` {reason}", self.show(unfit));
                let help = "convert the error yourself with `match`, or declare an extern error as `type Error: drop`";
                (Code::UnmetBound, whole.span, message, help.to_owned())
            }
            _ if op.is_comparison()
                && matches!(*ty.pre, Pretype::Extern(..))
                && !program.has_drop(ty, self.generics) =>
            {
                let shown = self.show(ty);
                let message = format!(
                    "`{}` cannot compare `{shown}`: only its own operators read a resource",
                    self.written_name(whole, op)
                );
                let help = format!(
                    "declare one: `extern {{ fn same(a: hi {shown}, b: hi {shown}) -> bool = PartialEq::eq; }}`"
                );
                (Code::TypeMismatch, first.span, message, help)
            }
            _ if op.is_comparison() && program.holds(ty, Type::is_function) => {
                let message = format!(
                    "`{}` cannot compare `{}`, which may hold a function",
                    self.written_name(whole, op),
                    self.show(ty)
                );
                let help = "compare the parts, or take the comparison as a function with `hi` parameters";
                (Code::TypeMismatch, first.span, message, help.to_owned())
            }
            _ if op.is_comparison() => {
                let wanted = trait_of_comparison(op);
                let param = &self.incomparable(ty, wanted)?.text;
                let symbol = self.written_name(whole, op);
                let shown = self.show(ty);
                let message = format!("`{symbol}` cannot compare `{shown}`, as `{param}` is not bounded by `{wanted}`");
                (Code::TypeMismatch, first.span, message, format!("bound the parameter: `<{param}: {wanted}>`"))
            }
            _ => return None,
        };
        Some(Diagnostic::new(code, span, message, help))
    }

    /// That of the operator, or of the standard method that it stands for.
    fn written_name(&self, term: &Term, op: Op) -> &str {
        let TermKind::Operator { at, .. } = term.kind else { return op.definition().name };
        match &self.program().tokens[..=at.first as usize] {
            [.., dot, Token::Ident { text, .. }] if dot.is_char('.') => text,
            _ => op.definition().name,
        }
    }

    fn printable(&self, arg: &Term, is_debug: bool) -> Option<Diagnostic> {
        let is_opaque = arg.ty.mentions(&Type::is_function);
        // Any trait may imply the one that is needed, so with a bound rustc has the last word.
        let is_unbounded =
            |ty: &Type| matches!(*ty.pre, Pretype::Param(index) if self.generics[index].traits.is_empty());
        let method = self.method_after(arg.span);
        let (reason, help) = if is_opaque {
            (
                "cannot be printed, as it may hold a function",
                "print its other parts, or take a function that gives its text",
            )
        } else if !is_debug && !may_have_display(&arg.ty) {
            match method {
                Some(_) => ("has no `Display`", "write `format!(\"{:?}\", value)`"),
                None => ("cannot be printed with `{}`", "write `{:?}`"),
            }
        } else if arg.ty.mentions(&is_unbounded) {
            let help = if is_debug {
                "bound the type parameter by `std::fmt::Debug`"
            } else {
                "bound the type parameter by `std::fmt::Display`"
            };
            ("cannot be printed, as it may hold a function", help)
        } else {
            return None;
        };
        let cause = method.map_or(String::new(), |method| format!("`{method}` prints a value, but "));
        Some(Diagnostic::new(Code::BadFormat, arg.span, format!("{cause}`{}` {reason}", self.show(&arg.ty)), help))
    }

    /// The method whose receiver is at `span`. No argument of a format that the user wrote has one.
    fn method_after(&self, span: Span) -> Option<&str> {
        match self.program().tokens.get(span.last as usize + 1..)? {
            [dot, Token::Ident { text, .. }, ..] if dot.is_char('.') => Some(text),
            _ => None,
        }
    }

    /// For `x @ p`.
    pub fn of_named_whole(&self, ty: &Type, span: Span) -> Option<Diagnostic> {
        if self.program().has_copy(ty, self.generics) {
            return None;
        }
        let message = format!("`@` names a copy of the value, but `{}` has no `copy`", self.show(ty));
        Some(Diagnostic::new(
            Code::UnmetBound,
            span,
            message,
            "name only the parts, and build the value again if it is needed",
        ))
    }
}
