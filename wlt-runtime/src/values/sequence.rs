//! Reading a list without taking it apart, the same way for both kinds.

pub trait Sequence<'a>: Copy {
    type Item: 'a;

    fn nth(self, index: usize) -> Option<&'a Self::Item>;
    fn after(self, count: usize) -> Self;
}

#[inline(always)]
pub fn has_at_least<'a>(list: impl Sequence<'a>, count: usize) -> bool {
    count == 0 || list.nth(count - 1).is_some()
}

#[inline(always)]
pub fn has_exactly<'a>(list: impl Sequence<'a>, count: usize) -> bool {
    has_at_least(list, count) && list.nth(count).is_none()
}

#[inline(always)]
pub fn nth<'a, S: Sequence<'a>>(list: S, index: usize) -> &'a S::Item {
    list.nth(index).expect("the pattern has been matched")
}

#[inline(always)]
pub fn after<'a, S: Sequence<'a>>(list: S, count: usize) -> S {
    list.after(count)
}
