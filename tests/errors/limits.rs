//! Long programs compile, as do those just inside each limit. One step outside is one clear error.

use crate::front::diagnose;
use crate::long::{self, repeat};
use crate::rustc::Crate;
use wlt_core::diagnostic::Code;
use wlt_core::limits::{ALTERNATIVES, NESTING, TYPE_NESTING, TYPE_SIZE};

/// Builds the programs as modules of one crate, and gives the value of each `run()`.
fn values(name: &str, programs: impl IntoIterator<Item = String>) -> Vec<usize> {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, items) in programs.into_iter().enumerate() {
        modules += &format!("mod m{index} {{ wlt::wl! {{ {items} }} }}\n");
        calls += &format!("println!(\"{{}}\", m{index}::run());");
    }
    let printed = Crate::new(name, &format!("{modules}fn main() {{ {calls} }}")).run(&[]);
    printed.lines().map(|line| line.parse().expect("a number")).collect()
}

#[test]
fn five_thousand_lets_and_elements() {
    let shapes = [long::shadowing_lets, long::distinct_lets, long::array_literal, long::list_literal];
    assert_eq!(values("long", shapes.map(|shape| shape(5000))), [5000; 4]);
}

#[test]
fn a_thousand_functions() {
    assert_eq!(values("functions", [long::functions(1000)]), [1000]);
}

