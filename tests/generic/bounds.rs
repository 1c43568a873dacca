//! Rust's traits as bounds.

use crate::rustc::Crate;
use std::fmt::{Debug, Display};
use std::io::{BufWriter, Write};
use std::ops::Add;

wlt::wl! {
    #![implicit]
    extern {
        fn add<T: Add<Output = T> + drop>(self: T, other: T) -> T;
        fn convert<T: Into<U> + drop, U>(value: T) -> U = Into::into;
        fn call<F: for<'a> Fn(&'a i64) -> i64 + 'static>(f: hi F, n: int) -> int = |f, n| f(&n);
        type BufWriter<W>;
        fn buffer<W: Write>(inner: W) -> BufWriter<W> = BufWriter::new;
        fn put<W: Write>(self: mut BufWriter<W>, byte: u8) = |out, byte| out.write_all(&[byte]).unwrap();
        fn finish<W: Write>(self: BufWriter<W>) -> W = |out| out.into_inner().ok().unwrap();
    }

    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Size { Small, Large(int) }

    fn larger<T: Ord + drop>(a: T, b: T) -> T { if a < b { b } else { a } }

    fn all_larger() -> (int, str, array, list<int>, (int, bool), Option<char>, Size) {
        (larger(1, 2), larger("b", "a"), larger(array![1], array![1, 0]), larger([2], [1, 5]), larger((1, true), (1, false)),
            larger(None, Some('a')), larger(Size::Large(1), Size::Small))
    }

    /// It only reads, so `T` may be a resource.
    fn ordered<T: PartialOrd>(a: T, b: T) -> (T, T) { if a <= b { (a, b) } else { (b, a) } }

    fn same_inside<T: PartialEq>(a: hi Option<T>, b: hi Option<T>, c: hi list<T>) -> bool { a == b && c == c }

    fn describe<T: Display, U: Debug>(a: hi T, b: hi array<U>) -> str { format!("{a} {b:?}") }

    fn sum<T: Add<Output = T> + copy, U: Into<T> + copy>(start: T, items: hi array<U>) -> T {
        let mut total = start;
        for item in items { total = total.add(convert(item)); }
        total
    }

    fn sums() -> (int, f64, str) { (sum(1, b"ab"), sum(0.5, array![1u8, 2]), describe("a", array![Size::Small])) }

    fn twice<F: for<'a> Fn(&'a i64) -> i64 + 'static + drop>(f: F) -> int { call(f, call(f, 1)) }

    /// Rust's `BufWriter` cannot even be named without the bound.
    struct Log<W: Write> { out: BufWriter<W>, lines: int }

    impl<W: Write> Log<W> {
        fn line(&mut self, byte: u8) { self.out.put(byte); self.lines += 1; }
    }

    fn logged<W: Write>(inner: W, count: int) -> (int, W) { even(Log { out: buffer(inner), lines: 0 }, count) }

    fn even<W: Write>(mut log: Log<W>, left: int) -> (int, W) {
        if left == 0 { let Log { out, lines } = log; (lines, out.finish()) } else { log.line(b'e'); odd(log, left - 1) }
    }

    fn odd<W: Write>(mut log: Log<W>, left: int) -> (int, W) { log.line(b'o'); even(log, left - 1) }

    fn logged_to_array() -> (int, array<u8>) { logged(array![], 4) }
}

#[test]
fn the_comparisons_read_whatever_rust_can_compare() {
    let expected = (2, "b".to_owned(), vec![1, 0], vec![2].into(), (1, true), Some('a'), Size::Large(1));
    assert_eq!(all_larger(), expected);
    assert_eq!(ordered(2.5, 1.5), (1.5, 2.5));
    assert!(same_inside(&Some(1), &Some(1), &vec![2].into()));
    assert!(!same_inside(&None, &None, &vec![f64::NAN].into()));
}

#[test]
fn a_bound_may_have_arguments_and_lifetimes() {
    assert_eq!(sums(), (196, 3.5, "a [Small]".to_owned()));
    assert_eq!(twice(|n| n * 3), 9);
    assert_eq!(logged_to_array(), (4, b"eoeo".to_vec()));
}

/// Each line that ends in a comment has one error, at the word in that comment.
#[test]
fn a_bound_that_does_not_hold_is_one_error_at_the_call() {
    let source = "use std::hash::Hash;
        mod library {
            use std::fmt::Display;
            wlt::wl! { #![export] pub fn show<T: Display>(x: hi T) -> str { format!(\"{x}\") }
                pub fn less<T: Ord>(a: hi T, b: hi T) -> bool { a < b } }
        }
        wlt::wl! {
            #![implicit]
            use library::{less, show};
            extern {
                type Set<T>: drop = std::collections::HashSet<T>;
                fn insert<T: Hash + Eq + drop>(self: mut Set<T>, x: T) -> bool;
                type Heap<T: Ord> = Vec<T>;
                fn heap<T>() -> Heap<T> = Vec::new;
                async fn send<T: Hash>(x: hi T) = async |_| ();
            }
            pub struct Plain;
            pub enum Tree<T: Ord> { Leaf, Node(Tree<T>, T) }
            pub fn larger<T: Ord + drop>(a: T, b: T) -> T { if a < b { b } else { a } }
            pub async fn pass<T: Hash>(x: hi T) { send(x).await }
            pub fn keep<T: Hash>(a: T) -> T { a }
            pub fn copy<T: Clone + drop>(a: hi T) -> T { id(a) }
            pub fn a() -> Plain { larger(Plain, Plain) } // larger
            pub fn b() -> array<Plain> { array![Plain].larger(array![Plain]) } // larger
            pub fn c() -> (int, f64) { keep((1, 2.0)) } // keep
            pub fn d(set: mut Set<Plain>) -> bool { set.insert(Plain) } // insert
            pub fn e<T: Clone>(x: T) -> T { keep(x) } // keep
            pub fn f() -> Tree<Plain> { Tree::Node(Tree::Leaf, Plain) } // Tree::Node
            pub fn g() -> Heap<Plain> { heap() } // heap
            pub fn h() -> str { show(Plain) } // show
            pub fn l(x: hi list<Plain>) -> bool { less(x, x) } // less
            pub async fn m(x: hi Plain) { pass(x).await } // pass
            pub fn i(x: hi Plain) -> Plain { copy(x) } // copy
            pub async fn j(x: hi Plain) { send(x).await } // send
            pub fn k() -> un fn(Plain) -> Plain { keep } // keep
        }
        impl PartialEq for Plain { fn eq(&self, _: &Plain) -> bool { true } }
        impl Eq for Plain {}";
    let reports = Crate::new("unmet", source).reports(&["--crate-type=lib", "--emit=metadata", "-Awarnings"]);
    let marked = (1..).zip(source.lines()).filter_map(|(number, line)| {
        let (code, word) = line.split_once(" // ")?;
        Some((number, code.find(word)? + 1))
    });
    let found: Vec<_> = reports.iter().map(|report| (report.line, report.column)).collect();
    assert_eq!(found, marked.collect::<Vec<_>>(), "{reports:#?}");
    assert!(
        reports.iter().all(|report| report.text.starts_with("error[E0277]") && !report.text.contains("__")),
        "{reports:#?}"
    );
}

#[test]
fn a_malformed_bound_is_one_error() {
    let source = "wlt::wl! { pub fn f<T: Ord Eq>(x: T) -> T { x } }\npub fn g() -> i64 { f(1) }";
    let reports = Crate::new("malformed", source).check();
    assert!(reports.len() == 1 && reports[0].text.contains("[WL016] this is not a Rust bound"), "{reports:#?}");
}
