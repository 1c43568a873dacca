// a closure's parameters come from the function that takes it
#![implicit]
struct P { x: f64, y: f64 }
fn each<T, U>(a: hi array<T>, f: un fn(hi T) -> U) -> array<U> { let mut out = array![]; for x in a { out.push(f(x)); } out }
let points = array![P { x: 3.0, y: 4.0 }];
points.each(|p| (p.x * p.x + p.y * p.y).sqrt())

// an empty array learns its elements from a later push
#![implicit]
let mut rows = array![];
for i in 0..3 { rows.push(array![0u8; i]); }
rows[2][1] = 200;
let mut words = array![];
words.push("a");
(len(rows[2]), words.pop())

// integer literals follow their context
#![implicit]
fn hash(bytes: hi array<u8>) -> u32 { let mut h = 2166136261; for b in bytes { h = (h ^ b as u32).wrapping_mul(16777619); } h }
let mut total = 0;
for i in (0..10u8).rev().step_by(2) { total += i; }
(hash(b"abc"), total, 97 as char, 'a' as u32, u64::MAX, int::MIN, f32::INFINITY, u8::BITS)

// a branch that leaves has any type
#![implicit]
fn a(n: int) -> int { let m = if n < 0 { return 0; } else { n }; m }
fn b(n: int) -> str { if n < 0 { return "low"; } else { return "high"; }; }
fn c(n: int) -> int { loop { if n > 0 { return n; } } }
fn d(o: Option<int>) -> int { match o { None => panic!("none"), Some(n) => n } }
fn e() -> array { todo!() }
fn f(n: int) -> int { let m = loop { break n + 1; }; 'a: { if m > 0 { break 'a 1; } 2 } }
fn g(n: int) { while n > 0 { return } }
fn h(n: int) -> int { 'rows: for i in 0..n { for j in 0..=i { if j == 2 { continue 'rows; } if j == 3 { break 'rows } } } unreachable!("{n}"); }

// `?` converts with From, in functions, closures and try
#![implicit]
extern { type IoError: drop = std::io::Error; fn read() -> Result<int, IoError>; }
enum Error { Io(IoError), Empty }
fn twice() -> Result<int, Error> { let n = read()?; if n == 0 { return Err(Error::Empty); } Ok(n + read()?) }
fn first(o: Option<(int, int)>) -> Option<int> { Some(o?.0) }
fn inferred() -> bool { let r = try { read()? + 1 }; let f = |o: Option<int>| Some(o? + 1); f(None) == None && if let Ok(_) = r { true } else { false } }

// a failing pattern leaves a resource alone
extern { type R; fn open() -> Result<R, un int>; fn close(r: R); }
enum Three { Full(R), Empty, Lost }
fn a(o: Option<R>) { if let Some(r) = o { close(r); } }
fn b() { while let Ok(r) = open() { close(r); } }
fn c(t: Three) { let Three::Full(r) = t else { return }; close(r); }
fn d(xs: list<R>) -> list<R> { if let [r, ..rest] = xs { close(r); rest } else { [] } }

// methods, generic and not
#![implicit]
struct Stack<T> { items: array<T> }
impl<T> Stack<T> {
    fn new() -> Self { Self { items: array![] } }
    fn push(&mut self, item: T) { self.items.push(item); }
    fn pop(self: mut Self) -> Option<T> { self.items.pop() }
    fn len(&self) -> int { self.items.len() }
    fn with(mut self, item: T) -> Self { self.push(item); self }
}
enum Light { Red, Green }
impl Light { fn next(self) -> Self { match self { Self::Red => Self::Green, Self::Green => Self::Red } } }
let mut s = Stack::new().with(1);
Stack::push(s, 2);
let len = s.len();
let mut sum = 0;
while let Some(n) = s.pop() { sum += n; }
(len, s.len(), sum, Light::Red.next(), "abc".len())

// extern methods may share a name, and are operators too
#![implicit]
extern { type A; type B; fn len(self: hi A) -> int; fn close(self: A); fn close(self: B); fn flush(self: mut B); }
fn f(a: A, mut b: B, xs: array) -> int { let n = a.len() + len(a) + len(xs); flush(b); close(a); B::close(b); n }

// constants
#![implicit]
#[derive(Clone, Copy)]
struct P { x: int, y: int }
const AREA: int = SIDE * SIDE;
const SIDE: int = 1 << 3;
const NAME: str = "wlt";
const ORIGIN: P = P { x: -SIDE, y: len(NAME) };
const NONE: Option<(u8, f64)> = None;
fn kind(n: int, s: hi str) -> int { match (n, s == NAME) { (AREA, _) => 0, (..=SIDE, true) => 1, (SIDE.., _) => 2, _ => ORIGIN.x } }

// ranges cover a type
fn a(n: un u8) -> int { match n { 0..10 => 0, 10..=200 => 1, 201.. => 2 } }
fn b(n: un int) -> int { match n { int::MIN..0 => 0, 0 => 1, 1..=int::MAX => 2 } }
fn c(c: un char) -> int { match c { '\0'..='\u{d7ff}' => 0, '\u{e000}'.. => 1 } }
fn d(p: un (i8, bool)) -> int { match p { (-128..=5, true) => 0, (0.., _) => 1, (..=-1, false) => 2 } }
fn e(s: hi str, x: un f64) -> int { match s { "a" | "b" => 0, _ => match x { 0.0..1.0 => 1, _ => 2 } } }

// copies convert, at any depth
#![implicit]
#[derive(Clone, Copy)]
struct P { x: int, pair: (u8, bool) }
fn shared(n: un int, p: un P, o: un Option<(int, int)>) -> (int, P, Option<(int, int)>) { (n, p, o) }
fn gather(n: un int) -> list<int> { let xs = [n]; xs }
fn keep<T: un>(x: T) -> (T, T) { (x, x) }
fn back(n: int, p: P, o: Option<(int, int)>, t: (int, int)) -> int { let _ = keep(t); shared(n, p, o).0 }

// an `un` function passes for a `li` one
#![implicit]
extern { type R; fn close(r: R) -> int; }
fn step(n: int) -> int { n + 1 }
fn grow(a: mut array) { a.push(1); }
fn once(f: fn(int) -> int) -> int { f(1) }
fn change(f: fn(mut array)) -> array { let mut a = array![]; f(a); a }
fn later(f: un fn(int) -> int) -> Option<fn(int) -> int> { Some(f) }
fn either(c: bool, r: R) -> int { let fs = (if c { step } else { |n| n }, [step, |n| n + close(r)]); fs.0(1) + all(fs.1) }
fn all(fs: list<fn(int) -> int>) -> int { match fs { [] => 0, [f, ..rest] => f(1) + all(rest) } }
(once(step), change(grow))

// constructors and extern operators are functions
extern { fn double(n: int) -> int = |n| n * 2; }
struct Meters(int);
fn map<A, B>(xs: list<A>, f: un fn(A) -> B) -> list<B> { match xs { [] => [], [x, ..rest] => [f(x), ..map(rest, f)] } }
fn once(f: fn(int) -> Option<int>) -> Option<int> { f(1) }
let wrap = Meters;
(map(map([1], double), Some), wrap(1), wrap(2), once(Some))

// assignments
#![implicit]
struct Grid { cells: array<array<f64>>, name: str, size: (int, int) }
fn next(n: mut int) -> int { n += 1; n }
fn f(mut g: Grid) -> Grid {
    let (mut a, mut b) = (0, 1);
    (a, b) = (b, a + b);
    g.cells[next(a)][b] *= g.cells[0][0] + 1.0;
    g.size.0 <<= 1;
    g.name += "!";
    g.cells.swap(0, 1);
    let old = replace(g.name, "new");
    Grid { name: old, ..g }
}

// a compound assignment in a strict block
fn f(mut a: array, n: int) -> array { a[n - 1] += a[0] * 2; a[n] -= 1; a }
fn g(mut x: int, y: hi int) -> int { x *= x + y; x += y; x }

// formats and assertions only read
fn f(a: array, n: int, s: hi str) -> (array, int) {
    println!("{a:?} {n:>5} {0:#x} {s:width$.2} {:.*} {{}}", n + 1, 1.5, width = 3);
    eprintln!();
    assert!(n > 0);
    assert_eq!(len(a), n, "of {s}");
    assert_ne!(a, array![1]);
    assert_eq!(s, "x");
    (a, n)
}

// a block's own names shadow the new ones
struct str { n: int }
enum char { A }
fn replace(s: str, c: char) -> (str, char) { (s, c) }
fn push(n: int, copy: int, drop: int) -> int { n + copy + drop }
let implicit = 1;
(replace(str { n: implicit.push(2, 3) }, char::A))

// bounds
#![implicit]
extern { type Id: copy = u32; type Text: drop + Clone = String; }
fn twice<T: copy>(x: T) -> (T, T) { (x, x) }
fn fill<T: drop + Clone>(x: T) -> array<T> { array![id(x); 2] }
fn both<T: copy>(x: T) -> array<(T, T)> { fill(twice(x)) }
fn f(i: Id, t: Text) -> int { len(both(i)) + len(fill(t)) + len(fill([1])) }

// a generic array meets numbers of either qualifier
fn single<T>(x: T) -> array<T> { array![x] }
fn last<T>(a: mut array<T>) -> Option<T> { a.pop() }
let mut a: array = single(un 1);
let n: Option<int> = last(a);
(n, a)

// a constant may be named like what it is made of
enum Level { LOW }
const MAX: int = i64::MAX;
const TEXT: str = "{TEXT}";
(MAX, TEXT, Level::LOW)

// a temporary can receive a `mut` method
#![implicit]
range(3).pop()

// shortest paths
#![implicit]
#[derive(Clone, Copy)]
struct Edge { to: int, weight: u32 }
struct Graph { edges: array<array<Edge>> }
impl Graph {
    fn new(n: int) -> Self { Graph { edges: array![array![]; n] } }
    fn add(&mut self, from: int, to: int, weight: u32) { self.edges[from].push(Edge { to, weight }); }
    fn distances(&self, start: int) -> array<Option<u32>> {
        let n = self.edges.len();
        let mut best = array![None; n];
        let mut done = array![false; n];
        best[start] = Some(0);
        loop {
            let mut next = None;
            for v in 0..n {
                if done[v] { continue; }
                let Some(d) = best[v] else { continue };
                match next {
                    Some((_, least)) if least <= d => {}
                    _ => next = Some((v, d)),
                }
            }
            let Some((v, d)) = next else { break best };
            done[v] = true;
            for edge in self.edges[v] {
                let through = d + edge.weight;
                if best[edge.to] == None || Some(through) < best[edge.to] { best[edge.to] = Some(through); }
            }
        }
    }
}
let mut g = Graph::new(3);
g.add(0, 1, 4);
g.distances(0)

// union-find
#![implicit]
struct Sets { parent: array, size: array }
impl Sets {
    fn find(&mut self, x: int) -> int {
        if self.parent[x] != x { self.parent[x] = self.find(self.parent[x]); }
        self.parent[x]
    }
    fn union(&mut self, a: int, b: int) -> bool {
        let (mut a, mut b) = (self.find(a), self.find(b));
        if a == b { return false; }
        if self.size[a] < self.size[b] { (a, b) = (b, a); }
        self.parent[b] = a;
        self.size[a] += self.size[b];
        true
    }
}

// counting words
#![implicit]
struct Entry { word: str, count: u32 }
fn note(entries: mut array<Entry>, word: str) {
    for i in 0..entries.len() {
        if entries[i].word == word { entries[i].count += 1; return; }
    }
    entries.push(Entry { word, count: 1 });
}
fn count(text: hi str) -> array<Entry> {
    let (mut entries, mut word) = (array![], "");
    for c in text {
        match c {
            'a'..='z' | 'A'..='Z' => word.push(c),
            _ if word.len() > 0 => note(entries, replace(word, "")),
            _ => {}
        }
    }
    if word != "" { note(entries, word); }
    for Entry { word, count } in entries { println!("{word:<10}{count:>3}"); }
    entries
}

// an arm in braces needs no comma before any pattern
fn f(n: un int) { match n { 9 => {} ..=-2 => {} -1 => {} (0 | 1) => {} _ => {} } }

// a generic container, with methods and a function input
#![implicit]
extern {
    type Map<K, V>: drop = HashMap<K, V>;
    fn map<K, V>() -> Map<K, V> = HashMap::new;
    fn insert<K: Hash + Eq + drop, V>(self: mut Map<K, V>, key: K, value: V) -> Option<V>;
    fn contains_key<K: std::hash::Hash + Eq, V>(self: hi Map<K, V>, key: hi K) -> bool;
    fn count<K, V>(self: hi Map<K, V>, test: un fn(hi K, hi V) -> bool) -> int = count;
}
fn above<K: Ord>(m: hi Map<K, int>, least: hi K) -> int { m.count(|k, v| k > least && v > 0) }
let mut m = map(); let _ = m.insert("a", 1); (m.contains_key("a"), above(m, "b"))

// bounds with arguments, and lifetimes
fn f<T: Into<U> + Send + 'static, U: Iterator<Item = Vec<u8>> + drop, F: Fn(i64) -> i64>(t: T, u: U, f: F) -> (T, F) {
    drop(u); (t, f)
}

