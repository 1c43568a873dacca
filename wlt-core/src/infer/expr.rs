//! The typing of each form of expression, but for calls, operators and data types.

use super::scope::Meaning;
use super::{Body, Held, Holding, Node, Term, TermKind, Ty, Why};
use crate::ast::{self, Constant, Expr, ExprKind, Path};
use crate::diagnostic::Code;
use crate::limits;
use crate::program::Origin;
use crate::suggest::placeholders;
use crate::term::{Arm, IfForm, Ignored, Let, Literal, PatternKind};
use crate::token::Span;
use crate::types::{Class, Pseudo, Qual, Scalar};

impl<'a> Body<'a> {
    pub(super) fn infer(&mut self, expr: &'a Expr) -> Term {
        let ty = self.fresh();
        self.check(expr, ty, Why::Context)
    }

    pub(super) fn check(&mut self, expr: &'a Expr, expected: Ty, why: Why<'a>) -> Term {
        let span = expr.span;
        let term = match &expr.kind {
            ExprKind::Path(path) => self.path(path, expected, why),
            ExprKind::Constant(constant) => {
                Term { kind: TermKind::Literal(constant.literal.clone()), ty: self.constant(constant), span }
            }
            ExprKind::Splice(rust) => {
                self.splice(*rust, span).unwrap_or_else(|| self.broken(Vec::new(), expected, span))
            }
            ExprKind::Mark(mark, inner) => self.marked(*mark, inner, expected, why),
            ExprKind::Operator { op, at, operands } => self.builtin(*op, *at, operands, None, expected, span),
            ExprKind::Cast { at, operand, target } => self.cast(*at, operand, target, expected, span),
            ExprKind::Call { callee, args } => self.call(callee, args, expected, why, span),
            ExprKind::Struct { path, fields } => self.structure(path, fields, expected, why, span),
            ExprKind::Field(..) => self.with_fields(|body, lets| body.place(expr, lets)),
            ExprKind::Tuple(parts) => {
                let (ty, types) = self.tuple(parts.iter().map(|part| part.span));
                let why = self.anticipate(ty, expected, why);
                let parts = parts.iter().zip(types).map(|(part, ty)| self.check(part, ty, why)).collect();
                Term { kind: TermKind::Tuple(parts), ty, span }
            }
            ExprKind::List { items, tail } => {
                let (ty, element) = self.list(items.first().map_or(span, |first| first.span));
                let why = self.anticipate(ty, expected, why);
                let is_open = matches!(self.table.node(element.pre), Node::Unknown(_));
                let item = |(index, item): (usize, &'a Expr)| {
                    self.check(item, element, if is_open && index > 0 { Why::Element(items[0].span) } else { why })
                };
                let items = items.iter().enumerate().map(item).collect();
                let tail = tail.as_ref().map(|tail| Box::new(self.check(tail, ty, why)));
                Term { kind: TermKind::List { items, tail }, ty, span }
            }
            ExprKind::Closure { params, output, body } => self.closure(params, output.as_ref(), body, expected, span),
            ExprKind::Block { lets, result } => {
                return self.scoped(|body| body.block(lets, result, expected, why, span));
            }
            ExprKind::If { condition, then, otherwise, written } => {
                self.conditional(condition, [then, otherwise], *written, expected, why, span)
            }
            ExprKind::Match { scrutinee, arms } => self.case(scrutinee, arms, expected, why, span),
            ExprKind::Error(names) => {
                let inside =
                    names.iter().filter_map(|name| Some(self.mention(self.variable(name)?, name.span))).collect();
                self.broken(inside, expected, span)
            }
        };
        self.expect(term, expected, why)
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Ty {
        match (constant.suffix, &constant.literal) {
            (Some(scalar), _) => self.scalar(scalar),
            (None, Literal::Bool(_)) => self.scalar(Scalar::Bool),
            (None, Literal::Integer { .. }) => self.of_class(Class::INTEGER),
            (None, Literal::Float(_)) => self.of_class(Class::FLOAT),
            _ => self.fresh(),
        }
    }

    /// A tuple type with unknown parts, for the expressions or patterns at `spans`.
    pub(super) fn tuple(&mut self, spans: impl Iterator<Item = Span>) -> (Ty, Vec<Ty>) {
        let parts: Vec<_> = spans.map(|span| (self.fresh(), span)).collect();
        let types: Vec<_> = parts.iter().map(|part| part.0).collect();
        let holder = self.shaped(Node::Tuple(types.clone()));
        if parts.is_empty() {
            self.table.settle(holder.qual, Qual::Un);
        }
        self.holdings.extend(parts.into_iter().map(|(ty, span)| Holding { holder, held: Held::Part(ty), span }));
        (holder, types)
    }

    /// A list type and its unknown element type.
    pub(super) fn list(&mut self, span: Span) -> (Ty, Ty) {
        let element = self.fresh();
        let holder = self.shaped(Node::List(element));
        self.holdings.push(Holding { holder, held: Held::Part(element), span });
        (holder, element)
    }

    fn path(&mut self, path: &'a Path, expected: Ty, why: Why<'a>) -> Term {
        let span = path.span();
        let inputs = match self.meaning(path) {
            Meaning::Variable(var) => return self.mention(var, span),
            Meaning::Function(id) => return self.function(id, span),
            Meaning::Variant(id, variant) => return self.positional((id, variant), None, expected, why, span),
            Meaning::Unknown(meant) => {
                let inside = meant.map(|var| self.mention(var, span));
                return self.broken(inside.into_iter().collect(), expected, span);
            }
            Meaning::Extern(id) => self.program()[id].inputs.len(),
            Meaning::Builtin(op) => op.definition().inputs.len(),
            Meaning::Drop => 1,
        };
        self.not_a_value(&path.text(), "an operator", inputs, span);
        self.broken(Vec::new(), expected, span)
    }

    pub(super) fn not_a_value(&mut self, name: &str, what: &str, inputs: usize, span: Span) {
        let names = placeholders(inputs);
        let help = format!("call it, or wrap it in a closure: `|{names}| {name}({names})`");
        self.error(Code::TypeMismatch, span, format!("`{name}` is {what}, not a value"), help);
    }

    fn marked(&mut self, mark: Pseudo, inner: &'a Expr, expected: Ty, why: Why<'a>) -> Term {
        if self.program().unrestricted {
            return self.check(inner, expected, why);
        }
        let ty = self.any(expected.pre);
        let qual = if mark == Pseudo::Un { Qual::Un } else { Qual::Li };
        if mark != Pseudo::Hi {
            self.table.settle(ty.qual, qual);
        }
        let why = if mark == Pseudo::Hi { why } else { Why::Mark(qual) };
        let mut term = self.check(inner, ty, why);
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
            None => (wanted.get(index).is_some_and(|input| input.0), self.fresh()),
            Some(ty) => {
                let input = self.written(|types| types.input(ty));
                (input.is_hidden(), self.table.import(&input.ty, &[]))
            }
        };
        let inputs: Vec<_> = params.iter().enumerate().map(input).collect();
        let result = match output {
            Some(ty) => self.annotation(ty),
            None => self.fresh(),
        };
        let ty = self.shaped(Node::Function(inputs.clone(), result));
        self.anticipate(ty, expected, Why::Context);
        self.scoped(|this| {
            let params = this.params(params.iter().map(|(pattern, _)| pattern), &inputs);
            let body = Box::new(this.check(body, result, output.map_or(Why::Context, |ty| Why::Annotation(ty.span))));
            Term { kind: TermKind::Closure { params, body }, ty, span }
        })
    }

