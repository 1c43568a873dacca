//! Patterns must be exhaustive. The search for a missing case is that of Luc Maranget, *Warnings
//! for pattern matching* (2007): a matrix of patterns is narrowed one column at a time.
//! Integers and chars are intervals, cut where any pattern of the column starts or ends.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, Program, Shape};
use crate::term::{Literal, MatchForm, Pattern, PatternKind, TermKind};
use crate::token::Span;
use crate::types::{Class, Pretype, Scalar, Type};
use std::collections::HashMap;

/// The problem is NP-hard, so a search is given up after narrowing this many patterns.
const BUDGET: usize = 4_000_000;

pub fn check(program: &Program, errors: &mut Vec<Diagnostic>) {
    let mut cover = |patterns: &[&Pattern], span: Span, is_match: bool| {
        errors.extend(missing(program, patterns, span, is_match));
    };
    for param in program.own_functions().iter().flat_map(|function| &function.params) {
        cover(&[&param.pattern], param.pattern.span, false);
    }
    for body in program.bodies().skip(program.linkage.first.functions) {
        body.walk(&mut |term| match &term.kind {
            TermKind::Block { lets, .. } => lets.iter().for_each(|it| cover(&[&it.pattern], it.pattern.span, false)),
            TermKind::Closure { params, .. } => {
                params.iter().for_each(|it| cover(&[&it.pattern], it.pattern.span, false))
            }
            TermKind::For { pattern, .. } => cover(&[pattern], pattern.span, false),
            // The parameter of a closure that has become an arm.
            TermKind::Match { arms, written: MatchForm::Method, .. } if arms.len() == 1 => {
                cover(&[&arms[0].pattern], arms[0].pattern.span, false)
            }
            TermKind::Match { scrutinee, arms, .. } => {
                let is_empty = match &*scrutinee.ty.pre {
                    Pretype::Data(id, _) => program[*id].variants.is_empty(),
                    _ => scrutinee.ty.is_error(),
                };
                if !is_empty {
                    let unguarded = arms.iter().filter(|arm| arm.guard.is_none() || simplify(&arm.pattern).is_none());
                    cover(&unguarded.map(|arm| &arm.pattern).collect::<Vec<_>>(), scrutinee.span, true);
                }
            }
            _ => {}
        });
    }
}

fn missing(program: &Program, patterns: &[&Pattern], span: Span, is_match: bool) -> Option<Diagnostic> {
    let shapes: Vec<_> = patterns.iter().map(|pattern| simplify(pattern)).collect::<Option<_>>()?;
    let mut search = Search { program, spent: 0 };
    let case = search.find(shapes.iter().map(|shape| vec![shape]).collect(), 1);
    if search.spent > BUDGET {
        let message = "these patterns are too intricate to check for a missing case";
        return Some(Diagnostic::new(Code::TooLarge, span, message, "match on one part at a time"));
    }
    let case = search.show(&case?[0]);
    if !is_match {
        let message = format!("this pattern does not cover `{case}`");
        let help = "use `let ... else`, or a `match` with an arm for each case";
        return Some(Diagnostic::new(Code::NotExhaustive, span, message, help));
    }
    let message = format!("this `match` has no arm for `{case}`");
    let naming = if case.contains('_') { ", naming each linear part so that it can be consumed" } else { "" };
    Some(Diagnostic::new(Code::NotExhaustive, span, message, format!("add the arm `{case} => ...`{naming}")))
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Tuple(usize),
    Nil,
    Cons,
    Variant(DataId, usize),
    Bool(bool),
    /// The ranks of its first and last value.
    Interval(Scalar, u128, u128),
    /// Floats or text, which only `_` covers.
    Uncounted,
}

#[derive(Clone)]
enum Case {
    Any,
    Node(Head, Vec<Case>),
}

