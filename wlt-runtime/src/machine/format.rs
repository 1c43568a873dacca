//! Stored values as Rust's format strings print their counterparts. A deep value needs no deep stack.
//!
//! Rust cannot be given a format's flags at run time, so signs, padding and the layout of `{:#?}` are made here.

use super::constant::{Constant, Wide};
use super::store::{Element, Store, Value};
use super::{Checked, MachineError};
use std::fmt::{Debug, Display, LowerExp};
use wlt_core::format::{Count, Piece, Spec};
use wlt_core::program::Shape;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Pretype;

/// What `format!` gives.
pub(super) fn text(program: &Checked, store: &Store, pieces: &[Piece], args: &[Term]) -> Result<String, MachineError> {
    let count = |count: Option<Count>| match count {
        None => Ok(None),
        Some(Count::Fixed(count)) => Ok(Some(usize::from(count))),
        Some(Count::Argument(position)) => {
            let count = look_up(store, &args[position]).and_then(Value::constant).and_then(Constant::count::<u16>);
            let fault = || MachineError::Fault("a width or a precision is out of range".to_owned());
            count.map(|count| Some(usize::from(count))).ok_or_else(fault)
        }
    };
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(piece) => text += piece,
            Piece::Argument(position, spec) => {
                let arg = &args[*position];
                if let (Pretype::Data(id, _), false) = (&*arg.ty.pre, spec.style.ends_with('?')) {
                    return Err(MachineError::Extern(format!("impl Display for {}", program.core()[*id].name.text)));
                }
                let style = Style { spec, width: count(spec.width)?, precision: count(spec.precision)? };
                text += &Writer { program, store, style }.value(arg);
            }
        }
    }
    Ok(text)
}

/// What `{:?}` gives.
pub(super) fn debug(program: &Checked, store: &Store, name: &Term) -> String {
    let spec = Spec { style: "?", ..Spec::default() };
    Writer { program, store, style: Style { spec: &spec, width: None, precision: None } }.value(name)
}

fn look_up<'s>(store: &'s Store, name: &Term) -> Option<&'s Value> {
    store.get(name.as_use()?.var)
}

struct Writer<'a> {
    program: &'a Checked,
    store: &'a Store,
    style: Style<'a>,
}

enum Pending {
    Text(String),
    /// With how deep it lies.
    Part(Element, usize),
}

impl Writer<'_> {
    fn value(&self, name: &Term) -> String {
        let mut text = String::new();
        let mut pending = vec![Pending::Part(Element::of(name.clone()), 0)];
        while let Some(next) = pending.pop() {
            match next {
                Pending::Text(piece) => text += &piece,
                Pending::Part(Element::Constant(constant), _) => text += &self.style.constant(constant),
                Pending::Part(Element::Name(name), depth) => {
                    pending.extend(self.unfold(&name, depth).into_iter().rev())
                }
            }
        }
        text
    }

    fn unfold(&self, name: &Term, depth: usize) -> Vec<Pending> {
        let text = |text: String| vec![Pending::Text(text)];
        let (value, term) = match look_up(self.store, name) {
            _ if name.ty.is_unit() => return text(self.style.words("()")),
            _ if name.ty.is_function() => return text("<function>".to_owned()),
            None => return text("<freed>".to_owned()),
            Some(Value::Constant(_, constant)) => return text(self.style.constant(*constant)),
            Some(Value::Text(_, words)) if self.style.is_debug() => return text(format!("{words:?}")),
            Some(Value::Text(_, words)) => return text(self.style.words(words)),
            Some(Value::Array(_, elements)) => return self.enclose(["[", "]"], &[], elements.clone(), depth),
            Some(value @ Value::Term(term)) => (value, term),
        };
        let mut parts = value.parts();
        let elements = |parts: Vec<&Term>| parts.into_iter().map(|part| Element::of(part.clone())).collect();
        match (&term.kind, &*term.ty.pre) {
            (TermKind::List { .. }, _) => {
                while let Some(rest) = parts.pop() {
                    match look_up(self.store, rest).map(Value::parts) {
                        Some(cons) if !cons.is_empty() => parts.extend(cons),
                        _ => break,
                    }
                }
                self.enclose(["[", "]"], &[], elements(parts), depth)
            }
            (TermKind::Construct { variant, .. }, Pretype::Data(data, _)) => {
                let variant = &self.program.core()[*data].variants[*variant];
                let name = variant.name.plain();
                let labels: Vec<&str> =
                    variant.fields.iter().filter_map(|it| Some(it.name.as_ref()?.plain())).collect();
                match variant.shape {
                    _ if parts.is_empty() => text(name.to_owned()),
                    Shape::Named => self.enclose([&format!("{name} {{ "), " }"], &labels, elements(parts), depth),
                    _ => self.enclose([&format!("{name}("), ")"], &[], elements(parts), depth),
                }
            }
            _ => self.enclose(["(", if parts.len() == 1 { ",)" } else { ")" }], &[], elements(parts), depth),
        }
    }

    fn enclose(&self, [open, close]: [&str; 2], labels: &[&str], parts: Vec<Element>, depth: usize) -> Vec<Pending> {
        let is_tall = self.style.spec.alternate && !parts.is_empty();
        let line = |depth| format!("\n{}", "    ".repeat(depth));
        let mut pending = vec![Pending::Text(if is_tall { open.trim_end() } else { open }.to_owned())];
        for (index, part) in parts.into_iter().enumerate() {
            let before = match (is_tall, index) {
                (true, 0) => line(depth + 1),
                (true, _) => format!(",{}", line(depth + 1)),
                (false, 0) => String::new(),
                (false, _) => ", ".to_owned(),
            };
            let label = labels.get(index).map_or(String::new(), |label| format!("{label}: "));
            pending.extend([Pending::Text(before + &label), Pending::Part(part, depth + 1)]);
        }
        let tall_close = || format!(",{}{}", line(depth), close.trim_start_matches([' ', ',']));
        pending.push(Pending::Text(if is_tall { tall_close() } else { close.to_owned() }));
        pending
    }
}

