//! Configurations and results as text. Neither a long context nor a deep value needs a deep stack.

use super::Checked;
use super::context::Decomposed;
use super::store::{Store, Value};
use wlt_core::print::{HOLE_TEXT, Printer, Style};
use wlt_core::program::Shape;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Pretype;

/// Each `x = v`, oldest first.
pub(super) fn bindings(program: &Checked, store: &Store) -> Vec<String> {
    let printer = Printer::new(program.core(), program.names(), Style::Brief);
    let text = |value: &Value| match value {
        Value::Constant(ty, constant) => format!("{} {constant:?}", ty.qual),
        Value::Array(ty, elements) => format!("{} array!{elements:?}", ty.qual),
        Value::Term(term) => printer.term(term),
    };
    store.iter().map(|(name, value)| format!("{} = {}", program.names().of(name), text(value))).collect()
}

/// The whole term, with `«` and `»` around a β-node that is inside it.
pub(super) fn term(program: &Checked, term: &Decomposed) -> String {
    let printer = Printer::new(program.core(), program.names(), Style::Brief);
    let Some((outermost, inner)) = term.frames.split_first() else {
        return printer.statements(&term.focus).join(" ");
    };
    let mut frames = vec![printer.statements(outermost).join(" ")];
    frames.extend(inner.iter().map(|frame| printer.term(frame)));
    let (before, after): (String, Vec<&str>) = frames.iter().filter_map(|frame| frame.split_once(HOLE_TEXT)).unzip();
    format!("{before}«{}»{}", printer.term(&term.focus), after.into_iter().rev().collect::<String>())
}

enum Piece<'a> {
    Text(String),
    Value(&'a Term),
}

/// The value that `name` stands for, as `{:?}` prints its Rust counterpart.
pub(super) fn value(program: &Checked, store: &Store, name: &Term) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Value(name)]);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(piece) => text += &piece,
            Piece::Value(name) => pending.extend(pieces(program, store, name).into_iter().rev()),
        }
    }
    text
}

fn pieces<'a>(program: &Checked, store: &'a Store, name: &Term) -> Vec<Piece<'a>> {
    let text = |text: &str| vec![Piece::Text(text.to_owned())];
    let look_up = |name: &Term| store.get(name.as_use()?.var);
    let (value, term) = match look_up(name) {
        _ if name.ty.is_unit() => return text("()"),
        _ if name.ty.is_function() => return text("<function>"),
        None => return text("<freed>"),
        Some(Value::Constant(_, constant)) => return text(&format!("{constant:?}")),
        Some(Value::Array(_, elements)) => return text(&format!("{elements:?}")),
        Some(value @ Value::Term(term)) => (value, term),
    };
    let (mut parts, mut labels) = (value.parts(), Vec::new());
    let (open, close) = match (&term.kind, &*term.ty.pre) {
        (TermKind::List { .. }, _) => {
            while let Some(rest) = parts.pop() {
                match look_up(rest).map(Value::parts) {
                    Some(cons) if !cons.is_empty() => parts.extend(cons),
                    _ => break,
                }
            }
            ("[".to_owned(), "]")
        }
        (TermKind::Construct { variant, .. }, Pretype::Data(data, _)) => {
            let variant = &program.core()[*data].variants[*variant];
            labels
                .extend(variant.fields.iter().filter_map(|field| Some(format!("{}: ", field.name.as_ref()?.plain()))));
            match variant.shape {
                _ if parts.is_empty() => return text(variant.name.plain()),
                Shape::Named => (format!("{} {{ ", variant.name.plain()), " }"),
                _ => (format!("{}(", variant.name.plain()), ")"),
            }
        }
        _ => ("(".to_owned(), if parts.len() == 1 { ",)" } else { ")" }),
    };
    let mut pieces = text(&open);
    for (index, part) in parts.into_iter().enumerate() {
        let (comma, label) = (if index == 0 { "" } else { ", " }, labels.get(index).map_or("", String::as_str));
        pieces.extend([Piece::Text(format!("{comma}{label}")), Piece::Value(part)]);
    }
    pieces.extend(text(close));
    pieces
}
