//! Linear values: how often they are used, and where they are hidden.

#[macro_use]
#[path = "../skipped.rs"]
mod skipped;
#[cfg(test)]
use wlt::wl as repaired;
#[cfg(not(test))]
use wlt::wl as wrong;

fn main() {}

// Used after it was consumed.
wrong! { fn twice(a: array) -> (array, array) { let b = a; (a, b) } }
repaired! { fn twice(a: array) -> (array, array) { let b = id(a); (a, b) } }
wrong! { fn list_twice(xs: list<int>) -> (list<int>, list<int>) { (xs, xs) } }
repaired! { fn list_twice(xs: un list<int>) -> (un list<int>, un list<int>) { (xs, xs) } }
wrong! { fn call_twice(f: fn(int) -> int) -> int { f(1) + f(2) } }
repaired! { fn call_twice(f: un fn(int) -> int) -> int { f(1) + f(2) } }
wrong! { fn generic_twice<T>(x: T) -> (T, T) { (x, x) } }
repaired! { fn generic_twice<T: un>(x: T) -> (T, T) { (x, x) } }
wrong! { fn pair_twice(p: (int, int)) -> (int, (int, int)) { let (a, b) = p; (a + b, p) } }
repaired! { fn pair_twice(p: (int, int)) -> (int, (int, int)) { let (a, b) = hi p; (a + b, p) } }
wrong! { fn thrice(a: array) -> array { drop(a); drop(a); a } }
repaired! { fn thrice(a: array) -> array { a } }
wrong! { fn updated(a: array) -> (int, array) { let f = |b: array| b; let b = f(a); (a[0], b) } }
repaired! { fn updated(a: array) -> (int, array) { let f = |b: array| b; let value = a[0]; let b = f(a); (value, b) } }
wrong! {
    extern { type A = String; fn end(a: A) = |_| (); }
    fn resource_twice(a: A) -> A { end(a); a }
}
repaired! {
    extern { type A = String; fn end(a: hi A) = |_| (); }
    fn resource_twice(a: A) -> A { end(a); a }
}
wrong! { fn default(x: int) -> int { match x { 0 => 1, _ => x } } }
repaired! { fn default(x: int) -> int { match x { 0 => 1, n => n } } }
wrong! {
    extern { type F = String; fn size_of(f: hi F) -> int = |_| 0; fn resize(f: F, n: int) -> F = |f, _| f; }
    fn late_read(f: F) -> F { resize(f, size_of(f)) }
}
repaired! {
    extern { type F = String; fn size_of(f: hi F) -> int = |_| 0; fn resize(f: F, n: int) -> F = |f, _| f; }
    fn late_read(f: F) -> F { let n = size_of(f); resize(f, n) }
}

// Never consumed.
wrong! { fn unused(a: array) -> int { 0 } }
repaired! { fn unused(a: array) -> int { drop(a); 0 } }
wrong! { fn unused_number(n: int) -> int { 0 } }
repaired! { fn unused_number(n: un int) -> int { 0 } }
wrong! { fn underscored(_n: int) -> int { 0 } }
repaired! { fn underscored(_n: un int) -> int { 0 } }
wrong! { fn only_read(a: array) -> int { let n = hi a[0]; n } }
repaired! { fn only_read(a: array) -> int { let n = hi a[0]; drop(a); n } }
wrong! { fn shadowed(a: array) -> array { let a = range(3); a } }
repaired! { fn shadowed(a: array) -> array { drop(a); let a = range(3); a } }
wrong! { fn uncalled(f: fn() -> int) -> int { 0 } }
repaired! { fn uncalled(f: fn() -> int) -> int { f() } }
wrong! { fn forgotten<T>(x: T) {} }
repaired! { fn forgotten<T: un>(x: T) {} }
wrong! { fn held(fs: Option<fn()>) {  } }
repaired! { fn held(fs: Option<fn()>) { match fs { Some(f) => f(), None => () } } }
wrong! {
    extern { type B = String; fn close(b: B) = drop; }
    fn leak(b: B) {  }
}
repaired! {
    extern { type B = String; fn close(b: B) = drop; }
    fn leak(b: B) { close(b) }
}
wrong! {
    extern { type C = String; }
    fn no_way_out(c: C) {  }
}
repaired! {
    extern { type C = String; }
    fn no_way_out(c: C) -> C { c }
}
wrong! {
    fn look(xs: hi list<int>) {}
    fn only_lent(xs: list<int>) { look(xs);  }
}
repaired! {
    fn look(xs: hi list<int>) {}
    fn only_lent(xs: list<int>) { look(xs); drop(xs); }
}

