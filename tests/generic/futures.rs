//! `async fn`: its values, its space, and what becomes of a future that is dropped.

use crate::executor::{block_on, block_on_here, pause, poll_times};
use crate::log::{Res, logged, wl_logged};
use wlt::Meter;

async fn later<T>(value: T) -> T {
    pause().await;
    value
}

async fn bump(counter: &mut i64, by: &i64) {
    *counter += later(*by).await;
}

async fn at_once() {}

wl_logged! {
    #![implicit]
    extern {
        async fn pause();
        async fn at_once();
        async fn later<T>(value: T) -> T;
        async fn bump(counter: mut int, by: hi int);
        async fn slow_peek(res: hi Res) -> int = async |res| later(crate::log::peek(res)).await;
        async fn slow_close(res: Res) -> int = |res| async { crate::log::close(later(res).await) };
        async fn append(self: mut str, more: hi str) = async |text, more| text.push_str(later(more).await);
        async fn after<T>(f: fn(int) -> T) -> T = async |f| f(later(1).await);
    }

    async fn everything(text: hi str) -> Option<(int, str)> {
        let (mut counter, mut joined) = (0, "");
        for c in text {
            bump(counter, later(c.to_digit()).await?).await;
            joined.append(text).await;
        }
        let res = open(7);
        Some((counter + slow_peek(res).await + after(|n| n + close(res)).await, joined))
    }

    extern { fn to_digit(self: char) -> Option<int> = |c| c.to_digit(10).map(i64::from); }

    struct Account { balance: int }

    impl Account {
        async fn deposit(&mut self, n: int) { self.balance += later(n).await; }
        async fn balance(&self) -> int { later(self.balance).await }
    }

    async fn adder(a: int) -> fn(int) -> int { pause().await; |b| a + b }
    async fn bare_adder(a: int) -> fn(int) -> int { |b| a + b }
    async fn added() -> int { let add = bare_adder(1).await; adder(10).await(add(2)) }

    async fn mapped<T, U>(items: list<T>, f: un fn(T) -> U) -> list<U> {
        match items { [] => [], [first, ..rest] => [f(later(first).await), ..mapped(rest, f).await] }
    }

    async fn summed(items: hi list<int>) -> int {
        match items { [] => later(0).await, [first, ..rest] => later(summed(rest).await).await + first }
    }

    #[in_place]
    async fn count_down(n: int, sum: int) -> int { if n == 0 { sum } else { count_down(n - 1, sum + later(n).await).await } }

    #[in_place]
    async fn is_even(n: int) -> bool { if n == 0 { true } else { pause().await; is_odd(n - 1).await } }
    async fn is_odd(n: int) -> bool { n != 0 && is_even(n - 1).await }

    async fn depth(n: int) -> int { if n == 0 { pause().await; 0 } else { 1 + depth(n - 1).await } }

    async fn endless(n: int) -> int { at_once().await; 1 + endless(n).await }

    enum Tree { Leaf, Node(Tree, int, Tree) }

    fn tree(height: int) -> Tree { if height == 0 { Tree::Leaf } else { Tree::Node(tree(height - 1), height, tree(height - 1)) } }

    async fn doubled(t: Tree) -> Tree {
        match t {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(l, n, r) => Tree::Node(doubled(l).await, later(2 * n).await, doubled(r).await),
        }
    }

    async fn total(t: hi Tree) -> int { match t { Tree::Leaf => 0, Tree::Node(l, n, r) => both(l, r).await + later(n).await } }
    async fn both(l: hi Tree, r: hi Tree) -> int { total(l).await + total(r).await }

    enum Held { End, Link(Res, Held) }

    async fn opened(n: int, last: int) -> Held { if n > last { Held::End } else { Held::Link(later(open(n)).await, opened(n + 1, last).await) } }

    async fn closed(held: Held) -> int {
        match held { Held::End => 0, Held::Link(res, rest) => closed(rest).await + slow_close(res).await }
    }

    /// Holds resources in a parameter, a partial result, a recursion, a closure, an array and a loop.
    async fn whole_life(given: Res) -> int {
        let res = open(2);
        let finish = || close(res);
        let mut sum = closed(opened(3, 5).await).await;
        for each in array![open(6), later(open(7)).await] { sum += slow_close(each).await; }
        sum + finish() + slow_close(given).await
    }
}

