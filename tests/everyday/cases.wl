// numbers_need_no_bookkeeping | (16, false)
#![implicit]
fn is_lower(b: u8) -> bool { b >= b'a' && b <= b'z' }
fn area(side: int, _colour: int) -> int { side * side }
pub fn run() -> (int, bool) { (area(4, 7), is_lower(b'Q')) }

// a_pattern_discards_plain_data | 3
#![implicit]
fn second(rows: list<array>) -> int { match rows { [_, row, .._] => len(row), _ => -1 } }
pub fn run() -> int { second([range(2), range(3), range(4)]) }

// a_parameter_with_drop_may_be_forgotten | 5
#![implicit]
fn left<A, B: drop>(a: A, b: B) -> A { a }
pub fn run() -> int { left(5, (range(3), "unused")) }

// copy_values_are_copied | (Ok((1, 'c')), Ok((1, 'c')), Pixel { x: 1, lit: true }, 1)
#![implicit]
#[derive(Clone, Copy)]
pub struct Pixel { x: int, lit: bool }
pub fn run() -> (Result<(int, char), bool>, Result<(int, char), bool>, Pixel, int) {
    let found: Result<(int, char), bool> = Ok((1, 'c'));
    let pixel = Pixel { x: 1, lit: true };
    (found, found, pixel, pixel.x)
}

// copy_values_change_their_qualifier | (7, 4)
#![implicit]
fn both(pair: un (int, int)) -> int { pair.0 + pair.1 }
pub fn run() -> (int, int) { let pair: li (int, int) = (3, 4); (both(pair), pair.1) }

// a_whole_operand_is_taken_last | ([0, 1, 20], 3)
#![implicit]
fn at(a: array, i: int) -> int { a[i] }
pub fn run() -> (array, int) { let (a, b) = (range(3), range(4)); (a[2 <- a[2] * 10], at(b, b[len(b) - 1])) }

// an_operand_that_is_assigned_later_is_taken_in_its_turn | (12, 11)
#![implicit]
pub fn run() -> (int, int) { let mut x = 1; let sum = x + { x += 10; x }; (sum, x) }

// a_match_only_reads_what_is_used_later | (2, [[0, 1]])
#![implicit]
pub fn run() -> (int, list<array>) {
    let rows = [range(2)];
    let width = match rows { [row, .._] => len(row), [] => 0 };
    (width, rows)
}

// functions_pass_for_linear_ones | (6, Some(2), 7)
#![implicit]
fn apply<T>(f: fn(int) -> T, n: int) -> T { f(n) }
fn twice(f: un fn(int) -> int) -> int { f(f(1)) }
fn triple(n: int) -> int { 3 * n }
pub fn run() -> (int, Option<int>, int) { let step = 3; (apply(triple, 2), apply(Some, 2), twice(|n| n + step)) }

// question_marks | (Ok(5), Err(3), Some(1), None)
#![implicit]
fn half(n: int) -> Result<int, int> { if n % 2 == 0 { Ok(n / 2) } else { Err(n) } }
fn halves(a: int, b: int) -> Result<int, int> { Ok(half(a)? + half(b)?) }
fn below_top(mut stack: array) -> Option<int> { stack.pop()?; stack.pop() }
pub fn run() -> (Result<int, int>, Result<int, int>, Option<int>, Option<int>) {
    (halves(4, 6), halves(4, 3), below_top(range(3)), below_top(range(0)))
}

// try_lets_a_resource_be_released | (Ok(12), Err(3))
#![implicit]
fn half(n: int) -> Result<int, int> { if n % 2 == 0 { Ok(n / 2) } else { Err(n) } }
fn guarded(n: int, release: fn() -> int) -> Result<int, int> {
    let outcome: Result<int, int> = try { half(n)? + 1 };
    let bonus = release();
    Ok(outcome? + bonus)
}
pub fn run() -> (Result<int, int>, Result<int, int>) { (guarded(2, || 10), guarded(3, || 10)) }

