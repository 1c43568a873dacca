//! One text for two languages. What stands in `‹›` is only in `wl!`, and what stands in `«»` only in Rust.

pub fn either(wl: &str, rust: &str) -> String {
    format!("‹{wl}›«{rust}»")
}

pub fn wl(text: &str) -> String {
    indented(&project(text, '«', '»'))
}

pub fn rust(text: &str) -> String {
    indented(&project(text, '‹', '›'))
}

/// Without what stands between `open` and `close`, and without any of the four brackets.
fn project(text: &str, open: char, close: char) -> String {
    let mut kept = String::new();
    let mut depth = 0;
    for each in text.chars() {
        if each == open {
            depth += 1;
        } else if each == close {
            depth -= 1;
        } else if depth == 0 && !"‹›«»".contains(each) {
            kept.push(each);
        }
    }
    kept
}

pub fn indented(text: &str) -> String {
    let mut lines = String::new();
    let mut depth = 0;
    for line in text.lines().filter(|line| !line.is_empty()) {
        depth -= usize::from(line.starts_with('}'));
        lines += &format!("{}{line}\n", "    ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    lines
}

/// A condition or a scrutinee, which the brace of a struct would end.
pub fn head(text: String) -> String {
    if text.contains('{') { format!("({text})") } else { text }
}
