//! The escape rule: a closure that reads a hidden variable stays inside the part that hides it.
//!
//! It could get out in the part's value, which the part's type rules out. Or it could *leak*: in the
//! value of a jump, or into an outer variable that is assigned or lent `mut`. A loop hides each
//! variable from outside it in its body, since the next round may consume or change it.

use super::future::{End, Later, Mention};
use super::{Fault, Kind, Pass};
use crate::program::{Origin, VarId};
use crate::term::Term;
use crate::token::Span;
use crate::types::{Pretype, Type};

/// A hidden read in a closure that is not yet known to be gone.
#[derive(Clone, Copy)]
pub struct Capture {
    pub owner: VarId,
    pub read: Mention,
    /// The frame that hides the owner.
    pub hider: usize,
    /// What makes it unsafe to read afterwards, if that is not the end of a scope.
    pub until: Option<Mention>,
}

/// A way out for a function.
#[derive(Clone, Copy)]
pub struct Leak {
    /// It leads out of the parts of the frames from this depth on, where the outermost has depth 1.
    depth: usize,
    span: Span,
}

impl Leak {
    pub fn widest(a: Option<Leak>, b: Option<Leak>) -> Option<Leak> {
        a.into_iter().chain(b).min_by_key(|leak| leak.depth)
    }
}

impl Pass<'_> {
    /// For a hidden read of `owner`, whose other mentions are `later`. A `hi` parameter has none.
    pub(super) fn check_escape(&mut self, owner: VarId, read: Mention, later: Option<Later>) {
        let mut closure = self.frames.last().and_then(|frame| frame.closure);
        if closure.is_none() || self.options.no_escape_rule {
            return;
        }
        let consumer = later.filter(|later| later.end == End::Consumed).map(|later| later.last);
        let nearest = consumer.into_iter().chain(later.and_then(|later| later.change)).max_by_key(|it| it.time);
        let state = &self.variables[owner.0];
        let scope = if later.is_some() { state.depth.saturating_sub(1) } else { state.lender };
        let splitter = nearest.map_or(scope, |nearest| self.splitter(nearest));
        let is_result = |it: &Mention| self.program[owner].origin == Origin::Mut && Some(*it) == consumer;
        let until = nearest.filter(|it| !is_result(it));

        while let Some(index) = closure.filter(|index| *index > splitter) {
            let around = &mut self.frames[index - 1];
            let hider = around.round.filter(|_| later.is_some()).map_or(splitter, |round| round.max(splitter));
            let capture = Capture { owner, read, hider, until };
            around.captures.push(capture);
            closure = around.closure;
            if self.program.may_hold_function(&self.frames[hider].part) {
                let through = self.frames[hider].part.clone();
                let in_call = self.frames[hider].kind == Kind::Call;
                let fault = Fault::Escapes { capture, through, in_call };
                // With nothing to consume it, that is the mistake to report, unless the path never ends.
                if later.is_some() && nearest.is_none() {
                    self.variables[owner.0].spare_fault = Some(self.explain(owner, fault));
                } else {
                    self.fault(owner, fault);
                }
            }
        }
    }

    /// Notes that a value of type `ty` goes from here to something at `depth`.
    pub(super) fn leak(&mut self, ty: &Type, depth: usize, span: Span) {
        if let Some(frame) = self.frames.last_mut()
            && self.program.may_hold_function(ty)
        {
            frame.leak = Leak::widest(frame.leak, Some(Leak { depth, span }));
        }
    }

    /// A Rust container of functions may keep one however it is passed, as a channel or a cell does.
    pub(super) fn leak_into_rust(&mut self, operand: &Term) {
        let program = self.program;
        let is_generic_extern = |ty: &Type| matches!(&*ty.pre, Pretype::Extern(_, args) if !args.is_empty());
        // A type parameter cannot stand for the type of a closure that is made in its scope.
        let may_keep_function = |ty: &Type| match &*ty.pre {
            Pretype::Extern(_, args) | Pretype::Data(_, args) => {
                args.iter().any(|arg| program.holds(arg, Type::is_function)) && program.holds(ty, is_generic_extern)
            }
            _ => false,
        };
        if !program.extern_types.is_empty() && program.holds(&operand.ty, may_keep_function) {
            self.leak(&operand.ty, 0, operand.span);
        }
    }

    /// Hands on to the frame around the innermost one whatever gets out of the part just walked.
    pub(super) fn end_part(&mut self) {
        let depth = self.frames.len();
        let Some(frame) = self.frames.last_mut() else { return };
        let leak = frame.leak.take().filter(|leak| leak.depth <= depth);
        let mut captures = std::mem::take(&mut frame.captures);
        if leak.is_none() && (captures.is_empty() || !self.program.may_hold_function(&frame.part)) {
            return;
        }
        for capture in captures.extract_if(.., |capture| capture.hider + 1 == depth) {
            if let Some(leak) = leak {
                self.fault(capture.owner, Fault::Leaks { capture, by: leak.span });
            }
        }
        if let [.., around, _] = &mut self.frames[..] {
            around.captures.append(&mut captures);
            around.leak = Leak::widest(around.leak, leak);
        }
    }
}
