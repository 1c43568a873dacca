//! Counting the words of a text in lower case, with Rust's `HashMap`.

use super::{Side, Suite, random};
use std::collections::HashMap;

mod wl {
    use std::collections::HashMap;

    wlt::wl! {
        #![implicit]

        extern {
            type Counts: drop = HashMap<String, i64>;
            fn no_counts() -> Counts = HashMap::new;
            fn add(self: mut Counts, word: str, n: int) = |counts, word, n| *counts.entry(word).or_insert(0) += n;
        }

        pub fn count_words(text: hi str) -> Counts {
            let mut counts = no_counts();
            let mut word = "";
            for c in text.chars() {
                if c.is_alphabetic() {
                    word.push(c.to_ascii_lowercase());
                } else if !word.is_empty() {
                    counts.add(word, 1);
                    word = "";
                }
            }
            if !word.is_empty() { counts.add(word, 1); }
            counts
        }
    }
}

fn count_words(text: &str) -> HashMap<String, i64> {
    let mut counts = HashMap::new();
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        *counts.entry(word.to_ascii_lowercase()).or_insert(0) += 1;
    }
    counts
}

fn prose() -> String {
    let starts = ["a", "The", "re", "con", "In", "over", "st", "pl", "un", "de"];
    let middles = ["", "a", "or", "ten", "ill", "und", "e", "ic", "form", "ant"];
    let ends = [" ", " ", "s ", "ed ", "ing ", ", ", ". ", "ly ", "er ", ".\n"];
    let word = |n: usize| [starts[n % 10], middles[n / 10 % 10], ends[n / 100]];
    random(12_000, 1_000).iter().flat_map(|&n| word(n as usize)).collect()
}

fn in_order((counts, _input): (HashMap<String, i64>, String)) -> Vec<i64> {
    let mut counts = Vec::from_iter(counts);
    counts.sort();
    counts.iter().flat_map(|(word, count)| word.bytes().map(i64::from).chain([*count])).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "word count",
        Side { input: &prose, run: |text| (wl::count_words(&text), text), numbers: in_order },
        Side { input: &prose, run: |text| (count_words(&text), text), numbers: in_order },
    );
}
