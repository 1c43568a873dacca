extern {
    type Tx;
    fn balance(tx: hi Tx) -> int;
    fn commit(tx: Tx);
}
struct Pair { a: array, b: array }
enum Thunk { Ready(int), Later(fn() -> int) }
fn both(read: hi array, owned: array) -> array { let x = read[0]; owned[1 <- x] }
fn flipped(owned: array, read: hi array) -> array { both(read, owned) }
fn same<T>(x: T) -> T { x }
fn free(p: Pair) { drop(p); }

// The control.
fn f(p: Pair, c: array) -> (array, Pair) {
    let c = match hi p { Pair { a, b } => flipped(both(a, c), b) };
    (c, p)
}

// One variable as a `hi` and as a `li` argument.
fn f(a: array) -> array { both(a, a) } //~ WL024

fn f(a: array) -> array { flipped(a, a) } //~ WL024

fn f(a: array) -> array { both(a, a[0 <- 1]) } //~ WL024

fn f(a: array) -> array { both(a, { let b = a; b }) } //~ WL024

fn f(a: array, g: un fn(hi array, array) -> array) -> array { g(a, a) } //~ WL024

fn run(read: hi array, g: fn() -> array) -> array { both(read, g()) }
fn f(a: array) -> array { run(a, || a) } //~ WL024

// The callee comes last, and owns what the argument reads.
fn f(a: array) -> array { (|read: hi array| both(read, a))(a) } //~ WL024

fn curried(owned: array) -> fn(hi array) -> array { |read: hi array| both(read, owned) }
fn f(a: array) -> array { curried(a)(a) } //~ WL024

fn whole(read: hi array, p: Pair) { free(p) }
fn f(p: Pair) { whole(hi p.a, p) } //~ WL024

fn whole(read: hi array, p: Pair) { free(p) }
fn f(p: Pair) { let Pair { a, b } = hi p; whole(a, p) } //~ WL024

// A `hi` argument is a variable that someone else goes on to consume.
fn f(c: array) -> array { both(li range(3), c) } //~ WL024

fn f(a: array, c: array) -> array { both(a, c) } //~ WL002

// Returned, stored or consumed.
fn f(a: hi array) -> array { a } //~ WL006

fn f(tx: hi Tx) { commit(tx) } //~ WL006

fn f(a: hi array) { drop(a); } //~ WL006

fn f(a: hi array) -> array { same(a) } //~ WL006

fn f<T>(x: hi T) -> T { x } //~ WL006

fn f(p: hi Pair) -> array { p.a } //~ WL006

fn f(p: hi Pair) -> array { let Pair { a, .. } = p; a } //~ WL006

fn f(p: hi Pair) -> Option<array> { let Pair { a, .. } = p; Some(a) } //~ WL006

fn f(xs: hi list<int>) -> list<int> { match xs { [] => [], [_, ..rest] => rest } } //~ WL006

fn f(xs: hi list<int>) -> list<int> { [1, ..xs] } //~ WL006

fn f(tx: hi Option<Tx>) { match tx { Some(tx) => commit(tx), None => () } } //~ WL006

fn f(tx: hi Option<Tx>) -> Option<Tx> { match tx { other => other } } //~ WL006

fn f(p: (Tx, int)) -> (Tx, int) { let (tx, _) = hi p; commit(tx); p } //~ WL006

fn f(tx: hi Tx) { let finish = || commit(tx); finish() } //~ WL006

// Calling a linear function consumes it.
fn f(t: hi Thunk) -> int { match t { Thunk::Ready(n) => id(n), Thunk::Later(g) => g() } } //~ WL006

fn f(g: hi fn() -> int) -> int { 0 } //~ WL026

struct Borrowed { a: hi array } //~ WL026

fn f(a: hi array) -> hi array { range(3) } //~ WL026

fn f(a: hi array) -> int { let g: un fn(array) -> int = |b: hi array| len(b); 0 } //~ WL011

// The owner outlives its parts.
fn f(p: Pair) -> int {
    let Pair { a, b } = hi p;
    free(p);
    len(a) //~ WL025
}

fn f(p: Pair) -> int {
    match hi p {
        Pair { a, .. } => {
            free(p);
            len(a) //~ WL025
        }
    }
}

fn f(p: (Pair, int)) -> int {
    let (pair, _) = hi p;
    let Pair { a, .. } = pair;
    drop(p);
    len(a) //~ WL025
}

fn f(p: Pair) -> int { let Pair { a, b } = hi p; len(a) } //~ WL002

fn f(p: Pair) -> int {
    let Pair { a, b } = hi p;
    let read = || len(a); //~ WL007
    free(p);
    read()
}

// A new variable of the same name is not the owner.
fn f(p: Pair, q: Pair) -> (int, Pair) {
    let Pair { a, b } = hi p;
    free(p);
    let p = q;
    (len(a), p) //~ WL025
}

// Escapes.
fn f(a: hi array) -> fn() -> int { || len(a) } //~ WL007

fn f(a: hi array) -> Thunk { Thunk::Later(|| len(a)) } //~ WL007

fn f(a: hi array) -> Option<list<Thunk>> { Some([Thunk::Later(|| len(a))]) } //~ WL007

fn f(p: hi Pair) -> Thunk { let Pair { a, .. } = p; Thunk::Later(|| len(a)) } //~ WL007

fn f(tx: Tx) -> Thunk {
    let thunk = Thunk::Later(|| balance(tx)); //~ WL007
    commit(tx);
    thunk
}

fn f(tx: Tx) -> (Thunk, Tx) { (Thunk::Later(|| balance(tx)), tx) } //~ WL007

fn f(tx: Tx) -> int {
    let read = same(|| balance(tx)); //~ WL007
    commit(tx);
    read()
}

fn f<T>(a: hi array, wrap: fn(fn() -> int) -> T) -> T { wrap(|| len(a)) } //~ WL007

fn f<T: un>(a: hi array, wrap: fn(un fn() -> int) -> T) -> T { wrap(|| len(a)) } //~ WL007

fn f<T>(tx: Tx, wrap: fn(fn() -> int) -> T) -> T {
    let wrapped = wrap(|| balance(tx)); //~ WL007
    commit(tx);
    wrapped
}

// A closure's own `hi` parameter cannot escape either.
fn f() -> un fn(hi array) -> fn() -> int { |a: hi array| || len(a) } //~ WL007

// The closure is an argument of the call that consumes what it reads.
fn after(read: fn() -> int, tx: Tx) -> int { commit(tx); read() }
fn f(tx: Tx) -> int { after(|| balance(tx), tx) } //~ WL007

fn f(tx: Tx) -> int {
    (|read: fn() -> int| { commit(tx); read() })(|| balance(tx)) //~ WL007
}

// An `un` part may be copied out of a hidden value, but not if it is a closure that reads.
struct Reader { read: un fn() -> int }
fn open(reader: hi Reader) -> un fn() -> int { reader.read }
fn f(tx: Tx) -> int {
    let read = {
        let reader = Reader { read: || balance(tx) }; //~ WL007
        let read = open(reader);
        let Reader { .. } = reader;
        read
    };
    commit(tx);
    read()
}

fn f(tx: Tx) -> int {
    match Some(|| balance(tx)) { //~ WL007
        Some(read) => { commit(tx); read() }
        None => { commit(tx); 0 }
    }
}

// A closure that owns the owner, and runs before the part is read.
fn f(p: Pair) -> int {
    let Pair { a, b } = hi p;
    let finish = || free(p);
    finish();
    len(a) //~ WL025
}
