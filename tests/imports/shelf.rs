//! The libraries that this crate's tests import. `across` also builds them as a crate of their own.

/// Strict, and everything in it is open.
pub mod tree {
    wlt::wl! {
        #![export]

        /// A binary tree.
        pub enum Tree<T> {
            /// Nothing.
            Leaf,
            /// A value between two trees.
            Node(Tree<T>, T, Tree<T>),
        }

        /// Either way.
        pub enum Side {
            /// Before.
            Left,
            /// After.
            Right,
        }

        /// Two of a kind.
        pub struct Pair<T>(pub T, pub T);

        type Number = int;
        /// Its parts are named by a private alias.
        pub type Span = (Number, Number);

        const HALF: int = 21;
        /// Made from a private constant.
        pub const ANSWER: int = HALF * 2;

        /// Needs two boxes, which a caller may have.
        pub fn node<T>(left: Tree<T>, value: T, right: Tree<T>) -> Tree<T> { Tree::Node(left, value, right) }

        /// Left for right.
        #[in_place]
        pub fn mirror<T>(tree: Tree<T>) -> Tree<T> {
            match tree { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(mirror(r), x, mirror(l)) }
        }

        /// In order.
        pub fn fold<T, A>(tree: hi Tree<T>, so_far: A, step: un fn(A, hi T) -> A) -> A {
            match tree { Tree::Leaf => so_far, Tree::Node(l, x, r) => fold(r, step(fold(l, so_far, step), x), step) }
        }

        /// In the list's own buffer.
        pub fn map<T>(items: list<T>, change: un fn(T) -> T) -> list<T> {
            match items { [] => [], [x, ..rest] => [change(x), ..map(rest, change)] }
        }

        /// Curried.
        pub fn adder(n: un int) -> un fn(int) -> int { |x| x + n }

        /// Panics on a bad index.
        pub fn at(numbers: hi array, index: int) -> int { numbers[index] }
    }

    /// The line of `at`.
    pub const LINE_OF_AT: u32 = line!() - 4;
}

/// A generic type whose insides are private.
pub mod stack {
    wlt::wl! {
        #![export]
        #![implicit]

        enum Chain<T> { End, Link(T, Chain<T>) }
        struct Counts { pushes: int, pops: int }

        /// Last in, first out.
        pub struct Stack<T>: drop {
            /// Anyone may read or change it.
            pub label: int,
            top: Chain<T>,
            counts: Counts,
        }

        fn link<T>(top: mut Chain<T>, pushes: mut int, value: T) {
            let old = replace(top, Chain::End);
            match replace(top, Chain::Link(value, old)) { Chain::End => {} _other => unreachable!() }
            pushes += 1;
        }

        fn exchange(one: mut int, other: mut int) { one = replace(other, one); }

        fn count<T>(chain: hi Chain<T>, test: un fn(hi T) -> bool) -> int {
            match chain { Chain::End => 0, Chain::Link(x, rest) => if test(x) { 1 } else { 0 } + count(rest, test) }
        }

        impl<T> Stack<T> {
            /// Empty.
            pub fn new() -> Stack<T> { Stack { label: 0, top: Chain::End, counts: Counts { pushes: 0, pops: 0 } } }

            /// Lends two private fields in one call.
            pub fn push(&mut self, value: T) { link(self.top, self.counts.pushes, value); }

            /// Lends two fields of a private field in one call.
            pub fn confuse(&mut self) { exchange(self.counts.pushes, self.counts.pops); }

            /// Pushes and pops.
            pub fn counts(&self) -> (int, int) { (self.counts.pushes, self.counts.pops) }

            /// Of the elements that pass the test.
            pub fn count(&self, test: un fn(hi T) -> bool) -> int { count(self.top, test) }

            /// Top first.
            pub fn into_array(self) -> array<T> {
                let Stack { mut top, .. } = self;
                let mut all = array![];
                loop {
                    match top { Chain::End => return all, Chain::Link(x, rest) => { all.push(x); top = rest; } }
                }
            }
        }
    }
}

/// Resources, around Rust items that are private to this module.
pub mod lock {
    use std::cell::Cell;

    thread_local!(static HELD: Cell<i64> = const { Cell::new(0) });

    /// How many permits this thread has not given back.
    #[must_use]
    pub fn held() -> i64 {
        HELD.get()
    }

    struct Raw(i64);

    fn change(by: i64) -> i64 {
        HELD.replace(HELD.get() + by) + by
    }

