#![implicit]
extern {
    type Tx;
    type Note: drop;
    fn begin() -> Tx;
    fn balance(tx: hi Tx) -> int;
    fn charge(tx: mut Tx, amount: int);
    fn commit(tx: Tx);
    fn note() -> Note;
    fn size(note: hi Note) -> int;
}
fn step(n: int) -> Result<int, int> { if n > 9 { Err(n) } else { Ok(n) } }
fn eat(a: array) -> int { len(a) }

// What has `drop` needs no care.
fn f<T: drop>(t: T, n: int, rows: list<array>, text: str) -> int { size(note()) }

fn f(pair: (array, Option<Note>)) -> int { let _ = note(); let (a, _) = pair; let a = 1; a }

// A resource is never dropped, whatever holds it.
fn f(tx: Tx) -> int { balance(tx) } //~ WL002

fn f() -> int { balance(begin()) } //~ WL002

fn f() { let _ = (1, Some(begin())); } //~ WL018

fn f<T>(t: T) {} //~ WL002

fn f(pair: (Tx, array)) -> array { pair.1 } //~ WL018

fn f(pair: (Tx, int)) -> int { pair.1 } //~ WL002

fn f(held: Option<Tx>) { match held { None => (), _ => () } } //~ WL018

fn f(tx: Tx) { let g = || commit(tx); } //~ WL002

fn f(all: array<Tx>) { drop(all); } //~ WL019

fn f(all: array<Tx>) -> int { len(all) } //~ WL002

fn f() -> int { len(array![begin()]) } //~ WL024

fn f() { println!("{:?}", begin()); } //~ WL024

struct Job { tx: Tx, n: int }
fn f(job: Job) -> Job { Job { tx: begin(), ..job } } //~ WL018

// A forgotten result is a mistake, even if it has `drop`.
fn f() { step(1); } //~ WL018

fn f(a: mut array) { a.pop(); } //~ WL018

fn f() -> Result<(), int> { step(1)?; let _ = step(2); Ok(()) }

fn f(rows: Option<array>) -> Option<int> { rows?; None } //~ WL018

// Only what has `copy` is copied.
fn f<T: copy>(t: T, pair: Option<(int, char)>) -> (T, T, array<Option<(int, char)>>) { (t, t, array![pair, pair]) }

fn f(a: array) -> (array, array) { (a, a) } //~ WL006

fn f(note: Note) -> (Note, Note) { (note, note) } //~ WL006

fn f(tx: Tx) -> array<Tx> { array![tx, tx] } //~ WL001

fn f(a: array) -> (array, array) { (a[0 <- 1], a) } //~ WL047

fn f(a: hi array) -> array { a[0 <- 1] } //~ WL047

fn f(a: mut array) -> array { a[0 <- 1] } //~ WL047

fn f(a: array, b: hi array) -> (array, array, array) { (hi a[0 <- 1], hi b[0 <- 1], a) }

fn f<T: drop>(a: hi array<T>, t: T) -> array<T> { hi a[0 <- t] } //~ WL047

// What is used later is only read, so its parts cannot be given away.
fn f(rows: list<array>) -> (int, list<array>) { (match rows { [row, .._] => len(row), [] => 0 }, rows) }

fn f(rows: list<array>) -> (int, list<array>) { (match rows { [row, .._] => eat(row), [] => 0 }, rows) } //~ WL006

fn f(pair: (array, array)) -> int { eat(pair.0) + eat(pair.1) } //~ WL006

// A closure becomes `un` only if it consumes nothing but copies.
fn f(n: int, a: array) -> int { let g = |i: int| a[i] + n; g(0) + g(1) }

fn f(a: array) -> int { let g = || eat(a); g() + g() } //~ WL001

fn f(tx: Tx) { let g = || commit(tx); g(); g(); } //~ WL001

fn f(tx: Tx) -> un fn() { || commit(tx) } //~ WL008

// A `match` without arms never ends.
enum Never {}
fn f(never: Never, tx: Tx) -> int { match never {} }
