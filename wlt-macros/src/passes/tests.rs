//! Each pass on a small program, as the lines that it removes and adds in the printed form.

use super::{Checks, PASSES, compile};
use crate::form::{Module, print};
use crate::prepare::prepare;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::{Options, check, lex::lex};

const TYPES: &str = "enum Tree { Leaf, Node(Tree, Tree) } enum Nat { Zero, Next(Nat) }";

/// Gives `look` the verified form after so many passes.
pub fn after<T>(passes: usize, source: &str, look: impl FnOnce(Module) -> T) -> T {
    let tokens = lex(&format!("{TYPES} {source}")).unwrap();
    let program = check(tokens, &Options::default()).unwrap_or_else(|it| panic!("{:?}", it.diagnostics));
    let prepared = prepare(program, &mut Vec::new());
    look(compile(&prepared, &PASSES[..passes], Checks { verifies: true, prints: false }))
}

/// The lines of `text` that `other` has fewer of, but for the counts.
fn surplus(text: &str, other: &str, sign: char) -> Vec<String> {
    let mut others: Vec<_> = other.lines().map(str::trim).collect();
    let mut lines = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with("count ")) {
        match others.iter().position(|other| *other == line) {
            Some(position) => drop(others.remove(position)),
            None => lines.push(format!("{sign} {line}")),
        }
    }
    lines
}

#[track_caller]
fn assert_change(pass: &str, source: &str, expected: &str) {
    let position = PASSES.iter().position(|it| it.name == pass).expect("there is such a pass");
    let input = after(position, source, |module| print::module(&module));
    let output = after(position + 1, source, |module| print::module(&module));
    let found = [surplus(&input, &output, '-'), surplus(&output, &input, '+')].concat();
    let expected: Vec<_> = expected.lines().map(str::trim).collect();
    assert!(found == expected, "`{pass}` changes\n{}\n\nfrom\n{input}\nto\n{output}", found.join("\n"));
}

#[test]
fn tails_copies_the_constructor_to_the_call() {
    assert_change(
        "tails",
        "fn f(b: un bool) -> Nat { Nat::Next(if b { f(b) } else { Nat::Zero }) }",
        "- jump j0(t2)
         + t6 = alias(t2)
         + t7: Boxed = Box(t6)
         + t8 = build V1(t7)
         + return t8",
    );
}

#[test]
fn tidy_removes_what_no_path_reaches() {
    assert_change(
        "tidy",
        "enum Never {} fn f(never: Never) -> int { 1 + match never {} }",
        "- join j0(t1)
         - t2 = +(1, t1)
         - return t2",
    );
}

#[test]
fn views_lends_a_whole_list_without_a_copy() {
    assert_change(
        "views",
        "extern { fn show(xs: hi list<int>); } fn f(xs: hi list<int>) { show(xs) }",
        "- t1: Kept = WholeList(&xs0)
         + t1: Ref = Viewed(&xs0)",
    );
}

#[test]
fn borrow_lends_a_shared_list_that_is_only_read() {
    assert_change(
        "borrow",
        "fn f(xs: un list<un int>) -> int { match xs { [] => 0, [x, .._] => x + 1 } }",
        "- fn f#0(xs0)
         - x1, t2 = unpack Cons(xs0)
         - t1 = f#0(xs0)
         + fn f#0(xs0: Ref)
         + x1, t2: Ref = unpack Cons(&xs0)
         + t1 = f#0(&xs0)",
    );
}

#[test]
fn reuse_gives_each_subtree_its_own_box() {
    assert_change(
        "reuse",
        "fn f(t: Tree) -> Tree { match t { Tree::Node(l, r) => Tree::Node(r, l), t => t } }",
        "- t7: Boxed = Box(r5)
         - t8: Boxed = Box(l3)
         + t7: Boxed = Refill(t6, r5)
         + t8: Boxed = Refill(t4, l3)",
    );
}

