//! Patterns.

use super::{Parse, Parser};
use crate::ast::{Path, Pattern, PatternKind};
use crate::diagnostic::Code;
use crate::limits;
use crate::term::Ignored;
use crate::token::{Delimiter, Span, Token};

const HELP: &str = "write a name, `_`, a literal, `(a, b)`, `[x, ..rest]` or a variant";

impl Parser<'_> {
    /// A pattern that may have alternatives.
    pub(super) fn pattern(&mut self) -> Parse<Pattern> {
        let start = self.here();
        self.eat("|");
        let mut alternatives = vec![self.single_pattern()?];
        while self.eat("|") {
            alternatives.push(self.single_pattern()?);
        }
        Ok(match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Pattern { kind: PatternKind::Or(alternatives), span: self.since(start) },
        })
    }

    pub(super) fn single_pattern(&mut self) -> Parse<Pattern> {
        self.foreign_binding_mode();
        let start = self.here();
        let has_end = self.ahead(2).is_some_and(|next| matches!(next, Token::Literal(_)) || next.is_char('-'));
        if self.symbol() == "..=" || self.symbol() == ".." && (has_end || self.is_name_ahead(2)) {
            return self.range_pattern(None, start);
        }
        let first = self.plain_pattern()?;
        match (self.symbol(), &first.kind) {
            (".." | "..=", PatternKind::Constant(_) | PatternKind::Path(_)) => self.range_pattern(Some(first), start),
            ("@", PatternKind::Path(Path { parent: None, .. }) | PatternKind::Mutable(_)) => {
                self.at += 1;
                self.foreign_named_rest(&first)?;
                let inner = self.nested(Self::single_pattern)?;
                Ok(Pattern { kind: PatternKind::At(Box::new(first), Box::new(inner)), span: self.since(start) })
            }
            _ => Ok(first),
        }
    }

    fn plain_pattern(&mut self) -> Parse<Pattern> {
        let start = self.here();
        let kind = self.nested(Self::pattern_kind)?;
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// With the cursor on the `..` or `..=`.
    fn range_pattern(&mut self, first: Option<Pattern>, start: Span) -> Parse<Pattern> {
        let inclusive = self.symbol() == "..=";
        self.at += self.symbol().len();
        let has_end = inclusive || self.at_constant() || self.is_name_ahead(0);
        let end = if has_end { Some(Box::new(self.plain_pattern()?)) } else { None };
        Ok(Pattern { kind: PatternKind::Range { start: first.map(Box::new), end, inclusive }, span: self.since(start) })
    }

    fn pattern_kind(&mut self) -> Parse<PatternKind> {
        if self.eat_word("mut") {
            self.name("write `mut` before each name that changes, as in `(mut a, b)`").map(PatternKind::Mutable)
        } else if self.eat_word("_") {
            Ok(PatternKind::Ignore(Ignored::Underscore))
        } else if self.at_constant() {
            self.constant().map(PatternKind::Constant)
        } else if self.is_open(Delimiter::Paren) || self.is_open(Delimiter::Invisible) {
            let mut parts = self.list(Self::positional_pattern)?;
            let grouped = self.only_grouped(&parts) && !matches!(parts[0].kind, PatternKind::Ignore(Ignored::Rest));
            Ok(if grouped { parts.remove(0).kind } else { PatternKind::Tuple(None, parts) })
        } else if self.is_open(Delimiter::Bracket) {
            self.group("the rest of the list comes last: `[x, ..rest]`", Self::list_pattern)
        } else if self.word().is_empty() {
            self.unexpected("a pattern", HELP)
        } else {
            let path = self.path(HELP)?;
            if self.is_open(Delimiter::Paren) {
                Ok(PatternKind::Tuple(Some(path), self.list(Self::positional_pattern)?))
            } else if self.is_open(Delimiter::Brace) {
                self.group("write fields as `{ a, b: pattern, .. }`", |parser| parser.struct_pattern(path))
            } else {
                Ok(PatternKind::Path(path))
            }
        }
    }

    fn positional_pattern(&mut self) -> Parse<Pattern> {
        let start = self.here();
        if self.eat("..") {
            return Ok(Pattern { kind: PatternKind::Ignore(Ignored::Rest), span: self.since(start) });
        }
        self.pattern()
    }

    fn list_pattern(&mut self) -> Parse<PatternKind> {
        let mut items = Vec::new();
        while !self.is_done() {
            let start = self.here();
            if self.eat("..") {
                let tail = if self.is_done() || self.is_char(',') {
                    Pattern { kind: PatternKind::Ignore(Ignored::Rest), span: self.since(start) }
                } else {
                    self.single_pattern()?
                };
                self.eat(",");
                if items.is_empty() {
                    return self.fail(Code::Syntax, self.since(start), "`..` needs an element before it", HELP);
                }
                return Ok(PatternKind::List { items, tail: Some(Box::new(tail)) });
            }
            // Each element is one more cons, nested in the last.
            if items.len() == limits::NESTING {
                return self.give_up(start);
            }
            items.push(self.pattern()?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(PatternKind::List { items, tail: None })
    }

    fn struct_pattern(&mut self, path: Path) -> Parse<PatternKind> {
        let mut fields = Vec::new();
        let mut rest = None;
        while !self.is_done() {
            let start = self.here();
            if self.eat("..") {
                rest = Some(self.since(start));
                break;
            }
            let is_off = self.eat_disabling_attributes();
            self.foreign_binding_mode();
            let is_mutable = self.eat_word("mut");
            let name = self.name("write fields as `{ a, b: pattern, .. }`")?;
            let pattern = if is_mutable {
                Pattern { span: name.span, kind: PatternKind::Mutable(name.clone()) }
            } else if self.eat(":") {
                self.pattern()?
            } else {
                Pattern { span: name.span, kind: PatternKind::Path(Path { parent: None, name: name.clone() }) }
            };
            if !is_off {
                fields.push((name, pattern));
            }
            if !self.eat(",") {
                break;
            }
        }
        Ok(PatternKind::Struct { path, fields, rest })
    }
}
