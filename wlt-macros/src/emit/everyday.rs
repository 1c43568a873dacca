//! The operations on places, iterators and text.

use super::code::Writer;
use super::operator::literal;
use crate::form::{self, Form, Let, Operand, Repr, Step};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use wlt_core::format::{self, Count, Piece, Sink};
use wlt_core::operator::Op;
use wlt_core::term::Direction;
use wlt_core::types::{Pretype, Scalar};

impl Writer<'_> {
    /// Fields are written as a path, so that Rust sees which loans are disjoint.
    pub fn place(&self, each: &Let, steps: &[Step], result: &Repr) -> TokenStream {
        let path = self.path(each, steps.len());
        match result.form {
            Form::Value => path,
            Form::Mut => quote!(&mut #path),
            _ => quote!(&#path),
        }
    }

    /// Where the first `count` steps of a place lead.
    pub fn path(&self, each: &Let, count: usize) -> TokenStream {
        let (form::Op::Place(steps), Some(root)) = (&each.op, each.operands[0].var()) else {
            unreachable!("a place starts at a variable")
        };
        let (cx, name, held) = (self.cx, self.var(root), self.repr(root));
        let is_mut = self.repr(each.results[0]).form == Form::Mut;
        let borrow = if is_mut { quote!(&mut) } else { quote!(&) };
        let mut path = if matches!(held.form, Form::Value | Form::Slot) { quote!(#name) } else { quote!((*#name)) };
        let (mut ty, mut indices) = (held.ty.clone(), each.operands[1..].iter());
        for (depth, step) in steps[..count].iter().enumerate() {
            match *step {
                Step::Index(at) => {
                    let mut array = quote!(#borrow #path);
                    if is_mut && !ty.is_linear() {
                        array = cx.runtime("unique", &[array]);
                    }
                    let index = indices.next().map(|index| self.operand(index)).unwrap_or_default();
                    let element = cx.fallible(if is_mut { "element_mut" } else { "element" }, at, &[array, index]);
                    path = quote!((*#element));
                    ty = ty.element().cloned().unwrap_or(ty);
                }
                Step::Field(position) => {
                    let field = self.module.part(&ty, *step);
                    let member = self.field_of(each, depth, &ty, &path, position);
                    path = match field.form {
                        Form::Boxed if is_mut => {
                            let inside = cx.runtime("unique", &[quote!(&mut #member)]);
                            quote!((*#inside))
                        }
                        Form::Boxed => quote!((*#member)),
                        _ => member,
                    };
                    ty = field.ty;
                }
            }
        }
        path
    }

    pub fn range(&self, each: &Let, inclusive: bool, direction: Direction) -> TokenStream {
        let operands = self.operands(&each.operands);
        let (start, end, iterator) = (&operands[0], &operands[1], quote!(::core::iter::Iterator));
        let is_integer = self.function.vars.repr_of(&each.operands[0]).ty.scalar() != Some(Scalar::Char);
        if inclusive && is_integer && operands.len() == 2 {
            let name = if direction == Direction::Up { "up_to" } else { "down_from" };
            return self.cx.runtime(name, &operands);
        }
        let mut numbers = if inclusive {
            quote!(::core::ops::RangeInclusive::new(#start, #end))
        } else {
            quote!(::core::ops::Range { start: #start, end: #end })
        };
        if direction == Direction::Down {
            numbers = quote!(#iterator::rev(#numbers));
        }
        let Some(step) = operands.get(2) else { return numbers };
        let step = self.cx.fallible("step", each.at, std::slice::from_ref(step));
        match direction {
            Direction::UpReversed => self.cx.runtime("steps_reversed", &[start.clone(), numbers, step]),
            _ => quote!(#iterator::step_by(#numbers, #step)),
        }
    }

    pub fn elements(&self, whole: &Operand) -> TokenStream {
        let operand = self.operand(whole);
        match *self.function.vars.repr_of(whole).ty.pre {
            Pretype::Str => quote!(<::core::primitive::str>::chars(#operand)),
            _ => quote!(::core::iter::IntoIterator::into_iter(#operand)),
        }
    }

    /// If the type cannot be compared, rustc says so at the operator.
    pub fn compare(&self, each: &Let, op: Op) -> TokenStream {
        let side = |operand: &Operand| match *self.function.vars.repr_of(operand).ty.pre {
            Pretype::List(_) => {
                let items = self.cx.runtime("items", &[self.operand(operand)]);
                quote!(&#items)
            }
            _ => self.operand(operand),
        };
        if op.is_search() {
            let name = quote::format_ident!("{}", op.definition().name);
            let operands = each.operands.iter().map(side);
            return quote!(<::core::primitive::str>::#name(#(#operands),*));
        }
        let function = match op {
            Op::Eq => quote!(PartialEq::eq),
            Op::Ne => quote!(PartialEq::ne),
            Op::Lt => quote!(PartialOrd::lt),
            Op::Le => quote!(PartialOrd::le),
            Op::Gt => quote!(PartialOrd::gt),
            _ => quote!(PartialOrd::ge),
        };
        self.call_as_user(each, quote!(::core::cmp::#function), each.operands.iter().map(side).collect())
    }

    /// A call whose unmet bounds rustc reports at the user's token.
    pub fn call_as_user(&self, each: &Let, function: TokenStream, args: Vec<TokenStream>) -> TokenStream {
        let at = self.cx.source.first(each.at);
        let respan = |mut token: proc_macro2::TokenTree| {
            token.set_span(at);
            token
        };
        let function: TokenStream = function.into_iter().map(respan).collect();
        let args: Vec<_> = args.into_iter().map(|arg| self.as_user(each, &arg)).collect();
        let args = self.cx.user_parens(each.at, quote!(#(#args),*));
        quote!(#function #args)
    }

    /// The same value, in an expression that starts and ends with the user's span.
    fn as_user(&self, each: &Let, value: &TokenStream) -> TokenStream {
        let rt = &self.cx.rt;
        self.cx.call_at(each.at, quote!(#rt::opaque), std::slice::from_ref(value))
    }

    pub fn format(&self, each: &Let, sink: Sink, pieces: &[Piece]) -> TokenStream {
        let name = match sink {
            Sink::Str => "format",
            Sink::Stdout => "print",
            Sink::Stderr => "eprint",
            Sink::Panic => "fail",
        };
        self.cx.fallible(name, each.at, &[self.format_args(each, pieces)])
    }

    /// Each use of an argument is an argument of its own, since a width has to be a `usize`.
    pub fn format_args(&self, each: &Let, pieces: &[Piece]) -> TokenStream {
        let operands = self.operands(&each.operands);
        let (mut pieces, mut args) = (pieces.to_vec(), Vec::new());
        for piece in &mut pieces {
            let Piece::Argument(position, spec) = piece else { continue };
            for count in [&mut spec.width, &mut spec.precision] {
                if let Some(Count::Argument(position)) = count {
                    args.push(self.cx.fallible("width", each.at, &[operands[*position].clone()]));
                    *position = args.len() - 1;
                }
            }
            args.push(self.as_user(each, &operands[*position]));
            *position = args.len() - 1;
        }
        let template = literal(&wlt_core::term::Literal::Str(format::template(&pieces)), None);
        let format_args = Ident::new("format_args", proc_macro2::Span::call_site());
        quote!(::core::#format_args!(#template, #(#args),*))
    }
}
