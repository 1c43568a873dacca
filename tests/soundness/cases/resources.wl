extern {
    type Tx;
    type Handle;
    fn begin() -> Tx;
    fn balance(tx: hi Tx) -> int;
    fn merge(a: Tx, b: Tx) -> Tx;
    fn absorb(a: hi Tx, b: Tx);
    fn commit(tx: Tx);
    fn try_commit(tx: Tx) -> Result<(), Tx>;
}

// The control: what the cases below get wrong, done right.
fn f(c: bool) -> int {
    let tx = begin();
    let n = balance(tx);
    let finish = || commit(tx);
    if c { finish() } else { finish() };
    n
}

// Forgotten.
fn f() {
    let tx = begin(); //~ WL002
}

fn f(tx: Tx) {} //~ WL002

fn f(_tx: Tx) {} //~ WL002

// Read last.
fn f() -> int {
    let tx = begin(); //~ WL002
    balance(tx)
}

fn f() -> int { balance(begin()) } //~ WL024

// One branch.
fn f(tx: Tx, c: bool) {
    if c { commit(tx) } else { () } //~ WL003
}

fn f(tx: Tx, c: bool) {
    if c { commit(tx) } //~ WL003
}

fn f(tx: Tx, c: bool) -> bool { c && { commit(tx); true } } //~ WL004

fn f(tx: Tx, c: bool) -> bool { c || { commit(tx); true } } //~ WL004

fn f(tx: Tx, xs: un list<int>) {
    match xs { [] => (), [_, .._] => commit(tx) } //~ WL003
}

// `_`.
fn f() { let _ = begin(); } //~ WL018

fn f(tx: Tx) { let _ = tx; } //~ WL018

fn f(_: Tx) {} //~ WL018

fn f(pair: (Tx, int)) -> int { let (_, n) = pair; n } //~ WL018

fn f(txs: list<Tx>) { match txs { [] => (), [tx, .._] => commit(tx) } } //~ WL018

fn f() { let lose = |_: Tx| (); lose(begin()) } //~ WL018

// `drop`.
fn f(tx: Tx) { drop(tx); } //~ WL019

fn f(tx: Tx) { drop((1, (tx, 2))); } //~ WL019

fn f(tx: Tx) { drop([tx]); } //~ WL019

fn f(txs: list<(int, list<Tx>)>) { drop(txs); } //~ WL019

fn f(tx: Tx) { drop(|| commit(tx)); } //~ WL019

fn f(tx: Tx) { drop(try_commit(tx)); } //~ WL019

// The type is only known after the `drop` has been seen.
fn f() { let lose = |x| { drop(x); }; lose(begin()) } //~ WL019

// `id`, and the other built-in operators.
fn f(tx: Tx) -> (Tx, Tx) { (id(tx), tx) } //~ WL011

fn f(tx: Tx) -> ((Tx, int), (Tx, int)) { let p = (tx, 1); (id(p), p) } //~ WL011

fn f(a: Tx, b: Tx) -> bool { a == b } //~ WL011

fn f(tx: Tx) -> int { len(array![tx; 2]) } //~ WL011

fn f(tx: Tx) -> int { tx as int } //~ WL011

// Shadowing.
fn f() {
    let tx = begin(); //~ WL002
    let tx = begin();
    commit(tx)
}

fn f(tx: Tx) { //~ WL002
    let finish = |tx: Tx| commit(tx);
    finish(begin())
}

// Twice.
fn f(tx: Tx) {
    commit(tx);
    commit(tx) //~ WL001
}

fn f(tx: Tx) -> (Tx, Tx) { (tx, tx) } //~ WL006

fn f(tx: Tx) -> list<Tx> { [tx, tx] } //~ WL006

fn f(tx: Tx) -> Tx { merge(tx, tx) } //~ WL001

fn f(tx: Tx) { absorb(tx, tx) } //~ WL005

fn f(tx: Tx) -> int {
    commit(tx);
    balance(tx) //~ WL001
}

fn f(tx: Tx) -> Tx {
    commit(hi tx); //~ WL006
    tx
}

// Closures.
fn f(tx: Tx) -> un fn() { || commit(tx) } //~ WL008

fn f(tx: Tx) { let finish = un || commit(tx); finish(); finish() } //~ WL008

fn f(tx: Tx) { let finish = || commit(tx); } //~ WL002

fn f(tx: Tx) { let finish = || commit(tx); finish(); finish() } //~ WL001

fn f(tx: Tx) { let finish = || commit(tx); finish(); commit(tx) } //~ WL001

fn f(tx: Tx) -> int { let read = || balance(tx); commit(tx); read() } //~ WL007

fn twice(g: un fn()) { g(); g() }
fn f(tx: Tx) -> Tx { twice(|| commit(tx)); tx } //~ WL001

// A partial application owns what it has been given.
fn curried(tx: Tx) -> fn(un int) { |_| commit(tx) }
fn f() { let g = curried(begin()); g(1); g(2) } //~ WL001

// `un` containers, and `un` itself.
fn f(tx: Tx) { let pair = un (tx, 1); } //~ WL008

fn f(tx: Tx) { let txs = un [tx]; } //~ WL008

fn f(txs: un list<li Tx>) {} //~ WL008

fn f(tx: Tx) -> un list<Tx> { [tx] } //~ WL009

fn f(tx: Tx) { let copy: un Tx = tx; } //~ WL009

fn f(tx: Tx) { let copy = un tx; } //~ WL010

fn f() { let tx = un begin(); } //~ WL010

fn f() { let tx: un Tx = begin(); } //~ WL009

fn f(tx: un Tx) { commit(tx); commit(tx) } //~ WL009

fn f() { let make: un fn() -> un Tx = || begin(); make(); } //~ WL009

// An expression statement.
fn f() { begin(); } //~ WL018

fn f(tx: Tx) { tx; } //~ WL018

fn f(tx: Tx) { try_commit(tx); } //~ WL018

// Rust gets a function only as an input of its own, for the length of the call.
extern { fn tasks() -> list<(int, fn())>; } //~ WL026

struct Task { run: fn() }
extern { fn spawn(task: hi Option<Task>); } //~ WL026

// Splices.
let tx: Tx = #tx; //~ WL002
1

let tx: Tx = #tx;
(commit(tx), commit(tx)) //~ WL001

let finish = un || commit(#tx); //~ WL008
finish()

if #ready { commit(#tx) } else { () } //~ WL003

commit(#tx);
commit(#tx) //~ WL001

fn f() -> int { #n } //~ WL028
