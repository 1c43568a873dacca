//! Reads a solved body out: whatever is still open gets its default, and each `Ty` becomes a `Type`.

use super::require::Requirements;
use super::{Body, Node, PreId, Ty, constant, convert, fold, unmatched};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::Op;
use crate::program::{Origin, Splice, SpliceId, VarId, Variable};
use crate::term::{
    Arm, Ignored, Let, Literal, Param, Pattern, PatternKind, Place, Range, Source, Step, StepKind, Term, TermKind, Use,
};
use crate::token::{self, Span};
use crate::types::{Class, Input, Pretype, Qual, Scalar, Type};
use crate::{eta, limits};
use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::Arc;

impl Body<'_> {
    pub(super) fn read_out(
        self,
        params: Vec<Param<Ty>>,
        term: Term<Ty>,
        variables: &mut Vec<Variable>,
        splices: &mut Vec<Splice>,
    ) -> (Vec<Param>, Term) {
        let mut reader = Reader { body: self, variables, read: HashMap::new(), literals: HashMap::new() };
        // Variables come first: one that the user wrote is the best place to ask for a missing type.
        let locals = &reader.body.locals;
        let written: Vec<_> =
            locals.iter().filter(|local| !local.is_temporary).map(|local| (local.ty, local.name.span)).collect();
        for (ty, span) in written {
            reader.ty(ty, span);
        }
        for index in 0..reader.body.locals.len() {
            let super::Local { ref name, ty, origin, shadowed_at, mutable, is_temporary } = reader.body.locals[index];
            let name = name.clone();
            let ty = reader.ty(ty, name.span);
            reader.variables.push(Variable { name, ty, origin, shadowed_at, mutable, is_temporary });
        }
        for (rust, var) in std::mem::take(&mut reader.body.splices) {
            let ty = reader.variables[var.0].ty.clone();
            if ty.scalar().is_some() {
                reader.literals.insert(var, SpliceId(splices.len()));
            }
            splices.push(Splice { rust, var: ty.scalar().is_none().then_some(var), ty });
        }
        (reader.params(params), reader.term(term))
    }
}

#[derive(Clone)]
struct Measured {
    pre: Arc<Pretype>,
    size: usize,
    height: usize,
}

impl Measured {
    fn leaf(pre: Pretype) -> Measured {
        Measured { pre: Arc::new(pre), size: 1, height: 1 }
    }
}

#[derive(Clone, Copy)]
enum Fault {
    Undetermined,
    Cyclic,
    TooLarge,
}

struct Reader<'a, 'v> {
    body: Body<'a>,
    /// Those of the whole block.
    variables: &'v mut Vec<Variable>,
    /// `None` while a node is being read, so that meeting it again shows a cycle.
    read: HashMap<PreId, Option<Result<Measured, Fault>>>,
    /// The splices that act as literals, by the variable that stood for each.
    literals: HashMap<VarId, SpliceId>,
}

impl Reader<'_, '_> {
    fn ty(&mut self, ty: Ty, span: Span) -> Type {
        let fault = match self.measure(ty, 0) {
            Ok((ty, _)) => return ty,
            Err(_) if self.body.spoiled => return Type::error(),
            Err(fault) => fault,
        };
        let error = match fault {
            Fault::TooLarge => limits::type_too_large(span),
            Fault::Cyclic => {
                let help = "write the types of the parameters involved; only an `enum` or a `struct` can hold itself";
                Diagnostic::new(Code::TypeMismatch, span, "the type of this would have to hold itself", help)
            }
            Fault::Undetermined => {
                let known = Some(self.body.show(ty, false)).filter(|shown| shown != "_");
                let known = known.map_or(String::new(), |shown| format!(", beyond `{shown}`"));
                let text = token::quote(&self.body.program().tokens, span);
                let help = match text.as_ref().filter(|text| text.starts_with('#')) {
                    Some(splice) => {
                        format!("the macro cannot see Rust's types, so write it first, as in `let x: u8 = {splice};`")
                    }
                    None => "write the type, as in `let xs: list<int> = [];` or `|x: int| x`".to_owned(),
                };
                let subject = text.map_or("this".to_owned(), |text| format!("`{text}`"));
                Diagnostic::new(Code::Undetermined, span, format!("nothing says what type {subject} has{known}"), help)
            }
        };
        self.body.report(error);
        Type::error()
    }

