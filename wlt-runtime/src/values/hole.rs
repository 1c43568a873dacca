//! Building a value from its root downwards, which turns a call under a constructor into a loop:
//! each round builds a node with one field left empty, and the next round's result goes there.

/// A recursive field that can be filled later with a `T`: a box for a `T`, or for `Some` of one.
pub trait Link<T> {
    fn put(&mut self, value: T);
    fn put_node(&mut self, node: T) -> &mut T;
}

pub trait Empty {
    fn empty() -> Self;
}

macro_rules! link_through_some {
    ($name:ident $(, $slot:ident: $bound:path)?) => {
        impl<T $(, $slot: $bound)?> $crate::values::hole::Link<T> for $name<Option<T> $(, $slot)?> {
            #[inline(always)]
            fn put(&mut self, value: T) {
                Link::<Option<T>>::put(self, Some(value));
            }

            #[inline(always)]
            fn put_node(&mut self, node: T) -> &mut T {
                Link::<Option<T>>::put_node(self, Some(node)).as_mut().expect("it was just filled")
            }
        }
    };
}

pub(crate) use link_through_some;

/// Where the next result goes.
pub enum Hole<'a, T, L> {
    Root(&'a mut Option<T>),
    Field(&'a mut L),
}

#[inline(always)]
pub fn empty_link<L: Empty>() -> L {
    L::empty()
}

#[inline(always)]
pub fn no_root<T>() -> Option<T> {
    None
}

#[inline(always)]
pub fn root_hole<T, L>(root: &mut Option<T>) -> Hole<'_, T, L> {
    Hole::Root(root)
}

#[inline(always)]
pub fn field_hole<T, L>(field: &mut L) -> Hole<'_, T, L> {
    Hole::Field(field)
}

#[inline(always)]
pub fn fill<'a, T, L: Link<T>>(hole: Hole<'a, T, L>, node: T) -> &'a mut T {
    match hole {
        Hole::Root(root) => {
            // It is `None`, and forgetting that spares a call to drop it.
            core::mem::forget(root.replace(node));
            root.as_mut().expect("it was just filled")
        }
        Hole::Field(field) => field.put_node(node),
    }
}

#[inline(always)]
pub fn put_last<T, L: Link<T>>(hole: Hole<'_, T, L>, last: T) {
    match hole {
        Hole::Root(root) => *root = Some(last),
        Hole::Field(field) => field.put(last),
    }
}

/// Gives the last result back if there was no round before it.
#[inline(always)]
pub fn close<T, L: Link<T>>(hole: Hole<'_, T, L>, last: T) -> Option<T> {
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
            core::mem::forget(root);
            last
        }
        None => root.expect("the first round filled the root"),
    }
}
