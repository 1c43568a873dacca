//! Loops and jumps.
//!
//! A loop is a frame around a copy of its body. When that has come to `()`, the next round starts. A jump throws
//! away the frames up to its target, which hold no `li` value but what is left of a `for`.

use super::{Attempt, Rules, stuck, take};
use crate::machine::constant::Constant;
use crate::machine::context::{Frame, Running};
use crate::machine::error::MachineError;
use crate::machine::names::{read_as, unit};
use crate::machine::rest::{Progression, Rest};
use crate::machine::store::{Element, Value};
use crate::machine::substitute::substitute;
use wlt_core::term::{Exit, Label, Pattern, PatternKind, Source, Term, TermKind};
use wlt_core::types::{Pseudo, Type};

impl Rules<'_> {
    pub(super) fn start_for(&mut self, source: &Source) -> Attempt<Rest> {
        let range = match source {
            Source::Elements(whole) => return Ok(Rest::Elements { whole: (**whole).clone(), done: 0 }),
            Source::Range(range) => range,
        };
        let step = range.step.as_ref().map_or(Ok(Constant::U8(1)), |step| self.constant(step))?;
        let Some(step) = step.count::<u128>().filter(|step| *step > 0) else {
            return Err(MachineError::Fault(format!("a range cannot have the step {step:?}")));
        };
        let ends = [self.constant(&range.start)?, self.constant(&range.end)?];
        let progression = Progression::new(ends, range.inclusive, step, range.direction);
        let progression = progression.ok_or_else(|| stuck("a range is not of integers or chars"))?;
        self.consume(source.terms())?;
        Ok(Rest::Range(progression))
    }

    pub(super) fn start_loop(
        &mut self,
        label: Label,
        each: Option<(Pattern, Rest)>,
        body: &mut Term,
        ty: Type,
    ) -> Attempt<Term> {
        self.round(Box::new(Running { label, ty, body: take(body), each }))
    }

    pub(super) fn next_round(&mut self) -> Attempt<Term> {
        match self.frames.pop() {
            Some(Frame::Loop(running)) => self.round(running),
            _ => Err(stuck("no loop is running")),
        }
    }

    fn round(&mut self, mut running: Box<Running>) -> Attempt<Term> {
        let mut body = running.body.clone();
        if let Some((pattern, rest)) = &mut running.each {
            let next = match rest {
                Rest::Range(progression) => progression.next().map(Element::Constant),
                Rest::Elements { whole, done } => self.next_element(whole, done)?,
            };
            let name = match (next, &pattern.kind) {
                (None, _) => return Ok(unit()),
                (Some(Element::Name(name)), _) => *name,
                (Some(Element::Constant(_)), PatternKind::Ignore(_)) => unit(),
                (Some(Element::Constant(constant)), &PatternKind::Bind(var)) if self.is_hidden(var, &pattern.ty) => {
                    self.lend(&pattern.ty, |ty| Ok(Value::Constant(ty.clone(), constant)))?
                }
                (Some(Element::Constant(constant)), _) => self.name(Value::Constant(pattern.ty.clone(), constant)),
            };
            substitute(&mut body, &self.open(pattern, &name)?);
        }
        self.frames.push(Frame::Loop(running));
        Ok(body)
    }

    /// Moves past the first element that is left, and frees its share of a `li` collection.
    fn next_element(&mut self, whole: &mut Term, done: &mut usize) -> Attempt<Option<Element>> {
        let read = whole.read();
        let (var, value) = self.look_up(whole)?;
        let (first, cells) = match value {
            Value::Text(_, text) => match text[*done..].chars().next() {
                Some(first) => (Some(Element::Constant(Constant::Char(first))), first.len_utf8()),
                None => (None, 0),
            },
            _ => (value.at(*done), 1),
        };
        let Some(mut first) = first else {
            self.consume([&*whole])?;
            return Ok(None);
        };
        if let (Element::Name(name), Pseudo::Hi) = (&mut first, read) {
            **name = read_as(name, &name.ty, Pseudo::Hi);
        }

        let left = match value {
            Value::Term(cons) => {
                let tail = cons.children().pop().ok_or_else(|| stuck("a cons has no tail"))?;
                *whole = read_as(tail, &whole.ty, read);
                None
            }
            Value::Array(ty, elements) if read == Pseudo::Li => Some(Value::Array(ty.clone(), elements[1..].to_vec())),
            Value::Text(ty, text) if read == Pseudo::Li => Some(Value::Text(ty.clone(), text[cells..].to_owned())),
            _ => {
                *done += cells;
                None
            }
        };
        if read == Pseudo::Li {
            self.store.remove(var);
            self.store.count_freed(cells as u64);
        }
        if let Some(left) = left {
            *whole = self.rename(left);
        }
        Ok(Some(first))
    }

    /// Leaves the frames in which the jump's value is the next thing to be looked at.
    pub(super) fn unwind(&mut self, exit: Exit) -> Attempt<()> {
        let is_target = |frame: &Frame| match (frame, exit) {
            (Frame::Call(_), _) => exit == Exit::Return,
            (Frame::Loop(running), Exit::Break(label) | Exit::Continue(label)) => running.label == label,
            (Frame::Term(Term { kind: TermKind::Labelled { label, .. }, .. }, _), _) => exit == Exit::Break(*label),
            _ => false,
        };
        let kept = match (self.frames.iter().rposition(is_target), exit) {
            (Some(target), Exit::Break(_)) => target,
            (Some(target), _) => target + 1,
            (None, Exit::Return) => 0,
            (None, _) => return Err(stuck("a jump has no target")),
        };
        for frame in self.frames.split_off(kept) {
            if let Frame::Loop(running) = frame
                && let Some((_, Rest::Elements { whole, .. })) = &running.each
            {
                self.consume([whole])?;
            }
        }
        Ok(())
    }
}
