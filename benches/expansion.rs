//! Expansion time against program size: `cargo bench --bench expansion`.
//!
//! rustc is asked only for a crate's dependency list, for which it expands macros, resolves names and
//! stops. So each time covers the real macro, unoptimised as Cargo builds it, and rustc's reading of
//! its output. The time of a one-line block is subtracted.

#[path = "../tests/support/long.rs"]
mod long;
#[path = "../tests/support/rustc.rs"]
mod rustc;

use std::process::ExitCode;
use std::time::{Duration, Instant};

const RUNS: usize = 7;
/// For ten times the program.
const WORST_RATIO: f64 = 15.0;

/// The programs take turns, so that a busy moment of the machine falls on them all.
fn best_times(name: &str, programs: [String; 3]) -> [Duration; 3] {
    let mut best = [Duration::MAX; 3];
    for _ in 0..RUNS {
        for (items, best) in programs.iter().zip(&mut best) {
            let host = rustc::Crate::new(name, &format!("wlt::wl! {{ {items} }}"));
            let mut command = host.command(&["--crate-type=lib", "--emit=dep-info"]);
            let start = Instant::now();
            assert!(command.status().expect("rustc runs").success(), "{name} does not expand");
            *best = start.elapsed().min(*best);
        }
    }
    best
}

fn main() -> ExitCode {
    // `cargo test --all-targets` runs this too, and a time is no test.
    if !std::env::args().any(|arg| arg == "--bench") {
        return ExitCode::SUCCESS;
    }
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    println!("{:<16} {:>6} {:>12} {:>12} {:>7}", "shape", "n", "time at n", "at 10 n", "ratio");
    let mut is_linear = true;
    for (name, size, shape) in long::SHAPES.iter().filter(|(name, ..)| name.contains(&wanted)) {
        let [start_up, small, large] = best_times(name, [long::shadowing_lets(1), shape(*size), shape(10 * size)]);
        let [small, large] = [small, large].map(|time| time.saturating_sub(start_up).as_secs_f64());
        println!("{name:<16} {size:>6} {:>9.0} ms {:>9.0} ms {:>7.1}", small * 1e3, large * 1e3, large / small);
        is_linear &= large / small <= WORST_RATIO;
    }
    if is_linear { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
