//! A program over resources is accepted exactly when every path consumes each of them once.

use crate::compiled::{self, Module};
use crate::front::diagnose;
use crate::resources::{AS_CLOSURES, AS_EXTERNS, LEDGER, consumes_each_once, generate, mutant, text};
use crate::{assert_none, seeds, stepped};
use wlt_core::diagnostic::{Code, Diagnostic};

const MUTANTS: u64 = 4;

/// A mutant that is refused for its syntax or its types would prove nothing.
fn is_about_form(diagnostic: &Diagnostic) -> bool {
    use Code::{ArgumentCount, Syntax, TypeMismatch, Undetermined, UnknownName, UnsupportedRust};
    matches!(diagnostic.code, ArgumentCount | Syntax | TypeMismatch | Undetermined | UnknownName | UnsupportedRust)
}

#[test]
fn the_checker_accepts_what_the_oracle_accepts() {
    let mut failures = Vec::new();
    let (mut harmless, mut harmful) = (0, 0);
    for seed in seeds(2, 100) {
        let original = generate(seed);
        assert!(consumes_each_once(&original), "seed {seed}:\n{}", text(AS_EXTERNS, &original));
        let mutants: Vec<_> = (0..MUTANTS).map(|variant| mutant(seed, variant)).collect();
        let sound = mutants.iter().filter(|mutant| consumes_each_once(mutant)).count();
        harmless += sound;
        harmful += mutants.len() - sound;

        for program in mutants.iter().chain([&original]) {
            let text = text(AS_EXTERNS, program);
            let errors = diagnose(&text);
            let verdict = match errors.iter().find(|error| is_about_form(error)).or(errors.first()) {
                None if !consumes_each_once(program) => "it is accepted".to_owned(),
                Some(error) if consumes_each_once(program) || is_about_form(error) => format!("it is refused: {error}"),
                _ => continue,
            };
            failures.push(format!("seed {seed}: {verdict}\n{text}"));
        }
    }
    assert_none(failures);
    assert!(harmless * 10 > harmful && harmful > harmless, "{harmless} mutants are harmless, and {harmful} are not");
}

/// The machine runs the same flow with resources of its own, and so says what the value must be.
#[test]
fn an_accepted_program_closes_all_that_it_opens() {
    let mut failures = Vec::new();
    let mut modules = Vec::new();
    for seed in seeds(3, 12) {
        let program = Some(mutant(seed, 0)).filter(consumes_each_once).unwrap_or_else(|| generate(seed));
        let with_closures = text(AS_CLOSURES, &program);
        match stepped::run(&with_closures, 101) {
            Ok(outcome) => modules.push(Module {
                name: format!("seed_{seed}"),
                source: format!("wlt::wl! {{\n{}}}", text(AS_EXTERNS, &program)),
                observed: r#"format!("{:?}, {} open", run(), crate::OPEN.get())"#.to_owned(),
                expected: format!("{}, 0 open", outcome.value),
            }),
            Err(why) => failures.push(format!("seed {seed}: {why}\n{with_closures}")),
        }
    }
    failures.extend(compiled::failures("ledger", LEDGER, &modules));
    assert_none(failures);
}
