//! The standard methods against Rust's: each body here is run as Rust, and as `wl!` in every way.

#![allow(clippy::all, reason = "the bodies call each method for its own sake")]

use crate::compiled::{self, Module};
use crate::{assert_none, stepped};

/// The text of each body, and the body as a Rust function that shows its value.
macro_rules! twins {
    ($($name:ident $body:block)*) => {
        [$((stringify!($name), stringify!($body), (|| format!("{:?}", $body)) as fn() -> String)),*]
    };
}

fn items(body: &str) -> String {
    format!("#![implicit]\npub fn run() -> str {{ format!(\"{{:?}}\", {body}) }}\n")
}

#[test]
fn each_method_gives_what_rusts_gives() {
    let twins = twins! {
        options {
            let mut seen = Vec::new();
            let double = |n: i64| n * 2;
            for o in [Some(3i64), Some(-4), None] {
                let tests = (o.is_some(), o.is_none(), o.is_some_and(|n| n > 0), o.is_none_or(|n| n > 0));
                let values = (o.unwrap_or(7), o.unwrap_or_else(|| 8), o.map_or(9, double), o.map_or_else(|| 1, double));
                let maps = (o.map(|n| n + 1), o.map(Some).flatten(), o.filter(|n| n.abs() == 3));
                let chains = (o.and(Some('a')), o.and_then(|n| Some(n > 0)), o.or(Some(5)), o.or_else(|| Some(6)));
                seen.push((tests, values, maps, chains, o.ok_or('e'), o.ok_or_else(|| false)));
            }
            (seen, Some(1).unwrap(), Some(2).expect("two"))
        }
        results {
            let mut seen = Vec::new();
            for r in [Ok(3i64), Ok(-4), Err('e')] {
                let tests = (r.is_ok(), r.is_err(), r.is_ok_and(|n| n > 0), r.is_err_and(|e| e == 'e'));
                let values = (r.unwrap_or(7), r.unwrap_or_else(|e| e as i64), r.map_or(9, |n| -n));
                let maps = (r.map(|n| n + 1), r.map_err(Some), r.map_or_else(|e| e as i64, |n| n), r.ok(), r.err());
                let other: Result<i64, char> = Err('o');
                let chains = (r.and(other), r.and_then(|n| if n > 0 { Ok(n) } else { other }), r.or(other));
                seen.push((tests, values, maps, chains, r.or_else(|_| other)));
            }
            let (good, bad): (Result<i64, char>, Result<i64, char>) = (Ok(1), Err('e'));
            (seen, good.unwrap(), good.expect("one"), bad.unwrap_err(), bad.expect_err("none"))
        }
        payloads_that_own_memory {
            let mut name = Some(format!("ann"));
            let had = name.is_some();
            let taken = name.take().map(|mut s| { s.push('!'); s }).unwrap_or(format!("nobody"));
            let failed = if had { Err(format!("bad")) } else { Ok(1) };
            let message = format!("{had}");
            let kept = Some(vec![1, 2]).filter(|a| !a.is_empty()).expect("kept");
            let lost = Some(vec![1, 2]).filter(|a| a.is_empty());
            (had, name.is_none(), taken, name.ok_or(message), failed.ok(), kept, lost, Some(vec![1]).is_some())
        }
        the_receiver_comes_first_and_a_value_is_always_evaluated {
            let mut stack = vec![1, 2, 3, 4, 5, 6];
            let first = stack.pop().unwrap_or(stack.pop().unwrap());
            let second = stack.pop().ok_or(stack.pop());
            let mut o = Some(1);
            let old = o.unwrap_or({ o = Some(2); 3 });
            let mut at = 0;
            let rows = vec![vec![7], vec![8]];
            let found = rows[at].contains(&{ at += 1; 7 });
            (first, second, stack, old, o, found, at)
        }
        an_exit_leaves_only_the_closure {
            let mut seen = Vec::new();
            for o in [Some(0i64), Some(1), Some(2), None] {
                let early = o.map(|n| { if n == 1 { return -1; } n * 10 });
                let asked = o.and_then(|n| { let m = (if n > 0 { Some(n) } else { None })?; Some(m + 1) });
                let parts = o.map(|n| (n, n + 1)).map(|(a, b): (i64, i64)| -> i64 { a * b });
                seen.push((early, asked, parts));
            }
            seen
        }
        arrays {
            let mut a = vec![1, 2, 3];
            let copy = a.clone();
            a.reverse();
            let n = 2;
            let tests = (a.is_empty(), a.contains(&n), a.contains(&(n + 5)), a.contains(&a[0]), vec![n].contains(&2));
            let mut words = vec![format!("a"), format!("b")];
            let word = format!("b");
            let found = (words.contains(&word), words.contains(&words[0]), words.contains(&format!("c")));
            words.reverse();
            let reversed = words.to_vec();
            words.clear();
            (a, copy, tests, found, reversed, words.is_empty(), vec![0u8; 2])
        }
        text {
            let mut s = String::new();
            let was_empty = s.is_empty();
            s.push_str("héllo");
            let by_text = (s.starts_with("hé"), s.starts_with("é"), s.ends_with("lo"), s.contains("ll"), s.contains("x"));
            let by_char = (s.starts_with('h'), s.ends_with('h'), s.contains('é'), "abc".contains(""));
            let copies = (s.to_string(), s.clone(), "a".to_owned(), String::from("b"), 12.to_string(), 'c'.to_string());
            s.clear();
            (was_empty, by_text, by_char, copies, s)
        }
        chars {
            let mut seen = Vec::new();
            for c in "aGf7 \n\u{b}_éÉ٣".chars() {
                let unicode = (c.is_alphabetic(), c.is_alphanumeric(), c.is_numeric(), c.is_whitespace(), c.is_control());
                let case = (c.is_lowercase(), c.is_uppercase(), c.to_ascii_lowercase(), c.to_ascii_uppercase());
                let letters = (c.is_ascii_alphabetic(), c.is_ascii_lowercase(), c.is_ascii_uppercase());
                let digits = (c.is_ascii_digit(), c.is_ascii_hexdigit(), c.is_ascii_alphanumeric());
                let others = (c.is_ascii_punctuation(), c.is_ascii_graphic(), c.is_ascii_whitespace(), c.is_ascii_control());
                let byte = c as u8;
                let bytes = (byte.is_ascii(), byte.is_ascii_digit(), byte.to_ascii_uppercase());
                seen.push((unicode, case, letters, digits, others, c.is_ascii(), bytes, Some(c).map(char::is_numeric)));
            }
            seen
        }
        heads_of_loops {
            let words = vec![format!("a"), format!("bc"), format!("d")];
            let mut seen = Vec::new();
            for (i, word) in words.iter().enumerate() {
                if i == 0 { continue; }
                for (j, c) in word.chars().enumerate() { seen.push((i, j, c)); }
            }
            let mut sum = 0;
            for n in vec![1, 2].iter().copied() { sum += n; }
            let mut moved = Vec::new();
            for (i, word) in words.into_iter().enumerate() {
                if i == 2 { break; }
                moved.push(word);
            }
            (seen, sum, moved)
        }
        loops_from_the_end {
            let words = vec![format!("a"), format!("bc"), format!("d")];
            let rows = vec![vec![1, 2, 3], vec![]];
            let mut seen = Vec::new();
            for word in words.iter().rev() { seen.push(word.clone()); }
            for (i, word) in words.iter().enumerate().rev() {
                if i == 1 { continue; }
                seen.push(format!("{i}{word}"));
            }
            for (i, n) in rows[0].iter().rev().enumerate() { seen.push(format!("{i}{n}")); }
            for n in rows[1].iter().rev().copied() { seen.push(n.to_string()); }
            for (i, word) in words.into_iter().enumerate().rev() {
                if i == 0 { break; }
                seen.push(word);
            }
            seen
        }
        digits {
            let mut seen = Vec::new();
            for c in "019azAZ/:`{@[é٣".chars() {
                for radix in [2, 36] { seen.push((c.to_digit(radix), c.to_digit(10))); }
            }
            let mut c = '1';
            (seen, c.to_digit({ c = '2'; 10 }), c)
        }
        constructors_as_functions {
            let (text, array) = (Some("a").filter(|_| false), Some(vec![1]).filter(|_| false));
            (text.map(String::from).unwrap_or_else(String::new), array.unwrap_or_else(Vec::new))
        }
        patterns_and_ranges {
            let mut seen = Vec::new();
            let name = Some(format!("ann"));
            for n in -1..4 {
                let ranges = ((0..2).contains(&n), (0..=2).contains(&n), (n..n + 1).contains(&2));
                seen.push((ranges, matches!(n, 0 | 2..=3), matches!(Some(n), Some(m) if m > 1,), matches!(name, Some(_))));
            }
            (seen, ('a'..='z').contains(&'q'), (0.0..1.0).contains(&f64::NAN), name)
        }
    };
    let mut failures = Vec::new();
    let mut modules = Vec::new();
    for (name, body, rust) in twins {
        let items = items(body);
        match stepped::run(&items, 7) {
            Ok(outcome) if outcome.value == format!("{:?}", rust()) => {
                modules.push(Module::like_the_machine(name.to_owned(), &items, &outcome));
            }
            Ok(outcome) => failures.push(format!("{name}: the machine gives {}\nand Rust {:?}", outcome.value, rust())),
            Err(why) => failures.push(format!("{name}: {why}")),
        }
    }
    failures.extend(compiled::failures("methods", "", &modules));
    assert_none(failures);
}

#[test]
fn each_panic_has_rusts_message() {
    let twins = twins! {
        unwrap_none { let o: Option<i64> = None; o.unwrap() }
        expect_none { let o: Option<i64> = None; o.expect("no {value}") }
        unwrap_error { let r: Result<i64, char> = Err('e'); r.unwrap() }
        expect_error { let r: Result<i64, char> = Err('e'); r.expect("no value") }
        unwrap_err_of_ok { let r: Result<i64, char> = Ok(1); r.unwrap_err() }
        expect_err_of_ok { let r: Result<i64, char> = Ok(1); r.expect_err("no error") }
        small_radix { '0'.to_digit(1) }
        large_radix { '0'.to_digit(37) }
    };
    for (name, body, rust) in twins {
        let panic = std::panic::catch_unwind(rust).expect_err(name);
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let why = stepped::run(&items(body), 1).expect_err(name);
        let first_line = why.lines().next().unwrap_or_default();
        assert!(first_line.ends_with(message.expect("a panic has a message")), "{name}: {why}");
    }
}
