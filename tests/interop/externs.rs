//! What an `extern` block can declare, and what a call costs.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;
use std::rc::Rc;
use wlt::{List, MachineError, Meter, SharedArray, SharedList, wl, wl_program};

#[test]
fn an_operator_is_a_path_a_method_a_closure_or_the_item_of_its_name() {
    struct Tally(i64);
    impl Tally {
        fn get(&self) -> i64 {
            self.0
        }
    }
    fn finish(tally: Tally) -> i64 {
        tally.0
    }
    wl! {
        extern {
            type Tally;
            fn start(n: int) -> Tally = Tally;
            fn get(tally: hi Tally) -> int = Tally::get;
            fn add(tally: Tally, n: int) -> Tally = |mut tally, n| { tally.0 += n; tally };
            fn seven() -> int = || 7;
            fn finish(tally: Tally) -> int;
        }
        fn double(n: int) -> int {
            let tally = start(n + seven());
            let now = get(tally);
            finish(add(tally, now))
        }
    }
    assert_eq!(double(3), 20);
}

#[test]
fn an_operator_may_be_any_expression_that_can_be_called() {
    struct Table {
        step: fn(i64) -> i64,
    }
    const TABLE: Table = Table { step: i64::abs };
    wl! {
        extern {
            type Text = str;
            fn step(n: int) -> int = TABLE.step;
            fn sign(n: int) -> int = if i64::BITS > 8 { i64::signum } else { i64::abs };
            fn widen(n: u8) -> int = <i64 as From<u8>>::from;
            fn padded(text: hi Text) -> usize = { let margin = 2; move |text| text.len() + margin };
        }
        fn all(text: hi Text) -> (int, int, int, usize) { (step(-3), sign(-3), widen(3), padded(text)) }
    }
    assert_eq!(all("abc"), (3, -1, 3, 5));
}

