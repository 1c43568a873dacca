//! Copies a generic function for the types that it is used at, where one copy could not serve.
//!
//! Generic Rust code lends a `T` as `&T`, but a hidden array is a slice and a hidden list a view.
//! In a copy the type is known, so all the code that passes such a value agrees on its form. And a
//! function that drops or copies a `T`, or keeps one in an array, has to know its cells to count them.
//! One that makes a list from a list can use the same buffer once it knows that the types agree.

use super::Prepared;
use super::instance::{instance, own_parameters};
use std::collections::HashMap;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::limits;
use wlt_core::program::{Function, FunctionId, Generic, Program};
use wlt_core::term::{Term, TermKind};
use wlt_core::token::Span;
use wlt_core::types::{Abilities, Pretype, Qual, Type};

const MOST_COPIES: usize = 4096;

pub fn specialise(prepared: &mut Prepared, errors: &mut Vec<Diagnostic>) {
    let lends = lends_any_param(&prepared.program);
    let needs = needs_types(&prepared.program);
    if !lends && !needs.contains(&true) {
        return;
    }
    let mut copier = Copier {
        originals: prepared.program.functions.clone(),
        lends,
        needs,
        copies: HashMap::new(),
        prepared,
        errors,
    };
    if let Some(mut main) = copier.prepared.program.main.take() {
        copier.redirect(&mut main, &[]);
        copier.prepared.program.main = Some(main);
    }
    let mut next = 0;
    // The list grows as copies are made.
    while copier.errors.is_empty()
        && let Some(function) = copier.prepared.program.functions.get(next)
    {
        let (mut body, generics) = (function.body.clone(), function.generics.clone());
        copier.redirect(&mut body, &generics);
        copier.prepared.program.functions[next].body = body;
        next += 1;
    }
}

fn lends_any_param(program: &Program) -> bool {
    let fields = program.data.iter().flat_map(|data| data.fields()).map(|field| &field.ty);
    let mut types = program.variables.iter().map(|variable| &variable.ty).chain(fields);
    let mut params = program.functions.iter().flat_map(|function| &function.params);
    let mut lends = params.any(|param| param.is_hidden() && is_param(&param.pattern.ty))
        || types.any(|ty| lends_param(ty, &|_| true));
    program.bodies().for_each(|body| body.walk(&mut |term| lends = lends || lends_param(&term.ty, &|_| true)));
    lends
}

/// For each function, whether it or one that it calls has to know its type arguments.
fn needs_types(program: &Program) -> Vec<bool> {
    let mut needs = vec![false; program.functions.len()];
    let mut callers = vec![Vec::new(); needs.len()];
    for (id, function) in program.functions.iter().enumerate().filter(|(_, it)| !it.generics.is_empty()) {
        let is_list = |ty: &Type| matches!(*ty.pre, Pretype::List(_)) && ty.is_linear();
        needs[id] = is_list(&function.output) && function.params.iter().any(|it| is_list(&it.pattern.ty));
        let is_generic = |term: &Term| term.ty.mentions(&is_param);
        function.body.walk(&mut |term| match &term.kind {
            TermKind::Function(callee, _) => callers[callee.0].push(id),
            TermKind::Drop(_)
            | TermKind::Operator { .. }
            | TermKind::Assign { .. }
            | TermKind::For { .. }
            | TermKind::Format { .. } => {
                needs[id] |= is_generic(term) || term.children().into_iter().any(is_generic);
            }
            _ => {}
        });
    }
    let mut pending: Vec<_> = (0..needs.len()).filter(|id| needs[*id]).collect();
    while let Some(callee) = pending.pop() {
        for &caller in &callers[callee] {
            if !needs[caller] {
                needs[caller] = true;
                pending.push(caller);
            }
        }
    }
    needs
}

fn is_param(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::Param(_))
}

/// Whether it is lent as something other than `&T`.
fn has_own_loan(ty: &Type) -> bool {
    ty.is_linear() && matches!(*ty.pre, Pretype::Array(_) | Pretype::Str | Pretype::List(_))
}

