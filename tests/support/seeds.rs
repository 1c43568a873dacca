//! The seeds of a property's programs, which `WLT_SEED` moves and `WLT_SCALE` multiplies.

/// Each test has a `series` of its own, so that between them they see more programs.
pub fn seeds(series: u64, count: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let first = setting("WLT_SEED", 0) + (series << 32);
    first..first + count * setting("WLT_SCALE", 1)
}
