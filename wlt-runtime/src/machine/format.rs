//! Stored values as Rust's format strings print their counterparts. A deep value needs no deep stack.

use super::checked::Checked;
use super::constant::Constant;
use super::error::MachineError;
use super::store::{Element, Store, Value};
use super::style::Style;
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
                if let Pretype::Data(id, _) = &*arg.ty.pre
                    && !spec.style.ends_with('?')
                {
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
