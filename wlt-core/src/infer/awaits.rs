//! `async` and `.await`.
//!
//! A future is no value: the call of an `async` item is awaited at once, and nothing else is. So the
//! typed term is a plain call, and no later phase of the checker knows of waiting.

use super::meaning::Meaning;
use super::{Body, Term, Ty, Why};
use crate::ast::{self, Expr, Path};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::Name;
use crate::token::Span;
use std::collections::HashSet;

#[derive(Default)]
pub struct Awaits<'a> {
    around: Around<'a>,
    /// The expressions before an `.await` that are not yet known to be the call of an `async` item.
    open: HashSet<Span>,
}

/// What the expression being typed is part of.
#[derive(Clone, Copy, Default)]
enum Around<'a> {
    AsyncFunction,
    Function(&'a Name),
    Closure,
    #[default]
    Block,
}

impl<'a> Awaits<'a> {
    pub fn in_function(function: &'a ast::Function) -> Awaits<'a> {
        let around = if function.is_async { Around::AsyncFunction } else { Around::Function(&function.name) };
        Awaits { around, open: HashSet::new() }
    }
}

impl<'a> Body<'a> {
    pub(super) fn is_async(&self, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Function(id) => self.items.block.functions[id.0].is_async,
            Meaning::Extern(id) => self.program()[*id].is_async,
            _ => false,
        }
    }

    /// `call.await`, where `at` is the keyword.
    pub(super) fn awaited(&mut self, call: &'a Expr, at: Span, expected: Ty, why: Why<'a>) -> Term {
        self.awaits.open.insert(call.span);
        let term = self.term(call, expected, why);
        let is_plain = self.awaits.open.remove(&call.span);
        // The `f` of `let f = fetch(); f.await` has had its report, and has the error type.
        if term.result().is_error() || self.table.is_error(term.ty) {
            return term;
        }
        if is_plain {
            let message = "only the call of an `async fn` can be awaited";
            let help = "remove `.await`, or declare the function as `async fn`";
            self.error(Code::MisplacedAwait, at, message, help);
        } else if let Some((place, help)) = self.cannot_await() {
            self.error(Code::MisplacedAwait, at, format!("`.await` cannot be used in {place}"), help);
        }
        term
    }

    /// What this place is called and what to do, unless it can await.
    fn cannot_await(&self) -> Option<(String, String)> {
        Some(match self.awaits.around {
            Around::AsyncFunction => return None,
            Around::Function(name) => {
                (format!("`{}`, which is not `async`", name.text), format!("declare it as `async fn {}`", name.text))
            }
            Around::Closure => {
                ("a closure".to_owned(), "await the call outside the closure, or write a loop in its place".to_owned())
            }
            Around::Block => (
                "a block's own statements".to_owned(),
                "move the call into an `async fn` of the block, and await that function from Rust".to_owned(),
            ),
        })
    }

    pub(super) fn without_awaits(&mut self, closure: impl FnOnce(&mut Self) -> Term) -> Term {
        let outer = std::mem::replace(&mut self.awaits.around, Around::Closure);
        let term = closure(self);
        self.awaits.around = outer;
        term
    }

    /// Reports the call at `span` if it has to be awaited and is not.
    pub(super) fn is_rightly_awaited(&mut self, callee: &Meaning, name: &Name, span: Span) -> bool {
        if !self.is_async(callee) || self.awaits.open.remove(&span) {
            return true;
        }
        let message = format!("`{}` is `async`, so its call must be awaited at once", name.text);
        let help = match self.cannot_await() {
            None => "write `.await` after the call".to_owned(),
            Some((_, help)) => format!("{help}, with `.await` after the call"),
        };
        self.report(Diagnostic::new(Code::NotAwaited, span, message, help));
        false
    }

    pub(super) fn async_as_value(&mut self, path: &Path, expected: Ty) -> Term {
        let name = path.text();
        let message = format!("`{name}` is `async`, so it is not a value");
        self.error(Code::NotAwaited, path.span(), message, format!("call it by name: `{name}(...).await`"));
        self.broken(Vec::new(), expected, path.span())
    }
}
