//! The extern operators of generated programs. They record each call, and how each resource ends.
//!
//! They allocate nothing, so that they can run under the counting allocator.

use std::cell::RefCell;

const CAPACITY: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
struct Life {
    consumed: usize,
    dropped: usize,
}

struct Event {
    operator: &'static str,
    first: i64,
    second: Option<i64>,
}

#[derive(Default)]
struct Ledger {
    events: Vec<Event>,
    /// A resource's number is its position here.
    lives: Vec<Life>,
    failing_at: Option<usize>,
}

thread_local! {
    static LEDGER: RefCell<Ledger> = RefCell::default();
}

/// Empties the ledger. The operator at position `failing_at` will panic.
pub fn start(failing_at: Option<usize>) {
    LEDGER.with_borrow_mut(|ledger| {
        ledger.events.clear();
        ledger.events.reserve(CAPACITY);
        ledger.lives.clear();
        ledger.lives.reserve(CAPACITY);
        ledger.failing_at = failing_at;
    });
}

pub fn events() -> Vec<String> {
    let show = |Event { operator, first, second }: &Event| match second {
        Some(second) => format!("{operator}[{first}, {second}]"),
        None => format!("{operator}[{first}]"),
    };
    LEDGER.with_borrow(|ledger| ledger.events.iter().map(show).collect())
}

pub fn dropped() -> Vec<usize> {
    resources(|life| life.dropped > 0)
}

/// Those that have not ended exactly once.
pub fn unbalanced() -> Vec<usize> {
    resources(|life| life.consumed + life.dropped != 1)
}

fn resources(wanted: fn(Life) -> bool) -> Vec<usize> {
    LEDGER.with_borrow(|ledger| (0..ledger.lives.len()).filter(|&number| wanted(ledger.lives[number])).collect())
}

fn record(operator: &'static str, first: i64, second: Option<i64>) {
    LEDGER.with_borrow_mut(|ledger| {
        assert!(ledger.failing_at != Some(ledger.events.len()) && ledger.events.len() < CAPACITY);
        ledger.events.push(Event { operator, first, second });
    });
}

pub struct Res(i64);

impl Res {
    fn new() -> Res {
        LEDGER.with_borrow_mut(|ledger| {
            ledger.lives.push(Life::default());
            Res(ledger.lives.len() as i64 - 1)
        })
    }

    fn consume(self) -> i64 {
        let number = std::mem::ManuallyDrop::new(self).0;
        LEDGER.with_borrow_mut(|ledger| ledger.lives[number as usize].consumed += 1);
        number
    }
}

impl Drop for Res {
    fn drop(&mut self) {
        LEDGER.with_borrow_mut(|ledger| ledger.lives[self.0 as usize].dropped += 1);
    }
}

/// As the machine prints the number that stands for it.
impl std::fmt::Debug for Res {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0)
    }
}

pub fn open(n: i64) -> Res {
    record("open", n, None);
    Res::new()
}

pub fn peek(res: &Res) -> i64 {
    record("peek", res.0, None);
    res.0
}

pub fn renew(res: Res, n: i64) -> Res {
    record("renew", res.0, Some(n));
    res.consume();
    Res::new()
}

pub fn merge(first: Res, second: Res) -> Res {
    record("merge", first.0, Some(second.0));
    first.consume();
    second.consume();
    Res::new()
}

pub fn close(res: Res) -> i64 {
    record("close", res.0, None);
    res.consume()
}

pub fn say(n: i64) -> i64 {
    record("say", n, None);
    n
}

pub fn note(n: i64) {
    record("note", n, None);
}
