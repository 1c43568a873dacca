//! Closures that cross between `wl!` and Rust.

use crate::thread::on_small_stack;
use std::panic::{AssertUnwindSafe, catch_unwind};
use wlt::{Meter, wl};

#[test]
fn a_chain_that_goes_through_extern_values_is_dropped() {
    wl! {
        struct Thunk(fn() -> int);
        extern {
            type Earlier = Option<Thunk<'static>>;
            fn force(earlier: Earlier) -> int = |earlier| earlier.map_or(0, |thunk| (thunk.0)());
        }
        fn after(earlier: Earlier) -> Thunk { Thunk(|| force(earlier) + 1) }
    }
    let chain = |length| (1..length).fold(after(None), |earlier, _| after(Some(earlier)));
    on_small_stack(move || {
        drop(chain(100_000));
        assert_eq!((chain(100_000).0)(), 100_000);
    });
}

#[test]
fn a_shared_function_can_be_a_hidden_parameter() {
    wl! {
        fn twice(f: hi un fn(int) -> int, x: int) -> int { f(f(x)) }
        fn four_times(f: un fn(int) -> int) -> int { let run = twice; run(f, twice(f, 1)) }
    }
    assert_eq!((twice(|x| x * 3, 1), four_times(|x| x * 3)), (9, 81));
}

#[test]
fn a_closure_consumes_a_mutable_reference() {
    wl! {
        extern {
            type Log<'a> = &'a mut Vec<i64>;
            fn note(log: Log, n: int) -> Log = |log, n| { log.push(n); log };
        }
        fn here(log: Log) -> Log { let later = |n: int| note(log, n); later(1) }
        fn stored(log: Log) -> Option<fn() -> fn() -> Log> { Some(|| || note(log, 2)) }
    }
    let mut log = Vec::new();
    stored(here(&mut log)).unwrap()()();
    assert_eq!(log, [1, 2]);
}

#[test]
fn nested_lifetimes_stand_in_a_function_type_alone() {
    struct Twice<'outer, 'inner>(&'outer &'inner i64);
    wl! {
        extern { type Twice<'outer, 'inner>; fn read(twice: Twice) -> int = |twice| **twice.0; }
        fn all(n: un int, get: un fn() -> Twice) -> list<int> { if n == 0 { [] } else { [read(get()), ..more(n, get)] } }
        fn more(n: un int, get: un fn() -> Twice) -> list<int> { all(n - 1, get) }
    }
    let number = 4;
    let reference = &number;
    assert_eq!(all(2, || Twice(&reference)), [4, 4]);
}

#[test]
fn a_returned_closure_is_send_if_what_it_holds_is() {
    wl! {
        fn at_once(a: array) -> fn(int) -> int { |i| a[i] }
        fn after_work(a: array) -> fn(int) -> int { let a = a[0 <- 9]; let get = |i: int| a[i]; |i| get(i) }
    }
    let (first, second) = (at_once(vec![1]), after_work(vec![1]));
    assert_eq!(std::thread::spawn(move || (first(0), second(0))).join().unwrap(), (1, 9));
}

#[test]
fn rust_may_drop_forget_or_keep_a_closure_that_reads_a_hidden_value() {
    wl! { fn show(a: array, to: fn(fn() -> int)) -> array { to(|| a[0]); a } }
    assert_eq!(show(vec![1], |read| assert_eq!(read(), 1)), [1]);
    assert_eq!(show(vec![1], drop), [1]);
    assert_eq!(show(vec![1], std::mem::forget), [1]);
    let (sender, receiver) = std::sync::mpsc::channel();
    assert_eq!(show(vec![1], move |read| sender.send(read).unwrap()), [1]);
    let panic = catch_unwind(AssertUnwindSafe(receiver.recv().unwrap())).expect_err("the array has gone back");
    assert!(panic.downcast_ref::<String>().is_some_and(|message| message.contains("reads a hidden value")));
}

#[test]
fn the_meter_sees_what_rust_passes_through_a_closure_inside_a_value() {
    wl! {
        fn measures() -> list<fn(array) -> int> { [|a| len(a)] }
        fn first(make: Option<fn() -> array>) -> int { match make { Some(make) => len(make()), None => 0 } }
    }
    let mut meter = Meter::new();
    assert!(measures_in(&mut meter).into_iter().map(|measure| measure(vec![0; 7])).eq([7]));
    assert_eq!(meter.cost().input, 7);
    let mut meter = Meter::new();
    assert_eq!(first_in(Some(Box::new(|| vec![0; 7])), &mut meter), 7);
    assert_eq!(meter.cost().input, 1 + 7);
}

#[test]
fn a_closure_that_borrows_joins_a_list_that_is_older() {
    wl! {
        fn run(fs: list<un fn(int) -> int>) -> int { match fs { [] => 0, [f, ..rest] => f(run(rest)) } }
        fn local() -> int {
            let fs: list<un fn(int) -> int> = [|x| x + 10];
            let a = array![1];
            let result = run([|x| x + a[0], ..fs]);
            drop(a);
            result
        }
        fn given(fs: list<un fn(int) -> int>, a: array) -> int {
            let result = run([|x| x + a[0], ..fs]);
            drop(a);
            result
        }
        fn assignable(mut fs: list<un fn(int) -> int>, a: array) -> int {
            let result = run([|x| x + a[0], ..fs]);
            drop(a);
            result
        }
        fn all() -> (int, int, int) { (local(), given([|x| x + 20], array![2]), assignable([|x| x + 30], array![3])) }
    }
    assert_eq!(all(), (11, 22, 33));
}

#[test]
fn a_closure_borrows_in_a_function_that_changes_other_closures() {
    wl! {
        #![implicit]
        type Step = un fn(int) -> int;
        fn run(fs: list<Step>) -> int { match fs { [] => 0, [f, ..rest] => f(run(rest)) } }
        fn extend(fs: mut list<Step>, name: un str) -> un str {
            let a = array![1];
            let n = run([|x| x + a[0]]);
            drop(a);
            fs = [|x| x + n, ..replace(fs, [])];
            name
        }
        fn all() -> (int, un str, un str) {
            let (mut fs, name): (list<Step>, un str) = ([|x| x + 10], "a");
            let same = extend(fs, name);
            (run(fs), same, name)
        }
    }
    assert_eq!(format!("{:?}", all()), r#"(11, "a", "a")"#);
}

#[test]
fn a_closure_borrows_in_a_loop_that_builds_other_closures() {
    wl! {
        #![implicit]
        type Step = un fn(int) -> int;
        enum Chain { End, Link(Step, Chain) }
        fn run(fs: list<Step>) -> int { match fs { [] => 0, [f, ..rest] => f(run(rest)) } }
        fn adder(n: int) -> Step { |x| x + n }
        fn listed(n: int) -> list<Step> {
            if n == 0 { return []; }
            let a = array![n];
            let k = run([|x| x + a[0]]);
            drop(a);
            [adder(k), ..listed(n - 1)]
        }
        fn chained(n: int) -> Chain {
            if n == 0 { return Chain::End; }
            let a = array![n];
            let k = run([|x| x + a[0]]);
            drop(a);
            Chain::Link(adder(k), chained(n - 1))
        }
        fn follow(chain: Chain) -> int { match chain { Chain::End => 0, Chain::Link(f, rest) => f(follow(rest)) } }
        fn all() -> (int, int) { (run(listed(3)), follow(chained(4))) }
    }
    assert_eq!(all(), (6, 10));
}
