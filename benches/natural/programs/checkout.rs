//! A simulation of a shop's tills, each with a queue made of two lists.

use super::{Side, Suite, first, random};

mod wl {
    wlt::wl! {
        #![implicit]

        struct Queue<T> { front: list<T>, back: list<T> }

        impl<T: drop> Queue<T> {
            fn new() -> Self { Queue { front: [], back: [] } }

            fn push(&mut self, item: T) {
                self.back = [item, ..replace(self.back, [])];
            }

            fn pop(&mut self) -> Option<T> {
                if self.front.is_empty() {
                    for item in replace(self.back, []) {
                        self.front = [item, ..replace(self.front, [])];
                    }
                }
                match replace(self.front, []) {
                    [] => None,
                    [item, ..rest] => {
                        self.front = rest;
                        Some(item)
                    }
                }
            }
        }

        struct Customer { arrived: int, items: int }
        struct Till { queue: Queue<Customer>, waiting: int, free_at: int }

        /// The total time spent in queues. At each tick a customer joins the shortest, unless the basket is empty.
        pub fn simulate(baskets: hi array, count: int) -> int {
            let mut tills = array![];
            for _ in 0..count { tills.push(Till { queue: Queue::new(), waiting: 0, free_at: 0 }); }
            let mut waited = 0;
            for (now, items) in baskets.iter().enumerate() {
                if items > 0 {
                    let mut shortest = 0;
                    for i in 1..count {
                        if tills[i].waiting < tills[shortest].waiting { shortest = i; }
                    }
                    tills[shortest].queue.push(Customer { arrived: now, items });
                    tills[shortest].waiting += 1;
                }
                for i in 0..count {
                    if tills[i].free_at > now { continue; }
                    if let Some(customer) = tills[i].queue.pop() {
                        waited += now - customer.arrived;
                        tills[i].waiting -= 1;
                        tills[i].free_at = now + customer.items;
                    }
                }
            }
            waited
        }
    }
}

struct Queue<T> {
    front: Vec<T>,
    back: Vec<T>,
}

impl<T> Queue<T> {
    fn new() -> Self {
        Queue { front: Vec::new(), back: Vec::new() }
    }

    fn push(&mut self, item: T) {
        self.back.push(item);
    }

    fn pop(&mut self) -> Option<T> {
        if self.front.is_empty() {
            self.front.extend(self.back.drain(..).rev());
        }
        self.front.pop()
    }
}

struct Customer {
    arrived: i64,
    items: i64,
}

struct Till {
    queue: Queue<Customer>,
    waiting: i64,
    free_at: i64,
}

fn simulate(baskets: &[i64], count: usize) -> i64 {
    let mut tills: Vec<_> = (0..count).map(|_| Till { queue: Queue::new(), waiting: 0, free_at: 0 }).collect();
    let mut waited = 0;
    for (now, &items) in (0..).zip(baskets) {
        if items > 0 {
            let shortest = tills.iter_mut().min_by_key(|till| till.waiting).expect("the shop has a till");
            shortest.queue.push(Customer { arrived: now, items });
            shortest.waiting += 1;
        }
        for till in tills.iter_mut().filter(|till| till.free_at <= now) {
            if let Some(customer) = till.queue.pop() {
                waited += now - customer.arrived;
                till.waiting -= 1;
                till.free_at = now + customer.items;
            }
        }
    }
    waited
}

pub fn run(suite: &mut impl Suite) {
    let baskets = || random(30_000, 9);
    suite.compare(
        "two-list queue",
        Side { input: &baskets, run: |baskets| (wl::simulate(&baskets, 4), baskets), numbers: first },
        Side { input: &baskets, run: |baskets| (simulate(&baskets, 4), baskets), numbers: first },
    );
}