/// With debug info, rustc recurses over nested scopes.
#[test]
fn thousands_of_patterns_with_debug_info() {
    let lets = "let (a, b) = step(a, b);\n".repeat(2100);
    let step = "fn step(a: int, b: int) -> (int, int) { (b + 1, a) }";
    let source = format!(
        "wlt::wl! {{ {step} fn in_item(a: int, b: int) -> int {{ {lets} a + b }} }}
        fn main() {{
            let in_closure = wlt::wl! {{ {step} let f = |a: int, b: int| {{ {lets} a + b + #(1) }}; f(0, 0) }};
            print!(\"{{}} {{in_closure}}\", in_item(0, 0));
        }}"
    );
    assert_eq!(Crate::new("debug_info", &source).run(&["-g"]), "2100 2101");
}

/// A copy of each function for each closure that reaches it would make 2^40 of them.
#[test]
fn closures_that_wrap_each_other_on_their_way_down() {
    let level = |at: usize| {
        let body = format!("if g(0) < 0 {{ f{at}(|x| g(x) - 1) }} else {{ f{at}(|x| g(x) + 1) }}");
        format!("fn f{}(g: un fn(int) -> int) -> int {{ {body} }}\n", at + 1)
    };
    let ends = "fn f0(g: un fn(int) -> int) -> int { g(0) } pub fn run() -> int { f40(|x| x) }";
    assert_eq!(values("wrapping", [repeat(40, level) + ends]), [40]);
}

#[test]
fn a_thousand_question_marks() {
    assert_eq!(values("exits", [long::question_marks(1000)]), [1000]);
}

#[test]
fn loops_fifty_deep() {
    assert_eq!(values("loops", [long::nested_loops(500)]), [500]);
}

#[test]
fn two_hundred_arms_and_the_other_shapes() {
    let arms = repeat(200, |at| format!("if n == {at} {{ n + 1 }} else "));
    let chain = format!("pub fn run() -> int {{ let n = 199; {arms} {{ n }} }}");
    let programs = long::SHAPES.iter().map(|(_, _, shape)| shape(200)).chain([chain]);
    assert_eq!(values("arms", programs), vec![200; long::SHAPES.len() + 1]);
}

fn around(count: usize, before: &str, middle: &str, after: &str) -> String {
    format!("{}{middle}{}", before.repeat(count), after.repeat(count))
}

fn grown(count: usize, step: &str) -> String {
    format!("let x = un 1; {} drop(x); 1", format!("let x = {step};").repeat(count))
}

/// A name, the least size that must be accepted, and a body of a given size that gives 1.
type Deep = (&'static str, usize, fn(usize) -> String);

const DEEP: &[Deep] = &[
    ("operators", NESTING, |n| format!("1{}", " * 1".repeat(n))),
    ("operators to the right", NESTING, |n| around(n, "1 * (", "1", ")")),
    ("&&", NESTING - 1, |n| format!("(true{}) as int", " && true".repeat(n))),
    ("!", NESTING - 1, |n| format!("{}1 * 0 + 1", "!".repeat(n.saturating_sub(1)))),
    ("else if", NESTING, |n| around(n, "if false { 0 } else ", "{ 1 }", "")),
    ("parentheses", NESTING, |n| around(n, "(", "1", ")")),
    ("blocks", NESTING, |n| around(n, "{ let x = ", "1", "; x }")),
    ("calls", NESTING, |n| around(n, "same(", "1", ")")),
    ("updates", NESTING - 2, |n| format!("array![1]{}[0]", "[0 <- 1]".repeat(n))),
    ("matches", NESTING, |n| around(n, "match un 1 { 0 => 0, _ => ", "1", " }")),
    ("closures", NESTING / 2, |n| around(n, "(|| ", "1", ")()")),
    ("list patterns", NESTING, |n| format!("match un [1] {{ [{}] => 0, _ => 1 }}", "0, ".repeat(n))),
    ("alternatives", ALTERNATIVES, |n| format!("match un 1 {{ {} => 1, _ => 0 }}", repeat(n, |at| format!("| {at}")))),
    ("tuple types", TYPE_NESTING - 1, |n| grown(n, "(x,)")),
    ("list types", TYPE_NESTING - 1, |n| grown(n, "[x]")),
    ("written types", TYPE_NESTING - 1, |n| format!("let x: {} = None; drop(x); 1", around(n, "Option<", "int", ">"))),
    ("doubling types", TYPE_SIZE.ilog2() as usize - 1, |n| grown(n, "un (x, x)")),
];

fn function(body: &str) -> String {
    format!("#[allow(dead_code)] fn same(x: int) -> int {{ x }} pub fn run() -> int {{ {body} }}")
}

#[test]
fn just_inside_each_limit() {
    let programs = DEEP.iter().map(|(_, size, body)| function(&body(*size)));
    assert_eq!(values("inside", programs), vec![1; DEEP.len()]);
}

#[test]
fn just_outside_each_limit() {
    for (name, size, body) in DEEP {
        let codes: Vec<_> = diagnose(&function(&body(size + 1))).iter().map(|error| error.code).collect();
        assert_eq!(codes, [Code::TooLarge], "{name}");
    }
}

/// Through rustc, whose stack is the one that must not overflow.
#[test]
fn far_outside_each_limit() {
    let block = |at: usize| format!("mod m{at} {{ wlt::wl! {{ {} }} }}\n", function(&DEEP[at].2(2000)));
    let reports = Crate::new("outside", &repeat(DEEP.len(), block)).check();
    let found: Vec<_> = reports.iter().map(|it| (it.line, it.text.starts_with("error: [WL021]"))).collect();
    assert_eq!(found, Vec::from_iter((1..=DEEP.len()).map(|line| (line, true))), "{reports:#?}");
}

#[test]
fn other_things_that_nest_or_multiply() {
    let doubling = repeat(40, |at| format!("type T{} = (T{at}, T{at});", at + 1));
    // Every column has to be split before the last one shows that nothing is missing.
    let arms = repeat(60, |at| format!("({}{}, .., true) => (), ", "_, ".repeat(at / 2), at % 2 == 0));
    let programs = [
        format!("fn f(p: un ({})) {{ match p {{ {arms} (.., false) => () }} }}", "bool, ".repeat(31)),
        format!("fn f() {{ let {} = 1; }}", around(50_000, "(", "_", ",)")),
        format!("fn f(x: {}) {{}}", around(50_000, "fn() -> ", "int", "")),
        format!("fn f(x: {}) {{}}", around(50_000, "hi un fn(", "int", ")")),
        format!("fn f(p: un (int,)) {{ p{}; }}", " .0".repeat(50_000)),
        format!("fn f() -> int {{ 1{} }}", " as int".repeat(50_000)),
        format!("fn f() -> int {{ {} }}", around(50_000, "li (", "1", ")")),
        format!("fn f() {{ {} }}", around(50_000, "|| ", "1", "")),
        format!("fn f(x: un int) {{ {} }}", around(20, "match x { 0 | 1 => ", "()", ", _ => () }")),
        format!("type T0 = int; {doubling}"),
    ];
    for program in programs {
        let codes: Vec<_> = diagnose(&program).iter().map(|error| error.code).collect();
        assert_eq!(codes, [Code::TooLarge], "{}", &program[..60]);
    }
}
