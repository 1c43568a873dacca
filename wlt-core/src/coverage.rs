//! Patterns must be exhaustive. The search for a missing case is that of Luc Maranget, *Warnings
//! for pattern matching* (2007): a matrix of patterns is narrowed one column at a time.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{DataId, Program, Shape};
use crate::term::{Literal, Pattern, PatternKind, TermKind};
use crate::token::Span;
use crate::types::{Class, Pretype, Scalar, Type};
use std::collections::HashMap;

/// The problem is NP-hard, so a search is given up after narrowing this many patterns.
const BUDGET: usize = 4_000_000;

pub fn check(program: &Program, errors: &mut Vec<Diagnostic>) {
    let mut cover = |patterns: &[&Pattern], span: Span, is_match: bool| {
        errors.extend(missing(program, patterns, span, is_match));
    };
    for param in program.functions.iter().flat_map(|function| &function.params) {
        cover(&[&param.pattern], param.pattern.span, false);
    }
    for body in program.bodies() {
        body.walk(&mut |term| match &term.kind {
            TermKind::Block { lets, .. } => lets.iter().for_each(|it| cover(&[&it.pattern], it.pattern.span, false)),
            TermKind::Closure { params, .. } => {
                params.iter().for_each(|it| cover(&[&it.pattern], it.pattern.span, false))
            }
            TermKind::Match { scrutinee, arms, .. } => {
                let is_empty = match &*scrutinee.ty.pre {
                    Pretype::Data(id, _) => program[*id].variants.is_empty(),
                    _ => scrutinee.ty.is_error(),
                };
                if !is_empty {
                    cover(&arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>(), scrutinee.span, true);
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
    Some(match is_match {
        true => {
            let message = format!("this `match` has no arm for `{case}`");
            let naming = if case.contains('_') { ", naming each linear part so that it can be consumed" } else { "" };
            Diagnostic::new(Code::NotExhaustive, span, message, format!("add the arm `{case} => ...`{naming}"))
        }
        false => {
            let message = format!("this pattern does not cover `{case}`");
            Diagnostic::new(Code::NotExhaustive, span, message, "use a `match` with an arm for each case")
        }
    })
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Tuple(usize),
    Nil,
    Cons,
    Variant(DataId, usize),
    Literal(Scalar, Literal),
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
        (PatternKind::Literal(literal), Pretype::Scalar(ty)) => {
            Case::Node(Head::Literal(*ty, literal.clone()), Vec::new())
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
            Head::Nil | Head::Literal(..) => 0,
        }
    }

    /// Every head of the same type, unless there are too many to write.
    fn siblings(&self, head: &Head) -> Option<Vec<Head>> {
        Some(match head {
            Head::Tuple(_) => vec![head.clone()],
            Head::Nil | Head::Cons => vec![Head::Nil, Head::Cons],
            Head::Variant(id, _) => (0..self.program[*id].variants.len()).map(|at| Head::Variant(*id, at)).collect(),
            Head::Literal(Scalar::Bool, _) => {
                [true, false].map(|it| Head::Literal(Scalar::Bool, Literal::Bool(it))).into()
            }
            Head::Literal(ty, _) if ty.bits() == 8 => {
                let least = if ty.class() == Class::SIGNED { -128 } else { 0 };
                let literal = |it: i128| Literal::Integer { negative: it < 0, magnitude: it.unsigned_abs() };
                (least..least + 256).map(|value| Head::Literal(*ty, literal(value))).collect()
            }
            Head::Literal(..) => return None,
        })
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
                    by_head.entry(head).or_default().push(row);
                }
            }
        }
        let siblings = by_head.keys().next().and_then(|head| self.siblings(head));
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
            Head::Literal(_, literal) => literal.to_string(),
            Head::Variant(id, at) => {
                let (variant, name) = (&self.program[*id].variants[*at], self.program.variant_name(*id, *at));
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
