//! `#name` and `#(expr)`.

use crate::log::{self, Res, logged};
use std::cell::{RefCell, RefMut};
use wlt::{List, SharedArray, wl};

#[test]
fn a_type_is_annotated_or_inferred_from_the_use() {
    let (data, scale, flag) = (vec![1, 2, 3], 2.5_f32, true);
    let buffer = data.as_ptr();
    let (a, scaled) = wl! {
        let a: array = #data;
        let last = a[#(1 + 1)];
        (a[0 <- last], if #flag { #scale * 2.0f32 } else { 0.0 })
    };
    assert_eq!((a.as_ptr(), &*a, scaled), (buffer, &[3, 2, 3][..], 5.0));
}

#[test]
fn a_number_is_a_literal_that_each_place_may_use_freely() {
    let n = 4;
    let all = wl! {
        let times: un fn(int) -> int = |x| x * #n;
        (#n + #n, un #n, times(times(1)), if false { #n + 0 } else { 0 })
    };
    assert_eq!(all, (8, 4, 16, 0));
}

#[test]
fn anything_else_is_a_variable_that_can_be_read_before_it_is_consumed() {
    let (data, shared) = (vec![5, 6], SharedArray::from([7]));
    let all = wl! {
        fn twice(a: un array) -> int { a[0] + a[0] }
        fn set(a: array, x: int) -> array { a[0 <- x] }
        let sum = #data[1] + twice(#shared) + twice(#shared);
        set(#data, sum)
    };
    assert_eq!(all, [34, 6]);
}

#[test]
fn splices_run_once_in_order_before_the_program() {
    let outcome = logged(|| {
        wl! {
            extern { fn say(n: int) -> int = log::say; }
            let again: un fn() -> int = || #(log::say(1));
            let first = say(10) + again() + again();
            if false { first + #(log::say(2)) } else { (|x: int| x + #(log::say(3)))(first + #(log::say(4))) }
        }
    });
    assert_eq!(outcome, (19, "1 2 3 4 10".to_owned()));
}

#[test]
fn a_splice_sees_rusts_names_and_not_the_blocks() {
    fn double(n: i64) -> i64 {
        2 * n
    }
    let x = 10;
    assert_eq!(wl! { let x = 1; x + #x + #(x + 1) }, 22);
    assert_eq!(wl! { fn double(n: int) -> int { n + 100 } double(#(double(1))) }, 102);
}

#[test]
fn an_early_exit_drops_the_splices_before_it() {
    fn add(text: &str) -> Result<i64, std::num::ParseIntError> {
        Ok(wl! {
            extern { type Res; fn close(res: Res) -> int = log::close; }
            close(#(log::open(1))) + #(text.parse::<i64>()?)
        })
    }
    assert_eq!(logged(|| add("2").ok()), (Some(3), "+1 -1".to_owned()));
    assert_eq!(logged(|| add("two").ok()), (None, "+1 !1".to_owned()));
}

#[test]
fn containers_closures_and_borrows() {
    let (pairs, cell, offset) = (List::from([(1, true)]), RefCell::new(0), 100);
    let rest = wl! {
        extern {
            type Guard<'a> = RefMut<'a, i64>;
            fn write(guard: Guard, n: int) = |mut guard, n| *guard = n;
        }
        let pairs: list<(int, bool)> = #pairs;
        let shift: un fn(int) -> int = #(|n| n + offset);
        let guard = #(cell.borrow_mut());
        match pairs {
            [] => { write(guard, 0); [] }
            [(n, flag), ..rest] => { write(guard, shift(shift(n))); [(0, !flag), ..rest] }
        }
    };
    assert_eq!((rest, cell.take()), (List::from([(0, false)]), 201));
}

#[test]
fn a_spliced_linear_closure_may_move_what_it_holds() {
    let data = vec![1, 2];
    assert_eq!(wl! { let take: fn() -> array = #(move || data); take()[0 <- 9] }, [9, 2]);
}

#[test]
fn a_splice_borrows_a_temporary() {
    let length = wl! {
        extern { type Text<'a> = &'a str; fn length(text: Text) -> usize = str::len; }
        length(#(1234.to_string().as_str())) + length(#(&"ab".repeat(3)))
    };
    assert_eq!(length, 10);
}
