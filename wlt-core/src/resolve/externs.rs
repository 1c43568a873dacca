//! What an `extern` declaration must satisfy, and the types of the operators.

use super::{Items, Types, distinct, distinct_parameters};
use crate::ast;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Data, ExternOp, Name};
use crate::types::{Mode, Pretype, Qual, Type};

impl Items<'_> {
    pub(super) fn declare_externs(&mut self, errors: &mut Vec<Diagnostic>) {
        let first = self.program.linkage.first;
        for ty in &self.block.extern_types[first.extern_types..] {
            distinct(&ty.lifetimes, "lifetime", errors);
            distinct_parameters(&ty.generics, errors);
            if self.program.unrestricted {
                errors.push(in_unrestricted_block(&ty.name));
            }
        }
        let groups = self.program.data_groups();
        for (data, group) in self.program.data.iter().zip(&groups).skip(first.data) {
            if data.is_extern {
                let is_in_group = |ty: &Type| matches!(*ty.pre, Pretype::Data(id, _) if groups[id.0] == *group);
                let is_recursive = data.fields().any(|field| field.ty.mentions(&is_in_group));
                errors.extend(self.fault_of_shape(data, is_recursive));
            }
        }
        for written in &self.block.extern_ops[first.extern_ops..] {
            let op = self.extern_op(written, errors);
            self.check_functions(written, &op, errors);
            check_parameters_are_used(&op, errors);
            self.program.extern_ops.push(op);
        }
    }

    fn fault_of_shape(&self, data: &Data, is_recursive: bool) -> Option<Diagnostic> {
        let name = &data.name;
        let fault = if is_recursive {
            "holds itself"
        } else if data.fields().any(|field| self.program.holds(&field.ty, Type::is_function)) {
            "holds a function"
        } else if self.program.unrestricted && !data.declared.is_some_and(|declared| declared.drop) {
            return Some(in_unrestricted_block(name));
        } else {
            return None;
        };
        let message = format!("`{}` {fault}, so `wl!` cannot know how Rust lays it out", name.text);
        let help = "give that field an extern type of its own, as in `type Next = Box<Node>;`";
        Some(Diagnostic::new(Code::BadDeclaration, name.span, message, help))
    }

    fn extern_op(&self, written: &ast::ExternOp, errors: &mut Vec<Diagnostic>) -> ExternOp {
        distinct_parameters(&written.generics, errors);
        let generics = self.generics(&written.generics, Qual::Li);
        let mut types = Types::new(self, &generics, errors);
        let inputs = written.inputs.iter().map(|(name, ty)| (name.clone(), types.input(ty))).collect();
        let output = types.output(written.output.as_ref());
        ExternOp {
            header: written.header.clone(),
            name: written.name.clone(),
            is_async: written.is_async,
            generics,
            inputs,
            output,
            rust: written.rust,
        }
    }

    /// Rust gets a function only for the length of the call, which it can be held to only for a whole input.
    fn check_functions(&self, written: &ast::ExternOp, op: &ExternOp, errors: &mut Vec<Diagnostic>) {
        let holds_function = |ty: &Type| self.program.holds(ty, Type::is_function);
        let name = &op.name.text;
        for ((_, syntax), (_, input)) in written.inputs.iter().zip(&op.inputs) {
            let is_whole = input.mode == Mode::Owned && input.ty.is_function();
            let is_faulty =
                if is_whole { input.ty.parts().into_iter().any(holds_function) } else { holds_function(&input.ty) };
            if is_faulty {
                let message = format!("the extern operator `{name}` can take a function only as an input of its own");
                let help = "declare the input as `f: un fn(int) -> int`, with no other function inside it";
                errors.push(Diagnostic::new(Code::BadDeclaration, syntax.span, message, help));
            }
        }
        if let Some(syntax) = written.output.as_ref().filter(|_| holds_function(&op.output)) {
            let message = format!("the extern operator `{name}` cannot return a function");
            let help = "wrap the Rust closure in an extern type, and declare an operator that calls it";
            errors.push(Diagnostic::new(Code::BadDeclaration, syntax.span, message, help));
        }
    }
}

fn in_unrestricted_block(name: &Name) -> Diagnostic {
    let message = format!(
        "an `#![unrestricted]` block cannot declare the extern type `{}`: nothing would make it be used exactly once",
        name.text
    );
    Diagnostic::new(Code::BadDeclaration, name.span, message, "remove `#![unrestricted]`")
}

/// A call has no other way to choose a type argument.
fn check_parameters_are_used(op: &ExternOp, errors: &mut Vec<Diagnostic>) {
    for (index, generic) in op.generics.iter().enumerate() {
        let may_be_it = |ty: &Type| ty.is_error() || *ty.pre == Pretype::Param(index);
        if !op.types().any(|ty| ty.mentions(&may_be_it)) {
            let message = format!("the type parameter `{}` is never used", generic.name.text);
            let help = "remove it, or use it in the type of an input or of the result";
            errors.push(Diagnostic::new(Code::BadDeclaration, generic.name.span, message, help));
        }
    }
}
