//! A table of ratios, printed a row at a time, that ends in their geometric mean and the worst of them.

use std::fmt::Debug;

struct Row {
    name: &'static str,
    ratio: f64,
}

pub struct Ratios {
    rows: Vec<Row>,
}

impl Ratios {
    pub fn new(title: &str) -> Self {
        println!("{title:<24}{:>12}{:>12}{:>8}", "wl!", "Rust", "ratio");
        Ratios { rows: Vec::new() }
    }

    pub fn row<T: Debug>(&mut self, name: &'static str, ours: T, theirs: T, ratio: f64) {
        println!("{name:<24}{ours:>12.1?}{theirs:>12.1?}{ratio:>8.2}");
        self.rows.push(Row { name, ratio });
    }

    pub fn summarise(self) {
        let Some(worst) = self.rows.iter().max_by(|a, b| a.ratio.total_cmp(&b.ratio)) else {
            println!("no program has that name");
            return;
        };
        let logarithms: f64 = self.rows.iter().map(|row| row.ratio.ln()).sum();
        let mean = (logarithms / self.rows.len() as f64).exp();
        println!("\n{:<48}{mean:>8.2}", format!("geometric mean of {}", self.rows.len()));
        println!("{:<48}{:>8.2}", format!("worst: {}", worst.name), worst.ratio);
    }
}
