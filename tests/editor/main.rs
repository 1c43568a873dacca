//! The real rust-analyzer on `user.txt`.
//!
//! There `§` follows a name where it is declared. Every other word that is spelt the same is a use of
//! it, and every one of them is tried. Where two things have one name, `§1` and `§2` tell them apart.

mod server;

use server::Server;
use std::collections::BTreeMap;

const MARKED: &str = include_str!("user.txt");

/// The test goes on after a failure, since starting the server is what takes time.
struct Session {
    server: Server,
    failures: Vec<String>,
}

#[test]
#[ignore = "needs rust-analyzer: `bash .ci/editor` installs it and runs this"]
fn rust_analyzer_understands_a_block() {
    let mut session = Session { server: Server::start(&read(MARKED).text), failures: Vec::new() };
    session.reports(MARKED, &[]);
    session.names(MARKED, |_| true);
    session.hovers();
    session.built_in_names();
    session.completions();
    session.mistakes();
    assert!(session.failures.is_empty(), "{}", session.failures.join("\n"));
}

/// The text without its marks.
struct Source {
    text: String,
    names: Vec<Name>,
}

struct Name {
    word: String,
    declared: usize,
    places: Vec<usize>,
}

fn read(marked: &str) -> Source {
    let (mut text, mut rest) = (String::new(), marked);
    let (mut places, mut declared) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
    while let Some(first) = rest.chars().next() {
        let length = if rest.starts_with("///") {
            rest.find('\n').expect("the line ends")
        } else {
            rest.find(|char: char| !char.is_alphanumeric() && char != '_').unwrap_or(rest.len()).max(first.len_utf8())
        };
        let (word, after) = rest.split_at(length);
        let after_mark = after.strip_prefix('§');
        rest = after_mark.map_or(after, |it| it.trim_start_matches(char::is_numeric));
        let which = after_mark.map_or("", |it| &it[..it.len() - rest.len()]);
        if after_mark.is_some() {
            declared.entry((word, which)).or_insert(text.len());
        }
        places.entry((word, which)).or_default().push(text.len());
        text.push_str(word);
    }
    let name = |(key, declared): ((&str, &str), usize)| Name {
        word: key.0.to_owned(),
        declared,
        places: places[&key].clone(),
    };
    Source { text, names: declared.into_iter().map(name).collect() }
}

/// The marked text with `new` for `old`, and the offset in the plain text of the `$` in `new`, if it has one.
fn changed(old: &str, new: &str) -> (String, usize) {
    let (before, after) = MARKED.split_once(old).unwrap_or_else(|| panic!("`{old}` is not in the text"));
    let (typed, rest) = new.split_once('$').unwrap_or((new, ""));
    (format!("{before}{typed}{rest}{after}"), read(&format!("{before}{typed}")).text.len())
}

impl Session {
    fn check(&mut self, holds: bool, failure: String) {
        if !holds {
            self.failures.push(failure);
        }
    }

    /// Opens the text and gives the offset of the `$` in `place`.
    fn go_to(&mut self, place: &str) -> usize {
        let text = read(MARKED).text;
        self.server.edit(&text);
        let start = text.find(&place.replace('$', "")).unwrap_or_else(|| panic!("`{place}` is not in the text"));
        start + place.find('$').expect("it has a cursor")
    }

    /// Hover, definition, references and rename, from every place where a name stands.
    fn names(&mut self, marked: &str, is_tried: impl Fn(&str) -> bool) {
        let Source { text, names } = read(marked);
        self.server.edit(&text);
        let line = |at: usize| text[..at].matches('\n').count() + 1;
        let lines = |places: &[usize]| places.iter().map(|at| line(text.len().min(*at))).collect::<Vec<_>>();
        for Name { word, declared, places } in names.iter().filter(|name| is_tried(&name.word)) {
            // A label starts one character before its word.
            let tick = usize::from(text[..*declared].ends_with('\''));
            let starts: Vec<_> = places.iter().map(|at| at - tick).collect();
            let mut expected = text.clone();
            for at in places.iter().rev() {
                expected.insert(at + word.len(), '2');
            }
            for &at in places {
                let name = format!("`{word}` on line {}", line(at));
                let hover = self.server.hover(at);
                let is_generated = hover.replace("wlt::__private", "").contains("__");
                self.check(hover.contains(word) && !is_generated, format!("{name} shows {hover:?}"));
                let found = self.server.definitions(at);
                self.check(found == [declared - tick], format!("{name} is defined on {:?}", lines(&found)));
                let mut found = self.server.references(at);
                found.retain(|at| !text.get(*at..).is_some_and(|rest| rest.starts_with("Self")));
                self.check(found == starts, format!("{name} is used on {:?}", lines(&found)));
                let renamed = self.server.renamed(at, &format!("{}{word}2", "'".repeat(tick)));
                let wrong = renamed.lines().zip(expected.lines()).find(|(got, wanted)| got != wanted);
                self.check(wrong.is_none(), format!("{name} is renamed wrongly: {wrong:?}"));
            }
        }
    }

