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
wrong! { fn borrow(a: array) -> int { len(&a) } }
repaired! { fn borrow(a: array) -> int { len(a) } }
wrong! { fn reference(a: &[i64]) -> int { len(a) } }
repaired! { fn reference(a: hi array) -> int { len(a) } }
wrong! { fn deref(x: hi int) -> int { *x + 1 } }
repaired! { fn deref(x: hi int) -> int { x + 1 } }
wrong! { fn by_ref(p: (int, int)) -> int { let (ref a, b) = p; a + b } }
repaired! { fn by_ref(p: (int, int)) -> int { let (a, b) = p; a + b } }
wrong! { fn moved(x: int) -> fn() -> int { move || x } }
repaired! { fn moved(x: int) -> fn() -> int { || x } }
wrong! { fn checked(b: un bool) { debug_assert!(b) } }
repaired! { fn checked(b: un bool) { assert!(b) } }
wrong! { fn ranged() -> array { 0..3 } }
repaired! { fn ranged() -> array { range(3) } }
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
wrong! { fn at(xs: un list<int>) -> int { match xs { [_, rest @ ..] => 1, [] => 0 } } }
repaired! { fn at(xs: un list<int>) -> int { match xs { [_, ..rest] => 1, [] => 0 } } }
wrong! { fn or_in_let(b: un bool) { let (true | false) = b; } }
repaired! { fn or_in_let(b: un bool) { match b { true | false => () } } }
wrong! { fn closure_type(f: impl Fn(i64) -> i64) -> int { f(1) } }
repaired! { fn closure_type(f: un fn(int) -> int) -> int { f(1) } }
wrong! { fn slice(a: [int]) -> int { len(a) } }
repaired! { fn slice(a: array) -> int { len(a) } }
wrong! { fn inferred() { let xs: list<_> = [1]; drop(xs); } }
repaired! { fn inferred() { let xs = [1]; drop(xs); } }
wrong! { enum Nat { Zero, Next(Self) } }
repaired! { enum Nat { Zero, Next(Nat) } }
wrong! { fn bounded<T: ?Sized>(x: hi T) {} }
repaired! { fn bounded<T>(x: hi T) {} }
wrong! { fn clause<T>(x: T) -> (T, T) where T: un { (x, x) } }
repaired! { fn clause<T: un>(x: T) -> (T, T) { (x, x) } }
wrong! { fn lifetime<'a>() {} }
repaired! { fn lifetime() {} }
wrong! { fn attribute() { #[allow(unused)] let x = un 1; } }
repaired! { fn attribute() { let x = un 1; } }
wrong! {
    use std::cmp::min as least;
    fn imported() -> int { least(1, 2) }
}
repaired! {
    extern { fn least(a: int, b: int) -> int = std::cmp::min; }
    fn imported() -> int { least(1, 2) }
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
wrong! { extern { fn generic<T>(x: array) = drop; } }
repaired! { extern { fn generic(x: array) = drop; } }
wrong! { extern { type One: Copy = u8; } }
repaired! { extern { type One: copy = u8; } }
wrong! { enum Numbered { Zero, One = 1 } }
repaired! { enum Numbered { Zero, One } }
