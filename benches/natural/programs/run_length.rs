//! Run-length coding of a list: encode it, leave out the short runs, and decode what is left.

use super::{Side, Suite, random};
use std::convert::identity;
use std::iter::repeat_n;
use wlt::List;

mod wl {
    wlt::wl! {
        #![implicit]

        struct Run { value: int, length: int }

        fn extend(run: Run, samples: list<int>) -> list<Run> {
            match samples {
                [] => [run],
                [value, ..rest] if value == run.value => extend(Run { value, length: run.length + 1 }, rest),
                [value, ..rest] => [run, ..extend(Run { value, length: 1 }, rest)],
            }
        }

        fn encode(samples: list<int>) -> list<Run> {
            match samples {
                [] => [],
                [value, ..rest] => extend(Run { value, length: 1 }, rest),
            }
        }

        fn at_least(runs: list<Run>, shortest: int) -> list<Run> {
            match runs {
                [] => [],
                [run, ..rest] => {
                    if run.length >= shortest { [run, ..at_least(rest, shortest)] } else { at_least(rest, shortest) }
                }
            }
        }

        fn repeat(value: int, times: int, later: list<int>) -> list<int> {
            if times == 0 { later } else { [value, ..repeat(value, times - 1, later)] }
        }

        fn decode(runs: list<Run>) -> list<int> {
            match runs {
                [] => [],
                [Run { value, length }, ..rest] => repeat(value, length, decode(rest)),
            }
        }

        pub fn debounce(samples: list<int>, shortest: int) -> list<int> {
            decode(at_least(encode(samples), shortest))
        }
    }
}

struct Run {
    value: i64,
    length: usize,
}

fn encode(samples: Vec<i64>) -> Vec<Run> {
    samples.chunk_by(|a, b| a == b).map(|run| Run { value: run[0], length: run.len() }).collect()
}

fn decode(runs: Vec<Run>) -> Vec<i64> {
    let mut samples = Vec::new();
    for Run { value, length } in runs {
        samples.extend(repeat_n(value, length));
    }
    samples
}

fn debounce(samples: Vec<i64>, shortest: usize) -> Vec<i64> {
    let mut runs = encode(samples);
    runs.retain(|run| run.length >= shortest);
    decode(runs)
}

fn samples() -> Vec<i64> {
    random(20_000, 800).iter().flat_map(|&n| repeat_n(n / 8, 1 + n as usize % 8)).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "run-length coding",
        Side { input: &|| List::from(samples()), run: |samples| wl::debounce(samples, 3), numbers: Vec::from },
        Side { input: &samples, run: |samples| debounce(samples, 3), numbers: identity },
    );
}
