//! What `Meter` counts where Rust is involved. Each count is `(input, created, freed, peak)`.

use crate::log::{self, wl_logged};
use wlt::{Boxed, List, Meter, wl};

fn counts<T>(run: impl FnOnce(&mut Meter) -> T) -> (u64, u64, u64, u64) {
    let mut meter = Meter::new();
    run(&mut meter);
    let cost = meter.cost();
    (cost.input, cost.created, cost.freed, cost.peak)
}

wl_logged! {
    extern { fn halves(a: array) -> (array, array) = |mut a| { let back = a.split_off(a.len() / 2); (a, back) }; }
    enum Tree { Leaf, Node(Tree, int, Tree) }

    fn same(value: (array, list<bool>, (), Option<f64>)) -> (array, list<bool>, (), Option<f64>) { value }
    fn free(t: Tree) { drop(t); }
    fn first(a: hi array) -> int { a[0] }
    fn set(a: array) -> array { a[0 <- 1] }
    fn session() -> int { let res = open(1); let n = peek(res); n + close(res) }
    fn finish(res: Res) -> int { close(res) }
    fn split(a: array) -> (array, array) { halves(a) }
    fn call(f: fn(array) -> int, a: array) -> int { f(a) }
    fn adder(a: int) -> fn(int) -> int { |b| a + b }
    fn swap<A, B>(pair: (A, B)) -> (B, A) { let (a, b) = pair; (b, a) }
}

#[test]
fn arguments_are_input() {
    // The tuple; three elements; two conses, two bools and the empty list; the option and its number.
    assert_eq!(counts(|m| same_in((vec![0; 3], List::from([true; 2]), (), Some(0.5)), m)), (11, 0, 0, 11));
    assert_eq!(counts(|m| free_in(Tree::Node(Boxed::new(Tree::Leaf), 1, Boxed::new(Tree::Leaf)), m)), (4, 0, 4, 4));
}

#[test]
fn a_hidden_argument_is_input_and_is_not_freed() {
    assert_eq!(counts(|m| first_in(&[1, 2, 3], m)), (3, 2, 1, 4));
}

#[test]
fn an_update_in_place_still_frees_and_creates() {
    assert_eq!(counts(|m| set_in(vec![0; 5], m)), (5, 7, 7, 7));
}

#[test]
fn an_extern_value_is_one_cell() {
    assert_eq!(counts(|m| finish_in(log::open(1), m)), (1, 1, 1, 1));
    assert_eq!(counts(session_in), (0, 5, 4, 2));
}

#[test]
fn an_extern_operator_frees_its_inputs_and_creates_its_whole_result() {
    assert_eq!(counts(|m| split_in(vec![0; 4], m)), (4, 5, 4, 5));
}

#[test]
fn a_rust_closure_is_counted_like_an_operator() {
    assert_eq!(counts(|m| call_in(|a| a[0], vec![0; 4], m)), (4, 1, 4, 4));
}

#[test]
fn a_returned_function_goes_on_counting() {
    assert_eq!(counts(|m| adder_in(1, m)(2)), (2, 1, 2, 2));
}

#[test]
fn a_value_of_a_type_parameter_that_rust_chose_is_one_cell() {
    assert_eq!(counts(|m| swap_in((String::new(), vec![0; 9]), m)), (3, 1, 1, 3));
}

#[test]
fn a_spliced_number_is_a_literal_and_anything_else_is_input() {
    let n = 2;
    assert_eq!(counts(|m| wl! { in m; #n + 1 }), counts(|m| wl! { in m; 2 + 1 }));
    assert_eq!(counts(|m| wl! { in m; let a: array = #(vec![0; 4]); len(a) }), (4, 1, 4, 4));
}

#[test]
fn counts_add_up_over_calls() {
    assert_eq!(counts(|m| [session_in(m), session_in(m)]), (0, 10, 8, 3));
}
