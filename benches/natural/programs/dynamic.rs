//! Dynamic programmes: edit distance in a table of rows, and a knapsack in one row that is filled backwards.

use super::{Side, Suite, one, random};

mod wl {
    wlt::wl! {
        #![implicit]

        pub fn edit_distance(a: hi array<u8>, b: hi array<u8>) -> int {
            let mut table = array![array![0; len(b) + 1]; len(a) + 1];
            for i in 0..=len(a) { table[i][0] = i; }
            for j in 0..=len(b) { table[0][j] = j; }
            for i in 0..len(a) {
                for j in 0..len(b) {
                    let change = table[i][j] + if a[i] == b[j] { 0 } else { 1 };
                    table[i + 1][j + 1] = min(change, min(table[i][j + 1], table[i + 1][j]) + 1);
                }
            }
            table[len(a)][len(b)]
        }

        /// An item is a weight and a value.
        pub fn knapsack(items: hi array<(int, int)>, capacity: int) -> int {
            let mut best = array![0; capacity + 1];
            for (weight, value) in items {
                for room in (weight..=capacity).rev() {
                    best[room] = max(best[room], best[room - weight] + value);
                }
            }
            best[capacity]
        }
    }
}

fn edit_distance(a: &[u8], b: &[u8]) -> i64 {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for (i, row) in table.iter_mut().enumerate() {
        row[0] = i as i64;
    }
    for (j, cell) in table[0].iter_mut().enumerate() {
        *cell = j as i64;
    }
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            let change = table[i][j] + i64::from(x != y);
            table[i + 1][j + 1] = change.min(table[i][j + 1].min(table[i + 1][j]) + 1);
        }
    }
    table[a.len()][b.len()]
}

fn knapsack(items: &[(usize, i64)], capacity: usize) -> i64 {
    let mut best = vec![0; capacity + 1];
    for &(weight, value) in items {
        for room in (weight..=capacity).rev() {
            best[room] = best[room].max(best[room - weight] + value);
        }
    }
    best[capacity]
}

fn strands() -> (Vec<u8>, Vec<u8>) {
    let letters: Vec<u8> = random(900, 4).iter().map(|&n| b"ACGT"[n as usize]).collect();
    (letters[..400].to_vec(), letters[400..].to_vec())
}

fn items<T>(weight: fn(i64) -> T) -> Vec<(T, i64)> {
    random(200, 100_000).iter().map(|n| (weight(1 + n % 100), n / 100)).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "dynamic: edit distance",
        Side { input: &strands, run: |(a, b)| wl::edit_distance(&a, &b), numbers: one },
        Side { input: &strands, run: |(a, b)| edit_distance(&a, &b), numbers: one },
    );
    suite.compare(
        "dynamic: knapsack",
        Side { input: &|| (items(|n| n), 4000), run: |(items, room)| wl::knapsack(&items, room), numbers: one },
        Side { input: &|| (items(|n| n as usize), 4000), run: |(items, room)| knapsack(&items, room), numbers: one },
    );
}
