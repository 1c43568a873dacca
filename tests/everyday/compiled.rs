//! Compiles many programs as the modules of one crate, and compares what each prints with what it should.

use crate::rustc::Crate;
use crate::stepped::Outcome;

/// rustc's time grows faster than a crate does.
const BATCH: usize = 60;

const HARNESS: &str = r#"
fn report(run: fn() -> String) {
    // A thread of its own, so that what a panic leaves in a ledger is not held against the next program.
    let outcome = std::thread::spawn(run).join();
    let message = |panic: Box<dyn std::any::Any + Send>| match panic.downcast_ref::<&str>() {
        Some(message) => format!("a panic: {message:?}"),
        None => format!("a panic: {:?}", panic.downcast_ref::<String>()),
    };
    println!("{}", outcome.unwrap_or_else(message));
}

fn both<T: std::fmt::Debug>(native: fn() -> T, metered: impl Fn(&mut wlt::Meter) -> T) -> String {
    let mut meter = wlt::Meter::new();
    let value = metered(&mut meter);
    let cost = meter.cost();
    format!("{:?} | {value:?} {:?}", native(), (cost.created, cost.freed, cost.peak))
}
"#;

/// A Rust expression for the value of `run()`, and for its value and counts on a `Meter`.
pub const NATIVE_AND_METERED: &str = "crate::both(run, |meter| run_in(meter))";

pub struct Module {
    pub name: String,
    pub source: String,
    /// An expression in the module, whose value is a line of text.
    pub observed: String,
    pub expected: String,
}

impl Module {
    /// Native code and a `Meter` must agree with the machine on the `run()` of `items`.
    pub fn like_the_machine(name: String, items: &str, Outcome { value, counts }: &Outcome) -> Module {
        Module {
            name,
            source: format!("wlt::wl! {{\n{items}}}"),
            observed: NATIVE_AND_METERED.to_owned(),
            expected: format!("{value} | {value} {counts:?}"),
        }
    }

    fn text(&self) -> String {
        let Module { name, source, observed, .. } = self;
        format!("mod {name} {{\n{source}\npub fn observed() -> String {{ {observed} }}\n}}\n")
    }
}

/// `prelude` goes at the root of the crate. A module that rustc refuses or warns about is a failure too.
pub fn failures(name: &str, prelude: &str, modules: &[Module]) -> Vec<String> {
    modules.chunks(BATCH).flat_map(|batch| batch_failures(name, prelude, batch.iter().collect())).collect()
}

fn batch_failures(name: &str, prelude: &str, batch: Vec<&Module>) -> Vec<String> {
    // Programs do leave things unused and unreachable, and rustc is right to say so.
    let mut source = format!("#![allow(unused)]\n{prelude}{HARNESS}");
    let mut lines = Vec::new();
    for module in &batch {
        let first = source.lines().count() + 1;
        source += &module.text();
        lines.push(first..=source.lines().count());
    }
    let calls: String = batch.iter().map(|module| format!("report({}::observed);\n", module.name)).collect();
    let krate = Crate::new(name, &format!("{source}fn main() {{\n{calls}}}\n"));

    let reports = krate.reports(&[]);
    let mut failures = Vec::new();
    if reports.is_empty() {
        let output = std::process::Command::new(krate.directory.join(name)).output().expect("the program runs");
        let printed = String::from_utf8_lossy(&output.stdout);
        assert_eq!(printed.lines().count(), batch.len(), "{}", String::from_utf8_lossy(&output.stderr));
        for (line, Module { name, source, expected, .. }) in printed.lines().zip(batch) {
            if line != expected {
                failures.push(format!("{name} differs\n   found: {line}\nexpected: {expected}\n{source}"));
            }
        }
        return failures;
    }

    // Those that rustc has nothing to say about still run.
    let mut others = Vec::new();
    for (module, lines) in batch.into_iter().zip(lines) {
        match reports.iter().find(|report| lines.contains(&report.line)) {
            Some(report) => {
                let line = source.lines().nth(report.line - 1).unwrap_or_default();
                failures.push(format!("{}: {}\nat: {line}\n{}", module.name, report.text, module.source));
            }
            None => others.push(module),
        }
    }
    assert!(!failures.is_empty(), "in {}: {reports:#?}", krate.directory.display());
    failures.extend(batch_failures(name, prelude, others));
    failures
}
