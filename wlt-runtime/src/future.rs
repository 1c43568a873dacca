//! What `async` code needs: recursion, and a meter that can go to another thread with its future.
//!
//! A future that holds itself needs a box. Polling it goes down through every level that is waiting,
//! and so does dropping it, so both check the stack at each level as a recursive call does.

use crate::stack::{guarded, unlimited};
use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll};

pub struct Nested<F> {
    /// `None` only while it is dropped.
    future: Option<Pin<Box<F>>>,
    /// The size of the variables that a poll may put on the stack before the next check.
    frame: usize,
}

#[inline]
pub fn nested<F: Future>(frame: usize, future: F) -> Nested<F> {
    Nested { future: Some(Box::pin(future)), frame: frame + size_of::<F>() }
}

impl<F: Future> Future for Nested<F> {
    type Output = F::Output;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        let frame = self.frame;
        let future = self.future.as_mut().expect("it is not being dropped");
        guarded(frame, || future.as_mut().poll(context))
    }
}

impl<F> Drop for Nested<F> {
    #[inline]
    fn drop(&mut self) {
        unlimited(self.frame, || self.future = None);
    }
}

/// Without `std` there is no lock, and the future stays on its thread.
#[cfg(not(feature = "std"))]
pub fn sendable_counts(meter: &mut crate::Meter) -> &mut crate::meter::Counts {
    meter.counts_mut()
}

#[cfg(feature = "std")]
pub use locked::sendable_counts;

#[cfg(feature = "std")]
mod locked {
    use crate::meter::{Counts, Meter};
    use crate::store::Store;
    use crate::values::whole::Held;
    use std::ops::Deref;
    use std::sync::{Mutex, MutexGuard, PoisonError};

    /// Only one future has it, so the lock is never waited for. It is what makes a `&` of it `Send`.
    pub struct Locked<'a>(Mutex<&'a mut Counts>);

    struct Guard<'g, 'a>(MutexGuard<'g, &'a mut Counts>);

    /// The store is a `&` of what this dereferences to.
    pub fn sendable_counts(meter: &mut Meter) -> Held<Locked<'_>> {
        Held(Locked(Mutex::new(meter.counts_mut())))
    }

    impl Store for &Locked<'_> {
        #[inline]
        fn counts(&self) -> Option<impl Deref<Target = Counts>> {
            Some(Guard(self.0.lock().unwrap_or_else(PoisonError::into_inner)))
        }
    }

    impl Deref for Guard<'_, '_> {
        type Target = Counts;

        fn deref(&self) -> &Counts {
            &self.0
        }
    }
}
