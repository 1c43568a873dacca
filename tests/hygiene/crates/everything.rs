/// A resource that borrows.
#[derive(Debug)]
pub struct Cursor<'a> {
    rest: &'a [i64],
}

/// A resource that may be shared.
#[derive(Clone, Debug)]
pub struct Scale {
    factor: i64,
}

fn advance(cursor: &Cursor<'_>) -> i64 {
    cursor.rest[0]
}

::wlt::wl! {
    extern {
        type Cursor<'a>;
        /// The same type under another name.
        pub type Factor = Scale;
        fn advance(cursor: hi Cursor) -> int;
        fn close(cursor: Cursor) -> int = |cursor| cursor.rest[1];
        fn factor(scale: hi Factor) -> int = |scale| scale.factor;
        fn largest(a: int, b: int) -> int = ::core::cmp::max;
    }

    /// A search tree.
    pub enum Tree<T> {
        /// Nothing.
        Leaf,
        /// A key between the smaller and the larger ones.
        Node(Tree<T>, T, Tree<T>),
    }

    /// A shared chain.
    pub un enum Chain {
        /// The end.
        End,
        /// One more.
        Link {
            /// Its number.
            value: int,
            /// The others.
            next: Chain,
        },
    }

    /// A place.
    #[derive(PartialEq)]
    pub struct Point {
        /// Across.
        pub x: f64,
        /// Down.
        pub y: f64,
    }

    /// Work for later.
    pub struct Job(pub fn(int) -> int);

    /// Two of a kind.
    pub type Pair<T> = (T, T);

    un struct Unit;

    /// Counts the keys.
    pub fn size<T>(tree: hi Tree<T>) -> int {
        match tree { Tree::Leaf => 0, Tree::Node(left, _, right) => size(left) + 1 + size(right) }
    }

    /// Swaps left and right.
    #[in_place]
    pub fn mirror<T>(tree: Tree<T>) -> Tree<T> {
        match tree {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(left, key, right) => Tree::Node(mirror(right), key, mirror(left)),
        }
    }

    /// Adds a key.
    pub fn insert(tree: Tree<int>, key: int) -> Tree<int> {
        match tree {
            Tree::Leaf => Tree::Node(Tree::Leaf, key, Tree::Leaf),
            Tree::Node(left, own, right) => {
                if key < own { Tree::Node(insert(left, key), own, right) } else { Tree::Node(left, own, insert(right, key)) }
            }
        }
    }

    /// Applies a function to each element.
    pub fn map<T, U>(f: un fn(T) -> U, items: list<T>) -> list<U> {
        match items { [] => [], [first, ..rest] => [f(first), ..map(f, rest)] }
    }

    /// Adds up a list that stays the caller's.
    pub fn total(items: hi list<int>) -> int {
        match items { [] => 0, [only] => id(only), [first, second, ..rest] => first + second + total(rest) }
    }

    /// Squares the elements from `index` on.
    pub fn squares(values: array, index: un int) -> array {
        if index >= len(values) { values } else {
            let square = values[index] * values[index];
            squares(values[index <- square], index + 1)
        }
    }

    /// Whether a number is even.
    pub fn even(n: un int) -> bool { if n == 0 { true } else { odd(n - 1) } }
    fn odd(n: un int) -> bool { if n == 0 { false } else { even(n - 1) } }

    /// Adds in two steps.
    pub fn adder(n: un int) -> un fn(int) -> int { |m| n + m }

    /// Calls one function on what another gives.
    pub fn compose(first: fn(int) -> int, second: fn(int) -> int) -> Job { Job(|x| second(first(x))) }

    /// The distance from the origin.
    pub fn norm(point: hi Point) -> f64 { sqrt(point.x * point.x + point.y * point.y) }

    /// Divides, if it can.
    pub fn divide(a: un int, b: un int) -> Result<Pair<int>, Option<bool>> {
        if b == 0 || a < 0 && !(b > 0) { Err(None) } else { Ok((a / b, a % b)) }
    }

    /// Numbers of other types, and code that clippy would not like from a person.
    pub fn bits(x: un u8, flag: un bool) -> (int, u8, f32, bool) {
        let _unit = un Unit;
        let same = x == x && flag == true && x >= 0;
        ((x as int + 0) * 1 - -3, rotate_left(x << 1 | x & 0x0f ^ !x, 2), pow(x as u64, 2) as f32 / 2.0, same)
    }

    /// Reads a cursor, then finishes with it.
    pub fn drain(cursor: Cursor, scale: un Factor) -> int {
        let first = advance(cursor) * factor(scale);
        largest(first, close(cursor)) + factor(scale)
    }

    /// Adds up a shared chain and a shared list.
    pub fn shared(chain: un Chain, items: un list<int>, table: un array) -> int {
        match (un (chain, items)) {
            (Chain::End, []) => table[0],
            (Chain::End, [first, ..rest]) => first + shared(chain, rest, table[0 <- 1]),
            (Chain::Link { value: 0 | 1, next }, _) => shared(next, items, table),
            (Chain::Link { value, next }, _) => value + shared(next, items, table),
        }
    }

    /// Uses most of the above.
    pub fn tour() -> (int, int, int, bool) {
        let tree = mirror(insert(insert(Tree::Leaf, 2), 1));
        let items = map(|x: int| x * 2, [1, 2, 3]);
        let counts = size(tree) + total(items);
        drop((tree, items));
        let Job(job) = compose(|x| x + 1, |x| adder(2)(x));
        let chain = Chain::Link { value: 5, next: Chain::End };
        (job(counts), squares(range(4), 0)[3], shared(chain, [1], array![0; 2]), even(10))
    }
}

::wlt::wl! {
    #![unrestricted]

    /// The baseline.
    pub fn twice(values: array) -> (array, array) { (values, values[0 <- 7]) }
}

/// Runs each kind of block.
///
/// # Panics
///
/// If one gives a wrong value.
pub fn check() {
    ::core::assert!(tour() == (17, 9, 7, true));
    ::core::assert!(drain(Cursor { rest: &[4, 5] }, Scale { factor: 3 }) == 15);
    ::core::assert!(norm(&Point { x: 3.0, y: 4.0 }) > 4.9 && bits(1, true).0 == 4);
    ::core::assert!(divide(7, 2) == ::core::result::Result::Ok((3, 1)));

    let (mut meter, data, step) = (::wlt::Meter::new(), ::std::vec![1, 2, 3], 2);
    let result = ::wlt::wl! {
        in &mut meter;
        struct Both { values: array, count: int }
        fn sum(f: un fn(un int) -> int, n: un int) -> int { if n == 0 { 0 } else { f(n - 1) + sum(f, n - 1) } }
        let values: array = #data;
        let double: un fn(int) -> int = #(|x| x * 2);
        let count = sum(|i| values[i], 3) + #step + #(step * 2);
        let Both { values, count } = Both { values, count };
        values[0 <- double(count)]
    };
    ::core::assert!(result == [24, 2, 3] && meter.cost().input > 0);
    ::core::assert!(::wlt::wl! { let n = 2; |x: int| x / n }(8) == 4);
    ::core::assert!(::wlt::wl_program! { let x = 3; (x + 1, x) }.machine().check().is_ok());
}
