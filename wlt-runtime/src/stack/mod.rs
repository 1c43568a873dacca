//! Recursion that outgrows the thread's stack goes on in segments from the heap, up to a limit.
//!
//! A function that may recurse starts with [`stack_is_low`], and if so calls itself again through
//! [`grow`]. The check compares an address with the current [`Stretch`]. The outermost call always
//! fails it, and opens a stretch that ends when that call does, so nothing is remembered of a stack
//! that may since have been freed.

mod stretch;

use std::cell::Cell;
use std::panic::Location;
use stretch::{Entered, Outermost, SMALL_FRAMES, Stretch, position};

pub use stretch::DEFAULT_STACK_RESERVE;

/// How many bytes of stack a thread may add for recursion in `wl!` code: 1 GiB.
pub const DEFAULT_STACK_LIMIT: usize = 1 << 30;

/// Bytes of stack for each byte of a function's variables. Unoptimised code copies each several
/// times, and a check has to cover this frame, the next one, and the arguments' way to a new segment.
const COPIES: usize = 16;
/// Each segment is as large as all those before it together, so a deep recursion needs few.
const FIRST_SEGMENT: usize = 4 << 20;
const SMALLEST_SEGMENT: usize = 64 << 10;

thread_local! {
    static GROWN: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT_STACK_LIMIT) };
    static RESERVE: Cell<usize> = const { Cell::new(DEFAULT_STACK_RESERVE) };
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

/// Runs `run` so that operators and Rust closures have `bytes` of stack, at any depth of recursion.
///
/// Rust code that needs more than the reserve may overflow the stack, which aborts the process. The
/// reserve is [`DEFAULT_STACK_RESERVE`] outside this function and on other threads. It does not
/// count towards [the limit](with_stack_limit).
pub fn with_stack_reserve<R>(bytes: usize, run: impl FnOnce() -> R) -> R {
    if cfg!(miri) {
        return run();
    }
    let outer = RESERVE.replace(bytes);
    let _restore = Finally(|| RESERVE.set(outer));
    let here = position();
    match Stretch::with_full_reserve(here, bytes) {
        Some(stretch) => Step::Stay(stretch).take(run),
        None => Step::Segment(FIRST_SEGMENT.min(LIMIT.get()).max(SMALLEST_SEGMENT)).take(run),
    }
}

/// Runs `run` in the knowledge that the current stack has `bytes` left.
///
/// This is for a stack whose size the system does not tell, such as a coroutine's. Put it around
/// the call of `wl!` code, and do not suspend the coroutine inside it.
pub fn with_remaining_stack<R>(bytes: usize, run: impl FnOnce() -> R) -> R {
    let stretch = Stretch::of_known_stack(position(), bytes, RESERVE.get());
    Step::Stay(stretch).take(run)
}

struct Finally<F: Fn()>(F);

impl<F: Fn()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

/// The stack that variables of `frame` bytes need, beyond what every stretch leaves.
#[inline(always)]
const fn extra_room(frame: usize) -> usize {
    frame.saturating_mul(COPIES).saturating_sub(SMALL_FRAMES)
}

/// `frame` is a constant: the size of the variables that may be put on the stack up to the next check.
#[inline(always)]
pub fn stack_is_low(frame: usize) -> bool {
    // Miri's addresses say nothing of depth, and it cannot switch stacks.
    !cfg!(miri) && !Stretch::current_has_room(position(), extra_room(frame))
}

/// Runs `run` where [`stack_is_low`] is false, or panics at the limit.
#[cold]
#[inline(never)]
#[track_caller]
pub fn grow<R>(frame: usize, run: impl FnOnce() -> R) -> R {
    make_room(extra_room(frame), LIMIT.get(), run)
}

#[inline(always)]
#[track_caller]
fn make_room<R>(extra: usize, limit: usize, run: impl FnOnce() -> R) -> R {
    let here = position();
    if let Some(_entered) = Outermost::enter(here, extra, RESERVE.get()) {
        return in_own_frame(run);
    }
    Step::choose(here, extra, limit).take(run)
}

