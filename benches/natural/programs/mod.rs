//! Ordinary programs, each beside the same algorithm in idiomatic safe Rust.
//!
//! They are written as a user would write them. When one is slow, the compiler changes and the program does not.
//! Where `wl!` has a `list`, Rust has a `Vec`, or a chain of `Rc` if tails are shared.
//! Each run takes from a fraction of a millisecond to a few.

mod arrays;
mod avl;
mod backtracking;
mod checkout;
mod deletion;
mod dijkstra;
mod dynamic;
mod expressions;
mod folds;
mod graphs;
mod hash_table;
mod interpreter;
mod json;
mod ledger;
mod leftist_heap;
mod life;
mod matrix;
mod pairing_heap;
mod parser;
mod particles;
mod pipeline;
mod run_length;
mod stack_machine;
mod text;
mod trees;
mod trie;
mod walks;
mod word_count;

use crate::side::Side;

pub trait Suite {
    fn compare<I, O, J, P>(&mut self, name: &'static str, wl: Side<I, O>, rust: Side<J, P>);
}

pub fn run_all(suite: &mut impl Suite) {
    // By recursion.
    folds::run(suite);
    walks::run(suite);
    pipeline::run(suite);
    avl::run(suite);
    leftist_heap::run(suite);
    expressions::run(suite);
    backtracking::run(suite);
    trees::run(suite);
    trie::run(suite);
    pairing_heap::run(suite);
    deletion::run(suite);
    run_length::run(suite);
    interpreter::run(suite);
    json::run(suite);

    // With loops.
    arrays::run(suite);
    parser::run(suite);
    hash_table::run(suite);
    graphs::run(suite);
    dynamic::run(suite);
    matrix::run(suite);
    text::run(suite);
    particles::run(suite);
    checkout::run(suite);
    stack_machine::run(suite);
    dijkstra::run(suite);
    word_count::run(suite);
    life::run(suite);
    ledger::run(suite);
}

/// The same numbers at every call.
fn random(count: usize, below: i64) -> Vec<i64> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|_| random.i64(0..below)).collect()
}

fn one(result: i64) -> Vec<i64> {
    vec![result]
}

/// For a program that only reads its input. The input comes back beside the result, so that freeing it is not timed.
fn first<I>((result, _input): (i64, I)) -> Vec<i64> {
    vec![result]
}
