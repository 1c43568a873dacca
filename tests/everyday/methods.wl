// methods_in_a_strict_block | (true, 3, [1, 2], None, 5, Err(7))
pub fn run() -> (bool, int, array, Option<int>, int, Result<int, int>) {
    let o = Some(range(3));
    let had = o.is_some();
    let failed: Result<int, array> = Err(range(2));
    let shared: un Option<un int> = Some(5);
    let five = if shared.is_none() { 0 } else { id(shared.unwrap()) };
    let none: Option<int> = None;
    (had, o.map_or(0, |a| len(a)), Some(array![1, 2]).unwrap_or(range(9)), failed.ok(), five, none.ok_or(3 + 4))
}

// sequences_in_a_strict_block | (3, 2, false, true, true, false, [2, 1, 0], "", true)
struct Bag { items: list<int>, name: str }
pub fn run() -> (int, int, bool, bool, bool, bool, array, str, bool) {
    let mut bag = Bag { items: [4, 5, 6], name: "bag" };
    let five = 5;
    let (count, is_empty, has) = (bag.items.len(), bag.items.is_empty(), bag.items.contains(five));
    let starts = hi bag.name.starts_with("b");
    bag.name.clear();
    bag.items.clear();
    let Bag { items, name } = bag;
    let is_cleared = matches!(items, []);
    drop(items);
    let mut a = range(3);
    a.reverse();
    (count, len([1, 2]), is_empty, has, starts, (0..5).contains(five), a, name, is_cleared)
}

// a_strict_loop_counts_and_leaves_early | (1, -1)
fn find(a: hi array, wanted: un int) -> int {
    for (i, x) in a.iter().enumerate() { if x == wanted { return id(i); } }
    -1
}
pub fn run() -> (int, int) { let a = array![7, 8]; let found = (find(a, 8), find(a, 9)); drop(a); found }

// methods_read_what_is_hidden | (3, 2, true, 1, 2, "ann")
#![implicit]
struct User { name: Option<str>, age: Option<int>, tags: list<str> }
impl User {
    fn width(&self) -> int { self.name.map_or(self.tags.len() + 1, |name| name.len()) }
    fn older(&mut self) -> int { self.age = self.age.map(|n| n + 1).or(Some(0)); self.age.unwrap() }
}
pub fn run() -> (int, int, bool, int, int, str) {
    let mut user = User { name: Some("ann"), age: Some(1), tags: ["a"] };
    let kind = match user.age { Some(n) if user.name.is_some() && user.tags.contains("a") => n, _ => 0 };
    (user.width(), user.older(), user.tags.contains("a"), kind, user.age.expect(format!("{kind}")), user.name.take().unwrap())
}

// a_function_argument_may_be_any_expression | (Some(4), None, Err(Wrapped(1)), Some(-2))
#![implicit]
pub struct Wrapped(int);
fn adder(n: un int) -> un fn(int) -> int { |m| m + n }
fn negate(n: hi int) -> int { -n }
pub fn run() -> (Option<int>, Option<int>, Result<int, Wrapped>, Option<int>) {
    let failed: Result<int, int> = Err(1);
    (Some(1).map(adder(3)), None.map(adder(3)), failed.map_err(Wrapped), Some(2).map(negate))
}

// the_blocks_own_names_win | (-1, 9, [7], 5, [2], Some(2), true)
#![implicit]
fn unwrap_or(o: Option<int>, _other: int) -> int { -1 }
fn chars(_s: hi str) -> array { array![7] }
fn map(xs: list<int>, f: un fn(int) -> int) -> list<int> { match xs { [] => [], [x, ..rest] => [f(x), ..map(rest, f)] } }
struct Token;
impl Token { fn is_whitespace(self) -> bool { true } }
pub fn run() -> (int, int, array, int, list<int>, Option<int>, bool) {
    let is_some = |o: Option<int>| 9;
    let mut seen = array![];
    for n in "ab".chars() { seen.push(n); }
    let good: Result<int, int> = Ok(5);
    let guessed = |t| t.is_whitespace();
    (Some(1).unwrap_or(2), Some(1).is_some(), seen, good.unwrap_or(0), [1].map(|n| n + 1), Some(1).map(|n| n + 1), guessed(Token))
}

// a_closure_in_a_mut_variable_is_shared | 6
#![implicit]
pub fn run() -> int { let mut double = |n: int| n * 2; let mut sum = 0; for i in 0..3 { sum += double(i); } sum }

// shared_arrays_and_text_have_the_methods | ([1, 0], [0, 1], [], true, true)
pub fn run() -> (un array, un array, un array, bool, bool) {
    let kept: un array = range(2);
    let (mut turned, mut emptied) = (kept, kept);
    turned.reverse();
    emptied.clear();
    let text: un str = "abc";
    (turned, kept, emptied, kept.contains(1), text.ends_with(text))
}

// a_strict_loop_from_the_end | (3, ["b", "a"])
fn last_above(a: hi array, least: un int) -> int {
    for x in a.iter().rev() { if x > least { return id(x); } }
    -1
}
pub fn run() -> (int, array<str>) {
    let a = range(4);
    let found = last_above(a, 1);
    drop(a);
    let mut moved = array![];
    for word in array!["a", "b"].into_iter().rev() { moved.push(word); }
    (found, moved)
}

// a_hidden_receiver_waits_for_the_argument_in_a_strict_block | 3
pub fn run() -> int {
    let names = array![Some("ann")];
    let width = names[0].map_or(1 + 1, |name| len(name));
    drop(names);
    width
}

// a_method_drops_what_its_function_only_reads | (Some(2), Some(3), Some(7))
fn size(a: hi array) -> int { len(a) }
pub fn run() -> (Option<int>, Option<int>, Option<u32>) {
    (Some(range(2)).map(size), Some(range(3)).map(|a: hi array| len(a)), '7'.to_digit(5 + 5))
}

// a_tuple_struct_hides_the_standard_method_of_its_name | 1
#[allow(non_camel_case_types)]
struct clone(int);
pub fn run() -> int { 1.clone().0 }

// a_function_for_another_type_hides_no_standard_method | ((1, 2), false, Some(1), 4)
#![implicit]
fn clone(n: int) -> int { n + 1 }
fn len(n: int) -> int { n }
fn replace(n: int) -> int { n }
pub fn run() -> ((int, int), bool, Option<int>, int) {
    ((1, 2).clone(), "a".is_empty(), Some(1).take(), replace(len(3.clone())))
}
