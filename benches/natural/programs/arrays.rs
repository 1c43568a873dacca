//! Loops over one array: a plain counted loop, and a sieve.

use super::{Side, Suite, one, random};
use std::convert::identity;

mod wl {
    wlt::wl! {
        #![implicit]

        pub fn rescale(mut samples: array, offset: int) -> array {
            for i in 0..len(samples) {
                samples[i] = samples[i] * 3 + offset;
            }
            samples
        }

        pub fn count_primes(below: int) -> int {
            let mut is_composite = array![false; below];
            let mut count = 0;
            for n in 2..below {
                if is_composite[n] { continue; }
                count += 1;
                let mut multiple = n * n;
                while multiple < below {
                    is_composite[multiple] = true;
                    multiple += n;
                }
            }
            count
        }
    }
}

fn rescale(mut samples: Vec<i64>, offset: i64) -> Vec<i64> {
    for sample in &mut samples {
        *sample = *sample * 3 + offset;
    }
    samples
}

fn count_primes(below: usize) -> i64 {
    let mut is_composite = vec![false; below];
    let mut count = 0;
    for n in 2..below {
        if is_composite[n] {
            continue;
        }
        count += 1;
        let mut multiple = n * n;
        while multiple < below {
            is_composite[multiple] = true;
            multiple += n;
        }
    }
    count
}

pub fn run(suite: &mut impl Suite) {
    let samples = || (random(800_000, 1000), 7);
    suite.compare(
        "counted loop",
        Side { input: &samples, run: |(samples, offset)| wl::rescale(samples, offset), numbers: identity },
        Side { input: &samples, run: |(samples, offset)| rescale(samples, offset), numbers: identity },
    );
    suite.compare(
        "sieve",
        Side { input: &|| 400_000, run: wl::count_primes, numbers: one },
        Side { input: &|| 400_000, run: count_primes, numbers: one },
    );
}
