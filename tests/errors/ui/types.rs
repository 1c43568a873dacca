//! Types, names and declarations.

#[macro_use]
#[path = "../skipped.rs"]
mod skipped;
#[cfg(test)]
use wlt::wl as repaired;
#[cfg(not(test))]
use wlt::wl as wrong;

fn main() {}

// Qualifiers.
wrong! { fn result(x: un int) -> int { x } }
repaired! { fn result(x: un int) -> int { id(x) } }
wrong! {
    fn sink(x: un array) {}
    fn argument(a: array) { sink(a) }
}
repaired! {
    fn sink(x: un array) {}
    fn argument(a: array) { sink(id(a)) }
}
wrong! { fn deep(xs: un list<int>) -> list<int> { xs } }
repaired! { fn deep(xs: list<int>) -> list<int> { xs } }
wrong! {
    fn next(x: int) -> int { x + 1 }
    fn as_linear() -> fn(int) -> int { next }
}
repaired! {
    fn next(x: int) -> int { x + 1 }
    fn as_linear() -> fn(int) -> int { |a| next(a) }
}
wrong! { fn as_shared(f: fn(int) -> int) -> un fn(int) -> int { f } }
repaired! { fn as_shared(f: un fn(int) -> int) -> un fn(int) -> int { f } }
wrong! { fn branches(c: bool, x: un int, y: int) -> int { let z = if c { drop(y); x } else { y }; z + 1 } }
repaired! { fn branches(c: bool, x: un int, y: int) -> int { let z = if c { drop(y); id(x) } else { y }; z + 1 } }
wrong! { fn marked_parameter<T>(x: un T) {} }
repaired! { fn marked_parameter<T: un>(x: T) {} }
wrong! {
    fn lose<T: un>(x: T) {}
    fn unbounded<T>(x: T) { lose(x) }
}
repaired! {
    fn lose<T: un>(x: T) {}
    fn unbounded<T: un>(x: T) { lose(x) }
}
wrong! {
    type Count = un int;
    fn marked_alias(x: li Count) {}
}
repaired! {
    type Count = un int;
    fn marked_alias(x: Count) {}
}

// Types.
wrong! { fn number(x: int) -> bool { x } }
repaired! { fn number(x: int) -> bool { x != 0 } }
wrong! { fn narrow(x: int) -> u8 { x } }
repaired! { fn narrow(x: int) -> u8 { x as u8 } }
wrong! { fn compound(x: u8) -> int { x + 1 } }
repaired! { fn compound(x: u8) -> int { (x + 1) as int } }
wrong! { fn mixed(x: int, y: f64) -> f64 { y + x } }
repaired! { fn mixed(x: int, y: f64) -> f64 { y + x as f64 } }
wrong! { fn float(x: f64) -> f64 { x * 2 } }
repaired! { fn float(x: f64) -> f64 { x * 2.0 } }
wrong! { fn literal_condition() -> int { if 1 { 1 } else { 2 } } }
repaired! { fn literal_condition() -> int { if 1 != 0 { 1 } else { 2 } } }
wrong! { fn without_else(c: bool) -> int { if c { 1 } } }
repaired! { fn without_else(c: bool) -> int { if c { 1 } else { 0 } } }
wrong! { fn no_result(x: int) { x + 1 } }
repaired! { fn no_result(x: int) -> int { x + 1 } }
wrong! { fn semicolon(x: int) -> int { x + 1; } }
repaired! { fn semicolon(x: int) -> int { x + 1 } }
wrong! { fn no_value() -> int { let x = un 1;  } }
repaired! { fn no_value() -> int { let x = un 1; x + 1 } }
wrong! { fn index_list() -> int { [1, 2][0] } }
repaired! { fn index_list() -> int { array![1, 2][0] } }
wrong! { fn list_for_array() -> array { [1, 2] } }
repaired! { fn list_for_array() -> array { array![1, 2] } }
wrong! { fn array_for_list() -> list<int> { array![1, 2] } }
repaired! { fn array_for_list() -> list<int> { [1, 2] } }
wrong! { fn other_function(f: fn(hi array)) -> fn(array) { f } }
repaired! { fn other_function(f: fn(array)) -> fn(array) { f } }
wrong! { fn elements() { drop([1, true]); } }
repaired! { fn elements() { drop([1, 2]); } }
wrong! { fn arms(c: bool) { drop(if c { 1 } else { (1, 2) }); } }
repaired! { fn arms(c: bool) { drop(if c { 1 } else { 2 }); } }
wrong! { fn annotated() { let x: (int, int) = 1; drop(x); } }
repaired! { fn annotated() { let x: (int, int) = (1, 2); drop(x); } }
wrong! { fn pattern(x: int) -> int { let (a, b) = x; a + b } }
repaired! { fn pattern(x: int) -> int { let a = x; a } }
wrong! { fn not_callable(a: array) -> int { a(0) } }
repaired! { fn not_callable(a: array) -> int { a[0] } }
wrong! { fn operator_value() -> un fn(array) -> int { len } }
repaired! { fn operator_value() -> un fn(array) -> int { |a| len(a) } }
wrong! { fn cast(x: int) -> bool { x as bool } }
repaired! { fn cast(x: int) -> bool { x != 0 } }
wrong! { fn cyclic() { let f = un |g| g(g); } }
repaired! { fn cyclic() { let f = un |g: un fn()| g(); } }