/// `None` for a pattern with a mistake in it.
fn simplify(pattern: &Pattern) -> Option<Case> {
    let all = |parts: &[Pattern]| parts.iter().map(simplify).collect::<Option<Vec<_>>>();
    Some(match (&pattern.kind, &*pattern.ty.pre) {
        (PatternKind::Bind(_) | PatternKind::Ignore(_), _) => Case::Any,
        _ if pattern.ty.mentions(&Type::is_error) => return None,
        (PatternKind::At(_, inner), _) => simplify(inner)?,
        (PatternKind::Literal(Literal::Bool(value)), _) => Case::Node(Head::Bool(*value), Vec::new()),
        (PatternKind::Literal(value), _) => {
            Case::Node(interval(&pattern.ty, Some(value), Some(value), true), Vec::new())
        }
        (PatternKind::Range { start, end, inclusive }, _) => {
            Case::Node(interval(&pattern.ty, start.as_ref(), end.as_ref(), *inclusive), Vec::new())
        }
        (PatternKind::Tuple(parts), _) => Case::Node(Head::Tuple(parts.len()), all(parts)?),
        (PatternKind::Construct { variant, fields }, Pretype::Data(id, _)) => {
            Case::Node(Head::Variant(*id, *variant), all(fields)?)
        }
        (PatternKind::List { items, tail }, _) => {
            let end = tail.as_deref().map_or(Some(Case::Node(Head::Nil, Vec::new())), simplify)?;
            all(items)?.into_iter().rfold(end, |rest, item| Case::Node(Head::Cons, vec![item, rest]))
        }
        _ => return None,
    })
}

fn interval(ty: &Type, start: Option<&Literal>, end: Option<&Literal>, inclusive: bool) -> Head {
    let Some(scalar) = ty.scalar().filter(|scalar| scalar.class() != Class::FLOAT) else { return Head::Uncounted };
    let first = start.map_or(0, |start| rank(scalar, start));
    let last = end.map_or(last_rank(scalar), |end| rank(scalar, end).saturating_sub(u128::from(!inclusive)));
    Head::Interval(scalar, first, last)
}

/// The code points that are no chars.
const SURROGATES: std::ops::Range<u128> = 0xD800..0xE000;

/// How many values of the type are less than this one.
fn rank(scalar: Scalar, value: &Literal) -> u128 {
    let zero = rank_of_zero(scalar);
    match *value {
        Literal::Integer { negative: true, magnitude } => zero.saturating_sub(magnitude),
        Literal::Integer { magnitude, .. } => zero.saturating_add(magnitude),
        Literal::Char(char) if u128::from(char) >= SURROGATES.end => {
            u128::from(char) - (SURROGATES.end - SURROGATES.start)
        }
        Literal::Char(char) => char.into(),
        _ => 0,
    }
}

fn rank_of_zero(scalar: Scalar) -> u128 {
    if scalar.class() == Class::SIGNED { 1 << (scalar.bits() - 1) } else { 0 }
}

fn last_rank(scalar: Scalar) -> u128 {
    match scalar {
        Scalar::Char => rank(scalar, &Literal::Char(char::MAX)),
        _ => scalar.all_ones(),
    }
}

/// The intervals between the points where one of `heads` starts or ends. Each lies inside or outside each head.
fn segments<'a>(scalar: Scalar, heads: impl Iterator<Item = &'a Head>) -> Vec<Head> {
    let mut starts = vec![0];
    for head in heads {
        if let Head::Interval(_, first, last) = *head {
            starts.push(first);
            starts.extend(last.checked_add(1));
        }
    }
    starts.retain(|start| *start <= last_rank(scalar));
    starts.sort_unstable();
    starts.dedup();
    let ends = starts[1..].iter().map(|next| next - 1).chain([last_rank(scalar)]);
    starts.iter().zip(ends).map(|(first, last)| Head::Interval(scalar, *first, last)).collect()
}

type Rows<'a> = Vec<Vec<&'a Case>>;

struct Search<'a> {
    program: &'a Program,
    spent: usize,
}

