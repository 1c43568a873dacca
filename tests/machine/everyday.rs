//! The steps, costs and text of loops, jumps, places, text and `mut`. The blocks are strict, so that each
//! count can be worked out by hand.

use crate::errors::error_of;
use crate::printing::assert_checks_again;
use crate::rules::{assert_runs, rules};
use crate::{load, run_checked};
use wlt::MachineError;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::Pseudo;

#[test]
fn the_new_steps_have_names() {
    assert_eq!(rules("let mut x = 1; x = x + 2; x"), "eva ele epl eva eop eas ele epl");
    assert_eq!(rules("loop { break 1 }"), "elo eva eju");
    assert_eq!(rules("for i in 0..2 { drop(i); }"), "eva eva elo eop ele elo eop ele elo");
    assert_eq!(rules("fn f() -> int { return 1 } f()"), "efu eva eju ere");
    assert_eq!(rules("match un 1 { n if n > 1 => (), _ => () }"), "eva eca eva eop eif eca");
    assert_eq!(rules("fn f(n: mut int) {} let mut a = array![1]; f(a[0]); a"), "eva eop ele eva epl efu ere ele epl");
}

#[test]
fn jumps_and_assignments_cost_nothing_of_their_own() {
    assert_runs("'a: loop { loop { break 'a 1 } }", "1", (1, 0, 1));
    assert_runs("let mut x = 1; drop(x); x = 2; x", "2", (2, 1, 1));
    assert_runs("fn f(o: Option<int>) -> Option<int> { Some(o?) } (f(None), f(Some(1)))", "(None, Some(1))", (6, 2, 4));
    assert_runs("let r: Option<int> = try { 1 }; r", "Some(1)", (2, 0, 2));
}

#[test]
fn a_for_creates_its_variable_and_frees_what_it_consumes() {
    assert_runs("for i in 0..3 { drop(i); }", "()", (5, 5, 2));
    assert_runs("for _ in (0..9).step_by(2) {}", "()", (3, 3, 3));
    assert_runs("for x in range(3) { drop(x); }", "()", (7, 7, 3));
    assert_runs("let a = range(3); for x in hi a { drop(x + 1); } a", "[0, 1, 2]", (10, 7, 4));
    assert_runs("for x in [1, 2] { drop(x); }", "()", (5, 5, 5));
    assert_runs("let s = \"né\"; for c in s { drop(c); }", "()", (5, 5, 3));
    assert_runs("for a in array![range(2), range(3)] { drop(a); break; }", "()", (9, 9, 7));
}

#[test]
fn a_place_changes_where_it_is() {
    assert_runs("let mut a = range(3); a[0] = 7; a", "[7, 1, 2]", (6, 3, 5));
    assert_runs("let mut p = (range(2), 1); p.0 = range(1); p", "([0], 1)", (7, 4, 5));
    assert_runs("let mut a = range(1); a.push(5); (a.pop(), a)", "(Some(5), [0])", (7, 3, 4));
    assert_runs("let mut a = array![range(1)]; (replace(a[0], range(0)), a)", "([0], [[]])", (6, 3, 3));
    assert_runs("fn f(n: mut int) { n += 1; } let mut a = range(2); f(a[1]); a", "[0, 2]", (6, 4, 3));
    assert_runs("let mut s = \"a\"; s.push('é'); s.push_str(\"bc\"); s", "\"aébc\"", (6, 1, 5));
}

#[test]
fn an_un_container_is_copied_when_a_place_in_it_changes() {
    assert_runs("let mut a: un array = range(3); let b = a; a[0] = 7; (a, b)", "([7, 1, 2], [0, 1, 2])", (10, 3, 7));
    let text = "fn f(n: mut un int) { n = 5; } let mut p: un (int, int) = (1, 2); let q = p; f(p.0); (p, q)";
    assert_runs(text, "((5, 2), (1, 2))", (6, 0, 6));
}

#[test]
fn a_copy_shares_only_what_is_un() {
    assert_runs("let p = (range(2), un 1); (id(p), p)", "(([0, 1], 1), ([0, 1], 1))", (9, 1, 8));
    assert_runs("array![range(2); 2]", "[[0, 1], [0, 1]]", (10, 4, 6));
    assert_runs("match 3 { n @ 0..=5 => n, n => n }", "3", (2, 1, 1));
}

#[test]
fn a_closure_captures_what_a_variable_holds_then() {
    assert_eq!(run_checked(&load("let mut n: un int = 1; let f = || n + 0; n = 2; (f(), n)")).0, "(1, 2)");
    assert_eq!(run_checked(&load("let mut n = 1; let f = || n; n = 2; (f(), n)")).0, "(1, 2)");
}

