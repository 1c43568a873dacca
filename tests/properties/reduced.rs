//! Generated programs that once went wrong, cut down to what mattered.

/// Compiles the items, and compares `run()` on the default store, a meter and the machine.
macro_rules! agrees {
    ($name:ident: $($items:tt)*) => {
        #[test]
        fn $name() {
            wlt::wl! { $($items)* }
            let (mut machine, mut meter) = (wlt::wl_program! { $($items)* run() }.machine(), wlt::Meter::new());
            let value = machine.run(crate::BUDGET).expect("it ends");
            assert_eq!(format!("{:?}", run()), value);
            assert_eq!((format!("{:?}", run_in(&mut meter)), meter.cost()), (value, machine.cost()));
        }
    };
}

agrees! { a_variant_of_a_generic_enum_that_holds_a_function:
    enum Later<T> { Now(T), Then(fn() -> T) }
    fn force<T>(later: Later<T>) -> T { match later { Later::Now(x) => x, Later::Then(f) => f() } }
    fn run() -> int { force(Later::Now(1)) + force(Later::Then(|| 2)) }
}

agrees! { a_function_parameter_that_is_kept_but_not_returned:
    fn twice(f: un fn(int) -> int) -> int { let (g, h) = (f, f); g(h(1)) }
    fn run() -> int { twice(|x| x + 1) }
}

agrees! { a_function_parameter_that_is_passed_on_to_mutual_tail_calls:
    fn even(f: un fn(un int) -> int, n: un int) -> int { if n == 0 { f(n) } else { odd(f, n - 1) } }
    fn odd(f: un fn(un int) -> int, n: un int) -> int { if n == 0 { f(1) } else { even(f, n - 1) } }
    fn start(f: un fn(un int) -> int) -> int { even(f, 3) }
    fn run() -> int { start(|x| x + 1) }
}

agrees! { a_loan_beside_a_function_that_takes_closures:
    fn count(fs: hi list<un fn(fn() -> int) -> int>) -> int { match fs { [] => 0, [_, ..rest] => 1 + count(rest) } }
    fn finish(fs: list<un fn(fn() -> int) -> int>) -> int { match fs { [] => 0, [f, ..rest] => f(|| 5) + finish(rest) } }
    fn run() -> int { let fs = [|g: fn() -> int| g()]; let n = count(fs); n + finish(fs) }
}

agrees! { a_closure_that_reads_a_loan_is_given_to_the_callers_function:
    fn inner(a: hi array, with: un fn(fn() -> int) -> int) -> int { with(|| a[1]) }
    fn outer(a: hi array, with: un fn(fn() -> int) -> int) -> int { inner(a, with) + 1 }
    fn run() -> (int, array) { let a = range(2); (outer(a, |g| g()), a) }
}
