//! Each `wl!` program beside the same algorithm in hand-written safe Rust.

#![allow(dead_code, reason = "the examples have more in them than is measured")]

#[path = "../../examples/algorithms/arrays.rs"]
mod arrays;
mod by_hand;
#[path = "../../examples/algorithms/linked.rs"]
mod linked;
#[path = "../../examples/paper/programs.rs"]
mod programs;
#[path = "../../examples/algorithms/red_black.rs"]
mod red_black;

use crate::side::Side;
use programs::{fib, map, mapa, sort, sort_linear};
use red_black::Set;
use wlt::Meter;

pub trait Bench {
    fn case<I, O, J, P>(&mut self, name: &str, wl: Side<I, O>, metered: fn(I, &mut Meter) -> O, by_hand: Side<J, P>);
}

const MILLION: i64 = 1_000_000;

pub fn run_all(bench: &mut impl Bench) {
    let ascending = || (0..MILLION).collect::<Vec<_>>();
    let reversed = || (0..20_000).rev().collect::<Vec<i64>>();
    let random = || {
        let mut random = fastrand::Rng::with_seed(1);
        (0..MILLION).map(|_| random.i64(..)).collect::<Vec<_>>()
    };
    let triple = |(x, w, y)| vec![x, w, y];
    let same = |numbers| numbers;

    bench.case(
        "fib",
        Side { input: &|| 10_000, run: fib::li::fib, numbers: triple },
        fib::li::fib_in,
        Side { input: &|| 10_000, run: by_hand::fib, numbers: triple },
    );
    bench.case(
        "mapa",
        Side { input: &|| (ascending(), 0, MILLION), run: mapa::li::increment, numbers: |whole| whole.0 },
        mapa::li::increment_in,
        Side { input: &ascending, run: by_hand::increment, numbers: same },
    );
    bench.case(
        "sort",
        Side { input: &|| (reversed(), 0, 20_000), run: sort::li::sort, numbers: same },
        sort::li::sort_in,
        Side { input: &reversed, run: by_hand::insertion_sort, numbers: same },
    );
    bench.case(
        "sort_linear",
        Side { input: &|| (reversed(), 20_000), run: |(a, n)| sort_linear::li::sort(a, 0, n), numbers: same },
        |(a, n), meter| sort_linear::li::sort_in(a, 0, n, meter),
        Side { input: &reversed, run: by_hand::insertion_sort, numbers: same },
    );
    let list = || Side { input: &|| map::li::count((MILLION, 0)), run: map::li::increment, numbers: Vec::from };
    bench.case(
        "map",
        list(),
        map::li::increment_in,
        Side { input: &ascending, run: by_hand::increment, numbers: same },
    );
    bench.case(
        "map, against a Box list",
        list(),
        map::li::increment_in,
        Side { input: &|| by_hand::link(ascending()), run: by_hand::increment_list, numbers: by_hand::unlink },
    );
    bench.case(
        "quicksort",
        Side { input: &random, run: arrays::quicksort, numbers: same },
        arrays::quicksort_in,
        Side { input: &random, run: by_hand::quicksort, numbers: same },
    );
    bench.case(
        "merge sort",
        Side { input: &|| random().into(), run: |xs| linked::merge_sort(xs, |a, b| a < b), numbers: Vec::from },
        |xs, meter| linked::merge_sort_in(xs, |a, b| a < b, meter),
        Side { input: &|| by_hand::link(random()), run: by_hand::merge_sort, numbers: by_hand::unlink },
    );
    bench.case(
        "red-black tree",
        Side { input: &|| random().into(), run: |keys| red_black::insert_all(Set::Leaf, keys), numbers: keys },
        |keys, meter| red_black::insert_all_in(Set::Leaf, keys, meter),
        Side { input: &random, run: by_hand::insert_all, numbers: by_hand::keys },
    );
}

fn keys(set: Set) -> Vec<i64> {
    red_black::fold(&set, Vec::new(), |mut keys, key| {
        keys.push(key);
        keys
    })
}
