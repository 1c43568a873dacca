//! Patterns and fields.

use wlt::{Boxed, List, wl};

#[test]
fn literal_nested_and_or_patterns_choose_the_arm_that_rust_would() {
    macro_rules! both {
        ($($arms:tt)*) => {
            wl! {
                fn shared(value: un (Option<Result<i8, bool>>, u8)) -> int { match value { $($arms)* } }
                fn hidden(value: hi (Option<Result<i8, bool>>, u8)) -> int { match value { $($arms)* } }
                fn owned(value: (Option<Result<un i8, un bool>>, un u8)) -> int { match value { $($arms)* } }
            }
            fn rust(value: (Option<Result<i8, bool>>, u8)) -> i64 { match value { $($arms)* } }
        };
    }
    both! {
        (None, 0) => 1,
        (Some(Ok(-1 | 1)), 0 | 255) => 2,
        (Some(Ok(n)), 0) => 100 + n as i64,
        (Some(Err(true)), _) | (None, 1) => 4,
        (Some(Err(false) | Ok(-128)), n) => 1000 + n as i64,
        (Some(Ok(_)), ..) | (None, _) => 6,
    }
    let firsts = [Ok(-128), Ok(-1), Ok(1), Ok(7), Err(true), Err(false)].map(Some).into_iter().chain([None]);
    for value in firsts.flat_map(|first| [0, 1, 255].map(|second| (first, second))) {
        assert_eq!([shared(value), hidden(&value), owned(value)], [rust(value); 3], "{value:?}");
    }
}

wl! {
    #[derive(PartialEq, Clone)]
    enum Term { Number(int), Neg(Term), Add(Term, Term), Sum(list<Term>) }

    fn simplify(term: Term) -> Term {
        match term {
            Term::Neg(Term::Neg(inner)) => simplify(inner),
            Term::Add(Term::Number(0), other) | Term::Add(other, Term::Number(0)) => simplify(other),
            Term::Add(Term::Number(a), Term::Neg(Term::Number(b))) => Term::Number(a - b),
            Term::Sum([]) => Term::Number(0),
            Term::Sum([only]) => only,
            Term::Sum([Term::Neg(first), second, ..rest]) => Term::Sum([second, first, ..rest]),
            other => other,
        }
    }
}

fn neg(term: Term) -> Term {
    Term::Neg(Boxed::new(term))
}

fn add(a: Term, b: Term) -> Term {
    Term::Add(Boxed::new(a), Boxed::new(b))
}

#[test]
fn patterns_reach_through_boxes_and_lists() {
    let n = Term::Number;
    assert_eq!(simplify(neg(neg(add(n(0), add(n(4), n(0)))))), n(4));
    assert_eq!(simplify(add(n(5), neg(n(2)))), n(3));
    assert_eq!(simplify(Term::Sum(List::new())), n(0));
    assert_eq!(simplify(Term::Sum([neg(n(1))].into())), neg(n(1)));
    assert_eq!(simplify(Term::Sum([neg(n(1)), n(2), n(3)].into())), Term::Sum([n(2), n(1), n(3)].into()));
}

#[test]
fn an_arm_that_fails_half_way_leaves_the_value_whole() {
    let n = Term::Number;
    for term in [neg(n(1)), add(n(5), neg(neg(n(2)))), Term::Sum([n(1), neg(n(2))].into())] {
        assert_eq!(simplify(term.clone()), term);
    }
}

#[test]
fn alternatives_may_bind_linear_values_in_different_places() {
    wl! {
        fn order(pair: Result<(array, array), (array, array)>) -> (array, array) {
            match pair { Ok((a, b)) | Err((b, a)) => (a, b) }
        }
    }
    assert_eq!(order(Ok((vec![1], vec![2]))), order(Err((vec![2], vec![1]))));
}

wl! {
    #[derive(PartialEq)]
    struct Buffer { items: array, used: un int }
    struct Queue { buffer: Buffer, name: un u8 }
    struct Meters(f64);

    fn push(Buffer { items, used }: Buffer, x: int) -> Buffer { Buffer { used: used + 1, items: items[used <- x] } }
    fn renamed(buffer: Buffer) -> array { let Buffer { items: kept, .. } = buffer; kept }
    fn take(queue: Queue) -> array { queue.buffer.items }
    fn last(queue: hi Queue) -> int { queue.buffer.items[queue.buffer.used - 1] }
    fn peek(queue: Queue) -> (int, Queue) { (hi queue.buffer.items[0] + last(queue), queue) }
    fn positions(pair: (Meters, un int)) -> f64 { pair.0.0 }
    fn count(buffer: hi Buffer) -> int { len(buffer.items) }
    fn lend_field(queue: hi Queue) -> int { count(queue.buffer) + id(queue.name) as int }
}

fn queue() -> Queue {
    Queue { buffer: Buffer { items: vec![5, 7, 0], used: 2 }, name: 10 }
}

#[test]
fn struct_patterns() {
    assert_eq!(push(queue().buffer, 9), Buffer { items: vec![5, 7, 9], used: 3 });
    assert_eq!(renamed(queue().buffer), [5, 7, 0]);
}

#[test]
fn a_field_of_an_owned_value_is_taken_if_the_others_are_un() {
    assert_eq!(take(queue()), [5, 7, 0]);
    assert_eq!(positions((Meters(1.5), 0)), 1.5);
}

#[test]
fn a_field_of_a_hidden_value_is_read() {
    assert_eq!((last(&queue()), lend_field(&queue())), (7, 13));
    let (sum, whole) = peek(queue());
    assert_eq!((sum, whole.buffer), (12, queue().buffer));
}
