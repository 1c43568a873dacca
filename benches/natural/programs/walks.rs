//! Walks along lists: a tail-recursive one that reads, one that consumes, and a merge that builds its result.

use super::{Side, Suite, first, one, random};
use std::convert::identity;
use wlt::List;

mod wl {
    wlt::wl! {
        fn trade(prices: hi list<un int>, lowest: un int, best: un int) -> un int {
            match prices {
                [] => best,
                [price, ..later] => trade(later, min(lowest, price), max(best, price - lowest)),
            }
        }

        /// The most that one purchase and a later sale can earn.
        pub fn best_trade(prices: hi list<un int>) -> un int {
            match prices {
                [] => 0,
                [price, ..later] => trade(later, price, 0),
            }
        }

        /// Applies each change to the balance, unless it would overdraw it.
        pub fn settle(changes: list<un int>, balance: un int) -> un int {
            match changes {
                [] => balance,
                [change, ..rest] => if balance + change < 0 { settle(rest, balance) } else { settle(rest, balance + change) },
            }
        }

        pub fn merge(xs: list<un int>, ys: list<un int>) -> list<un int> {
            match (xs, ys) {
                ([], ys) => ys,
                (xs, []) => xs,
                ([x, ..xs], [y, ..ys]) => {
                    if x <= y { [x, ..merge(xs, [y, ..ys])] } else { [y, ..merge([x, ..xs], ys)] }
                }
            }
        }
    }
}

fn best_trade(prices: &[i64]) -> i64 {
    let [first, later @ ..] = prices else { return 0 };
    let (mut lowest, mut best) = (*first, 0);
    for &price in later {
        best = best.max(price - lowest);
        lowest = lowest.min(price);
    }
    best
}

fn settle(changes: Vec<i64>, mut balance: i64) -> i64 {
    for change in changes {
        if balance + change >= 0 {
            balance += change;
        }
    }
    balance
}

fn merge(xs: Vec<i64>, ys: Vec<i64>) -> Vec<i64> {
    let mut merged = Vec::with_capacity(xs.len() + ys.len());
    let (mut i, mut j) = (0, 0);
    while i < xs.len() && j < ys.len() {
        if xs[i] <= ys[j] {
            merged.push(xs[i]);
            i += 1;
        } else {
            merged.push(ys[j]);
            j += 1;
        }
    }
    merged.extend(&xs[i..]);
    merged.extend(&ys[j..]);
    merged
}

fn sorted_pair() -> (Vec<i64>, Vec<i64>) {
    let mut xs = random(100_000, 1 << 30);
    let mut ys = xs.split_off(40_000);
    xs.shrink_to_fit();
    xs.sort_unstable();
    ys.sort_unstable();
    (xs, ys)
}

pub fn run(suite: &mut impl Suite) {
    let prices = || random(400_000, 1 << 30);
    suite.compare(
        "walk: hidden list",
        Side { input: &|| List::from(prices()), run: |xs| (wl::best_trade(&xs), xs), numbers: first },
        Side { input: &prices, run: |xs| (best_trade(&xs), xs), numbers: first },
    );
    let changes = || random(400_000, 201).into_iter().map(|n| n - 100).collect::<Vec<_>>();
    suite.compare(
        "walk: owned list",
        Side { input: &|| List::from(changes()), run: |xs| wl::settle(xs, 0), numbers: one },
        Side { input: &changes, run: |xs| settle(xs, 0), numbers: one },
    );
    suite.compare(
        "walk: merge",
        Side { input: &|| as_lists(sorted_pair()), run: |(xs, ys)| wl::merge(xs, ys), numbers: Vec::from },
        Side { input: &sorted_pair, run: |(xs, ys)| merge(xs, ys), numbers: identity },
    );
}

fn as_lists((xs, ys): (Vec<i64>, Vec<i64>)) -> (List<i64>, List<i64>) {
    (xs.into(), ys.into())
}
