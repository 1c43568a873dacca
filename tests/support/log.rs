//! Effects that can be watched: a log for each thread, and a resource that writes its life there.

#![allow(dead_code, reason = "each test binary uses a part of it")]

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    /// How many more operators succeed.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
}

fn record(event: String) {
    LOG.with_borrow_mut(|log| log.push(event));
}

fn operator(event: String) {
    let left = FUSE.replace(FUSE.get().wrapping_sub(1));
    if left == 0 {
        // Unlike `panic!`, this prints nothing.
        std::panic::resume_unwind(Box::new(()));
    }
    record(event);
}

/// Logs `+n` when opened, `?n` when read, `-n` when closed and `!n` when dropped without that.
#[derive(Debug)]
pub struct Res(i64);

pub fn open(n: i64) -> Res {
    operator(format!("+{n}"));
    Res(n)
}

pub fn peek(res: &Res) -> i64 {
    operator(format!("?{}", res.0));
    res.0
}

pub fn close(res: Res) -> i64 {
    operator(format!("-{}", res.0));
    std::mem::ManuallyDrop::new(res).0
}

impl Drop for Res {
    fn drop(&mut self) {
        record(format!("!{}", self.0));
    }
}

/// Logs `n` and gives it back.
pub fn say(n: i64) -> i64 {
    operator(n.to_string());
    n
}

/// The result, and the events with spaces between them.
pub fn logged<T>(run: impl FnOnce() -> T) -> (T, String) {
    LOG.take();
    (run(), LOG.take().join(" "))
}

/// The events when the operator at this position panics, or `None` if there are not so many.
pub fn failing_at(position: usize, run: impl FnOnce()) -> Option<String> {
    FUSE.set(position);
    let (outcome, events) = logged(|| catch_unwind(AssertUnwindSafe(run)));
    FUSE.set(usize::MAX);
    outcome.is_err().then_some(events)
}

/// A block of items in which this module's resource and operators are declared.
macro_rules! wl_logged {
    ($($items:tt)*) => {
        wlt::wl! {
            extern {
                type Res = crate::log::Res;
                fn open(n: int) -> Res = crate::log::open;
                fn peek(res: hi Res) -> int = crate::log::peek;
                fn close(res: Res) -> int = crate::log::close;
                fn say(n: int) -> int = crate::log::say;
            }
            $($items)*
        }
    };
}
pub(crate) use wl_logged;
