//! One block's functions and types, used from another.

use crate::rustc::Crate;
use wlt::{Meter, wl};

mod stack {
    wlt::wl! {
        pub enum Stack { Empty, Push(int, Stack) }

        pub fn new() -> Stack { Stack::Empty }
        pub fn push(stack: Stack, n: int) -> Stack { Stack::Push(n, stack) }
        pub fn depth(stack: hi Stack) -> int { match stack { Stack::Empty => 0, Stack::Push(_, rest) => 1 + depth(rest) } }
        pub(super) fn into_list(stack: Stack) -> list<int> {
            match stack { Stack::Empty => [], Stack::Push(n, rest) => [n, ..into_list(rest)] }
        }
        pub fn length<T>(xs: hi list<T>) -> int { match xs { [] => 0, [_, ..rest] => 1 + length(rest) } }
        pub fn last(a: hi array) -> int { a[len(a) - 1] }
        pub fn scale(x: hi int, by: un int) -> int { x * by }
    }
}

wl! {
    extern {
        type Stack = stack::Stack;
        fn new() -> Stack = stack::new;
        fn push(stack: Stack, n: int) -> Stack = stack::push;
        fn depth(stack: hi Stack) -> int = stack::depth;
        fn into_list(stack: Stack) -> list<int> = stack::into_list;
        fn length(xs: hi list<int>) -> int = stack::length;
        fn last(a: hi array) -> int = stack::last;
        fn scale(x: int, by: int) -> int = |x, by| stack::scale(&x, by);
    }

    fn summary(a: hi array) -> (int, list<int>) {
        let stack = push(push(new(), last(a)), scale(a[0], 10));
        let depth = depth(stack);
        let xs = into_list(push(stack, depth));
        (length(xs), xs)
    }
}

#[test]
fn from_another_module() {
    assert_eq!(summary(&[4, 5, 6]), (3, [2, 40, 6].into()));
}

#[test]
fn from_another_crate() {
    let library = "wlt::wl! {
        pub enum Chain<T> { End, Link(T, Chain<T>) }
        pub fn down(n: un int) -> Chain<int> { if n == 0 { Chain::End } else { Chain::Link(id(n), down(n - 1)) } }
        pub fn listed<T>(c: Chain<T>) -> list<T> { match c { Chain::End => [], Chain::Link(x, c) => [x, ..listed(c)] } }
    }";
    let user = r#"wlt::wl! {
        extern {
            type Chain = chains::Chain<i64>;
            fn down(n: int) -> Chain = chains::down;
            fn listed(chain: Chain) -> list<int> = chains::listed;
        }
        fn framed(n: int) -> list<int> { [0, ..listed(down(n))] }
    }
    fn main() { print!("{:?} {:?}", framed(2), chains::down(1)); }"#;
    let library = Crate::new("chains", library);
    library.build(&["--crate-type=lib"]);
    let dependency = format!("--extern=chains={}", library.directory.join("libchains.rlib").display());
    assert_eq!(Crate::new("user", user).run(&[&dependency]), "[0, 2, 1] Link(1, End)");
}

wl! {
    extern {
        type Stack = stack::Stack;
        fn depth(stack: hi Stack) -> int = stack::depth;
    }
    fn square(n: un int) -> int { n * n }
    fn is_deep(stack: hi Stack) -> bool { depth(stack) > 1 }
}

wl! {
    extern { fn square(n: int) -> int; }
    fn fourth(n: int) -> int { square(square(n)) }
}

#[test]
fn blocks_of_one_module_may_declare_the_same_names() {
    assert_eq!(fourth(3), 81);
    assert!(!is_deep(&stack::push(stack::new(), 1)));
}

#[test]
fn the_meter_counts_another_blocks_function_as_one_operator() {
    let mut meter = Meter::new();
    fourth_in(3, &mut meter);
    assert_eq!((meter.cost().created, meter.cost().freed), (2, 2));
}

#[test]
fn an_unrestricted_block_calls_operators_on_shared_values() {
    let all = wl! {
        #![unrestricted]
        // Here `hi array` means `un array`.
        extern { fn last(a: hi array) -> int = |a| stack::last(&a); }
        let a = range(3);
        (last(a[2 <- 7]), last(a))
    };
    assert_eq!(all, (7, 2));
}

#[test]
fn a_public_extern_type_has_its_name_in_rust() {
    mod text {
        wlt::wl! {
            extern { pub type Word<'a> = &'a str; }
            pub fn twice(word: un Word) -> (un Word, un Word) { (word, word) }
        }
    }
    let word: text::Word<'_> = "a";
    assert_eq!(text::twice(word), ("a", "a"));
}
