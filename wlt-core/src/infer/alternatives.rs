//! Expands an or-pattern into patterns without `|`, each of which gets an arm of its own.

use super::Body;
use crate::ast::{self, PatternKind as Written};
use crate::diagnostic::Code;
use crate::limits;
use crate::program::Name;

impl Body<'_> {
    /// The patterns without `|` that `pattern` stands for, if there are at most `room`.
    pub(super) fn alternatives(&mut self, pattern: &ast::Pattern, room: usize) -> Vec<ast::Pattern> {
        expand(pattern, room).unwrap_or_else(|| {
            let message =
                format!("this arm stands for more than {} alternatives, with the arms around it", limits::ALTERNATIVES);
            if !std::mem::replace(&mut self.has_too_many_copies, true) {
                let help = "name the value, and test it in an `if` or in a function";
                self.error(Code::TooLarge, pattern.span, message, help);
            }
            let mut names = Vec::new();
            self.names_in(pattern, &mut names);
            vec![ast::Pattern { kind: Written::Error(names.into_iter().cloned().collect()), span: pattern.span }]
        })
    }

    pub(super) fn names_in<'p>(&self, pattern: &'p ast::Pattern, names: &mut Vec<&'p Name>) {
        match &pattern.kind {
            Written::Path(path) if self.is_binder(path) => names.push(&path.name),
            Written::Mutable(name) => names.push(name),
            Written::Error(inside) => names.extend(inside),
            _ => parts(pattern).into_iter().for_each(|part| self.names_in(part, names)),
        }
    }
}

fn parts(pattern: &ast::Pattern) -> Vec<&ast::Pattern> {
    match &pattern.kind {
        Written::Tuple(_, parts) | Written::Or(parts) => parts.iter().collect(),
        Written::At(binder, inner) => vec![binder, inner],
        Written::Struct { fields, .. } => fields.iter().map(|(_, part)| part).collect(),
        Written::List { items, tail } => items.iter().chain(tail.as_deref()).collect(),
        _ => Vec::new(),
    }
}

fn part_mut(pattern: &mut ast::Pattern, index: usize) -> Option<&mut ast::Pattern> {
    match &mut pattern.kind {
        Written::Tuple(_, parts) => parts.get_mut(index),
        Written::At(binder, inner) => Some(if index == 0 { binder } else { inner }),
        Written::Struct { fields, .. } => fields.get_mut(index).map(|(_, part)| part),
        Written::List { items, tail } => items.get_mut(index).or(tail.as_deref_mut()),
        _ => None,
    }
}

fn expand(pattern: &ast::Pattern, room: usize) -> Option<Vec<ast::Pattern>> {
    let is_or = matches!(pattern.kind, Written::Or(_));
    let mut all = if is_or { Vec::new() } else { vec![pattern.clone()] };
    for (index, part) in parts(pattern).into_iter().enumerate() {
        let choices = expand(part, room)?;
        if is_or {
            all.extend(choices);
        } else if choices.len() > 1 {
            let choose = |whole: &ast::Pattern, choice: &ast::Pattern| {
                let mut whole = whole.clone();
                *part_mut(&mut whole, index)? = choice.clone();
                Some(whole)
            };
            if all.len() * choices.len() > room {
                return None;
            }
            all = all.iter().flat_map(|whole| choices.iter().filter_map(move |choice| choose(whole, choice))).collect();
        }
        if all.len() > room {
            return None;
        }
    }
    Some(all)
}
