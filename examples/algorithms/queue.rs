//! A first-in, first-out queue as two lists. It is linear, so no old version can be used again, and
//! its amortised constant time holds without laziness.

wlt::wl! {
    #![implicit]

    pub struct Queue<T> {
        front: list<T>,
        /// Newest first.
        back: list<T>,
    }

    impl<T> Queue<T> {
        pub fn empty() -> Self {
            Queue { front: [], back: [] }
        }

        pub fn push(self, item: T) -> Self {
            let Queue { front, back } = self;
            Queue { front, back: [item, ..back] }
        }

        /// The oldest element and the rest of the queue. An empty queue is used up.
        pub fn pop(self) -> Option<(T, Self)> {
            match self {
                Queue { front: [item, ..front], back } => Some((item, Queue { front, back })),
                Queue { front: [], back: [] } => None,
                Queue { front: [], back } => Queue { front: reverse(back), back: [] }.pop(),
            }
        }
    }

    fn reverse<T>(items: list<T>) -> list<T> {
        let mut reversed = [];
        for item in items { reversed = [item, ..reversed]; }
        reversed
    }
}