// Consumed on some paths.
wrong! { fn one_branch(c: bool, a: array) -> array { if c { a } else { range(1) } } }
repaired! { fn one_branch(c: bool, a: array) -> array { if c { a } else { drop(a); range(1) } } }
wrong! { fn sometimes(c: bool, f: fn()) { if c { f() } else {} } }
repaired! { fn sometimes(c: bool, f: un fn()) { if c { f() } else {} } }
wrong! { fn no_else(c: bool, a: array) { if c { drop(a); } } }
repaired! { fn no_else(c: bool, a: array) { if c { drop(a); } else { drop(a); } } }
wrong! { fn third_arm(n: un int, x: int) -> int { match n { 0 => x, 1 => x + 1, _ => 2 } } }
repaired! { fn third_arm(n: un int, x: int) -> int { match n { 0 => x, 1 => x + 1, _ => { drop(x); 2 } } } }
wrong! { fn factorial(n: int) -> int { if n == 0 { 1 } else { let rest = factorial(n - 1); n * rest } } }
repaired! { fn factorial(n: un int) -> int { if n == 0 { 1 } else { let rest = factorial(n - 1); n * rest } } }
wrong! { fn chain(n: un int, x: int) -> int { if n == 0 { x } else if n == 1 { 5 } else { x } } }
repaired! { fn chain(n: un int, x: int) -> int { if n == 0 { x } else if n == 1 { drop(x); 5 } else { x } } }
wrong! { fn and(c: bool, x: int) -> bool { c && x > 0 } }
repaired! { fn and(c: bool, x: int) -> bool { let test = c && x > 0; drop(x); test } }
wrong! { fn digit(c: int) -> bool { c >= 48 && c <= 57 } }
repaired! { fn digit(c: int) -> bool { let test = c >= 48 && c <= 57; drop(c); test } }
wrong! { fn or(c: bool, x: int) -> bool { c || x > 0 } }
repaired! { fn or(c: bool, x: int) -> bool { let test = c || x > 0; drop(x); test } }
wrong! {
    fn take(a: array) -> bool { len(a) > 0 }
    fn and_call(c: bool, a: array) -> bool { c && take(a) }
}
repaired! {
    fn take(a: array) -> bool { len(a) > 0 }
    fn and_call(c: bool, a: array) -> bool { if c { take(a) } else { drop(a); false } }
}

// Two operands.
wrong! { fn double(x: int) -> int { x + x } }
repaired! { fn double(x: int) -> int { let copy = id(x); copy + x } }
wrong! { fn shift(a: array) -> array { a[0 <- a[1]] } }
repaired! { fn shift(a: array) -> array { let value = a[1]; a[0 <- value] } }
wrong! { fn last(a: array) -> int { a[len(a) - 1] } }
repaired! { fn last(a: array) -> int { let value = len(a) - 1; a[value] } }
wrong! { fn ends(a: array) -> int { a[0] + a[1] } }
repaired! { fn ends(a: array) -> int { let value = a[0]; value + a[1] } }
wrong! { fn both(x: int) -> array { array![x, x] } }
repaired! { fn both(x: int) -> array { let copy = id(x); array![copy, x] } }

// A hidden variable as a value.
wrong! { fn pair(x: int) -> (int, int) { (x, x) } }
repaired! { fn pair(x: int) -> (int, int) { (id(x), x) } }
wrong! { fn tested(c: bool) -> bool { if c { c } else { !c } } }
repaired! { fn tested(c: bool) -> bool { if id(c) { c } else { !c } } }
wrong! { fn give_back(a: hi array) -> array { a } }
repaired! { fn give_back(a: hi array) -> array { id(a) } }
wrong! { fn give_list(xs: hi list<int>) -> list<int> { xs } }
repaired! { fn give_list(xs: list<int>) -> list<int> { xs } }
wrong! { fn give_any<T>(x: hi T) -> T { x } }
repaired! { fn give_any<T: un>(x: hi T) -> T { x } }
wrong! { fn part(p: (array, int)) -> array { let (a, _) = hi p; let b = a; drop(p); b } }
repaired! { fn part(p: (array, int)) -> array { let (a, _) = hi p; let b = id(a); drop(p); b } }
wrong! { fn marked(x: int) -> (int, int) { (hi x, x) } }
repaired! { fn marked(x: int) -> (int, int) { (id(x), x) } }
wrong! {
    fn together(a: hi Option<int>, b: hi Option<int>) -> bool {
    match (a, b) { (Some(x), Some(y)) => true, _ => false }
    }
}
repaired! {
    fn together(a: hi Option<int>, b: hi Option<int>) -> bool {
    match a { Some(x) => match b { Some(y) => true, _ => false }, _ => false }
    }
}
wrong! { fn hidden_function(f: fn()) { let g = hi f; g() } }
repaired! { fn hidden_function(f: fn()) { let g = f; g() } }

