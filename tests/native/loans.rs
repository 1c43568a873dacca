//! Closures on the heap that read hidden values, where Rust's lifetimes are hardest to satisfy.
//! Where one gets a copy, `#[allow(deprecated)]` accepts the warning.

/// Each program gives its value, and the same counts as on the paper's machine.
macro_rules! programs {
    ($($name:ident $value:literal { $($program:tt)* })*) => {$(
        #[test]
        #[allow(unused_variables)]
        fn $name() {
            let mut meter = wlt::Meter::new();
            assert_eq!(format!("{:?}", wlt::wl! { in &mut meter; $($program)* }), $value);
            let mut machine = wlt::wl_program! { $($program)* }.machine();
            assert_eq!(machine.run(10_000).unwrap(), $value);
            assert_eq!(meter.cost(), machine.cost());
        }
    )*};
}

programs! {
    a_hidden_parameter_reaches_the_callers_function "6" {
        #[allow(deprecated)]
        fn g(a: hi array, k: fn(fn(int) -> int) -> int) -> int { k(|i| a[i]) }
        fn h(k: fn(fn(int) -> int) -> int) -> int { let a = array![5, 6]; let r = g(a, k); drop(a); r }
        h(|f| f(1))
    }

    a_hidden_part_reaches_the_callers_function "6" {
        #[allow(deprecated)]
        fn h(k: fn(fn(int) -> int) -> int) -> int {
            let p = (array![5, 6], 1); let r = { let (a, _) = hi p; k(|i| a[i]) }; drop(p); r
        }
        h(|f| f(1))
    }

    one_function_is_given_closures_over_two_loans "(1, 2)" {
        let k = un |f: fn(int) -> int| f(0);
        #[allow(deprecated)]
        fn g(a: hi array, k: un fn(fn(int) -> int) -> int) -> int { k(|i| a[i]) }
        let a = array![1]; let x = g(a, k); drop(a); let b = array![2]; let y = g(b, k); drop(b); (x, y)
    }

    a_stored_function_is_given_closures_over_two_parts "(5, 7)" {
        #[allow(deprecated)]
        fn both() -> (int, int) {
            let ks = un [un |f: fn(int) -> int| f(0)];
            let p = (array![5], 1); let x = match ks { [] => 0, [k, .._] => { let (a, _) = hi p; k(|i| a[i]) } };
            drop(p);
            let q = (array![7], 1); let y = match ks { [] => 0, [k, .._] => { let (a, _) = hi q; k(|i| a[i]) } };
            drop(q); (x, y)
        }
        both()
    }

    continuations_read_a_hidden_tree "(3, N(N(L, [1], L), [2], L))" {
        enum T { L, N(T, array, T) }
        fn sum(t: hi T, k: fn(int) -> int) -> int {
            match t { T::L => k(0), T::N(l, a, r) => sum(l, |s| sum(r, |u| k(s + u + a[0]))) }
        }
        let t = T::N(T::N(T::L, array![1], T::L), array![2], T::L); (sum(t, |s| s), t)
    }

    a_loop_wraps_a_closure_around_a_loan "(9, [3])" {
        fn go(a: hi array, n: un int, f: un fn(int) -> int) -> int {
            if n == 0 { f(0) } else { go(a, n - 1, |i| f(i) + a[0]) }
        }
        let a = array![3]; (go(a, 3, |x| x), a)
    }

    a_function_in_a_field_is_given_closures_over_two_loans "(3, 4, [4])" {
        struct H { k: un fn(fn(int) -> int) -> int }
        #[allow(deprecated)]
        fn g(h: hi H, a: hi array) -> int { (h.k)(|i| a[i]) }
        let h = H { k: |f| f(0) };
        let a = array![3]; let x = g(h, a); drop(a); let b = array![4]; let y = g(h, b); let H { k } = h; (x, y, b)
    }

    a_closure_passes_on_its_own_loan "(3, [3])" {
        #[allow(deprecated)]
        fn lend() -> (int, array) {
            let run = un |a: hi array, k: fn(fn(int) -> int) -> int| k(|i| a[i]);
            let a = array![3]; (run(a, |f| f(0)), a)
        }
        lend()
    }

    a_cycle_wraps_a_closure_around_a_loan "(9, [3])" {
        fn ev(a: hi array, n: un int, k: fn(int) -> int) -> int {
            if n == 0 { k(0) } else { od(a, n - 1, |x| k(x + a[0])) }
        }
        fn od(a: hi array, n: un int, k: fn(int) -> int) -> int { ev(a, n, k) }
        let a = array![3]; (ev(a, 3, |x| x), a)
    }

    a_hidden_list_reaches_the_callers_function "(2, [[1, 2]])" {
        #[allow(deprecated)]
        fn g(xs: hi list<array>, k: fn(fn(int) -> int) -> int) -> int {
            k(|i| match xs { [] => i, [a, .._] => a[i] })
        }
        let t = [array![1, 2]]; (g(t, |f| f(1)), t)
    }

    a_loop_collects_closures_over_a_loan "(9, [3])" {
        fn all(fs: list<fn(int) -> int>) -> int { match fs { [] => 0, [f, ..r] => f(0) + all(r) } }
        fn build(a: hi array, n: un int, fs: list<fn(int) -> int>) -> int {
            if n == 0 { all(fs) } else { build(a, n - 1, [|i| a[i], ..fs]) }
        }
        let a = array![3]; (build(a, 3, []), a)
    }

    each_level_lends_a_part_to_the_next "3" {
        fn go(n: un int, k: fn(int) -> int) -> int {
            if n == 0 { k(0) } else { let p = (array![1], 2); let r = { let (a, _) = hi p; go(n - 1, |x| k(x) +
            a[0]) }; drop(p); r }
        }
        go(3, |x| x)
    }

    closures_over_a_loan_go_into_a_recursive_type "(3, [3])" {
        enum C<T> { N, C(T, C<T>) }
        fn all(fs: C<fn(int) -> int>) -> int { match fs { C::N => 0, C::C(f, r) => f(0) + all(r) } }
        fn g(a: hi array, fs: C<fn(int) -> int>) -> int { all(C::C(|i| a[i], fs)) }
        let a = array![3]; (g(a, C::N), a)
    }

    a_type_parameter_hides_a_higher_order_function "5" {
        fn g<A>(a: hi array, x: A, k: fn(A) -> int) -> int { let fs = [|i: int| k(x) + a[i]]; all(fs) }
        fn all(fs: list<fn(int) -> int>) -> int { match fs { [] => 0, [f, ..r] => f(0) + all(r) } }
        fn h(k: fn(fn(int) -> int) -> int) -> int { let a = array![3]; let r = g(a, |y| y, k); drop(a); r }
        h(|f| f(2))
    }
}
