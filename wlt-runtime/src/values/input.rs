//! Gives a hidden number to a Rust function in the way that the function takes it: by value, or by
//! reference as the functions of another block do.
//!
//! A call that never runs has rustc infer `P`, the type of the parameter. Then method lookup takes
//! the first `__wl_pass` that fits. A generic parameter fits the first, and so gets a value.

use core::marker::PhantomData;
use core::ops::Deref;

/// A number `N` for a parameter `P`.
pub struct Input<P, N>(NotByValue<P, N>);
pub struct NotByValue<P, N>(Mismatched<N>, PhantomData<P>);
pub struct Mismatched<N>(N);

#[inline]
pub fn number_input<P, N>(number: N) -> Input<P, N> {
    Input(NotByValue(Mismatched(number), PhantomData))
}

pub fn parameter_of<P, N>(_: &Input<P, N>) -> P {
    any_value()
}

pub fn any_value<T>() -> T {
    unreachable!("the call is only there for its types")
}

impl<N: Copy> Input<N, N> {
    #[inline]
    pub fn __wl_pass(&self) -> N {
        self.0.0.0
    }
}

impl<P: ?Sized, N> NotByValue<&P, N> {
    #[inline]
    pub fn __wl_pass(&self) -> &N {
        &self.0.0
    }
}

/// So that rustc's error names the number's own type.
impl<N: Copy> Mismatched<N> {
    #[inline]
    pub fn __wl_pass(&self) -> N {
        self.0
    }
}

impl<P, N> Deref for Input<P, N> {
    type Target = NotByValue<P, N>;

    #[inline]
    fn deref(&self) -> &NotByValue<P, N> {
        &self.0
    }
}

impl<P, N> Deref for NotByValue<P, N> {
    type Target = Mismatched<N>;

    #[inline]
    fn deref(&self) -> &Mismatched<N> {
        &self.0
    }
}
