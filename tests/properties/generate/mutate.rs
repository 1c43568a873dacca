//! Small edits that are blind to the rules, and mostly break one.

use super::rng::Rng;

/// `text` with one variable swapped for a nearby one, or with one mark changed, added or removed.
pub fn mutate(text: &str, seed: u64) -> String {
    let mut rng = Rng(seed);
    let mut words: Vec<&str> = text.split_inclusive(|char: char| !char.is_alphanumeric()).collect();
    let word = |piece: &str| piece.trim_end_matches(|char: char| !char.is_alphanumeric()).to_owned();
    let is_variable = |piece: &str| piece.starts_with('x');
    let candidates =
        (0..words.len()).filter(|&at| is_variable(words[at]) || ["li ", "un ", "hi "].contains(&words[at]));
    let at = rng.pick(candidates).expect("a program has a statement with a variable or a mark");
    let nearby = words[at.saturating_sub(150)..].iter().take(200).filter(|piece| is_variable(piece));
    let edited = match rng.pick(nearby).filter(|_| rng.percent(85)) {
        _ if !is_variable(words[at]) => rng.one_of(&["li ", "un ", "hi ", ""]).to_owned(),
        Some(other) => words[at].replacen(&word(words[at]), &word(other), 1),
        None => format!("hi {}", words[at]),
    };
    words[at] = &edited;
    words.concat()
}