// a_return_consumes_on_its_own_path | (4, 5)
#![implicit]
fn leave(early: bool, release: fn() -> int) -> int { let n = if early { return release() } else { 1 }; n + release() }
pub fn run() -> (int, int) { (leave(true, || 4), leave(false, || 4)) }

// a_return_leaves_only_its_closure | 11
#![implicit]
pub fn run() -> int { let sign = |n: int| -> int { if n > 0 { return 1; } 0 }; sign(5) + 10 }

// exits_and_loops_in_a_strict_block | (9, 24)
fn clamp(n: int) -> int { if n > 9 { drop(n); return 9; } n }
pub fn run() -> (int, int) {
    let (mut n, mut product) = (4, 1);
    while n > 0 { product = product * n; n -= 1; }
    drop(n);
    (clamp(12), product)
}

// let_else_and_if_let_on_a_resource | (3, -1, 8)
#![implicit]
fn call(job: Option<fn() -> int>) -> int { let Some(job) = job else { return -1 }; job() }
pub fn run() -> (int, int, int) {
    let job: Option<fn() -> int> = Some(|| 8);
    let mut last = 0;
    if let Some(job) = job { last = job(); }
    (call(Some(|| 3)), call(None), last)
}

// a_panic_owes_nothing | 2
#![implicit]
fn checked(n: int, release: fn() -> int) -> int {
    assert!(n != 0, "{n} is no divisor");
    assert_eq!(n % 2, 0);
    match n { 5 => { release() } ..=-9 => { release() } ..0 => panic!("{} is negative", n), 1 => unreachable!(), 3 => todo!(), _ => release() / n }
}
pub fn run() -> int { checked(4, || 8) }

// ranges | [1, 2, 3, 3, 2, 1, 0, 3, 6, 7, 4, 1, 6, 3, 0, 254, 255]
#![implicit]
pub fn run() -> array {
    let mut seen = range(0);
    for i in 1..4 { seen.push(i); }
    for i in (1..=3).rev() { seen.push(i); }
    for i in (0..8).step_by(3) { seen.push(i); }
    for i in (0..8).rev().step_by(3) { seen.push(i); }
    for i in (0..8).step_by(3).rev() { seen.push(i); }
    for i in 5..5 { seen.push(i); }
    for b in 254u8..=u8::MAX { seen.push(b as int); }
    seen
}

