//! Tells a strict block which of its errors `#![implicit]` would remove, by trying it.

use crate::diagnostic::{Code, Diagnostic};
use crate::lex::lex;
use crate::token::{Span, Token};

const OFFER: &str = "; or start the block with `#![implicit]`, which does this bookkeeping for you";

/// `own` is the block's text, and `check` gives the errors of a block.
pub fn offer(errors: &mut [Diagnostic], own: Vec<Token>, check: impl FnOnce(Vec<Token>) -> Vec<Diagnostic>) {
    if !errors.iter().any(is_about_bookkeeping) {
        return;
    }
    let Ok(mut tokens) = lex("#![implicit]") else { return };
    let added = tokens.len() as u32;
    tokens.extend(own);
    let remaining: Vec<_> = check(tokens).iter().flat_map(places).collect();
    let remains =
        |span: Span| remaining.iter().any(|it| it.first <= span.last + added && span.first + added <= it.last);
    for error in errors {
        if is_about_bookkeeping(error) && !places(error).any(remains) {
            error.help += OFFER;
        }
    }
}

fn places(error: &Diagnostic) -> impl Iterator<Item = Span> {
    [error.span].into_iter().chain(error.note.as_ref().map(|(span, _)| *span))
}

/// Inference speaks for itself of the qualifiers that it would convert.
fn is_about_bookkeeping(error: &Diagnostic) -> bool {
    let is_about_uses = (Code::UsedAfterConsumed..=Code::LinearInUnrestricted).contains(&error.code)
        || (Code::AliveAtExit..=Code::InGuard).contains(&error.code)
        || matches!(error.code, Code::Discarded | Code::HiddenArgument | Code::OwnerGone);
    is_about_uses && !error.help.contains("#![implicit]")
}
