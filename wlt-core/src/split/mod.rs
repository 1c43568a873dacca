//! The context splits of Figures 3 and 4, and the escape rule: the check that every linear variable
//! is consumed exactly once, and only read before that.
//!
//! The pseudosplit gives a variable to the last part that mentions it. So this pass walks each body
//! *backwards*: the first mention that it meets owns the variable, and every other one is hidden.
//! The smallest term around a hidden mention and the owner is the one whose split hid it. An
//! operator may not be that term, and the escape rule is put to its part. This file walks the terms;
//! `mention` has the rules for one variable, and `report` the messages.

mod mention;
mod report;

use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::program::{Origin, Program, VarId};
use crate::term::{IfForm, Ignored, Operator, Param, Pattern, PatternKind, Term, TermKind};
use crate::token::Span;
use crate::types::{Pretype, Pseudo, Type};
use report::Fault;
use std::collections::BTreeMap;

pub fn check(program: &mut Program, options: &Options, errors: &mut Vec<Diagnostic>) {
    let (mut functions, mut main) = (std::mem::take(&mut program.functions), program.main.take());
    let variables =
        program.variables.iter().map(|it| State { excused: it.ty.mentions(&Type::is_error), ..State::default() });
    let mut pass = Pass {
        program,
        options,
        errors,
        generics: Vec::new(),
        variables: variables.collect(),
        frames: Vec::new(),
        trail: Vec::new(),
        clock: 0,
    };
    for function in &mut functions {
        pass.generics.clone_from(&function.generics);
        pass.function(&function.params, &mut function.body, Kind::Item);
    }
    if let Some(main) = &mut main {
        pass.generics.clear();
        pass.function(&[], main, Kind::Item);
        pass.program.splices.iter().filter_map(|splice| splice.var).for_each(|var| pass.binder(var));
    }
    let faults = pass.faults();
    errors.extend(faults);
    (program.functions, program.main) = (functions, main);
}

struct Pass<'a> {
    program: &'a Program,
    options: &'a Options,
    errors: &'a mut Vec<Diagnostic>,
    generics: Vec<crate::program::Generic>,
    variables: Vec<State>,
    /// The terms around the one being checked, outermost first.
    frames: Vec<Frame>,
    /// What each change to a `later` replaced, so that the next branch can start afresh.
    trail: Vec<(VarId, Option<Later>)>,
    clock: usize,
}

#[derive(Default)]
struct State {
    later: Option<Later>,
    /// How many frames are around its binder.
    depth: usize,
    /// For a `hi` parameter or a part of one, the frame of the function that has the parameter.
    lender: usize,
    /// The one nearest the start of the text, which the others follow from.
    fault: Option<Diagnostic>,
    /// Some mention needs it to be `li`, as an operand would not.
    is_value: bool,
    /// It is involved in a mistake that has been reported.
    excused: bool,
}

/// What becomes of a variable after the point that the walk has reached.
#[derive(Clone, Copy)]
struct Later {
    /// Its last mention.
    last: Mention,
    /// Whether that one consumes it.
    consumed: bool,
    /// The first of its mentions from here on.
    next: Mention,
}

#[derive(Clone, Copy)]
struct Mention {
    /// The variable itself, or a hidden part of it.
    through: VarId,
    span: Span,
    time: usize,
}

struct Frame {
    kind: Kind,
    entered: usize,
    /// The type of the part being checked.
    part: Type,
    /// Of an operator, the operands that compute a number or a bool, which a `let` could name.
    computed: Vec<Span>,
    /// The innermost closure at or around this frame, and the innermost `un` one.
    closure: Option<usize>,
    un_closure: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Item,
    Closure {
        linear: bool,
        span: Span,
    },
    /// Uses the plain split.
    Operator(Operator),
    Call,
    Sequence,
}

/// What a term's place does with it.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Handed over: to a call, to `drop`, to a `let`.
    Passed,
    /// Stored, returned or tested.
    Value,
    /// Read or consumed, as the splits have it.
    Operand,
    /// For a `hi` input, which may itself be of `un` type.
    Lent { un: bool },
    /// Taken apart by a pattern.
    Scrutinee,
}

