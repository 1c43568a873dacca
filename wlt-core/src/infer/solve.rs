//! Ends a body's inference: `un` spreads into what it holds, whatever is still open gets its
//! default, and each type is read out.

use super::{Body, Held, Node, P, Ty, Why};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::program::{Splice, SpliceId, VarId, Variable};
use crate::term::{Arm, Let, Literal, Param, Pattern, PatternKind, Term, TermKind, Use};
use crate::token::{self, Span};
use crate::types::{Class, Input, Pretype, Qual, Scalar, Type};
use std::collections::HashMap;
use std::sync::Arc;

impl Body<'_> {
    pub(super) fn solve(
        mut self,
        params: Vec<Param<Ty>>,
        term: Term<Ty>,
        variables: &mut Vec<Variable>,
        splices: &mut Vec<Splice>,
    ) -> (Vec<Param>, Term) {
        self.spoiled |= self.table.has_error;
        self.join_splice_mentions();
        for ty in std::mem::take(&mut self.rather_un) {
            if self.is_scalar(ty) || matches!(self.table.node(ty.pre), Node::Array(_)) {
                self.table.settle(ty.qual, Qual::Un);
            }
        }
        self.spread_un();
        let mut reader = Reader { body: self, read: HashMap::new(), literals: HashMap::new() };
        // Variables come first: one of them is the best place to ask for a missing type.
        for index in 0..reader.body.locals.len() {
            let local = &reader.body.locals[index];
            let (name, ty, origin, shadowed_at) = (local.name.clone(), local.ty, local.origin, local.shadowed_at);
            variables.push(Variable {
                ty: reader.ty(ty, name.span),
                name,
                origin,
                shadowed_at,
                mutable: false,
                is_temporary: false,
            });
        }
        for (rust, var) in std::mem::take(&mut reader.body.splices) {
            let ty = variables[var.0].ty.clone();
            if ty.scalar().is_some() {
                reader.literals.insert(var, SpliceId(splices.len()));
            }
            splices.push(Splice { rust, var: ty.scalar().is_none().then_some(var), ty });
        }
        (reader.params(params), reader.term(term))
    }

    fn is_scalar(&self, ty: Ty) -> bool {
        matches!(self.table.node(ty.pre), Node::Scalar(_) | Node::Unknown(Some(_)))
    }

    fn join_splice_mentions(&mut self) {
        for (var, ty, span) in std::mem::take(&mut self.splice_mentions) {
            if !self.is_scalar(ty) {
                self.expect(self.mention(var, span), ty, Why::Context);
            }
        }
    }

    fn spread_un(&mut self) {
        let holdings = std::mem::take(&mut self.holdings);
        let mut by_holder = HashMap::<_, Vec<_>>::new();
        for holding in &holdings {
            by_holder.entry(self.table.qual_root(holding.holder.qual)).or_default().push(holding);
        }
        let holders = holdings.iter().rev().map(|holding| holding.holder.qual);
        let mut pending: Vec<_> = holders.filter(|qual| self.table.qual(*qual) == Some(Qual::Un)).collect();
        while let Some(qual) = pending.pop() {
            for holding in by_holder.remove(&self.table.qual_root(qual)).unwrap_or_default() {
                let error = match holding.held {
                    Held::Field(id, field) => self.items.cannot_be_un(id, holding.span, field),
                    Held::Part(part) if self.table.settle(part.qual, Qual::Un) => {
                        pending.push(part.qual);
                        continue;
                    }
                    Held::Part(part) => self.linear_part(holding.holder, part, holding.span),
                };
                self.report(error);
                break;
            }
        }
    }

    fn linear_part(&self, holder: Ty, part: Ty, span: Span) -> Diagnostic {
        let holder = match self.table.node(holder.pre) {
            Node::Data(id, _) => format!("`un {}`", self.program()[*id].name.text),
            Node::List(_) => "`un` list".to_owned(),
            _ => "`un` tuple".to_owned(),
        };
        let variable = match &self.program().tokens[span.first as usize..=span.last as usize] {
            [token] => self.locals.iter().rfind(|it| it.name.span < span && token.is_word(&it.name.text)),
            _ => None,
        };
        let ty = self.show(part, true);
        let what = variable.map_or(format!("a `{ty}`"), |local| format!("`{}`, which is `{ty}`", local.name.text));
        let message = format!("an {holder} can be used many times, so it cannot hold {what}");
        let help = match self.table.node(part.pre) {
            Node::Param(_) => format!("let the whole be `li`, or bound the parameter: `<{ty}: un>`"),
            Node::Scalar(_) | Node::Array(_) | Node::Unknown(Some(_)) => {
                format!(
                    "let the whole be `li`, or store an `un` copy: `id({})`",
                    variable.map_or("...", |it| &it.name.text)
                )
            }
            _ => "let the whole be `li`, or make this part `un`".to_owned(),
        };
        let note = variable.map(|local| (local.name.span, format!("`{}` is bound here", local.name.text)));
        Diagnostic { note, ..Diagnostic::new(Code::LinearInUnrestricted, span, message, help) }
    }
}