#[test]
fn reuse_hands_a_box_to_a_helper() {
    assert_change(
        "reuse",
        "fn next(n: Nat) -> Nat { Nat::Next(n) }
         fn f(n: Nat) -> Nat { match n { Nat::Next(m) => next(m), n => n } }",
        "- t4 = next#0(m2)
         + t5: Boxed = Refill(t3, m2)
         + t4 = next#4(t5)
         + fn next#4(t3: Boxed)
         + n0, t4: Spare = Open(t3)
         + t1: Boxed = Refill(t4, n0)
         + t2 = build V1(t1)
         + return t2",
    );
}

#[test]
fn closures_takes_one_that_is_only_called_off_the_heap() {
    assert_change(
        "closures",
        "fn call(k: un fn() -> int) -> int { k() } call(|| 1)",
        "- fn call#0(k0)
         - t1 = apply(k0)
         - entry call#1(k0)
         - t1 = call#0(k0)
         - t0 = closure [] || ()
         - t1 = call#0(t0)
         + fn call#0(k0: InlineRef)
         + t1 = apply(&k0)
         + entry call#1(k0: Inline)
         + t1 = call#0(&k0)
         + t0: Inline = closure [] || ()
         + t1 = call#0(&t0)",
    );
}

#[test]
fn lend_gives_a_weak_pointer() {
    assert_change(
        "lend",
        "fn f(a: array, k: fn(fn() -> int)) -> array { k(|| a[0]); a }",
        "- t4 = closure [a2: Ref] || (&a0)
         - return a0
         + t7: Kept = Keep(a0)
         + t8: Weak = Downgrade(&t7)
         + t4 = closure [t9: Weak] || (t8)
         + t6: Kept = Upgrade(&t9)
         + a2: Ref = alias(&t6)
         + a10 = Reclaim(t7)
         + return a10",
    );
}

#[test]
fn folds_goes_down_and_back_in_two_loops() {
    assert_change(
        "folds",
        "fn f(xs: hi list<un int>) -> int { match xs { [] => 0, [x, ..rest] => x - f(rest) } }",
        "- case &xs0 is Nil
         - return 0
         - case &xs0 is Cons
         - x1, rest2: View = unpack Cons(&xs0)
         - t3 = f#0(&rest2)
         + t6 = fold forwards f#2(&xs0, ())
         + join j0(t5)
         + jump j0(0)
         + t7 = fold backwards f#3(&xs0, t5)
         + return t7
         + fn f#2(t6: Ref, t5)
         + t1 = clone(&t6)
         + return ()
         + fn f#3(t6: Ref, t5)
         + x1 = clone(&t6)
         + t3 = alias(t5)",
    );
}

#[test]
fn folds_only_reads_an_owned_list_on_the_way_down() {
    assert_change(
        "folds",
        "fn f(xs: list<Nat>) -> Nat { match xs { [] => Nat::Zero, [x, ..rest] => g(x, f(rest)) } }
         extern { fn g(x: Nat, y: Nat) -> Nat; }",
        "- fn f#0(xs0)
         - case &xs0 is Nil
         - case &xs0 is Cons
         - x2, rest3 = unpack Cons(xs0)
         - t4 = f#0(rest3)
         - return t1
         + fn f#0(xs6)
         + t8 = fold forwards f#2(&xs6, ())
         + join j0(t7)
         + xs0 = build Nil()
         + jump j0(t1)
         + t9 = fold backwards f#3(xs6, t7)
         + return t9
         + fn f#2(t7: Ref, t6)
         + t2: Ref = alias(&t7)
         + return ()
         + fn f#3(x2, t6)
         + t4 = alias(t6)",
    );
}

