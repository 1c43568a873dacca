//! An imported item is all that it is at home.

use crate::shelf::{lock, stack, tree};
use std::sync::Mutex;
use std::task::{Context, Poll, Waker};
use wlt::{wl, wl_program};

#[test]
fn data_is_built_and_matched_and_is_one_rust_type() {
    let built: tree::Tree<i64> = wl! {
        use crate::shelf::tree::{Pair, Tree, mirror};
        let Pair(a, b) = Pair(1, 2);
        match mirror(Tree::Node(Tree::Node(Tree::Leaf, a, Tree::Leaf), b, Tree::Leaf)) {
            Tree::Node(l, x, r) => Tree::Node(l, x * 10, r),
            Tree::Leaf => Tree::Leaf,
        }
    };
    assert_eq!(format!("{:?}", tree::mirror(built)), "Node(Node(Leaf, 1, Leaf), 20, Leaf)");
}

#[test]
fn aliases_and_constants_mean_what_they_meant_at_home() {
    let span = wl! {
        use crate::shelf::tree::{ANSWER, Span};
        type Number = bool;
        const HALF: int = ANSWER / 2 + 1;
        let span: un Span = (HALF, ANSWER);
        let flag: Number = match 42 { ANSWER => true, other => other == 0 };
        (span, span, flag)
    };
    assert_eq!(span, ((22, 42), (22, 42), true));
}

#[test]
fn an_importer_may_make_a_type_un_that_its_home_never_does() {
    let sum = wl! {
        use crate::shelf::tree::{Pair, Side};
        fn pick(pair: un Pair<int>, side: un Side) -> un int {
            let Pair(a, b) = pair;
            match side { Side::Left => a, Side::Right => b }
        }
        let (pair, right) = (Pair(1, 2), Side::Right);
        pick(pair, right) + pick(pair, right) + pick(pair, Side::Left)
    };
    assert_eq!(sum, 5);
}

#[test]
fn a_type_can_hold_itself_through_an_imported_one() {
    let leaves = wl! {
        #![implicit]
        use crate::shelf::tree::Pair;
        enum Twig { Bud, Fork(Pair<Twig>) }
        fn buds(twig: Twig) -> int { match twig { Twig::Bud => 1, Twig::Fork(Pair(a, b)) => buds(a) + buds(b) } }
        buds(Twig::Fork(Pair(Twig::Bud, Twig::Fork(Pair(Twig::Bud, Twig::Bud)))))
    };
    assert_eq!(leaves, 3);
}

#[test]
fn functions_are_values_and_lend_text_and_lists() {
    let found = wl! {
        #![implicit]
        use crate::shelf::tree::*;
        fn total(items: hi list<int>) -> int { match items { [] => 0, [x, ..rest] => x + total(rest) } }
        let make = node;
        let words = make(Tree::Leaf, "four", Tree::Leaf);
        let lists = node(Tree::Leaf, map([1, 2], adder(10)), Tree::Leaf);
        (fold(words, 0, |n, word| n + len(word)), fold(lists, 0, |n, items| n + total(items)))
    };
    assert_eq!(found, (4, 23));
}

wl! {
    #![implicit]
    use crate::shelf::stack::Stack;

    fn words() -> Stack<str> {
        let mut words = Stack::new();
        for word in array!["a", "bb", "cc"] { words.push(word); }
        words.label += 5;
        words.confuse();
        words
    }

    fn survey(words: Stack<str>) -> (int, (int, int), int) { (words.count(|word| len(word) == 2), words.counts(), words.label) }
}

#[test]
fn generic_methods_reach_their_private_fields() {
    assert_eq!(survey(words()), (2, (0, 3), 5));
    let mut words: stack::Stack<String> = words();
    words.push("from Rust".to_owned());
    assert_eq!(words.into_array(), ["from Rust", "cc", "bb", "a"]);
}

mod chain {
    wlt::wl! {
        #![export]
        #![implicit]

        pub struct Chain<T>: drop { value: T, next: Option<Chain<T>> }

        pub fn tabulate<T>(last: int, at: un fn(int) -> T) -> Chain<T> {
            if last == 0 { return Chain { value: at(0), next: None }; }
            Chain { value: at(last), next: Some(tabulate(last - 1, at)) }
        }

        pub fn fold<T, A>(chain: Chain<T>, so_far: A, step: un fn(A, T) -> A) -> A {
            let Chain { value, next } = chain;
            let so_far = step(so_far, value);
            match next { Some(rest) => fold(rest, so_far, step), None => so_far }
        }
    }
}

#[test]
fn a_struct_with_a_private_field_is_built_around_a_recursive_call() {
    let sum = wl! {
        #![implicit]
        use chain::{fold, tabulate};
        fold(tabulate(1000, |n| n * 2), 0, |sum, n| sum + n)
    };
    assert_eq!(sum, 1000 * 1001);
}

