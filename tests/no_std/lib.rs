//! A static library without `std`. If anything linked `std`, its panic handler would clash with this one.

#![no_std]
#![deny(warnings)]

extern crate alloc;

mod host;

use alloc::{format, vec};

wlt::wl! {
    extern {
        type Pin<'a> = &'a mut u8;
        fn raise(pin: Pin) = |pin| *pin = 1;
        // `core` has no square root. An operator takes the place of the built-in one.
        fn sqrt(x: f64) -> f64 = host::root;
    }

    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Tree { Leaf, Node(Tree, int, Tree) }
    un enum Shared { End, Both(Shared, Shared) }

    fn insert(tree: Tree, key: int) -> Tree {
        match tree {
            Tree::Leaf => Tree::Node(Tree::Leaf, key, Tree::Leaf),
            Tree::Node(left, own, right) => {
                if key < own { Tree::Node(insert(left, key), own, right) } else { Tree::Node(left, own, insert(right, key)) }
            }
        }
    }

    fn fib(x: int) -> (int, int, int) {
        if x == 0 { (x, 1, 1) } else { let (x, w, y) = fib(x - 1); (x, id(y), w + y) }
    }

    fn count(n: un int, total: int) -> int { if n == 0 { total } else { count(n - 1, total + 1) } }
    fn upto(n: un int) -> list<int> { if n == 0 { [] } else { [id(n), ..upto(n - 1)] } }
    fn twice(f: un fn(int) -> int) -> un fn(int) -> int { |x| f(f(x)) }
    fn doubled(n: un int) -> un Shared { if n == 0 { Shared::End } else { let half = doubled(n - 1); Shared::Both(half, half) } }
    fn ignore(_shared: un Shared, _items: un list<int>, _table: un array) {}
    fn signal(pin: Pin, a: array) -> (array, f64) { raise(pin); (a[0 <- 7], sqrt(abs(-9.0))) }
}

fn check() {
    let tree = insert(insert(Tree::Leaf, 2), 1);
    assert_eq!(format!("{tree:?}"), "Node(Node(Leaf, 1, Leaf), 2, Leaf)");
    assert!(Tree::Leaf < tree);
    assert_eq!(twice(|x| x * 3)(2), 18);

    let mut pin = 0;
    assert_eq!(signal(&mut pin, vec![1, 2]), (vec![7, 2], 3.0));
    assert_eq!(pin, 1);

    // Far deeper than the plain stack would allow.
    assert_eq!(count(5_000_000, 0), 5_000_000);
    assert_eq!(upto(1_000_000).len(), 1_000_000);

    let mut meter = wlt::Meter::new();
    assert_eq!(fib_in(10, &mut meter), (0, 89, 144));
    assert_eq!(format!("{}", meter.cost()), "input 1, created 75, freed 72, peak 4, balance 3");

    // Without `std` too, what is shared counts once: two boxes for each of 40 levels, and the root.
    let mut meter = wlt::Meter::new();
    ignore_in(doubled(40), [1].into(), [1, 2].into(), &mut meter);
    assert_eq!(meter.cost().input, 81 + 3 + 2);
}
