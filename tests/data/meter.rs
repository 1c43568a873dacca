//! A value of a data type is one cell, and the meter and the machine count alike.

use wlt::{Meter, wl, wl_program};

/// Checks the value and `(created, freed, peak)` in native code and on the machine.
macro_rules! assert_cost {
    ($value:literal, $counts:expr; $($program:tt)*) => {
        let (mut meter, mut machine) = (Meter::new(), wl_program! { $($program)* }.machine());
        assert_eq!(format!("{:?}", wl! { in &mut meter; $($program)* }), $value);
        assert_eq!(machine.run(10_000).unwrap(), $value);
        assert_eq!(meter.cost(), machine.cost());
        assert_eq!((meter.cost().created, meter.cost().freed, meter.cost().peak), $counts);
    };
}

#[test]
fn a_value_is_one_cell_beside_its_fields() {
    assert_cost! { "Point { x: 1, y: None }", (3, 0, 3);
        struct Point { x: int, y: Option<int> }
        Point { x: 1, y: None }
    }
}

#[test]
fn a_match_frees_what_it_takes_apart_and_a_literal_that_it_meets() {
    assert_cost! { "7", (4, 3, 4);
        match Some((0, 7)) { Some((0, n)) => n, other => { drop(other); 0 } }
    }
}

#[test]
fn taking_a_hidden_or_un_value_apart_frees_nothing() {
    assert_cost! { "(2, Some(2))", (4, 0, 4);
        let slot = Some(2);
        (match hi slot { Some(n) => id(n), None => 0 }, slot)
    }
    assert_cost! { "2", (2, 0, 2);
        match un Some(2) { Some(n) => n, None => 0 }
    }
}

#[test]
fn reuse_does_not_change_the_counts() {
    assert_cost! { "Node(Leaf, 1, Leaf)", (7, 3, 4);
        enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
        #[in_place]
        fn mirror<T>(t: Tree<T>) -> Tree<T> {
            match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(mirror(r), x, mirror(l)) }
        }
        mirror(Tree::Node(Tree::Leaf, 1, Tree::Leaf))
    }
}

#[test]
fn generic_code_counts_the_cells_of_its_type_argument() {
    assert_cost! { "3", (8, 7, 6);
        fn count<T>(xs: list<T>, free: un fn(T)) -> int {
            match xs { [] => 3, [x, ..rest] => { free(x); count(rest, free) } }
        }
        count([range(4)], |a| { drop(a); })
    }
}

#[test]
fn what_an_input_shares_with_itself_counts_once() {
    wl! {
        un enum Dag { End, Fork(Dag, Dag) }
        fn doubled(n: un int) -> un Dag { if n == 0 { Dag::End } else { let last = doubled(n - 1); Dag::Fork(last, last) } }
        fn take((_, _, _): (un Dag, un list<array>, un list<array>)) {}
    }
    let (array, mut meter) = (wlt::SharedArray::from([1, 2, 3]), Meter::new());
    let list = wlt::SharedList::from([array.clone(), array]);
    let all = (doubled(60), list.clone(), list);
    take_in(all.clone(), &mut meter);
    // The tuple; the root, and 60 levels in two boxes each; two conses, their end and one array.
    assert_eq!(meter.cost().input, 1 + (1 + 2 * 60) + (3 + 3));
    take_in(all, &mut meter);
    assert_eq!(meter.cost().input, 2 * 128);
}
