//! What every comparison with hand-written Rust is made of.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::hint::black_box;
use std::time::{Duration, Instant};

/// One way to do a case's work. Making the input and reading the output are not part of it.
pub struct Side<'a, I, O> {
    pub input: &'a dyn Fn() -> I,
    pub run: fn(I) -> O,
    pub numbers: fn(O) -> Vec<i64>,
}

impl<I, O> Side<'_, I, O> {
    pub fn result(&self) -> Vec<i64> {
        (self.numbers)((self.run)((self.input)()))
    }
}

pub fn timed<I, O>(side: &Side<I, O>, run: impl FnOnce(I) -> O) -> (Duration, Vec<i64>) {
    let (input, start) = (black_box((side.input)()), Instant::now());
    let output = black_box(run(input));
    (start.elapsed(), (side.numbers)(output))
}

/// The argument that picks cases by name. Without one it is empty, which every name contains.
pub fn filter() -> String {
    std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default()
}
