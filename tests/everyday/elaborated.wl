// a_closure_called_twice_is_un | 7
#![implicit]
pub fn run() -> int { let k = 2; let f = |x: int| x + k; f(1) + f(2) }

// a_closure_never_called_is_un | 2
#![implicit]
pub fn run() -> int { let k = 2; let f = |x: int| x + k; k }

// a_shared_closure_borrows_an_array | 3
#![implicit]
pub fn run() -> int { let a = range(3); let get = |i: int| a[i]; get(1) + get(2) }

// an_array_changes_once_its_reader_is_gone | [3, 1, 2]
#![implicit]
pub fn run() -> array { let mut a = range(3); let get = |i: int| a[i]; let n = get(1); let m = get(2); a[0] = n + m; a }

// a_shared_closure_shares_what_it_calls | 10
#![implicit]
pub fn run() -> int { let k = 2; let f = |x: int| x + k; let g = |y: int| f(y) + 1; g(1) + g(3) }

// a_shared_closure_passes_for_a_linear_one | 7
#![implicit]
fn once(f: fn(int) -> int) -> int { f(1) }
pub fn run() -> int { let k = 2; let f = |x: int| x + k; once(f) + f(2) }

// a_closure_keeps_the_copy_that_it_took | (1, 5)
#![implicit]
pub fn run() -> (int, int) { let mut k = 1; let f = || k; k = 5; (f(), k) }

// a_closure_is_called_in_a_loop | 6
#![implicit]
pub fn run() -> int { let a = range(4); let get = |i: int| a[i]; let mut s = 0; for i in 0..4 { s += get(i); } s }

// an_un_argument_borrows_and_copies | 9
#![implicit]
fn total(f: un fn(int) -> int, n: int) -> int { let mut s = 0; for i in 0..n { s += f(i); } s }
pub fn run() -> int { let a = range(3); let k = 2; total(|i| a[i] + k, len(a)) }

// a_closure_is_left_at_an_exit | Err(-1)
#![implicit]
fn c(n: int) -> Result<int, int> { Err(n) }
fn f(k: int) -> Result<int, int> { let g = |x: int| x + k; c(-1)?; Ok(g(1)) }
pub fn run() -> Result<int, int> { f(1) }

// a_closure_borrows_in_a_loop_that_stores | 0
#![implicit]
fn total(f: un fn(int) -> int) -> int { f(0) }
fn g<T: copy>(out: mut array<T>, x: T, a: array) -> int {
    let mut s = 0;
    for _ in 0..2 { out.push(x); s += total(|i| a[i]); }
    s
}
pub fn run() -> int { let mut o = array![1]; g(o, 2, range(2)) }

// a_break_skips_the_drops_at_the_end_of_a_for | (3, 0)
#![implicit]
fn eat(a: array) -> int { len(a) }
fn f(n: int) -> int { let a = range(3); let mut s = 0; for i in 0..n { if i == 2 { s = eat(a); break; } } s }
pub fn run() -> (int, int) { (f(5), f(1)) }

// a_collection_changes_on_the_way_out | [0, 1, 2, 1]
#![implicit]
pub fn run() -> array { let mut a = range(3); for x in a { if x == 1 { a.push(x); break; } } a }

// two_fields_are_lent_at_once | ([2], [0, 1])
#![implicit]
fn f(a: mut array, b: hi array) { a[0] = len(b); }
pub fn run() -> (array, array) { let mut p = (range(1), range(2)); f(p.0, p.1); p }

// an_operand_assigned_later_is_taken_in_its_turn | (6, 7, 1)
#![implicit]
fn f(a: array, n: int) -> int { len(a) }
pub fn run() -> (int, int, int) {
    let mut x = 1;
    let a = x + { x = 5; x };
    let b = x + { x += 1; 2 };
    let mut v = range(1);
    (a, b, f(v, { v = range(4); 0 }))
}

// an_operand_lent_later_is_taken_in_its_turn | 3
#![implicit]
fn inc(n: mut int) -> int { n += 1; n }
pub fn run() -> int { let mut x = 1; x + inc(x) }

// copy_parts_outlive_an_assignment | (1, (2, 2))
#![implicit]
pub fn run() -> (int, (int, int)) { let mut p = (1, 2); let (a, b) = p; p = (b, a + 1); (a, p) }