// Counts.
wrong! {
    fn add(a: int, b: int) -> int { a + b }
    fn too_few() -> int { add(1) }
}
repaired! {
    fn add(a: int, b: int) -> int { a + b }
    fn too_few() -> int { add(1, 2) }
}
wrong! {
    fn first(p: (int, int)) -> int { let (a, b) = p; a + b }
    fn too_many() -> int { first(1, 2) }
}
repaired! {
    fn first(p: (int, int)) -> int { let (a, b) = p; a + b }
    fn too_many() -> int { first((1, 2)) }
}
wrong! { fn builtin(x: int) -> int { min(x) } }
repaired! { fn builtin(x: int) -> int { min(x, 0) } }
wrong! { fn type_arguments(xs: list) { drop(xs); } }
repaired! { fn type_arguments(xs: list<int>) { drop(xs); } }
wrong! {
    enum Shape { Line(int, int) }
    fn fields() -> Shape { Shape::Line(1) }
}
repaired! {
    enum Shape { Line(int, int) }
    fn fields() -> Shape { Shape::Line(1, 2) }
}
wrong! {
    struct Size { w: int, h: int }
    fn missing() -> Size { Size { w: 1 } }
}
repaired! {
    struct Size { w: int, h: int }
    fn missing() -> Size { Size { w: 1, h: 2 } }
}
wrong! {
    struct Name { id: int }
    fn shape() -> Name { Name(1) }
}
repaired! {
    struct Name { id: int }
    fn shape() -> Name { Name { id: 1 } }
}

