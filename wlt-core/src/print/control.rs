//! Branches, loops and jumps as `wl!` text. Sugar is printed as what it stands for: `while` as a `loop` that
//! breaks, `?` as a `match` that returns, and `try` as a labelled block.

use super::layout::{fits, flat, nested, tall};
use super::term::Binding;
use super::{Printer, Style};
use crate::program::Shape;
use crate::term::{Arm, Direction, Exit, Range, Source, Term, TermKind};
use crate::types::Pretype;

impl Printer<'_> {
    /// `open`, and then `body` in braces.
    pub(super) fn braced(&self, open: &str, body: &Term) -> String {
        let lines = self.statements(body);
        let line = format!("{open} {{ {} }}", lines.join(" "));
        let is_simple = lines.len() == 1 && fits(&line);
        if is_simple || self.style != Style::Full { line } else { nested(&format!("{open} {{"), &lines, "}") }
    }

    /// A condition or a scrutinee, where the brace of a struct would end the expression.
    fn head(&self, term: &Term) -> String {
        if self.has_brace(term) { format!("({})", self.term(term)) } else { self.at_least(Binding::Marked, term) }
    }

    fn has_brace(&self, term: &Term) -> bool {
        let mut found = false;
        term.walk(&mut |part| {
            if let (TermKind::Construct { variant, .. }, Pretype::Data(data, _)) = (&part.kind, &*part.ty.pre) {
                found |= self.program[*data].variants[*variant].shape == Shape::Named;
            }
        });
        found
    }

    pub(super) fn conditional(&self, mut term: &Term) -> String {
        let mut branches = Vec::new();
        while let TermKind::If { condition, then, otherwise, .. } = &term.kind {
            branches.push((format!("if {} ", self.head(condition)), self.statements(then)));
            term = otherwise;
        }
        branches.push((String::new(), self.statements(term)));
        let chain = |brace: &dyn Fn(&[String]) -> String| {
            branches.iter().map(|(head, lines)| head.clone() + &brace(lines)).collect::<Vec<_>>().join(" else ")
        };
        let line = chain(&|lines| format!("{{ {} }}", lines.join(" ")));
        let simple = fits(&line) && branches.iter().all(|(_, lines)| lines.len() == 1);
        if simple || self.style != Style::Full { line } else { chain(&|lines| nested("{", lines, "}")) }
    }

    pub(super) fn arms(&self, scrutinee: &Term, arms: &[Arm]) -> String {
        let open = format!("match {} {{ ", self.head(scrutinee));
        let arm = |arm: &Arm| {
            let guard = arm.guard.as_ref().map_or(String::new(), |guard| format!(" if {}", self.head(guard)));
            format!("{}{guard} => {}", self.pattern(&arm.pattern), self.term(&arm.body))
        };
        match self.style {
            Style::Full => tall(&open, &arms.iter().map(arm).collect::<Vec<_>>(), " }"),
            Style::Brief => flat(&open, &arms.iter().map(arm).collect::<Vec<_>>(), " }"),
            Style::Outline => open + "… }",
        }
    }

    pub(super) fn source(&self, source: &Source) -> String {
        match source {
            Source::Elements(whole) => self.head(whole),
            Source::Range(range) => self.range(range),
        }
    }

    fn range(&self, Range { start, end, inclusive, step, direction }: &Range) -> String {
        let dots = if *inclusive { "..=" } else { ".." };
        let ends = format!("{}{dots}{}", self.operand(Binding::Marked, start), self.operand(Binding::Marked, end));
        let step =
            step.as_ref().map_or(String::new(), |step| format!(".step_by({})", self.operand(Binding::Loose, step)));
        match direction {
            Direction::Up if step.is_empty() && !self.has_brace(start) && !self.has_brace(end) => ends,
            Direction::Up => format!("({ends}){step}"),
            Direction::Down => format!("({ends}).rev(){step}"),
            Direction::UpReversed => format!("({ends}){step}.rev()"),
        }
    }

    pub(super) fn jump(&self, exit: Exit, value: &Term) -> String {
        let keyword = match exit {
            Exit::Break(label) => format!("break {label}"),
            Exit::Continue(label) => format!("continue {label}"),
            Exit::Return => "return".to_owned(),
        };
        match &value.kind {
            TermKind::Tuple(parts) if parts.is_empty() => keyword,
            _ => format!("{keyword} {}", self.at_least(Binding::Marked, value)),
        }
    }
}
