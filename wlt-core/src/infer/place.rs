//! Places, and the ways that an argument is taken: as a value, read, or lent.
//!
//! A chain of fields and indices is typed as a place first. Reading it then picks its form. An
//! element that can be copied is the paper's operator. In a strict block, `e.x` is sugar for
//! `{ let S { x, .. } = e; x }`, so the rules for patterns decide what becomes of the other fields.
//! Where `e` is hidden, so is `x`, which cannot leave a block: the `let` then goes around the
//! operator, call or `match` that reads the field.

use super::{Body, Input, Let, Node, Pattern, Place, Term, TermKind, Ty, Why};
use crate::ast::{Expr, ExprKind};
use crate::diagnostic::Code;
use crate::operator::Op;
use crate::program::{Name, Origin};
use crate::term::{Ignored, Literal, PatternKind, Step, StepKind};
use crate::token::{Delimiter, Span, Token};
use crate::types::{Mode, Pseudo, Qual, Scalar};

/// An argument. A method's receiver is typed before anything says how it is taken.
pub enum Arg<'a> {
    Written(&'a Expr),
    Typed(Place),
}

impl<'a> Arg<'a> {
    pub fn all(written: &'a [Expr]) -> Vec<Arg<'a>> {
        written.iter().map(Arg::Written).collect()
    }

    pub fn term(term: Term) -> Arg<'a> {
        Arg::Typed(Place::whole(term))
    }
}

impl<'a> Body<'a> {
    pub(super) fn argument(&mut self, arg: Arg<'a>, input: Input, why: Why<'a>, lets: &mut Vec<Let>) -> Term {
        match input.mode {
            Mode::Owned => self.value(arg, input.ty, why),
            Mode::Hi => self.lent(arg, input.ty, why, lets),
            Mode::Mut => self.lent_mut(arg, input.ty, why, lets),
        }
    }

    pub(super) fn value(&mut self, arg: Arg<'a>, expected: Ty, why: Why<'a>) -> Term {
        match arg {
            Arg::Written(expr) => self.check(expr, expected, why),
            Arg::Typed(place) => {
                let term = self.with_lets(|this, lets| this.read_place(place, lets));
                self.pass(term, expected, why)
            }
        }
    }

    /// Checks an expression in a position where it may be hidden.
    pub(super) fn readable(&mut self, arg: Arg<'a>, expected: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Term {
        let place = self.typed(arg, expected, why, lets);
        let term = self.read_place(place, lets);
        self.convert(term, expected, why)
    }

    /// Like `readable`, but copies no element that it can leave where it is.
    pub(super) fn only_read(&mut self, arg: Arg<'a>, expected: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Term {
        let place = self.typed(arg, expected, why, lets);
        let stays =
            place.ends_in_index() && !matches!(self.table.node(place.ty().pre), Node::Scalar(_) | Node::Unknown(_));
        let term = if stays { place_term(place) } else { self.read_place(place, lets) };
        self.convert(term, expected, why)
    }

    /// The argument for a `hi` input.
    fn lent(&mut self, arg: Arg<'a>, input: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Term {
        // The callee may keep an input of `un` type, so only an `un` value can be lent as one.
        let ty = if self.table.qual(input.qual) == Some(Qual::Li) { self.any_qualified(input.pre) } else { input };
        let term = self.only_read(arg, ty, why, lets);
        let is_temporary = match &term.kind {
            TermKind::Var(mention) => self.is_splice(mention.var),
            TermKind::Place(_) | TermKind::Literal(Literal::Str(_) | Literal::Bytes(_)) => false,
            _ => true,
        };
        if is_temporary && !self.program().implicit {
            self.rather_un.push(ty);
        }
        term
    }

    pub(super) fn typed(&mut self, arg: Arg<'a>, guide: Ty, why: Why<'a>, lets: &mut Vec<Let>) -> Place {
        match arg {
            Arg::Typed(place) => place,
            Arg::Written(expr @ Expr { kind: ExprKind::Field(..) | ExprKind::Index { .. }, .. }) => {
                self.place(expr, lets)
            }
            Arg::Written(expr) => Place::whole(self.term(expr, guide, why)),
        }
    }

