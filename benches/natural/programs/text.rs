//! Building strings: escaping a text a character at a time, and a report with a formatted line for each row.

use super::{Side, Suite, random};
use std::fmt::Write;

mod wl {
    wlt::wl! {
        #![implicit]

        pub fn escape(text: hi str) -> str {
            let mut html = "";
            for c in text {
                match c {
                    '<' => html.push_str("&lt;"),
                    '>' => html.push_str("&gt;"),
                    '&' => html.push_str("&amp;"),
                    _ => html.push(c),
                }
            }
            html
        }

        pub fn report(rows: hi array<(str, int)>) -> str {
            let mut lines = "name,amount\n";
            for (name, cents) in rows {
                lines.push_str(format!("{name},{}.{:02}\n", cents / 100, cents % 100));
            }
            lines
        }
    }
}

fn escape(text: &str) -> String {
    let mut html = String::new();
    for c in text.chars() {
        match c {
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '&' => html.push_str("&amp;"),
            _ => html.push(c),
        }
    }
    html
}

fn report(rows: &[(String, i64)]) -> String {
    let mut lines = String::from("name,amount\n");
    for (name, cents) in rows {
        writeln!(lines, "{name},{}.{:02}", cents / 100, cents % 100).expect("a string takes any text");
    }
    lines
}

fn prose() -> String {
    let words = ["the ", "quick ", "<b>", "brown", "</b> ", "fox ", "& ", "café ", "jumps ", "over "];
    random(50_000, words.len() as i64).iter().map(|&at| words[at as usize]).collect()
}

fn rows() -> Vec<(String, i64)> {
    random(10_000, 1_000_000).iter().map(|&cents| (format!("account {}", cents % 977), cents)).collect()
}

fn bytes<I>((text, _input): (String, I)) -> Vec<i64> {
    text.bytes().map(i64::from).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "text: escape",
        Side { input: &prose, run: |text| (wl::escape(&text), text), numbers: bytes },
        Side { input: &prose, run: |text| (escape(&text), text), numbers: bytes },
    );
    suite.compare(
        "text: report",
        Side { input: &rows, run: |rows| (wl::report(&rows), rows), numbers: bytes },
        Side { input: &rows, run: |rows| (report(&rows), rows), numbers: bytes },
    );
}