    fn block(&mut self, written: &'a [ast::Let], result: &'a Expr, expected: Ty, why: Why<'a>, span: Span) -> Term {
        let mut lets = Vec::new();
        for each in written {
            let (ty, why) = match &each.ty {
                Some(ty) => (self.annotation(ty), Why::Annotation(ty.span)),
                None => (self.fresh(), Why::Context),
            };
            let only_names = matches!(&each.pattern.kind, ast::PatternKind::Path(path) if self.is_binder(path));
            let outer = self.defining.len();
            let unmarked = if let ExprKind::Mark(_, inner) = &each.value.kind { inner } else { &each.value };
            if let (ast::PatternKind::Path(path), ExprKind::Closure { .. }) = (&each.pattern.kind, &unmarked.kind) {
                self.defining.push(&path.name);
            }
            let value = if only_names {
                self.check(&each.value, ty, why)
            } else {
                self.readable(&each.value, ty, why, &mut lets)
            };
            self.defining.truncate(outer);
            let origin = if only_names { Origin::Owned } else { self.origin_of_parts(&value) };
            let pattern = self.whole_pattern(&each.pattern, self.type_taken_apart(&value, ty), origin);
            if let (TermKind::Error(_), None, PatternKind::Bind(var)) = (&value.kind, &each.ty, &pattern.kind) {
                self.locals[var.0 - self.first_variable].ty = self.shaped(Node::Error);
            }
            lets.push(Let { pattern, value });
        }
        let result = match self.stray_semicolon(&mut lets, result, expected) {
            Some(result) => result,
            None => self.check(result, expected, why),
        };
        if lets.is_empty() {
            result
        } else {
            Term { kind: TermKind::Block { lets, result: Box::new(result) }, ty: expected, span }
        }
    }