// a pair of a type that has `copy` converts as a whole
#![implicit]
extern { type Wrapping<T>: copy = std::num::Wrapping<T>; fn wrap<T>(x: T) -> Wrapping<T> = std::num::Wrapping; }
fn twice(w: un Wrapping<int>) -> (Wrapping<int>, Wrapping<int>) { (w, w) }
let w = wrap(li 1); (twice(w), w)

// Rust's own enums and structs, in every shape
#![implicit]
extern {
    enum Bound<T>: copy = std::ops::Bound<T> { Included(T), Excluded(T), Unbounded }
    struct Range<T>: drop = std::ops::Range<T> { start: T, end: T }
    struct Reverse<T>: copy = std::cmp::Reverse<T>(T);
    pub struct Metres: copy(f64);
    struct Token;
}
let r = Range { start: 1, end: 2 }; let Reverse(n) = Reverse(r.end); (Bound::Included(n), Metres(1.0), Token)

// awaits in loops, guards, methods and `try`
#![implicit]
extern { type W; type E: drop; async fn put(self: mut W, n: u8) -> Result<(), E>; async fn end(self: W) -> bool; }
struct Log(W);
impl Log { pub async fn put(&mut self, n: u8) -> Result<(), E> { self.0.put(n).await } }
async fn small(n: u8) -> bool { n < 9 }
pub async fn save(mut log: Log, bytes: hi array<u8>) -> Result<bool, E> {
    let written: Result<(), E> = try { for b in bytes { match b { n if small(n).await => (log.put(n)).await?, _ => () } } };
    let ended = log.0.end().await;
    written?;
    Ok(ended)
}

// a range may end just after the least value
fn f(n: un u8, x: un f64) -> (bool, bool) { (matches!(n, ..1 | ..=0), matches!(x, ..f64::MIN)) }
