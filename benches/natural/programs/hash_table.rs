//! Counting keys in a hash table with linear probing, which doubles when it is half full.

use super::{Side, Suite, random};
use std::mem::replace;

mod wl {
    wlt::wl! {
        #![implicit]

        struct Table { slots: array<Option<(int, int)>>, used: int }

        impl Table {
            fn new() -> Self { Table { slots: array![None; 16], used: 0 } }

            /// The slot that holds the key, or the empty one where it belongs.
            fn find(&self, key: int) -> int {
                let mask = len(self.slots) - 1;
                let mut at = (wrapping_mul(key, 0x2545_f491_4f6c_dd1d) >> 32) & mask;
                while let Some((other, _)) = self.slots[at] {
                    if other == key { break; }
                    at = (at + 1) & mask;
                }
                at
            }

            fn grow(&mut self) {
                let larger = array![None; 2 * len(self.slots)];
                for slot in replace(self.slots, larger) {
                    if let Some((key, count)) = slot {
                        let at = self.find(key);
                        self.slots[at] = Some((key, count));
                    }
                }
            }

            /// Gives the key's new count.
            fn add(&mut self, key: int) -> int {
                if 2 * self.used >= len(self.slots) { self.grow(); }
                let at = self.find(key);
                let count = match self.slots[at] {
                    Some((_, count)) => count + 1,
                    None => { self.used += 1; 1 }
                };
                self.slots[at] = Some((key, count));
                count
            }
        }

        /// The number of different keys, and the count of the commonest.
        pub fn tally(keys: hi array) -> (int, int) {
            let mut table = Table::new();
            let mut most = 0;
            for key in keys { most = max(most, table.add(key)); }
            (table.used, most)
        }
    }
}

struct Table {
    slots: Vec<Option<(i64, i64)>>,
    used: usize,
}

impl Table {
    fn new() -> Self {
        Table { slots: vec![None; 16], used: 0 }
    }

    fn find(&self, key: i64) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = (key.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 32) as usize & mask;
        while let Some((other, _)) = self.slots[at] {
            if other == key {
                break;
            }
            at = (at + 1) & mask;
        }
        at
    }

    fn grow(&mut self) {
        let larger = vec![None; 2 * self.slots.len()];
        for (key, count) in replace(&mut self.slots, larger).into_iter().flatten() {
            let at = self.find(key);
            self.slots[at] = Some((key, count));
        }
    }

    fn add(&mut self, key: i64) -> i64 {
        if 2 * self.used >= self.slots.len() {
            self.grow();
        }
        let at = self.find(key);
        let (_, count) = self.slots[at].get_or_insert_with(|| {
            self.used += 1;
            (key, 0)
        });
        *count += 1;
        *count
    }
}

fn tally(keys: &[i64]) -> (i64, i64) {
    let mut table = Table::new();
    let most = keys.iter().map(|&key| table.add(key)).max().unwrap_or(0);
    (table.used as i64, most)
}

pub fn run(suite: &mut impl Suite) {
    // Squares, since keys in a row would hardly ever collide.
    let keys = || random(100_000, 12_000).iter().map(|n| n * n).collect::<Vec<_>>();
    let numbers = |(different, most)| vec![different, most];
    suite.compare(
        "hash table",
        Side { input: &keys, run: |keys| wl::tally(&keys), numbers },
        Side { input: &keys, run: |keys| tally(&keys), numbers },
    );
}
