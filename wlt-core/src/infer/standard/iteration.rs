//! `.iter()`, `.into_iter()`, `.chars()` and `.enumerate()` in the head of a `for`. There are no iterators:
//! these only say how the loop takes its collection, and whether it counts.

use super::{Call, block};
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::Code;
use crate::infer::place::place_term;
use crate::infer::{Body, Let, Node, Pattern, Place, Term, TermKind, Ty};
use crate::operator::Op;
use crate::program::Origin;
use crate::token::Span;
use crate::types::{Qual, Scalar};

/// What a `for` runs over, unless that is a range.
pub struct Head {
    pub whole: Place,
    /// The name of `.enumerate()`.
    pub counted: Option<Span>,
    /// Whether Rust would have an iterator by now.
    is_iterator: bool,
}

impl<'a> Body<'a> {
    pub(in crate::infer) fn head(&mut self, source: &'a Expr, lets: &mut Vec<Let>) -> Head {
        let plain = |whole| Head { whole, counted: None, is_iterator: false };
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
            "enumerate" => head.counted = Some(name.span),
            _ => {}
        }
        Head { is_iterator: true, ..head }
    }

    /// `for (index, element) in whole.enumerate() { body }` is
    /// `let mut count = 0; for element in whole { let index = id(count); count += 1; body }`.
    pub(in crate::infer) fn counted_round(
        &mut self,
        (pattern, element, origin): (&ast::Pattern, Ty, Origin),
        at: Span,
        lets: &mut Vec<Let>,
        round: impl FnOnce(&mut Self) -> Term,
    ) -> (Pattern, Term) {
        let ast::PatternKind::Tuple(None, parts) = &pattern.kind else { return self.not_a_pair(pattern, round) };
        let [index, item] = &parts[..] else { return self.not_a_pair(pattern, round) };
        let count = self.counter(at, lets);
        let ty = self.scalar(Scalar::I64);
        if !self.program().implicit {
            // Nobody could drop it where the loop is left.
            self.table.settle(count.ty.qual, Qual::Un);
            self.rather_un.push(ty);
        }
        let copy = Term { kind: TermKind::builtin(Op::Id, at, vec![count.clone()]), ty, span: at };
        let index = Let { pattern: self.whole_pattern(index, ty, Origin::Owned), value: copy };
        let item = self.whole_pattern(item, element, origin);
        let step = Let::statement(self.count_up(&count));
        (item, block(vec![index, step], round(self)))
    }

    fn not_a_pair(&mut self, pattern: &ast::Pattern, round: impl FnOnce(&mut Self) -> Term) -> (Pattern, Term) {
        let message = "`.enumerate()` makes no pair that could be named";
        self.error(Code::UnsupportedRust, pattern.span, message, "take it apart at once: `for (i, x) in ...`");
        let error = self.new_type(Node::Error);
        let pattern = self.whole_pattern(pattern, error, Origin::Owned);
        (pattern, round(self))
    }
}
