//! Programs that are hard for the code generator, cut down to what matters.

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
    #[allow(deprecated)]
    fn inner(a: hi array, with: un fn(fn() -> int) -> int) -> int { with(|| a[1]) }
    fn outer(a: hi array, with: un fn(fn() -> int) -> int) -> int { inner(a, with) + 1 }
    fn run() -> (int, array) { let a = range(2); (outer(a, |g| g()), a) }
}

agrees! { a_box_is_reused_although_another_arm_reads_into_it:
    enum Chain { Nil, Cons(int, Chain) }
    fn length(xs: hi Chain) -> int { match xs { Chain::Nil => 0, Chain::Cons(_, rest) => 1 + length(rest) } }
    #[in_place]
    fn look_ahead(xs: Chain) -> Chain {
        match xs {
            Chain::Nil => Chain::Nil,
            Chain::Cons(x, rest) => match hi rest {
                Chain::Nil => Chain::Cons(x, look_ahead(rest)),
                Chain::Cons(y, later) => Chain::Cons(x + y + length(later), look_ahead(rest)),
            },
        }
    }
    fn run() -> Chain { look_ahead(Chain::Cons(1, Chain::Cons(2, Chain::Cons(3, Chain::Nil)))) }
}

agrees! { a_box_is_opened_for_a_node_that_is_built_before_its_value_is_needed:
    enum Chain { Nil, Cons(int, Chain) }
    #[in_place]
    fn reverse(onto: Chain, xs: Chain) -> Chain {
        match xs { Chain::Nil => onto, Chain::Cons(x, rest) => reverse(Chain::Cons(x, onto), rest) }
    }
    fn run() -> Chain { reverse(Chain::Nil, Chain::Cons(1, Chain::Cons(2, Chain::Nil))) }
}

agrees! { work_before_a_closure_is_counted_alike_in_whole_and_partial_calls:
    fn shift((by, times): (int, int)) -> fn((int, int)) -> int { let step = by * times; |(a, b)| a + b + step }
    fn run() -> (int, int) { let later = shift((2, 3)); (shift((4, 5))((1, 1)), later((0, 1))) }
}

agrees! { a_cycle_builds_values_of_two_types:
    enum Even<T> { Zero(T), Next(int, Odd<T>, bool) }
    un enum Tag { End, More(Other) }
    un enum Other { Back(Tag) }
    enum Odd<T> { Stop(T), Next(Even<T>) }
    fn even<T>(n: un int, x: T) -> Even<T> {
        if n == 0 { Even::Zero(x) } else { Even::Next(id(n), if n == 1 { Odd::Stop(x) } else { odd(n - 1, x) }, true) }
    }
    fn odd<T>(n: un int, x: T) -> Odd<T> { if n == 7 { odd(n - 1, x) } else { Odd::Next(even(n - 1, x)) } }
    fn tag(n: un int) -> un Tag { if n == 0 { Tag::End } else { Tag::More(other(n)) } }
    fn other(n: un int) -> un Other { Other::Back(tag(n - 1)) }
    fn run() -> (Even<array>, Odd<int>, Even<int>, un Other) { (even(8, range(2)), odd(3, 5), even(0, 1), other(2)) }
}

agrees! { a_cycle_builds_a_struct_and_an_option_of_it:
    struct Link { value: int, next: Option<Link> }
    fn link(n: un int) -> Link { Link { value: id(n), next: rest(n) } }
    fn rest(n: un int) -> Option<Link> { if n == 0 { None } else { Some(Link { value: 0, next: Some(link(n - 1)) }) } }
    fn run() -> (Link, Option<Link>, Option<Link>) { (link(2), rest(1), rest(0)) }
}

agrees! { a_temporary_is_lent_to_a_call_that_stays_in_its_box:
    enum Chain { Nil, Cons(Chain, int) }
    fn add(xs: Chain, amounts: hi array) -> Chain {
        match xs { Chain::Nil => Chain::Nil, Chain::Cons(rest, x) => Chain::Cons(add(rest, array![x, 1]), x + amounts[0]) }
    }
    fn run() -> Chain { add(Chain::Cons(Chain::Cons(Chain::Nil, 1), 2), range(1)) }
}
