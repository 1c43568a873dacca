//! Copies a generic function for each use of it at an array or a list, in a block that has `hi T`.
//!
//! Generic Rust code lends a `T` as `&T`, but a hidden array is a slice and a hidden list a view.
//! In a copy the type is known, so all the code that passes such a value agrees on its form.

use std::collections::HashMap;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::limits;
use wlt_core::program::{Function, FunctionId, Generic, Origin, Program, VarId, Variable};
use wlt_core::term::{Pattern, PatternKind, Term, TermKind};
use wlt_core::types::{Pretype, Qual, Type};

const MOST_COPIES: usize = 4096;

pub fn specialise(program: &mut Program, errors: &mut Vec<Diagnostic>) {
    if !lends_any_param(program) {
        return;
    }
    let mut copier = Copier { originals: program.functions.clone(), copies: HashMap::new(), program, errors };
    if let Some(mut main) = copier.program.main.take() {
        copier.redirect(&mut main, &[]);
        copier.program.main = Some(main);
    }
    let mut next = 0;
    while let Some(function) = copier.program.functions.get(next).filter(|_| copier.errors.is_empty()) {
        let (mut body, generics) = (function.body.clone(), function.generics.clone());
        copier.redirect(&mut body, &generics);
        copier.program.functions[next].body = body;
        next += 1;
    }
}

fn lends_any_param(program: &Program) -> bool {
    let mut types = program
        .variables
        .iter()
        .map(|it| &it.ty)
        .chain(program.data.iter().flat_map(|it| it.fields()).map(|it| &it.ty));
    let mut params = program.functions.iter().flat_map(|function| &function.params);
    let mut lends =
        params.any(|param| param.hidden && is_param(&param.pattern.ty)) || types.any(|ty| lends_param(ty, &|_| true));
    program.bodies().for_each(|body| body.walk(&mut |term| lends = lends || lends_param(&term.ty, &|_| true)));
    lends
}

fn is_param(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::Param(_))
}

fn has_own_loan(ty: &Type) -> bool {
    ty.is_linear() && matches!(*ty.pre, Pretype::Array(_) | Pretype::List(_))
}

/// Whether `ty` has a function in it that takes one of the `chosen` type parameters as `hi`.
fn lends_param(ty: &Type, chosen: &impl Fn(usize) -> bool) -> bool {
    ty.mentions(&|ty| match &*ty.pre {
        Pretype::Function(inputs, _) => {
            inputs.iter().any(|it| it.hidden && matches!(*it.ty.pre, Pretype::Param(at) if chosen(at)))
        }
        _ => false,
    })
}

fn size(ty: &Type) -> usize {
    1 + ty.parts().into_iter().map(size).sum::<usize>()
}

struct Copier<'a> {
    program: &'a mut Program,
    errors: &'a mut Vec<Diagnostic>,
    originals: Vec<Function>,
    /// A copy has the type parameters of the function that asked for it.
    copies: HashMap<(FunctionId, Vec<Type>, Vec<Qual>), FunctionId>,
}

impl Copier<'_> {
    fn redirect(&mut self, term: &mut Term, generics: &[Generic]) {
        self.check_fields(term);
        if let TermKind::Function(id, args) = &mut term.kind
            && args.iter().any(has_own_loan)
        {
            if self.copies.len() > MOST_COPIES || args.iter().any(|arg| size(arg) > limits::TYPE_SIZE) {
                let message = "this generic function is used at too many or too large types";
                return self.errors.push(Diagnostic::new(
                    Code::TooLarge,
                    term.span,
                    message,
                    "wrap the type argument in a `struct`",
                ));
            }
            let key = (*id, std::mem::take(args), generics.iter().map(|generic| generic.qual).collect());
            *id = self.copies.get(&key).copied().unwrap_or_else(|| self.copy(key.0, &key.1, generics));
            *args = (0..).zip(generics).map(|(at, generic)| Type::new(generic.qual, Pretype::Param(at))).collect();
            self.copies.insert(key, *id);
        }
        term.children_mut().into_iter().for_each(|child| self.redirect(child, generics));
    }

    /// A data type is one Rust type, so it cannot be copied.
    fn check_fields(&mut self, term: &Term) {
        for ty in term.patterns().into_iter().map(|pattern| &pattern.ty).chain([&term.ty]) {
            let clashes = |ty: &Type| match &*ty.pre {
                Pretype::Data(id, args) => {
                    self.program[*id].fields().any(|field| lends_param(&field.ty, &|at| has_own_loan(&args[at])))
                }
                _ => false,
            };
            if self.errors.is_empty() && ty.mentions(&clashes) {
                let message = "a field that takes `hi T` cannot have an array or a list for its `T`";
                let help = "wrap the array or the list in a `struct`, or declare the type without the parameter";
                self.errors.push(Diagnostic::new(Code::CannotLend, term.span, message, help));
            }
        }
    }

    fn copy(&mut self, id: FunctionId, args: &[Type], generics: &[Generic]) -> FunctionId {
        let mut function = self.originals[id.0].clone();
        let mut instance = Instance { args, variables: &mut self.program.variables, renamed: HashMap::new() };
        function.params.iter_mut().for_each(|param| instance.pattern(&mut param.pattern));
        instance.term(&mut function.body);
        self.program.functions.push(Function {
            generics: generics.to_vec(),
            output: function.output.instantiate(args),
            ..function
        });
        FunctionId(self.program.functions.len() - 1)
    }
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
        match &mut pattern.kind {
            PatternKind::Bind(var) => *var = self.variable(*var),
            PatternKind::Tuple(parts) | PatternKind::Construct { fields: parts, .. } => {
                parts.iter_mut().for_each(|it| self.pattern(it))
            }
            PatternKind::List { items, tail } => {
                items.iter_mut().chain(tail.as_deref_mut()).for_each(|it| self.pattern(it))
            }
            _ => {}
        }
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
            _ => {}
        }
        term.children_mut().into_iter().for_each(|child| self.term(child));
    }
}
