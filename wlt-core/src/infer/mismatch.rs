//! Where a type meets the one expected of it, and what is said when they differ.

use super::table::Clash;
use super::{Body, Node, Term, TermKind, Ty};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{Notation, Op};
use crate::program::{DataId, Name};
use crate::suggest::placeholders;
use crate::token::Span;
use crate::types::{Class, Qual, Scalar};

/// What made a type the expected one.
#[derive(Clone, Copy)]
pub enum Why<'a> {
    Context,
    Annotation(Span),
    Parameter(Span),
    /// A function's name, and its written result type.
    Result(&'a Name, Option<Span>),
    Branch(Span),
    Element(Span),
    Operand(Op),
    Mark(Qual),
    Condition,
    NoElse,
    LoopBody,
}

impl<'a> Body<'a> {
    /// Passes what is expected of a whole on to its parts, and says why those are expected. A clash
    /// waits until the parts are known, when it can be shown in full.
    pub(super) fn anticipate(&mut self, found: Ty, expected: Ty, why: Why<'a>) -> Why<'a> {
        let is_known = !self.table.is_open(expected);
        match (self.table.unify(found, expected), why) {
            (Ok(()), Why::Annotation(_) | Why::Parameter(_) | Why::Result(..) | Why::Branch(_)) if is_known => why,
            _ => Why::Context,
        }
    }

    pub(super) fn expect(&mut self, term: Term, expected: Ty, why: Why) -> Term {
        let Err(clash) = self.table.unify(term.ty, expected) else { return term };
        let local = term.result().as_use().map(|mention| self.local(mention.var));
        let name = local.filter(|local| !local.is_temporary).map(|local| local.name.clone());
        let error = match clash {
            Clash::Pretypes => self.wrong_type(&term, expected, why, name.as_ref()),
            Clash::Qualifiers => self.wrong_qualifier(&term, expected, why, name.as_ref()),
        };
        let note = match why {
            Why::Annotation(span) => Some((span, "the type is written here".to_owned())),
            Why::Parameter(span) => Some((span, "the parameter's type is written here".to_owned())),
            Why::Result(function, Some(span)) => {
                Some((span, format!("the result type of `{}` is written here", function.text)))
            }
            Why::Branch(span) => Some((span, "every branch has the type of this one".to_owned())),
            Why::Element(span) => Some((span, "every element has the type of this one".to_owned())),
            _ => name
                .filter(|name| name.span != term.span)
                .map(|name| (name.span, format!("`{}` is bound here", name.text))),
        };
        self.report(Diagnostic { note, ..error });
        Term { ty: expected, span: term.span, kind: TermKind::Error(vec![term]) }
    }

    pub(super) fn expect_pattern(&mut self, found: Ty, expected: Ty, span: Span) -> Option<()> {
        if self.table.is_error(expected) {
            return None;
        }
        let fits = self.table.unify(found, expected).ok();
        if fits.is_none() {
            let message =
                format!("this pattern is for {}, but the value is {}", self.describe(found), self.describe(expected));
            self.error(Code::TypeMismatch, span, message, "write a pattern of the value's type, or a name");
        }
        fits
    }

    fn wrong_type(&self, term: &Term, expected: Ty, why: Why, name: Option<&Name>) -> Diagnostic {
        let wanted = self.describe(expected);
        let found = self.describe(term.ty);
        let subject = name.map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let text = self.quote(term.result().span);
        let value = if term.span.first == term.span.last { text.clone() } else { format!("({text})") };
        let is_number = |node: &Node| {
            matches!(node, Node::Scalar(scalar) if *scalar != Scalar::Bool)
                || matches!(node, Node::Unknown(Some(Class::INTEGER)))
        };
        let is_unit = |node: &Node| matches!(node, Node::Tuple(parts) if parts.is_empty());
        let help = match (why, self.table.node(expected.pre), self.table.node(term.ty.pre)) {
            (Why::NoElse, ..) => "an `if` without `else` gives `()`: add an `else` branch".to_owned(),
            (Why::Result(function, None), ..) => {
                format!("`{}` has no result type: add `-> {}`", function.text, self.show(term.ty, false))
            }
            (Why::LoopBody, ..) => {
                "a round gives no value: end it with `;`, or leave a `loop` with `break value`".to_owned()
            }
            (_, _, from) if is_unit(from) && ["return", "break"].contains(&&*text) => {
                format!("write {wanted} after `{text}`")
            }
            (Why::Operand(Op::Add), _, Node::Str) => {
                "join text with `format!(\"{a}{b}\")`, or with `a.push_str(b)`".to_owned()
            }
            (Why::Operand(Op::Index), _, Node::Str) => {
                "run over its chars with `for`, or keep bytes in an `array<u8>`".to_owned()
            }
            (_, Node::Scalar(Scalar::I64), Node::Scalar(Scalar::Usize)) if text.ends_with("as usize") => {
                "write `as int`, or no cast at all: indices and lengths are `int`".to_owned()
            }
            (Why::Operand(Op::PushChar), _, Node::Str) => "write `push_str` for text".to_owned(),
            (_, Node::Scalar(Scalar::Char), Node::Scalar(from)) if *from != Scalar::U8 => {
                format!("only a `u8` converts to a char: `{value} as u8 as char`")
            }
            (_, Node::Data(id, args), _) if id.is_builtin() && self.is_of_same_kind(args[0], term.ty) => {
                format!("wrap it: `{}({text})`", if *id == DataId::OPTION { "Some" } else { "Ok" })
            }
            (_, _, Node::Data(id, args)) if id.is_builtin() && self.is_of_same_kind(args[0], expected) => {
                format!("take the value out with `match`, or pass the failure on: `{value}?`")
            }
            (Why::Operand(Op::Index | Op::Update), Node::Array(_) | Node::Unknown(_), Node::List(_)) => {
                "`[a, b]` is a list, which has no index: take it apart with `match`, `let` or `for`, or write `array![a, b]`".to_owned()
            }
            (_, Node::Scalar(to), from) if *to != Scalar::Bool && matches!(from, Node::Scalar(_)) => {
                format!("convert it: `{value} as {to}`")
            }
            (_, Node::Scalar(Scalar::Bool), from) if is_number(from) => format!("compare it: `{value} != 0`"),
            (_, Node::Scalar(to), Node::Unknown(Some(_))) if to.class() == Class::FLOAT => {
                "write a float with a point, as in `1.0`".to_owned()
            }
            (_, Node::Array(_), Node::List(_)) => "write `array![a, b]` for an array: `[a, b]` is a list".to_owned(),
            (_, Node::List(_), Node::Array(_)) => "write `[a, b]` for a list: `array![a, b]` is an array".to_owned(),
            (_, Node::Function(..), Node::Function(..)) => {
                "make the parameters and the result agree, `hi` and `mut` included".to_owned()
            }
            (_, _, from) if is_unit(from) => format!("end the block with {wanted}, with no `;` after it"),
            _ => format!("give {wanted} here"),
        };
        let asker = match why {
            Why::Operand(op) if op.definition().notation != Notation::Special => {
                format!("`{}` expects", op.definition().name)
            }
            _ => "expected".to_owned(),
        };
        Diagnostic::new(Code::TypeMismatch, term.span, format!("{asker} {wanted}, but {subject} is {found}"), help)
    }

    /// Whether the two look alike at their outermost level.
    fn is_of_same_kind(&self, a: Ty, b: Ty) -> bool {
        match (self.table.node(a.pre), self.table.node(b.pre)) {
            (Node::Scalar(a), Node::Scalar(b)) => a == b,
            (Node::Scalar(scalar), Node::Unknown(Some(class))) | (Node::Unknown(Some(class)), Node::Scalar(scalar)) => {
                class.includes(scalar.class())
            }
            (Node::Data(a, _), Node::Data(b, _)) => a == b,
            (Node::Tuple(a), Node::Tuple(b)) => a.len() == b.len(),
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        }
    }

    fn wrong_qualifier(&mut self, term: &Term, expected: Ty, why: Why, name: Option<&Name>) -> Diagnostic {
        let subject = name.map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let value = self.quote(term.result().span);
        let is_outermost = self.table.unify(Ty { qual: expected.qual, ..term.ty }, expected).is_ok();
        let wanted = self.show(expected, true);
        let found = self.show(term.ty, true);
        let is_sequence = is_outermost && matches!(self.table.node(term.ty.pre), Node::Array(_) | Node::Str);
        let copy = (is_sequence || self.has_copy(term.ty))
            .then(|| format!("write `id({value})`, a copy that takes either qualifier"));
        if let Why::Mark(mark) = why
            && is_outermost
        {
            let help = copy
                .map_or("remove the mark".to_owned(), |copy| format!("a mark never converts: remove it, or {copy}"));
            return Diagnostic::new(
                Code::MarkDoesNotHold,
                term.span,
                format!("{subject} is `{found}`, but is marked `{mark}`"),
                help,
            );
        }
        if let Node::Param(_) = self.table.node(term.ty.pre)
            && is_outermost
            && self.table.qual(term.ty.qual) == Some(Qual::Li)
        {
            let message = format!("expected an `un` value, but {subject} is `{found}`, which may be linear");
            return Diagnostic::new(
                Code::QualifierMismatch,
                term.span,
                message,
                format!("bound the parameter: `<{found}: un>`"),
            );
        }
        let mut help = match (self.table.node(term.ty.pre), self.table.qual(expected.qual), copy) {
            (Node::Function(inputs, _), Some(Qual::Li), _) if is_outermost => {
                let names = placeholders(inputs.len());
                let closure = format!("|{names}| {value}({names})");
                format!("write the expected type as `un fn`, or wrap the function in a closure: `{closure}`")
            }
            (_, _, Some(copy)) => copy,
            _ => format!(
                "`li` and `un` never convert, and an unwritten qualifier is `li`: \
                declare this as `{wanted}`, or expect `{found}` here"
            ),
        };
        if !self.program().implicit && self.unify_or_convert(term, expected) {
            help += "; `#![implicit]` would convert it for you";
        }
        Diagnostic::new(
            Code::QualifierMismatch,
            term.span,
            format!("expected `{wanted}`, but {subject} is `{found}`"),
            help,
        )
    }
}
