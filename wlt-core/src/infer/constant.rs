//! `const` items, and `i64::MAX` and its kin. Each is computed once, and every use is its value.

use super::{Body, Term, TermKind, Ty, Why, fold};
use crate::diagnostic::{Code, Diagnostic};
use crate::graph;
use crate::program::{Const, Name};
use crate::resolve::{Items, ValueName};
use crate::term::{self, Literal};
use crate::token::Span;
use crate::types::{Class, Pretype, Qual, Scalar, Type};

/// `None` for one with a mistake, which has been reported.
pub fn values(items: &Items, errors: &mut Vec<Diagnostic>) -> Vec<Option<term::Term>> {
    let consts = &items.block.consts;
    let imported = &items.program.consts;
    let index_of = |name: &Name| match items.values.get(name.plain()) {
        Some(ValueName::Const(index)) => Some(*index),
        _ => None,
    };
    let mut needs: Vec<Vec<_>> =
        consts.iter().map(|item| item.mentions.iter().filter_map(index_of).collect()).collect();
    needs[..imported.len()].fill(Vec::new());
    let groups = graph::components(&needs);
    let mut order: Vec<_> = (imported.len()..consts.len()).collect();
    order.sort_by_key(|index| groups[*index]);

    let mut values: Vec<_> = imported.iter().map(|constant| Some(constant.value.clone())).collect();
    values.resize(consts.len(), None);
    for group in order.chunk_by(|a, b| groups[*a] == groups[*b]) {
        let index = group[0];
        let item = &consts[group[0]];
        if group.len() > 1 || needs[index].contains(&index) {
            let message = format!("the constant `{}` is defined by itself", item.name.text);
            errors.push(Diagnostic::new(
                Code::NotConstant,
                item.name.span,
                message,
                "give it a value that does not need it",
            ));
            continue;
        }
        let mut body = Body::new(items, &values, &[], 0, errors);
        let ty = body.annotation(&item.ty);
        let term = body.check(&item.value, ty, Why::Annotation(item.ty.span));
        let (_, term) = body.solve(Vec::new(), term, &mut Vec::new(), &mut Vec::new());
        let mut is_reported = false;
        term.walk(&mut |part| is_reported |= part.is_error() || part.ty.mentions(&Type::is_error));
        if is_reported {
            continue;
        }
        if !items.program.has_copy(&term.ty, &[]) && !matches!(term.kind, term::TermKind::Literal(_)) {
            let message =
                "a constant must have `copy`, or be a text or byte literal: this would be built anew at each use";
            let help = format!("write a function, and call it once: `fn {}() -> ...`", item.name.text.to_lowercase());
            errors.push(Diagnostic::new(Code::NotConstant, item.value.span, message, help));
            continue;
        }
        values[index] = fold::fold(&term).map_err(|error| errors.push(error)).ok();
    }
    values
}

pub fn declarations(items: &Items, values: Vec<Option<term::Term>>) -> Vec<Const> {
    let pairs = items.block.consts.iter().zip(values);
    pairs
        .filter_map(|(item, value)| Some(Const { header: item.header.clone(), name: item.name.clone(), value: value? }))
        .collect()
}

/// One of the constants of Rust's number types and `char`.
pub fn associated(scalar: Scalar, name: &str) -> Option<term::Term> {
    let integer = |negative, magnitude| Literal::Integer { negative, magnitude };
    let float = |single: f32, double: f64| {
        Literal::Float(if scalar == Scalar::F32 { format!("{single:?}") } else { format!("{double:?}") })
    };
    let all_ones = scalar.all_ones();
    let literal = match (scalar.class(), name) {
        (Class::SIGNED, "MIN") => integer(true, all_ones / 2 + 1),
        (Class::SIGNED, "MAX") => integer(false, all_ones / 2),
        (Class::UNSIGNED, "MIN") => integer(false, 0),
        (Class::UNSIGNED, "MAX") => integer(false, all_ones),
        (Class::SIGNED | Class::UNSIGNED, "BITS") => integer(false, scalar.bits().into()),
        (Class::FLOAT, "MIN") => float(f32::MIN, f64::MIN),
        (Class::FLOAT, "MAX") => float(f32::MAX, f64::MAX),
        (Class::FLOAT, "MIN_POSITIVE") => float(f32::MIN_POSITIVE, f64::MIN_POSITIVE),
        (Class::FLOAT, "EPSILON") => float(f32::EPSILON, f64::EPSILON),
        (Class::FLOAT, "INFINITY") => float(f32::INFINITY, f64::INFINITY),
        (Class::FLOAT, "NEG_INFINITY") => float(f32::NEG_INFINITY, f64::NEG_INFINITY),
        (Class::FLOAT, "NAN") => float(f32::NAN, f64::NAN),
        (Class::CHAR, "MIN") => Literal::Char(char::MIN),
        (Class::CHAR, "MAX") => Literal::Char(char::MAX),
        _ => return None,
    };
    let ty = Type::new(Qual::Li, Pretype::Scalar(if name == "BITS" { Scalar::U32 } else { scalar }));
    Some(term::Term { kind: term::TermKind::Literal(literal), ty, span: Span::default() })
}

impl Body<'_> {
    /// Like a literal, it takes any qualifier.
    pub(super) fn constant_value(&mut self, value: &term::Term, span: Span) -> Term {
        let declared = self.table.import(&value.ty, &[]);
        let ty = self.with_free_qualifiers(declared, span);
        self.constant_at(value, ty, span)
    }

    fn constant_at(&mut self, value: &term::Term, ty: Ty, span: Span) -> Term {
        let kind = match &value.kind {
            term::TermKind::Literal(literal) => TermKind::Literal(literal.clone()),
            term::TermKind::Tuple(parts) => {
                let types = self.field_types(ty, 0);
                TermKind::Tuple(parts.iter().zip(types).map(|(part, ty)| self.constant_at(part, ty, span)).collect())
            }
            term::TermKind::Construct { variant, fields } => {
                let types = self.field_types(ty, *variant);
                let field =
                    |(position, field): &(usize, _)| (*position, self.constant_at(field, types[*position], span));
                TermKind::Construct { variant: *variant, fields: fields.iter().map(field).collect() }
            }
            _ => unreachable!("folding leaves only literals, tuples and constructors"),
        };
        Term { kind, ty, span }
    }
}
