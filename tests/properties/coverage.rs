//! What the generator covers, measured on the checked terms and on their runs.

use crate::front::accept;
use crate::generate::Discipline;
use crate::{BUDGET, cases, outcome};
use std::collections::{BTreeMap, BTreeSet};
use wlt_core::program::{DataId, FunctionId, Origin, Program, VarId};
use wlt_core::term::{IfForm, Ignored, Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pretype, Pseudo, Scalar};

const PROGRAMS: u64 = 500;

/// Each must be in at least 1 program in 100.
const CONSTRUCTS: &[&str] = &[
    "un operand",
    "li operand",
    "hi operand",
    "drop",
    "if",
    "&& or ||",
    "tuple",
    "list",
    "array<T>",
    "enum",
    "struct",
    "Option",
    "Result",
    "recursive data",
    "un data",
    "field access",
    "nested pattern",
    "literal pattern",
    "ignoring pattern",
    "generic call",
    "bound T: un",
    "hi parameter",
    "hi parameter of a closure",
    "hi argument",
    "un argument for a hi parameter",
    "match hi x",
    "hidden part",
    "hidden capture",
    "owning closure",
    "un closure",
    "higher-order call",
    "returned closure",
    "item as a value",
    "curried call",
    "self recursion",
    "mutual recursion",
    "tail recursion",
    "recursion under a cons",
    "recursion under a variant",
    "curried recursion",
];

struct Survey<'a> {
    program: &'a Program,
    found: BTreeSet<String>,
}

impl Survey<'_> {
    fn note(&mut self, holds: bool, construct: &str) {
        if holds {
            self.found.insert(construct.to_owned());
        }
    }

    fn term(&mut self, term: &Term) {
        let program = self.program;
        match &term.kind {
            TermKind::Var(mention) => {
                let is_part = matches!(program[mention.var].origin, Origin::PartOf(_));
                self.note(is_part && mention.read == Pseudo::Hi, "hidden part");
            }
            TermKind::Literal(_) => self.note(true, term.ty.scalar().map_or("", Scalar::rust_name)),
            TermKind::Operator { operands, .. } => {
                self.note(matches!(&*term.ty.pre, Pretype::Array(of) if of.scalar() != Some(Scalar::I64)), "array<T>");
                operands.iter().for_each(|operand| self.note(true, &format!("{} operand", operand.read())));
            }
            TermKind::Drop(_) => self.note(true, "drop"),
            TermKind::If { written: IfForm::And | IfForm::Or, .. } => self.note(true, "&& or ||"),
            TermKind::If { .. } => self.note(true, "if"),
            TermKind::Tuple(parts) => self.note(parts.len() > 1, "tuple"),
            TermKind::List { items, .. } => self.note(!items.is_empty(), "list"),
            TermKind::Construct { fields, .. } => {
                let Pretype::Data(id, _) = *term.ty.pre else { return };
                self.note(id.is_builtin(), if id == DataId::OPTION { "Option" } else { "Result" });
                self.note(!id.is_builtin(), if program[id].is_struct { "struct" } else { "enum" });
                self.note(fields.iter().any(|(_, field)| field.ty == term.ty), "recursive data");
                self.note(!term.ty.is_linear(), "un data");
            }
            TermKind::Closure { params, body } => {
                let captured = free_mentions(term);
                self.note(
                    captured.iter().any(|(var, _)| captured.iter().all(|it| it.0 != *var || it.1 == Pseudo::Hi)),
                    "hidden capture",
                );
                self.note(captured.iter().any(|(_, read)| *read == Pseudo::Li), "owning closure");
                self.note(!term.ty.is_linear(), "un closure");
                self.note(params.iter().any(|param| param.is_hidden()), "hi parameter of a closure");
                self.note(body.ty.is_function(), "returned closure");
            }
            TermKind::Call { callee, args } => {
                let Pretype::Function(inputs, _) = &*callee.ty.pre else { return };
                self.note(matches!(&callee.kind, TermKind::Function(_, types) if !types.is_empty()), "generic call");
                self.note(matches!(callee.kind, TermKind::Call { .. }), "curried call");
                for (arg, input) in args.iter().zip(inputs) {
                    self.note(arg.ty.is_function(), "higher-order call");
                    self.note(matches!(arg.kind, TermKind::Function(..)), "item as a value");
                    self.note(arg.read() == Pseudo::Hi, "hi argument");
                    self.note(input.is_hidden() && arg.read() == Pseudo::Un, "un argument for a hi parameter");
                }
            }
            TermKind::Block { lets, .. } => lets.iter().for_each(|each| self.pattern(&each.pattern, 0)),
            TermKind::Match { scrutinee, arms, .. } => {
                let is_owned = scrutinee.as_use().is_some_and(|it| program[it.var].origin == Origin::Owned);
                self.note(is_owned && scrutinee.read() == Pseudo::Hi, "match hi x");
                arms.iter().for_each(|arm| self.pattern(&arm.pattern, 0));
            }
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern, depth: usize) {
        self.note(matches!(pattern.kind, PatternKind::Literal(_)), "literal pattern");
        self.note(matches!(pattern.kind, PatternKind::Ignore(Ignored::Underscore)), "ignoring pattern");
        self.note(matches!(pattern.kind, PatternKind::Ignore(Ignored::OtherField)), "field access");
        self.note(depth == 2, "nested pattern");
        pattern.children().into_iter().for_each(|part| self.pattern(part, depth + 1));
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program[id];
        self.note(function.params.iter().any(|param| param.is_hidden()), "hi parameter");
        self.note(function.generics.iter().any(|it| it.qual == wlt_core::types::Qual::Un), "bound T: un");
        for callee in callees(&function.body) {
            self.note(callee == id, "self recursion");
            self.note(callee != id && callees(&self.program[callee].body).contains(&id), "mutual recursion");
        }
        let recurs = |term: &Term| matches!(term.kind, TermKind::Call { .. }) && head(term) == Some(id);
        let (body, is_curried) = match &function.body.kind {
            TermKind::Closure { body, .. } => (&**body, true),
            _ => (&function.body, false),
        };
        for result in results(body) {
            let is_under = result.children().into_iter().any(recurs);
            self.note(recurs(result), if is_curried { "curried recursion" } else { "tail recursion" });
            self.note(is_under && matches!(result.kind, TermKind::List { .. }), "recursion under a cons");
            self.note(is_under && matches!(result.kind, TermKind::Construct { .. }), "recursion under a variant");
        }
    }
}

