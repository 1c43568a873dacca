// WL032 declare it `mut x`
let x = 1; x = x + 1; x += 1; x

// WL032 `a: mut T`
fn f(a: array) -> array { a.push(1); a }

// WL032 in place of `hi T`
fn f(a: hi array) { a[0] = 1; }

// WL032 write `&mut self`
struct C { n: int } impl C { fn tick(&self) { self.n += 1; } }

// WL032 captured by this closure
#![implicit] let mut n = 0; let f = |k: int| { n += k; }; f(1); n

// WL032 `let mut x = range(3);`
range(3).push(1)

// WL032 change `rows` itself
fn f(rows: mut array<array>) { for row in rows { row.push(1); } }

// WL033 is in no loop
fn f() { break; }

// WL033 no jump leaves a closure
fn f() { loop { let g = un || { continue; }; g(); } }

// WL033 write `'outer:` before the loop
fn f() { loop { break 'outer; } }

// WL033 has no value for `break`
fn f() { while true { break 1; } }

// WL033 no next round
fn f() { 'a: { continue 'a; } }

// WL033 cannot leave a guard
fn f(o: un Option<bool>) -> Option<int> { match un 1 { _ if o? => None, _ => None } }

// WL033 but `f` gives `int`
fn f(r: Result<int, int>) -> int { r? + 1 }

// WL033 say which error it is
fn f(o: Option<int>) -> Result<int, int> { Ok(o?) }

// WL033 must not go on
fn f(o: Option<int>) -> int { let Some(n) = o else { 0 }; n }

// WL011 remove the `?`
fn f(n: int) -> Option<int> { Some(n?) }

// WL017 `Result` or an `Option`
let r = try { 1 }; r

// WL011 wrap it: `Ok(n)`
fn f(n: int) -> Result<int, int> { n }

// WL011 write `int` after `return`
fn f() -> int { return; }

// WL011 a round gives no value
fn f() { loop { 1 } }

// WL011 add an `else`
fn f(o: Option<int>) -> int { if let Some(n) = o { n } }

// WL011 cannot run over
fn f(n: int) { for i in n { drop(i); } }

// WL034 `T: drop`, which `R` does not have
extern { type R; } fn forget<T: drop>(x: T) { drop(x); } fn f(r: R) { forget(r) }

// WL034 `<U: copy>`
fn g<T: copy>(x: T) -> T { x } fn f<U: drop>(x: U) -> U { g(x) }

// WL034 `T: copy`
struct S<T: copy>(T); S(range(1))

// WL034 `R` has no `drop`
extern { type R; } fn f(r: Result<int, R>) -> Result<int, int> { Ok(r?) }

// WL034 `@` names a copy
fn f(o: Option<array>) -> Option<array> { match o { all @ Some(_) => all, None => None } }

// WL011 `R` has no `drop`
extern { type R; } fn f(r: R) -> array<R> { array![r; 2] }

// WL011 `<T: drop + Clone>`
fn f<T: drop>(x: hi T) -> T { id(x) }

// WL011 `<T: PartialEq>`
fn f<T>(a: hi T, b: hi T) -> bool { a == b }

// WL008 `un` array
fn f(a: un array<li array>) {}

// WL008 `un` array
fn f(a: array<array>) -> un int { let b = un id(a); len(b) }

// WL009 `#![implicit]` would convert it
fn f(p: un (int, int)) -> (int, int) { p }

// WL009 never convert
#![implicit] fn f(xs: un list<int>) -> list<int> { xs }

// WL009 is `li fn
#![implicit] fn f(g: fn(int) -> int) -> un fn(int) -> int { g }

// WL035 asks for argument number 2
println!("{} {}", 1)

// WL035 no place for this argument
println!("{}", 1, 2)

// WL035 not closed
fn f(n: int) { println!("{n"); }

// WL035 `{p.x}` is not a placeholder
fn f(p: un (int, int)) { println!("{p.x}"); }

// WL035 write `{:?}`
fn f(a: hi array) { println!("{a}"); }

// WL035 not a format string
fn f(s: hi str) { println!(s); }

// WL013 did you mean `total`
fn f(total: hi int) { println!("{totla}"); }

// WL036 defined by itself
const A: int = B + 1; const B: int = A; A

// WL036 overflows
const A: u8 = 200 + 100; A

// WL036 cannot be computed
fn one() -> int { 1 } const A: int = one(); A

// WL036 built anew at each use
const A: array = array![1, 2]; A[0]

// WL022 holds no value
fn f(n: un int) -> int { match n { 5..5 => 0, _ => 1 } }

// WL023 no arm for `10`
fn f(n: un u8) -> int { match n { 0..10 => 0, 11.. => 1 } }

// WL023 no arm for `Some(_)`
fn f(o: un Option<int>) -> int { match o { Some(n) if n > 0 => 0, None => 1 } }

// WL023 `let ... else`
fn f(xs: un list<Option<int>>) { for Some(n) in xs {} }

// WL018 discard
extern { type R; fn close(r: R); } fn f(r: Result<R, R>) { if let Ok(r) = r { close(r); } }

// WL018 discard
#![implicit] extern { type R; fn close(r: R); } fn f(p: (Option<R>, un bool)) { if let (Some(r), true) = p { close(r); } }

// WL026 `struct` or an `enum` of this block
impl int { fn double(self) -> int { self * 2 } } 1.double()

// WL026 the type of `self`
struct S; impl S { fn f(self: un int) {} }

// WL026 given back whole
fn f((a, b): mut (int, int)) {}

// WL026 `let mut x`
let x: mut int = 1; x

// WL020 `f_in` is taken
struct S; impl S { fn f() {} fn f_in() {} }

// WL012 takes 1 argument, but is given 0
fn f(a: mut array) { a.push(); }

// WL013 `S::new(...)`
struct S; impl S { fn new() -> S { S } } fn f(s: S) -> S { s.new() }

// WL014 there are no iterators
fn f(a: hi array) -> int { a.iter().count() }

// WL014 `for i in (0..len(a)).rev()`
fn f(a: hi array) { for x in a.iter().rev().rev() {} }

// WL014 `for (i, x) in ...`
fn f(a: hi array) { for pair in a.iter().enumerate() {} }

// WL014 `match r { Ok(x) => ..., Err(e) => ... }`
fn f(r: Result<int, int>) -> Result<int, int> { r.inspect_err(1) }

// WL012 `unwrap_or` takes 1 argument, but is given 0
fn f(o: Option<int>) -> int { o.unwrap_or() }

// WL012 `unwrap_or_else` gives this closure one argument
fn f(r: Result<int, int>) -> int { r.unwrap_or_else(|| 0) }

// WL011 expected `int`, but this is `str`
fn f(o: Option<int>) -> int { o.unwrap_or("none") }

// WL011 `contains` expects a `str` or a char
fn f(s: hi str) -> bool { s.contains(1) }

// WL032 `n` is captured by this closure
#![implicit] fn f(o: Option<int>) -> int { let mut n = 0; let _ = o.map(|m| { n += m; }); n }

// WL033 is in no loop
#![implicit] fn f(o: Option<int>) { loop { let _ = o.map(|m| { break; }); } }

// WL056 a closure
#![implicit] async fn g() -> int { 1 } async fn f(o: Option<int>) -> int { o.unwrap_or_else(|| g().await) }

// WL014 remove the `&`
fn f(a: array) -> int { let mut s = 0; for x in &a { s += x; } drop(a); s }

// WL014 remove `&mut`
fn g(a: mut array) {} fn f(mut a: array) -> array { g(&mut a); a }

// WL014 remove the `*`
fn f(n: mut int) { *n += 1; }

// WL014 `hi array<u8>`
fn f(bytes: &[u8]) -> int { len(bytes) }

// WL014 `mut array<str>`
fn f(words: &mut Vec<String>) { words.push("a"); }

// WL014 `hi str`
fn f(s: &'static str) -> int { len(s) }

// WL014 `array<u8>`
fn f(a: [u8; 4]) -> u8 { a[0] }

// WL013 `array` for `Vec`
fn f(a: Vec<i64>) -> int { a.len() }

// WL013 write `str`
fn f(s: String) -> String { s }

// WL014 `array![]`
let mut a = Vec::with_capacity(3); a.push(1); a

// WL014 `format!(...)`
let mut s = String::with_capacity(3); s.push('a'); s

// WL014 makes no slice
fn f(a: hi array) -> int { len(a[1..2]) }

// WL014 there are no slices
fn f(a: hi array) -> int { len(&a[1..]) }

// WL014 one `if` inside the other
fn f(o: Option<int>) -> int { let mut m = 0; if let Some(n) = o && n > 0 { m = n; } else { m = 1; } let k = m; k }

// WL001 `x` is used after
fn f<T: Copy>(x: T) -> (T, T) { (x, x) } f(1)

// WL014 outside the macro
struct S; impl Default for S { fn default() -> S { S } } fn f() -> S { S }

// WL014 write `..rest`
fn f(xs: un list<int>) -> int { match xs { [_, rest @ ..] => 1, [] => 0 } }

// WL011 indices and lengths are `int`
fn f(a: array, i: int) -> int { a[i as usize] }

// WL011 only its own operators read a resource
extern { type R; } fn f(a: hi R, b: hi R) -> bool { a == b }

// WL017 elements must be known
#![implicit] let mut a = array![]; if len(a) > 0 { drop(a[0]); } a.push([1]); a

// WL047 bound the type parameter by `Clone`
fn f<T: drop>(a: hi array<T>, v: T) -> array<T> { a[0 <- v] }

// WL002 `p`
#![implicit] extern { type R; type Pool<T>: drop; } fn f(p: Pool<R>) {}

// WL019 holds a value of an extern type
extern { type R; type Pool<T>: drop; } fn f(p: Pool<(int, R)>) { drop(p); }

// WL019 may hold a function
extern { type Pool<T>: drop; } fn f(p: Pool<fn()>) { drop(p); }

// WL019 cannot drop `p`
extern { type Pool<T>: drop; } fn f<T: Clone + Copy + Ord>(p: Pool<T>) { drop(p); }

// WL019 cannot drop `s`
extern { type R; type Pool<T>: drop; } struct S<T>(Pool<T>); fn f(s: S<R>) { drop(s); }

// WL008 an `un Pool` can be used many times
extern { type R; type Pool<T>: drop; } fn f(p: un Pool<li R>) {}

// WL008 bound the parameter
extern { type Pool<T>; fn pool<T>() -> un Pool<T>; }

// WL001 `w`
#![implicit] extern { type Wrap<T>: copy; } fn f(w: Wrap<str>) -> (Wrap<str>, Wrap<str>) { let a = w; let b = w; (a, b) }

// WL009 `un
#![implicit] extern { type R; type Wrap<T>: copy; fn keep<T: un>(x: T); } fn f(w: Wrap<R>) { keep(w) }

// WL034 `forget` needs `T: drop`
extern { type R; fn forget<T: drop>(x: T); } fn f(r: R) { forget(r) }

// WL034 `forget` needs `T: drop`
extern { type R; fn forget<T: drop>(x: array<T>); } fn f() -> un fn(array<R>) { forget }

// WL034 `Pool` needs `T: drop`
extern { type R; type Pool<T: drop>; fn pool<T>() -> Pool<T>; } fn f() -> Pool<R> { pool() }

// WL034 `larger` needs `T: Ord`, which `(int, f64)` does not have
#![implicit] fn larger<T: Ord + drop>(a: T, b: T) -> T { if a < b { b } else { a } } larger((1, 1.0), (2, 2.0))

// WL034 bound the parameter: `<U: Ord>`
extern { fn sort<T: Ord>(a: mut array<T>); } fn f<U: PartialOrd>(a: mut array<list<U>>) { sort(a) }

// WL011 bound the parameter: `<T: PartialOrd>`
fn f<T: Eq>(a: hi Option<T>, b: hi Option<T>) -> bool { a < b }

// WL035 `std::fmt::Debug`
fn f<T>(a: hi T) -> str { format!("{a:?}") }

// WL012 `Pool` takes 1 type argument
extern { type Pool<T>; } fn f(p: Pool) -> int { 1 }

// WL026 `T` is never used
extern { fn size<T>() -> int; }

// WL026 only as an input of its own
extern { fn all(fs: list<fn()>); }

// WL026 only as an input of its own
extern { fn change(f: mut fn()); }

// WL026 cannot return a function
extern { fn adder(n: int) -> fn(int) -> int; }

// WL026 write `copy`
extern { type Point: Copy; }

// WL014 types without a size
fn f<T: ?Sized>(x: hi T) {}

// WL026 `Chain` holds itself
extern { enum Chain { End, Link(Chain) } }

// WL026 `Job` holds a function
extern { struct Job(fn()); }

// WL019 does not give it `drop`
extern { enum Token { A, B } } drop(Token::A)

// WL019 holds a value of an extern type
extern { type R; enum Slot: drop { Empty, Full(R) } } fn f(s: Slot) { drop(s); }

// WL026 an `impl` is for a `struct` or an `enum` of this block
extern { enum Token { A } } impl Token { fn f() {} }

// WL007 `a`
extern { type Pool<T>; fn single<T>(x: T) -> Pool<T>; } fn f(a: array) -> (Pool<fn() -> int>, array) { (single(|| a[0]), a) }

// WL007 `a`
extern { type Pool<T>; fn push<T>(self: mut Pool<T>, x: T); } fn f(p: mut Pool<fn() -> int>, a: array) { p.push(|| a[0]); drop(a); }

// WL007 `a`
extern { type Sender<T>; fn send<T>(self: hi Sender<T>, x: T); } fn f(s: hi Sender<fn() -> int>, a: array) { s.send(|| a[0]); drop(a); }

// WL055 write `.await` after the call
async fn one() -> int { 1 } async fn f() -> int { one() + 1 }

// WL055 must be awaited at once
extern { async fn one() -> int; } async fn f() -> int { let future = one(); future.await }

// WL055 declare it as `async fn f`
async fn one() -> int { 1 } fn f() -> int { one() }

// WL055 it is not a value
async fn one() -> int { 1 } fn f() -> un fn() -> int { one }

// WL014 items inside an expression
async fn f() -> int { async fn one() -> int { 1 }; 2 }

// WL056 `f`, which is not `async`
async fn one() -> int { 1 } fn f() -> int { one().await }

// WL056 in a closure
async fn one() -> int { 1 } async fn f() -> fn() -> int { || one().await }

// WL056 a block's own statements
async fn one() -> int { 1 } one().await

// WL056 only the call of an `async fn`
fn one() -> int { 1 } async fn f() -> int { one().await }

// WL056 only the call of an `async fn`
async fn one() -> int { 1 } async fn f() -> int { one().await.await }

// WL040 `w`
#![implicit] extern { type W; async fn put(self: mut W) -> Option<()>; async fn end(self: W); }
async fn f(mut w: W) -> Option<()> { w.put().await?; w.end().await; Some(()) }

// WL022 holds no value
fn f(n: un u8) -> int { match n { ..0 => 1, 1.. => 2 } }

// WL022 holds no value
fn f(n: un i8) -> int { match n { ..i8::MIN => 1, -127.. => 2 } }

// WL022 holds no value
fn f(c: un char) -> int { match c { ..'\0' => 1, '\u{1}'.. => 2 } }

// WL022 holds no value
fn f(x: un f32) -> int { match x { ..f32::NEG_INFINITY => 1, _ => 2 } }

// WL014 write a function: `fn stop() -> array<str>
const STOP: [str; 2] = ["a", "b"];

// WL011 take it apart with `match`, `let` or `for`
fn f(xs: hi list<int>) -> int { xs[0] }

// WL047 move `println!("{:?}", a)` up
#![implicit] fn f(a: array) -> array { let b = a[0 <- 1]; println!("{:?}", a); b }

// WL006 use a copy: `id(self.best)`
#![implicit] struct S { best: Option<str> } impl S { fn f(&self) -> Option<int> { Some(g(self.best?)) } }
fn g(s: str) -> int { len(s) }

// WL006 `o` is hidden, being used later
#![implicit] fn f(o: Option<array>) -> (array, bool) { let a = o.unwrap(); (a, o.is_some()) }

// WL040 pass `c` to `close` or `release`
#![implicit] extern { type C; fn close(self: C); } struct Pool { idle: array<C> }
impl Pool { fn release(&mut self, c: C) { self.idle.push(c); } }
fn f(c: C, done: bool) { if done { return; } c.close() }

// WL018 the field `running`
#![implicit] extern { type C; } struct S { log: str, now: int, running: array<C> } fn f(s: S) -> str { s.log }

// WL001 write `id(g)`
#![implicit] #[derive(Clone)] struct G { cells: array } fn f(g: G) -> (G, G) { let h = g; (g, h) }

// WL041 call `g` outside the loop
#![implicit] fn f(s: str) { let g = || drop(s); for _ in 0..2 { g(); } }

// WL041 `g` is consumed inside a loop
#![implicit] fn f(s: str) { let mut g = || (); for _ in 0..2 { g(); } g = || drop(s); g(); }

// WL006 `r.c` is hidden
#![implicit] extern { type C; fn close(c: C); } struct R { c: C, name: str } fn f(r: R) -> str { close(r.c); r.name }

// WL006 what `o` holds is only read here
#![implicit] fn g(s: str) -> bool { true } fn f(o: Option<str>) -> Option<str> { o.filter(g) }

// WL012 `map` gives this function one argument, but it takes 2
fn f(o: Option<int>) -> Option<int> { o.map(min) }

// WL032 `map` gives this function a value
fn g(a: mut array) {} fn f(o: Option<array>) -> Option<()> { o.map(g) }

// WL032 `map` gives this closure a value
fn f(o: Option<array>) -> Option<()> { o.map(|a: mut array| a.push(1)) }

// WL011 this is an integer, which cannot be called
fn f(o: Option<int>) -> Option<int> { o.map(1) }

// WL023 this pattern does not cover `None`
fn f(o: Option<Option<int>>) -> Option<int> { o.map(|Some(n)| n) }

// WL035 `to_string` prints a value, but `array` has no `Display`
fn f(a: hi array) -> str { a.to_string() }

// WL035 `unwrap` prints a value
fn f<T, E>(r: Result<T, E>) -> T { r.unwrap() }

// WL020 `i` appears twice
fn f(a: hi array) { for (i, i) in a.iter().enumerate() {} }

// WL014 cannot take `.rev()` here
fn f(s: hi str) { for c in s.chars().rev() {} }

// WL006 cannot be hidden
#![implicit] let mut f = |x: int| x; let _ = hi f; f(1)