// A hidden variable escapes.
wrong! { fn escapes(a: array) -> int { let f = || a[0]; drop(a); f() } }
repaired! { fn escapes(a: array) -> int { let n = { let f = || a[0]; f() }; drop(a); n } }
wrong! { fn lent_escapes(a: hi array) -> fn() -> int { || a[0] } }
repaired! { fn lent_escapes(a: hi array) -> fn() -> int { let n = a[0]; || n } }
wrong! {
    fn size(xs: hi list<int>) -> int { 0 }
    fn list_escapes(xs: list<int>) -> int { let f = || size(xs); drop(xs); f() }
}
repaired! {
    fn size(xs: hi list<int>) -> int { 0 }
    fn list_escapes(xs: list<int>) -> int { let n = { let f = || size(xs); f() }; drop(xs); n }
}
wrong! {
    fn count(xs: hi list<int>) -> int { 0 }
    fn lent_list_escapes(xs: hi list<int>) -> fn() -> int { || count(xs) }
}
repaired! {
    fn count(xs: hi list<int>) -> int { 0 }
    fn lent_list_escapes(xs: hi list<int>) -> fn() -> int { let n = count(xs); || n }
}
wrong! {
    fn look_at(xs: hi list<int>) -> int { 0 }
    fn with(f: fn() -> int, xs: list<int>) -> int { drop(xs); f() }
    fn in_call(xs: list<int>) -> int { with(|| look_at(xs), xs) }
}
repaired! {
    fn look_at(xs: hi list<int>) -> int { 0 }
    fn with(f: fn() -> int, xs: list<int>) -> int { drop(xs); f() }
    fn in_call(xs: list<int>) -> int { let n = look_at(xs); with(|| n, xs) }
}
wrong! { fn boxed_escapes(a: array) -> (Option<fn() -> int>, array) { (Some(|| a[0]), a) } }
repaired! { fn boxed_escapes(a: array) -> (Option<fn() -> int>, array) { let n = a[0]; (Some(|| n), a) } }

// A linear value in an unrestricted one.
wrong! { fn captures(x: int) -> un fn() -> int { || x + 1 } }
repaired! { fn captures(x: int) -> un fn() -> int { let x = un id(x); || x + 1 } }
wrong! { fn captures_list(xs: list<int>) -> un fn() -> list<int> { || xs } }
repaired! { fn captures_list(xs: list<int>) -> fn() -> list<int> { || xs } }
wrong! { fn in_tuple(x: int) { let p = un (x, 1); } }
repaired! { fn in_tuple(x: int) { let p = un (id(x), 1); } }
wrong! { fn in_list(xs: list<int>) { let ys = un [xs]; drop(ys); } }
repaired! { fn in_list(xs: list<int>) { let ys = [xs]; drop(ys); } }
wrong! { fn in_option<T>(x: T) { let o = un Some(x); } }
repaired! { fn in_option<T: un>(x: T) { let o = un Some(x); } }
wrong! { fn written(p: un (li int, int)) {} }
repaired! { fn written(p: un (int, int)) {} }
wrong! { fn written_generic<T>(xs: un list<T>) {} }
repaired! { fn written_generic<T: un>(xs: un list<T>) {} }
wrong! {
    struct Point { x: int }
    fn shared(p: un Point) {}
}
repaired! {
    un struct Point { x: int }
    fn shared(p: un Point) {}
}

// Marks.
wrong! { fn marked_un(x: int) -> un int { un x } }
repaired! { fn marked_un(x: int) -> un int { id(x) } }
wrong! { fn marked_hi(x: un int) -> int { hi x + 1 } }
repaired! { fn marked_hi(x: un int) -> int { x + 1 } }
wrong! { fn marked_li(x: int) -> (int, int) { (li x + 1, x) } }
repaired! { fn marked_li(x: int) -> (int, int) { (x + 1, x) } }
wrong! { fn marked_item() -> int { let f = hi marked_item; f() } }
repaired! { fn marked_item() -> int { let f = marked_item; f() } }