#[test]
fn an_input_may_be_named_like_the_rust_item() {
    fn half(n: i64) -> i64 {
        n / 2
    }
    let all = wl! {
        extern {
            fn half(half: int) -> int;
            fn quarter(half: int, r#in: int) -> int = |a, b| half(half(a + b));
        }
        (half(8), quarter(8, 4))
    };
    assert_eq!(all, (4, 3));
}

#[test]
fn generic_instances() {
    wl! {
        extern {
            type Index = BTreeMap<i64, Vec<i64>>;
            type Items = Box<dyn Iterator<Item = i64>>;
            fn empty() -> Index = BTreeMap::<i64, Vec<i64>>::new;
            fn file(index: Index, key: int, n: int) -> Index = |mut index, key, n| {
                index.entry(key).or_default().push(n);
                index
            };
            fn next(items: Items) -> Option<(int, Items)> = |mut items| items.next().map(|item| (item, items));
        }
        fn by_parity(items: Items, index: Index) -> Index {
            match next(items) { None => index, Some((n, rest)) => { let key = n % 2; by_parity(rest, file(index, key, n)) } }
        }
        fn classify(items: Items) -> Index { by_parity(items, empty()) }
    }
    assert_eq!(classify(Box::new(1..6)), BTreeMap::from([(0, vec![2, 4]), (1, vec![1, 3, 5])]));
}

// A `RefMut` is neither `Clone` nor `Send` nor `'static`, and is invariant in what it guards.
wl! {
    extern {
        type Slot<'a> = &'a RefCell<i64>;
        type Guard<'a> = RefMut<'a, i64>;
        fn lock(slot: un Slot) -> Guard = RefCell::borrow_mut;
        fn read(guard: hi Guard) -> int = |guard| **guard;
        fn write(guard: Guard, n: int) = |mut guard, n| *guard = n;
    }
    struct Locked { guard: Guard, seen: int }
    enum Held { Nothing, More(Guard, Held) }

    fn swap(a: un Slot, b: un Slot) {
        let pair = (lock(a), lock(b));
        let (a, b) = pair;
        let (x, y) = (read(a), read(b));
        write(a, y);
        write(b, x)
    }

    fn lock_all(slots: un list<Slot>) -> list<Guard> { match slots { [] => [], [slot, ..rest] => [lock(slot), ..lock_all(rest)] } }
    fn hold(guards: list<Guard>) -> Held { match guards { [] => Held::Nothing, [guard, ..rest] => Held::More(guard, hold(rest)) } }
    fn number(held: Held, n: un int) {
        match held { Held::Nothing => (), Held::More(guard, rest) => { write(guard, n); number(rest, n + 1) } }
    }

    fn inspect(slot: un Slot) -> Locked { let guard = lock(slot); Locked { seen: read(guard), guard } }
    fn adder(locked: Locked) -> fn(int) { let Locked { guard, seen } = locked; |n| write(guard, seen + n) }
    fn run_all(tasks: list<fn(int)>) { match tasks { [] => (), [task, ..rest] => { task(1); run_all(rest) } } }
    fn bump_both(a: un Slot, b: un Slot) { run_all([adder(inspect(a)), adder(inspect(b))]) }
}

#[test]
fn a_borrowing_type_in_tuples_lists_and_enums() {
    let (a, b) = (RefCell::new(1), RefCell::new(2));
    swap(&a, &b);
    assert_eq!((*a.borrow(), *b.borrow()), (2, 1));
    let held = hold(lock_all([&a, &b].into()));
    assert!(a.try_borrow().is_err());
    number(held, 10);
    assert_eq!((a.take(), b.take()), (10, 11));
}

#[test]
fn a_borrowing_type_in_structs_and_closures() {
    let (a, b) = (RefCell::new(1), RefCell::new(2));
    let add = adder(inspect(&a));
    assert!(a.try_borrow().is_err());
    add(10);
    bump_both(&a, &b);
    bump_both_in(&a, &b, &mut Meter::new());
    assert_eq!((a.take(), b.take()), (13, 4));
}

#[test]
fn a_borrowing_type_is_read_by_stored_closures_and_through_mutual_calls() {
    wl! {
        extern {
            type Place<'a> = &'a mut i64;
            fn get(place: hi Place) -> int = |place| **place;
            fn set(place: Place, n: int) = |place, n| *place = n;
        }
        fn sum(reads: list<fn() -> int>) -> int { match reads { [] => 0, [read, ..rest] => read() + sum(rest) } }
        fn twice(place: hi Place, wait: un int) -> int {
            if wait == 0 { sum([|| get(place), || get(place)]) } else { again(place, wait) }
        }
        fn again(place: hi Place, wait: un int) -> int { twice(place, wait - 1) }
        fn triple(place: Place) { let n = twice(place, 3) + sum([|| get(place)]); set(place, n) }
    }
    let mut n = 2;
    triple(&mut n);
    triple_in(&mut n, &mut Meter::new());
    assert_eq!(n, 18);
}

#[test]
fn lifetimes_of_different_names_are_independent() {
    wl! {
        extern {
            type Text<'t> = &'t str;
            type Separator<'s> = &'s str;
            type Out<'o, 't> = &'o mut Vec<&'t str>;
            fn cut(text: un Text, at: un Separator) -> un Option<(Text, Text)> = str::split_once;
            fn push(out: Out, text: un Text) -> Out = |out, text| { out.push(text); out };
            fn done(out: Out) = |_| ();
        }
        fn split(text: un Text, at: un Separator, out: Out) {
            match cut(text, at) { None => done(push(out, text)), Some((first, rest)) => split(rest, at, push(out, first)) }
        }
    }
    let (text, mut words) = (String::from("a, b, c"), Vec::new());
    split(&text, &String::from(", "), &mut words);
    assert_eq!(words, ["a", "b", "c"]);
}

#[test]
fn a_type_that_is_clone_can_be_un() {
    wl! {
        extern {
            type Name = Rc<str>;
            fn width(name: hi Name) -> int = |name| name.len() as i64;
            fn owners(name: un Name) -> int = |name| Rc::strong_count(&name) as i64;
        }
        fn spread(name: un Name) -> (int, un list<Name>) { (width(name), [name, name]) }
        fn pass_on(name: un Name) -> int { owners(name) }
    }
    let name: Rc<str> = "abc".into();
    let (width, names) = spread(name.clone());
    assert_eq!((width, Rc::strong_count(&name)), (3, 3));
    drop(names);
    assert_eq!(pass_on(name), 1, "the last use moves");
}

#[test]
fn operators_take_and_give_every_type_without_a_function() {
    fn sum(items: &[f32]) -> f32 {
        items.iter().sum()
    }
    wl! {
        #[derive(PartialEq)]
        enum Shape { Dot, Line(u8) }
        extern {
            fn sum(items: hi array<f32>) -> f32;
            fn sorted(items: array) -> array = |mut items| { items.sort(); items };
            fn listed(items: un array) -> list<int> = |items: SharedArray| items.iter().copied().collect();
            fn shared(items: list<int>) -> un list<int> = SharedList::from_iter;
            fn count(items: hi list<int>) -> usize = List::len;
            fn first(pair: hi (u8, bool)) -> u8 = |pair| pair.0;
            fn shape(n: u8, solid: bool) -> (Shape, ()) = |n, solid| (if solid { Shape::Line(n) } else { Shape::Dot }, ());
        }
        fn arrays(a: array<f32>, b: array) -> (f32, array<f32>, array) { (sum(a) + sum(un array![0.5]), a, sorted(b)) }
        fn lists(a: un array) -> (usize, un list<int>) { let xs = listed(a); (count(xs), shared(xs)) }
        // The tail is copied, which is what is tested.
        #[allow(deprecated)]
        fn after_head(xs: hi list<int>) -> usize { match xs { [] => 0, [_, ..rest] => count(rest) } }
        fn shapes(pair: hi (u8, bool)) -> (Shape, ()) { shape(first(pair), pair.1) }
    }
    assert_eq!(arrays(vec![1.0, 2.0], vec![3, 1, 2]), (3.5, vec![1.0, 2.0], vec![1, 2, 3]));
    assert_eq!(lists([4, 5].into()), (2, [4, 5].into()));
    assert_eq!(after_head(&List::from([1, 2, 3])), 2);
    assert_eq!(shapes(&(4, true)), (Shape::Line(4), ()));
}

#[test]
fn a_hidden_list_that_is_no_tail_is_lent_as_it_is() {
    wl! {
        extern {
            type Text = String;
            fn address(items: hi list<Text>) -> usize = |items| std::ptr::from_ref(items).addr();
        }
        fn inner(items: hi list<Text>) -> usize { match items { [] => 0, whole => address(whole) } }
        fn outer(items: hi list<Text>) -> usize { inner(items) }
    }
    let items = List::from(["one".to_owned()]);
    assert_eq!(outer(&items), (&raw const items).addr());
}

#[test]
fn numbers_and_bools_take_any_qualifier() {
    let all = wl! {
        extern { fn larger(a: int, b: int) -> int = i64::max; fn not(b: bool) -> bool = std::ops::Not::not; }
        let (x, y, b) = (li 3, un 4, li true);
        let shared: un int = larger(x, y);
        (shared, shared, larger(y, x), un not(b), not(b))
    };
    assert_eq!(all, (4, 4, 4, false, false));
}

#[test]
fn a_call_neither_allocates_nor_clones() {
    struct Buffer(Vec<u8>);
    impl Clone for Buffer {
        fn clone(&self) -> Buffer {
            panic!("a buffer was cloned")
        }
    }
    wl! {
        extern {
            type Buffer;
            fn size(buffer: hi Buffer) -> int = |buffer| buffer.0.len() as i64;
            fn push(buffer: Buffer, byte: u8) -> Buffer = |mut buffer, byte| { buffer.0.push(byte); buffer };
            fn address(items: hi array) -> usize = |items| items.as_ptr().addr();
        }
        fn fill(buffer: Buffer, n: un int) -> Buffer {
            let used = size(buffer);
            if used < n { fill(push(buffer, used as u8), n) } else { drop(used); buffer }
        }
        fn area(buffer: un Buffer) -> int { size(buffer) * size(buffer) }
        fn locate(items: array) -> (usize, array) { (address(items), items) }
    }
    let (buffer, items) = (Buffer(Vec::with_capacity(100)), vec![1, 2]);
    let address = items.as_ptr().addr();
    let allocated = allocation_counter::measure(|| {
        assert_eq!(area(fill(buffer, 100)), 10_000);
        assert_eq!(locate(items).0, address);
    });
    assert_eq!(allocated.count_total, 0);
}

#[test]
fn the_machine_says_that_it_cannot_step_rust() {
    let program = wl_program! {
        extern { fn larger(a: int, b: int) -> int = i64::max; }
        larger(1 + 2, 4)
    };
    assert!(program.signature().to_string().contains("larger : (li int, li int) -> li int"));
    assert_eq!(program.machine().run(100).err(), Some(MachineError::Extern("larger".to_owned())));
    assert!(program.trace().to_string().contains("cannot step extern operators"));
    assert_eq!(wl_program! { #n + 1 }.machine().run(100).err(), Some(MachineError::Extern("#n".to_owned())));
}