impl Search<'_> {
    fn arity(&self, head: &Head) -> usize {
        match head {
            Head::Tuple(parts) => *parts,
            Head::Cons => 2,
            Head::Variant(id, variant) => self.program[*id].variants[*variant].fields.len(),
            Head::Nil | Head::Bool(_) | Head::Interval(..) | Head::Uncounted => 0,
        }
    }

    /// Every head of the same type, unless there are too many to write.
    fn siblings(&self, head: &Head) -> Option<Vec<Head>> {
        Some(match head {
            Head::Tuple(_) => vec![head.clone()],
            Head::Nil | Head::Cons => vec![Head::Nil, Head::Cons],
            Head::Variant(id, _) => (0..self.program[*id].variants.len()).map(|at| Head::Variant(*id, at)).collect(),
            Head::Bool(_) => vec![Head::Bool(true), Head::Bool(false)],
            Head::Interval(..) | Head::Uncounted => return None,
        })
    }

    /// Files each row under every segment that its interval holds.
    fn by_segment<'c>(&mut self, by_head: HashMap<Head, Rows<'c>>, segments: &[Head]) -> HashMap<Head, Rows<'c>> {
        let starting_before =
            |rank: u128| segments.partition_point(|it| matches!(*it, Head::Interval(_, first, _) if first < rank));
        let mut by_segment = HashMap::<_, Rows>::new();
        for (head, rows) in by_head {
            let Head::Interval(_, first, last) = head else { continue };
            let end = last.checked_add(1).map_or(segments.len(), starting_before);
            for segment in segments.get(starting_before(first)..end).unwrap_or_default() {
                self.spent += rows.len();
                if self.spent > BUDGET {
                    return by_segment;
                }
                by_segment.entry(segment.clone()).or_default().extend(rows.iter().cloned());
            }
        }
        by_segment
    }

    /// Values that no row fits. Rows and the answer are stacks: their first column is last.
    fn find(&mut self, rows: Vec<Vec<&Case>>, width: usize) -> Option<Vec<Case>> {
        if rows.is_empty() {
            return Some(vec![Case::Any; width]);
        }
        self.spent += rows.len() * width;
        if self.spent > BUDGET || rows.iter().any(|row| row.iter().all(|case| matches!(case, Case::Any))) {
            return None;
        }
        let (mut by_head, mut others) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for mut row in rows {
            match row.pop()? {
                Case::Any => others.push(row),
                Case::Node(head, parts) => {
                    row.extend(parts.iter().rev());
                    by_head.entry(head.clone()).or_default().push(row);
                }
            }
        }
        let siblings = match by_head.keys().next() {
            Some(&Head::Interval(scalar, ..)) => {
                let segments = segments(scalar, by_head.keys());
                by_head = self.by_segment(by_head, &segments);
                Some(segments)
            }
            head => head.and_then(|head| self.siblings(head)),
        };
        let absent = match &siblings {
            None => Some(Case::Any),
            Some(heads) => (heads.iter().find(|head| !by_head.contains_key(head)))
                .map(|head| Case::Node(head.clone(), vec![Case::Any; self.arity(head)])),
        };
        if let Some(absent) = absent {
            return self.find(others, width - 1).map(|rest| [rest, vec![absent]].concat());
        }
        siblings?.into_iter().find_map(|head| {
            let arity = self.arity(&head);
            let mut rows = by_head.remove(&head)?;
            rows.extend(others.iter().map(|row| [row.clone(), vec![&Case::Any; arity]].concat()));
            let mut found = self.find(rows, width - 1 + arity)?;
            let parts = found.drain(width - 1..).rev().collect();
            found.push(Case::Node(head, parts));
            Some(found)
        })
    }

    fn show(&self, case: &Case) -> String {
        let Case::Node(head, parts) = case else { return "_".to_owned() };
        let shown: Vec<_> = parts.iter().map(|part| self.show(part)).collect();
        match head {
            Head::Tuple(arity) => format!("({}{})", shown.join(", "), if *arity == 1 { "," } else { "" }),
            Head::Nil => "[]".to_owned(),
            Head::Cons => match &parts[1] {
                Case::Any => format!("[{}, .._]", shown[0]),
                Case::Node(Head::Nil, _) => format!("[{}]", shown[0]),
                Case::Node(..) => format!("[{}, {}", shown[0], &shown[1][1..]),
            },
            Head::Bool(value) => value.to_string(),
            Head::Interval(scalar, first, _) if scalar.bits() == 8 => {
                (*first as i128 - rank_of_zero(*scalar) as i128).to_string()
            }
            Head::Interval(..) | Head::Uncounted => "_".to_owned(),
            Head::Variant(id, at) => {
                let variant = &self.program[*id].variants[*at];
                let name = self.program.variant_name(*id, *at);
                let names = variant.fields.iter().filter_map(|field| field.name.as_ref());
                let named: Vec<_> = names.zip(&shown).map(|(name, part)| format!("{}: {part}", name.text)).collect();
                match variant.shape {
                    Shape::Unit => name,
                    Shape::Tuple => format!("{name}({})", shown.join(", ")),
                    Shape::Named => format!("{name} {{ {} }}", named.join(", ")),
                }
            }
        }
    }
}
