//! The format of the files in `cases/`.
//!
//! Blank lines divide a file into paragraphs. The first is a prelude, and each later one is a
//! program of its own that follows it. `//~` ends each line that must have errors, with their codes.
//! No other line may have any, so a paragraph without `//~` must be accepted.

use std::fs;
use std::path::Path;

pub struct Case {
    /// With their numbers in the file.
    pub lines: Vec<(usize, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Error {
    pub line: usize,
    pub code: String,
    pub message: String,
}

impl Case {
    fn expected(&self) -> Vec<(usize, &str)> {
        let marked = self.lines.iter().filter_map(|(number, text)| Some((*number, text.split_once("//~")?.1)));
        marked.flat_map(|(number, codes)| codes.split_whitespace().map(move |code| (number, code))).collect()
    }
}

pub fn cases(file: &str) -> Vec<Case> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/soundness/cases").join(file);
    let lines: Vec<_> = (1..).zip(fs::read_to_string(path).unwrap().lines().map(str::to_owned)).collect();
    let mut paragraphs = lines.split(|(_, text)| text.is_empty());
    let prelude = paragraphs.next().expect("there is always a first paragraph");
    paragraphs.map(|own| Case { lines: [prelude, own].concat() }).collect()
}

/// Takes each case with its errors, and reports all that differ.
#[track_caller]
pub fn assert_outcomes<'a>(file: &str, outcomes: impl Iterator<Item = (&'a Case, Vec<Error>)>) {
    let (mut report, mut refused) = (String::new(), 0);
    for (case, mut errors) in outcomes {
        errors.sort();
        errors.dedup_by(|a, b| a.line == b.line && a.code == b.code);
        refused += usize::from(!errors.is_empty());
        for Error { line, code, message } in &errors {
            println!("{file}:{line}: {code} {message}");
        }
        if !errors.iter().map(|error| (error.line, &*error.code)).eq(case.expected()) {
            let (last, _) = case.lines[case.lines.len() - 1];
            report += &format!("{file}:{last}: expected {:?}, found {errors:?}\n", case.expected());
        }
    }
    assert!(report.is_empty(), "\n{report}");
    assert!(refused > 0, "{file} has no cases");
}
