//! Types and lists of type parameters.

use super::{Parse, Parser};
use crate::ast::{Type, TypeKind};
use crate::diagnostic::Code;
use crate::program::{Generic, TraitBound};
use crate::token::{Delimiter, Span, Token};
use crate::types::{Abilities, Pseudo, Qual};

const HELP: &str = "write a type such as `int`, `un array`, `list<int>`, `(int, bool)` or `fn(int) -> int`";

impl<'a> Parser<'a> {
    pub(super) fn ty(&mut self) -> Parse<Type> {
        let start = self.here();
        if self.eat_word("mut") {
            let kind = TypeKind::Mut(Box::new(self.nested(Self::ty)?));
            return Ok(Type { mark: None, kind, span: self.since(start) });
        }
        let mark = match self.word() {
            "li" => Some(Pseudo::Li),
            "un" => Some(Pseudo::Un),
            "hi" if matches!(self.ahead(1), Some(Token::Ident { .. } | Token::Open(_))) => Some(Pseudo::Hi),
            _ => None,
        };
        self.take_if(mark.is_some(), 1);
        if mark == Some(Pseudo::Hi) && self.word() == "un" {
            let kind = TypeKind::Marked(Box::new(self.ty()?));
            return Ok(Type { mark, kind, span: self.since(start) });
        }
        let inner = self.nested(Self::pretype)?;
        if mark.is_some() && inner.mark.is_some() {
            return self.fail(Code::Syntax, self.since(start), "this type has two qualifiers", "remove one of them");
        }
        Ok(Type { mark: mark.or(inner.mark), kind: inner.kind, span: self.since(start) })
    }

    /// A type, or else an error node for everything up to `stop`.
    pub(super) fn ty_or_skip(&mut self, stop: impl Fn(&Self) -> bool) -> Type {
        let at = self.at;
        let start = self.here();
        self.ty().unwrap_or_else(|_| {
            self.at = at;
            self.skip_type(stop);
            Type { mark: None, kind: TypeKind::Error, span: self.since(start) }
        })
    }

    /// Goes to the first `stop` outside angle brackets.
    pub(super) fn skip_type(&mut self, stop: impl Fn(&Self) -> bool) {
        let mut angles = 0;
        while !self.is_done() && (angles > 0 || !stop(self)) {
            if !self.eat("->") {
                angles += i32::from(self.is_char('<')) - i32::from(self.is_char('>'));
                self.skip();
            }
        }
    }

    fn pretype(&mut self) -> Parse<Type> {
        let start = self.here();
        let kind = if self.is_open(Delimiter::Paren) || self.is_open(Delimiter::Invisible) {
            let mut parts = self.list(Self::ty)?;
            if self.only_grouped(&parts) {
                return Ok(parts.remove(0));
            }
            TypeKind::Tuple(parts)
        } else if self.eat_word("fn") {
            if !self.is_open(Delimiter::Paren) {
                return self.unexpected("`(`", "write a function type as `fn(int) -> int`");
            }
            let inputs = self.list(Self::ty)?;
            TypeKind::Function(inputs, if self.eat("->") { Some(Box::new(self.ty()?)) } else { None })
        } else if let Some(owner) = self.owner.as_ref().filter(|_| self.word() == "Self") {
            self.at += 1;
            owner.ty.kind.clone()
        } else {
            self.foreign_type()?;
            if !self.is_name_ahead(0) {
                return self.unexpected("a type", HELP);
            }
            let name = self.name(HELP)?;
            let args = self.angled(|parser| {
                // An extern type has its lifetimes in its declaration; repeating them is harmless.
                if parser.eat_char('\'') {
                    parser.skip();
                    return Ok(None);
                }
                parser.ty().map(Some)
            })?;
            TypeKind::Named(name, args.into_iter().flatten().collect())
        };
        Ok(Type { mark: None, kind, span: self.since(start) })
    }

    /// `<a, b>`, if it is there.
    pub(super) fn angled<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut parts = Vec::new();
        if self.eat_char('<') {
            while !self.eat_char('>') {
                parts.push(read(self)?);
                if !self.eat(",") && !self.is_char('>') {
                    return self.unexpected("`,` or `>`", "close the list with `>`");
                }
            }
        }
        Ok(parts)
    }

    pub(super) fn generics(&mut self) -> Parse<Vec<Generic>> {
        let generics = self.angled(|parser| {
            let start = parser.here();
            if parser.eat_char('\'') {
                parser.skip();
                let help = "remove it: an extern type declares its own, as in `type Tx<'a> = Transaction<'a>;`";
                parser.report(Code::UnsupportedRust, parser.since(start), "only extern types declare lifetimes", help);
                return Ok(None);
            }
            parser.type_parameter().map(Some)
        })?;
        Ok(generics.into_iter().flatten().collect())
    }

    pub(super) fn type_parameter(&mut self) -> Parse<Generic> {
        let mut generic = Generic::unbounded(self.name("write type parameters as `<T, U: drop>`")?);
        if self.eat(":") {
            self.bounds(&mut generic);
        }
        Ok(generic)
    }

    /// After the `:`.
    pub(super) fn bounds(&mut self, generic: &mut Generic) {
        while !self.is_done() && !self.at_end_of_bound() {
            let start = self.at;
            self.skip_type(Self::at_end_of_bound);
            let word = if self.at == start + 1 { self.last_name_since(start) } else { "" };
            match word {
                "un" => generic.qual = Qual::Un,
                "drop" => generic.abilities.drop = true,
                "Clone" => generic.abilities.clone = true,
                "copy" => generic.abilities = Abilities::ALL,
                _ => self.trait_bound(generic, start),
            }
            if !self.eat_char('+') {
                return;
            }
        }
    }

    fn at_end_of_bound(&self) -> bool {
        ['+', ',', '=', ';', '>'].into_iter().any(|char| self.is_char(char)) || self.is_open(Delimiter::Brace)
    }

    /// The tokens from `start` up to the cursor are for rustc to understand.
    fn trait_bound(&mut self, generic: &mut Generic, start: usize) {
        let span = self.since(Span::at(start));
        if self.tokens[start].is_char('?') {
            let help = "remove it: a `hi T` is already lent by reference, also where `T` is `str` or an array";
            return self.report(Code::UnsupportedRust, span, "`wl!` has no types without a size", help);
        }
        let name = self.last_name_since(start).to_owned();
        generic.abilities.clone |= matches!(&*name, "Clone" | "Copy");
        generic.traits.push(TraitBound { span, name });
    }

    /// Of the path that starts at `start`, before any arguments.
    fn last_name_since(&self, start: usize) -> &'a str {
        let mut name = "";
        for token in &self.tokens[start..self.at] {
            match token {
                Token::Ident { text, .. } => name = text,
                Token::Open(Delimiter::Paren) => break,
                _ if token.is_char('<') => break,
                _ => {}
            }
        }
        name
    }
}