#[derive(Clone)]
struct Measured {
    pre: Arc<Pretype>,
    size: usize,
    height: usize,
}

#[derive(Clone, Copy)]
enum Fault {
    Undetermined,
    Cyclic,
    TooLarge,
}

struct Reader<'a> {
    body: Body<'a>,
    /// `None` while a node is being read, and after it could not be.
    read: HashMap<P, Option<Result<Measured, Fault>>>,
    /// The splices that act as literals, by the variable that stood for each.
    literals: HashMap<VarId, SpliceId>,
}

impl Reader<'_> {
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
        let element = match node {
            Node::Array(element) => self.body.table.node(element).clone(),
            _ => Node::Error,
        };
        let (mut size, mut height) = (1, 1);
        let mut part = |ty: Ty| {
            let (ty, measured) = self.measure(ty, depth + 1)?;
            (size, height) = (size + measured.size, height.max(measured.height + 1));
            Ok(ty)
        };
        let pre = match (node, element) {
            (Node::Unknown(class), _) => Pretype::Scalar(class.and_then(default).ok_or(Fault::Undetermined)?),
            (Node::Scalar(scalar), _) => Pretype::Scalar(scalar),
            (Node::Array(_), Node::Scalar(scalar)) => Pretype::array_of(scalar),
            (Node::Array(_), Node::Unknown(class)) => Pretype::array_of(class.and_then(default).unwrap_or(Scalar::I64)),
            (Node::Array(_) | Node::Error, _) => Pretype::Error,
            (Node::Extern(id), _) => Pretype::Extern(id),
            (Node::Param(index), _) => Pretype::Param(index),
            (Node::List(element), _) => Pretype::List(part(element)?),
            (Node::Tuple(parts), _) => Pretype::Tuple(parts.into_iter().map(part).collect::<Result<_, _>>()?),
            (Node::Data(id, args), _) => Pretype::Data(id, args.into_iter().map(part).collect::<Result<_, _>>()?),
            (Node::Function(inputs, output), _) => {
                let input = |(hidden, ty)| {
                    Ok(Input {
                        mode: if hidden { crate::types::Mode::Hi } else { crate::types::Mode::Owned },
                        ty: part(ty)?,
                    })
                };
                Pretype::Function(inputs.into_iter().map(input).collect::<Result<_, _>>()?, part(output)?)
            }
        };
        let fits = size <= limits::TYPE_SIZE && height <= limits::TYPE_NESTING;
        fits.then(|| Measured { pre: Arc::new(pre), size, height }).ok_or(Fault::TooLarge)
    }

    fn params(&mut self, params: Vec<Param<Ty>>) -> Vec<Param> {
        params.into_iter().map(|param| Param { mode: param.mode, pattern: self.pattern(param.pattern) }).collect()
    }

    fn terms(&mut self, terms: Vec<Term<Ty>>) -> Vec<Term> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, Term { kind, ty, span }: Term<Ty>) -> Term {
        let ty = self.ty(ty, span);
        let mut inner = |term: Box<Term<Ty>>| Box::new(self.term(*term));
        let kind = match kind {
            TermKind::Var(mention) => match self.literals.get(&mention.var) {
                Some(splice) => TermKind::Splice(*splice),
                None => TermKind::Var(Use { read: ty.qual.into(), ..mention }),
            },
            TermKind::Literal(literal) => TermKind::Literal(self.literal(literal, &ty, span)),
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
                let each = |each: Let<Ty>| Let { value: self.term(each.value), pattern: self.pattern(each.pattern) };
                TermKind::Block { lets: lets.into_iter().map(each).collect(), result: Box::new(self.term(*result)) }
            }
            TermKind::Match { scrutinee, arms, written } => {
                let scrutinee = inner(scrutinee);
                let arm =
                    |arm: Arm<Ty>| Arm { pattern: self.pattern(arm.pattern), guard: None, body: self.term(arm.body) };
                TermKind::Match { scrutinee, arms: arms.into_iter().map(arm).collect(), written }
            }
            _ => unreachable!("the parser gives no such form"),
        };
        Term { kind, ty, span }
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
            _ => unreachable!("the parser gives no such form"),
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
            (Literal::Float(text), _) if scalar == Scalar::F32 => text.parse().is_ok_and(f32::is_finite),
            (Literal::Float(text), _) => text.parse().is_ok_and(f64::is_finite),
            _ => true,
        };
        if !fits {
            let most = u128::MAX >> (128 - scalar.bits());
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

/// The type of a value of which only the operators applied to it say anything.
fn default(class: Class) -> Option<Scalar> {
    match class {
        Class::FLOAT => Some(Scalar::F64),
        Class::BITS => Some(Scalar::Bool),
        _ => Class::NUMBER.includes(class).then_some(Scalar::I64),
    }
}
