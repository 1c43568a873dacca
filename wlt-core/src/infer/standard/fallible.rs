//! The methods of `Option` and `Result`. Nearly each is a `match` with two arms, and a row of a table.
//!
//! An arm discards the payload or the argument that it does not use.

use super::{Call, block, discard};
use crate::ast::{Expr, ExprKind};
use crate::format::{Piece, Sink, Spec};
use crate::infer::branch::Cases;
use crate::infer::{Arg, Arm, Body, Let, Node, Pattern, Place, Term, TermKind, Ty, Why};
use crate::program::{DataId, Origin, VariantId};
use crate::term::{IfForm, Ignored, MatchForm, PatternKind};
use crate::token::Token;
use crate::types::{Mode, Scalar};
use Gives::*;

const NONE: VariantId = VariantId { data: DataId::OPTION, index: 0 };
const SOME: VariantId = VariantId { data: DataId::OPTION, index: 1 };
const OK: VariantId = VariantId { data: DataId::RESULT, index: 0 };
const ERR: VariantId = VariantId { data: DataId::RESULT, index: 1 };

/// The body of an arm. A number is the position of an argument.
#[derive(Clone, Copy)]
enum Gives {
    Payload,
    Bool(bool),
    Nothing,
    In(VariantId, &'static Gives),
    /// An argument, which is evaluated whichever arm runs.
    Value(usize),
    /// The result of calling an argument, with the payload if there is one.
    Called(usize),
    /// `Some(payload)` if the first argument, which reads it, says so.
    Filtered,
    Panic(&'static str),
    /// A panic, with the first argument as its message.
    Complaint,
}

pub struct Method {
    name: &'static str,
    /// For `Some` or `Ok`.
    success: Gives,
    failure: Gives,
}

const fn row(name: &'static str, success: Gives, failure: Gives) -> Method {
    Method { name, success, failure }
}

const OF_BOTH: &[Method] = &[
    row("expect", Payload, Complaint),
    row("unwrap_or", Payload, Value(0)),
    row("unwrap_or_else", Payload, Called(0)),
    row("map_or", Called(1), Value(0)),
    row("map_or_else", Called(1), Called(0)),
];

const OF_OPTION: &[Method] = &[
    row("unwrap", Payload, Panic("called `Option::unwrap()` on a `None` value")),
    row("map", In(SOME, &Called(0)), Nothing),
    row("and", Value(0), Nothing),
    row("and_then", Called(0), Nothing),
    row("or", In(SOME, &Payload), Value(0)),
    row("or_else", In(SOME, &Payload), Called(0)),
    row("ok_or", In(OK, &Payload), In(ERR, &Value(0))),
    row("ok_or_else", In(OK, &Payload), In(ERR, &Called(0))),
    row("is_some_and", Called(0), Bool(false)),
    row("is_none_or", Called(0), Bool(true)),
    row("filter", Filtered, Nothing),
    row("flatten", Payload, Nothing),
];

const OF_RESULT: &[Method] = &[
    row("unwrap", Payload, Panic("called `Result::unwrap()` on an `Err` value")),
    row("unwrap_err", Panic("called `Result::unwrap_err()` on an `Ok` value"), Payload),
    row("expect_err", Complaint, Payload),
    row("ok", In(SOME, &Payload), Nothing),
    row("err", Nothing, In(SOME, &Payload)),
    row("map", In(OK, &Called(0)), In(ERR, &Payload)),
    row("map_err", In(OK, &Payload), In(ERR, &Called(0))),
    row("and", Value(0), In(ERR, &Payload)),
    row("and_then", Called(0), In(ERR, &Payload)),
    row("or", In(OK, &Payload), Value(0)),
    row("or_else", In(OK, &Payload), Called(0)),
    row("is_ok_and", Called(0), Bool(false)),
    row("is_err_and", Bool(false), Called(0)),
];

pub fn method(owner: DataId, name: &str) -> Option<&'static Method> {
    let own = match owner {
        DataId::OPTION => OF_OPTION,
        DataId::RESULT => OF_RESULT,
        _ => return None,
    };
    own.iter().chain(OF_BOTH).find(|method| method.name == name)
}

impl Method {
    pub fn arity(&self) -> usize {
        self.success.argument().max(self.failure.argument()).map_or(0, |last| last + 1)
    }
}

impl Gives {
    fn argument(self) -> Option<usize> {
        match self {
            In(_, inner) => inner.argument(),
            Value(position) | Called(position) => Some(position),
            Filtered | Complaint => Some(0),
            Payload | Bool(_) | Nothing | Panic(_) => None,
        }
    }