    /// Any expression is the root of a place without steps.
    pub(super) fn place(&mut self, expr: &'a Expr, lets: &mut Vec<Let>) -> Place {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Field(base, name) => {
                let mut place = self.place(base, lets);
                let Some((position, ty)) = self.field(*place.ty(), name, base.span) else {
                    return self.broken_place(vec![place_term(place)], span);
                };
                place.steps.push(Step { kind: StepKind::Field(position), ty, span });
                place
            }
            ExprKind::Index { array, index } => {
                let mut place = self.place(array, lets);
                let element = self.fresh();
                let array = self.array(element, span);
                let int = self.scalar(Scalar::I64);
                if place.root.is_error() || self.table.unify(*place.ty(), array).is_err() {
                    let whole = self.expect(place_term(place), array, Why::Operand(Op::Index));
                    let index = self.infer(index);
                    return self.broken_place(vec![whole, index], span);
                }
                let index = self.readable(Arg::Written(index), int, Why::Operand(Op::Index), lets);
                if index.is_error() || self.table.is_error(array) {
                    return self.broken_place(vec![place_term(place), index], span);
                }
                let ty = self.element_value(element, span);
                place.steps.push(Step { kind: StepKind::Index(index), ty, span });
                place
            }
            _ => {
                let ty = self.fresh();
                Place::whole(self.term(expr, ty, Why::Context))
            }
        }
    }

    fn broken_place(&mut self, inside: Vec<Term>, span: Span) -> Place {
        let ty = self.fresh();
        Place::whole(self.broken(inside, ty, span))
    }

    /// Its position and its type.
    fn field(&mut self, whole: Ty, name: &Name, base: Span) -> Option<(usize, Ty)> {
        let position = match self.table.node(whole.pre).clone() {
            Node::Tuple(parts) if name.text.parse().is_ok_and(|index: usize| index < parts.len()) => {
                name.text.parse().ok()
            }
            Node::Data(id, _) if self.program()[id].is_struct => {
                let variant = &self.program()[id].variants[0];
                let position = self.position(variant, &variant.name.text, name)?;
                if self.program().is_sealed(id) && !variant.fields[position].header.is_public() {
                    let owner = &self.program()[id].name.text;
                    let message = format!("the field `{}` of `{owner}` is private", name.text);
                    self.error(
                        Code::Private,
                        name.span,
                        message,
                        format!("use the `pub` functions that come with `{owner}`"),
                    );
                    return None;
                }
                Some(position)
            }
            Node::Error => None,
            Node::Unknown(None) => {
                self.must_be_known(base, &format!("its field `{}` is read", name.text));
                None
            }
            other => {
                let message = format!("{} has no field `{}`", self.describe(whole), name.text);
                let help = match other {
                    Node::Tuple(parts) => format!("it has {} fields, numbered from 0", parts.len()),
                    _ => "only tuples and structs have fields; use `match` for an enum or a list".to_owned(),
                };
                self.error(Code::UnknownName, name.span, message, help);
                None
            }
        }?;
        Some((position, self.field_types(whole, 0)[position]))
    }

    pub(super) fn must_be_known(&mut self, span: Span, event: &str) {
        let message = format!("the type of this value must be known before {event}");
        self.error(Code::Undetermined, span, message, "write the type where the value is bound, as in `|p: Point|`");
    }

    pub(super) fn read_place(&mut self, mut place: Place, lets: &mut Vec<Let>) -> Term {
        if let Some((index, ty, span)) = self.pop_copied_element(&mut place) {
            let array = self.read_place(place, lets);
            return self.index_operator(array, index, ty, span);
        }
        let stays_place = place.root.as_use().is_some_and(|root| {
            let local = self.local(root.var);
            self.program().implicit || local.origin == Origin::Mut || local.mutable && root.mark == Some(Pseudo::Hi)
        });
        let is_sealed = |ty: &Ty| matches!(self.table.node(ty.pre), Node::Data(id, _) if self.program().is_sealed(*id));
        let is_inside_sealed = place.wholes().any(is_sealed);
        if place.has_index() || stays_place || is_inside_sealed {
            return place_term(place);
        }
        place.steps.into_iter().fold(*place.root, |whole, step| self.take_field(whole, &step, lets))
    }

    /// Takes the last step off, if it leads to an element that is copied when it is read.
    pub(super) fn pop_copied_element(&self, place: &mut Place) -> Option<(Term, Ty, Span)> {
        let is_copied = |step: &mut Step<Ty>| {
            let is_unknown = self.table.is_open(step.ty);
            let is_un = self.table.qual(step.ty.qual) == Some(Qual::Un);
            matches!(step.kind, StepKind::Index(_)) && (is_unknown || is_un || self.has_copy(step.ty))
        };
        match place.steps.pop_if(is_copied)? {
            Step { kind: StepKind::Index(index), ty, span } => Some((index, ty, span)),
            Step { kind: StepKind::Field(_), .. } => None,
        }
    }

    pub(super) fn index_operator(&self, array: Term, index: Term, ty: Ty, span: Span) -> Term {
        let mut after_array =
            (array.span.last as usize + 1..).zip(&self.program().tokens[array.span.last as usize + 1..]);
        let bracket = after_array.find(|(_, token)| **token == Token::Open(Delimiter::Bracket));
        let at = bracket.map_or(span, |(position, _)| Span::at(position));
        Term { kind: TermKind::builtin(Op::Index, at, vec![array, index]), ty, span }
    }

    fn take_field(&mut self, value: Term, step: &Step<Ty>, lets: &mut Vec<Let>) -> Term {
        let StepKind::Field(position) = step.kind else { unreachable!("the caller saw only fields") };
        let whole = value.ty;
        let span = step.span;
        let origin = self.origin_of_parts(&value);
        let owner = value.as_use().map_or("", |mention| &self.local(mention.var).name.text);
        let label = match self.table.node(whole.pre) {
            Node::Data(id, _) => self.program()[*id].variants[0].fields[position].name.as_ref(),
            _ => None,
        };
        let text = format!("{owner}.{}", label.map_or(position.to_string(), |name| name.text.clone()));
        let var = self.new_variable(Name { text, span }, step.ty, origin);

        let ignored = |ty| Pattern { kind: PatternKind::Ignore(Ignored::OtherField), ty, span };
        let mut fields: Vec<_> = self.field_types(whole, 0).into_iter().map(ignored).collect();
        fields[position] = Pattern { kind: PatternKind::Bind(var), ty: step.ty, span };
        let kind = match self.table.node(whole.pre) {
            Node::Tuple(_) => PatternKind::Tuple(fields),
            _ => PatternKind::Construct { variant: 0, fields },
        };
        let binding = Let { pattern: Pattern { kind, ty: whole, span }, value };
        let field = self.mention(var, span);
        if origin == Origin::Owned {
            return Term { ty: field.ty, span, kind: TermKind::Block { lets: vec![binding], result: Box::new(field) } };
        }
        lets.push(binding);
        field
    }

    /// Whom the parts of `whole` belong to when it is taken apart.
    pub(super) fn origin_of_parts(&self, whole: &Term) -> Origin {
        let (root, is_place) = match &whole.kind {
            TermKind::Place(place) => (&*place.root, true),
            _ => (whole, false),
        };
        let Some(mention) = root.as_use() else { return Origin::Owned };
        match self.local(mention.var).origin {
            Origin::Owned if is_place || mention.mark == Some(Pseudo::Hi) => Origin::PartOf(mention.var),
            Origin::Mut => Origin::PartOf(mention.var),
            origin => origin,
        }
    }
}

/// Without steps, it is its root.
pub fn place_term(place: Place) -> Term {
    if place.steps.is_empty() {
        return *place.root;
    }
    Term { ty: *place.ty(), span: place.span(), kind: TermKind::Place(place) }
}
