//! Expansion time against program size: `cargo bench --bench expansion`.
//!
//! rustc is asked only for a crate's dependency list, for which it expands macros, resolves names and
//! stops. So each time covers the real macro, unoptimised as Cargo builds it, and rustc's reading of
//! its output. The time of a one-line block is subtracted.

#[path = "../tests/support/long.rs"]
mod long;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/rustc.rs"]
mod rustc;

use std::process::ExitCode;
use std::time::{Duration, Instant};

const SIZES: [usize; 2] = [500, 5000];
const RUNS: usize = 5;
/// For ten times the program.
const WORST_RATIO: f64 = 15.0;

fn best_time(name: &str, items: &str) -> Duration {
    let host = rustc::Crate::new(name, &format!("wlt::wl! {{ {items} }}"));
    let mut command = host.command(&["--crate-type=lib", "--emit=dep-info"]);
    let time = |_| {
        let start = Instant::now();
        assert!(command.status().expect("rustc runs").success(), "{name} does not expand");
        start.elapsed()
    };
    (0..RUNS).map(time).min().expect("there is a run")
}

fn main() -> ExitCode {
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    let start_up = best_time("start_up", &long::shadowing_lets(1));
    println!("rustc with a one-line block: {} ms\n", start_up.as_millis());
    println!("{:<16} {:>12} {:>12} {:>7}", "shape", SIZES[0], SIZES[1], "ratio");
    let mut is_linear = true;
    for (name, shape) in long::SHAPES.iter().filter(|(name, _)| name.contains(&wanted)) {
        let [small, large] = SIZES.map(|size| best_time(name, &shape(size)).saturating_sub(start_up).as_secs_f64());
        println!("{name:<16} {:>9.0} ms {:>9.0} ms {:>7.1}", small * 1e3, large * 1e3, large / small);
        is_linear &= large / small <= WORST_RATIO;
    }
    if is_linear { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
