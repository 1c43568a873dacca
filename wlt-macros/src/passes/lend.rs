//! Lets a closure on the heap read a hidden value where it cannot borrow it.
//!
//! All closures of one type have one Rust lifetime, which a borrow has to shorten. Rust refuses that
//! if the closure may be given to a function value. There, a value that the function owns is moved
//! behind a pointer until it is consumed, and the closure gets a weak one. Rust code may keep the
//! closure, but then cannot keep the value. What the function was only lent is copied.

use super::context::possible_jumps;
use crate::form::{Block, Closure, Form, Function, Let, Module, Op, Operand, Prim, Repr, Stmt, Var, Vars, origin};
use std::collections::{HashMap, HashSet};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Type};

pub fn run(module: &mut Module) {
    for group in possible_jumps(module).groups() {
        let borrowing: Vec<_> = group.iter().filter(|id| !module[**id].heap_loans().is_empty()).collect();
        if !borrowing.is_empty() && group.iter().any(|id| pins_closures(module, &module[*id])) {
            let mut reports = Vec::new();
            borrowing.into_iter().for_each(|id| rewrite(&mut module.functions[id.0], &mut reports));
            for report in reports {
                if report.code == Code::SilentCopy { module.warnings.push(report) } else { module.errors.push(report) }
            }
        }
    }
}

/// A temporary's lifetimes are its own, so only what is bound counts.
fn pins_closures(module: &Module, function: &Function) -> bool {
    let named = function.vars.all.iter().filter(|variable| variable.name.is_some()).map(|variable| &variable.repr);
    let mut bound = named.chain(function.params.iter().map(|param| &function.vars[*param]));
    bound.any(|repr| module.layout.pins_closures(module.program, &repr.ty))
}

fn rewrite(function: &mut Function, reports: &mut Vec<Diagnostic>) {
    let mut captured = function.body.captured();
    captured.retain(|inner, _| function.vars[*inner].is_loan());
    let (mut pointers, mut copied) = (HashMap::new(), HashSet::new());
    for mut var in function.heap_loans() {
        if function.vars[origin(&captured, var)].form != Form::Value {
            copied.insert(var);
            continue;
        }
        loop {
            pointers.entry(var).or_insert_with(|| function.vars.add(Form::Kept.of(&function.vars[var].ty)));
            let Some(outer) = captured.get(&var) else { break };
            var = *outer;
        }
    }
    let owned: HashMap<_, _> = pointers.clone().into_iter().filter(|(var, _)| !function.vars[*var].is_loan()).collect();
    let vars = &mut function.vars;
    function.body.rewrite_lets(&mut |each, before| {
        let Let { op: Op::Closure(closure), operands, span, .. } = each else { return };
        for (position, operand) in operands.iter_mut().enumerate() {
            let inner = closure.captures[position];
            let mut capture = Capture { vars, closure, position, operand, span: *span };
            if copied.contains(&inner) {
                capture.copy(before, reports);
            } else if pointers.contains_key(&inner) && !owned.contains_key(&inner) {
                capture.point(&pointers, before);
            }
        }
    });
    function.body.rewrite_operands(&mut |operand, before| {
        let Some((var, pointer)) = operand.var().and_then(|var| Some((var, *owned.get(&var)?))) else { return };
        *operand = match operand {
            Operand::Lend(_, form) => Operand::Lend(pointer, *form),
            _ => {
                let back = vars.copy(var);
                before.push(Stmt::new([back], Prim::Reclaim, [Operand::Take(pointer)], Span::default()));
                Operand::Take(back)
            }
        };
    });
    keep_from_definition(&function.params, &mut function.body, &owned);
}

/// Moves each of these variables behind its pointer as soon as it is there.
fn keep_from_definition(bound: &[Var], block: &mut Block, pointers: &HashMap<Var, Var>) {
    let keep = |vars: &[Var]| -> Vec<Stmt> {
        let kept = vars.iter().filter_map(|var| Some((*var, *pointers.get(var)?)));
        kept.map(|(var, pointer)| Stmt::new([pointer], Prim::Keep, [Operand::Take(var)], Span::default())).collect()
    };
    for mut stmt in std::mem::replace(&mut block.stmts, keep(bound)) {
        match &mut stmt {
            Stmt::Join { body, .. } => keep_from_definition(&[], body, pointers),
            Stmt::Let(Let { op: Op::Closure(closure), .. }) => {
                let bound = [closure.captures.as_slice(), &closure.params].concat();
                keep_from_definition(&bound, &mut closure.body, pointers);
            }
            Stmt::Let(_) => {}
        }
        let after = keep(stmt.results());
        block.stmts.push(stmt);
        block.stmts.extend(after);
    }
    block.end.blocks_mut().into_iter().for_each(|inner| keep_from_definition(&[], inner, pointers));
}

