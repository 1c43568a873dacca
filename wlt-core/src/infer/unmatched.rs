//! The failing arm of `if let`, `while let` and `let ... else`.
//!
//! It discards only what the pattern left unmatched. Where a `_` for the whole value would claim
//! more than that, the cases are spelled out, and the ordinary rules for `_` judge what is left.

use crate::eta::temporary;
use crate::program::{Generic, Origin, Program, Variable};
use crate::term::{Arm, Ignored, Let, Literal, MatchForm, Pattern, PatternKind, Term, TermKind};
use crate::token::Span;
use crate::types::{Mode, Pretype, Pseudo, Type};

/// Beyond this many cases, the `_` stays.
const CASES: usize = 4096;

/// Does nothing to any other term.
pub fn spell_out(term: &mut Term, program: &Program, generics: &[Generic], variables: &mut Vec<Variable>) {
    let TermKind::Match { scrutinee, arms, .. } = &mut term.kind else { return };
    let Some((failing, fitting)) = arms.split_last_mut() else { return };
    let ty = &scrutinee.ty;
    let is_hidden = match &scrutinee.kind {
        TermKind::Var(mention) => mention.mark == Some(Pseudo::Hi) || variables[mention.var.0].origin != Origin::Owned,
        kind => matches!(kind, TermKind::Place(_)) && !program.implicit,
    };
    let may_discard = is_hidden || !ty.is_linear() || program.implicit && program.has_drop(ty, generics);
    if !matches!(failing.pattern.kind, PatternKind::Ignore(Ignored::Unmatched)) || may_discard {
        return;
    }
    let origin = match &scrutinee.kind {
        TermKind::Place(place) => place.var().map(|root| match variables[root.0].origin {
            Origin::Owned | Origin::Mut => Origin::PartOf(root),
            origin => origin,
        }),
        _ => None,
    };

    let cases = Cases { program, span: failing.pattern.span };
    let mut left = vec![cases.any(ty)];
    for arm in fitting {
        left = left.iter().flat_map(|case| cases.without(case, &arm.pattern)).collect();
        if left.len() > CASES {
            return;
        }
    }
    if left.len() == 1 {
        failing.pattern = left.remove(0);
        return;
    }

    // Several cases share one body, so a `match` of their own takes the value apart before it.
    let span = cases.span;
    let unit = |kind| Term { kind, ty: Type::unit(), span };
    let (binder, rest) = temporary("rest", ty, Mode::Owned, span, variables);
    let (matched, _) = temporary("matched", ty, Mode::Owned, span, variables);
    for var in [&binder, &matched].into_iter().flat_map(Pattern::variables) {
        variables[var.0].origin = origin.unwrap_or(Origin::Owned);
    }
    let mut inner: Vec<_> =
        left.into_iter().map(|pattern| Arm { pattern, guard: None, body: unit(TermKind::Tuple(Vec::new())) }).collect();
    inner.push(Arm { pattern: matched, guard: None, body: unit(TermKind::unreachable()) });
    let value = unit(TermKind::Match { scrutinee: Box::new(rest), arms: inner, written: MatchForm::IfLet });
    let lets = vec![Let::statement(value)];
    let result = Box::new(std::mem::replace(&mut failing.body, unit(TermKind::unreachable())));
    failing.body = Term { ty: result.ty.clone(), span: result.span, kind: TermKind::Block { lets, result } };
    failing.pattern = binder;
}

struct Cases<'a> {
    program: &'a Program,
    span: Span,
}

impl Cases<'_> {
    fn pattern(&self, kind: PatternKind, ty: &Type) -> Pattern {
        Pattern { kind, ty: ty.clone(), span: self.span }
    }

    fn any(&self, ty: &Type) -> Pattern {
        self.pattern(PatternKind::Ignore(Ignored::Unmatched), ty)
    }

    /// One pattern for each way to build a value, unless there are too many to write.
    fn constructors(&self, ty: &Type) -> Option<Vec<Pattern>> {
        let fields = |variant| self.program.field_types(ty, variant).iter().map(|field| self.any(field)).collect();
        let kinds = match &*ty.pre {
            Pretype::Tuple(_) => vec![PatternKind::Tuple(fields(0))],
            Pretype::Data(id, _) => (0..self.program[*id].variants.len())
                .map(|variant| PatternKind::Construct { variant, fields: fields(variant) })
                .collect(),
            Pretype::List(element) => vec![
                PatternKind::List { items: Vec::new(), tail: None },
                PatternKind::List { items: vec![self.any(element)], tail: Some(Box::new(self.any(ty))) },
            ],
            Pretype::Scalar(crate::types::Scalar::Bool) => {
                [true, false].map(|value| PatternKind::Literal(Literal::Bool(value))).into()
            }
            _ => return None,
        };
        Some(kinds.into_iter().map(|kind| self.pattern(kind, ty)).collect())
    }

    /// Cases that cover all of `case` that `fitting` does not, and that may overlap.
    fn without(&self, case: &Pattern, fitting: &Pattern) -> Vec<Pattern> {
        match (&case.kind, &fitting.kind) {
            (_, PatternKind::Bind(_) | PatternKind::Ignore(_) | PatternKind::Error(_)) => return Vec::new(),
            (_, PatternKind::At(_, inner)) => return self.without(case, inner),
            (PatternKind::Ignore(_), _) => {
                let Some(constructors) = self.constructors(&case.ty) else { return vec![case.clone()] };
                return constructors.iter().flat_map(|case| self.without(case, fitting)).collect();
            }
            _ => {}
        }
        let fitting = self.one_cons(fitting);
        let is_same = match (&case.kind, &fitting.kind) {
            (PatternKind::Construct { variant: a, .. }, PatternKind::Construct { variant: b, .. }) => a == b,
            (PatternKind::List { items: a, .. }, PatternKind::List { items: b, .. }) => a.len() == b.len(),
            (PatternKind::Literal(a), PatternKind::Literal(b)) => a == b,
            _ => true,
        };
        if !is_same {
            return vec![case.clone()];
        }
        let mut left = Vec::new();
        for (index, (part, fitting)) in case.children().into_iter().zip(fitting.children()).enumerate() {
            left.extend(self.without(part, fitting).into_iter().map(|narrowed| with_part(case, index, narrowed)));
        }
        left
    }

    /// `[a, b, ..rest]` as `[a, ..[b, ..rest]]`.
    fn one_cons(&self, pattern: &Pattern) -> Pattern {
        let PatternKind::List { items, tail } = &pattern.kind else { return pattern.clone() };
        let rest = match (&items[..], tail) {
            ([], _) | ([_], Some(_)) => return pattern.clone(),
            ([_, others @ ..], _) => PatternKind::List { items: others.to_vec(), tail: tail.clone() },
        };
        let tail = Some(Box::new(self.pattern(rest, &pattern.ty)));
        self.pattern(PatternKind::List { items: vec![items[0].clone()], tail }, &pattern.ty)
    }
}

fn with_part(whole: &Pattern, index: usize, part: Pattern) -> Pattern {
    let mut whole = whole.clone();
    match &mut whole.kind {
        PatternKind::List { tail: Some(tail), .. } if index == 1 => **tail = part,
        PatternKind::Tuple(parts)
        | PatternKind::Construct { fields: parts, .. }
        | PatternKind::List { items: parts, .. } => parts[index] = part,
        _ => {}
    }
    whole
}