// labels_and_values | ((2, 3), 4)
#![implicit]
pub fn run() -> ((int, int), int) {
    let (mut i, mut skipped) = (0, 0);
    let found = 'rows: loop {
        i += 1;
        for j in 0..5 {
            if j < i { skipped += 1; continue; }
            if i * j == 6 { break 'rows (i, j); }
            if j > 3 { skipped += 1; continue 'rows; }
        }
    };
    (found, skipped)
}

// a_round_renews_what_it_consumes | 6
#![implicit]
pub fn run() -> int {
    let mut next: fn() -> int = || 1;
    let mut sum = 0;
    for i in 2..4 { sum += next(); next = || i; }
    sum + next()
}

// for_reads_or_consumes | (5, [[0, 1], [0, 1, 2]], 2, 3)
#![implicit]
pub fn run() -> (int, array<array>, int, int) {
    let rows = array![range(2), range(3)];
    let (mut cells, mut first, mut sum) = (0, 0, 0);
    for row in rows { cells += len(row); }
    for row in id(rows) { first = len(row); break; }
    for n in [1, 2, 3, 4] { if n > 2 { break; } sum += n; }
    (cells, rows, first, sum)
}

// while_let_drains_a_stack | ["c", "b", "a"]
#![implicit]
pub fn run() -> array<str> {
    let mut stack = array!["a", "b", "c"];
    let mut out: array<str> = array![];
    while let Some(top) = stack.pop() { out.push(top); }
    out
}

// mut_parameters_take_places | (Counter { count: 2, log: [7, 1] }, [[0], [7, 1]], 1)
#![implicit]
pub struct Counter { count: int, log: array }
fn bump(n: mut int) { n += 1; }
fn mark(n: mut int, log: mut array) { bump(n); n.bump(); log[0] = 7; }
pub fn run() -> (Counter, array<array>, int) {
    let mut counter = Counter { count: 0, log: range(2) };
    let (mut rows, mut n) = (array![range(1), range(2)], -1);
    mark(counter.count, counter.log);
    mark(n, rows[1]);
    (counter, rows, n)
}

// a_mut_parameter_comes_back_from_every_exit | (None, [0, 9], Some(()), [9, 9])
#![implicit]
fn fill(a: mut array, stop: Option<int>) -> Option<()> { a = array![0, 9]; let at = stop?; a[at] = 9; Some(()) }
pub fn run() -> (Option<()>, array, Option<()>, array) {
    let (mut a, mut b) = (range(5), range(0));
    (fill(a, None), a, fill(b, Some(0)), b)
}

// arrays_of_anything | ([[5, 1, 2, 3], [0, 1]], 4, [(1, 'b'), (0, 'a')], [["x"], ["x"]])
#![implicit]
pub fn run() -> (array<array>, int, array<(int, char)>, array<list<str>>) {
    let mut grid = array![range(2), range(3)];
    grid[1][0] = 5;
    grid[1].push(3);
    grid.swap(0, 1);
    let width = len(grid[0]);
    let pairs = array![(0, 'a'); 2];
    (grid, width, pairs[0 <- (1, 'b')], array![["x"]; 2])
}

// replace_takes_a_resource_out_of_a_place | 34
#![implicit]
pub fn run() -> int {
    let mut jobs: array<fn() -> int> = array![|| 3];
    let mut sum = 10 * replace(jobs[0], || 4)();
    for job in jobs { sum += job(); }
    sum
}

// text | ("¡ÑA!", 7, "  7|x|[0, 1]|\"q\"|1.50|0x1f", true, 2, [104, 105])
#![implicit]
fn shout(words: hi str) -> str {
    let mut out = "¡";
    for c in words { out.push(match c { 'ñ' => 'Ñ', 'a'..='z' => (c as u8 - 32) as char, _ => c }); }
    out.push_str("!");
    out
}
fn rank(word: hi str) -> int { match word { "one" => 1, "two" => 2, _ => 0 } }
pub fn run() -> (str, int, str, bool, int, array<u8>) {
    let (n, width, a) = (7, 3, range(2));
    let line = format!("{n:>3}|{}|{a:?}|{:?}|{:.2}|{:#x}", 'x', "q", 1.5, 28 + width);
    (shout("ña"), len("señor") + 1, line, "abc" < "abd", rank("two"), b"hi")
}

// guards_methods_and_constants | (2, Clock { hour: 1, step: 7 }, Clock { hour: 0, step: 7 })
#![implicit]
const HOURS: int = 12;
#[derive(Clone)]
pub struct Clock { hour: int, step: int }
impl Clock {
    fn new(step: int) -> Self { Clock { hour: 11, step } }
    fn tick(&mut self) { self.hour = (self.hour + self.step) % HOURS; }
    fn part(&self) -> int { match self.hour { h if h > self.step => 1, h @ 1..=3 => h + 1, _ => i64::MAX } }
}
pub fn run() -> (int, Clock, Clock) {
    let mut clock = Clock::new(7);
    clock.tick();
    clock.tick();
    (clock.part(), id(clock), Clock { hour: 0, ..clock })
}

// a_guard_that_fails_leaves_the_value_whole | (2, 30)
#![implicit]
fn weigh(parcel: Option<(array, fn() -> int)>) -> int {
    match parcel { Some((a, f)) if len(a) > 2 => 10 * f(), Some((_, f)) => f(), None => 0 }
}
pub fn run() -> (int, int) { (weigh(Some((range(1), || 2))), weigh(Some((range(3), || 3)))) }

// generic_code_meets_scalar_elements | ([4, 8, 0], ["x", "y"], 7, 1, (7, 7), 7, "a")
#![implicit]
fn reversed<T>(mut a: array<T>) -> array<T> {
    let mut out = array![];
    while let Some(x) = a.pop() { out.push(x); }
    for x in a { out.push(x); }
    out
}
fn one<T>(x: hi T) -> int { 1 }
fn count<T>(a: hi array<T>) -> int { let mut n = 0; for x in a { n += one(x); } n + one(a[0]) }
fn set<T: drop>(a: mut array<T>, x: T, y: T) -> T { a[0] = x; replace(a[1], y) }
fn first<T: copy>(a: hi array<T>) -> (T, T) { (a[0], a[0]) }
fn exchange<T>(place: mut T, new: T) -> T { replace(place, new) }
pub fn run() -> (array, array<str>, int, int, (int, int), int, str) {
    let (mut a, mut words) = (reversed(range(3)), reversed(array!["a", "b"]));
    let (n, old, twice, head, word) = (count(a) + count(words), set(a, 7, 8), first(a), exchange(a[0], 4), set(words, "x", "y"));
    (a, words, n, old, twice, head, word)
}

// generic_code_meets_un_types | ([(1, 2), (3, 4)], 2)
#![implicit]
fn set<T: drop>(a: mut array<T>, x: T) { a[0] = x; }
fn stacked<T>(a: array<T>) -> list<T> { let mut stack = []; for x in a { stack = [x, ..stack]; } stack }
fn last<T: drop>(mut x: T, y: T) -> T { x = y; x }
pub fn run() -> (list<un (int, int)>, un int) {
    let pair: un (int, int) = (1, 2);
    let mut a = array![pair, pair];
    set(a, un (3, 4));
    (stacked(a), last(un 1, un 2))
}

// closures_read_what_changes_between_them | 36
#![implicit]
fn total(n: int, f: un fn(int) -> int) -> int { let mut sum = 0; for i in 0..n { sum += f(i); } sum }
pub fn run() -> int {
    let (mut a, mut sum) = (range(3), 0);
    for k in 0..2 { sum += total(3, |i| a[i] + k); a[0] += sum; }
    let scale = |x: int| x * sum;
    scale(1) + scale(2)
}

// function_values_take_mut_parameters | ([2, 1, 2], [0, 1])
#![implicit]
fn twice(f: un fn(mut array), a: mut array) { f(a); f(a); }
fn once(f: fn(mut array)) -> array { let mut a = range(1); f(a); a }
fn grow(a: mut array) { a.push(len(a)); }
pub fn run() -> (array, array) {
    let mut a = range(1);
    twice(|b: mut array| { b[0] += 1; }, a);
    twice(grow, a);
    (a, once(grow))
}

// fields_are_lent_apart | Form { items: [4, 4, 4], count: 4, name: "noo", note: "onoo" }
#![implicit]
pub struct Form { items: array, count: int, name: str, note: str }
fn append(to: mut str, more: hi str) { to.push_str(more); }
impl Form {
    fn fill(&mut self) {
        self.items.push(self.count);
        self.items[0] = self.count;
        self.name.push_str(self.note);
        append(self.name, self.note);
    }
}
pub fn run() -> Form {
    let mut form = Form { items: range(1), count: 4, name: "n", note: "o" };
    form.fill();
    append(form.note, form.name);
    form.items.push(form.count);
    form
}

// recursion_through_mut | (0, [0, 0, 0, 0], [1, 2, 3])
#![implicit]
enum Tree { Leaf, Node(Tree, int, Tree) }
fn find(parent: mut array, x: int) -> int {
    if parent[x] == x { return x; }
    let root = find(parent, parent[x]);
    parent[x] = root;
    root
}
fn with(tree: Tree, key: int) -> Tree {
    match tree {
        Tree::Leaf => Tree::Node(Tree::Leaf, key, Tree::Leaf),
        Tree::Node(left, x, right) if key < x => Tree::Node(with(left, key), x, right),
        Tree::Node(left, x, right) => Tree::Node(left, x, with(right, key)),
    }
}
fn insert(tree: mut Tree, key: int) { tree = with(replace(tree, Tree::Leaf), key); }
fn walk(tree: hi Tree, out: mut array) {
    if let Tree::Node(left, x, right) = tree { walk(left, out); out.push(x); walk(right, out); }
}
pub fn run() -> (int, array, array) {
    let (mut parent, mut tree, mut sorted) = (array![0, 0, 1, 2], Tree::Leaf, range(0));
    for key in [3, 1, 2] { insert(tree, key); }
    walk(tree, sorted);
    (find(parent, 3), parent, sorted)
}

// the_patterns_and_sources_of_for | (404, [(1, "a"), (2, "bc")])
#![implicit]
pub fn run() -> (int, array<(int, str)>) {
    let (pairs, mut sum) = (array![(1, "a"), (2, "bc")], 0);
    for (n, text) in pairs { sum += n * len(text); }
    for (mut n, _) in id(pairs) { n += 1; sum += n; }
    for b in b"ab" { sum += b as int; }
    for mut c in "xy" { c = 'a'; sum += c as int; }
    for _ in pairs { sum += 1; }
    for _ in 'a'..'d' { sum += 1; }
    (sum, pairs)
}

// literals_are_lent | (1, 3, 292, 98, 1)
#![implicit]
fn weight(word: hi str) -> int { match word { "a" | "b" => 1, other => len(other) } }
fn total(bytes: hi array<u8>) -> int { let mut sum = bytes[0] as int; for b in bytes { sum += b as int; } sum }
pub fn run() -> (int, int, int, u8, int) {
    (weight("a"), weight("xyz"), total(b"ab"), b"abc"[1], match "q" { "q" => 1, _ => 0 })
}

// un_values_are_copied_when_they_change | ("ab", "a", ["a", "ababa", "ab"], Dot { x: 2, tag: Some(true) }, 1)
#![implicit]
#[derive(Clone, Copy)]
pub struct Dot { x: int, tag: Option<bool> }
fn moved(dot: un Dot) -> un Dot { let mut copy = dot; copy.x += 1; copy }
pub fn run() -> (un str, un str, un array<un str>, Dot, int) {
    let mut text: un str = "a";
    let before = text;
    text.push('b');
    let mut all: un array<un str> = array![text, before];
    for each in all { all[0].push_str(each); all.push(each); }
    let _ = all.pop();
    all.swap(0, 1);
    let dot: li Dot = Dot { x: 1, tag: Some(true) };
    (text, before, all, moved(dot), dot.x)
}

// units_and_functions_are_elements_too | ([(), ()], Some(()), 10)
#![implicit]
fn reset(unit: mut ()) { unit = (); }
fn next(n: int) -> int { n + 1 }
fn double(n: int) -> int { n * 2 }
pub fn run() -> (array<()>, Option<()>, int) {
    let mut units = array![(); 2];
    units.push(());
    reset(units[0]);
    let last = units.pop();
    let mut step: un fn(int) -> int = next;
    let mut n = step(1);
    step = double;
    let steps: array<un fn(int) -> int> = array![step, next];
    for each in steps { n = each(n); }
    (units, last, steps[0](n))
}

// an_exit_drops_what_was_built_so_far | (Some([1, 2]), None, None)
#![implicit]
fn all(xs: list<Option<int>>) -> Option<list<int>> { match xs { [] => Some([]), [x, ..rest] => Some([x?, ..all(rest)?]) } }
fn labelled(a: array, n: Option<int>) -> Option<(array, str, int)> { Some((a, "label", n?)) }
pub fn run() -> (Option<list<int>>, Option<list<int>>, Option<(array, str, int)>) {
    (all([Some(1), Some(2)]), all([Some(1), None, Some(3)]), labelled(range(2), None))
}

// what_is_read_may_change_once_the_reading_is_over | ([[0], [0, 1]], [0, 1, 2, 9], Some([]))
#![implicit]
fn if_wide(rows: array<array>) -> array<array> { for row in rows { if len(row) == 2 { return rows; } } array![] }
fn extended(mut a: array) -> array { for x in a { if x == 1 { a.push(9); break; } } a }
fn cycle(state: mut Option<array>) {
    match state {
        Some(a) if len(a) > 1 => state = None,
        Some(a) => state = Some(range(len(a) + 1)),
        None => state = Some(range(0)),
    }
}
pub fn run() -> (array<array>, array, Option<array>) {
    let mut state = None;
    for _ in 0..5 { cycle(state); }
    (if_wide(array![range(1), range(2)]), extended(range(3)), state)
}

// a_field_is_moved_at_the_last_use_of_its_variable | ("a", "b", ["c"], Some([0, 1]), 3)
#![implicit]
struct Form { title: Option<str>, name: str, lines: array<str>, pair: (str, Option<array>) }
fn form() -> Form { Form { title: Some("a"), name: "b", lines: array!["c"], pair: ("d", Some(range(1))) } }
fn title(form: Form) -> str { match form.title { Some(title) => title, None => "" } }
fn name(form: Form) -> str { let name = form.name; name }
fn lines(form: Form) -> array<str> { let mut all = array![]; for line in form.lines { all.push(line); } all }
fn grown(form: Form) -> Option<array> { let pair = form.pair; let mut a = pair.1?; a.push(1); Some(a) }
fn only_read(form: Form) -> int { let name = form.name; let (d, _) = form.pair; len(form.lines) + len(name) + len(d) }
pub fn run() -> (str, str, array<str>, Option<array>, int) {
    (title(form()), name(form()), lines(form()), grown(form()), only_read(form()))
}

// a_field_without_drop_is_moved_too | 3
#![implicit]
enum Job { Ready(fn() -> int), Waiting, Done }
struct Queue { job: Job, size: int }
fn work(queue: Queue) -> int { if let Job::Ready(f) = queue.job { f() } else { 0 } }
fn of(job: Job) -> Queue { Queue { job, size: 1 } }
pub fn run() -> int { work(of(Job::Ready(|| 3))) + work(of(Job::Waiting)) + work(of(Job::Done)) }

// disjoint_fields_are_lent_through_a_box | ([1, 2, 3], [2])
#![implicit]
struct Outer { inner: Inner }
struct Inner { x: array, y: array, up: Option<Outer> }
fn both(x: mut array, y: mut array) { x.push(1); y.push(2); }
fn one(x: mut array, y: hi array, n: int) { x.push(len(y) + n); }
fn other(y: hi array, x: mut array) { x.push(y[0] + 1); }
pub fn run() -> (array, array) {
    let mut a = Outer { inner: Inner { x: array![], y: array![], up: None } };
    both(a.inner.x, a.inner.y);
    one(a.inner.x, a.inner.y, len(range(1)));
    other(a.inner.y, a.inner.x);
    (id(a.inner.x), a.inner.y)
}

// an_ignored_place_is_not_copied | 1
struct Plain { n: int }
fn f(a: hi array<Plain>) -> int { let _ = a[0]; len(a) }
pub fn run() -> int { let a = array![Plain { n: 1 }]; let n = f(a); drop(a); n }

// a_guard_reads_the_whole_that_is_named | (None, Some(2))
#![implicit]
fn f(o: Option<int>) -> Option<int> { match o { x @ Some(1..) if x != Some(3) => x, _ => None } }
pub fn run() -> (Option<int>, Option<int>) { (f(Some(3)), f(Some(2))) }

// a_mut_parameter_may_have_no_name | [0, 7]
#![implicit]
struct Hook { call: un fn(mut array), log: array }
fn fire(hook: mut Hook) { (hook.call)(hook.log); }
fn nothing(_: mut array) {}
pub fn run() -> array {
    let mut hook = Hook { call: |log| log.push(7), log: range(1) };
    fire(hook);
    hook.call = nothing;
    fire(hook);
    hook.log
}
