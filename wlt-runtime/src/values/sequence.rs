//! Reading a list without taking it apart, the same way for both kinds.

pub trait Sequence<'a>: Copy {
    type Item: 'a;

    fn split(self) -> Option<(&'a Self::Item, Self)>;
}

#[inline]
pub fn is_cons<'a>(list: impl Sequence<'a>) -> bool {
    list.split().is_some()
}

#[inline]
pub fn head<'a, S: Sequence<'a>>(list: S) -> &'a S::Item {
    list.split().expect("the pattern has been matched").0
}

#[inline]
pub fn tail<'a, S: Sequence<'a>>(list: S) -> S {
    list.split().expect("the pattern has been matched").1
}
