//! Each `enum`, `struct` and `type` is one Rust type, which Rust can build, match and print.

use std::collections::{BTreeSet, HashSet};
use wlt::{Boxed, List, Shared, wl};

wl! {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
    enum Tree<T> { #[default] Leaf, Node(Tree<T>, T, Tree<T>) }

    fn single<T>(x: T) -> Tree<T> { Tree::Node(Tree::Leaf, x, Tree::Leaf) }
    fn mirror<T>(t: Tree<T>) -> Tree<T> {
        match t { Tree::Leaf => Tree::Leaf, Tree::Node(l, x, r) => Tree::Node(mirror(r), x, mirror(l)) }
    }
}

#[test]
fn rust_builds_matches_and_prints_a_recursive_type() {
    let tree = mirror(Tree::Node(Boxed::new(single("a")), "b", Tree::Leaf.into()));
    assert_eq!(format!("{tree:?}"), r#"Node(Leaf, "b", Node(Leaf, "a", Leaf))"#);
    let Tree::Node(left, "b", right) = tree else { panic!("{tree:?}") };
    assert!(matches!(*left, Tree::Leaf));
    assert_eq!(right.into_inner(), single("a"));
}

#[test]
fn derives_carry_over() {
    let trees = [single(2), Tree::default(), single(1), single(2)];
    assert_eq!(HashSet::from(trees.clone()).len(), 3);
    assert!(BTreeSet::from(trees).into_iter().eq([Tree::Leaf, single(1), single(2)]));
}

#[test]
fn every_shape_prints_as_a_derived_debug_would() {
    mod ours {
        wlt::wl! {
            pub struct Unit;
            pub struct Pair(pub int, pub array<f32>);
            pub struct Named { pub r#type: Option<Unit>, pub pairs: list<Pair> }
            pub enum Any { Bare, Empty(), Tuple(Named, bool), Fields { next: Any } }
            pub fn sample() -> (Any, Any, Any) {
                let named = Named { r#type: Some(Unit), pairs: [Pair(1, array![0.5])] };
                (Any::Bare, Any::Empty(), Any::Fields { next: Any::Tuple(named, true) })
            }
        }
    }
    let expected = "(Bare, Empty, Fields { next: Tuple(Named { type: Some(Unit), pairs: [Pair(1, [0.5])] }, true) })";
    assert_eq!(format!("{:?}", ours::sample()), expected);
    assert_eq!(format!("{:#?}", ours::Pair(1, vec![])), "Pair(\n    1,\n    [],\n)");
}

#[test]
fn a_field_that_cannot_be_printed_is_an_underscore() {
    struct Secret;
    wl! {
        extern { type Secret; }
        struct Task { secret: Secret, run: fn(int) -> int, cost: int }
        fn task(secret: Secret, n: int) -> Task { Task { secret, run: |x| x + n, cost: 1 } }
    }
    let task = task(Secret, 2);
    assert_eq!(format!("{task:?}"), "Task { secret: _, run: _, cost: 1 }");
    assert_eq!((task.run)(3), 5);
}

#[test]
fn option_and_result_are_rusts_own() {
    wl! {
        fn divide(a: un int, b: un int) -> Result<int, un Option<int>> {
            if b == 0 { Err(None) } else if a % b != 0 { Err(Some(a % b)) } else { Ok(a / b) }
        }
        fn transpose<T, E>(value: Option<Result<T, E>>) -> Result<Option<T>, E> {
            match value { None => Ok(None), Some(Ok(x)) => Result::Ok(Option::Some(x)), Some(Err(e)) => Err(e) }
        }
    }
    assert_eq!([divide(6, 3), divide(7, 3), divide(1, 0)], [Ok(2), Err(Some(1)), Err(None)]);
    for value in [None, Some(Ok('a')), Some(Err("b"))] {
        assert_eq!(transpose(value), value.transpose());
    }
}

#[test]
fn an_alias_is_its_type_in_both_languages() {
    wl! {
        type Count = un int;
        type Entry<T> = (Count, T);
        type Table<T> = list<Entry<T>>;
        type Step = un fn(int) -> int;
        fn add<T>(table: Table<T>, n: Count, x: T) -> Table<T> { [(n * n, x), ..table] }
        fn twice(f: Step) -> int { f(f(1)) }
    }
    let table: Table<bool> = List::new();
    let entries: Vec<Entry<bool>> = add(table, 3, true).into();
    assert_eq!((entries, twice(|x| x * 3)), (vec![(9, true)], 9));
}

#[test]
fn an_un_type_is_shared_and_can_be_used_again() {
    wl! {
        #[derive(PartialEq)]
        un enum Term { Number(int), Sum(Term, Term) }
        un struct Setting { weights: array, term: Term }
        fn doubled(term: un Term, n: un int) -> un Term { if n == 0 { term } else { doubled(Term::Sum(term, term), n - 1) } }
        fn value(term: un Term) -> int { match term { Term::Number(n) => id(n), Term::Sum(a, b) => value(a) + value(b) } }
        fn weigh(setting: un Setting) -> int { setting.weights[0] * value(setting.term) + len(setting.weights) }
    }
    let one = || Shared::new(Term::Number(1));
    assert_eq!(doubled(Term::Number(1), 1), Term::Sum(one(), one()));
    let setting = Setting { weights: [2].into(), term: doubled(Term::Number(1), 10) };
    assert_eq!((weigh(setting.clone()), weigh(setting)), (2049, 2049));
    // Were the halves copied, this would have 2^100 nodes.
    assert!(allocation_counter::measure(|| drop(doubled(Term::Number(1), 100))).count_total <= 200);
}

#[test]
fn one_type_can_be_li_in_one_place_and_un_in_another() {
    wl! {
        #[derive(PartialEq)]
        struct Point { x: un int, y: un int }
        #[derive(PartialEq)]
        struct Wrap<T>(T);
        fn own(p: un Point) -> (Point, un Point) { (Point { x: p.y, y: p.x }, p) }
        fn wrap(a: array, n: un int) -> (Wrap<array>, un (Wrap<int>, Wrap<int>)) { let w = un Wrap(n); (Wrap(a), (w, w)) }
    }
    assert_eq!(own(Point { x: 1, y: 2 }), (Point { x: 2, y: 1 }, Point { x: 1, y: 2 }));
    assert_eq!(wrap(vec![1], 2), (Wrap(vec![1]), (Wrap(2), Wrap(2))));
}

#[test]
fn recursion_through_other_types() {
    wl! {
        struct Rose { label: int, children: list<Rose> }
        struct Link { value: int, next: Option<Link> }
        enum Even { Zero, Next(Odd) }
        struct Odd(Even);
        enum Pairs { End, More((int, Pairs)) }
        enum Stream { Cons(int, fn() -> Stream), Done }

        fn rose(r: Rose) -> int { let Rose { label, children } = r; label + forest(children) }
        fn forest(rs: list<Rose>) -> int { match rs { [] => 0, [r, ..rest] => rose(r) + forest(rest) } }
        fn links(n: un int) -> Option<Link> { if n == 0 { None } else { Some(Link { value: id(n), next: links(n - 1) }) } }
        fn total(link: Option<Link>) -> int { match link { None => 0, Some(Link { value, next }) => value + total(next) } }
        fn half(n: Even) -> int { match n { Even::Zero => 0, Even::Next(Odd(rest)) => 1 + half(rest) } }
        fn pairs(p: Pairs) -> int { match p { Pairs::End => 0, Pairs::More((n, rest)) => n + pairs(rest) } }
        fn down(n: un int) -> Stream { if n == 0 { Stream::Done } else { Stream::Cons(id(n), || down(n - 1)) } }
        fn drain(s: Stream) -> int { match s { Stream::Done => 0, Stream::Cons(n, rest) => n + drain(rest()) } }

        fn all() -> (int, int, int, int, int) {
            let leaves = [Rose { label: 2, children: [] }, Rose { label: 3, children: [] }];
            let four = Even::Next(Odd(Even::Next(Odd(Even::Zero))));
            let two = Pairs::More((1, Pairs::More((2, Pairs::End))));
            (rose(Rose { label: 1, children: leaves }), total(links(4)), half(four), pairs(two), drain(down(5)))
        }
    }
    assert_eq!(all(), (6, 10, 2, 3, 15));
    assert_eq!(format!("{:?}", links(1)), "Some(Link { value: 1, next: None })");
}

#[test]
fn a_type_may_take_a_name_that_generated_code_also_uses() {
    wl! {
        enum Vec { Box(int), Rc(Vec) }
        struct Meter(array);
        un struct Clone(list<int>);
        fn all(meter: un Clone) -> (Vec, Meter, un Clone, un Clone) { (Vec::Rc(Vec::Box(1)), Meter(range(1)), meter, meter) }
    }
    assert_eq!(format!("{:?}", all(Clone([2].into()))), "(Rc(Box(1)), Meter([0]), Clone([2]), Clone([2]))");
}

#[test]
fn an_enum_with_no_variants() {
    wl! {
        enum Never {}
        fn sure(result: Result<int, Never>) -> int { match result { Ok(n) => n, Err(never) => match never {} } }
    }
    assert_eq!(sure(Ok(3)), 3);
}

#[test]
fn a_type_of_an_expression_block_can_leave_it() {
    let value = wl! { enum Answer { Yes(int), No } (Answer::Yes(1), Answer::No) };
    assert_eq!(format!("{value:?}"), "(Yes(1), No)");
}

#[test]
fn an_unrestricted_block_shares_its_data() {
    wl! {
        #![unrestricted]
        enum Stack<T> { Empty, Push(T, Stack<T>) }
        fn depth<T>(s: hi Stack<T>) -> int { match s { Stack::Empty => 0, Stack::Push(_, rest) => 1 + depth(rest) } }
        fn fork() -> (int, int) { let s = Stack::Push(range(2), Stack::Empty); (depth(Stack::Push(range(1), s)), depth(s)) }
    }
    assert_eq!(fork(), (2, 1));
}
