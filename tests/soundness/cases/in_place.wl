enum Tree { Leaf, Node(Tree, int, Tree) }
enum Chain { End, Link(int, Chain) }
un enum Shared { End, Link(int, Shared) }
fn push(c: Chain) -> Chain { Chain::Link(0, c) }

// The control.
#[in_place]
fn f(c: Chain) -> Chain { match c { Chain::End => Chain::End, Chain::Link(x, rest) => Chain::Link(x + 1, f(rest)) } }

// A node with none to reuse.
#[in_place]
fn f(c: Chain) -> Chain { Chain::Link(0, c) } //~ WL029

#[in_place]
fn f(t: Tree) -> Tree {
    match t {
        Tree::Node(l, x, r) => Tree::Node(r, x, l),
        Tree::Leaf => Tree::Node(Tree::Leaf, 0, Tree::Leaf), //~ WL029
    }
}

// One taken apart, two built.
#[in_place]
fn f(c: Chain) -> Chain {
    match c {
        Chain::End => Chain::End,
        Chain::Link(x, rest) => {
            let rest = Chain::Link(id(x), f(rest));
            Chain::Link(x, rest) //~ WL029
        }
    }
}

// Taken apart on only one of the paths.
#[in_place]
fn f(c: Chain) -> Chain {
    let rest = match c { Chain::End => Chain::End, Chain::Link(x, rest) => { drop(x); rest } };
    Chain::Link(0, rest) //~ WL029
}

// The node is of another type, or has other type arguments, or is only hidden.
#[in_place]
fn f(t: Tree) -> Chain {
    match t {
        Tree::Leaf => Chain::End,
        Tree::Node(l, x, r) => { drop(l); Chain::Link(x, f(r)) } //~ WL029
    }
}

enum Seq<T> { End, Link(T, Seq<T>) }
#[in_place]
fn f<A, B>(s: Seq<A>, g: un fn(A) -> B) -> Seq<B> {
    match s { Seq::End => Seq::End, Seq::Link(x, rest) => Seq::Link(g(x), f(rest, g)) } //~ WL029
}

#[in_place]
fn f(c: hi Chain) -> Chain {
    match c { Chain::End => Chain::End, Chain::Link(x, rest) => Chain::Link(id(x), f(rest)) } //~ WL029
}

// An `un` closure may run many times on the one node.
fn twice(c: Chain, g: un fn(Chain) -> Chain) -> Chain { g(g(c)) }
#[in_place]
fn f(c: Chain) -> Chain {
    match c {
        Chain::End => Chain::End,
        Chain::Link(x, rest) => { drop(x); twice(f(rest), |c| Chain::Link(0, c)) } //~ WL029
    }
}

// Shared nodes.
#[in_place]
fn f(s: un Shared) -> un Shared {
    match s { Shared::End => Shared::End, Shared::Link(x, rest) => Shared::Link(x, f(rest)) } //~ WL029
}

#[in_place]
fn f(xs: un list<int>) -> un list<int> { match xs { [] => [], [x, ..rest] => [x, ..rest] } } //~ WL029

// A list that may grow.
#[in_place]
fn f(xs: list<int>) -> list<int> { [0, ..xs] } //~ WL029

#[in_place]
fn f() -> list<int> { [0] } //~ WL029

#[in_place]
fn f(xs: list<int>) -> list<int> { match xs { [] => [], [x, ..rest] => [id(x), x, ..f(rest)] } } //~ WL029

#[in_place]
fn f(xs: list<int>, onto: list<int>) -> list<int> {
    match xs { [] => onto, [x, ..rest] => f(rest, [x, ..onto]) } //~ WL029
}

#[in_place]
fn f(xs: list<int>, ys: list<int>) -> list<int> { match xs { [] => ys, [x, ..rest] => [x, ..f(rest, ys)] } } //~ WL029

#[in_place]
fn f(xs: hi list<int>) -> list<int> { match xs { [] => [], [x, ..rest] => [id(x), ..f(rest)] } } //~ WL029

// New arrays and copies.
#[in_place]
fn f() -> array { array![1, 2] } //~ WL029

#[in_place]
fn f(n: int) -> array { array![0; n] } //~ WL029

#[in_place]
fn f(n: int) -> array { range(n) } //~ WL029

#[in_place]
fn f(a: array) -> (array, array) { (id(a), a) } //~ WL029

#[in_place]
fn f(a: array) -> (array, array) { (a[0 <- 1], a) } //~ WL029

#[in_place]
fn f(a: hi array) -> array { a[0 <- 1] } //~ WL029

#[in_place]
fn f(a: un array) -> un array { a[0 <- 1] } //~ WL029

#[in_place]
fn f(a: array) -> un array { a[0 <- 1] } //~ WL029

extern { fn count(xs: hi list<int>) -> usize = wlt::List::len; }
#[in_place]
fn f(xs: hi list<int>) -> usize { match xs { [] => 0, [_, ..rest] => count(rest) } } //~ WL029

// Closures on the heap.
#[in_place]
fn f(a: array) -> Option<fn() -> array> { Some(|| a) } //~ WL029

#[in_place]
fn f(c: bool, n: un int) -> un fn(int) -> int {
    if c {
        |x| x + n //~ WL029
    } else {
        |x| x - n //~ WL029
    }
}

// Calls, however indirect.
#[in_place]
fn f(c: Chain) -> Chain { push(c) } //~ WL029

fn middle(c: Chain, n: un int) -> Chain { if n == 0 { push(c) } else { middle(c, n - 1) } }
#[in_place]
fn f(c: Chain) -> Chain { middle(c, 3) } //~ WL029

#[in_place]
fn f(c: Chain) -> Chain { (|c: Chain| push(c))(c) } //~ WL029

#[in_place]
fn f(c: Chain) -> Chain { let g = push; g(c) } //~ WL029

fn apply(c: Chain, g: un fn(Chain) -> Chain) -> Chain { g(c) }
#[in_place]
fn f(c: Chain) -> Chain { apply(c, push) } //~ WL029

fn boxed<T>(x: T) -> list<T> { [x] }
#[in_place]
fn f(a: array) -> list<array> { boxed(a) } //~ WL029

#[in_place] //~ WL026
struct Point(int);

// Rust gets the outer closure as it is, but the inner one in a box.
#[in_place]
fn f(a: int) -> fn(int) -> fn(int) -> int { |b| |c| a * b * c } //~ WL029

// A helper gets no box that its caller needs afterwards.
fn cons_if(keep: bool, c: Chain) -> Chain { if keep { Chain::Link(0, c) } else { c } }
#[in_place]
fn f(c: Chain) -> Chain { match c { Chain::Link(x, rest) => Chain::Link(x, cons_if(true, rest)), c => c } } //~ WL029
