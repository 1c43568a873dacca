//! Damaged programs get a result or a diagnostic: never a panic, and never an error of rustc's own.
//!
//! `WLT_MUTANTS=100000` tries more of them than usual.

use crate::rustc::Crate;
use fastrand::Rng;
use wlt_core::lex::{encode, lex};
use wlt_core::token::{Delimiter, Token};

const SOURCES: &[&str] = &[
    include_str!("ui/linearity.rs"),
    include_str!("ui/syntax.rs"),
    include_str!("ui/types.rs"),
    include_str!("../hygiene/crates/everything.rs"),
];

/// Past the bracket that closes the group which opens at `start`, or past a single token.
fn end_of_tree(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += i32::from(matches!(token, Token::Open(_))) - i32::from(matches!(token, Token::Close(_)));
        depth <= 0
    };
    tokens[start..].iter().position(closes).map_or(tokens.len(), |last| start + last + 1)
}

/// The inside of every `name! { ... }` in the sources.
fn corpus() -> Vec<Vec<Token>> {
    let mut blocks = Vec::new();
    for tokens in SOURCES.iter().map(|source| lex(source).expect("a test is Rust")) {
        let opens = |at: &usize| tokens[at - 1].is_char('!') && tokens[*at] == Token::Open(Delimiter::Brace);
        blocks.extend((1..tokens.len()).filter(opens).map(|at| tokens[at + 1..end_of_tree(&tokens, at) - 1].to_vec()));
    }
    blocks
}

/// rustc gives a macro nothing else.
fn balanced(tokens: Vec<Token>) -> Vec<Token> {
    let (mut open, mut kept) = (Vec::new(), Vec::new());
    for token in tokens {
        if let Token::Open(delimiter) = token {
            open.push(Token::Close(delimiter));
        }
        kept.extend(if matches!(token, Token::Close(_)) { open.pop() } else { Some(token) });
    }
    kept.into_iter().chain(open.into_iter().rev()).collect()
}

fn mutant(corpus: &[Vec<Token>], seed: u64) -> Vec<Token> {
    let mut rng = Rng::with_seed(seed);
    // A range of `u32`, unlike one of `usize`, gives the same numbers on every platform.
    let mut below = |bound: usize| rng.u32(..bound as u32) as usize;
    let mut tokens = corpus[below(corpus.len())].clone();
    for _ in 0..=below(3) {
        let donor = if below(2) == 0 { corpus[below(corpus.len())].clone() } else { tokens.clone() };
        if tokens.is_empty() {
            break;
        }
        let (at, from) = (below(tokens.len()), below(donor.len()));
        let (end, tree) = (end_of_tree(&tokens, at), donor[from..end_of_tree(&donor, from)].to_vec());
        let same_kind = |token: &&Token| std::mem::discriminant(*token) == std::mem::discriminant(&tokens[at]);
        let similar = donor[from..].iter().find(same_kind).cloned();
        match below(9) {
            0 => tokens.truncate(at),
            1 => drop(tokens.remove(at)),
            2 => drop(tokens.drain(at..end)),
            3 => drop(tokens.splice(at..at, tree)),
            4 => drop(tokens.splice(at..end, tree)),
            5 => tokens.extend(donor),
            _ => drop(tokens.splice(at..=at, similar)),
        }
    }
    balanced(tokens)
}

fn count(usual: u64) -> u64 {
    std::env::var("WLT_MUTANTS").map_or(usual, |count| count.parse().expect("a number"))
}

#[test]
fn the_front_end_always_answers() {
    let (corpus, mut accepted, mut codes) = (corpus(), 0, std::collections::BTreeSet::new());
    for seed in 0..count(30_000) {
        let tokens = mutant(&corpus, seed);
        let checked = std::panic::catch_unwind(|| wlt_core::check(tokens.clone(), &wlt_core::Options::default()));
        let Err(rejected) = checked.unwrap_or_else(|_| panic!("seed {seed}: {}", encode(&tokens))) else {
            accepted += 1;
            continue;
        };
        for error in rejected.diagnostics {
            for span in [error.span].into_iter().chain(error.note.as_ref().map(|note| note.0)) {
                let is_inside = span.first <= span.last && (span.last as usize) < tokens.len();
                assert!(is_inside && !error.help.is_empty(), "seed {seed}: {error:?} in {}", encode(&tokens));
            }
            codes.insert(error.code);
        }
    }
    assert!(accepted >= 100 && codes.len() >= 25, "the mutants are too alike: {accepted} accepted, {codes:?}");
}

/// Rust text in an `extern` block or an attribute is rustc's to judge, so mutants with either are left out.
#[test]
fn rustc_has_nothing_to_add() {
    let corpus = corpus();
    let is_ours = |tokens: &Vec<Token>| {
        let is_rust = |token: &Token| token.is_word("extern") || token.is_char('#') || token.is_word("in");
        !tokens.iter().any(|token| is_rust(token) || token.is_char('\''))
    };
    let mutants = (0..count(30_000) / 10).map(|seed| mutant(&corpus, seed)).filter(is_ours);
    // Symbols that a mutation has put side by side must not start a comment.
    let text = |tokens: Vec<Token>| encode(&tokens).replace("//", "/ /").replace("/*", "/ *");
    let lines: Vec<_> =
        mutants.enumerate().map(|(at, it)| format!("fn f{at}() {{ wlt::wl! {{ {} }}; }}", text(it))).collect();
    let reports =
        Crate::new("mutants", &lines.join("\n")).reports(&["--crate-type=lib", "--emit=metadata", "-Awarnings"]);
    // A bound is a name of Rust's too: E0404 and E0405 say that it is no trait.
    let expected = ["error: [WL", "error: note: ", "error[E0404]", "error[E0405]"];
    let is_foreign = |text: &str| !expected.iter().any(|start| text.starts_with(start));
    let foreign = reports.iter().filter(|report| is_foreign(&report.text));
    let foreign: Vec<_> = foreign.map(|it| format!("{}\n{}", it.text, lines[it.line - 1])).collect();
    assert!(foreign.is_empty(), "{}", foreign.join("\n"));
    assert!(reports.len() > lines.len() / 2);
}
