//! The part of the store that has to be typed.

use crate::machine::context::{Decomposed, Frame};
use crate::machine::rest::Rest;
use crate::machine::store::{Store, Value};
use std::collections::BTreeSet;
use wlt_core::program::VarId;
use wlt_core::term::Term;

/// Every `li` value and slot, and the `un` ones within reach, oldest first and slots last. The others
/// are garbage, and an `un` closure among them may well mention what has since been freed.
pub(super) fn live(store: &Store, term: &Decomposed) -> BTreeSet<VarId> {
    let mut pending: Vec<VarId> = store.iter().filter(|(_, it)| it.ty().is_linear()).map(|(name, _)| name).collect();
    pending.extend(store.slots.iter().filter(|(_, slot)| slot.name.ty.is_linear()).map(|(&name, _)| name));
    let mention =
        |term: &Term, pending: &mut Vec<VarId>| term.walk(&mut |it| pending.extend(it.as_use().map(|it| it.var)));
    for part in term.frames.iter().flat_map(terms_of).chain([&term.focus]) {
        mention(part, &mut pending);
    }
    let mut reached = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if !reached.insert(name) {
            continue;
        }
        match store.get(name) {
            Some(Value::Term(term)) => mention(term, &mut pending),
            Some(value) => value.parts().into_iter().for_each(|part| mention(part, &mut pending)),
            None => store.slots.get(&name).into_iter().for_each(|slot| mention(&slot.name, &mut pending)),
        }
    }
    reached
}

fn terms_of(frame: &Frame) -> Vec<&Term> {
    match frame {
        Frame::Term(term, _) => vec![term],
        Frame::Call(loans) => loans.iter().flat_map(|loan| [&loan.slot, &*loan.place.root]).collect(),
        Frame::Loop(running) => match &running.each {
            Some((_, Rest::Elements { whole, .. })) => vec![&running.body, whole],
            _ => vec![&running.body],
        },
    }
}
