//! Sends each form of expression to its rule, and has the rules for names, marks, tuples, lists and closures.

use super::meaning::Meaning;
use super::{Arg, Body, Held, Holding, Input, Node, Term, TermKind, Ty, Why};
use crate::ast::{self, Constant, Expr, ExprKind, Path};
use crate::diagnostic::Code;
use crate::suggest::placeholders;
use crate::term::Literal;
use crate::token::Span;
use crate::types::{Class, Mode, Pseudo, Qual, Scalar};

impl<'a> Body<'a> {
    pub(super) fn infer(&mut self, expr: &'a Expr) -> Term {
        let ty = self.fresh();
        self.check(expr, ty, Why::Context)
    }

    pub(super) fn check(&mut self, expr: &'a Expr, expected: Ty, why: Why<'a>) -> Term {
        let term = self.term(expr, expected, why);
        self.pass(term, expected, why)
    }

    /// Takes `expected` as a guide, and leaves it to the caller to compare the two types.
    pub(super) fn term(&mut self, expr: &'a Expr, expected: Ty, why: Why<'a>) -> Term {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Path(path) => self.path(path, expected, why),
            ExprKind::Constant(constant) => {
                Term { kind: TermKind::Literal(constant.literal.clone()), ty: self.constant(constant), span }
            }
            ExprKind::Splice(rust) => {
                self.splice(*rust, span).unwrap_or_else(|| self.broken(Vec::new(), expected, span))
            }
            ExprKind::Mark(mark, inner) => self.marked(*mark, inner, expected, why),
            ExprKind::Operator { op, at, operands } => {
                self.with_lets(|body, lets| body.builtin(*op, *at, Arg::all(operands), expected, span, lets))
            }
            ExprKind::Cast { at, operand, target } => self.cast(*at, operand, target, expected, span),
            ExprKind::Call { callee, args } => self.call(callee, args, expected, why, span),
            ExprKind::MethodCall { receiver, name, args } => self.method_call(receiver, name, args, expected, span),
            ExprKind::Struct { path, fields, base } => {
                self.struct_literal(path, fields, base.as_deref(), expected, why, span)
            }
            ExprKind::Field(..) | ExprKind::Index { .. } => self.with_lets(|body, lets| {
                let place = body.place(expr, lets);
                body.read_place(place, lets)
            }),
            ExprKind::Assign { op: None, target, value, .. } => self.assignment(target, value, span),
            ExprKind::Assign { op: Some(op), at, target, value } => {
                self.compound_assignment(*op, *at, target, value, span)
            }
            ExprKind::Tuple(parts) => {
                let (ty, types) = self.tuple(parts.iter().map(|part| part.span));
                let why = self.anticipate(ty, expected, why);
                let parts = parts.iter().zip(types).map(|(part, ty)| self.check(part, ty, why)).collect();
                Term { kind: TermKind::Tuple(parts), ty, span }
            }
            ExprKind::List { items, tail } => {
                let (ty, element) = self.list(items.first().map_or(span, |first| first.span));
                let why = self.anticipate(ty, expected, why);
                let is_open = self.table.is_open(element);
                let item = |(index, item): (usize, &'a Expr)| {
                    self.check(item, element, if is_open && index > 0 { Why::Element(items[0].span) } else { why })
                };
                let items = items.iter().enumerate().map(item).collect();
                let tail = tail.as_ref().map(|tail| Box::new(self.check(tail, ty, why)));
                Term { kind: TermKind::List { items, tail }, ty, span }
            }
            ExprKind::Closure { params, output, body } => {
                self.without_awaits(|this| this.closure(params, output.as_ref(), body, expected, span))
            }
            ExprKind::Block { lets, result } => self.scoped(|body| body.block(lets, result, expected, why, span)),
            ExprKind::If { condition, then, otherwise, written } => {
                self.conditional(condition, [then, otherwise], *written, expected, why, span)
            }
            ExprKind::IfLet { pattern, scrutinee, then, otherwise } => {
                self.if_let(pattern, scrutinee, (then, otherwise.as_deref()), expected, why, span)
            }
            ExprKind::Match { scrutinee, arms } => self.match_expr(scrutinee, arms, expected, why, span),
            ExprKind::Matches { value, pattern, guard } => self.matches(value, pattern, guard.as_deref(), span),
            ExprKind::Loop { label, keyword, head, body } => {
                self.loop_expr((label.as_ref(), *keyword), head, body, expected, why, span)
            }
            ExprKind::Range { .. } => self.stray_range(expr, expected),
            ExprKind::Labelled(name, body) => self.labelled(name, body, expected, why, span),
            ExprKind::Try(body) => self.try_block(body, expected, why, span),
            ExprKind::Question(operand, at) => self.question(operand, *at, expected, span),
            ExprKind::Await(call, at) => self.awaited(call, *at, expected, why),
            ExprKind::Return(value) => self.return_from(value.as_deref(), expected, span),
            ExprKind::Break(label, value) => self.break_from(label.as_ref(), value.as_deref(), expected, span),
            ExprKind::Continue(label) => self.continue_with(label.as_ref(), expected, span),
            ExprKind::Format(sink, format) => self.format(*sink, format, expected, span),
            ExprKind::AssertComparison { op, left, right, message } => {
                self.assert_comparison(*op, [left, right], message, span)
            }
            ExprKind::Error(names) => {
                let inside =
                    names.iter().filter_map(|name| Some(self.mention(self.variable(name)?, name.span))).collect();
                self.broken(inside, expected, span)
            }
        }
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Ty {
        match (constant.suffix, &constant.literal) {
            (Some(scalar), _) => self.scalar(scalar),
            (None, Literal::Bool(_)) => self.scalar(Scalar::Bool),
            (None, Literal::Integer { .. }) => self.of_class(Class::INTEGER),
            (None, Literal::Float(_)) => self.of_class(Class::FLOAT),
            (None, Literal::Char(_)) => self.scalar(Scalar::Char),
            (None, Literal::Str(_)) => self.new_type(Node::Str),
            (None, Literal::Bytes(_)) => {
                let byte = self.scalar(Scalar::U8);
                self.new_type(Node::Array(byte))
            }
        }
    }

