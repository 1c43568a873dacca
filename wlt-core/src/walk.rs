//! The parts of terms and patterns, for the passes that treat most forms alike.

use crate::id::VarId;
use crate::term::{Pattern, PatternKind, Place, Source, StepKind, Term, TermKind};

impl<T> Term<T> {
    /// The direct subterms in the order that they are typed and run: the callee comes last.
    pub fn children(&self) -> Vec<&Term<T>> {
        match &self.kind {
            TermKind::Var(_) | TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => Vec::new(),
            TermKind::Operator { operands: parts, .. }
            | TermKind::Format { args: parts, .. }
            | TermKind::Tuple(parts)
            | TermKind::Error(parts) => parts.iter().collect(),
            TermKind::List { items, tail } => items.iter().chain(tail.as_deref()).collect(),
            TermKind::Construct { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
            TermKind::Closure { body: inner, .. }
            | TermKind::Loop { body: inner, .. }
            | TermKind::Labelled { body: inner, .. }
            | TermKind::Jump { value: inner, .. }
            | TermKind::Drop(inner) => vec![inner],
            TermKind::Call { callee, args } => args.iter().chain([&**callee]).collect(),
            TermKind::Block { lets, result } => lets.iter().map(|each| &each.value).chain([&**result]).collect(),
            TermKind::If { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            TermKind::Match { scrutinee, arms, .. } => {
                let arms = arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                [&**scrutinee].into_iter().chain(arms).collect()
            }
            TermKind::Place(place) => place.terms(),
            TermKind::Assign { place, value, .. } => [&**value].into_iter().chain(place.terms()).collect(),
            TermKind::For { source, body, .. } => source.terms().into_iter().chain([&**body]).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Term<T>> {
        match &mut self.kind {
            TermKind::Var(_) | TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => Vec::new(),
            TermKind::Operator { operands: parts, .. }
            | TermKind::Format { args: parts, .. }
            | TermKind::Tuple(parts)
            | TermKind::Error(parts) => parts.iter_mut().collect(),
            TermKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).collect(),
            TermKind::Construct { fields, .. } => fields.iter_mut().map(|(_, field)| field).collect(),
            TermKind::Closure { body: inner, .. }
            | TermKind::Loop { body: inner, .. }
            | TermKind::Labelled { body: inner, .. }
            | TermKind::Jump { value: inner, .. }
            | TermKind::Drop(inner) => vec![inner],
            TermKind::Call { callee, args } => args.iter_mut().chain([&mut **callee]).collect(),
            TermKind::Block { lets, result } => {
                lets.iter_mut().map(|each| &mut each.value).chain([&mut **result]).collect()
            }
            TermKind::If { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            TermKind::Match { scrutinee, arms, .. } => {
                let arms = arms.iter_mut().flat_map(|arm| arm.guard.iter_mut().chain([&mut arm.body]));
                [&mut **scrutinee].into_iter().chain(arms).collect()
            }
            TermKind::Place(place) => place.terms_mut(),
            TermKind::Assign { place, value, .. } => [&mut **value].into_iter().chain(place.terms_mut()).collect(),
            TermKind::For { source, body, .. } => source.terms_mut().into_iter().chain([&mut **body]).collect(),
        }
    }

    /// The patterns that this term itself binds with.
    pub fn patterns(&self) -> Vec<&Pattern<T>> {
        match &self.kind {
            TermKind::Closure { params, .. } => params.iter().map(|param| &param.pattern).collect(),
            TermKind::Block { lets, .. } => lets.iter().map(|each| &each.pattern).collect(),
            TermKind::Match { arms, .. } => arms.iter().map(|arm| &arm.pattern).collect(),
            TermKind::For { pattern, .. } => vec![pattern],
            _ => Vec::new(),
        }
    }

    /// Visits this term, then everything inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term<T>)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}

impl<T> Place<T> {
    /// The root, then each index.
    pub fn terms(&self) -> Vec<&Term<T>> {
        let indices = self.steps.iter().filter_map(|step| match &step.kind {
            StepKind::Index(index) => Some(index),
            StepKind::Field(_) => None,
        });
        [&*self.root].into_iter().chain(indices).collect()
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term<T>> {
        let indices = self.steps.iter_mut().filter_map(|step| match &mut step.kind {
            StepKind::Index(index) => Some(index),
            StepKind::Field(_) => None,
        });
        [&mut *self.root].into_iter().chain(indices).collect()
    }
}

impl<T> Source<T> {
    pub fn terms(&self) -> Vec<&Term<T>> {
        match self {
            Source::Range(range) => [&range.start, &range.end].into_iter().chain(&range.step).collect(),
            Source::Elements(whole) => vec![whole],
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term<T>> {
        match self {
            Source::Range(range) => [&mut range.start, &mut range.end].into_iter().chain(&mut range.step).collect(),
            Source::Elements(whole) => vec![whole],
        }
    }
}

impl<T> Pattern<T> {
    pub fn children(&self) -> Vec<&Pattern<T>> {
        match &self.kind {
            PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Literal(_) | PatternKind::Range { .. } => {
                Vec::new()
            }
            PatternKind::At(_, inner) => vec![inner],
            PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } | PatternKind::Error(parts) => {
                parts.iter().collect()
            }
            PatternKind::List { items, tail } => items.iter().chain(tail.as_deref()).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Pattern<T>> {
        match &mut self.kind {
            PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Literal(_) | PatternKind::Range { .. } => {
                Vec::new()
            }
            PatternKind::At(_, inner) => vec![inner],
            PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } | PatternKind::Error(parts) => {
                parts.iter_mut().collect()
            }
            PatternKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).collect(),
        }
    }

    /// The variables bound, from left to right.
    pub fn variables(&self) -> Vec<VarId> {
        let own = match self.kind {
            PatternKind::Bind(var) | PatternKind::At(var, _) => Some(var),
            _ => None,
        };
        own.into_iter().chain(self.children().into_iter().flat_map(Pattern::variables)).collect()
    }
}
