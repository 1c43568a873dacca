//! `.iter()`, `.into_iter()`, `.chars()`, `.enumerate()` and `.rev()` in the head of a `for`. There are no
//! iterators: these only say how the loop takes its collection, from which end, and whether it counts.

use super::{Call, block};
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::Code;
use crate::infer::branch::Cases;
use crate::infer::place::place_term;
use crate::infer::{Arm, Body, Let, Node, Pattern, Place, Term, TermKind, Ty};
use crate::operator::Op;
use crate::program::{Name, Origin};
use crate::term::{Direction, MatchForm, Range, Source, Step, StepKind, Use};
use crate::token::Span;
use crate::types::{Pseudo, Qual, Scalar};

/// What a `for` runs over, unless that is a range.
pub struct Head {
    whole: Place,
    counted: Option<Counted>,
    /// The name of `.rev()`.
    reversed: Option<Span>,
    /// Whether Rust would have an iterator by now.
    is_iterator: bool,
}

#[derive(Clone, Copy)]
struct Counted {
    /// The name of `.enumerate()`.
    at: Span,
    /// Whether `.rev()` comes after it.
    is_down: bool,
}

struct Count {
    variable: Term,
    is_down: bool,
}

impl<'a> Body<'a> {
    pub(in crate::infer) fn head(&mut self, source: &'a Expr, lets: &mut Vec<Let>) -> Head {
        let plain = |whole| Head { whole, counted: None, reversed: None, is_iterator: false };
        let (receiver, name) = match &source.kind {
            ExprKind::MethodCall { receiver, name, args }
                if args.is_empty()
                    && matches!(name.plain(), "iter" | "into_iter" | "chars" | "enumerate" | "copied" | "rev") =>
            {
                (receiver, name)
            }
            _ => return plain(self.place(source, lets)),
        };
        let mut head = self.head(receiver, lets);
        let applies = match (self.table.node(head.whole.ty().pre), name.plain()) {
            (Node::Array(_) | Node::List(_), "iter" | "into_iter") | (Node::Str, "chars") => !head.is_iterator,
            (Node::Array(_) | Node::List(_) | Node::Str, "enumerate") => head.counted.is_none(),
            (Node::Array(element) | Node::List(element), "copied") => head.is_iterator && self.has_copy(*element),
            (Node::Array(_), "rev") => head.reversed.is_none(),
            _ => false,
        };
        if head.is_iterator && !applies {
            let message = format!("`wl!` has no iterators, and a `for` cannot take `.{}()` here", name.text);
            let help = "run over the indices of an array, as in `for i in (0..len(a)).rev()`";
            self.error(Code::UnsupportedRust, name.span, message, help);
            let ty = self.fresh();
            return plain(Place::whole(self.broken(vec![place_term(head.whole)], ty, source.span)));
        }
        if !applies || !head.is_iterator && self.has_own_method(&head.whole, name) {
            let ty = self.fresh();
            let call = Call { name, args: &[], span: source.span };
            return plain(Place::whole(self.with_lets(|this, lets| this.method_on(head.whole, call, ty, lets))));
        }
        match name.plain() {
            "iter" | "chars" => self.mark_read(&mut head.whole.root),
            "enumerate" => head.counted = Some(Counted { at: name.span, is_down: false }),
            "rev" => {
                head.reversed = Some(name.span);
                head.counted = head.counted.map(|counted| Counted { is_down: true, ..counted });
            }
            _ => {}
        }
        Head { is_iterator: true, ..head }
    }

    pub(in crate::infer) fn for_elements(
        &mut self,
        name: Option<&'a Name>,
        pattern: &ast::Pattern,
        head: Head,
        round: impl FnOnce(&mut Self) -> Term,
        span: Span,
        lets: &mut Vec<Let>,
    ) -> Term {
        let is_read = self.is_only_read(&head.whole);
        let mut whole = self.read_place(head.whole, lets);
        if let Some(at) = head.reversed {
            if is_read {
                return self.holding("whole", whole, |this, whole| {
                    this.with_lets(|this, lets| {
                        let count = head.counted.map(|counted| this.count(counted, &whole, lets));
                        this.for_indices(name, whole, at, span, lets, |this, element, origin| {
                            this.round(pattern, element, origin, count, round)
                        })
                    })
                });
            }
            whole = self.name_mutable("whole", whole, lets);
            let reversal = self.applied(Op::Reverse, at, [whole.clone()], at, lets);
            lets.push(Let::statement(reversal));
        }
        let count = head.counted.map(|counted| self.count(counted, &whole, lets));
        let element = self.element_of(&whole);
        let origin = self.origin_of_parts(&whole);
        self.for_term(name, Source::Elements(Box::new(whole)), element, span, |this| {
            this.round(pattern, element, origin, count, round)
        })
    }