    /// Whether its argument may be evaluated before the `match`, and not in the arm.
    fn runs_early(self, argument: &Expr) -> bool {
        match (self, &argument.kind) {
            (In(_, inner), _) => inner.runs_early(argument),
            (Called(_) | Filtered, ExprKind::Closure { .. } | ExprKind::Path(_)) => false,
            (_, kind) => !matches!(kind, ExprKind::Constant(_)),
        }
    }

    fn uses_payload(self) -> bool {
        match self {
            In(_, inner) => inner.uses_payload(),
            _ => !matches!(self, Bool(_) | Nothing | Value(_)),
        }
    }
}

/// An arm that is being written.
pub(super) struct Writing<'a, 'n> {
    pub call: Call<'a, 'n>,
    payload: Option<Term>,
    /// What the arm's argument needs before the `match`.
    pub before: Vec<Let>,
    /// The temporary among those that the other arm has to discard.
    pub owed: Option<Term>,
}

impl<'a> Body<'a> {
    pub(super) fn is_variant(&mut self, receiver: Place, variant: usize, call: Call, lets: &mut Vec<Let>) -> Term {
        let any = |ty| Pattern { kind: PatternKind::Ignore(Ignored::Underscore), ty, span: call.name.span };
        let fields = self.field_types(*receiver.ty(), variant).into_iter().map(any).collect();
        self.fits_pattern(receiver, PatternKind::Construct { variant, fields }, call, lets)
    }

    pub(super) fn take(&mut self, receiver: Place, call: Call, lets: &mut Vec<Let>) -> Term {
        self.replaced(receiver, TermKind::Construct { variant: NONE.index, fields: Vec::new() }, call, lets)
    }

    pub(super) fn match_method(
        &mut self,
        method: &Method,
        receiver: Place,
        call: Call<'a, '_>,
        lets: &mut Vec<Let>,
    ) -> Term {
        let can_wait = self.can_wait(&receiver, method, call);
        let mut scrutinee = self.read_place(receiver, lets);
        if !can_wait {
            if !self.program().implicit && self.origin_of_parts(&scrutinee) != Origin::Owned {
                return self.holding("receiver", scrutinee, |this, receiver| {
                    this.with_lets(|this, lets| this.two_arms(method, receiver, call, lets))
                });
            }
            scrutinee = self.name_value("receiver", scrutinee, lets);
        }
        self.two_arms(method, scrutinee, call, lets)
    }

    fn two_arms(&mut self, method: &Method, scrutinee: Term, call: Call<'a, '_>, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let mut cases =
            Cases { origin: self.origin_of_parts(&scrutinee), ty: scrutinee.ty, scrutinee, arms: Vec::new() };
        let is_option = matches!(self.table.node(cases.ty.pre), Node::Data(DataId::OPTION, _));
        let (success, failure) = if is_option { (SOME, NONE) } else { (OK, ERR) };
        let mut arms = [(success, method.success), (failure, method.failure)];
        // The arm that needs no argument says what type is expected of the other's.
        arms.sort_by_key(|(_, gives)| gives.argument());

        let ty = self.fresh();
        let mut owed = Vec::new();
        for (variant, gives) in arms {
            let mut arm = Writing { call, payload: None, before: Vec::new(), owed: None };
            let mut fields = Vec::new();
            if let Some(&field) = self.field_types(cases.ty, variant.index).first() {
                let (binder, payload) = self.temporary("value", field, cases.origin, cases.scrutinee.span);
                fields.push(binder);
                arm.payload = Some(payload);
            }
            let mut body = self.arm_body(gives, &mut arm, ty);
            if let Some(payload) = arm.payload.filter(|_| !gives.uses_payload()) {
                body = block(vec![discard(payload, at)], body);
            }
            let pattern =
                Pattern { kind: PatternKind::Construct { variant: variant.index, fields }, ty: cases.ty, span: at };
            cases.arms.push(Arm { pattern, guard: None, body });
            lets.append(&mut arm.before);
            owed.push(arm.owed);
        }
        for (arm, owed) in cases.arms.iter_mut().zip(owed.into_iter().rev()) {
            let body = std::mem::replace(&mut arm.body, self.unit(at));
            arm.body = block(owed.into_iter().map(|value| discard(value, at)).collect(), body);
        }
        cases.finish(MatchForm::Method, ty, call.span)
    }

    /// The receiver is evaluated before the arguments. It stays where it is if nothing can tell.
    fn can_wait(&self, receiver: &Place, method: &Method, call: Call) -> bool {
        let runs_early = |gives: Gives| gives.argument().is_some_and(|at| gives.runs_early(&call.args[at]));
        let has_early_argument = runs_early(method.success) || runs_early(method.failure);
        let arguments = &self.program().tokens[call.name.span.last as usize + 1..=call.span.last as usize];
        let may_change = |var| {
            let local = self.local(var);
            let is_name =
                |token: &Token| matches!(token, Token::Ident { text, .. } if text.ends_with(local.name.plain()));
            local.mutable && arguments.iter().any(is_name)
        };
        !has_early_argument || !receiver.has_index() && receiver.var().is_some_and(|var| !may_change(var))
    }