#[test]
fn edits_steps_over_the_elements_and_inserts_one() {
    assert_change(
        "edits",
        "fn f(xs: list<un int>) -> list<un int> { match xs { [] => [1], [x, ..rest] => [x, ..f(rest)] } }",
        "- fn f#0(xs0)
         - unpack Nil(xs0)
         - t2 = build Cons(1, t1)
         - return t2
         - x3, rest4 = unpack Cons(xs0)
         - t5 = f#0(rest4)
         - t6 = build Cons(x3, t5)
         - return t6
         + fn f#0(t0)
         + t1: Deferred = NothingDeferred()
         + t2 = f#2(&t0, 0, t1)
         + return t0
         + fn f#2(t8: Mut, t15, t16: Deferred)
         + xs14: View = RestAt(&t8, t15)
         + loop j0(xs0: View, t7, t9: Deferred) = (&xs14, t15, t16)
         + t10 = wrapping_add(t7, 0)
         + WriteAt(&t8, t10, t1)
         + t11 = wrapping_add(t7, 0)
         + InsertAt(1, &t8, t11)
         + Settle(t9)
         + return ()
         + x3, rest4: View = unpack Cons(&xs0)
         + t12 = wrapping_add(t7, 1)
         + t13: Deferred = defer 1 +1 (t9)
         + jump j0(&rest4, t12, t13)",
    );
}

#[test]
fn edits_leaves_a_filter_which_would_shift_in_every_round() {
    assert_change(
        "edits",
        "fn f(xs: list<un int>) -> list<un int> {
             match xs { [] => [], [0, ..rest] => f(rest), [x, ..rest] => [x, ..f(rest)] }
         }",
        "",
    );
}

#[test]
fn walks_steps_through_two_halves() {
    assert_change(
        "walks",
        "fn f(xs: hi list<int>) { match xs { [] => (), [_, ..rest] => f(rest) } }",
        "- loop j0(xs0: View) = (&xs4)
         - t1, rest2: View = unpack Cons(&xs0)
         - jump j0(&rest2)
         + t8: Halves = Halves(&xs4)
         + loop j1(xs9: Halves) = (t8)
         + loop j0(xs0: Halves) = (xs9)
         + t5 = HasSecondHalf(xs0)
         + case t5 is true
         + xs6: Halves = SecondHalf(xs0)
         + jump j1(xs6)
         + case t5 is Any
         + t7: Ref, rest2: Halves = HalfPop(xs0)
         + t1 = clone(&t7)
         + jump j0(rest2)",
    );
}

#[test]
fn destinations_builds_before_the_call() {
    assert_change(
        "destinations",
        "fn f() -> list<int> { [1, ..f()] }",
        "- t1 = build Cons(1, t0)
         - return t1
         - t0 = f#0()
         + t0 = build Nil()
         + t1: Deferred = NothingDeferred()
         + t2 = f#2(&t0, t1)
         + return t0
         + fn f#2(t2: Mut, t3: Deferred)
         + t4: Mut = Push(&t2, 1)
         + t5: Deferred = defer 1 +1 (t3)
         + t6 = f#2(&t4, t5)
         + return t6",
    );
}

#[test]
fn ring_maps_in_the_buffer() {
    assert_change(
        "ring",
        "fn f(xs: list<int>) -> list<int> { match xs { [] => [], [x, ..rest] => [x + 1, ..f(rest)] } }",
        "- t3 = f#2(t0, &t1, t2)
         - fn f#2(xs0, t7: Mut, t8: Deferred)
         - unpack Nil(xs0)
         - Append(&t7, t1)
         - x2, rest3 = unpack Cons(xs0)
         - t9: Mut = Push(&t7, t4)
         - t11 = f#2(rest3, &t9, t10)
         + t4: Cursor = NewCursor(t0)
         + t3 = f#2(t4, &t1, t2)
         + fn f#2(xs0: Cursor, t7: Mut, t8: Deferred)
         + t12 = RingClose(xs0)
         + t13 = Join(t12, t1)
         + Append(&t7, t13)
         + x2, rest3: Cursor = RingPop(xs0)
         + rest14: Cursor = RingPush(rest3, t4)
         + t11 = f#2(rest14, &t7, t10)",
    );
}

