use crate::programs::{map, mapa, sort, sort_linear};
use wlt::{List, wl};

/// Checks that `run` allocates nothing and gives back the buffer that it was given.
fn in_place(input: Vec<i64>, run: impl FnOnce(Vec<i64>) -> Vec<i64>) -> Vec<i64> {
    let (buffer, mut output) = (input.as_ptr(), Vec::new());
    assert_eq!(allocation_counter::measure(|| output = run(input)).count_total, 0);
    assert_eq!(output.as_ptr(), buffer);
    output
}

#[test]
fn the_papers_programs_work_in_the_buffer_that_they_are_given() {
    let (ascending, reversed) = (Vec::from_iter(0..500), Vec::from_iter((0..500).rev()));
    let successors = Vec::from_iter(1..=500);
    assert_eq!(in_place(ascending.clone(), |a| mapa::li::increment((a, 0, 500)).0), successors);
    assert_eq!(in_place(ascending.clone(), |a| map::li::increment(a.into()).into()), successors);
    assert_eq!(in_place(reversed.clone(), |a| sort::li::sort((a, 0, 500))), ascending);
    assert_eq!(in_place(reversed, |a| sort_linear::li::sort(a, 0, 500)), ascending);
}

#[test]
fn the_unrestricted_twin_does_allocate() {
    let array = Vec::from_iter(0..500).into();
    assert!(allocation_counter::measure(|| drop(mapa::un::increment((array, 0, 500)))).count_total >= 500);
}

wl! {
    fn scale(by: un int) -> un fn(un int) -> fn(array) -> array {
        |offset| |a| { let x = a[0]; a[0 <- x * by + offset] }
    }

    fn total(at: un fn(un int) -> int, n: un int) -> int {
        if n == 0 { 0 } else { at(n - 1) + total(at, n - 1) }
    }

    fn sum_in_front(a: array) -> array {
        let double = un |x: int| x * 2;
        let sum = total(|i| double(a[i]), len(a));
        scale(10)(1)(a[0 <- sum])
    }

    fn shift((by, times): (un int, un int)) -> fn((array, int)) -> array {
        let step = by * times;
        |(a, i)| {
            if i == len(a) { drop((i, step)); a } else { let x = a[i]; shift((by, times))((a[i <- x + step], i + 1)) }
        }
    }

    fn shift_all(a: array) -> array { shift((2, 5))((a, 0)) }

    fn each<T>(f: un fn(T) -> T) -> fn(list<T>) -> list<T> {
        |xs| match xs { [] => [], [x, ..rest] => [f(x), ..each(f)(rest)] }
    }
}

#[test]
fn curried_calls_and_known_closures_allocate_nothing() {
    assert_eq!(in_place(vec![1, 2, 3], sum_in_front), [121, 2, 3]);
    assert_eq!(in_place(vec![1, 2, 3], shift_all), [11, 12, 13]);
    assert_eq!(in_place(vec![1, 2, 3], |a| each(|x: i64| -x)(List::from(a)).into()), [-1, -2, -3]);
}
