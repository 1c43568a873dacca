//! The methods of arrays, lists, text and ranges that are no operators.

use super::{Call, block, discard};
use crate::ast::{Expr, ExprKind, Path};
use crate::infer::{Arg, Body, Let, Node, Pattern, Place, Term, TermKind, Ty, Why};
use crate::operator::Op;
use crate::term::{Exit, IfForm, Ignored, JumpForm, Literal, PatternKind, Source};
use crate::token::Span;
use crate::types::{Class, Scalar};

pub enum Constructor {
    /// `String::new()`
    EmptyText,
    /// `String::from(text)`
    CopiedText,
    /// `Vec::new()`
    EmptyArray,
}

impl<'a> Body<'a> {
    /// A type of the block that has the name comes first.
    pub(in crate::infer) fn standard_constructor(&self, path: &Path, arity: usize) -> Option<Constructor> {
        let parent = path.parent.as_ref().filter(|parent| !self.items.types.contains_key(parent.plain()))?;
        match (parent.plain(), path.name.plain(), arity) {
            ("String", "new", 0) => Some(Constructor::EmptyText),
            ("String", "from", 1) => Some(Constructor::CopiedText),
            ("Vec", "new", 0) => Some(Constructor::EmptyArray),
            _ => None,
        }
    }

    pub(in crate::infer) fn constructor_call(
        &mut self,
        constructor: Constructor,
        at: Span,
        mut args: Vec<Arg<'a>>,
        expected: Ty,
        span: Span,
    ) -> Term {
        self.with_lets(|this, lets| match constructor {
            Constructor::EmptyText => {
                Term { kind: TermKind::Literal(Literal::Str(String::new())), ty: this.new_type(Node::Str), span }
            }
            Constructor::CopiedText => {
                let ty = this.new_type(Node::Str);
                let text = this.readable(args.remove(0), ty, Why::Context, lets);
                this.applied(Op::Id, at, [text], span, lets)
            }
            Constructor::EmptyArray => this.builtin(Op::ArrayOf, at, args, expected, span, lets),
        })
    }

    pub(super) fn is_empty(&mut self, receiver: Place, call: Call, lets: &mut Vec<Let>) -> Term {
        if matches!(self.table.node(receiver.ty().pre), Node::List(_)) {
            return self.fits_pattern(receiver, PatternKind::List { items: Vec::new(), tail: None }, call, lets);
        }
        let at = call.name.span;
        let length = self.length(Arg::Typed(receiver), at, at, lets);
        let zero = self.integer(0, at);
        self.applied(Op::Eq, at, [length, zero], call.span, lets)
    }

    /// `let _ = replace(receiver, empty);`
    pub(super) fn clear(&mut self, receiver: Place, call: Call, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let empty = match self.table.node(receiver.ty().pre) {
            Node::Str => TermKind::Literal(Literal::Str(String::new())),
            Node::List(_) => TermKind::List { items: Vec::new(), tail: None },
            _ => TermKind::builtin(Op::ArrayOf, at, Vec::new()),
        };
        let old = self.replaced(receiver, empty, Call { span: at, ..call }, lets);
        block(vec![discard(old, at)], self.unit(call.span))
    }

    /// The operator `len`, or for a list `{ let mut count = 0; for _ in hi list { count += 1; } count }`.
    pub(in crate::infer) fn length(&mut self, whole: Arg<'a>, at: Span, span: Span, lets: &mut Vec<Let>) -> Term {
        let ty = self.fresh();
        let whole = self.typed(whole, ty, Why::Context, lets);
        if !matches!(self.table.node(whole.ty().pre), Node::List(_)) {
            let ty = self.fresh();
            return self.builtin(Op::Len, at, vec![Arg::Typed(whole)], ty, span, lets);
        }
        let mut named = Vec::new();
        let list = self.read_later(whole, lets, &mut named);
        let mut counting = Vec::new();
        let count = self.counter(at, &mut counting);
        let pattern = Pattern { kind: PatternKind::Ignore(Ignored::Underscore), ty: self.element_of(&list), span: at };
        let body = self.count_by(Op::Add, &count);
        counting.push(Let::statement(self.walk(pattern, list, body)));
        self.then_discard(block(counting, Term { span, ..count }), named, at)
    }