/// The `li` and `hi` mentions in `closure` of variables from outside it.
fn free_mentions(closure: &Term) -> Vec<(VarId, Pseudo)> {
    let (mut mentions, mut bound) = (Vec::new(), Vec::new());
    closure.walk(&mut |term| match &term.kind {
        TermKind::Var(mention) if mention.read != Pseudo::Un => mentions.push((mention.var, mention.read)),
        TermKind::Closure { params, .. } => bound.extend(params.iter().flat_map(|it| it.pattern.variables())),
        TermKind::Block { lets, .. } => bound.extend(lets.iter().flat_map(|it| it.pattern.variables())),
        TermKind::Match { arms, .. } => bound.extend(arms.iter().flat_map(|it| it.pattern.variables())),
        _ => {}
    });
    mentions.retain(|(var, _)| !bound.contains(var));
    mentions
}

fn head(term: &Term) -> Option<FunctionId> {
    match &term.kind {
        TermKind::Function(id, _) => Some(*id),
        TermKind::Call { callee, .. } => head(callee),
        _ => None,
    }
}

fn callees(body: &Term) -> BTreeSet<FunctionId> {
    let mut callees = BTreeSet::new();
    body.walk(&mut |term| callees.extend(head(term)));
    callees
}

/// The terms in tail position.
fn results(term: &Term) -> Vec<&Term> {
    match &term.kind {
        TermKind::Block { result, .. } => results(result),
        TermKind::If { .. } | TermKind::Match { .. } => term.children().into_iter().skip(1).flat_map(results).collect(),
        _ => vec![term],
    }
}

#[test]
fn the_generator_covers_the_language() {
    let (mut counts, mut programs) = (BTreeMap::<String, usize>::new(), 0);
    for case in cases(6, PROGRAMS, Discipline::Strict) {
        let program = accept(&case.source.text());
        let mut survey = Survey { program: &program, found: BTreeSet::new() };
        for body in program.functions.iter().map(|function| &function.body).chain(&program.main) {
            body.walk(&mut |term| survey.term(term));
        }
        (0..program.functions.len()).for_each(|index| survey.function(FunctionId(index)));
        survey.found.into_iter().for_each(|construct| *counts.entry(construct).or_default() += 1);
        programs += 1;
    }
    let count = |construct: &str| counts.get(construct).copied().unwrap_or(0);
    let scalars = crate::generate::scalars().into_iter().map(Scalar::rust_name);
    let rare: Vec<&str> = CONSTRUCTS.iter().copied().chain(scalars).filter(|it| count(it) * 100 < programs).collect();
    assert!(rare.is_empty(), "{rare:?} are rare among {programs} programs: {counts:#?}");
}

#[test]
fn most_programs_run_to_a_value() {
    let outcomes: Vec<_> = cases(7, 100, Discipline::Strict).map(|case| outcome(&case.load()).0).collect();
    let values = outcomes.iter().filter(|outcome| outcome.is_ok()).count();
    assert!(values * 10 >= outcomes.len() * 9, "{values} of {}", outcomes.len());
}

/// The case that the paper's store typing has no rule for.
#[test]
fn runs_call_stored_closures_that_capture_hidden_names() {
    let calls_one = |program: &wlt::Program| {
        let mut machine = program.machine();
        while machine.steps() < BUDGET / 10 && matches!(machine.step(), Ok(Some(_))) {
            let text = machine.to_string();
            let callee = text.split_once("«@").and_then(|(_, node)| node.split_once('(')).map(|(name, _)| name);
            let stored = callee.and_then(|name| text.split_once(&format!("@{name} = un |")));
            // An `un` closure owns nothing, so a hidden name of the store in it is captured.
            if stored.and_then(|(_, rest)| rest.split([',', '\n']).next()).is_some_and(|body| body.contains("hi @")) {
                return true;
            }
        }
        false
    };
    assert!(cases(8, 300, Discipline::Strict).filter(|case| calls_one(&case.load())).take(2).count() == 2);
}
