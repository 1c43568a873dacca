//! Everyday code: `#![implicit]`, exits, loops, places, `mut` and text, run in every way that there is.
//!
//! `WLT_SCALE=20` makes each property take 20 times as many programs, and `WLT_SEED=1000000` starts them at
//! another seed. A failure shows its seed and its program.

mod cases;
mod compiled;
#[path = "../support/front.rs"]
mod front;
mod methods;
mod paths;
mod plain_rust;
mod resources;
#[path = "../support/rustc.rs"]
mod rustc;
#[path = "../support/seeds.rs"]
mod seeds;
mod stepped;
mod twins;

use seeds::seeds;

/// Shows the shortest few, which are the easiest to read.
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    let headlines: Vec<&str> = failures.iter().filter_map(|failure| failure.lines().next()).collect();
    let shortest = failures[..failures.len().min(2)].join("\n\n");
    assert!(failures.is_empty(), "{} fail:\n{}\n\n{shortest}", failures.len(), headlines.join("\n"));
}

/// A range of `u32`, unlike one of `usize`, gives the same choice on every platform.
fn pick<T>(rng: &mut fastrand::Rng, mut choices: Vec<T>) -> Option<T> {
    if choices.is_empty() {
        return None;
    }
    Some(choices.swap_remove(rng.u32(..choices.len() as u32) as usize))
}