// Discarding and dropping.
wrong! { fn underscore(p: (int, array)) -> int { let (n, _) = p; n } }
repaired! { fn underscore(p: (int, array)) -> int { let (n, x) = p; drop(x); n } }
wrong! { fn rest(p: (int, array, array)) -> int { let (n, ..) = p; n } }
repaired! { fn rest(p: (int, array, array)) -> int { let (n, x, y) = p; drop((x, y)); n } }
wrong! { fn statement(a: array) { a[0 <- 1]; } }
repaired! { fn statement(a: array) { let x = a[0 <- 1]; drop(x); } }
wrong! {
    fn fallible() -> Result<(), int> { Ok(()) }
    fn unchecked() { fallible(); }
}
repaired! {
    fn fallible() -> Result<(), int> { Ok(()) }
    fn unchecked() { let x = fallible(); drop(x); }
}
wrong! { fn field(p: (int, array)) -> int { p.0 } }
repaired! { fn field(p: (int, array)) -> int { let (n, a) = p; drop(a); n } }
wrong! { fn read_field(p: (int, array)) -> (int, (int, array)) { (p.0 + 1, p) } }
repaired! { fn read_field(p: (int, array)) -> (int, (int, array)) { (hi p.0 + 1, p) } }
wrong! { fn drop_function(f: fn()) { drop(f); } }
repaired! { fn drop_function(f: fn()) { f(); } }
wrong! { fn drop_any<T>(x: T) { drop(x); } }
repaired! { fn drop_any<T: drop>(x: T) { drop(x); } }
wrong! { fn drop_holder(p: (int, fn())) { drop(p); } }
repaired! { fn drop_holder(p: (int, fn())) { let (n, f) = p; drop(n); f(); } }
wrong! {
    extern { type D = String; fn finish(d: D) = drop; }
    fn drop_resource(d: D) { drop(d); }
}
repaired! {
    extern { type D = String; fn finish(d: D) = drop; }
    fn drop_resource(d: D) { finish(d); }
}
wrong! {
    extern { type E = String; fn done(e: E) = drop; }
    fn drop_pair(p: (E, int)) { drop(p); }
}
repaired! {
    extern { type E = String; fn done(e: E) = drop; }
    fn drop_pair(p: (E, int)) { let (e, n) = p; done(e); drop(n); }
}

// Hidden arguments and parts.
wrong! {
    fn peek(a: hi array) {}
    fn temporary() { peek(li range(3)); }
}
repaired! {
    fn peek(a: hi array) {}
    fn temporary() { let a = range(3); peek(a); drop(a); }
}
wrong! {
    fn peek_list(xs: hi list<un int>) {}
    fn shared_list(xs: un list<int>) { peek_list(xs) }
}
repaired! {
    fn peek_list(xs: un list<un int>) {}
    fn shared_list(xs: un list<int>) { peek_list(xs) }
}
wrong! {
    fn merge(a: hi array, b: array) -> array { b }
    fn aliased(a: array) -> array { merge(a, a) }
}
repaired! {
    fn merge(a: hi array, b: array) -> array { b }
    fn aliased(a: array) -> array { let b = merge(a, range(1)); drop(a); b }
}
wrong! {
    fn join(xs: hi list<int>, ys: list<int>) -> list<int> { ys }
    fn aliased_list(xs: list<int>) -> list<int> { join(xs, xs) }
}
repaired! {
    fn join(xs: hi list<int>, ys: list<int>) -> list<int> { ys }
    fn aliased_list(xs: list<int>) -> list<int> { let ys = join(xs, []); drop(xs); ys }
}
wrong! { fn gone(p: (int, int)) -> int { let (a, _) = hi p; drop(p); a + 1 } }
repaired! { fn gone(p: (int, int)) -> int { let (a, _) = hi p; let n = a + 1; drop(p); n } }
wrong! {
    fn gone_in_arm(o: Option<int>) -> int {
    match hi o { None => { drop(o); 0 } Some(a) => { drop(o); a + 1 } }
    }
}
repaired! {
    fn gone_in_arm(o: Option<int>) -> int {
    match hi o { None => { drop(o); 0 } Some(a) => { let n = a + 1; drop(o); n } }
    }
}
wrong! { fn along(p: (int, int)) -> fn() -> int { let (a, _) = hi p; || { let n = a + 1; drop(p); n } } }
repaired! { fn along(p: (int, int)) -> fn() -> int { || { let (a, _) = hi p; let n = a + 1; drop(p); n } } }