/// Whether `ty` has a function in it that takes one of the `chosen` type parameters as `hi`.
fn lends_param(ty: &Type, chosen: &impl Fn(usize) -> bool) -> bool {
    ty.mentions(&|ty| match &*ty.pre {
        Pretype::Function(inputs, _) => {
            inputs.iter().any(|it| it.is_hidden() && matches!(*it.ty.pre, Pretype::Param(at) if chosen(at)))
        }
        _ => false,
    })
}

fn size(ty: &Type) -> usize {
    1 + ty.parts().into_iter().map(size).sum::<usize>()
}

/// All that a copy knows of one of its type parameters.
#[derive(PartialEq, Eq, Hash)]
struct Bounds {
    qual: Qual,
    abilities: Abilities,
    traits: Vec<Span>,
}

impl Bounds {
    fn of(generic: &Generic) -> Bounds {
        let traits = generic.traits.iter().map(|bound| bound.span).collect();
        Bounds { qual: generic.qual, abilities: generic.abilities, traits }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Request {
    original: FunctionId,
    args: Vec<Type>,
    /// A copy has the type parameters of the function that asked for it.
    bounds: Vec<Bounds>,
}

struct Copier<'a> {
    prepared: &'a mut Prepared,
    errors: &'a mut Vec<Diagnostic>,
    originals: Vec<Function>,
    /// Whether the block has `hi T` anywhere.
    lends: bool,
    /// For each original, whether it has to know its type arguments.
    needs: Vec<bool>,
    copies: HashMap<Request, FunctionId>,
}

impl Copier<'_> {
    fn redirect(&mut self, term: &mut Term, generics: &[Generic]) {
        if self.lends {
            self.check_fields(term);
        }
        if let TermKind::Function(id, args) = &mut term.kind
            && self.wants_copy(*id, args)
        {
            if self.copies.len() > MOST_COPIES || args.iter().any(|arg| size(arg) > limits::TYPE_SIZE) {
                let message = "this generic function is used at too many or too large types";
                let help = "wrap the type argument in a `struct`";
                self.errors.push(Diagnostic::new(Code::TooLarge, term.span, message, help));
                return;
            }
            *id = self.copy(*id, std::mem::take(args), generics);
            *args = own_parameters(generics);
        }
        term.children_mut().into_iter().for_each(|child| self.redirect(child, generics));
    }

    fn wants_copy(&self, id: FunctionId, args: &[Type]) -> bool {
        let changes_a_loan = self.lends && args.iter().any(has_own_loan);
        let learns_a_type = self.needs.get(id.0) == Some(&true) && !args.iter().all(is_param);
        changes_a_loan || learns_a_type
    }

    /// A data type is one Rust type, so it cannot be copied.
    fn check_fields(&mut self, term: &Term) {
        for ty in term.patterns().into_iter().map(|pattern| &pattern.ty).chain([&term.ty]) {
            let clashes = |ty: &Type| match &*ty.pre {
                Pretype::Data(id, args) => self.prepared.program[*id]
                    .fields()
                    .any(|field| lends_param(&field.ty, &|at| has_own_loan(&args[at]))),
                _ => false,
            };
            if self.errors.is_empty() && ty.mentions(&clashes) {
                let message = "a field that takes `hi T` cannot have an array or a list for its `T`";
                let help = "wrap the array or the list in a `struct`, or declare the type without the parameter";
                self.errors.push(Diagnostic::new(Code::CannotLend, term.span, message, help));
            }
        }
    }

    /// Makes the copy, unless it is there already.
    fn copy(&mut self, original: FunctionId, args: Vec<Type>, generics: &[Generic]) -> FunctionId {
        let request = Request { original, args, bounds: generics.iter().map(Bounds::of).collect() };
        if let Some(known) = self.copies.get(&request) {
            return *known;
        }
        let function = instance(&self.originals[original.0], &request.args, &mut self.prepared.program.variables);
        let copy = self.prepared.add(original, Function { generics: generics.to_vec(), ..function });
        self.prepared.instances.insert(copy, request.args.clone());
        self.copies.insert(request, copy);
        copy
    }
}
