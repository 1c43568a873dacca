//! Where the stack could still overflow, or a segment be mapped for each call.

use crate::thread::{in_constant_stack, on_small_stack};
use std::cell::Cell;
use std::hint::black_box;
use std::panic::catch_unwind;
use wlt::wl;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Page([u8; 32 << 10]);

#[inline(never)]
fn eat<const BYTES: usize>() -> i64 {
    let meal = [1u8; BYTES];
    i64::from(black_box(&meal)[0])
}

thread_local! {
    static LAST_STACK: Cell<usize> = const { Cell::new(0) };
    static SWITCHES: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often the end of the stack differs from that of the call before.
fn note_stack() -> i64 {
    let local = 0u8;
    let end = (&raw const local).addr() - stacker::remaining_stack().expect("the system tells");
    if LAST_STACK.replace(end).abs_diff(end) > 4096 {
        SWITCHES.set(SWITCHES.get() + 1);
    }
    0
}

fn switches(run: impl FnOnce() -> i64) -> usize {
    note_stack();
    SWITCHES.set(0);
    run();
    SWITCHES.get()
}

wl! {
    extern {
        fn snack() -> int = eat::<{ 200 << 10 }>;
        fn feast() -> int = eat::<{ 3 << 20 }>;
        fn note_stack() -> int;
    }

    fn depth(n: un int) -> int { if n == 0 { 0 } else { 1 + depth(n - 1) } }
    fn snacks(n: un int) -> int { if n == 0 { 0 } else { snack() + snacks(n - 1) } }
    fn feasts(n: un int) -> int { if n == 0 { 0 } else { (if n % 500 == 0 { feast() } else { 0 }) + feasts(n - 1) } }

    fn shallow(n: un int) -> int { if n == 0 { note_stack() } else { shallow(n - 1) ^ note_stack() } }
    fn rounds(n: un int, sum: int) -> int {
        if n == 0 { sum } else { rounds(n - 1, sum + note_stack() + shallow(3)) }
    }
    fn rounds_at_each_level(n: un int) -> int {
        if n == 0 { 0 } else { rounds(100, 0) + rounds_at_each_level(n - 1) / 2 }
    }
}

wl! {
    extern {
        type Page;
        fn page() -> Page = || Page([0; 32 << 10]);
        fn shared_page() -> un Page = || Page([0; 32 << 10]);
        fn bump(page: Page) -> Page = |mut page| { page.0[0] = page.0[0].wrapping_add(1); page };
    }

    fn bumps(n: un int) -> Page { if n == 0 { page() } else { bump(bumps(n - 1)) } }

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
    enum Book { End, Leaves(Book, Page, Book) }
    fn book(n: un int, so_far: Book) -> Book {
        if n == 0 { so_far } else { book(n - 1, Book::Leaves(so_far, page(), Book::End)) }
    }

    #[derive(Clone, PartialEq)]
    struct Shelf(Page, list<Shelf>);
    fn shelf(n: un int, so_far: Shelf) -> Shelf { if n == 0 { so_far } else { shelf(n - 1, Shelf(page(), [so_far])) } }

    #[derive(PartialEq)]
    un enum Pile { End, On(Pile, Page), Among(list<Pile>, Page) }
    fn pile(n: un int, so_far: un Pile) -> un Pile {
        if n == 0 { so_far } else { pile(n - 1, Pile::On(Pile::Among([so_far], shared_page()), shared_page())) }
    }
}

fn on_thread<T: Send + 'static>(bytes: usize, run: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(bytes).spawn(run).expect("it starts").join().expect("it does not panic")
}

#[test]
fn nothing_is_remembered_of_a_segment_that_other_code_has_freed() {
    for size in [1 << 20, 300 << 10, 64 << 10] {
        assert_eq!(stacker::grow(8 << 20, || depth(10)), 10);
        assert_eq!(stacker::grow(size, || depth(300_000)), 300_000);
    }
}

#[test]
fn an_operator_has_the_reserve_at_any_depth() {
    assert_eq!(on_small_stack(|| snacks(50_000)), 50_000);
    assert_eq!(on_thread(1 << 20, || snacks(50_000)), 50_000);
}

#[test]
fn the_reserve_can_be_more_than_the_thread_has() {
    assert_eq!(on_small_stack(|| wlt::with_stack_reserve(3 << 20, || feasts(200_000))), 400);
}

#[test]
fn a_stated_size_is_believed_before_the_system() {
    let run = || wlt::with_stack_limit(0, || depth(20_000));
    on_thread(16 << 20, move || {
        assert_eq!(run(), 20_000);
        assert!(catch_unwind(|| wlt::with_remaining_stack(64 << 10, run)).is_err());
        assert_eq!(wlt::with_remaining_stack(64 << 10, || depth(20_000)), 20_000);
    });
}

#[test]
fn a_small_thread_recurses_on_its_own_stack_when_it_may_add_none() {
    assert_eq!(in_constant_stack(|| depth(300)), 300);
    assert_eq!(on_thread(64 << 10, || wlt::with_stack_limit(0, || depth(20))), 20);
}

#[test]
fn large_frames_grow_the_stack_and_panic_at_the_limit() {
    on_thread(2 << 20, || {
        assert_eq!(bumps(200).0[0], 200);
        assert!(catch_unwind(|| wlt::with_stack_limit(16 << 20, || bumps(1_000_000).0[0])).is_err());
    });
}

#[test]
fn deep_values_with_large_nodes_are_cloned_compared_and_dropped() {
    on_thread(2 << 20, || {
        let book = book(300, Book::End);
        assert!(book.clone().cmp(&book).is_eq());
        let shelf = shelf(300, Shelf(Page([0; 32 << 10]), wlt::List::new()));
        assert!(shelf.clone() == shelf);
        assert!(pile(200, Pile::End) == pile(200, Pile::End));
    });
}

#[test]
fn shallow_calls_stay_on_a_small_stack() {
    for size in [64 << 10, 128 << 10, 256 << 10] {
        assert_eq!(on_thread(size, || switches(|| rounds(1_000, 0))), 0);
    }
}

#[test]
fn a_loop_at_the_edge_does_not_leave_the_stack_in_each_round() {
    let switches = on_small_stack(|| switches(|| rounds_at_each_level(3_000)));
    assert!((1..50).contains(&switches), "{switches} switches");
}
