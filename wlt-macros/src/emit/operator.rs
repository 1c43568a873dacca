//! Operators on numbers and bools. They are Rust's own, so overflow follows the user's profile.

use super::ty::scalar;
use super::{Context, hygienic};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, quote};
use wlt_core::operator::{Notation, Op};
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Class, Scalar};

/// `ty` is that of a number.
pub fn literal(literal: &Literal, ty: Option<Scalar>) -> TokenStream {
    let token = match (literal, ty) {
        (Literal::Char(char), _) => proc_macro2::Literal::character(*char),
        (Literal::Str(text), _) => proc_macro2::Literal::string(text),
        (Literal::Bytes(bytes), _) => proc_macro2::Literal::byte_string(bytes),
        (Literal::Float(text), Some(ty)) if matches!(&**text, "inf" | "-inf" | "NaN") => {
            let name = match &**text {
                "inf" => quote!(INFINITY),
                "-inf" => quote!(NEG_INFINITY),
                _ => quote!(NAN),
            };
            let ty = scalar(ty);
            return quote!(#ty::#name);
        }
        _ => {
            let suffix = ty.filter(|_| !matches!(literal, Literal::Bool(_))).map_or("", Scalar::rust_name);
            return format!("{literal}{suffix}").parse().expect("a checked literal is a Rust literal");
        }
    };
    quote!(#token)
}

/// The types of an operator's first operand and of its result.
#[derive(Clone, Copy)]
pub struct Signature {
    pub input: Scalar,
    pub output: Scalar,
}

impl Context<'_> {
    /// `may_be_zero` is of the second operand.
    pub fn operator(
        &self,
        op: Op,
        at: Span,
        types: Signature,
        operands: Vec<TokenStream>,
        may_be_zero: bool,
    ) -> TokenStream {
        let divides =
            matches!(op, Op::Div | Op::Rem | Op::WrappingDiv | Op::WrappingRem | Op::DivEuclid | Op::RemEuclid);
        if !(divides && may_be_zero && types.input.class() != Class::FLOAT) {
            return self.unchecked(op, at, types, operands);
        }
        let (a, b) = (hygienic("__dividend"), hygienic("__divisor"));
        let (checked, quotient) =
            (self.fallible("divisible", at, &operands), self.unchecked(op, at, types, vec![quote!(#a), quote!(#b)]));
        quote!(match #checked { (#a, #b) => #quotient })
    }

    pub fn fallible(&self, function: &str, at: Span, args: &[TokenStream]) -> TokenStream {
        let (rt, function) = (&self.rt, Ident::new(function, proc_macro2::Span::call_site()));
        self.call_at(at, quote!(#rt::#function), args)
    }

    pub fn call_at(&self, at: Span, function: TokenStream, args: &[TokenStream]) -> TokenStream {
        let (function, args) = (self.user_parens(at, function), self.user_parens(at, quote!(#(#args),*)));
        quote!(#function #args)
    }

    fn unchecked(&self, op: Op, at: Span, types: Signature, mut operands: Vec<TokenStream>) -> TokenStream {
        let Signature { input, output } = types;
        let definition = op.definition();
        let (own, result) = (scalar(input), scalar(output));
        // A comparison cannot panic, and with the user's span it would draw lints.
        let may_panic = input.class() != Class::FLOAT && output != Scalar::Bool;
        let operand = |index: usize| {
            let (rt, operand) = (&self.rt, &operands[index]);
            if may_panic {
                self.user_parens(at, quote!(#rt::opaque(#operand))).into_token_stream()
            } else {
                quote!((#operand))
            }
        };
        let symbol = definition.name.char_indices().map(|(index, char)| {
            let mut punct =
                Punct::new(char, if index + 1 < definition.name.len() { Spacing::Joint } else { Spacing::Alone });
            punct.set_span(if may_panic { self.source.first(at) } else { proc_macro2::Span::call_site() });
            punct
        });
        match definition.notation {
            Notation::Prefix => {
                let operand = operand(0);
                quote!(#(#symbol)* #operand)
            }
            Notation::Infix(_) => {
                let (left, right) = (operand(0), operand(1));
                quote!(#left #(#symbol)* #right)
            }
            Notation::Call | Notation::Special => quote!((#(#operands)*) as #result),
            Notation::Associated(_) => {
                let name = Ident::new(definition.name, proc_macro2::Span::call_site());
                quote!((#(#operands)*).#name())
            }
            Notation::Method => {
                let (name, last) = (Ident::new(definition.name, proc_macro2::Span::call_site()), operands.len() - 1);
                let count = &operands[last];
                operands[last] = match op {
                    Op::WrappingShl | Op::WrappingShr | Op::RotateLeft | Op::RotateRight => {
                        quote!((#count) as ::core::primitive::u32)
                    }
                    Op::WrappingPow | Op::Pow | Op::Powi => self.fallible("exponent", at, &operands[last..]),
                    _ => count.clone(),
                };
                match op {
                    Op::Min | Op::Max if input.class() != Class::FLOAT => {
                        quote!(::core::cmp::Ord::#name(#(#operands),*))
                    }
                    // These two would overflow inside Rust's library, and so panic at one of its lines.
                    Op::Abs if may_panic => {
                        let value = hygienic("__value");
                        let negated = self.unchecked(Op::Neg, at, types, vec![quote!(#value)]);
                        quote!(match (#(#operands)*) { #value => if #value < 0 { #negated } else { #value } })
                    }
                    Op::Pow => {
                        let (value, overflowed) = (hygienic("__value"), hygienic("__overflowed"));
                        let overflow = self.unchecked(Op::Mul, at, types, vec![quote!(<#own>::MAX), quote!(2)]);
                        quote!(match <#own>::overflowing_pow(#(#operands),*) {
                            (#value, #overflowed) => { if #overflowed { let _ = #overflow; } #value }
                        })
                    }
                    Op::CountOnes | Op::CountZeros | Op::LeadingZeros | Op::TrailingZeros => {
                        quote!(<#own>::#name(#(#operands),*) as #result)
                    }
                    _ => self.call_at(at, quote!(<#own>::#name), &operands),
                }
            }
            _ => unreachable!("the parser gives no such form"),
        }
    }
}
