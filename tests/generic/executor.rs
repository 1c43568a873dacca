//! Just enough to run a future by hand.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// Is pending once.
pub async fn pause() {
    let mut is_over = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut is_over, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

/// Drops the future if it is not ready after so many polls.
pub fn poll_times<F: Future>(polls: usize, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => Some(value),
        Poll::Pending => None,
    })
}

pub fn block_on<F: Future + Send>(future: F) -> F::Output {
    block_on_here(future)
}

pub fn block_on_here<F: Future>(future: F) -> F::Output {
    poll_times(usize::MAX, future).expect("it ends")
}
