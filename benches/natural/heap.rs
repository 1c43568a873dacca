//! The peak heap of ordinary `wl!` programs, their input included, as a ratio to the same algorithms in Rust.
//!
//! This is a program of its own because the counting allocator would disturb the timings.

#[path = "../support/peak.rs"]
mod peak;
mod programs;
mod ratios;
#[path = "../support/side.rs"]
mod side;

use peak::peak;
use programs::Suite;
use ratios::Ratios;
use side::Side;

struct Heap {
    ratios: Ratios,
}

impl Suite for Heap {
    fn compare<I, O, J, P>(&mut self, name: &'static str, wl: Side<I, O>, rust: Side<J, P>) {
        if !name.contains(&side::filter()) {
            return;
        }
        let ((ours, result), (theirs, expected)) = (peak(&wl), peak(&rust));
        assert!(result == expected, "the results of {name} differ");
        self.ratios.row(name, ours, theirs, ours.max(1) as f64 / theirs.max(1) as f64);
    }
}

fn main() {
    let mut heap = Heap { ratios: Ratios::new("peak heap in bytes") };
    programs::run_all(&mut heap);
    heap.ratios.summarise();
}
