//! The time of each `wl!` program as a ratio to hand-written Rust. An argument picks cases by name.
//!
//! The sides take turns, so that a busy moment or a state of the heap falls on all, and each side's least time counts.

mod cases;
#[path = "support/side.rs"]
mod side;

use cases::Bench;
use side::{Side, timed};
use std::hint::black_box;
use std::time::{Duration, Instant};
use wlt::Meter;

const LEAST_ROUNDS: usize = 7;
const TIME_FOR_A_CASE: Duration = Duration::from_secs(3);

struct Speed {
    filter: String,
}

impl Bench for Speed {
    fn case<I, O, J, P>(&mut self, name: &str, wl: Side<I, O>, metered: fn(I, &mut Meter) -> O, by_hand: Side<J, P>) {
        if !name.contains(&self.filter) {
            return;
        }
        let (mut best, start) = ([Duration::MAX; 3], Instant::now());
        let expected = timed(&by_hand, by_hand.run).1;
        for round in (0..).take_while(|round| *round < LEAST_ROUNDS || start.elapsed() < TIME_FOR_A_CASE) {
            for side in [0, 1, 2].map(|turn| (round + turn) % 3) {
                let (time, result) = match side {
                    0 => timed(&by_hand, black_box(by_hand.run)),
                    1 => timed(&wl, black_box(wl.run)),
                    _ => timed(&wl, |input| black_box(metered)(input, &mut Meter::new())),
                };
                assert!(result == expected, "the results of {name} differ");
                best[side] = best[side].min(time);
            }
        }
        let [by_hand, native, metered] = best;
        let (ratio, on_meter) = (native.div_duration_f64(by_hand), metered.div_duration_f64(native));
        println!("{name:<24}{native:>10.1?}{by_hand:>10.1?}{ratio:>8.2}{metered:>10.1?}{on_meter:>14.2}");
    }
}

fn main() {
    println!("{:<24}{:>10}{:>10}{:>8}{:>10}{:>14}", "time", "wl!", "by hand", "ratio", "Meter", "Meter / wl!");
    cases::run_all(&mut Speed { filter: side::filter() });
}
