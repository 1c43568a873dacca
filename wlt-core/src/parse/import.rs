//! `use` items. A tree is flattened to its leaves.
//!
//! The macro must name a module before it knows what is in it. So, as Rust's conventions allow, a
//! capital marks the last segment as an enum, and every other segment is a module.

use super::{Parse, Parser};
use crate::ast::Block;
use crate::diagnostic::Code;
use crate::import::{Leaf, Module, Use};
use crate::program::{Header, Name};
use crate::token::Delimiter;

const HELP: &str = "write `use crate::module::{Item, other as name};` or `use library::module::*;`";

impl Parser<'_> {
    /// After `use`.
    pub(super) fn use_item(&mut self, block: &mut Block, header: &Header) -> Parse<()> {
        let mut uses = Vec::new();
        self.use_tree(header, Module::default(), &mut uses)?;
        self.expect(";", HELP)?;
        block.uses.append(&mut uses);
        Ok(())
    }

    fn use_tree(&mut self, header: &Header, mut path: Module, uses: &mut Vec<Use>) -> Parse<()> {
        if path.segments.is_empty() && self.eat("::") {
            path.is_global = true;
        }
        loop {
            let span = self.here();
            if self.is_open(Delimiter::Brace) {
                let branch = |parser: &mut Self| {
                    let mut leaves = Vec::new();
                    parser.nested(|parser| parser.use_tree(header, path.clone(), &mut leaves)).map(|()| leaves)
                };
                uses.extend(self.list(branch)?.into_iter().flatten());
                return Ok(());
            }
            if self.eat_char('*') {
                uses.push(self.use_leaf(header, path, Leaf::Glob(span))?);
                return Ok(());
            }
            let name = self.segment()?;
            if self.eat("::") {
                path.segments.push(name);
                continue;
            }
            let name = match path.segments.pop_if(|last| name.text == "self" && is_type_name(last)) {
                Some(parent) => parent,
                None => name,
            };
            let local = if self.eat_word("as") { self.name(HELP)? } else { name.clone() };
            uses.push(self.use_leaf(header, path, Leaf::Named { name, local })?);
            return Ok(());
        }
    }

    fn segment(&mut self) -> Parse<Name> {
        let word = self.word();
        let span = self.here();
        if self.take_if(matches!(word, "crate" | "super" | "self" | "li" | "un"), 1) {
            return Ok(Name { text: word.to_owned(), span });
        }
        self.name(HELP)
    }

    fn use_leaf(&mut self, header: &Header, mut module: Module, leaf: Leaf) -> Parse<Use> {
        let of_enum = module.segments.pop_if(|last| is_type_name(last));
        if of_enum.is_some() && module.text() == "self" {
            module.segments.clear();
        }
        let found = Use { header: header.clone(), module, of_enum, leaf };
        let names_module = matches!(&found.leaf, Leaf::Named { name, .. } if name.text == "self");
        match found.module.segments.first() {
            Some(first) if matches!(first.plain(), "std" | "core" | "alloc") => {
                let help = "declare the Rust item in an `extern { ... }` block, and use the name given there";
                self.fail(Code::UnsupportedRust, first.span, "`use` takes items only from other `wl!` blocks", help)
            }
            first if names_module || first.is_none() && found.of_enum.is_none() => {
                self.fail(Code::BadImport, found.span(), "`use` takes the items of a module, and not the module", HELP)
            }
            _ => Ok(found),
        }
    }
}

fn is_type_name(name: &Name) -> bool {
    name.plain().starts_with(char::is_uppercase)
}
