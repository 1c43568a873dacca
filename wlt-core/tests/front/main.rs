//! Parsing and inference of everyday code, with no Rust generated.
//!
//! A `.wl` file holds blocks, each after a line of comment. In `refused.wl` that line is the code of
//! the block's only error, and some words of it.

mod layers;

use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::Program;
use wlt_core::term::{Term, TermKind};
use wlt_core::{Options, format, lex::lex, print};

fn check(text: &str) -> Result<Program, Vec<Diagnostic>> {
    let tokens = lex(text).expect("the text is made of Rust tokens");
    let check = || wlt_core::check(tokens, &Options::default()).map_err(|rejected| rejected.diagnostics);
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(check).expect("a thread starts").join().expect("the checker does not panic")
}

fn accept(text: &str) -> Program {
    check(text).unwrap_or_else(|errors| panic!("{text}\n{}", errors[0]))
}

/// Each comment with its block.
fn cases(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file["// ".len()..].split("\n// ").map(|case| case.split_once('\n').expect("a block follows its comment"))
}

fn main_of(text: &str) -> Term {
    accept(text).main.expect("the block has a result")
}

fn literals(term: &Term) -> Vec<String> {
    let mut found = Vec::new();
    term.walk(&mut |part| {
        if let TermKind::Literal(literal) = &part.kind {
            found.push(literal.to_string());
        }
    });
    found
}

#[test]
fn first_drafts_check_and_so_does_what_they_print() {
    for (_, text) in cases(include_str!("accepted.wl")) {
        let program = accept(text);
        let printed = print::text(&program, &print::Names::new(&program));
        assert!(!printed.contains("#![implicit]"), "{printed}");
        accept(&printed);
    }
}

#[test]
fn each_mistake_has_one_report() {
    for (expected, text) in cases(include_str!("refused.wl")) {
        let (code, words) = expected.split_once(' ').expect("words follow the code");
        let errors = check(text).err().unwrap_or_default();
        let reports: Vec<_> = errors.iter().map(Diagnostic::to_string).collect();
        let is_right = |report: &String| report.starts_with(&format!("[{code}]")) && report.contains(words);
        assert!(reports.len() == 1 && is_right(&reports[0]), "{expected}\n{text}\n{reports:#?}");
    }
}

