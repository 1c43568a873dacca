//! No name that a user can choose meets a generated one.

#![allow(non_camel_case_types, non_upper_case_globals, non_snake_case, dead_code)]

use wlt::{Meter, wl};

wl! {
    enum __WlState0<__WlStore, __F0> { __WlMember0(__WlStore), __WlMember1(__F0, __WlState0<__WlStore, __F0>) }
    struct __WlFnOnceV { __field0: int, __formatter: int }
    struct F1;
    struct R(int);
    struct A0(int);

    fn locals(__store: int, __result: un int, meter: int, __divisor: un int, __closure: un int) -> int {
        let __dividend = __store / __divisor;
        let (__part, __all) = (|x: int| x + __closure, [__result]);
        drop(__all);
        __part(__dividend) + meter
    }

    fn unnamed((a, b): (int, int), _arg0: int, arg0: int, arg0_: int) -> int { a + b + _arg0 + arg0 + arg0_ }

    fn numbered(x: int, x_1: int, x1: int, x_2: int) -> int {
        let x = x + 1;
        let x = x * 2;
        x + x_1 + x1 + x_2
    }

    fn generic<__WlStore, __F0, F0>(f: fn(__WlStore) -> __F0, __arg0: __WlStore) -> fn(F0) -> (__F0, F0) {
        let __result = f(__arg0);
        |__arg0| (__result, __arg0)
    }

    fn relay(__t: F1, f: fn(F1) -> F1) -> fn() -> F1 { let __t = f(__t); || __t }

    enum Same<Same> { Only(Same) }
    fn wrapped<T>(x: T) -> Same<T> { Same::Only(x) }
    fn hides<R>(x: R) -> R { drop(unit()); let Same::Only(x) = wrapped(x); x }
    fn unit() -> R { R(0) }

    fn stored(r: R) -> Option<fn(A0) -> __WlFnOnceV> {
        Some(|a| __WlFnOnceV { __field0: r.0, __formatter: a.0 })
    }
}

#[test]
fn names_that_look_generated() {
    assert_eq!(locals(12, 0, 100, 4, 20), 123);
    assert_eq!(locals_in(12, 0, 100, 4, 20, &mut Meter::new()), 123);
    assert_eq!(unnamed((1, 2), 3, 4, 5), 15);
    assert!(matches!(relay(F1, |unit| unit)(), F1));
    assert_eq!(hides('a'), 'a');
    assert_eq!(numbered(1, 10, 100, 1000), 1114);
    assert_eq!(generic(|x: i64| x + 1, 1)('a'), (2, 'a'));
    assert_eq!(format!("{:?}", stored(R(1)).unwrap()(A0(2))), "__WlFnOnceV { __field0: 1, __formatter: 2 }");
}

/// Hygiene does not cover items: a constant turns a Rust binding of its name into a pattern.
mod among_constants {
    const LIMIT: u8 = 0;
    static N: u8 = 0;
    struct Total;

    wlt::wl! {
        fn add(LIMIT: int, y: int) -> int { let N = un 0; let Total = (LIMIT + y) * 2; Total }
    }

    #[test]
    fn a_variable_may_have_the_name_of_a_rust_constant() {
        assert_eq!(add(1, 2), 6);
    }
}

#[test]
fn a_splice_sees_the_variable_outside() {
    let (x, __store, __result) = (10, 200, 3000);
    assert_eq!(wl! { let x = 1; x + #x + #(x + __store) + #__result }, 3221);
}

#[test]
fn blocks_side_by_side_keep_their_own_operators() {
    wl! { extern { fn op(x: int) -> int = |x| x + 1; } fn first(x: int) -> int { op(x) } }
    wl! { extern { fn op(x: int) -> int = |x| x * 2; } fn second(x: int) -> int { op(x) } }
    assert_eq!((first(5), second(5)), (6, 10));
}

wl! {
    enum r#enum { r#struct { r#type: int }, Größe(int) }

    fn r#match(r#in: r#enum, r#plain: int) -> int {
        match r#in { r#enum::r#struct { r#type } => r#type + plain, r#enum::Größe(größe) => größe * r#plain }
    }

    fn 合計(λ: int) -> int { λ + 1_000 + 0xff + 0o7 + 0b11 }
}

#[test]
fn raw_and_non_ascii_names_and_every_kind_of_literal() {
    assert_eq!(r#match(r#enum::r#struct { r#type: 2 }, 3), 5);
    assert_eq!(match_in(r#enum::Größe(2), 3, &mut Meter::new()), 6);
    assert_eq!(format!("{:?}", r#enum::r#struct { r#type: 2 }), "struct { type: 2 }");
    assert_eq!((合計(1), 合計_in(1, &mut Meter::new())), (1266, 1266));
    assert_eq!(wl! { (-9_223_372_036_854_775_808, 0xFFu8, 1e3, 2.5_f32, 1.) }, (i64::MIN, 255, 1000.0, 2.5, 1.0));
    assert_eq!(wlt::wl_program! { let r#if = 0x10; let é = 1; r#if + é }.machine().run(100).unwrap(), "17");
}
