//! Programs that are long without being deep. Each defines `run() -> int`, which gives its size.

/// A name, a size whose expansion is long enough to time, and the items of the program of a given size.
pub type Shape = (&'static str, usize, fn(usize) -> String);

pub fn repeat(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

/// Each takes the name of the last.
pub fn shadowing_lets(size: usize) -> String {
    format!("pub fn run() -> int {{ let x = 0;\n{} x }}", "let x = x + 1;\n".repeat(size))
}

/// All are alive at once.
pub fn distinct_lets(size: usize) -> String {
    let binds = repeat(size / 2, |at| format!("let x{at} = 2;\n"));
    let sums = repeat(size / 2, |at| format!("let sum = sum + x{at};\n"));
    format!("pub fn run() -> int {{ let sum = {};\n{binds}{sums} sum }}", size % 2)
}

pub fn branching_lets(size: usize) -> String {
    let lets = repeat(size, |at| format!("let a = if a[0] == {at} {{ let n = a[0] + 1; a[0 <- n] }} else {{ a }};\n"));
    format!("pub fn run() -> int {{ let a = array![0];\n{lets} a[0] }}")
}

pub fn array_literal(size: usize) -> String {
    format!("pub fn run() -> int {{ len(array![{}]) }}", repeat(size, |at| format!("{at}, ")))
}

pub fn list_literal(size: usize) -> String {
    let sum = "fn sum(xs: list<int>, n: int) -> int { match xs { [] => n, [x, ..xs] => sum(xs, n + x) } }";
    format!("{sum}\npub fn run() -> int {{ sum([{}], 0) }}", "1, ".repeat(size))
}

/// Each calls the one before.
pub fn functions(size: usize) -> String {
    let chain = repeat(size - 1, |at| format!("fn f{}(x: int) -> int {{ f{at}(x) + 1 }}\n", at + 1));
    format!("fn f0(x: int) -> int {{ x + 1 }}\n{chain}pub fn run() -> int {{ f{}(0) }}", size - 1)
}

pub fn match_arms(size: usize) -> String {
    let arms = repeat(size, |at| format!("{at} => {},\n", at + 1));
    format!("pub fn run() -> int {{ match un {} {{ {arms} _ => 0 }} }}", size - 1)
}

pub fn data_types(size: usize) -> String {
    let item = |at| {
        let function = format!("fn f{at}(e: E{at}) -> int {{ match e {{ E{at}::A => 0, E{at}::B(x) => x }} }}");
        format!("#[allow(dead_code)] enum E{at} {{ A, B(int) }}\n{function}\n")
    };
    let lets = repeat(size, |at| format!("let sum = sum + f{at}(E{at}::B(1));\n"));
    format!("{}pub fn run() -> int {{ let sum = 0;\n{lets} sum }}", repeat(size, item))
}

pub fn variants(size: usize) -> String {
    let (variants, arms) =
        (repeat(size, |at| format!("V{at}, ")), repeat(size, |at| format!("E::V{at} => {},\n", at + 1)));
    format!("#[allow(dead_code)] enum E {{ {variants} }} pub fn run() -> int {{ match E::V{} {{ {arms} }} }}", size - 1)
}

/// Each promise covers a longer chain of calls than the last.
pub fn promises(size: usize) -> String {
    let promise = |at| format!("#[in_place] #[allow(dead_code)] fn g{at}(x: int) -> int {{ f{at}(x) }}\n");
    functions(size) + &repeat(size, promise)
}

/// Each calls the next one last, and the last calls the first.
pub fn tail_cycle(size: usize) -> String {
    let member = |at: usize| {
        let next = (at + 1) % size;
        format!("fn f{at}(n: un int, sum: int) -> int {{ if n == 0 {{ sum }} else {{ f{next}(n - 1, sum + 1) }} }}\n")
    };
    format!("{}pub fn run() -> int {{ f0({size}, 0) }}", repeat(size, member))
}

/// Each holds the last.
pub fn closure_chain(size: usize) -> String {
    format!("pub fn run() -> int {{ let f = un |x: int| x;\n{} f(0) }}", "let f = un |x: int| f(x) + 1;\n".repeat(size))
}

/// Each may leave the function, so all that follows it is one branch.
pub fn question_marks(size: usize) -> String {
    let next = "fn next(x: int) -> Result<int, int> { if x < 0 { Err(x) } else { Ok(x + 1) } }";
    let lets = "let x = next(x)?;\n".repeat(size);
    let chain = format!("fn chain(x: int) -> Result<int, int> {{\n{lets} Ok(x) }}");
    format!("{next}\n{chain}\npub fn run() -> int {{ match chain(0) {{ Ok(x) => x, Err(x) => x }} }}")
}

/// Ten nests, each a tenth of the size deep, since one shallow nest is too quick to time. Every loop has one round.
pub fn nested_loops(size: usize) -> String {
    let depth = size / 10;
    let heads = repeat(depth, |at| format!("for i{at} in 1..2 {{ sum += i{at};\n"));
    let nest = heads + &"}".repeat(depth);
    format!("#![implicit] pub fn run() -> int {{ let mut sum = {};\n{} sum }}", size % 10, nest.repeat(10))
}

pub const SHAPES: &[Shape] = &[
    ("shadowing_lets", 1000, shadowing_lets),
    ("distinct_lets", 1000, distinct_lets),
    ("branching_lets", 200, branching_lets),
    ("array_literal", 5000, array_literal),
    ("list_literal", 5000, list_literal),
    ("functions", 200, functions),
    ("match_arms", 2000, match_arms),
    ("data_types", 100, data_types),
    ("variants", 500, variants),
    ("promises", 100, promises),
    ("tail_cycle", 100, tail_cycle),
    ("closure_chain", 100, closure_chain),
    ("question_marks", 100, question_marks),
    ("nested_loops", 50, nested_loops),
];
