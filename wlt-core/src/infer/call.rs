//! Calls of functions. A call fixes each argument's qualifier.

use super::meaning::Meaning;
use super::{Arg, Body, Input, Node, Term, TermKind, Ty, Why};
use crate::ast::{Expr, ExprKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::Op;
use crate::program::{FunctionId, Name, Origin};
use crate::term::{Param, Place};
use crate::token::Span;
use crate::types::{Mode, Qual};

impl<'a> Body<'a> {
    pub(super) fn function(&mut self, id: FunctionId, span: Span) -> Term {
        let signature = &self.items.signatures[id.0];
        let args = self.instance(&signature.generics);
        let inputs = signature.inputs.iter().map(|input| self.table.import_input(input, &args)).collect();
        let output = self.table.import(&signature.output, &args);
        let ty = self.new_type(Node::Function(inputs, output));
        self.table.settle(ty.qual, Qual::Un);
        Term { kind: TermKind::Function(id, args), ty, span }
    }

    pub(super) fn call(&mut self, callee: &'a Expr, args: &'a [Expr], expected: Ty, why: Why<'a>, span: Span) -> Term {
        let ExprKind::Path(path) = &callee.kind else {
            let callee = self.infer(callee);
            return self.apply(callee, Arg::all(args), expected, span);
        };
        if let Some((receiver, rest)) = args.split_first().filter(|_| self.is_extern_method(path)) {
            return self.method_call(receiver, &path.name, rest, expected, span);
        }
        if let Some(constructor) = self.standard_constructor(path, args.len()) {
            return self.constructor_call(constructor, path.span(), Arg::all(args), expected, span);
        }
        let meaning = self.meaning(path);
        let name = Name { text: path.name.text.clone(), span: path.span() };
        self.call_named(meaning, &name, Arg::all(args), expected, why, span)
    }

    pub(super) fn call_named(
        &mut self,
        meaning: Meaning,
        name: &Name,
        mut args: Vec<Arg<'a>>,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let at = name.span;
        if !self.is_rightly_awaited(&meaning, name, span) {
            return self.abandon(None, args, expected, span);
        }
        let (arity, declared) = match meaning {
            Meaning::Builtin(op) => (op.definition().inputs.len(), None),
            Meaning::Extern(id) => (self.program()[id].inputs.len(), Some(&self.program()[id].name)),
            Meaning::Drop => (1, None),
            _ => (args.len(), None),
        };
        if arity != args.len() {
            self.wrong_count(&format!("`{}`", name.text), arity, &args, declared, span);
            return self.abandon(None, args, expected, span);
        }
        match meaning {
            Meaning::Variable(var) => self.apply(self.mention(var, at), args, expected, span),
            Meaning::Function(id) => {
                let callee = self.function(id, at);
                self.apply(callee, args, expected, span)
            }
            Meaning::Constant(value) => {
                let callee = self.constant_value(&value, at);
                self.apply(callee, args, expected, span)
            }
            Meaning::Variant(variant) => self.positional(variant, args, expected, why, span),
            Meaning::Builtin(Op::Len) => self.with_lets(|this, lets| this.length(args.remove(0), at, span, lets)),
            Meaning::Builtin(op) => self.with_lets(|this, lets| this.builtin(op, at, args, expected, span, lets)),
            Meaning::Extern(id) => self.with_lets(|this, lets| this.extern_call(id, at, args, expected, span, lets)),
            Meaning::Drop => {
                let value = self.unguided(args).remove(0);
                Term { kind: TermKind::Drop(Box::new(value)), ty: self.unit_type(), span }
            }
            Meaning::Unknown(meant) => self.abandon(meant.map(|var| self.mention(var, at)), args, expected, span),
        }
    }

    /// Arguments of which no type is expected.
    fn unguided(&mut self, args: impl IntoIterator<Item = Arg<'a>>) -> Vec<Term> {
        let value = |arg| {
            let ty = self.fresh();
            self.value(arg, ty, Why::Context)
        };
        args.into_iter().map(value).collect()
    }

    /// Still checks the arguments of a call that is beyond repair.
    pub(super) fn abandon(
        &mut self,
        head: Option<Term>,
        args: impl IntoIterator<Item = Arg<'a>>,
        ty: Ty,
        span: Span,
    ) -> Term {
        let mut inside = self.unguided(args);
        inside.extend(head);
        self.broken(inside, ty, span)
    }

    pub(super) fn wrong_count(
        &mut self,
        callee: &str,
        wanted: usize,
        args: &[Arg],
        declared: Option<&Name>,
        span: Span,
    ) {
        // A method's receiver is not among the arguments that the user counts.
        let receivers = usize::from(matches!(args.first(), Some(Arg::Typed(_)))).min(wanted);
        let wanted = wanted - receivers;
        let given = args.len() - receivers;
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("{callee} takes {wanted} argument{plural}, but is given {given}");
        let help = match (wanted, given) {
            (1, 2..) => "pass one argument; a tuple needs its own parentheses, as in `f((a, b))`".to_owned(),
            _ => format!("pass exactly {wanted} argument{plural}"),
        };
        let error = Diagnostic::new(Code::ArgumentCount, span, message, help);
        self.report(match declared {
            Some(name) => error.with_note(name.span, format!("`{}` is declared here", name.text)),
            None => error,
        });
    }

    pub(super) fn apply(&mut self, callee: Term, args: Vec<Arg<'a>>, expected: Ty, span: Span) -> Term {
        if self.table.is_unknown(callee.ty) {
            let inputs = args.iter().map(|_| Input { mode: Mode::Owned, ty: self.fresh() }).collect();
            let node = Node::Function(inputs, self.fresh());
            let function = Ty { pre: self.table.new_pre(node), ..callee.ty };
            let _ = self.table.unify(function, callee.ty);
        }
        let declared = match callee.kind {
            TermKind::Function(id, _) => Some(&self.items.block.functions[id.0]),
            _ => None,
        };
        let (inputs, output) = match self.table.node(callee.ty.pre).clone() {
            Node::Function(inputs, output) if inputs.len() == args.len() => (inputs, output),
            _ => {
                let name = declared.map(|it| &it.name).or(callee.as_use().map(|it| &self.local(it.var).name)).cloned();
                self.not_callable(&callee, name.as_ref(), &args, span);
                return self.abandon(Some(callee), args, expected, span);
            }
        };
        self.anticipate(output, expected, Why::Context);
        self.with_lets(|this, lets| {
            let args = closures_last(args, |index, arg| {
                let why = declared.map_or(Why::Context, |it| Why::Parameter(it.params[index].1.span));
                this.argument(arg, inputs[index], why, lets)
            });
            Term { kind: TermKind::Call { callee: Box::new(callee), args }, ty: output, span }
        })
    }

    fn not_callable(&mut self, callee: &Term, name: Option<&Name>, args: &[Arg], span: Span) {
        let called = name.map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let help = match self.table.node(callee.ty.pre) {
            Node::Function(inputs, _) => return self.wrong_count(&called, inputs.len(), args, name, span),
            Node::Error => return,
            Node::Array(_) => "index an array with brackets: `a[i]`",
            _ => "only a function or a closure takes arguments: remove them, or put an operator between",
        };
        let message = format!("{called} is {}, which cannot be called", self.describe(callee.ty));
        self.error(Code::TypeMismatch, callee.span, message, help);
    }

    /// A closure that gives its parameters to `apply`. It captures nothing, so it may as well be `un`.
    pub(super) fn closure_around(
        &mut self,
        inputs: Vec<Input>,
        output: Ty,
        span: Span,
        apply: impl FnOnce(Vec<Term>) -> TermKind,
    ) -> Term {
        let mut params = Vec::new();
        let mut args = Vec::new();
        for &Input { mode, ty } in &inputs {
            let (pattern, mention) = self.temporary("x", ty, Origin::from(mode), span);
            params.push(Param { mode, pattern });
            args.push(if mode == Mode::Mut {
                Term { kind: TermKind::Place(Place::whole(mention)), ty, span }
            } else {
                mention
            });
        }
        let body = Box::new(Term { kind: apply(args), ty: output, span });
        let ty = self.new_type(Node::Function(inputs, output));
        self.deferred.rather_un.push(ty.qual);
        Term { kind: TermKind::Closure { params, body }, ty, span }
    }
}

/// Types the closures last, so that the other arguments can say what their parameters are.
pub fn closures_last<'a>(args: Vec<Arg<'a>>, mut check: impl FnMut(usize, Arg<'a>) -> Term) -> Vec<Term> {
    let mut args: Vec<_> = args.into_iter().enumerate().collect();
    args.sort_by_key(|(_, arg)| matches!(arg, Arg::Written(Expr { kind: ExprKind::Closure { .. }, .. })));
    let mut terms: Vec<_> = args.into_iter().map(|(index, arg)| (index, check(index, arg))).collect();
    terms.sort_by_key(|(index, _)| *index);
    terms.into_iter().map(|(_, term)| term).collect()
}