#[test]
fn an_operand_that_jumps_or_assigns_is_split_as_a_let() {
    for first in
        ["if false { drop(x); return 0 } else { 2 }", "if false { panic!(\"{x}\") } else { 2 }", "x = x + 1; 1"]
    {
        assert_eq!(run_checked(&load(&format!("let mut x = 1; ({{ {first} }}) + x"))).0, "3");
    }
}

/// Each is formatted by the machine and by Rust from the same tokens.
macro_rules! assert_formats {
    ($(($($arguments:tt)*))*) => {$(
        let text = concat!("format!(", stringify!($($arguments)*), ")");
        assert_eq!(run_checked(&load(text)).0, format!("{:?}", format!($($arguments)*)), "{text}");
    )*};
}

#[test]
fn formats_are_those_of_rust() {
    assert_formats! {
        ("{0:5}|{0:<5}|{0:^5}|{0:*>+5}|{0:05}|{0:+}|{0:e}", -12)
        ("{0:x}|{0:#X}|{0:#010b}|{0:o}|{0:#06x?}", -3i8)
        ("{0}|{0:?}|{0:8.3}|{0:+.0}|{0:E}|{0:08.2e}|{1}|{1:?}|{2:?}", 1234.5, 1e21, 0.1f32)
        ("{0:+05}|{1:+05}", f64::NAN, f64::NEG_INFINITY)
        ("{0:5}|{0:>5.1}|{0:7?}|{1:-^4}|{1:5?}|{2:6}|{2:.2}|{3:4?}", "é\"", '\n', true, ())
        ("{:1$.2$}|{{}}", 2.0, 7, 2)
        ("{0:?}|{0:3?}|{0:#?}", (1, Some((2.5,)), [1, 2], "a"))
    }
    let text = "struct P { a: array, b: array } format!(\"{:#?}\", P { a: range(1), b: range(0) })";
    assert_eq!(run_checked(&load(text)).0, r#""P {\n    a: [\n        0,\n    ],\n    b: [],\n}""#);
}

#[test]
fn values_compare_as_derived() {
    let text = "#[derive(PartialEq, PartialOrd)] enum E { A(f64), B }
        (E::A(1.0) < E::B, [1, 2] < [1, 2, 0], range(3) > range(2), \"b\" >= \"ab\", E::A(f64::NAN) == E::A(f64::NAN))";
    assert_eq!(run_checked(&load(text)).0, "(true, true, true, true, false)");
}

#[test]
fn ranges_reach_the_ends_of_their_types() {
    let collect =
        |range: &str| run_checked(&load(&format!("let mut all = []; for x in {range} {{ all = [x, ..all]; }} all"))).0;
    assert_eq!(collect("(i8::MIN..=i8::MAX).step_by(255)"), "[127, -128]");
    assert_eq!(collect("(0u8..0).rev()"), "[]");
    assert_eq!(collect("u128::MAX..=u128::MAX"), format!("[{}]", u128::MAX));
    assert_eq!(collect("'\\u{d7ff}'..='\\u{e000}'"), format!("{:?}", ['\u{e000}', '\u{d7ff}']));
}

#[test]
fn panics_are_faults() {
    for (text, message) in [
        ("let n = 3; if n > 2 { panic!(\"{n} is too many\") } n", "3 is too many"),
        ("let f = || (); if true { f(); } panic!(\"stop\")", "stop"),
        ("assert!(1 > 2);", "assertion failed: 1 > 2"),
        ("let mut a = range(1); a[1] = 0; a", "index 1 is out of bounds for an array of length 1"),
        ("let mut a = range(1); a.swap(0, -1); a", "index -1 is out of bounds for an array of length 1"),
        ("for _ in (0..1).step_by(1 - 1) {}", "a range cannot have the step 0"),
    ] {
        assert_eq!(error_of(text), MachineError::Fault(message.to_owned()));
    }
}

#[test]
fn what_rust_implements_is_not_stepped() {
    for (text, name) in [
        ("fn f(r: Result<int, u8>) -> Result<int, int> { Ok(r?) } f(Err(1))", "From::from"),
        ("struct S(int); S(1) == S(2)", "impl PartialEq for S"),
        ("struct S(int); id(S(1))", "impl Clone for S"),
        ("struct S(int); format!(\"{}\", S(1))", "impl Display for S"),
    ] {
        assert_eq!(error_of(text), MachineError::Extern(name.to_owned()));
    }
}

#[test]
fn the_text_of_an_implicit_block_has_its_bookkeeping() {
    let text = "#![implicit] fn sum(a: array) -> int { let mut s = 0; for n in a { if n < 0 { break; } s += n; } s }";
    let expected = "\
fn sum(a: li array) -> li int {
    let mut s: li int = li 0;
    'l0: for n in a {
        if li (hi n < li 0) {
            drop(n);
            break 'l0
        } else {
            ()
        };
        s = li (li s + li n);
    };
    s
}";
    assert_eq!(load(text).to_string(), expected);
}