    fn measure(&mut self, ty: Ty, depth: usize) -> Result<(Type, Measured), Fault> {
        let root = self.body.table.root(ty.pre);
        let measured = match self.read.get(&root) {
            Some(known) => known.clone().unwrap_or(Err(Fault::Cyclic))?,
            None if depth > limits::TYPE_NESTING => return Err(Fault::TooLarge),
            None => {
                self.read.insert(root, None);
                let measured = self.pretype(ty, depth);
                self.read.insert(root, Some(measured.clone()));
                measured?
            }
        };
        let qual = match &*measured.pre {
            Pretype::Error => Qual::Un,
            Pretype::Tuple(parts) if parts.is_empty() => Qual::Un,
            Pretype::Param(index) => self.body.generics[*index].qual,
            _ => self.body.table.qual(ty.qual).unwrap_or(Qual::Li),
        };
        Ok((Type { qual, pre: measured.pre.clone() }, measured))
    }

    fn pretype(&mut self, ty: Ty, depth: usize) -> Result<Measured, Fault> {
        let node = self.body.table.node(ty.pre).clone();
        if let Node::Array(element) = node {
            match *self.body.table.node(element.pre) {
                Node::Scalar(scalar) => return Ok(Measured::leaf(Pretype::array_of(scalar))),
                Node::Unknown(class) => {
                    return Ok(Measured::leaf(Pretype::array_of(class.and_then(default).unwrap_or(Scalar::I64))));
                }
                Node::Error => return Ok(Measured::leaf(Pretype::Error)),
                _ => {}
            }
        }
        let mut size = 1;
        let mut height = 1;
        let mut part = |ty: Ty| {
            let (ty, measured) = self.measure(ty, depth + 1)?;
            size += measured.size;
            height = height.max(measured.height + 1);
            Ok(ty)
        };
        let pre = match node {
            Node::Unknown(class) => Pretype::Scalar(class.and_then(default).ok_or(Fault::Undetermined)?),
            Node::Scalar(scalar) => Pretype::Scalar(scalar),
            Node::Str => Pretype::Str,
            Node::Error => Pretype::Error,
            Node::Extern(id, args) => Pretype::Extern(id, args.into_iter().map(part).collect::<Result<_, _>>()?),
            Node::Param(index) => Pretype::Param(index),
            Node::Array(element) => Pretype::array(part(element)?),
            Node::List(element) => Pretype::List(part(element)?),
            Node::Tuple(parts) => Pretype::Tuple(parts.into_iter().map(part).collect::<Result<_, _>>()?),
            Node::Data(id, args) => Pretype::Data(id, args.into_iter().map(part).collect::<Result<_, _>>()?),
            Node::Function(inputs, output) => {
                let input = |input: super::Input| Ok(Input { mode: input.mode, ty: part(input.ty)? });
                Pretype::Function(inputs.into_iter().map(input).collect::<Result<_, _>>()?, part(output)?)
            }
        };
        let fits = size <= limits::TYPE_SIZE && height <= limits::TYPE_NESTING;
        if fits { Ok(Measured { pre: Arc::new(pre), size, height }) } else { Err(Fault::TooLarge) }
    }

    fn params(&mut self, params: Vec<Param<Ty>>) -> Vec<Param> {
        params.into_iter().map(|param| Param { mode: param.mode, pattern: self.pattern(param.pattern) }).collect()
    }