    fn hovers(&mut self) {
        let cases = [
            ("$total(left)", "Adds up a tree."),
            ("$double(value)", "Twice as much."),
            ("hi $Tree<int>", "A binary tree."),
            ("total($left)", "left: Tree<i64>"),
            ("$first.down", "first: Point"),
            ("sum($rest", "rest: List<Point>"),
            ("$step + amount", "step: i64"),
            ("$digit as", "digit: u8"),
            ("$shown + 1", "shown: i64"),
            ("let $result", "result: i64"),
            ("$lent.bump", "lent: &mut Handle"),
            ("$len(grid", "The length of an array"),
        ];
        for (place, wanted) in cases {
            let at = self.go_to(place);
            let hover = self.server.hover(at);
            self.check(hover.contains(wanted), format!("`{place}` shows {hover:?}"));
        }
    }

    /// They have no token of the user's to edit.
    fn built_in_names(&mut self) {
        for place in ["$len(grid", "$total_in(", "start: $int", "$array![]"] {
            let at = self.go_to(place);
            let is_refused = self.server.renamed(at, "other") == self.server.text;
            self.check(is_refused, format!("`{place}` can be renamed"));
        }
    }

    fn completions(&mut self) {
        let next = "        let adder§";
        let statements = [
            ("let more = amo$", "amount"),
            ("let more = tot$", "total"),
            ("let more = 1 + $", "double"),
            ("let more = wrapping_$", "wrapping_add"),
            ("let more = LIM$", "LIMIT"),
            ("let more = Tree::$", "Leaf"),
            ("let more = Grid::$", "empty"),
            ("let more: Po$", "Point"),
            ("let more = Point { $ }", "across"),
            ("let more = [origin, ..ori$]", "origin"),
            ("origin.$", "down"),
            ("grid.$", "shift"),
            ("grid.cells[0].$", "across"),
            ("digits.pu$", "push"),
            ("owned.$", "peek"),
            ("if seen > 0 { ori$ }", "origin"),
            ("total(se$;", "seen"),
            ("match origin { Poi$ }", "Point"),
            ("println!(\"{}\", amo$);", "amount"),
        ];
        let statements = statements.map(|(typed, wanted)| (next, format!("{typed}\n{next}"), wanted));
        let elsewhere = [
            ("hi Tree<int>", "hi $", "Tree"),
            ("so_far§: un int", "so_far: un in$", "int"),
            ("list<Point>) }", "list<Poi$>) }", "Point"),
            ("pub down§: int", "pub down: $", "Shape"),
            ("= rust_double;", "= rust_d$;", "rust_double"),
            ("handle.0", "handle.$", "peek"),
            ("= Handle;", "= Hand$;", "Handle"),
            ("self.cells[0].across += by;", "self.$", "cells"),
            ("#outer", "#out$", "outer"),
            ("next(brought)", "next(bro$)", "brought"),
            ("level + 1", "lev$ + 1", "level"),
            ("    pub fn spot§", "    fn half(a: Gr$\n    pub fn spot§", "Grid"),
            ("dial, pack,", "dial, pa$,", "pack"),
            ("use crate::library::*;", "use crate::library::*; use crate::lib$", "library"),
            ("hold(dial(door))", "hold(di$(door))", "dial"),
            ("packed.unpack()", "packed.$", "unpack"),
            ("note.words.len()", "note.$", "words"),
            ("let size§", "notes.$\nlet size§", "store"),
            ("Face::Front =>", "Face::$ =>", "Front"),
            ("made.shift(LIMIT)", "made.$", "shift"),
            ("total(&Tree::Leaf) +", "tot$ +", "total"),
        ];
        let elsewhere = elsewhere.map(|(old, new, wanted)| (old, new.to_owned(), wanted));
        for (old, new, wanted) in statements.into_iter().chain(elsewhere) {
            let (marked, at) = changed(old, &new);
            self.server.edit(&read(&marked).text);
            let offered = self.server.completions(at);
            self.check(offered.iter().any(|it| it == wanted), format!("{new:?} does not offer `{wanted}`"));
            let ours: Vec<_> = offered.iter().filter(|it| it.starts_with("__")).collect();
            self.check(ours.is_empty(), format!("{new:?} offers {ours:?}"));
        }
    }

    /// Each mistake is one error, and every name still works.
    fn mistakes(&mut self) {
        let cases = [
            ("step + amount", "step + amonut", "amonut", "WL013"),
            ("owned.close() + seen", "seen", "owned", "WL002"),
            ("sum([origin], 0)", "sum((seen, 1), 0)", "(seen, 1)", "WL011"),
            ("{ row§1[0 <- 0] }", "{ range(len(row§1)) }", "range", "WL029"),
            ("let corners§", "let more = ;\nlet corners§", ";", "WL016"),
            ("    pub fn spot§", "    pub fn\n    pub fn spot§", "pub", "WL016"),
        ];
        for (old, new, underlined, code) in cases {
            let (marked, _) = changed(old, new);
            self.reports(&marked, &[(underlined, code)]);
            self.names(&marked, |word| ["origin", "work", "spot", "shift"].contains(&word));
        }
    }

    fn reports(&mut self, marked: &str, expected: &[(&str, &str)]) {
        self.server.edit(&read(marked).text);
        let mut found = self.server.reports();
        found.retain(|(_, message)| !message.starts_with("note:"));
        let agrees = |((underlined, message), (wanted, code)): (&(String, String), &(&str, &str))| {
            underlined == wanted && message.contains(code)
        };
        let is_right = found.len() == expected.len() && found.iter().zip(expected).all(agrees);
        self.check(is_right, format!("expected the errors {expected:?}, found {found:?}"));
    }
}
