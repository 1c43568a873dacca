//! Building a value from its root downwards, which turns a call under a constructor into a loop:
//! each round builds a node with one field left empty, and the next round's result goes there.

/// A recursive field that can be filled later.
pub trait Link {
    type Value;

    fn empty() -> Self;
    fn put(&mut self, value: Self::Value);
    fn put_node(&mut self, node: Self::Value) -> &mut Self::Value;
}

/// Where the next result goes.
pub enum Hole<'a, L: Link> {
    Root(&'a mut Option<L::Value>),
    Field(&'a mut L),
}

#[inline(always)]
pub fn empty_link<L: Link>() -> L {
    L::empty()
}

#[inline(always)]
pub fn no_root<T>() -> Option<T> {
    None
}

#[inline(always)]
pub fn root_hole<L: Link>(root: &mut Option<L::Value>) -> Hole<'_, L> {
    Hole::Root(root)
}

#[inline(always)]
pub fn field_hole<L: Link>(field: &mut L) -> Hole<'_, L> {
    Hole::Field(field)
}

#[inline(always)]
pub fn fill<L: Link>(hole: Hole<'_, L>, node: L::Value) -> &mut L::Value {
    match hole {
        Hole::Root(root) => {
            // It is `None`, and forgetting that spares a call to drop it.
            std::mem::forget(root.replace(node));
            root.as_mut().expect("it was just filled")
        }
        Hole::Field(field) => field.put_node(node),
    }
}

/// Gives the last result back if there was no round before it.
#[inline(always)]
pub fn close<L: Link>(hole: Hole<'_, L>, last: L::Value) -> Option<L::Value> {
    match hole {
        Hole::Root(_) => return Some(last),
        Hole::Field(field) => field.put(last),
    }
    None
}

/// Just one of the two is there.
#[inline(always)]
pub fn finish<T>(closed: Option<T>, root: Option<T>) -> T {
    match closed {
        Some(last) => {
            std::mem::forget(root);
            last
        }
        None => root.expect("the first round filled the root"),
    }
}
