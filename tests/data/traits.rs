//! Generated types have what a Rust programmer's own would have.

use crate::thread::on_small_stack;
use std::collections::{BTreeSet, HashSet};
use std::panic::{RefUnwindSafe, UnwindSafe};
use wlt::{Boxed, List, wl};

wl! {
    extern { type Text<'a> = &'a str; }

    enum Words { End, More(Text, Words) }
    enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    enum Full<T> { Tip(T), Fork(Full<T>, Full<T>) }
    struct Linked<T> { value: T, next: Option<Linked<T>>, pair: Result<(Linked<T>, T), int> }
    struct Rose<T>(T, list<Rose<T>>);

    #[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Everything {
        linear: list<int>,
        shared: un list<int>,
        table: un array,
        children: list<Everything>,
        next: Option<Everything>,
        chain: un Chain,
    }

    #[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    un enum Chain { #[default] End, Link(Chain) }

    #[derive(PartialEq, PartialOrd)]
    struct Floats(list<f64>, un array<f64>);

    enum Thirteen { End, More((int, int, int, int, int, int, int, int, int, int, int, int, Thirteen)) }
    enum Forty {
        End,
        More((
            un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int,
            un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int,
            un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int, un int,
            Forty,
        )),
    }
    fn forty(n: un int) -> Forty {
        if n == 0 {
            Forty::End
        } else {
            Forty::More((
                0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                forty(n - 1),
            ))
        }
    }
    fn length(wide: Forty) -> int {
        match wide {
            Forty::End => 0,
            Forty::More((.., rest)) => 1 + length(rest),
        }
    }

    fn free<A: un>(items: list<A>, maybe: Option<(A, int)>) { drop(items); drop(maybe); }
}

#[test]
fn recursive_types_are_covariant() {
    type All<'a> = (Words<'a>, Tree<&'a str>, Full<&'a str>, Option<Linked<&'a str>>, Rose<&'a str>);
    fn shorten<'a>(all: All<'static>, word: &'a str) -> All<'a> {
        let (words, tree, full, linked, rose): All<'a> = all;
        (Words::More(word, Boxed::new(words)), tree, full, linked, rose)
    }
    let word = String::from("short");
    let all = shorten((Words::End, Tree::Leaf, Full::Tip("a"), None, Rose("b", List::new())), &word);
    assert_eq!(format!("{all:?}"), r#"(More("short", End), Leaf, Tip("a"), None, Rose("b", []))"#);
}

#[test]
fn a_field_is_the_box_type_that_rust_writes() {
    fn left(tree: Tree<i64>) -> Option<Boxed<Tree<i64>>> {
        if let Tree::Node(left, ..) = tree { Some(left) } else { None }
    }
    let leaf = Boxed::new(Tree::Leaf);
    assert!(matches!(left(Tree::Node(leaf, 1, Tree::Leaf.into())).as_deref(), Some(Tree::Leaf)));
}

#[test]
fn every_kind_of_field_can_be_ordered_hashed_and_defaulted() {
    let empty = Everything::default;
    let ascending = [
        empty(),
        Everything { chain: Chain::Link(Chain::End.into()), ..empty() },
        Everything { next: Some(empty()).into(), ..empty() },
        Everything { children: [empty()].into(), ..empty() },
        Everything { table: [1].into(), ..empty() },
        Everything { shared: [1, 9].into(), ..empty() },
        Everything { shared: [2].into(), ..empty() },
        Everything { linear: [1].into(), ..empty() },
        Everything { linear: [1, 0].into(), ..empty() },
    ];
    assert!(BTreeSet::from_iter(ascending.iter().rev()).into_iter().eq(&ascending));
    assert_eq!(HashSet::<_>::from_iter(ascending.iter().chain(&ascending.clone())).len(), ascending.len());
    let floats = |x: f64| Floats([x].into(), [x].into());
    assert!(floats(1.0) < floats(2.0) && floats(f64::NAN).partial_cmp(&floats(1.0)).is_none());
}

#[test]
fn deep_lists_are_ordered_without_overflow() {
    on_small_stack(|| {
        let wrap = |inner, _| Everything { children: [inner].into(), ..Everything::default() };
        let nest = |depth| (0..depth).fold(Everything::default(), wrap);
        assert!(nest(20_000) < nest(20_001));
    });
}

#[test]
fn values_cross_threads_and_unwinding() {
    fn crosses<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Debug>(value: T) -> String {
        std::thread::scope(|scope| scope.spawn(move || format!("{value:?}")).join().expect("it prints"))
    }
    assert!(crosses(Everything::default()).starts_with("Everything {"));
    assert_eq!(crosses((Words::End, Tree::<u8>::Leaf, Full::Tip(1), Thirteen::End)), "(End, Leaf, Tip(1), End)");
}

#[test]
fn a_recursive_field_may_be_a_tuple_of_any_width() {
    assert_eq!(length(forty(1_000)), 1_000);
    let wide = Thirteen::More(Boxed::new((0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, Thirteen::End)));
    assert!(matches!(wide, Thirteen::More(parts) if parts.11 == 11));
}

#[test]
fn what_holds_only_an_un_parameter_can_be_dropped() {
    let mut meter = wlt::Meter::new();
    free_in(List::from([1, 2]), Some((3, 4)), &mut meter);
    // Two conses and the end; the `Some`, the tuple and its `int`.
    assert_eq!(meter.cost().freed, 6);
}
