//! Works out the edits that turn a value into one that has been built from its parts.
//! This is an analysis, for the pass `edits`.

use super::parts::{Field, HEAD, Parts, TAIL};
use crate::form::{Form, Function, Let, Op, Operand, Var, Vars};
use crate::layout::{is_linear_list, is_list};
use std::collections::HashMap;

pub enum Edit {
    /// Replaces what is at the path. At a tail, that is the rest of the list.
    Write(Operand),
    /// The path is that of a tail, in front of which the items go.
    Insert(Vec<Operand>),
    /// Takes the head off the tail at the path.
    Remove,
}

#[derive(Default)]
pub struct Difference {
    /// In the order in which to make them.
    pub edits: Vec<(Vec<Field>, Edit)>,
    /// The variables that are not built any more, since the edits take their fields.
    pub unbuilt: Vec<Var>,
}

pub struct Comparer<'a> {
    parts: &'a Parts,
    vars: &'a Vars,
    /// The statements that only name or build a value, and could do so later just as well.
    builders: HashMap<Var, &'a Let>,
}

fn tail_path(list: &[Field], skipped: usize) -> Vec<Field> {
    [list, &vec![TAIL; skipped]].concat()
}

fn item_path(list: &[Field], position: usize) -> Vec<Field> {
    [tail_path(list, position), vec![HEAD]].concat()
}

impl<'a> Comparer<'a> {
    pub fn new(function: &'a Function, parts: &'a Parts) -> Comparer<'a> {
        let vars = &function.vars;
        let is_builder = |each: &&Let| {
            let mut mentioned = each.operands.iter().filter_map(Operand::var).chain(each.results.iter().copied());
            matches!(each.op, Op::Alias | Op::Build(_)) && mentioned.all(|var| vars[var].form == Form::Value)
        };
        let builders = function.body.lets().into_iter().filter(is_builder).map(|each| (each.results[0], each));
        Comparer { parts, vars, builders: builders.collect() }
    }

    /// From what is at `path` to `new`.
    pub fn difference(&self, path: &[Field], new: &Operand) -> Difference {
        let mut difference = Difference::default();
        self.compare(path, new, &mut difference);
        difference
    }

    fn builder(&self, value: &Operand) -> Option<&'a Let> {
        self.builders.get(&value.taken()?).copied().filter(|_| self.parts.path(value).is_none())
    }

    /// Whether the value has a part from `path` or below. If so, the old value has that path.
    fn has_part_of(&self, value: &Operand, path: &[Field]) -> bool {
        match self.builder(value) {
            Some(builder) => builder.operands.iter().any(|operand| self.has_part_of(operand, path)),
            None => self.parts.path(value).is_some_and(|own| own.starts_with(path)),
        }
    }

    fn compare(&self, path: &[Field], new: &Operand, difference: &mut Difference) {
        if self.parts.path(new) == Some(path) {
            return;
        }
        let ty = self.vars.repr_of(new).ty;
        if is_linear_list(&ty) {
            return self.compare_lists(path, new, difference);
        }
        match self.builder(new).filter(|_| !is_list(&ty)).map(|builder| (builder, &builder.op)) {
            Some((builder, Op::Alias)) if self.has_part_of(new, path) => {
                difference.unbuilt.push(builder.results[0]);
                self.compare(path, &builder.operands[0], difference);
            }
            Some((builder, Op::Build(tag))) => {
                let paths: Vec<_> =
                    (0..builder.operands.len()).map(|at| [path, &[(tag.clone(), at)]].concat()).collect();
                if !paths.iter().any(|field| self.has_part_of(new, field)) {
                    return difference.edits.push((path.to_vec(), Edit::Write(new.clone())));
                }
                difference.unbuilt.push(builder.results[0]);
                paths.iter().zip(&builder.operands).for_each(|(field, new)| self.compare(field, new, difference));
            }
            _ => difference.edits.push((path.to_vec(), Edit::Write(new.clone()))),
        }
    }

    /// The items that have been put in front of a list, and that list.
    fn items(&self, list: &Operand, unbuilt: &mut Vec<Var>) -> (Vec<Operand>, Operand) {
        let (mut items, mut tail) = (Vec::new(), list);
        while let Some(builder) = self.builder(tail) {
            let Some((last, others)) = builder.operands.split_last() else { break };
            unbuilt.push(builder.results[0]);
            items.extend_from_slice(others);
            tail = last;
        }
        (items, tail.clone())
    }

    /// The first items are compared with the old ones at their positions. Then the length changes, in one place.
    fn compare_lists(&self, path: &[Field], new: &Operand, difference: &mut Difference) {
        let (mut items, tail) = self.items(new, &mut difference.unbuilt);
        let skipped = self.parts.path(&tail).and_then(|own| own.strip_prefix(path));
        let old_items = skipped.filter(|fields| fields.iter().all(|field| *field == TAIL)).map(<[Field]>::len);
        let (compared, removed) = match old_items {
            Some(mut old_items) => {
                // Those that stay in front of the tail are as good as part of it.
                while let Some((item, position)) = items.last().zip(old_items.checked_sub(1)) {
                    let mut of_item = self.difference(&item_path(path, position), item);
                    if !of_item.edits.is_empty() {
                        break;
                    }
                    difference.unbuilt.append(&mut of_item.unbuilt);
                    items.pop();
                    old_items = position;
                }
                (items.len().min(old_items), old_items.saturating_sub(items.len()))
            }
            None => {
                let last_kept = (0..items.len()).rfind(|at| self.has_part_of(&items[*at], &item_path(path, *at)));
                (last_kept.map_or(0, |at| at + 1), 0)
            }
        };
        let inserted = items.split_off(compared);
        for (position, item) in items.iter().enumerate() {
            self.compare(&item_path(path, position), item, difference);
        }
        let mut edits: Vec<_> = (0..removed).map(|_| Edit::Remove).collect();
        edits.extend(old_items.is_none().then_some(Edit::Write(tail)));
        edits.extend((!inserted.is_empty()).then_some(Edit::Insert(inserted)));
        difference.edits.extend(edits.into_iter().map(|edit| (tail_path(path, compared), edit)));
    }
}
