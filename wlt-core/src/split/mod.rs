//! The context splits of Figures 3 and 4, and the escape rule: the check that every linear value is
//! consumed exactly once on every path, and only read before that.
//!
//! The pseudosplit gives a variable to the last part that mentions it. So this pass walks each body
//! *backwards*: the first mention that it meets owns the variable, and every other one is hidden.
//! The smallest term around a hidden mention and the owner is the one whose split hid it. An
//! operator may not be that term, and the escape rule is put to its part.
//!
//! This file walks the terms, and `future` is what the walk knows. `mention` has the rules for one
//! variable, `flow` those for jumps and loops, `place` those for changes and loans, `pattern` those
//! for taking values apart, and `report` the messages.

mod escape;
mod flow;
mod future;
mod mention;
mod pattern;
mod place;
pub mod position;
mod report;
pub mod rounds;
pub mod varmap;

use crate::diagnostic::Diagnostic;
use crate::format::Sink;
use crate::operator::Op;
use crate::program::{Generic, Program};
use crate::term::{self, Label, Operator, Term, TermKind};
use crate::token::Span;
use crate::types::Type;
use escape::{Capture, Leak};
use flow::Target;
use future::{Exit, Fate, Fork, Future};
use position::{Position, is_lent_literal, positions};
use report::Fault;
use rounds::{Round, rounds};
use std::collections::HashMap;
use varmap::VarMap;

/// Switches that make the checker unsound, for the tests that show why each rule is there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub no_escape_rule: bool,
    pub pseudosplit_operators: bool,
}

pub fn check(program: &mut Program, options: &Options, errors: &mut Vec<Diagnostic>) {
    let mut functions = std::mem::take(&mut program.functions);
    let mut main = program.main.take();
    let variables =
        program.variables.iter().map(|it| State { excused: it.ty.mentions(&Type::is_error), ..State::default() });
    let mut pass = Pass {
        program,
        options,
        errors,
        warnings: Vec::new(),
        generics: Vec::new(),
        in_place: false,
        takers: report::takers(program, &functions),
        rounds: HashMap::new(),
        variables: variables.collect(),
        frames: Vec::new(),
        future: Future::default(),
        floor: VarMap::default(),
        targets: HashMap::new(),
        clock: 0,
    };
    for function in &mut functions[pass.program.linkage.first.functions..] {
        pass.generics.clone_from(&function.generics);
        pass.in_place = function.in_place.is_some();
        pass.rounds = rounds(&function.body);
        pass.function(&function.params, &mut function.body, Kind::Item, function.name.span);
    }
    if let Some(main) = &mut main {
        pass.generics.clear();
        pass.in_place = false;
        pass.rounds = rounds(main);
        let spliced: Vec<_> = pass.program.splices.iter().filter_map(|splice| splice.var).collect();
        for var in spliced.iter() {
            pass.variables[var.0].in_scope = true;
        }
        pass.function(&[], main, Kind::Item, main.span);
        for var in spliced {
            pass.binder(var);
        }
    }
    let warnings = std::mem::take(&mut pass.warnings);
    let faults = pass.faults();
    errors.extend(faults);
    program.warnings.extend(warnings);
    program.functions = functions;
    program.main = main;
}

struct Pass<'a> {
    program: &'a Program,
    options: &'a Options,
    errors: &'a mut Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    generics: Vec<Generic>,
    in_place: bool,
    takers: Vec<report::Taker>,
    rounds: HashMap<Label, Round>,
    variables: Vec<State>,
    /// The terms around the one being checked, outermost first.
    frames: Vec<Frame>,
    future: Future,
    /// The fates at the end of the innermost function. They hold even on a path through it that
    /// never gets there: what is made after a closure does not wait for the closure to return.
    floor: VarMap<Fate>,
    targets: HashMap<term::Exit, Target>,
    clock: usize,
}

#[derive(Default)]
struct State {
    /// How many frames are around its binder.
    depth: usize,
    in_scope: bool,
    /// The time at which the walk entered its scope.
    declared: usize,
    /// For a `hi` parameter or a part of one, the frame of the function that has the parameter.
    lender: usize,
    /// The one nearest the start of the text, which the others follow from.
    fault: Option<Diagnostic>,
    /// Reported only if there is no other.
    spare_fault: Option<Diagnostic>,
    /// Some mention needs it to be `li`, as an operand would not.
    is_value: bool,
    /// It is involved in a mistake that has been reported.
    excused: bool,
    /// Where it is reported to lose its other fields when one is taken.
    lost_fields: Vec<Span>,
}

struct Frame {
    kind: Kind,
    span: Span,
    entered: usize,
    /// The time after its own `mut` loans, which start only when all its operands are evaluated.
    operands_from: usize,
    /// The type of the part being checked.
    part: Type,
    /// Of an operator, the operands that compute a number or a bool, which a `let` could name.
    computed: Vec<Span>,
    /// The innermost frame of each kind at or around this one.
    closure: Option<usize>,
    un_closure: Option<usize>,
    guard: Option<usize>,
    round: Option<usize>,
    /// Of the jumps in the parts checked so far, the one that goes furthest out.
    left_by: Option<Exit>,
    /// For the escape rule, of the part being checked.
    captures: Vec<Capture>,
    leak: Option<Leak>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Item,
    Closure {
        linear: bool,
    },
    /// Uses the plain split.
    Operator(Operator),
    /// Reads its hidden parts only when it runs, as a format and an assignment also do.
    Call,
    Sequence,
    Loop,
    Guard,
}

impl Frame {
    fn leave_by(&mut self, exit: Exit) {
        self.left_by = [exit].into_iter().chain(self.left_by).min_by_key(|exit| exit.kept);
    }
}