#[test]
fn sink_leaves_a_box_closed() {
    assert_change(
        "sink",
        "fn f(n: Nat) -> Nat { match n { Nat::Next(m) => Nat::Next(m), n => n } }",
        "- m2, t3: Spare = Open(t1)
         - t4: Boxed = Refill(t3, m2)
         + t4: Boxed = alias(t1)",
    );
}

#[test]
fn boxes_passes_a_node_in_its_box() {
    assert_change(
        "boxes",
        "fn f(n: Nat) -> Nat { match n { Nat::Next(m) => { let m = f(m); g(); Nat::Next(m) }, n => n } } fn g() {}",
        "- m8, t9: Spare = Open(t1)
         - m4 = f#0(m8)
         - t6: Boxed = Refill(t9, m4)
         + t6: Boxed = f#4(t1)
         + fn f#4(t10: Boxed)
         + case &t10 is V1
         + n14, t15: Spare = Open(t10)
         + t1: Boxed = unpack V1(n14)
         + t6: Boxed = f#4(t1)
         + t5 = g#1()
         + t7 = build V1(t6)
         + t12: Boxed = Refill(t15, t7)
         + return t12
         + case &t10 is Any
         + t13: Boxed = alias(t10)
         + return t13",
    );
}

#[test]
fn loops_turns_a_tail_call_into_a_jump() {
    assert_change(
        "loops",
        "fn f(n: int) -> int { f(n + 1) }",
        "- fn f#0(n0)
         - t2 = f#0(t1)
         - return t2
         + fn f#0(n3)
         + loop j0(n0) = (n3)
         + jump j0(t1)",
    );
}

#[test]
fn loops_gives_one_of_a_pair_a_copy_of_the_other() {
    assert_change(
        "loops",
        "fn f(n: int) -> int { g(n) } fn g(n: int) -> int { f(n + 1) }",
        "- fn g#1(n0)
         - t2 = f#0(t1)
         - return t2
         + fn g#1(n5)
         + loop j0(n0) = (n5)
         + join j1(n3)
         + jump j1(t1)
         + jump j0(n3)",
    );
}

#[test]
fn loops_joins_a_cycle() {
    assert_change(
        "loops",
        "fn f(n: int) -> int { g(n) } fn g(n: int) -> int { h(n) } fn h(n: int) -> int { f(n) }",
        "- fn f#0(n0)
         - fn g#1(n0)
         - fn h#2(n0)
         - t1 = f#0(n0)
         - return t1
         - t1 = g#1(n0)
         - return t1
         - t1 = h#2(n0)
         - return t1
         + fn f#0(t0)
         + t1: Choice = build V0(t0)
         + t2 = f#6(t1)
         + return t2
         + fn g#1(t0)
         + t1: Choice = build V1(t0)
         + t2 = f#6(t1)
         + return t2
         + fn h#2(t0)
         + t1: Choice = build V2(t0)
         + t2 = f#6(t1)
         + return t2
         + fn f#6(t10: Choice)
         + loop j0(t0: Choice) = (t10)
         + case &t0 is V0
         + n1 = unpack V0(t0)
         + t3: Choice = build V1(n1)
         + jump j0(t3)
         + case &t0 is V1
         + n4 = unpack V1(t0)
         + t6: Choice = build V2(n4)
         + jump j0(t6)
         + case &t0 is V2
         + n7 = unpack V2(t0)
         + t9: Choice = build V0(n7)
         + jump j0(t9)",
    );
}

#[test]
fn unused_leaves_out_what_the_result_does_not_call() {
    assert_change(
        "unused",
        "fn f() -> int { 1 } 2",
        "- fn f#0()
         - return 1
         - entry f#1()
         - t0 = f#0()
         - return t0",
    );
}

#[test]
fn ownership_clones_and_drops() {
    assert_change(
        "ownership",
        "fn f(a: un array, b: un array) -> (un array, un array) { (a, a) }",
        "- t2 = build Tuple(a0, a0)
         + drop(b1)
         + t3 = clone(&a0)
         + t2 = build Tuple(t3, a0)",
    );
}

