//! Counts the cells of the runtime's containers, given how to count what is in them.
//!
//! What a value shares with itself is counted once. Otherwise a tree of 40 nodes, each holding the
//! last twice, would count as a trillion cells, and take as long.

use super::Arc;
use crate::{ListRef, Shared, SharedArray, SharedList, SharedStr};
use alloc::collections::BTreeSet;
use core::cell::RefCell;

/// The addresses of the shared parts that one count has met.
pub struct Met(RefCell<BTreeSet<usize>>);

/// Goes around a count of all the cells of a value, of which some may be shared.
#[inline]
pub fn each_once(cells: impl FnOnce(&Met) -> u64) -> u64 {
    cells(&Met(RefCell::new(BTreeSet::new())))
}

impl Met {
    fn is_new<T>(&self, part: &Arc<T>) -> bool {
        Arc::strong_count(part) == 1 || self.0.borrow_mut().insert(Arc::as_ptr(part).addr())
    }
}

pub fn shared_cells<T>(met: &Met, shared: &Shared<T>, cells: impl FnOnce(&T) -> u64) -> u64 {
    shared.0.as_ref().filter(|part| met.is_new(part)).map_or(0, |part| cells(part))
}

/// Its length, and `each` for every element.
pub fn array_cells<T>(array: &[T], each: impl Fn(&T) -> u64) -> u64 {
    array.len() as u64 + array.iter().map(each).sum::<u64>()
}

pub fn shared_array_cells<T>(met: &Met, array: &SharedArray<T>, each: impl Fn(&T) -> u64) -> u64 {
    if met.is_new(&array.0) { array_cells(array, each) } else { 0 }
}

pub fn shared_text_cells(met: &Met, text: &SharedStr) -> u64 {
    if met.is_new(&text.0) { text.len() as u64 } else { 0 }
}

pub fn shared_list_cells<T>(met: &Met, mut list: &SharedList<T>, each: impl Fn(&T) -> u64) -> u64 {
    let mut cells = 0;
    while let Some(cons) = &list.0 {
        if !met.is_new(cons) {
            return cells;
        }
        (cells, list) = (cells + 1 + each(&cons.head), &cons.tail);
    }
    cells + 1
}

/// Its conses and its end, and `each` for every element.
pub fn uniform_list_cells<T>(list: ListRef<'_, T>, each: u64) -> u64 {
    list.len() as u64 * (1 + each) + 1
}

pub fn list_cells<T>(list: ListRef<'_, T>, each: impl Fn(&T) -> u64) -> u64 {
    uniform_list_cells(list, 0) + list.iter().map(each).sum::<u64>()
}

pub fn option_cells<T>(option: &Option<T>, some: &dyn Fn(&T) -> u64) -> u64 {
    1 + option.as_ref().map_or(0, some)
}

pub fn result_cells<T, E>(result: &Result<T, E>, ok: &dyn Fn(&T) -> u64, err: &dyn Fn(&E) -> u64) -> u64 {
    1 + result.as_ref().map_or_else(err, ok)
}
