//! A copy of a function, with variables of its own.

use std::collections::HashMap;
use wlt_core::program::{Function, Generic, Origin, VarId, Variable};
use wlt_core::term::{Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pretype, Qual, Type};

/// `args` replace its type parameters, unless there are none.
pub fn instance(original: &Function, args: &[Type], variables: &mut Vec<Variable>) -> Function {
    let mut function = Function { output: original.output.instantiate(args), ..original.clone() };
    let mut instance = Instance { args, variables, renamed: HashMap::new() };
    function.params.iter_mut().for_each(|param| instance.pattern(&mut param.pattern));
    instance.term(&mut function.body);
    function
}

/// The type arguments by which a function passes on its own type parameters.
pub fn own_parameters(generics: &[Generic]) -> Vec<Type> {
    generics.iter().enumerate().map(|(at, generic)| Type::new(generic.qual, Pretype::Param(at))).collect()
}

struct Instance<'a> {
    args: &'a [Type],
    variables: &'a mut Vec<Variable>,
    renamed: HashMap<VarId, VarId>,
}

impl Instance<'_> {
    fn variable(&mut self, var: VarId) -> VarId {
        if let Some(known) = self.renamed.get(&var) {
            return *known;
        }
        let old = self.variables[var.0].clone();
        let origin = match old.origin {
            Origin::PartOf(owner) => Origin::PartOf(self.variable(owner)),
            origin => origin,
        };
        self.variables.push(Variable { ty: self.ty(&old.ty), origin, ..old });
        *self.renamed.entry(var).or_insert(VarId(self.variables.len() - 1))
    }

    fn ty(&self, ty: &Type) -> Type {
        ty.instantiate(self.args)
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        pattern.ty = self.ty(&pattern.ty);
        if let PatternKind::Bind(var) | PatternKind::At(var, _) = &mut pattern.kind {
            *var = self.variable(*var);
        }
        pattern.children_mut().into_iter().for_each(|part| self.pattern(part));
    }

    fn term(&mut self, term: &mut Term) {
        term.ty = self.ty(&term.ty);
        match &mut term.kind {
            TermKind::Var(mention) => {
                mention.var = self.variable(mention.var);
                if !term.ty.is_linear() {
                    mention.read = Qual::Un.into();
                }
            }
            TermKind::Function(_, args) => args.iter_mut().for_each(|arg| *arg = self.ty(arg)),
            TermKind::Closure { params, .. } => params.iter_mut().for_each(|param| self.pattern(&mut param.pattern)),
            TermKind::Block { lets, .. } => lets.iter_mut().for_each(|each| self.pattern(&mut each.pattern)),
            TermKind::Match { arms, .. } => arms.iter_mut().for_each(|arm| self.pattern(&mut arm.pattern)),
            TermKind::For { pattern, .. } => self.pattern(pattern),
            TermKind::Place(place) | TermKind::Assign { place, .. } => {
                place.steps.iter_mut().for_each(|step| step.ty = self.ty(&step.ty));
            }
            _ => {}
        }
        term.children_mut().into_iter().for_each(|child| self.term(child));
    }
}
