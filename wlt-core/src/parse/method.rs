//! `impl` blocks, receivers, and what `self` and `Self` stand for.

use super::attribute::Prelude;
use super::{Parse, Parser};
use crate::ast::{Block, Owner, Path, Pattern, PatternKind, Type, TypeKind};
use crate::diagnostic::Code;
use crate::program::Name;
use crate::token::Delimiter;
use crate::types::Pseudo;

impl Parser<'_> {
    /// After `impl`.
    pub(super) fn methods(&mut self, block: &mut Block, prelude: Prelude) -> Parse<()> {
        let generics = self.generics()?;
        let ty = self.ty()?;
        self.foreign_trait_impl()?;
        if !self.is_open(Delimiter::Brace) {
            return self.unexpected("`{`", "write `impl Name { fn method(&self) { ... } }`");
        }
        let first = block.functions.len();
        self.owner = Some(Owner { ty, generics });
        let read = self.group("", |parser| {
            while !parser.is_done() {
                parser.too_deep = false;
                parser.item_or_skip(block, Self::method);
            }
            Ok(())
        });
        self.owner = None;
        // Rust gets each method on its own, so a lint level on the `impl` must go with it.
        let is_inherited = |attribute: &_| self.attribute_name(*attribute) != "doc";
        let inherited: Vec<_> = prelude.header.attributes.into_iter().filter(is_inherited).collect();
        for function in &mut block.functions[first..] {
            function.header.attributes.splice(0..0, inherited.iter().copied());
        }
        read
    }

    fn method(&mut self, block: &mut Block, prelude: Prelude) -> Parse<()> {
        if self.word() != "fn" && self.word_ahead(1) == "fn" {
            self.foreign_item()?;
        } else if self.word() != "fn" {
            let help = "move it to the top level of the block";
            return self.fail(Code::UnsupportedRust, self.here(), "an `impl` holds only functions in `wl!`", help);
        }
        self.at += 1;
        block.functions.push(self.function(prelude)?);
        Ok(())
    }

    /// Takes the `self` parameter of a method, in any of its spellings, if it is there.
    pub(super) fn receiver(&mut self) -> Option<(Pattern, Type)> {
        let own_kind = self.owner.as_ref()?.ty.kind.clone();
        let at = self.at;
        let start = self.here();
        let is_lent = self.eat_char('&');
        let is_mut = self.eat_word("mut");
        let name = Name { text: "self".to_owned(), span: self.here() };
        if !self.eat_word("self") {
            self.at = at;
            return None;
        }
        let span = self.since(start);
        let own = Type { mark: None, kind: own_kind, span };
        let ty = match (is_lent, is_mut) {
            (true, true) => Type { mark: None, kind: TypeKind::Mut(Box::new(own)), span },
            (true, false) => Type { mark: Some(Pseudo::Hi), ..own },
            _ if self.eat(":") => self.ty_or_skip(|parser| parser.is_char(',')),
            _ => own,
        };
        let span = name.span;
        let kind = if is_mut && !is_lent {
            PatternKind::Mutable(name)
        } else {
            PatternKind::Path(Path { parent: None, name })
        };
        Some((Pattern { kind, span }, ty))
    }

    /// Whether a name starts there. In an `impl`, `self` and `Self` are names too.
    pub(super) fn is_path_ahead(&self, distance: usize) -> bool {
        self.is_name_ahead(distance) || self.owner.is_some() && matches!(self.word_ahead(distance), "self" | "Self")
    }

    /// Takes `self`, or `Self` as the name of the type, in an `impl`.
    pub(super) fn own_name(&mut self) -> Option<Name> {
        let text = match (self.word(), &self.owner.as_ref()?.ty.kind) {
            ("self", _) => "self".to_owned(),
            ("Self", TypeKind::Named(name, _)) => name.text.clone(),
            _ => return None,
        };
        let span = self.here();
        self.at += 1;
        Some(Name { text, span })
    }
}