    /// A resource of Rust's.
    #[derive(Debug)]
    pub struct Log(Vec<i64>);

    wlt::wl! {
        #![export]
        #![implicit]

        extern {
            type Raw;
            fn take() -> Raw = || Raw(change(1));
            fn give(raw: Raw) -> int = |raw| { let _ = change(-1); raw.0 };

            pub type Log;
            pub fn open() -> Log = || Log(Vec::new());
            pub fn write(self: mut Log, n: int) = |log, n| log.0.push(n);
            pub fn close(self: Log) -> array = |log| log.0;

            /// Declared `drop`.
            pub type Note: drop = std::path::PathBuf;
            pub fn note() -> Note = std::path::PathBuf::new;
        }

        /// Must be released.
        pub struct Permit {
            /// For show.
            pub number: int,
            raw: Raw,
        }

        /// A number that only this block can make.
        pub struct Ticket: copy { serial: int }

        /// The first ticket.
        pub const FIRST: Ticket = Ticket { serial: 1 };

        /// Its number.
        pub fn serial(ticket: Ticket) -> int { ticket.serial }

        /// Takes a permit.
        pub fn acquire(number: int) -> Permit { Permit { number, raw: take() } }

        impl Permit {
            /// Gives the permit back, and tells how many were held when it was taken.
            pub fn release(self) -> int { give(self.raw) }
        }

        /// Holds a permit for the length of a call.
        pub fn with_permit<R>(work: fn(hi Permit) -> R) -> R {
            let permit = acquire(0);
            let result = work(permit);
            let _ = permit.release();
            result
        }

        /// Recurses at home, under a constructor and not.
        pub fn nest(depth: int) -> int {
            if depth == 0 { return held(); }
            let permit = acquire(depth);
            let most = nest(depth - 1);
            let _ = permit.release();
            most
        }

        extern { fn held() -> int; }
    }
}

/// Passes on items of the others, and holds a type that its importers need not name.
pub mod facade {
    wlt::wl! {
        #![export]
        #![implicit]

        pub use super::tree::{Tree as Branches, node};
        use super::lock::{Permit, acquire};

        /// Nothing, or a resource.
        pub enum Slot {
            /// Nothing.
            Free,
            /// A resource.
            Taken(Permit),
        }

        /// A full slot.
        pub fn taken() -> Slot { Slot::Taken(acquire(7)) }

        /// A tree of one value.
        pub fn single<T>(value: T) -> Branches<T> { node(Branches::Leaf, value, Branches::Leaf) }
    }
}

/// Rust's traits, generic types, enums and futures, under names that only this module has.
pub mod generic {
    use std::cmp::Ordering as Order;
    use std::collections::BinaryHeap;
    use std::fmt::Display as Shown;

    /// Implemented for `i64` alone.
    pub trait Weight<Unit> {
        /// How heavy it is.
        fn weight(&self) -> Unit;
    }

    impl Weight<i64> for i64 {
        fn weight(&self) -> i64 {
            self * 2
        }
    }

    wlt::wl! {
        #![export]
        #![implicit]

        extern {
            /// Largest first.
            pub type Heap<T>: drop = BinaryHeap<T>;
            pub fn heap<T: Ord>() -> Heap<T> = BinaryHeap::new;
            pub fn push<T: Ord>(self: mut Heap<T>, x: T);
            pub fn pop<T: Ord>(self: mut Heap<T>) -> Option<T>;

            /// Rust's own.
            pub enum Ordering: copy = Order { Less, Equal, Greater }
            pub fn compare(a: int, b: int) -> Ordering = |a, b| a.cmp(&b);

            fn weight<T: Weight<U>, U>(x: hi T) -> U = Weight::weight;
            async fn pause() = || std::future::ready(());
        }

        /// The second, unless the first is larger.
        pub fn larger<T: Ord + drop>(a: T, b: T) -> T { if a > b { a } else { b } }

        /// In quotes.
        pub fn quoted<T: Shown>(x: hi T) -> str { format!("'{x}'") }

        /// Its bound mentions another parameter.
        pub fn weigh<T: Weight<U>, U>(x: hi T) -> U { weight(x) }

        /// Is copied by its importers.
        pub async fn later<T>(x: T) -> T { pause().await; x }

        /// Stays at home.
        pub async fn count_down(n: int) -> int { if n == 0 { 0 } else { pause().await; count_down(n - 1).await + 1 } }
    }
}