    /// A tuple type with unknown parts, for the expressions or patterns at `spans`.
    pub(super) fn tuple(&mut self, spans: impl Iterator<Item = Span>) -> (Ty, Vec<Ty>) {
        let parts: Vec<_> = spans.map(|span| (self.fresh(), span)).collect();
        let types: Vec<_> = parts.iter().map(|part| part.0).collect();
        let holder = self.new_type(Node::Tuple(types.clone()));
        if parts.is_empty() {
            self.table.settle(holder.qual, Qual::Un);
        }
        self.holdings.extend(parts.into_iter().map(|(ty, span)| Holding { holder, held: Held::Part(ty), span }));
        (holder, types)
    }

    /// A list type and its unknown element type.
    pub(super) fn list(&mut self, span: Span) -> (Ty, Ty) {
        let element = self.fresh();
        let holder = self.new_type(Node::List(element));
        self.holdings.push(Holding { holder, held: Held::Part(element), span });
        (holder, element)
    }

    fn path(&mut self, path: &'a Path, expected: Ty, why: Why<'a>) -> Term {
        let span = path.span();
        match self.meaning(path) {
            meaning if self.is_async(&meaning) => self.async_as_value(path, expected),
            Meaning::Variable(var) => self.mention(var, span),
            Meaning::Function(id) => self.function(id, span),
            Meaning::Extern(id) => self.extern_as_value(id, span),
            Meaning::Variant(variant) => self.bare_variant(variant, expected, why, span),
            Meaning::Constant(value) => self.constant_value(&value, span),
            Meaning::Builtin(op) => self.not_a_value(path, op.definition().inputs.len(), expected),
            Meaning::Drop => self.not_a_value(path, 1, expected),
            Meaning::Unknown(meant) => {
                let inside = meant.map(|var| self.mention(var, span));
                self.broken(inside.into_iter().collect(), expected, span)
            }
        }
    }

    fn not_a_value(&mut self, path: &Path, inputs: usize, expected: Ty) -> Term {
        let name = path.text();
        let names = placeholders(inputs);
        let help = format!("call it, or wrap it in a closure: `|{names}| {name}({names})`");
        self.error(Code::TypeMismatch, path.span(), format!("`{name}` is an operator, not a value"), help);
        self.broken(Vec::new(), expected, path.span())
    }

    fn marked(&mut self, mark: Pseudo, inner: &'a Expr, expected: Ty, why: Why<'a>) -> Term {
        if self.program().unrestricted {
            return self.term(inner, expected, why);
        }
        let ty = self.any_qualified(expected.pre);
        let qual = if mark == Pseudo::Un { Qual::Un } else { Qual::Li };
        if mark != Pseudo::Hi {
            self.table.settle(ty.qual, qual);
        }
        let why = if mark == Pseudo::Hi { why } else { Why::Mark(qual) };
        let term = self.term(inner, ty, why);
        let mut term = self.expect(term, ty, why);
        // Whether `hi` holds is for the splits to say.
        self.table.settle(ty.qual, qual);
        match &mut term.kind {
            TermKind::Var(mention) if mark == Pseudo::Hi || mention.mark.is_none() => mention.mark = Some(mark),
            TermKind::Var(_) | TermKind::Error(_) => {}
            _ if mark == Pseudo::Hi => {
                self.error(Code::MarkDoesNotHold, inner.span, "only a variable can be marked `hi`", "remove the mark");
                return self.broken(vec![term], expected, inner.span);
            }
            _ => {}
        }
        term
    }

    fn closure(
        &mut self,
        params: &'a [(ast::Pattern, Option<ast::Type>)],
        output: Option<&ast::Type>,
        body: &'a Expr,
        expected: Ty,
        span: Span,
    ) -> Term {
        let wanted = match self.table.node(expected.pre) {
            Node::Function(inputs, _) => inputs.clone(),
            _ => Vec::new(),
        };
        let input = |(index, (_, written)): (usize, &(ast::Pattern, Option<ast::Type>))| match written {
            None => Input { mode: wanted.get(index).map_or(Mode::Owned, |input| input.mode), ty: self.fresh() },
            Some(ty) => {
                let input = self.resolve_written(|types| types.input(ty));
                self.table.import_input(&input, &[])
            }
        };
        let inputs: Vec<_> = params.iter().enumerate().map(input).collect();
        let result = match output {
            Some(ty) => self.annotation(ty),
            None => self.fresh(),
        };
        let ty = self.new_type(Node::Function(inputs.clone(), result));
        self.anticipate(ty, expected, Why::Context);
        self.scoped(|this| {
            let first_local = this.locals.len();
            let params = this.params(params.iter().map(|(pattern, _)| pattern), &inputs);
            let why = output.map_or(Why::Context, |ty| Why::Annotation(ty.span));
            let body = Box::new(this.function_body(body, result, why, first_local));
            this.note_captures(ty, &body, first_local);
            Term { kind: TermKind::Closure { params, body }, ty, span }
        })
    }
}
