//! The long mode: any range of seeds, in batches on several threads, going on after failures.

use super::batch::Batch;
use super::compiler::{Compiler, Profile};
use super::verdicts::{Failure, Verdicts};
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

/// Of every `ROUND` seeds, the last `RELEASE` get a release build.
const ROUND: u64 = 1_000;
const RELEASE: u64 = 40;
/// Large enough to share the cost of starting and linking, and small enough to compile again after a failure.
const BATCH: u64 = 320;

fn seeds() -> Range<u64> {
    let text = std::env::var("WLT_SEEDS").unwrap_or_else(|_| "0..1000".to_owned());
    let number = |part: &str| -> u64 {
        part.parse().unwrap_or_else(|_| panic!("WLT_SEEDS is `{text}`, and not a seed or a range like `0..1000`"))
    };
    let seeds = match text.split_once("..") {
        Some((start, end)) => number(start)..number(end),
        None => number(&text)..number(&text) + 1,
    };
    assert!(!seeds.is_empty(), "WLT_SEEDS is `{text}`, which holds no seed");
    seeds
}

fn threads() -> usize {
    match std::env::var("WLT_JOBS") {
        Ok(text) => text.parse().ok().filter(|&jobs| jobs > 0).expect("WLT_JOBS is a positive number"),
        Err(_) => std::thread::available_parallelism().map_or(1, usize::from),
    }
}

/// It depends on the seed alone, so that a seed means the same in any range.
fn profile(seed: u64) -> Profile {
    if seed % ROUND >= ROUND - RELEASE { Profile::Release } else { Profile::Debug }
}

fn batches(seeds: Range<u64>) -> Vec<Range<u64>> {
    let mut batches: Vec<Range<u64>> = Vec::new();
    for seed in seeds {
        match batches.last_mut() {
            Some(last) if last.end - last.start < BATCH && profile(last.start) == profile(seed) => last.end += 1,
            _ => batches.push(seed..seed + 1),
        }
    }
    batches
}

/// The name starts with the program's size, so that a listing has the smallest first.
fn save(failure: &Failure, directory: &Path) {
    let Failure { seed, profile, why, source } = failure;
    let rerun = format!("WLT_SEEDS={seed} cargo test --test properties long_mode -- --ignored --nocapture");
    let header: String = format!("{rerun}\n{profile:?} build\n{why}").lines().map(|it| format!("// {it}\n")).collect();
    let path = directory.join(format!("{:06}-seed_{seed}.rs", source.len()));
    fs::write(&path, header + source).expect("the failure is written");
    println!("FAILED {}", path.display());
}

#[test]
#[ignore = "takes minutes; docs/theory.md describes it"]
fn long_mode() {
    let (seeds, threads) = (seeds(), threads());
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("failures/{}-{}", seeds.start, seeds.end));
    if directory.exists() {
        fs::remove_dir_all(&directory).expect("the last run's failures are removed");
    }
    fs::create_dir_all(&directory).expect("the directory is made");

    let is_long = seeds.end - seeds.start >= ROUND;
    let compiler = if is_long { Compiler::optimised() } else { Compiler::new() };
    let (start, waiting) = (Instant::now(), Mutex::new(batches(seeds.clone()).into_iter()));
    let totals = Mutex::new(Verdicts::default());
    let next = || waiting.lock().expect("no thread has panicked").next();
    let work = || {
        while let Some(seeds) = next() {
            let mut batch = Batch::new(&compiler, profile(seeds.start));
            batch.add_seeds(seeds.clone());
            let verdicts = batch.judge();
            verdicts.failures.iter().for_each(|failure| save(failure, &directory));
            let mut totals = totals.lock().expect("no thread has panicked");
            totals.add(verdicts);
            println!("{:>5} s, after {seeds:?}: {totals}", start.elapsed().as_secs());
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(work);
        }
    });

    let totals = totals.into_inner().expect("no thread has panicked");
    println!("seeds {seeds:?}: {totals}");
    if let Some(smallest) = totals.failures.first() {
        panic!("see {}, where seed {} is the smallest:\n{}", directory.display(), smallest.seed, smallest.why);
    }
    if is_long {
        totals.assert_that_promises_are_accepted();
    }
}
