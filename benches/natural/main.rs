//! The time of ordinary `wl!` programs as a ratio to the same algorithms in Rust. An argument picks programs by name.
//!
//! The sides take turns, and each side's least time counts. `WLT_TURNS` sets the number of turns.

mod programs;
mod ratios;
#[path = "../support/side.rs"]
mod side;

use programs::Suite;
use ratios::Ratios;
use side::{Side, timed};
use std::hint::black_box;
use std::time::Duration;

const TURNS: usize = 21;

struct Times {
    turns: usize,
    ratios: Ratios,
}

impl Suite for Times {
    fn compare<I, O, J, P>(&mut self, name: &'static str, wl: Side<I, O>, rust: Side<J, P>) {
        if !name.contains(&side::filter()) {
            return;
        }
        let expected = rust.result();
        let mut best = [Duration::MAX; 2];
        for turn in 0..self.turns {
            // Whichever goes second finds the heap as the other left it, so the order alternates.
            for side in [turn % 2, 1 - turn % 2] {
                let (time, result) = match side {
                    0 => timed(&wl, black_box(wl.run)),
                    _ => timed(&rust, black_box(rust.run)),
                };
                assert!(result == expected, "the results of {name} differ");
                best[side] = best[side].min(time);
            }
        }
        let [ours, theirs] = best;
        self.ratios.row(name, ours, theirs, ours.div_duration_f64(theirs));
    }
}

struct Results;

impl Suite for Results {
    fn compare<I, O, J, P>(&mut self, name: &'static str, wl: Side<I, O>, rust: Side<J, P>) {
        if name.contains(&side::filter()) {
            assert!(wl.result() == rust.result(), "the results of {name} differ");
            println!("{name}: the results are equal");
        }
    }
}

fn turns() -> usize {
    let Ok(text) = std::env::var("WLT_TURNS") else { return TURNS };
    text.parse().ok().filter(|turns| *turns > 0).expect("WLT_TURNS must be a positive number")
}

fn main() {
    // `cargo test` runs this too, and a time is no test.
    if !std::env::args().any(|arg| arg == "--bench") {
        return programs::run_all(&mut Results);
    }
    let mut times = Times { turns: turns(), ratios: Ratios::new("time") };
    programs::run_all(&mut times);
    times.ratios.summarise();
}
