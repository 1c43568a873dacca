//! `struct` and `enum` items.

use super::{Parse, Parser};
use crate::ast::{Data, Variant};
use crate::diagnostic::Code;
use crate::program::{Header, Name, Shape};
use crate::token::{Delimiter, Token};
use crate::types::Abilities;
use crate::types::Qual;

impl Parser<'_> {
    pub(super) fn data(&mut self, header: Header, is_struct: bool, field_default: Qual) -> Parse<Data> {
        const HELP: &str = "write `enum Name { A, B(int) }` or `struct Name { a: int }`";
        let name = self.name(HELP)?;
        let mut generics = self.generics()?;
        let offers = self.offered_abilities(&name);
        self.foreign_where(&mut generics);
        let variants = self.variants(&name, is_struct, HELP)?;
        let derives_copy = offers.copy
            || header.attributes.iter().any(|&attribute| {
                let tokens = &self.tokens[attribute.first as usize..=attribute.last as usize];
                self.attribute_name(attribute) == "derive" && tokens.iter().any(|token| token.is_word("Copy"))
            });
        Ok(Data {
            header,
            name,
            is_struct,
            derives_copy,
            field_default,
            generics,
            variants,
            declared: None,
            offers,
            is_extern: false,
            rust: None,
        })
    }

    /// The `: drop` or `: copy` after the name of a data type, if it is there.
    fn offered_abilities(&mut self, name: &Name) -> Abilities {
        let start = self.here();
        let before = self.errors.len();
        let abilities = self.extern_abilities(name);
        if self.errors.len() > before {
            self.errors.truncate(before);
            let help =
                format!("write `{0}: drop` or `{0}: copy`, and implement Rust's traits with `derive`", name.text);
            self.report(Code::BadDeclaration, self.since(start), "a type declares only `drop` or `copy`", help);
        }
        abilities
    }

    /// The body of the `struct` or `enum` called `name`.
    pub(super) fn variants(&mut self, name: &Name, is_struct: bool, help: &str) -> Parse<Vec<Variant>> {
        if is_struct {
            let variant = self.variant(Header::default(), name.clone())?;
            if variant.shape != Shape::Named {
                self.expect(";", help)?;
            }
            return Ok(vec![variant]);
        }
        if !self.is_open(Delimiter::Brace) {
            return self.unexpected("`{`", help);
        }
        self.list(|parser| {
            let header = parser.prelude().header;
            let name = parser.name(help)?;
            let variant = parser.variant(header, name)?;
            parser.foreign_discriminant();
            Ok(variant)
        })
    }

    fn variant(&mut self, header: Header, name: Name) -> Parse<Variant> {
        const HELP: &str = "write a field as `name: int`";
        let shape = match self.ahead(0) {
            Some(Token::Open(Delimiter::Paren)) => Shape::Tuple,
            Some(Token::Open(Delimiter::Brace)) => Shape::Named,
            _ => return Ok(Variant { header, name, shape: Shape::Unit, fields: Vec::new() }),
        };
        let fields = self.list(|parser| {
            let header = parser.prelude().header;
            let mut name = None;
            if shape == Shape::Named {
                name = Some(parser.name(HELP)?);
                parser.expect(":", HELP)?;
            }
            Ok((header, name, parser.ty_or_skip(|parser| parser.is_char(','))))
        })?;
        Ok(Variant { header, name, shape, fields })
    }
}
