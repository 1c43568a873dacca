//! `const` items. Inside the block each use is already its value, so these are only for Rust.

use super::Context;
use super::operator::literal;
use proc_macro2::TokenStream;
use quote::quote;
use wlt_core::program::Const;
use wlt_core::term::{Literal, Term, TermKind};
use wlt_core::types::Pretype;

impl Context<'_> {
    pub fn consts(&self) -> TokenStream {
        self.program.consts[self.program.linkage.first.consts..].iter().map(|each| self.constant(each)).collect()
    }

    fn constant(&self, Const { header, name, value }: &Const) -> TokenStream {
        let ty = match &value.kind {
            TermKind::Literal(Literal::Str(_)) => quote!(&::core::primitive::str),
            TermKind::Literal(Literal::Bytes(_)) => quote!(&[::core::primitive::u8]),
            _ => self.signature(&[]).ty(&value.ty),
        };
        let (header, name, value) = (self.header(header), self.user(name), self.constant_value(value));
        quote!(#header const #name: #ty = #value;)
    }

    fn constant_value(&self, term: &Term) -> TokenStream {
        match (&term.kind, &*term.ty.pre) {
            (TermKind::Literal(value), _) => literal(value, term.ty.scalar()),
            (TermKind::Tuple(parts), _) => {
                let parts = parts.iter().map(|part| self.constant_value(part));
                quote!((#(#parts,)*))
            }
            (TermKind::Construct { fields, .. }, _) if self.sealed(&term.ty).is_some() => {
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|(position, _)| *position);
                let (ty, fields) =
                    (self.signature(&[]).ty(&term.ty), fields.iter().map(|(_, it)| self.constant_value(it)));
                quote!(<#ty>::__wl_build(#(#fields),*))
            }
            (TermKind::Construct { variant, fields }, Pretype::Data(id, _)) => self.variant(
                *id,
                *variant,
                [],
                fields.iter().map(|(position, field)| (*position, self.constant_value(field))),
            ),
            // Only a rejected block has any other.
            _ => self.error.cloned().unwrap_or_default(),
        }
    }
}
