//! Recursion keeps its type arguments, so that every generic function has finitely many instances.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::Program;
use crate::term::TermKind;
use crate::types::{Pretype, Type};

pub fn check(program: &Program, errors: &mut Vec<Diagnostic>) {
    let groups = program.function_groups();
    for (function, &group) in program.functions.iter().zip(&groups) {
        function.body.walk(&mut |term| {
            let TermKind::Function(callee, args) = &term.kind else { return };
            let changed =
                |(at, arg): &(usize, &Type)| *arg.pre != Pretype::Param(*at) && !arg.mentions(&Type::is_error);
            if groups[callee.0] == group
                && let Some((at, arg)) = args.iter().enumerate().find(changed)
            {
                let callee = &program[*callee];
                let shown = program.show(arg, &function.generics);
                let param = &callee.generics[at].name;
                let message =
                    format!("this recursive use of `{}` changes `{}` to `{shown}`", callee.name.text, param.text);
                let help = "functions that call each other take the same type parameters, and pass them on in order; \
                    move this case into a function of its own";
                let error = Diagnostic::new(Code::RecursionChangesTypes, term.span, message, help);
                errors.push(error.with_note(param.span, format!("`{}` is declared here", param.text)));
            }
        });
    }
}
