//! Compiles many modules as one crate, and runs it. Neither may take for ever.

use super::module::Module;
use crate::rustc::Crate;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// These only catch what never ends, so they leave room for a busy computer.
const TIME_TO_COMPILE: Duration = Duration::from_secs(120);
const TIME_TO_COMPILE_EACH: Duration = Duration::from_secs(5);
const TIME_TO_RUN: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

/// The libraries that a batch is compiled against.
pub struct Compiler {
    allocation_counter: PathBuf,
    /// The directory of an optimised `wlt`, to take the place of the usual one.
    optimised: Option<PathBuf>,
}

pub struct Finished {
    /// Why it failed, if it did.
    pub failure: Option<String>,
    pub printed: String,
    pub errors: String,
}

/// A crate on disk, until it is dropped.
pub struct Written<'a> {
    compiler: &'a Compiler,
    root: Crate,
    modules: u32,
    unwinds: bool,
}

/// Cargo builds every development dependency before a test, and leaves it beside the test.
fn allocation_counter() -> PathBuf {
    let version = Command::new("rustc").arg("--version").output().expect("rustc runs").stdout;
    let version = String::from_utf8_lossy(&version);
    let test = std::env::current_exe().expect("the test has a path");
    for file in fs::read_dir(test.parent().expect("it is in a directory")).expect("the directory is read").flatten() {
        let name = file.file_name().to_string_lossy().into_owned();
        if !name.starts_with("liballocation_counter-") || !name.ends_with(".rlib") {
            continue;
        }
        // Other toolchains may have left theirs.
        let library = fs::read(file.path()).expect("the library is read");
        if String::from_utf8_lossy(&library).contains(version.trim()) {
            return file.path();
        }
    }
    panic!("{version} has not built `allocation-counter` beside {}", test.display())
}

impl Compiler {
    pub fn new() -> Compiler {
        Compiler { allocation_counter: allocation_counter(), optimised: None }
    }

    /// With an optimised macro, which is worth its build for thousands of programs. It keeps its assertions.
    pub fn optimised() -> Compiler {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("optimised");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--lib", "--package", "wlt", "--target-dir"]).arg(&target);
        for setting in ["build-override.opt-level=1", "build-override.debug=false", "debug=false"] {
            cargo.arg("--config").arg(format!("profile.dev.{setting}"));
        }
        assert!(cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status().expect("cargo runs").success());
        Compiler { optimised: Some(target.join("debug")), ..Compiler::new() }
    }

    pub fn write(&self, modules: &[&Module]) -> Written<'_> {
        static CRATES: AtomicUsize = AtomicUsize::new(0);
        let name = format!("batch_{}_{}", std::process::id(), CRATES.fetch_add(1, Ordering::Relaxed));
        // Programs do leave variants and parameters unused, and rustc is right to say so.
        let mut source = "#![allow(dead_code, unused_variables)]\nmod harness;\nmod ledger;\n".to_owned();
        let mut entries = String::new();
        for module in modules {
            source += &format!("mod {};\n", module.name());
            entries += &format!("    {},\n", module.entry());
        }
        source += &format!("static PROGRAMS: &[harness::Program] = &[\n{entries}];\n");
        source += "fn main() { harness::main(PROGRAMS) }\n";

        let mut root = Crate::new(&name, &source);
        if self.optimised.is_some() {
            root.wlt = None;
        }
        let write = |name: &str, text: &str| {
            fs::write(root.directory.join(format!("{name}.rs")), text).expect("the module is written");
        };
        write("harness", include_str!("runner/harness.rs"));
        write("ledger", include_str!("runner/ledger.rs"));
        for module in modules {
            write(&module.name(), &module.source());
        }
        let unwinds = modules.iter().any(|module| module.expected.unwinds());
        Written { compiler: self, root, modules: modules.len() as u32, unwinds }
    }
}

impl Written<'_> {
    /// Stops once the macros are expanded, which is far cheaper than to compile.
    pub fn expand(&self) -> Finished {
        self.rustc(&["--emit=dep-info"])
    }

    pub fn compile(&self, profile: Profile) -> Finished {
        let mut args = vec!["-Ccodegen-units=1"];
        match profile {
            // The standard library's own assertions are much code, and guard only what is unsafe.
            Profile::Debug => args.extend(["-Cdebug-assertions=off", "-Coverflow-checks=on"]),
            Profile::Release => args.push("-Copt-level=3"),
        }
        // The paths that unwind are half of LLVM's work.
        if !self.unwinds {
            args.push("-Cpanic=abort");
        }
        self.rustc(&args)
    }

    pub fn run(&self, skipped: usize) -> Finished {
        let mut command = Command::new(self.root.directory.join(&self.root.name));
        self.finish(command.arg(skipped.to_string()), TIME_TO_RUN)
    }

    fn rustc(&self, args: &[&str]) -> Finished {
        let mut command = self.root.command(args);
        command.args(["--error-format=short", "-Cstrip=symbols"]).env("WLT_VERIFY", "1");
        command.arg("--extern").arg(format!("allocation_counter={}", self.compiler.allocation_counter.display()));
        if let Some(built) = &self.compiler.optimised {
            command.arg("-L").arg(format!("dependency={}", built.join("deps").display()));
            command.arg("--extern").arg(format!("wlt={}", built.join("libwlt.rlib").display()));
        }
        self.finish(&mut command, TIME_TO_COMPILE + TIME_TO_COMPILE_EACH * self.modules)
    }

    fn finish(&self, command: &mut Command, limit: Duration) -> Finished {
        let (printed, errors) = (self.root.directory.join("stdout"), self.root.directory.join("stderr"));
        let create = |path| File::create(path).expect("the file is made");
        let mut child = command.stdout(create(&printed)).stderr(create(&errors)).spawn().expect("it starts");
        let start = Instant::now();
        let failure = loop {
            if let Some(status) = child.try_wait().expect("it can be waited for") {
                break (!status.success()).then(|| status.to_string());
            }
            if start.elapsed() > limit {
                child.kill().and_then(|()| child.wait()).expect("it can be stopped");
                break Some(format!("no end after {limit:?}"));
            }
            std::thread::sleep(Duration::from_millis(10));
        };
        let read = |path| String::from_utf8_lossy(&fs::read(path).expect("the file is read")).into_owned();
        Finished { failure, printed: read(&printed), errors: read(&errors) }
    }
}

impl Drop for Written<'_> {
    fn drop(&mut self) {
        if std::env::var_os("WLT_KEEP").is_none() {
            fs::remove_dir_all(&self.root.directory).expect("the crate is removed");
        }
    }
}
