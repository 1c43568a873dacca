//! Evaluation contexts: Figures 7 and 9, with the frames that a jump looks for.
//!
//! The term `e[e0]` is kept already decomposed, as the β-node `e0` and a list of frames, each with one
//! hole. A deep recursion then makes a long list and no deep term.

use super::names::{is_hole, is_name, mention};
use super::rest::Rest;
use super::role::Role;
use std::mem;
use wlt_core::print::{HOLE, is_slot};
use wlt_core::program::Program;
use wlt_core::term::{Label, Pattern, Place, Source, Term, TermKind};
use wlt_core::types::{Pretype, Type};

#[derive(Clone, Debug)]
pub(super) struct Decomposed {
    /// Outermost first.
    pub(super) frames: Vec<Frame>,
    /// A β-node, or the name that the whole term, a round or a call has come to.
    pub(super) focus: Term,
}

#[derive(Clone, Debug)]
pub(super) enum Frame {
    /// A term with a hole, and how it takes what is in the hole.
    Term(Term, Role),
    /// Around the body of a function that has a `return` or a `mut` parameter.
    Call(Vec<Loan>),
    /// Around one round.
    Loop(Box<Running>),
}

/// The slot of a `mut` parameter, and the place that its value goes back to.
#[derive(Clone, Debug)]
pub(super) struct Loan {
    pub(super) slot: Term,
    pub(super) place: Place,
}

#[derive(Clone, Debug)]
pub(super) struct Running {
    pub(super) label: Label,
    /// Of the whole loop.
    pub(super) ty: Type,
    pub(super) body: Term,
    /// `None` for a `loop`.
    pub(super) each: Option<(Pattern, Rest)>,
}

impl Decomposed {
    pub(super) fn new(program: &Program, term: Term) -> Decomposed {
        let mut decomposed = Decomposed { frames: Vec::new(), focus: term };
        decomposed.refocus(program);
        decomposed
    }

    /// The name that the whole term has come to.
    pub(super) fn result(&self) -> Option<&Term> {
        (self.frames.is_empty() && is_name(&self.focus)).then_some(&self.focus)
    }

    /// Moves to the next β-node, after the focus has been rewritten.
    pub(super) fn refocus(&mut self, program: &Program) {
        loop {
            if role_in(&self.frames).is_ready(&self.focus) {
                let Some(Frame::Term(frame, _)) = self.frames.pop_if(|frame| matches!(frame, Frame::Term(..))) else {
                    return;
                };
                let ready = mem::replace(&mut self.focus, frame);
                let parts = strict_parts(program, &mut self.focus);
                let (hole, _) = parts.into_iter().find(|(part, _)| is_hole(part)).expect("a frame has a hole");
                *hole = ready;
            }
            let parts = strict_parts(program, &mut self.focus);
            match parts.into_iter().find(|(part, role)| !role.is_ready(part)) {
                Some((part, role)) => {
                    let inner = mem::replace(part, mention(HOLE, &part.ty, role.read(part)));
                    self.frames.push(Frame::Term(mem::replace(&mut self.focus, inner), role));
                }
                None => return,
            }
        }
    }
}

/// That of the hole of the innermost frame.
pub(super) fn role_in(frames: &[Frame]) -> Role {
    match frames.last() {
        Some(Frame::Term(_, role)) => *role,
        _ => Role::Value,
    }
}

/// The places where a hole can be, in the order that they run.
fn strict_parts<'t>(program: &Program, term: &'t mut Term) -> Vec<(&'t mut Term, Role)> {
    let value = |part| (part, Role::Value);
    match &mut term.kind {
        TermKind::Operator { operator, operands, .. } => {
            let roles = (0..).map(|index| Role::of_operand(program, *operator, index)).take(operands.len());
            operands.iter_mut().zip(roles).collect()
        }
        TermKind::Tuple(parts) => parts.iter_mut().map(value).collect(),
        TermKind::List { items, tail } => items.iter_mut().chain(tail.as_deref_mut()).map(value).collect(),
        TermKind::Construct { fields, .. } => fields.iter_mut().map(|(_, field)| value(field)).collect(),
        TermKind::Call { callee, args } => {
            let Pretype::Function(inputs, _) = &*callee.ty.pre else { return Vec::new() };
            let roles: Vec<Role> = inputs.iter().map(|input| Role::of_argument(input.mode)).collect();
            args.iter_mut().zip(roles).chain([value(callee)]).collect()
        }
        TermKind::Block { lets, .. } => vec![(&mut lets[0].value, Role::Operand)],
        TermKind::Match { scrutinee, .. } => vec![(scrutinee, Role::Operand)],
        TermKind::If { condition: first, .. }
        | TermKind::Drop(first)
        | TermKind::Labelled { body: first, .. }
        | TermKind::Jump { value: first, .. } => vec![value(first)],
        TermKind::Place(place) => place_parts(place),
        TermKind::Assign { place, value: new, .. } => [value(new)].into_iter().chain(place_parts(place)).collect(),
        TermKind::For { source: Source::Elements(whole), .. } => vec![(whole, Role::Read)],
        TermKind::For { source, .. } => source.terms_mut().into_iter().map(|part| (part, Role::Operand)).collect(),
        TermKind::Format { args, .. } => args.iter_mut().map(|arg| (arg, Role::Read)).collect(),
        _ => Vec::new(),
    }
}

/// A root that is a slot is not read until the indices have run.
fn place_parts(place: &mut Place) -> Vec<(&mut Term, Role)> {
    let skipped = usize::from(place.var().is_some_and(is_slot));
    let roles = [Role::Read].into_iter().chain(std::iter::repeat(Role::Operand));
    place.terms_mut().into_iter().zip(roles).skip(skipped).collect()
}
