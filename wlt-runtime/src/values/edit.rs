//! Changing a list in its middle. Each function takes the index at which a tail starts.

use super::hole::End;
use super::list::{List, ListRef};

#[inline]
pub fn rest_at<T>(list: &List<T>, index: usize) -> ListRef<'_, T> {
    let (first, second) = list.0.as_slices();
    if index < first.len() {
        ListRef::of_slices(&first[index..], second, None)
    } else {
        ListRef::of_slices(second.get(index - first.len()..).unwrap_or_default(), &[], None)
    }
}

#[inline]
pub fn item_at<T>(list: &mut List<T>, index: usize) -> &mut T {
    &mut list.0[index]
}

#[inline]
pub fn write_at<T>(list: &mut List<T>, index: usize, rest: List<T>) {
    // Most often `[]` takes the place of `[]`.
    if index < list.len() {
        list.0.truncate(index);
    }
    if !rest.is_empty() {
        End::append(list, rest);
    }
}

#[inline]
pub fn insert_at<T, const N: usize>(items: [T; N], list: &mut List<T>, index: usize) {
    if N > 1 {
        list.0.reserve(N);
    }
    for (index, item) in (index..).zip(items) {
        if index == list.len() { list.0.push_back(item) } else { list.0.insert(index, item) }
    }
}

#[inline]
pub fn remove_at<T>(list: &mut List<T>, index: usize) {
    list.0.remove(index);
}
