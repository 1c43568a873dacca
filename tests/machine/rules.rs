//! Each rule's name and cost, worked out by hand for what the conformance cases leave out.

use crate::{load, run_checked};

pub fn rules(text: &str) -> String {
    let program = load(text);
    let mut machine = program.machine();
    std::iter::from_fn(|| machine.step().expect(text)).map(|rule| rule.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn steps_have_the_papers_names() {
    assert_eq!(rules("let x = 1; x + 2"), "eva ele eva eop");
    assert_eq!(rules("if true { 1 } else { 2 }"), "eva eif eva");
    assert_eq!(rules("let (a, b) = (1, 2); drop(a); b"), "eva eva eva esp eop ele");
    assert_eq!(rules("match [1, 2] { [] => [], [x, ..xs] => [x, ..xs] }"), "eva eva eva eva eva eca eva");
    assert_eq!(rules("(|(a, b): (int, int)| a + b)((1, 2))"), "eva eva eva eva efu esp eop");
}

pub fn assert_runs(text: &str, value: &str, counts: (u64, u64, u64)) {
    assert_eq!(run_checked(&load(text)), (value.to_owned(), counts), "{text}");
}

#[test]
fn a_pattern_frees_what_the_chosen_arm_takes_apart() {
    assert_runs("match Some((1, 2)) { Some((0, y)) => y, Some((1, y)) => y, all => { drop(all); 0 } }", "2", (4, 3, 4));
    assert_runs("match Some(5) { Some(0) => None, other => other }", "Some(5)", (2, 0, 2));
    assert_runs("match [1, 2] { [a, b] => a + b, all => { drop(all); 0 } }", "3", (6, 5, 5));
    assert_runs("match (un 1, 2) { (1, y) => y, (_, y) => y }", "2", (3, 1, 3));
}

#[test]
fn hidden_values_are_read_and_not_freed() {
    assert_runs("let t = Some(4); match hi t { Some(x) => (x + 1, t), None => (0, t) }", "(5, Some(4))", (5, 1, 4));
    assert_runs("fn sum((a, b): hi (int, int)) -> int { a + b } let p = (1, 2); (sum(p), p)", "(3, (1, 2))", (5, 0, 5));
    assert_runs("fn next(n: hi int) -> int { n + 1 } next(un 1)", "2", (3, 1, 2));
    assert_runs("let a = range(3); (a[0 <- 9], a)", "([9, 1, 2], [0, 1, 2])", (10, 3, 7));
}

#[test]
fn a_type_parameter_takes_its_arguments_qualifier() {
    let twin = "fn swap<A, B>((a, b): (A, B)) -> (B, A) { (b, a) }";
    assert_runs(&format!("{twin} let x: un int = 1; (swap((x, 2)), x)"), "((2, 1), 1)", (5, 1, 4));
}

/// The checker's escape rule, applied after the call has been unfolded, would refuse this.
#[test]
fn a_capture_ends_with_the_call_that_made_it() {
    let text = "fn first(a: hi array) -> int { let at = |i: int| a[i]; at(0) }
        let a = range(2);
        let (x, next) = (first(a), |y: int| y + 1);
        a[1 <- next(x)]";
    assert_eq!(run_checked(&load(text)).0, "[0, 1]");
}

#[test]
fn an_unreachable_closure_may_dangle() {
    let program = load("let x = 3; let y = (un |z: int| x + z)(1); drop(x); y");
    assert_eq!(run_checked(&program).0, "4");
    let mut machine = program.machine();
    machine.run(100).expect("it ends");
    assert_eq!(machine.to_string(), "S: @3 = un |z| li (hi @1 + z), @4 = li 4\ne: @4");
}

#[test]
fn values_print_as_rust_prints_them() {
    let text = "struct Point { x: f32, r#type: u8 } struct Unit; enum E { Pair(int, bool) }
        (Point { r#type: 300 as u8, x: 0.1 }, Unit, E::Pair(-1, true), (1.0 / 0.0,), ())";
    assert_eq!(run_checked(&load(text)).0, "(Point { x: 0.1, type: 44 }, Unit, Pair(-1, true), (inf,), ())");
}

#[test]
fn a_part_of_an_un_argument_may_be_captured_beyond_its_arm() {
    let text = "fn twice(n: hi int) -> int { let read = match n { 0 => un || 0, m => un || id(m) }; read() + read() }
        twice(un 4)";
    assert_eq!(run_checked(&load(text)).0, "8");
}