    fn arm_body(&mut self, gives: Gives, arm: &mut Writing<'a, '_>, expected: Ty) -> Term {
        let at = arm.call.name.span;
        let term = match gives {
            Payload => arm.payload.clone().expect("only a variant with a payload gives it"),
            Bool(value) => self.truth(value, at),
            Nothing => self.wrapped(NONE, None, arm, expected),
            In(variant, inner) => self.wrapped(variant, Some(*inner), arm, expected),
            Value(position) => return self.value_argument(&arm.call.args[position], arm, expected),
            Called(position) => {
                let input = arm.payload.clone();
                let (result, mode) = self.called(&arm.call.args[position], input, arm, expected);
                let only_read = arm.payload.iter().filter(|_| mode == Mode::Hi).cloned().collect();
                return self.then_discard(result, only_read, at);
            }
            Filtered => self.filtered(arm, expected),
            Panic(text) => self.panic(Piece::Text(text.to_owned()), Vec::new(), arm, expected),
            Complaint => {
                let message = self.message_argument(arm);
                self.panic(Piece::Argument(0, Spec::default()), vec![message], arm, expected)
            }
        };
        self.pass(term, expected, Why::Context)
    }

    fn wrapped(&mut self, variant: VariantId, inner: Option<Gives>, arm: &mut Writing<'a, '_>, expected: Ty) -> Term {
        let span = arm.call.name.span;
        let (ty, types) = self.variant_type(variant, span);
        self.anticipate(ty, expected, Why::Context);
        let fields = inner.into_iter().zip(types).map(|(inner, ty)| (0, self.arm_body(inner, arm, ty))).collect();
        Term { kind: TermKind::Construct { variant: variant.index, fields }, ty, span }
    }

    fn value_argument(&mut self, arg: &'a Expr, arm: &mut Writing, expected: Ty) -> Term {
        let value = self.check(arg, expected, Why::Context);
        if is_constant(&value) {
            return value;
        }
        let value = self.name_value("argument", value, &mut arm.before);
        arm.owed = Some(value.clone());
        value
    }

    fn message_argument(&mut self, arm: &mut Writing<'a, '_>) -> Term {
        let text = self.new_type(Node::Str);
        let message = self.only_read(Arg::Written(&arm.call.args[0]), text, Why::Context, &mut arm.before);
        match &message.kind {
            TermKind::Literal(_) | TermKind::Var(_) => message,
            TermKind::Place(place) if place.var().is_some() && !place.has_index() => message,
            _ => {
                let message = self.name_value("message", message, &mut arm.before);
                arm.owed = Some(message.clone());
                message
            }
        }
    }

    /// As in Rust, the message ends with the payload.
    fn panic(&mut self, opening: Piece, mut args: Vec<Term>, arm: &Writing, expected: Ty) -> Term {
        let mut pieces = vec![opening];
        if let Some(payload) = &arm.payload {
            pieces.push(Piece::Text(": ".to_owned()));
            pieces.push(Piece::Argument(args.len(), Spec { style: "?", ..Spec::default() }));
            args.push(payload.clone());
        }
        self.never(TermKind::Format { sink: Sink::Panic, pieces, args }, expected, arm.call.name.span)
    }

    /// `if function(hi payload) { Some(payload) } else { None }`
    fn filtered(&mut self, arm: &mut Writing<'a, '_>, ty: Ty) -> Term {
        let span = arm.call.name.span;
        let payload = arm.payload.clone().expect("`Some` has a payload");
        let mut read = payload.clone();
        self.mark_read(&mut read);
        let boolean = self.scalar(Scalar::Bool);
        let condition = Box::new(self.called(&arm.call.args[0], Some(read), arm, boolean).0);
        let then = Box::new(self.arm_body(In(SOME, &Payload), arm, ty));
        let otherwise = Box::new(block(vec![discard(payload, span)], self.arm_body(Nothing, arm, ty)));
        Term { kind: TermKind::If { condition, then, otherwise, written: IfForm::IfElse }, ty, span }
    }
}

/// Whether nothing can tell if it is evaluated.
fn is_constant(term: &Term) -> bool {
    match &term.kind {
        TermKind::Literal(_) => true,
        TermKind::Tuple(_) | TermKind::List { .. } | TermKind::Construct { .. } => {
            term.children().into_iter().all(is_constant)
        }
        _ => false,
    }
}
