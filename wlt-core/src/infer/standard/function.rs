//! The function that is given to `map` or its kin. A closure that is written in the call is never made: its
//! body becomes the arm.

use super::fallible::Writing;
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::Code;
use crate::infer::branch::Cases;
use crate::infer::meaning::Meaning;
use crate::infer::{Arg, Arm, Body, Input, Node, Term, Ty, Why};
use crate::program::Name;
use crate::term::MatchForm;
use crate::token::Span;
use crate::types::Mode;

/// That of a closure, with its type and where that is written.
type Parameter<'a> = (&'a ast::Pattern, Option<(Input, Span)>);

/// A function that is about to be called.
enum Callee<'a> {
    Closure { parameter: Option<Parameter<'a>>, output: Option<&'a ast::Type>, body: &'a Expr },
    Named(Meaning, Name),
    Value(Term),
}

impl<'a> Body<'a> {
    /// `function(input)`, and how the function takes its input.
    pub(super) fn called(
        &mut self,
        function: &'a Expr,
        input: Option<Term>,
        arm: &mut Writing,
        expected: Ty,
    ) -> (Term, Mode) {
        let span = function.span;
        let args: Vec<_> = input.iter().cloned().map(Arg::term).collect();
        if let ExprKind::Path(path) = &function.kind
            && let Some(constructor) = self.standard_constructor(path, args.len())
        {
            let term = self.constructor_call(constructor, span, args, expected, span);
            return (self.pass(term, expected, Why::Context), Mode::Owned);
        }
        let (callee, modes) = self.callee(function, arm);
        let modes = modes.unwrap_or(vec![Mode::Owned; args.len()]);
        if !self.suits_method(&callee, &modes, args.len(), arm.call.name, span) {
            let mut inside = Vec::from_iter(input);
            match callee {
                Callee::Named(Meaning::Variable(var), _) => inside.push(self.mention(var, span)),
                Callee::Value(function) => inside.push(function),
                _ => {}
            }
            return (self.broken(inside, expected, span), Mode::Owned);
        }
        let term = match callee {
            Callee::Closure { parameter, output, body } => {
                self.closure_in_place(parameter.zip(input), output, body, expected)
            }
            Callee::Named(meaning, name) => self.call_named(meaning, &name, args, expected, Why::Context, span),
            Callee::Value(function) => self.apply(function, args, expected, span),
        };
        (self.pass(term, expected, Why::Context), modes.first().copied().unwrap_or(Mode::Owned))
    }

    /// With the modes of its parameters, if they are known.
    fn callee(&mut self, function: &'a Expr, arm: &mut Writing) -> (Callee<'a>, Option<Vec<Mode>>) {
        match &function.kind {
            ExprKind::Closure { params, output, body } => {
                let mut modes = vec![Mode::Owned; params.len()];
                let parameter = params.first().map(|(pattern, written)| {
                    let declared = written.as_ref().map(|written| {
                        let declared = self.resolve_written(|types| types.input(written));
                        modes[0] = declared.mode;
                        (self.table.import_input(&declared, &[]), written.span)
                    });
                    (pattern, declared)
                });
                (Callee::Closure { parameter, output: output.as_ref(), body }, Some(modes))
            }
            ExprKind::Path(path) => {
                let meaning = self.meaning(path);
                let modes = self.modes_of_item(&meaning);
                (Callee::Named(meaning, Name { text: path.name.text.clone(), span: path.span() }), modes)
            }
            _ => {
                let mut function = self.infer(function);
                let modes = self.modes_of_type(function.ty);
                // What is no function gets its report as it was written.
                if modes.is_some() || self.table.is_unknown(function.ty) {
                    function = self.name_value("function", function, &mut arm.before);
                    arm.owed = Some(function.clone());
                }
                (Callee::Value(function), modes)
            }
        }
    }

    fn modes_of_item(&self, meaning: &Meaning) -> Option<Vec<Mode>> {
        Some(match *meaning {
            Meaning::Variable(var) => return self.modes_of_type(self.local(var).ty),
            Meaning::Function(id) => self.items.signatures[id.0].inputs.iter().map(|input| input.mode).collect(),
            Meaning::Extern(id) => self.program()[id].inputs.iter().map(|(_, input)| input.mode).collect(),
            Meaning::Builtin(op) => (0..op.definition().inputs.len()).map(|index| op.mode(index)).collect(),
            Meaning::Drop => vec![Mode::Owned],
            Meaning::Variant(_) | Meaning::Constant(_) | Meaning::Unknown(_) => return None,
        })
    }

    fn modes_of_type(&self, ty: Ty) -> Option<Vec<Mode>> {
        let Node::Function(inputs, _) = self.table.node(ty.pre) else { return None };
        Some(inputs.iter().map(|input| input.mode).collect())
    }

    /// Reports why not.
    fn suits_method(&mut self, callee: &Callee, modes: &[Mode], given: usize, method: &Name, span: Span) -> bool {
        let name = &method.text;
        let what = if matches!(callee, Callee::Closure { .. }) { "closure" } else { "function" };
        if modes.len() != given {
            let (wanted, form) = if given == 0 { ("no argument", "||") } else { ("one argument", "|x|") };
            let message = format!("`{name}` gives this {what} {wanted}, but it takes {}", modes.len());
            self.error(Code::ArgumentCount, span, message, format!("write `{form} ...`"));
            return false;
        }
        if modes.contains(&Mode::Mut) {
            let message = format!("`{name}` gives this {what} a value, but a `mut` parameter takes a place");
            self.error(Code::NotMutable, span, message, "take the value, and change it then: `|mut x| ...`");
            return false;
        }
        true
    }

    /// `match input { parameter => body }`
    fn closure_in_place(
        &mut self,
        parameter: Option<(Parameter<'a>, Term)>,
        output: Option<&ast::Type>,
        body: &'a Expr,
        expected: Ty,
    ) -> Term {
        let (ty, why) = match output {
            Some(written) => (self.annotation(written), Why::Annotation(written.span)),
            None => (expected, Why::Context),
        };
        let first_local = self.locals.len();
        let run = |this: &mut Self| this.without_awaits(|this| this.body_in_place(body, ty, why, first_local));
        let Some(((pattern, declared), mut input)) = parameter else { return run(self) };
        if let Some((declared, at)) = declared {
            let mut wanted = declared.ty;
            if declared.mode == Mode::Hi {
                self.mark_read(&mut input);
                wanted = self.any_qualified(wanted.pre);
            }
            input = self.convert(input, wanted, Why::Annotation(at));
        }
        let mut cases =
            Cases { origin: self.origin_of_parts(&input), ty: input.ty, scrutinee: input, arms: Vec::new() };
        self.scoped(|this| {
            let pattern = this.whole_pattern(pattern, cases.ty, cases.origin);
            cases.arms.push(Arm { pattern, guard: None, body: run(this) });
        });
        cases.finish(MatchForm::Method, ty, body.span)
    }
}
