//! A generic `map`, `filter` and `fold` over lists, on numbers and on records.
//!
//! Rust makes the same three passes, each in place. One chain of iterators would be a different algorithm.

use super::{Side, Suite, one, random};
use wl::Order;
use wlt::List;

mod wl {
    wlt::wl! {
        #![implicit]

        fn map<A, B>(xs: list<A>, f: un fn(A) -> B) -> list<B> {
            match xs {
                [] => [],
                [x, ..rest] => [f(x), ..map(rest, f)],
            }
        }

        fn filter<A: drop>(xs: list<A>, wanted: un fn(hi A) -> bool) -> list<A> {
            match xs {
                [] => [],
                [x, ..rest] => if wanted(x) { [x, ..filter(rest, wanted)] } else { filter(rest, wanted) },
            }
        }

        fn fold<A, B>(xs: list<A>, so_far: B, step: un fn(B, A) -> B) -> B {
            match xs {
                [] => so_far,
                [x, ..rest] => fold(rest, step(so_far, x), step),
            }
        }

        pub fn odd_squares(numbers: list<int>) -> int {
            let squares = map(numbers, |n| n * n);
            let odd = filter(squares, |n| n % 2 == 1);
            fold(odd, 0, |sum, n| sum + n)
        }

        pub struct Order { pub price: int, pub quantity: int }

        pub fn bulk_revenue(orders: list<Order>, least: int) -> int {
            let bulk = filter(orders, |order| order.quantity >= least);
            let amounts = map(bulk, |order| order.price * order.quantity);
            fold(amounts, 0, |sum, amount| sum + amount)
        }
    }
}

fn odd_squares(numbers: Vec<i64>) -> i64 {
    let mut squares: Vec<i64> = numbers.into_iter().map(|n| n * n).collect();
    squares.retain(|n| n % 2 == 1);
    squares.iter().sum()
}

fn bulk_revenue(mut orders: Vec<Order>, least: i64) -> i64 {
    orders.retain(|order| order.quantity >= least);
    let amounts: Vec<i64> = orders.into_iter().map(|order| order.price * order.quantity).collect();
    amounts.iter().sum()
}

fn orders() -> Vec<Order> {
    random(100_000, 100_000).iter().map(|n| Order { price: n / 100, quantity: n % 100 }).collect()
}

pub fn run(suite: &mut impl Suite) {
    let numbers = || random(100_000, 1000);
    suite.compare(
        "pipeline: numbers",
        Side { input: &|| List::from(numbers()), run: wl::odd_squares, numbers: one },
        Side { input: &numbers, run: odd_squares, numbers: one },
    );
    suite.compare(
        "pipeline: records",
        Side { input: &|| (List::from(orders()), 10), run: |(xs, least)| wl::bulk_revenue(xs, least), numbers: one },
        Side { input: &|| (orders(), 10), run: |(xs, least)| bulk_revenue(xs, least), numbers: one },
    );
}
