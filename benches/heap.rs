//! The peak heap of each `wl!` program, its input included, as a ratio to hand-written Rust.
//!
//! This is a program of its own because the counting allocator would disturb the timings.

mod cases;
#[path = "support/peak.rs"]
mod peak;
#[path = "support/side.rs"]
mod side;

use cases::Bench;
use peak::peak;
use side::Side;
use wlt::Meter;

struct Heap;

impl Bench for Heap {
    fn case<I, O, J, P>(&mut self, name: &str, wl: Side<I, O>, _: fn(I, &mut Meter) -> O, by_hand: Side<J, P>) {
        let ((ours, result), (theirs, expected)) = (peak(&wl), peak(&by_hand));
        assert!(result == expected, "the results of {name} differ");
        println!("{name:<24}{ours:>12}{theirs:>12}{:>8.2}", ours.max(1) as f64 / theirs.max(1) as f64);
    }
}

fn main() {
    println!("{:<24}{:>12}{:>12}{:>8}", "peak heap in bytes", "wl!", "by hand", "ratio");
    cases::run_all(&mut Heap);
}
