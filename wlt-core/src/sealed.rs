//! A struct with a private field, outside its block: it is never built or taken apart, and has only
//! the abilities that it declares. That is what lets a library define a resource.
//!
//! Inference refuses the text that would break this. [`check`] looks again at what elaboration has
//! made, since that is not trusted.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, Program};
use crate::term::{Pattern, PatternKind, Place, TermKind};
use crate::token::Span;
use crate::types::{Pretype, Type};

impl Program {
    pub(crate) fn sealed_struct(&self, ty: &Type) -> Option<DataId> {
        match *ty.pre {
            Pretype::Data(id, _) if self.is_sealed(id) => Some(id),
            _ => None,
        }
    }

    /// Whether moving the place out of its root would take a sealed struct apart.
    pub(crate) fn is_inside_sealed(&self, place: &Place) -> bool {
        place.wholes().any(|whole| self.sealed_struct(whole).is_some())
    }

    pub(crate) fn cannot_open(&self, id: DataId, span: Span) -> Diagnostic {
        let name = &self[id].name.text;
        let message = format!("`{name}` has a private field, so only its own block can build it or take it apart");
        Diagnostic::new(Code::Private, span, message, format!("use the `pub` functions that come with `{name}`"))
    }
}

pub fn check(program: &Program, errors: &mut Vec<Diagnostic>) {
    if program.linkage.parts.is_empty() || !errors.is_empty() {
        return;
    }
    let own = program.own_functions();
    for param in own.iter().flat_map(|function| &function.params) {
        check_pattern(program, &param.pattern, errors);
    }
    for body in own.iter().map(|function| &function.body).chain(&program.main) {
        body.walk(&mut |term| {
            // A library's constant is written out where it is used, and has `copy`.
            if let (TermKind::Construct { .. }, Some(id)) = (&term.kind, program.sealed_struct(&term.ty))
                && !program.is_copy_data(id)
            {
                errors.push(program.cannot_open(id, term.span));
            }
            for pattern in term.patterns() {
                check_pattern(program, pattern, errors);
            }
        });
    }
}

fn check_pattern(program: &Program, pattern: &Pattern, errors: &mut Vec<Diagnostic>) {
    match (&pattern.kind, program.sealed_struct(&pattern.ty)) {
        (PatternKind::Construct { .. }, Some(id)) if !program.is_copy_data(id) => {
            errors.push(program.cannot_open(id, pattern.span));
        }
        _ => pattern.children().into_iter().for_each(|part| check_pattern(program, part, errors)),
    }
}
