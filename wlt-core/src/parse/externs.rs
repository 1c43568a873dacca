//! The `extern` block: Rust's types and functions, under the names that a block gives them.

use super::attribute::Prelude;
use super::{Parse, Parser};
use crate::ast::{Block, Data, ExternOp, Type};
use crate::diagnostic::Code;
use crate::program::{ExternType, Generic, Header, Name};
use crate::token::{Delimiter, Span};
use crate::types::{Abilities, Qual};

const HELP: &str = "write `type Name = rust::Type;` or `fn name(x: int) -> int = rust::function;`";

impl Parser<'_> {
    pub(super) fn extern_block(&mut self, block: &mut Block) -> Parse<()> {
        if !self.is_open(Delimiter::Brace) {
            let failed = self.unexpected("`{`", "write `extern { ... }`, with no ABI");
            self.skip();
            if !self.is_open(Delimiter::Brace) {
                return failed;
            }
        }
        self.group("", |parser| {
            while !parser.is_done() {
                parser.item_or_skip(block, Self::extern_item);
            }
            Ok(())
        })
    }

    fn extern_item(&mut self, block: &mut Block, prelude: Prelude) -> Parse<()> {
        let keyword = self.word();
        if !self.take_if(matches!(keyword, "type" | "fn" | "enum" | "struct"), 1) {
            return self.unexpected("`type`, `fn`, `enum` or `struct`", HELP);
        }
        if let Some(span) = prelude.in_place {
            let message = "an extern operator is Rust code, which `#[in_place]` cannot check";
            self.report(Code::BadDeclaration, span, message, "remove the attribute");
        }
        match keyword {
            "type" => block.extern_types.push(self.extern_type(prelude.header)?),
            "fn" => block.extern_ops.push(self.extern_op(prelude)?),
            _ => block.data.push(self.extern_data(prelude.header, keyword == "struct")?),
        }
        Ok(())
    }

    fn extern_type(&mut self, header: Header) -> Parse<ExternType> {
        let name = self.name(HELP)?;
        let (lifetimes, generics) = self.extern_parameters()?;
        let abilities = self.extern_abilities(&name);
        Ok(ExternType { header, name, lifetimes, generics, abilities, rust: self.definition()? })
    }

    fn extern_op(&mut self, Prelude { header, is_async, .. }: Prelude) -> Parse<ExternOp> {
        let name = self.name(HELP)?;
        let generics = self.generics()?;
        if !self.is_open(Delimiter::Paren) {
            return self.unexpected("`(`", HELP);
        }
        let first = self.at + 1;
        let inputs = self.list(|parser| parser.extern_input(parser.at == first))?;
        let output = self.eat("->").then(|| self.ty_or_skip(|parser| matches!(parser.symbol(), "=" | ";")));
        if self.word() == "where" {
            let help = "write the bound in place: `<T: Ord>`";
            return self.fail(Code::UnsupportedRust, self.here(), "`wl!` has no `where` clauses", help);
        }
        Ok(ExternOp { header, name, is_async, generics, inputs, output, rust: self.definition()? })
    }

    fn extern_data(&mut self, header: Header, is_struct: bool) -> Parse<Data> {
        const HELP: &str = "write `enum Ordering: copy = std::cmp::Ordering { Less, Equal, Greater }`";
        let name = self.name(HELP)?;
        // Its lifetimes are those of its fields, as for any data type.
        let (_, generics) = self.extern_parameters()?;
        let abilities = self.extern_abilities(&name);
        let mut rust = None;
        if self.eat("=") {
            let at = self.at;
            let start = self.here();
            self.skip_type(|it| it.is_char(';') || it.is_open(Delimiter::Brace) || it.is_open(Delimiter::Paren));
            if self.at == at {
                return self.unexpected("the path of a Rust type", HELP);
            }
            rust = Some(self.since(start));
        }
        let variants = self.variants(&name, is_struct, HELP)?;
        // An extern declaration ends so elsewhere.
        self.eat(";");
        Ok(Data {
            header,
            name,
            is_struct,
            derives_copy: abilities.copy,
            field_default: Qual::Li,
            generics,
            variants,
            declared: Some(abilities),
            offers: Abilities::default(),
            is_extern: true,
            rust,
        })
    }

    /// The lifetimes and the type parameters in `<'a, T>`, if it is there.
    fn extern_parameters(&mut self) -> Parse<(Vec<Name>, Vec<Generic>)> {
        let mut lifetimes = Vec::new();
        let mut generics = Vec::new();
        self.angled(|parser| {
            if parser.eat_char('\'') {
                lifetimes.push(parser.name("write a lifetime as `'a`")?);
            } else {
                generics.push(parser.type_parameter()?);
            }
            Ok(())
        })?;
        Ok((lifetimes, generics))
    }

    /// `= rust;` or `;`.
    fn definition(&mut self) -> Parse<Option<Span>> {
        if self.eat("=") { self.rust_text(HELP).map(Some) } else { self.expect(";", HELP).map(|()| None) }
    }

    /// `: drop` or `: copy`, if it is there.
    pub(super) fn extern_abilities(&mut self, name: &Name) -> Abilities {
        let mut declared = Generic::unbounded(name.clone());
        let start = self.here();
        if self.eat(":") {
            // The fields of a tuple struct may follow.
            let end = self.peeking(|parser| {
                parser.skip_until(|parser| parser.is_open(Delimiter::Paren));
                parser.at
            });
            let outer_end = std::mem::replace(&mut self.end, end);
            self.bounds(&mut declared);
            self.end = outer_end;
        }
        if declared.qual == Qual::Un {
            let help = format!("declare `drop` or `copy` here, and write `un {}` where the type is used", name.text);
            self.report(Code::BadDeclaration, self.since(start), "`un` is not an ability of an extern type", help);
        } else if let Some(bound) = declared.traits.first() {
            let help = match &*bound.name {
                "Copy" | "Drop" => format!("write `{}`", bound.name.to_lowercase()),
                _ => "remove it: rustc knows which traits the type has".to_owned(),
            };
            self.report(Code::BadDeclaration, bound.span, "an extern type declares only `drop` or `copy`", help);
            // So that its uses draw no errors for what this was meant to allow.
            return Abilities::ALL;
        }
        declared.abilities
    }

    fn extern_input(&mut self, is_first: bool) -> Parse<(Name, Type)> {
        const HELP: &str = "write each input with its type, as in `fn write(self: mut File, byte: u8);`";
        let word = self.word();
        let span = self.here();
        let is_special = self.take_if(word == "_" || word == "self" && is_first, 1);
        let name = if is_special { Name { text: word.to_owned(), span } } else { self.name(HELP)? };
        self.expect(":", HELP)?;
        Ok((name, self.ty_or_skip(|parser| parser.is_char(','))))
    }
}