#[test]
fn a_trace_shows_slots_rounds_and_loans() {
    let text = "fn f(n: mut int) { for i in 1..2 { n += i; } } let mut p = (1, ()); f(p.0); p";
    let trace = load(text).trace().to_string();
    let expected = "\
   7 elo  S: @1 = li 1, @3 = li (_, ()), @6 = li 1, $1 = @3, $2 = @1
          e: call { 'l0: round { { $2 = li («hi $2» + @6); } } then for i in [] { $2 = li (hi $2 + i); } }
             then $1.0 = $2; $1
";
    assert!(trace.contains(expected), "{trace}");
}

#[test]
fn a_derivation_and_a_signature_show_what_changes() {
    let program = load("fn f(a: mut array, mut n: int) -> int { a.push(n); n = 1; return n }");
    let expected = "\
fn f(a: mut li array, mut n: li int) -> li int
(let) a: mut li array, n: li int ⊢ { a.push(n); … } : li int
├─ (op)  a: mut li array, n: li int ⊢ a.push(n) : ()
│  ├─ (place) a: mut li array ⊩ a : mut li array
│  └─ (var) a: mut li array, n: li int ⊢ n : li int
├─ (assign) a: mut li array ⊢ n = li 1 : ()
│  └─ (op)  a: mut li array ⊢ li 1 : li int
└─ (jump) a: mut li array, n: li int ⊢ return n : li int
   └─ (var) a: mut li array, n: li int ⊢ n : li int
push : (mut li array, li int) -> ()
1 : li int";
    assert_eq!(format!("{}\n{}", program.derivation(), program.signature()), expected);
}

#[test]
fn items_and_awkward_forms_check_again() {
    for text in [
        "struct Bag<T>(array<T>); impl<T: drop> Bag<T> { fn put<U: copy>(&mut self, x: T, _: hi U) { self.0[0] = x; } }
            let (mut bag, n) = (Bag(array![1]), 3); bag.put(2, n); (bag, n)",
        "pub const NAME: str = \"a\\n\"; const PAIR: (int, f32) = (-1, f32::INFINITY); (NAME, PAIR, b\"\\xff\\\"\", '\\'')",
        "extern { type E: drop; type N: copy; fn size(self: mut E, n: hi str) -> N; } fn f(e: mut E) -> N { e.size(\"\") } 0",
        "struct S { n: int } let mut all = 0; for i in (S { n: 1 }).n..3 { all += i; } all",
        "let x = 'a: { if true { break 'a 1; } 2 }; println!(\"{x:>3} {{\"); x",
        "#![implicit] fn id(n: int) -> int { n } fn drop(n: int) -> int { n } let (x, y) = (id(1), 2); (x, drop(x))",
        "#![implicit] #![unrestricted] let mut g = array![range(2); 2]; g[0][1] = 5; g[1].push(7); g",
    ] {
        assert_checks_again(text);
    }
}

/// Store typing of a program after `spoil` has been applied to every term of its result.
fn refusal(text: &str, spoil: fn(&mut Term)) -> String {
    fn visit(term: &mut Term, spoil: fn(&mut Term)) {
        spoil(term);
        term.children_mut().into_iter().for_each(|child| visit(child, spoil));
    }
    let mut core = wlt_core::check(wlt_core::lex::lex(text).expect(text), &Default::default()).expect(text);
    visit(core.main.as_mut().expect(text), spoil);
    wlt_runtime::inspect::wrap(core).machine().check().expect_err(text).to_string()
}

#[test]
fn store_typing_notices_what_a_jump_or_an_assignment_loses() {
    let keep = |term: &mut Term| {
        if matches!(term.kind, TermKind::Drop(_)) {
            term.kind = TermKind::Tuple(Vec::new());
        }
    };
    assert!(refusal("let mut x = 1; drop(x); x = 2; x", keep).contains("`x` is assigned while it is alive"));
    assert!(refusal("let x = 1; if true { drop(x); return 0; } x", keep).contains("`x` is never consumed"));
    assert!(refusal("let x = 1; if true { drop(x) } else { un (x == 0); }", keep).contains("in only one branch"));
    let skips = "for i in 0..2 { if true { drop(i); continue; } un (i == 0); }";
    assert!(refusal(skips, keep).contains("`i` is never consumed"));

    let consume = |term: &mut Term| {
        if let TermKind::Var(mention) = &mut term.kind {
            mention.read = Pseudo::Li;
        }
    };
    assert!(refusal("let x = 1; while x > 1 {} x", consume).contains("`x` is not after a round as it was"));
}