    /// Reports a last statement that would be the missing result but for its `;`, and gives it as that.
    fn stray_semicolon(&mut self, lets: &mut Vec<Let<Ty>>, result: &Expr, expected: Ty) -> Option<Term> {
        let is_missing = matches!(result.kind, ExprKind::Tuple(_)) && result.span.first == result.span.last;
        let is_wanted = match self.table.node(expected.pre) {
            Node::Tuple(parts) => !parts.is_empty(),
            other => !matches!(other, Node::Unknown(None) | Node::Error),
        };
        let is_result = |last: &mut Let<Ty>| {
            matches!(last.pattern.kind, PatternKind::Ignore(Ignored::Statement))
                && is_missing
                && is_wanted
                && !last.value.is_error()
                && self.table.unify(last.value.ty, expected).is_ok()
        };
        let Let { value, .. } = lets.pop_if(is_result)?;
        let message = format!("expected {}, but the `;` after this makes the block give `()`", self.describe(expected));
        self.error(Code::TypeMismatch, value.span, message, "remove the `;`");
        Some(value)
    }

    fn conditional(
        &mut self,
        condition: &'a Expr,
        [then, otherwise]: [&'a Expr; 2],
        written: IfForm,
        expected: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        let boolean = self.scalar(Scalar::Bool);
        let condition = Box::new(self.check(condition, boolean, Why::Condition));
        let (ty, first, second) = match written {
            IfForm::IfElse | IfForm::While | IfForm::Assert => (expected, why, self.after_branch(expected, why, then)),
            IfForm::NoElse => (self.tuple(std::iter::empty()).0, Why::NoElse, Why::NoElse),
            IfForm::And | IfForm::Or => {
                let ty = self.scalar(Scalar::Bool);
                self.anticipate(ty, expected, why);
                (ty, Why::Condition, Why::Condition)
            }
        };
        let (then, otherwise) = (Box::new(self.check(then, ty, first)), Box::new(self.check(otherwise, ty, second)));
        if written == IfForm::NoElse && then.result().is_error() {
            return self.broken(vec![*condition, *then], expected, span);
        }
        Term { kind: TermKind::If { condition, then, otherwise, written }, ty, span }
    }

    /// Why the branches after `first` must have the type: if nothing else says, it does.
    fn after_branch(&self, expected: Ty, why: Why<'a>, mut first: &Expr) -> Why<'a> {
        while let ExprKind::Block { result, .. } = &first.kind {
            first = result;
        }
        if matches!(self.table.node(expected.pre), Node::Unknown(_)) { Why::Branch(first.span) } else { why }
    }

    fn case(
        &mut self,
        scrutinee: &'a Expr,
        written: &'a [(ast::Pattern, Expr)],
        ty: Ty,
        why: Why<'a>,
        span: Span,
    ) -> Term {
        self.with_fields(|this, lets| {
            let taken = this.fresh();
            let scrutinee = Box::new(this.readable(scrutinee, taken, Why::Context, lets));
            let (origin, taken) = (this.origin_of_parts(&scrutinee), this.type_taken_apart(&scrutinee, taken));
            let later = written.first().map_or(why, |(_, first)| this.after_branch(ty, why, first));
            let mut arms = Vec::new();
            for (pattern, body) in written {
                let outer = this.copies;
                let alternatives = this.alternatives(pattern, limits::ALTERNATIVES / outer);
                this.copies *= alternatives.len();
                for pattern in alternatives {
                    let why = if arms.is_empty() { why } else { later };
                    arms.push(this.scoped(|this| {
                        let pattern = this.whole_pattern(&pattern, taken, origin);
                        Arm { pattern, guard: None, body: this.check(body, ty, why) }
                    }));
                }
                this.copies = outer;
            }
            Term { kind: TermKind::Match { scrutinee, arms, written: crate::term::MatchForm::Match }, ty, span }
        })
    }
}
