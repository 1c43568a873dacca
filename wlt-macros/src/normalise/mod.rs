//! Checked terms to the normal form, with no choices made: each recursive field that is built gets
//! a new box, each that a pattern meets is opened, and each closure is on the heap.
//!
//! The cells are counted here, from the terms, so no pass can change the counts.

mod call;
mod count;
mod expr;
mod flow;
mod operator;
mod pattern;
mod place;
mod sequence;

use crate::form::{
    Block, End, Event, Form, Function, Inline, Instance, Label, Measure, Module, Op, Operand, Repr, Role, Stmt, Tally,
    Var, Vars,
};
use crate::layout::Layout;
use crate::prepare::Prepared;
use std::collections::HashMap;
use wlt_core::program::{FunctionId, Program, SpliceId, VarId};
use wlt_core::term::Term;
use wlt_core::token::Span;
use wlt_core::types::{Input, Mode, Type};

pub fn normalise(prepared: &Prepared, layout: Layout) -> Module<'_> {
    let program = &prepared.program;
    let shares_closures = shares_closures(prepared);
    let start = || Normaliser {
        program,
        layout: &layout,
        shares_closures,
        vars: Vars::default(),
        places: HashMap::new(),
        scopes: Vec::new(),
        is_in_guard: false,
        stmts: Vec::new(),
        tally: Tally::default(),
    };
    let mut functions: Vec<_> = (0..program.functions.len()).map(|id| start().item(prepared, FunctionId(id))).collect();
    // Rust calls an imported function at its home.
    for entry in &mut functions[prepared.written..][..program.linkage.first.functions] {
        entry.role = Role::Unused;
        entry.body.take();
    }
    if let Some(main) = &program.main {
        functions.push(start().main(main));
    }
    Module {
        program,
        prepared,
        written: prepared.written,
        layout,
        functions,
        choices: Vec::new(),
        shares_closures,
        errors: Vec::new(),
        warnings: Vec::new(),
    }
}

/// A Rust closure that is a whole argument, and takes and gives no other, is counted by its wrapper.
fn shares_closures(prepared: &Prepared) -> bool {
    let program = &prepared.program;
    let holds_function = |ty: &Type| program.holds_function(ty);
    let hides_function =
        |ty: &Type| if ty.is_function() { ty.parts().into_iter().any(holds_function) } else { holds_function(ty) };
    if let Some(main) = &program.main {
        return holds_function(&main.ty) || program.splices.iter().any(|splice| hides_function(&splice.ty));
    }
    program.functions[prepared.written + program.linkage.first.functions..2 * prepared.written].iter().any(|entry| {
        holds_function(&entry.output)
            || entry.inputs().iter().any(|input| {
                if input.mode == Mode::Mut { holds_function(&input.ty) } else { hides_function(&input.ty) }
            })
    })
}

/// How a worker takes an input. There is nothing to gain from lending a number or a function.
fn worker_form(input: &Input) -> Form {
    match Form::of_input(input) {
        Form::Ref if input.ty.scalar().is_some() || input.ty.is_function() => Form::Value,
        form => form,
    }
}

/// How Rust gives an input, where a hidden list is a whole one.
fn entry_form(input: &Input) -> Form {
    match Form::of_input(input) {
        Form::Ref if input.ty.is_function() => Form::Value,
        Form::View => Form::Ref,
        form => form,
    }
}

/// Where the value of a term goes.
#[derive(Clone, Copy)]
enum Exit {
    Return,
    Jump(Label),
    /// Nowhere: the loop at this position among the scopes starts its next round.
    Round(usize),
}

/// What a term can mention.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Source {
    Var(VarId),
    Splice(SpliceId),
}

struct Normaliser<'a> {
    program: &'a Program,
    layout: &'a Layout,
    shares_closures: bool,
    vars: Vars,
    places: HashMap<Source, Var>,
    scopes: Vec<flow::Scope>,
    /// While a pattern's variables are bound for its guard, which changes none of them.
    is_in_guard: bool,
    stmts: Vec<Stmt>,
    /// The steps that the store has not yet been told of.
    tally: Tally,
}

impl Normaliser<'_> {
    fn item(mut self, prepared: &Prepared, id: FunctionId) -> Function {
        let item = &self.program[id];
        let role = if prepared.is_entry(id) { Role::Entry } else { Role::Worker };
        let form = if role == Role::Entry { entry_form } else { worker_form };
        let params: Vec<_> = item.inputs().iter().map(|input| self.vars.add(form(input).of(&input.ty))).collect();
        let body = self.block(|this| {
            this.bind_params(&item.params, &params);
            this.finish(&item.body, Exit::Return)
        });
        let function = self.function(role, params, &item.output, body);
        let source = prepared.sources[id.0];
        let instance = prepared.instances.get(&id).map(|args| Instance { source, args: args.clone() });
        Function {
            sources: vec![source],
            generics: item.generics.clone(),
            instances: Vec::from_iter(instance),
            ..function
        }
    }

    fn main(mut self, main: &Term) -> Function {
        let mut params = Vec::new();
        let body = self.block(|this| {
            for id in Module::splices(this.program) {
                let splice = &this.program[id];
                let param = this.vars.add(Repr::value(&splice.ty));
                params.push(param);
                this.places.insert(splice.var.map_or(Source::Splice(id), Source::Var), param);
                if splice.var.is_some() {
                    this.count_cells(Event::Input, Measure::All, &[param], splice.rust);
                }
            }
            this.finish(main, Exit::Return)
        });
        self.function(Role::Main, params, &main.ty, body)
    }

    fn function(self, role: Role, params: Vec<Var>, output: &Type, body: Block) -> Function {
        Function {
            role,
            sources: Vec::new(),
            generics: Vec::new(),
            instances: Vec::new(),
            vars: self.vars,
            params,
            output: Repr::value(output),
            body,
            is_async: false,
            is_guarded: false,
            inline: Inline::Hint,
        }
    }

    /// The statements that `inside` adds. It starts from the steps that are pending here, and
    /// leaves them pending, so that the next branch can do the same.
    fn block(&mut self, inside: impl FnOnce(&mut Self) -> End) -> Block {
        let (outer, tally) = (std::mem::take(&mut self.stmts), self.tally);
        let end = inside(self);
        self.tally = tally;
        Block { stmts: std::mem::replace(&mut self.stmts, outer), end }
    }

    fn place(&self, var: VarId) -> Var {
        self.places[&Source::Var(var)]
    }

    /// Adds a statement with one result.
    fn define(&mut self, repr: Repr, op: impl Into<Op>, operands: impl Into<Vec<Operand>>, span: Span) -> Var {
        let result = self.vars.add(repr);
        self.stmts.push(Stmt::new([result], op, operands, span));
        result
    }

    fn name(&mut self, operand: Operand, ty: &Type, span: Span) -> Var {
        match operand {
            Operand::Take(var) => var,
            _ => self.define(Repr::value(ty), Op::Alias, [operand], span),
        }
    }
}
