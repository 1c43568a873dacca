//! Right folds over a hidden list: one that may be reordered, and one that may not.

use super::{Side, Suite, first, random};

mod wl {
    wlt::wl! {
        pub fn total(prices: hi list<int>) -> int {
            match prices {
                [] => 0,
                [price, ..rest] => price + total(rest),
            }
        }

        /// The lowest coefficient comes first.
        pub fn polynomial(coefficients: hi list<int>, x: un int) -> int {
            match coefficients {
                [] => 0,
                [c, ..higher] => (c + x * polynomial(higher, x)) % 1_000_003,
            }
        }
    }
}

fn total(prices: &[i64]) -> i64 {
    prices.iter().sum()
}

fn polynomial(coefficients: &[i64], x: i64) -> i64 {
    coefficients.iter().rfold(0, |higher, c| (c + x * higher) % 1_000_003)
}

pub fn run(suite: &mut impl Suite) {
    let prices = || random(500_000, 1000);
    suite.compare(
        "right fold: total",
        Side { input: &|| wlt::List::from(prices()), run: |xs| (wl::total(&xs), xs), numbers: first },
        Side { input: &prices, run: |xs| (total(&xs), xs), numbers: first },
    );
    let terms = || random(100_000, 1000);
    suite.compare(
        "right fold: polynomial",
        Side { input: &|| (wlt::List::from(terms()), 31), run: |(cs, x)| (wl::polynomial(&cs, x), cs), numbers: first },
        Side { input: &|| (terms(), 31), run: |(cs, x)| (polynomial(&cs, x), cs), numbers: first },
    );
}