/// One loan that a closure captures.
struct Capture<'a> {
    vars: &'a mut Vars,
    closure: &'a mut Closure,
    position: usize,
    operand: &'a mut Operand,
    span: Span,
}

impl Capture<'_> {
    /// Captures `outer` instead, and gives its name inside. The body gets its loan from `source`,
    /// or else from that name.
    fn replace(&mut self, outer: Var, source: Option<Var>) -> Var {
        let inner = self.vars.copy(outer);
        let loan = std::mem::replace(&mut self.closure.captures[self.position], inner);
        let lent = Operand::Lend(source.unwrap_or(inner), self.vars[loan].form);
        self.closure.body.stmts.insert(0, Stmt::new([loan], Op::Alias, [lent], self.span));
        *self.operand = Operand::Take(outer);
        inner
    }

    fn point(&mut self, pointers: &HashMap<Var, Var>, before: &mut Vec<Stmt>) {
        let Some(outside) = self.operand.var().map(|var| pointers[&var]) else { return };
        let inside = pointers[&self.closure.captures[self.position]];
        let weak = self.vars.add(Form::Weak.of(&self.vars[outside].ty));
        before.push(Stmt::new([weak], Prim::Downgrade, [Operand::Lend(outside, Form::Kept)], self.span));
        let weak = self.replace(weak, Some(inside));
        let upgrade = Stmt::new([inside], Prim::Upgrade, [Operand::Lend(weak, Form::Weak)], self.span);
        self.closure.body.stmts.insert(0, upgrade);
    }

    /// No program can tell a hidden value from a copy of it, and the copy is in no count.
    fn copy(&mut self, before: &mut Vec<Stmt>, reports: &mut Vec<Diagnostic>) {
        let Some(loan) = self.operand.var() else { return };
        let ty = self.vars[loan].ty.clone();
        let is_unique = |ty: &Type| match *ty.pre {
            Pretype::Data(id, _) => ty.is_linear() && !id.is_builtin(),
            Pretype::Extern(..) | Pretype::Function(..) | Pretype::Param(_) => ty.is_linear(),
            _ => false,
        };
        if ty.mentions(&is_unique) {
            reports.push(self.refusal(loan));
        } else if ty.mentions(&|part| part.is_linear() && (part.element().is_some() || *part.pre == Pretype::Str)) {
            reports.push(self.warning(loan));
        }
        let op = match Form::of_loan(&ty) {
            Form::Slice if *ty.pre == Pretype::Str => Prim::CopyText.into(),
            Form::Slice => Prim::CopyArray.into(),
            Form::View => Prim::CopyList.into(),
            _ => Op::Clone,
        };
        let (copy, kept) = (self.vars.add(Repr::value(&ty)), self.vars.add(Form::Kept.of(&ty)));
        before.push(Stmt::new([copy], op, [self.vars.read(loan)], self.span));
        before.push(Stmt::new([kept], Prim::Keep, [Operand::Take(copy)], self.span));
        self.replace(kept, None);
    }

    fn warning(&self, loan: Var) -> Diagnostic {
        let name = self.vars.all[loan.0].name.clone().unwrap_or_default().text;
        let message = format!(
            "this closure gets a copy of `{name}`, which it cannot borrow in a function with closures that take or give closures"
        );
        Diagnostic::new(Code::SilentCopy, self.span, message, repair(&name))
    }

    fn refusal(&self, loan: Var) -> Diagnostic {
        let name = self.vars.all[loan.0].name.clone().unwrap_or_default();
        let text = &name.text;
        let message = format!(
            "this closure cannot borrow `{text}`: it is stored or passed on, in a function with closures that take or give closures"
        );
        let help = repair(text);
        Diagnostic::new(Code::CannotLend, self.span, message, help)
            .with_note(name.span, format!("`{text}` is bound here"))
    }
}

fn repair(name: &str) -> String {
    format!(
        "read what the closure needs from `{name}` before it, or give the closure a variable that this function owns"
    )
}
