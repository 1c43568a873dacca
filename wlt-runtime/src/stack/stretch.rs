//! What a thread knows of the stack that it is on. From high addresses to low:
//!
//! ```text
//! top      where the outermost call came in
//! edge     a call below this moves to a new segment
//! floor    the reserve for Rust code starts here
//! bottom   the end of the stack
//! ```
//!
//! Mapping a segment costs as much as thousands of calls, and a loop just above the edge would pay
//! that in each round. So a function that has gone past the edge and come back is next time let into
//! the band between edge and floor. It gets half of the band, in case it has such a loop itself.

use std::cell::Cell;
use std::panic::Location;

/// How many bytes of stack a recursion leaves for the Rust code that it calls: 256 KiB.
pub const DEFAULT_STACK_RESERVE: usize = 256 << 10;

/// Every stretch leaves this much for frames, so a check for a small one has no size in it.
pub const SMALL_FRAMES: usize = 32 << 10;
const WIDEST_BAND: usize = 256 << 10;
/// For the guard's own frames, and the pages that the system keeps at the end of a stack.
const MARGIN: usize = 32 << 10;
/// On a stack too small for the reserve, recursion gets one part in this many.
const SMALL_SHARE: usize = 8;
/// What recursion may use of a stack of unknown size.
const UNKNOWN_ROOM: usize = 16 << 10;

#[derive(Clone, Copy)]
pub struct Stretch {
    edge: usize,
    /// From `edge` up to the top. A check is of a range, so that it fails on any other stack.
    length: usize,
    floor: usize,
    /// The floor when no segment may be added. It is lower on a small stack.
    last_floor: usize,
    bottom: usize,
    /// Whether nothing is known of the bottom.
    is_guess: bool,
    /// A bit for each function that has gone past this edge. Two may share one, which costs only band.
    past_edge: u64,
}

thread_local! {
    static CURRENT: Cell<Stretch> = const { Cell::new(Stretch::NONE) };
}

#[inline(always)]
pub fn position() -> usize {
    let local = std::mem::MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}

#[inline]
pub fn kept_free(reserve: usize) -> usize {
    reserve.saturating_add(SMALL_FRAMES + MARGIN)
}

/// stacker measures from the end of the thread's stack, and gives 0 on a stack below that.
#[inline]
fn remaining_stack() -> Option<usize> {
    stacker::remaining_stack().filter(|left| *left > 0)
}

fn bit(caller: &Location) -> u64 {
    1 << (caller.line().wrapping_mul(7).wrapping_add(caller.column()) % u64::BITS)
}

impl Stretch {
    const NONE: Stretch =
        Stretch { edge: 0, length: 0, floor: 0, last_floor: 0, bottom: 0, is_guess: false, past_edge: 0 };

    #[inline(always)]
    pub fn current() -> Stretch {
        CURRENT.get()
    }

    /// Through `current`, the check would also load `is_guess`, where `LocalKey` keeps its error case.
    #[inline(always)]
    pub fn current_has_room(here: usize, extra: usize) -> bool {
        CURRENT.with(|current| current.get().has_room(here, extra))
    }

    /// Of the `left` bytes below `here`, recursion may use `room`.
    #[inline]
    fn new(here: usize, left: usize, room: usize) -> Stretch {
        let floor = here.saturating_sub(room);
        let edge = floor + WIDEST_BAND.min((here - floor) / 2);
        let bottom = here.saturating_sub(left);
        Stretch { edge, length: here + 1 - edge, floor, last_floor: floor, bottom, is_guess: false, past_edge: 0 }
    }

    #[inline]
    pub fn survey(here: usize, reserve: usize) -> Stretch {
        match remaining_stack() {
            Some(left) => Stretch::of_known_stack(here, left, reserve),
            // The bottom is a guess, low enough that a large frame does not pass for another stack.
            None => Stretch { is_guess: true, ..Stretch::new(here, UNKNOWN_ROOM + kept_free(reserve), UNKNOWN_ROOM) },
        }
    }

    pub fn of_segment(here: usize, left: usize, reserve: usize) -> Stretch {
        Stretch::new(here, left, left.saturating_sub(kept_free(reserve)))
    }

    /// A small stack never had the default reserve, and shallow calls should not have to leave it.
    #[inline]
    pub fn of_known_stack(here: usize, left: usize, reserve: usize) -> Stretch {
        let room = left.saturating_sub(kept_free(reserve));
        if reserve > DEFAULT_STACK_RESERVE {
            return Stretch::new(here, left, room);
        }
        let stretch = Stretch::new(here, left, room.max(left / SMALL_SHARE));
        Stretch { last_floor: stretch.floor.min(here.saturating_sub(left / 2)), ..stretch }
    }

    /// `None` unless this stack is known to have the whole reserve, and room to recurse as well.
    pub fn with_full_reserve(here: usize, reserve: usize) -> Option<Stretch> {
        let current = Stretch::current();
        let left = if current.contains(here) && !current.is_guess { here - current.bottom } else { remaining_stack()? };
        let room = left.checked_sub(kept_free(reserve)).filter(|room| *room >= UNKNOWN_ROOM)?;
        Some(Stretch::new(here, left, room))
    }

    #[inline(always)]
    pub fn has_room(&self, here: usize, extra: usize) -> bool {
        let above_edge = here.wrapping_sub(self.edge);
        above_edge < self.length && above_edge >= extra
    }

    #[inline]
    fn top(&self) -> usize {
        self.edge + self.length
    }

    #[inline]
    pub fn contains(&self, here: usize) -> bool {
        self.bottom <= here && here < self.top()
    }

    fn down_to(&self, edge: usize) -> Stretch {
        Stretch { edge, length: self.top() - edge, floor: self.floor.min(edge), past_edge: 0, ..*self }
    }

    pub fn for_repeated_call(&self, caller: &Location) -> Option<Stretch> {
        (self.past_edge & bit(caller) != 0).then(|| self.down_to(self.floor.midpoint(self.edge)))
    }

    pub fn longest(&self) -> Stretch {
        self.down_to(self.last_floor)
    }

    pub fn note_call_past_edge(here: usize, caller: &Location) {
        let current = Stretch::current();
        if current.contains(here) {
            CURRENT.set(Stretch { past_edge: current.past_edge | bit(caller), ..current });
        }
    }
}

/// The thread's only stretch, until this is dropped. Each call from Rust makes one, so unlike
/// [`Entered`] it saves nothing.
pub struct Outermost(());

impl Outermost {
    /// `None` if the thread has a stretch already, or this stack has no room.
    #[inline(never)]
    pub fn enter(here: usize, extra: usize, reserve: usize) -> Option<Outermost> {
        if Stretch::current().length > 0 {
            return None;
        }
        let stretch = Stretch::survey(here, reserve);
        if !stretch.has_room(here, extra) {
            return None;
        }
        CURRENT.set(stretch);
        Some(Outermost(()))
    }
}

impl Drop for Outermost {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(Stretch::NONE);
    }
}

/// Makes a stretch the current one, until it is dropped.
pub struct Entered {
    outer: Stretch,
    edge: usize,
}

impl Entered {
    #[inline]
    pub fn new(stretch: Stretch) -> Entered {
        Entered { outer: CURRENT.replace(stretch), edge: stretch.edge }
    }
}

impl Drop for Entered {
    #[inline]
    fn drop(&mut self) {
        // Coroutines can end their stretches in any order, and then the outer one may be gone.
        let is_nested = Stretch::current().edge == self.edge;
        CURRENT.set(if is_nested { self.outer } else { Stretch::NONE });
    }
}
