//! Exits, loops, assignments and loans.

#[macro_use]
#[path = "../skipped.rs"]
mod skipped;
#[cfg(test)]
use wlt::wl as repaired;
#[cfg(not(test))]
use wlt::wl as wrong;

fn main() {}

// Alive at an exit.
wrong! {
    #![implicit]
    extern { type A = String; fn close(r: A) = drop; }
    fn question(r: A, n: Option<int>) -> Option<int> { let m = n? + 1; close(r); Some(m) }
}
repaired! {
    #![implicit]
    extern { type A = String; fn close(r: A) = drop; }
    fn question(r: A, n: Option<int>) -> Option<int> { let result: Option<int> = try { n? + 1 }; close(r); Some(result?) }
}
wrong! {
    #![implicit]
    extern { type B = String; fn close(r: B) = drop; }
    fn returns(r: B, done: bool) { if done { return; } close(r) }
}
repaired! {
    #![implicit]
    extern { type B = String; fn close(r: B) = drop; }
    fn returns(r: B, done: bool) { if done { close(r); return; } close(r) }
}
wrong! {
    #![implicit]
    extern { type C = String; fn open() -> C = String::new; fn close(r: C) = drop; }
    fn breaks(n: int) { loop { let r = open(); if n > 0 { break; } close(r); } }
}
repaired! {
    #![implicit]
    extern { type C = String; fn open() -> C = String::new; fn close(r: C) = drop; }
    fn breaks(n: int) { loop { let r = open(); if n > 0 { close(r); break; } close(r); } }
}
wrong! {
    #![implicit]
    extern { type D = String; fn open() -> D = String::new; fn close(r: D) = drop; }
    fn round() { for _ in 0..2 { let r = open(); } }
}
repaired! {
    #![implicit]
    extern { type D = String; fn open() -> D = String::new; fn close(r: D) = drop; }
    fn round() { for _ in 0..2 { let r = open(); close(r); } }
}
wrong! {
    #![implicit]
    extern { type E = String; fn open() -> E = String::new; fn close(r: E) = drop; }
    fn waits(n: Option<int>) -> Option<(E, int)> { Some((open(), n?)) }
}
repaired! {
    #![implicit]
    extern { type E = String; fn open() -> E = String::new; fn close(r: E) = drop; }
    fn waits(n: Option<int>) -> Option<(E, int)> { let n = n?; Some((open(), n)) }
}
wrong! {
    #![implicit]
    extern { type F = String; fn close(r: F) = drop; }
    fn remaining(all: array<F>) -> bool { for r in all { close(r); return true; } false }
}
repaired! {
    #![implicit]
    extern { type F = String; fn close(r: F) = drop; }
    fn remaining(all: array<F>) -> bool { let mut any = false; for r in all { close(r); any = true; } any }
}
wrong! {
    #![implicit]
    extern { type G = String; fn close(r: G) = drop; }
    fn runs_out(r: G, n: int) { for i in 0..n { if i == 2 { return close(r); } } }
}
repaired! {
    #![implicit]
    extern { type G = String; fn close(r: G) = drop; }
    fn runs_out(r: G, n: int) { for i in 0..n { if i == 2 { return close(r); } } close(r) }
}
wrong! {
    #![implicit]
    extern { type H = String; fn close(r: H) = drop; }
    fn ends(r: H, mut n: int) { while n > 0 { if n == 2 { return close(r); } n -= 1; } }
}
repaired! {
    #![implicit]
    extern { type H = String; fn close(r: H) = drop; }
    fn ends(r: H, mut n: int) { while n > 0 { if n == 2 { return close(r); } n -= 1; } close(r) }
}
wrong! { fn strict(n: int, o: Option<int>) -> Option<int> { let m = o?; Some(n + m) } }
repaired! { #![implicit] fn strict(n: int, o: Option<int>) -> Option<int> { let m = o?; Some(n + m) } }

// Consumed in a loop, and overwritten.
wrong! {
    #![implicit]
    extern { type I = String; fn open() -> I = String::new; fn close(r: I) = drop; }
    fn again(r: I) { for _ in 0..2 { close(r); } }
    fn fresh() -> I { open() }
}
repaired! {
    #![implicit]
    extern { type I = String; fn open() -> I = String::new; fn close(r: I) = drop; }
    fn again(mut r: I) { for _ in 0..2 { close(r); r = open(); } close(r) }
    fn fresh() -> I { open() }
}
wrong! {
    #![implicit]
    extern { type J = String; fn open() -> J = String::new; fn close(r: J) = drop; }
    fn overwrite(mut r: J) -> J { r = open(); r }
}
repaired! {
    #![implicit]
    extern { type J = String; fn open() -> J = String::new; fn close(r: J) = drop; }
    fn overwrite(mut r: J) -> J { close(r); r = open(); r }
}
wrong! {
    #![implicit]
    extern { type K = String; fn open() -> K = String::new; fn close(r: K) = drop; }
    fn element(all: mut array<K>) { all[0] = open(); }
}
repaired! {
    #![implicit]
    extern { type K = String; fn open() -> K = String::new; fn close(r: K) = drop; }
    fn element(all: mut array<K>) { let old = replace(all[0], open()); close(old); }
}
wrong! {
    #![implicit]
    extern { type L = String; fn open() -> L = String::new; fn close(r: L) = drop; }
    fn unnamed() { drop(open()); }
}
repaired! {
    #![implicit]
    extern { type L = String; fn open() -> L = String::new; fn close(r: L) = drop; }
    fn unnamed() { let x = open(); close(x); }
}

// Changed while it is read.
wrong! { #![implicit] fn runs_over(a: mut array) { for n in a { a[0] = n; } } }
repaired! { #![implicit] fn runs_over(a: mut array) { for i in 0..len(a) { a[0] = a[i]; } } }
wrong! { #![implicit] fn under(p: mut (array, int)) -> int { let (a, _) = p; p.0 = range(1); len(a) } }
repaired! { #![implicit] fn under(p: mut (array, int)) -> int { let (a, _) = p; let n = len(a); p.0 = range(1); n } }
wrong! { #![implicit] fn grow(a: mut array) -> int { a.push(0); len(a) } fn on_loan(a: mut array) { a.push(grow(a)) } }
repaired! {
    #![implicit]
    fn grow(a: mut array) -> int { a.push(0); len(a) }
    fn on_loan(a: mut array) { let n = grow(a); a.push(n) }
}
wrong! { #![implicit] fn lent(mut a: hi array) { a[0] = 1; } }
repaired! { #![implicit] fn lent(a: mut array) { a[0] = 1; } }
wrong! { #![implicit] fn kept(a: hi array, f: mut un fn() -> int) { f = || a[0]; } }
repaired! { #![implicit] fn kept(a: hi array, f: mut un fn() -> int) { let n = a[0]; f = || n; } }

// Loans, `mut` parameters and guards.
wrong! {
    #![implicit]
    fn resize(a: mut array, like: hi array) { a = range(len(like)); }
    fn overlap(rows: mut array<array>) { resize(rows[0], rows[1]) }
}
repaired! {
    #![implicit]
    fn resize(a: mut array, n: int) { a = range(n); }
    fn overlap(rows: mut array<array>) { let n = len(rows[1]); resize(rows[0], n) }
}
wrong! { #![implicit] fn taken(a: mut array) -> array { a } }
repaired! { #![implicit] fn taken(a: mut array) -> array { replace(a, range(0)) } }
wrong! { #![implicit] fn moved(rows: mut array<array>) -> array { rows[0] } }
repaired! { #![implicit] fn moved(rows: mut array<array>) -> array { replace(rows[0], range(0)) } }
wrong! {
    #![implicit]
    fn empty(a: array) -> bool { len(a) == 0 }
    fn guard(o: Option<array>) -> int { match o { Some(a) if empty(a) => 1, _ => 0 } }
}
repaired! {
    #![implicit]
    fn empty(a: array) -> bool { len(a) == 0 }
    fn guard(o: Option<array>) -> int { match o { Some(a) => if empty(a) { 1 } else { 0 }, _ => 0 } }
}

// What `#![implicit]` does not do unasked.
wrong! { #![implicit] fn copied(a: array) -> (array, int) { let b = a[0 <- 1]; (b, len(a)) } }
repaired! { #![implicit] fn copied(a: array) -> (array, int) { let value = len(a); let b = a[0 <- 1]; (b, value) } }
wrong! { #![implicit] fn copied_loan(a: hi array) -> array { a[0 <- 1] } }
repaired! { #![implicit] fn copied_loan(a: hi array) -> array { hi a[0 <- 1] } }
wrong! { #![implicit] fn forgets(a: mut array) { a.pop(); } }
repaired! { #![implicit] fn forgets(a: mut array) { let _ = a.pop(); } }

// Standard methods.
wrong! { fn or_else<T>(o: Option<T>, other: T) -> T { o.unwrap_or(other) } }
repaired! { fn or_else<T: drop>(o: Option<T>, other: T) -> T { o.unwrap_or(other) } }
wrong! { fn added(o: Option<int>, n: int) -> Option<int> { o.map(|m| m + n) } }
repaired! { fn added(o: Option<int>, n: un int) -> Option<int> { o.map(|m| m + n) } }
