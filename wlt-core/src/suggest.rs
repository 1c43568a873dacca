//! Names for a `help:` line to offer.

/// The closest candidate, if it is close. Of equals, the first in alphabetical order.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let name = letters(name);
    let allowed = (name.len() / 3).max(1);
    let close = |candidate: &'a str| {
        let other = letters(candidate);
        if name.len().abs_diff(other.len()) > allowed {
            return None;
        }
        let edits = distance(&name, &other);
        // Any one-letter name is one edit from any other.
        (edits <= allowed && edits < name.len().max(other.len())).then_some((edits, candidate))
    };
    candidates.into_iter().filter_map(close).min().map(|(_, candidate)| candidate)
}

/// `a, b, c`, to stand for the parts in a repair.
pub fn placeholders(count: usize) -> String {
    ('a'..='z').take(count).map(String::from).collect::<Vec<_>>().join(", ")
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            rows[i][j] = replace.min(rows[i - 1][j] + 1).min(rows[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                rows[i][j] = rows[i][j].min(rows[i - 2][j - 2] + 1);
            }
        }
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_close_names_are_offered() {
        assert_eq!(nearest("totla", ["total", "tot"]), Some("total"));
        assert_eq!(nearest("tree", ["Tree", "three"]), Some("Tree"));
        assert_eq!(nearest("x", ["y", "count"]), None);
    }
}
