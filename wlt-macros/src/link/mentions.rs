//! The items that some code names, and the private fields that it touches.

use std::collections::BTreeSet;
use wlt_core::program::{DataId, ExternOpId, ExternTypeId, Function, FunctionId, Program};
use wlt_core::term::{Operator, Pattern, PatternKind, StepKind, Term, TermKind};
use wlt_core::types::{Pretype, Type};

/// What some code mentions. In an exposure, only the block's own items count.
#[derive(Default)]
pub struct Mentions {
    pub functions: BTreeSet<FunctionId>,
    /// In an exposure, those of `functions` that stay at home.
    pub staying: BTreeSet<FunctionId>,
    pub data: BTreeSet<DataId>,
    pub extern_types: BTreeSet<ExternTypeId>,
    pub extern_ops: BTreeSet<ExternOpId>,
    /// The structs with a private field that it builds or looks into.
    pub opened: BTreeSet<DataId>,
}

impl Mentions {
    pub(super) fn function(&mut self, program: &Program, function: &Function) {
        function.params.iter().for_each(|param| self.pattern(program, &param.pattern));
        self.term(program, &function.body);
    }

    pub fn term(&mut self, program: &Program, body: &Term) {
        body.walk(&mut |term| {
            self.ty(&term.ty);
            term.patterns().into_iter().for_each(|pattern| self.pattern(program, pattern));
            match &term.kind {
                TermKind::Function(id, args) => {
                    self.functions.insert(*id);
                    args.iter().for_each(|arg| self.ty(arg));
                }
                TermKind::Operator { operator: Operator::Extern(id), .. } => drop(self.extern_ops.insert(*id)),
                TermKind::Construct { .. } => self.open(program, &term.ty),
                TermKind::Place(place) | TermKind::Assign { place, .. } => {
                    let mut whole = &place.root.ty;
                    for step in &place.steps {
                        if let StepKind::Field(_) = step.kind {
                            self.open(program, whole);
                        }
                        whole = &step.ty;
                    }
                }
                _ => {}
            }
        });
    }

    fn pattern(&mut self, program: &Program, pattern: &Pattern) {
        self.ty(&pattern.ty);
        if let PatternKind::Construct { .. } = pattern.kind {
            self.open(program, &pattern.ty);
        }
        pattern.children().into_iter().for_each(|part| self.pattern(program, part));
    }

    fn open(&mut self, program: &Program, ty: &Type) {
        if let Pretype::Data(id, _) = *ty.pre
            && program[id].has_private_field()
        {
            self.opened.insert(id);
        }
    }

    pub(super) fn ty(&mut self, ty: &Type) {
        match *ty.pre {
            Pretype::Data(id, _) => drop(self.data.insert(id)),
            Pretype::Extern(id, _) => drop(self.extern_types.insert(id)),
            _ => {}
        }
        ty.parts().into_iter().for_each(|part| self.ty(part));
    }

    /// The types of the fields that an importer's code can get at.
    pub(super) fn add_fields(&mut self, program: &Program) {
        let mut entered = BTreeSet::new();
        while let Some(&id) = self.data.difference(&entered).next() {
            entered.insert(id);
            let is_open = !program[id].has_private_field() || self.opened.contains(&id);
            for field in program[id].fields().filter(|field| is_open || field.header.is_public()) {
                self.ty(&field.ty);
            }
        }
    }
}
