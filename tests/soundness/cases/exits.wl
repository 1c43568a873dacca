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

// Each exit must find every resource consumed.
fn f(tx: Tx, a: array) -> Result<int, int> { commit(tx); Ok(step(1)? + len(a)) }

fn f(tx: Tx) -> Result<int, int> {
    let n = step(1)?; //~ WL040
    let m = step(n)?;
    commit(tx);
    Ok(m)
}

fn f(tx: Tx) -> Result<int, int> {
    let outcome: Result<int, int> = try { step(1)? + balance(tx) };
    commit(tx);
    outcome
}

fn f() -> Result<int, int> { try { let tx = begin(); step(1)?; commit(tx); 0 } } //~ WL040

fn f(tx: Tx, early: bool) -> int { if early { commit(tx); return 0; } let n = balance(tx); commit(tx); n }

fn f(tx: Tx, early: bool) { if early { return; } commit(tx) } //~ WL040

fn f(tx: Tx, early: bool) { if early { commit(tx); return; } } //~ WL003

fn f(tx: Tx, found: Option<int>) { let Some(n) = found else { return }; commit(tx) } //~ WL040

fn f(found: Option<Tx>) { if let Some(tx) = found { commit(tx) } }

fn f(found: Result<Tx, Tx>) { if let Ok(tx) = found { commit(tx) } } //~ WL018

fn f(tx: Tx) { let g = |early: bool| { if early { return; } commit(tx) }; g(true) } //~ WL040

// So must the temporaries that wait for a later operand.
fn f() -> Result<(Tx, int), int> { Ok((begin(), step(1)?)) } //~ WL040

fn f() -> Result<(array, int, Tx), int> { Ok((range(2), step(1)?, begin())) }

fn f(all: mut array<array<Tx>>) -> Result<(), int> { all[step(0)?].push(begin()); Ok(()) }

fn f(all: mut array<Tx>) -> Result<Tx, int> { let tx = begin(); Ok(replace(all[step(0)?], tx)) } //~ WL040

// What an exit skips is no later use.
fn f(tx: Tx) { return commit(tx); commit(tx) }

// A round consumes what it makes, and gives back what it takes.
fn f(mut tx: Tx) { for i in 0..3 { commit(tx); tx = begin(); } commit(tx) }

fn f(tx: Tx) { for i in 0..3 { commit(tx); } } //~ WL041

fn f(mut tx: Tx) { for i in 0..3 { commit(tx); if i == 1 { continue; } tx = begin(); } commit(tx) } //~ WL041

fn f(mut tx: Tx) { 'a: for i in 0..3 { commit(tx); for j in 0..3 { continue 'a; } tx = begin(); } commit(tx) } //~ WL041

fn f(mut tx: Tx) { for i in 0..3 { commit(tx); if i == 1 { break; } tx = begin(); } commit(tx) } //~ WL001

fn f(mut tx: Tx) { commit(tx); for i in 0..3 { tx = begin(); } commit(tx) } //~ WL001

fn f(mut tx: Tx) { commit(tx); loop { tx = begin(); if balance(tx) > 0 { break; } commit(tx); } commit(tx) }

fn f(tx: Tx) { loop { if balance(tx) > 0 { commit(tx); break; } } }

fn f(tx: Tx, n: int) { loop { if n > 0 { commit(tx); break; } if n < 0 { break; } } } //~ WL040

fn f(tx: Tx, n: int) { for i in 0..n { if i == 2 { return commit(tx); } } } //~ WL003

fn f(tx: Tx, n: int) { while n > 0 { if n == 2 { return commit(tx); } } } //~ WL040

fn f() { for i in 0..3 { let tx = begin(); } } //~ WL040

fn f() { for i in 0..3 { let tx = begin(); if i == 1 { continue; } commit(tx); } } //~ WL040

fn f() { 'a: loop { let tx = begin(); loop { if balance(tx) > 0 { break 'a; } break; } commit(tx); } } //~ WL040

fn f(tx: Tx) { for i in 0..3 { let g = || commit(tx); g(); } } //~ WL041

// A `for` that owns resources cannot be left.
fn f(all: array<Tx>) { for tx in all { commit(tx); continue; } }

fn f(all: array<Tx>) { for tx in all { commit(tx); break; } } //~ WL040

fn f(all: list<Tx>) -> Result<(), int> { for tx in all { commit(tx); step(1)?; } Ok(()) } //~ WL040

fn f(all: array<array<Tx>>) { 'a: for row in all { for tx in row { commit(tx); continue 'a; } } } //~ WL040

fn f(all: array<Tx>) { for _ in all {} } //~ WL018

fn f(all: array<Tx>) -> array<Tx> { for tx in all { if balance(tx) > 0 { break; } } all }

// A panic or an endless loop excuses what is in scope there, and nothing else.
fn f(tx: Tx) { assert!(balance(tx) > 0); if balance(tx) > 5 { panic!("{}", balance(tx)) } commit(tx) }

fn f(tx: Tx, n: int) { for i in 0..n { if i == 2 { return commit(tx); } } unreachable!() }

fn f(mut tx: Tx, other: Tx) { loop { charge(tx, 1); } }

fn f() { loop { let tx = begin(); } } //~ WL040

fn f() { { let tx = begin(); } loop {} } //~ WL002

fn f() { 'a: { let tx = begin(); break 'a; } panic!() } //~ WL040

fn f(mut tx: Tx) { tx = begin(); panic!() } //~ WL042

fn f(tx: Tx) { commit(tx); panic!("{}", balance(tx)) } //~ WL001

// A closure that panics does not end the function that makes it.
fn f(tx: Tx) -> fn() { || panic!() } //~ WL002

fn f(tx: Tx) { let g = || { commit(tx); panic!() }; commit(tx); g() } //~ WL001

fn f(tx: Tx) { let g = || { commit(tx); loop {} }; commit(tx); g() } //~ WL001

// A guard only reads.
fn f(found: Option<Tx>) { match found { Some(tx) if balance(tx) > 0 => commit(tx), Some(tx) => commit(tx), None => () } }

fn f(tx: Tx, n: int) { match n { 0 if { commit(tx); true } => (), _ => () } } //~ WL046

fn f(found: Option<array>) -> int { match found { Some(a) if eat(a) > 0 => 1, _ => 0 } } //~ WL046

fn f(mut tx: Tx, n: int) -> Tx { match n { 0 if { charge(tx, 1); true } => tx, _ => tx } } //~ WL046

fn f(mut n: int) -> int { match 0 { 0 if { n = 1; false } => 0, _ => n } } //~ WL046