#[test]
fn a_library_resource_is_used_without_its_private_rust_type() {
    let seen = wl! {
        #![implicit]
        use crate::shelf::lock::{acquire, nest, with_permit};
        use crate::shelf::stack::Stack;
        let mut permits = Stack::new();
        for n in 0..3 { permits.push(acquire(n)); }
        let mut sum = with_permit(|permit| permit.number + 100);
        for permit in permits.into_array() { sum += permit.number + permit.release(); }
        (sum, nest(200_000))
    };
    assert_eq!((seen, lock::held()), ((109, 200_000), 0));
}

#[test]
fn extern_items_keep_their_methods_and_abilities() {
    let written = wl! {
        #![implicit]
        use crate::shelf::lock::{FIRST, Ticket, close as finish, note, open, serial};
        const MINE: Ticket = FIRST;
        let _ = note();
        let (mut log, ticket) = (open(), MINE);
        log.write(serial(ticket));
        write(log, serial(ticket) + serial(FIRST));
        finish(log)
    };
    assert_eq!(written, [1, 2]);
}

#[test]
fn bounds_generic_externs_and_rusts_enums_need_no_rust_import() {
    let found = wl! {
        #![implicit]
        use crate::shelf::generic::*;
        fn largest<T: Ord + drop>(a: T, b: T, c: T) -> T { larger(larger(a, b), c) }
        let mut words = heap();
        words.push(largest("a", "c", "b"));
        words.push(quoted(7));
        let weight: int = weigh(21);
        let sign = match compare(1, weight) { Ordering::Less => -1, Ordering::Equal => 0, Ordering::Greater => 1 };
        (words.pop(), words.pop(), sign * weight)
    };
    assert_eq!(found, (Some("c".to_owned()), Some("'7'".to_owned()), -42));
}

wl! {
    use crate::shelf::generic::{count_down, later};
    async fn both(n: int) -> int { count_down(later(n).await).await }
}

#[test]
fn an_imported_async_function_is_awaited_and_stays_send() {
    fn poll_once(future: impl Future<Output = i64> + Send) -> Poll<i64> {
        std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }
    assert_eq!(poll_once(both(5)), Poll::Ready(5));
}

#[test]
fn a_strict_block_reads_a_public_field_in_place() {
    let number = wl! {
        use crate::shelf::lock::acquire;
        let permit = acquire(4);
        let twice = permit.number * 2;
        twice + permit.release()
    };
    assert_eq!(number, 9);
}

#[test]
fn a_panic_names_the_librarys_line() {
    static PLACE: Mutex<Option<(String, u32)>> = Mutex::new(None);
    let (thread, usual) = (std::thread::current().id(), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(at) if std::thread::current().id() == thread => {
            *PLACE.lock().unwrap() = Some((at.file().to_owned(), at.line()))
        }
        _ => usual(panic),
    }));
    let outcome = std::panic::catch_unwind(|| wl! { #![implicit] use crate::shelf::tree::at; at(array![1], 1) });
    let (file, line) = PLACE.lock().unwrap().take().expect("it has panicked");
    assert!(outcome.is_err() && file.ends_with("shelf.rs"), "{file}");
    assert_eq!(line, tree::LINE_OF_AT);
}

macro_rules! compiled_and_stepped {
    ($($block:tt)*) => {{
        let mut meter = wlt::Meter::new();
        let value = format!("{:?}", wl! { in &mut meter; $($block)* });
        (value, meter.cost(), wl_program! { $($block)* })
    }};
}

#[test]
fn the_machine_steps_through_an_import_at_the_same_cost() {
    let (value, cost, program) = compiled_and_stepped! {
        #![implicit]
        use crate::shelf::{facade::single, stack::Stack, tree::fold as reduce};
        let mut trees = Stack::new();
        trees.push(single(array![1, 2, 3]));
        trees.push(single(array![4]));
        trees.count(|tree| reduce(tree, 0, |n, numbers| n + len(numbers)) > 1)
    };
    let mut machine = program.machine();
    while machine.step().expect("it has no extern operator").is_some() {
        machine.check().expect("each configuration is well typed");
    }
    assert_eq!((value.as_str(), machine.cost()), ("1", cost));
}

#[test]
fn a_program_prints_its_own_items_under_its_own_names() {
    let program = wl_program! {
        use crate::shelf::tree::{node as join, mirror};
        use crate::shelf::facade::single;
        mirror(join(single(1), 2, single(3)))
    };
    let printed = program.to_string();
    assert!(printed.starts_with("use crate::shelf::tree::node as join;\n") && !printed.contains("fn "), "{printed}");
    let source = format!(
        "#![allow(dead_code)] mod shelf {{ {} }} fn main() {{ print!(\"{{}}\", wlt::wl_program! {{ {printed} }}); }}",
        include_str!("shelf.rs")
    );
    assert_eq!(crate::rustc::Crate::new("printed", &source).run(&[]), printed);
}
