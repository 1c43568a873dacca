//! The variables in scope, and the splices, which act as variables.

use super::{Body, SpliceKey, Term, TermKind, Ty};
use crate::diagnostic::Code;
use crate::program::{Name, Origin, VarId};
use crate::term::Use;
use crate::token::{self, Span, Token};
use crate::types::Pseudo;
use std::collections::HashMap;

#[derive(Default)]
pub struct Scope {
    /// Innermost last.
    by_name: HashMap<String, Vec<Binding>>,
    bound: Vec<String>,
}

struct Binding {
    var: VarId,
    /// That of its binder.
    hygiene: u32,
}

impl Scope {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.iter().filter(|(_, bindings)| !bindings.is_empty()).map(|(name, _)| name.as_str())
    }

    pub fn innermost(&self, name: &str) -> Option<VarId> {
        self.by_name.get(name)?.last().map(|binding| binding.var)
    }
}

impl Body<'_> {
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.scope.bound.len();
        let result = inside(self);
        for name in self.scope.bound.split_off(outside) {
            self.scope.by_name.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    /// A name inside a format string has that of the word before, which the same macro wrote.
    pub(super) fn hygiene(&self, name: &Name) -> u32 {
        let hygiene = |token: &Token| match token {
            Token::Ident { hygiene, .. } => Some(*hygiene),
            _ => None,
        };
        self.program().tokens.iter().take(name.span.last as usize + 1).rev().find_map(hygiene).unwrap_or(0)
    }

    pub(super) fn bind(&mut self, name: &Name, ty: Ty, origin: Origin) -> VarId {
        if let Some(old) = self.variable(name) {
            self.local_mut(old).shadowed_at.get_or_insert(name.span);
        }
        let var = self.new_variable(name.clone(), ty, origin);
        let binding = Binding { var, hygiene: self.hygiene(name) };
        self.scope.by_name.entry(name.plain().to_owned()).or_default().push(binding);
        self.scope.bound.push(name.plain().to_owned());
        var
    }

    /// A binder that the same macro wrote wins over a nearer one that another did.
    pub(super) fn variable(&self, name: &Name) -> Option<VarId> {
        let bindings = self.scope.by_name.get(name.plain())?;
        let hygiene = self.hygiene(name);
        bindings.iter().rfind(|binding| binding.hygiene == hygiene).or(bindings.last()).map(|binding| binding.var)
    }

    pub(super) fn mention(&self, var: VarId, span: Span) -> Term {
        Term { kind: TermKind::Var(Use { var, mark: None, read: Pseudo::Li }), ty: self.local(var).ty, span }
    }

    pub(super) fn is_splice(&self, var: VarId) -> bool {
        self.splices.iter().any(|(_, spliced)| *spliced == var)
    }

    pub(super) fn splice(&mut self, rust: Span, span: Span) -> Option<Term> {
        let tokens = &self.program().tokens[rust.first as usize..=rust.last as usize];
        let text = format!("#{}", if tokens.len() > 12 { "(...)".to_owned() } else { token::render(tokens) });
        if !self.is_main {
            let message = format!("`{text}` is inside a `fn`, which captures nothing");
            let help = "make it a parameter, or declare an `extern` operator that gives it";
            self.error(Code::MisplacedSplice, span, message, help);
            return None;
        }
        let key = match tokens {
            [name @ Token::Ident { .. }] => SpliceKey::Name(name.clone()),
            _ => SpliceKey::Expression(rust),
        };
        let var = self.spliced.get(&key).copied().unwrap_or_else(|| {
            let ty = self.fresh();
            let var = self.new_variable(Name { text, span }, ty, Origin::Owned);
            self.spliced.insert(key, var);
            self.splices.push((rust, var));
            var
        });
        let ty = self.any_qualified(self.local(var).ty.pre);
        self.splice_mentions.push((var, ty, span));
        Some(Term { ty, ..self.mention(var, span) })
    }
}
