//! Native code, `Meter` and the machine agree on every value, count and fault.
//!
//! Programs are compiled in batches, as the modules of a crate that is written for the purpose. A
//! program that rustc refuses or warns about is a failure too.

use crate::generate::{Discipline, Generated, arithmetic};
use crate::{Case, cases, outcome, seeds};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use wlt::{MachineError, Program};
use wlt_core::operator::Op;

const BATCH: usize = 100;

const HARNESS: &str = r#"
fn report<A: std::fmt::Debug, B: std::fmt::Debug>(name: &str, native: fn() -> A, metered: fn(&mut wlt::Meter) -> B) {
    let show = |run: &dyn Fn() -> String| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).unwrap_or_else(|_| "fault".to_owned())
    };
    let metered = show(&|| {
        let mut meter = wlt::Meter::new();
        let value = metered(&mut meter);
        let cost = meter.cost();
        format!("{value:?} {:?}", (cost.created, cost.freed, cost.peak))
    });
    println!("{name}: {} | {metered}", show(&|| format!("{:?}", native())));
}
"#;

struct Module {
    name: String,
    source: String,
    expected: String,
}

impl Module {
    /// Most are items, some are the expression form and some are `#![unrestricted]`.
    fn new(case: &Case) -> Option<Module> {
        let (items, ty, result) = (&case.source.items, &case.source.result_type, &case.source.result);
        let as_items =
            |first_line: &str| format!("wlt::wl! {{\n{first_line}{items}\npub fn run() -> {ty} {{ {result} }}\n}}");
        let (program, source): (Program, String) = match case.seed % 8 {
            0 => (case.unrestricted(), as_items("#![unrestricted]\n")),
            1 => {
                let output = "impl std::fmt::Debug + use<>";
                let plain = format!("pub fn run() -> {output} {{ wlt::wl! {{\n{items}\n{result}\n}} }}");
                let metered =
                    format!("pub fn run_in(meter: &mut wlt::Meter) -> {output} {{ wlt::wl! {{ in &mut *meter;");
                (case.load(), format!("{plain}\n{metered}\n{items}\n{result}\n}} }}"))
            }
            _ => (case.load(), as_items("")),
        };
        let name = format!("seed_{}", case.seed);
        let expected = match outcome(&program) {
            (Ok(value), cost) => format!("{name}: {value} | {value} {:?}", (cost.created, cost.freed, cost.peak)),
            (Err(MachineError::Fault(_)), _) => format!("{name}: fault | fault"),
            (Err(MachineError::OutOfSteps(_)), _) => return None,
            (Err(error), _) => panic!("{error}\n{case}"),
        };
        Some(Module { name, source, expected })
    }
}

fn write_crate(modules: &[&Module]) -> std::io::Result<PathBuf> {
    let (workspace, root) = (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated"));
    let sources = root.join("src");
    if sources.exists() {
        fs::remove_dir_all(&sources)?;
    }
    fs::create_dir_all(&sources)?;
    let package = "[package]\nname = \"generated\"\nedition = \"2024\"\n[workspace]\n";
    let profile = "[profile.dev]\ndebug = false\nincremental = false\n";
    fs::write(root.join("Cargo.toml"), format!("{package}{profile}[dependencies]\nwlt.path = {workspace:?}\n"))?;
    fs::copy(Path::new(workspace).join("Cargo.lock"), root.join("Cargo.lock"))?;

    let (mut declarations, mut calls) = (String::new(), String::new());
    for Module { name, source, .. } in modules {
        fs::write(sources.join(format!("{name}.rs")), source)?;
        declarations += &format!("mod {name};\n");
        calls += &format!("    report({name:?}, {name}::run, |meter| {name}::run_in(meter));\n");
    }
    // Programs do leave variants and parameters unused, and rustc is right to say so.
    let lints = "#![deny(warnings)]\n#![allow(dead_code, unused_variables)]\n";
    fs::write(sources.join("main.rs"), format!("{lints}{declarations}{HARNESS}\nfn main() {{\n{calls}}}\n"))?;
    Ok(root)
}

/// Every operator, in tuples of those applications that give a value, and alone for some that fault.
fn arithmetic_cases() -> Vec<Case> {
    let (mut values, mut faults, mut seeds) = (Vec::new(), Vec::new(), seeds(10, 2 * Op::ALL.len() as u64));
    let tuple = |seed, parts: &[(String, String)]| {
        let (results, types): (Vec<String>, Vec<String>) = parts.iter().cloned().unzip();
        let (result_type, results) = (format!("({},)", types.join(", ")), results.join(", "));
        let result = format!("{{ let all: {result_type} = ({results},); all }}");
        Case { seed, source: Generated { items: String::new(), result_type, result } }
    };
    for (&op, seed) in Op::ALL.iter().cycle().zip(seeds.clone()) {
        let attempts = (0..50).map(|attempt| arithmetic::application(op, seed * 50 + attempt));
        let mut attempts = attempts.map(|it| (outcome(&tuple(seed, std::slice::from_ref(&it)).load()).0.is_ok(), it));
        let found = attempts.find(|(gives_value, attempt)| {
            faults.extend((!gives_value).then(|| attempt.clone()));
            *gives_value
        });
        values.push(found.unwrap_or_else(|| panic!("{op:?} always faults")).1);
    }
    assert!(!faults.is_empty());
    let groups = values.chunks(12).chain(faults.chunks(1).take(values.len() / 20));
    groups.map(|parts| tuple(seeds.next().expect("there are fewer groups than seeds"), parts)).collect()
}

#[test]
fn native_code_the_meter_and_the_machine_agree() {
    let mut modules: Vec<Module> = cases(9, 60, Discipline::Strict).filter_map(|case| Module::new(&case)).collect();
    assert!(modules.len() >= 50);
    modules.extend(arithmetic_cases().iter().filter_map(Module::new));
    let failures: Vec<String> = modules.chunks(BATCH).flat_map(|batch| failures(batch.iter().collect())).collect();
    assert!(failures.is_empty(), "{} of {} fail:\n\n{}", failures.len(), modules.len(), failures.join("\n\n"));
}

/// Programs that rustc refuses are set aside, so that the others still run.
fn failures(batch: Vec<&Module>) -> Vec<String> {
    let root = write_crate(&batch).expect("the crate is written");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--quiet", "--message-format=short", "--target-dir", "target"]).current_dir(&root);
    let output = cargo.output().expect("cargo runs");
    let (printed, errors) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    if output.status.success() {
        assert_eq!(printed.lines().count(), batch.len());
        let differing = printed.lines().zip(batch).filter(|(line, module)| *line != module.expected);
        return differing
            .map(|(line, it)| format!("native:  {line}\nmachine: {}\n{}", it.expected, it.source))
            .collect();
    }
    let error = |module: &Module| errors.lines().find(|line| line.starts_with(&format!("src/{}.rs", module.name)));
    let mut refused: Vec<String> =
        batch.iter().filter_map(|it| Some(format!("{}\n{}", error(it)?, it.source))).collect();
    assert!(!refused.is_empty(), "in {}, after `{}`:\n{errors}", root.display(), printed.lines().last().unwrap_or(""));
    // The one documented kind of well-typed program that has no form in Rust.
    refused.retain(|failure| !failure.contains("[WL030]"));
    [refused, failures(batch.into_iter().filter(|module| error(module).is_none()).collect())].concat()
}
