//! The cases of the reference implementation, a line of JSON each.

use serde_json::Value;

pub const NAMED: &str = include_str!("named.jsonl");
pub const GENERATED: &str = include_str!("generated.jsonl");

/// The cases of these files whose `key` has this value.
pub fn having(files: &[&str], key: &str, value: &str) -> Vec<Value> {
    let lines = files.iter().flat_map(|file| file.lines());
    let cases = lines.map(|line| serde_json::from_str::<Value>(line).expect("a case is JSON"));
    cases.filter(|case| case[key] == value).collect()
}

pub fn text<'a>(case: &'a Value, key: &str) -> &'a str {
    case[key].as_str().expect("it is text")
}
