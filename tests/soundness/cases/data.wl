extern {
    type Tx;
    fn begin() -> Tx;
    fn commit(tx: Tx);
}
un enum Light { Red, Amber, Green }
enum Job { Idle, Counting(int), Running(Tx) }
enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
struct Session { tx: Tx, id: int }
struct Pair { a: array, b: array }

// The control.
fn f(s: Session, light: un Light) -> int {
    let Session { tx, id } = s;
    match light { Light::Red | Light::Amber => commit(tx), Light::Green => commit(tx) };
    id
}

// Only the third arm differs.
fn f(tx: Tx, light: un Light) {
    match light {
        Light::Red => commit(tx),
        Light::Amber => commit(tx),
        Light::Green => (), //~ WL003
    }
}

fn f(tx: Tx, light: un Light) {
    match light {
        Light::Red => (), //~ WL003
        Light::Amber => (),
        Light::Green => commit(tx),
    }
}

fn f(tx: Tx, n: un int) {
    match n {
        0 => commit(tx),
        1 => (), //~ WL003
        _ => commit(tx),
    }
}

fn f(job: Job) -> Job {
    match job { Job::Running(tx) => { commit(tx); job } other => other } //~ WL001
}

// `_` and `..`.
fn f(job: Option<Job>) {
    match job {
        Some(Job::Running(_)) => (), //~ WL018
        Some(Job::Counting(n)) => { drop(n); }
        Some(Job::Idle) | None => (),
    }
}

fn f(job: Job) { match job { Job::Running(tx) => commit(tx), _ => () } } //~ WL018

fn f(s: Session) -> int { let Session { id, .. } = s; id } //~ WL018

fn f(s: Session) -> int { let Session { id, tx: _ } = s; id } //~ WL018

fn f(Session { id, .. }: Session) -> int { id } //~ WL018

fn f(s: Option<(Session, un int)>) -> int {
    match s { Some((Session { id, .. }, _)) => id, None => 0 } //~ WL018
}

fn f(t: Tree<Tx>) { match t { Tree::Leaf => (), Tree::Node(..) => () } } //~ WL018

fn f(t: (int, Tx, un int)) -> int { let (n, ..) = t; n } //~ WL018

fn f(txs: list<Tx>) { match txs { [] => (), [tx, ..] => commit(tx) } } //~ WL018

// Alternatives.
fn f(r: Result<Tx, Tx>) { match r { Ok(tx) | Err(_) => commit(tx) } } //~ WL013 WL018

fn f(p: (Option<Tx>, Option<Tx>)) {
    match p {
        (Some(tx), _) | (_, Some(tx)) => commit(tx), //~ WL018
        (None, None) => (),
    }
}

fn f(p: (Tx, Tx)) { let (tx, tx) = p; commit(tx) } //~ WL020

// A missing case would lose whatever it holds.
fn f(job: Job) -> int { match job { Job::Idle => 0, Job::Counting(n) => n } } //~ WL023

fn f(tx: Option<Tx>) { let Some(tx) = tx; commit(tx) } //~ WL023

fn f(tx: Tx, n: un int) { match n { 0 => commit(tx), 1 => commit(tx) } } //~ WL023

fn f(p: un (bool, Option<bool>)) -> int {
    match p { (true, _) => 0, (false, None) => 1, (false, Some(true)) => 2 } //~ WL023
}

// Fields.
fn f(s: Session) -> int { s.id } //~ WL018

fn f(s: Session) -> Tx { s.tx } //~ WL018

fn f(p: (Tx, int)) -> int { p.1 } //~ WL018

fn f(s: Session) -> Session { commit(s.tx); s } //~ WL018

fn f(s: Session) -> (Tx, Session) { (s.tx, s) } //~ WL018

struct Only { tx: Tx }
fn f(o: Only) { commit(o.tx); commit(o.tx) } //~ WL001

fn f(p: Pair) -> Pair { Pair { a: p.a, b: p.a } } //~ WL018

fn f(p: Pair) -> int { len(p.a) } //~ WL018

fn f(tx: Tx) -> Session { Session { tx } } //~ WL012

fn f(a: array) -> Pair { Pair { b: a, a } } //~ WL006

fn f(s: Session, tx: Tx) -> Session { Session { tx, ..s } } //~ WL018

// Generic functions.
fn copy<T>(x: T) -> (T, T) { (x, x) } //~ WL001

fn copy<T>(x: T) -> (T, T) { (id(x), x) } //~ WL011

fn lose<T>(x: T) {} //~ WL002

fn lose<T>(_: T) {} //~ WL018

fn lose<T>(x: T) { drop(x); } //~ WL019

fn lose<T>(t: Tree<T>) { drop(t); } //~ WL019

fn lose<T>(x: T) { x; } //~ WL018

fn lose<T>(x: un T) {} //~ WL009

fn keep<T>(x: T) -> un fn() -> T { || x } //~ WL008

fn copy<T: un>(x: T) -> (T, T) { (x, x) }
fn f(tx: Tx) -> (Tx, Tx) { copy(tx) } //~ WL009

fn lose<T: un>(x: T) {}
fn launder<T>(x: T) { lose(x) } //~ WL009

fn lose<T: un>(x: T) {}
fn f(tx: Tx) { let g: un fn(Tx) = lose; g(tx) } //~ WL009

fn nest<T>(x: T, n: un int) -> int { nest((x, 1), n - 1) } //~ WL027

enum Nested<T> { One(T), More(Nested<(T, T)>) } //~ WL027

// `un` types that would hold something linear.
fn f(tx: Tx) -> un Option<Tx> { Some(tx) } //~ WL009

fn f(tx: un Option<li Tx>) {} //~ WL008

fn f(tx: Tx) { let held = un Some(tx); } //~ WL008

fn f(a: array) { let held: un Result<int, array> = Err(a); } //~ WL009

fn f(job: un Job) {} //~ WL008

// The type decides, whichever variant is built.
fn f() { let job = un Job::Idle; } //~ WL008

un struct Shared { tx: li Tx }
fn f(shared: un Shared) {} //~ WL008

un struct Cell<T>(T);
fn f(tx: Tx) -> un Cell<Tx> { Cell(tx) } //~ WL009

struct Wrap<T>(T);
fn f(tx: Tx) { let wrapped = un Wrap(tx); } //~ WL008

struct Inner<T>(list<T>);
fn f(inner: un Inner<int>) {} //~ WL008

type Held = li Tx;
fn f(held: un Option<Held>) {} //~ WL008

type Both<T> = un (T, T); //~ WL008
fn f(both: Both<li Tx>) {}

// A resource inside an enum is still one.
fn f(job: Job) { drop(job); } //~ WL019

fn f() { drop(Job::Idle); } //~ WL019

fn f(t: Tree<Option<Session>>) { drop(t); } //~ WL019

enum Even { Zero, Next(Odd) }
enum Odd { Next(Even), Held(list<Tx>) }
fn f(even: Even) { drop(even); } //~ WL019

enum Later { Run(fn()) }
fn f(tx: Tx) { drop(Later::Run(|| commit(tx))); } //~ WL019

type Alias = (int, Job);
fn f(alias: Alias) { drop(alias); } //~ WL019

fn f(tx: Tx) { Some(tx); } //~ WL018
