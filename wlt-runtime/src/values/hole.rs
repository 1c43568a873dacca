//! Building a value from its root downwards, which turns a call under a constructor into a loop:
//! each round builds a node with one field left empty, and the next round's result goes there.

/// A recursive field that can be empty for a while.
pub trait Link<T> {
    fn empty() -> Self;
    fn put(&mut self, value: T);
    fn put_node(&mut self, node: T) -> &mut T;
}

/// A list that is built from its head on. `self` is the place where the list ends so far.
pub trait End<T>: Sized {
    /// Gives the new end.
    fn push_end(&mut self, item: T) -> &mut Self;
    fn append(&mut self, rest: Self);
    fn prepend_with_gap<const N: usize>(items: [T; N], tail: Self) -> Self;
    /// `rest` comes from `prepend_with_gap`.
    fn fill_gap(&mut self, rest: Self, index: usize, item: T) -> &mut T;
}

#[inline]
pub fn no_root<T>() -> Option<T> {
    None
}

#[inline]
pub fn old_root<T>(value: T) -> Option<T> {
    Some(value)
}

#[inline]
pub fn empty_root<T>(root: &mut Option<T>) -> T {
    root.take().expect("the first round finds the old value")
}

#[inline]
pub fn fill_root<T>(root: &mut Option<T>, value: T) -> &mut T {
    // It is `None`, and forgetting that spares a call to drop it.
    core::mem::forget(root.replace(value));
    root.as_mut().expect("it was just filled")
}

#[inline]
pub fn take_root<T>(root: Option<T>) -> T {
    root.expect("the first round fills the root")
}

#[inline]
pub fn empty_link<T, L: Link<T>>() -> L {
    L::empty()
}

/// A spare box is an empty link as it is.
#[inline]
pub fn vacant<L>(spare: L) -> L {
    spare
}

#[inline]
pub fn fill_hole<T>(hole: &mut impl Link<T>, node: T) -> &mut T {
    hole.put_node(node)
}

#[inline]
pub fn close_hole<T>(hole: &mut impl Link<T>, last: T) {
    hole.put(last);
}

#[inline]
pub fn push_end<T, L: End<T>>(end: &mut L, item: T) -> &mut L {
    end.push_end(item)
}

#[inline]
pub fn append<T, L: End<T>>(end: &mut L, rest: L) {
    End::append(end, rest);
}

#[inline]
pub fn prepend_with_gap<T, L: End<T>, const N: usize>(items: [T; N], tail: L) -> L {
    L::prepend_with_gap(items, tail)
}

#[inline]
pub fn fill_gap<T, L: End<T>>(end: &mut L, rest: L, index: usize, item: T) -> &mut T {
    end.fill_gap(rest, index, item)
}
