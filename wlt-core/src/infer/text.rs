//! The macros that format: each argument is only read.

use super::{Arg, Body, Let, Node, Term, TermKind, Ty, Why};
use crate::ast::{Expr, Format};
use crate::format::{Count, Piece, Sink, Spec};
use crate::operator::Op;
use crate::term::{IfForm, PatternKind};
use crate::token::Span;
use crate::types::{Class, Scalar};

impl<'a> Body<'a> {
    pub(super) fn format(&mut self, sink: Sink, format: &'a Format, expected: Ty, span: Span) -> Term {
        self.with_lets(|this, lets| {
            let kind = TermKind::Format { sink, pieces: format.pieces.clone(), args: this.format_args(format, lets) };
            match sink {
                Sink::Panic => this.never(kind, expected, span),
                Sink::Str => Term { kind, ty: this.new_type(Node::Str), span },
                Sink::Stdout | Sink::Stderr => Term { kind, ty: this.unit_type(), span },
            }
        })
    }

    fn format_args(&mut self, format: &'a Format, lets: &mut Vec<Let>) -> Vec<Term> {
        let mut classes = vec![None; format.args.len()];
        for piece in &format.pieces {
            let Piece::Argument(position, spec) = piece else { continue };
            match spec.style {
                "x" | "X" | "o" | "b" => classes[*position] = Some(Class::INTEGER),
                "e" | "E" => classes[*position] = classes[*position].or(Some(Class::NUMBER)),
                _ => {}
            }
            for count in [spec.width, spec.precision] {
                if let Some(Count::Argument(position)) = count {
                    classes[position] = Some(Class::INTEGER);
                }
            }
        }
        let argument = |(arg, class)| {
            let ty = self.new_type(Node::Unknown(class));
            self.only_read(Arg::Written(arg), ty, Why::Context, lets)
        };
        format.args.iter().zip(classes).map(argument).collect()
    }

    /// `if left == right { } else { panic!(...) }`, which mentions each side twice.
    pub(super) fn assert_comparison(&mut self, op: Op, sides: [&'a Expr; 2], message: &'a Format, span: Span) -> Term {
        let unit = self.unit_type();
        self.with_lets(|this, lets| {
            let pre = this.fresh().pre;
            let sides = sides.map(|side| {
                let ty = this.any_qualified(pre);
                let side = this.only_read(Arg::Written(side), ty, Why::Operand(op), lets);
                this.repeatable(side, lets)
            });
            let at = Span::at(span.first as usize);
            let comparison = TermKind::builtin(op, at, sides.to_vec());
            let condition = Box::new(Term { kind: comparison, ty: this.scalar(Scalar::Bool), span });
            let then = Box::new(this.drop_temporaries(lets, span));
            let otherwise = Box::new(this.with_lets(|this, lets| {
                let mut pieces = message.pieces.clone();
                let mut args = this.format_args(message, lets);
                for (label, side) in ["\n  left: ", "\n right: "].into_iter().zip(sides) {
                    pieces.push(Piece::Text(label.to_owned()));
                    pieces.push(Piece::Argument(args.len(), Spec { style: "?", ..Spec::default() }));
                    args.push(side);
                }
                Term { kind: TermKind::Format { sink: Sink::Panic, pieces, args }, ty: unit, span }
            }));
            Term { kind: TermKind::If { condition, then, otherwise, written: IfForm::Assert }, ty: unit, span }
        })
    }

    fn repeatable(&mut self, mut term: Term, lets: &mut Vec<Let>) -> Term {
        match &mut term.kind {
            TermKind::Var(_) | TermKind::Literal(_) => {}
            TermKind::Place(place) => {
                if place.var().is_none() {
                    let root = std::mem::replace(&mut *place.root, self.unit(term.span));
                    *place.root = self.name_value("whole", root, lets);
                }
                self.name_indices(place, lets);
            }
            _ => return self.name_value("side", term, lets),
        }
        term
    }

    fn drop_temporaries(&mut self, bindings: &[Let], span: Span) -> Term {
        self.with_lets(|this, lets| {
            for binding in bindings {
                if let PatternKind::Bind(var) = binding.pattern.kind {
                    let span = binding.pattern.span;
                    let kind = TermKind::Drop(Box::new(this.mention(var, span)));
                    lets.push(Let::statement(Term { kind, ty: this.unit_type(), span }));
                }
            }
            this.unit(span)
        })
    }
}
