//! The qualified signature `Σ^q` of Figure 1, as the paper tabulates it beside each case study.
//!
//! There is a line for each occurrence of an operator, in the order of the text. A literal is an
//! operator without inputs, `drop` stands where the paper has `π1`, and a format is an operator too.

use super::operator::macro_name;
use super::term::literal;
use super::{Names, Printer, Style};
use crate::program::Program;
use crate::term::{Operator, Term, TermKind};
use crate::token::Span;
use crate::types::{Mode, Pseudo};
use std::collections::HashSet;
use std::slice;

pub fn signature(program: &Program, names: &Names) -> Vec<String> {
    let printer = Printer::new(program, names, Style::Full);
    let functions = program.own_functions().iter().map(|function| (printer.within(&function.generics), &function.body));
    let mut entries = Vec::new();
    for (printer, body) in functions.chain(program.main.iter().map(|main| (printer, main))) {
        body.walk(&mut |term| entries.extend(entry(&printer, term)));
    }
    // The body of an arm with alternatives is there once for each, but was written once.
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.clone()));
    entries.sort_by_key(|(at, _)| at.first);
    entries.into_iter().map(|(_, line)| line).collect()
}

fn entry(printer: &Printer<'_>, term: &Term) -> Option<(Span, String)> {
    let program = printer.program;
    let applied = |name: &str, operands: &[Term], operator: Option<Operator>| {
        let input = |(index, operand): (usize, &Term)| match operator.map(|it| program.operand_mode(it, index)) {
            Some(Mode::Mut) => printer.input(Mode::Mut, &operand.ty),
            _ => printer.pseudotype(operand.read() == Pseudo::Hi, &operand.ty),
        };
        let inputs: Vec<String> = operands.iter().enumerate().map(input).collect();
        format!("{name} : ({}) -> {}", inputs.join(", "), printer.ty(&term.ty))
    };
    let constant = |name: String| format!("{name} : {}", printer.ty(&term.ty));
    Some(match &term.kind {
        TermKind::Literal(value) => (term.span, constant(literal(value, &term.ty))),
        TermKind::Splice(splice) => (term.span, constant(super::splice(program, &program[*splice]))),
        TermKind::Operator { operator, at, operands } => match *operator {
            Operator::Builtin(op) => (*at, applied(op.definition().name, operands, Some(*operator))),
            Operator::Extern(op) => (*at, applied(&program.extern_path(op), operands, Some(*operator))),
        },
        TermKind::Drop(value) => (term.span, applied("drop", slice::from_ref(value), None)),
        TermKind::Format { sink, args, .. } => (term.span, applied(macro_name(*sink), args, None)),
        _ => return None,
    })
}
