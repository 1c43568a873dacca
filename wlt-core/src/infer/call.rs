//! Calls and operators. A call fixes each argument's qualifier; an operator only its pretype.

use super::scope::Meaning;
use super::{Body, Node, Term, TermKind, Ty, Why};
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{Op, Slot};
use crate::program::{ExternOpId, FunctionId, Name};
use crate::term::{Let, Operator};
use crate::token::Span;
use crate::types::{Class, Qual, Scalar};

impl<'a> Body<'a> {
    pub(super) fn function(&mut self, id: FunctionId, span: Span) -> Term {
        let signature = &self.items.signatures[id.0];
        let args = self.instance(&signature.generics);
        let inputs =
            signature.inputs.iter().map(|input| (input.is_hidden(), self.table.import(&input.ty, &args))).collect();
        let output = self.table.import(&signature.output, &args);
        let ty = self.shaped(Node::Function(inputs, output));
        self.table.settle(ty.qual, Qual::Un);
        Term { kind: TermKind::Function(id, args), ty, span }
    }

    pub(super) fn call(&mut self, callee: &'a Expr, args: &'a [Expr], expected: Ty, why: Why<'a>, span: Span) -> Term {
        let ExprKind::Path(path) = &callee.kind else {
            let callee = self.infer(callee);
            return self.apply(callee, args, expected, span);
        };
        let (at, name) = (path.span(), &path.name);
        let meaning = self.meaning(path);
        let (arity, declared) = match meaning {
            Meaning::Builtin(op) => (op.definition().inputs.len(), None),
            Meaning::Extern(id) => (self.program()[id].inputs.len(), Some(&self.program()[id].name)),
            Meaning::Drop => (1, None),
            _ => (args.len(), None),
        };
        if arity != args.len() {
            self.wrong_count(&format!("`{}`", name.text), arity, args.len(), declared, span);
            return self.abandon(None, args, expected, span);
        }
        match meaning {
            Meaning::Variable(var) => self.apply(self.mention(var, at), args, expected, span),
            Meaning::Function(id) => {
                let callee = self.function(id, at);
                self.apply(callee, args, expected, span)
            }
            Meaning::Variant(id, variant) => self.positional((id, variant), Some(args), expected, why, span),
            Meaning::Builtin(op) => self.builtin(op, at, args, None, expected, span),
            Meaning::Extern(id) => self.external(id, at, args, span),
            Meaning::Drop => Term {
                kind: TermKind::Drop(Box::new(self.infer(&args[0]))),
                ty: self.tuple(std::iter::empty()).0,
                span,
            },
            Meaning::Unknown(meant) => self.abandon(meant.map(|var| self.mention(var, at)), args, expected, span),
        }
    }

    /// Still checks the arguments of a call that is beyond repair.
    pub(super) fn abandon(
        &mut self,
        head: Option<Term>,
        args: impl IntoIterator<Item = &'a Expr>,
        ty: Ty,
        span: Span,
    ) -> Term {
        let inside = args.into_iter().map(|arg| self.infer(arg)).chain(head).collect();
        self.broken(inside, ty, span)
    }

