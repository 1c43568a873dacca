//! Configurations as text. A long context needs no deep stack.

use super::checked::Checked;
use super::context::{Decomposed, Frame, Running};
use super::names::is_name;
use super::rest::Rest;
use super::store::{Element, Store, Value};
use wlt_core::print::{HOLE_TEXT, Printer, Style};

/// Each `x = v`, oldest first, and then each slot that holds a name.
pub(super) fn bindings(program: &Checked, store: &Store) -> Vec<String> {
    let printer = Printer::new(program.core(), program.names(), Style::Brief);
    let element = |element: &Element| match element {
        Element::Constant(constant) => format!("{constant:?}"),
        Element::Name(name) => printer.term(name),
    };
    let text = |value: &Value| match value {
        Value::Constant(ty, constant) => format!("{} {constant:?}", ty.qual),
        Value::Array(ty, all) => {
            format!("{} array![{}]", ty.qual, all.iter().map(element).collect::<Vec<_>>().join(", "))
        }
        Value::Text(ty, text) => format!("{} {text:?}", ty.qual),
        Value::Term(term) => printer.term(term),
    };
    let values = store.iter().map(|(name, value)| (name, text(value)));
    let slots = store.slots.iter().map(|(&name, slot)| (name, printer.term(&slot.name)));
    values.chain(slots).map(|(name, text)| format!("{} = {text}", program.names().of(name))).collect()
}

/// The whole term, with `«` and `»` around a β-node that is inside it.
pub(super) fn term(program: &Checked, term: &Decomposed) -> String {
    let printer = Printer::new(program.core(), program.names(), Style::Brief);
    if term.frames.is_empty() {
        return printer.statements(&term.focus).join(" ");
    }
    let mut frames: Vec<String> = term.frames.iter().map(|each| frame(&printer, each)).collect();
    if let Frame::Term(outermost, _) = &term.frames[0] {
        frames[0] = printer.statements(outermost).join(" ");
    }
    let mut focus = printer.term(&term.focus);
    // What rewrites a name is the frame around it.
    if is_name(&term.focus) {
        focus = frames.pop().unwrap_or_default().replace(HOLE_TEXT, &focus);
    }
    if frames.is_empty() {
        return focus;
    }
    let (before, after): (String, Vec<&str>) = frames.iter().filter_map(|frame| frame.split_once(HOLE_TEXT)).unzip();
    format!("{before}«{focus}»{}", after.into_iter().rev().collect::<String>())
}

fn frame(printer: &Printer<'_>, frame: &Frame) -> String {
    match frame {
        Frame::Term(term, _) => printer.term(term),
        Frame::Call(loans) => {
            let mut text = format!("call {{ {HOLE_TEXT} }}");
            for loan in loans {
                text += &format!(" then {} = {}", printer.place(&loan.place), printer.term(&loan.slot));
            }
            text
        }
        Frame::Loop(running) => {
            let body = printer.statements(&running.body).join(" ");
            format!("{}: round {{ {HOLE_TEXT} }} then {} {{ {body} }}", running.label, later_rounds(printer, running))
        }
    }
}

fn later_rounds(printer: &Printer<'_>, running: &Running) -> String {
    let Some((pattern, rest)) = &running.each else { return "loop".to_owned() };
    let rest = match rest {
        Rest::Range(progression) => progression.to_string(),
        Rest::Elements { whole, done: 0 } => printer.term(whole),
        Rest::Elements { whole, done } => format!("{}[{done}..]", printer.term(whole)),
    };
    format!("for {} in {rest}", printer.pattern(pattern))
}
