//! Operators, calls and places as `wl!` text.

use super::term::Binding;
use super::{Printer, Style};
use crate::format::{Piece, Sink, template};
use crate::operator::{Notation, Op};
use crate::term::{Operator, Place, StepKind, Term, TermKind};
use crate::types::{Mode, Pretype, Pseudo, Type};

impl Printer<'_> {
    pub(super) fn operator(&self, operator: Operator, operands: &[Term], output: &Type) -> String {
        let loose = |index: usize| match self.program.operand_mode(operator, index) {
            Mode::Mut => self.argument(Mode::Mut, &operands[index]),
            _ => self.operand(Binding::Loose, &operands[index]),
        };
        let marked = |index: usize| self.operand(Binding::Marked, &operands[index]);
        let array = || self.operand(Binding::Tight, &operands[0]);
        let listed_from = |first: usize, open: &str, close| {
            self.commas(open, &(first..operands.len()).map(loose).collect::<Vec<_>>(), close)
        };
        let op = match operator {
            Operator::Builtin(op) => op,
            Operator::Extern(op) => {
                let close = if self.program[op].is_async { ").await" } else { ")" };
                return listed_from(0, &format!("{}(", self.names.item(self.program.extern_path(op))), close);
            }
        };
        let name = op.definition().name;
        match (op, op.definition().notation) {
            (Op::Cast, _) => format!("({} as {})", marked(0), self.program.show_pretype(&output.pre, &[])),
            (Op::Index, _) => format!("({}[{}])", array(), loose(1)),
            (Op::Update, _) => format!("({}[{} <- {}])", array(), marked(1), loose(2)),
            (Op::ArrayOf, _) => listed_from(0, "array![", "]"),
            (Op::Repeat, _) => format!("array![{}; {}]", loose(0), loose(1)),
            (_, Notation::Prefix) => format!("({name}{})", marked(0)),
            (_, Notation::Infix(_)) => format!("({} {name} {})", marked(0), marked(1)),
            (_, Notation::Receiver) => listed_from(1, &format!("{}.{name}(", loose(0)), ")"),
            (_, Notation::Associated(owner)) => listed_from(0, &format!("{owner}::{name}("), ")"),
            _ => listed_from(0, &format!("{name}("), ")"),
        }
    }

    pub(super) fn operand(&self, needed: Binding, term: &Term) -> String {
        match term.as_use() {
            Some(mention) if self.style == Style::Full && mention.read != Pseudo::Hi => {
                let marked = format!("{} {}", mention.read, self.term(term));
                if needed == Binding::Tight { format!("({marked})") } else { marked }
            }
            _ => self.at_least(needed, term),
        }
    }

    pub(super) fn call(&self, callee: &Term, args: &[Term]) -> String {
        let mode = |index: usize| match &*callee.ty.pre {
            Pretype::Function(inputs, _) => inputs.get(index).map_or(Mode::Owned, |input| input.mode),
            _ => Mode::Owned,
        };
        let args: Vec<String> = args.iter().enumerate().map(|(index, arg)| self.argument(mode(index), arg)).collect();
        let is_async = matches!(callee.kind, TermKind::Function(id, _) if self.program[id].is_async);
        let function = match callee.kind {
            // `s.f(x)` would call a method.
            TermKind::Place(_) => format!("({})", self.term(callee)),
            _ => self.at_least(Binding::Tight, callee),
        };
        function + &self.commas("(", &args, if is_async { ").await" } else { ")" })
    }

    fn argument(&self, mode: Mode, arg: &Term) -> String {
        match &arg.kind {
            TermKind::Place(place) if mode == Mode::Mut => self.place(place),
            _ => self.part(arg),
        }
    }

    /// The line break of `println!` is among the pieces.
    pub(super) fn format(&self, sink: Sink, pieces: &[Piece], args: &[Term]) -> String {
        let template = format!("{:?}", template(pieces));
        let parts: Vec<String> = [template].into_iter().chain(args.iter().map(|arg| self.part(arg))).collect();
        self.commas(&format!("{}(", macro_name(sink)), &parts, ")")
    }

    /// With no mark, as where it is assigned or lent `mut`.
    pub fn place(&self, place: &Place) -> String {
        let mut text = match place.var() {
            Some(root) => self.names.of(root),
            None => self.at_least(Binding::Tight, &place.root),
        };
        let mut whole = &place.root.ty;
        for step in &place.steps {
            text += &match (&step.kind, &*whole.pre) {
                (StepKind::Index(index), _) => format!("[{}]", self.operand(Binding::Loose, index)),
                // The machine has looked the index up.
                (StepKind::Field(position), Pretype::Array(_)) => format!("[{position}]"),
                (StepKind::Field(position), _) => format!(".{}", self.field_name(whole, *position)),
            };
            whole = &step.ty;
        }
        text
    }

    fn field_name(&self, whole: &Type, position: usize) -> String {
        let name = match *whole.pre {
            Pretype::Data(id, _) => self.program[id].variants[0].fields[position].name.as_ref(),
            _ => None,
        };
        name.map_or(position.to_string(), |name| name.text.clone())
    }
}

pub(super) fn macro_name(sink: Sink) -> &'static str {
    match sink {
        Sink::Str => "format!",
        Sink::Stdout => "print!",
        Sink::Stderr => "eprint!",
        Sink::Panic => "panic!",
    }
}
