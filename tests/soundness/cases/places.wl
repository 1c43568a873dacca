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
fn copy_into(to: mut array, from: hi array) { to[0] = from[0]; }
fn grow(a: mut array) -> int { a.push(0); len(a) }
fn at(a: hi array, i: int) -> int { a[i] }
fn after_growing(a: mut array, g: fn() -> int) -> int { grow(a) + g() }

// An assignment loses no resource.
fn f(mut tx: Tx) -> Tx { tx = begin(); tx } //~ WL042

fn f(mut tx: Tx, again: bool) -> Tx { if again { commit(tx); } tx = begin(); tx } //~ WL042

fn f(mut tx: Tx) { commit(tx); tx = begin(); } //~ WL002

fn f(tx: mut Tx) { tx = begin(); } //~ WL019

fn f(pair: mut (Tx, int)) { pair.1 = 0; pair.0 = begin(); } //~ WL019

fn f(all: mut array<Tx>) { all[0] = begin(); } //~ WL019

fn f(all: array<Tx>) -> array<Tx> { all[0 <- begin()] } //~ WL019

fn f(all: mut array<Tx>, tx: mut Tx) { commit(replace(all[0], replace(tx, begin()))); all.swap(0, 1); }

fn f(mut tx: Tx) { commit(tx); charge(tx, 1); } //~ WL001

fn f(mut a: array) { let n = eat(a); a[0] = n; } //~ WL001

// Nothing moves out of a place, or out of a `mut` parameter.
fn f(all: array<Tx>) -> array<Tx> { commit(all[0]); all } //~ WL006

fn f(pair: mut (Tx, int)) { commit(pair.0) } //~ WL006

fn f(found: mut Option<Tx>) { if let Some(tx) = found { commit(tx) } } //~ WL006

fn f(tx: mut Tx) { commit(tx) } //~ WL045

fn f(tx: mut Tx) { commit(tx); panic!() } //~ WL045

fn f(all: mut array<Tx>, tx: Tx) { all.push(tx); commit(tx) } //~ WL001

fn f(mut a: hi array) { a[0] = 1; } //~ WL006

// Loans do not overlap.
fn f(pair: mut (array, array)) { copy_into(pair.0, pair.1); pair.0.push(len(pair.0)); }

fn f(a: mut array) { copy_into(a, a) } //~ WL044

fn f(rows: mut array<array>) { copy_into(rows[0], rows[1]) } //~ WL044

fn f(rows: mut array<(array, array)>) { copy_into(rows[0].0, rows[0].1) } //~ WL044

fn f(pair: mut (array, int)) { let (a, _) = pair; copy_into(pair.0, a) } //~ WL044

fn f(text: mut str) { text.push_str(text) } //~ WL044

fn g(a: mut un array, b: mut un array) {}
fn f(a: mut un array) { g(a, a) } //~ WL044

fn f(mut a: array) -> array { replace(a, a) } //~ WL001

// Nothing changes while it is on loan.
fn f(a: mut array) -> int { at(a, grow(a)) } //~ WL043

fn f(a: mut array) { a.push(grow(a)) } //~ WL043

fn f(a: mut array) -> int { len(a) + grow(a) }

fn f(mut a: array) -> int { at(a, { a = range(9); 8 }) } //~ WL042

fn f(a: mut array) { for n in a { a.push(n); } } //~ WL043

fn f(mut a: array) { for n in hi a { a = range(n); } } //~ WL043

fn f(a: mut array) { for n in a { if n > 0 { a.push(n); break; } } }

fn f(mut rows: list<array>) -> int { match hi rows { [row, .._] => { rows = []; len(row) } [] => 0 } } //~ WL043

fn f(found: mut Option<array>) -> int { match found { Some(a) => { found = None; len(a) } None => 0 } } //~ WL043

fn f(pair: mut (array, int)) { let (a, _) = pair; for i in 0..2 { let n = len(a); pair.0 = range(n); } } //~ WL043

fn f(pair: mut (array, int)) { for i in 0..2 { let (a, _) = pair; let n = len(a); pair.0 = range(n); } }

// A closure changes nothing outside it.
fn f(mut n: int) { let g = || { n += 1; }; g() } //~ WL032

fn f(tx: mut Tx) { let g = || charge(tx, 1); g() } //~ WL032

// One that borrows gets out by no exit, assignment or loan.
fn f(a: array) -> int { let g = loop { break || a[0]; }; eat(a) + g() } //~ WL007

fn f(a: hi array, early: bool) -> fn() -> int { if early { return || a[0]; } || 0 } //~ WL007

fn f(a: mut array) -> fn() -> int { || a[0] } //~ WL007

fn f(a: hi array, g: mut un fn() -> int) { g = || a[0]; } //~ WL007

fn f(a: hi array, all: mut array<un fn() -> int>) { all.push(|| a[0]); } //~ WL007

fn f(a: hi array, g: mut un fn() -> int) { let _ = replace(g, || a[0]); } //~ WL007

fn f(a: array, mut g: un fn() -> int) -> int { g = || a[0]; eat(a) + g() } //~ WL007

fn f(mut a: array, mut g: un fn() -> int) { for i in 0..2 { a[0] = g(); g = || a[0]; } } //~ WL007

fn f(rows: array<array>, mut g: un fn() -> int) -> int { for row in hi rows { g = || row[0]; } g() } //~ WL007

fn f(mut a: array) { for g in [|| a[0], || a[1]] { a[0] = g(); } } //~ WL007

fn f(a: mut array) -> int { after_growing(a, || a[0]) } //~ WL007

fn f(mut a: array) -> int { let g = || a[0]; a[0] = 1; g() } //~ WL007

fn f(a: array, early: bool) -> int {
    let n = { let g = || a[0]; if early { return eat(a) + g(); } g() }; //~ WL007
    n + eat(a)
}

// One that is gone in time does not stand in the way of other changes.
fn twice(g: un fn(int) -> int) -> int { g(0) + g(1) }
fn f<T>(out: mut array<T>, all: array<T>, a: hi array) { for t in all { if twice(|i| a[i]) > 0 {} out.push(t); } }