#[test]
fn chains_wraps_a_captured_closure() {
    assert_change(
        "chains",
        "fn f(k: fn() -> int) -> Option<fn() -> int> { Some(|| k()) }",
        "- t3 = closure [k1] || (k0)
         + t5: Chained = Chain(k0)
         + t3 = closure [t6: Chained] || (t5)
         + k1 = Unchain(t6)",
    );
}

#[test]
fn guards_checks_at_every_second_level() {
    assert_change(
        "guards",
        "fn f() -> int { -f() }",
        "- fn f#0()
         + guarded fn f#0()
         + t0 = f#2()
         + fn f#2()
         + t1 = -(t0)
         + return t1",
    );
}

#[test]
fn tuples_leaves_a_matched_pair_unbuilt() {
    assert_change(
        "tuples",
        "fn f(a: list<int>, b: list<int>) { match (a, b) { ([], []) => (), both => drop(both) } }",
        "- both2 = build Tuple(a0, b1)
         - t3: Ref, t4: Ref = unpack Tuple(&both2)
         - case &t3 is Nil
         - case &t3 is Any
         - case &t4 is Nil
         - case &t4 is Any
         - t5, t6 = unpack Tuple(both2)
         - unpack Nil(t5)
         - unpack Nil(t6)
         - drop(both2)
         + case &a0 is Nil
         + case &a0 is Any
         + case &b1 is Nil
         + case &b1 is Any
         + unpack Nil(a0)
         + unpack Nil(b1)
         + drop(a0)
         + drop(b1)",
    );
}

#[test]
fn sums_carries_the_total_in_a_loop() {
    assert_change(
        "sums",
        "fn f(a: hi array) -> int { max(1, f(a)) }",
        "- fn f#0(a0: Slice)
         - t2 = max(1, t1)
         - return t2
         - t1 = f#0(&a0)
         + fn f#0(a9: Slice)
         + t7 = Least()
         + t8: Deferred = NothingDeferred()
         + loop j0(a0: Slice, t3, t4: Deferred) = (&a9, t7, t8)
         + t5 = max(t3, 1)
         + t6: Deferred = defer 1 -1 (t4)
         + jump j0(&a0, t5, t6)",
    );
}

#[test]
fn maps_makes_a_function_of_one_round() {
    assert_change(
        "maps",
        "fn f(xs: list<bool>) -> list<int> { match xs { [] => [], [x, ..rest] => [x as int, ..f(rest)] } }",
        "- fn f#2(xs0, t7: Mut, t8: Deferred)
         - case &xs0 is Nil
         - case &xs0 is Cons
         - x2, rest3 = unpack Cons(xs0)
         - t9: Mut = Push(&t7, t4)
         - t11 = f#2(rest3, &t9, t10)
         - return t11
         + fn f#2(xs14, t7: Mut, t13: Deferred)
         + t12, t8: Deferred = map f#3(xs14, t13)
         + Append(&t7, t12)
         + xs0 = build Nil()
         + fn f#3(x2, t8: Deferred)
         + t12: Choice = build V0(t10, t4)
         + return t12",
    );
}

#[test]
fn appends_formats_onto_the_target() {
    assert_change(
        "appends",
        "fn f(s: mut str) { s.push_str(format!(\"{}\", 1)) }",
        "- t1 = format Str(1)
         - t3 = PushText(&t2, &t1)
         - drop(t1)
         + t1: Slice = format onto(1, &t2)
         + t3 = alias(())
         + t4 = alias(())",
    );
}

#[test]
fn updates_changes_the_variable() {
    assert_change(
        "updates",
        "fn f(xs: list<int>) -> list<int> { [1, ..xs] }",
        "- t1 = build Cons(1, xs0)
         - return t1
         + change Prepend(1, &xs0)
         + return xs0",
    );
}

