//! A first-in, first-out queue as two lists. It is linear, so no old version can be used again, and
//! its amortised constant time holds without laziness.

wlt::wl! {
    pub struct Queue<T> {
        front: list<T>,
        /// Newest first.
        back: list<T>,
    }

    pub fn empty<T>() -> Queue<T> {
        Queue { front: [], back: [] }
    }

    pub fn push<T>(Queue { front, back }: Queue<T>, item: T) -> Queue<T> {
        Queue { front, back: [item, ..back] }
    }

    /// The oldest element and the rest of the queue. An empty queue is used up.
    pub fn pop<T>(queue: Queue<T>) -> Option<(T, Queue<T>)> {
        match queue {
            Queue { front: [item, ..front], back } => Some((item, Queue { front, back })),
            Queue { front: [], back: [] } => None,
            Queue { front: [], back } => pop(Queue { front: reverse(back, []), back: [] }),
        }
    }

    fn reverse<T>(items: list<T>, onto: list<T>) -> list<T> {
        match items {
            [] => onto,
            [item, ..rest] => reverse(rest, [item, ..onto]),
        }
    }
}
