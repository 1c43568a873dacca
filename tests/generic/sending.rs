//! A future is `Send` when all that it holds at its awaits is. `block_on` takes no other.

use crate::executor::{block_on, pause};
use crate::rustc::Crate;
use std::cell::Cell;
use std::sync::{Mutex, MutexGuard};

wlt::wl! {
    #![implicit]
    extern {
        async fn pause();
        type Counter<'a>: copy = &'a Mutex<i64>;
        type Guard<'a> = MutexGuard<'a, i64>;
        fn lock(self: Counter) -> Guard = |counter| counter.lock().unwrap();
        fn read(self: hi Guard) -> int = |guard| **guard;
        fn unlock(self: Guard, n: int) = |mut guard, n| *guard = n;

        type Local: drop = Box<dyn std::error::Error>;
        fn parse(text: hi str) -> Result<int, Local> = |text| Ok(text.parse()?);

        type Cell<T>: drop;
        fn get(self: hi Cell<int>) -> int;
    }

    /// The guard is not `Send`, and is gone at each await.
    async fn bump(counter: Counter, rounds: int) {
        for _ in 0..rounds {
            let guard = counter.lock();
            let n = guard.read();
            guard.unlock(n + 1);
            pause().await;
        }
        let guard = counter.lock();
        let n = guard.read();
        guard.unlock(2 * n);
        if n > 0 { pause().await }
    }

    /// Nor is the error.
    async fn parsed(texts: hi array<str>) -> Result<int, Local> {
        let mut sum = 0;
        for text in texts { sum += parse(text)?; pause().await; }
        match parse("1") { Ok(n) => { pause().await; Ok(sum + n) } Err(error) => Err(error) }
    }

    /// A cell is `Send`, but a loan of it is not.
    async fn read_twice(cells: array<Cell<int>>) -> int {
        let first = cells[0].get();
        pause().await;
        first + cells[0].get()
    }

    async fn shared(numbers: un array, more: un list<int>, text: un str) -> (un array, un list<int>, int) {
        let scale = |n: int| n * len(text);
        pause().await;
        (numbers, more, twice(scale, 1).await)
    }

    async fn twice(f: un fn(int) -> int, n: int) -> int { let once = f(n); pause().await; f(once) }

    async fn nested(f: un fn(int) -> int, depth: int) -> int {
        if depth == 0 { pause().await; 1 } else { f(nested(f, depth - 1).await) }
    }
}

#[test]
fn what_is_gone_before_an_await_does_not_count() {
    let counter = Mutex::new(0);
    block_on(bump(&counter, 3));
    assert_eq!(*counter.lock().unwrap(), 6);
    assert_eq!(block_on(parsed(&["2".to_owned()])).unwrap(), 3);
    assert!(block_on(parsed(&["x".to_owned()])).is_err());
    assert_eq!(block_on(read_twice(vec![Cell::new(2)])), 4);
}

#[test]
fn shared_values_closures_and_a_meter_are_sent() {
    assert_eq!(block_on(shared(vec![1].into(), vec![2].into(), "abc".into())).2, 9);
    assert_eq!(block_on(nested(|n| 2 * n, 5)), 32);
    let mut meter = wlt::Meter::new();
    let counted = twice_in(|n| n + 1, 1, &mut meter);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| block_on(counted)).join().unwrap()), 3);
    assert_eq!(meter.cost().input, 1);
}

#[test]
fn what_is_held_across_an_await_does() {
    let source =
        "wlt::wl! { extern { type Local = std::rc::Rc<i64>; fn make() -> Local = || 1.into(); fn end(x: Local) = drop;
        async fn pause() = async || (); } async fn hold() { let x = make(); pause().await; end(x) } }
        pub fn sent() -> impl Send { hold() }";
    let reports = Crate::new("held", source).check();
    assert!(reports.len() == 1 && reports[0].line == 3 && reports[0].text.contains("between threads"), "{reports:#?}");
}
