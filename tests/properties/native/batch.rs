//! Gives each program of a batch its verdict. A program that fails, however it does, is set aside so that the
//! others still run.

use super::compiler::{Compiler, Finished, Profile, Written};
use super::module::{self, Form, Module};
use super::verdicts::{AGREED, Failure, IN_RELEASE, PROMISES_KEPT, PROMISES_REFUSED, Verdicts, WITH_EFFECTS};
use std::ops::Range;

pub struct Batch<'a> {
    compiler: &'a Compiler,
    profile: Profile,
    modules: Vec<Module>,
    verdicts: Verdicts,
}

impl<'a> Batch<'a> {
    pub fn new(compiler: &'a Compiler, profile: Profile) -> Batch<'a> {
        Batch { compiler, profile, modules: Vec::new(), verdicts: Verdicts::default() }
    }

    pub fn add_seeds(&mut self, seeds: Range<u64>) {
        for seed in seeds {
            let (case, form) = module::draw(seed);
            // Five has no factor in common with the number of kinds, so some of each kind are metered.
            self.add(case, form, seed.is_multiple_of(5));
        }
    }

    pub fn add(&mut self, case: crate::Case, form: Form, is_metered: bool) {
        let (seed, source) = (case.seed, case.source.text());
        let module = std::panic::catch_unwind(|| Module::new(case, form, is_metered));
        match module.unwrap_or_else(|_| Err("the checker or the machine panics".to_owned())) {
            Ok(Some(module)) if self.profile == Profile::Release && module.expected.overflows() => {
                self.verdicts.note("skipped (overflow in release)");
            }
            Ok(Some(module)) => self.modules.push(module),
            Ok(None) => self.verdicts.note("skipped (too many steps)"),
            Err(why) => self.verdicts.failures.push(Failure { seed, profile: self.profile, why, source }),
        }
    }

    pub fn judge(mut self) -> Verdicts {
        let mut modules = std::mem::take(&mut self.modules);
        let promising: Vec<&Module> = modules.iter().filter(|module| module.form == Form::Promise).collect();
        if !promising.is_empty() {
            let expanded = self.compiler.write(&promising).expand();
            modules = self.sift(modules, &expanded);
        }
        // Apart, so that the second crate can do without unwinding.
        let (unwinding, others) = modules.into_iter().partition(|module| module.expected.unwinds());
        self.compile_and_run(unwinding);
        self.compile_and_run(others);
        self.verdicts
    }

    fn compile_and_run(&mut self, mut modules: Vec<Module>) {
        if modules.is_empty() {
            return;
        }
        let written = self.compiler.write(&Vec::from_iter(&modules));
        let compiled = written.compile(self.profile);
        let is_blamed = modules.iter().any(|module| !reports(&compiled, module).is_empty());
        let is_clean = compiled.failure.is_none() && compiled.errors.lines().all(is_harmless);
        if is_clean {
            self.run(&written, &modules);
        } else if is_blamed {
            let others = self.sift(modules, &compiled);
            self.compile_and_run(others);
        } else if let [only] = &modules[..] {
            self.fail(only, format!("rustc: {}\n{}", compiled.failure.unwrap_or_default(), compiled.errors));
        } else {
            // A crash names no module, so halving finds it.
            let second_half = modules.split_off(modules.len() / 2);
            self.compile_and_run(modules);
            self.compile_and_run(second_half);
        }
    }

    /// The modules that are worth compiling again. One whose promise is refused goes on without it.
    fn sift(&mut self, modules: Vec<Module>, compiled: &Finished) -> Vec<Module> {
        let mut kept = Vec::new();
        for module in modules {
            let reports = reports(compiled, &module);
            // The macro gives each note as an error of its own.
            let causes: Vec<&&str> = reports.iter().filter(|report| !report.contains(": error: note: ")).collect();
            let are_all = |code: &str| !causes.is_empty() && causes.iter().all(|cause| cause.contains(code));
            if reports.is_empty() {
                kept.push(module);
            } else if module.form == Form::Promise && are_all("[WL029]") {
                self.verdicts.note(PROMISES_REFUSED);
                kept.push(Module { form: Form::Items, ..module });
            } else if are_all("[WL030]") {
                // The one documented kind of well-typed program that has no form in Rust.
                self.verdicts.note("skipped (WL030)");
            } else {
                self.fail(&module, reports.join("\n"));
            }
        }
        kept
    }

    fn run(&mut self, written: &Written<'_>, modules: &[Module]) {
        let mut done = 0;
        while done < modules.len() {
            let ran = written.run(done);
            for line in ran.printed.lines() {
                self.compare(&modules[done], line);
                done += 1;
            }
            if let Some(crashed) = modules.get(done) {
                self.fail(crashed, format!("the run stops: {}\n{}", ran.failure.unwrap_or_default(), ran.errors));
                done += 1;
            }
        }
    }

    fn compare(&mut self, module: &Module, line: &str) {
        let expected = module.expected.line(module.is_metered);
        if line != expected {
            return self.fail(module, format!("native:  {line}\nmachine: {expected}"));
        }
        let traits = [
            (AGREED, true),
            (WITH_EFFECTS, !module.expected.events.is_empty()),
            (IN_RELEASE, self.profile == Profile::Release),
            (PROMISES_KEPT, module.form == Form::Promise),
            ("metered", module.is_metered),
            ("with a fault", module.expected.is_fault()),
        ];
        for (what, holds) in traits {
            if holds {
                self.verdicts.note(what);
            }
        }
    }

    fn fail(&mut self, module: &Module, why: String) {
        let failure = Failure { seed: module.case.seed, profile: self.profile, why, source: module.source() };
        self.verdicts.failures.push(failure);
    }
}

/// The errors and warnings in a module's own file.
fn reports<'a>(compiled: &'a Finished, module: &Module) -> Vec<&'a str> {
    let file = format!("{}.rs:", module.name());
    compiled.errors.lines().filter(|line| line.starts_with(&file) && !is_harmless(line)).collect()
}

/// The macro's own warnings, of boxed leaves and of silent copies, or the count of warnings.
fn is_harmless(line: &str) -> bool {
    let is_count = line.starts_with("warning: ") && line.ends_with(" emitted");
    let is_its_help = line.trim_start().starts_with("help: ");
    is_count
        || is_its_help
        || line.is_empty()
        || line.contains(": warning") && (line.contains("WL031") || line.contains("WL047"))
}
