//! The stack guard without `std`: there is none, and recursion uses the stack that it is given.

#[inline(always)]
pub fn stack_is_low(_frame: usize) -> bool {
    false
}

#[inline(always)]
pub fn guarded<R>(_frame: usize, run: impl FnOnce() -> R) -> R {
    run()
}

pub use {guarded as grow, guarded as unlimited};
