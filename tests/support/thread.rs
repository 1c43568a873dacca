//! Threads on which deep recursion shows.

#![allow(dead_code, reason = "each test binary uses a part of it")]

/// Runs on a thread whose own stack is 256 KiB.
pub fn on_small_stack<T: Send + 'static>(run: impl FnOnce() -> T + Send + 'static) -> T {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(run).expect("the thread starts");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The same, where any growth of the stack panics.
pub fn in_constant_stack<T: Send + 'static>(run: impl FnOnce() -> T + Send + 'static) -> T {
    on_small_stack(|| wlt::with_stack_limit(0, run))
}