/// A [`Spec`] with its counts looked up. It applies to each scalar inside a value.
struct Style<'a> {
    spec: &'a Spec,
    width: Option<usize>,
    precision: Option<usize>,
}

impl Style<'_> {
    fn is_debug(&self) -> bool {
        self.spec.style.ends_with('?')
    }

    fn constant(&self, constant: Constant) -> String {
        match (constant, constant.widen()) {
            (Constant::Bool(value), _) => self.words(&value.to_string()),
            (Constant::Char(value), _) if self.is_debug() => format!("{value:?}"),
            (Constant::Char(value), _) => self.words(&value.to_string()),
            (Constant::F32(value), _) => self.number("", &self.float(value)),
            (_, Wide::Float(value)) => self.number("", &self.float(value)),
            (_, Wide::Signed(value)) => {
                self.integer(value, value as u128 & u128::MAX >> (128 - constant.scalar().bits()))
            }
            (_, Wide::Unsigned(value)) => self.integer(value, value),
        }
    }

    fn integer(&self, value: impl Display + LowerExp, bits: u128) -> String {
        let (prefix, digits) = match self.spec.style.trim_end_matches('?') {
            "x" => ("0x", format!("{bits:x}")),
            "X" => ("0x", format!("{bits:X}")),
            "o" => ("0o", format!("{bits:o}")),
            "b" => ("0b", format!("{bits:b}")),
            "e" | "E" => ("", self.exponential(value)),
            _ => ("", value.to_string()),
        };
        self.number(if self.spec.alternate { prefix } else { "" }, &digits)
    }

    fn float(&self, value: impl Debug + Display + LowerExp) -> String {
        match (self.spec.style, self.precision) {
            ("e" | "E", _) => self.exponential(value),
            (_, Some(precision)) => format!("{value:.precision$}"),
            ("", None) => value.to_string(),
            _ => format!("{value:?}"),
        }
    }

    fn exponential(&self, value: impl LowerExp) -> String {
        let text = self.precision.map_or_else(|| format!("{value:e}"), |precision| format!("{value:.precision$e}"));
        text.replace('e', self.spec.style)
    }

    fn number(&self, prefix: &str, text: &str) -> String {
        let (sign, digits) = match text.strip_prefix('-') {
            Some(digits) => ("-", digits),
            None if self.spec.plus && text != "NaN" => ("+", text),
            None => ("", text),
        };
        if self.spec.zero {
            let width = self.width.unwrap_or(0).saturating_sub(sign.len() + prefix.len());
            return format!("{sign}{prefix}{digits:0>width$}");
        }
        self.padded(&format!("{sign}{prefix}{digits}"), '>')
    }

    fn words(&self, text: &str) -> String {
        let kept: String = text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
        self.padded(&kept, '<')
    }

    fn padded(&self, text: &str, default_align: char) -> String {
        let room = self.width.unwrap_or(0).saturating_sub(text.chars().count());
        let before = match self.spec.align.unwrap_or(default_align) {
            '<' => 0,
            '^' => room / 2,
            _ => room,
        };
        let fill = self.spec.fill.unwrap_or(' ').to_string();
        format!("{}{text}{}", fill.repeat(before), fill.repeat(room - before))
    }
}