// The in-place promise.
wrong! {
    enum Chain { End, Link(Chain) }
    #[in_place] fn grow(c: Chain) -> Chain { Chain::Link(c) }
}
repaired! {
    enum Chain { End, Link(Chain) }
    #[in_place] fn grow(c: Chain) -> Chain { match c { Chain::End => Chain::End, Chain::Link(c) => Chain::Link(grow(c)) } }
}
wrong! {
    un enum Shared { End, Link(Shared) }
    #[in_place] fn relink(c: un Shared) -> un Shared { match c { Shared::End => Shared::End, Shared::Link(c) => Shared::Link(relink(c)) } }
}
repaired! {
    enum Shared { End, Link(Shared) }
    #[in_place] fn relink(c: Shared) -> Shared { match c { Shared::End => Shared::End, Shared::Link(c) => Shared::Link(relink(c)) } }
}
wrong! { #[in_place] fn share(xs: un list<un int>) -> un list<un int> { match xs { [] => [], [x, ..xs] => [x, ..xs] } } }
repaired! { #[in_place] fn share(xs: list<un int>) -> list<un int> { match xs { [] => [], [x, ..xs] => [x, ..xs] } } }
wrong! { #[in_place] fn push(xs: list<int>) -> list<int> { [1, ..xs] } }
repaired! { #[in_place] fn push(xs: list<int>) -> list<int> { match xs { [] => [], [x, ..xs] => [x + 1, ..xs] } } }
wrong! { #[in_place] fn fresh() -> array { range(3) } }
repaired! { #[in_place] fn fresh(a: array) -> array { a[0 <- 0] } }
wrong! { #[in_place] fn copy(a: un array) -> array { a[0 <- 1] } }
repaired! { #[in_place] fn copy(a: array) -> array { a[0 <- 1] } }
wrong! { #[in_place] fn boxed(n: int) -> Option<fn() -> int> { Some(|| n) } }
repaired! { #[in_place] fn boxed(n: int) -> int { let f = || n; f() } }
wrong! {
    fn make() -> array { range(3) }
    #[in_place] fn calls() -> array { make() }
}
repaired! {
    fn make(a: array) -> array { a[0 <- 0] }
    #[in_place] fn calls(a: array) -> array { make(a) }
}
wrong! {
    extern { fn show(xs: hi list<int>) = |_| (); }
    #[in_place] fn show_tail(xs: hi list<int>) { match xs { [] => (), [x, ..rest] => { show(rest); } } }
}
repaired! {
    extern { fn show(xs: hi list<int>) = |_| (); }
    #[in_place] fn show_tail(xs: list<int>) { match xs { [] => (), [x, ..rest] => { show(rest); drop((x, rest)); } } }
}

// What cannot be lent.
wrong! {
    struct Viewer<T>(un fn(hi T));
    fn view(v: Viewer<array>) -> Viewer<array> { v }
}
repaired! {
    struct Viewer<T>(un fn(hi T));
    struct Row(array);
    fn view(v: Viewer<Row>) -> Viewer<Row> { v }
}
wrong! {
    extern { fn rows(xs: hi list<array>) = |_| (); }
    fn lend_tail(xs: hi list<array>) { match xs { [] => (), [x, ..rest] => { rows(rest); } } }
}
repaired! {
    extern { fn rows(xs: hi list<array>) = |_| (); }
    fn lend_tail(xs: list<array>) { match xs { [] => (), [x, ..rest] => { rows(rest); drop((x, rest)); } } }
}
wrong! {
    struct Big(int);
    fn weigh(b: hi Big) -> int { b.0 + 0 }
    fn kept(b: hi Big, run: fn(fn() -> int) -> int) -> int { run(|| weigh(b)) }
}
repaired! {
    struct Big(int);
    fn weigh(b: hi Big) -> int { b.0 + 0 }
    fn kept(b: hi Big, run: fn(fn() -> int) -> int) -> int { let n = weigh(b); run(|| n) }
}
wrong! { fn both_zero(a: un int, b: un int) -> bool { match (a, b) { (0, 0) => true, _ => false } } }
repaired! { fn both_zero(a: un int, b: un int) -> bool { match un (a, b) { (0, 0) => true, _ => false } } }
wrong! { fn alias(a: array) -> array { let b = hi a; a } }
repaired! { fn alias(a: array) -> array { a } }