    pub(super) fn wrong_count(
        &mut self,
        callee: &str,
        wanted: usize,
        given: usize,
        declared: Option<&Name>,
        span: Span,
    ) {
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

    fn apply(&mut self, callee: Term, args: &'a [Expr], expected: Ty, span: Span) -> Term {
        if let Node::Unknown(None) = self.table.node(callee.ty.pre) {
            let node = Node::Function(args.iter().map(|_| (false, self.fresh())).collect(), self.fresh());
            let function = Ty { pre: self.table.new_pre(node), ..callee.ty };
            let _ = self.table.unify(function, callee.ty);
        }
        let declared = match callee.kind {
            TermKind::Function(id, _) => Some(&self.items.block.functions[id.0]),
            _ => None,
        };
        let name = declared.map(|it| &it.name).or(callee.as_use().map(|it| &self.local(it.var).name)).cloned();
        let called = name.as_ref().map_or("this".to_owned(), |name| format!("`{}`", name.text));
        let (inputs, output) = match self.table.node(callee.ty.pre).clone() {
            Node::Function(inputs, output) if inputs.len() == args.len() => (inputs, output),
            other => {
                match other {
                    Node::Function(inputs, _) => {
                        self.wrong_count(&called, inputs.len(), args.len(), name.as_ref(), span)
                    }
                    Node::Error => {}
                    _ => {
                        let message = format!("{called} is {}, which cannot be called", self.describe(callee.ty));
                        let help = match other {
                            Node::Array(_) => "index an array with brackets: `a[i]`",
                            _ => {
                                "only a function or a closure takes arguments: remove them, or put an operator between"
                            }
                        };
                        self.error(Code::TypeMismatch, callee.span, message, help);
                    }
                }
                return self.abandon(Some(callee), args, expected, span);
            }
        };
        self.anticipate(output, expected, Why::Context);
        self.with_fields(|this, lets| {
            // Closures come last, so that the other arguments can say what their parameters are.
            let mut order: Vec<_> = (0..args.len()).collect();
            order.sort_by_key(|&index| matches!(args[index].kind, ExprKind::Closure { .. }));
            let argument = |index: usize| {
                let why = declared.map_or(Why::Context, |it| Why::Parameter(it.params[index].1.span));
                match inputs[index] {
                    (true, ty) => (index, this.lent(&args[index], ty, why, lets)),
                    (false, ty) => (index, this.check(&args[index], ty, why)),
                }
            };
            let mut args: Vec<_> = order.into_iter().map(argument).collect();
            args.sort_by_key(|arg| arg.0);
            let args = args.into_iter().map(|arg| arg.1).collect();
            Term { kind: TermKind::Call { callee: Box::new(callee), args }, ty: output, span }
        })
    }

    /// The argument for a `hi` input.
    fn lent(&mut self, arg: &'a Expr, input: Ty, why: Why<'a>, lets: &mut Vec<Let<Ty>>) -> Term {
        // The callee may keep an input of `un` type, so only an `un` value can be lent as one.
        let ty = if self.table.qual(input.qual) == Some(Qual::Li) { self.any(input.pre) } else { input };
        let term = self.readable(arg, ty, why, lets);
        if term.as_use().is_none_or(|it| self.splices.iter().any(|splice| splice.1 == it.var)) {
            self.rather_un.push(ty);
        }
        term
    }

    fn external(&mut self, id: ExternOpId, at: Span, args: &'a [Expr], span: Span) -> Term {
        let (op, written) = (&self.program()[id], &self.items.block.extern_ops[id.0]);
        let slot = |this: &mut Self, ty: &crate::types::Type| match ty.scalar() {
            None => this.table.import(ty, &[]),
            Some(scalar) => {
                let any = this.scalar(scalar);
                this.rather_un.extend((!ty.is_linear()).then_some(any));
                any
            }
        };
        self.with_fields(|this, lets| {
            let operand = |(index, arg): (usize, &'a Expr)| {
                let (input, why) = (&op.inputs[index].1, Why::Parameter(written.inputs[index].1.span));
                let ty = slot(this, &input.ty);
                if input.is_hidden() { this.lent(arg, ty, why, lets) } else { this.readable(arg, ty, why, lets) }
            };
            let operands = args.iter().enumerate().map(operand).collect();
            Term {
                kind: TermKind::Operator { operator: Operator::Extern(id), at, operands },
                ty: slot(this, &op.output),
                span,
            }
        })
    }

    pub(super) fn cast(&mut self, at: Span, operand: &'a Expr, target: &ast::Type, expected: Ty, span: Span) -> Term {
        let ty = self.annotation(target);
        match *self.table.node(ty.pre) {
            Node::Scalar(scalar) if scalar != Scalar::Bool => {
                let ty = if target.mark.is_some() { ty } else { self.any(ty.pre) };
                return self.builtin(Op::Cast, at, std::slice::from_ref(operand), Some(ty), expected, span);
            }
            Node::Error => {}
            _ => {
                let message = format!("`as` gives a number, not {}", self.describe(ty));
                self.error(
                    Code::TypeMismatch,
                    target.span,
                    message,
                    "cast to a number type; for a bool, compare: `x != 0`",
                );
            }
        }
        self.abandon(None, [operand], expected, span)
    }

    pub(super) fn builtin(
        &mut self,
        op: Op,
        at: Span,
        args: &'a [Expr],
        target: Option<Ty>,
        expected: Ty,
        span: Span,
    ) -> Term {
        let mut definition = op.definition();
        definition.class = match (op, definition.class) {
            (Op::Id, _) => Class::SCALAR.or(Class::ARRAY),
            (_, Class::ANY | Class::SEQUENCE) => Class::SCALAR,
            (_, Class::ORDERED) => Class::NUMBER,
            (_, class) => class,
        };
        if op == Op::Len {
            definition.inputs = &[Slot::Array];
        }
        let to_float =
            target.is_some_and(|ty| matches!(self.table.node(ty.pre), Node::Scalar(to) if to.class() == Class::FLOAT));
        let chosen = self.of_class(if to_float { Class::NUMBER } else { definition.class }).pre;
        let slot = |this: &mut Self, slot: Slot| match slot {
            Slot::A => this.any(chosen),
            Slot::Array => this.shaped(Node::Array(chosen)),
            Slot::Bool => this.scalar(Scalar::Bool),
            Slot::Int => this.scalar(Scalar::I64),
            Slot::IntArray => {
                let int = this.table.new_pre(Node::Scalar(Scalar::I64));
                this.shaped(Node::Array(int))
            }
            Slot::Count => this.of_class(Class::INTEGER),
            _ => target.unwrap_or_else(|| this.fresh()),
        };
        let ty = slot(self, definition.output);
        // Other operands say better what is wrong, but an array's elements may have nothing else to go by.
        if matches!(op, Op::ArrayOf | Op::Repeat) {
            self.anticipate(ty, expected, Why::Context);
        }
        self.with_fields(|this, lets| {
            let mut has_failed = false;
            let operand = |(arg, input): (&'a Expr, &Slot)| {
                // Once the operator does not apply, that it does not suit the other operands is no news.
                let is_undecided = has_failed && matches!(this.table.node(chosen), Node::Unknown(_) | Node::Error);
                let ty = if is_undecided { this.fresh() } else { slot(this, *input) };
                let term = this.readable(arg, ty, Why::Operand(op), lets);
                has_failed |= term.is_error();
                term
            };
            let operands: Vec<_> = args.iter().zip(definition.inputs.iter().cycle()).map(operand).collect();
            if operands.iter().any(Term::is_error) {
                return this.broken(operands, expected, span);
            }
            Term { kind: TermKind::Operator { operator: Operator::Builtin(op), at, operands }, ty, span }
        })
    }
}