impl Pass<'_> {
    fn framed<T>(&mut self, kind: Kind, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let index = self.frames.len();
        let innermost = |is_this: bool, around: fn(&Frame) -> Option<usize>| {
            if is_this { Some(index) } else { self.frames.last().and_then(around) }
        };
        self.frames.push(Frame {
            kind,
            span,
            entered: self.clock,
            operands_from: self.clock,
            part: Type::unit(),
            computed: Vec::new(),
            closure: innermost(matches!(kind, Kind::Closure { .. }), |frame| frame.closure),
            un_closure: innermost(kind == Kind::Closure { linear: false }, |frame| frame.un_closure),
            guard: innermost(kind == Kind::Guard, |frame| frame.guard),
            round: innermost(kind == Kind::Loop, |frame| frame.round),
            left_by: None,
            captures: Vec::new(),
            leak: None,
        });
        let result = inside(self);
        let left_by = self.frames.pop().and_then(|frame| frame.left_by);
        if let (Some(exit), Some(around)) = (left_by.filter(|exit| exit.kept < index), self.frames.last_mut()) {
            around.leave_by(exit);
        }
        result
    }

    /// Checks a part of the innermost frame.
    fn part(&mut self, term: &mut Term, position: Position) {
        self.set_part(&term.ty);
        self.term(term, position);
        self.end_part();
    }

    fn set_part(&mut self, ty: &Type) {
        if let Some(frame) = self.frames.last_mut() {
            frame.part = ty.clone();
        }
    }

    fn has_drop(&self, ty: &Type) -> bool {
        self.program.has_drop(ty, &self.generics)
    }

    fn term(&mut self, term: &mut Term, position: Position) {
        self.check_temporary(term, position);
        if let Some(positions) = positions(term, self.program, &self.generics) {
            return self.application(term, positions);
        }
        let span = term.span;
        match &mut term.kind {
            TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Function(..) => {}
            TermKind::Var(mention) => mention.read = self.mention(*mention, position, span),
            TermKind::Place(place) => self.place(place, position),
            TermKind::Assign { place, value, .. } => self.assign(place, value, span),
            TermKind::Closure { params, body } => {
                self.function(params, body, Kind::Closure { linear: term.ty.is_linear() }, span);
            }
            TermKind::Drop(value) => {
                self.check_drop(value);
                self.term(value, Position::Dropped);
            }
            TermKind::Block { lets, result } => self.framed(Kind::Sequence, span, |pass| {
                for each in lets.iter() {
                    pass.declare(&each.pattern, pass.lender_of(&each.value));
                }
                pass.part(result, Position::Value);
                for each in lets.iter_mut().rev() {
                    pass.statement(each);
                }
            }),
            TermKind::If { condition, then, otherwise, written } => self.framed(Kind::Sequence, span, |pass| {
                let after = pass.future.clone();
                let branches = [then, otherwise].map(|body| pass.branch(&after, body));
                pass.join(after, &branches, Fork::If(*written));
                pass.part(condition, Position::Value);
            }),
            TermKind::Match { scrutinee, arms, written } => self.framed(Kind::Sequence, span, |pass| {
                for arm in arms.iter() {
                    pass.declare(&arm.pattern, pass.lender_of(scrutinee));
                }
                let after = pass.future.clone();
                let branches: Vec<_> = arms.iter_mut().map(|arm| pass.arm(&after, arm)).collect();
                pass.join(after, &branches, Fork::Match(*written));
                pass.take_apart(scrutinee, &arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>());
            }),
            TermKind::Loop { label, body } => self.endless(*label, body),
            TermKind::For { label, pattern, source, body } => {
                // The source is a part before the rounds, and so hides what they consume or change.
                self.framed(Kind::Sequence, span, |pass| pass.for_each(*label, pattern, source, body, span));
            }
            TermKind::Labelled { label, body } => self.labelled(*label, body),
            TermKind::Jump { exit, value, written } => self.jump(*exit, *written, value, span),
            // A mistake, or the call of one.
            _ => self.excuse(term),
        }
    }

    /// Where nothing would consume a computed value.
    fn check_temporary(&mut self, term: &Term, position: Position) {
        let is_named = matches!(term.kind, TermKind::Var(_) | TermKind::Place(_) | TermKind::Error(_));
        match position {
            _ if is_named || is_lent_literal(term, position) => {}
            Position::Lent { un } => self.lend_value(&term.ty, un, term.span),
            Position::Read if !self.has_drop(&term.ty) => self.unread_temporary(term),
            _ => {}
        }
    }

    /// An operator, a call, a format or a constructor.
    fn application(&mut self, term: &mut Term, positions: Vec<Position>) {
        let kind = match term.kind {
            TermKind::Operator { operator, .. } => Kind::Operator(operator),
            TermKind::Call { .. } | TermKind::Format { .. } => Kind::Call,
            _ => Kind::Sequence,
        };
        if matches!(term.kind, TermKind::Format { sink: Sink::Panic, .. }) {
            self.panic();
        }
        let is_update = kind == Kind::Operator(Operator::Builtin(Op::Update));
        let array = term.children().first().filter(|_| is_update).and_then(|array| array.root());
        let later = array.and_then(|array| self.future.later(self.program.owner(array.var)?));
        let span = term.span;
        self.operands(kind, span, term.children_mut().into_iter().zip(positions).collect());
        if is_update {
            self.check_update(term.children()[0], later, span);
        }
    }

    fn excuse(&mut self, term: &Term) {
        term.walk(&mut |inner| {
            if let Some(mention) = inner.as_use() {
                self.variables[mention.var.0].excused = true;
            }
        });
    }
}
