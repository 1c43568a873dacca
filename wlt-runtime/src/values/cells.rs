//! Counts the cells of the built-in containers, given how to count what is in them.

use super::sequence::Sequence;

/// Its conses and its end, and `each` for every element.
pub fn uniform_list_cells<'a>(list: impl Sequence<'a>, each: u64) -> u64 {
    list.length() as u64 * (1 + each) + 1
}

pub fn list_cells<'a, S: Sequence<'a>>(mut list: S, each: impl Fn(&'a S::Item) -> u64) -> u64 {
    let mut cells = 1;
    while let Some(head) = list.nth(0) {
        (cells, list) = (cells + 1 + each(head), list.after(1));
    }
    cells
}

pub fn option_cells<T>(option: &Option<T>, some: &dyn Fn(&T) -> u64) -> u64 {
    1 + option.as_ref().map_or(0, some)
}

pub fn result_cells<T, E>(result: &Result<T, E>, ok: &dyn Fn(&T) -> u64, err: &dyn Fn(&E) -> u64) -> u64 {
    1 + result.as_ref().map_or_else(err, ok)
}
