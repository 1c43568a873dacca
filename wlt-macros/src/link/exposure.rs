//! What an exporting block must let its importers' code name.
//!
//! A function *travels* if importers compile their own copy of it. That is what lets them specialise
//! it, and reuse boxes and inline closures across the call. But a copy has to name all that the function
//! does. So one that touches something private *stays at home* and is called there, unless it is generic
//! or deals in functions, where the call would then cost more than it does inside the block.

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

/// Home and importer both ask, and get one answer.
pub fn staying_home(program: &Program) -> BTreeSet<FunctionId> {
    if program.linkage.export.is_none() && program.linkage.parts.is_empty() {
        return BTreeSet::new();
    }
    let groups = program.function_groups();
    let mut ids: Vec<_> = (0..program.functions.len()).map(FunctionId).collect();
    ids.sort_by_key(|id| groups[id.0]);
    let mut staying = BTreeSet::new();
    // The passes make one loop of functions that call each other, so those go or stay together.
    for group in ids.chunk_by(|a, b| groups[a.0] == groups[b.0]) {
        let mut functions = group.iter().map(|id| &program[*id]);
        if functions.clone().all(|it| is_plain(program, it)) && functions.any(|it| touches_private(program, it)) {
            staying.extend(group);
        }
    }
    staying
}

/// Whether its worker has the same signature, whoever calls it.
fn is_plain(program: &Program, function: &Function) -> bool {
    function.generics.is_empty() && !signature(function).any(|ty| program.holds(ty, Type::is_function))
}

fn signature(function: &Function) -> impl Iterator<Item = &Type> {
    function.params.iter().map(|param| &param.pattern.ty).chain([&function.output])
}

fn touches_private(program: &Program, function: &Function) -> bool {
    let mut found = Mentions::default();
    found.function(program, function);
    !found.opened.is_empty()
        || found.data.iter().any(|id| !id.is_builtin() && !program[*id].header.is_public())
        || found.extern_types.iter().any(|id| !program[*id].header.is_public())
        || found.extern_ops.iter().any(|id| !program[*id].header.is_public())
}

pub fn exposure(program: &Program, staying: &BTreeSet<FunctionId>) -> Mentions {
    let first = program.linkage.first;
    let own = first.functions..program.functions.len();
    let mut found = Mentions::default();
    found.functions.extend(own.clone().map(FunctionId).filter(|id| program[*id].header.is_public()));
    found.data.extend((first.data..program.data.len()).map(DataId).filter(|id| program[*id].header.is_public()));
    let types = (first.extern_types..program.extern_types.len()).map(ExternTypeId);
    found.extern_types.extend(types.filter(|id| program[*id].header.is_public()));
    let ops = (first.extern_ops..program.extern_ops.len()).map(ExternOpId);
    found.extern_ops.extend(ops.filter(|id| program[*id].header.is_public()));
    for alias in program.aliases[first.aliases..].iter().filter(|alias| alias.header.is_public()) {
        found.ty(&alias.ty);
    }
    for constant in program.consts[first.consts..].iter().filter(|constant| constant.header.is_public()) {
        found.term(program, &constant.value);
    }

    let mut followed = BTreeSet::new();
    let mut pending = Vec::from_iter(found.functions.clone());
    while let Some(id) = pending.pop() {
        if !own.contains(&id.0) || !followed.insert(id) {
            continue;
        }
        signature(&program[id]).for_each(|ty| found.ty(ty));
        if !staying.contains(&id) {
            let known = std::mem::take(&mut found.functions);
            found.function(program, &program[id]);
            pending.extend(std::mem::replace(&mut found.functions, known));
        }
    }
    found.staying = followed.intersection(staying).copied().collect();
    found.functions = followed;
    for id in found.extern_ops.clone() {
        program[id].types().for_each(|ty| found.ty(ty));
    }
    found.add_fields(program);

    found.data.retain(|id| id.0 >= first.data);
    found.opened.retain(|id| id.0 >= first.data);
    found.extern_types.retain(|id| id.0 >= first.extern_types);
    found.extern_ops.retain(|id| id.0 >= first.extern_ops);
    found
}

impl Mentions {
    fn function(&mut self, program: &Program, function: &Function) {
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

    fn ty(&mut self, ty: &Type) {
        match *ty.pre {
            Pretype::Data(id, _) => drop(self.data.insert(id)),
            Pretype::Extern(id, _) => drop(self.extern_types.insert(id)),
            _ => {}
        }
        ty.parts().into_iter().for_each(|part| self.ty(part));
    }

    /// The types of the fields that an importer's code can get at.
    fn add_fields(&mut self, program: &Program) {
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