impl Pass<'_> {
    fn framed(&mut self, kind: Kind, part: &Type, inside: impl FnOnce(&mut Self)) {
        let (mut closure, mut un_closure) = self.frames.last().map_or((None, None), |it| (it.closure, it.un_closure));
        if let Kind::Closure { linear, .. } = kind {
            closure = Some(self.frames.len());
            un_closure = if linear { un_closure } else { closure };
        }
        self.frames.push(Frame {
            kind,
            entered: self.clock,
            part: part.clone(),
            computed: Vec::new(),
            closure,
            un_closure,
        });
        inside(self);
        self.frames.pop();
    }

    /// Checks a part of the innermost frame.
    fn part(&mut self, term: &mut Term, position: Position) {
        if let Some(frame) = self.frames.last_mut() {
            frame.part = term.ty.clone();
        }
        self.term(term, position);
    }

    fn function(&mut self, params: &[Param], body: &mut Term, kind: Kind) {
        self.framed(kind, &body.ty.clone(), |pass| {
            params.iter().for_each(|param| pass.declare(&param.pattern, pass.frames.len() - 1));
            pass.term(body, Position::Value);
            params.iter().for_each(|param| pass.binders(&param.pattern));
            params.iter().filter(|param| !param.is_hidden()).for_each(|param| pass.discards(&param.pattern));
        });
    }

    fn term(&mut self, term: &mut Term, position: Position) {
        let (span, ty) = (term.span, &term.ty);
        if let (Position::Lent { un }, false) = (position, matches!(term.kind, TermKind::Var(_) | TermKind::Error(_))) {
            self.lend_value(ty, un, span);
        }
        let sequence = |pass: &mut Self, parts: &mut dyn DoubleEndedIterator<Item = &mut Term>| {
            pass.framed(Kind::Sequence, ty, |pass| parts.rev().for_each(|part| pass.part(part, Position::Value)));
        };
        match &mut term.kind {
            TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => {}
            TermKind::Var(mention) => mention.read = self.mention(*mention, position, span),
            TermKind::Tuple(parts) => sequence(self, &mut parts.iter_mut()),
            TermKind::List { items, tail } => sequence(self, &mut items.iter_mut().chain(tail.as_deref_mut())),
            TermKind::Construct { fields, .. } => sequence(self, &mut fields.iter_mut().map(|(_, field)| field)),
            TermKind::Closure { params, body } => {
                self.function(params, body, Kind::Closure { linear: ty.is_linear(), span })
            }
            TermKind::Operator { operator, operands, .. } => self.framed(Kind::Operator(*operator), ty, |pass| {
                let computed = operands.iter().filter(|it| it.ty.scalar().is_some() && it.as_use().is_none());
                if let Some(frame) = pass.frames.last_mut() {
                    frame.computed = computed.map(|operand| operand.span).collect();
                }
                for (index, operand) in operands.iter_mut().enumerate().rev() {
                    let position = match *operator {
                        Operator::Builtin(_) => Position::Operand,
                        Operator::Extern(id) => match &pass.program[id].inputs[index].1 {
                            input if input.is_hidden() => Position::Lent { un: !input.ty.is_linear() },
                            input if input.ty.scalar().is_some() => Position::Operand,
                            _ => Position::Passed,
                        },
                    };
                    pass.part(operand, position);
                }
            }),
            TermKind::Call { callee, args } => self.framed(Kind::Call, ty, |pass| {
                pass.part(callee, Position::Passed);
                for (index, arg) in args.iter_mut().enumerate().rev() {
                    match &*callee.ty.pre {
                        Pretype::Function(inputs, _) if inputs[index].is_hidden() => {
                            pass.part(arg, Position::Lent { un: !inputs[index].ty.is_linear() });
                        }
                        Pretype::Function(..) => pass.part(arg, Position::Passed),
                        _ => pass.excuse(arg),
                    }
                }
            }),
            TermKind::Drop(value) => {
                self.check_drop(value);
                self.term(value, Position::Passed);
            }
            TermKind::Block { lets, result } => self.framed(Kind::Sequence, ty, |pass| {
                lets.iter().for_each(|each| pass.declare(&each.pattern, pass.lender_of(&each.value)));
                pass.part(result, Position::Value);
                for each in lets.iter_mut().rev() {
                    let only_names = matches!(each.pattern.kind, PatternKind::Bind(_));
                    pass.binders(&each.pattern);
                    if only_names {
                        pass.part(&mut each.value, Position::Passed);
                        // Naming what is hidden has been reported, and the name owes nothing.
                        for var in each.pattern.variables() {
                            pass.variables[var.0].excused |= each.value.read() == Pseudo::Hi;
                        }
                    } else {
                        pass.take_apart(&mut each.value, &[&each.pattern]);
                    }
                }
            }),
            TermKind::If { condition, then, otherwise, written } => self.framed(Kind::Sequence, ty, |pass| {
                pass.branches(vec![(None, then), (None, otherwise)], Some(*written));
                pass.part(condition, Position::Value);
            }),
            TermKind::Match { scrutinee, arms, .. } => self.framed(Kind::Sequence, ty, |pass| {
                arms.iter().for_each(|arm| pass.declare(&arm.pattern, pass.lender_of(scrutinee)));
                pass.branches(arms.iter_mut().map(|arm| (Some(&arm.pattern), &mut arm.body)).collect(), None);
                pass.take_apart(scrutinee, &arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>());
            }),
            TermKind::Error(_) => self.excuse(term),
            _ => unreachable!("the parser gives no such form"),
        }
    }

    fn excuse(&mut self, term: &Term) {
        term.walk(&mut |inner| {
            if let Some(mention) = inner.as_use() {
                self.variables[mention.var.0].excused = true;
            }
        });
    }

    /// Every branch gets the same context, so each must consume the same variables.
    fn branches(&mut self, branches: Vec<(Option<&Pattern>, &mut Term)>, written: Option<IfForm>) {
        let (start, depth) = (self.trail.len(), self.frames.len());
        let mut ends = Vec::new();
        let mut changes = BTreeMap::<VarId, Vec<(usize, Later)>>::new();
        for (index, (pattern, body)) in branches.into_iter().enumerate() {
            self.part(body, Position::Value);
            ends.push(pattern.map_or(body.result().span, |pattern| pattern.span));
            if let Some(pattern) = pattern {
                self.binders(pattern);
            }
            for (var, old) in self.trail.split_off(start).into_iter().rev() {
                let state = &mut self.variables[var.0];
                let new = std::mem::replace(&mut state.later, old).filter(|_| state.depth < depth);
                if let Some(new) = new {
                    let seen = changes.entry(var).or_default();
                    if seen.last().is_none_or(|last| last.0 != index) {
                        seen.push((index, new));
                    }
                }
            }
        }
        for (var, seen) in changes {
            let consumers: Vec<_> = seen.iter().filter(|(_, later)| later.consumed).collect();
            let (_, later) = **consumers.first().unwrap_or(&&seen[0]);
            let state = &self.variables[var.0];
            // After a fault in one branch, it is not known whether that branch consumes it.
            if state.later.is_none() && state.fault.is_none() && later.consumed && consumers.len() < ends.len() {
                let lacking = (0..).zip(&consumers).take_while(|(index, consumer)| *index == consumer.0).count();
                self.fault(var, Fault::OneBranch { consumed: later.last.span, lacking: ends[lacking], written });
            }
            self.record(var, later);
        }
    }

    fn record(&mut self, var: VarId, later: Later) {
        self.trail.push((var, self.variables[var.0].later.replace(later)));
    }

    fn declare(&mut self, pattern: &Pattern, lender: usize) {
        for var in pattern.variables() {
            (self.variables[var.0].depth, self.variables[var.0].lender) = (self.frames.len(), lender);
        }
    }

    fn lender_of(&self, whole: &Term) -> usize {
        whole.as_use().map_or(0, |mention| self.variables[mention.var.0].lender)
    }

    /// Runs after the scopes of the patterns have been walked.
    fn take_apart(&mut self, whole: &mut Term, patterns: &[&Pattern]) {
        let is_hidden = |term: &Term| {
            term.as_use().is_some_and(|it| it.mark == Some(Pseudo::Hi) || self.program[it.var].origin != Origin::Owned)
        };
        if let TermKind::Tuple(parts) = &whole.kind
            && let Some(part) = parts.iter().find(|part| part.ty.is_linear() && is_hidden(part))
        {
            self.hidden_in_tuple(part);
            self.excuse(whole);
            return patterns.iter().flat_map(|it| it.variables()).for_each(|var| self.variables[var.0].excused = true);
        }
        // If it is mentioned again, it was meant to be only read, which is one mistake. That is reported
        // at the later mention, except for a field access, whose own message has the repair.
        let is_needed = whole.as_use().is_some_and(|it| self.variables[it.var.0].later.is_some());
        let skips_field =
            |part: &Pattern| matches!(part.kind, PatternKind::Ignore(Ignored::OtherField)) && part.ty.is_linear();
        let loses_field = patterns.iter().flat_map(|pattern| pattern.children()).any(skips_field);
        if !whole.is_error() && !is_hidden(whole) && (loses_field || !is_needed) {
            let reported = self.errors.len();
            patterns.iter().for_each(|pattern| self.discards(pattern));
            if loses_field && self.errors.len() > reported {
                self.excuse(whole);
            }
        }
        self.part(whole, Position::Scrutinee);
    }

    /// Runs after the pattern's scope has been walked.
    fn binders(&mut self, pattern: &Pattern) {
        pattern.variables().into_iter().for_each(|var| self.binder(var));
    }

    fn discards(&mut self, pattern: &Pattern) {
        match pattern.kind {
            PatternKind::Ignore(how) if pattern.ty.is_linear() => self.discarded(pattern, how),
            _ => pattern.children().into_iter().for_each(|part| self.discards(part)),
        }
    }
}