/// Each line of `resources.wl` is a verdict and a function, which has that verdict with and without `#![implicit]`.
#[test]
fn no_standard_method_loses_a_resource() {
    const RESOURCE: &str = "extern { type C = String; fn open() -> C = String::new; fn close(c: C) -> int = count; }";
    let mut failures = Vec::new();
    for line in include_str!("resources.wl").lines() {
        let (verdict, function) = line.split_once(" | ").expect("a function follows the verdict");
        let (code, words) = verdict.split_once(' ').unwrap_or((verdict, ""));
        for mode in ["", "#![implicit]"] {
            let errors = check(&format!("{mode} {RESOURCE} {function}")).err().unwrap_or_default();
            let is_right = match &errors[..] {
                [] => code == "ok",
                [error] => error.code.to_string() == code && error.message.contains(words),
                _ => false,
            };
            if !is_right {
                failures
                    .push(format!("{mode} {line}\n{:#?}", errors.iter().map(ToString::to_string).collect::<Vec<_>>()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_closure_in_the_call_of_a_standard_method_is_never_made() {
    let term = main_of("#![implicit] let n = 2; Some(1).map(|m| m + n).filter(|m| m > n).unwrap_or_else(|| n)");
    term.walk(&mut |part| assert!(!matches!(part.kind, TermKind::Closure { .. } | TermKind::Call { .. })));
}

#[test]
fn literals_are_read_as_rust_reads_them() {
    let term = main_of(r##"(0xffu8, 0b1_01, 1e3, 2., 7f32, -0, b'\n', '\u{e9}', "a\x41\"", r#"\"#, b"\xff")"##);
    let expected = ["255", "5", "1e3", "2.0", "7.0", "0", "10", "'é'", r#""aA\"""#, r#""\\""#, r#"b"\xff""#];
    assert_eq!(literals(&term), expected);
    assert_eq!(literals(&main_of("(-2i32.pow(2), -2)")), ["2", "2", "-2"]);
}

#[test]
fn constants_have_the_values_that_rustc_gives_them() {
    macro_rules! compare {
        ($($ty:ty = $value:expr;)*) => {$({
            const VALUE: $ty = $value;
            let text = format!("const VALUE: {} = {}; VALUE", stringify!($ty), stringify!($value));
            assert_eq!(literals(&main_of(&text)), [format!("{VALUE:?}")], "{text}");
        })*};
    }
    compare! {
        i64 = -7 / 2 + -7 % 2 * 100;
        i8 = (0x7f << 4) >> 2;
        u8 = !5 ^ (3 | 8) & 14;
        u128 = u128::MAX / 3 - 1;
        i128 = i128::MIN + 1;
        i64 = 3i64.pow(20);
        i16 = 70000i32 as i16;
        u64 = -2i8 as u64;
        u8 = 300.7 as u8;
        i8 = -300.7 as i8;
        f32 = 0.1 + 0.2 * f32::EPSILON;
        f64 = 0.1f32 as f64 / 3.0;
        f32 = 16777217i64 as f32;
        f64 = -f64::INFINITY;
        char = (b'a' + 2) as char;
        u32 = 'é' as u32 + i16::BITS;
        bool = -3 < -2 && 2.5 <= 2.75 || 'a' > 'b';
        i64 = if u8::MAX > 9 { 1 } else { 2 };
    }
    for value in ["i8::MIN / -1", "-i8::MIN", "1 << 8", "1 % 0", "2i8.pow(7)"] {
        let errors = check(&format!("const VALUE: i8 = {value};")).err().unwrap_or_default();
        assert!(errors.len() == 1 && errors[0].message.contains("overflows"), "{value}");
    }
}

#[test]
fn a_format_string_names_each_argument_by_position() {
    let text = r#"let (x, w) = un (1, 2); format!("{{{} {x:*^+#07.2?} {0:w$x} {:.*e} {y:0$} {x}}}", 5, 3, 1.5, y = 4)"#;
    let term = main_of(text);
    let TermKind::Format { pieces, args, .. } = &term.result().kind else { panic!("{term:?}") };
    assert_eq!(format::template(pieces), "{{{0} {4:*^+#07.2?} {0:5$x} {2:.1$e} {3:0$} {4}}}");
    assert_eq!(args.len(), 6);
}

#[test]
fn ranges_cover_exactly_the_values_in_them() {
    let ends = [i8::MIN, -127, -1, 0, 1, 126, i8::MAX];
    let ranges: Vec<_> =
        ends.iter().flat_map(|start| ends.map(|end| *start..end)).filter(|range| !range.is_empty()).collect();
    for first in &ranges {
        for second in &ranges {
            let text =
                format!("fn f(n: un i8) {{ match n {{ {first:?} => (), {}..={} => () }} }}", second.start, second.end);
            let is_covered = |n: &i8| first.contains(n) || second.contains(n) || *n == second.end;
            let missing = (i8::MIN..=i8::MAX).find(|n| !is_covered(n));
            let report = check(&text).err().map(|errors| errors[0].message.clone());
            assert_eq!(report, missing.map(|n| format!("this `match` has no arm for `{n}`")), "{text}");
        }
    }
}

#[test]
fn a_row_of_exits_stays_flat() {
    fn height(term: &Term) -> usize {
        1 + term.children().into_iter().map(height).max().unwrap_or(0)
    }
    let height_with = |count: usize| {
        let row = "n += step(n)?; if n > 9 { return None; }".repeat(count);
        let text = format!("#![implicit] fn step(n: int) -> Option<int> {{ Some(n) }} let mut n = 0; {row} Some(n)");
        height(&main_of(&text))
    };
    assert_eq!(height_with(1000), height_with(2));
}

#[test]
fn each_let_else_is_a_level_of_nesting() {
    let text = |count| format!("fn f(o: un Option<int>) {{ {} }}", "let Some(n) = o else { return };".repeat(count));
    accept(&text(200));
    let errors = check(&text(2000)).err().unwrap_or_default();
    assert_eq!(errors.iter().map(|error| error.code.to_string()).collect::<Vec<_>>(), ["WL021"]);
}