// a_copy_part_outlives_its_owner | 3
#![implicit]
fn n(xs: list<int>) -> int { match xs { [] => 0, [_, ..r] => 1 + n(r) } }
pub fn run() -> int { let xs = [1, 2]; match xs { [] => 0, [x, .._] => n(xs) + x } }

// a_field_moves_out_at_the_last_use | ([0, 1], 7)
#![implicit]
struct P { a: array, n: int, b: array }
pub fn run() -> (array, int) { let p = P { a: range(2), n: 7, b: range(1) }; (p.a, p.n) }

// a_moved_field_is_updated_in_place | [0, 9]
#![implicit]
struct P { a: array, i: int }
pub fn run() -> array { let p = P { a: range(2), i: 1 }; p.a[p.i <- 9] }

// a_let_names_a_hidden_element | (3, [[0, 1, 2]])
#![implicit]
pub fn run() -> (int, array<array>) { let g = array![range(3)]; let row = g[0]; let n = len(row); (n, g) }

// a_part_keeps_its_owner_from_being_taken_apart | 5
#![implicit]
pub fn run() -> int { let p = (range(2), range(3)); let (a, _) = p; let (_, b) = p; len(a) + len(b) }

// a_place_starts_from_a_temporary | 2
#![implicit]
fn mk() -> array<array> { array![range(2)] }
pub fn run() -> int { let mut s = 0; for x in mk()[0] { s += x; } s + mk()[0][1] }

// a_guard_copies_what_it_passes_on | 2
#![implicit]
fn big(n: int) -> bool { n > 1 }
pub fn run() -> int { let xs = [2, 3]; let t = true; match xs { [x, .._] if big(x) && t => x, _ => 0 } }

// a_guard_reads_the_scrutinee | 1
#![implicit]
fn s(a: hi Option<array>) -> bool { true }
pub fn run() -> int { let a = Some(range(1)); match a { Some(v) if s(a) => len(v), _ => 0 } }

// a_copy_part_outlives_a_change | (3, None)
#![implicit]
fn f(r: mut Option<int>) -> int { match r { Some(x) => { r = None; x } None => 0 } }
pub fn run() -> (int, Option<int>) { let mut o = Some(3); (f(o), o) }

// indices_and_bounds_may_leave | Ok([0, 1])
#![implicit]
fn c() -> Result<int, int> { Ok(1) }
fn f() -> Result<array, int> { let mut a = range(2); a[c()?] = c()?; for i in c()?..c()? { a[i] = 5; } Ok(a) }
pub fn run() -> Result<array, int> { f() }

// a_loop_takes_a_list_apart | 3
#![implicit]
pub fn run() -> int { let mut xs = [1, 2]; let mut s = 0; while let [x, ..rest] = xs { s += x; xs = rest; } s }

// skipped_code_is_no_later_use | 1
#![implicit]
fn f(a: array) -> int { return len(a); len(a) + 1 }
pub fn run() -> int { f(range(1)) }

// one_index_serves_twice | 1
#![implicit]
pub fn run() -> int { let g = array![range(2), range(2)]; let i = 1; g[i][i] }

// a_mut_binder_copies_a_hidden_part | (5, (1, [0]))
#![implicit]
pub fn run() -> (int, (int, array)) { let p = (1, range(1)); let (mut a, _) = p; a += 4; (a, p) }

// a_returned_closure_copies_a_hidden_number | 4
#![implicit]
fn add(n: hi int) -> fn(int) -> int { |m| m + n }
pub fn run() -> int { add(3)(1) }

// an_un_closure_copies_a_struct | 6
#![implicit]
#[derive(Clone, Copy)] struct P { x: int }
fn mk(p: P) -> un fn() -> int { || p.x }
pub fn run() -> int { let f = mk(P { x: 3 }); f() + f() }

// hidden_copies_are_matched_together | 2
#![implicit]
fn f(a: hi Option<int>, b: hi int) -> int { match (a, b) { (Some(x), y) => x + y, _ => 0 } }
pub fn run() -> int { f(Some(1), 1) }

// a_linear_closure_is_gone_before_what_it_reads_changes | [2, 1, 2]
#![implicit]
pub fn run() -> array { let mut a = range(3); let get = |i: int| a[i]; let n = get(2); a[0] = n; a }
