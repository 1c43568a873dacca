//! Where a type meets the one expected of it, and what is said when they differ.

use super::table::Clash;
use super::{Body, Node, P, Term, TermKind, Ty};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{Notation, Op};
use crate::program::Name;
use crate::suggest::placeholders;
use crate::token::{self, Span};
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
}

/// A type is cut short in a message after this many nodes. It may even be cyclic.
const SHOWN: usize = 40;

impl<'a> Body<'a> {
    /// Passes what is expected of a whole on to its parts, and says why those are expected. A clash
    /// waits until the parts are known, when it can be shown in full.
    pub(super) fn anticipate(&mut self, found: Ty, expected: Ty, why: Why<'a>) -> Why<'a> {
        let is_known = !matches!(self.table.node(expected.pre), Node::Unknown(_));
        match (self.table.unify(found, expected), why) {
            (Ok(()), Why::Annotation(_) | Why::Parameter(_) | Why::Result(..) | Why::Branch(_)) if is_known => why,
            _ => Why::Context,
        }
    }

    pub(super) fn expect(&mut self, term: Term, expected: Ty, why: Why) -> Term {
        let Err(clash) = self.table.unify(term.ty, expected) else { return term };
        let name = term.result().as_use().map(|mention| self.local(mention.var).name.clone());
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
        if matches!(self.table.node(expected.pre), Node::Error) {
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
        let (wanted, found) = (self.describe(expected), self.describe(term.ty));
        let subject = name.map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let text = self.quote(term);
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
            (Why::Operand(Op::Id), ..) => {
                "`id` copies only numbers, bools and arrays; pass anything else on, or read it through a `hi` parameter"
                    .to_owned()
            }
            (Why::Operand(Op::Eq | Op::Ne), Node::Unknown(_), _) => {
                "compare the parts: write a function with `hi` parameters".to_owned()
            }
            (Why::Operand(Op::Len | Op::Index | Op::Update), Node::Array(_), Node::List(_)) => {
                "`[a, b]` is a list, which only `match` takes apart; write `array![a, b]` for an array".to_owned()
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
                "make the parameters and the result agree, `hi` included".to_owned()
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

    fn wrong_qualifier(&mut self, term: &Term, expected: Ty, why: Why, name: Option<&Name>) -> Diagnostic {
        let subject = name.map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let value = self.quote(term);
        let is_outermost = self.table.unify(Ty { qual: expected.qual, ..term.ty }, expected).is_ok();
        let (wanted, found) = (self.show(expected, true), self.show(term.ty, true));
        let copy = match self.table.node(term.ty.pre) {
            Node::Scalar(_) | Node::Array(_) | Node::Unknown(Some(_)) => {
                Some(format!("write `id({value})`, a copy that takes either qualifier"))
            }
            _ => None,
        };
        if let (Why::Mark(mark), true) = (why, is_outermost) {
            let help = copy
                .map_or("remove the mark".to_owned(), |copy| format!("a mark never converts: remove it, or {copy}"));
            return Diagnostic::new(
                Code::MarkDoesNotHold,
                term.span,
                format!("{subject} is `{found}`, but is marked `{mark}`"),
                help,
            );
        }
        if let (Node::Param(_), true) =
            (self.table.node(term.ty.pre), is_outermost && self.table.qual(term.ty.qual) == Some(Qual::Li))
        {
            let message = format!("expected an `un` value, but {subject} is `{found}`, which may be linear");
            return Diagnostic::new(
                Code::QualifierMismatch,
                term.span,
                message,
                format!("bound the parameter: `<{found}: un>`"),
            );
        }
        let help = match (self.table.node(term.ty.pre), self.table.qual(expected.qual)) {
            (Node::Function(inputs, _), Some(Qual::Li)) if is_outermost => {
                let names = placeholders(inputs.len());
                format!(
                    "write the expected type as `un fn`, or wrap the function in a closure: `|{names}| {value}({names})`"
                )
            }
            _ => copy.unwrap_or_else(|| {
format!("`li` and `un` never convert, and an unwritten qualifier is `li`: declare this as `{wanted}`, or expect `{found}` here")
}),
        };
        Diagnostic::new(
            Code::QualifierMismatch,
            term.span,
            format!("expected `{wanted}`, but {subject} is `{found}`"),
            help,
        )
    }

    fn quote(&self, term: &Term) -> String {
        token::quote(&self.program().tokens, term.result().span).unwrap_or_else(|| "...".to_owned())
    }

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
                Class::SCALAR => "a number or a bool",
                _ => "a number, a bool or an array",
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
        let (table, pre) = (&self.body.table, self.pre(ty.pre));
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

    fn pre(&mut self, pre: P) -> String {
        let Some(room) = self.room.checked_sub(1) else { return "...".to_owned() };
        self.room = room;
        let program = self.body.program();
        match self.body.table.node(pre) {
            Node::Unknown(Some(Class::FLOAT)) => "f64".to_owned(),
            Node::Unknown(Some(class)) if Class::NUMBER.includes(*class) => "int".to_owned(),
            Node::Unknown(_) | Node::Error => "_".to_owned(),
            Node::Scalar(scalar) => scalar.to_string(),
            Node::Array(element) => match &*self.pre(*element) {
                "int" | "_" => "array".to_owned(),
                element => format!("array<{element}>"),
            },
            Node::Extern(id) => program[*id].name.text.clone(),
            Node::Tuple(parts) => format!("({}{})", self.all(parts), if parts.len() == 1 { "," } else { "" }),
            Node::List(element) => format!("list<{}>", self.ty(*element)),
            Node::Function(inputs, output) => {
                let input = |&(hidden, ty): &(bool, Ty)| match self.ty(ty) {
                    shown if hidden => format!("hi {}", shown.strip_prefix("li ").unwrap_or(&shown)),
                    shown => shown,
                };
                format!("fn({}) -> {}", inputs.iter().map(input).collect::<Vec<_>>().join(", "), self.ty(*output))
            }
            Node::Data(id, args) if args.is_empty() => program[*id].name.text.clone(),
            Node::Data(id, args) => format!("{}<{}>", program[*id].name.text, self.all(args)),
            Node::Param(index) => self.body.generics[*index].name.text.clone(),
        }
    }
}
