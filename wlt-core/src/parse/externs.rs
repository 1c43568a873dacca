//! The `extern` block: Rust's types and functions, under the names that a block gives them.

use super::item::Prelude;
use super::{Parse, Parser};
use crate::ability::Abilities;
use crate::ast::{Block, ExternOp, Type};
use crate::diagnostic::Code;
use crate::program::{ExternType, Generic, Name};
use crate::token::Delimiter;
use crate::types::Qual;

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
        const HELP: &str = "write `type Name = rust::Type;` or `fn name(x: int) -> int = rust::function;`";
        let is_type = self.eat_word("type");
        if !is_type && !self.eat_word("fn") {
            return self.unexpected("`type` or `fn`", HELP);
        }
        if let Some(span) = prelude.in_place {
            let message = "an extern operator is Rust code, which `#[in_place]` cannot check";
            self.report(Code::BadDeclaration, span, message, "remove the attribute");
        }
        let (header, name) = (prelude.header, self.name(HELP)?);
        let rust = |parser: &mut Self| match parser.eat("=") {
            true => parser.rust(HELP).map(Some),
            false => parser.expect(";", HELP).map(|()| None),
        };
        if is_type {
            let lifetimes = self.angled(|parser| match parser.eat_char('\'') {
                true => parser.name("write a lifetime as `'a`"),
                false => {
                    parser.unexpected("a lifetime", "declare each instance on its own: `type Names = Vec<String>;`")
                }
            })?;
            let abilities = self.extern_abilities(&name);
            block.extern_types.push(ExternType { header, name, lifetimes, abilities, rust: rust(self)? });
        } else if self.is_open(Delimiter::Paren) {
            let first = self.at + 1;
            let inputs = self.list(|parser| parser.extern_input(parser.at == first))?;
            let output = self.eat("->").then(|| self.ty_or_skip(|parser| matches!(parser.symbol(), "=" | ";")));
            block.extern_ops.push(ExternOp { header, name, inputs, output, rust: rust(self)? });
        } else {
            return self
                .unexpected("`(`", "an extern operator has no type parameters: declare each instance on its own");
        }
        Ok(())
    }

    /// `: drop` or `: copy`, if it is there.
    fn extern_abilities(&mut self, name: &Name) -> Abilities {
        let mut declared = Generic { name: name.clone(), qual: Qual::Li, abilities: Abilities::default() };
        let start = self.here();
        let before = self.errors.len();
        if self.eat(":") {
            self.bounds(&mut declared);
        }
        if declared.qual == Qual::Un && self.errors.len() == before {
            let help = format!("declare `drop` or `copy` here, and write `un {}` where the type is used", name.text);
            self.report(Code::BadDeclaration, self.since(start), "`un` is not an ability of an extern type", help);
        }
        declared.abilities
    }

    fn extern_input(&mut self, is_first: bool) -> Parse<(Name, Type)> {
        const HELP: &str = "write each input with its type, as in `fn write(self: mut File, byte: u8);`";
        let (word, span) = (self.word(), self.here());
        let is_special = self.take_if(word == "_" || word == "self" && is_first, 1);
        let name = if is_special { Name { text: word.to_owned(), span } } else { self.name(HELP)? };
        self.expect(":", HELP)?;
        Ok((name, self.ty_or_skip(|parser| parser.is_char(','))))
    }
}