    /// `'found: { for element in hi receiver { if element == wanted { break 'found true; } } false }`
    pub(super) fn contains(&mut self, receiver: Place, call: Call<'a, '_>, lets: &mut Vec<Let>) -> Term {
        let at = call.name.span;
        let mut named = Vec::new();
        let whole = self.read_later(receiver, lets, &mut named);
        let element_type = self.element_of(&whole);
        let wanted = self.wanted_element(&call.args[0], element_type, lets, &mut named);
        let (pattern, element) = self.temporary("element", element_type, self.origin_of_parts(&whole), whole.span);

        let label = self.new_label();
        let ty = self.scalar(Scalar::Bool);
        let unit = self.unit_type();
        let found = Term { ty, ..self.truth(true, at) };
        let test = TermKind::If {
            condition: Box::new(self.applied(Op::Eq, at, [element, wanted], at, lets)),
            then: Box::new(self.jump(Exit::Break(label), found, JumpForm::Keyword, unit, at)),
            otherwise: Box::new(self.unit(at)),
            written: IfForm::NoElse,
        };
        let search = Let::statement(self.walk(pattern, whole, Term { kind: test, ty: unit, span: at }));
        let body = Box::new(block(vec![search], Term { ty, ..self.truth(false, at) }));
        self.then_discard(Term { kind: TermKind::Labelled { label, body }, ty, span: call.span }, named, at)
    }

    fn wanted_element(&mut self, arg: &'a Expr, element: Ty, lets: &mut Vec<Let>, named: &mut Vec<Term>) -> Term {
        let ty = self.any_qualified(element.pre);
        let place = self.typed(Arg::Written(arg), ty, Why::Context, lets);
        if place.steps.is_empty() && matches!(place.root.kind, TermKind::Literal(_)) {
            return self.convert(*place.root, ty, Why::Context);
        }
        let wanted = self.read_later(place, lets, named);
        if matches!(&wanted.kind, TermKind::Place(place) if place.has_index()) {
            // A bad index panics even if there is nothing to compare with.
            lets.push(discard(wanted.clone(), arg.span));
        }
        self.convert(wanted, ty, Why::Context)
    }

    fn walk(&mut self, pattern: Pattern, whole: Term, body: Term) -> Term {
        let (ty, span) = (body.ty, body.span);
        let source = Source::Elements(Box::new(whole));
        Term { kind: TermKind::For { label: self.new_label(), pattern, source, body: Box::new(body) }, ty, span }
    }

    /// `let mut count = 0;`, and a mention of it.
    pub(super) fn counter(&mut self, at: Span, lets: &mut Vec<Let>) -> Term {
        let zero = self.integer(0, at);
        self.name_mutable("count", zero, lets)
    }

    /// `count = count + 1`, or `- 1`.
    pub(super) fn count_by(&mut self, op: Op, count: &Term) -> Term {
        let span = count.span;
        let sum = TermKind::builtin(op, span, vec![count.clone(), self.integer(1, span)]);
        let value = Box::new(Term { kind: sum, ty: count.ty, span });
        let kind = TermKind::Assign { place: Place::whole(count.clone()), value, written: None };
        Term { kind, ty: self.unit_type(), span }
    }

    /// `(start..end).contains(value)` is `start <= value & value < end`, with each evaluated once, in order.
    pub(in crate::infer) fn range_contains(&mut self, range: &'a Expr, call: Call<'a, '_>) -> Option<Term> {
        let (ExprKind::Range { start, end, inclusive }, "contains", [value]) =
            (&range.kind, call.name.plain(), call.args)
        else {
            return None;
        };
        let at = call.name.span;
        Some(self.with_lets(|this, lets| {
            let pre = this.of_class(Class::NUMBER.or(Class::CHAR)).pre;
            let [start, end, value] = [&**start, end, value].map(|operand| {
                let ty = this.any_qualified(pre);
                let mut term = this.readable(Arg::Written(operand), ty, Why::Context, lets);
                if !matches!(term.kind, TermKind::Literal(_)) {
                    this.name_copy("bound", &mut term, lets);
                }
                term
            });
            let above = this.applied(Op::Le, at, [start, value.clone()], at, lets);
            let above = this.name_value("above", above, lets);
            let below = this.applied(if *inclusive { Op::Le } else { Op::Lt }, at, [value, end], at, lets);
            this.applied(Op::BitAnd, at, [above, below], call.span, lets)
        }))
    }
}