#[test]
fn threads_lends_what_is_given_back() {
    assert_change(
        "threads",
        "fn f(b: un bool, a: array) -> array { if b { a } else { f(b, f(b, a)) } }",
        "- fn f#0(b4, a5)
         - loop j0(b0, a1) = (b4, a5)
         - return a1
         - jump j0(b0, t2)
         - t2 = f#0(b0, a1)
         + fn f#0(t0, t1)
         + t2 = f#2(t0, &t1)
         + return t1
         + fn f#2(b4, t6: Mut)
         + loop j0(b0) = (b4)
         + return ()
         + t7 = f#2(b0, &t6)
         + jump j0(b0)",
    );
}

#[test]
fn descents_takes_the_node_out_of_its_destination() {
    assert_change(
        "descents",
        "fn f(n: Nat) -> Nat { match n { Nat::Next(m) => Nat::Next(f(m)), n => n } }",
        "- t1: Root = NoRoot()
         - t4 = f#2(t0, t2, t3)
         - fn f#2(n0, t7: Choice, t8: Deferred)
         - m16, t17: Spare = Open(t1)
         - t9: Boxed = SpareHole(t17)
         - t14 = f#2(m16, t12, t13)
         + t1: Root = OldRoot(t0)
         + t4 = f#2(t2, t3)
         + fn f#2(t18: Choice, t8: Deferred)
         + join j0(n0, t7: Choice)
         + case &t18 is V0
         + t19: Hole = unpack V0(t18)
         + n20 = EmptyHole(&t19)
         + t21: Choice = build V0(&t19)
         + jump j0(n20, t21)
         + case &t18 is V1
         + t22: RootHole = unpack V1(t18)
         + n23 = EmptyRoot(&t22)
         + t24: Choice = build V1(&t22)
         + jump j0(n23, t24)
         + t9: Boxed = alias(t1)
         + t14 = f#2(t12, t13)",
    );
}

#[test]
fn places_leaves_the_list_where_it_is() {
    assert_change(
        "places",
        "fn f(xs: mut list<int>) { xs = [1, ..replace(xs, [])]; }",
        "- t1 = build Nil()
         - t3 = Replace(&t2, t1)
         - change Prepend(1, &t3)
         - t5: Ref = place(&xs0)
         - t6: Mut = place(&xs0)
         - Write(&t6, t3)
         + change Prepend(1, &t2)",
    );
}

#[test]
fn shares_lends_what_the_caller_keeps() {
    assert_change(
        "shares",
        "fn f(xs: un list<int>) -> un list<int> { xs } fn g(xs: un list<int>) -> un list<int> { f(xs); xs }",
        "- fn f#0(xs0)
         - t2 = clone(&xs0)
         - return xs0
         - t1 = f#0(xs0)
         + fn f#0(xs0: Either)
         + t1 = Own(xs0)
         + t2: Either = Lent(&xs0)
         + t2: Either = Given(xs0)
         + t1 = f#0(t2)
         + return t1",
    );
}

fn codes(diagnostics: &[Diagnostic]) -> Vec<Code> {
    diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

#[test]
fn leaves_warns_only_where_a_node_may_replace_a_leaf() {
    let warnings = |fields: &str| {
        let arms = format!("Tree::Node(l, r) => (Tree::Node({fields}), l), t => (t, new)");
        let source = format!("#[in_place] fn f(t: Tree, new: Tree) -> (Tree, Tree) {{ match t {{ {arms} }} }}");
        after(PASSES.len(), &source, |module| codes(&module.warnings))
    };
    assert_eq!(warnings("new, r"), [Code::BoxedLeaves]);
    assert_eq!(warnings("{ drop(new); Tree::Leaf }, r"), []);
}

#[test]
fn in_place_reports_the_box_that_is_left() {
    let errors = |field: &str| {
        let arms = format!("Nat::Next(m) => Nat::Next({field}), n => n");
        let source = format!("#[in_place] fn f(n: Nat) -> Nat {{ match n {{ {arms} }} }}");
        after(PASSES.len(), &source, |module| codes(&module.errors))
    };
    assert_eq!(errors("m"), []);
    assert_eq!(errors("Nat::Next(m)"), [Code::NotInPlace]);
}
