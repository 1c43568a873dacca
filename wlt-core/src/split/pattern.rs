//! Patterns: the scopes of their variables, who owns each part, and what they discard.

use super::Pass;
use super::position::Position;
use crate::term::{Ignored, Let, Pattern, PatternKind, Term, TermKind};
use crate::types::Pseudo;

impl Pass<'_> {
    pub(super) fn statement(&mut self, Let { pattern, value }: &mut Let) {
        self.binders(pattern);
        let PatternKind::Bind(var) = pattern.kind else { return self.take_apart(value, &[pattern]) };
        self.part(value, Position::Passed);
        // Naming what is hidden has been reported, and the name owes nothing.
        self.variables[var.0].excused |= value.read() == Pseudo::Hi;
    }

    pub(super) fn declare(&mut self, pattern: &Pattern, lender: usize) {
        for var in pattern.variables() {
            let state = &mut self.variables[var.0];
            state.depth = self.frames.len();
            state.in_scope = true;
            state.lender = lender;
            state.declared = self.clock;
            self.clock += 1;
        }
    }

    pub(super) fn lender_of(&self, whole: &Term) -> usize {
        whole.root().map_or(0, |mention| self.variables[mention.var.0].lender)
    }

    /// Runs after the scopes of the patterns have been walked.
    pub(super) fn take_apart(&mut self, whole: &mut Term, patterns: &[&Pattern]) {
        let is_hidden = |term: &Term| self.program.hidden_root(term).is_some();
        if let TermKind::Tuple(parts) = &whole.kind
            && let Some(part) = parts.iter().find(|part| is_hidden(part))
        {
            self.hidden_in_tuple(part);
            self.excuse(whole);
            return patterns.iter().flat_map(|it| it.variables()).for_each(|var| self.variables[var.0].excused = true);
        }
        // If it is mentioned again, it was meant to be only read, which is one mistake. That is reported
        // at the later mention, except for a field access, whose own message has the repair.
        let is_needed = whole.as_use().is_some_and(|it| self.future.later(it.var).is_some());
        let skips_field =
            |part: &Pattern| matches!(part.kind, PatternKind::Ignore(Ignored::OtherField)) && part.ty.is_linear();
        let loses_field = patterns.iter().flat_map(|pattern| pattern.children()).any(skips_field);
        if !whole.is_error() && !is_hidden(whole) && (loses_field || !is_needed) {
            let reported = self.errors.len();
            for pattern in patterns.iter() {
                self.discards(pattern);
            }
            if loses_field && self.errors.len() > reported {
                self.excuse(whole);
                if let Some(mention) = whole.as_use() {
                    self.variables[mention.var.0].lost_fields.push(self.errors[reported].span);
                }
            }
        }
        for pattern in patterns.iter() {
            self.verify_origins(pattern, whole);
        }
        self.part(whole, Position::Scrutinee);
    }

    /// The earlier phases say who owns each part. They are not trusted, and this is all that they decide.
    fn verify_origins(&self, pattern: &Pattern, whole: &Term) {
        if let PatternKind::Bind(var) = &pattern.kind
            && pattern.ty.is_linear()
            && self.errors.is_empty()
        {
            let owner = self.program.hidden_root(whole).map_or(Some(*var), |root| self.program.owner(root));
            assert_eq!(
                self.program.owner(*var),
                owner,
                "a bug in `wl!`: `{}` has the wrong owner",
                self.program[*var].name.text
            );
        }
        for part in pattern.children() {
            self.verify_origins(part, whole);
        }
    }

    /// Runs after the pattern's scope has been walked.
    pub(super) fn binders(&mut self, pattern: &Pattern) {
        for var in pattern.variables() {
            self.binder(var);
        }
    }

    pub(super) fn discards(&mut self, pattern: &Pattern) {
        match pattern.kind {
            PatternKind::Ignore(how) if pattern.ty.is_linear() => self.discarded(pattern, how),
            _ => {
                for (position, part) in pattern.children().into_iter().enumerate() {
                    match part.kind {
                        PatternKind::Ignore(Ignored::OtherField) if part.ty.is_linear() => {
                            self.discarded_field(pattern, position);
                        }
                        _ => self.discards(part),
                    }
                }
            }
        }
    }
}
