//! Line breaking: a construct stays on one line while it is short, and otherwise has a part a line.

/// The longest construct that stays on one line, which leaves room for what it stands in.
const WIDTH: usize = 76;

pub fn fits(text: &str) -> bool {
    text.len() <= WIDTH && !text.contains('\n')
}

/// `lines` one level in, between two delimiters.
pub fn nested(open: &str, lines: &[String], close: &str) -> String {
    let inside: String = lines.iter().map(|line| format!("    {}\n", line.replace('\n', "\n    "))).collect();
    format!("{}\n{inside}{}", open.trim_end(), close.trim_start())
}

pub fn flat(open: &str, parts: &[String], close: &str) -> String {
    format!("{open}{}{close}", parts.join(", "))
}

/// `parts` with commas, a part a line.
pub fn tall(open: &str, parts: &[String], close: &str) -> String {
    nested(open, &parts.iter().map(|part| format!("{part},")).collect::<Vec<_>>(), close)
}

/// `parts` with commas, in whichever shape suits them.
pub fn commas(open: &str, parts: &[String], close: &str) -> String {
    let line = flat(open, parts, close);
    if fits(&line) || parts.len() < 2 { line } else { tall(open, parts, close) }
}
