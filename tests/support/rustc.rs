//! Compiles a user's crate against `wlt`. The compiler is run directly, so that many can run at once.

#![allow(dead_code, reason = "each test binary uses a part of it")]

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The directory that holds `libwlt.rlib`, unoptimised like a user's procedural macros.
static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().expect("it is in the target directory");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--quiet", "--lib", "--package", "wlt", "--target-dir"]).arg(target);
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    target.join("debug")
});

/// What has rustc check a crate as a library, and generate no code.
const ONLY_CHECK: &[&str] = &["--crate-type=lib", "--emit=metadata"];

/// A crate of one file, `<name>.rs`, in a directory of its own.
pub struct Crate {
    pub name: String,
    pub directory: PathBuf,
    /// `rustc` or `clippy-driver`.
    pub compiler: &'static str,
    pub edition: &'static str,
    /// The name that the crate has for `wlt`, if it depends on it.
    pub wlt: Option<&'static str>,
}

/// An error or a warning, at its place in the crate's own file.
#[derive(Debug)]
pub struct Report {
    pub line: usize,
    pub column: usize,
    /// `level[code]: message`
    pub text: String,
}

impl Crate {
    pub fn new(name: &str, source: &str) -> Crate {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME")).join(name);
        fs::create_dir_all(&directory).expect("the directory is made");
        fs::write(directory.join(format!("{name}.rs")), source).expect("the source is written");
        Crate { name: name.to_owned(), directory, compiler: "rustc", edition: "2024", wlt: Some("wlt") }
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(self.compiler);
        command.arg(format!("{}.rs", self.name)).args(["--edition", self.edition]).args(args);
        command.arg("-L").arg(format!("dependency={}", BUILT.join("deps").display()));
        if let Some(name) = self.wlt {
            command.arg("--extern").arg(format!("{name}={}", BUILT.join("libwlt.rlib").display()));
        }
        command.current_dir(&self.directory);
        command
    }

    /// Every error and warning, in the order of the text. A crash of the compiler fails the test.
    pub fn reports(&self, args: &[&str]) -> Vec<Report> {
        let output = self.command(args).arg("--error-format=json").output().expect("the compiler runs");
        let printed = String::from_utf8_lossy(&output.stderr);
        let mut reports = Vec::new();
        for line in printed.lines() {
            let json = serde_json::from_str(line).unwrap_or_else(|_| panic!("{printed}"));
            reports.extend(self.report(&json));
        }
        let has_error = reports.iter().any(|report| report.text.starts_with("error"));
        assert_eq!(output.status.code(), Some(i32::from(has_error)), "{}: {printed}", self.name);
        reports.sort_by_key(|report| (report.line, report.column));
        reports
    }

    /// `None` for what only sums up the others.
    fn report(&self, json: &Value) -> Option<Report> {
        let (level, message) = (json["level"].as_str()?, json["message"].as_str()?);
        if level == "failure-note" || message.starts_with("aborting due to") || message.ends_with(" emitted") {
            return None;
        }
        let primary = json["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
        let mut calls = std::iter::successors(primary, |span| span["expansion"].get("span"));
        let span = calls.find(|span| span["file_name"] == format!("{}.rs", self.name));
        let number = |key| span.and_then(|span| span[key].as_u64()).unwrap_or(0) as usize;
        let code = json["code"]["code"].as_str().map_or(String::new(), |code| format!("[{code}]"));
        let text = format!("{level}{code}: {message}");
        Some(Report { line: number("line_start"), column: number("column_start"), text })
    }

    /// The reports of a check as a library.
    pub fn check(&self) -> Vec<Report> {
        self.reports(ONLY_CHECK)
    }

    /// Checks it as a library, and fails the test at any error or warning.
    pub fn assert_clean(&self) {
        self.build(ONLY_CHECK);
    }

    /// Fails the test at any error or warning.
    pub fn build(&self, args: &[&str]) {
        let reports = self.reports(args);
        assert!(reports.is_empty(), "in {}: {reports:#?}", self.directory.display());
    }

    /// Builds and runs it, and gives what it printed.
    pub fn run(&self, args: &[&str]) -> String {
        self.build(args);
        let output = Command::new(self.directory.join(&self.name)).output().expect("the program runs");
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{}: {printed}{}", self.name, String::from_utf8_lossy(&output.stderr));
        printed
    }
}