// Names.
wrong! { fn typo(total: int) -> int { totla + 1 } }
repaired! { fn typo(total: int) -> int { total + 1 } }
wrong! { fn far() -> int { limit } }
repaired! { fn far(limit: int) -> int { limit } }
wrong! { fn builtin_typo(a: array) -> int { lne(a) } }
repaired! { fn builtin_typo(a: array) -> int { len(a) } }
wrong! { fn type_typo(x: itn) -> int { x } }
repaired! { fn type_typo(x: int) -> int { x } }
wrong! { fn vector(v: Vec<i64>) { drop(v); } }
repaired! { fn vector(v: array<i64>) { drop(v); } }
wrong! { enum Nat { Zero, Next(Box<Nat>) } }
repaired! { enum Nat { Zero, Next(Nat) } }
wrong! {
    fn text(s: String) -> String { s }
}
repaired! { fn text(s: str) -> str { s } }
wrong! {
    enum Colour { Red, Green }
    fn bare() -> Colour { Red }
}
repaired! {
    enum Colour { Red, Green }
    fn bare() -> Colour { Colour::Red }
}
wrong! {
    enum Light { On, Off }
    fn bare_pattern(l: Light) -> int { match l { On => 1, Light::Off => 0 } }
}
repaired! {
    enum Light { On, Off }
    fn bare_pattern(l: Light) -> int { match l { Light::On => 1, Light::Off => 0 } }
}
wrong! {
    enum Side { Left, Right }
    fn variant_typo() -> Side { Side::Lfet }
}
repaired! {
    enum Side { Left, Right }
    fn variant_typo() -> Side { Side::Left }
}
wrong! {
    enum Turn { Go, Stop }
    fn no_variant() -> Turn { Turn::Wait }
}
repaired! {
    enum Turn { Go, Stop }
    fn no_variant() -> Turn { Turn::Stop }
}
wrong! {
    fn no_enum() { drop(Mode::On); }
}
repaired! {
    enum Mode { On }
    fn no_enum() { drop(Mode::On); }
}
wrong! {
    struct Span { start: un int }
    fn field_typo(s: Span) -> un int { s.strat }
}
repaired! {
    struct Span { start: un int }
    fn field_typo(s: Span) -> un int { s.start }
}
wrong! {
    struct Cell { value: un int }
    fn no_field(c: Cell) -> un int { c.x }
}
repaired! {
    struct Cell { value: un int }
    fn no_field(c: Cell) -> un int { c.value }
}
wrong! { fn past_the_end(p: un (int, int)) -> un int { p.2 } }
repaired! { fn past_the_end(p: un (int, int)) -> un int { p.1 } }
wrong! { fn not_a_struct(o: Option<int>) -> int { o.value } }
repaired! { fn not_a_struct(o: Option<int>) -> int { match o { Some(n) => n, None => 0 } } }
wrong! {
    fn same() {}
    fn same() {}
}
repaired! {
    fn same() {}
    fn other() {}
}
wrong! { fn same_parameter(x: int, x: int) -> int { x } }
repaired! { fn same_parameter(x: int, y: int) -> int { x + y } }
wrong! {
    fn run() {}
    fn run_in() {}
}
repaired! {
    fn run() {}
    fn run_within() {}
}
wrong! { struct array(int); }
repaired! { struct Row(int); }

// Types that nothing determines.
wrong! { fn empty() { let xs = []; drop(xs); } }
repaired! { fn empty() { let xs: list<int> = []; drop(xs); } }
wrong! { fn early_field() { let f = un |p| p.0; } }
repaired! { fn early_field() { let f = un |p: un (int, int)| p.0; } }
wrong! { fn early_rest() { let f = un |(a, ..)| a; } }
repaired! { fn early_rest() { let f = un |(a, ..): un (int, int)| a; } }

// Literals.
wrong! { fn byte() -> u8 { 256 } }
repaired! { fn byte() -> u16 { 256 } }
wrong! { fn small() -> i8 { -129 } }
repaired! { fn small() -> i8 { -128 } }
wrong! { fn infinite() -> f32 { 1e39 } }
repaired! { fn infinite() -> f32 { 1e38 } }
wrong! { fn huge() -> f64 { 1000000000000000000000000000000000000000 } }
repaired! { fn huge() -> f64 { 1e39 } }

// Coverage.
wrong! { fn no_none(o: Option<int>) -> int { match o { Some(n) => n } } }
repaired! { fn no_none(o: Option<int>) -> int { match o { Some(n) => n, None => 0 } } }
wrong! { fn no_cons(xs: list<int>) -> int { match xs { [] => 0 } } }
repaired! { fn no_cons(xs: list<int>) -> int { match xs { [] => 0, [x, ..rest] => { drop(rest); x } } } }
wrong! { fn refutable(o: Option<int>) -> int { let Some(n) = o; n } }
repaired! { fn refutable(o: Option<int>) -> int { match o { Some(n) => n, None => 0 } } }

