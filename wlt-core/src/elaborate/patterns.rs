//! Who owns what a pattern binds, and a name for what it would discard.
//!
//! A discarded value with `drop` gets a variable that nothing mentions, which `drops` then frees.

use super::Writer;
use super::build::{edit_block, prepend, rename, take};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Origin, VarId};
use crate::term::{Arm, Ignored, Let, MatchForm, Param, Pattern, PatternKind, Source, StepKind, Term, TermKind};
use crate::types::{Pretype, Pseudo};
use std::collections::HashMap;

impl Writer<'_> {
    /// Sets the origin of each variable from the way that its scrutinee is read.
    pub(super) fn derive_origins(&mut self, params: &[Param], body: &Term) {
        for param in params.iter() {
            self.set_origin(&param.pattern, param.mode.into());
        }
        match &body.kind {
            TermKind::Closure { params, body } => return self.derive_origins(params, body),
            TermKind::Block { lets, result } => {
                for each in lets {
                    self.derive_origins(&[], &each.value);
                    self.set_origin(&each.pattern, self.origin_in_let(each));
                }
                return self.derive_origins(&[], result);
            }
            TermKind::Match { scrutinee: whole, .. } | TermKind::For { source: Source::Elements(whole), .. } => {
                let origin = self.origin_of_parts(whole);
                for pattern in body.patterns() {
                    self.set_origin(pattern, origin);
                }
            }
            _ => {}
        }
        for child in body.children() {
            self.derive_origins(&[], child);
        }
    }

    fn origin_of_parts(&self, whole: &Term) -> Origin {
        let Some(root) = whole.root().filter(|_| !self.is_moved(whole)) else { return Origin::Owned };
        match self.program[root.var].origin {
            Origin::Owned if whole.as_use().is_some() && root.mark != Some(Pseudo::Hi) => Origin::Owned,
            Origin::Owned | Origin::Mut => Origin::PartOf(root.var),
            origin => origin,
        }
    }

    /// `let row = grid[i];` names a hidden part, where that cannot be copied.
    fn origin_in_let(&self, Let { pattern, value }: &Let) -> Origin {
        let is_part = matches!(value.kind, TermKind::Place(_)) && self.is_unique(&value.ty);
        match pattern.kind {
            PatternKind::Bind(var) if !is_part || self.program[var].mutable => Origin::Owned,
            _ => self.origin_of_parts(value),
        }
    }

    fn set_origin(&mut self, pattern: &Pattern, origin: Origin) {
        if let PatternKind::Bind(var) = pattern.kind {
            let is_changed = self.program[var].mutable && origin != Origin::Mut && !self.is_unique(&pattern.ty);
            let is_copied = is_changed || self.detached.contains(&var);
            self.program.variables[var.0].origin = if is_copied { Origin::Owned } else { origin };
        }
        for part in pattern.children() {
            self.set_origin(part, origin);
        }
    }

    pub(super) fn name_discards(&mut self, params: &mut [Param], body: &mut Term) {
        let mut copies = Vec::new();
        for param in params.iter_mut() {
            self.complete(&mut param.pattern, param.mode.into(), &mut copies);
        }
        self.discards_in(body);
        prepend(self.copy_parts(copies), body);
    }

    fn discards_in(&mut self, term: &mut Term) {
        if self.is_moved(term) {
            self.move_field(term);
        }
        if let TermKind::Closure { params, body } = &mut term.kind {
            return self.name_discards(params, body);
        }
        for child in term.children_mut() {
            self.discards_in(child);
        }
        match &mut term.kind {
            TermKind::Block { .. } => edit_block(term, |lets, result| self.complete_block(lets, result)),
            TermKind::Match { scrutinee, arms, .. } => {
                let origin = self.origin_of_parts(scrutinee);
                for Arm { pattern, guard, body } in arms {
                    let mut copies = Vec::new();
                    self.complete(pattern, origin, &mut copies);
                    if let Some(guard) = guard {
                        rename(guard, &HashMap::from_iter(copies.iter().copied()));
                    }
                    prepend(self.copy_parts(copies), body);
                }
            }
            TermKind::For { pattern, source: Source::Elements(whole), body, .. } => {
                let mut copies = Vec::new();
                self.complete(pattern, self.origin_of_parts(whole), &mut copies);
                prepend(self.copy_parts(copies), body);
            }
            _ => {}
        }
    }

    fn complete_block(&mut self, lets: Vec<Let>, result: &mut Term) -> Vec<Let> {
        let mut reversed = Vec::new();
        for mut each in lets.into_iter().rev() {
            let origin = self.origin_in_let(&each);
            if origin != Origin::Owned && matches!(each.pattern.kind, PatternKind::Bind(_)) {
                // In a strict block, only an arm can name what is hidden.
                prepend(reversed.drain(..).rev().collect(), result);
                let ty = result.ty.clone();
                let span = each.pattern.span.to(result.span);
                let arms = vec![Arm { pattern: each.pattern, guard: None, body: take(result) }];
                let kind = TermKind::Match { scrutinee: Box::new(each.value), arms, written: MatchForm::Match };
                *result = Term { kind, ty, span };
                continue;
            }
            if origin == Origin::Owned {
                self.check_statement(&each);
            }
            let mut copies = Vec::new();
            self.complete(&mut each.pattern, origin, &mut copies);
            reversed.extend(self.copy_parts(copies).into_iter().rev());
            reversed.push(each);
        }
        reversed.reverse();
        reversed
    }

    /// A forgotten result is a mistake, even where it could be dropped.
    fn check_statement(&mut self, Let { pattern, value }: &Let) {
        let is_unwrapped = matches!(value.result().kind, TermKind::Match { written: MatchForm::Question, .. });
        let is_harmless = !value.ty.is_linear() || is_unwrapped && self.has_copy(&value.ty);
        let is_statement = matches!(pattern.kind, PatternKind::Ignore(Ignored::Statement));
        if is_statement && !is_harmless && self.has_drop(&value.ty) && !value.result().is_error() {
            // Whoever writes `#![implicit]` need never write `li`.
            let ty = self.program.show(&value.ty, &self.generics).replace("li ", "");
            let message = format!("this statement would discard a linear value of type `{ty}`");
            let help = "use the value; or, if it is not needed, say so: `let _ = ...;`";
            self.errors.push(Diagnostic::new(Code::Discarded, pattern.span, message, help));
        }
    }

    /// Names what the pattern discards. Where it binds a copy of a hidden part, it binds the part
    /// instead, and `copies` gets the two variables.
    fn complete(&mut self, pattern: &mut Pattern, origin: Origin, copies: &mut Vec<(VarId, VarId)>) {
        match &mut pattern.kind {
            PatternKind::Ignore(_) => {
                if origin == Origin::Owned && pattern.ty.is_linear() && self.has_drop(&pattern.ty) {
                    pattern.kind = PatternKind::Bind(self.temporary(&pattern.ty, pattern.span));
                }
            }
            PatternKind::Bind(var) if origin != Origin::Owned && self.program[*var].origin == Origin::Owned => {
                let part = self.twin(*var, pattern.ty.clone());
                self.program.variables[part.0].origin = origin;
                self.program.variables[part.0].mutable = false;
                copies.push((std::mem::replace(var, part), part));
            }
            _ => pattern.children_mut().into_iter().for_each(|part| self.complete(part, origin, copies)),
        }
    }

    fn copy_parts(&self, copies: Vec<(VarId, VarId)>) -> Vec<Let> {
        let bind = |(copy, part)| Let { pattern: self.binder(copy), value: self.mention(part, self.binder(copy).span) };
        copies.into_iter().map(bind).collect()
    }

    /// `p.x` becomes `{ let S { x, .. } = p; x }`.
    fn move_field(&mut self, term: &mut Term) {
        let (TermKind::Place(place), Some(root)) = (&term.kind, term.root()) else { return };
        let mut whole = self.mention(root.var, place.root.span);
        let mut lets = Vec::new();
        for step in &place.steps {
            let StepKind::Field(index) = step.kind else { return };
            let other = |ty| Pattern { kind: PatternKind::Ignore(Ignored::OtherField), ty, span: step.span };
            let mut fields: Vec<_> = self.program.field_types(&whole.ty, 0).into_iter().map(other).collect();
            let field = self.temporary(&step.ty, step.span);
            fields[index] = self.binder(field);
            let kind = match *whole.ty.pre {
                Pretype::Tuple(_) => PatternKind::Tuple(fields),
                _ => PatternKind::Construct { variant: 0, fields },
            };
            lets.push(Let { pattern: Pattern { kind, ty: whole.ty.clone(), span: step.span }, value: whole });
            whole = self.mention(field, step.span);
        }
        *term = whole;
        prepend(lets, term);
    }
}
