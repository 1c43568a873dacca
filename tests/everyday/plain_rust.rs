//! A random program means in `wl!` what it means in plain Rust, and costs the same on the machine and a `Meter`.

use crate::compiled::{self, Module};
use crate::twins::{self, RUST_PRELUDE};
use crate::{assert_none, seeds, stepped};

/// A prime, so that the checks do not fall in step with a loop.
const STRIDE: u64 = 37;

#[test]
fn plain_rust_native_code_the_meter_and_the_machine_agree() {
    let mut failures = Vec::new();
    let mut modules = Vec::new();
    for seed in seeds(0, 15) {
        let twins = twins::generate(seed);
        match stepped::run(&twins.wl, STRIDE) {
            Ok(outcome) => {
                let mut module = Module::like_the_machine(format!("seed_{seed}"), &twins.wl, &outcome);
                module.source += &format!("\nmod plain {{\nuse crate::*;\n{}}}", twins.rust);
                module.observed = format!(r#"format!("{{:?}} | {{}}", plain::run(), {})"#, module.observed);
                module.expected = format!("{} | {}", outcome.value, module.expected);
                modules.push(module);
            }
            Err(why) => failures.push(format!("seed {seed}: {why}\n{}", twins.wl)),
        }
    }
    failures.extend(compiled::failures("twins", RUST_PRELUDE, &modules));
    assert_none(failures);
}

/// Needs no rustc, and so sees many more programs.
#[test]
fn store_typing_holds_and_the_printed_program_runs_alike() {
    let failure = |seed| {
        let text = twins::generate(seed).wl;
        stepped::run(&text, STRIDE).err().map(|why| format!("seed {seed}: {why}\n{text}"))
    };
    assert_none(seeds(1, 30).filter_map(failure).collect());
}

#[test]
fn the_programs_have_every_form() {
    let forms = [
        "while v",
        "while let",
        "loop {",
        " in (",
        ".rev()",
        ".step_by(",
        "break;",
        "break '",
        "continue;",
        "continue '",
        "return ",
        ")?",
        "try {",
        "if let",
        "} else {",
        " @ ",
        "] = ",
        "] += ",
        ".x ",
        ".push(",
        ".pop()",
        ".swap(",
        "replace(",
        ".shift(",
        ": mut array",
        ": hi ",
        "array<array",
        "array<str",
        "array<Record",
        "..v",
        "|v",
        " if (",
    ];
    let programs: Vec<String> = seeds(0, 100).map(|seed| twins::generate(seed).wl).collect();
    for form in forms {
        let count = programs.iter().filter(|text| text.contains(form)).count();
        assert!(count * 50 >= programs.len(), "`{form}` is in only {count} of {} programs", programs.len());
    }
}