#[inline(always)]
#[track_caller]
pub fn guarded<R>(frame: usize, run: impl FnOnce() -> R) -> R {
    if stack_is_low(frame) { grow(frame, run) } else { after_check(frame, run) }
}

/// For walks over a value, which end because the value does. A panic in a drop would abort.
#[inline(always)]
pub fn unlimited<R>(frame: usize, run: impl FnOnce() -> R) -> R {
    #[cold]
    #[inline(never)]
    fn grow<R>(frame: usize, run: impl FnOnce() -> R) -> R {
        make_room(extra_room(frame), usize::MAX, run)
    }
    if stack_is_low(frame) { grow(frame, run) } else { after_check(frame, run) }
}

/// Inlined, a large frame would be on the stack before its check.
#[inline(always)]
fn after_check<R>(frame: usize, run: impl FnOnce() -> R) -> R {
    if extra_room(frame) == 0 { run() } else { in_own_frame(run) }
}

#[inline(never)]
fn in_own_frame<R>(run: impl FnOnce() -> R) -> R {
    run()
}

/// Where a call that has failed its check goes on.
enum Step {
    Stay(Stretch),
    /// With this many bytes for recursion.
    Segment(usize),
}

impl Step {
    #[track_caller]
    fn choose(here: usize, extra: usize, limit: usize) -> Step {
        let current = Stretch::current();
        if current.contains(here) {
            return Step::at_edge(current, here, extra, limit);
        }
        let fresh = Stretch::survey(here, RESERVE.get());
        if fresh.has_room(here, extra) { Step::Stay(fresh) } else { Step::at_edge(fresh, here, extra, limit) }
    }

    #[track_caller]
    fn at_edge(stretch: Stretch, here: usize, extra: usize, limit: usize) -> Step {
        let caller = Location::caller();
        if let Some(longer) = stretch.for_repeated_call(caller).filter(|longer| longer.has_room(here, extra)) {
            return Step::Stay(longer);
        }
        let grown = GROWN.get();
        let wanted = grown.clamp(FIRST_SEGMENT, DEFAULT_STACK_LIMIT).max(extra.saturating_mul(8));
        let allowed = wanted.min(limit.saturating_sub(grown));
        if allowed >= SMALLEST_SEGMENT.max(extra.saturating_mul(2)) {
            Stretch::note_call_past_edge(here, caller);
            return Step::Segment(allowed);
        }
        let longest = stretch.longest();
        assert!(
            longest.has_room(here, extra),
            "recursion too deep: `wl!` code has reached its stack limit of {limit} bytes; \
             make the recursive call the last one, or raise the limit with `wlt::with_stack_limit`"
        );
        Step::Stay(longest)
    }

    /// `run` gets a frame of its own, which is then sure to be below the top of the stretch.
    #[inline(always)]
    fn take<R>(self, run: impl FnOnce() -> R) -> R {
        match self {
            Step::Stay(stretch) => {
                let _entered = Entered::new(stretch);
                in_own_frame(run)
            }
            Step::Segment(room) => on_segment(room, run),
        }
    }
}

#[inline(never)]
fn on_segment<R>(room: usize, run: impl FnOnce() -> R) -> R {
    let reserve = RESERVE.get();
    let size = room.saturating_add(stretch::kept_free(reserve));
    GROWN.set(GROWN.get() + room);
    let _restore = Finally(|| GROWN.set(GROWN.get().saturating_sub(room)));
    stacker::grow(size, || {
        let here = position();
        // The frames above this one may be large. Where the system cannot say, they are taken as small.
        let left = stacker::remaining_stack().map_or(size, |left| left.min(size));
        let _entered = Entered::new(Stretch::of_segment(here, left, reserve));
        in_own_frame(run)
    })
}