    fn terms(&mut self, terms: Vec<Term<Ty>>) -> Vec<Term> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn requirements(&self) -> Requirements<'_> {
        Requirements { items: self.body.items, generics: self.body.generics }
    }

    fn term(&mut self, term: Term<Ty>) -> Term {
        let is_conversion = convert::is_conversion(&term);
        let span = term.span;
        let ty = self.ty(term.ty, span);
        let mut term = Term { kind: self.kind(term.kind, &ty, span), ty, span };
        if is_conversion {
            return self.conversion(term);
        }
        unmatched::spell_out(&mut term, self.body.program(), self.body.generics, self.variables);
        let Some(error) = self.requirements().of_term(&term) else { return term };
        self.body.report(error);
        Term { ty: term.ty.clone(), span, kind: TermKind::Error(vec![term]) }
    }

    fn conversion(&mut self, Term { kind, ty, span }: Term) -> Term {
        let TermKind::Operator { at, mut operands, .. } = kind else { unreachable!("a conversion is a cast") };
        if operands[0].ty == ty {
            operands.remove(0)
        } else if ty.is_function() {
            eta::as_linear(operands.remove(0), self.variables)
        } else {
            Term { kind: TermKind::builtin(Op::Id, at, operands), ty, span }
        }
    }

    /// A standard method drops what it has no use for, in a strict block too.
    fn statement(&mut self, each: Let<Ty>) -> Let {
        let value = self.term(each.value);
        let pattern = self.pattern(each.pattern);
        let program = self.body.program();
        let is_owned = match &value.kind {
            TermKind::Var(mention) => self.variables[mention.var.0].origin == Origin::Owned,
            kind => !matches!(kind, TermKind::Place(_)),
        };
        let is_dropped = matches!(pattern.kind, PatternKind::Ignore(Ignored::ByMethod))
            && !program.implicit
            && is_owned
            && value.ty.is_linear()
            && program.has_drop(&value.ty, self.body.generics);
        if !is_dropped {
            return Let { pattern, value };
        }
        Let::statement(Term { kind: TermKind::Drop(Box::new(value)), ty: Type::unit(), span: pattern.span })
    }

    fn place(&mut self, Place { root, steps }: Place<Ty>) -> Place {
        let root = Box::new(self.term(*root));
        let step = |Step { kind, ty, span }| {
            let kind = match kind {
                StepKind::Field(position) => StepKind::Field(position),
                StepKind::Index(index) => StepKind::Index(self.term(index)),
            };
            Step { kind, ty: self.ty(ty, span), span }
        };
        Place { root, steps: steps.into_iter().map(step).collect() }
    }

    fn source(&mut self, source: Source<Ty>) -> Source {
        match source {
            Source::Elements(whole) => Source::Elements(Box::new(self.term(*whole))),
            Source::Range(range) => {
                let Range { start, end, inclusive, step, direction } = *range;
                let start = self.term(start);
                let end = self.term(end);
                Source::Range(Box::new(Range {
                    start,
                    end,
                    inclusive,
                    step: step.map(|step| self.term(step)),
                    direction,
                }))
            }
        }
    }

    fn kind(&mut self, kind: TermKind<Ty>, ty: &Type, span: Span) -> TermKind {
        let mut inner = |term: Box<Term<Ty>>| Box::new(self.term(*term));
        match kind {
            TermKind::Var(mention) => match self.literals.get(&mention.var) {
                Some(splice) => TermKind::Splice(*splice),
                None if !ty.is_linear() && self.body.unwritten_marks.contains(&(mention.var, span)) => {
                    TermKind::Var(Use { mark: None, read: ty.qual.into(), ..mention })
                }
                None => TermKind::Var(Use { read: ty.qual.into(), ..mention }),
            },
            TermKind::Literal(literal) => TermKind::Literal(self.literal(literal, ty, span)),
            TermKind::Splice(splice) => TermKind::Splice(splice),
            TermKind::Function(id, args) => {
                TermKind::Function(id, args.into_iter().map(|ty| self.ty(ty, span)).collect())
            }
            TermKind::Operator { operator, at, operands } => {
                TermKind::Operator { operator, at, operands: self.terms(operands) }
            }
            TermKind::Tuple(parts) => TermKind::Tuple(self.terms(parts)),
            TermKind::Error(inside) => TermKind::Error(self.terms(inside)),
            TermKind::List { items, tail } => TermKind::List { tail: tail.map(inner), items: self.terms(items) },
            TermKind::Construct { variant, fields } => TermKind::Construct {
                variant,
                fields: fields.into_iter().map(|(at, field)| (at, self.term(field))).collect(),
            },
            TermKind::Closure { params, body } => TermKind::Closure { body: inner(body), params: self.params(params) },
            TermKind::Call { callee, args } => TermKind::Call { callee: inner(callee), args: self.terms(args) },
            TermKind::Drop(value) => TermKind::Drop(inner(value)),
            TermKind::If { condition, then, otherwise, written } => {
                TermKind::If { condition: inner(condition), then: inner(then), otherwise: inner(otherwise), written }
            }
            TermKind::Block { lets, result } => {
                let lets = lets.into_iter().map(|each| self.statement(each)).collect();
                TermKind::Block { lets, result: Box::new(self.term(*result)) }
            }
            TermKind::Match { scrutinee, arms, written } => {
                let scrutinee = inner(scrutinee);
                let arm = |arm: Arm<Ty>| Arm {
                    pattern: self.pattern(arm.pattern),
                    guard: arm.guard.map(|guard| self.term(guard)),
                    body: self.term(arm.body),
                };
                TermKind::Match { scrutinee, arms: arms.into_iter().map(arm).collect(), written }
            }
            TermKind::Place(place) => TermKind::Place(self.place(place)),
            TermKind::Assign { place, value, written } => {
                TermKind::Assign { value: inner(value), place: self.place(place), written }
            }
            TermKind::Loop { label, body } => TermKind::Loop { label, body: inner(body) },
            TermKind::For { label, pattern, source, body } => {
                TermKind::For { label, body: inner(body), source: self.source(source), pattern: self.pattern(pattern) }
            }
            TermKind::Labelled { label, body } => TermKind::Labelled { label, body: inner(body) },
            TermKind::Jump { exit, value, written } => TermKind::Jump { exit, value: inner(value), written },
            TermKind::Format { sink, pieces, args } => TermKind::Format { sink, pieces, args: self.terms(args) },
        }
    }

    fn pattern(&mut self, Pattern { kind, ty, span }: Pattern<Ty>) -> Pattern {
        let ty = self.ty(ty, span);
        let mut all = |parts: Vec<Pattern<Ty>>| parts.into_iter().map(|part| self.pattern(part)).collect();
        let kind = match kind {
            PatternKind::Bind(var) => PatternKind::Bind(var),
            PatternKind::Ignore(how) => PatternKind::Ignore(how),
            PatternKind::Tuple(parts) => PatternKind::Tuple(all(parts)),
            PatternKind::Error(parts) => PatternKind::Error(all(parts)),
            PatternKind::Construct { variant, fields } => PatternKind::Construct { variant, fields: all(fields) },
            PatternKind::List { items, tail } => {
                PatternKind::List { items: all(items), tail: tail.map(|tail| Box::new(self.pattern(*tail))) }
            }
            PatternKind::Literal(literal) => PatternKind::Literal(self.literal(literal, &ty, span)),
            PatternKind::Range { start: None, end: Some(end), inclusive: false } if is_least(&end, &ty) => {
                self.body.empty_range(span, "no value comes before its end: remove it, or write `..=`");
                PatternKind::Error(Vec::new())
            }
            PatternKind::Range { start, end, inclusive } => {
                let [start, end] = [start, end].map(|end| end.map(|end| self.literal(end, &ty, span)));
                PatternKind::Range { start, end, inclusive }
            }
            PatternKind::At(var, inner) => {
                let inner = self.pattern(*inner);
                match self.requirements().of_named_whole(&ty, span) {
                    None => PatternKind::At(var, Box::new(inner)),
                    Some(error) => {
                        self.body.report(error);
                        for var in inner.variables().into_iter().chain([var]) {
                            self.variables[var.0].ty = Type::error();
                        }
                        PatternKind::Error(vec![Pattern { kind: PatternKind::Bind(var), ty: Type::error(), span }])
                    }
                }
            }
        };
        Pattern { kind, ty, span }
    }

    fn literal(&mut self, literal: Literal, ty: &Type, span: Span) -> Literal {
        let Some(scalar) = ty.scalar() else { return literal };
        let fits = match (&literal, scalar.class()) {
            (&Literal::Integer { negative, magnitude }, Class::SIGNED) => {
                (magnitude - u128::from(negative)) >> (scalar.bits() - 1) == 0
            }
            (&Literal::Integer { negative, magnitude }, _) => {
                !negative && magnitude.checked_shr(scalar.bits()).unwrap_or(0) == 0
            }
            (Literal::Float(text), _) if !text.contains(|char: char| char.is_ascii_digit()) => true,
            (Literal::Float(text), _) if scalar == Scalar::F32 => text.parse().is_ok_and(f32::is_finite),
            (Literal::Float(text), _) => text.parse().is_ok_and(f64::is_finite),
            _ => true,
        };
        if !fits {
            let most = scalar.all_ones();
            let help = match scalar.class() {
                Class::SIGNED => format!("write a number from -{} to {}, or use a wider type", most / 2 + 1, most / 2),
                Class::UNSIGNED => format!("write a number from 0 to {most}, or use another type"),
                _ => "write a number of smaller magnitude".to_owned(),
            };
            self.body.error(Code::BadLiteral, span, format!("`{literal}` does not fit in `{scalar}`"), help);
        }
        literal
    }
}

fn is_least(value: &Literal, ty: &Type) -> bool {
    let Some(scalar) = ty.scalar() else { return false };
    let name = if scalar.class() == Class::FLOAT { "NEG_INFINITY" } else { "MIN" };
    match constant::associated(scalar, name).map(|least| least.kind) {
        Some(TermKind::Literal(least)) => fold::compare(value, &least) == Some(Ordering::Equal),
        _ => false,
    }
}

/// The type of a value of which only the operators applied to it say anything.
fn default(class: Class) -> Option<Scalar> {
    match class {
        Class::FLOAT => Some(Scalar::F64),
        Class::BITS => Some(Scalar::Bool),
        _ => (class.includes(Class::SIGNED) && !class.includes(Class::BOOL)).then_some(Scalar::I64),
    }
}