#[test]
fn awaits_run_in_order_wherever_a_call_can() {
    assert_eq!(logged(|| block_on(everything("12"))), (Some((18, "1212".to_owned())), "+7 ?7 -7".to_owned()));
    assert_eq!(block_on(everything("1x")), None);
    let mut account = Account { balance: 1 };
    block_on(account.deposit(2));
    assert_eq!(block_on(account.balance()), 3);
    assert_eq!(block_on_here(added()), 13);
    assert_eq!(block_on(adder(1))(2), 3);
    assert_eq!(block_on(mapped(vec![1, 2].into(), |n| n * 2)), [2, 4]);
    assert_eq!(block_on(summed(&vec![1, 2].into())), 3);
}

#[test]
fn nothing_runs_before_the_first_poll() {
    let (future, events) = logged(|| opened(1, 1));
    assert_eq!(events, "");
    assert_eq!(logged(|| block_on(closed(block_on(future)))), (1, "+1 -1".to_owned()));
}

#[test]
fn tail_calls_take_no_memory() {
    let allocated = allocation_counter::measure(|| {
        assert_eq!(block_on(count_down(200_000, 0)), 20_000_100_000);
        assert!(!block_on(is_even(200_001)));
    });
    assert_eq!(allocated.count_total, 0);
    // Were this a recursion, each of its polls would go through all the levels before.
    assert_eq!(block_on(mapped((0..200_000).collect(), |n: i64| n + 1)).len(), 200_000);
}

#[test]
fn other_recursion_is_polled_and_dropped_on_a_stack_that_grows() {
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let deep = small.spawn(|| (block_on(depth(100_000)), poll_times(1, depth(100_000))));
    assert_eq!(deep.unwrap().join().unwrap(), (100_000, None));
    assert_eq!(block_on(total(&block_on(doubled(tree(3))))), 22);
}

#[test]
fn recursion_past_the_limit_panics() {
    let panic = std::panic::catch_unwind(|| wlt::with_stack_limit(1 << 20, || block_on(endless(0)))).unwrap_err();
    assert!(panic.downcast_ref::<String>().is_some_and(|message| message.contains("recursion too deep")));
}

#[test]
fn a_dropped_future_drops_each_live_value_once() {
    let given = || -> Res { crate::log::open(1) };
    let mut polls = 0;
    loop {
        let (result, events) = logged(|| poll_times(polls, whole_life(given())));
        let numbers = |signs: &[char]| {
            let mut numbers: Vec<_> = events.split(' ').filter_map(|event| event.strip_prefix(signs)).collect();
            numbers.sort_unstable();
            numbers
        };
        assert_eq!(numbers(&['+']), numbers(&['-', '!']), "after {polls} polls: {events}");
        assert_eq!(numbers(&['!']).is_empty(), result.is_some(), "after {polls} polls: {events}");
        if result.is_some() {
            assert_eq!((polls, result), (11, Some(28)));
            break;
        }
        polls += 1;
    }
}

#[test]
fn a_meter_counts_as_if_nothing_waited() {
    wlt::wl! {
        #![implicit]
        extern { fn later<T>(value: T) -> T = |value| value; }
        fn mapped<T, U>(items: list<T>, f: un fn(T) -> U) -> list<U> {
            match items { [] => [], [first, ..rest] => [f(later(first)), ..mapped(rest, f)] }
        }
    }
    let (mut plain, mut waiting) = (Meter::new(), Meter::new());
    let expected = mapped_in(vec![1, 2, 3].into(), |n| n + 1, &mut plain);
    assert_eq!(block_on(self::mapped_in(vec![1, 2, 3].into(), |n| n + 1, &mut waiting)), expected);
    assert!(waiting.cost() == plain.cost() && plain.cost().created > 0, "{waiting:?} {plain:?}");
}

#[test]
fn a_boxed_future_breaks_the_promise_to_stay_in_place() {
    let source = "wlt::wl! { extern { async fn pause() = async || (); }
        #[in_place] pub async fn depth(n: un int) -> int { if n == 0 { pause().await; 0 } else { 1 + depth(n - 1).await } } }";
    let reports = crate::rustc::Crate::new("boxed", source).check();
    let errors: Vec<_> = reports.iter().filter(|report| report.text.contains("[WL")).collect();
    assert!(
        errors.len() == 1 && errors[0].text.contains("[WL029]") && errors[0].text.contains("its future"),
        "{reports:#?}"
    );
}
