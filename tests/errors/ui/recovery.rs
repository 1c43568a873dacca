//! Every mistake is reported once, and nothing else is: not the callers, and not generated code.

use wlt::wl;

// Independent mistakes, from every phase.
wl! {
    fn syntax(x: int) -> int { let y = x +; y }
    fn name(count: int) -> int { cuont }
    fn types(flag: bool) -> int { flag }
    fn coverage(flag: bool) -> int { match flag { true => 1 } }
    fn linearity(a: array) -> int { 0 }
    fn several(a: array, b: array, c: array) -> array {
        let wrong: bool = 1;
        drop(wrong);
        drop(b);
        drop(b);
        c
    }
}

// One mistake, which touches several places.
wl! {
    #[derive(Clone, PartialEq)]
    pub struct Entry { key: Key, value: int }
    fn lookup(entry: Entry, key: Key) -> (Key, int) { (key, entry.value) }
    fn repeated(x: int) -> int { missing(missing(x)) }
    fn spreads(a: array) -> array { let b = a.sorted(); let c = b[0 <- 1]; c }
    fn everywhere(a: array) -> (array, array, array) { (a, a, a) }
    fn alternatives(n: un int) -> int { match n { 0 | 1 | 2 => true, _ => 0 } }
}

// Items that do not parse still have their names.
wl! {
    fn no_body(x: int) -> int;
    enum Broken { A B }
    const fn constant(x: int) -> int { x }
    fn uses(b: Broken) -> int { no_body(constant(1)) }
}

// Stray text does not cost the items around it.
wl! {
    extern {
        fn size(x: int) -> int = i64::abs
        fn sign(x: int) -> int = i64::signum;
    }
    struct Before {},
    stray words
    fn after(x: int) -> int { size(sign(x)) }
}

// Declarations that rustc would refuse in its own words.
wl! {
    #[derive(Clone, PartialEq)]
    struct Unused<T>(int);
    enum Twice { Same, Same }
    type Lost<T> = Missing<T>;
    fn twin() {}
    fn twin() {}
}

// A block that only lowering rejects.
wl! {
    pub enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    #[in_place]
    pub fn single<T>(key: T) -> Tree<T> { Tree::Node(Tree::Leaf, key, Tree::Leaf) }
    pub fn adder(n: un int) -> un fn(int) -> int { |m| n + m }
}

fn main() {
    let mut meter = wlt::Meter::new();
    let _: i64 = syntax(1) + name(2) + types(true) + coverage_in(false, &mut meter) + linearity(several(vec![], vec![], vec![]));
    let _ = lookup(Entry { key: "any", value: 1 }, 'k').1 + repeated(1);
    let _ = no_body(1) + no_body_in(1, &mut meter) + constant(2) + uses(Broken::A);
        let _ = (Before {}, after(1));
    let _: (Unused<u8>, Twice, Lost<u8>) = (Unused(1), Twice::Same, twin());
    println!("{:?} {}", single("key"), adder(1)(2));

    // A rejected expression has no type to disagree with, and still uses its splices.
    let data = vec![1, 2];
    let (first, second): (String, u8) = wl! { let a: array = #data; (a, a) };
    let _ = (first.len(), second);
    let _ = wl! { 1 + }.anything();
    let _ = wlt::wl_program! { let x = 1; 2 }.trace();
}
