//! Dijkstra's shortest paths, with a binary heap in an array.

use super::{Side, Suite, random};

mod wl {
    wlt::wl! {
        #![implicit]

        struct Heap { entries: array<(int, int)> }

        impl Heap {
            fn push(&mut self, entry: (int, int)) {
                let mut at = self.entries.len();
                self.entries.push(entry);
                while at > 0 && self.entries[at] < self.entries[(at - 1) / 2] {
                    self.entries.swap(at, (at - 1) / 2);
                    at = (at - 1) / 2;
                }
            }

            fn pop(&mut self) -> Option<(int, int)> {
                let last = self.entries.pop()?;
                if self.entries.is_empty() { return Some(last); }
                let least = replace(self.entries[0], last);
                let mut at = 0;
                loop {
                    let mut child = 2 * at + 1;
                    if child + 1 < self.entries.len() && self.entries[child + 1] < self.entries[child] { child += 1; }
                    if child >= self.entries.len() || self.entries[at] <= self.entries[child] { return Some(least); }
                    self.entries.swap(at, child);
                    at = child;
                }
            }
        }

        /// `roads[town]` holds the other end and the length of each road from there.
        pub fn distances(roads: hi array<array<(int, int)>>, start: int) -> array {
            let mut best = array![int::MAX; roads.len()];
            let mut heap = Heap { entries: array![] };
            best[start] = 0;
            heap.push((0, start));
            while let Some((distance, town)) = heap.pop() {
                if distance > best[town] { continue; }
                for (next, length) in roads[town] {
                    let through = distance + length;
                    if through < best[next] {
                        best[next] = through;
                        heap.push((through, next));
                    }
                }
            }
            best
        }
    }
}

struct Heap {
    entries: Vec<(i64, usize)>,
}

impl Heap {
    fn push(&mut self, entry: (i64, usize)) {
        let mut at = self.entries.len();
        self.entries.push(entry);
        while at > 0 && self.entries[at] < self.entries[(at - 1) / 2] {
            self.entries.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn pop(&mut self) -> Option<(i64, usize)> {
        let last = self.entries.pop()?;
        let Some(root) = self.entries.first_mut() else { return Some(last) };
        let least = std::mem::replace(root, last);
        let mut at = 0;
        loop {
            let mut child = 2 * at + 1;
            if child + 1 < self.entries.len() && self.entries[child + 1] < self.entries[child] {
                child += 1;
            }
            if child >= self.entries.len() || self.entries[at] <= self.entries[child] {
                return Some(least);
            }
            self.entries.swap(at, child);
            at = child;
        }
    }
}

fn distances(roads: &[Vec<(usize, i64)>], start: usize) -> Vec<i64> {
    let mut best = vec![i64::MAX; roads.len()];
    let mut heap = Heap { entries: Vec::new() };
    best[start] = 0;
    heap.push((0, start));
    while let Some((distance, town)) = heap.pop() {
        if distance > best[town] {
            continue;
        }
        for &(next, length) in &roads[town] {
            let through = distance + length;
            if through < best[next] {
                best[next] = through;
                heap.push((through, next));
            }
        }
    }
    best
}

fn roads<T>(town: fn(i64) -> T) -> Vec<Vec<(T, i64)>> {
    const TOWNS: i64 = 5_000;
    let numbers = random(TOWNS as usize * 6, TOWNS * 100);
    numbers.chunks(6).map(|from| from.iter().map(|n| (town(n % TOWNS), 1 + n / TOWNS)).collect()).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "graph: Dijkstra",
        Side { input: &|| roads(|n| n), run: |map| (wl::distances(&map, 0), map), numbers: |(best, _)| best },
        Side { input: &|| roads(|n| n as usize), run: |map| (distances(&map, 0), map), numbers: |(best, _)| best },
    );
}