    /// Whether the collection has to stay where it is. Any other is reversed in place.
    fn is_only_read(&self, whole: &Place) -> bool {
        let is_hidden = |root: Use| root.mark == Some(Pseudo::Hi) || self.local(root.var).origin != Origin::Owned;
        whole.has_index() || whole.root.as_use().is_some_and(is_hidden)
    }

    /// `for index in (0..len(whole)).rev() { match whole[index] { pattern => body } }`
    fn for_indices(
        &mut self,
        name: Option<&'a Name>,
        whole: Term,
        at: Span,
        span: Span,
        lets: &mut Vec<Let>,
        round: impl FnOnce(&mut Self, Ty, Origin) -> (Pattern, Term),
    ) -> Term {
        let start = self.integer(0, at);
        let end = self.applied(Op::Len, at, [whole.clone()], at, lets);
        let range = Range { start, end, inclusive: false, step: None, direction: Direction::Down };
        let int = self.scalar(Scalar::I64);
        self.for_term(name, Source::Range(Box::new(range)), int, span, |this| {
            let (binder, index) = this.temporary("index", int, Origin::Owned, at);
            let Node::Array(element) = *this.table.node(whole.ty.pre) else {
                unreachable!("only an array is reversed")
            };
            let ty = this.element_value(element, at);
            let step = Step { kind: StepKind::Index(index), ty, span: whole.span };
            let body = this.with_lets(|this, lets| {
                let scrutinee = this.read_place(Place { root: Box::new(whole), steps: vec![step] }, lets);
                if !this.program().implicit && this.table.is_scalar(ty) {
                    // A copy, which the body then need not consume.
                    this.rather_un.push(ty);
                }
                let origin = this.origin_of_parts(&scrutinee);
                let (pattern, body) = round(this, ty, origin);
                let unit = body.ty;
                let arms = vec![Arm { pattern, guard: None, body }];
                Cases { scrutinee, ty, origin, arms }.finish(MatchForm::Method, unit, span)
            });
            (binder, body)
        })
    }

    /// `let mut count = 0;`, or `len(whole)` to count down.
    fn count(&mut self, Counted { at, is_down }: Counted, whole: &Term, lets: &mut Vec<Let>) -> Count {
        let start = if is_down { self.applied(Op::Len, at, [whole.clone()], at, lets) } else { self.integer(0, at) };
        let variable = self.name_mutable("count", Term { span: at, ..start }, lets);
        if !self.program().implicit {
            // Nobody could drop it where the loop is left.
            self.table.settle(variable.ty.qual, Qual::Un);
        }
        Count { variable, is_down }
    }

    /// With a count, `(index, element) => body` is `element => { let index = id(count); count += 1; body }`.
    fn round(
        &mut self,
        pattern: &ast::Pattern,
        element: Ty,
        origin: Origin,
        count: Option<Count>,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> (Pattern, Term) {
        let Some(Count { variable, is_down }) = count else {
            return (self.whole_pattern(pattern, element, origin), body(self));
        };
        let ast::PatternKind::Tuple(None, parts) = &pattern.kind else { return self.not_a_pair(pattern, body) };
        let [index, item] = &parts[..] else { return self.not_a_pair(pattern, body) };
        let ty = self.scalar(Scalar::I64);
        if !self.program().implicit {
            self.rather_un.push(ty);
        }
        let (index, item) = self.binding_distinct_names(|this| {
            (this.pattern(index, ty, Origin::Owned), this.pattern(item, element, origin))
        });
        let at = variable.span;
        let copy = Term { kind: TermKind::builtin(Op::Id, at, vec![variable.clone()]), ty, span: at };
        let index = Let { pattern: index, value: copy };
        let step = Let::statement(self.count_by(if is_down { Op::Sub } else { Op::Add }, &variable));
        let lets = if is_down { vec![step, index] } else { vec![index, step] };
        (item, block(lets, body(self)))
    }

    fn not_a_pair(&mut self, pattern: &ast::Pattern, round: impl FnOnce(&mut Self) -> Term) -> (Pattern, Term) {
        let message = "`.enumerate()` makes no pair that could be named";
        self.error(Code::UnsupportedRust, pattern.span, message, "take it apart at once: `for (i, x) in ...`");
        let error = self.new_type(Node::Error);
        let pattern = self.whole_pattern(pattern, error, Origin::Owned);
        (pattern, round(self))
    }
}