// Declarations.
wrong! { fn hidden_result(a: hi array) -> hi int { a[0] } }
repaired! { fn hidden_result(a: hi array) -> int { a[0] } }
wrong! { fn hidden_function(f: hi fn()) { f() } }
repaired! { fn hidden_function(f: un fn()) { f() } }
wrong! { struct Empty<T>(int); }
repaired! { struct Empty(int); }
wrong! { type Stream = (int, Stream); }
repaired! { struct Stream(int, Stream); }
wrong! { extern { fn apply(f: (fn() -> int,)) = |_| (); } }
repaired! { extern { fn apply(f: fn() -> int) = |_| (); } }
wrong! { #![unrestricted] extern { type File = std::fs::File; } }
repaired! { extern { type File = std::fs::File; } }
wrong! { #[in_place] struct Marked; }
repaired! { struct Marked; }
wrong! { extern { #[in_place] fn tick() = || (); } }
repaired! { extern { fn tick() = || (); } }
wrong! { enum Nest<T> { One(T), More(Nest<(T, T)>) } }
repaired! { enum Nest<T> { One(T), More(Nest<T>) } }
wrong! { fn wrap<T>(x: T, n: un int) -> T { if n == 0 { x } else { let (y,) = wrap((x,), n - 1); y } } }
repaired! { fn wrap<T>(x: T, n: un int) -> T { if n == 0 { x } else { wrap(x, n - 1) } } }
wrong! { fn captures() -> int { #limit } }
repaired! { fn captures(limit: int) -> int { limit } }

// Habits from Rust.
wrong! { fn again() -> int { let go = un |i: un int| -> int { if i == 0 { 0 } else { go(i - 1) } }; go(3) } }
repaired! {
    fn go(i: un int) -> int { if i == 0 { 0 } else { go(i - 1) } }
    fn again() -> int { go(3) }
}
fn splices(small: u8, items: Vec<i64>) {
    #[cfg(not(test))]
    let _ = (wrong! { #small as int }, wrong! { let xs: list<int> = #items.into(); xs });
    #[cfg(test)]
    let _ = (repaired! { let x: u8 = #small; x as int }, repaired! { let xs: list<int> = #(items.into()); xs });
}

// Everyday code.
wrong! { fn store(a: array) -> array { a[0] = 1; a } }
repaired! { fn store(mut a: array) -> array { a[0] = 1; a } }
wrong! { fn store_in_loan(a: hi array) { a[0] = 1; } }
repaired! { fn store_in_loan(a: mut array) { a[0] = 1; } }
wrong! { fn question(n: Option<int>) -> int { n? + 1 } }
repaired! { fn question(n: Option<int>) -> Option<int> { Some(n? + 1) } }
wrong! { fn let_else(o: Option<int>) -> int { let Some(n) = o else { 0 }; n } }
repaired! { fn let_else(o: Option<int>) -> int { let Some(n) = o else { return 0 }; n } }
wrong! {
    fn forget<T: drop>(x: T) { drop(x); }
    fn forget_any<U>(x: U) { forget(x) }
}
repaired! {
    fn forget<T: drop>(x: T) { drop(x); }
    fn forget_any<U: drop>(x: U) { forget(x) }
}
wrong! { fn copy_any<T>(x: hi T) -> T { id(x) } }
repaired! { fn copy_any<T: drop + Clone>(x: hi T) -> T { id(x) } }
wrong! { fn displayed(a: hi array) { println!("{a}"); } }
repaired! { fn displayed(a: hi array) { println!("{a:?}"); } }
wrong! { const PRIMES: array = array![2, 3, 5]; }
repaired! { fn primes() -> array { array![2, 3, 5] } }
wrong! { fn sliced(a: array) -> int { a.as_slice().len() } }
repaired! { fn sliced(a: array) -> int { a.len() } }
wrong! { fn pushed(xs: list<int>) -> list<int> { xs.push(1) } }
repaired! { fn pushed(xs: list<int>) -> list<int> { [1, ..xs] } }
wrong! { fn unwrapped(o: Option<int>) -> int { o.unwrap_or_default() } }
repaired! { fn unwrapped(o: Option<int>) -> int { o.unwrap_or(0) } }
wrong! { async fn unawaited() -> int { unawaited() + 1 } }
repaired! { async fn unawaited() -> int { unawaited().await + 1 } }
wrong! { extern { async fn pause() = async || (); } fn not_async() { pause().await } }
repaired! { extern { async fn pause() = async || (); } async fn not_async() { pause().await } }
