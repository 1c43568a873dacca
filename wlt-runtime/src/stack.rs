//! Recursion that outgrows the thread's stack goes on in segments from the heap, up to a limit.
//!
//! Asking the system for the stack's bounds on every call would cost more than most calls do. So
//! each thread keeps the range of addresses at which there is room, and a check is one subtraction
//! and one comparison. It is a range and not just a floor, so that it also fails on a stack that
//! someone else has switched to.

use std::cell::Cell;

/// How many bytes of stack a thread may add for recursion in `wl!` code: 1 GiB.
pub const DEFAULT_STACK_LIMIT: usize = 1 << 30;

/// Room for one more frame, and for whatever Rust code it calls or a panic needs.
const RED_ZONE: usize = 128 << 10;
/// Each segment is as large as all those before it together, so a deep recursion needs few.
const FIRST_SEGMENT: usize = 4 << 20;

thread_local! {
    /// The lowest address with room below it, and how far above that the range goes.
    static SAFE: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static GROWN: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT_STACK_LIMIT) };
}

/// Runs `run` with another limit on the stack that this thread may add, in bytes.
///
/// Recursion in `wl!` code first uses the thread's own stack and then grows it. Past the limit it
/// panics. The limit is [`DEFAULT_STACK_LIMIT`] outside this function and on other threads.
pub fn with_stack_limit<R>(bytes: usize, run: impl FnOnce() -> R) -> R {
    let outer = LIMIT.replace(bytes);
    let _restore = Finally(|| LIMIT.set(outer));
    run()
}

struct Finally<F: Fn()>(F);

impl<F: Fn()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

#[inline(always)]
fn position() -> usize {
    let local = std::mem::MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}

#[inline(always)]
pub fn stack_is_low() -> bool {
    let (floor, length) = SAFE.with(Cell::get);
    position().wrapping_sub(floor) >= length
}

/// Measures the stack that is in use now, and tells whether it has room.
#[inline(never)]
fn survey() -> bool {
    let room = stacker::remaining_stack().and_then(|left| left.checked_sub(RED_ZONE)).filter(|room| *room > 0);
    // The range reaches above this frame, to take in the callers that will check next.
    SAFE.set(room.map_or(SAFE.get(), |room| (position() - room, room + RED_ZONE / 2)));
    room.is_some()
}

/// Runs `run` where [`stack_is_low`] is false.
#[cold]
#[inline(never)]
#[track_caller]
pub fn grow<R>(run: impl FnOnce() -> R) -> R {
    if survey() { run() } else { on_segment(next_segment(), run) }
}

#[track_caller]
fn next_segment() -> usize {
    let (grown, limit) = (GROWN.get(), LIMIT.get());
    let size = grown.max(FIRST_SEGMENT).min(limit.saturating_sub(grown));
    assert!(
        size >= 2 * RED_ZONE,
        "recursion too deep: `wl!` code has reached its stack limit of {limit} bytes; \
         make the recursive call the last one, or raise the limit with `wlt::with_stack_limit`"
    );
    size
}

fn on_segment<R>(size: usize, run: impl FnOnce() -> R) -> R {
    let (safe, grown) = (SAFE.get(), GROWN.replace(GROWN.get() + size));
    let _restore = Finally(|| {
        SAFE.set(safe);
        GROWN.set(grown);
    });
    stacker::grow(size, || {
        // Where the system tells nothing of stacks, the new segment is still known to have room.
        SAFE.set((position().saturating_sub(size - RED_ZONE), size - RED_ZONE / 2));
        run()
    })
}

#[inline(always)]
#[track_caller]
pub fn guarded<R>(run: impl FnOnce() -> R) -> R {
    if stack_is_low() { grow(run) } else { run() }
}

/// For walks over a value, which end because the value does. A panic in a drop would abort.
#[inline(always)]
pub fn unlimited<R>(run: impl FnOnce() -> R) -> R {
    #[cold]
    #[inline(never)]
    fn grow<R>(run: impl FnOnce() -> R) -> R {
        if survey() { run() } else { on_segment(GROWN.get().clamp(FIRST_SEGMENT, DEFAULT_STACK_LIMIT), run) }
    }
    if stack_is_low() { grow(run) } else { run() }
}
