//! Everyday code: `#![implicit]`, exits, loops, places, `mut` and text, run in every way that there is.
//!
//! `WLT_SCALE=20` makes each property take 20 times as many programs, and `WLT_SEED=1000000` starts them at
//! another seed. A failure shows its seed and its program.

mod cases;
mod compiled;
mod paths;
mod plain_rust;
mod resources;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
mod stepped;
mod twins;

/// Each test has a `series` of its own, so that between them they see more programs.
fn seeds(series: u64, count: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let first = setting("WLT_SEED", 0) + (series << 32);
    first..first + count * setting("WLT_SCALE", 1)
}

/// Shows the shortest few, which are the easiest to read.
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    let headlines: Vec<&str> = failures.iter().filter_map(|failure| failure.lines().next()).collect();
    let shortest = failures[..failures.len().min(2)].join("\n\n");
    assert!(failures.is_empty(), "{} fail:\n{}\n\n{shortest}", failures.len(), headlines.join("\n"));
}
