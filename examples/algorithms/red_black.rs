//! A set as a red-black tree, after Okasaki. An insertion allocates the new key's node and reuses
//! every other.

wlt::wl! {
    #![implicit]

    #[derive(Clone, Copy)]
    pub enum Color {
        Red,
        Black,
    }

    pub enum Set {
        Leaf,
        Node(Color, Set, int, Set),
    }

    pub fn insert(set: Set, key: int) -> Set {
        match insert_below(set, key) {
            Set::Node(_, left, x, right) => Set::Node(Color::Black, left, x, right),
            Set::Leaf => Set::Leaf,
        }
    }

    pub fn insert_all(mut set: Set, keys: list<int>) -> Set {
        for key in keys { set = insert(set, key); }
        set
    }

    fn insert_below(set: Set, key: int) -> Set {
        match set {
            Set::Leaf => Set::Node(Color::Red, Set::Leaf, key, Set::Leaf),
            Set::Node(color, left, x, right) => {
                if key < x {
                    balance_left(Set::Node(color, insert_below(left, key), x, right))
                } else if key > x {
                    balance_right(Set::Node(color, left, x, insert_below(right, key)))
                } else {
                    Set::Node(color, left, x, right)
                }
            }
        }
    }

    #[in_place]
    fn balance_left(set: Set) -> Set {
        match set {
            Set::Node(Color::Black, Set::Node(Color::Red, Set::Node(Color::Red, a, x, b), y, c), z, d)
            | Set::Node(Color::Black, Set::Node(Color::Red, a, x, Set::Node(Color::Red, b, y, c)), z, d) => {
                Set::Node(Color::Red, Set::Node(Color::Black, a, x, b), y, Set::Node(Color::Black, c, z, d))
            }
            balanced => balanced,
        }
    }

    #[in_place]
    fn balance_right(set: Set) -> Set {
        match set {
            Set::Node(Color::Black, a, x, Set::Node(Color::Red, Set::Node(Color::Red, b, y, c), z, d))
            | Set::Node(Color::Black, a, x, Set::Node(Color::Red, b, y, Set::Node(Color::Red, c, z, d))) => {
                Set::Node(Color::Red, Set::Node(Color::Black, a, x, b), y, Set::Node(Color::Black, c, z, d))
            }
            balanced => balanced,
        }
    }

    pub fn contains(set: hi Set, key: int) -> bool {
        match set {
            Set::Leaf => false,
            Set::Node(_, left, x, right) => {
                if key < x { contains(left, key) } else { key == x || contains(right, key) }
            }
        }
    }

    /// Visits the keys in increasing order.
    pub fn fold<A>(set: hi Set, so_far: A, step: un fn(A, int) -> A) -> A {
        match set {
            Set::Leaf => so_far,
            Set::Node(_, left, x, right) => fold(right, step(fold(left, so_far, step), x), step),
        }
    }
}
