//! Text that is not the language.

#[macro_use]
#[path = "../skipped.rs"]
mod skipped;
#[cfg(test)]
use wlt::wl as repaired;
#[cfg(not(test))]
use wlt::wl as wrong;

fn main() {}

// Rust that the language lacks.
wrong! { fn sum(n: un int, total: int) -> int { while n > 0 { total = total + n; } total } }
repaired! { fn sum(n: un int, total: int) -> int { if n == 0 { total } else { sum(n - 1, total + n) } } }
wrong! { fn each(a: array) { for x in a { drop(x); } } }
repaired! { fn each(a: array) { drop(a); } }
wrong! { fn mutable() -> int { let mut x = 1; x } }
repaired! { fn mutable() -> int { let x = 1; x } }
wrong! { fn assign(x: int) -> int { x = x + 1; x } }
repaired! { fn assign(x: int) -> int { let x = x + 1; x } }
wrong! { fn compound(x: int) -> int { x += 1; x } }
repaired! { fn compound(x: int) -> int { let x = x + 1; x } }
wrong! { fn store(a: array) -> array { a[0] = 1; a } }
repaired! { fn store(a: array) -> array { let a = a[0 <- 1]; a } }
wrong! { fn bump(a: array) -> array { a[0] += 1; a } }
repaired! { fn bump(a: array) -> array { let value = a[0] + 1; let a = a[0 <- value]; a } }
wrong! { fn set_field(p: (int, un int)) -> (int, un int) { p.1 = 0; p } }
repaired! { fn set_field(p: (int, un int)) -> (int, un int) { let (a, _) = p; (a, 0) } }
wrong! { fn borrow(a: array) -> int { len(&a) } }
repaired! { fn borrow(a: array) -> int { len(a) } }
wrong! { fn reference(a: &[i64]) -> int { len(a) } }
repaired! { fn reference(a: hi array) -> int { len(a) } }
wrong! { fn deref(x: hi int) -> int { *x + 1 } }
repaired! { fn deref(x: hi int) -> int { x + 1 } }
wrong! { fn by_ref(p: (int, int)) -> int { let (ref a, b) = p; a + b } }
repaired! { fn by_ref(p: (int, int)) -> int { let (a, b) = p; a + b } }
wrong! { fn early(c: bool) -> int { if c { return 1; } 2 } }
repaired! { fn early(c: bool) -> int { if c { 1 } else { 2 } } }
wrong! { fn last(x: int) -> int { return x; } }
repaired! { fn last(x: int) -> int { x } }
wrong! { fn question(r: Result<int, int>) -> Result<int, int> { Ok(r? + 1) } }
repaired! { fn question(r: Result<int, int>) -> Result<int, int> { match r { Ok(value) => Ok(value + 1), Err(error) => Err(error) } } }
wrong! { fn method(a: array) -> int { a.len() } }
repaired! { fn method(a: array) -> int { len(a) } }
wrong! { fn cloned(a: array) -> (array, array) { (a.clone(), a) } }
repaired! { fn cloned(a: array) -> (array, array) { (id(a), a) } }
wrong! { fn pushed(xs: list<int>) -> list<int> { xs.push(1) } }
repaired! { fn pushed(xs: list<int>) -> list<int> { [1, ..xs] } }
wrong! {
    fn scale(x: int, by: int) -> int { x * by }
    fn own_method(x: int) -> int { x.scale(2) }
}
repaired! {
    fn scale(x: int, by: int) -> int { x * by }
    fn own_method(x: int) -> int { scale(x, 2) }
}
wrong! { fn moved(x: int) -> fn() -> int { move || x } }
repaired! { fn moved(x: int) -> fn() -> int { || x } }
wrong! { fn vector() -> array { vec![1, 2] } }
repaired! { fn vector() -> array { array![1, 2] } }
wrong! {
    fn print(x: int) { println!("{}", x); }
}
repaired! {
    extern { fn show(x: int) = |x| println!("{x}"); }
    fn print(x: int) { show(x); }
}
wrong! { fn ranged() -> array { 0..3 } }
repaired! { fn ranged() -> array { range(3) } }
wrong! { fn string() { drop("text"); } }
repaired! { fn string() { drop(1); } }
wrong! {
    fn path() -> int { std::cmp::max(1, 2) }
}
repaired! {
    extern { fn larger(a: int, b: int) -> int = std::cmp::max; }
    fn path() -> int { larger(1, 2) }
}
wrong! { fn turbofish() -> Option<int> { None::<int> } }
repaired! { fn turbofish() -> Option<int> { None } }
wrong! { fn outer() -> int { fn inner() -> int { 1 } inner() } }
repaired! { fn inner() -> int { 1 } fn outer() -> int { inner() } }
wrong! { fn if_let(o: Option<int>) -> int { if let Some(n) = o { n } else { 0 } } }
repaired! { fn if_let(o: Option<int>) -> int { match o { Some(n) => n, None => 0 } } }
wrong! { fn let_else(o: Option<int>) -> int { let Some(n) = o else { 0 }; n } }
repaired! { fn let_else(o: Option<int>) -> int { match o { Some(n) => n, None => 0 } } }
wrong! { fn guard(n: un int) -> int { match n { m if m > 0 => 1, _ => 0 } } }
repaired! { fn guard(n: un int) -> int { match n { m => if m > 0 { 1 } else { 0 } } } }
wrong! { fn range_pattern(n: un int) -> int { match n { 0..=9 => 1, _ => 0 } } }
repaired! { fn range_pattern(n: un int) -> int { match n { m => if m >= 0 && m <= 9 { 1 } else { 0 } } } }
wrong! { fn at(xs: un list<int>) -> int { match xs { [_, rest @ ..] => 1, [] => 0 } } }
repaired! { fn at(xs: un list<int>) -> int { match xs { [_, ..rest] => 1, [] => 0 } } }
wrong! { fn or_in_let(b: un bool) { let (true | false) = b; } }
repaired! { fn or_in_let(b: un bool) { match b { true | false => () } } }
wrong! {
    struct Size { w: un int, h: un int }
    fn update(s: Size) -> Size { Size { w: 1, ..s } }
}
repaired! {
    struct Size { w: un int, h: un int }
    fn update(s: Size) -> Size { let Size { h, .. } = s; Size { w: 1, h } }
}
wrong! { fn closure_type(f: impl Fn(i64) -> i64) -> int { f(1) } }
repaired! { fn closure_type(f: un fn(int) -> int) -> int { f(1) } }
wrong! { fn slice(a: [int]) -> int { len(a) } }
repaired! { fn slice(a: array) -> int { len(a) } }
wrong! { fn inferred() { let xs: list<_> = [1]; drop(xs); } }
repaired! { fn inferred() { let xs = [1]; drop(xs); } }
wrong! { enum Nat { Zero, Next(Self) } }
repaired! { enum Nat { Zero, Next(Nat) } }
wrong! { fn bounded<T: Clone>(x: T) -> (T, T) { (x, x) } }
repaired! { fn bounded<T: un>(x: T) -> (T, T) { (x, x) } }
wrong! { fn clause<T>(x: T) -> (T, T) where T: un { (x, x) } }
repaired! { fn clause<T: un>(x: T) -> (T, T) { (x, x) } }
wrong! { fn lifetime<'a>() {} }
repaired! { fn lifetime() {} }
wrong! { fn attribute() { #[allow(unused)] let x = un 1; } }
repaired! { fn attribute() { let x = un 1; } }
wrong! {
    const LIMIT: int = 10;
    fn limited() -> un int { LIMIT }
}
repaired! {
    fn limit() -> un int { 10 }
    fn limited() -> un int { limit() }
}
wrong! {
    use std::cmp::min as least;
    fn imported() -> int { least(1, 2) }
}
repaired! {
    extern { fn least(a: int, b: int) -> int = std::cmp::min; }
    fn imported() -> int { least(1, 2) }
}
wrong! {
    struct Unit;
    impl Unit { fn new() -> Unit { Unit } }
}
repaired! {
    struct Unit;
    fn new() -> Unit { Unit }
}
wrong! { const fn constant() {} }
repaired! { fn constant() {} }

// The paper's spellings.
wrong! { fn split(p: (int, int)) -> int { spl p as (x, y) in x + y } }
repaired! { fn split(p: (int, int)) -> int { let (x, y) = p; x + y } }
wrong! { fn cases(xs: un list<int>) -> int { case xs of [] -> 0 } }
repaired! { fn cases(xs: un list<int>) -> int { match xs { [] => 0, [x, ..xs] => 1 } } }
wrong! { fn conditional(c: bool) -> int { if c then 1 else 2 } }
repaired! { fn conditional(c: bool) -> int { if c { 1 } else { 2 } } }
wrong! { fn binding() -> int { let x = 1 in x + 1 } }
repaired! { fn binding() -> int { let x = 1; x + 1 } }
wrong! { fn lambda() -> fn(int) -> int { λx: int. x } }
repaired! { fn lambda() -> fn(int) -> int { |x: int| x } }

// Plain mistakes.
wrong! { fn no_semicolon() -> int { let x = 1 let y = 2; x + y } }
repaired! { fn no_semicolon() -> int { let x = 1; let y = 2; x + y } }
wrong! { fn no_semicolon_before_result() -> int { let x = 1 x + 1 } }
repaired! { fn no_semicolon_before_result() -> int { let x = 1; x + 1 } }
wrong! { fn no_value() -> int { let x; x } }
repaired! { fn no_value() -> int { let x = 1; x } }
wrong! { fn no_operand(x: int) -> int { x + } }
repaired! { fn no_operand(x: int) -> int { x + 1 } }
wrong! { fn no_comma() -> (int, int) { (1 2) } }
repaired! { fn no_comma() -> (int, int) { (1, 2) } }
wrong! { fn no_arrow(b: bool) -> int { match b { true -> 1, false => 0 } } }
repaired! { fn no_arrow(b: bool) -> int { match b { true => 1, false => 0 } } }
wrong! { fn no_type(x) -> int { x } }
repaired! { fn no_type(x: int) -> int { x } }
wrong! { fn no_braces(c: bool) -> int { if c { 1 } else 2 } }
repaired! { fn no_braces(c: bool) -> int { if c { 1 } else { 2 } } }
wrong! { fn chained(x: un int) -> bool { 0 < x < 9 } }
repaired! { fn chained(x: un int) -> bool { 0 < x && x < 9 } }
wrong! { fn two_marks() -> int { li un 1 } }
repaired! { fn two_marks() -> int { li 1 } }
wrong! { fn two_qualifiers(x: un (li int)) {} }
repaired! { fn two_qualifiers(x: un int) {} }
wrong! { fn reserved(li: un int) {} }
repaired! { fn reserved(n: un int) {} }
wrong! { fn rest_twice(p: un (int, int, int)) { let (.., x, ..) = p; } }
repaired! { fn rest_twice(p: un (int, int, int)) { let (_, x, _) = p; } }
wrong! { fn rest_first(xs: list<int>) -> list<int> { [..xs] } }
repaired! { fn rest_first(xs: list<int>) -> list<int> { xs } }
wrong! { func misspelt() {} }
repaired! { fn misspelt() {} }
wrong! { #![no_std] fn attributed() {} }
repaired! { fn attributed() {} }
wrong! { extern "C" { fn abi() = || (); } }
repaired! { extern { fn abi() = || (); } }
wrong! { extern { fn generic<T>(x: T) = drop; } }
repaired! { extern { fn generic(x: array) = drop; } }
wrong! { extern { type Many<T> = Vec<T>; } }
repaired! { extern { type Many = Vec<String>; } }
wrong! { enum Numbered { Zero, One = 1 } }
repaired! { enum Numbered { Zero, One } }
